#include "core/pipeline/explain/call_frequencies.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/graph.hpp"
#include "core/closure/lower.hpp"
#include "core/optimize/analysis/frequency.hpp"

namespace smelt::pipeline {
namespace {

using BlockRuns = Store<ssa::BlockId, double>;

constexpr double turnsOfLoop = 8;
constexpr double rareShare = 0.001;
// Of the runs of a recursive function, the most that it passes on within its cycle.
constexpr double recursingShare = 0.9;
constexpr int levelsOfRecursion = 32;
// Nested loops must not overflow the numbers.
constexpr double mostRuns = 1e15;

// Such as `if !debug`.
auto testsUnsetFlag(const ssa::Function& function, const ssa::Block& block) -> bool {
  const auto isLoad = [&](const ssa::Instruction& load) {
    if (load.operation.op != Op::Select || load.result != block.transfer.arguments[0]) {
      return false;
    }
    const Constant* cell = function.constantOf(load.arguments[0]);
    return cell != nullptr && cell->object && cell->object->shape == load.operation.shape &&
           cell->object->fields[load.operation.index].bits == 0;
  };
  return block.transfer.kind == ssa::TransferKind::Branch &&
         std::ranges::any_of(block.instructions, isLoad);
}

// For each call of the function.
auto runsOfBlocks(const ssa::Function& function) -> BlockRuns {
  const ssa::ControlFlow flow(function);
  const ssa::Loops loops(function, flow, ssa::Dominators(function, flow));
  const auto kinds = optimize::estimateFrequencies(function, flow);
  BlockRuns runs(function.blocks.size(), 0);
  runs[ssa::entryBlock] = 1;
  for (const ssa::BlockId id : flow.order()) {
    runs[id] = std::min(runs[id] * (loops.isHeader(id) ? turnsOfLoop : 1), mostRuns);
    const ssa::Block& block = function.blocks[id];
    const auto& targets = block.transfer.targets;
    const ssa::BlockId loop = loops.headerOf(id);
    const auto leaves = [&](ssa::BlockId to) { return loop && !loops.contains(loop, to); };
    std::vector<double> shares;
    for (const ssa::BlockId to : targets) {
      const bool isRare =
          (kinds[to].cold && !kinds[id].cold) ||
          (shares.empty() ? testsUnsetFlag(function, block) : !optimize::isTest(block.transfer));
      shares.push_back(isRare ? rareShare : leaves(to) ? 1 / (turnsOfLoop - 1) : 1);
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (size_t index = 0; index < targets.size(); ++index) {
      const ssa::BlockId to = targets[index];
      if (!flow.retreats(id, to)) {
        runs[to] += runs[id] * shares[index] / total;
        runs[to] = leaves(to) && flow.predecessors(to).size() == 1
                       ? std::min(runs[to], runs[loop] / turnsOfLoop)
                       : runs[to];
      }
    }
  }
  return runs;
}

class FrequencyEstimator {
 public:
  explicit FrequencyEstimator(Program& program)
      : program_(program), functions_(program.optimize.functions().sorted()) {
    for (const ssa::FunctionPtr& function : functions_) {
      numbers_.emplace(function->key, numbers_.size());
      blocks_.push_back(runsOfBlocks(*function));
    }
  }

  auto run() -> CallFrequencies {
    findIndirectCallees();
    findCalls();
    const std::vector<double> runs = runsOfFunctions();
    CallFrequencies frequencies;
    for (size_t number = 0; number < functions_.size(); ++number) {
      for (const ssa::BlockId block : functions_[number]->blocks.ids()) {
        const ssa::Transfer& call = functions_[number]->blocks[block].transfer;
        if (call.site && (isCall(call) || call.kind == ssa::TransferKind::Dispatch)) {
          frequencies[{call.site.declaration, call.site.place}] +=
              runs[number] * blocks_[number][block];
        }
      }
    }
    return frequencies;
  }

 private:
  struct WeighedCall {
    uint32_t callee;
    double runs;
  };

  void findIndirectCallees() {
    std::vector<Key> declarations;
    for (const ssa::FunctionPtr& function : functions_) {
      for (const ssa::Block& block : function->blocks) {
        if (isCall(block.transfer) && !block.transfer.callee && block.transfer.site) {
          declarations.push_back(block.transfer.site.declaration);
        }
      }
    }
    sortDistinct(declarations);
    for (const CallCopy& copy : program_.calls.gather(declarations)) {
      if (copy.verdict.outcome != Outcome::Dispatch || indirect_.contains(copy.site.hash())) {
        continue;
      }
      std::vector<uint32_t>& callees = indirect_[copy.site.hash()];
      const flow::Facts& facts = program_.analyses.flow.facts().at(copy.instance);
      flow::forEachCallee(*facts.instance, facts, copy.block, [&](Key callee) {
        const auto entry = numbers_.find(closure::closureEntryKey(callee));
        if (const auto found = entry != numbers_.end() ? entry : numbers_.find(callee);
            found != numbers_.end()) {
          callees.push_back(found->second);
        }
      });
    }
  }

  void findCalls() {
    for (size_t number = 0; number < functions_.size(); ++number) {
      std::vector<WeighedCall>& calls = calls_.emplace_back();
      for (const ssa::BlockId block : functions_[number]->blocks.ids()) {
        const ssa::Transfer& call = functions_[number]->blocks[block].transfer;
        const double runs = blocks_[number][block];
        if (call.callee) {
          calls.push_back({numbers_.at(call.callee), runs});
        } else if (isCall(call)) {
          const std::vector<uint32_t>& callees = indirect_[call.site.hash()];
          for (const uint32_t callee : callees) {
            calls.push_back({callee, runs / static_cast<double>(callees.size())});
          }
        }
      }
    }
  }

  auto runsOfFunctions() const -> std::vector<double> {
    std::vector<Graph::Edge> edges;
    for (uint32_t caller = 0; caller < calls_.size(); ++caller) {
      for (const WeighedCall& call : calls_[caller]) {
        edges.push_back({caller, call.callee});
      }
    }
    const std::vector<uint32_t> components = stronglyConnectedComponents({calls_.size(), edges});
    std::vector<std::vector<uint32_t>> members(calls_.size());
    for (uint32_t function = 0; function < calls_.size(); ++function) {
      members[components[function]].push_back(function);
    }
    std::vector<double> runs(calls_.size());
    // The runs that have reached a function, and that it has not passed on yet.
    std::vector<double> arrived(calls_.size());
    arrived[numbers_.at(specialize::mainKey())] = 1;
    for (size_t component = members.size(); component-- > 0;) {
      for (int level = 0; level < levelsOfRecursion; ++level) {
        for (const uint32_t function : members[component]) {
          if (const double now = std::min(std::exchange(arrived[function], 0), mostRuns); now > 0) {
            runs[function] += now;
            passOn(function, now, components, arrived);
          }
        }
      }
    }
    return runs;
  }

  void passOn(uint32_t caller, double runs, const std::vector<uint32_t>& components,
              std::vector<double>& arrived) const {
    double inner = 0;
    for (const WeighedCall& call : calls_[caller]) {
      inner += components[call.callee] == components[caller] ? call.runs : 0;
    }
    const double damping = recursingShare / std::max(inner, recursingShare);
    for (const WeighedCall& call : calls_[caller]) {
      arrived[call.callee] +=
          runs * call.runs * (components[call.callee] == components[caller] ? damping : 1);
    }
  }

  Program& program_;
  std::vector<ssa::FunctionPtr> functions_;
  Map<Key, uint32_t> numbers_;
  // These two are by function.
  std::vector<BlockRuns> blocks_;
  std::vector<std::vector<WeighedCall>> calls_;
  // By the hash of a site: the functions that its call can reach.
  Map<Hash, std::vector<uint32_t>> indirect_;
};

}  // namespace

auto estimateCallFrequencies(Program& program) -> CallFrequencies {
  return FrequencyEstimator(program).run();
}

}  // namespace smelt::pipeline
