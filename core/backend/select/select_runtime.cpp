// Instruction selection: collection, threads, polls and traces, which all enter the runtime, and
// the variables that a debugger shows.
#include "core/backend/select/selector.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {

void Selector::selectRuntime(const ssa::Instruction& instruction) {
  switch (instruction.operation.op) {
    case Op::Collect:
      builder_.add(Opcode::Collect);
      return;
    case Op::SwitchStack:
      builder_.add(Opcode::SwitchStack, 8, {}, valueOf(instruction.arguments[0]));
      return;
    case Op::Poll:
      builder_.add(Opcode::Poll);
      return;
    case Op::WantPolls:
    case Op::RoundingVaries:
      return;
    case Op::NoteRaise:
      builder_.add(Opcode::NoteRaise);
      return;
    case Op::NoteVariable:
      selectVariable(instruction);
      return;
    case Op::KeepTrace:
      builder_.add(Opcode::KeepTrace);
      return;
    default:
      throw InternalError("an operation cannot stand inside a block");
  }
}

void Selector::selectVariable(const ssa::Instruction& note) {
  // `SmeltFrame` counts them in 16 bits.
  if (function_.variables.size() == UINT16_MAX) {
    return;
  }
  const ValueId value = valueOf(note.arguments[0]);
  Code::Variable described{.scope = note.place.scope,
                           .width = static_cast<uint8_t>(widthOf(note.arguments[0]))};
  debug::Scope::Kind& kind = function_.scopes[described.scope].kind;
  // A pattern that can fail binds its variables on one path only.
  if (current_ != BlockId(0)) {
    kind = debug::Scope::Kind::Local;
  }
  for (size_t at = 0; kind == debug::Scope::Kind::Parameter && at < function_.instructions.size() &&
                      function_.instructions[at].opcode == Opcode::Receive;
       ++at) {
    if (const Operand& received = function_.instructions[at].result; received.value == value) {
      described.arrivesIn = received.fixed;
    }
  }
  builder_.add(Opcode::NoteVariable, 8, value).detail =
      static_cast<uint32_t>(function_.variables.size());
  function_.variables.push_back({described, value});
}

}  // namespace smelt::backend
