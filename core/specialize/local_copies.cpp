// Local polymorphic bindings. Each gets a copy for every list of types at which it is used, once
// all the code in its scope has been translated and so has asked for them.
#include <algorithm>

#include "core/base/error.hpp"
#include "core/specialize/instantiator.hpp"

namespace smelt::specialize {

namespace exp = typed::exp;

auto Instantiator::copyOf(Template& group, const Types& typeArguments, uint8_t heat) -> Copy& {
  if (group.current != nullptr) {
    return *group.current;
  }
  Copy copy{closeTypes(typeArguments)};
  copy.key = Demand{.types = copy.types}.key();
  if (group.cloneSize != 0) {
    copy.budget = reserveClone(group.cloneSize);
  }
  const bool isHotClone = copy.budget == nullptr && reserveHotClone(group.hotCloneSize, heat);
  if (copy.budget != nullptr || isHotClone) {
    copy.key = keyOf(copy.key, group.copies.size());
  } else if (const auto found = group.shared.find(copy.key); found != group.shared.end()) {
    return *found->second;
  }
  bindTypes(group, copy);
  for (const LocalId local : group.locals) {
    copy.variables.push_back(variableFor(local));
  }
  copy.curried.resize(group.locals.size());
  const Key key = copy.key;
  return *(group.shared[key] = &group.copies.emplace_back(std::move(copy)));
}

void Instantiator::bindTypes(const Template& group, const Copy& copy) {
  for (size_t index = 0; index < copy.types.size(); ++index) {
    frame_->types[(*group.typeVariables)[index]] = copy.types[index];
  }
}

auto Instantiator::localCallee(const exp::Local& local, uint8_t heat) -> Callee {
  const Meaning meaning = frame_->locals[local.local];
  if (meaning.group == nullptr) {
    require(static_cast<bool>(meaning.variable), "specialize: a local is not in scope");
    return plainCallee(builder_.use(meaning.variable));
  }
  Copy& copy = copyOf(*meaning.group, local.typeArguments, heat);
  Callee callee = plainCallee(builder_.use(copy.variables[meaning.member]));
  if (meaning.group->isFunctions) {
    callee.arity = arityAt(meaning.group->values[meaning.member]);
  }
  if (callee.arity > 1) {
    callee.asValue = [this, &curried = copy.curried[meaning.member]] {
      curried = curried ? curried : builder_.variable(mono::functionLayout());
      return builder_.use(curried);
    };
  }
  return callee;
}

auto Instantiator::templateOf(const typed::Binding& binding) -> Template {
  if (const auto* value = std::get_if<typed::binding::Polymorphic>(&binding)) {
    const bool isFunction = std::holds_alternative<exp::Lambda>(at(value->value).node);
    return {&value->typeVariables, {value->local}, {value->value}, isFunction};
  }
  const auto& group = std::get<typed::binding::Functions>(binding);
  return {&group.typeVariables, group.locals, group.values, true};
}

void Instantiator::emitCopy(Template& group, Copy& copy, Bindings& bindings) {
  bindTypes(group, copy);
  const Symbol name = frame_->declaration->locals[group.locals[0]].name;
  const bool isOnly = group.copies.size() == 1;
  const Scoped inGroup(group.current, &copy);
  const Scoped inBudget(budget_, copy.budget != nullptr ? copy.budget : budget_);
  const Scoped inCopy(frame_->copy, isOnly ? frame_->copy : keyOf(frame_->copy, name, copy.key));
  if (!isOnly) {
    noteContext(name, typeOf(group.values[0]));
  }
  if (!group.isFunctions) {
    bindings.emplace_back(mono::ValueBinding{copy.variables[0], translate(group.values[0])});
    return;
  }
  mono::FunctionBindings functions;
  for (size_t member = 0; member < group.values.size(); ++member) {
    const typed::ExpId value = group.values[member];
    const mono::Origin origin =
        originOf(value, frame_->declaration->locals[group.locals[member]].name);
    functions.variables.push_back(copy.variables[member]);
    functions.lambdas.push_back(lambda(value, arityAt(value), origin, freshKey(origin.name)));
  }
  for (size_t member = 0; member < group.values.size(); ++member) {
    if (copy.curried[member]) {
      const typed::ExpId value = group.values[member];
      const mono::Origin origin = functions.lambdas[member].origin;
      functions.variables.push_back(copy.curried[member]);
      functions.lambdas.push_back(
          curry(signatureOf(value, origin), builder_.use(copy.variables[member])));
    }
  }
  bindings.emplace_back(std::move(functions));
}

auto Instantiator::let(const exp::Let& node) -> ExpId {
  std::vector<Bindings> code(node.bindings.size());
  std::vector<std::unique_ptr<Template>> groups(node.bindings.size());
  for (size_t index = 0; index < code.size(); ++index) {
    if (const auto* value = std::get_if<typed::binding::Value>(&node.bindings[index])) {
      bindValue(*value, code[index]);
      continue;
    }
    groups[index] = std::make_unique<Template>(templateOf(node.bindings[index]));
    Template& group = *groups[index];
    setCloneSizes(group);
    for (uint32_t member = 0; member < group.locals.size(); ++member) {
      frame_->locals[group.locals[member]] = {{}, &group, member};
    }
  }
  const ExpId body = translate(node.body);
  // A copy can ask only for copies of earlier bindings.
  for (size_t index = code.size(); index-- > 0;) {
    if (groups[index]) {
      for (Copy& copy : groups[index]->copies) {
        emitCopy(*groups[index], copy, code[index]);
      }
    }
  }
  Bindings bindings;
  for (Bindings& part : code) {
    std::ranges::move(part, std::back_inserter(bindings));
  }
  return builder_.let(std::move(bindings), body);
}

}  // namespace smelt::specialize
