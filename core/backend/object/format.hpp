// What an object is to become. Only `codegen` and `link` depend on it.
#pragma once

#include <string>
#include <vector>

#include "core/backend/mir/addressing.hpp"
#include "runtime/abi.h"

namespace smelt::backend {

// What a program samples of itself, for its profile. Its code is the same in any case.
struct Sampling {
  bool time = false;
  bool allocation = false;
};

struct Format {
  SmeltFormat kind = smeltExecutable;
  // A library needs `Relative`.
  Addressing addressing = Addressing::Absolute;
  // A library defines `NAME_open` and `NAME_close`.
  std::string libraryName;
  // The words of the `@MLton` options that the program starts with.
  std::vector<std::string> runtimeOptions;
  // The exports that a library keeps to itself, ascending.
  std::vector<std::string> privateSymbols;
  Sampling sampling;

  auto isLibrary() const -> bool { return kind != smeltExecutable; }
};

}  // namespace smelt::backend
