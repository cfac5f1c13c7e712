#include "core/backend/select/switches.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "core/backend/mir/object_layout.hpp"
#include "core/base/containers.hpp"
#include "core/base/small_vector.hpp"

namespace smelt::backend {
namespace {

// Up to this many arms are tested one by one.
constexpr size_t chainArms = 3;
// A table may have this many entries for each arm.
constexpr uint64_t tableSparseness = 8;
// A dispatch needs a table with an entry for every closure of the program, so fewer arms search.
constexpr size_t dispatchTableArms = 13;

// How a label stands for a value.
enum class Encoding : uint8_t { Plain, Immediate, CodeTag };

struct Search {
  Builder& builder;
  ValueId value;
  uint32_t width;
  Encoding encoding;
  BlockId otherwise;

  auto compare(Condition condition, uint64_t label) const -> Test {
    const ValueId constant =
        encoding == Encoding::CodeTag
            ? builder.addConstant({Reference::Kind::CodeTag, label})
            : builder.number(encoding == Encoding::Immediate ? 2 * label + 1 : label);
    return {condition, width, value, constant};
  }

  // The value's label is known to lie between `low` and `high`.
  void among(std::span<const Arm> arms, uint64_t low, uint64_t high) const {
    if (arms.size() <= chainArms) {
      chain(arms);
    } else if (encoding != Encoding::CodeTag &&
               arms.back().label - arms.front().label < tableSparseness * arms.size()) {
      table(arms, low, high);
    } else {
      const size_t half = arms.size() / 2;
      const BlockId lower = builder.addBlock();
      const BlockId upper = builder.addBlock();
      builder.branch(compare(Condition::Below, arms[half].label), lower, upper);
      builder.begin(lower);
      among(arms.first(half), low, arms[half].label - 1);
      builder.begin(upper);
      among(arms.subspan(half), arms[half].label, high);
    }
  }

  void chain(std::span<const Arm> arms) const {
    if (arms.empty()) {
      builder.jump(otherwise);
      return;
    }
    for (const Arm& arm : arms.first(arms.size() - 1)) {
      const BlockId next = builder.addBlock();
      builder.branch(compare(Condition::Equal, arm.label), arm.target, next);
      builder.begin(next);
    }
    builder.branch(compare(Condition::Equal, arms.back().label), arms.back().target, otherwise);
  }

  void table(std::span<const Arm> arms, uint64_t low, uint64_t high) const {
    // A few more entries cost less than a subtraction or a test.
    const uint64_t first = arms.front().label < tableSparseness ? 0 : arms.front().label;
    const uint64_t last = high - arms.back().label < tableSparseness ? high : arms.back().label;
    const uint32_t indexWidth = std::max(width, 4U);
    ValueId position = value;
    if (encoding == Encoding::Immediate) {
      position = builder.binary(Opcode::ShiftRightUnsigned, indexWidth, value, builder.number(1));
    }
    if (first != 0) {
      position = builder.binary(Opcode::Subtract, indexWidth, position, builder.number(first));
    }
    if (low < first || high > last) {
      const BlockId inside = builder.addBlock();
      builder.branch({Condition::BelowEqual, indexWidth, position, builder.number(last - first)},
                     inside, otherwise);
      builder.begin(inside);
    }
    std::vector<BlockId> targets(last - first + 1, otherwise);
    for (const Arm& arm : arms) {
      targets[arm.label - first] = arm.target;
    }
    jumpThrough(position, targets);
  }

  void jumpThrough(ValueId position, std::span<const BlockId> targets) const {
    std::vector<BlockId> successors;
    std::vector<uint32_t> entries;
    Map<BlockId, uint32_t> numbers;
    for (const BlockId target : targets) {
      const auto [found, added] = numbers.try_emplace(target, successors.size());
      if (added) {
        successors.push_back(target);
      }
      entries.push_back(found->second);
    }
    Function& function = builder.function();
    Instruction& instruction = builder.add(Opcode::JumpTable, 8, {}, position);
    function.operandsOf(instruction)[right].needsRegister = true;
    instruction.detail = static_cast<uint32_t>(function.jumpTables.size());
    function.jumpTables.push_back(std::move(entries));
    builder.finish(successors);
  }
};

// The arms for labels from zero to `high`, without those that need no test.
struct Choice {
  SmallVector<Arm> arms;
  BlockId otherwise;
  uint64_t high;

  // `isComplete` says that `all` has every label that can occur.
  Choice(std::span<const Arm> all, uint64_t offset, uint64_t highest, BlockId fallback,
         bool isComplete)
      : otherwise(isComplete && !all.empty() ? all.back().target : fallback), high(highest) {
    for (const Arm& arm : all) {
      if (arm.target != otherwise) {
        arms.push_back({arm.label - offset, arm.target});
      }
    }
  }

  void select(Builder& builder, ValueId value, uint32_t width, Encoding encoding) const {
    Search{builder, value, width, encoding, otherwise}.among(arms, 0, high);
  }
};

}  // namespace

void selectSwitch(Builder& builder, ValueId word, uint32_t width, std::span<const Arm> arms,
                  BlockId otherwise) {
  const uint64_t highest = UINT64_MAX >> (64 - 8 * width);
  Choice(arms, 0, highest, otherwise, arms.size() - 1 == highest)
      .select(builder, word, width, Encoding::Plain);
}

void selectDispatch(Builder& builder, ValueId tag, std::span<const Arm> arms, BlockId otherwise,
                    std::optional<size_t> likely) {
  const Search search{builder, tag, 4, Encoding::CodeTag, otherwise};
  if (likely && arms.size() > 1) {
    const BlockId rest = builder.addBlock();
    builder.branch(search.compare(Condition::Equal, arms[*likely].label), arms[*likely].target,
                   rest);
    builder.begin(rest);
    std::vector<Arm> others(arms.begin(), arms.end());
    others.erase(others.begin() + static_cast<ptrdiff_t>(*likely));
    selectDispatch(builder, tag, others, otherwise, std::nullopt);
    return;
  }
  if (arms.size() < dispatchTableArms) {
    search.among(arms, 0, UINT64_MAX);
    return;
  }
  auto& tagSets = builder.function().imports.tagSets;
  const ValueId table = builder.addConstant({Reference::Kind::TagTable, tagSets.size()});
  std::vector<uint64_t>& keys = tagSets.emplace_back();
  std::vector<BlockId> targets;
  for (const Arm& arm : arms) {
    keys.push_back(arm.label);
    targets.push_back(arm.target);
  }
  targets.push_back(otherwise);
  search.jumpThrough(builder.load(Type::Word, 4, {table, 0, tag, 4}), targets);
}

void selectCase(Builder& builder, ValueId object, Family family, std::span<const Arm> arms,
                BlockId otherwise) {
  // The lower half of a packed constructor looks like any immediate.
  std::array<SmallVector<Arm>, 2> sorted;
  for (const Arm& arm : arms) {
    const bool isBoxed =
        arm.label >= family.immediates && !family.isPacked(arm.label - family.immediates);
    sorted[isBoxed ? 1 : 0].push_back(arm);
  }
  const uint32_t immediates = family.immediates + std::popcount(family.packed);
  const uint32_t addresses = family.boxed - std::popcount(family.packed);
  const Choice immediate(sorted[0], 0, family.immediates + std::bit_width(family.packed) - 1,
                         otherwise, sorted[0].size() == immediates);
  const Choice boxed(sorted[1], family.immediates, family.boxed - 1, otherwise,
                     sorted[1].size() == addresses);
  const auto selectImmediate = [&] { immediate.select(builder, object, 4, Encoding::Immediate); };
  const auto selectBoxed = [&] {
    boxed.select(builder, builder.load(Type::Word, 2, {object, tagOffset}), 4, Encoding::Plain);
  };

  if (addresses == 0) {
    selectImmediate();
    return;
  }
  if (immediates == 0) {
    selectBoxed();
    return;
  }
  // The low half of an address is even, so it equals no immediate.
  if (boxed.arms.empty() && boxed.otherwise == immediate.otherwise &&
      immediate.arms.size() <= chainArms) {
    selectImmediate();
    return;
  }
  const BlockId ifImmediate = immediate.arms.empty() ? immediate.otherwise : builder.addBlock();
  const BlockId ifBoxed = boxed.arms.empty() ? boxed.otherwise : builder.addBlock();
  builder.branch({Condition::Equal, 1, object, builder.number(1), Comparison::And}, ifBoxed,
                 ifImmediate);
  if (!immediate.arms.empty()) {
    builder.begin(ifImmediate);
    selectImmediate();
  }
  if (!boxed.arms.empty()) {
    builder.begin(ifBoxed);
    selectBoxed();
  }
}

}  // namespace smelt::backend
