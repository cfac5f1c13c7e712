#include "core/optimize/inline/globals.hpp"

#include <algorithm>

#include "core/optimize/analysis/frequency.hpp"

namespace smelt::optimize {
namespace {

// The values that a global holds, directly or inside immutable records. They live for ever anyway.
auto findPermanent(const Function& function, const ControlFlow& flow) -> Store<ValueId, uint8_t> {
  Store<ValueId, uint8_t> permanent(function.values.size());
  for (size_t position = flow.order().size(); position-- > 0;) {
    const std::vector<Instruction>& instructions =
        function.blocks[flow.order()[position]].instructions;
    for (size_t index = instructions.size(); index-- > 0;) {
      const Instruction& instruction = instructions[index];
      const Operation& operation = instruction.operation;
      if (operation.op == Op::GlobalStore ||
          (operation.op == Op::Construct && !operation.shape->isMutable &&
           permanent[instruction.result] != 0)) {
        for (const ValueId argument : instruction.arguments) {
          permanent[argument] = 1;
        }
      }
    }
  }
  return permanent;
}

}  // namespace

auto knownStore(const Summary& summary, Key global, const Summary& loader) -> const GlobalStore* {
  const auto found = std::ranges::lower_bound(summary.stores, global, {}, &GlobalStore::global);
  return found != summary.stores.end() && found->global == global &&
                 (found->constant || (found->length != 0 && loader.measuresGlobal))
             ? &*found
             : nullptr;
}

void applyGlobalFacts(Function& function, const GlobalFacts& facts, Context& context) {
  if (facts.empty()) {
    return;
  }
  Substitution substitution(function);
  Map<ValueId, uint64_t> lengths;
  const auto goes = [&](const Instruction& instruction) {
    const Key global = instruction.operation.global;
    if (instruction.operation.op != Op::GlobalLoad) {
      return global && std::ranges::binary_search(facts.unused, global) &&
             context.spend(Pass::Globals);
    }
    const auto found = std::ranges::lower_bound(facts.known, global, {}, &GlobalStore::global);
    if (found == facts.known.end() || (*found)->global != global ||
        !context.spend(Pass::Globals, 0)) {
      return false;
    }
    if (const std::optional<Constant>& constant = (*found)->constant) {
      substitution.set(instruction.result, function.addConstant(*constant));
      return true;
    }
    lengths.emplace(instruction.result, (*found)->length);
    return false;
  };
  const auto isKnownLength = [&](const Instruction& instruction) {
    const auto found = instruction.operation.op == Op::Length
                           ? lengths.find(instruction.arguments[0])
                           : lengths.end();
    if (found != lengths.end()) {
      substitution.set(instruction.result,
                       function.addConstant(bitsConstant(Rep::W64, found->second)));
    }
    return found != lengths.end();
  };
  for (Block& block : function.blocks) {
    std::erase_if(block.instructions, goes);
  }
  for (Block& block : function.blocks) {
    std::erase_if(block.instructions, isKnownLength);
  }
  substitution.applyTo(function);
}

auto makeRefsStatic(Function& function, uint32_t round, Context& context) -> bool {
  if (!function.initialiser || !context.enabled(Pass::Globals)) {
    return false;
  }
  const ControlFlow flow(function);
  const Store<BlockId, Frequency> frequencies = estimateFrequencies(function, flow);
  const Store<ValueId, uint8_t> permanent = findPermanent(function, flow);
  Substitution substitution(function);
  uint32_t made = 0;
  for (const BlockId id : flow.order()) {
    std::vector<Instruction> instructions;
    for (Instruction& instruction : function.blocks[id].instructions) {
      const Shape* shape = instruction.operation.shape;
      if (instruction.operation.op != Op::Construct || !shape->isMutable ||
          frequencies[id].cycle != 0 || permanent[instruction.result] == 0 ||
          !context.spend(Pass::Globals, 0)) {
        instructions.push_back(std::move(instruction));
        continue;
      }
      std::vector<Constant> fields;
      for (uint32_t index = 0; index < shape->fields.size(); ++index) {
        const ValueId content = instruction.arguments[index];
        const Constant* constant = function.constantOf(substitution(content));
        fields.push_back(constant != nullptr ? *constant : placeholder(shape->fields[index]));
        if (constant == nullptr) {
          instructions.push_back({{.op = Op::Update, .index = index, .shape = shape},
                                  {},
                                  {instruction.result, content},
                                  instruction.place});
        }
      }
      const Key identity = keyOf(function.key, round, made++);
      substitution.set(instruction.result,
                       function.addConstant(staticRecord(shape, std::move(fields), identity)));
    }
    function.blocks[id].instructions = std::move(instructions);
  }
  substitution.applyTo(function);
  return made > 0;
}

}  // namespace smelt::optimize
