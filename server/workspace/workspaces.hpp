// The daemon's workspaces: it finds the one for a request, runs its tasks in order on the workers,
// and drops those longest unused when memory is short. Any thread may call it.
//
// No result depends on which workspace computed it, so all of this decides only what is reused.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/elaborate/project/preview.hpp"
#include "core/ide/ide.hpp"
#include "core/pipeline/pipeline.hpp"
#include "server/files/tracked_files.hpp"
#include "server/process/workers.hpp"

namespace smelt::server {

// Zero is no connection.
using ConnectionId = uint64_t;

// Each has workspaces of its own, so that a question about one place never waits for work on a
// whole program.
enum class Lane : uint8_t { Main, Preview, Diagnostics, AllPrograms };

struct WorkspaceKey {
  std::string entry;
  Options options;
  // The connection whose unsaved text it sees; none for the files on disk.
  ConnectionId owner = 0;
  // An editor's questions have a workspace of their own, so that they never wait for the optimiser.
  Priority priority = Priority::Normal;
  Lane lane = Lane::Main;
};

// Touched only by the task that is running in it.
struct Workspace {
  struct Other {
    Options options;
    std::unique_ptr<ide::Project> project;
  };

  std::unique_ptr<pipeline::Workspace> compiler;
  std::unique_ptr<ide::Project> project;
  std::unique_ptr<elaborate::Preview> preview;
  // The programs that questions about this one have led to, by their entries.
  std::map<std::string, Other> others;
  std::shared_ptr<TrackedFiles> files;
  // The optimiser has finished with the files as the latest task saw them.
  bool isOptimised = false;
};

struct WorkspaceStatus {
  WorkspaceKey key;
  bool busy = false;
  uint64_t requests = 0;
  std::chrono::steady_clock::time_point lastUsed;
};

// How soon a workspace could show the optimiser's work.
struct Outlook {
  // How long its present task has run; nothing if it is idle.
  std::optional<std::chrono::milliseconds> busyFor;
  // The files, if it is idle and has been optimised.
  std::shared_ptr<TrackedFiles> optimised;
};

class Workspaces {
 public:
  using Task = std::function<void(Workspace&)>;

  Workspaces(Workers& workers, uint64_t memoryBudget)
      : workers_(workers), memoryBudget_(memoryBudget) {}

  // If it throws, the task will not run.
  void submit(WorkspaceKey key, Task task);
  // The connection has ended. Its workspaces go on to serve the files on disk, where none does.
  void disown(ConnectionId connection);
  // Memory has run out.
  void dropIdle();
  // If none has been used for `pause`, gives freed memory back to the system. If none has for
  // `absence`, not even the latest may stay above the budget.
  void rest(std::chrono::seconds pause, std::chrono::seconds absence);

  auto outlookOf(const WorkspaceKey& key) const -> Outlook;
  auto status() const -> std::vector<WorkspaceStatus>;
  auto memoryBudget() const -> uint64_t { return memoryBudget_; }

 private:
  struct Slot;
  using SlotPtr = std::shared_ptr<Slot>;

  auto find(const WorkspaceKey& key) const -> SlotPtr;
  void schedule(const SlotPtr& slot);
  void runNext(const SlotPtr& slot);
  void trim();
  auto takeLongestUnused(size_t keep) -> SlotPtr;

  Workers& workers_;
  const uint64_t memoryBudget_;
  mutable std::mutex mutex_;
  // The most recently used is last.
  std::vector<SlotPtr> slots_;
  // Freed memory has been given back since the latest task came.
  bool isRested_ = false;
};

}  // namespace smelt::server
