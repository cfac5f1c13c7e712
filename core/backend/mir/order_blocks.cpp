// The shape of the control-flow graph. Loops are found in one depth-first search (Wei, Mao, Zou and
// Chen, 2007), which also accepts irreducible ones. They guide heuristics; correctness needs only
// the order.
#include <algorithm>
#include <ranges>

#include "core/backend/mir/builder.hpp"
#include "core/backend/mir/passes.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

void splitEdgesToJoins(Function& function) {
  Store<BlockId, uint32_t> arrivals(function.blocks.size(), 0);
  for (const BlockId target : function.edges) {
    ++arrivals[target];
  }
  Builder builder(function);
  for (const BlockId block : function.blocks.ids()) {
    if (function.lastOf(block).opcode == Opcode::Jump) {
      continue;
    }
    const Range successors = function.blocks[block].successors;
    for (uint32_t edge = successors.begin; edge < successors.end; ++edge) {
      if (const BlockId target = function.edges[edge]; arrivals[target] > 1) {
        const BlockId middle = builder.addBlock();
        builder.begin(middle);
        builder.jump(target);
        function.lastOf(middle).line = function.lastOf(block).line;
        function.edges[edge] = middle;
      }
    }
  }
}

void findPredecessors(Function& function) {
  for (const BlockId target : function.edges) {
    ++function.blocks[target].predecessors.end;
  }
  auto next = static_cast<uint32_t>(function.edges.size());
  for (Block& block : function.blocks) {
    const uint32_t count = block.predecessors.end;
    block.predecessors = {next, next};
    next += count;
  }
  function.edges.resize(next);
  for (const BlockId block : function.blocks.ids()) {
    for (const BlockId target : function.successorsOf(block)) {
      function.edges[function.blocks[target].predecessors.end++] = block;
    }
  }
}

// A join has no heat of its own, so only a profile's word on both arms counts.
auto prefersSecond(const Function& function, BlockId block) -> bool {
  if (function.lastOf(block).opcode != Opcode::Branch) {
    return false;
  }
  const std::span<const BlockId> arms = function.successorsOf(block);
  const uint8_t first = function.blocks[arms[0]].heat;
  return first != 0 && function.blocks[arms[1]].heat > first;
}

class LoopSearch {
 public:
  struct Node {
    // The header of the innermost loop around it, other than itself.
    BlockId header;
    // From one, while it is on the search's path.
    uint32_t depth = 0;
    bool seen = false;
    bool isHeader = false;
    // How many blocks its loop has.
    uint32_t size = 1;
  };

  explicit LoopSearch(const Function& function) : nodes(function.blocks.size()) {
    struct Step {
      BlockId block;
      uint32_t remaining;
    };
    std::vector<Step> path;
    const auto enter = [&](BlockId block) {
      path.push_back({block, function.blocks[block].successors.size()});
      nodes[block].seen = true;
      nodes[block].depth = static_cast<uint32_t>(path.size());
    };
    postorder.reserve(function.blocks.size());
    enter(BlockId(0));
    while (!path.empty()) {
      const BlockId block = path.back().block;
      if (path.back().remaining == 0) {
        path.pop_back();
        nodes[block].depth = 0;
        postorder.push_back(block);
        if (!path.empty()) {
          enclose(path.back().block, nodes[block].header);
        }
        continue;
      }
      // The successor that is searched last comes first in the order.
      const uint32_t rank = --path.back().remaining;
      const BlockId target =
          function.successorsOf(block)[prefersSecond(function, block) ? 1 - rank : rank];
      if (nodes[target].seen) {
        revisit(block, target);
      } else {
        enter(target);
      }
    }
  }

  Store<BlockId, Node> nodes;
  std::vector<BlockId> postorder;

 private:
  void revisit(BlockId block, BlockId target) {
    nodes[target].isHeader |= nodes[target].depth != 0;
    while (target && nodes[target].depth == 0) {
      target = nodes[target].header;
    }
    enclose(block, target);
  }

  // Merges `header` into the block's chain of headers, which is ordered by depth.
  void enclose(BlockId block, BlockId header) {
    while (header && block != header) {
      BlockId& enclosing = nodes[block].header;
      if (!enclosing || nodes[enclosing].depth < nodes[header].depth) {
        std::swap(enclosing, header);
      }
      block = enclosing;
    }
  }
};

// Reverse postorder, except that all of a loop takes the place of its header.
void numberBlocks(Function& function, LoopSearch& search) {
  for (const BlockId block : search.postorder) {
    if (const BlockId header = search.nodes[block].header) {
      search.nodes[header].size += search.nodes[block].size;
    }
  }
  function.order.resize(search.postorder.size());
  uint32_t outermost = 0;
  for (const BlockId id : std::views::reverse(search.postorder)) {
    const LoopSearch::Node& node = search.nodes[id];
    Block& block = function.blocks[id];
    block.loop = node.header ? function.blocks[node.header].loop : LoopId();
    uint32_t& next = block.loop ? function.loops[block.loop].positions.end : outermost;
    block.position = next;
    next += node.size;
    function.order[block.position] = id;
    if (node.isHeader) {
      block.loop = function.loops.add({.header = id,
                                       .parent = block.loop,
                                       .depth = function.depthOf(id) + 1,
                                       .positions = {block.position, block.position + 1}});
    }
  }
}

void markCold(Function& function) {
  const auto isCold = [&](BlockId block) { return function.blocks[block].cold; };
  for (const BlockId block : std::views::reverse(function.order)) {
    const Opcode opcode = function.lastOf(block).opcode;
    const std::span<const BlockId> successors = function.successorsOf(block);
    if (isChecked(opcode)) {
      function.blocks[successors[1]].cold = true;
    }
    function.blocks[block].cold |= successors.empty()
                                       ? opcode == Opcode::Raise || opcode == Opcode::Trap
                                       : std::ranges::all_of(successors, isCold);
  }
  for (const BlockId id : function.order | std::views::drop(1)) {
    Block& block = function.blocks[id];
    block.cold |= std::ranges::all_of(function.predecessorsOf(id), [&](BlockId from) {
      return isCold(from) || function.blocks[from].position >= block.position;
    });
  }
}

}  // namespace

void orderBlocks(Function& function) {
  splitEdgesToJoins(function);
  findPredecessors(function);
  LoopSearch search(function);
  require(search.postorder.size() == function.blocks.size(), "a block is unreachable");
  numberBlocks(function, search);
  markCold(function);
}

}  // namespace smelt::backend
