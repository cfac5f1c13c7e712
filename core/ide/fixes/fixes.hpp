// The quick fixes that need the elaborator. The program is up to date, and `listing` is the file's.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/editor/editor.hpp"

namespace smelt::ide {

constexpr std::string_view unfinishedBody = "raise Fail \"not implemented\"";

struct FixSite {
  Analysis& analysis;
  const Input& input;
  const elaborate::Listing& listing;
  Position at;
};

// For the innermost `case`, `fn` or `fun` around the position.
auto missingRules(const FixSite& site) -> std::optional<Fix>;
// For the structure that is named at the position.
auto missingMembers(const FixSite& site) -> std::optional<Fix>;
// For the variable or the function that is bound at the position, or a record there whose other
// fields are not known.
auto typeAnnotations(const FixSite& site) -> std::vector<Fix>;

}  // namespace smelt::ide
