// JSON-RPC 2.0 messages.
#pragma once

#include <string>
#include <string_view>

#include "protocol/error.hpp"
#include "protocol/json.hpp"

namespace smelt::protocol {

namespace method {
constexpr std::string_view check = "smelt/check";
constexpr std::string_view listFiles = "smelt/list-files";
constexpr std::string_view listBindings = "smelt/list-bindings";
constexpr std::string_view listDefinitions = "smelt/list-definitions";
constexpr std::string_view configuration = "smelt/configuration";
constexpr std::string_view optimize = "smelt/optimize";
constexpr std::string_view emit = "smelt/emit-native-x86-64";
constexpr std::string_view explain = "smelt/explain-inlining-decision";
constexpr std::string_view reportProfile = "smelt/report-profile";
constexpr std::string_view lex = "smelt/lex";
constexpr std::string_view yacc = "smelt/yacc";
constexpr std::string_view programs = "smelt/programs";
constexpr std::string_view chooseProgram = "smelt/choose-program";
// A notification from the server.
constexpr std::string_view program = "smelt/program";
constexpr std::string_view status = "smelt/status";
constexpr std::string_view stop = "smelt/stop";
}  // namespace method

struct Message {
  enum class Kind : uint8_t { Request, Notification, Response, Malformed };

  Kind kind = Kind::Malformed;
  // A number or a string; null if there is none that an answer could carry.
  Json id;
  std::string method;
  Json params;
  // A response has one of these. A malformed message has the error that answers it.
  Json result;
  std::optional<Error> error;
};

auto parseMessage(std::string_view text) -> Message;
auto messageOf(Json json) -> Message;

// For `workspace/executeCommand`, with the parameters of `smelt/choose-program` as its argument.
constexpr std::string_view chooseProgramCommand = "smelt.chooseProgram";
// Those parameters, if the message chooses a program in either way.
auto programChoiceIn(const Message& message) -> std::optional<Json>;

auto requestText(const Json& id, std::string_view method, const Json& params) -> std::string;
auto notificationText(std::string_view method, const Json& params) -> std::string;
auto resultText(const Json& id, const Json& result) -> std::string;
auto errorText(const Json& id, const Error& error) -> std::string;

}  // namespace smelt::protocol
