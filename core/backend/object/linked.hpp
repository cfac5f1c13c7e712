// A program that is laid out, from which either an object or an executable can be written.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "core/backend/mir/addressing.hpp"
#include "core/backend/object/debug_sections.hpp"
#include "core/backend/object/parts.hpp"

namespace smelt::backend {

// A symbol that the code reaches by name. The program may define it itself.
struct External {
  // A slot is a word that holds the address.
  enum class Use : uint8_t { Call, Slot, Address };

  Symbol name;
  Use use = Use::Call;
};

struct Definition {
  std::string name;
  SectionOffset at;
  uint32_t size = 0;
  // It is seen only within the executable or library that the program goes into.
  bool isHidden = false;
};

struct Linked {
  Addressing addressing = Addressing::Absolute;
  std::vector<PlacedFunction> functions;
  std::vector<Part> parts;
  std::array<uint32_t, sectionCount> sizes{};
  std::vector<External> externals;
  std::vector<Definition> definitions;
  // As in `Description`.
  std::vector<uint32_t> unwindEntries;
  // How often the parts call `Pen::setAddress` in sections that are loaded.
  size_t addresses = 0;

  auto end(Section section) const -> SectionOffset { return {section, sizes[numberOf(section)]}; }
  // Appends a part, and returns where it starts.
  auto add(Section section, size_t size, std::function<void(Pen&)> write) -> SectionOffset;
  void describe(Description description);
};

}  // namespace smelt::backend
