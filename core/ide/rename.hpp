// Renaming within one program: the edits, and the tests that they keep its meaning.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/ide/names.hpp"

namespace smelt::ide {

// The edits that give a group a new name, or a refusal if that is no name of its kind.
auto editsFor(const Names::Group& group, std::string_view name, Files& files) -> Renaming;

// Why the edits may miss an occurrence of their name in a program with errors; or empty.
auto doubtAbout(const elaborate::Elaboration& program, const std::vector<Edit>& edits, bool isField)
    -> std::string;

// Whether they change a part of `main`, the long name of something that the program exports.
auto namesMain(const elaborate::Elaboration& program, const std::vector<Edit>& edits,
               std::string_view main) -> bool;

// Equal for two programs whose names refer to the same bindings, whatever they are called, and
// which have as many errors.
auto meaningOf(const elaborate::Elaboration& program) -> Hash;

}  // namespace smelt::ide
