// Which types are those of lazy streams and linked queues: values that grow while they are read, so
// that holding one cell keeps all later ones alive.
#pragma once

#include "core/specialize/catalog.hpp"

namespace smelt::specialize {

// Whether the closed type leads, within a few steps, to a datatype that refers to itself through a
// ref, an array or a function's result. The limit keeps small what an instance reads, and so what
// an edit to a datatype reaches.
auto holdsStream(Reader& reader, typed::Type type) -> bool;

// Whether it could, whatever its datatypes are.
auto mayHoldStream(typed::Type type) -> bool;

// Whether the function, of which `mayNameStream` holds, names a stream of the user's top level.
auto namesStream(Reader& reader, Key function) -> bool;

}  // namespace smelt::specialize
