#include "core/pipeline/remaining/allocations.hpp"

#include <fmt/format.h>

#include "core/optimize/analysis/frequency.hpp"

namespace smelt::pipeline {
namespace {

using ssa::TransferKind;

// How many objects within objects an explanation follows.
constexpr int mostContainers = 3;

auto wordsForStaying(Reason reason) -> std::string_view {
  switch (reason) {
    case Reason::TooLarge:
      return " (it is too large)";
    case Reason::CallerTooLarge:
      return " (the caller is too large)";
    case Reason::Recursive:
      return " (it is recursive)";
    case Reason::Cold:
      return " (the call only leads to an exception)";
    case Reason::Forbidden:
      return " (`(*#noinline*)` forbids it)";
    default:
      return "";
  }
}

class EscapeFinder {
 public:
  explicit EscapeFinder(const CodeNames& names)
      : names_(names),
        function_(names.function()),
        frequencies_(optimize::estimateFrequencies(function_, ssa::ControlFlow(function_))),
        uses_(function_.values.size()) {
    for (const ssa::BlockId id : function_.blocks.ids()) {
      const ssa::Block& block = function_.blocks[id];
      const auto note = [&](const ssa::Values& arguments, const ssa::Instruction* instruction) {
        for (uint32_t position = 0; position < arguments.size(); ++position) {
          uses_[arguments[position]].push_back({id, instruction, position});
        }
      };
      for (const ssa::Instruction& instruction : block.instructions) {
        note(instruction.arguments, &instruction);
      }
      note(block.transfer.arguments, nullptr);
    }
  }

  // What happens to the object, to follow "it". Empty if nothing needs it whole.
  auto fateOf(const ssa::Instruction& allocation, std::vector<Note>& evidence, int depth = 0) const
      -> std::string {
    Use use = tellingUse(allocation);
    // The cells of one list expression are in each other.
    for (ssa::ValueId cell = allocation.result;
         use.instruction != nullptr && use.instruction->operation == allocation.operation &&
         use.instruction->place == allocation.place &&
         use.instruction->arguments[use.position] == cell;) {
      cell = use.instruction->result;
      use = tellingUse(*use.instruction);
    }
    if (!use.block) {
      return "";
    }
    const ssa::Transfer& transfer = function_.blocks[use.block].transfer;
    const debug::Place place = use.instruction != nullptr ? use.instruction->place : transfer.place;
    const auto [before, after] = use.instruction != nullptr
                                     ? wordsFor(*use.instruction)
                                     : wordsFor(transfer, closureMadeBy(function_, allocation));
    if (const std::optional<Location> location = names_.locate(place)) {
      evidence.push_back({*location, fmt::format("it {} here{}", before, after)});
    }
    std::string fate = before + names_.at(place) + after;
    if (use.instruction != nullptr && use.instruction->operation.op == Op::Construct &&
        depth < mostContainers) {
      const std::string further = fateOf(*use.instruction, evidence, depth + 1);
      fate += further.empty() ? "" : ", which " + further;
    }
    return fate;
  }

 private:
  // Without an instruction, it is by the block's transfer.
  struct Use {
    ssa::BlockId block;
    const ssa::Instruction* instruction = nullptr;
    uint32_t position = 0;
  };

  // From the least telling to the most.
  enum class Need : uint8_t { None, Join, Identity, Container, Escape };

  auto needOf(const Use& use) const -> Need {
    if (use.instruction == nullptr) {
      const TransferKind kind = function_.blocks[use.block].transfer.kind;
      return kind == TransferKind::Jump   ? Need::Join
             : kind == TransferKind::Case ? Need::None
                                          : Need::Escape;
    }
    const Op op = use.instruction->operation.op;
    if (op == Op::Construct || op == Op::Identical) {
      return op == Op::Construct ? Need::Container : Need::Identity;
    }
    const bool isStored = ((op == Op::Update || op == Op::ArrayUpdate) && use.position != 0) ||
                          op == Op::GlobalStore || op == Op::ForeignCall;
    return isStored ? Need::Escape : Need::None;
  }

  // Under whatever names the object goes by. A use that only leads to an exception comes last.
  auto tellingUse(const ssa::Instruction& allocation) const -> Use {
    const ssa::ValueId object = allocation.result;
    Use best;
    std::pair<bool, Need> bestRank(false, Need::None);
    std::vector<ssa::ValueId> names{object};
    Set<ssa::ValueId> seen{object};
    for (size_t next = 0; next < names.size(); ++next) {
      for (const Use& use : uses_[names[next]]) {
        if (const ssa::ValueId alias = aliasMadeBy(use); alias && seen.insert(alias).second) {
          names.push_back(alias);
        }
        const Need need = needOf(use);
        // A sequence is never taken apart, and C only fills it.
        if (allocation.operation.op == Op::ArrayNew &&
            (need == Need::Join ||
             (use.instruction != nullptr && use.instruction->operation.op == Op::ForeignCall))) {
          continue;
        }
        // Round a loop, a cell goes into the next of its kind, which says nothing of where they
        // end.
        if (use.instruction == &allocation) {
          continue;
        }
        const std::pair rank(need > Need::Join && !frequencies_[use.block].cold, need);
        if (rank > bestRank) {
          best = use;
          bestRank = rank;
        }
      }
    }
    return best;
  }

  auto aliasMadeBy(const Use& use) const -> ssa::ValueId {
    if (use.instruction != nullptr) {
      const Op op = use.instruction->operation.op;
      return op == Op::ArrayFreeze || op == Op::ArrayFreezePrefix ? use.instruction->result
                                                                  : ssa::ValueId();
    }
    const ssa::Transfer& transfer = function_.blocks[use.block].transfer;
    return transfer.kind == TransferKind::Jump
               ? function_.blocks[transfer.targets[0]].parameters[use.position]
               : ssa::ValueId();
  }

  // They stand before and after the place.
  using Words = std::pair<std::string, std::string>;

  auto wordsFor(const ssa::Instruction& user) const -> Words {
    const Operation& operation = user.operation;
    switch (operation.op) {
      case Op::Construct:
        return {"is put in " + withArticle(names_.ofAllocation(user)), ""};
      case Op::Identical:
        return {"is compared by its identity", ""};
      case Op::ArrayUpdate:
        return {"is stored in an array or vector", ""};
      case Op::GlobalStore:
        return {"becomes a top-level value", ""};
      case Op::ForeignCall:
        return {operation.foreign->name.empty() ? "is passed to C"
                                                : fmt::format("is passed to the C function `{}`",
                                                              operation.foreign->name.text()),
                ""};
      default:
        // Only `tail-cons` updates what is not mutable.
        return {operation.shape->isMutable
                    ? "is stored in a ref"
                    : "becomes part of the result of " + names_.ofFunction(function_.key),
                ""};
    }
  }

  auto wordsFor(const ssa::Transfer& user, Key closure) const -> Words {
    switch (user.kind) {
      case TransferKind::Return:
        return {"is returned",
                " from " + names_.ofFunction(function_.key) + ", which is not inlined"};
      case TransferKind::Raise:
        return {"is raised", ""};
      case TransferKind::Jump:
        return {"meets other values in a loop or after a branch",
                ", and is not replaced by its fields there"};
      default:
        if (closure && user.callee == closure) {
          return {"is called", fmt::format(", and that call is not inlined{}",
                                           wordsForStaying(user.verdict.reason))};
        }
        return {"is passed", " to " + describeCallee(names_, user)};
    }
  }

  const CodeNames& names_;
  const ssa::Function& function_;
  Store<ssa::BlockId, optimize::Frequency> frequencies_;
  Store<ssa::ValueId, std::vector<Use>> uses_;
};

}  // namespace

auto describeCallee(const CodeNames& names, const ssa::Transfer& call) -> std::string {
  return call.callee ? fmt::format("{}, which is not inlined{}", names.ofFunction(call.callee),
                                   wordsForStaying(call.verdict.reason))
                     : "a function that is not known until the program runs";
}

auto explainAllocation(const CodeNames& names, const ssa::Instruction& allocation) -> Remaining {
  Remaining remaining{names.ofAllocation(allocation)};
  const std::string fate = EscapeFinder(names).fateOf(allocation, remaining.evidence);
  const Options& options = names.compilation().request.options();
  if (allocation.operation.op == Op::ArrayNew) {
    remaining.why = "arrays, vectors and strings are always made on the heap";
    remaining.why += fate.empty() ? "" : "; this one " + fate;
  } else if (!fate.empty()) {
    remaining.why = "it " + fate;
  } else {
    remaining.why = options.level == 0 || !options.disabled.empty() || options.fuel
                        ? "it does not escape, but optimisation is turned off or limited"
                        : "it does not escape, but the optimiser stopped before it removed it";
  }
  return remaining;
}

}  // namespace smelt::pipeline
