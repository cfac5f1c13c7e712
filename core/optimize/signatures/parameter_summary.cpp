#include "core/optimize/signatures/parameter_summary.hpp"

#include "core/base/packing.hpp"
#include "core/optimize/analysis/summary.hpp"

template class smelt::Packed<smelt::optimize::SlotSummary>;

namespace smelt::optimize {
namespace {

class SlotSummariser {
 public:
  SlotSummariser(const Function& function, const Summary& summary)
      : function_(function),
        calls_(summary.calls),
        flow_(function),
        uses_(findRecordUses(function, flow_)),
        counts_(countUses(function, flow_.order())),
        origins_(function.values.size()) {}

  auto run() -> StoredSlots {
    findOrigins();
    // The summary lists its calls in this same order.
    uint32_t call = 0;
    for (const BlockId block : flow_.order()) {
      const Transfer& transfer = function_.blocks[block].transfer;
      const bool isListed = call < calls_.size() && calls_[call].block == block;
      if (transfer.callee || transfer.kind == TransferKind::Return) {
        addFlows(transfer.arguments, transfer.callee ? call : Slot::self);
      } else {
        for (const ValueId argument : transfer.arguments) {
          uses_[argument].whole = true;
        }
      }
      call += isListed ? 1 : 0;
    }
    addUses(function_.blocks[entryBlock].parameters, Slot::self);
    for (call = 0; call < calls_.size(); ++call) {
      if (calls_[call].continuation && !calls_[call].throughTag) {
        addUses(function_.blocks[calls_[call].continuation].parameters, call);
      }
    }
    for (const ValueId parameter : function_.blocks[entryBlock].parameters) {
      hasher_.add(function_.values[parameter].rep);
    }
    hasher_.addAll(function_.results);
    return {hasher_.hash(), Packed(summary_)};
  }

 private:
  struct Origin {
    std::optional<Slot> slot;
    const Instruction* record = nullptr;
  };

  static auto incoming(uint32_t call, size_t index) -> Slot {
    return {call, static_cast<uint32_t>(index), call != Slot::self};
  }

  void findOrigins() {
    const auto mark = [&](BlockId block, uint32_t call) {
      const Values& parameters = function_.blocks[block].parameters;
      for (size_t index = 0; index < parameters.size(); ++index) {
        origins_[parameters[index]].slot = incoming(call, index);
      }
    };
    mark(entryBlock, Slot::self);
    for (uint32_t call = 0; call < calls_.size(); ++call) {
      const BlockId continuation = calls_[call].continuation;
      if (continuation && !calls_[call].throughTag &&
          flow_.predecessors(continuation).size() == 1) {
        mark(continuation, call);
      }
    }
    for (const BlockId block : flow_.order()) {
      for (const Instruction& instruction : function_.blocks[block].instructions) {
        if (instruction.operation.op == Op::Construct && !instruction.operation.shape->isMutable) {
          origins_[instruction.result].record = &instruction;
        }
      }
    }
  }

  void addFlows(const Values& values, uint32_t call) {
    for (size_t index = 0; index < values.size(); ++index) {
      const ValueId value = values[index];
      SlotFlow flow{{call, static_cast<uint32_t>(index), call == Slot::self}, origins_[value].slot};
      hasher_.add(flow.to, flow.from.has_value());
      if (flow.from) {
        hasher_.add(*flow.from);
      } else if (const Constant* constant = function_.constantOf(value)) {
        flow.constant = *constant;
        hasher_.add(*constant);
      } else if (const Instruction* record = origins_[value].record) {
        flow.built = record->operation.shape;
        flow.onlyUse = counts_[value] == 1;
        flow.isClosure = isClosure(function_, *record);
        hasher_.add(flow.built->hash, flow.onlyUse, flow.isClosure);
      } else {
        uses_[value].whole = true;
      }
      summary_.flows.push_back(std::move(flow));
    }
  }

  void addUses(const Values& values, uint32_t call) {
    for (size_t index = 0; index < values.size(); ++index) {
      const RecordUse& use = uses_[values[index]];
      if (use.whole || use.shape != nullptr) {
        summary_.uses.push_back({incoming(call, index), use});
        hasher_.add(incoming(call, index), use);
      }
    }
  }

  const Function& function_;
  const std::vector<CallSite>& calls_;
  ControlFlow flow_;
  Store<ValueId, RecordUse> uses_;
  Store<ValueId, uint32_t> counts_;
  Store<ValueId, Origin> origins_;
  SlotSummary summary_;
  Hasher hasher_;
};

}  // namespace

auto summariseSlots(const Function& function, const Summary& summary) -> StoredSlots {
  return SlotSummariser(function, summary).run();
}

}  // namespace smelt::optimize
