// The sections of an executable, and where each lies in the file and in memory. There are three
// segments: what is only read, the code, and what is written. The last starts with what only the
// loader writes, which it then protects.
#pragma once

#include <array>
#include <vector>

#include "core/backend/object/elf_file.hpp"

namespace smelt::backend {

// Below `Loader`, a region is the program's `Section` of that number, and then what the runtime has
// of that kind.
enum class Region : uint8_t {
  Loader = sectionCount,
  BuildId,
  HashTable,
  ImportSymbols,
  ImportNames,
  Versions,
  VersionNeeds,
  Relocations,
  StubRelocations,
  UnwindIndex,
  Stubs,
  Constructors,
  Destructors,
  Relocated,
  Dynamic,
  Slots,
  StubSlots,
};

constexpr auto regionOf(Section section) -> Region { return static_cast<Region>(section); }

struct RegionOffset {
  Region region = Region::Loader;
  uint64_t offset = 0;
};

class Regions {
 public:
  static constexpr size_t segmentCount = 10;

  // With room for the program.
  explicit Regions(const Linked& linked);

  // Makes room at a region's end.
  auto extend(Region region, size_t size, size_t alignment = 1) -> RegionOffset;
  // Adds to the file those that are not empty, and gives the segments. After it, none may grow.
  auto place(ElfFile& file) -> std::vector<Elf64_Phdr>;

  auto sizeOf(Region region) const -> uint64_t { return (*this)[region].header.sh_size; }
  auto addressOf(RegionOffset at) const -> uint64_t {
    return (*this)[at.region].header.sh_addr + at.offset;
  }
  auto addressOf(Region region) const -> uint64_t { return addressOf(RegionOffset{region}); }
  auto endOf(Region region) const -> uint64_t { return addressOf({region, sizeOf(region)}); }
  // In the file, or zero.
  auto sectionOf(Region region) const -> uint16_t { return (*this)[region].section; }
  // Of the file's first byte.
  auto start() const -> uint64_t { return start_; }

 private:
  struct Entry {
    std::string_view name;
    Elf64_Shdr header{};
    uint16_t section = 0;
  };

  auto operator[](Region region) -> Entry& { return entries_[static_cast<size_t>(region)]; }
  auto operator[](Region region) const -> const Entry& {
    return entries_[static_cast<size_t>(region)];
  }
  auto programSections(uint64_t flags) const -> std::vector<Region>;
  void add(ElfFile& file, const std::vector<Region>& regions, uint64_t start);
  auto segmentFor(uint32_t type, uint32_t flags, Region region) const -> Elf64_Phdr;
  void connect(ElfFile& file) const;

  std::array<Entry, static_cast<size_t>(Region::StubSlots) + 1> entries_;
  uint64_t start_;
};

}  // namespace smelt::backend
