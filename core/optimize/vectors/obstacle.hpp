// Why a loop is not vectorised.
#pragma once

#include <cstdint>

#include "core/base/operation.hpp"
#include "core/base/scope.hpp"

namespace smelt::optimize {

struct Obstacle {
  enum class Kind : uint8_t {
    None,
    Calls,
    Allocates,
    AssignsRef,
    HasEffect,
    Polls,
    // It takes a datatype apart, or chooses among several cases.
    Matches,
    HoldsObjects,
    // What it finds in an element can end it, other than by an exception.
    EndsEarly,
    NotConsecutive,
    StoresToOneElement,
    // An iteration needs what an earlier one has computed, or has stored.
    Carried,
    Overlap,
    RealSum,
    // For `op`, on operands of `bytes`.
    NoInstruction,
    TooLarge,
  };

  Kind kind = Kind::None;
  debug::Place place;
  Op op = Op::Add;
  uint32_t bytes = 0;

  explicit operator bool() const { return kind != Kind::None; }
};

}  // namespace smelt::optimize
