#include "core/elaborate/modules/apply_functor.hpp"

#include "core/base/small_vector.hpp"
#include "core/elaborate/semantic/template_keys.hpp"
#include "core/typed/seal.hpp"

namespace smelt::elaborate {

Substitution::Substitution(const Application& application, const Formals& formals,
                           Substitution* outer)
    : application_(application),
      formals_(formals),
      outer_(outer),
      hash_(hashOf(application.hash, outer == nullptr ? 0 : outer->hash_)) {}

auto Substitution::entryFor(Key formal) -> const Entry* {
  if (const auto known = arguments_.find(formal); known != arguments_.end()) {
    return known->second;
  }
  const std::optional<Formals::Member> member = formals_.find(formal);
  const EnvironmentPtr structure = member ? structureFor(member->structure) : nullptr;
  return arguments_[formal] = structure ? structure->find(member->id) : nullptr;
}

auto Substitution::valueFor(Key formal) -> const Value* {
  const Entry* const entry = entryFor(formal);
  return entry != nullptr ? &entry->as<Value>() : nullptr;
}

auto Substitution::structureFor(Key formal) -> EnvironmentPtr {
  if (formal == formals_.root()) {
    return application_.argument;
  }
  const Entry* const entry = entryFor(formal);
  return entry != nullptr ? entry->share<Environment>() : nullptr;
}

auto Substitution::ownType(typed::Type type) -> typed::Type {
  if (type->arguments.empty() && !isTemplate(type->name)) {
    return type;
  }
  if (const auto known = ownTypes_.find(type); known != ownTypes_.end()) {
    return known->second;
  }
  SmallVector<typed::Type> arguments;
  bool same = true;
  for (const typed::Type argument : type->arguments) {
    same = arguments.emplace_back(ownType(argument)) == argument && same;
  }
  typed::Type result = type;
  if (!isTemplate(type->name)) {
    result = same ? type : typed::makeType(type->kind, arguments, type->index, type->name);
  } else if (const auto given = application_.types.find(type->name);
             given != application_.types.end()) {
    result = typed::substitute(given->second, arguments);
  } else {
    result =
        typed::makeType(type->kind, arguments, 0, deriveKey(application_.key, type->name.bits));
  }
  ownTypes_.emplace(type, result);
  return result;
}

auto Substitution::type(typed::Type type) -> typed::Type {
  if (outer_ == nullptr) {
    return ownType(type);
  }
  typed::Type& result = types_[type];
  if (result == nullptr) {
    result = outer_->type(ownType(type));
  }
  return result;
}

auto Substitution::key(Key key) const -> Key {
  const Key own = deriveKey(application_.key, key.bits);
  return outer_ == nullptr ? own : outer_->key(own);
}

void Substitution::redirect(typed::exp::Global& global) {
  for (typed::Type& argument : global.typeArguments) {
    argument = ownType(argument);
  }
  if (isTemplate(global.declaration)) {
    const Value* const given = valueFor(global.declaration);
    global.declaration =
        given != nullptr ? given->global : deriveKey(application_.key, global.declaration.bits);
    if (given != nullptr && given->instance != nullptr) {
      global.typeArguments =
          typed::substitute(given->instance->lowered, global.typeArguments)->arguments;
    }
  }
  if (outer_ != nullptr) {
    outer_->redirect(global);
  }
}

auto Substitution::declaration(const typed::Declaration& original) -> typed::DeclarationPtr {
  typed::Declaration copy = original;
  copy.key = key(original.key);
  if (!copy.qualifiedName.empty()) {
    std::string name(copy.qualifiedName.text());
    for (const Substitution* level = this; level != nullptr; level = level->outer_) {
      name.insert(0, level->application_.prefix);
    }
    copy.qualifiedName = Symbol(name);
  }
  for (typed::Exp& exp : copy.exps) {
    exp.type = type(exp.type);
    if (auto* const global = std::get_if<typed::exp::Global>(&exp.node)) {
      redirect(*global);
    } else if (auto* const local = std::get_if<typed::exp::Local>(&exp.node)) {
      for (typed::Type& argument : local->typeArguments) {
        argument = type(argument);
      }
    }
  }
  for (typed::Pattern& pattern : copy.patterns) {
    pattern.type = type(pattern.type);
  }
  for (typed::Local& local : copy.locals) {
    local.type = type(local.type);
  }
  return sealDeclaration(std::move(copy));
}

auto Substitution::datatype(const typed::Datatype& original) -> typed::DatatypePtr {
  typed::Datatype copy = original;
  copy.key = key(original.key);
  for (auto& constructor : copy.constructors) {
    constructor.argument = constructor.argument == nullptr ? nullptr : type(constructor.argument);
  }
  return sealDatatype(std::move(copy));
}

}  // namespace smelt::elaborate
