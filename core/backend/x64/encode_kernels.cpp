// Encoding: vector loops.

#include "core/backend/x64/encoder.hpp"
#include "core/backend/x64/xbyak.hpp"

namespace smelt::backend {

// While it runs, the count is that of the iterations beyond those in hand.
void Encoder::encodeKernel(const Instruction& instruction) {
  const Label again = assembler_.addLabel();
  const Label done = assembler_.addLabel();
  int64_t lanes = 0;
  for (const ssa::Step& step : function_.kernels[instruction.detail]) {
    switch (step.action) {
      case ssa::Action::Stream:
        break;
      case ssa::Action::Loop:
        lanes = step.extra;
        emit(Mnemonic::Sub, 8, kernelCount, immediate(lanes));
        assembler_.alignLoop(done);
        assembler_.bind(again);
        break;
      case ssa::Action::Repeat:
        emit(Mnemonic::Sub, 8, kernelCount, immediate(lanes));
        assembler_.jump(again, Condition::AboveEqual);
        assembler_.bind(done);
        break;
      case ssa::Action::Advance:
        emit(Mnemonic::Add, 8, kernelStreams.at(step.right), immediate(step.extra));
        break;
      case ssa::Action::Leave: {
        uint32_t signs = 0;
        for (uint32_t end = step.width; end <= step.bytes; end += step.width) {
          signs |= 1U << (end - 1);
        }
        assembler_.emit(stepBytes(step));
        emit(Mnemonic::Test, 4, scratch, immediate(signs));
        assembler_.jump(done, Condition::NotEqual);
        break;
      }
      default:
        assembler_.emit(stepBytes(step));
    }
  }
  // Some processors run the older instructions slowly until then.
  emit(Mnemonic::Vzeroupper, 8);
  emit(Mnemonic::Lea, 8, instruction.result.storage, memory(kernelCount, lanes));
}

}  // namespace smelt::backend
