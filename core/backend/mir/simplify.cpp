// Cleaning up after instruction selection.
#include <utility>

#include "core/backend/mir/passes.hpp"

namespace smelt::backend {
namespace {

struct Definition {
  // For a parameter, its block and its position there; otherwise the instruction's index.
  BlockId block;
  uint32_t position = 0;
  uint32_t uses = 0;
};
using Definitions = Store<ValueId, Definition>;

auto findDefinitions(const Function& function) -> Definitions {
  Definitions definitions(function.values.size());
  for (const BlockId block : function.blocks.ids()) {
    uint32_t position = 0;
    for (const Operand& parameter : function.blocks[block].parameters.of(function.operands)) {
      definitions[parameter.value] = {block, position++};
    }
  }
  for (uint32_t position = 0; position < function.instructions.size(); ++position) {
    if (const ValueId result = function.instructions[position].result.value) {
      definitions[result].position = position;
    }
  }
  return definitions;
}

// Counts the uses that an effect depends on.
void countUses(const Function& function, Definitions& definitions) {
  std::vector<ValueId> pending;
  const auto use = [&](ValueId value) {
    if (function.isVariable(value) && definitions[value].uses++ == 0) {
      pending.push_back(value);
    }
  };
  const auto useOperands = [&](const Instruction& instruction) {
    for (const Operand& operand : function.operandsOf(instruction)) {
      use(operand.value);
    }
  };
  for (const Instruction& instruction : function.instructions) {
    if (!isPure(instruction.opcode) && instruction.opcode != Opcode::Jump) {
      useOperands(instruction);
    }
  }
  while (!pending.empty()) {
    const Definition definition = definitions[pending.back()];
    pending.pop_back();
    if (definition.block) {
      for (const BlockId from : function.predecessorsOf(definition.block)) {
        use(function.operandsOf(function.lastOf(from))[definition.position].value);
      }
    } else if (isPure(function.instructions[definition.position].opcode)) {
      useOperands(function.instructions[definition.position]);
    }
  }
}

void remove(Instruction& instruction) { instruction = {}; }

void removeUnusedParameters(Function& function, const Definitions& definitions, BlockId block) {
  Range& parameters = function.blocks[block].parameters;
  const auto keepUsed = [&](Range& range) {
    uint32_t kept = range.begin;
    for (uint32_t position = 0; position < range.size(); ++position) {
      if (definitions[function.operands[parameters.begin + position].value].uses != 0) {
        function.operands[kept++] = function.operands[range.begin + position];
      }
    }
    range.end = kept;
  };
  if (parameters.size() != 0) {
    for (const BlockId from : function.predecessorsOf(block)) {
      keepUsed(function.lastOf(from).operands);
    }
    keepUsed(parameters);
  }
}

auto compares(const Instruction& instruction) -> bool {
  return instruction.opcode == Opcode::Set || instruction.opcode == Opcode::Branch;
}

auto takesMemory(const Instruction& instruction) -> bool {
  using enum Opcode;
  const Opcode opcode = instruction.opcode;
  if (compares(instruction)) {
    return instruction.comparison < Comparison::Vectors;
  }
  return (opcode >= ZeroExtend && opcode <= Xor) || (opcode >= RealAdd && opcode <= RealDivide) ||
         isChecked(opcode);
}

auto changesMemory(const Instruction& instruction) -> bool {
  if (instruction.opcode == Opcode::Store) {
    return instruction.origin != Origin::HeapPointer;
  }
  return mayCollect(instruction.opcode) || followsConvention(instruction.opcode);
}

class LoadFolder {
 public:
  LoadFolder(Function& function, const Definitions& definitions)
      : function_(function), definitions_(definitions) {}

  void run(Range instructions) {
    unchangedSince_ = instructions.begin;
    for (position_ = instructions.begin; position_ < instructions.end; ++position_) {
      Instruction& instruction = function_.instructions[position_];
      if (takesMemory(instruction) && !instruction.usesMemory) {
        fold(instruction);
      }
      if (changesMemory(instruction)) {
        unchangedSince_ = position_;
      }
    }
  }

 private:
  // Null unless the value is a load that may be delayed until this use.
  auto loadOf(ValueId value, const Instruction& user) const -> Instruction* {
    if (!function_.isVariable(value)) {
      return nullptr;
    }
    const Definition& definition = definitions_[value];
    if (definition.block || definition.uses != 1 || definition.position < unchangedSince_ ||
        definition.position > position_) {
      return nullptr;
    }
    Instruction& load = function_.instructions[definition.position];
    return load.opcode == Opcode::Load && load.width >= user.sourceWidth ? &load : nullptr;
  }

  void fold(Instruction& user) {
    const std::span<Operand> operands = function_.operandsOf(user);
    narrowComparison(user, operands);
    const bool swaps =
        commutes(user.opcode) || (compares(user) && user.comparison != Comparison::Reals);
    if (swaps && loadOf(operands[right].value, user) == nullptr &&
        loadOf(operands[left].value, user) != nullptr) {
      std::swap(operands[left], operands[right]);
      user.condition = mirror(user.condition);
    }
    if (Instruction* load = loadOf(operands[right].value, user)) {
      operands[right] = {};
      operands[base] = function_.operandsOf(*load)[base];
      operands[index] = function_.operandsOf(*load)[index];
      user.usesMemory = true;
      user.origin = load->origin;
      user.scale = load->scale;
      user.displacement = load->displacement;
      remove(*load);
    }
  }

  // A constructor's tag has 16 bits, and can be compared with a small number where it lies.
  void narrowComparison(Instruction& user, std::span<const Operand> operands) const {
    if (!compares(user) || user.comparison != Comparison::Subtract ||
        user.condition != Condition::Equal || user.width != 4 ||
        !function_.isVariable(operands[left].value)) {
      return;
    }
    const Value& other = function_.values[operands[right].value];
    const Definition& definition = definitions_[operands[left].value];
    if (other.isConstant && !other.constant && other.constant.bits <= INT8_MAX &&
        !definition.block && function_.instructions[definition.position].opcode == Opcode::Load &&
        function_.instructions[definition.position].width == 2 && definition.uses == 1) {
      user.width = user.sourceWidth = 2;
    }
  }

  Function& function_;
  const Definitions& definitions_;
  uint32_t position_ = 0;
  uint32_t unchangedSince_ = 0;
};

}  // namespace

void simplify(Function& function) {
  Definitions definitions = findDefinitions(function);
  countUses(function, definitions);
  for (Instruction& instruction : function.instructions) {
    if (isPure(instruction.opcode) && definitions[instruction.result.value].uses == 0) {
      remove(instruction);
    }
  }
  LoadFolder folder(function, definitions);
  for (const BlockId block : function.blocks.ids()) {
    removeUnusedParameters(function, definitions, block);
    folder.run(function.blocks[block].instructions);
  }
}

}  // namespace smelt::backend
