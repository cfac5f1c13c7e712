// The line on a terminal that shows how far a slow request has come.
#pragma once

#include <chrono>
#include <string>

#include "protocol/json.hpp"

namespace smelt::cli {

// It stays empty until the daemon first reports, and is erased when this goes.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  auto operator=(const ProgressLine&) -> ProgressLine& = delete;
  ~ProgressLine();

  // Whether standard error is a terminal that this process may draw on.
  static auto isWanted() -> bool;

  // The `value` of a `$/progress`.
  void take(const protocol::Field& value);
  // How many milliseconds may pass before the next `draw`; -1 for any number.
  auto patience() const -> int { return message_.empty() ? -1 : 250; }
  void draw();

 private:
  const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::string title_;
  std::string message_;
  uint64_t percentage_ = 0;
  std::string drawn_;
};

}  // namespace smelt::cli
