#include "core/optimize/analysis/summary.hpp"

#include <algorithm>

#include "core/base/containers.hpp"
#include "core/base/sorted.hpp"
#include "core/optimize/analysis/cost.hpp"
#include "core/optimize/analysis/frequency.hpp"
#include "core/optimize/analysis/record_uses.hpp"

namespace smelt::optimize {
namespace {

void findCodeTags(const Function& function, Summary& summary) {
  const auto addIfTag = [&](const Constant& constant) {
    if (constant.kind == Constant::Kind::CodeTag) {
      summary.codeTags.push_back(Key{constant.bits});
    }
  };
  const auto leadsToCode = [](const Constant& it) { return it.object && it.object->hasCodeTag; };
  for (const Constant& constant : function.constants) {
    if (!leadsToCode(constant)) {
      addIfTag(constant);
    } else if (std::ranges::any_of(constant.object->fields, leadsToCode)) {
      summary.nestedClosures.push_back(constant.object);
    } else {
      std::ranges::for_each(constant.object->fields, addIfTag);
    }
  }
  sortDistinct(summary.codeTags);
  sortDistinct(summary.nestedClosures, &Static::hash);
}

class Summariser {
 public:
  explicit Summariser(const Function& function)
      : function_(function), records_(function.values.size()) {}

  auto run() -> Summary {
    const ControlFlow flow(function_);
    for (const BlockId id : flow.order()) {
      for (const Instruction& instruction : function_.blocks[id].instructions) {
        addInstruction(instruction);
      }
      addTransfer(id, function_.blocks[id].transfer);
    }
    if (!summary_.calls.empty()) {
      const Store<BlockId, Frequency> frequencies = estimateFrequencies(function_, flow);
      for (CallSite& call : summary_.calls) {
        call.inLoop = frequencies[call.block].cycle != 0;
        call.cold = frequencies[call.block].cold;
      }
    }
    summary_.hasLoop = flow.hasCycle();
    summary_.isErrorRoutine = isErrorRoutine();
    findCodeTags(function_, summary_);
    sortDistinct(summary_.loads);
    mergeStores();
    summary_.calls.shrink_to_fit();
    summary_.linksHash = hashLinks();
    return std::move(summary_);
  }

 private:
  void addInstruction(const Instruction& instruction) {
    const Operation& operation = instruction.operation;
    summary_.cost += costOf(instruction);
    if (operation.op == Op::RoundingVaries) {
      summary_.setsRounding = true;
    } else if (operation.op == Op::Construct) {
      records_[instruction.result] = &instruction;
    } else if (operation.op == Op::ArrayNew || operation.op == Op::ArrayFreeze) {
      const Constant* length = function_.constantOf(instruction.arguments[0]);
      lengths_[instruction.result] = operation.op == Op::ArrayFreeze
                                         ? lengthOf(instruction.arguments[0])
                                     : length != nullptr ? length->bits
                                                         : 0;
    } else if (operation.op == Op::Length) {
      summary_.measuresGlobal |= loaded_.contains(instruction.arguments[0]);
    } else if (operation.op == Op::GlobalLoad) {
      loaded_.insert(instruction.result);
      summary_.loads.push_back(operation.global);
    } else if (operation.op == Op::GlobalStore) {
      const Constant* constant = function_.constantOf(instruction.arguments[0]);
      summary_.stores.push_back({operation.global,
                                 constant != nullptr ? std::optional(*constant) : std::nullopt,
                                 lengthOf(instruction.arguments[0])});
    }
  }

  auto lengthOf(ValueId value) const -> uint64_t {
    const auto found = lengths_.find(value);
    return found != lengths_.end() ? found->second : 0;
  }

  auto isKnownClosure(ValueId value) const -> bool {
    if (records_[value] != nullptr) {
      return isClosure(function_, *records_[value]);
    }
    const Constant* constant = function_.constantOf(value);
    return constant != nullptr && constant->object && !constant->object->fields.empty() &&
           constant->object->fields[0].kind == Constant::Kind::CodeTag;
  }

  void addTransfer(BlockId id, const Transfer& transfer) {
    summary_.cost += costOf(transfer);
    summary_.returns = summary_.returns || transfer.kind == TransferKind::Return;
    summary_.raises = summary_.raises || transfer.kind == TransferKind::Raise;
    if (!isCall(transfer)) {
      return;
    }
    CallSite call{.callee = transfer.callee, .block = id};
    if (!transfer.callee) {
      summary_.returns = summary_.returns || transfer.targets.empty();
      summary_.tailCallsUnknown = summary_.tailCallsUnknown || transfer.targets.empty();
      summary_.raises = summary_.raises || transfer.targets.size() < 2;
      const Constant* tag = function_.constantOf(transfer.arguments[0]);
      if (tag == nullptr || tag->kind != Constant::Kind::CodeTag) {
        return;
      }
      call.callee = Key{tag->bits};
      call.throughTag = true;
    }
    if (!transfer.targets.empty()) {
      call.continuation = transfer.targets[0];
      call.handler = transfer.targets.size() > 1 ? transfer.targets[1] : BlockId();
      call.resumes = !onlyDoes(function_.blocks[call.continuation], TransferKind::Unreachable);
    }
    call.cost = static_cast<uint16_t>(std::min(costOf(transfer), 255U));
    const auto isKnown = [&](ValueId value) {
      const Constant* constant = function_.constantOf(value);
      return records_[value] != nullptr || (constant != nullptr && constant->rep != Rep::W8);
    };
    call.knownArguments = static_cast<uint8_t>(
        std::min<ptrdiff_t>(std::ranges::count_if(transfer.arguments, isKnown), 3));
    call.passesKnownClosure = std::ranges::any_of(
        transfer.arguments, [&](ValueId value) { return isKnownClosure(value); });
    call.heat = transfer.site.heat;
    call.inSource = transfer.site || transfer.site == forwardedSite;
    // An arm of a dispatch has no site, so it bears its verdict from the start.
    call.inlining = transfer.verdict.reason == Reason::Forbidden
                        ? Inlining::Forbidden
                        : transfer.site.directives.inlining();
    summary_.callsItself = summary_.callsItself || call.callee == function_.key;
    summary_.calls.push_back(call);
  }

  auto isErrorRoutine() const -> bool {
    const Site& site = function_.site;
    return summary_.raises && !summary_.returns && !summary_.hasLoop && !summary_.callsItself &&
           site && !site.inBasis && site.heat == 0 &&
           site.directives.inlining() == Inlining::Weighed &&
           !function_.blocks[entryBlock].parameters.empty() &&
           std::ranges::all_of(summary_.calls,
                               [](const CallSite& call) { return bool(call.continuation); });
  }

  // Passes may have copied a store onto several paths.
  void mergeStores() {
    std::ranges::sort(summary_.stores, {}, &GlobalStore::global);
    std::vector<GlobalStore> merged;
    for (GlobalStore& store : summary_.stores) {
      if (merged.empty() || merged.back().global != store.global) {
        merged.push_back(std::move(store));
      } else if (merged.back().constant != store.constant || merged.back().length != store.length) {
        merged.back() = {store.global};
      }
    }
    summary_.stores = std::move(merged);
  }

  auto hashLinks() const -> Hash {
    Hasher hasher;
    hasher.add(function_.key, function_.escapes, function_.initialiser, summary_.returns,
               summary_.raises, summary_.tailCallsUnknown, summary_.isErrorRoutine,
               summary_.calls.size(), function_.site.directives.inlining());
    for (const CallSite& call : summary_.calls) {
      hasher.add(call.callee, uint64_t{call.continuation.index} << 32 | call.handler.index,
                 call.throughTag, call.cold, call.inLoop, call.resumes, call.inlining);
    }
    hasher.addAll(summary_.codeTags).addAll(summary_.loads);
    for (const StaticPtr& object : summary_.nestedClosures) {
      hasher.add(object->hash);
    }
    for (const GlobalStore& store : summary_.stores) {
      hasher.add(store.global);
    }
    return hasher.hash();
  }

  const Function& function_;
  Store<ValueId, const Instruction*> records_;
  Map<ValueId, uint64_t> lengths_;
  Set<ValueId> loaded_;
  Summary summary_;
};

}  // namespace

auto summarise(const Function& function) -> Summary { return Summariser(function).run(); }

}  // namespace smelt::optimize
