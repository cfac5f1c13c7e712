// The runtime's objects, read once and joined: every reference among them is a number. An
// executable takes the atoms that it can reach, so a small program stays small and needs no GMP.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/backend/executable/elf_reader.hpp"
#include "core/base/containers.hpp"
#include "core/base/hash.hpp"

namespace smelt::backend {

struct RuntimeImage {
  static constexpr uint32_t none = UINT32_MAX;

  enum class Area : uint8_t {
    Text,
    ReadOnly,
    Unwinding,
    Constructors,
    Destructors,
    // Read-only once the loader has written its addresses.
    Relocated,
    Data,
    Zeroed,
  };

  struct Field {
    // `Call` and `Distance` count from the field, and so does `Slot`, to a word with the address.
    // `Load` is a `Slot` whose instruction may compute the address instead.
    enum class Form : uint8_t { Address, Distance, Call, Slot, Load };

    uint32_t offset = 0;
    Form form = Form::Address;
    // The symbol may be absent, and then has address zero.
    bool isWeak = false;
    uint32_t symbol = 0;
    int64_t addend = 0;
  };

  // A section of an object, or one entry of its `.eh_frame`.
  struct Atom {
    Area area = Area::Text;
    uint32_t member = 0;
    uint32_t alignment = 1;
    uint32_t size = 0;
    std::string bytes;
    std::vector<Field> fields;
    // The atoms that stay if it does. For a function, they say how to unwind it.
    std::vector<uint32_t> companions;
    // For such an entry, the common one that it refers to.
    uint32_t commonEntry = none;
    // Constructors and destructors go by it.
    uint32_t priority = none;
  };

  struct Label {
    // Empty for a section's own.
    std::string name;
    // None if the runtime only uses it.
    uint32_t atom = none;
    uint32_t offset = 0;
    uint32_t size = 0;
    // An `STT_` number.
    uint8_t type = STT_NOTYPE;
    bool isGlobal = false;
    // It is not hidden, like `main`.
    bool isPublic = false;
    // Another definition takes its place.
    bool isWeak = false;
  };

  explicit RuntimeImage(std::span<const InputFile> archives);

  // The global symbol with this name, or `none`.
  auto find(std::string_view name) const -> uint32_t;

  std::vector<Atom> atoms;
  std::vector<Label> symbols;
  Map<std::string, uint32_t> globals;
  // By member: its constructors and destructors, which run if any of it is used.
  std::vector<std::vector<uint32_t>> initialisers;
  Hash hash = 0;
};

}  // namespace smelt::backend
