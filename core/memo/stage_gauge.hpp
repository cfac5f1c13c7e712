// Lets another thread see which stage a request has reached. No result depends on it.
#pragma once

#include <atomic>

#include "core/memo/computation.hpp"

namespace smelt::memo {

// While it lives, the requests that this thread runs write each stage that they enter to `stage`.
class StageGauge {
 public:
  explicit StageGauge(std::atomic<Stage>& stage) { shown_ = &stage; }
  StageGauge(const StageGauge&) = delete;
  auto operator=(const StageGauge&) -> StageGauge& = delete;
  ~StageGauge() { shown_ = nullptr; }

  static void show(Stage stage) {
    if (shown_ != nullptr) {
      shown_->store(stage, std::memory_order_relaxed);
    }
  }

 private:
  static inline thread_local std::atomic<Stage>* shown_ = nullptr;
};

}  // namespace smelt::memo
