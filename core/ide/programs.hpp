// Questions about all the programs of a workspace. Programs share files, not bindings, so a name is
// followed from one to another by its place.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/ide/ide.hpp"

namespace smelt::ide {

struct Program {
  Project& project;
  Input input;
};

// All its programs read the same `Files`.
class Programs {
 public:
  virtual ~Programs() = default;
  // The one that the question is asked in.
  virtual auto current() -> Program = 0;
  // The others that may include a file. `path` is canonical.
  virtual auto including(const std::string& path) -> std::vector<Program> = 0;
  // The paths of all their sources, and of those that are programs by themselves.
  virtual auto sources() -> std::vector<std::string> = 0;
};

// Those of the current program come first.
auto referencesIn(Programs& programs, const Position& at, bool withDefinitions)
    -> std::vector<Location>;

// Declarations whose names contain `query`, in any case. Those of the current program come first.
auto symbolsIn(Programs& programs, std::string_view query) -> std::vector<FoundSymbol>;

// The edits that keep every program as it is, but for the name; or why there are none.
auto renameIn(Programs& programs, const Position& at, std::string_view name) -> Renaming;

}  // namespace smelt::ide
