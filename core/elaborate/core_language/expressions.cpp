// Expressions (the Definition, rules 1 to 14), and what patterns have in common with them.
#include <fmt/format.h>

#include "core/base/small_vector.hpp"
#include "core/elaborate/core_language/core_elaborator.hpp"
#include "core/elaborate/semantic/primitive_environment.hpp"

namespace smelt::elaborate {
namespace {

// The function at the head of a curried call, and which of its arguments the call passes.
auto calleeOf(const Node& call) -> std::pair<const Node*, size_t> {
  const Node* callee = &call[0];
  size_t position = 1;
  for (; callee->is(Kind::Apply); ++position) {
    callee = &(*callee)[0];
  }
  return {callee, position};
}

auto nameOfCallee(const Node& callee) -> std::string {
  if (callee.is(Kind::Selector)) {
    return fmt::format("`#{}`", callee.name.text());
  }
  return callee.is(Kind::Name) ? fmt::format("`{}`", spell(callee)) : "the function";
}

// For `f a b`, where `f` wants `(a, b)`. `inner` is the term for `f a`.
auto adviceOnTuple(const Node& call, const Term& inner) -> std::string {
  if (!call[0].is(Kind::Apply) || !inner.is(TermKind::Apply) || inner[1].is(TermKind::Record) ||
      !prune(inner[0].type)->is(Form::Arrow)) {
    return {};
  }
  const Type wanted = prune(prune(inner[0].type)->arguments[0]);
  if (!wanted->is(Form::Record) || !wanted->labels->isTuple || wanted->arguments.empty()) {
    return {};
  }
  std::string holes = "_";
  for (size_t count = 1; count < std::min<size_t>(wanted->arguments.size(), 10); ++count) {
    holes += ", _";
  }
  return fmt::format("\n  {} takes its arguments as one tuple, `({})`, not one after another",
                     nameOfCallee(*calleeOf(call).first), holes);
}

}  // namespace

auto CoreElaborator::makeWith(TermKind shape, Span span, Type type, size_t parts) -> Term* {
  return context_.arena().make(Term{
      .shape = shape, .span = span, .type = type, .parts = context_.arena().array<Term*>(parts)});
}

auto CoreElaborator::make(TermKind shape, Span span, Type type, std::initializer_list<Term*> parts)
    -> Term* {
  Term* const term = makeWith(shape, span, type, parts.size());
  std::copy(parts.begin(), parts.end(), term->parts.begin());
  return term;
}

// Stands for a phrase that has been reported.
auto CoreElaborator::erroneous(Span span) -> Term* {
  context_.taint();
  return make(TermKind::Wildcard, span, errorType());
}

auto CoreElaborator::require(const Expectation& expected, const Term& found,
                             std::string_view headline) -> bool {
  if (types_.unify(expected.type, found.type)) {
    return true;
  }
  // What decides the type of a `let` is its last expression.
  const Term* culprit = &found;
  while (culprit->is(TermKind::Let)) {
    culprit = culprit->parts.back();
  }
  Problem& problem = context_.mismatch(culprit->span, headline, expected.type, found.type);
  if (*expected.reason != '\0') {
    problem.note(expected.origin, expected.reason);
  }
  return false;
}

auto CoreElaborator::observed(const Node& node, Term* term) -> Term* {
  if (context_.observer != nullptr) {
    context_.observer->phrase(context_, node, *term);
  }
  return term;
}

auto CoreElaborator::expression(const Node& node) -> Term* {
  const Context::Nested nested(context_, node.span, node.is(Kind::Flat) ? 0 : 1);
  return observed(node, expressionOfKind(node));
}

auto CoreElaborator::expressionOfKind(const Node& node) -> Term* {
  switch (node.kind) {
    case Kind::Integer:
    case Kind::Word:
    case Kind::Real:
    case Kind::Character:
    case Kind::String:
      return literal(node);
    case Kind::Name:
      return requireNonfix(context_, node) ? variable(node) : erroneous(node.span);
    case Kind::Parentheses:
      return expression(node[0]);
    case Kind::Flat:
      return expression(resolveInfix(context_, node));
    case Kind::Apply:
    case Kind::Infix:
      return application(node);
    case Kind::Tuple:
      return tuple(node.children(), node.span, false);
    case Kind::Record:
      return record(node, false);
    case Kind::List:
    case Kind::Vector:
      return list(node, false);
    case Kind::Selector:
      return selector(node);
    case Kind::Typed:
      return annotated(node, false);
    case Kind::Sequence:
      return sequence(node);
    case Kind::Let:
      return let(node);
    case Kind::AndAlso:
    case Kind::OrElse:
      return connective(node);
    case Kind::If:
      return conditional(node);
    case Kind::While:
      return loop(node);
    case Kind::Raise:
      return raise(node);
    case Kind::Case:
    case Kind::Fn:
    case Kind::Handle:
      return matching(node);
    case Kind::Special:
      return special(node);
    default:
      for (const Node* operand : node.children()) {
        types_.unify(errorType(), expression(*operand)->type);
      }
      return erroneous(node.span);
  }
}

auto CoreElaborator::literal(const Node& node) -> Term* {
  Candidates candidates = anyCharacter;
  if (node.is(Kind::Integer)) {
    candidates = anyInteger;
  } else if (node.is(Kind::Word)) {
    candidates = anyWord;
  } else if (node.is(Kind::Real)) {
    candidates = anyReal;
  }
  Type type = types_.overloaded(candidates);
  if (node.is(Kind::String)) {
    type = types_.named(builtins().vector, {&type, 1});
  }
  return literals_.emplace_back(make(TermKind::Literal, node.span, type));
}

auto CoreElaborator::variable(const Node& node) -> Term* {
  const Entry* const entry = context_.lookUp(Space::Value, node);
  return entry == nullptr ? erroneous(node.span) : use(context_.retain(*entry), node.span);
}

auto CoreElaborator::use(const Value& value, Span span) -> Term* {
  const auto arguments = context_.arena().array<Type>(value.arity);
  if (value.candidates != 0) {
    arguments[0] = types_.overloaded(value.candidates);
  }
  Term* const term = make(TermKind::Use, span, types_.instantiate(value.type, arguments));
  term->value = &value;
  term->types = arguments;
  return term;
}

auto CoreElaborator::unit(Span span) -> Term* {
  return make(TermKind::Record, span, builtins().unit);
}

auto CoreElaborator::tuple(Nodes items, Span span, bool isPattern) -> Term* {
  Term* const term = makeWith(TermKind::Record, span, nullptr, items.size());
  SmallVector<Type, 8> fields;
  for (const Node* item : items) {
    Term* const field = isPattern ? pattern(*item) : expression(*item);
    term->parts[fields.size()] = field;
    fields.push_back(field->type);
  }
  term->type = types_.tuple(fields);
  return term;
}

auto CoreElaborator::record(const Node& node, bool isPattern) -> Term* {
  Term* const term = makeWith(TermKind::Record, node.span, nullptr, node.count);
  const auto labels = context_.arena().array<Symbol>(node.count);
  SmallVector<Type, 8> fields;
  for (size_t index = 0; index < node.count; ++index) {
    labels[index] = node[index].name;
    term->parts[index] = isPattern ? pattern(node[index][0]) : expression(node[index][0]);
    fields.push_back(term->parts[index]->type);
  }
  term->labels = labels.data();
  term->type = typeSyntax_.record(node.children(), fields, node.flag);
  if (term->type->is(Form::Unknown)) {
    term->type = flexibleRecord(term->type, node.span);
  }
  using Role = NameIndex::Field::Role;
  context_.noteFields(node, isPattern ? Role::InPattern : Role::InExpression, term->type);
  return term;
}

auto CoreElaborator::flexibleRecord(Type type, Span span) -> Type {
  const auto hint = hints_.find(span.begin);
  if (hint == hints_.end()) {
    flexibles_.push_back({type, span});
    return type;
  }
  SmallVector<Type, 8> fields;
  for (const Symbol label : hint->second->names) {
    const auto known = type->labels->find(label);
    fields.push_back(known ? type->arguments[*known] : types_.unknown());
  }
  return types_.record(hint->second, fields);
}

auto CoreElaborator::list(const Node& node, bool isPattern) -> Term* {
  const bool isVector = node.is(Kind::Vector);
  // A list pattern becomes as many nested patterns.
  const Context::Nested nested(context_, node.span, isPattern ? node.count : 0);
  Term* const term =
      makeWith(isVector ? TermKind::Vector : TermKind::List, node.span, nullptr, node.count);
  Expectation element{types_.unknown(), {}, "the first element is here"};
  for (size_t index = 0; index < node.count; ++index) {
    element.origin = node[0].span;
    term->parts[index] = isPattern ? pattern(node[index]) : expression(node[index]);
    if (!require(element, *term->parts[index],
                 "this element differs in type from those before it")) {
      element.type = errorType();
    }
  }
  term->type = types_.named(isVector ? builtins().vector : builtins().list, {&element.type, 1});
  if (isVector && !isPattern) {
    extended_.push_back(term);
  }
  return term;
}

auto CoreElaborator::selector(const Node& node) -> Term* {
  const Type field = types_.unknown();
  const Type whole = types_.flexible(makeLabels({&node.name, 1}), {&field, 1});
  Term* const term =
      make(TermKind::Selector, node.span, types_.arrow(flexibleRecord(whole, node.span), field));
  term->name = node.name;
  context_.noteFields(node, NameIndex::Field::Role::Selected, term->type->arguments[0]);
  return term;
}

auto CoreElaborator::annotated(const Node& node, bool isPattern) -> Term* {
  Term* const inner = isPattern ? pattern(node[0]) : expression(node[0]);
  const Expectation written{typeSyntax_.type(node[1]), node[1].span, "the annotation is here"};
  if (!require(written, *inner,
               isPattern ? "this pattern does not have the type of its annotation"
                         : "this expression does not have the type of its annotation")) {
    inner->type = written.type;
  }
  return inner;
}

auto CoreElaborator::application(const Node& node) -> Term* {
  const bool infix = node.is(Kind::Infix);
  Term* const function = infix ? observed(node[0], variable(node[0])) : expression(node[0]);
  if (!infix && function == failedCall_ && !context_.problems().empty() &&
      context_.problems().back().span == (*function)[1].span) {
    context_.problems().back().message += adviceOnTuple(node, *function);
  }
  Term* const argument = infix ? tuple(node.children(1), node.span, false) : expression(node[1]);
  Type type = prune(function->type);
  if (!type->is(Form::Arrow)) {
    type = types_.arrow(types_.unknown(), types_.unknown());
    if (!types_.unify(type, function->type)) {
      context_.guesses.blamesUndetermined |= types_.conflict().metUndetermined;
      // An unknown operator, or a misplaced argument, has been reported as what it is.
      if (function == failedCall_ ||
          (node[1].is(Kind::Name) && prune(argument->type)->is(Form::Error))) {
        return erroneous(node.span);
      }
      const auto [callee, position] = calleeOf(node);
      const std::string found = context_.describer().type(function->type);
      const std::string name = callee->is(Kind::Name) ? nameOfCallee(*callee) : "this";
      context_.error(
          position == 1 ? node[0].span : node[1].span,
          position == 1
              ? fmt::format("{} is applied, but is not a function\n  its type: {}", name, found)
              : fmt::format("{} is given too many arguments\n  after {} its type is {}{}",
                            nameOfCallee(*callee), position - 1, found,
                            adviceOnTuple(node, *function)));
      return erroneous(node.span);
    }
  }
  Type result = type->arguments[1];
  const size_t known = context_.problems().size();
  passArgument(node, type, *argument, function);
  const bool failed = context_.problems().size() > known;
  if (failed && (types_.mentionsUnknown(result) || prune(result)->is(Form::Arrow))) {
    result = errorType();
  }
  Term* const call = make(TermKind::Apply, node.span, result, {function, argument});
  call->flag = true;
  const bool isName = function->is(TermKind::Use);
  if (!context_.directives.empty() && !function->is(TermKind::Selector) &&
      !(isName && function->value->isConstructor)) {
    call->directives = context_.directives.takeForCall(node[0].span.begin);
    // They may also stand inside the parentheses around a name.
    if (isName && call->directives == Directives()) {
      call->directives = context_.directives.takeForCall(function->span.begin);
    }
  }
  failedCall_ = failed ? call : failedCall_;
  return call;
}

void CoreElaborator::passArgument(const Node& call, Type function, const Term& argument,
                                  const Term* callee) {
  Type expected = prune(function->arguments[0]);
  const Term* found = &argument;
  std::string part;
  const Type given = prune(argument.type);
  const bool fieldwise = argument.is(TermKind::Record) && expected->is(Form::Record) &&
                         expected->labels == given->labels && given->is(Form::Record) &&
                         given->arguments.size() == argument.parts.size();
  if (fieldwise) {
    size_t index = 0;
    const auto field = [&] { return expected->arguments[fieldPosition(argument, index)]; };
    while (index < argument.parts.size() && types_.unify(field(), argument[index].type)) {
      ++index;
    }
    if (index == argument.parts.size()) {
      return;
    }
    expected = field();
    found = &argument[index];
    if (call.is(Kind::Infix)) {
      part = index == 0 ? "the left operand" : "the right operand";
    } else {
      part = argument.labels == nullptr
                 ? fmt::format("component {} of ", index + 1)
                 : fmt::format("the field `{}` of ", argument.labels[index].text());
    }
  } else if (types_.unify(expected, argument.type)) {
    return;
  }
  const auto [head, position] = calleeOf(call);
  if (!fieldwise || !call.is(Kind::Infix)) {
    part += position == 1 ? "the argument" : fmt::format("argument {}", position);
  }
  const std::string name = nameOfCallee(*head);
  Problem& problem = context_.mismatch(
      found->span, fmt::format("{} of {} has the wrong type", part, name), expected, found->type);
  if (found->is(TermKind::Record) && found->labels == nullptr && found->parts.size() > 1 &&
      found == &argument && !call.is(Kind::Infix) && expected->labels == nullptr &&
      prune(function->arguments[1])->is(Form::Arrow)) {
    problem.message +=
        fmt::format("\n  {} takes its arguments one after another, not as a tuple", name);
  }
  const bool isName = callee != nullptr && callee->is(TermKind::Use);
  noteCallee(problem, call, function, isName ? callee->value : nullptr,
             fieldwise && found == &argument[0]);
}

// Says where the type that an argument should have came from.
void CoreElaborator::noteCallee(Problem& problem, const Node& call, Type function,
                                const Value* named, bool atLeft) {
  const auto [head, position] = calleeOf(call);
  if (named != nullptr && (named->candidates != 0 || named->meaning == Meaning::Equal)) {
    if (head->name.text() == "/" && atLeft) {
      problem.message += "\n  `/` divides reals, and `div` integers";
    } else if (call.is(Kind::Infix) && !atLeft) {
      problem.note(call[1].span, "it must have the type of the left operand");
    }
  } else if (head->is(Kind::Name) && position == 1) {
    const std::string type = context_.describer().type(named != nullptr ? named->type : function);
    problem.note(head->span, fmt::format("{} has type {}", nameOfCallee(*head), type));
  } else if (!head->is(Kind::Selector)) {
    const std::string type = context_.describer().type(function);
    problem.note(call[0].span, fmt::format("this has type {}", type));
  }
}

auto CoreElaborator::discard(Term* value) -> Term* {
  Term* const binding = make(TermKind::Val, value->span, nullptr,
                             {make(TermKind::Wildcard, value->span, value->type), value});
  binding->flag = true;
  return binding;
}

auto CoreElaborator::sequence(const Node& node) -> Term* {
  Term* const term = makeWith(TermKind::Let, node.span, nullptr, node.count);
  for (size_t index = 0; index + 1 < node.count; ++index) {
    term->parts[index] = discard(expression(node[index]));
    if (context_.settings.annotations.sequenceNonUnit != Level::Ignore) {
      discarded_.push_back(term->parts[index]->parts[1]);
    }
  }
  term->parts.back() = expression(*node.children().back());
  term->type = term->parts.back()->type;
  return term;
}

auto CoreElaborator::let(const Node& node) -> Term* {
  const Scope::Mark mark = context_.scope.mark();
  const uint32_t since = types_.now();
  std::vector<Term*> parts;
  std::vector<Term*>* const outer = std::exchange(locals_, &parts);
  declaration(node[0]);
  locals_ = outer;
  Term* const body = parts.emplace_back(expression(node[1]));
  Term* const term = make(TermKind::Let, node.span, body->type);
  term->parts = context_.arena().copy(parts);
  if (types_.declaredSince(since) && !types_.unify(types_.unknownSince(since), body->type)) {
    Describer names = context_.describer();
    context_.error(node[1].span,
                   fmt::format("the type `{}` would leave the `let` that declares it\n  the type "
                               "of the result: {}",
                               names.type(types_.conflict().culprit), names.type(body->type)));
    term->type = errorType();
  }
  context_.scope.rollBack(mark);
  return term;
}

auto CoreElaborator::condition(const Node& node, std::string_view headline) -> Term* {
  Term* const term = expression(node);
  require({builtins().boolean}, *term, headline);
  return term;
}

auto CoreElaborator::connective(const Node& node) -> Term* {
  const Context::Nested nested(context_, node.span, node.count);
  const bool isAnd = node.is(Kind::AndAlso);
  SmallVector<Term*> operands;
  for (const Node* operand : node.children()) {
    operands.push_back(condition(*operand, isAnd ? "an operand of `andalso` must be a bool"
                                                 : "an operand of `orelse` must be a bool"));
  }
  Term* rest = operands.back();
  for (size_t index = operands.size() - 1; index-- > 0;) {
    const Span span{node[index].span.begin, node.span.end};
    Term* const shortCut = use(booleanConstructor(!isAnd), span);
    rest = make(TermKind::If, span, builtins().boolean,
                {operands[index], isAnd ? rest : shortCut, isAnd ? shortCut : rest});
  }
  return rest;
}

auto CoreElaborator::conditional(const Node& node) -> Term* {
  Term* const test = condition(node[0], "the condition of an `if` must be a bool");
  Term* const then = expression(node[1]);
  Term* const otherwise = expression(node[2]);
  const bool agree = require({then->type, node[1].span, "the `then` branch is here"}, *otherwise,
                             "the `else` branch differs in type from the `then` branch");
  return make(TermKind::If, node.span, agree ? then->type : errorType(), {test, then, otherwise});
}

auto CoreElaborator::loop(const Node& node) -> Term* {
  const Span span = node.span;
  const Type none = builtins().unit;
  Term* const test = condition(node[0], "the condition of a `while` must be a bool");
  Term* const body = expression(node[1]);
  Variable* const again = newVariable({}, types_.arrow(none, none), span);
  const auto call = [&] {
    Term* const callee = make(TermKind::Use, span, again->type);
    callee->variable = again;
    return make(TermKind::Apply, span, none, {callee, unit(span)});
  };
  Term* const step =
      make(TermKind::If, span, none,
           {test, make(TermKind::Let, span, none, {discard(body), call()}), unit(span)});
  Term* const function = make(TermKind::Function, span, again->type,
                              {make(TermKind::Rule, span, none, {unit(span), step})});
  Term* const group = make(TermKind::Functions, span, nullptr, {function});
  group->variables = context_.arena().copy(std::array{again});
  return make(TermKind::Let, span, none, {group, call()});
}

auto CoreElaborator::raise(const Node& node) -> Term* {
  Term* const exception = expression(node[0]);
  require({builtins().exception}, *exception, "only an exception can be raised");
  return make(TermKind::Raise, node.span, types_.unknown(), {exception});
}

auto CoreElaborator::matching(const Node& node) -> Term* {
  const bool isFunction = node.is(Kind::Fn);
  const size_t first = isFunction ? 0 : 1;
  Term* const term = makeWith(TermKind::Function, node.span, nullptr, node.count);
  Expectation subject;
  Expectation result;
  if (node.is(Kind::Case)) {
    term->shape = TermKind::Case;
    term->parts[0] = expression(node[0]);
    subject = {term->parts[0]->type, node[0].span, "the value that is matched is here"};
  } else if (node.is(Kind::Handle)) {
    term->shape = TermKind::Handle;
    term->parts[0] = expression(node[0]);
    subject = {builtins().exception};
    result = {term->parts[0]->type, node[0].span, "the expression that is handled is here"};
  }
  for (size_t index = first; index < node.count; ++index) {
    term->parts[index] = rule(node[index], subject, result);
  }
  term->type = isFunction ? types_.arrow(subject.type, result.type) : result.type;
  noteMatch(*term, {node.is(Kind::Handle) ? MatchKind::Raise : MatchKind::Match, node.span,
                    term->parts.subspan(first)});
  return term;
}

auto CoreElaborator::rule(const Node& node, Expectation& subject, Expectation& result) -> Term* {
  const Scope::Mark mark = context_.scope.mark();
  const size_t from = bound_.size();
  Term* const left = pattern(node[0]);
  if (subject.type == nullptr) {
    subject = {left->type, node[0].span, "the first pattern is here"};
  } else if (!require(subject, *left, "this pattern has the wrong type")) {
    subject.type = errorType();
    types_.unify(errorType(), left->type);
  }
  const auto variables = takeVariables(from);
  bindMonomorphic(variables);
  Term* const body = expression(node[1]);
  context_.scope.rollBack(mark);
  if (result.type == nullptr) {
    result = {body->type, node[1].span, "the first branch is here"};
  } else if (!require(result, *body, "this branch has the wrong type")) {
    result.type = errorType();
  }
  Term* const term = make(TermKind::Rule, node.span, body->type, {left, body});
  term->variables = variables;
  return term;
}

}  // namespace smelt::elaborate
