// Elaborates one Standard ML file, unit by unit, through the caches.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "core/elaborate/context/unit.hpp"
#include "core/elaborate/project/cache_use.hpp"
#include "core/syntax/outline.hpp"

namespace smelt::elaborate {

// One version of a file, in one scope.
struct ElaboratedFile {
  // A unit that was tried, when the file's own scope had this hash.
  struct Trial {
    Hash key = 0;
    Hash scope = 0;
    UnitPtr unit;

    friend auto operator==(const Trial&, const Trial&) -> bool = default;
  };
  struct Part {
    UnitPtr unit;
    uint32_t offset = 0;
  };

  SourcePtr source;
  syntax::Extensions extensions;
  std::shared_ptr<const syntax::Outline> outline;
  std::vector<Trial> trials;
  // The units that were accepted, in the order of the text.
  std::vector<Part> parts;
  // The indices of those at which a syntax error has made the parser guess, in order.
  std::vector<size_t> guesses;
  std::vector<Entry> exports;
  // Both are in the order of the text. The second has all other messages.
  std::vector<Diagnostic> syntaxErrors;
  std::vector<Diagnostic> diagnostics;
  // Some unit depends on every name in scope.
  bool readsAll = false;

  auto isGuess(const Part& part) const -> bool {
    return std::binary_search(guesses.begin(), guesses.end(),
                              static_cast<size_t>(&part - parts.data()));
  }
};
using FilePtr = std::shared_ptr<const ElaboratedFile>;

// One mention of a source in a description.
struct Listing {
  SourcePtr source;
  Settings settings;
  Standpoint standpoint;
  bool inLibrary = false;
  // Without a file that its ML Basis asked for, nothing that a source says can be judged.
  bool muted = false;
  // The latest result, which may be about older text or another scope; null at first.
  FilePtr file;
  // For each of its exports; nothing if no later text can see them.
  std::optional<std::vector<Cell*>> cells;
  // The lexer or grammar that its text was generated from, if it was.
  SourcePtr specification;
  // If the user has no part in its text: the first line of its errors, which are shown at the
  // entry.
  std::string headline;
};

// The listing's result as of now: `listing.file` itself, if that still holds. `sameBasis` promises
// that all that it found in the ML Basis is unchanged.
auto elaborateSource(Lookups& lookups, const Listing& listing, bool sameBasis,
                     Observer* observer = nullptr) -> FilePtr;

}  // namespace smelt::elaborate
