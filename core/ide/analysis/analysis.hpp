// One program, kept elaborated with its names for an editor.
//
// While someone types, only one file differs from what was elaborated. A question about a place in
// that file then leaves the program as it is, and elaborates only the declaration at the place.
#pragma once

#include "core/elaborate/context/observer.hpp"
#include "core/ide/analysis/focus.hpp"
#include "core/ide/ide.hpp"

namespace smelt::ide {

class Analysis {
 public:
  Analysis(memo::Caches& caches, const Options& options) : caches_(caches), options_(options) {}

  // Brings all of it up to date. The observer then sees the whole units that it wants.
  auto update(const Input& input, elaborate::Observer* observer = nullptr)
      -> const elaborate::Elaboration&;

  // Updates as much as a question at the position needs. `edit` is one that the question will make
  // there. Null unless the file is a source of the program.
  auto prepare(const Input& input, const Position& at, const Edit* edit = nullptr)
      -> const elaborate::Listing*;
  // `listing` is what `prepare` gave, and `at` may be in an edited copy of its text. The observer
  // sees the declaration at the position.
  auto focus(const elaborate::Listing& listing, const Position& at,
             elaborate::Observer* observer = nullptr) -> Focus;
  // Both in one. Where the older text could make types wrong, it updates and looks again.
  auto look(const Input& input, const Position& at, elaborate::Observer* observer = nullptr)
      -> std::optional<Focus>;

  auto table() -> const NameTable&;
  // As of the latest update. Null unless the file is a source of the program.
  auto listingOf(const Source& source) const -> const elaborate::Listing*;

 private:
  memo::Caches& caches_;
  const Options& options_;
  elaborate::Elaboration program_{{.indexed = true, .everyMember = true, .forEditor = true}};
  NameTable table_{program_};
  // Of the latest `focus`.
  bool blamesOlderText_ = false;
};

void updateProgram(elaborate::Elaboration& program, memo::Caches& caches, const Options& options,
                   const Input& input, elaborate::Observer* observer = nullptr);

// A file's text after edits that do not overlap.
auto afterEdits(const Input& input, const std::vector<Edit>& edits) -> SourcePtr;

}  // namespace smelt::ide
