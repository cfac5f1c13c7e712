#include "clients/cli/watch/running_program.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <sstream>

#include "protocol/os/system.hpp"

namespace smelt::cli {
namespace {

constexpr std::chrono::seconds grace(2);

// Without those that have left for a session of their own, as a daemon does.
auto childrenInSession() -> std::set<pid_t> {
  std::set<pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator at("/proc", error), end; at != end;
       at.increment(error)) {
    const protocol::Descriptor file(open((at->path() / "stat").c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, 256> start{};
    if (!file || read(file.get(), start.data(), start.size() - 1) <= 0) {
      continue;
    }
    // It is "PID (NAME) STATE PARENT GROUP SESSION ...", and the name may hold anything.
    const std::string line = start.data();
    std::istringstream fields(line.substr(0, line.find(' ')) + line.substr(line.rfind(')') + 1));
    char state = 0;
    std::array<pid_t, 4> ids{};
    auto& [process, parent, group, session] = ids;
    if (fields >> process >> state >> parent >> group >> session && parent == getpid() &&
        session == getsid(0)) {
      children.insert(process);
    }
  }
  return children;
}

auto hasTerminal() -> bool { return tcgetpgrp(STDIN_FILENO) == getpgrp(); }

}  // namespace

RunningProgram::RunningProgram(int program, const std::vector<std::string>& arguments)
    : strangers_(childrenInSession()) {
  if (termios modes{}; hasTerminal() && tcgetattr(STDIN_FILENO, &modes) == 0) {
    modes_ = modes;
  }
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const std::vector<char*> pointers = protocol::pointersTo(arguments);
  // The child writes to this only if it cannot become the program.
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    protocol::failSystem("cannot start the program");
  }
  const protocol::Descriptor reading(ends[0]);
  protocol::Descriptor writing(ends[1]);
  const pid_t process = fork();
  if (process < 0) {
    protocol::failSystem("cannot start the program");
  }
  if (process == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    fexecve(program, pointers.data(), environ);
    protocol::writeAll(writing.get(), std::string(1, static_cast<char>(errno)));
    _exit(127);
  }
  writing = protocol::Descriptor();
  if (const std::string failure = protocol::readAll(reading.get()); !failure.empty()) {
    protocol::waitFor(process);
    errno = static_cast<unsigned char>(failure[0]);
    protocol::failSystem("cannot run the program from the temporary folder (TMPDIR)");
  }
  process_ = process;
}

RunningProgram::~RunningProgram() { end(SIGTERM); }

auto RunningProgram::takeEnd() -> std::optional<int> {
  int status = 0;
  // Orphans that have ended would otherwise pile up.
  for (pid_t child = 0; (child = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (child == process_) {
      process_ = 0;
      return status;
    }
  }
  return std::nullopt;
}

void RunningProgram::end(int signal) {
  const auto deadline = std::chrono::steady_clock::now() + grace;
  sigset_t childEnded;
  sigemptyset(&childEnded);
  sigaddset(&childEnded, SIGCHLD);
  std::set<pid_t> asked;
  // As each process ends, its children become ours.
  for (bool anyLeft = true; anyLeft;) {
    std::set<pid_t> children = childrenInSession();
    if (process_ != 0) {
      children.insert(process_);
    }
    anyLeft = false;
    bool anyEnded = false;
    for (const pid_t child : children) {
      if (strangers_.contains(child)) {
        continue;
      }
      anyLeft = true;
      if (waitpid(child, nullptr, WNOHANG) != 0) {
        process_ = child == process_ ? 0 : process_;
        anyEnded = true;
      } else if (std::chrono::steady_clock::now() >= deadline) {
        // One that has become another user's, as by `sudo`, is out of reach.
        if (kill(child, SIGKILL) != 0) {
          strangers_.insert(child);
        }
      } else if (asked.insert(child).second) {
        kill(child, signal);
      }
    }
    if (const timespec pause{.tv_nsec = 100'000'000}; anyLeft && !anyEnded) {
      sigtimedwait(&childEnded, nullptr, &pause);
    }
  }
  if (modes_ && hasTerminal()) {
    tcsetattr(STDIN_FILENO, TCSANOW, &*modes_);
  }
  modes_.reset();
}

}  // namespace smelt::cli
