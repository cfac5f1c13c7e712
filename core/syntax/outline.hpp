// Parsing in proportion to an edit. What is kept of a file is its outline: where its top-level
// declarations lie. Trees are made only for the stretch that is about to be elaborated.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/syntax/parse.hpp"

namespace smelt::syntax {

struct Outline {
  // Without their nodes.
  std::vector<TopDeclaration> declarations;
  // In the order of the text.
  std::vector<Problem> problems;
};

// How many bytes two texts start with alike, and end with.
auto commonPrefix(std::string_view one, std::string_view other) -> size_t;
auto commonSuffix(std::string_view one, std::string_view other) -> size_t;

// Reads one version of a file. Whatever it gives is what `parseProgram` would.
class Reader {
 public:
  Reader(std::string_view text, Extensions extensions) : text_(text), extensions_(extensions) {}

  // Parses only from the last restart before the first difference from `earlierText` to the first
  // one after the last. `earlier` is that text's outline under the same extensions, or is empty.
  auto outline(const Outline& earlier, std::string_view earlierText) -> Outline;

  // Some declarations of this text's outline, with their nodes. Valid until the next call.
  auto trees(const Outline& outline, size_t begin, size_t end) -> std::span<const TopDeclaration>;

 private:
  std::string_view text_;
  Extensions extensions_;
  // What was parsed last, and the index of its first declaration.
  ParsedFile stretch_;
  size_t first_ = 0;
};

}  // namespace smelt::syntax
