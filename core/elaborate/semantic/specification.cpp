#include "core/elaborate/semantic/specification.hpp"

#include <algorithm>
#include <map>

#include "core/base/sorted.hpp"
#include "core/elaborate/semantic/realisation.hpp"
#include "core/elaborate/semantic/template_keys.hpp"

namespace smelt::elaborate {
namespace {

// Where in a functor's parameter a structure stands; nowhere without `formals`.
struct Position {
  std::shared_ptr<Formals> formals;
  Key structure;
};

auto placedAt(const Environment& specified, const Position& position) -> EnvironmentPtr;

auto withKey(Entry entry, const Position& position) -> Entry {
  if (!position.formals) {
    return entry;
  }
  if (entry.space == Space::Structure) {
    const Key key = position.formals->add({position.structure, entry.id});
    entry.binding = placedAt(entry.as<Environment>(), {position.formals, key});
  } else if (entry.space == Space::Value && !entry.as<Value>().family) {
    Value value = entry.as<Value>();
    value.global = position.formals->add({position.structure, entry.id});
    entry.binding = seal(std::move(value));
  }
  return entry;
}

// Gives a specification's entries the types of one use.
class UseRealisation : public Realisation {
 public:
  UseRealisation(TypeStore& types, const Conformance& use) : Realisation(types), use_(use) {}

 private:
  auto unmapped(Tycon tycon) -> Type override {
    const Type image = use_.types[use_.specification->positions.at(tycon)];
    return asTycon(image, tycon->arity) == tycon ? nullptr : image;
  }

  const Conformance& use_;
};

class Use : public Entries::Maker {
 public:
  Use(std::shared_ptr<const Conformance> conformance, Position position)
      : conformance_(std::move(conformance)), position_(std::move(position)) {}

  auto names() const -> const std::vector<Entry>& override { return specified().entries; }

  auto find(Hash id) -> const Entry* override {
    const Entry* const original = specified().find(id);
    if (original == nullptr) {
      return nullptr;
    }
    const std::lock_guard lock(mutex_);
    if (!all_.empty()) {
      return &all_[original - names().data()];
    }
    auto found = some_.find(id);
    if (found == some_.end()) {
      TypeStore types;
      UseRealisation realisation(types, *conformance_);
      found = some_.emplace(id, make(*original, realisation)).first;
    }
    return &found->second;
  }

  auto all() -> const std::vector<Entry>& override {
    const std::lock_guard lock(mutex_);
    if (all_.empty()) {
      TypeStore types;
      UseRealisation realisation(types, *conformance_);
      std::vector<Entry> made;
      made.reserve(names().size());
      for (const Entry& original : names()) {
        const auto found = some_.find(original.id);
        made.push_back(found != some_.end() ? found->second : make(original, realisation));
      }
      all_ = std::move(made);
    }
    return all_;
  }

 private:
  auto specified() const -> const Environment& { return *conformance_->specification->environment; }

  auto make(const Entry& original, Realisation& realisation) const -> Entry {
    return withKey({original.space, original.name, realisation.binding(original), original.origin},
                   position_);
  }

  std::shared_ptr<const Conformance> conformance_;
  Position position_;
  std::mutex mutex_;
  // Those that were asked for singly. Their addresses must last.
  std::map<Hash, Entry> some_;
  std::vector<Entry> all_;
};

auto deferred(std::shared_ptr<const Conformance> conformance, const Position& position)
    -> EnvironmentPtr {
  const Hash hash = hashOf(conformance->hash, position.structure);
  return std::make_shared<const Environment>(
      Environment{{hash},
                  Entries(std::make_unique<Use>(conformance, position)),
                  conformance,
                  position.structure,
                  position.formals != nullptr});
}

auto placedAt(const Environment& specified, const Position& position) -> EnvironmentPtr {
  if (specified.entries.areDeferred()) {
    return deferred(specified.conformance, position);
  }
  std::vector<Entry> entries;
  for (const Entry& entry : specified.entries) {
    entries.push_back(withKey(entry, position));
  }
  return makeEnvironment(std::move(entries), nullptr, position.structure);
}

// Finds what a `Specification` says about its environment.
class Survey {
 public:
  static auto of(EnvironmentPtr environment) -> std::optional<Specification> {
    Survey survey;
    if (environment->hash == 0 || !survey.entries(environment->entries)) {
      return std::nullopt;
    }
    survey.result_.environment = std::move(environment);
    sortDistinct(survey.result_.components);
    return std::move(survey.result_);
  }

 private:
  auto entries(const std::vector<Entry>& all) -> bool {
    return std::ranges::all_of(all, [&](const Entry& entry) {
      switch (entry.space) {
        case Space::Value:
          return type(entry.as<Value>().type, 1);
        case Space::Type: {
          const auto& binding = entry.as<TypeBinding>();
          return type(binding.body, 1) && entries(binding.constructors) &&
                 component(binding.body, binding.arity);
        }
        case Space::Structure:
          return structure(entry.as<Environment>());
        default:
          return false;
      }
    });
  }

  auto structure(const Environment& use) -> bool {
    if (!use.entries.areDeferred()) {
      return false;
    }
    const Specification& inner = *use.conformance->specification;
    const std::vector<Type>& types = use.conformance->types;
    result_.componentsAreNames = result_.componentsAreNames && inner.componentsAreNames;
    return std::ranges::all_of(types, [&](Type image) { return type(image, inner.largest); }) &&
           std::ranges::all_of(inner.components, [&](uint32_t position) {
             return component(types[position], inner.tycons[position]->arity);
           });
  }

  auto component(Type body, uint32_t arity) -> bool {
    if (const Tycon tycon = asTycon(body, arity)) {
      result_.components.push_back(result_.positions.at(tycon));
    } else {
      result_.componentsAreNames = false;
    }
    return true;
  }

  // It occurs at most `times` times in one type.
  auto type(Type type, uint64_t times) -> bool {
    const bool isName = type->is(Form::Named) && asTycon(type, type->tycon->arity) != nullptr;
    result_.largest = std::max(result_.largest, isName && times > 1 ? times : times * type->size);
    mention(type);
    return !type->hasError;
  }

  void mention(Type type) {
    if (!type->arguments.empty() && !seen_.insert(type).second) {
      return;
    }
    if (type->is(Form::Named) &&
        result_.positions.try_emplace(type->tycon, result_.tycons.size()).second) {
      result_.tycons.push_back(type->tycon);
    }
    std::ranges::for_each(type->arguments, [this](Type argument) { mention(argument); });
  }

  Specification result_;
  Set<Type> seen_;
};

}  // namespace

auto Formals::add(Member member) -> Key {
  const Key key = deriveKey(member.structure, member.id);
  const std::lock_guard lock(mutex_);
  members_.try_emplace(key, member);
  return key;
}

auto Formals::find(Key key) const -> std::optional<Member> {
  const std::lock_guard lock(mutex_);
  const auto found = members_.find(key);
  return found == members_.end() ? std::nullopt : std::optional(found->second);
}

auto asSpecification(const EnvironmentPtr& environment) -> EnvironmentPtr {
  if (environment->entries.areDeferred()) {
    return environment;
  }
  std::vector<Entry> entries = environment->entries;
  for (Entry& entry : entries) {
    if (entry.space == Space::Structure) {
      entry.binding = asSpecification(entry.share<Environment>());
    }
  }
  EnvironmentPtr whole = makeEnvironment(std::move(entries));
  std::optional<Specification> specification = Survey::of(whole);
  if (!specification) {
    return whole;
  }
  TypeStore store;
  std::vector<Type> types;
  types.reserve(specification->tycons.size());
  for (const Tycon tycon : specification->tycons) {
    types.push_back(store.generic(tycon));
  }
  return deferred(makeConformance(std::make_shared<const Specification>(std::move(*specification)),
                                  std::move(types)),
                  {});
}

auto makeConformance(std::shared_ptr<const Specification> specification, std::vector<Type> types)
    -> std::shared_ptr<const Conformance> {
  Hasher hasher;
  hasher.add(specification->environment->hash);
  for (const Type type : types) {
    if (!type->frozen || type->hasError) {
      return nullptr;
    }
    hasher.add(type->hash);
  }
  return std::make_shared<const Conformance>(
      Conformance{std::move(specification), std::move(types), hasher.hash()});
}

auto useOf(const std::shared_ptr<const Conformance>& conformance) -> EnvironmentPtr {
  const Specification& specification = *conformance->specification;
  for (size_t position = 0; position < specification.tycons.size(); ++position) {
    const Type type = conformance->types[position];
    const uint32_t arity = specification.tycons[position]->arity;
    if (asTycon(type, arity) == nullptr &&
        (arity > 0 || specification.largest * type->size > typeSizeLimit)) {
      return nullptr;
    }
  }
  return deferred(conformance, {});
}

auto commonSpecification(const Environment& left, const Environment& right)
    -> const Specification* {
  if (!left.conformance || !right.conformance) {
    return nullptr;
  }
  const Specification* const specification = left.conformance->specification.get();
  return specification->environment->hash == right.conformance->specification->environment->hash
             ? specification
             : nullptr;
}

auto asParameter(const Environment& specified, const std::shared_ptr<Formals>& formals)
    -> EnvironmentPtr {
  return placedAt(specified, {formals, formals->root()});
}

}  // namespace smelt::elaborate
