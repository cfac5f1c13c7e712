#include "core/optimize/analysis/range_analysis.hpp"

#include <algorithm>

namespace smelt::optimize {
namespace {

// These keep each question cheap, whatever the function.
constexpr int searchDepth = 3;
constexpr int mostDifferencesTried = 6;
constexpr int mostDifferencesSkipped = 24;

}  // namespace

Bounds::Bounds(const Function& function, const ssa::Dominators& dominators)
    : dominators_(dominators), words_(function.values.size()) {
  for (const ValueId value : words_.ids()) {
    const Rep rep = function.values[value].rep;
    const Constant* constant = function.constantOf(value);
    words_[value].interval = Interval::of(rep);
    words_[value].term = constant != nullptr && constant->kind == Constant::Kind::Bits
                             ? Term{{}, signExtend(constant->bits, rep)}
                             : Term{value, 0};
  }
}

void Bounds::confine(ValueId value, Interval interval) {
  Interval& known = words_[value].interval;
  // In code that cannot run the ends may have crossed, which `std::clamp` does not allow.
  const auto within = [&](Integer end) { return std::min(std::max(end, known.low), known.high); };
  known = {within(interval.low), within(interval.high)};
}

void Bounds::equate(ValueId value, ValueId other, Integer offset) {
  words_[value].term = {words_[other].term.root, words_[other].term.offset + offset};
}

void Bounds::relate(Term left, Term right) {
  if (left.root == right.root) {
    return;
  }
  const auto add = [&](uint32_t& latest, Term limit) {
    differences_.push_back({limit, current_, latest});
    latest = static_cast<uint32_t>(differences_.size() - 1);
  };
  if (left.root) {
    add(words_[left.root].latestAbove, {right.root, right.offset - left.offset});
  }
  if (right.root) {
    add(words_[right.root].latestBelow, {left.root, left.offset - right.offset});
  }
}

void Bounds::assume(ValueId left, ValueId right, Integer offset) {
  relate(words_[left].term, {words_[right].term.root, words_[right].term.offset + offset});
}

void Bounds::assumeAtLeast(ValueId value, Integer low) {
  if (intervalOf(value).low < low) {
    relate({{}, low}, words_[value].term);
  }
}

void Bounds::assumeUnequal(ValueId value, Integer number) {
  if (const Interval known = intervalOf(value); known.low == number) {
    relate({{}, number + 1}, words_[value].term);
  } else if (known.high == number) {
    relate(words_[value].term, {{}, number - 1});
  }
}

template <class Visit>
void Bounds::forEachLimit(uint32_t latest, const Visit& visit) const {
  int tried = 0;
  int skipped = 0;
  for (; latest != none && tried < mostDifferencesTried && skipped < mostDifferencesSkipped;
       latest = differences_[latest].earlier) {
    if (dominators_.dominates(differences_[latest].block, current_)) {
      visit(differences_[latest].limit);
      ++tried;
    } else {
      ++skipped;
    }
  }
}

auto Bounds::highest(Term term, int depth) const -> Integer {
  if (!term.root) {
    return term.offset;
  }
  Integer high = words_[term.root].interval.high;
  forEachLimit(depth > 0 ? words_[term.root].latestAbove : none,
               [&](Term limit) { high = std::min(high, highest(limit, depth - 1)); });
  return high + term.offset;
}

auto Bounds::lowest(Term term, int depth) const -> Integer {
  if (!term.root) {
    return term.offset;
  }
  Integer low = words_[term.root].interval.low;
  forEachLimit(depth > 0 ? words_[term.root].latestBelow : none,
               [&](Term limit) { low = std::max(low, lowest(limit, depth - 1)); });
  return low + term.offset;
}

auto Bounds::reaches(Term left, Term right, int depth) const -> bool {
  if (left.root == right.root) {
    return left.offset <= right.offset;
  }
  bool found = false;
  forEachLimit(left.root && depth > 0 ? words_[left.root].latestAbove : none, [&](Term limit) {
    found = found || reaches({limit.root, limit.offset + left.offset}, right, depth - 1);
  });
  return found;
}

auto Bounds::intervalOf(ValueId value) const -> Interval {
  const Word& word = words_[value];
  // In code that cannot run, the ends may cross, but they stay words.
  const Interval all = Interval::of(Rep::W64);
  return {std::clamp(lowest(word.term, searchDepth - 1), word.interval.low, all.high),
          std::clamp(highest(word.term, searchDepth - 1), all.low, word.interval.high)};
}

auto Bounds::proves(ValueId left, ValueId right, Integer offset) const -> bool {
  const Term limit{words_[right].term.root, words_[right].term.offset + offset};
  return reaches(words_[left].term, limit, searchDepth) ||
         intervalOf(left).high <= intervalOf(right).low + offset;
}

}  // namespace smelt::optimize
