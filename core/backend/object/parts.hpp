// The contents of a program's sections, as parts whose sizes are known before their bytes. The
// writer of an object or an executable gives each part its place, and then has the parts written on
// all cores, straight into the output.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <string_view>
#include <type_traits>
#include <vector>

namespace smelt::backend {

enum class Section : uint8_t {
#define SMELT_SECTION(section, name, type, flags, alignment) section,
#include "core/backend/object/sections.def"
};

constexpr size_t sectionCount = 0
#define SMELT_SECTION(section, name, type, flags, alignment) +1  // NOLINT(*-macro-parentheses)
#include "core/backend/object/sections.def"
    ;

constexpr auto numberOf(Section section) -> uint32_t { return static_cast<uint32_t>(section); }

struct SectionOffset {
  Section section = Section::Text;
  uint32_t offset = 0;
};

// A field of an object that the system's linker fills in.
struct Unresolved {
  uint32_t offset = 0;
  // An `R_X86_64_` number.
  uint32_t type = 0;
  // A `Section`, or from `sectionCount` on, one of the program's external symbols.
  uint32_t symbol = 0;
  int64_t addend = 0;
};

// Writes one part, from its first byte to its last.
class Pen {
 public:
  // For an executable, `bases` has the address of each section and then of each external symbol.
  // For an object it is null, and what depends on those goes to `unresolved`. So do the addresses
  // that the loader must adjust in a position-independent executable.
  Pen(char* bytes, SectionOffset start, const uint64_t* bases, std::vector<Unresolved>* unresolved)
      : first_(bytes), next_(bytes), start_(start), bases_(bases), unresolved_(unresolved) {}

  // Of the next byte, in its section.
  auto offset() const -> uint32_t { return offsetOf(next_); }

  // The next bytes, all of which the caller must write.
  auto take(size_t size) -> char* {
    next_ += size;
    return next_ - size;
  }
  // These two return where the bytes went, so that fields among them can be filled in.
  auto copy(std::string_view bytes) -> char* {
    char* const at = take(bytes.size());
    bytes.copy(at, bytes.size());
    return at;
  }
  template <class T>
  auto put(const T& item) -> char* {
    static_assert(std::has_unique_object_representations_v<T>, "padding would reach the output");
    return static_cast<char*>(std::memcpy(take(sizeof item), &item, sizeof item));
  }
  void fill(size_t size, char byte = 0) { std::memset(take(size), byte, size); }

  // Eight bytes: the address of `target`.
  void setAddress(char* field, SectionOffset target);
  // Four bytes: from the field itself to `target`.
  void setDistance(char* field, SectionOffset target);
  // Four bytes: the offset of `target` in a debug section, which other objects may share.
  void setOffset(char* field, SectionOffset target);

  auto bases() const -> const uint64_t* { return bases_; }
  // Only for an object. It clears the field's first `size` bytes.
  void leave(char* field, size_t size, uint32_t type, uint32_t symbol, int64_t addend);

 private:
  auto offsetOf(const char* field) const -> uint32_t {
    return start_.offset + static_cast<uint32_t>(field - first_);
  }

  char* first_;
  char* next_;
  SectionOffset start_;
  const uint64_t* bases_;
  std::vector<Unresolved>* unresolved_;
};

// The parts of one section follow each other without padding. Each is best between 16 and 256 KB.
struct Part {
  Section section = Section::Text;
  uint32_t size = 0;
  // It may run on any thread, beside the other parts.
  std::function<void(Pen&)> write;
};

}  // namespace smelt::backend
