// The stack frame. Spilled values share slots where their lives do not overlap, and the frame is
// set up as late as possible, so that a path without calls or spills has none.
#include <algorithm>

#include "core/backend/mir/passes.hpp"

namespace smelt::backend {
namespace {

// Marks the values that some join expects in their slots.
void markSpilledAtJoins(Function& function) {
  for (const BlockId id : function.blocks.ids()) {
    Block& block = function.blocks[id];
    if (block.predecessors.size() < 2 && block.parameters.size() == 0) {
      continue;
    }
    const RegisterState& state = function.entryStates[id];
    const auto mark = [&](ValueId value) {
      if (const Register storage = state.storageOf(value);
          storage == inSlot || contains(state.saved, storage)) {
        function.values[value].spilled = true;
        block.framed = true;
      }
    };
    for (const Live& live : block.liveIn.of(function.live)) {
      mark(live.value);
    }
    for (const Operand& parameter : block.parameters.of(function.operands)) {
      mark(parameter.value);
    }
  }
}

// In SSA form, taking any free slot at each definition needs no more slots than are live at once.
class SlotColouring {
 public:
  explicit SlotColouring(Function& function)
      : function_(function), partner_(function.values.size()) {
    function.frameWords = function.pinnedSlots;
  }

  void run() {
    for (const BlockId block : function_.order) {
      findPartners(block);
    }
    for (const BlockId id : function_.order) {
      const Block& block = function_.blocks[id];
      std::ranges::fill(taken_, 0);
      for (const Live& live : block.liveIn.of(function_.live)) {
        mark(live.value, true);
      }
      for (const Operand& parameter : block.parameters.of(function_.operands)) {
        define(parameter.value);
      }
      for (const Instruction& instruction : block.instructions.of(function_.instructions)) {
        for (const Operand& operand : function_.operandsOf(instruction)) {
          if (operand.value && operand.next == never) {
            mark(operand.value, false);
          }
        }
        if (instruction.result.value) {
          define(instruction.result.value);
        }
      }
    }
  }

 private:
  // An argument and its parameter need no move if they share a slot.
  void findPartners(BlockId block) {
    const Instruction& jump = function_.lastOf(block);
    if (jump.opcode != Opcode::Jump) {
      return;
    }
    const Range parameters = function_.blocks[function_.successorsOf(block)[0]].parameters;
    for (uint32_t at = 0; at < parameters.size(); ++at) {
      const ValueId argument = function_.operandsOf(jump)[at].value;
      const ValueId parameter = function_.operands[parameters.begin + at].value;
      partner_[argument] = parameter;
      if (!partner_[parameter] && function_.values[argument].spilled) {
        partner_[parameter] = argument;
      }
    }
  }

  void mark(ValueId value, bool taken) {
    if (const Value& info = function_.values[value]; info.spilled) {
      const uint32_t bit = info.slot - function_.pinnedSlots;
      const uint64_t mask = uint64_t{1} << bit % 64;
      taken_[bit / 64] = taken ? taken_[bit / 64] | mask : taken_[bit / 64] & ~mask;
    }
  }

  auto isFree(uint32_t slot) const -> bool {
    const uint32_t bit = slot - function_.pinnedSlots;
    return slot != noSlot && (taken_[bit / 64] >> bit % 64 & 1) == 0;
  }

  auto firstFree() -> uint32_t {
    const auto word = static_cast<uint32_t>(
        std::ranges::find_if(taken_, [](uint64_t bits) { return bits != UINT64_MAX; }) -
        taken_.begin());
    taken_.resize(std::max<size_t>(taken_.size(), word + 1));
    return function_.pinnedSlots + 64 * word + static_cast<uint32_t>(std::countr_one(taken_[word]));
  }

  void define(ValueId value) {
    Value& info = function_.values[value];
    if (!info.spilled) {
      return;
    }
    const uint32_t wanted = partner_[value] ? function_.values[partner_[value]].slot : noSlot;
    info.slot = isFree(wanted) ? wanted : firstFree();
    function_.frameWords = std::max(function_.frameWords, info.slot + 1);
    mark(value, true);
  }

  Function& function_;
  Store<ValueId, ValueId> partner_;
  std::vector<uint64_t> taken_;
};

// The variables that a debugger shows have slots of their own, objects apart from the rest. Those
// that no code sees together share them.
void placeVariables(Function& function, bool objects) {
  const uint32_t first = function.frameWords;
  // How many slots each scope needs, with those around it, which have lower numbers.
  Store<debug::ScopeId, uint32_t> needed(function.scopes.size(), 0);
  const auto forEachVariable = [&](const auto& visit) {
    for (ShownVariable& variable : function.variables) {
      if ((function.values[variable.value].type == Type::Object) == objects) {
        visit(variable, needed[variable.described.scope]);
      }
    }
  };
  forEachVariable([&](const ShownVariable& variable, uint32_t& count) {
    // No code lies in the scope of a captured variable, since all of it can see that.
    const bool isCaptured =
        function.scopes[variable.described.scope].kind == debug::Scope::Kind::Captured;
    count = isCaptured ? ++needed[debug::ownScope] : 1;
  });
  for (const debug::ScopeId id : function.scopes.ids()) {
    if (const debug::Scope& scope = function.scopes[id];
        scope.outer && scope.kind != debug::Scope::Kind::Captured) {
      needed[id] += needed[scope.outer.scope];
    }
  }
  forEachVariable([&](ShownVariable& variable, uint32_t count) {
    variable.slot = first + count - 1;
    function.frameWords = std::max(function.frameWords, first + count);
  });
  if (objects) {
    function.variableObjects = {first, function.frameWords};
  }
}

// A value is in its slot only after a spill, so the blocks that spill or call are the first to need
// the frame. It then lasts until the function is left. A block whose successors all need it sets it
// up for them, so a join's predecessors agree.
void spreadFrame(Function& function) {
  std::vector<BlockId> pending;
  Store<BlockId, uint32_t> framedSuccessors(function.blocks.size(), 0);
  const auto frame = [&](BlockId block) {
    if (!function.blocks[block].framed) {
      function.blocks[block].framed = true;
      pending.push_back(block);
    }
  };
  for (const BlockId id : function.blocks.ids()) {
    Block& block = function.blocks[id];
    const Range moves{function.instructions[block.instructions.begin].moves.begin,
                      function.lastOf(id).moves.end};
    const bool spills = std::ranges::any_of(moves.of(function.moves),
                                            [](const Move& move) { return move.to == inSlot; });
    if (std::exchange(block.framed, false) || spills || function.pinnedSlots != 0 ||
        !function.variables.empty() || function.lastOf(id).opcode == Opcode::Call) {
      frame(id);
    }
  }
  while (!pending.empty()) {
    const BlockId block = pending.back();
    pending.pop_back();
    for (const BlockId target : function.successorsOf(block)) {
      frame(target);
    }
    for (const BlockId from : function.predecessorsOf(block)) {
      if (++framedSuccessors[from] == function.blocks[from].successors.size()) {
        frame(from);
      }
    }
  }
}

}  // namespace

void layOutFrame(Function& function) {
  markSpilledAtJoins(function);
  SlotColouring(function).run();
  if (!function.variables.empty()) {
    placeVariables(function, false);
    placeVariables(function, true);
  }
  if (function.frameWords != 0) {
    spreadFrame(function);
  }
}

}  // namespace smelt::backend
