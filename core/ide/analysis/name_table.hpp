// Leads from an origin to its definition, and along the links that signature matching has made. It
// follows the program file by file, so a question costs what its answer holds.
#pragma once

#include <optional>
#include <vector>

#include "core/elaborate/project/source_set.hpp"

namespace smelt::ide {

struct Defined {
  elaborate::PlacedUnit placed;
  // One of that unit's.
  const elaborate::NameIndex::Definition* definition = nullptr;
  // Of its listing.
  uint32_t position = 0;

  auto offset() const -> uint32_t { return placed.offset + definition->span.begin; }
  // In the order of the program.
  auto order() const -> std::pair<uint32_t, uint32_t> { return {position, offset()}; }
};

enum class Towards : uint8_t { Specifications, Implementations };

// The unit as it lies in the text that it was made from.
auto placeOf(const elaborate::Listing& listing, const elaborate::ElaboratedFile::Part& part)
    -> elaborate::PlacedUnit;

class NameTable {
 public:
  explicit NameTable(elaborate::Elaboration& program)
      : program_(program), files_(program.files()) {}

  // After each update of the program, before the questions.
  void refresh();

  // Nothing for what is bound within an expression.
  auto find(Key origin) const -> std::optional<Defined>;
  // One step, in no order.
  auto linked(Key origin, Towards direction) const -> std::vector<Key>;
  // Those that write a record type or a record with this field, in the order of the program.
  auto listingsWith(Key field) const -> std::vector<const elaborate::Listing*>;

 private:
  struct Slot {
    Key file;
    uint32_t part = 0;
    uint32_t index = 0;
  };
  // Several files may make one pair.
  class Relation {
   public:
    void change(Key from, Key to, bool adds);
    auto of(Key from) const -> std::vector<Key>;

   private:
    Map<Key, SmallVector<std::pair<Key, uint32_t>, 1>> counted_;
  };

  void change(Key key, const elaborate::ElaboratedFile& file, bool adds);

  const elaborate::Elaboration& program_;
  memo::Table<elaborate::ElaboratedFile>::Reader files_;
  Map<Key, Slot> slots_;
  Relation specifications_;
  Relation implementations_;
  Relation fields_;
};

}  // namespace smelt::ide
