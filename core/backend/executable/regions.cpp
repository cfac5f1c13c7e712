#include "core/backend/executable/regions.hpp"

#include <algorithm>

#include "core/backend/mir/bytes.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

constexpr uint64_t pageBytes = 4096;
constexpr uint64_t fixedStart = 0x400000;
constexpr uint64_t writable = SHF_ALLOC | SHF_WRITE;
constexpr uint64_t executable = SHF_ALLOC | SHF_EXECINSTR;

struct OwnRegion {
  std::string_view name;
  uint32_t type;
  uint64_t flags;
  uint64_t alignment;
  uint64_t entrySize;
};

// From `Region::Loader` on.
constexpr auto ownRegions = std::to_array<OwnRegion>({
    {".interp", SHT_PROGBITS, SHF_ALLOC, 1, 0},
    {".note.gnu.build-id", SHT_NOTE, SHF_ALLOC, 4, 0},
    {".gnu.hash", SHT_GNU_HASH, SHF_ALLOC, 8, 0},
    {".dynsym", SHT_DYNSYM, SHF_ALLOC, 8, sizeof(Elf64_Sym)},
    {".dynstr", SHT_STRTAB, SHF_ALLOC, 1, 0},
    {".gnu.version", SHT_GNU_versym, SHF_ALLOC, 2, sizeof(Elf64_Half)},
    {".gnu.version_r", SHT_GNU_verneed, SHF_ALLOC, 8, 0},
    {".rela.dyn", SHT_RELA, SHF_ALLOC, 8, sizeof(Elf64_Rela)},
    {".rela.plt", SHT_RELA, SHF_ALLOC | SHF_INFO_LINK, 8, sizeof(Elf64_Rela)},
    {".eh_frame_hdr", SHT_PROGBITS, SHF_ALLOC, 4, 0},
    {".plt", SHT_PROGBITS, executable, 16, 16},
    {".init_array", SHT_INIT_ARRAY, writable, 8, 8},
    {".fini_array", SHT_FINI_ARRAY, writable, 8, 8},
    {".data.rel.ro", SHT_PROGBITS, writable, 8, 0},
    {".dynamic", SHT_DYNAMIC, writable, 8, sizeof(Elf64_Dyn)},
    {".got", SHT_PROGBITS, writable, 8, 8},
    {".got.plt", SHT_PROGBITS, writable, 8, 8},
});

auto loadable(uint32_t flags, uint64_t start, uint64_t begin, uint64_t end) -> Elf64_Phdr {
  return {PT_LOAD, flags, begin, start + begin, start + begin, end - begin, end - begin, pageBytes};
}

}  // namespace

Regions::Regions(const Linked& linked)
    : start_(linked.addressing == Addressing::Relative ? 0 : fixedStart) {
  static_assert(sectionCount + ownRegions.size() == std::tuple_size_v<decltype(entries_)>);
  for (size_t section = 0; section < sectionCount; ++section) {
    const auto [name, header] = kindOf(static_cast<Section>(section), linked.addressing);
    entries_[section] = {name, header};
    entries_[section].header.sh_size = linked.sizes[section];
  }
  size_t next = sectionCount;
  for (const OwnRegion& own : ownRegions) {
    entries_[next++] = {own.name,
                        {.sh_type = own.type,
                         .sh_flags = own.flags,
                         .sh_addralign = own.alignment,
                         .sh_entsize = own.entrySize}};
  }
}

auto Regions::extend(Region region, size_t size, size_t alignment) -> RegionOffset {
  Elf64_Shdr& header = (*this)[region].header;
  header.sh_addralign = std::max<uint64_t>(header.sh_addralign, alignment);
  header.sh_size = roundUp(header.sh_size, alignment) + size;
  return {region, header.sh_size - size};
}

auto Regions::programSections(uint64_t flags) const -> std::vector<Region> {
  std::vector<Region> regions;
  for (size_t section = 0; section < sectionCount; ++section) {
    if ((entries_[section].header.sh_flags & (writable | executable)) == flags) {
      regions.push_back(static_cast<Region>(section));
    }
  }
  return regions;
}

// `start` is the address that the file's first byte would have.
void Regions::add(ElfFile& file, const std::vector<Region>& regions, uint64_t start) {
  for (const Region region : regions) {
    Entry& entry = (*this)[region];
    const bool isLoaded = (entry.header.sh_flags & SHF_ALLOC) != 0;
    // The program may name the start of one of its own that is empty.
    if (entry.header.sh_size == 0 && (region >= Region::Loader || !isLoaded)) {
      continue;
    }
    entry.section = file.addSection(entry.name, entry.header);
    Elf64_Shdr& header = file.header(entry.section);
    header.sh_addr = isLoaded ? start + header.sh_offset : 0;
    entry.header = header;
  }
}

auto Regions::segmentFor(uint32_t type, uint32_t flags, Region region) const -> Elf64_Phdr {
  const Elf64_Shdr& header = (*this)[region].header;
  return {type,           flags,          header.sh_offset, header.sh_addr,
          header.sh_addr, header.sh_size, header.sh_size,   header.sh_addralign};
}

// Some sections name others.
void Regions::connect(ElfFile& file) const {
  using enum Region;
  for (const Region user : {HashTable, Versions, Relocations, StubRelocations}) {
    if (sectionOf(user) != 0) {
      file.header(sectionOf(user)).sh_link = sectionOf(ImportSymbols);
    }
  }
  for (const Region user : {ImportSymbols, VersionNeeds, Dynamic}) {
    if (sectionOf(user) != 0) {
      file.header(sectionOf(user)).sh_link = sectionOf(ImportNames);
    }
  }
  // Its number of local symbols.
  file.header(sectionOf(ImportSymbols)).sh_info = 1;
  if (sectionOf(StubRelocations) != 0) {
    file.header(sectionOf(StubRelocations)).sh_info = sectionOf(StubSlots);
  }
}

auto Regions::place(ElfFile& file) -> std::vector<Elf64_Phdr> {
  using enum Region;
  const size_t headersEnd = file.size();
  add(file,
      {Loader, BuildId, HashTable, ImportSymbols, ImportNames, Versions, VersionNeeds, Relocations,
       StubRelocations, UnwindIndex},
      start_);
  add(file, programSections(SHF_ALLOC), start_);
  const Elf64_Phdr constants = loadable(PF_R, start_, 0, file.size());

  const size_t codeBegin = roundUp(file.size(), pageBytes);
  file.skipTo(codeBegin);
  add(file, {Stubs}, start_);
  add(file, programSections(executable), start_);
  const Elf64_Phdr code = loadable(PF_R | PF_X, start_, codeBegin, file.size());

  std::vector<Region> protectedRegions{Constructors, Destructors, Relocated, Dynamic, Slots};
  std::vector<Region> variables = programSections(writable);
  if (std::erase(variables, regionOf(Section::ReadOnly)) != 0) {
    protectedRegions.insert(protectedRegions.begin(), regionOf(Section::ReadOnly));
  }
  variables.insert(variables.begin(), StubSlots);
  // What is protected must end with a page.
  size_t size = 0;
  size_t alignment = 1;
  for (const Region region : protectedRegions) {
    size = roundUp(size, (*this)[region].header.sh_addralign) + sizeOf(region);
    alignment = std::max(alignment, (*this)[region].header.sh_addralign);
  }
  size = roundUp(size, alignment);
  const size_t protectedEnd = roundUp(file.size() + size, pageBytes);
  // The segment may share a page of the file with the code, but none of memory.
  const uint64_t dataStart = start_ + pageBytes;
  file.skipTo(protectedEnd - size);
  add(file, protectedRegions, dataStart);
  Elf64_Phdr relocated = loadable(PF_R, dataStart, protectedEnd - size, protectedEnd);
  relocated.p_type = PT_GNU_RELRO;
  relocated.p_align = 1;
  file.skipTo(protectedEnd);
  add(file, variables, dataStart);
  Elf64_Phdr data = loadable(PF_R | PF_W, dataStart, protectedEnd - size, file.size());
  data.p_memsz = endOf(regionOf(Section::Zeroed)) - data.p_vaddr;
  require(data.p_vaddr + data.p_memsz <= INT32_MAX, "the program exceeds two gigabytes");

  add(file, programSections(0), 0);
  connect(file);
  Elf64_Phdr headers = loadable(PF_R, start_, sizeof(Elf64_Ehdr), headersEnd);
  headers.p_type = PT_PHDR;
  headers.p_align = 8;
  const std::array<Elf64_Phdr, segmentCount> segments{
      headers,
      segmentFor(PT_INTERP, PF_R, Loader),
      constants,
      code,
      data,
      segmentFor(PT_DYNAMIC, PF_R | PF_W, Dynamic),
      segmentFor(PT_NOTE, PF_R, BuildId),
      segmentFor(PT_GNU_EH_FRAME, PF_R, UnwindIndex),
      {.p_type = PT_GNU_STACK, .p_flags = PF_R | PF_W, .p_align = 16},
      relocated};
  return {segments.begin(), segments.end()};
}

}  // namespace smelt::backend
