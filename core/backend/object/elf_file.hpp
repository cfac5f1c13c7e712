// What the writers of objects and of executables share: an ELF file for x86-64 whose sections are
// placed first and then filled on all cores, and its table of symbols.
#pragma once

#include <elf.h>

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend/object/linked.hpp"
#include "core/backend/object/outlet.hpp"
#include "core/memo/request.hpp"

namespace smelt::backend {

struct SectionKind {
  std::string_view name;
  Elf64_Shdr header{};
};

auto kindOf(Section section, Addressing addressing) -> SectionKind;

// The number in the file of each of the program's sections, or zero if it is left out.
using SectionNumbers = std::array<uint16_t, sectionCount>;

class SymbolTable {
 public:
  SymbolTable() { add("", {}); }

  // Returns its number. Local symbols come before all others.
  auto add(std::string_view name, Elf64_Sym symbol) -> uint32_t;
  void addFunctions(const Linked& linked, uint16_t text, uint64_t address);
  auto addDefinition(const Definition& definition, uint8_t binding, uint16_t section,
                     uint64_t address) -> uint32_t;
  // A name alone, in the table of names.
  auto addName(std::string_view name) -> uint32_t;

  auto symbols() const -> std::string_view;
  auto names() const -> std::string_view { return names_; }
  auto locals() const -> uint32_t { return locals_; }

 private:
  std::vector<Elf64_Sym> symbols_;
  std::string names_{'\0'};
  uint32_t locals_ = 0;
};

class ElfFile {
 public:
  // What `bytes` holds does not matter: it only saves getting fresh memory.
  // `outlet` may be null.
  ElfFile(std::string& bytes, size_t segmentCount, Outlet* outlet = nullptr);

  auto size() const -> size_t { return size_; }
  void skipTo(size_t offset) { size_ = offset; }
  // Makes room for a section at the end, and returns its number.
  auto addSection(std::string_view name, Elf64_Shdr header) -> uint16_t;
  // Likewise, and `content` is written later.
  auto addSection(std::string_view name, Elf64_Shdr header, std::string_view content) -> uint16_t;
  auto addSymbols(const SymbolTable& table) -> uint16_t;
  auto header(uint16_t section) -> Elf64_Shdr& { return headers_[section]; }
  auto header(uint16_t section) const -> const Elf64_Shdr& { return headers_[section]; }

  // `bases` is as for `Pen`. `unresolved` is empty, or has a list for each part: in an executable
  // only those of loaded sections get entries.
  void addParts(const Linked& linked, const SectionNumbers& numbers, const uint64_t* bases,
                std::span<std::vector<Unresolved>> unresolved);

  // Writes what has been added since the last call, and zeros between. Returns a hash of it, if
  // asked.
  auto write(memo::Request& request, bool hashes = false) -> Hash;
  // The bytes of a section that has been written. Only those that nothing has filled may change.
  auto content(uint16_t section) -> char* { return bytes_.data() + headers_[section].sh_offset; }
  // Writes the rest, and the headers.
  void finish(memo::Request& request, uint16_t type, uint64_t entry = 0,
              std::span<const Elf64_Phdr> segments = {});

 private:
  struct Job {
    size_t offset = 0;
    size_t size = 0;
    std::function<void(char*)> write;
  };

  void sendRest();

  std::string& bytes_;
  Outlet* outlet_;
  // It has the bytes up to here, though the gaps among them may have changed since.
  size_t sent_ = 0;
  std::vector<std::pair<size_t, size_t>> gaps_;
  size_t size_;
  size_t written_ = 0;
  std::vector<Elf64_Shdr> headers_{Elf64_Shdr{}};
  std::string names_{'\0'};
  std::vector<Job> jobs_;
};

}  // namespace smelt::backend
