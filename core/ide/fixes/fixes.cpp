#include "core/ide/fixes/fixes.hpp"

#include <fmt/format.h>

#include "core/elaborate/messages/suggestions.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::ide {
namespace {

// The edit that puts a suggestion in the place of what its message is about.
auto replacement(const Location& place, std::string_view meant) -> Edit {
  const std::string_view text = place.source->text();
  std::string written(meant);
  // An application needs parentheses to be an argument.
  if (meant.find(' ') != std::string_view::npos) {
    const Tokens before = tokensIn(text, {}, {0, place.span.begin});
    const bool isArgument = before.size() > 1 &&
                            (endsPhrase(before[before.size() - 2]) ||
                             before[before.size() - 2].span.end == place.span.begin) &&
                            !opensBracket(before[before.size() - 2].token);
    written = isArgument ? "(" + written + ")" : written;
  }
  // As in `a&&b`.
  if (place.span.begin > 0 && isInWord(text[place.span.begin - 1]) && isInWord(written.front())) {
    written.insert(0, " ");
  }
  if (place.span.end < text.size() && isInWord(text[place.span.end]) && isInWord(written.back())) {
    written += ' ';
  }
  return {place, std::move(written)};
}

}  // namespace

auto fixesIn(Analysis& analysis, const Input& input, const Location& selection)
    -> std::vector<Fix> {
  std::vector<Diagnostic> diagnostics = analysis.update(input).diagnostics();
  syntax::LineDirectives().redirect(diagnostics, input.files);
  std::erase_if(diagnostics, [&](const Diagnostic& it) {
    const auto& [source, span] = it.location;
    return !source || source->path() != selection.source->path() || span.begin == span.end ||
           span.begin > selection.span.end || span.end < selection.span.begin;
  });
  std::vector<Fix> fixes;
  const auto add = [&](std::optional<Fix> fix, std::optional<Diagnostic> mended) {
    const auto isSame = [&](const Fix& known) {
      return known.title == fix->title &&
             known.edits[0].location.span == fix->edits[0].location.span;
    };
    if (fix && std::ranges::none_of(fixes, isSame)) {
      fix->diagnostic = std::move(mended);
      fixes.push_back(std::move(*fix));
    }
  };
  const elaborate::Listing* const listing = analysis.listingOf(*selection.source);
  const auto siteAt = [&](uint32_t offset) {
    return FixSite{analysis, input, *listing, {selection.source, offset}};
  };
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string_view headline =
        std::string_view(diagnostic.message).substr(0, diagnostic.message.find('\n'));
    const uint32_t begin = diagnostic.location.span.begin;
    if (const std::string_view meant = elaborate::suggestionIn(headline); !meant.empty()) {
      add(Fix{fmt::format("Change to `{}`", meant), {replacement(diagnostic.location, meant)}},
          diagnostic);
    } else if (listing == nullptr) {
      continue;
    } else if (headline.find(" lacks ") != std::string_view::npos) {
      add(missingMembers(siteAt(begin)), diagnostic);
    } else if (headline.ends_with("add a type annotation")) {
      for (Fix& fix : typeAnnotations(siteAt(begin))) {
        add(std::move(fix), diagnostic);
      }
    }
  }
  if (listing != nullptr) {
    const FixSite site = siteAt(selection.span.begin);
    const auto warning = std::ranges::find_if(diagnostics, [](const Diagnostic& it) {
      return it.message.find(" is not exhaustive") != std::string::npos;
    });
    add(missingRules(site), warning == diagnostics.end() ? std::nullopt : std::optional(*warning));
    for (Fix& fix : typeAnnotations(site)) {
      add(std::move(fix), std::nullopt);
    }
  }
  return fixes;
}

}  // namespace smelt::ide
