// Runs jobs: everything that the connections share on the way to the compiler. Any thread may call
// it, and it lives as long as the process.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include "core/memo/request.hpp"
#include "protocol/error.hpp"
#include "server/files/disk.hpp"
#include "server/process/workers.hpp"
#include "server/workspace/find_entry.hpp"
#include "server/workspace/inputs.hpp"
#include "server/workspace/job.hpp"
#include "server/workspace/progress.hpp"
#include "server/workspace/workspaces.hpp"

namespace smelt::server {

// Who asks, and what their documents held at that moment.
struct Origin {
  ConnectionId connection = 0;
  std::shared_ptr<const Client> client;
  std::shared_ptr<const Snapshot> documents;
  // Also set when memory runs out, and then the job still owes its answer.
  std::shared_ptr<std::atomic<bool>> cancelled = std::make_shared<std::atomic<bool>>(false);
  // Where its jobs show how far they are, if anywhere, and the request's `workDoneToken`.
  std::shared_ptr<Progress> progress;
  protocol::Json progressToken;
  // Where its jobs note what they have read, if anywhere.
  std::shared_ptr<Inputs> inputs;
};

using Answer = std::variant<protocol::Json, protocol::Error>;

// Calls `work`, and turns whatever it throws into the protocol's error.
auto attempt(const std::function<protocol::Json()>& work) -> Answer;

// How long an answer is worth holding back for its sequel. Nothing if it is final.
using Sequel = std::optional<std::chrono::milliseconds>;

class Compiler {
 public:
  // Called on a worker: once, or first with a result that is not final and then for its sequel.
  using Done = std::function<void(Answer, Sequel)>;

  Compiler(uint64_t memoryBudget, Projects::ReadOptions readOptions)
      : projects_(disk_, watcher_, readOptions), workspaces_(workers_, memoryBudget) {}

  void start(Job job, const Origin& origin, Done done);

  auto projects() -> Projects& { return projects_; }
  auto workers() -> Workers& { return workers_; }
  auto workspaces() -> Workspaces& { return workspaces_; }

 private:
  struct Task {
    Job job;
    FoundProgram program;
    Origin origin;
    // The job is a sequel that finds the optimiser's work done.
    bool findsOptimised = false;

    auto key() const -> WorkspaceKey;
  };

  void submit(Task task, Done done);
  // Leaves in the job's `run` the sequel, if there is one.
  auto run(Task& task, Workspace& workspace) -> protocol::Json;
  // Makes the task that of its sequel, unless it drops that.
  auto planSequel(Task& task, TrackedFiles& files) -> Sequel;

  memo::Caches caches_;
  Disk disk_;
  Watcher watcher_;
  Projects projects_;
  Workers workers_;
  Workspaces workspaces_;
};

}  // namespace smelt::server
