#include "core/elaborate/semantic/environment.hpp"

#include <algorithm>

#include "core/elaborate/semantic/specification.hpp"

namespace smelt::elaborate {
namespace {

// Hashes the parts of a binding, and notices if one is not frozen.
class Sealer {
 public:
  template <class... Parts>
  explicit Sealer(const Parts&... parts) {
    hasher_.add(parts...);
  }

  auto part(Hash hash) -> Sealer& {
    frozen_ = frozen_ && hash != 0;
    hasher_.add(hash);
    return *this;
  }

  auto entries(const std::vector<Entry>& all) -> Sealer& {
    for (const Entry& entry : all) {
      part(entry.binding->hash).hasher_.add(entry.id + entry.origin.bits + entry.through);
    }
    return *this;
  }

  auto signature(const Signature& signature) -> Sealer& {
    for (const Tycon tycon : signature.flexible) {
      part(tycon->hash);
    }
    return part(signature.environment->hash);
  }

  template <class T>
  auto finish(T& binding) const -> std::shared_ptr<const T> {
    binding.hash = frozen_ ? hasher_.hash() : 0;
    return std::make_shared<const T>(std::move(binding));
  }

 private:
  Hasher hasher_;
  bool frozen_ = true;
};

auto isDeclared(const Entry& entry) -> bool {
  if (entry.space != Space::Value) {
    return entry.space != Space::Structure || entry.as<Environment>().declaresAll;
  }
  const auto& value = entry.as<Value>();
  return value.isConstructor ? value.family || value.global
                             : value.global && value.meaning == Meaning::Variable;
}

}  // namespace

auto Entries::find(Hash id) const -> const Entry* {
  if (maker_) {
    return maker_->find(id);
  }
  const auto at = std::ranges::lower_bound(made_, id, {}, &Entry::id);
  return at != made_.end() && at->id == id ? &*at : nullptr;
}

auto Entries::typesAndStructures() const -> std::vector<const Entry*> {
  std::vector<const Entry*> chosen;
  for (const Entry& name : names()) {
    if (name.space == Space::Type || name.space == Space::Structure) {
      chosen.push_back(maker_ ? maker_->find(name.id) : &name);
    }
  }
  return chosen;
}

auto seal(Value value) -> ValuePtr {
  value.type = prune(value.type);
  Sealer sealer(value.arity, value.meaning, value.isConstructor, value.global, value.builtin);
  sealer.part(value.local == nullptr ? value.type->hash : 0);
  if (value.instance != nullptr) {
    sealer.part(value.instance->hash);
  }
  if (value.family) {
    sealer.part(hashOf(value.index, value.family->hash));
  }
  for (const auto& [scalar, alternative] : value.alternatives) {
    sealer.part(hashOf(scalar, value.candidates != 0)).part(alternative->hash);
  }
  return sealer.part(value.takesArgument ? 1 : 2).finish(value);
}

auto seal(TypeBinding type) -> BindingPtr {
  return Sealer(type.arity).part(type.body->hash).entries(type.constructors).finish(type);
}

auto seal(Signature signature) -> BindingPtr {
  return Sealer(Space::Signature).signature(signature).finish(signature);
}

auto seal(Functor functor) -> BindingPtr {
  return Sealer(functor.key)
      .signature(functor.parameter)
      .part(functor.result->hash)
      .finish(functor);
}

auto seal(Fixity fixity) -> BindingPtr {
  return Sealer(fixity.infix, fixity.right, fixity.precedence).finish(fixity);
}

auto makeEnvironment(std::vector<Entry> entries, std::shared_ptr<const Conformance> conformance,
                     Key formal) -> EnvironmentPtr {
  const auto precedes = [](const Entry& left, const Entry& right) { return left.id < right.id; };
  if (!std::is_sorted(entries.begin(), entries.end(), precedes)) {
    std::sort(entries.begin(), entries.end(), precedes);
  }
  Sealer sealer(Space::Structure, conformance ? conformance->hash : 0, formal);
  sealer.entries(entries);
  const bool declaresAll = conformance && std::ranges::all_of(entries, isDeclared);
  Environment environment{
      {}, Entries(std::move(entries)), std::move(conformance), formal, declaresAll};
  return sealer.finish(environment);
}

auto makeFamily(std::vector<Family::Member> members) -> std::shared_ptr<const Family> {
  Hasher hasher;
  for (const Family::Member& member : members) {
    hasher.add(member.name, member.takesArgument);
  }
  return std::make_shared<const Family>(Family{std::move(members), hasher.hash()});
}

void gatherOrigins(const Entry& entry, std::vector<Key>& origins, Set<Hash>& seen) {
  origins.push_back(entry.origin);
  if (entry.space != Space::Structure) {
    return;
  }
  const auto& structure = entry.as<Environment>();
  const Hash hash = structure.entries.areDeferred()
                        ? structure.conformance->specification->environment->hash
                        : structure.hash;
  if (hash == 0 || seen.insert(hash).second) {
    for (const Entry& member : structure.entries.names()) {
      gatherOrigins(member, origins, seen);
    }
  }
}

auto damage() -> Entry { return {Space::Damage, {}, makeEnvironment({})}; }

auto damagedEnvironment() -> EnvironmentPtr { return makeEnvironment({damage()}); }

auto Scope::find(Hash id) const -> const Entry* {
  const auto at = latest_.find(id);
  return at == latest_.end() || at->second == none ? nullptr : &slots_[at->second].entry;
}

auto Scope::boundSince(Hash id, Mark mark) const -> bool {
  const auto at = latest_.find(id);
  return at != latest_.end() && at->second != none && at->second >= mark;
}

void Scope::add(Entry entry) {
  uint32_t& latest = latest_.try_emplace(entry.id, none).first->second;
  if (latest != none) {
    slots_[latest].visible = false;
  }
  const Hash running = hashOf(hash() + entry.id, entry.hash());
  typeVersion_ += entry.space == Space::Value ? 0 : 1;
  slots_.push_back({std::move(entry), running, latest, true});
  latest = mark() - 1;
}

void Scope::add(const std::vector<Entry>& entries) {
  for (const Entry& entry : entries) {
    add(entry);
  }
}

void Scope::rollBack(Mark mark) {
  unchanged_ = std::min(unchanged_, mark);
  while (slots_.size() > mark) {
    const Slot& slot = slots_.back();
    latest_[slot.entry.id] = slot.shadowed;
    typeVersion_ += slot.entry.space == Space::Value ? 0 : 1;
    if (slot.shadowed != none) {
      slots_[slot.shadowed].visible = true;
    }
    slots_.pop_back();
  }
}

auto Scope::since(Mark mark) const -> std::vector<Entry> {
  std::vector<Entry> entries;
  entries.reserve(slots_.size() - mark);
  for (size_t index = mark; index < slots_.size(); ++index) {
    if (slots_[index].visible) {
      entries.push_back(slots_[index].entry);
    }
  }
  return entries;
}

void Scope::hide(Mark from, Mark to) {
  const std::vector<Entry> kept = since(to);
  rollBack(from);
  add(kept);
}

}  // namespace smelt::elaborate
