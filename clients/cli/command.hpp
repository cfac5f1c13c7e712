// What the user asked for, and the functions that carry it out. Each gives the exit status, or
// throws: a `protocol::Error` for wrong usage or from the daemon, anything else for the machine.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "protocol/options.hpp"

namespace smelt::cli {

enum class Status : uint8_t { Success = 0, ProgramErrors = 1, WrongUsage = 2, Failure = 3 };

// One use of an option.
struct Setting {
  protocol::Option option;
  // As the user wrote it, for messages.
  std::string flag;
  // For a table, `NAME=VALUE`. A switch is on unless this is "false".
  std::string value;
};

class Host;

struct Command {
  Status (*action)(const Command&) = nullptr;
  // Set while `--watch` carries the command out.
  Host* host = nullptr;

  // Paths are as the user wrote them.
  std::string entry;
  // Absolute. The daemon takes its options before the command's own.
  std::string projectFile;
  // The user named no entry, so it is that file's.
  bool hasProjectEntry = false;
  // The entry's text, if the daemon cannot read it from a file.
  std::optional<std::string> text;
  std::string output;
  std::string kind = "executable";
  std::string depfileFolder;
  std::string depfile;
  std::vector<std::string> linkFiles;
  std::vector<std::string> linkOptions;
  // The C compiler and its first arguments, if it is not `cc`.
  std::vector<std::string> compiler;
  bool pie = false;
  // "shared" or "static" for a library. By default the output gives its name and its header's.
  std::string library;
  std::string libraryName;
  std::string header;
  // Each holds `@MLton` options, separated by spaces.
  std::vector<std::string> runtimeOptions;
  // What the program is to sample: "time", "allocation", or both.
  std::vector<std::string> sampled;
  // For `smelt profile`: an earlier run's profile, and the flame graph.
  std::string samples;
  std::string flame;
  // How many entries a list shows, if that was chosen.
  std::optional<uint32_t> top;
  std::string dump;
  // The place to explain, or the file of jobs or of Bazel's action.
  std::string subject;
  bool showPrimitives = false;
  bool appliesFix = false;
  // For the compiled program, in MLton's form, or a program with its own.
  std::vector<std::string> arguments;

  // A lexer is generated as by SML/NJ's ML-Lex, and not MLton's.
  bool newJersey = false;
  bool json = false;
  bool noServer = false;
  bool showStages = false;
  bool watch = false;
  // For Bazel.
  bool isWorker = false;

  // In the order in which they were given.
  std::vector<Setting> settings;
};

// Gives a status instead when it has printed help or a complaint.
auto parseCommandLine(std::vector<std::string> arguments) -> std::variant<Command, Status>;

auto run(const Command& command) -> Status;
auto build(const Command& command) -> Status;
auto check(const Command& command) -> Status;
auto optimize(const Command& command) -> Status;
auto explain(const Command& command) -> Status;
auto profile(const Command& command) -> Status;
auto lex(const Command& command) -> Status;
auto yacc(const Command& command) -> Status;
auto batch(const Command& command) -> Status;
auto lsp(const Command& command) -> Status;
auto bazel(const Command& command) -> Status;
auto mlton(const Command& command) -> Status;
auto exec(const Command& command) -> Status;
auto serve(const Command& command) -> Status;
auto status(const Command& command) -> Status;
auto stop(const Command& command) -> Status;

}  // namespace smelt::cli
