#include "core/backend/executable/runtime_image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>

namespace smelt::backend {
namespace {

// Adds one object to the image.
class MemberReader {
 public:
  MemberReader(RuntimeImage& image, const InputFile& file,
               Map<std::string, uint32_t>& commonEntries)
      : image_(image),
        file_(file),
        reader_(file, ET_REL),
        commonEntries_(commonEntries),
        member_(static_cast<uint32_t>(image.initialisers.size())),
        atoms_(reader_.sections().size(), none) {}

  void run() {
    image_.initialisers.emplace_back();
    for (size_t number = 0; number < atoms_.size(); ++number) {
      const Elf64_Shdr& section = reader_.section(number);
      if ((section.sh_flags & SHF_ALLOC) != 0 && section.sh_type != SHT_NOTE &&
          !isUnwinding(section)) {
        atoms_[number] = addSection(section);
      }
    }
    readSymbols();
    for (const Elf64_Shdr& section : reader_.sections()) {
      if (section.sh_type != SHT_RELA) {
        continue;
      }
      if (const Elf64_Shdr& whole = reader_.section(section.sh_info); isUnwinding(whole)) {
        splitUnwinding(whole, fieldsIn(section, whole));
      } else if (const uint32_t atom = atoms_[section.sh_info]; atom != none) {
        image_.atoms[atom].fields = fieldsIn(section, whole);
      }
    }
  }

 private:
  using Area = RuntimeImage::Area;
  using Atom = RuntimeImage::Atom;
  using Field = RuntimeImage::Field;
  static constexpr uint32_t none = RuntimeImage::none;

  auto isUnwinding(const Elf64_Shdr& section) const -> bool {
    return reader_.nameOf(section) == ".eh_frame";
  }

  auto areaOf(const Elf64_Shdr& section) const -> Area {
    if ((section.sh_flags & SHF_TLS) != 0 || section.sh_type == SHT_PREINIT_ARRAY ||
        section.sh_size > INT32_MAX || section.sh_addralign > 4096 ||
        std::popcount(section.sh_addralign) > 1) {
      file_.refuse(fmt::format("a section such as `{}` is not supported", reader_.nameOf(section)));
    }
    if (section.sh_type == SHT_INIT_ARRAY || section.sh_type == SHT_FINI_ARRAY) {
      return section.sh_type == SHT_INIT_ARRAY ? Area::Constructors : Area::Destructors;
    }
    if (section.sh_type == SHT_NOBITS) {
      return Area::Zeroed;
    }
    if ((section.sh_flags & SHF_WRITE) != 0) {
      return reader_.nameOf(section).starts_with(".data.rel.ro") ? Area::Relocated : Area::Data;
    }
    return (section.sh_flags & SHF_EXECINSTR) != 0 ? Area::Text : Area::ReadOnly;
  }

  auto addAtom(Atom atom) -> uint32_t {
    atom.member = member_;
    image_.atoms.push_back(std::move(atom));
    return static_cast<uint32_t>(image_.atoms.size() - 1);
  }

  auto addSection(const Elf64_Shdr& section) -> uint32_t {
    const Area area = areaOf(section);
    const uint32_t atom =
        addAtom({.area = area,
                 .alignment = std::max(static_cast<uint32_t>(section.sh_addralign), 1U),
                 .size = static_cast<uint32_t>(section.sh_size),
                 .bytes = std::string(reader_.contentOf(section))});
    if (area == Area::Constructors || area == Area::Destructors) {
      image_.initialisers.back().push_back(atom);
      // As in `.init_array.00101`.
      const std::string_view name = reader_.nameOf(section);
      const std::string_view last = name.substr(name.rfind('.') + 1);
      std::from_chars(last.data(), last.data() + last.size(), image_.atoms[atom].priority);
    }
    return atom;
  }

  void readSymbols() {
    const Elf64_Shdr table = reader_.find(SHT_SYMTAB);
    for (const Elf64_Sym& symbol : reader_.entriesOf<Elf64_Sym>(table)) {
      const int binding = ELF64_ST_BIND(symbol.st_info);
      RuntimeImage::Label label{
          .name = std::string(reader_.text(table.sh_link, symbol.st_name)),
          .atom = symbol.st_shndx < atoms_.size() ? atoms_[symbol.st_shndx] : none,
          .offset = static_cast<uint32_t>(symbol.st_value),
          .size = static_cast<uint32_t>(symbol.st_size),
          .type = static_cast<uint8_t>(ELF64_ST_TYPE(symbol.st_info)),
          .isGlobal = binding != STB_LOCAL,
          .isPublic = binding != STB_LOCAL && symbol.st_other == STV_DEFAULT,
          .isWeak = binding == STB_WEAK};
      if (label.type == STT_GNU_IFUNC) {
        file_.refuse(fmt::format("an indirect function such as `{}` is not supported", label.name));
      }
      isWeakUse_.push_back(label.isWeak && label.atom == none);
      auto number = static_cast<uint32_t>(image_.symbols.size());
      if (label.isGlobal) {
        number = image_.globals.try_emplace(label.name, number).first->second;
      }
      symbols_.push_back(number);
      if (number == image_.symbols.size()) {
        image_.symbols.push_back(std::move(label));
      } else if (RuntimeImage::Label& known = image_.symbols[number];
                 label.atom != none && (known.atom == none || (known.isWeak && !label.isWeak))) {
        known = std::move(label);
      }
    }
  }

  auto formOf(uint32_t type) const -> Field::Form {
    switch (type) {
      case R_X86_64_64:
        return Field::Form::Address;
      case R_X86_64_PC32:
        return Field::Form::Distance;
      case R_X86_64_PLT32:
        return Field::Form::Call;
      case R_X86_64_GOTPCREL:
        return Field::Form::Slot;
      case R_X86_64_GOTPCRELX:
      case R_X86_64_REX_GOTPCRELX:
        return Field::Form::Load;
      default:
        file_.refuse(fmt::format("relocations of type {} are not supported", type));
    }
  }

  auto fieldsIn(const Elf64_Shdr& relocations, const Elf64_Shdr& section) const
      -> std::vector<Field> {
    constexpr char move = '\x8b';
    const std::string_view content = reader_.contentOf(section);
    std::vector<Field> fields;
    for (const Elf64_Rela& entry : reader_.entriesOf<Elf64_Rela>(relocations)) {
      Field::Form form = formOf(ELF64_R_TYPE(entry.r_info));
      const size_t symbol = ELF64_R_SYM(entry.r_info);
      const bool isAddress = form == Field::Form::Address;
      if (symbol >= symbols_.size() || entry.r_offset > content.size() ||
          content.size() - entry.r_offset < (isAddress ? 8 : 4)) {
        file_.refuse("a relocation lies outside its section or its table of symbols");
      }
      if (isAddress && (section.sh_flags & SHF_WRITE) == 0) {
        file_.refuse("it is not position-independent");
      }
      if (form == Field::Form::Load &&
          (entry.r_offset < 2 || content[entry.r_offset - 2] != move || entry.r_addend != -4)) {
        form = Field::Form::Slot;
      }
      fields.push_back({static_cast<uint32_t>(entry.r_offset), form, isWeakUse_[symbol],
                        symbols_[symbol], entry.r_addend});
    }
    return fields;
  }

  // An entry is its length, then zero for a common one. Any other has the distance back to its
  // common one, and then the distance to its code.
  void splitUnwinding(const Elf64_Shdr& section, const std::vector<Field>& fields) {
    const InputFile entries{file_.name, reader_.contentOf(section)};
    Map<size_t, uint32_t> commonAt;
    for (size_t at = 0; at < entries.bytes.size() && entries.read<uint32_t>(at) != 0;) {
      const std::string_view bytes = entries.slice(at, 4 + size_t{entries.read<uint32_t>(at)});
      Atom atom{.area = Area::Unwinding,
                .size = static_cast<uint32_t>(bytes.size()),
                .bytes = std::string(bytes)};
      for (Field field : fields) {
        if (field.offset >= at && field.offset + 4 <= at + bytes.size()) {
          field.offset -= static_cast<uint32_t>(at);
          atom.fields.push_back(field);
        }
      }
      if (const auto back = entries.read<uint32_t>(at + 4); back == 0) {
        commonAt[at] = addCommonEntry(std::move(atom));
      } else if (const auto common = commonAt.find(at + 4 - back); common != commonAt.end()) {
        addFunctionEntry(std::move(atom), common->second);
      } else {
        file_.refuse("its `.eh_frame` is damaged");
      }
      at += bytes.size();
    }
  }

  auto addCommonEntry(Atom atom) -> uint32_t {
    if (!atom.fields.empty()) {
      return addAtom(std::move(atom));
    }
    const auto [found, isNew] = commonEntries_.try_emplace(atom.bytes);
    return isNew ? found->second = addAtom(std::move(atom)) : found->second;
  }

  void addFunctionEntry(Atom atom, uint32_t common) {
    const bool namesCode = !atom.fields.empty() && atom.fields[0].offset == 8 &&
                           atom.fields[0].form == Field::Form::Distance;
    const uint32_t code = namesCode ? image_.symbols[atom.fields[0].symbol].atom : none;
    if (code == none) {
      file_.refuse("an entry of its `.eh_frame` names no code");
    }
    atom.commonEntry = common;
    atom.companions = {common};
    const uint32_t entry = addAtom(std::move(atom));
    image_.atoms[code].companions.push_back(entry);
  }

  RuntimeImage& image_;
  const InputFile& file_;
  ElfReader reader_;
  // By content, since nearly all objects have the same one.
  Map<std::string, uint32_t>& commonEntries_;
  uint32_t member_;
  // By the object's own numbers.
  std::vector<uint32_t> atoms_;
  std::vector<uint32_t> symbols_;
  std::vector<bool> isWeakUse_;
};

}  // namespace

RuntimeImage::RuntimeImage(std::span<const InputFile> archives) {
  Map<std::string, uint32_t> commonEntries;
  for (const InputFile& archive : archives) {
    hash = hashOf(hash, archive.bytes);
    for (const InputFile& member : membersOf(archive)) {
      MemberReader(*this, member, commonEntries).run();
    }
  }
  // `atexit` passes on this word, which tells a shared library's actions from the executable's.
  if (const uint32_t handle = find("__dso_handle");
      handle != none && symbols[handle].atom == none) {
    symbols[handle].atom = static_cast<uint32_t>(atoms.size());
    atoms.push_back({.area = Area::Zeroed,
                     .member = static_cast<uint32_t>(initialisers.size()),
                     .alignment = 8,
                     .size = 8});
    initialisers.emplace_back();
  }
}

auto RuntimeImage::find(std::string_view name) const -> uint32_t {
  const auto found = globals.find(absl::string_view(name.data(), name.size()));
  return found != globals.end() ? found->second : none;
}

}  // namespace smelt::backend
