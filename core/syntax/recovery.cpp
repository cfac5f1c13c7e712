#include "core/syntax/recovery.hpp"

#include <algorithm>

namespace smelt::syntax {
namespace {

using Blocks = TopDeclaration::Blocks;

auto isIndented(const TopDeclaration& declaration, std::string_view text) -> bool {
  const uint32_t begin = declaration.span.begin;
  return begin > 0 && text[begin - 1] != '\n' && text[begin - 1] != '\r';
}

// The declarations whose borders are in doubt. Any `end` before one that is left over may be the
// one that has closed its block too early.
struct Derailment {
  size_t first = 0;
  // The last that has an `end` to spare, or zero.
  size_t spare = 0;
};

auto derailmentIn(const std::vector<TopDeclaration>& declarations, std::string_view text)
    -> Derailment {
  Derailment found{declarations.size()};
  for (size_t index = declarations.size(); index-- > 0;) {
    const auto [begin, end] = declarations[index].span;
    const Blocks blocks = declarations[index].blocks;
    found.spare = blocks == Blocks::SpareEnd ? std::max(found.spare, index) : found.spare;
    if (blocks != Blocks::Balanced ||
        (found.spare > 0 && text.substr(begin, end - begin).find("end") != std::string::npos)) {
      found.first = index;
    }
  }
  return found;
}

// What a declaration lacks is noticed at the first token of the next.
auto ownerOf(const Problem& problem, const std::vector<TopDeclaration>& declarations) -> size_t {
  const size_t next =
      std::ranges::partition_point(
          declarations, [&](const auto& it) { return it.span.begin < problem.span.begin; }) -
      declarations.begin();
  return next > 0 && (next == declarations.size() || declarations[next - 1].broken) ? next - 1
                                                                                    : next;
}

// It lies within a string that is not closed, or is the second dot of `...`.
auto continues(const Problem& problem, const Problem& earlier, std::string_view text) -> bool {
  const uint32_t begin = problem.span.begin;
  return begin < earlier.span.end ||
         (begin == earlier.span.end && problem.message == earlier.message &&
          text.substr(begin).starts_with('.'));
}

}  // namespace

auto independentErrors(const Outline& outline, std::string_view text) -> std::vector<Problem> {
  const std::vector<TopDeclaration>& declarations = outline.declarations;
  const auto [first, spare] = derailmentIn(declarations, text);
  std::vector<Problem> kept;
  for (const Problem& problem : outline.problems) {
    if (problem.severity != Severity::Error ||
        (!kept.empty() && continues(problem, kept.back(), text))) {
      continue;
    }
    const size_t owner = ownerOf(problem, declarations);
    if (kept.empty() || owner <= first ||
        (owner > spare && declarations[owner].blocks == Blocks::Balanced &&
         !isIndented(declarations[owner], text))) {
      kept.push_back(problem);
    }
  }
  return kept;
}

auto guessedDeclarations(const Outline& outline, std::string_view text) -> std::vector<bool> {
  const std::vector<TopDeclaration>& declarations = outline.declarations;
  const auto [first, spare] = derailmentIn(declarations, text);
  std::vector<bool> guessed;
  for (const TopDeclaration& it : declarations) {
    const size_t index = guessed.size();
    guessed.push_back(it.broken || (index >= first && (index < spare || isIndented(it, text))));
  }
  return guessed;
}

}  // namespace smelt::syntax
