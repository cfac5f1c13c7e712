// The names at one place of a file, and where they lead.
//
// The file's text may be newer than the elaborated program. The declaration at the place has then
// been elaborated by itself, and places in the rest of the file are carried over from the older
// text.
#pragma once

#include <optional>
#include <vector>

#include "core/ide/analysis/name_table.hpp"

namespace smelt::ide {

// Two versions of a text, as what they start and end with alike.
class Versions {
 public:
  Versions(const Source& older, const Source& newer);

  auto areSame() const -> bool { return prefix_ == olderSize_ && prefix_ == newerSize_; }
  auto prefix() const -> uint32_t { return prefix_; }
  // Nothing within what has changed.
  auto inNewer(Span older) const -> std::optional<Span> {
    return carry(older, olderSize_, newerSize_);
  }
  auto inOlder(Span newer) const -> std::optional<Span> {
    return carry(newer, newerSize_, olderSize_);
  }

 private:
  auto carry(Span span, uint32_t fromSize, uint32_t toSize) const -> std::optional<Span>;

  uint32_t olderSize_;
  uint32_t newerSize_;
  uint32_t prefix_ = 0;
  uint32_t suffix_ = 0;
};

struct Mention {
  Span span;
  Key origin;
  // As `Entry::through`.
  uint32_t through = 0;
  bool isDefinition = false;
};

// Between two names, the one that starts there wins. Spans count from the start of the file.
auto mentionIn(const elaborate::PlacedUnit& placed, uint32_t offset) -> std::optional<Mention>;
auto fieldIn(const elaborate::PlacedUnit& placed, uint32_t offset)
    -> std::optional<elaborate::NameIndex::Field>;

// It is valid until the program is next updated.
struct Focus {
  const NameTable& table;
  const elaborate::Listing& listing;
  // From the listing's text to the present one.
  Versions versions;
  // What is at the place, in the present text.
  elaborate::PlacedUnit own;
  // If `own` was elaborated by itself: so it has origins of its own, and this many errors.
  bool isResumed = false;
  size_t errors = 0;

  auto find(Key origin) const -> std::optional<Defined>;
  auto linked(Key origin, Towards direction) const -> std::vector<Key>;
  // The origin, and all that is linked to it in any number of steps.
  auto follow(Key origin, Towards direction) const -> Set<Key>;
  // `span` counts from the start of the file. Nothing if that text has just been changed.
  auto locate(const elaborate::PlacedUnit& placed, Span span) const -> std::optional<Location>;
  // In the order of the program.
  auto definitionsOf(const Set<Key>& origins, bool withSpecifications = true) const
      -> std::vector<Location>;
  // Where record types have it; or else the first record that does.
  auto declarationsOf(const elaborate::NameIndex::Field& field) const -> std::vector<Location>;

 private:
  auto olderOrigin(Key origin) const -> Key;
};

}  // namespace smelt::ide
