// A set of small numbers, as those words of its bit vector that are not zero.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace smelt::flow {

class SparseBits {
 public:
  auto empty() const -> bool { return words_.empty(); }

  void insert(uint32_t number) {
    const bool isLast = !words_.empty() && words_.back().index == number / 64;
    auto at =
        isLast ? words_.end() - 1 : std::ranges::lower_bound(words_, number / 64, {}, &Word::index);
    if (at == words_.end() || at->index != number / 64) {
      at = words_.insert(at, {number / 64});
    }
    at->bits |= uint64_t{1} << number % 64;
  }

  // Ascending.
  auto without(const SparseBits& others) const -> std::vector<uint32_t> {
    std::vector<uint32_t> numbers;
    auto other = others.words_.begin();
    for (const Word& word : words_) {
      while (other != others.words_.end() && other->index < word.index) {
        ++other;
      }
      const bool overlaps = other != others.words_.end() && other->index == word.index;
      for (uint64_t bits = word.bits & ~(overlaps ? other->bits : 0); bits != 0; bits &= bits - 1) {
        numbers.push_back(word.index * 64 + std::countr_zero(bits));
      }
    }
    return numbers;
  }

 private:
  struct Word {
    uint32_t index = 0;
    uint64_t bits = 0;
  };

  std::vector<Word> words_;
};

}  // namespace smelt::flow
