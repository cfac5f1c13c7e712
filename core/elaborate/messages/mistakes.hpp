// Mistakes that leave a program that parses, but not as its author meant. The errors that follow
// are puzzling, and the text's layout shows the cause.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/syntax/parse.hpp"

namespace smelt::elaborate {

// Rewords those of a unit's problems that have such a cause. It reads only the unit's own text.
void explainMistakes(std::span<const syntax::TopDeclaration> declarations, std::string_view text,
                     std::vector<syntax::Problem>& problems);

}  // namespace smelt::elaborate
