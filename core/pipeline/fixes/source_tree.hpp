// The syntax of one file of a program without errors, for writing edits to it.
#pragma once

#include <optional>
#include <string>

#include "core/pipeline/compilation.hpp"
#include "core/syntax/parse.hpp"

namespace smelt::pipeline {

class SourceTree {
 public:
  using Node = syntax::Node;

  // One function of a `fun` or `val`.
  struct Definition {
    const Node* declaration = nullptr;
    // A `Group` of clauses, or a `ValBind`.
    const Node* binding = nullptr;
    // Where its `fun`, `val` or `and` begins.
    uint32_t keyword = 0;
  };

  explicit SourceTree(const Source& source);

  // The innermost node of this kind whose span holds `inner`, or null.
  auto around(Span inner, syntax::Kind kind) const -> const Node*;
  // Of the function with this span.
  auto definitionOf(Span function) const -> std::optional<Definition>;
  // The item of a `Flat` that is this callee, perhaps in parentheses, and the argument after it.
  auto applicationOf(Span callee) const -> std::optional<std::pair<Span, Span>>;

 private:
  // From the top-level declaration inwards.
  auto pathTo(Span inner) const -> std::vector<const Node*>;

  const Source& source_;
  syntax::Extensions extensions_{~0U};
  std::shared_ptr<const syntax::ParsedFile> file_;
};

inline auto holds(Span outer, Span inner) -> bool {
  return outer.begin <= inner.begin && inner.end <= outer.end;
}

// Whether a name is made of letters and digits, and so can be extended.
auto isAlphanumeric(std::string_view name) -> bool;

// `name`, with as many primes as it takes for no file of the program to have it anywhere.
auto unusedName(const Compilation& compilation, std::string name) -> std::string;

}  // namespace smelt::pipeline
