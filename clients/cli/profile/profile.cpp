// `smelt profile`: builds the program so that it samples itself, runs it, and has the daemon sum
// the samples up.

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "clients/cli/compile.hpp"
#include "clients/cli/outputs.hpp"
#include "clients/cli/profile/findings_text.hpp"
#include "clients/cli/report.hpp"
#include "clients/cli/request.hpp"
#include "clients/cli/temporary_file.hpp"
#include "clients/cli/terminal.hpp"
#include "protocol/error.hpp"
#include "protocol/message.hpp"
#include "protocol/os/staged_file.hpp"

namespace smelt::cli {
namespace {

using protocol::Json;

// As a shell reports a signal.
constexpr int signalled = 128;

// Empty if none is to be written.
auto profileOutputOf(const Command& command) -> std::string {
  const bool hasName = !command.text || !command.entry.starts_with('<');
  return command.output.empty() && command.samples.empty() && hasName
             ? withoutExtension(command.entry) + ".prof"
             : command.output;
}

// Before the program runs, so that a long run is not lost to a wrong name.
void requireWritable(const std::string& path) {
  if (isOwnStream(path)) {
    protocol::refuse("`" + path + "` is no file; the report goes to standard output already");
  }
  for (const std::string_view source : {".sml", ".sig", ".fun", ".mlb", ".cm", ".c"}) {
    if (path.ends_with(source) && access(path.c_str(), F_OK) == 0) {
      protocol::refuse("the output " + path + " would replace a source file");
    }
  }
  const protocol::StagedFile probe(protocol::absolutePath(path));
}

volatile pid_t sampledProcess = 0;

void passOn(int signal) { kill(sampledProcess, signal); }

// Returns its status. A signal from the terminal or for this process ends only the program, so that
// one which runs too long can be stopped and still give a report.
auto runSampled(const Command& command, int program, const std::string& samples) -> int {
  std::vector<std::string> arguments = command.arguments;
  arguments.insert(arguments.begin(), withoutExtension(command.entry));
  const pid_t process = fork();
  if (process < 0) {
    protocol::failSystem("cannot start the program");
  }
  if (process == 0) {
    setenv("SMELT_PROFILE_OUTPUT", samples.c_str(), 1);  // NOLINT(concurrency-mt-unsafe)
    if (command.json) {
      dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    fexecve(program, protocol::pointersTo(arguments).data(), environ);
    complain("cannot run the program from the temporary folder (TMPDIR)");
    _exit(static_cast<int>(Status::Failure));
  }
  sampledProcess = process;
  const auto onInterrupt = signal(SIGINT, passOn);
  const auto onTerminate = signal(SIGTERM, passOn);
  const int status = protocol::waitFor(process);
  (void)signal(SIGINT, onInterrupt);
  (void)signal(SIGTERM, onTerminate);
  return WIFSIGNALED(status) ? signalled + WTERMSIG(status) : WEXITSTATUS(status);
}

auto reportOn(const Command& command, const std::string& samples, std::optional<int> exitStatus)
    -> Status {
  const std::string output = profileOutputOf(command);
  Json params;
  params["samples"] = uriFor(samples);
  if (!output.empty()) {
    params["output"] = uriFor(output);
  }
  if (!command.flame.empty()) {
    params["flame"] = uriFor(command.flame);
  }
  Json result = request(command, protocol::method::reportProfile, std::move(params));
  if (exitStatus) {
    result["status"] = *exitStatus;
  }
  // The build has shown the warnings.
  const bool isQuiet = exitStatus && !command.json && result["ok"] == true;
  if (const Status status = isQuiet ? Status::Success : report(command, result);
      status != Status::Success) {
    return status;
  }
  if (!command.json) {
    Terminal::output().write(
        describeFindings(protocol::Field(result, "result"), command.top.value_or(0)) +
        (output.empty() ? "" : "\nThe profile is in " + output + ".\n"));
  }
  return static_cast<Status>(exitStatus.value_or(0));
}

}  // namespace

auto profile(const Command& command) -> Status {
  for (const std::string& output : {profileOutputOf(command), command.flame}) {
    if (!output.empty()) {
      requireWritable(output);
    }
  }
  if (!command.samples.empty()) {
    return reportOn(command, command.samples, std::nullopt);
  }
  Command sampling = command;
  sampling.sampled = {"time", "allocation"};
  const auto [result, program] = emitUnnamed(sampling);
  if (const bool failed = result["ok"] != true; failed || !command.json) {
    if (const Status status = report(command, result); failed) {
      return status;
    }
  }
  const TemporaryFile file;
  const std::string samples = protocol::absolutePath(file.path());
  const int status = runSampled(command, program.get(), samples);
  if (!file.read()) {
    throw std::runtime_error(
        fmt::format("the program ended {} {} before it could write its samples",
                    status > signalled ? "by signal" : "with status",
                    status > signalled ? status - signalled : status));
  }
  return reportOn(command, samples, status);
}

}  // namespace smelt::cli
