#include "core/pipeline/sources.hpp"

#include <algorithm>
#include <bit>

#include "core/backend/mir/bytes.hpp"
#include "core/specialize/shown_type.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::pipeline {
namespace {

auto textOfDeclaration(typed::Placed placed) -> backend::DeclarationText {
  const typed::Declaration& declaration = *placed.declaration;
  const typed::Exp& body = declaration.exps[declaration.body];
  return {std::move(placed.source), std::move(placed.places), placed.offset,
          declaration.qualifiedName,
          std::holds_alternative<typed::exp::Lambda>(body.node) ? body.place : declaration.place};
}

// A declaration that only names a constant or another value has no slot of its own.
auto globalVariableOf(const elaborate::Project& project, typed::DeclarationPtr declaration)
    -> std::optional<backend::GlobalVariable> {
  using debug::ValueType;
  const typed::Type type = declaration->exps[declaration->body].type;
  backend::GlobalVariable variable{declaration->qualifiedName, specialize::shownTypeOf(type)};
  if (variable.type == ValueType::Hidden) {
    return std::nullopt;
  }
  variable.width = static_cast<uint8_t>(
      variable.type == ValueType::String ? 8 : std::bit_ceil(std::max(type->index, 8U)) / 8);
  while (const auto* other =
             std::get_if<typed::exp::Global>(&declaration->exps[declaration->body].node)) {
    declaration = project.declaration(other->declaration);
  }
  const auto& node = declaration->exps[declaration->body].node;
  if (const auto* literal = std::get_if<typed::Literal>(&node)) {
    variable.bytes = literal->bytes;
    if (variable.type != ValueType::String) {
      backend::append(variable.bytes, literal->bits);
      variable.bytes.resize(variable.width);
    }
  } else if (const auto* truth = std::get_if<typed::exp::Construct>(&node)) {
    variable.bytes = std::string(1, static_cast<char>(truth->index));
  } else {
    variable.slot = mono::Demand{mono::Demand::Kind::Initialiser, declaration->key}.key();
  }
  return variable;
}

// Of several with one name, the last.
auto globalVariablesOf(const elaborate::Project& project) -> std::vector<backend::GlobalVariable> {
  std::vector<backend::GlobalVariable> variables;
  Set<Symbol> names;
  const std::vector<typed::Placed> all = project.declarations();
  for (size_t index = all.size(); index-- > 0;) {
    const typed::DeclarationPtr& declaration = all[index].declaration;
    if (declaration->inBasis || declaration->name.empty() ||
        !names.insert(declaration->qualifiedName).second) {
      continue;
    }
    if (std::optional<backend::GlobalVariable> variable = globalVariableOf(project, declaration)) {
      variables.push_back(*std::move(variable));
    }
  }
  return variables;
}

}  // namespace

auto sourcesOf(const Compilation& compilation, const Input& input) -> backend::Sources {
  const elaborate::Project& project = compilation.project();
  const std::string& entry = input.entry->path();
  const auto directives = std::make_shared<syntax::LineDirectives>();
  backend::Sources sources{.folder = entry.substr(0, entry.rfind('/') + 1)};
  sources.find = [&project](Key declaration) -> std::optional<backend::DeclarationText> {
    std::optional<typed::Placed> placed = project.place(declaration);
    return placed ? std::optional(textOfDeclaration(*std::move(placed))) : std::nullopt;
  };
  sources.redirect = [directives](const Source& source, uint32_t offset) {
    const auto origin = directives->originOf(source, offset);
    return origin ? std::optional(backend::Sources::Line{origin->path, origin->line})
                  : std::nullopt;
  };
  if (compilation.request.options().level == 0) {
    sources.globals = globalVariablesOf(project);
  }
  return sources;
}

}  // namespace smelt::pipeline
