// `smelt bazel`, the tool behind the rules in clients/bazel. It runs one action with a daemon of
// its own, or as a persistent worker runs many at once, with one daemon that ends when it does.

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <future>
#include <list>

#include "clients/cli/bazel/stage.hpp"
#include "clients/cli/bazel/work_protocol.hpp"
#include "clients/cli/command.hpp"
#include "clients/cli/connection.hpp"
#include "clients/cli/terminal.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/error.hpp"

namespace smelt::cli {
namespace {

namespace fs = std::filesystem;

void setVariable(const char* name, const std::string& value) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has started yet.
  if (setenv(name, value.c_str(), 1) != 0) {
    protocol::failSystem(std::string("cannot set ") + name);
  }
}

// The rules name the compiler's shared libraries from the execution root, but commands run
// elsewhere.
void anchorLibraryPath() {
  std::string anchored;
  for (const auto& folder :
       protocol::split(protocol::environmentVariable("LD_LIBRARY_PATH"), ':')) {
    anchored += (anchored.empty() ? "" : ":") + protocol::absolutePath(folder);
  }
  if (!anchored.empty()) {
    setVariable("LD_LIBRARY_PATH", anchored);
  }
}

// A folder for stages, which goes when this does.
class Scratch {
 public:
  explicit Scratch(const std::string& top) : path_(top + "/smelt-bazel-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) {
      protocol::failSystem("cannot make a folder in " + top);
    }
    path_ = protocol::canonicalPath(protocol::absolutePath(path_));
    // Searches for a project's files stop at the top of a checkout.
    fs::create_directory(path_ + "/.git");
  }
  Scratch(const Scratch&) = delete;
  auto operator=(const Scratch&) -> Scratch& = delete;
  ~Scratch() { remove(); }

  auto path() const -> const std::string& { return path_; }
  void remove() const {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

 private:
  std::string path_;
};

auto temporaryFolder(size_t longest) -> std::string {
  const std::string given = protocol::environmentVariable("TMPDIR");
  return given.starts_with('/') && given.size() <= longest ? given : "/tmp";
}

// Bazel ends a worker by killing it. So another process, which is no descendant, waits until the
// descriptor that this gives is closed, and then clears up.
auto startJanitor(const Scratch& scratch) -> protocol::Descriptor {
  std::array<int, 2> ends{};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) {
    protocol::failSystem("cannot start the worker");
  }
  const protocol::Descriptor reading(ends[0]);
  protocol::Descriptor writing(ends[1]);
  if (child > 0) {
    protocol::waitFor(child);
    return writing;
  }
  if (setsid() >= 0 && fork() == 0) {
    writing = protocol::Descriptor();
    const int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    protocol::readAll(reading.get());
    try {
      stop({});
    } catch (const std::exception& problem) {
      complain(problem.what());
    }
    scratch.remove();
  }
  _exit(0);
}

class Worker {
 public:
  Worker() {
    const std::string socket = scratch_.path() + "/socket";
    setVariable("SMELT_SOCKET", socket);
    janitor_ = startJanitor(scratch_);
    // This goes to the worker's log.
    Terminal::errors().write("smelt: the worker's daemon is at SMELT_SOCKET=" + socket + "\n");
  }
  Worker(const Worker&) = delete;
  auto operator=(const Worker&) -> Worker& = delete;
  // The janitor could not find the daemon once the folder has gone.
  ~Worker() {
    running_.clear();
    try {
      if (const auto connection = Connection::toRunningDaemon()) {
        connection->call(protocol::method::stop);
      }
    } catch (const std::exception& problem) {
      complain(problem.what());
    }
  }

  void serve() {
    std::string bytes;
    for (std::string some; !(some = protocol::readSome(STDIN_FILENO)).empty();) {
      bytes += some;
      while (std::optional<WorkRequest> request = takeWorkRequest(bytes)) {
        std::erase_if(running_, [](const std::future<void>& work) {
          return work.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        });
        running_.push_back(
            std::async(std::launch::async, [this, work = std::move(*request)] { answer(work); }));
      }
    }
  }

 private:
  void answer(const WorkRequest& request) {
    ActionResult result;
    try {
      const Action action = parseAction(request.arguments);
      result = stageFor(action).run(action, request.digests);
    } catch (const std::exception& problem) {
      result = {static_cast<int>(Status::Failure),
                "smelt: error: " + std::string(problem.what()) + "\n"};
    }
    const std::lock_guard lock(mutex_);
    Terminal::output().write(workResponse(request.id, result));
  }

  // An action has the same folder each time, and so the same workspace in the daemon.
  auto stageFor(const Action& action) -> Stage& {
    const std::lock_guard lock(mutex_);
    const std::string& key = action.outputs.empty() ? action.stamp : action.outputs.front().path;
    const std::string folder = scratch_.path() + "/" + std::to_string(stages_.size());
    return stages_.try_emplace(key, folder, true).first->second;
  }

  // A socket's path must be short.
  const Scratch scratch_{temporaryFolder(64)};
  protocol::Descriptor janitor_;
  std::mutex mutex_;
  std::map<std::string, Stage> stages_;
  std::list<std::future<void>> running_;
};

auto runAlone(const std::string& file) -> Status {
  std::ifstream lines(file);
  if (!lines) {
    protocol::refuse("cannot read " + file + ": " + std::generic_category().message(errno));
  }
  std::vector<std::string> words;
  for (std::string line; std::getline(lines, line);) {
    words.push_back(line);
  }
  const Action action = parseAction(words);
  const Scratch scratch(temporaryFolder(SIZE_MAX));
  const ActionResult result = Stage(scratch.path() + "/0", false).run(action, {});
  Terminal::errors().write(result.messages);
  return static_cast<Status>(std::min(result.status, static_cast<int>(Status::Failure)));
}

}  // namespace

auto bazel(const Command& command) -> Status {
  anchorLibraryPath();
  std::signal(SIGCHLD, SIG_DFL);
  if (command.subject.starts_with('@')) {
    return runAlone(command.subject.substr(1));
  }
  if (!command.isWorker) {
    protocol::refuse("`smelt bazel` takes @FILE or --persistent_worker, as Bazel gives them");
  }
  Worker().serve();
  return Status::Success;
}

}  // namespace smelt::cli
