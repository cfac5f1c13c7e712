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

auto Ancestries::anyInBoth(const Ancestry& first, const Ancestry& second,
                           const std::function<bool(Key)>& test) const -> bool {
  return std::ranges::any_of(first.components, [&](ComponentId component) {
    return second.components.contains(component) && graph_.anyMember(component, test);
  });
}

auto Ancestries::expire(const Condensation::Settled& settled) -> std::vector<Key> {
  std::vector<Key> readers;
  if (entries_.empty()) {
    return readers;
  }
  Set<ComponentId> seen;
  Set<const Ancestry*> told;
  for (const ComponentId component : settled.touched) {
    const auto entry = entries_.find(component);
    if (entry == entries_.end() || !seen.insert(component).second) {
      continue;
    }
    for (const std::weak_ptr<Ancestry>& holder : entry->second.holders) {
      const AncestryPtr ancestry = holder.lock();
      if (ancestry && ancestry->isCurrent && told.insert(ancestry.get()).second) {
        readers.insert(readers.end(), ancestry->readers.begin(), ancestry->readers.end());
      }
    }
  }
  for (const ComponentId component : settled.entered) {
    const auto entry = entries_.extract(component);
    for (size_t index = 0; entry && index < entry.mapped().holders.size(); ++index) {
      if (const AncestryPtr ancestry = entry.mapped().holders[index].lock()) {
        ancestry->isCurrent = false;
      }
    }
  }
  return readers;
}

}  // namespace smelt::reach
