#include "server/workspace/workspaces.hpp"

#include <algorithm>
#include <deque>
#include <tuple>

#include "server/process/log.hpp"
#include "server/process/memory.hpp"

namespace smelt::server {
namespace {

constexpr size_t maxWorkspaces = 64;

auto partsOf(const WorkspaceKey& key) {
  return std::tie(key.entry, key.owner, key.priority, key.lane, key.options);
}

}  // namespace

struct Workspaces::Slot {
  WorkspaceStatus status;
  std::deque<Task> tasks;
  Workspace workspace;
};

auto Workspaces::find(const WorkspaceKey& key) const -> SlotPtr {
  for (const SlotPtr& slot : slots_) {
    if (partsOf(slot->status.key) == partsOf(key)) {
      return slot;
    }
  }
  return nullptr;
}

void Workspaces::submit(WorkspaceKey key, Task task) {
  const std::lock_guard lock(mutex_);
  isRested_ = false;
  SlotPtr slot = find(key);
  if (!slot) {
    slot = std::make_shared<Slot>();
    slot->status.key = std::move(key);
  }
  std::erase(slots_, slot);
  slots_.push_back(slot);
  slot->tasks.push_back(std::move(task));
  try {
    if (!slot->status.busy) {
      schedule(slot);
    }
  } catch (...) {
    slot->tasks.pop_back();
    throw;
  }
}

void Workspaces::schedule(const SlotPtr& slot) {
  workers_.submit(slot->status.key.priority, [this, slot] { runNext(slot); });
  slot->status.busy = true;
  slot->status.lastUsed = std::chrono::steady_clock::now();
}

void Workspaces::runNext(const SlotPtr& slot) {
  std::unique_lock lock(mutex_);
  const Task task = std::move(slot->tasks.front());
  slot->tasks.pop_front();
  ++slot->status.requests;
  lock.unlock();
  try {
    task(slot->workspace);
  } catch (const std::exception& problem) {
    log::error(problem.what());
  }
  lock.lock();
  slot->status.lastUsed = std::chrono::steady_clock::now();
  slot->status.busy = false;
  if (!slot->tasks.empty()) {
    schedule(slot);
  }
  lock.unlock();
  trim();
}

void Workspaces::disown(ConnectionId connection) {
  const std::lock_guard lock(mutex_);
  std::vector<SlotPtr> spare;
  // One that has optimised is worth more than one that has only checked.
  for (const auto& [priority, lane] :
       {std::pair(Priority::Normal, Lane::Main), {Priority::Interactive, Lane::Diagnostics}}) {
    for (const SlotPtr& slot : slots_) {
      WorkspaceKey& key = slot->status.key;
      if (key.owner == connection && key.priority == priority && key.lane == lane) {
        WorkspaceKey shared{.entry = key.entry, .options = key.options};
        if (!find(shared)) {
          key = std::move(shared);
        }
      }
    }
  }
  const auto isOwn = [&](const SlotPtr& slot) { return slot->status.key.owner == connection; };
  std::ranges::copy_if(slots_, std::back_inserter(spare), isOwn);
  std::erase_if(slots_, isOwn);
  if (!spare.empty()) {
    // Freeing takes time and a large stack, which the caller may not have.
    workers_.submit(Priority::Normal, [spare = std::move(spare)] {});
  }
}

auto Workspaces::takeLongestUnused(size_t keep) -> SlotPtr {
  const std::lock_guard lock(mutex_);
  const auto edited = std::find_if(slots_.rbegin(), slots_.rend(), [](const SlotPtr& slot) {
    return slot->status.key.priority == Priority::Interactive && slot->status.key.owner != 0;
  });
  const auto isEdited = [&](const WorkspaceKey& key) {
    return keep > 0 && edited != slots_.rend() && key.owner == (*edited)->status.key.owner &&
           key.entry == (*edited)->status.key.entry && key.options == (*edited)->status.key.options;
  };
  for (size_t index = 0; slots_.size() > keep && index + 1 < slots_.size(); ++index) {
    if (SlotPtr slot = slots_[index]; !slot->status.busy && !isEdited(slot->status.key)) {
      std::erase(slots_, slot);
      log::info("dropping the workspace of " + slot->status.key.entry);
      return slot;
    }
  }
  return nullptr;
}

void Workspaces::dropIdle() {
  while (takeLongestUnused(0)) {
  }
  releaseFreeMemory();
}

void Workspaces::rest(std::chrono::seconds pause, std::chrono::seconds absence) {
  const std::lock_guard lock(mutex_);
  const auto areUnusedFor = [&](std::chrono::seconds time) {
    return std::ranges::all_of(slots_, [&](const SlotPtr& slot) {
      return !slot->status.busy && std::chrono::steady_clock::now() - slot->status.lastUsed >= time;
    });
  };
  if (slots_.empty() || !areUnusedFor(pause)) {
    return;
  }
  // The first time, it is not yet known how much they really hold.
  std::vector<SlotPtr> dropped;
  if (std::exchange(isRested_, true)) {
    if (!areUnusedFor(absence) || residentBytes() <= memoryBudget_) {
      return;
    }
    log::info("dropping the idle workspaces, which are above the budget");
    dropped = std::exchange(slots_, {});
  }
  workers_.submit(Priority::Normal, [dropped = std::move(dropped)]() mutable {
    dropped.clear();
    releaseFreeMemory();
  });
}

// The most recent workspace stays, however large it is. So do those of the program that an editor
// last asked about, for its next key would make them again.
void Workspaces::trim() {
  while (takeLongestUnused(maxWorkspaces)) {
  }
  while (residentBytes() > memoryBudget_ && takeLongestUnused(1)) {
    releaseFreeMemory();
  }
}

auto Workspaces::outlookOf(const WorkspaceKey& key) const -> Outlook {
  const std::lock_guard lock(mutex_);
  const SlotPtr slot = find(key);
  if (slot && slot->status.busy) {
    return {std::chrono::duration_cast<std::chrono::milliseconds>(std::chrono::steady_clock::now() -
                                                                  slot->status.lastUsed)};
  }
  return {.optimised = slot && slot->workspace.isOptimised ? slot->workspace.files : nullptr};
}

auto Workspaces::status() const -> std::vector<WorkspaceStatus> {
  const std::lock_guard lock(mutex_);
  std::vector<WorkspaceStatus> all;
  all.reserve(slots_.size());
  for (const SlotPtr& slot : slots_) {
    all.push_back(slot->status);
  }
  return all;
}

}  // namespace smelt::server
