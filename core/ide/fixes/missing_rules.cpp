// Writes the rules that a match lacks.
#include <fmt/format.h>

#include <algorithm>

#include "core/elaborate/core_language/coverage.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/fixes/fixes.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

constexpr size_t ruleLimit = 200;

auto isSound(const Term& pattern) -> bool {
  const Type type = prune(pattern.type);
  return !type->is(Form::Error) && (!pattern.is(TermKind::Literal) || pattern.literal != nullptr) &&
         (!pattern.is(TermKind::Record) || type->is(Form::Record)) &&
         std::all_of(pattern.parts.begin(), pattern.parts.end(),
                     [](const Term* part) { return isSound(*part); });
}

auto extentOf(const Match& match) -> Span {
  return {std::min(match.span.begin, match.rules.front()->span.begin),
          std::max(match.span.end, match.rules.back()->span.end)};
}

class CaseProbe : public Probe {
 public:
  // It also watches a declaration that ends just before the position.
  CaseProbe(const Position& at, uint32_t lastText)
      : Probe(*at.source, {lastText, at.offset}), file_(at.source) {}

  std::optional<Edit> result;

  void match(Context& context, const Match& match) override {
    if (match.kind == MatchKind::Bind) {
      return;
    }
    // Inner matches come first.
    all_.push_back(match);
    if (!chosen_ && match.kind == MatchKind::Match && touches(extentOf(match))) {
      chosen_ = all_.size() - 1;
      visible_ = context.visibleEntries();
    }
  }

  void phrase(Context& /*context*/, const Node& node, const Term& term) override {
    if (node.is(Kind::Case) && node[1][0].is(Kind::Missing) && chosen_ == all_.size() - 1) {
      subject_ = term[0].type;
    }
  }

  void finish(Context& context) override {
    if (chosen_) {
      const Match& match = all_[*chosen_];
      result = subject_ != nullptr ? firstRules(match) : furtherRules(context, match);
    }
  }

  void forget() override {
    all_.clear();
    chosen_.reset();
    visible_.clear();
    subject_ = nullptr;
  }

 private:
  // A line break, and then blanks as wide as what precedes `offset` on its line.
  auto lineUpWith(uint32_t offset, size_t outdent = 0) const -> std::string {
    const Span line = source().lineSpan(source().lineOf(offset));
    std::string blanks;
    for (const char character : source().text({line.begin, offset})) {
      if ((character & 0xC0) != 0x80) {
        blanks += character == '\t' ? '\t' : ' ';
      }
    }
    blanks.resize(blanks.size() - std::min(outdent, blanks.size()));
    return std::string(lineBreakOf(source())) + blanks;
  }

  // `case e of`, and nothing more.
  auto firstRules(const Match& match) -> std::optional<Edit> {
    const Type type = prune(subject_);
    TypeNames names(visible_);
    const auto found = type->is(Form::Named) ? names.datatype(type->tycon) : TypeNames::Found{};
    const uint32_t end = match.span.end;
    if (found.binding == nullptr || !source().text({0, end}).ends_with("of")) {
      return std::nullopt;
    }
    std::string text;
    for (const Entry& constructor : found.binding->constructors) {
      std::string pattern = found.qualifier + std::string(constructor.name.text());
      if (type->tycon == builtins().list) {
        pattern = constructor.as<Value>().takesArgument ? "_ :: _" : "[]";
      } else if (constructor.as<Value>().takesArgument) {
        pattern += " _";
      }
      text += fmt::format("{}{} {} => {}", lineUpWith(match.span.begin), text.empty() ? ' ' : '|',
                          pattern, unfinishedBody);
    }
    return Edit{{file_, {end, end}}, std::move(text)};
  }

  auto furtherRules(Context& context, const Match& match) const -> std::optional<Edit> {
    for (const Term* rule : match.rules) {
      if (!std::all_of(rule->parts.begin(), rule->parts.end() - 1,
                       [](const Term* pattern) { return isSound(*pattern); })) {
        return std::nullopt;
      }
    }
    const std::vector<std::string> missing = missingCases(context, match, ruleLimit);
    if (missing.empty()) {
      return std::nullopt;
    }
    // A match at the end of the last rule would take the new rules for its own.
    const Span last = match.rules.back()->span;
    Span replaced{last.end, last.end};
    for (const Match& inner : std::span(all_).first(*chosen_)) {
      replaced.begin = inner.function.empty() && inner.span.end == last.end
                           ? std::min(replaced.begin, inner.span.begin)
                           : replaced.begin;
    }
    std::string text =
        replaced.begin < replaced.end ? fmt::format("({})", source().text(replaced)) : "";
    const std::string_view function = match.function.text();
    const bool symbolic = !function.empty() && !startsWithLetter(function);
    for (const std::string& pattern : missing) {
      text += lineUpWith(last.begin, 2);
      text += function.empty() ? fmt::format("| {} => {}", pattern, unfinishedBody)
                               : fmt::format("| {}{} {} = {}", symbolic ? "op " : "", function,
                                             pattern, unfinishedBody);
    }
    return Edit{{file_, replaced}, std::move(text)};
  }

  SourcePtr file_;
  std::vector<Match> all_;
  std::optional<size_t> chosen_;
  std::vector<Entry> visible_;
  // Set if the chosen match has no rules yet.
  Type subject_ = nullptr;
};

}  // namespace

auto missingRules(const FixSite& site) -> std::optional<Fix> {
  const Position& at = site.at;
  const std::string_view before = at.source->text().substr(0, at.offset);
  const auto lastText = static_cast<uint32_t>(before.find_last_not_of(" \t\r\n") + 1);
  CaseProbe probe(at, before.substr(0, lastText).ends_with("of") ? lastText : at.offset);
  site.analysis.focus(site.listing, at, &probe);
  return probe.result ? std::optional(Fix{"Add the missing cases", {*probe.result}}) : std::nullopt;
}

}  // namespace smelt::ide
