#include "core/specialize/stage.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/overloaded.hpp"
#include "core/specialize/equality.hpp"
#include "core/specialize/instantiate.hpp"
#include "core/specialize/main_instance.hpp"

namespace smelt::specialize {
namespace {

using mono::Demand;

// What an equality reads: whether any instance builds values of its type.
auto valuesOf(typed::Type type) -> Key { return Key{type->hash}; }

auto readBy(const mono::Instance* instance) -> std::vector<Key> {
  std::vector<Key> keys;
  if (instance != nullptr) {
    const Demand& demand = instance->demand;
    keys.push_back(demand.kind == Demand::Kind::Equality ? valuesOf(demand.types[0])
                                                         : demand.declaration);
    instance->reads.all([&](memo::Reads::Path path, Hash) {
      keys.push_back(Key{path.back()});
      return true;
    });
  }
  return keys;
}

struct OfDeclaration {
  Demand demand;
  // The one that `demand` names, which is read whole.
  const typed::Declaration* declaration;
  const profile::Advice* advice;
};

struct OfEquality {
  Demand demand;
  bool hasValues = false;
};

struct Specialisation {
  static constexpr memo::Work work{memo::Stage::Specialize, "an instance"};
  // The catalog has the same options.
  memo::Choices choices;
  std::variant<OfDeclaration, OfEquality, Start> source;
  // `mono::Instance::reads` covers it.
  memo::Unkeyed<const Catalog> catalog;

  auto compute(Hash key) const -> mono::Instance {
    mono::Instance instance =
        std::visit(Overloaded{
                       [&](const OfDeclaration& it) { return instantiate(*catalog, it.demand); },
                       [&](const OfEquality& it) {
                         return equalityInstance(*catalog, it.demand, it.hasValues);
                       },
                       [&](const Start& start) { return mainInstance(*catalog, start); },
                   },
                   source);
    instance.hash = hashOf(key, instance.reads);
    return instance;
  }
  auto stillHolds(const mono::Instance& instance) const -> bool {
    return catalog->stillHolds(instance.reads);
  }
};

// Finds ways from the roots that pass no stale instance, by searching back from their ends.
class Ways {
 public:
  Ways(const memo::Reachability& graph, const Set<Key>& roots, const Set<Key>& stale)
      : graph_(graph), roots_(roots), stale_(stale) {}

  auto leadTo(Key goal) -> bool {
    Set<Key> met{goal};
    std::vector<std::pair<Key, std::vector<Key>>> path{{goal, graph_.predecessorsOf(goal)}};
    while (!path.empty() && !roots_.contains(path.back().first) &&
           !reached_.contains(path.back().first)) {
      std::vector<Key>& untried = path.back().second;
      if (untried.empty()) {
        path.pop_back();
        continue;
      }
      const Key next = untried.back();
      untried.pop_back();
      if (!stale_.contains(next) && !cutOff_.contains(next) && met.insert(next).second) {
        path.emplace_back(
            next, reached_.contains(next) ? std::vector<Key>() : graph_.predecessorsOf(next));
      }
    }
    for (const auto& [key, untried] : path) {
      reached_.insert(key);
    }
    if (path.empty()) {
      cutOff_.insert(met.begin(), met.end());
    }
    return !path.empty();
  }

 private:
  const memo::Reachability& graph_;
  const Set<Key>& roots_;
  const Set<Key>& stale_;
  Set<Key> reached_;
  Set<Key> cutOff_;
};

}  // namespace

auto mainKey() -> Key { return Demand{Demand::Kind::Main}.key(); }

void Stage::update(memo::Request& request) {
  request.enter(memo::Stage::Specialize);
  made_ = 0;
  // A cancelled update may have left this.
  dropUnwanted();
  absorb();
  for (dropUnwanted(); !stale_.empty(); dropUnwanted()) {
    makeAll(request, findDue());
  }
  if (isMainStale_) {
    makeMain(request);
  }
  request.count(memo::Stage::Specialize, 0, instances_.size() - std::min(made_, instances_.size()));
}

void Stage::absorb() {
  for (const auto& [key, before, declaration] : declarations_.take()) {
    const bool isVisible = catalog_.setDeclaration(key, declaration);
    for (const Key reader : readers_[key]) {
      if (isVisible || demands_.at(reader).declaration == key) {
        stale_.insert(reader);
      }
    }
    setRoot(key, declaration.get());
  }
  std::vector<Key> datatypes;
  for (const auto& change : datatypes_.take()) {
    datatypes.push_back(change.key);
  }
  for (const Key key : catalog_.setDatatypes(project_, datatypes)) {
    stale_.insert(readers_[key].begin(), readers_[key].end());
  }
  isMainStale_ |= std::exchange(reorderings_, project_.reorderings()) != project_.reorderings();
}

void Stage::setRoot(Key key, const typed::Declaration* declaration) {
  static const Symbol finish("SmeltHooks.finish");
  static const Symbol uncaught("SmeltHooks.uncaught");
  std::optional<Demand> root;
  for (const auto& [name, hook] : {std::pair(finish, &finish_), std::pair(uncaught, &uncaught_)}) {
    if (declaration != nullptr && declaration->inBasis && declaration->qualifiedName == name) {
      root = *hook = {Demand::Kind::Function, key};
      isMainStale_ = true;
    } else if (*hook && (*hook)->declaration == key) {
      hook->reset();
      isMainStale_ = true;
    }
  }
  if (!root && declaration != nullptr && declaration->hasEffect) {
    root = {Demand::Kind::Initialiser, key,
            std::vector(declaration->typeParameters, typed::unitType())};
  }
  if (const auto before = rootOf_.extract(key)) {
    roots_.erase(before.mapped());
    wanted_.replace(key, {}, {});
  }
  if (root) {
    roots_.insert(rootOf_[key] = root->key());
    wanted_.replace(key, {{root->key(), {true}}}, {});
    want(*root);
  }
}

// Says whether it is new.
auto Stage::want(const Demand& demand) -> bool {
  const auto [found, isNew] = demands_.try_emplace(demand.key(), demand);
  if (isNew) {
    stale_.insert(found->first);
    isMainStale_ = isMainStale_ || demand.kind == Demand::Kind::Initialiser;
  }
  return isNew;
}

void Stage::replace(Key key, const mono::InstancePtr& instance) {
  const mono::InstancePtr before = instances_.share(key);
  instances_.set(key, instance);
  stale_.erase(key);
  readers_.replace(key, readBy(before.get()), readBy(instance.get()));
  const auto noteValues = [&](typed::Type type) {
    stale_.insert(readers_[valuesOf(type)].begin(), readers_[valuesOf(type)].end());
  };
  std::vector<memo::Link> links;
  if (instance) {
    for (const Demand& demand : instance->demands) {
      links.push_back({key, demand.key()});
    }
    for (const typed::Type type : instance->constructed) {
      if (builders_[type]++ == 0) {
        noteValues(type);
      }
    }
  }
  for (size_t index = 0; before && index < before->constructed.size(); ++index) {
    if (const typed::Type type = before->constructed[index]; --builders_[type] == 0) {
      builders_.erase(type);
      noteValues(type);
    }
  }
  wanted_.replace(key, {}, links);
}

void Stage::dropUnwanted() {
  std::vector<Key> keys = wanted_.solve();
  // One that was demanded and then dropped between two solves never changed.
  keys.insert(keys.end(), stale_.begin(), stale_.end());
  for (const Key key : keys) {
    if (!wanted_[key].isSet && demands_.contains(key)) {
      const Demand demand = std::move(demands_.extract(key).mapped());
      isMainStale_ = isMainStale_ || demand.kind == Demand::Kind::Initialiser;
      replace(key, nullptr);
    }
  }
}

// Equality needs to know which datatypes have values, so it comes last.
auto Stage::findDue() const -> std::vector<Key> {
  Ways ways(wanted_, roots_, stale_);
  std::vector<Key> due;
  for (const bool isEquality : {false, true}) {
    for (const Key key : due.empty() ? memo::sorted(stale_) : std::vector<Key>()) {
      if ((demands_.at(key).kind == Demand::Kind::Equality) == isEquality && ways.leadTo(key)) {
        due.push_back(key);
      }
    }
  }
  require(!due.empty(), "specialize: no stale instance can be reached");
  return due;
}

auto Stage::instanceOf(memo::Request& request, const Demand& demand) const -> mono::InstancePtr {
  if (demand.kind != Demand::Kind::Equality) {
    const DeclarationInfo& info = catalog_.declaration(demand.declaration);
    const OfDeclaration source{demand, info.declaration, info.advice.get()};
    return request.memo(Specialisation{request.choices(), source, memo::Unkeyed(catalog_)});
  }
  const typed::Type type = demand.types[0];
  const bool hasValues = type->kind != typed::TypeKind::Data || builders_.contains(type);
  return request.memo(
      Specialisation{request.choices(), OfEquality{demand, hasValues}, memo::Unkeyed(catalog_)});
}

// Also makes the new instances that these demand, so that code which merely moves into a new one
// is never out of reach in between.
void Stage::makeAll(memo::Request& request, std::vector<Key> wave) {
  const bool takesEquality = demands_.at(wave[0]).kind == Demand::Kind::Equality;
  while (!wave.empty()) {
    std::vector<mono::InstancePtr> made(wave.size());
    request.forEach(wave.size(), [&](size_t index) {
      made[index] = instanceOf(request, demands_.at(wave[index]));
    });
    made_ += made.size();
    const std::vector<Key> keys = std::exchange(wave, {});
    for (size_t index = 0; index < keys.size(); ++index) {
      if (made[index]->hasOversizedType) {
        throw PastLimit{PastLimit::Kind::Leaves, made[index]->demand.declaration};
      }
      replace(keys[index], made[index]);
      for (const Demand& demand : made[index]->demands) {
        if (want(demand) && (takesEquality || demand.kind != Demand::Kind::Equality)) {
          wave.push_back(demand.key());
        }
      }
    }
    if (demands_.size() > instanceLimit) {
      refuse();
    }
  }
}

void Stage::makeMain(memo::Request& request) {
  Start start{.finish = finish_, .uncaught = uncaught_};
  for (const auto& [key, demand] : demands_) {
    if (demand.kind == Demand::Kind::Initialiser) {
      start.initialisers.push_back(demand);
    }
  }
  std::ranges::sort(start.initialisers, [&](const Demand& left, const Demand& right) {
    return left.declaration == right.declaration
               ? left.key() < right.key()
               : project_.precedes(left.declaration, right.declaration);
  });
  instances_.set(mainKey(), request.memo(Specialisation{request.choices(), start,
                                                        memo::Unkeyed(std::as_const(catalog_))}));
  ++made_;
  initialisers_.clear();
  std::ranges::transform(start.initialisers, std::back_inserter(initialisers_), &Demand::key);
  isMainStale_ = false;
}

void Stage::refuse() const {
  std::map<Key, size_t> counts;
  for (const auto& [key, demand] : demands_) {
    counts[demand.declaration] += demand.declaration ? 1 : 0;
  }
  throw PastLimit{
      PastLimit::Kind::Instances,
      std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first};
}

}  // namespace smelt::specialize
