// The edit that gives the callers of a function copies of their own:
//
//     fun repeat (f, n) = ... repeat ...        fun repeat (f, n) = ... repeat ...
//                                         =>    fun repeat2 (f, n) = ... repeat2 ...
//     repeat (double, 1) + repeat (abs, 2)      repeat (double, 1) + repeat2 (abs, 2)
//
// A copy stands just after the function, so its names mean the same. Only calls that the typed
// program shows to be of this function are renamed.
#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/fixes/candidate.hpp"
#include "core/pipeline/fixes/source_tree.hpp"

namespace smelt::pipeline {
namespace {

// Beyond these, no one would keep the copies alike by hand.
constexpr size_t mostCopies = 3;
constexpr size_t longestCopy = 2000;

// The callees in the function's file that name it without a qualifier, sorted.
auto callsByName(Compilation& compilation, const Site& function, const Location& location,
                 Span binder, Symbol name) -> std::vector<Span> {
  const typed::DeclarationPtr own = compilation.project().declaration(function.declaration);
  const bool isGlobal = own->exps[own->body].place == function.place;
  std::vector<Span> calls;
  for (const typed::Placed& placed :
       compilation.project().placedIn(location.source->path(), {0, UINT32_MAX}).declarations) {
    const typed::Declaration& declaration = *placed.declaration;
    const auto isFunction = [&](const typed::Exp& callee) {
      if (const auto* global = std::get_if<typed::exp::Global>(&callee.node)) {
        return isGlobal && global->declaration == own->key;
      }
      const auto* local = std::get_if<typed::exp::Local>(&callee.node);
      const PlaceId bound = local != nullptr ? declaration.locals[local->local].place : PlaceId();
      return bound && placed.locate(bound).span == binder;
    };
    for (const typed::Exp& exp : declaration.exps) {
      const auto* call = std::get_if<typed::exp::Apply>(&exp.node);
      if (call != nullptr && exp.place && isFunction(declaration.exps[call->function]) &&
          location.source->text(placed.locate(exp.place).span) == name.text()) {
        calls.push_back(placed.locate(exp.place).span);
      }
    }
  }
  sortDistinct(calls);
  return calls;
}

// A line break, and the blanks that begin the line of `offset`.
auto breakBefore(const Source& source, uint32_t offset) -> std::string {
  const std::string_view line = source.text(source.lineSpan(source.lineOf(offset)));
  const bool hasReturns = source.text().find("\r\n") != std::string_view::npos;
  return (hasReturns ? "\r\n" : "\n") + std::string(line.substr(0, line.find_first_not_of(" \t")));
}

}  // namespace

auto copyForCallers(Compilation& compilation, const Site& function) -> std::optional<Candidate> {
  const Location location = compilation.locate(function).value();
  const Source& source = *location.source;
  const Symbol name = functionAround(compilation, function).name;
  const SourceTree tree(source);
  const auto definition = tree.definitionOf(location.span);
  if (!definition || !definition->declaration->is(syntax::Kind::Fun) ||
      definition->declaration->count != 2 || !isAlphanumeric(name.text())) {
    return std::nullopt;
  }
  const Span whole = definition->declaration->span;
  // The protocol could not carry text that is not UTF-8.
  const auto isAscii = [](char byte) { return static_cast<uint8_t>(byte) < 0x80; };
  if (whole.end - whole.begin > longestCopy || !std::ranges::all_of(source.text(whole), isAscii)) {
    return std::nullopt;
  }
  std::vector<Span> inside;
  for (const syntax::Node* clause : definition->binding->children()) {
    const syntax::Node& head = (*clause)[0][0];
    if (!head.isShortName() || head.name != name) {
      return std::nullopt;
    }
    inside.push_back(head.span);
  }
  std::vector<Span> outside;
  for (const Span call : callsByName(compilation, function, location, inside[0], name)) {
    (holds(whole, call) ? inside : outside).push_back(call);
  }
  if (outside.size() < 2 || outside.size() > mostCopies + 1) {
    return std::nullopt;
  }
  std::ranges::sort(inside);
  Candidate candidate{{fmt::format("Give each caller of `{}` its own copy", name.text())}};
  for (size_t index = 1; index < outside.size(); ++index) {
    const std::string suffix = unusedName(compilation, fmt::format("{}{}", name.text(), index + 1))
                                   .substr(name.text().size());
    std::string copy = breakBefore(source, whole.begin);
    uint32_t from = whole.begin;
    for (const Span use : inside) {
      copy.append(source.text({std::exchange(from, use.end), use.end})).append(suffix);
    }
    candidate.insert(location.source, whole.end, copy.append(source.text({from, whole.end})));
    candidate.insert(location.source, outside[index].end, suffix);
  }
  return candidate;
}

}  // namespace smelt::pipeline
