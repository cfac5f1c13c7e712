#include "core/backend/executable/shared_library.hpp"

namespace smelt::backend {

SharedLibrary::SharedLibrary(const InputFile& file) : versions_(VER_NDX_GLOBAL + 1) {
  const ElfReader reader(file, ET_DYN);
  const Elf64_Shdr dynamic = reader.find(SHT_DYNAMIC);
  for (const Elf64_Dyn& entry : reader.entriesOf<Elf64_Dyn>(dynamic)) {
    if (entry.d_tag == DT_SONAME) {
      name_ = reader.text(dynamic.sh_link, entry.d_un.d_val);
    }
  }
  const Elf64_Shdr table = reader.find(SHT_DYNSYM);
  if (name_.empty() || table.sh_size == 0) {
    file.refuse("it has no name or no symbols for the loader");
  }
  readVersions(reader);

  const auto symbols = reader.entriesOf<Elf64_Sym>(table);
  auto versions = reader.entriesOf<Elf64_Half>(reader.find(SHT_GNU_versym));
  versions.resize(symbols.size(), VER_NDX_GLOBAL);
  exports_.reserve(symbols.size());
  Hasher hasher;
  for (size_t number = 0; number < symbols.size(); ++number) {
    const Elf64_Sym& symbol = symbols[number];
    const int type = ELF64_ST_TYPE(symbol.st_info);
    // A version that is not the default has its top bit set, and so is none of `versions_`.
    const Elf64_Half version = versions[number];
    if (symbol.st_shndx == SHN_UNDEF || symbol.st_shndx == SHN_ABS || type == STT_TLS ||
        ELF64_ST_BIND(symbol.st_info) == STB_LOCAL || version == VER_NDX_LOCAL ||
        version >= versions_.size()) {
      continue;
    }
    const std::string_view name = reader.text(table.sh_link, symbol.st_name);
    exports_.try_emplace(std::string(name),
                         Export{version, type == STT_FUNC || type == STT_GNU_IFUNC});
    hasher.add(name, version, type);
  }
  hash_ = hasher.add(name_).addAll(versions_).hash();
}

void SharedLibrary::readVersions(const ElfReader& reader) {
  constexpr size_t mostVersions = 0x8000;
  const Elf64_Shdr section = reader.find(SHT_GNU_verdef);
  uint64_t at = section.sh_offset;
  for (size_t count = 0; count < std::min<size_t>(section.sh_info, mostVersions); ++count) {
    const auto version = reader.file().read<Elf64_Verdef>(at);
    if (version.vd_ndx > VER_NDX_GLOBAL && version.vd_ndx < mostVersions) {
      versions_.resize(std::max<size_t>(versions_.size(), version.vd_ndx + 1));
      versions_[version.vd_ndx] = reader.text(
          section.sh_link, reader.file().read<Elf64_Verdaux>(at + version.vd_aux).vda_name);
    }
    at += version.vd_next;
  }
}

auto SharedLibrary::find(std::string_view symbol) const -> const Export* {
  const auto found = exports_.find(absl::string_view(symbol.data(), symbol.size()));
  return found != exports_.end() ? &found->second : nullptr;
}

}  // namespace smelt::backend
