#include "core/pipeline/remaining/code_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/specialize/shown_type.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::pipeline {
namespace {

using typed::TypeKind;

auto fileAndLineOf(const Location& location) -> std::string {
  syntax::LineDirectives directives;
  const auto origin = directives.originOf(*location.source, location.span.begin);
  const std::string_view path = origin ? origin->path : std::string_view(location.source->path());
  return fmt::format("{}:{}", path.substr(path.rfind('/') + 1),
                     1 + (origin ? origin->line : location.source->lineOf(location.span.begin)));
}

auto finalResultOf(typed::Type type) -> typed::Type {
  while (type->kind == TypeKind::Arrow) {
    type = type->arguments[1];
  }
  return type;
}

}  // namespace

auto withArticle(const std::string& noun) -> std::string {
  return (noun.find_first_of("aeiou") == 0 ? "an " : "a ") + noun;
}

auto closureMadeBy(const ssa::Function& function, const ssa::Instruction& instruction) -> Key {
  const Constant* tag = instruction.operation.op == Op::Construct && !instruction.arguments.empty()
                            ? function.constantOf(instruction.arguments[0])
                            : nullptr;
  return tag != nullptr && tag->kind == Constant::Kind::CodeTag ? Key{tag->bits} : Key();
}

auto CodeNames::locate(debug::Place place) const -> std::optional<Location> {
  const debug::Place shown = debug::shownPlace(function_.scopes, place);
  return shown ? compilation_.locate(debug::frameOf(function_.scopes, shown).nearest())
               : std::nullopt;
}

auto CodeNames::at(debug::Place place) const -> std::string {
  const std::optional<Location> location = locate(place);
  return location ? " at " + fileAndLineOf(*location) : "";
}

auto CodeNames::wordAt(debug::Place place) const -> std::string_view {
  constexpr size_t longest = 60;
  const std::optional<Location> location =
      place ? compilation_.locate(debug::frameOf(function_.scopes, place).site) : std::nullopt;
  const std::string_view text = location ? location->source->text(location->span) : "";
  return text.size() <= longest && text.find_first_of(" \t\r\n()[]{}`") == text.npos ? text : "";
}

auto CodeNames::declarationAt(debug::Place place) const -> typed::DeclarationPtr {
  const Key key = place ? function_.scopes[place.scope].declaration : Key();
  return key ? compilation_.project().declaration(key) : nullptr;
}

auto CodeNames::expressionAt(debug::Place place) const -> const typed::Exp* {
  const typed::DeclarationPtr declaration = declarationAt(place);
  if (!declaration || !place.index) {
    return nullptr;
  }
  const auto found = std::ranges::find(declaration->exps, place.index, &typed::Exp::place);
  return found != declaration->exps.end() ? &*found : nullptr;
}

auto CodeNames::ofFunction(Key function) const -> std::string {
  const ssa::StoredPtr found = compilation_.program().converted.find(function);
  if (!found) {
    return "a function";
  }
  const debug::Scope own = found->whole()->scopes[debug::ownScope];
  const std::optional<typed::Placed> placed =
      own.declaration ? compilation_.project().place(own.declaration) : std::nullopt;
  if (!placed) {
    return fmt::format("`{}`", found->name.text());
  }
  if (own.name.empty()) {
    return "the `fn` at " + fileAndLineOf(placed->locate(own.definition));
  }
  const typed::Declaration& declaration = *placed->declaration;
  // The Basis Library's local functions mean nothing to its users.
  const bool isDeclared = own.name == declaration.name || declaration.inBasis;
  return fmt::format(
      "`{}`",
      (isDeclared && !declaration.name.empty() ? declaration.qualifiedName : own.name).text());
}

// With `callcc`, the rest of a function becomes a closure too, which the source does not have.
auto CodeNames::ofClosure(Key function) const -> std::string {
  Program& program = compilation_.program();
  const auto hasIt = [&](const cps::InstancePtr& instance) {
    return std::ranges::find(instance->lambdas, function, &cps::Lambda::key) !=
           instance->lambdas.end();
  };
  const bool isContinuation = program.analyses.reach.usesContinuations() &&
                              std::ranges::none_of(program.cps.instances().sorted(), hasIt);
  return (isContinuation ? "continuation in " : "closure of ") + ofFunction(function);
}

// The Basis Library makes every sequence as an array, so the type of the result tells more.
auto CodeNames::ofSequence(const ssa::Instruction& allocation) const -> std::string {
  const debug::Place shown = debug::shownPlace(function_.scopes, allocation.place);
  const typed::Exp* call = expressionAt(shown);
  const typed::DeclarationPtr declaration = declarationAt(shown);
  typed::Type type = call != nullptr ? call->type : nullptr;
  if (declaration && declaration->inBasis) {
    type = finalResultOf(declaration->exps[declaration->body].type);
  }
  const bool hasBytes = allocation.operation.element == Rep::W8;
  if (type != nullptr && specialize::shownTypeOf(type) == debug::ValueType::String) {
    return hasBytes ? "string" : "array or vector";
  }
  if (type != nullptr && type->kind == TypeKind::Vector && hasBytes && !type->closed) {
    return "string or vector of bytes";
  }
  if (type != nullptr && (type->kind == TypeKind::Vector || type->kind == TypeKind::Array)) {
    return type->kind == TypeKind::Vector ? "vector" : "array";
  }
  if (type != nullptr && type->kind == TypeKind::IntInf) {
    return "large integer";
  }
  return hasBytes ? "string or array of bytes" : "array or vector";
}

// A call passes or returns the fields of a record, and the other side builds it again.
auto CodeNames::ofRebuilt(const ssa::Instruction& allocation) const -> std::string {
  const debug::Place place = allocation.place;
  std::vector<typed::Type> types;
  if (const typed::Exp* call = expressionAt(place)) {
    types = {call->type};
  } else if (const typed::Exp* lambda =
                 place ? expressionAt({place.scope, function_.scopes[place.scope].definition})
                       : nullptr) {
    for (typed::Type type = lambda->type; type->kind == TypeKind::Arrow;
         type = type->arguments[1]) {
      types.push_back(type->arguments[0]);
    }
  }
  const auto fits = [&](typed::Type type) {
    return type->kind == TypeKind::Tuple && type->arguments.size() == allocation.arguments.size();
  };
  return allocation.operation.shape->tag == 0 && std::ranges::any_of(types, fits)
             ? "tuple"
             : "tuple or other object";
}

auto CodeNames::ofAllocation(const ssa::Instruction& allocation) const -> std::string {
  namespace exp = typed::exp;
  if (allocation.operation.op == Op::ArrayNew) {
    return ofSequence(allocation);
  }
  if (const Key function = closureMadeBy(function_, allocation)) {
    return ofClosure(function);
  }
  const typed::Exp* source = expressionAt(allocation.place);
  if (allocation.operation.shape->isMutable) {
    const auto* tag = source != nullptr ? std::get_if<exp::NewTag>(&source->node) : nullptr;
    return tag != nullptr ? fmt::format("identity for the exception `{}`", tag->name.text())
                          : "ref";
  }
  if (source == nullptr || std::holds_alternative<exp::Apply>(source->node)) {
    return ofRebuilt(allocation);
  }
  if (std::holds_alternative<exp::Lambda>(source->node)) {
    return "closure";
  }
  const auto* construct = std::get_if<exp::Construct>(&source->node);
  if (std::holds_alternative<exp::List>(source->node) ||
      (construct != nullptr && source->type->name == typed::listKey)) {
    return "cons cell";
  }
  if (construct != nullptr) {
    const typed::DatatypePtr datatype = compilation_.project().datatype(source->type->name);
    return fmt::format("`{}` value", datatype->constructors[construct->index].name.text());
  }
  if (std::holds_alternative<exp::Packet>(source->node)) {
    const std::string_view name = wordAt(allocation.place);
    return name.empty() ? "exception" : fmt::format("exception `{}`", name);
  }
  const Location written =
      compilation_.locate(debug::frameOf(function_.scopes, allocation.place).site).value();
  return written.source->text(written.span).starts_with('{') ? "record" : "tuple";
}

}  // namespace smelt::pipeline
