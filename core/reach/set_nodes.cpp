#include "core/reach/set_nodes.hpp"

#include <algorithm>
#include <utility>

namespace smelt::reach {
namespace {

// Throws have sets too, but of continuations.
template <class Visit>
void forEachLargeSet(const flow::Facts& facts, const Visit& visit) {
  for (const auto& [block, set] : facts.calls) {
    if (SetNodes::isLarge(*set) &&
        facts.instance->blocks[block].transfer.kind == cps::TransferKind::Call) {
      visit(*set);
    }
  }
}

}  // namespace

void SetNodes::add(const flow::Facts& facts) {
  forEachLargeSet(facts, [&](const flow::Callees& set) {
    const auto [found, isNew] = uses_.try_emplace(nodeOf(set), 0);
    ++found->second;
    if (isNew) {
      std::vector<Key> members(set.members.size());
      std::ranges::transform(set.members, members.begin(), &flow::Callees::Callee::key);
      graph_.setSuccessors(nodeOf(set), members);
    }
  });
}

void SetNodes::remove(const flow::Facts& facts) {
  forEachLargeSet(facts, [&](const flow::Callees& set) {
    if (--uses_.at(nodeOf(set)) == 0) {
      released_.push_back(nodeOf(set));
    }
  });
}

void SetNodes::dropUnused() {
  for (const Key node : std::exchange(released_, {})) {
    if (const auto found = uses_.find(node); found != uses_.end() && found->second == 0) {
      uses_.erase(found);
      graph_.remove(node);
    }
  }
}

}  // namespace smelt::reach
