// Makes one instance. The files that are named below share this class.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/specialize/builder.hpp"
#include "core/specialize/match.hpp"

namespace smelt::specialize {

class Instantiator final : MatchHost {
 public:
  Instantiator(const Catalog& catalog, const mono::Demand& demand)
      : builder_(catalog, demand), catalog_(catalog), demand_(demand), lambdaKey_(demand.key()) {}

  auto run() -> mono::Instance;

 private:
  using Demand = mono::Demand;
  using LocalId = typed::LocalId;
  using Types = std::vector<Type>;

  // One copy of a local polymorphic binding or function group.
  struct Copy {
    Types types;
    Key key;
    size_t* budget = nullptr;
    mono::Vars variables;
    // By member: its curried form, once that is used.
    mono::Vars curried;
  };

  // A local binding that is copied on demand, after all the code in its scope has been translated.
  struct Template {
    const std::vector<uint32_t>* typeVariables = nullptr;
    std::vector<LocalId> locals;
    std::vector<typed::ExpId> values;
    bool isFunctions = false;
    // Zero if it is not to be cloned.
    size_t cloneSize = 0;
    // The same, for hot uses alone.
    size_t hotCloneSize = 0;
    std::deque<Copy> copies;
    Map<Key, Copy*> shared;
    // The copy that is being translated, to which the group's own uses refer.
    Copy* current = nullptr;
  };

  struct Meaning {
    VarId variable;
    Template* group = nullptr;
    uint32_t member = 0;
  };

  // The declaration that is being translated: the instance's own, a clone, or an alias.
  struct Frame {
    const typed::Declaration* declaration = nullptr;
    Types types;
    Store<LocalId, Meaning> locals;
    Key copy;
    const profile::Advice* advice = nullptr;
    Frame* outer = nullptr;
    // In a clone, what the declaration's recursive uses mean.
    VarId self;
    // In a clone from the Basis Library, the heat of its use.
    std::optional<uint8_t> heatOfUse;
  };

  // The function part of an application.
  struct Callee {
    // How many curried arguments it takes at once.
    uint32_t arity = 1;
    // A primitive has `expand`; anything else gives its code for a call, and as a value.
    std::function<ExpId(ExpId argument, const Site& site)> expand;
    std::function<ExpId()> forCall;
    std::function<ExpId()> asValue;
    mono::Origin origin;
  };

  // A function as its curried form needs to know it.
  struct Signature {
    Type type = nullptr;
    mono::Origin origin;
    // One for each argument that it takes at once.
    std::vector<mono::Origin> parameters;
  };

  // Gives a variable another value until the end of the scope.
  template <class T>
  class Scoped {
   public:
    Scoped(T& place, T value) : place_(place), old_(std::exchange(place, std::move(value))) {}
    Scoped(const Scoped&) = delete;
    auto operator=(const Scoped&) -> Scoped& = delete;
    ~Scoped() { place_ = std::move(old_); }

   private:
    T& place_;
    T old_;
  };

  // instantiate.cpp
  auto frameOf(const DeclarationInfo& info, Types types, Key copy) const -> Frame;
  auto at(typed::ExpId id) const -> const typed::Exp&;
  auto closeType(Type type) -> Type override;
  auto typeOf(typed::ExpId id) -> Type;
  auto closeTypes(const Types& types) -> Types;
  auto siteOf(PlaceId place) const -> Site;
  // An anonymous function that is bound to a name is known by that name.
  auto originOf(typed::ExpId id, Symbol boundTo = {}) const -> mono::Origin;
  void noteContext(Symbol name, Type type);
  // Counts only equal names in the same function, so that an edit elsewhere leaves it alone.
  auto freshKey(Symbol name) -> Key;
  auto variableFor(LocalId local) -> VarId;
  auto declare(LocalId local) -> VarId override;
  auto lambda(typed::ExpId id, uint32_t arity, const mono::Origin& origin, Key key) -> mono::Lambda;
  void markParameters(const mono::Lambda& made, typed::ExpId body);
  auto asExp(mono::Lambda made) -> ExpId;
  auto globalCallee(const typed::exp::Global& global, Type type, uint8_t heat) -> Callee;
  // `heat` is that of the call, if there is one.
  auto calleeOf(typed::ExpId id, uint8_t heat = 0) -> Callee;
  auto valueOf(const Callee& callee, Type type) -> ExpId;
  void bindValue(const typed::binding::Value& binding, Bindings& bindings);
  auto anonymous(typed::ExpId id, Symbol boundTo = {}) -> ExpId;
  auto list(const typed::exp::List& node, Type type) -> ExpId;
  auto caseOf(const typed::exp::Case& node, const Layout* layout, const Site& site) -> ExpId;
  auto handle(const typed::exp::Handle& node, const Layout* layout, const Site& site) -> ExpId;
  auto translate(typed::ExpId id) -> ExpId override;

  // local_copies.cpp
  auto copyOf(Template& group, const Types& typeArguments, uint8_t heat) -> Copy&;
  void bindTypes(const Template& group, const Copy& copy);
  auto localCallee(const typed::exp::Local& local, uint8_t heat) -> Callee;
  auto templateOf(const typed::Binding& binding) -> Template;
  void emitCopy(Template& group, Copy& copy, Bindings& bindings);
  auto let(const typed::exp::Let& node) -> ExpId;

  // clone.cpp
  // Where to charge a clone of `size`, if there is room for it.
  auto reserveClone(size_t size) -> size_t*;
  // Whether a use of this heat gets a clone that is too large for others.
  auto reserveHotClone(size_t size, uint8_t heat) -> bool;
  // `size` is charged to the use's budget. With zero, only a hot use gets a clone.
  auto clone(const DeclarationInfo& info, size_t size, const Types& types, Type type, uint8_t heat)
      -> std::optional<Callee>;
  void setCloneSizes(Template& group) const;

  // curried_calls.cpp
  auto signatureOf(typed::ExpId id, const mono::Origin& origin) -> Signature;
  // `fn a => fn b => worker (a, b)`, from the parameter after `earlier` on.
  auto curry(Signature signature, ExpId worker, Exps earlier = {}) -> mono::Lambda;
  auto arityAt(typed::ExpId id) const -> uint32_t;
  static auto plainCallee(ExpId code) -> Callee;
  // A callee whose `worker` is bound by `bindings`, or in scope already.
  auto workerCallee(const Signature& signature, Bindings bindings, VarId worker) -> Callee;
  auto application(typed::ExpId id) -> ExpId;
  auto call(ExpId function, std::span<const typed::ExpId> applications) -> ExpId;

  Builder builder_;
  const Catalog& catalog_;
  const Demand& demand_;
  Frame* frame_ = nullptr;
  Key lambdaKey_;
  Map<Key, uint32_t> ordinals_;
  // Set inside a clone.
  size_t* budget_ = nullptr;
  std::deque<size_t> budgets_;
  size_t hotClonesSize_ = 0;
};

}  // namespace smelt::specialize
