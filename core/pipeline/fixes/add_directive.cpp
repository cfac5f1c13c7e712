// The edits that write `(*#inline*)`.
#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/fixes/candidate.hpp"
#include "core/pipeline/fixes/source_tree.hpp"

namespace smelt::pipeline {
namespace {

constexpr std::string_view inlineDirective = "(*#inline*) ";

}  // namespace

auto inlineCall(const Location& callee) -> std::vector<Candidate> {
  const SourcePtr& source = callee.source;
  const Candidate empty{{"Write `(*#inline*)` before this call"}};
  Candidate plain = empty;
  if (const auto application = SourceTree(*source).applicationOf(callee.span)) {
    plain.insert(source, application->first.begin, inlineDirective);
  } else {
    plain.insert(source, callee.span.begin, inlineDirective);
  }
  // In `f a b`, one directive stands before two callees.
  const std::string_view text = source->text(callee.span);
  const bool isName = text.find_first_of(" \t\r\n([{\"") == std::string_view::npos;
  if (isName && !isAlphanumeric(text.substr(text.rfind('.') + 1))) {
    return {plain};
  }
  Candidate alone = empty;
  alone.insert(source, callee.span.begin,
               isName ? fmt::format("({}", inlineDirective) : fmt::format("{}(", inlineDirective));
  alone.insert(source, callee.span.end, ")");
  return {plain, alone};
}

auto inlineFunctions(Compilation& compilation, const std::vector<Site>& functions)
    -> std::optional<Candidate> {
  Candidate candidate;
  std::string names;
  std::vector<std::pair<std::string, uint32_t>> done;
  for (const Site& function : functions) {
    const Location location = compilation.locate(function).value();
    const SourceTree tree(*location.source);
    const auto definition = tree.definitionOf(location.span);
    if (!definition) {
      return std::nullopt;
    }
    // Each application of a functor has the function.
    if (std::ranges::count(done, std::pair(location.source->path(), definition->keyword)) == 0) {
      done.emplace_back(location.source->path(), definition->keyword);
      candidate.insert(location.source, definition->keyword, inlineDirective);
      names += names.empty() ? "" : " and ";
      names += nameOfFunction(compilation, functionAround(compilation, function));
    }
  }
  candidate.fix.title = "Write `(*#inline*)` before the definition of " + names;
  return candidate;
}

}  // namespace smelt::pipeline
