// A program as an executable, without the system's linker: its own sections, the atoms of the
// runtime that it reaches, and the tables by which the dynamic loader finds the rest.
#pragma once

#include <string>
#include <vector>

#include "core/backend/executable/platform.hpp"
#include "core/backend/object/linked.hpp"
#include "core/backend/object/outlet.hpp"
#include "core/memo/request.hpp"

namespace smelt::backend {

// Returns the symbols that nothing defines, in order. If there are any, it writes nothing.
// `outlet` may be null.
auto writeExecutable(memo::Request& request, const Linked& linked, const Platform& platform,
                     std::string& bytes, Outlet* outlet) -> std::vector<std::string>;

}  // namespace smelt::backend
