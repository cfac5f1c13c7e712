// Elaborates the declaration at one place of a file, in the scope that was saved for it. The text
// may be newer than the listing, as it is while someone types.
#pragma once

#include "core/elaborate/project/source_file.hpp"

namespace smelt::elaborate {

struct Resumed {
  // Its spans are those of the text, and the origins of what it defines are its own.
  NameIndex names;
  // To compare two texts by. The end of the sequence may count as one.
  size_t errors = 0;
  // An error may come from a type that the older text decided for an earlier declaration.
  bool blamesOlderText = false;
};

// `listing` was elaborated for an editor, and its file starts with the same `common` bytes as
// `text`. The work goes from the last declaration within those up to the one at `offset`.
auto resumeAt(const Listing& listing, std::string_view text, uint32_t common, uint32_t offset,
              Observer& observer) -> Resumed;

}  // namespace smelt::elaborate
