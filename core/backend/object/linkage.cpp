#include "core/backend/object/linkage.hpp"

#include <algorithm>
#include <utility>

namespace smelt::backend {
namespace {

// In the text, the hottest functions come first, and those of one heat go by key. So what a profile
// shows to be hot shares pages and cache lines, and what it never saw comes last.
auto precedesInText(const Unit* one, const Unit* other) -> bool {
  return std::pair(-one->function->site.heat, one->function->key) <
         std::pair(-other->function->site.heat, other->function->key);
}

}  // namespace

auto Linkage::targetOf(const Unit& unit, Reference reference) -> TargetId {
  using enum Reference::Kind;
  const auto [kind, bits] = reference;
  switch (kind) {
    case RuntimeRoutine:
    case RuntimeVariable:
      return targets_.named(kind, Symbol(nameOf(static_cast<RuntimeSymbol>(bits))));
    case ForeignFunction:
    case ForeignSlot:
      return targets_.named(kind, unit.code->imports.foreigns[bits]);
    case TagTable:
      return targets_.tagTable(unit.code->imports.tagSets[bits]);
    case Data:
      return unit.data;
    case Arguments:
    case CodeTable:
      return targets_.keyed(kind, 0);
    default:
      return targets_.keyed(kind, bits);
  }
}

void Linkage::number(Unit& unit) {
  using Kind = Reference::Kind;
  const Code& code = *unit.code;
  const uint64_t key = unit.function->key.bits;
  unit = {.function = unit.function,
          .code = unit.code,
          .self = targets_.keyed(Kind::Function, key),
          .tag = targets_.keyed(Kind::CodeTag, key),
          .data = targets_.keyed(Kind::Data, key)};
  // Most relocations name one of the runtime's few symbols, which this spares interning again.
  Map<std::pair<Kind, uint64_t>, TargetId> known;
  const auto mention = [&](Reference reference) {
    const auto [found, isNew] = known.try_emplace({reference.kind, reference.bits});
    if (isNew) {
      found->second = targetOf(unit, reference);
      unit.mentions.push_back(found->second);
    }
    return found->second;
  };
  unit.patches.reserve(code.relocations.size());
  for (const auto& [offset, addend, target] : code.relocations) {
    if (target.kind == Kind::Data) {
      unit.patches.push_back({offset, addend + static_cast<int32_t>(target.bits), unit.data});
    } else {
      const bool adds = target.isAddress() || target.kind == Kind::CodeTag;
      unit.patches.push_back({offset, adds ? addend : 0, mention(target)});
    }
  }
  for (const Reference referent : code.imports.references.referents) {
    unit.referents.push_back(mention(referent));
  }
  for (const auto& item : code.imports.statics) {
    unit.statics.push_back(statics_.add(*item, targets_));
  }
}

void Linkage::apply(std::vector<Change> changes) {
  if (changes.empty()) {
    return;
  }
  const bool isFirst = units_.empty();
  for (Change& change : changes) {
    if (const auto old = units_.extract(change.key)) {
      hash_ -= old.mapped()->function->hash;
      order_.erase(
          std::lower_bound(order_.begin(), order_.end(), old.mapped().get(), precedesInText));
    }
    if (change.function) {
      hash_ += change.function->hash;
      auto unit = std::make_unique<Unit>(Unit{std::move(change.function), std::move(change.code)});
      number(*unit);
      order_.insert(std::lower_bound(order_.begin(), order_.end(), unit.get(), precedesInText),
                    unit.get());
      units_[change.key] = std::move(unit);
    }
  }
  // A number outlives the code that needed it, so all are given anew once they have doubled.
  constexpr size_t slack = size_t{64} << 10;
  const bool isStale = !isFirst && weight() > 2 * leanWeight_ + slack;
  if (isStale) {
    targets_ = {};
    statics_ = {};
    for (const auto& [key, unit] : units_) {
      number(*unit);
    }
  }
  if (isFirst || isStale) {
    leanWeight_ = weight();
  }
}

}  // namespace smelt::backend
