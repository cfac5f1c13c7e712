// The `parse` stage for Standard ML: a file's text to its top-level declarations.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "core/base/hash.hpp"
#include "core/syntax/arena.hpp"
#include "core/syntax/extensions.hpp"
#include "core/syntax/problem.hpp"
#include "core/syntax/tree.hpp"

namespace smelt::syntax {

struct TopDeclaration {
  static constexpr uint32_t wholeText = UINT32_MAX;
  // Whether each `let`, `local`, `struct` and `sig` in it has found its `end`.
  enum class Blocks : uint8_t { Balanced, Unbalanced, SpareEnd };

  const Node* node = nullptr;
  // With the directives before it.
  Span span;
  // Of the text in the span.
  Hash hash = 0;
  // Of the first name that it binds.
  Hash name = 0;
  // Of that, and of how many before it in the file bind that name first.
  Hash label = 0;
  // At a restart, how many bytes of the text decide all that comes before; otherwise zero.
  uint32_t horizon = 0;
  // It is a declaration of the Core.
  bool core = false;
  // A semicolon or the end of the file follows, and ends a `topdec`.
  bool endsTopdec = false;
  // It holds a syntax error, so its tree is a guess.
  bool broken = false;
  Blocks blocks = Blocks::Balanced;

  // No error before it bears on it, so parsing may start here.
  auto isRestart() const -> bool { return horizon != 0; }
};

struct ParsedFile {
  Arena arena;
  std::vector<TopDeclaration> declarations;
  // In the order of the text.
  std::vector<Problem> problems;
  // That of the restart at which it stopped.
  uint32_t horizon = TopDeclaration::wholeText;
};

auto parseProgram(std::string_view text, Extensions extensions)
    -> std::shared_ptr<const ParsedFile>;

// Parses from `likely.begin`, which is zero or a restart, up to the first restart at whose offset
// `stopsAt` holds. That is expected near `likely.end`. The declarations have no labels.
auto parseStretch(std::string_view text, Extensions extensions, Span likely,
                  const std::function<bool(uint32_t)>& stopsAt) -> ParsedFile;

// `declarations` are all those of a file.
void assignLabels(std::vector<TopDeclaration>& declarations);

// Whether a structure-level declaration is one of the Core.
auto isCoreDeclaration(const Node& node) -> bool;

}  // namespace smelt::syntax
