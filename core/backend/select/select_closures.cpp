// Instruction selection: the choice of a closure's code.
//
// The collector counts the code behind a dispatch or an indirect call only for the code tags of
// closures that can exist (`static_references.cpp`). So the tag is read from the closure at the
// last moment, and the closure lives until then. A tag that has left its closure guards nothing.
#include <algorithm>

#include "core/backend/mir/object_layout.hpp"
#include "core/backend/select/selector.hpp"
#include "core/backend/select/switches.hpp"
#include "core/base/heat.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::backend {

static_assert(ssa::closureTag == SMELT_CLOSURE_TAG);

auto Selector::closureWith(ssa::ValueId tag) -> ValueId {
  const ssa::Instruction* select = definitionOf(tag, Op::Select);
  const bool isTag = select != nullptr && select->operation.index == 0 &&
                     select->operation.shape->tag == ssa::closureTag;
  return isTag ? valueOf(select->arguments[0]) : ValueId();
}

auto Selector::readTag(ssa::ValueId tag) -> ValueId {
  const ValueId closure = closureWith(tag);
  return closure ? builder_.load(Type::Word, 4, {closure, firstFieldOffset(Rep::W32)})
                 : valueOf(tag);
}

void Selector::holdIfTagVaries(const ssa::Instruction& construct) {
  if (construct.operation.shape->tag != ssa::closureTag) {
    return;
  }
  const Constant* tag = source_.constantOf(construct.arguments[0]);
  if (tag == nullptr || tag->kind != Constant::Kind::CodeTag) {
    builder_.add(Opcode::Hold, 8, builder_.addConstant(anyCodeTag));
  }
}

auto Selector::codeFor(ssa::ValueId tag) -> ValueId {
  if (!closureWith(tag) && source_.constantOf(tag) == nullptr) {
    builder_.add(Opcode::Hold, 8, builder_.addConstant(anyEscapingFunction));
  }
  const ValueId table = builder_.addConstant({Reference::Kind::CodeTable});
  return builder_.load(Type::Word, 8, {table, 0, readTag(tag), 8});
}

// The callee that the profile names, or else the one whose inlined code is hottest. The last arm
// needs no test.
auto Selector::likelyArmOf(const ssa::Transfer& dispatch) const -> std::optional<size_t> {
  if (heats_.empty()) {
    return std::nullopt;
  }
  const size_t tested = dispatch.targets.size() - 1;
  const auto heatOf = [&](ssa::BlockId target) { return heats_[target].heat; };
  for (size_t arm = 0; arm < tested; ++arm) {
    if (heat::partOf(Key{dispatch.labels[arm]}) == dispatch.site.likelyCallee) {
      return arm;
    }
  }
  const auto* const hottest = std::ranges::max_element(dispatch.targets, {}, heatOf);
  const auto arm = static_cast<size_t>(hottest - dispatch.targets.begin());
  const bool standsOut = heatOf(*hottest) >= heat::warm &&
                         std::ranges::count(dispatch.targets, heatOf(*hottest), heatOf) == 1;
  return standsOut && arm < tested ? std::optional(arm) : std::nullopt;
}

void Selector::selectArms(const ssa::Transfer& dispatch) {
  const ValueId closure = closureWith(dispatch.arguments[0]);
  SmallVector<Arm> arms;
  // A target that is also reached in another way gets a block before it, for its guard.
  SmallVector<std::pair<BlockId, BlockId>> entrances;
  for (size_t arm = 0; arm < dispatch.targets.size(); ++arm) {
    const uint64_t label = arm < dispatch.labels.size() ? dispatch.labels[arm] : 0;
    BlockId target = blockFor(dispatch.targets[arm]);
    if (closure && label != 0) {
      if (blocks_[dispatch.targets[arm]].edges > 1) {
        entrances.emplace_back(builder_.addBlock(), target);
        target = entrances.back().first;
      }
      function_.blocks[target].guard = label;
    }
    arms.push_back({label, target});
  }
  const BlockId otherwise = arms.back().target;
  arms.pop_back();
  if (closure && arms.empty()) {
    builder_.add(Opcode::Hold, 8, closure);
  }
  selectDispatch(builder_, readTag(dispatch.arguments[0]), arms, otherwise, likelyArmOf(dispatch));
  for (const auto& [entrance, target] : entrances) {
    builder_.begin(entrance);
    builder_.jump(target);
  }
}

}  // namespace smelt::backend
