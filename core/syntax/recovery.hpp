// What a syntax error means for the rest of its file. The parser sees one top-level declaration at
// a time, but once an `end` is missing or to spare, it may have put their borders in wrong places.
#pragma once

#include <string_view>
#include <vector>

#include "core/syntax/outline.hpp"

namespace smelt::syntax {

// The outline's errors, without those that may be consequences of an earlier one.
auto independentErrors(const Outline& outline, std::string_view text) -> std::vector<Problem>;

// For each declaration, whether it may not be the one that the user means: it is broken, or may
// have been torn from one that is.
auto guessedDeclarations(const Outline& outline, std::string_view text) -> std::vector<bool>;

}  // namespace smelt::syntax
