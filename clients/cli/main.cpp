// smelt, the command-line client. It speaks the protocol and nothing else.

#include <fcntl.h>
#include <unistd.h>

#include "clients/cli/command.hpp"
#include "clients/cli/connection.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/watch/watch.hpp"

namespace smelt::cli {
namespace {

// If one were closed, the socket would take its number and receive what is printed.
void reserveStandardDescriptors() {
  for (int number = 0; number <= STDERR_FILENO; ++number) {
    if (fcntl(number, F_GETFD) < 0) {
      open("/dev/null", O_RDWR | O_CLOEXEC);
    }
  }
}

// Under the name of another compiler's tool, `smelt` is the command that stands in for that.
auto commandLineOf(std::vector<std::string> words) -> std::vector<std::string> {
  const std::string_view name = words.empty() ? "" : protocol::fileNameOf(words[0]);
  if (name == "mlton") {
    words[0] = "mlton";
  } else if (name == "mllex") {
    words[0] = "lex";
  } else if (name == "ml-lex") {
    words[0] = "--smlnj";
    words.insert(words.begin(), "lex");
  } else if (name == "mlyacc" || name == "ml-yacc") {
    words[0] = "yacc";
  } else if (!words.empty()) {
    words.erase(words.begin());
  }
  return words;
}

auto execute(std::vector<std::string> words) -> Status {
  try {
    const std::variant<Command, Status> parsed = parseCommandLine(commandLineOf(std::move(words)));
    const Command* const command = std::get_if<Command>(&parsed);
    if (command != nullptr && command->watch) {
      watch(*command);
    }
    return command != nullptr ? command->action(*command) : std::get<Status>(parsed);
  } catch (const protocol::Error& error) {
    complain(error.what());
    return statusOf(error);
  } catch (const std::exception& problem) {
    complain(problem.what());
    return Status::Failure;
  }
}

}  // namespace
}  // namespace smelt::cli

auto main(int count, char** arguments) -> int {
  smelt::cli::reserveStandardDescriptors();
  return static_cast<int>(smelt::cli::execute({arguments, arguments + count}));
}
