#include "core/elaborate/context/saved_scopes.hpp"

#include "core/elaborate/semantic/realisation.hpp"

namespace smelt::elaborate {

void SavedScopes::restore(const Point& point, Scope& scope) const {
  std::vector<const Entry*> newestFirst;
  for (uint32_t slot = point.top; slot != 0; slot = slots[slot - 1].below) {
    newestFirst.push_back(&slots[slot - 1].entry);
  }
  for (size_t index = newestFirst.size(); index-- > 0;) {
    scope.add(*newestFirst[index]);
  }
}

void ScopeSaver::save(Scope& scope, Span declaration) {
  const auto top = [&] { return stack_.empty() ? 0 : stack_.back(); };
  stack_.resize(scope.takeUnchanged());
  while (stack_.size() < scope.mark()) {
    saved_.slots.push_back({scope.at(static_cast<Scope::Mark>(stack_.size())), top()});
    stack_.push_back(static_cast<uint32_t>(saved_.slots.size()));
  }
  saved_.points.push_back({declaration, top()});
}

auto ScopeSaver::finish(TypeStore& types, uint32_t base) -> SavedScopes {
  Freezer freezer(types);
  for (SavedScopes::Slot& slot : saved_.slots) {
    slot.entry.binding = freezer.binding(slot.entry);
  }
  saved_.slots.shrink_to_fit();
  for (auto& [span, top] : saved_.points) {
    span = {span.begin - base, span.end - base};
  }
  for (auto& [span, type] : saved_.openTypes) {
    span = {span.begin - base, span.end - base};
    type = freezer.type(type);
  }
  return std::move(saved_);
}

}  // namespace smelt::elaborate
