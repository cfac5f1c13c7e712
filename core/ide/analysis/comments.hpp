// Finds the comment that documents a binding.
//
// It is a `(** ... *)` or `(*! ... !*)` before the declaration, or outside the Basis Library any
// comment that stands directly above it. The search goes backwards from the name, so its cost does
// not depend on the size of the file.
#pragma once

#include <string>

#include "core/elaborate/context/observer.hpp"

namespace smelt::ide {

// Both give the text without its delimiters and its margin; empty if there is none.
auto commentOn(const Source& source, uint32_t name,
               const elaborate::NameIndex::Definition& definition, bool inBasis) -> std::string;
auto commentOnField(const Source& source, uint32_t label, bool inBasis) -> std::string;

}  // namespace smelt::ide
