#include "core/backend/object/targets.hpp"

#include <algorithm>

namespace smelt::backend {

auto Targets::intern(uint64_t identity, const Target& target) -> std::pair<TargetId, bool> {
  const auto [found, isNew] = numbers_.try_emplace({target.kind, identity}, targets_.size());
  if (isNew) {
    targets_.push_back(target);
  }
  return {found->second, isNew};
}

auto Targets::keyed(Reference::Kind kind, uint64_t bits) -> TargetId {
  return intern(bits, {kind, bits}).first;
}

auto Targets::named(Reference::Kind kind, Symbol name) -> TargetId {
  return intern(reinterpret_cast<uintptr_t>(name.text().data()), {kind, 0, name}).first;
}

auto Targets::tagTable(const std::vector<uint64_t>& keys) -> TargetId {
  const auto [table, isNew] =
      intern(Hasher().addAll(keys).hash(), {Reference::Kind::TagTable, tagSets_.size()});
  if (isNew) {
    std::vector<TargetId>& tags = tagSets_.emplace_back(keys.size());
    std::ranges::transform(keys, tags.begin(),
                           [&](uint64_t key) { return keyed(Reference::Kind::CodeTag, key); });
    tagsInSets_ += keys.size();
  }
  return table;
}

auto Targets::find(Reference::Kind kind, uint64_t bits) const -> std::optional<TargetId> {
  const auto found = numbers_.find({kind, bits});
  return found != numbers_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace smelt::backend
