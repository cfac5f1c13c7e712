// Realisations (the Definition, section 5.2): maps from type names to type functions, applied to
// types and environments. What they leave unchanged stays shared.
#pragma once

#include "core/elaborate/semantic/environment.hpp"

namespace smelt::elaborate {

class Realisation {
 public:
  // A chained realisation is applied to its own results too.
  explicit Realisation(TypeStore& types, bool chained = false) : types_(types), chained_(chained) {}
  Realisation(const Realisation&) = delete;
  auto operator=(const Realisation&) -> Realisation& = delete;
  virtual ~Realisation() = default;

  void set(Tycon tycon, Type body);
  // Null if it is not mapped.
  auto find(Tycon tycon) const -> Type;
  auto empty() const -> bool { return functions_.empty(); }

  auto type(Type type) -> Type;
  auto binding(const Entry& entry) -> BindingPtr;
  auto entries(std::vector<Entry> all) -> std::vector<Entry>;
  auto environment(const EnvironmentPtr& environment) -> EnvironmentPtr;
  // Null for null, and if a type of the result has an error.
  auto conformance(const std::shared_ptr<const Conformance>& original)
      -> std::shared_ptr<const Conformance>;

 protected:
  auto types() -> TypeStore& { return types_; }
  void remember(Tycon tycon, Type body) { functions_[tycon] = body; }

  // What a realisation may change besides: names that are not mapped (null keeps one), unknowns,
  // where a value is, and structures of a functor's parameter (null keeps one).
  virtual auto unmapped(Tycon /*tycon*/) -> Type { return nullptr; }
  virtual auto unsolved(Type unknown) -> Type { return unknown; }
  virtual auto moves(const Value& /*value*/) const -> bool { return false; }
  virtual void move(Value& /*value*/) {}
  virtual auto argumentFor(Key /*formal*/) -> EnvironmentPtr { return nullptr; }
  virtual auto keepsFrozen() const -> bool { return false; }

 private:
  auto compound(Type type) -> Type;
  auto value(const ValuePtr& value) -> ValuePtr;
  auto typeBinding(const Entry& entry) -> BindingPtr;
  auto realise(const EnvironmentPtr& environment) -> EnvironmentPtr;
  auto changed(const std::vector<Entry>& all) -> std::optional<std::vector<Entry>>;

  TypeStore& types_;
  bool chained_;
  Map<Tycon, Type> functions_;
  Map<Type, Type> realisedTypes_;
  // Each holds its original too, so that the address is not used again.
  Map<const Environment*, std::pair<EnvironmentPtr, EnvironmentPtr>> realisedEnvironments_;
};

// Makes bindings fit to leave their unit: each unknown that is left becomes `undetermined`.
class Freezer : public Realisation {
 public:
  using Realisation::Realisation;
  auto guessed() const -> bool { return guessed_; }

 private:
  auto unsolved(Type unknown) -> Type override;
  auto keepsFrozen() const -> bool override { return true; }

  bool guessed_ = false;
};

}  // namespace smelt::elaborate
