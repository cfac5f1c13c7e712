#include "core/elaborate/semantic/realisation.hpp"

#include "core/base/small_vector.hpp"
#include "core/elaborate/semantic/specification.hpp"

namespace smelt::elaborate {

void Realisation::set(Tycon tycon, Type body) {
  functions_[tycon] = body;
  if (!realisedTypes_.empty() || !realisedEnvironments_.empty()) {
    realisedTypes_ = {};
    realisedEnvironments_ = {};
  }
}

auto Realisation::find(Tycon tycon) const -> Type {
  const auto at = functions_.find(tycon);
  return at == functions_.end() ? nullptr : at->second;
}

auto Realisation::type(Type type) -> Type {
  type = prune(type);
  if (type->is(Form::Unknown) || type->is(Form::Rigid)) {
    return unsolved(type);
  }
  if (type->frozen && keepsFrozen()) {
    return type;
  }
  if (type->arguments.empty()) {
    return type->is(Form::Named) ? compound(type) : type;
  }
  if (const auto known = realisedTypes_.find(type); known != realisedTypes_.end()) {
    return known->second;
  }
  const Type result = compound(type);
  realisedTypes_.emplace(type, result);
  return result;
}

auto Realisation::compound(Type type) -> Type {
  SmallVector<Type, 8> arguments;
  bool same = type->frozen;
  for (const Type argument : type->arguments) {
    same = arguments.emplace_back(this->type(argument)) == argument && same;
  }
  if (type->is(Form::Named)) {
    Type body = find(type->tycon);
    body = body != nullptr ? body : unmapped(type->tycon);
    if (body != nullptr && chained_) {
      body = this->type(body);
      remember(type->tycon, body);
    }
    if (body != nullptr) {
      return types_.substitute(body, arguments);
    }
  }
  return same ? type : types_.rebuild(*type, arguments);
}

auto Realisation::value(const ValuePtr& value) -> ValuePtr {
  const Type scheme = type(value->type);
  const Type instance = value->instance == nullptr ? nullptr : type(value->instance);
  const bool moved = moves(*value);
  if (scheme == value->type && instance == value->instance && !moved &&
      value->alternatives.empty()) {
    return value;
  }
  Value copy = *value;
  copy.type = scheme;
  copy.instance = instance;
  for (auto& alternative : copy.alternatives) {
    alternative.second = this->value(alternative.second);
  }
  if (moved) {
    move(copy);
  }
  return seal(std::move(copy));
}

auto Realisation::typeBinding(const Entry& entry) -> BindingPtr {
  const auto& original = entry.as<TypeBinding>();
  const Type body = type(original.body);
  auto constructors = changed(original.constructors);
  if (body == original.body && !constructors) {
    return entry.binding;
  }
  return seal(TypeBinding{
      {}, original.arity, body, std::move(constructors).value_or(original.constructors)});
}

auto Realisation::binding(const Entry& entry) -> BindingPtr {
  if (entry.binding->hash != 0 && keepsFrozen()) {
    return entry.binding;
  }
  switch (entry.space) {
    case Space::Value:
      return value(entry.share<Value>());
    case Space::Type:
      return typeBinding(entry);
    case Space::Structure:
      return environment(entry.share<Environment>());
    case Space::Functor: {
      Functor functor = entry.as<Functor>();
      functor.result = environment(functor.result);
      return seal(std::move(functor));
    }
    default:
      return entry.binding;
  }
}

auto Realisation::changed(const std::vector<Entry>& all) -> std::optional<std::vector<Entry>> {
  std::optional<std::vector<Entry>> result;
  for (size_t index = 0; index < all.size(); ++index) {
    BindingPtr realised = binding(all[index]);
    if (!result && realised != all[index].binding) {
      result.emplace().reserve(all.size());
      result->assign(all.begin(), all.begin() + static_cast<ptrdiff_t>(index));
    }
    if (result) {
      result->emplace_back(all[index].space, all[index].name, std::move(realised),
                           all[index].origin);
      result->back().through = all[index].through;
    }
  }
  return result;
}

auto Realisation::entries(std::vector<Entry> all) -> std::vector<Entry> {
  for (Entry& entry : all) {
    entry.binding = binding(entry);
  }
  return all;
}

auto Realisation::environment(const EnvironmentPtr& environment) -> EnvironmentPtr {
  if (const auto known = realisedEnvironments_.find(environment.get());
      known != realisedEnvironments_.end()) {
    return known->second.second;
  }
  EnvironmentPtr result = realise(environment);
  realisedEnvironments_[environment.get()] = {environment, result};
  return result;
}

auto Realisation::realise(const EnvironmentPtr& environment) -> EnvironmentPtr {
  if (EnvironmentPtr argument = environment->formal ? argumentFor(environment->formal) : nullptr) {
    return argument;
  }
  auto realisedConformance = conformance(environment->conformance);
  const bool conformsAlike = realisedConformance == environment->conformance;
  if (environment->entries.areDeferred() && !environment->formal) {
    if (conformsAlike) {
      return environment;
    }
    if (EnvironmentPtr use = realisedConformance ? useOf(realisedConformance) : nullptr) {
      return use;
    }
  }
  auto realised = changed(environment->entries);
  if (!realised && conformsAlike) {
    return environment;
  }
  if (!realised) {
    realised = environment->entries.all();
  }
  return makeEnvironment(std::move(*realised), std::move(realisedConformance));
}

auto Realisation::conformance(const std::shared_ptr<const Conformance>& original)
    -> std::shared_ptr<const Conformance> {
  if (!original || keepsFrozen()) {
    return original;
  }
  std::vector<Type> types = original->types;
  for (Type& image : types) {
    image = type(image);
  }
  return types == original->types ? original
                                  : makeConformance(original->specification, std::move(types));
}

auto Freezer::unsolved(Type unknown) -> Type {
  // Anything but a plain unknown is left only after an error.
  if (unknown->is(Form::Rigid) || unknown->labels != nullptr) {
    return errorType();
  }
  guessed_ = true;
  return builtins().undetermined;
}

}  // namespace smelt::elaborate
