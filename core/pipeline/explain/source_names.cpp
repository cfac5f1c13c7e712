#include "core/pipeline/explain/source_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/compilation.hpp"

namespace smelt::pipeline {
namespace {

// `FILE:LINE:COLUMN`, without the folder. The column counts characters.
auto labelOf(const Location& location) -> std::string {
  const Source& source = *location.source;
  const uint32_t line = source.lineOf(location.span.begin);
  const auto column =
      std::ranges::count_if(source.text({source.lineSpan(line).begin, location.span.begin}),
                            [](char byte) { return (static_cast<uint8_t>(byte) & 0xC0) != 0x80; });
  return fmt::format("{}:{}:{}", source.path().substr(source.path().rfind('/') + 1), line + 1,
                     column + 1);
}

// What a function without a name begins with: `fn`, `while`, a selector or a constructor.
auto firstWordOf(const Location& location) -> std::string_view {
  const std::string_view text = location.source->text(location.span);
  return text.substr(0, text.find_first_of(" \t\r\n([{`\"|"));
}

}  // namespace

auto quote(Symbol name, std::string_view unnamed) -> std::string {
  return name.empty() ? std::string(unnamed) : fmt::format("`{}`", name.text());
}

auto nameOfFunction(const Compilation& compilation, const cps::Origin& function) -> std::string {
  const std::optional<Location> location = compilation.locate(function.site);
  if (!location) {
    return quote(function.name, "a function that the compiler made");
  }
  if (compilation.project().declaration(function.site.declaration)->place == function.site.place &&
      function.name.empty()) {
    return "the top-level code at " + labelOf(*location);
  }
  const std::string_view word = firstWordOf(*location);
  return quote(function.name,
               fmt::format("the `{}` at {}", word.empty() ? "fn" : word, labelOf(*location)));
}

auto functionAround(const Compilation& compilation, const Site& site) -> cps::Origin {
  const std::optional<typed::Placed> placed =
      site ? compilation.project().place(site.declaration) : std::nullopt;
  if (!placed) {
    return {};
  }
  const typed::Declaration& declaration = *placed->declaration;
  const Span inner = placed->locate(site.place).span;
  cps::Origin found{{}, {site.declaration, site.copy, declaration.place, site.inBasis}};
  uint32_t shortest = UINT32_MAX;
  for (const typed::Exp& exp : declaration.exps) {
    const auto* lambda = std::get_if<typed::exp::Lambda>(&exp.node);
    if (lambda == nullptr || !exp.place) {
      continue;
    }
    const Location location = placed->locate(exp.place);
    const Span span = location.span;
    // The lambdas of a curried function have one span, and the outermost comes last.
    if (span.begin <= inner.begin && inner.end <= span.end && span.end - span.begin <= shortest &&
        (!lambda->name.empty() || firstWordOf(location) != "while")) {
      shortest = span.end - span.begin;
      found.name = lambda->name;
      found.site.place = exp.place;
      found.site.directives = declaration.directivesAt(exp.place);
    }
  }
  return found;
}

auto isUsersOwn(const Compilation& compilation, const Site& site) -> bool {
  const std::optional<Location> location = site.inBasis ? std::nullopt : compilation.locate(site);
  const auto isIn = [&](const std::string& folder) {
    return !folder.empty() && location->source->path().starts_with(folder + '/');
  };
  const Options& options = compilation.request.options();
  return location && !isIn(options.librariesFolder) && !isIn(options.mltonLibraries);
}

}  // namespace smelt::pipeline
