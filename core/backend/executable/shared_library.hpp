// What a shared library offers to a new program: each symbol in its default version.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/backend/executable/elf_reader.hpp"
#include "core/base/containers.hpp"
#include "core/base/hash.hpp"

namespace smelt::backend {

class SharedLibrary {
 public:
  struct Export {
    // For `version`.
    uint16_t version = 0;
    bool isFunction = false;
  };

  explicit SharedLibrary(const InputFile& file);

  // By which the loader finds it, such as `libc.so.6`.
  auto name() const -> const std::string& { return name_; }
  // Null if it has none.
  auto find(std::string_view symbol) const -> const Export*;
  // Such as `GLIBC_2.34`, or empty.
  auto versionOf(const Export& symbol) const -> const std::string& {
    return versions_[symbol.version];
  }
  auto hash() const -> Hash { return hash_; }

 private:
  void readVersions(const ElfReader& reader);

  std::string name_;
  std::vector<std::string> versions_;
  Map<std::string, Export> exports_;
  Hash hash_ = 0;
};

}  // namespace smelt::backend
