// Numbers for all that code can refer to. A link then finds where each one went in an array, not in
// a hash table. The numbers depend on history, so they must not order anything.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/base/containers.hpp"

namespace smelt::backend {

using TargetId = uint32_t;

class Targets {
 public:
  struct Target {
    Reference::Kind kind = Reference::Kind::None;
    // A key, or for a tag table an index for `tagsOf`.
    uint64_t bits = 0;
    // Of a symbol of the runtime or of C.
    Symbol name;
  };

  auto keyed(Reference::Kind kind, uint64_t bits) -> TargetId;
  auto named(Reference::Kind kind, Symbol name) -> TargetId;
  auto tagTable(const std::vector<uint64_t>& keys) -> TargetId;
  auto find(Reference::Kind kind, uint64_t bits) const -> std::optional<TargetId>;

  auto size() const -> size_t { return targets_.size(); }
  auto operator[](TargetId target) const -> const Target& { return targets_[target]; }
  auto tagsOf(const Target& table) const -> const std::vector<TargetId>& {
    return tagSets_[table.bits];
  }
  // Roughly the bytes that it holds.
  auto weight() const -> size_t { return 48 * targets_.size() + 4 * tagsInSets_; }

 private:
  auto intern(uint64_t identity, const Target& target) -> std::pair<TargetId, bool>;

  std::vector<Target> targets_;
  Map<std::pair<Reference::Kind, uint64_t>, TargetId> numbers_;
  std::vector<std::vector<TargetId>> tagSets_;
  size_t tagsInSets_ = 0;
};

}  // namespace smelt::backend
