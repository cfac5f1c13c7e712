// What a message adds about the likely mistake behind an error.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/elaborate/semantic/environment.hpp"

namespace smelt::elaborate {

// A message's first line may end with this, a replacement for the text that it is about, and "`?".
// Editors offer that as a fix.
constexpr std::string_view didYouMean = "; did you mean `";
// The replacement in such a message; or nothing.
auto suggestionIn(std::string_view message) -> std::string_view;

// The one of `candidates` that `name` is most likely a misspelling of; empty if none is close.
auto closestName(const std::vector<Symbol>& candidates, Symbol name) -> Symbol;

// The closest entry of `space`; or else the name that it has in a structure, such as "List.filter".
auto suggestName(const std::vector<Entry>& entries, Space space, Symbol name) -> std::string;

// What Standard ML has for a value's name in other languages, such as `<>` for `!=`; or nothing.
auto nativeSpelling(Symbol name) -> std::string_view;

// The precedence that an operator of other languages was meant to have, if the name is one.
auto foreignPrecedence(Symbol name) -> std::optional<uint8_t>;

// Further lines for a message about two types that do not unify; or nothing.
auto adviceOn(Type expected, Type found) -> std::string;

}  // namespace smelt::elaborate
