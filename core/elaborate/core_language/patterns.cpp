// Patterns (the Definition, rules 32 to 43).
#include <fmt/format.h>

#include <algorithm>

#include "core/base/small_vector.hpp"
#include "core/elaborate/core_language/core_elaborator.hpp"
#include "core/elaborate/core_language/successor_ml.hpp"

namespace smelt::elaborate {
namespace {

// Makes a pattern bind `kept` in place of the variables with the same names.
void redirect(Term& pattern, std::span<Variable* const> kept) {
  if (pattern.is(TermKind::Bind)) {
    const auto same = std::find_if(kept.begin(), kept.end(), [&](const Variable* variable) {
      return variable->name == pattern.variable->name;
    });
    pattern.variable = same == kept.end() ? pattern.variable : *same;
  }
  for (Term* const part : pattern.parts) {
    redirect(*part, kept);
  }
}

auto writtenName(const Node& name) -> Symbol {
  return name.count == 0 ? name.name : Symbol(spell(name));
}

auto named(std::span<Variable* const> variables, Symbol name) -> Variable* {
  const auto at = std::find_if(variables.begin(), variables.end(),
                               [&](const Variable* variable) { return variable->name == name; });
  return at == variables.end() ? nullptr : *at;
}

}  // namespace

auto CoreElaborator::pattern(const Node& node) -> Term* {
  const Context::Nested nested(context_, node.span, node.is(Kind::Flat) ? 0 : 1);
  return observed(node, patternOfKind(node));
}

auto CoreElaborator::patternOfKind(const Node& node) -> Term* {
  switch (node.kind) {
    case Kind::Wildcard:
      return make(TermKind::Wildcard, node.span, types_.unknown());
    case Kind::Real:
      context_.error(node.span, "a real number cannot be a pattern; compare it with `Real.==`");
      return erroneous(node.span);
    case Kind::Integer:
    case Kind::Word:
    case Kind::Character:
    case Kind::String:
      return literal(node);
    case Kind::Name:
      return namePattern(node);
    case Kind::Parentheses:
      return pattern(node[0]);
    case Kind::Flat: {
      const Node& resolved = resolveInfix(context_, node);
      if (resolved.is(Kind::Missing)) {
        context_.scope.add(damage());
      }
      return pattern(resolved);
    }
    case Kind::Apply:
    case Kind::Infix:
      return constructorPattern(node);
    case Kind::Tuple:
      return tuple(node.children(), node.span, true);
    case Kind::Record:
      return record(node, true);
    case Kind::List:
    case Kind::Vector:
      return list(node, true);
    case Kind::Typed:
      return annotated(node, true);
    case Kind::Layered:
      return layeredPattern(node);
    case Kind::Or:
      return orPattern(node);
    default:
      return erroneous(node.span);
  }
}

void CoreElaborator::noteMatch(Term& owner, const Match& match) {
  matches_.push_back(match);
  if (context_.observer != nullptr) {
    context_.observer->match(context_, match);
  }
  const syntax::Extensions allowed = context_.settings.annotations.extensions;
  const auto hasExtended = [](const Term* rule) {
    return std::any_of(rule->parts.begin(), rule->parts.end() - 1,
                       [](const Term* pattern) { return isExtended(*pattern); });
  };
  if (allowed.bits != 0 && std::any_of(match.rules.begin(), match.rules.end(), hasExtended)) {
    extended_.push_back(&owner);
  }
}

auto CoreElaborator::newVariable(Symbol name, Type type, Span span) -> Variable* {
  return context_.arena().make(Variable{.name = name, .type = type, .span = span});
}

auto CoreElaborator::declareVariable(const Node& name, Type type, bool isFunction) -> Variable* {
  Variable* const variable = newVariable(name.name, type, name.span);
  variable->origin = context_.define({name.name, name.span},
                                     {.isFunction = isFunction, .isLocal = !bindingGlobals_});
  if (context_.observer != nullptr) {
    context_.observer->variable(context_, *variable);
  }
  return variable;
}

// `name` is that of a recursive function.
void CoreElaborator::warnIfConstructor(const Node& name) {
  const Entry* const entry = context_.find(Space::Value, name.name);
  if (entry != nullptr && entry->as<Value>().isConstructor && !context_.settings.inBasis &&
      !context_.failed()) {
    context_.report(context_.settings.annotations.recursiveConstructor, name.span,
                    fmt::format("this function hides the constructor `{}`", name.name.text()));
  }
}

auto CoreElaborator::binder(const Node& name) -> Term* {
  context_.requireBindable({name.name, name.span}, false);
  Term* const term = make(TermKind::Bind, name.span, types_.unknown());
  term->variable = bound_.emplace_back(declareVariable(name, term->type, inRecursivePattern_));
  return term;
}

auto CoreElaborator::namePattern(const Node& node) -> Term* {
  if (!requireNonfix(context_, node)) {
    return erroneous(node.span);
  }
  const bool qualified = node.count > 0;
  if (!qualified && context_.observer != nullptr) {
    context_.observer->lookUp(context_, Space::Value, node, true);
  }
  const Entry* const entry = qualified ? context_.lookUp(Space::Value, node, "constructor")
                                       : context_.find(Space::Value, node.name);
  const bool isConstructor = entry != nullptr && entry->as<Value>().isConstructor;
  if (!qualified && (!isConstructor || inRecursivePattern_)) {
    Term* const variable = binder(node);
    if (isConstructor) {
      warnIfConstructor(node);
    }
    return variable;
  }
  if (entry == nullptr) {
    return erroneous(node.span);
  }
  if (!qualified) {
    context_.noteUse(node.span, *entry);
  }
  if (!isConstructor || entry->as<Value>().takesArgument) {
    context_.error(
        node.span,
        isConstructor
            ? fmt::format("the constructor `{}` needs an argument", spell(node))
            : fmt::format("`{}` is not a constructor, so it cannot be a pattern", spell(node)));
    return erroneous(node.span);
  }
  Term* const term = use(context_.retain(*entry), node.span);
  term->shape = TermKind::Constructor;
  term->name = writtenName(node);
  return term;
}

auto CoreElaborator::constructorPattern(const Node& node) -> Term* {
  const Node& name = node[0];
  const Value* constructor = nullptr;
  if (name.is(Kind::Apply)) {
    context_.error(node[1].span,
                   "a constructor takes only one argument; parentheses may be missing");
    context_.scope.add(damage());
  } else if (!name.is(Kind::Name)) {
    context_.error(name.span, "only a constructor can be applied in a pattern");
    pattern(name);
  } else if (const Entry* const entry = context_.lookUp(Space::Value, name, "constructor")) {
    const Value& value = context_.retain(*entry);
    if (!value.isConstructor) {
      context_.error(name.span, fmt::format("`{}` is not a constructor", spell(name)));
    } else if (!value.takesArgument) {
      context_.error(name.span, fmt::format("the constructor `{}` takes no argument", spell(name)));
    } else {
      constructor = &value;
    }
  }
  Term* const argument =
      node.is(Kind::Infix) ? tuple(node.children(1), node.span, true) : pattern(node[1]);
  const Type type =
      constructor == nullptr ? errorType() : prune(use(*constructor, name.span)->type);
  if (!type->is(Form::Arrow)) {
    types_.unify(errorType(), argument->type);
    return erroneous(node.span);
  }
  const size_t known = context_.problems().size();
  passArgument(node, type, *argument);
  if (context_.problems().size() > known) {
    types_.unify(errorType(), argument->type);
  }
  Term* const term = make(TermKind::Constructor, node.span, type->arguments[1], {argument});
  term->value = constructor;
  term->name = writtenName(name);
  return term;
}

auto CoreElaborator::layeredPattern(const Node& node) -> Term* {
  const Node& name = node[0].is(Kind::Typed) ? node[0][0] : node[0];
  Term* const whole = pattern(node[0]);
  Term* const inner = pattern(node[1]);
  if (!name.is(Kind::Name) || !whole->is(TermKind::Bind)) {
    if (!whole->type->is(Form::Error)) {
      context_.error(name.span, "only a variable can stand before `as`");
    }
    return erroneous(node.span);
  }
  require({whole->type, node[0].span, "the annotation is here"}, *inner,
          "this pattern does not have the type of its annotation");
  whole->parts = context_.arena().copy(std::array{inner});
  whole->span = node.span;
  return whole;
}

auto CoreElaborator::orPattern(const Node& node) -> Term* {
  Term* const term = makeWith(TermKind::Or, node.span, nullptr, node.count);
  const size_t from = bound_.size();
  term->parts[0] = pattern(node[0]);
  term->type = term->parts[0]->type;
  const auto kept = takeVariables(from);
  for (size_t index = 1; index < node.count; ++index) {
    Term* const other = term->parts[index] = pattern(node[index]);
    require({term->type, node[0].span, "the first alternative is here"}, *other,
            "this alternative differs in type from the first");
    const auto own = takeVariables(from);
    for (const auto& [some, others] : {std::pair(own, kept), std::pair(kept, own)}) {
      for (const Variable* const variable : some) {
        const Variable* const twin = named(others, variable->name);
        if (twin == nullptr) {
          context_.error(variable->span,
                         fmt::format("every alternative must bind `{}`", variable->name.text()));
        } else if (some.data() == own.data() && !types_.unify(twin->type, variable->type)) {
          context_.mismatch(variable->span,
                            "this variable has another type in the first alternative", twin->type,
                            variable->type);
        }
      }
    }
    redirect(*other, kept);
    for (const Variable* const variable : own) {
      if (const Variable* const twin = named(kept, variable->name);
          twin != nullptr && twin->origin) {
        context_.names.links.push_back({twin->origin, variable->origin});
      }
    }
  }
  bound_.insert(bound_.end(), kept.begin(), kept.end());
  return term;
}

auto CoreElaborator::takeVariables(size_t from) -> std::span<Variable*> {
  const auto variables = context_.arena().copy(std::span(bound_).subspan(from));
  bound_.resize(from);
  if (variables.size() > 1) {
    SmallVector<Named, 8> names;
    for (const Variable* variable : variables) {
      names.push_back({variable->name, variable->span});
    }
    context_.requireDistinct(names, "bound here");
  }
  return variables;
}

void CoreElaborator::bindMonomorphic(std::span<Variable* const> variables) {
  for (Variable* const variable : variables) {
    context_.bindLocal(variable->name, variable->origin,
                       {.type = variable->type, .local = variable});
  }
}

}  // namespace smelt::elaborate
