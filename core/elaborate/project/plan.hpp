// Which sources a program has, in which order, and what each of them sees.
//
// A plan depends on the program's ML Basis and `.cm` files, on which names each source binds, and
// on the skeletons of the sources that a `.cm` file lists. It outlasts any edit that changes only
// what those names mean.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "core/elaborate/project/source_file.hpp"
#include "core/syntax/skeleton.hpp"

namespace smelt::elaborate {

// A unit, and where it lies in the current text.
struct PlacedUnit {
  UnitPtr unit;
  SourcePtr source;
  uint32_t offset = 0;
  // The file belongs to the Basis Library, or to any library.
  bool inBasis = false;
  bool inLibrary = false;
  // The lexer or grammar that the source was generated from, if it was.
  SourcePtr specification;
};

struct Purpose {
  // An index of names is wanted instead of typed declarations.
  bool indexed = false;
  // The members of `.cm` files that the program does not use are listed too, after the others.
  bool everyMember = false;
  // With the index come record fields and saved scopes.
  bool forEditor = false;
};

struct Plan {
  struct Input {
    SourcePtr source;
    // Where it is listed, if it is a source of the program.
    SmallVector<uint32_t, 1> positions;
    // The other paths by which it was reached.
    std::vector<std::string> links;
    // The plan depends on its text.
    bool describes = false;
    // Or on this, if it is not null.
    std::shared_ptr<const syntax::Skeleton> skeleton;
  };
  // A message about a description, which comes before those of the listing at `position`.
  struct Message {
    uint32_t position = 0;
    Diagnostic diagnostic;
    // It is about an unbound name, which a syntax error in an earlier source may have lost.
    bool isUnbound = false;
  };
  // What a path led to: an input, or a failure.
  struct Reading {
    std::optional<uint32_t> input;
    std::string problem;
  };

  // In the order of evaluation.
  std::vector<Listing> listings;
  // The position from which on they are there only for `Purpose::everyMember`.
  uint32_t firstUnused = UINT32_MAX;
  std::vector<Message> messages;
  // In the order of first reading, so the entry is first.
  std::vector<Input> inputs;
  Map<std::string, uint32_t> inputsByPath;
  // By each path that `Files` was asked for.
  Map<std::string, Reading> readings;
  // The parses of its descriptions, and the code that was generated for it.
  std::vector<std::shared_ptr<const void>> parses;
  // Those that the skeletons were made under.
  syntax::Extensions memberExtensions;
  // The cells whose meaning it depends on.
  Set<const Cell*> consulted;
  // The names in the descriptions, if names are indexed.
  std::vector<PlacedUnit> basisNames;
  // What the entry exports; for one source, what that sees.
  std::vector<Cell*> exports;
  // Some source has `warnUnused`, and what `forceUsed` exempts from it.
  bool warnsOfUnused = false;
  std::vector<Cell*> forcedUsed;
  std::deque<BasisScope> scopes;
  std::deque<Cell> cells;
};

// `elaborate` sets the `file` of each listing, in order.
auto makePlan(Lookups& lookups, Files& files, const SourcePtr& entry, Purpose purpose,
              const std::function<void(Listing&)>& elaborate) -> std::unique_ptr<Plan>;

auto findSkeleton(Lookups& lookups, const Source& source, syntax::Extensions extensions)
    -> std::shared_ptr<const syntax::Skeleton>;

}  // namespace smelt::elaborate
