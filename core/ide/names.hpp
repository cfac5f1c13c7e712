// Questions about names, answered from the indices of a program's units.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/elaborate/project/source_set.hpp"
#include "core/ide/ide.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::ide {

// How many symbols a search gives at most, and how it compares their names.
constexpr size_t symbolLimit = 1000;
auto containsInAnyCase(std::string_view text, std::string_view part) -> bool;

// `span` is one of the unit's.
auto locate(const elaborate::PlacedUnit& placed, Span span) -> Location;

auto kindOf(elaborate::Space space, elaborate::Meaning meaning, bool isFunction) -> SymbolKind;

// Where a name in generated code was copied from, or else an empty span at the start.
auto placeInSpecification(const Location& generated, const SourcePtr& specification,
                          syntax::LineDirectives& directives) -> Location;
// Such as "main.sml:3".
auto lineLabel(const Source& source, uint32_t offset) -> std::string;
auto generatedCodeRefusal(std::string_view name) -> std::string;

class Names {
 public:
  explicit Names(const elaborate::Elaboration& program) : units_(program.units()) {}

  auto definitions(const Position& at) const -> std::vector<Location>;
  auto references(const Position& at, bool withDefinitions) const -> std::vector<Location>;
  auto findSymbols(std::string_view query) const -> std::vector<FoundSymbol>;

  // What must change together with the name at the position; nothing if there is none.
  struct Group {
    std::string refusal;
    Span span;
    elaborate::Space space = elaborate::Space::Value;
    std::vector<Location> occurrences;
    bool isField = false;
  };
  auto group(const Position& at) const -> Group;

  // fields.cpp. In a pun, `hasFieldAt` and the questions above see only the variable.
  auto hasFieldAt(const Position& at) const -> bool;
  // Those in record types are its declarations.
  auto fieldPlaces(const Position& at, bool declarations, bool uses) const -> std::vector<Location>;
  auto fieldGroup(const Position& at) const -> Group;

 private:
  enum class Direction : uint8_t { ToSpecifications, ToImplementations, Both };

  // A name in generated code is in the lexer or grammar.
  auto asWritten(const elaborate::PlacedUnit& placed, Span span) const -> Location;
  // A file that is listed twice has two origins at one place.
  auto originsAt(const Position& at, Span* span = nullptr) const -> Set<Key>;
  auto follow(Set<Key> origins, Direction direction) const -> Set<Key>;
  auto occurrences(const Set<Key>& origins, bool definitions, bool uses) const
      -> std::vector<Location>;
  void addFixities(Group& group, const Set<Key>& origins, std::string_view name) const;

  struct PlacedField {
    const elaborate::PlacedUnit* placed;
    const elaborate::NameIndex::Field* field;
    Location place;
  };
  auto fieldsAt(const Position& at) const -> std::vector<PlacedField>;
  // With those that have the label, in records that an error hides.
  auto sameFields(const std::vector<PlacedField>& some) const -> std::vector<PlacedField>;

  std::vector<elaborate::PlacedUnit> units_;
  mutable syntax::LineDirectives directives_;
};

}  // namespace smelt::ide
