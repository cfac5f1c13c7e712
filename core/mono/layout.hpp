// All that later stages know of a monomorphic type.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/hash.hpp"
#include "core/base/representation.hpp"

namespace smelt::mono {

// Polymorphism can double the leaves with each line. A layout past this is refused.
constexpr uint32_t leafLimit = 50'000;

// Interned: compare addresses.
struct Layout {
  Rep rep = Rep::W8;
  // How many flow variables a value needs: one for each function, continuation and boolean that it
  // holds directly or through tuples. What datatypes, refs and arrays hold is tracked by cell.
  uint32_t leaves = 0;
  // A tuple, or `unit`, which has no fields and no shape.
  bool isTuple = false;
  std::vector<const Layout*> fields;
  const Shape* shape = nullptr;
  Hash hash = 0;
  // No value of it is an immediate.
  bool isAddress = false;

  // Whether a call passes the fields in place of the tuple. It depends on the type alone, so all
  // the functions that can reach one call agree.
  auto spreadsAsArgument() const -> bool { return isTuple && fields.size() <= 6; }
  auto spreadsAsResult() const -> bool { return isTuple && fields.size() <= 3; }
  // The number of leaves in the fields before `field`.
  auto leafOffset(size_t field) const -> uint32_t;
};

auto scalarLayout(Rep rep, uint32_t leaves = 0, bool isAddress = false) -> const Layout*;
// Never of exactly one field: such a record is represented as its field.
auto tupleLayout(std::span<const Layout* const> fields) -> const Layout*;

auto unitLayout() -> const Layout*;
auto boolLayout() -> const Layout*;
auto objectLayout() -> const Layout*;
auto functionLayout() -> const Layout*;

// How an operation moves the values that flow analysis tracks.
struct Carry {
  enum class Kind : uint8_t {
    // It moves none, and a boolean result may be either.
    None,
    // The leaves of all arguments, in order, become those of the cell.
    Pack,
    // The result's leaves are those of the cell, from `offset` on.
    Unpack,
  };

  Kind kind = Kind::None;
  uint32_t offset = 0;
  // Stands for every object of one constructor, ref type or element type, or for one global.
  // Without it, the cell is the tuple itself: the result of `Pack`, the argument of `Unpack`.
  Key cell;

  static auto pack(Key cell = {}) -> Carry { return {Kind::Pack, 0, cell}; }
  static auto unpack(Key cell, uint32_t offset = 0) -> Carry {
    return {Kind::Unpack, offset, cell};
  }
};

}  // namespace smelt::mono
