#include "core/elaborate/messages/mistakes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/elaborate/messages/suggestions.hpp"

namespace smelt::elaborate {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::Problem;

auto isSymbolic(const Node& node) -> bool {
  return node.isShortName() && std::isalpha(static_cast<unsigned char>(node.name.text()[0])) == 0;
}

auto isEquals(const Node* node) -> bool { return node->isShortName() && node->name.text() == "="; }

auto rulesOf(const Node& match) -> syntax::Nodes {
  return match.children(match.is(Kind::Fn) ? 0 : 1);
}

auto keywordOf(const Node& match) -> std::string_view {
  return match.is(Kind::Case) ? "case" : match.is(Kind::Fn) ? "fn" : "handle";
}

auto startsIn(const Problem& problem, Span span) -> bool {
  return span.begin <= problem.span.begin && problem.span.begin < span.end;
}

class MistakeFinder {
 public:
  MistakeFinder(std::string_view text, uint32_t base, std::vector<Problem>& problems)
      : text_(text), base_(base), problems_(problems) {}

  // The innermost `val` or `fun` around a node, and the innermost match with the rule that has it.
  struct Around {
    const Node* declaration = nullptr;
    const Node* match = nullptr;
    const Node* rule = nullptr;
  };

  void walk(const Node& node, Around around) {
    const bool isMatch = node.is(Kind::Case) || node.is(Kind::Fn) || node.is(Kind::Handle);
    if (node.is(Kind::Val) || node.is(Kind::Fun) || node.is(Kind::Expression)) {
      around.declaration = &node;
    } else if (node.is(Kind::ValBind) && !node.flag) {
      valForFun(node);
    } else if (node.is(Kind::Flat) && around.declaration != nullptr) {
      runOn(node, *around.declaration);
    } else if (isMatch && around.rule != nullptr && around.rule->span.end == node.span.end) {
      swallowedRules(node, around);
    }
    for (const Node* child : node.children()) {
      walk(*child, child->is(Kind::Rule) ? Around{around.declaration, &node, child} : around);
    }
  }

 private:
  // What precedes `offset` on its line. The unit counts as starting one.
  auto lineBefore(uint32_t offset) const -> std::string_view {
    constexpr uint32_t longest = 500;
    const uint32_t length = std::min(offset - base_, longest);
    const std::string_view before = text_.substr(offset - length, length);
    return before.substr(before.find_last_of("\r\n") + 1);
  }
  auto columnOf(const Node& node) const -> size_t { return lineBefore(node.span.begin).size(); }
  auto startsLine(const Node& node) const -> bool {
    return lineBefore(node.span.begin).find_first_not_of(" \t|") == std::string_view::npos;
  }

  // The advice takes the place of any guess at a misspelling.
  void adviseOnUnbound(const Node& name, Span within, std::string_view advice) {
    for (Problem& problem : problems_) {
      if (problem.unbound == nameId(Space::Value, name.name) && startsIn(problem, within)) {
        problem.message.resize(std::min(problem.message.find(didYouMean), problem.message.size()));
        problem.message += fmt::format("\n  {}", advice);
        problem.unbound = 0;
      }
    }
  }

  void valForFun(const Node& binding) {
    const Node& pattern = binding[0].is(Kind::Typed) ? binding[0][0] : binding[0];
    if (pattern.isShortName()) {
      adviseOnUnbound(pattern, binding[1].span,
                      "a `val` cannot refer to itself; a recursive function is declared with `fun` "
                      "or `val rec`");
    } else if (pattern.is(Kind::Flat) && pattern[0].isShortName()) {
      adviseOnUnbound(pattern[0], pattern[0].span,
                      "a function with parameters is declared with `fun`, not `val`");
    }
  }

  // A line that was meant to stand by itself has become more arguments.
  void runOn(const Node& flat, const Node& declaration) {
    const bool isLast = flat.span.end == declaration.span.end;
    if (isLast && declaration.is(Kind::Expression) && flat[0].isShortName() &&
        std::ranges::any_of(flat.children(), isEquals)) {
      adviseOnUnbound(flat[0], flat[0].span, "a declaration starts with `val` or `fun`");
    }
    for (size_t index = 1; index < flat.count; ++index) {
      const Node& item = flat[index];
      if (!startsLine(item) || isSymbolic(item) || isSymbolic(flat[index - 1])) {
        continue;
      }
      if (isLast && columnOf(item) <= columnOf(declaration)) {
        return blameRunOn(flat, item,
                          std::ranges::any_of(flat.children(index), isEquals)
                              ? "a declaration starts with `val` or `fun`"
                              : "an expression among declarations is written `val _ = ...`");
      }
      for (Problem& problem : problems_) {
        if (problem.span == item.span && problem.severity == Severity::Error &&
            columnOf(item) == columnOf(flat[0])) {
          problem.message += "\n  if this line is the next step of a sequence, a `;` is missing";
          return;
        }
      }
    }
  }

  // One error stands for all in the `flat`.
  void blameRunOn(const Node& flat, const Node& item, std::string_view advice) {
    const auto follows = [&](const Problem& problem) {
      return problem.severity == Severity::Error && startsIn(problem, flat.span);
    };
    const auto first = std::ranges::find_if(problems_, follows);
    if (first == problems_.end()) {
      return;
    }
    Problem cause{
        item.span,
        fmt::format("this line is read as part of the expression before it\n  {}", advice)};
    cause.note(first->span, "read so, " + first->message.substr(0, first->message.find('\n')));
    std::erase_if(problems_, follows);
    problems_.push_back(std::move(cause));
  }

  // `inner` ends a rule, so it takes all the rules that follow.
  void swallowedRules(const Node& inner, const Around& around) {
    const syntax::Nodes rules = rulesOf(inner);
    for (const Node* rule : rules.subspan(std::min<size_t>(1, rules.size()))) {
      if (startsLine(*rule) && columnOf(*rule) > columnOf(*around.rule)) {
        continue;
      }
      const bool isOutdented = startsLine(*rule) && columnOf(*rule) < columnOf(*rules[0]);
      bool isFound = false;
      for (Problem& problem : problems_) {
        const bool atRule =
            problem.span.begin == rule->span.begin || (*rule)[0].span.end == problem.span.end;
        if (atRule || (isOutdented && problem.span == around.match->span)) {
          problem.message += fmt::format(
              "\n  {0} belongs to the inner `{1}`; parentheses around that `{1}` would "
              "end it sooner",
              atRule ? "this rule" : "a rule that lines up with these", keywordOf(inner));
          problem.note({inner.span.begin, rules[0]->span.end},
                       fmt::format("the inner `{}` is here", keywordOf(inner)));
          isFound = true;
        }
      }
      if (isFound) {
        return;
      }
    }
  }

  std::string_view text_;
  uint32_t base_;
  std::vector<Problem>& problems_;
};

}  // namespace

void explainMistakes(std::span<const syntax::TopDeclaration> declarations, std::string_view text,
                     std::vector<Problem>& problems) {
  // Each suspect is compared with every problem.
  if (problems.empty() || problems.size() > syntax::problemLimit) {
    return;
  }
  MistakeFinder finder(text, declarations[0].span.begin, problems);
  for (const syntax::TopDeclaration& declaration : declarations) {
    finder.walk(*declaration.node, {});
  }
}

}  // namespace smelt::elaborate
