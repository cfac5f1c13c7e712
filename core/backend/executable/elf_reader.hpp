// Reads the files of the runtime and of the system: archives, objects and shared libraries. A file
// that is damaged throws `std::runtime_error` with its name.
#pragma once

#include <elf.h>

#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace smelt::backend {

struct InputFile {
  std::string name;
  std::string_view bytes;

  [[noreturn]] void refuse(std::string_view problem) const;
  auto slice(uint64_t offset, uint64_t size) const -> std::string_view;

  template <class T>
  auto read(uint64_t offset) const -> T {
    T item;
    std::memcpy(&item, slice(offset, sizeof item).data(), sizeof item);
    return item;
  }
};

// Without its index.
auto membersOf(const InputFile& archive) -> std::vector<InputFile>;

class ElfReader {
 public:
  // `file` must outlive it.
  ElfReader(const InputFile& file, uint16_t type);

  auto file() const -> const InputFile& { return file_; }
  auto sections() const -> const std::vector<Elf64_Shdr>& { return sections_; }
  auto section(size_t number) const -> const Elf64_Shdr&;
  // The first of a type, or an empty one.
  auto find(uint32_t type) const -> Elf64_Shdr;
  auto nameOf(const Elf64_Shdr& section) const -> std::string_view {
    return text(names_, section.sh_name);
  }
  auto contentOf(const Elf64_Shdr& section) const -> std::string_view;
  // In the table of names with this number.
  auto text(size_t names, uint64_t offset) const -> std::string_view;

  template <class T>
  auto entriesOf(const Elf64_Shdr& section) const -> std::vector<T> {
    const std::string_view content = contentOf(section);
    std::vector<T> entries(content.size() / sizeof(T));
    content.copy(reinterpret_cast<char*>(entries.data()), entries.size() * sizeof(T));
    return entries;
  }

 private:
  const InputFile& file_;
  std::vector<Elf64_Shdr> sections_;
  size_t names_ = 0;
};

}  // namespace smelt::backend
