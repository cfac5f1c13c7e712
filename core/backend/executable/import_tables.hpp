// What tells the dynamic loader which libraries a program needs, and which symbols in which
// versions.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/backend/executable/resolution.hpp"
#include "core/backend/object/elf_file.hpp"

namespace smelt::backend {

struct ImportTables {
  // Only the libraries that give something are needed.
  ImportTables(std::span<const Import> imports, std::span<const SharedLibrary> libraries);

  // Import n has symbol n + 1.
  SymbolTable symbols;
  // The libraries' names, in those of `symbols`.
  std::vector<uint32_t> needed;
  // `.gnu.version`, `.gnu.version_r` with its number of libraries, and `.gnu.hash`.
  std::string versions;
  std::string versionNeeds;
  uint32_t versionedLibraries = 0;
  std::string hashTable;
};

auto symbolFor(const Import& import) -> Elf64_Sym;

}  // namespace smelt::backend
