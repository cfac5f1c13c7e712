#include "clients/cli/watch/watch.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "clients/cli/connection.hpp"
#include "clients/cli/outputs.hpp"
#include "clients/cli/places.hpp"
#include "clients/cli/project.hpp"
#include "clients/cli/request.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/watch/c_headers.hpp"
#include "clients/cli/watch/running_program.hpp"
#include "clients/cli/watch/watched_files.hpp"

namespace smelt::cli {
namespace {

using protocol::Field;
using protocol::Json;

// These two cut a round short, wherever it waits.
struct Changed {
  std::string path;
};
struct Interrupted {
  int signal;
  // The terminal has sent it to the program too.
  bool fromTerminal;
};

// Blocks the signals that would end this process, so that it can clear up first.
auto receiveSignals() -> protocol::Descriptor {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    if (struct sigaction action{};
        sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
      sigaddset(&signals, signal);
    }
  }
  std::signal(SIGCHLD, SIG_DFL);
  sigaddset(&signals, SIGCHLD);
  protocol::Descriptor descriptor(signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC));
  if (!descriptor || pthread_sigmask(SIG_BLOCK, &signals, nullptr) != 0) {
    protocol::failSystem("cannot wait for signals");
  }
  return descriptor;
}

// So that a shell sees why it ended, and stops its own loop too.
[[noreturn]] void dieOf(int signal) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, signal);
  raise(signal);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  _exit(128 + signal);
}

void say(Style style, std::string_view news, std::string_view rest = "") {
  const Terminal& terminal = Terminal::errors();
  terminal.write(fmt::format("smelt: {}{}\n", terminal.styled(style, news), rest));
}

void sayWaiting(bool isGood, std::string_view news) {
  say(isGood ? Style::Good : Style::Bad, news, "; waiting for a change");
}

class Watch final : public Host {
 public:
  explicit Watch(Command command) : command_(std::move(command)) { command_.host = this; }

  // Gives the signal that ended it.
  auto run() -> int {
    while (true) {
      try {
        carryOut();
        while (true) {
          await(-1, -1);
        }
      } catch (const Changed& changed) {
        program_.reset();
        say(Style::Strong, Places().pathOf(uriFor(changed.path)), " changed");
        files_.settle();
      } catch (const Interrupted& interrupted) {
        if (program_) {
          program_->end(interrupted.fromTerminal ? 0 : interrupted.signal);
        }
        return interrupted.signal;
      }
    }
  }

  auto call(std::string_view method, Json params) -> Json override {
    params["listReads"] = true;
    Json result = callAnyDaemon(method, params);
    const Field fields(result, "result");
    readings_.clear();
    for (const Field& read : fields["reads"].elements()) {
      readings_[read["uri"].path()] = read["digest"] ? read["digest"].string() : "";
    }
    for (const Field& input : fields["inputs"].elements()) {
      readings_.try_emplace(input.path());
    }
    result.erase("reads");
    watchFiles();
    return result;
  }

  void start(int program, const std::vector<std::string>& arguments) override {
    // It may be out of date already.
    await(-1, 0);
    program_.emplace(program, arguments);
  }

 private:
  void carryOut() {
    try {
      watchNamedFiles();
      if (command_.action(command_) != Status::Success) {
        sayWaiting(false, "the program has errors");
      } else if (!program_) {
        sayWaiting(true, command_.action == build ? "built " + outputOf(command_) : "no errors");
      }
    } catch (const std::runtime_error& problem) {
      const auto* const error = dynamic_cast<const protocol::Error*>(&problem);
      if (error != nullptr && statusOf(*error) == Status::WrongUsage && !hasWorked_ &&
          !lacksNamedFile()) {
        throw;
      }
      complain(problem.what());
      sayWaiting(false, "the command failed");
    }
  }

  // An edit to the project file may have named another entry.
  void watchNamedFiles() {
    if (command_.hasProjectEntry) {
      takeProjectEntry(command_);
    } else if (!command_.text) {
      command_.projectFile = projectFileOf(command_.entry);
    }
    named_ = withCHeaders(command_.linkFiles);
    if (!command_.text) {
      const std::string entry = protocol::absolutePath(command_.entry);
      named_.insert(entry);
      named_.insert(command_.projectFile.empty()
                        ? protocol::joinPath(protocol::folderOf(entry), "smelt.toml")
                        : command_.projectFile);
    }
    watchFiles();
  }

  auto lacksNamedFile() const -> bool {
    const auto isMissing = [](const std::string& path) { return access(path.c_str(), R_OK) != 0; };
    return (!command_.text && isMissing(command_.entry)) ||
           std::ranges::any_of(command_.linkFiles, isMissing);
  }

  void watchFiles() {
    WatchedFiles::Readings all = readings_;
    for (const std::string& path : named_) {
      all.try_emplace(path);
    }
    if (command_.text) {
      all.erase(protocol::absolutePath(command_.entry));
    }
    // C may include the header, which each build writes.
    if (const std::string header = headerOf(command_); !header.empty()) {
      all.erase(protocol::canonicalPath(protocol::absolutePath(header)));
    }
    files_.watch(all);
  }

  // The daemon may have gone since the last round, or go during this one. But a request that ends
  // one new daemon after another is given up.
  auto callAnyDaemon(std::string_view method, const Json& params) -> Json {
    for (int triesLeft = connection_ ? 3 : 2;;) {
      if (!connection_) {
        connection_ = Connection::open(command_);
      }
      try {
        Json result = callThisDaemon(method, params);
        hasWorked_ = true;
        return result;
      } catch (const ConnectionLost&) {
        connection_.reset();
        if (--triesLeft == 0) {
          throw;
        }
      }
    }
  }

  auto callThisDaemon(std::string_view method, const Json& params) -> Json {
    try {
      return callWithProgress(*connection_, method, params, [this](int descriptor, int patience) {
        return await(descriptor, patience);
      });
    } catch (const protocol::Error&) {
      // A daemon that is being stopped fails its requests first. This finds out whether it was.
      connection_->call(protocol::method::status);
      throw;
    }
  }

  // As `Await` has it.
  auto await(int descriptor, int patience) -> bool {
    std::array<pollfd, 3> sources = {pollfd{.fd = descriptor, .events = POLLIN},
                                     pollfd{.fd = signals_.get(), .events = POLLIN},
                                     pollfd{.fd = files_.descriptor(), .events = POLLIN}};
    poll(sources.data(), sources.size(),
         patience < 0 ? files_.patience() : std::min(patience, files_.patience()));
    for (signalfd_siginfo signal{}; read(signals_.get(), &signal, sizeof signal) > 0;) {
      if (signal.ssi_signo != SIGCHLD) {
        throw Interrupted{static_cast<int>(signal.ssi_signo),
                          signal.ssi_code == SI_KERNEL && signal.ssi_signo != SIGHUP};
      }
    }
    if (const std::optional<int> end = program_ ? program_->takeEnd() : std::nullopt) {
      sayWaiting(*end == 0, WIFEXITED(*end)
                                ? fmt::format("the program ended with status {}", WEXITSTATUS(*end))
                                : fmt::format("signal {} ended the program", WTERMSIG(*end)));
    }
    if (const std::optional<std::string>& path = files_.look()) {
      throw Changed{*path};
    }
    return sources[0].revents != 0;
  }

  Command command_;
  const protocol::Descriptor signals_ = receiveSignals();
  WatchedFiles files_;
  // What the command line names, and what the last answered request read.
  std::set<std::string> named_;
  WatchedFiles::Readings readings_;
  std::unique_ptr<Connection> connection_;
  std::optional<RunningProgram> program_;
  // The daemon has accepted the command's options.
  bool hasWorked_ = false;
};

}  // namespace

void watch(Command command) {
  if (command.text && command.linkFiles.empty() && !command.entry.ends_with(".mlb")) {
    protocol::refuse("`--watch` needs a program in a file, since " + command.entry +
                     " cannot change");
  }
  const int signal = Watch(std::move(command)).run();
  dieOf(signal);
}

}  // namespace smelt::cli
