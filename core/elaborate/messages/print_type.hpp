// Types as messages show them: under the names that the program can use at that place.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "core/elaborate/semantic/environment.hpp"

namespace smelt::elaborate {

// Finds the shortest name that some entries give a type name or a record type.
class TypeNames {
 public:
  struct Found {
    // Such as "List." and "list"; both are empty if there is none.
    std::string qualifier;
    Symbol name;
    const TypeBinding* binding = nullptr;
    // As `Entry::origin`.
    Key origin;
  };

  explicit TypeNames(std::vector<Entry> entries) { start(std::move(entries)); }
  // Many messages name only built-in types, and need not gather the entries.
  explicit TypeNames(std::function<std::vector<Entry>()> gather) : gather_(std::move(gather)) {}
  auto of(const void* tyconOrRecord) -> std::string;
  // Only a name that has the constructors too.
  auto datatype(Tycon tycon) -> Found { return search(tycon, true); }
  auto search(const void* tyconOrRecord, bool withConstructors) -> Found;

 private:
  struct Place {
    std::vector<const Entry*> entries;
    std::string qualifier;
  };

  struct Candidate {
    const Place* place = nullptr;
    const Entry* entry = nullptr;
  };
  // The best name for each type name and record type, and the best that has constructors.
  using Index = Map<const void*, std::array<Candidate, 2>>;

  void start(std::vector<Entry> entries);
  auto level(size_t depth) -> const std::vector<Place>&;
  auto index(size_t depth) -> const Index&;

  std::function<std::vector<Entry>()> gather_;
  std::vector<Entry> entries_;
  // The structures at each depth, as far as they have been needed.
  std::vector<std::vector<Place>> levels_;
  std::vector<Index> indices_;
  Set<Hash> seen_;
  Map<const void*, std::string> names_;
};

// Prints the types of one message, so that a variable has one name throughout.
class Describer {
 public:
  Describer(TypeNames& names, Defaults defaults) : names_(names), defaults_(defaults) {}

  auto type(Type type) -> std::string;
  // The parts in which they agree are shown as `_`.
  auto difference(Type left, Type right) -> std::pair<std::string, std::string>;
  auto tycon(Tycon tycon) -> std::string;
  // A type function's body, spelled out even if it has a name.
  auto definition(Type body) -> std::string;

 private:
  enum class Position : uint8_t { Top, BeforeArrow, Operand };

  void print(Type type, Type other, Position position);
  void printPart(Type type, Type other, size_t index, Position position);
  void printNamed(Type type, Type other);
  void printRecord(Type type, Type other, Position position);
  void printFields(Type type, Type other);
  void printCandidates(Candidates candidates);
  void printVariable(Type type);
  void reserveNames(Type type);

  TypeNames& names_;
  Defaults defaults_;
  std::string text_;
  std::vector<std::pair<const void*, std::string>> given_;
  uint32_t nextVariable_ = 0;
  // Bounds the work on one type.
  int budget_ = 0;
  Type spelledOut_ = nullptr;
};

}  // namespace smelt::elaborate
