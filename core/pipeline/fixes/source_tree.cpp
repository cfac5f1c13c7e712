#include "core/pipeline/fixes/source_tree.hpp"

#include <algorithm>
#include <cctype>

#include "core/syntax/lexer.hpp"

namespace smelt::pipeline {
namespace {

using syntax::Kind;

// A node that binds a name has that name's span, so its children must be looked at too.
auto findPath(const syntax::Node& node, Span inner, std::vector<const syntax::Node*>& path)
    -> bool {
  const bool binds = node.is(Kind::Field) || node.is(Kind::Bind) || node.is(Kind::FunctorBind);
  if (!binds && !holds(node.span, inner)) {
    return false;
  }
  path.push_back(&node);
  const auto leadsThere = [&](const syntax::Node* child) { return findPath(*child, inner, path); };
  if (std::ranges::any_of(node.children(), leadsThere) || !binds) {
    return true;
  }
  path.pop_back();
  return false;
}

}  // namespace

SourceTree::SourceTree(const Source& source) : source_(source) {
  // Of the extensions that the file may have been given, only this one changes what it means.
  for (const bool lineComments : {false, true}) {
    extensions_.set(syntax::Extension::LineComments, lineComments);
    file_ = syntax::parseProgram(source.text(), extensions_);
    if (std::ranges::count(file_->problems, Severity::Error, &syntax::Problem::severity) == 0) {
      break;
    }
  }
}

auto SourceTree::pathTo(Span inner) const -> std::vector<const Node*> {
  std::vector<const Node*> path;
  for (const syntax::TopDeclaration& declaration : file_->declarations) {
    if (holds(declaration.span, inner)) {
      findPath(*declaration.node, inner, path);
    }
  }
  return path;
}

auto SourceTree::around(Span inner, Kind kind) const -> const Node* {
  const std::vector<const Node*> path = pathTo(inner);
  const auto found =
      std::find_if(path.rbegin(), path.rend(), [&](const Node* node) { return node->is(kind); });
  return found != path.rend() ? *found : nullptr;
}

auto SourceTree::definitionOf(Span function) const -> std::optional<Definition> {
  const std::vector<const Node*> path = pathTo(function);
  for (size_t level = path.size(); level-- > 1;) {
    const Node& declaration = *path[level - 1];
    if (!declaration.is(Kind::Fun) && !declaration.is(Kind::Val)) {
      continue;
    }
    const syntax::Nodes bindings = declaration.children(1);
    const auto binding = std::ranges::find(bindings, path[level]);
    if (binding == bindings.begin()) {
      return Definition{&declaration, *binding, declaration.span.begin};
    }
    std::vector<syntax::Problem> problems;
    const Span gap{binding[-1]->span.end, path[level]->span.begin};
    return Definition{&declaration, path[level],
                      syntax::tokenize(source_.text(), extensions_, problems, gap)[0].span.begin};
  }
  return std::nullopt;
}

auto SourceTree::applicationOf(Span callee) const -> std::optional<std::pair<Span, Span>> {
  const std::vector<const Node*> path = pathTo(callee);
  size_t level = static_cast<size_t>(std::ranges::find(path, callee, &Node::span) - path.begin());
  if (level == path.size()) {
    return std::nullopt;
  }
  while (level > 0 && path[level - 1]->is(Kind::Parentheses)) {
    --level;
  }
  // After `op`, a name's span leaves that out.
  if (level == 0 || !path[level - 1]->is(Kind::Flat) || path[level]->flag) {
    return std::nullopt;
  }
  const syntax::Nodes items = path[level - 1]->children();
  const auto argument = std::ranges::find(items, path[level]) + 1;
  if (argument == items.end() || ((*argument)->is(Kind::Name) && (*argument)->flag)) {
    return std::nullopt;
  }
  return std::pair(path[level]->span, (*argument)->span);
}

auto isAlphanumeric(std::string_view name) -> bool {
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0;
}

auto unusedName(const Compilation& compilation, std::string name) -> std::string {
  for (const SourcePtr& source : compilation.project().inputs()) {
    while (source->text().find(name) != std::string_view::npos) {
      name += '\'';
    }
  }
  return name;
}

}  // namespace smelt::pipeline
