#include "core/memo/request.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/containers.hpp"
#include "core/base/error.hpp"
#include "core/base/options.hpp"
#include "core/base/small_vector.hpp"
#include "core/base/threads.hpp"
#include "core/memo/stage_gauge.hpp"

namespace smelt::memo {
namespace {

auto indexOf(Stage stage) -> size_t { return static_cast<size_t>(stage); }

using Candidates = SmallVector<std::weak_ptr<const void>, 1>;

void dropExpired(Candidates& candidates) {
  const auto expired = [](const std::weak_ptr<const void>& entry) { return entry.expired(); };
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(), expired), candidates.end());
}

}  // namespace

auto nameOf(Stage stage) -> std::string_view {
  constexpr std::array<std::string_view, stageCount> names{
      "parse", "elaborate", "specialize", "cps",     "flow",
      "reach", "closure",   "optimize",   "codegen", "link"};
  return names[indexOf(stage)];
}

struct Caches::Table {
  std::mutex mutex;
  Map<std::pair<const Work*, Hash>, Candidates> entries;
  // Dead entries are swept each time the table has grown by a quarter.
  size_t sweepAt = 64;

  void sweep() {
    for (auto at = entries.begin(); at != entries.end();) {
      const auto current = at++;
      dropExpired(current->second);
      if (current->second.empty()) {
        entries.erase(current);
      }
    }
    sweepAt = entries.size() + entries.size() / 4 + 64;
  }
};

Caches::Caches() : tables_(std::make_unique<std::array<Table, stageCount>>()) {}
Caches::~Caches() = default;

void Caches::find(const Work& work, Hash key, const std::function<bool(const Entry&)>& accept) {
  Table& table = (*tables_)[indexOf(work.stage)];
  // `accept` may use the caches itself, so it runs outside the lock.
  SmallVector<Entry, 2> live;
  {
    const std::lock_guard lock(table.mutex);
    if (const auto found = table.entries.find({&work, key}); found != table.entries.end()) {
      for (const auto& candidate : found->second) {
        live.push_back(candidate.lock());
      }
    }
  }
  for (const Entry& entry : live) {
    if (entry && accept(entry)) {
      return;
    }
  }
}

void Caches::insert(const Work& work, Hash key, const Entry& entry) {
  Table& table = (*tables_)[indexOf(work.stage)];
  const std::lock_guard lock(table.mutex);
  Candidates& candidates = table.entries[{&work, key}];
  dropExpired(candidates);
  candidates.emplace_back(entry);
  if (table.entries.size() > table.sweepAt) {
    table.sweep();
  }
}

Request::Request(Caches& caches, const Options& options, const std::atomic<bool>* cancelled)
    : caches_(caches),
      options_(options),
      codeOptionsHash_(fingerprintOf(static_cast<const CodeOptions&>(options))),
      checksCaches_(options.checkCaches),
      cancelled_(cancelled),
      fuel_(options.fuel) {}

auto Choices::options() const -> const CodeOptions& { return request_->options(); }

void throwStale(Stage stage, std::string_view what) {
  throw InternalError(
      fmt::format("the caches are wrong: in `{}`, computing {} again gives another result",
                  nameOf(stage), what));
}

auto Request::find(const Work& work, Hash key, const std::function<bool(const Entry&)>& accept)
    -> Entry {
  poll();
  Entry found;
  if (isCached(work.stage)) {
    const auto keep = [&](const Entry& entry) {
      if (accept(entry)) {
        found = entry;
      }
      return found != nullptr;
    };
    caches_.find(work, key, std::cref(keep));
  }
  if (found) {
    count(work.stage, 0, 1);
    pin(work.stage, found);
  }
  return found;
}

void Request::insert(const Work& work, Hash key, const Entry& entry) {
  count(work.stage, 1, 0);
  pin(work.stage, entry);
  if (isCached(work.stage)) {
    caches_.insert(work, key, entry);
  }
}

void Request::pin(Stage stage, const Entry& entry) {
  const std::lock_guard lock(pinsMutex_);
  pins_[indexOf(stage)].push_back(entry);
}

void Request::count(Stage stage, uint64_t computed, uint64_t reused) {
  progress_[indexOf(stage)].computed += computed;
  progress_[indexOf(stage)].reused += reused;
}

void Request::forEach(size_t count, const std::function<void(size_t)>& work) {
  const auto step = [&](size_t index) {
    poll();
    work(index);
  };
  if (!fuel_) {
    parallelFor(count, step);
    return;
  }
  for (size_t index = 0; index < count; ++index) {
    step(index);
  }
}

auto Request::spendLimitedFuel() -> bool {
  if (*fuel_ == 0) {
    return false;
  }
  --*fuel_;
  return true;
}

void Request::poll() const {
  if (cancelled_ != nullptr && cancelled_->load(std::memory_order_relaxed)) {
    throw Cancelled();
  }
}

void Request::stopClock() {
  const auto now = std::chrono::steady_clock::now();
  if (current_) {
    progress_[indexOf(*current_)].milliseconds +=
        std::chrono::duration<double, std::milli>(now - since_).count();
  }
  since_ = now;
}

void Request::enter(Stage stage) {
  stopClock();
  current_ = stage;
  StageGauge::show(stage);
  progress_[indexOf(stage)].entered = true;
}

auto Request::report() -> std::vector<StageReport> {
  stopClock();
  std::vector<StageReport> reports;
  for (size_t index = 0; index < stageCount; ++index) {
    const Progress& progress = progress_[index];
    if (progress.entered) {
      reports.push_back(
          {static_cast<Stage>(index), progress.milliseconds, progress.computed, progress.reused});
    }
  }
  return reports;
}

}  // namespace smelt::memo
