// Instruction selection: vector loops. A kernel finds its inputs in the argument area, and leaves
// its results there.

#include "core/backend/select/selector.hpp"

namespace smelt::backend {

auto Selector::selectKernel(const ssa::Instruction& instruction) -> ValueId {
  const ssa::Values& arguments = instruction.arguments;
  ssa::Kernel kernel = ssa::parseKernel(source_.constantOf(arguments[0])->object->bytes);
  OperandList operands{{.value = valueOf(arguments[1]), .fixed = kernelCount}};
  size_t next = 2;
  for (const ssa::Step& step : kernel) {
    if (step.action == ssa::Action::Stream) {
      const Address start = elementAddress(arguments[next], arguments[next + 1], step.width);
      operands.push_back(
          {.value = builder_.addressOf(start), .fixed = kernelStreams.at(next / 2 - 1)});
      next += 2;
    } else if (step.action == ssa::Action::Result) {
      argumentWord(static_cast<uint32_t>(step.extra));
    }
  }
  for (uint32_t word = 0; next + word < arguments.size(); ++word) {
    builder_.store(8, argumentWord(word), valueOf(arguments[next + word]));
  }
  operands.push_back({.value = argumentWord(0).base, .fixed = kernelArea});
  Instruction& added = builder_.add(Opcode::Kernel, operands);
  added.detail = static_cast<uint32_t>(function_.kernels.size());
  function_.kernels.push_back(std::move(kernel));
  return builder_.define(added, Type::Word);
}

}  // namespace smelt::backend
