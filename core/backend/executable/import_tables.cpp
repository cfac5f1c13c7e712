#include "core/backend/executable/import_tables.hpp"

#include <map>

#include "core/backend/mir/bytes.hpp"

namespace smelt::backend {
namespace {

// The function of the System V ABI.
auto versionHash(std::string_view name) -> uint32_t {
  uint32_t hash = 0;
  for (const unsigned char letter : name) {
    hash = (hash << 4) + letter;
    hash = (hash ^ ((hash >> 24) & 0xf0)) & 0x0fffffff;
  }
  return hash;
}

}  // namespace

auto symbolFor(const Import& import) -> Elf64_Sym {
  const uint8_t type = import.symbol.isFunction ? STT_FUNC : STT_OBJECT;
  return {.st_info = static_cast<uint8_t>(ELF64_ST_INFO(STB_GLOBAL, type))};
}

ImportTables::ImportTables(std::span<const Import> imports,
                           std::span<const SharedLibrary> libraries) {
  std::vector<Elf64_Half> numbers(imports.size() + 1, VER_NDX_GLOBAL);
  numbers[0] = VER_NDX_LOCAL;
  Elf64_Half nextNumber = VER_NDX_GLOBAL + 1;
  size_t latestNeed = 0;
  // The C library comes last, as it does on a linker's command line.
  for (auto library = libraries.rbegin(); library != libraries.rend(); ++library) {
    std::map<std::string_view, std::vector<size_t>> users;
    for (size_t import = 0; import < imports.size(); ++import) {
      if (imports[import].library == &*library) {
        users[library->versionOf(imports[import].symbol)].push_back(import);
      }
    }
    if (users.empty()) {
      continue;
    }
    needed.push_back(symbols.addName(library->name()));
    users.erase("");
    if (users.empty()) {
      continue;
    }
    if (versionedLibraries++ > 0) {
      overwrite(versionNeeds, latestNeed + offsetof(Elf64_Verneed, vn_next),
                static_cast<Elf64_Word>(versionNeeds.size() - latestNeed));
    }
    latestNeed = versionNeeds.size();
    append(versionNeeds, Elf64_Verneed{.vn_version = VER_NEED_CURRENT,
                                       .vn_cnt = static_cast<Elf64_Half>(users.size()),
                                       .vn_file = needed.back(),
                                       .vn_aux = sizeof(Elf64_Verneed)});
    size_t left = users.size();
    for (const auto& [version, some] : users) {
      append(versionNeeds,
             Elf64_Vernaux{.vna_hash = versionHash(version),
                           .vna_other = nextNumber,
                           .vna_name = symbols.addName(version),
                           .vna_next = --left == 0 ? 0 : Elf64_Word{sizeof(Elf64_Vernaux)}});
      for (const size_t import : some) {
        numbers[import + 1] = nextNumber;
      }
      ++nextNumber;
    }
  }
  versions = bytesOfAll(numbers);
  for (const Import& import : imports) {
    symbols.add(import.name, symbolFor(import));
  }
  // It exports nothing: one bucket, the first symbol that would be in one, a filter of one word and
  // its shift; then that word and the bucket, both empty.
  hashTable =
      bytesOfAll(std::array<uint32_t, 7>{1, static_cast<uint32_t>(numbers.size()), 1, 0, 0, 0, 0});
}

}  // namespace smelt::backend
