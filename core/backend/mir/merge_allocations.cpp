// One heap check and one bump of the heap pointer for a run of allocations.
//
// The profiler must tell from the heap which allocations a run has made. So of two on different
// paths that would put the same header at the same place, the second keeps its own check.
#include <algorithm>

#include "core/backend/mir/passes.hpp"
#include "core/base/containers.hpp"
#include "core/base/small_vector.hpp"

namespace smelt::backend {
namespace {

// Offsets from the heap pointer grow until something else needs it to be exact.
void mergeBumps(std::span<Instruction> instructions) {
  Instruction* previous = nullptr;
  for (Instruction& instruction : instructions) {
    const uint32_t pending = previous != nullptr ? previous->detail : 0;
    if (instruction.opcode == Opcode::Bump) {
      instruction.detail += pending;
      if (previous != nullptr) {
        *previous = {};
      }
      previous = &instruction;
    } else if (instruction.origin == Origin::HeapPointer) {
      instruction.displacement += static_cast<int32_t>(pending);
    } else if (mayCollect(instruction.opcode) || instruction.opcode == Opcode::ForeignCall) {
      previous = nullptr;
    }
  }
}

// A heap check that may be the latest, and the bytes that have been taken since.
struct Run {
  uint32_t check = 0;
  uint32_t taken = 0;

  friend auto operator<=>(const Run&, const Run&) = default;
};
// One for each way to get here. Without any, no byte is sure to be free.
using Runs = SmallVector<Run, 2>;

constexpr size_t mostRuns = 16;

class CheckMerger {
 public:
  explicit CheckMerger(Function& function) : function_(function), after_(function.blocks.size()) {}

  void mergeIn(BlockId block) {
    Runs runs = runsInto(block);
    for (Instruction& instruction :
         function_.blocks[block].instructions.of(function_.instructions)) {
      if (instruction.opcode == Opcode::HeapCheck) {
        merge(instruction, runs);
      } else if (mayCollect(instruction.opcode)) {
        runs.clear();
      }
    }
    after_[block] = std::move(runs);
  }

 private:
  // A back edge brings none.
  auto runsInto(BlockId block) const -> Runs {
    Runs runs;
    for (const BlockId from : function_.predecessorsOf(block)) {
      if (after_[from].empty()) {
        return {};
      }
      runs.insert(runs.end(), after_[from].begin(), after_[from].end());
    }
    std::sort(runs.begin(), runs.end());
    runs.erase(std::unique(runs.begin(), runs.end()), runs.end());
    return runs.size() <= mostRuns ? runs : Runs();
  }

  void merge(Instruction& check, Runs& runs) {
    const uint32_t bytes = check.detail;
    const auto header = static_cast<uint32_t>(check.displacement);
    const Code::Line line = function_.lines[check.line];
    const auto markOf = [&](const Run& run) { return hashOf(run.check, run.taken, header); };
    if (!runs.empty() && std::ranges::all_of(runs, [&](const Run& run) {
          return run.taken + bytes <= SMELT_SLACK && !marks_.contains(markOf(run));
        })) {
      check = {};
    } else {
      check.displacement = static_cast<int32_t>(checks_);
      runs = {Run{checks_++}};
    }
    for (Run& run : runs) {
      marks_.insert(markOf(run));
      function_.allocations.push_back({run.check, run.taken, bytes, header, line});
      run.taken += bytes;
    }
  }

  Function& function_;
  Store<BlockId, Runs> after_;
  // What the heap shows of each record in `Function::allocations`.
  Set<Hash> marks_;
  uint32_t checks_ = 0;
};

}  // namespace

void mergeAllocations(Function& function) {
  CheckMerger merger(function);
  for (const BlockId block : function.order) {
    merger.mergeIn(block);
    mergeBumps(function.blocks[block].instructions.of(function.instructions));
  }
}

}  // namespace smelt::backend
