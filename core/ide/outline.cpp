#include "core/ide/outline.hpp"

#include <algorithm>
#include <cctype>

#include "core/ide/analysis/tokens.hpp"
#include "core/ide/ide.hpp"

namespace smelt::ide {
namespace {

using syntax::Kind;
using syntax::Node;
using Items = std::vector<OutlineItem>;

auto add(Items& items, const Node& name, SymbolKind kind, Span span) -> Items& {
  span = {std::min(span.begin, name.span.begin), std::max(span.end, name.span.end)};
  return items.emplace_back(OutlineItem{std::string(name.name.text()), kind, span, name.span, {}})
      .children;
}

// For a node that has the span of its name.
auto addBinding(Items& items, const Node& binding, SymbolKind kind) -> Items& {
  const Node* last = binding.children().back();
  last = last->is(Kind::Bind) ? &(*last)[0] : last;
  return add(items, binding, kind, {binding.span.begin, last->span.end});
}

// Constructors are told from variables by their capitals.
void addVariables(Items& items, const Node& pattern, SymbolKind kind, Span span) {
  if (pattern.isShortName() &&
      std::islower(static_cast<unsigned char>(pattern.name.text()[0])) != 0) {
    add(items, pattern, kind, span);
  } else if (!pattern.is(Kind::Name)) {
    for (const Node* part : pattern.children().first(pattern.is(Kind::Typed) ? 1 : pattern.count)) {
      addVariables(items, *part, kind, span);
    }
  }
}

void addItems(Items& items, const Node& node);

void addBindings(Items& items, const Node& node, SymbolKind kind) {
  for (const Node* binding : node.children()) {
    const bool isFunction = node.is(Kind::ValSpec) && (*binding)[0].is(Kind::Arrow);
    Items& children = addBinding(items, *binding, isFunction ? SymbolKind::Function : kind);
    if (kind >= SymbolKind::Structure) {
      addItems(children, *binding->children().back());
    }
  }
}

void addItems(Items& items, const Node& node) {
  switch (node.kind) {
    case Kind::ValBind: {
      const SymbolKind kind = node[1].is(Kind::Fn) ? SymbolKind::Function : SymbolKind::Value;
      return node[0].isShortName() ? void(add(items, node[0], kind, node.span))
                                   : addVariables(items, node[0], kind, node.span);
    }
    case Kind::Fun:
      for (const Node* clauses : node.children(1)) {
        if (const Node* const name = functionName((*clauses)[0][0])) {
          add(items, *name, SymbolKind::Function, clauses->span);
        }
      }
      return;
    case Kind::DataBind: {
      Items& constructors = addBinding(items, node, SymbolKind::Type);
      for (const Node* constructor : node.children(1)) {
        addBinding(constructors, *constructor, SymbolKind::Constructor);
      }
      return;
    }
    case Kind::TypeBind:
      return void(addBinding(items, node, SymbolKind::Type));
    case Kind::Replication:
      return addBindings(items, node, SymbolKind::Type);
    case Kind::Exception:
      return addBindings(items, node, SymbolKind::Exception);
    case Kind::ValSpec:
      return addBindings(items, node, SymbolKind::Value);
    case Kind::Structure:
      return addBindings(items, node, SymbolKind::Structure);
    case Kind::Signature:
      return addBindings(items, node, SymbolKind::Signature);
    case Kind::Functor:
      return addBindings(items, node, SymbolKind::Functor);
    case Kind::Ascription:
    case Kind::Where:
      return addItems(items, node[0]);
    case Kind::Expression:
    case Kind::Do:
      return;
    default:
      for (const Node* child : node.children()) {
        addItems(items, *child);
      }
  }
}

}  // namespace

// Without fixities, `a f b` is taken for a curried function unless `a` cannot be its name.
auto functionName(const Node& head) -> const Node* {
  const Node& first = head[0];
  if (head.count == 3 && head[1].isShortName() &&
      (!first.isShortName() || !startsWithLetter(head[1].name.text()))) {
    return &head[1];
  }
  if (first.is(Kind::Parentheses) && first[0].is(Kind::Flat)) {
    return functionName(first[0]);
  }
  return first.isShortName() ? &first : nullptr;
}

auto parseLeniently(const Source& source, syntax::Extensions* taken)
    -> std::shared_ptr<const syntax::ParsedFile> {
  // Only line comments change the meaning of a valid program.
  syntax::Extensions extensions{~0U};
  extensions.set(syntax::Extension::LineComments, false);
  auto parsed = syntax::parseProgram(source.text(), extensions);
  if (auto other = parsed->problems.empty() ? nullptr : syntax::parseProgram(source.text(), {~0U});
      other && other->problems.size() < parsed->problems.size()) {
    parsed = std::move(other);
    extensions = {~0U};
  }
  if (taken != nullptr) {
    *taken = extensions;
  }
  return parsed;
}

auto outline(const Source& source) -> std::vector<OutlineItem> {
  Items items;
  const auto parsed = parseLeniently(source);
  for (const syntax::TopDeclaration& declaration : parsed->declarations) {
    addItems(items, *declaration.node);
  }
  return items;
}

}  // namespace smelt::ide
