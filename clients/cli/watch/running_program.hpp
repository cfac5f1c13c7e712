// The program that `smelt run --watch` has started, and all that it starts in turn.
//
// It stays in this process's group, so it has the terminal, and Ctrl-C and Ctrl-Z reach both. This
// process adopts its orphans, and so can end them too.
#pragma once

#include <sys/types.h>
#include <termios.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace smelt::cli {

class RunningProgram {
 public:
  // `program` is an open executable. The caller has blocked SIGCHLD.
  RunningProgram(int program, const std::vector<std::string>& arguments);
  RunningProgram(const RunningProgram&) = delete;
  auto operator=(const RunningProgram&) -> RunningProgram& = delete;
  ~RunningProgram();

  // Its status, as `waitpid` gives it, on the first call after it has ended.
  auto takeEnd() -> std::optional<int>;
  // Sends `signal`, which may be zero, and kills whatever is left after two seconds. Then it gives
  // the terminal its earlier modes.
  void end(int signal);

 private:
  // The children that this process had before, such as a daemon.
  std::set<pid_t> strangers_;
  std::optional<termios> modes_;
  pid_t process_ = 0;
};

}  // namespace smelt::cli
