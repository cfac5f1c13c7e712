// Questions that the syntax of one file answers.
#pragma once

#include <memory>

#include "core/base/source.hpp"
#include "core/syntax/parse.hpp"

namespace smelt::ide {

// Parses a file whose annotations are not known. It can say which extensions it took.
auto parseLeniently(const Source& source, syntax::Extensions* taken = nullptr)
    -> std::shared_ptr<const syntax::ParsedFile>;

// The name in the `Flat` that starts a clause of a `fun`; or null.
auto functionName(const syntax::Node& head) -> const syntax::Node*;

}  // namespace smelt::ide
