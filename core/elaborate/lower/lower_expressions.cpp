// Expressions and local declarations.
#include "core/elaborate/lower/lower_expressions.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/small_vector.hpp"
#include "core/elaborate/core_language/coverage.hpp"
#include "core/typed/seal.hpp"

namespace smelt::elaborate {

namespace exp = typed::exp;
using typed::ExpId;
using typed::LocalId;

auto lower(Type type, uint32_t walk) -> typed::Type {
  type = prune(type);
  if (type->frozen || type->visited == walk) {
    return type->lowered;
  }
  if (type->is(Form::Unknown) || type->is(Form::Rigid)) {
    return type->lowered != nullptr ? type->lowered : typed::unitType();
  }
  SmallVector<typed::Type, 8> arguments;

  for (const Type argument : type->arguments) {
    arguments.push_back(lower(argument, walk));
  }
  measure(*type, type->arguments);
  type->visited = walk;
  type->lowered = represent(*type, arguments);
  return type->lowered;
}

auto monomorphicVariables(const Term& declaration) -> std::vector<Variable*> {
  std::vector<Variable*> found;
  std::copy_if(declaration.variables.begin(), declaration.variables.end(),
               std::back_inserter(found),
               [](const Variable* variable) { return variable->generics.empty(); });
  return found;
}

auto Builder::finish(ExpId body) -> Emitted {
  declaration_.body = body;
  return {sealDeclaration(std::move(declaration_)),
          std::make_shared<const Store<PlaceId, Span>>(std::move(places_))};
}

auto Builder::bindTypes(Types generics) -> std::vector<uint32_t> {
  std::vector<uint32_t> numbers;
  for (const Type generic : generics) {
    generic->lowered = boundType(numbers.emplace_back(declaration_.typeVariables++))->lowered;
    walk_ = types_.beginWalk();
  }
  return numbers;
}

void Builder::releaseTypes(Types generics) {
  for (const Type generic : generics) {
    generic->lowered = nullptr;
    walk_ = types_.beginWalk();
  }
}

auto Builder::typeList(Types types) const -> std::vector<typed::Type> {
  std::vector<typed::Type> lowered;
  lowered.reserve(types.size());
  for (const Type each : types) {
    lowered.push_back(type(each));
  }
  return lowered;
}

auto Builder::place(Span span, Directives directives) -> PlaceId {
  const PlaceId made = places_.add({span.begin - base_, span.end - base_});
  if (directives != Directives()) {
    declaration_.directives.push_back({made, directives});
  }
  return made;
}

auto Builder::newLocal(typed::Type type) -> LocalId {
  return declaration_.locals.add({{}, type, {}});
}

auto Builder::bindLocal(Variable& variable) -> LocalId {
  variable.id = declaration_.locals.add({variable.name, type(variable.type), place(variable.span)});
  return variable.id;
}

auto Builder::local(LocalId id) -> ExpId {
  return add(declaration_.locals[id].type, exp::Local{id, {}});
}

auto Builder::tuple(std::vector<ExpId> fields) -> ExpId {
  SmallVector<typed::Type, 8> types;
  for (const ExpId field : fields) {
    types.push_back(typeOf(field));
  }
  return add(typed::makeType(typed::TypeKind::Tuple, types), exp::Tuple{std::move(fields)});
}

auto Builder::let(std::vector<typed::Binding> bindings, ExpId body) -> ExpId {
  return bindings.empty() ? body : add(typeOf(body), exp::Let{std::move(bindings), body});
}

auto Builder::bindValue(LocalId id, ExpId value) -> typed::Binding {
  return typed::binding::Value{addPattern(typeOf(value), typed::pattern::Bind{id, {}}), value};
}

auto Builder::lambda(typed::Type type, Span span, const std::function<ExpId(ExpId)>& body)
    -> ExpId {
  const LocalId parameter = newLocal(type->arguments[0]);
  const PlaceId at = place(span);
  return add(type, exp::Lambda{{}, parameter, body(local(parameter))}, at);
}

auto Builder::expression(const Term& term) -> ExpId {
  constexpr std::array<size_t, 1> onlyColumn{0};
  const typed::Type result = type(term.type);
  switch (term.shape) {
    case TermKind::Literal:
      return add(result, *term.literal);
    case TermKind::Use:
      return use(term);
    case TermKind::Primitive:
      return add(result, exp::Primitive{term.name});
    case TermKind::Import:
      return add(result, exp::Import{term.name, term.flag, term.isReentrant});
    case TermKind::Address:
      return add(result, exp::Address{term.name, term.use, term.pointers, term.flag});
    case TermKind::Tag:
      return term.value != nullptr ? tag(*term.value)
                                   : add(result, exp::NewTag{term.name}, place(term.span));
    case TermKind::Selector:
      return lambda(result, term.span, [&](ExpId record) { return select(term, record); });
    case TermKind::Record:
      return placed(record(term), term.span);
    case TermKind::List: {
      exp::List list;
      for (const Term* element : term.parts) {
        list.elements.push_back(expression(*element));
      }
      return add(result, std::move(list), place(term.span));
    }
    case TermKind::Function:
      return function(term);
    case TermKind::Apply:
      return application(term);
    case TermKind::Let:
      return block(term);
    default:
      break;
  }
  // Braces evaluate in order, which keeps the numbering the same under every compiler.
  const PlaceId at = place(term.is(TermKind::Handle) ? term[1].span : term.span);
  const ExpId first = expression(term[0]);
  switch (term.shape) {
    case TermKind::If:
      return add(result, exp::If{first, arm(term[1]), arm(term[2])}, at);
    case TermKind::Case:
      return add(result, exp::Case{first, rules(term.parts.subspan(1), onlyColumn)}, at);
    case TermKind::Handle:
      return add(result, exp::Handle{first, rules(term.parts.subspan(1), onlyColumn)}, at);
    default:
      require(term.is(TermKind::Raise), "elaborate: a term is not an expression");
      return add(result, exp::Raise{first}, at);
  }
}

auto Builder::placed(ExpId id, Span span) -> ExpId {
  typed::Exp& node = declaration_.exps[id];
  if (const auto* block = std::get_if<exp::Let>(&node.node)) {
    placed(block->body, span);
  } else if (!node.place && !std::holds_alternative<exp::Apply>(node.node)) {
    node.place = place(span);
  }
  return id;
}

auto Builder::arm(const Term& term) -> ExpId {
  const ExpId id = expression(term);
  return term.is(TermKind::Let) ? id : placed(id, term.span);
}

auto Builder::use(const Term& term) -> ExpId {
  if (term.value == nullptr) {
    return local(term.variable->id);
  }
  return reference(*term.value, type(term.type), typeList(term.types), term.span);
}

auto Builder::reference(const Value& value, typed::Type type, std::vector<typed::Type> arguments,
                        Span span) -> ExpId {
  static const Symbol ref("ref");
  static const Symbol equal("equal");
  if (value.instance != nullptr) {
    arguments = typed::substitute(this->type(value.instance), arguments)->arguments;
  }
  switch (value.meaning) {
    case Meaning::Variable:
      if (value.local == nullptr) {
        return add(type, exp::Global{value.global, std::move(arguments)});
      }
      // A global has a `local` only within its own recursive group.
      return value.local->global
                 ? add(type, exp::Global{value.local->global, typeList(value.local->generics)})
                 : add(type, exp::Local{value.local->id, std::move(arguments)});
    case Meaning::Ref:
      return add(type, exp::Primitive{ref});
    case Meaning::Equal:
      return add(type, exp::Primitive{equal});
    case Meaning::Overloaded:
      for (const auto& [scalar, alternative] : value.alternatives) {
        if (builtins().scalar(scalar)->lowered == arguments[0]) {
          return reference(*alternative, type, {}, span);
        }
      }
      throw InternalError("elaborate: overloading chose a type without an alternative");
    default:
      return value.takesArgument
                 ? lambda(type, span,
                          [&](ExpId argument) {
                            return placed(construct(value, type->arguments[1], argument), span);
                          })
                 : construct(value, type, {});
  }
}

auto Builder::tag(const Value& value) -> ExpId {
  const typed::Type type = builtins().exceptionTag->lowered;
  if (value.local != nullptr) {
    return local(value.local->id);
  }
  return value.global ? add(type, exp::Global{value.global, {}})
                      : add(type, exp::BuiltinTag{value.builtin});
}

auto Builder::construct(const Value& value, typed::Type type, ExpId argument) -> ExpId {
  return value.meaning == Meaning::Exception ? add(type, exp::Packet{tag(value), argument})
                                             : add(type, exp::Construct{value.index, argument});
}

auto Builder::select(const Term& selector, ExpId record) -> ExpId {
  const Type whole = prune(prune(selector.type)->arguments[0]);
  const uint32_t index = whole->labels->find(selector.name).value_or(0);
  return add(typeOf(record)->arguments[index], exp::Select{index, record});
}

auto Builder::application(const Term& term) -> ExpId {
  const Term& callee = term[0];
  if (callee.is(TermKind::Selector)) {
    return placed(select(callee, expression(term[1])), callee.span);
  }
  // The pair of an infix call is not in the text, and so has no place of its own.
  const auto argument = [&] {
    const bool isInfix = term[1].is(TermKind::Record) && term[1].span.begin < callee.span.begin;
    return isInfix ? record(term[1]) : expression(term[1]);
  };
  const Value* const value = callee.is(TermKind::Use) ? callee.value : nullptr;
  if (value != nullptr &&
      (value->meaning == Meaning::Constructor || value->meaning == Meaning::Exception)) {
    return placed(construct(*value, type(term.type), argument()), callee.span);
  }
  const PlaceId at = term.flag ? place(callee.span, term.directives) : PlaceId();
  return add(type(term.type), exp::Apply{expression(callee), argument()}, at);
}

auto Builder::record(const Term& term) -> ExpId {
  const size_t count = term.parts.size();
  bool inOrder = true;
  for (size_t index = 0; index < count; ++index) {
    inOrder = inOrder && fieldPosition(term, index) == index;
  }
  std::vector<typed::Binding> bindings;
  std::vector<ExpId> fields(count);
  for (size_t index = 0; index < count; ++index) {
    ExpId field = expression(term[index]);
    const bool atomic = term[index].is(TermKind::Use) || term[index].is(TermKind::Literal);
    if (!inOrder && !atomic) {
      const LocalId temporary = newLocal(typeOf(field));
      bindings.push_back(bindValue(temporary, field));
      field = local(temporary);
    }
    fields[fieldPosition(term, index)] = field;
  }
  return let(std::move(bindings), add(type(term.type), exp::Tuple{std::move(fields)}));
}

auto Builder::function(const Term& term) -> ExpId {
  const Term& first = term[0];
  const size_t arity = first.parts.size() - 1;
  SmallVector<std::tuple<typed::Type, LocalId, PlaceId>> lambdas;
  // The parameters that need matching, which waits until all have arrived.
  SmallVector<size_t> columns;
  std::vector<ExpId> subjects;
  typed::Type result = type(term.type);
  for (size_t index = 0; index < arity; ++index) {
    const Term& pattern = first[index];
    const bool sole = term.parts.size() == 1;
    Variable* const variable = sole ? plainVariable(pattern) : nullptr;
    const LocalId parameter =
        variable != nullptr ? bindLocal(*variable) : newLocal(result->arguments[0]);
    const bool trivial =
        pattern.is(TermKind::Wildcard) || (pattern.is(TermKind::Record) && pattern.parts.empty());
    if (variable == nullptr && !(sole && trivial)) {
      columns.push_back(index);
      subjects.push_back(local(parameter));
    }
    lambdas.emplace_back(result, parameter,
                         place(term.span, index == 0 ? term.directives : Directives()));
    result = result->arguments[1];
  }
  ExpId body;
  if (columns.empty()) {
    body = arm(first[arity]);
  } else {
    const ExpId subject = subjects.size() == 1 ? subjects[0] : tuple(std::move(subjects));
    const PlaceId at = place(term.span);
    body = add(result, exp::Case{subject, rules(term.parts, columns)}, at);
  }
  for (size_t index = arity; index-- > 0;) {
    const auto [type, parameter, at] = lambdas[index];
    body = add(type, exp::Lambda{term.name, parameter, body}, at);
  }
  return body;
}

auto Builder::block(const Term& term) -> ExpId {
  std::vector<typed::Binding> bindings;
  bindings.reserve(term.parts.size() - 1);
  for (const Term* declaration : term.parts.first(term.parts.size() - 1)) {
    if (declaration->is(TermKind::Functions)) {
      functions(*declaration, bindings);
    } else {
      value(*declaration, bindings);
    }
  }
  const ExpId body = arm(*term.parts.back());
  return let(std::move(bindings), body);
}

void Builder::functions(const Term& term, std::vector<typed::Binding>& bindings) {
  typed::binding::Functions group{bindTypes(term.types), {}, {}};
  for (Variable* const variable : term.variables) {
    group.locals.push_back(bindLocal(*variable));
  }
  for (const Term* function : term.parts) {
    group.values.push_back(expression(*function));
  }
  releaseTypes(term.types);
  bindings.emplace_back(std::move(group));
}

void Builder::value(const Term& term, std::vector<typed::Binding>& bindings) {
  if (term.types.empty()) {
    const ExpId value = expression(term[1]);
    bindings.emplace_back(typed::binding::Value{pattern(term[0], {}), value});
    return;
  }
  auto numbers = bindTypes(term.types);
  const ExpId value = expression(term[1]);
  Variable* const plain = plainVariable(term[0]);
  const LocalId whole = plain != nullptr ? bindLocal(*plain) : newLocal(typeOf(value));
  releaseTypes(term.types);
  bindings.emplace_back(typed::binding::Polymorphic{std::move(numbers), whole, value});
  if (plain != nullptr) {
    return;
  }
  const auto subject = [&] {
    return add(type(term[1].type), exp::Local{whole, typeList(term.types)});
  };
  const std::vector<Variable*> monomorphic = monomorphicVariables(term);
  if (!monomorphic.empty() || !isIrrefutable(term[0])) {
    const Variables wanted = monomorphic;
    const ExpId tested = subject();
    bindings.emplace_back(typed::binding::Value{pattern(term[0], {&wanted, false}), tested});
  }
  for (Variable* const& variable : term.variables) {
    if (!variable->generics.empty()) {
      numbers = bindTypes(variable->generics);
      const ExpId part = destructure(term, subject(), {&variable, 1}, true);
      bindings.emplace_back(typed::binding::Polymorphic{numbers, bindLocal(*variable), part});
      releaseTypes(variable->generics);
    }
  }
}

auto Builder::destructure(const Term& declaration, ExpId subject, Variables wanted,
                          bool alreadyMatched) -> ExpId {
  const typed::PatternId left = pattern(declaration[0], {&wanted, alreadyMatched});
  std::vector<ExpId> fields;
  for (const Variable* variable : wanted) {
    fields.push_back(local(variable->id));
  }
  const ExpId result = fields.size() == 1 ? fields[0] : tuple(std::move(fields));
  return add(typeOf(result), exp::Case{subject, {{left, result}}, true},
             place(declaration[0].span));
}

}  // namespace smelt::elaborate
