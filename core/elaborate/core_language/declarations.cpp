// The declarations of the Core other than `val` and `fun` (the Definition, rules 16 to 24).
#include <fmt/format.h>

#include "core/elaborate/core_language/core_elaborator.hpp"

namespace smelt::elaborate {

void CoreElaborator::declaration(const Node& node, bool atTop) {
  const Context::Nested nested(context_, node.span, node.is(Kind::Group) ? 0 : 1);
  Scope& scope = context_.scope;
  if (locals_ == nullptr) {
    context_.saveScope(node);
  }
  switch (node.kind) {
    case Kind::Group:
      for (const Node* item : node.children()) {
        declaration(*item);
      }
      return;
    case Kind::Val:
    case Kind::Fun:
      return valueDeclaration(node, atTop);
    case Kind::Do:
    case Kind::Expression:
      return anonymousValue(node);
    case Kind::Type:
      context_.requireDistinct(node.children(), "declared as a type here");
      return scope.add(typeSyntax_.abbreviations(node.children()));
    case Kind::Datatype:
      return scope.add(typeSyntax_.datatypes(node).entries);
    case Kind::Replication:
      return scope.add(typeSyntax_.replication(node));
    case Kind::Abstype:
      return abstypeDeclaration(node);
    case Kind::Exception:
      return exceptionDeclaration(node);
    case Kind::Local: {
      const Scope::Mark from = scope.mark();
      declaration(node[0]);
      const Scope::Mark to = scope.mark();
      declaration(node[1]);
      return scope.hide(from, to);
    }
    case Kind::Open:
      return openDeclaration(node);
    case Kind::Fixity:
      return fixityDeclaration(node);
    case Kind::Overload:
      return overloadDeclaration(node);
    default:
      return context_.taint();
  }
}

// Outside, the types have no constructors. As in MLton, they keep their equality.
void CoreElaborator::abstypeDeclaration(const Node& node) {
  Scope& scope = context_.scope;
  const Scope::Mark start = scope.mark();
  std::vector<Entry> entries = typeSyntax_.datatypes(node).entries;
  scope.add(entries);
  const Scope::Mark inside = scope.mark();
  declaration(node[2]);
  const std::vector<Entry> declared = scope.since(inside);
  scope.rollBack(start);
  for (Entry& entry : entries) {
    if (entry.space == Space::Type) {
      const auto& type = entry.as<TypeBinding>();
      entry.binding = seal(TypeBinding{{}, type.arity, type.body, {}});
      scope.add(entry);
    }
  }
  scope.add(declared);
}

auto CoreElaborator::newException(const Node& binding) -> ValuePtr {
  const bool takesArgument = !binding[0].is(Kind::Absent);
  const Type exception = builtins().exception;
  Value value{
      .type = takesArgument ? types_.arrow(typeSyntax_.type(binding[0]), exception) : exception,
      .meaning = Meaning::Exception,
      .isConstructor = true,
      .takesArgument = takesArgument};
  Term* const tag = make(TermKind::Tag, binding.span, builtins().exceptionTag);
  tag->name = binding.name;
  Variable* const variable = context_.arena().make(
      Variable{.name = binding.name, .type = tag->type, .span = binding.span});
  if (locals_ == nullptr) {
    value.global = variable->global = context_.freshKey(Space::Value, binding.name);
  } else {
    value.local = variable;
  }
  emit(bindTerm(variable, tag));
  return seal(std::move(value));
}

void CoreElaborator::exceptionDeclaration(const Node& node) {
  context_.requireDistinct(node.children(), "declared as an exception here");
  std::vector<Entry> entries;
  for (const Node* binding : node.children()) {
    context_.requireBindable({binding->name, binding->span}, true);
    const Node& original = (*binding)[0];
    if (!original.is(Kind::Name)) {
      entries.push_back(context_.declare(Space::Value, *binding, newException(*binding)));
      continue;
    }
    const Entry* const entry = context_.lookUp(Space::Value, original);
    if (entry != nullptr && entry->as<Value>().meaning == Meaning::Exception &&
        entry->as<Value>().isConstructor) {
      entries.push_back(context_.declare(Space::Value, *binding, entry->binding));
      continue;
    }
    if (entry != nullptr) {
      context_.error(original.span, fmt::format("`{}` is not an exception", spell(original)));
    }
    entries.push_back(damage());
  }
  context_.scope.add(entries);
}

void CoreElaborator::openDeclaration(const Node& node) {
  std::vector<EnvironmentPtr> structures;
  for (const Node* name : node.children()) {
    const Entry* const entry = context_.lookUp(Space::Structure, *name);
    structures.push_back(entry != nullptr ? entry->share<Environment>() : damagedEnvironment());
  }
  for (const EnvironmentPtr& structure : structures) {
    context_.scope.add(structure->entries);
  }
}

void CoreElaborator::fixityDeclaration(const Node& node) {
  const BindingPtr fixity = seal(Fixity{{}, node.number != Node::nonfix, node.flag, node.number});
  for (const Node* name : node.children()) {
    context_.scope.add({Space::Fixity, name->name, fixity});
    if (context_.settings.indexed) {
      context_.names.fixities.push_back(name->span);
    }
  }
}

}  // namespace smelt::elaborate
