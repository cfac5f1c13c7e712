// What is known about the size of words, read as signed integers, in the block in hand. Each word
// is a root plus an offset; roots have an interval, and differences between them that hold where
// some block dominates. Questions are answered by a short search over those differences.
#pragma once

#include <cstdint>
#include <vector>

#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

// Wide enough for any sum or product of two words.
__extension__ using Integer = __int128;

struct Interval {
  Integer low = 0;
  Integer high = 0;

  static auto of(Rep rep) -> Interval {
    const Integer half = Integer{1} << (bitsOf(rep) - 1);
    return {-half, half - 1};
  }
  auto within(const Interval& other) const -> bool {
    return low >= other.low && high <= other.high;
  }
};

class Bounds {
 public:
  Bounds(const Function& function, const ssa::Dominators& dominators);

  void enter(BlockId block) { current_ = block; }

  // For a value that is being defined.
  void confine(ValueId value, Interval interval);
  void equate(ValueId value, ValueId other, Integer offset);

  // `left <= right + offset`, from the block in hand on.
  void assume(ValueId left, ValueId right, Integer offset);
  void assumeAtLeast(ValueId value, Integer low);
  void assumeUnequal(ValueId value, Integer number);

  auto intervalOf(ValueId value) const -> Interval;
  auto isNatural(ValueId value) const -> bool { return intervalOf(value).low >= 0; }
  // Whether `left <= right + offset` follows.
  auto proves(ValueId left, ValueId right, Integer offset) const -> bool;

 private:
  static constexpr uint32_t none = ValueId::none;

  // A constant has no root.
  struct Term {
    ValueId root;
    Integer offset = 0;
  };

  // Its owner is at most (or at least) `limit`.
  struct Difference {
    Term limit;
    BlockId block;
    uint32_t earlier;
  };

  struct Word {
    Term term;
    Interval interval;
    uint32_t latestAbove = none;
    uint32_t latestBelow = none;
  };

  template <class Visit>
  void forEachLimit(uint32_t latest, const Visit& visit) const;
  void relate(Term left, Term right);
  auto highest(Term term, int depth) const -> Integer;
  auto lowest(Term term, int depth) const -> Integer;
  auto reaches(Term left, Term right, int depth) const -> bool;

  const ssa::Dominators& dominators_;
  Store<ValueId, Word> words_;
  std::vector<Difference> differences_;
  BlockId current_;
};

}  // namespace smelt::optimize
