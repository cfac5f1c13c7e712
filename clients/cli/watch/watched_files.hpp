// The files of a program, and whether any has changed since they were last `settle`d.
//
// The kernel reports on the folder that holds each file, so a file may be missing, or be replaced
// by a rename. What it cannot report, such as a change on a network or to a folder or link further
// up, is found by comparing every file's status twice a second.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "protocol/os/descriptor.hpp"

namespace smelt::cli {

class WatchedFiles {
 public:
  // By absolute path: the digest of the text that the compiler saw, which is empty if it found no
  // such file. A file whose text does not matter has none.
  using Readings = std::map<std::string, std::optional<std::string>>;

  WatchedFiles();

  // Watches these from now on. A new one has changed if it is no longer as it was read.
  void watch(const Readings& readings);
  // Waits until a save of several steps or files is over, and forgets the changes so far.
  void settle();

  // `look` has work when this is readable, and after `patience` milliseconds.
  auto descriptor() const -> int { return events_.get(); }
  auto patience() const -> int;
  // Gives a path that has changed, if there is one.
  auto look() -> const std::optional<std::string>&;

 private:
  using Stamp = std::array<uint64_t, 5>;
  using Clock = std::chrono::steady_clock;

  static auto stampOf(const std::string& path) -> Stamp;
  void listen();
  // The first of the files that the events name.
  auto readEvents() -> std::optional<std::string>;

  protocol::Descriptor events_;
  std::map<std::string, Stamp> stamps_;
  // The path for each name in a folder, by the number of the folder's watch.
  std::map<int, std::map<std::string, std::string>> names_;
  Clock::time_point nextComparison_;
  std::optional<std::string> changed_;
};

}  // namespace smelt::cli
