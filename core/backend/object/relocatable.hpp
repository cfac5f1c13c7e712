// A program as an ELF object, for the system's linker.
#pragma once

#include <string>

#include "core/backend/object/linked.hpp"
#include "core/memo/request.hpp"

namespace smelt::backend {

void writeObject(memo::Request& request, const Linked& linked, std::string& bytes);

}  // namespace smelt::backend
