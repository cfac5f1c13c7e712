#include "core/backend/executable/elf_reader.hpp"

#include <ar.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace smelt::backend {
namespace {

auto leadingNumber(std::string_view text) -> size_t {
  size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

}  // namespace

void InputFile::refuse(std::string_view problem) const {
  throw std::runtime_error("cannot link with " + name + ": " + std::string(problem));
}

auto InputFile::slice(uint64_t offset, uint64_t size) const -> std::string_view {
  if (offset > bytes.size() || size > bytes.size() - offset) {
    refuse("it is cut short or damaged");
  }
  return bytes.substr(offset, size);
}

auto membersOf(const InputFile& archive) -> std::vector<InputFile> {
  if (!archive.bytes.starts_with(ARMAG)) {
    archive.refuse("it is no archive");
  }
  std::vector<InputFile> members;
  std::string_view longNames;
  for (size_t at = SARMAG; at < archive.bytes.size(); at += at % 2) {
    const auto header = archive.read<ar_hdr>(at);
    const std::string_view bytes =
        archive.slice(at + sizeof header, leadingNumber({header.ar_size, sizeof header.ar_size}));
    at += sizeof header + bytes.size();
    std::string_view name(header.ar_name, sizeof header.ar_name);
    if (name.starts_with("//")) {
      longNames = bytes;
    } else if (!name.starts_with("/ ") && !name.starts_with("/SYM64/")) {
      if (name.starts_with('/')) {
        name = longNames.substr(std::min(leadingNumber(name.substr(1)), longNames.size()));
      }
      members.push_back(
          {archive.name + "(" + std::string(name.substr(0, name.find('/'))) + ")", bytes});
    }
  }
  return members;
}

ElfReader::ElfReader(const InputFile& file, uint16_t type) : file_(file) {
  const auto header = file.read<Elf64_Ehdr>(0);
  if (!file.bytes.starts_with(ELFMAG) || header.e_ident[EI_CLASS] != ELFCLASS64 ||
      header.e_machine != EM_X86_64 || header.e_type != type) {
    file.refuse(type == ET_REL ? "it is no object for x86-64" : "it is no library for x86-64");
  }
  sections_ = entriesOf<Elf64_Shdr>(
      {.sh_offset = header.e_shoff, .sh_size = header.e_shnum * sizeof(Elf64_Shdr)});
  names_ = header.e_shstrndx;
}

auto ElfReader::section(size_t number) const -> const Elf64_Shdr& {
  if (number >= sections_.size()) {
    file_.refuse("it names a section that it does not have");
  }
  return sections_[number];
}

auto ElfReader::find(uint32_t type) const -> Elf64_Shdr {
  const auto found = std::ranges::find(sections_, type, &Elf64_Shdr::sh_type);
  return found != sections_.end() ? *found : Elf64_Shdr{};
}

auto ElfReader::contentOf(const Elf64_Shdr& section) const -> std::string_view {
  return section.sh_type == SHT_NOBITS ? "" : file_.slice(section.sh_offset, section.sh_size);
}

auto ElfReader::text(size_t names, uint64_t offset) const -> std::string_view {
  const std::string_view table = contentOf(section(names));
  const size_t end = table.find('\0', offset);
  if (end == std::string_view::npos) {
    file_.refuse("a name lies outside its table");
  }
  return table.substr(offset, end - offset);
}

}  // namespace smelt::backend
