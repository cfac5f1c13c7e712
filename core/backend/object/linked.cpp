#include "core/backend/object/linked.hpp"

#include "core/base/error.hpp"

namespace smelt::backend {

auto Linked::add(Section section, size_t size, std::function<void(Pen&)> write) -> SectionOffset {
  const SectionOffset start = end(section);
  require(start.offset + size <= INT32_MAX / 2, "a section of the program exceeds one gigabyte");
  sizes[numberOf(section)] += static_cast<uint32_t>(size);
  if (size != 0) {
    parts.push_back({section, static_cast<uint32_t>(size), std::move(write)});
  }
  return start;
}

void Linked::describe(Description description) {
  for (Part& part : description.parts) {
    add(part.section, part.size, std::move(part.write));
  }
  unwindEntries = std::move(description.unwindEntries);
  definitions.push_back({"smelt_places", {Section::Places}, end(Section::Places).offset, true});
}

}  // namespace smelt::backend
