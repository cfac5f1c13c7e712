#include "core/backend/mir/place_blocks.hpp"

#include <algorithm>
#include <ranges>

#include "core/base/heat.hpp"

namespace smelt::backend {
namespace {

// Headers stay, so that no cycle vanishes.
auto isEmpty(const Function& function, BlockId block) -> bool {
  const auto doesNothing = [](const Instruction& instruction) {
    return instruction.moves.size() == 0 &&
           (instruction.opcode == Opcode::Removed || instruction.opcode == Opcode::Receive ||
            instruction.opcode == Opcode::Jump);
  };
  return function.lastOf(block).opcode == Opcode::Jump && block != BlockId(0) &&
         !function.isHeader(block) && !setsUpFrame(function, block) &&
         std::ranges::all_of(function.blocks[block].instructions.of(function.instructions),
                             doesNothing);
}

// Whether the path from here comes to a join within a few blocks, with no call and no real choice.
auto joinsQuickly(const Function& function, BlockId block) -> bool {
  constexpr int longest = 8;
  const LoopId loop = function.blocks[block].loop;
  for (int step = 0; step < longest && function.blocks[block].loop == loop; ++step) {
    const Opcode opcode = function.lastOf(block).opcode;
    if (opcode != Opcode::Branch && !isChecked(opcode)) {
      return opcode == Opcode::Jump;
    }
    const std::span<const BlockId> successors = function.successorsOf(block);
    if (!function.blocks[successors[0]].cold && !function.blocks[successors[1]].cold) {
      return false;
    }
    block = successors[function.blocks[successors[0]].cold ? 1 : 0];
  }
  return false;
}

// In a loop, an arm that calls is taken for the slow path if the other arm is quick, and no profile
// says otherwise. Were it not, two more jumps would add little to the cost of the call.
auto findSlowPaths(const Function& function) -> Store<BlockId, uint8_t> {
  Store<BlockId, uint8_t> slow(function.blocks.size(), 0);
  for (const BlockId id : function.order) {
    const LoopId loop = function.blocks[id].loop;
    if (!loop || function.isHeader(id)) {
      continue;
    }
    const std::span<const BlockId> predecessors = function.predecessorsOf(id);
    bool isSlow = std::ranges::all_of(
        predecessors, [&](BlockId from) { return slow[from] != 0 || function.blocks[from].cold; });
    if (function.lastOf(id).opcode == Opcode::Call &&
        function.lastOf(predecessors[0]).opcode == Opcode::Branch) {
      const std::span<const BlockId> arms = function.successorsOf(predecessors[0]);
      const BlockId other = arms[arms[0] == id ? 1 : 0];
      isSlow |= function.blocks[id].heat <= std::max(function.blocks[other].heat, heat::warm) &&
                function.blocks[other].loop == loop && !function.blocks[other].cold &&
                joinsQuickly(function, other);
    }
    slow[id] = isSlow ? 1 : 0;
  }
  return slow;
}

// With one back edge, `A; if done exit; B; jump A` runs one jump less as `B; A; if !done B`.
void rotate(const Function& function, Placement& placement, LoopId loop, Range range) {
  const std::span blocks = range.of(placement.blocks);
  const BlockId header = function.loops[loop].header;
  const auto isBackEdge = [&](BlockId from) {
    return function.blocks[from].loop == loop && !function.blocks[from].cold;
  };
  if (function.lastOf(blocks.back()).opcode != Opcode::Jump ||
      placement.destination[function.successorsOf(blocks.back())[0]] != header ||
      std::ranges::count_if(function.predecessorsOf(header), isBackEdge) != 1) {
    return;
  }
  const BlockId follower =
      range.end < placement.blocks.size() ? placement.blocks[range.end] : BlockId();
  size_t top = 0;
  for (size_t at = 0; at + 1 < blocks.size(); ++at) {
    if (function.lastOf(blocks[at]).opcode != Opcode::Branch) {
      continue;
    }
    for (const BlockId successor : function.successorsOf(blocks[at])) {
      const Block& target = function.blocks[successor];
      if (target.loop != loop && !target.cold &&
          (top == 0 || placement.destination[successor] == follower)) {
        top = at + 1;
      }
    }
  }
  std::ranges::rotate(blocks, blocks.begin() + static_cast<ptrdiff_t>(top));
}

void arrangeInnerLoops(const Function& function, Placement& placement) {
  Store<LoopId, uint8_t> isOuter(function.loops.size(), 0);
  for (const Loop& loop : function.loops) {
    if (loop.parent && !function.blocks[loop.header].cold) {
      isOuter[loop.parent] = 1;
    }
  }
  const std::vector<BlockId>& blocks = placement.blocks;
  for (uint32_t begin = 0, end = 0; begin < blocks.size(); begin = end) {
    const LoopId loop = function.blocks[blocks[begin]].loop;
    while (end < blocks.size() && function.blocks[blocks[end]].loop == loop) {
      ++end;
    }
    if (loop && isOuter[loop] == 0) {
      rotate(function, placement, loop, {begin, end});
      placement.innerLoops.push_back({begin, end});
    }
  }
}

}  // namespace

auto setsUpFrame(const Function& function, BlockId block) -> bool {
  return function.blocks[block].framed &&
         (block == BlockId(0) || !function.blocks[function.predecessorsOf(block)[0]].framed);
}

auto placeBlocks(const Function& function) -> Placement {
  Placement placement{.destination = Store<BlockId, BlockId>(function.blocks.size())};
  for (const BlockId block : function.order) {
    placement.destination[block] = block;
  }
  for (const BlockId block : std::views::reverse(function.order)) {
    if (isEmpty(function, block)) {
      placement.destination[block] = placement.destination[function.successorsOf(block)[0]];
    }
  }
  enum class Heat : uint8_t { Hot, Slow, Cold };
  const Store<BlockId, uint8_t> slow = findSlowPaths(function);
  const auto gather = [&](Heat wanted) {
    for (const BlockId block : function.order) {
      const Heat heat = slow[block] != 0 ? Heat::Slow : Heat::Hot;
      if (placement.destination[block] == block &&
          (function.blocks[block].cold ? Heat::Cold : heat) == wanted) {
        placement.blocks.push_back(block);
      }
    }
  };
  // If the entry is cold, so is every other block.
  gather(Heat::Hot);
  arrangeInnerLoops(function, placement);
  gather(Heat::Slow);
  gather(Heat::Cold);
  return placement;
}

}  // namespace smelt::backend
