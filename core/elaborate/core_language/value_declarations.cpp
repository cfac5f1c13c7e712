// `val` and `fun` (the Definition, rules 15, 25 and 26), with the value restriction.
#include <fmt/format.h>

#include <algorithm>

#include "core/base/small_vector.hpp"
#include "core/elaborate/core_language/core_elaborator.hpp"
#include "core/elaborate/core_language/successor_ml.hpp"

namespace smelt::elaborate {
namespace {

// The Definition, section 4.7.
auto isExpansive(const Term& term) -> bool {
  switch (term.shape) {
    case TermKind::Record:
    case TermKind::List:
    case TermKind::Vector:
      return std::any_of(term.parts.begin(), term.parts.end(),
                         [](const Term* part) { return isExpansive(*part); });
    case TermKind::Apply: {
      const Value* const callee = term[0].is(TermKind::Use) ? term[0].value : nullptr;
      return callee == nullptr || !callee->isConstructor || callee->meaning == Meaning::Ref ||
             isExpansive(term[1]);
    }
    // C may use a symbol that the program defines and then ignores.
    case TermKind::Address:
      return term.use >= typed::exp::Address::Use::NewVariable;
    case TermKind::If:
    case TermKind::Case:
    case TermKind::Let:
    case TermKind::Raise:
    case TermKind::Handle:
      return true;
    default:
      return false;
  }
}

auto readsRef(const Term& pattern) -> bool {
  return (pattern.is(TermKind::Constructor) && pattern.value->meaning == Meaning::Ref) ||
         std::ranges::any_of(pattern.parts, [](const Term* part) { return readsRef(*part); });
}

auto isFn(const Node& node) -> bool {
  return node.is(Kind::Parentheses) || node.is(Kind::Typed) ? isFn(node[0]) : node.is(Kind::Fn);
}

// Gives each function that a `val` or `fun` defines the directives before its keyword.
void directFunctions(PendingDirectives& pending, const Node& declaration, Terms parts) {
  uint32_t from = declaration.span.begin;
  size_t next = 1;
  for (const Term* part : parts) {
    for (Term* value : part->parts.subspan(part->is(TermKind::Val) ? 1 : 0)) {
      const Span binding = declaration[next++].span;
      while (value->is(TermKind::Let)) {
        value = value->parts.back();
      }
      if (value->is(TermKind::Function)) {
        value->directives = pending.takeForFunction({from, binding.begin});
      }
      from = binding.end;
    }
  }
}

// The heads of a function's clauses; none after an error.
auto resolveClauses(Context& context, const Node& group) -> std::vector<ClauseHead> {
  std::vector<ClauseHead> heads;
  for (const Node* clause : group.children()) {
    auto head = resolveClause(context, (*clause)[0]);
    if (!head) {
      return {};
    }
    const ClauseHead& first = heads.empty() ? *head : heads[0];
    if (head->name->name != first.name->name) {
      context
          .error(head->name->span, fmt::format("this clause is for `{}`, but the function is `{}`",
                                               head->name->name.text(), first.name->name.text()))
          .note(first.name->span, "the first clause is here");
    } else if (head->parameters.size() != first.parameters.size()) {
      context
          .error((*clause)[0].span,
                 fmt::format("this clause of `{}` has {} curried parameter{}, but the first has {}",
                             first.name->name.text(), head->parameters.size(),
                             head->parameters.size() == 1 ? "" : "s", first.parameters.size()))
          .note(group[0][0].span, "the first clause is here");
    }
    if (head->parameters.size() != first.parameters.size()) {
      return {};
    }
    heads.push_back(std::move(*head));
  }
  return heads;
}

}  // namespace

void CoreElaborator::valueDeclaration(const Node& node, bool atTop) {
  const uint32_t since = types_.tick();
  const size_t explicitVariables = typeSyntax_.scopeVariables(node);
  const size_t aliases = aliases_.size();
  SmallVector<Term*, 2> parts;
  Nodes rest = node.children(1);
  if (node.is(Kind::Fun)) {
    parts.push_back(functions(rest));
  } else {
    for (; !rest.empty() && !rest[0]->flag; rest = rest.subspan(1)) {
      parts.push_back(valBinding(*rest[0], atTop));
    }
    if (!rest.empty()) {
      parts.push_back(recursiveBindings(rest));
    }
  }
  typeSyntax_.unscopeVariables(explicitVariables);
  if (!context_.directives.empty() && !context_.failed()) {
    directFunctions(context_.directives, node, parts);
  }

  SmallVector<Named, 8> names;
  for (Term* const part : parts) {
    generalize(*part, since);
    // Each binding has checked its own variables against each other.
    for (const Variable* variable : part->variables) {
      if (parts.size() > 1 && !variable->name.empty()) {
        names.push_back({variable->name, variable->span});
      }
    }
    bindGeneral(*part, node.broken);
    emit(part);
    if (context_.observer != nullptr) {
      context_.observer->declaration(context_, *part);
    }
  }
  for (const auto& [alias, variable] : std::span(aliases_).subspan(aliases)) {
    bindVariable(*alias, *variable, node.broken);
  }
  aliases_.resize(aliases);
  context_.requireDistinct(names, "bound here");
}

auto CoreElaborator::declaredPattern(const Node& node) -> Term* {
  bindingGlobals_ = locals_ == nullptr;
  Term* const term = pattern(node);
  bindingGlobals_ = false;
  return term;
}

auto CoreElaborator::valBinding(const Node& node, bool atTop) -> Term* {
  const size_t from = bound_.size();
  Term* const left = declaredPattern(node[0]);
  const auto variables = takeVariables(from);
  Term* const value = expression(node[1]);
  const bool annotated = node[0].is(Kind::Typed);
  const Expectation expected{left->type, annotated ? node[0][1].span : node[0].span,
                             annotated ? "the annotation is here" : "the pattern is here"};
  if (!require(expected, *value,
               annotated ? "this expression does not have the type of its annotation"
                         : "this expression does not have the type of its pattern")) {
    types_.unify(errorType(), left->type);
  }
  if (value->is(TermKind::Function) && left->is(TermKind::Bind)) {
    value->name = left->variable->name;
  }
  Term* const term = make(TermKind::Val, node.span, nullptr, {left, value});
  term->variables = variables;
  // Each instance matches an extended pattern again, and must come to the same result.
  term->flag = isExpansive(*value) || (isExtended(*left) && readsRef(*left));
  if (!left->is(TermKind::Bind) || !left->parts.empty()) {
    noteMatch(*term, {MatchKind::Bind, node[0].span, context_.arena().copy(std::array{term})});
    // The Definition (section 4.11) asks for no warning at the top level.
    if (atTop) {
      matches_.pop_back();
    }
  }
  return term;
}

auto CoreElaborator::recursiveBindings(Nodes bindings) -> Term* {
  Term* const group = makeWith(TermKind::Functions, bindings[0]->span, nullptr, bindings.size());
  group->variables = context_.arena().array<Variable*>(bindings.size());
  const size_t from = bound_.size();
  const size_t aliases = aliases_.size();
  for (size_t index = 0; index < bindings.size(); ++index) {
    const size_t own = bound_.size();
    inRecursivePattern_ = true;
    const Term* const left = declaredPattern((*bindings[index])[0]);
    inRecursivePattern_ = false;
    // Only variables can match a function, so any other pattern fails to unify below.
    Variable* const variable =
        bound_.size() > own ? bound_[own] : newVariable({}, nullptr, left->span);
    variable->type = left->type;
    group->variables[index] = variable;
    for (size_t alias = own + 1; alias < bound_.size(); ++alias) {
      aliases_.emplace_back(bound_[alias], variable);
    }
  }
  takeVariables(from);
  const Scope::Mark mark = context_.scope.mark();
  bindMonomorphic(group->variables);
  for (const auto& [alias, variable] : std::span(aliases_).subspan(aliases)) {
    context_.bindLocal(alias->name, alias->origin, {.type = variable->type, .local = variable});
  }
  for (size_t index = 0; index < bindings.size(); ++index) {
    const Node& right = (*bindings[index])[1];
    const Variable& variable = *group->variables[index];
    Term* const function = group->parts[index] = expression(right);
    function->name = variable.name;
    if (!isFn(right)) {
      context_.error(right.span, "the right-hand side of a `val rec` must be a `fn`");
    } else {
      require({variable.type, variable.span, "its pattern is here"}, *function,
              "this function does not have the type that its pattern and its uses give it");
    }
  }
  context_.scope.rollBack(mark);
  return group;
}

auto CoreElaborator::functions(Nodes groups) -> Term* {
  Term* const term = makeWith(TermKind::Functions, groups[0]->span, nullptr, groups.size());
  const size_t from = bound_.size();
  std::vector<std::vector<ClauseHead>> heads;
  for (const Node* group : groups) {
    const auto& clauses = heads.emplace_back(resolveClauses(context_, *group));
    const Node& name = clauses.empty() ? (*group)[0][0][0] : *clauses[0].name;
    Type type = errorType();
    if (!clauses.empty()) {
      context_.requireBindable({name.name, name.span}, false);
      warnIfConstructor(name);
      const Context::Nested nested(context_, name.span, clauses[0].parameters.size());
      type = types_.unknown();
      for (size_t count = 0; count < clauses[0].parameters.size(); ++count) {
        type = types_.arrow(types_.unknown(), type);
      }
    }
    bindingGlobals_ = locals_ == nullptr;
    bound_.push_back(declareVariable(name, type, true));
    bindingGlobals_ = false;
  }
  term->variables = takeVariables(from);
  const Scope::Mark mark = context_.scope.mark();
  bindMonomorphic(term->variables);
  for (size_t index = 0; index < groups.size(); ++index) {
    term->parts[index] = heads[index].empty()
                             ? erroneous(groups[index]->span)
                             : function(*groups[index], heads[index], *term->variables[index]);
  }
  context_.scope.rollBack(mark);
  return term;
}

auto CoreElaborator::function(const Node& group, std::span<const ClauseHead> heads,
                              const Variable& variable) -> Term* {
  const size_t arity = heads[0].parameters.size();
  SmallVector<Expectation> expected;
  Type type = variable.type;
  for (const Node* parameter : heads[0].parameters) {
    expected.push_back({type->arguments[0], parameter->span});
    type = type->arguments[1];
  }
  Expectation result{type, group[0][2].span};
  const auto check = [&](Expectation& expectation, const Term& found, const char* headline) {
    if (!require(expectation, found, headline)) {
      expectation.type = errorType();
      types_.unify(errorType(), found.type);
    }
    if (*expectation.reason == '\0') {
      expectation.reason = "the first clause has this";
    }
  };

  Term* const term = makeWith(TermKind::Function, group.span, variable.type, group.count);
  term->name = variable.name;
  for (size_t index = 0; index < group.count; ++index) {
    const Node& clause = group[index];
    if (const Entry* const self =
            index > 0 ? context_.find(Space::Value, variable.name) : nullptr) {
      context_.observe(heads[index].name->span, *self);
      if (self->origin) {
        context_.names.uses.push_back({self->origin, heads[index].name->span, true});
      }
    }
    const Scope::Mark mark = context_.scope.mark();
    const size_t from = bound_.size();
    Term* const rule = term->parts[index] = makeWith(TermKind::Rule, clause.span, type, arity + 1);
    for (size_t position = 0; position < arity; ++position) {
      rule->parts[position] = pattern(*heads[index].parameters[position]);
      check(expected[position], (*rule)[position],
            index == 0 ? "this parameter does not fit the earlier uses of the function"
                       : "this pattern has the wrong type");
    }
    rule->variables = takeVariables(from);
    bindMonomorphic(rule->variables);
    if (!clause[1].is(Kind::Absent)) {
      const Term written{.span = clause[1].span, .type = typeSyntax_.type(clause[1])};
      check(result, written, "this result type does not fit the function");
      result = {written.type, written.span, "the result type is declared here"};
    }
    rule->parts[arity] = expression(clause[2]);
    check(result, (*rule)[arity],
          *result.reason == '\0' ? "this result does not fit the recursive uses of the function"
                                 : "this result has the wrong type");
    context_.scope.rollBack(mark);
  }
  noteMatch(*term, {MatchKind::Match, variable.span, term->parts, variable.name});
  return term;
}

void CoreElaborator::generalize(Term& declaration, uint32_t since) {
  SmallVector<Type, 8> types;
  for (const Variable* variable : declaration.variables) {
    types.push_back(variable->type);
  }
  const Types generics = types_.generalizable(types, since);
  if (declaration.flag) {
    const auto rigid = std::find_if(generics.begin(), generics.end(),
                                    [](Type type) { return type->is(Form::Rigid); });
    if (rigid != generics.end()) {
      context_.error(declaration[1].span,
                     fmt::format("the type variable `{}` cannot be generalised, because this "
                                 "expression is not a value\n  a function written with `fn` or "
                                 "`fun` is one",
                                 (*rigid)->name.text()));
      for (Variable* const variable : declaration.variables) {
        variable->type = errorType();
      }
    }
    return;
  }
  declaration.types = generics;
  const bool shared = declaration.is(TermKind::Functions) || types.size() == 1 || generics.empty();
  for (Variable* const variable : declaration.variables) {
    variable->generics = shared ? generics : types_.generalizable({&variable->type, 1}, since);
  }
}

void CoreElaborator::bindGeneral(const Term& declaration, bool broken) {
  for (Variable* const variable : declaration.variables) {
    if (locals_ == nullptr) {
      variable->global = context_.freshKey(Space::Value, variable->name);
    }
    if (!variable->name.empty()) {
      bindVariable(*variable, *variable, broken);
    }
  }
}

void CoreElaborator::bindVariable(const Variable& name, Variable& variable, bool broken) {
  Value value{.type = broken ? errorType() : variable.type,
              .arity = static_cast<uint32_t>(variable.generics.size()),
              .global = variable.global};
  if (value.arity > 0 || variable.global) {
    value.type = types_.quantify(value.type, variable.generics);
  }
  if (variable.global) {
    const ValuePtr sealed = seal(std::move(value));
    context_.notePlace(sealed, name.span);
    if (context_.settings.forEditor && sealed->hash == 0) {
      context_.saver.noteOpenType(name.span, sealed->type);
    }
    context_.scope.add({Space::Value, name.name, sealed, name.origin});
  } else {
    value.local = &variable;
    context_.bindLocal(name.name, name.origin, std::move(value));
  }
}

void CoreElaborator::emit(Term* declaration) {
  if (locals_ != nullptr) {
    locals_->push_back(declaration);
  } else {
    context_.output(declaration);
  }
}

auto CoreElaborator::bindTerm(Variable* variable, Term* value) -> Term* {
  Term* const left = make(TermKind::Bind, variable->span, variable->type);
  left->variable = variable;
  Term* const term = make(TermKind::Val, variable->span, nullptr, {left, value});
  term->variables = context_.arena().copy(std::array{variable});
  term->types = variable->generics;
  return term;
}

// `do e` is `val () = e`, and an expression at the top level is `val it = e`.
void CoreElaborator::anonymousValue(const Node& node) {
  const uint32_t since = types_.tick();
  const size_t explicitVariables = typeSyntax_.scopeUnguarded(node[0]);
  Term* const value = expression(node[0]);
  typeSyntax_.unscopeVariables(explicitVariables);
  if (node.is(Kind::Do)) {
    require({builtins().unit}, *value, "the expression of a `do` must have type unit");
    return emit(discard(value));
  }
  Term* const term = bindTerm(newVariable(Symbol("it"), value->type, node.span), value);
  term->flag = isExpansive(*value);
  generalize(*term, since);
  bindGeneral(*term, false);
  emit(term);
}

auto CoreElaborator::wrap(Symbol name, const Value& value, bool tag, Span span) -> Key {
  const auto generics = context_.arena().array<Type>(value.arity);
  for (Type& generic : generics) {
    generic = types_.rigid({}, false);
  }
  Term* const term = make(tag ? TermKind::Tag : TermKind::Use, span,
                          tag ? builtins().exceptionTag : types_.substitute(value.type, generics));
  term->value = &value;
  term->types = generics;
  Variable* const variable = newVariable(name, term->type, span);
  variable->generics = generics;
  variable->global = context_.freshKey(Space::Functor, name);
  emit(bindTerm(variable, term));
  return variable->global;
}

}  // namespace smelt::elaborate
