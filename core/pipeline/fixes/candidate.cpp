#include "core/pipeline/fixes/candidate.hpp"

#include <algorithm>

namespace smelt::pipeline {

void Candidate::insert(const SourcePtr& source, uint32_t offset, std::string_view text) {
  const auto placeOf = [](const Fix::Insertion& insertion) {
    return std::pair(std::string_view(insertion.source->path()), insertion.offset);
  };
  const Fix::Insertion added{source, offset, std::string(text)};
  const auto next = std::ranges::lower_bound(fix.insertions, placeOf(added), {}, placeOf);
  if (next != fix.insertions.end() && placeOf(*next) == placeOf(added)) {
    next->text += text;
  } else {
    fix.insertions.insert(next, added);
  }
}

}  // namespace smelt::pipeline
