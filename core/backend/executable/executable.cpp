#include "core/backend/executable/executable.hpp"

#include <algorithm>

#include "core/backend/executable/call_stubs.hpp"
#include "core/backend/executable/import_tables.hpp"
#include "core/backend/executable/regions.hpp"
#include "core/backend/mir/bytes.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

// It first makes room for everything, and then, knowing all addresses, fills it in.
class ExecutableWriter {
 public:
  ExecutableWriter(const Linked& linked, const Platform& platform, const Resolution& resolution,
                   std::string& bytes, Outlet* outlet)
      : linked_(linked),
        platform_(platform),
        runtime_(platform.runtime),
        resolution_(resolution),
        isMovable_(linked.addressing == Addressing::Relative),
        imports_(resolution.imports, platform.libraries),
        regions_(linked),
        file_(bytes, Regions::segmentCount, outlet),
        atoms_(runtime_.atoms.size()),
        stubOfImport_(resolution.imports.size(), none) {}

  void run(memo::Request& request) {
    placeAtoms();
    std::vector<Way> externals;
    for (size_t number = 0; number < linked_.externals.size(); ++number) {
      const bool isSlot = linked_.externals[number].use == External::Use::Slot;
      const Meaning meaning = resolution_.externals[number];
      externals.push_back(isSlot ? throughSlot(meaning) : directly(meaning));
    }
    placeTables();
    const std::vector<Elf64_Phdr> segments = regions_.place(file_);
    if (imports_.versionedLibraries != 0) {
      file_.header(regions_.sectionOf(Region::VersionNeeds)).sh_info = imports_.versionedLibraries;
    }

    SectionNumbers sections{};
    std::vector<uint64_t> bases;
    for (size_t section = 0; section < sectionCount; ++section) {
      sections[section] = regions_.sectionOf(static_cast<Region>(section));
      bases.push_back(regions_.addressOf(static_cast<Region>(section)));
    }
    for (const Way& way : externals) {
      bases.push_back(addressOf(way));
    }
    std::vector<std::vector<Unresolved>> addresses(isMovable_ ? linked_.parts.size() : 0);
    file_.addParts(linked_, sections, bases.data(), addresses);
    const SymbolTable symbols = listSymbols();
    file_.addSymbols(symbols);
    const Hash programHash = file_.write(request, true);

    writeAtoms();
    writeRelocations(addresses, bases);
    writeTables();
    writeUnwindIndex();
    writeBuildId(programHash);
    file_.finish(request, isMovable_ ? ET_DYN : ET_EXEC, addressOf(resolution_.entry), segments);
  }

 private:
  using Area = RuntimeImage::Area;
  using Field = RuntimeImage::Field;
  static constexpr uint32_t none = RuntimeImage::none;
  static constexpr Region textRegion = regionOf(Section::Text);
  static constexpr Region unwindingRegion = regionOf(Section::Unwinding);
  static constexpr size_t buildIdBytes = 16;

  // How code reaches something: at its own address, or else at that of a stub or a slot.
  struct Way {
    Meaning meaning;
    std::optional<RegionOffset> through;
  };

  // Four bytes of the runtime that hold a distance.
  struct Distance {
    RegionOffset at;
    Way way;
    int64_t addend = 0;
    // The instruction was a load from a slot, and must compute the address instead.
    bool isRelaxed = false;
  };

  // Eight bytes of the runtime, or a slot, that hold an address.
  struct Pointer {
    RegionOffset at;
    Meaning meaning;
    int64_t addend = 0;
  };

  auto regionFor(Area area) const -> Region {
    // In the order of `Area`.
    const std::array regions{textRegion,
                             regionOf(Section::ReadOnly),
                             unwindingRegion,
                             Region::Constructors,
                             Region::Destructors,
                             isMovable_ ? regionOf(Section::ReadOnly) : Region::Relocated,
                             regionOf(Section::Data),
                             regionOf(Section::Zeroed)};
    return regions[static_cast<size_t>(area)];
  }

  auto directly(Meaning meaning) -> Way {
    if (meaning.kind != Meaning::Kind::Import) {
      return {meaning};
    }
    uint32_t& stub = stubOfImport_[meaning.index];
    stub = stub != none ? stub : stubs_.count++;
    return {meaning, RegionOffset{Region::Stubs, CallStubs::stubOffset(stub)}};
  }

  auto throughSlot(Meaning meaning) -> Way {
    const auto [slot, isNew] = slots_.try_emplace({meaning.kind, meaning.index});
    if (isNew) {
      slot->second = regions_.extend(Region::Slots, 8);
      pointers_.push_back({slot->second, meaning});
    }
    return {meaning, slot->second};
  }

  void placeAtoms() {
    for (uint32_t atom = 0; atom < atoms_.size(); ++atom) {
      if (resolution_.isLive[atom]) {
        live_.push_back(atom);
      }
    }
    std::stable_sort(live_.begin(), live_.end(), [&](uint32_t one, uint32_t other) {
      return runtime_.atoms[one].priority < runtime_.atoms[other].priority;
    });
    for (const uint32_t number : live_) {
      const RuntimeImage::Atom& atom = runtime_.atoms[number];
      const RegionOffset start = regions_.extend(regionFor(atom.area), atom.size, atom.alignment);
      atoms_[number] = start;
      unwindEntries_ += atom.commonEntry != none ? 1 : 0;
      for (const Field& field : atom.fields) {
        placeField({start.region, start.offset + field.offset}, field);
      }
    }
  }

  void placeField(RegionOffset at, const Field& field) {
    const Meaning meaning = resolution_.meaningOf(field);
    const bool isRelaxed = field.form == Field::Form::Load && meaning.isOwn();
    if (field.form == Field::Form::Address) {
      pointers_.push_back({at, meaning, field.addend});
    } else if (field.form >= Field::Form::Slot && !isRelaxed) {
      distances_.push_back({at, throughSlot(meaning), field.addend});
    } else {
      require(meaning.kind != Meaning::Kind::Import ||
                  resolution_.imports[meaning.index].symbol.isFunction,
              "link: the runtime reaches a library's variable without a slot");
      distances_.push_back({at, directly(meaning), field.addend, isRelaxed});
    }
  }

  auto fixedTables() const -> std::vector<std::pair<Region, std::string_view>> {
    return {{Region::Loader, {platform_.loader.c_str(), platform_.loader.size() + 1}},
            {Region::HashTable, imports_.hashTable},
            {Region::ImportSymbols, imports_.symbols.symbols()},
            {Region::ImportNames, imports_.symbols.names()},
            {Region::Versions,
             imports_.versionedLibraries != 0 ? imports_.versions : std::string_view()},
            {Region::VersionNeeds, imports_.versionNeeds}};
  }

  void placeTables() {
    for (const auto& [region, content] : fixedTables()) {
      regions_.extend(region, content.size());
    }
    regions_.extend(Region::BuildId, sizeof(Elf64_Nhdr) + sizeof ELF_NOTE_GNU + buildIdBytes);
    size_t imported = 0;
    moved_ = isMovable_ ? linked_.addresses : 0;
    for (const Pointer& pointer : pointers_) {
      imported += pointer.meaning.kind == Meaning::Kind::Import ? 1 : 0;
      moved_ += isMovable_ && pointer.meaning.isOwn() ? 1 : 0;
    }
    regions_.extend(Region::Relocations, (moved_ + imported) * sizeof(Elf64_Rela));
    regions_.extend(Region::StubRelocations, stubs_.count * sizeof(Elf64_Rela));
    regions_.extend(Region::Stubs, CallStubs::stubOffset(stubs_.count));
    regions_.extend(Region::StubSlots, CallStubs::slotOffset(stubs_.count));
    // Four zeros end the entries.
    stubsUnwinding_ = regions_.extend(unwindingRegion, CallStubs::unwindingBytes + 4);
    unwindEntries_ += linked_.unwindEntries.size() + 1;
    regions_.extend(Region::UnwindIndex, 12 + 8 * unwindEntries_);
    regions_.extend(Region::Dynamic, dynamicEntries().size() * sizeof(Elf64_Dyn));
  }

  auto addressOf(Boundary boundary) const -> uint64_t {
    const Region zeroed = regionOf(Section::Zeroed);
    const std::array addresses{regions_.start(), regions_.endOf(textRegion),
                               regions_.addressOf(zeroed), regions_.endOf(zeroed)};
    return addresses[static_cast<size_t>(boundary)];
  }

  auto addressOf(Meaning meaning) const -> uint64_t {
    switch (meaning.kind) {
      case Meaning::Kind::Program: {
        const SectionOffset at = linked_.definitions[meaning.index].at;
        return regions_.addressOf({regionOf(at.section), at.offset});
      }
      case Meaning::Kind::Runtime: {
        const RuntimeImage::Label& label = runtime_.symbols[meaning.index];
        return regions_.addressOf(atoms_[label.atom]) + label.offset;
      }
      case Meaning::Kind::Boundary:
        return addressOf(static_cast<Boundary>(meaning.index));
      default:
        return 0;
    }
  }

  auto addressOf(const Way& way) const -> uint64_t {
    return way.through ? regions_.addressOf(*way.through) : addressOf(way.meaning);
  }

  auto bytesAt(RegionOffset at) -> char* {
    return file_.content(regions_.sectionOf(at.region)) + at.offset;
  }

  void put(RegionOffset at, std::string_view content) { content.copy(bytesAt(at), content.size()); }

  void listDefinitions(SymbolTable& table, uint8_t binding) const {
    const bool isPublic = binding == STB_GLOBAL;
    for (const RuntimeImage::Label& label : runtime_.symbols) {
      if (label.atom != none && resolution_.isLive[label.atom] && label.isPublic == isPublic &&
          !label.name.empty() && label.type != STT_SECTION && !label.name.starts_with(".L")) {
        table.add(label.name, {.st_info = static_cast<uint8_t>(ELF64_ST_INFO(binding, label.type)),
                               .st_shndx = regions_.sectionOf(atoms_[label.atom].region),
                               .st_value = regions_.addressOf(atoms_[label.atom]) + label.offset,
                               .st_size = label.size});
      }
    }
    for (const Definition& definition : linked_.definitions) {
      if (const Region region = regionOf(definition.at.section); definition.isHidden != isPublic) {
        table.addDefinition(definition, binding, regions_.sectionOf(region),
                            regions_.addressOf(region));
      }
    }
  }

  auto listSymbols() const -> SymbolTable {
    SymbolTable table;
    table.addFunctions(linked_, regions_.sectionOf(textRegion), regions_.addressOf(textRegion));
    listDefinitions(table, STB_LOCAL);
    listDefinitions(table, STB_GLOBAL);
    for (const Import& import : resolution_.imports) {
      table.add(import.name, symbolFor(import));
    }
    return table;
  }

  void writeAtoms() {
    constexpr char loadAddress = '\x8d';
    for (const uint32_t number : live_) {
      const RuntimeImage::Atom& atom = runtime_.atoms[number];
      if (!atom.bytes.empty()) {
        put(atoms_[number], atom.bytes);
      }
      if (atom.commonEntry != none) {
        store(bytesAt(atoms_[number]) + 4,
              static_cast<uint32_t>(atoms_[number].offset + 4 - atoms_[atom.commonEntry].offset));
      }
    }
    for (const auto& [at, way, addend, isRelaxed] : distances_) {
      store(bytesAt(at), static_cast<uint32_t>(addressOf(way) + addend - regions_.addressOf(at)));
      if (isRelaxed) {
        bytesAt(at)[-2] = loadAddress;
      }
    }
    for (const auto& [at, meaning, addend] : pointers_) {
      store(bytesAt(at), meaning.isOwn() ? addressOf(meaning) + addend : 0);
    }
  }

  // The addresses that move with the executable come first, since the loader is quicker with those.
  void writeRelocations(const std::vector<std::vector<Unresolved>>& addresses,
                        const std::vector<uint64_t>& bases) {
    std::vector<Elf64_Rela> entries;
    entries.reserve(regions_.sizeOf(Region::Relocations) / sizeof(Elf64_Rela));
    const auto addMoved = [&](uint64_t at, uint64_t target) {
      entries.push_back({at, R_X86_64_RELATIVE, static_cast<int64_t>(target)});
    };
    for (size_t part = 0; part < addresses.size(); ++part) {
      for (const Unresolved& field : addresses[part]) {
        addMoved(bases[numberOf(linked_.parts[part].section)] + field.offset,
                 bases[field.symbol] + field.addend);
      }
    }
    for (const auto& [at, meaning, addend] : pointers_) {
      if (isMovable_ && meaning.isOwn()) {
        addMoved(regions_.addressOf(at), addressOf(meaning) + addend);
      }
    }
    require(entries.size() == moved_,
            "link: the parts hold more or fewer addresses than announced");
    for (const auto& [at, meaning, addend] : pointers_) {
      if (meaning.kind == Meaning::Kind::Import) {
        const uint32_t type = at.region == Region::Slots ? R_X86_64_GLOB_DAT : R_X86_64_64;
        entries.push_back({regions_.addressOf(at), ELF64_R_INFO(meaning.index + 1, type), addend});
      }
    }
    put({Region::Relocations}, bytesOfAll(entries));

    entries.resize(stubs_.count);
    for (uint32_t import = 0; import < stubOfImport_.size(); ++import) {
      if (const uint32_t stub = stubOfImport_[import]; stub != none) {
        entries[stub] = {regions_.addressOf({Region::StubSlots, CallStubs::slotOffset(stub)}),
                         ELF64_R_INFO(import + 1, R_X86_64_JUMP_SLOT), 0};
      }
    }
    put({Region::StubRelocations}, bytesOfAll(entries));
  }

  auto dynamicEntries() const -> std::vector<Elf64_Dyn> {
    std::vector<Elf64_Dyn> entries;
    const auto add = [&](int64_t tag, uint64_t value) { entries.push_back({tag, {value}}); };
    const auto addTable = [&](Region region, int64_t addressTag, int64_t sizeTag = DT_NULL) {
      if (regions_.sizeOf(region) != 0) {
        add(addressTag, regions_.addressOf(region));
        if (sizeTag != DT_NULL) {
          add(sizeTag, regions_.sizeOf(region));
        }
      }
      return regions_.sizeOf(region) != 0;
    };
    for (const uint32_t name : imports_.needed) {
      add(DT_NEEDED, name);
    }
    addTable(Region::Constructors, DT_INIT_ARRAY, DT_INIT_ARRAYSZ);
    addTable(Region::Destructors, DT_FINI_ARRAY, DT_FINI_ARRAYSZ);
    addTable(Region::HashTable, DT_GNU_HASH);
    addTable(Region::ImportNames, DT_STRTAB, DT_STRSZ);
    addTable(Region::ImportSymbols, DT_SYMTAB);
    add(DT_SYMENT, sizeof(Elf64_Sym));
    // The loader leaves its list of libraries here, for debuggers.
    add(DT_DEBUG, 0);
    addTable(Region::StubSlots, DT_PLTGOT);
    if (addTable(Region::StubRelocations, DT_JMPREL, DT_PLTRELSZ)) {
      add(DT_PLTREL, DT_RELA);
    }
    if (addTable(Region::Relocations, DT_RELA, DT_RELASZ)) {
      add(DT_RELAENT, sizeof(Elf64_Rela));
    }
    if (isMovable_) {
      add(DT_RELACOUNT, moved_);
      add(DT_FLAGS_1, DF_1_PIE);
    }
    addTable(Region::Versions, DT_VERSYM);
    if (addTable(Region::VersionNeeds, DT_VERNEED)) {
      add(DT_VERNEEDNUM, imports_.versionedLibraries);
    }
    add(DT_NULL, 0);
    return entries;
  }

  void writeTables() {
    for (const auto& [region, content] : fixedTables()) {
      put({region}, content);
    }
    put({Region::Dynamic}, bytesOfAll(dynamicEntries()));
    const auto output = [&](RegionOffset at) {
      return CallStubs::Output{bytesAt(at), regions_.addressOf(at)};
    };
    stubs_.write(output({Region::Stubs}), output({Region::StubSlots}), output(stubsUnwinding_),
                 regions_.addressOf(Region::Dynamic));
  }

  // `.eh_frame_hdr`: the entries of `.eh_frame` by the address of their code, for a binary search.
  void writeUnwindIndex() {
    const uint64_t index = regions_.addressOf(Region::UnwindIndex);
    std::vector<std::pair<int32_t, int32_t>> rows;
    rows.reserve(unwindEntries_);
    const auto add = [&](uint64_t offset) {
      const RegionOffset entry{unwindingRegion, offset};
      int32_t distance = 0;
      std::memcpy(&distance, bytesAt(entry) + 8, sizeof distance);
      const auto at = static_cast<int32_t>(regions_.addressOf(entry) - index);
      rows.emplace_back(at + 8 + distance, at);
    };
    add(stubsUnwinding_.offset + CallStubs::unwindingEntry);
    for (const uint32_t entry : linked_.unwindEntries) {
      add(entry);
    }
    for (const uint32_t atom : live_) {
      if (runtime_.atoms[atom].commonEntry != none) {
        add(atoms_[atom].offset);
      }
    }
    std::sort(rows.begin(), rows.end());
    // Version 1. The entries' address counts from its own field, and the rows from this table.
    std::string head = "\x01\x1b\x03\x3b";
    append(head, static_cast<uint32_t>(regions_.addressOf(unwindingRegion) - (index + 4)));
    append(head, static_cast<uint32_t>(rows.size()));
    put({Region::UnwindIndex}, head);
    put({Region::UnwindIndex, head.size()}, bytesOfAll(rows));
  }

  // Profilers keep a copy of each executable under this name, so it must follow the content.
  void writeBuildId(Hash programHash) {
    std::string note;
    append(note, Elf64_Nhdr{sizeof ELF_NOTE_GNU, buildIdBytes, NT_GNU_BUILD_ID});
    note.append(ELF_NOTE_GNU, sizeof ELF_NOTE_GNU);
    for (size_t word = 0; word < buildIdBytes / sizeof(Hash); ++word) {
      append(note, hashOf(word, programHash, runtime_.hash, platform_.loader,
                          imports_.symbols.names(), imports_.versions));
    }
    put({Region::BuildId}, note);
  }

  const Linked& linked_;
  const Platform& platform_;
  const RuntimeImage& runtime_;
  const Resolution& resolution_;
  // The loader chooses its address.
  bool isMovable_;
  ImportTables imports_;
  Regions regions_;
  ElfFile file_;
  // The atoms that go in, and by atom, where.
  std::vector<uint32_t> live_;
  std::vector<RegionOffset> atoms_;
  std::vector<Distance> distances_;
  std::vector<Pointer> pointers_;
  Map<std::pair<Meaning::Kind, uint32_t>, RegionOffset> slots_;
  CallStubs stubs_;
  std::vector<uint32_t> stubOfImport_;
  RegionOffset stubsUnwinding_;
  size_t unwindEntries_ = 0;
  // The number of addresses that the loader adjusts.
  size_t moved_ = 0;
};

}  // namespace

auto writeExecutable(memo::Request& request, const Linked& linked, const Platform& platform,
                     std::string& bytes, Outlet* outlet) -> std::vector<std::string> {
  const Resolution resolution(linked, platform);
  std::vector<std::string> missing(resolution.missing.begin(), resolution.missing.end());
  std::sort(missing.begin(), missing.end());
  if (missing.empty()) {
    ExecutableWriter(linked, platform, resolution, bytes, outlet).run(request);
  }
  return missing;
}

}  // namespace smelt::backend
