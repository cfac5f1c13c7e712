// The functions of the source as their author knows them, whatever the optimiser has merged.
#pragma once

#include <string>

#include "core/cps/ir.hpp"

namespace smelt::pipeline {

class Compilation;

// "`name`", or `unnamed`.
auto quote(Symbol name, std::string_view unnamed) -> std::string;

// Such as "`step`", "the `fn` at main.sml:3:25" or "the top-level code at main.sml:9:5".
auto nameOfFunction(const Compilation& compilation, const cps::Origin& function) -> std::string;

// The innermost function whose text holds the site, or else its declaration's top-level code.
auto functionAround(const Compilation& compilation, const Site& site) -> cps::Origin;

// Whether the user can be asked to change it: it is in no library that is installed.
auto isUsersOwn(const Compilation& compilation, const Site& site) -> bool;

// Whether two sites are one place of the source, in whichever copies.
inline auto isSamePlace(const Site& one, const Site& other) -> bool {
  return one.declaration == other.declaration && one.place == other.place;
}

}  // namespace smelt::pipeline
