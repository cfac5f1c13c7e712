#include "core/ssa/control_flow.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/graph.hpp"

namespace smelt::ssa {
namespace {

// For a graph without cycles, or whose every cycle has one entry, a single pass finds the tree.
// Gives up on other graphs, and when the walks up the tree stop being linear.
auto findParentsInOnePass(const ControlFlow& flow, std::vector<uint32_t>& parents) -> bool {
  size_t steps = 64 + 16 * parents.size();
  const auto meet = [&](uint32_t left, uint32_t right) {
    for (; left != right && steps > 0; --steps) {
      uint32_t& lower = left > right ? left : right;
      lower = parents[lower];
    }
    return left;
  };
  for (uint32_t position = 1; position < parents.size(); ++position) {
    const auto sources = flow.predecessors(flow.order()[position]);
    uint32_t parent = BlockId::none;
    for (size_t index = sources.size(); index-- > 0;) {
      if (const uint32_t from = flow.positionOf(sources[index]); from < position) {
        parent = parent == BlockId::none ? from : meet(parent, from);
      }
    }
    parents[position] = parent;
  }
  for (uint32_t position = 1; flow.hasCycle() && position < parents.size(); ++position) {
    for (const BlockId source : flow.predecessors(flow.order()[position])) {
      const uint32_t from = flow.positionOf(source);
      if (from > position && meet(position, from) != position) {
        return false;
      }
    }
  }
  return steps > 0;
}

// By position in reverse postorder.
auto findParents(const ControlFlow& flow) -> std::vector<uint32_t> {
  std::vector<uint32_t> parents(flow.order().size());
  if (findParentsInOnePass(flow, parents)) {
    return parents;
  }
  std::vector<Graph::Edge> edges;
  for (const BlockId block : flow.order()) {
    for (const BlockId source : flow.predecessors(block)) {
      edges.push_back({flow.positionOf(source), flow.positionOf(block)});
    }
  }
  return immediateDominators(Graph(parents.size(), edges), 0);
}

}  // namespace

auto reversePostorder(const Function& function) -> std::vector<BlockId> {
  struct Frame {
    BlockId block;
    uint32_t targetsLeft;
    const BlockId* targets;
  };
  const size_t count = function.blocks.size();
  if (count == 1) {
    return {entryBlock};
  }
  std::vector<BlockId> order(count);
  SmallVector<uint8_t, 256> marks(count);
  SmallVector<Frame, 64> frames(count);
  // Every pass runs this, so it works on bare pointers. The order fills from its end.
  uint8_t* const seen = marks.data();
  Frame* top = frames.data();
  auto first = order.end();
  const auto enter = [&](BlockId block) {
    const auto& targets = function.blocks[block].transfer.targets;
    seen[block.index] = 1;
    *top++ = {block, static_cast<uint32_t>(targets.size()), targets.data()};
  };
  for (enter(entryBlock); top != frames.data();) {
    if (Frame& frame = top[-1]; frame.targetsLeft == 0) {
      *--first = frame.block;
      --top;
    } else if (const BlockId to = frame.targets[--frame.targetsLeft]; seen[to.index] == 0) {
      enter(to);
    }
  }
  order.erase(order.begin(), first);
  return order;
}

ControlFlow::ControlFlow(const Function& function)
    : order_(reversePostorder(function)),
      positions_(function.blocks.size(), BlockId::none),
      starts_(function.blocks.size() + 1) {
  for (uint32_t position = 0; position < order_.size(); ++position) {
    positions_[order_[position]] = position;
    for (const BlockId target : function.blocks[order_[position]].transfer.targets) {
      ++starts_[target.index];
      hasCycle_ = hasCycle_ || reachable(target);
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sources_.resize(starts_.back());
  for (size_t position = order_.size(); position-- > 0;) {
    for (const BlockId target : function.blocks[order_[position]].transfer.targets) {
      sources_[--starts_[target.index]] = order_[position];
    }
  }
}

Dominators::Dominators(const Function& function, const ControlFlow& flow)
    : nodes_(function.blocks.size()), preorder_(flow.order().size()) {
  const auto order = flow.order();
  std::vector<uint32_t> parents = findParents(flow);
  for (size_t position = order.size(); position-- > 1;) {
    Node& node = nodes_[order[position]];
    node.parent = order[parents[position]];
    nodes_[node.parent].size += ++node.size;
  }
  ++nodes_[entryBlock].size;
  std::vector<uint32_t>& nextFree = parents;
  for (size_t position = 0; position < order.size(); ++position) {
    Node& node = nodes_[order[position]];
    node.first = 0;
    if (node.parent) {
      uint32_t& free = nextFree[flow.positionOf(node.parent)];
      node.first = free;
      free += node.size;
    }
    nextFree[position] = node.first + 1;
    preorder_[node.first] = order[position];
  }
}

Loops::Loops(const Function& function, const ControlFlow& flow, const Dominators& dominators)
    : nodes_(function.blocks.size()) {
  if (!flow.hasCycle()) {
    return;
  }
  // Inner loops are found first; each then stands for all its blocks.
  Store<BlockId, BlockId> absorbedBy(function.blocks.size());
  const auto outermost = [&](BlockId block) {
    while (absorbedBy[block]) {
      if (const BlockId further = absorbedBy[absorbedBy[block]]) {
        absorbedBy[block] = further;
      }
      block = absorbedBy[block];
    }
    return block;
  };
  std::vector<BlockId> work;
  for (size_t position = flow.order().size(); position-- > 0;) {
    const BlockId header = flow.order()[position];
    for (const BlockId source : flow.predecessors(header)) {
      if (dominators.dominates(header, source)) {
        nodes_[header].header = header;
        work.push_back(source);
      }
    }
    while (!work.empty()) {
      const BlockId block = outermost(work.back());
      work.pop_back();
      if (block != header) {
        absorbedBy[block] = header;
        (isHeader(block) ? nodes_[block].outer : nodes_[block].header) = header;
        work.insert(work.end(), flow.predecessors(block).begin(), flow.predecessors(block).end());
      }
    }
  }
  for (const BlockId block : flow.order()) {
    Node& node = nodes_[block];
    if (node.header == block) {
      node.depth = 1 + (node.outer ? depth(node.outer) : 0);
    } else if (node.header) {
      node.depth = depth(node.header);
    }
  }
}

auto Loops::contains(BlockId header, BlockId block) const -> bool {
  BlockId loop = headerOf(block);
  while (loop && depth(loop) > depth(header)) {
    loop = outer(loop);
  }
  return loop == header;
}

}  // namespace smelt::ssa
