#include "protocol/message.hpp"

namespace smelt::protocol {
namespace {

auto malformed(Json id, const std::string& problem) -> Message {
  return {.id = std::move(id), .error = Error(ErrorCode::InvalidRequest, problem)};
}

auto errorOf(Json& error) -> Error {
  if (!error.is_object() || !error["code"].is_number_integer() || !error["message"].is_string()) {
    return {ErrorCode::InternalError, textOf(error)};
  }
  return {static_cast<ErrorCode>(error["code"].get<int>()), error["message"].get<std::string>()};
}

auto envelope(const std::string& fields) -> std::string {
  return R"({"jsonrpc":"2.0",)" + fields + "}";
}

auto callFields(std::string_view method, const Json& params) -> std::string {
  const std::string fields = R"("method":)" + textOf(method);
  return params.is_null() ? fields : fields + R"(,"params":)" + textOf(params);
}

}  // namespace

auto parseMessage(std::string_view text) -> Message {
  try {
    return messageOf(parseJson(text));
  } catch (const Error& error) {
    return {.error = error};
  }
}

auto messageOf(Json json) -> Message {
  if (!json.is_object()) {
    return malformed(nullptr, "a message must be a JSON object");
  }
  const bool hasId = json.contains("id");
  Json id = std::move(json["id"]);
  if (!json.contains("method") && json.contains("error")) {
    return {.kind = Message::Kind::Response, .id = std::move(id), .error = errorOf(json["error"])};
  }
  if (!json.contains("method") && json.contains("result")) {
    return {
        .kind = Message::Kind::Response, .id = std::move(id), .result = std::move(json["result"])};
  }
  if (hasId && !id.is_number() && !id.is_string()) {
    return malformed(nullptr, "`id` must be a number or a string");
  }
  if (json.contains("jsonrpc") && json["jsonrpc"] != "2.0") {
    return malformed(std::move(id), "`jsonrpc` must be \"2.0\"");
  }
  if (!json["method"].is_string()) {
    return malformed(std::move(id), "`method` must be a string");
  }
  return {.kind = hasId ? Message::Kind::Request : Message::Kind::Notification,
          .id = std::move(id),
          .method = json["method"].get<std::string>(),
          .params = std::move(json["params"])};
}

auto programChoiceIn(const Message& message) -> std::optional<Json> {
  if (message.method == method::chooseProgram) {
    return std::optional<Json>(std::in_place, message.params);
  }
  const Field params(message.params, "params");
  if (message.method != "workspace/executeCommand" ||
      params["command"].json() != chooseProgramCommand) {
    return std::nullopt;
  }
  const std::vector<Field> arguments = params["arguments"].elements();
  if (arguments.size() != 1) {
    params["arguments"].mustBe("one `textDocument` with an `entry`");
  }
  return std::optional<Json>(std::in_place, arguments[0].json());
}

auto requestText(const Json& id, std::string_view method, const Json& params) -> std::string {
  return envelope(R"("id":)" + textOf(id) + "," + callFields(method, params));
}

auto notificationText(std::string_view method, const Json& params) -> std::string {
  return envelope(callFields(method, params));
}

auto resultText(const Json& id, const Json& result) -> std::string {
  return envelope(R"("id":)" + textOf(id) + R"(,"result":)" + textOf(result));
}

auto errorText(const Json& id, const Error& error) -> std::string {
  Json fields;
  fields["code"] = static_cast<int>(error.code());
  fields["message"] = error.what();
  return envelope(R"("id":)" + textOf(id) + R"(,"error":)" + textOf(fields));
}

}  // namespace smelt::protocol
