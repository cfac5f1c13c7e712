// A profile as it is stored: sampled stacks, whose frames name code both for people, by function
// and line, and for the compiler, by declaration and anchor. docs/profile-format.md has the format.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/hash.hpp"

namespace smelt::profile {

// Names a place within its declaration; see `anchors.hpp`. Zero names none.
using Anchor = uint32_t;

// The numbers of these two are stored.
enum class Role : uint8_t { User, Basis, Generated, Collector, Foreign, Runtime, Omitted };
enum class Activity : uint8_t { Other, Allocation, Test, Call, TailCall };

// A function of the source, or for the later roles something else that takes time.
struct Function {
  std::string name;
  std::string file;
  // It counts from one.
  uint32_t line = 0;
  Role role = Role::User;
  Key declaration;
  std::string declarationName;
  // `Anchors::shape`.
  Hash shape = 0;
  Anchor anchor = 0;
};

struct Line {
  // An index in `Profile::functions`.
  uint32_t function = 0;
  uint32_t line = 0;
  Anchor anchor = 0;
};

// A function of the optimised program.
struct Routine {
  Key key;
  Hash hash = 0;
  // The code tag of its closures.
  Key tag;
};

// One frame of the machine's stack, or a tail call that has left none.
struct Location {
  // The chain of inlined calls, the innermost first. It is never empty.
  std::vector<Line> lines;
  Routine routine;
  Activity activity = Activity::Other;
  // The value that an allocation defines, or the block that a test or a call ends. It holds only
  // for the routine with that hash.
  uint32_t subject = 0;
};

struct Cost {
  double seconds = 0;
  double bytes = 0;

  void operator+=(const Cost& more) {
    seconds += more.seconds;
    bytes += more.bytes;
  }
};

struct Sample {
  // Indices in `Profile::locations`, the innermost first.
  std::vector<uint32_t> locations;
  uint64_t nanoseconds = 0;
  uint64_t bytes = 0;

  auto cost() const -> Cost {
    return {static_cast<double>(nanoseconds) / 1e9, static_cast<double>(bytes)};
  }
};

struct Profile {
  std::vector<Function> functions;
  std::vector<Location> locations;
  std::vector<Sample> samples;

  auto roleOf(const Line& line) const -> Role { return functions[line.function].role; }
  auto isInCollector(const Sample& sample) const -> bool {
    return !sample.locations.empty() &&
           roleOf(locations[sample.locations[0]].lines[0]) == Role::Collector;
  }
  // Where a sample counts as a line's own: the innermost of the user's lines, since time in the
  // Basis Library is spent on behalf of that. Without one it is the Basis Library's, or null.
  auto ownerOf(const Sample& sample) const -> const Line* {
    const Line* otherwise = nullptr;
    for (const uint32_t location : sample.locations) {
      for (const Line& line : locations[location].lines) {
        if (roleOf(line) == Role::User) {
          return &line;
        }
        otherwise = otherwise == nullptr && roleOf(line) == Role::Basis ? &line : otherwise;
      }
    }
    return otherwise;
  }
};

// A profile cannot be used. The message names the file and says why.
struct Refused : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace smelt::profile
