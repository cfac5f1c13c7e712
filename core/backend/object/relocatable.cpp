#include "core/backend/object/relocatable.hpp"

#include "core/backend/mir/bytes.hpp"
#include "core/backend/object/elf_file.hpp"
#include "core/base/containers.hpp"

namespace smelt::backend {
namespace {

// Returns the number in `table` for each `Unresolved::symbol`.
auto listSymbols(const Linked& linked, const SectionNumbers& sections, SymbolTable& table)
    -> std::vector<uint32_t> {
  std::vector<uint32_t> numbers;
  for (const uint16_t section : sections) {
    const Elf64_Sym symbol{.st_info = ELF64_ST_INFO(STB_LOCAL, STT_SECTION), .st_shndx = section};
    numbers.push_back(section != 0 ? table.add("", symbol) : 0);
  }
  table.addFunctions(linked, sections[numberOf(Section::Text)], 0);
  Map<std::string_view, uint32_t> globals;
  for (const Definition& definition : linked.definitions) {
    globals[definition.name] =
        table.addDefinition(definition, STB_GLOBAL, sections[numberOf(definition.at.section)], 0);
  }
  for (const External& external : linked.externals) {
    uint32_t& number = globals[external.name.text()];
    if (number == 0) {
      number = table.add(external.name.text(), {.st_info = ELF64_ST_INFO(STB_GLOBAL, STT_NOTYPE)});
    }
    numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

void writeObject(memo::Request& request, const Linked& linked, std::string& bytes) {
  ElfFile file(bytes, 0);
  SectionNumbers sections{};
  for (size_t section = 0; section < sectionCount; ++section) {
    auto [name, header] = kindOf(static_cast<Section>(section), linked.addressing);
    header.sh_size = linked.sizes[section];
    if (header.sh_size != 0 || (header.sh_flags & SHF_ALLOC) != 0) {
      sections[section] = file.addSection(name, header);
    }
  }
  file.addSection(".note.GNU-stack", {.sh_type = SHT_PROGBITS, .sh_addralign = 1});
  SymbolTable table;
  const std::vector<uint32_t> symbols = listSymbols(linked, sections, table);
  const uint16_t symbolTable = file.addSymbols(table);
  std::vector<std::vector<Unresolved>> unresolved(linked.parts.size());
  file.addParts(linked, sections, nullptr, unresolved);
  file.write(request);

  std::array<std::vector<Elf64_Rela>, sectionCount> relocations;
  for (size_t part = 0; part < unresolved.size(); ++part) {
    for (const Unresolved& field : unresolved[part]) {
      relocations[numberOf(linked.parts[part].section)].push_back(
          {field.offset, ELF64_R_INFO(symbols[field.symbol], field.type), field.addend});
    }
  }
  for (size_t section = 0; section < sectionCount; ++section) {
    if (!relocations[section].empty()) {
      const std::string name(kindOf(static_cast<Section>(section), linked.addressing).name);
      file.addSection(".rela" + name,
                      {.sh_type = SHT_RELA,
                       .sh_flags = SHF_INFO_LINK,
                       .sh_link = symbolTable,
                       .sh_info = sections[section],
                       .sh_addralign = 8,
                       .sh_entsize = sizeof(Elf64_Rela)},
                      bytesOfAll(relocations[section]));
    }
  }
  file.finish(request, ET_REL);
}

}  // namespace smelt::backend
