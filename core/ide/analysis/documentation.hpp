// Chooses the comment to show for a name: its own, its specification's, or that of what it stands
// for. The result is Markdown as the user wrote it, or is empty.
#pragma once

#include <string>

#include "core/elaborate/messages/print_type.hpp"
#include "core/ide/analysis/focus.hpp"

namespace smelt::ide {

struct Documented {
  Key origin;
  // As `Entry::through`.
  uint32_t through = 0;
  // A constructor without a comment has that of this datatype.
  Key datatype;
};

// `names` are those in scope where the entry is used.
auto documentedBy(const elaborate::Entry& entry, elaborate::TypeNames& names) -> Documented;

auto documentationOf(const Focus& focus, const Documented& name) -> std::string;
auto documentationOf(const Focus& focus, const elaborate::NameIndex::Field& field) -> std::string;

}  // namespace smelt::ide
