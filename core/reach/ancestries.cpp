#include "core/reach/ancestries.hpp"

#include <algorithm>
#include <utility>

namespace smelt::reach {

using ComponentId = Condensation::ComponentId;

void Ancestries::hold(ComponentId component, const AncestryPtr& ancestry) {
  std::vector<std::weak_ptr<Ancestry>>& holders = entries_[component].holders;
  if (holders.size() == holders.capacity()) {
    std::erase_if(holders, [](const std::weak_ptr<Ancestry>& holder) { return holder.expired(); });
    holders.reserve(2 * holders.size());
  }
  holders.push_back(ancestry);
}

auto Ancestries::of(Key function) -> AncestryPtr {
  const ComponentId start = graph_.componentOf(function);
  if (AncestryPtr known = entries_[start].own.lock(); known && known->isCurrent) {
    return known;
  }
  auto ancestry = std::make_shared<Ancestry>(Ancestry{{start}});
  entries_[start].own = ancestry;
  for (std::vector<ComponentId> pending{start}; !pending.empty();) {
    const ComponentId component = pending.back();
    pending.pop_back();
    hold(component, ancestry);
    graph_.forEachPredecessor(component, [&](ComponentId predecessor) {
      if (ancestry->components.insert(predecessor).second) {
        pending.push_back(predecessor);
      }
    });
  }
  return ancestry;
}

auto Ancestries::functionsIn(const Ancestry& first, const Ancestry& second) const
    -> std::vector<Key> {
  std::vector<Key> keys;
  for (const ComponentId component : first.components) {
    if (second.components.contains(component)) {
      std::ranges::copy(graph_.membersOf(component), std::back_inserter(keys));
    }
  }
  std::ranges::sort(keys);
  return keys;
}

auto Ancestries::expire(const Condensation::Settled& settled) -> std::vector<Key> {
  std::vector<Key> readers;
  for (const ComponentId component : settled.touched) {
    const auto entry = entries_.extract(component);
    for (size_t index = 0; entry && index < entry.mapped().holders.size(); ++index) {
      const AncestryPtr ancestry = entry.mapped().holders[index].lock();
      if (ancestry && std::exchange(ancestry->isCurrent, false)) {
        readers.insert(readers.end(), ancestry->readers.begin(), ancestry->readers.end());
      }
    }
  }
  return readers;
}

}  // namespace smelt::reach
