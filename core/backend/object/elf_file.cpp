#include "core/backend/object/elf_file.hpp"

#include <algorithm>
#include <cstring>
#include <mutex>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/object/names.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

// Passes a file's bytes on in order, as its jobs end. Of the threads that do those, one at a time
// turns to this.
class Relay {
 public:
  // A file system is quickest with large, aligned pieces.
  static constexpr size_t pieceBytes = size_t{512} << 10;

  Relay(Outlet& outlet, std::string_view bytes, size_t jobs)
      : outlet_(outlet), bytes_(bytes), ends_(jobs) {}

  void finish(size_t job, size_t end) {
    std::unique_lock lock(mutex_);
    ends_[job] = end;
    for (; finished_ < ends_.size() && ends_[finished_]; ++finished_) {
      ready_ = *ends_[finished_] / pieceBytes * pieceBytes;
    }
    while (!isSending_ && sent_ < ready_) {
      const size_t from = std::exchange(sent_, ready_);
      const std::string_view piece = bytes_.substr(from, ready_ - from);
      isSending_ = true;
      lock.unlock();
      outlet_.put(from, piece);
      lock.lock();
      isSending_ = false;
    }
  }

  auto sent() const -> size_t { return sent_; }

 private:
  Outlet& outlet_;
  std::string_view bytes_;
  std::mutex mutex_;
  std::vector<std::optional<size_t>> ends_;
  // The number of jobs before the first that has not ended.
  size_t finished_ = 0;
  size_t ready_ = 0;
  size_t sent_ = 0;
  bool isSending_ = false;
};

}  // namespace

auto kindOf(Section section, Addressing addressing) -> SectionKind {
  static constexpr std::array<SectionKind, sectionCount> kinds{{
#define SMELT_SECTION(section, name, type, flags, alignment) \
  {name, {.sh_type = (type), .sh_flags = (flags), .sh_addralign = (alignment)}},
#include "core/backend/object/sections.def"
  }};
  SectionKind kind = kinds[numberOf(section)];
  if (section == Section::ReadOnly && addressing == Addressing::Relative) {
    // The loader writes addresses into it, and then protects it.
    kind.name = ".data.rel.ro";
    kind.header.sh_flags |= SHF_WRITE;
  }
  return kind;
}

auto SymbolTable::addName(std::string_view name) -> uint32_t {
  const auto offset = static_cast<uint32_t>(names_.size());
  names_.append(name).push_back('\0');
  return offset;
}

auto SymbolTable::add(std::string_view name, Elf64_Sym symbol) -> uint32_t {
  symbol.st_name = name.empty() ? 0 : addName(name);
  symbols_.push_back(symbol);
  locals_ += ELF64_ST_BIND(symbol.st_info) == STB_LOCAL ? 1 : 0;
  return static_cast<uint32_t>(symbols_.size() - 1);
}

void SymbolTable::addFunctions(const Linked& linked, uint16_t text, uint64_t address) {
  for (const PlacedFunction& placed : linked.functions) {
    add(nameOf(*placed.function), {.st_info = ELF64_ST_INFO(STB_LOCAL, STT_FUNC),
                                   .st_shndx = text,
                                   .st_value = address + placed.start,
                                   .st_size = placed.size});
  }
}

auto SymbolTable::addDefinition(const Definition& definition, uint8_t binding, uint16_t section,
                                uint64_t address) -> uint32_t {
  const uint8_t type = definition.at.section == Section::Text ? STT_FUNC : STT_OBJECT;
  const bool hides = definition.isHidden && binding != STB_LOCAL;
  return add(definition.name, {.st_info = static_cast<uint8_t>(ELF64_ST_INFO(binding, type)),
                               .st_other = static_cast<uint8_t>(hides ? STV_HIDDEN : STV_DEFAULT),
                               .st_shndx = section,
                               .st_value = address + definition.at.offset,
                               .st_size = definition.size});
}

auto SymbolTable::symbols() const -> std::string_view { return bytesOfAll(symbols_); }

ElfFile::ElfFile(std::string& bytes, size_t segmentCount, Outlet* outlet)
    : bytes_(bytes),
      outlet_(outlet),
      size_(sizeof(Elf64_Ehdr) + segmentCount * sizeof(Elf64_Phdr)) {}

auto ElfFile::addSection(std::string_view name, Elf64_Shdr header) -> uint16_t {
  header.sh_name = static_cast<uint32_t>(names_.size());
  names_.append(name).push_back('\0');
  header.sh_offset = roundUp(size_, header.sh_addralign);
  if (header.sh_type != SHT_NOBITS) {
    size_ = header.sh_offset + header.sh_size;
  }
  headers_.push_back(header);
  return static_cast<uint16_t>(headers_.size() - 1);
}

auto ElfFile::addSection(std::string_view name, Elf64_Shdr header, std::string_view content)
    -> uint16_t {
  header.sh_size = content.size();
  const uint16_t section = addSection(name, header);
  if (!content.empty()) {
    jobs_.push_back({headers_[section].sh_offset, content.size(),
                     [content](char* at) { content.copy(at, content.size()); }});
  }
  return section;
}

auto ElfFile::addSymbols(const SymbolTable& table) -> uint16_t {
  const uint16_t section = addSection(".symtab",
                                      {.sh_type = SHT_SYMTAB,
                                       .sh_link = static_cast<uint32_t>(headers_.size() + 1),
                                       .sh_info = table.locals(),
                                       .sh_addralign = 8,
                                       .sh_entsize = sizeof(Elf64_Sym)},
                                      table.symbols());
  addSection(".strtab", {.sh_type = SHT_STRTAB, .sh_addralign = 1}, table.names());
  return section;
}

void ElfFile::addParts(const Linked& linked, const SectionNumbers& numbers, const uint64_t* bases,
                       std::span<std::vector<Unresolved>> unresolved) {
  std::array<uint32_t, sectionCount> ends{};
  for (size_t number = 0; number < linked.parts.size(); ++number) {
    const Part& part = linked.parts[number];
    const Elf64_Shdr& section = headers_[numbers[numberOf(part.section)]];
    const SectionOffset start{part.section, ends[numberOf(part.section)]};
    ends[numberOf(part.section)] += part.size;
    const bool lists =
        !unresolved.empty() && (bases == nullptr || (section.sh_flags & SHF_ALLOC) != 0);
    jobs_.push_back({section.sh_offset + start.offset, part.size,
                     [&part, start, bases, list = lists ? &unresolved[number] : nullptr](char* at) {
                       Pen pen(at, start, bases, list);
                       part.write(pen);
                       require(pen.offset() == start.offset + part.size,
                               "link: a part does not have the size that it announced");
                     }});
  }
}

auto ElfFile::write(memo::Request& request, bool hashes) -> Hash {
  if (bytes_.capacity() < size_) {
    // With room for the next few edits, and without a copy of what is of no use.
    bytes_.resize(written_);
    bytes_.reserve(size_ + size_ / 16 + 4096);
  }
  bytes_.resize(std::max(bytes_.size(), size_));
  jobs_.insert(jobs_.begin(), {written_, 0, nullptr});
  std::stable_sort(jobs_.begin(), jobs_.end(),
                   [](const Job& one, const Job& other) { return one.offset < other.offset; });
  std::vector<Hash> stretches(jobs_.size());
  const auto endOf = [&](size_t number) {
    return number + 1 < jobs_.size() ? jobs_[number + 1].offset : size_;
  };
  std::optional<Relay> relay;
  if (outlet_ != nullptr && written_ == 0 && size_ >= 2 * Relay::pieceBytes) {
    outlet_->begin(size_);
    relay.emplace(*outlet_, bytes_, jobs_.size());
  }
  const auto run = [&](size_t number) {
    const Job& job = jobs_[number];
    char* const at = bytes_.data() + job.offset;
    const size_t size = endOf(number) - job.offset;
    if (job.write) {
      job.write(at);
    }
    std::memset(at + job.size, 0, size - job.size);
    stretches[number] = hashes ? hashText({at, size}) : 0;
    if (relay) {
      relay->finish(number, endOf(number));
    }
  };
  // Waking the other cores takes longer than a small file does.
  constexpr size_t worthSharing = size_t{256} << 10;
  if (size_ - written_ >= worthSharing) {
    request.forEach(jobs_.size(), run);
  } else {
    for (size_t number = 0; number < jobs_.size(); ++number) {
      run(number);
    }
  }
  if (relay) {
    sent_ = relay->sent();
    for (size_t number = 0; number < jobs_.size(); ++number) {
      gaps_.emplace_back(jobs_[number].offset + jobs_[number].size, std::min(endOf(number), sent_));
    }
  }
  jobs_.clear();
  written_ = size_;
  return Hasher().addAll(stretches).hash();
}

void ElfFile::finish(memo::Request& request, uint16_t type, uint64_t entry,
                     std::span<const Elf64_Phdr> segments) {
  const std::string names = names_ + ".shstrtab" + '\0';
  const uint16_t last = addSection(".shstrtab", {.sh_type = SHT_STRTAB, .sh_addralign = 1}, names);
  const size_t table = roundUp(size_, 8);
  size_ = table + bytesOfAll(headers_).size();
  write(request);
  bytes_.resize(size_);
  overwrite(
      bytes_, 0,
      Elf64_Ehdr{
          .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
          .e_type = type,
          .e_machine = EM_X86_64,
          .e_version = EV_CURRENT,
          .e_entry = entry,
          .e_phoff = segments.empty() ? 0 : sizeof(Elf64_Ehdr),
          .e_shoff = table,
          .e_ehsize = sizeof(Elf64_Ehdr),
          .e_phentsize = static_cast<uint16_t>(segments.empty() ? 0 : sizeof(Elf64_Phdr)),
          .e_phnum = static_cast<uint16_t>(segments.size()),
          .e_shentsize = sizeof(Elf64_Shdr),
          .e_shnum = static_cast<uint16_t>(last + 1),
          .e_shstrndx = last});
  bytesOfAll(segments).copy(bytes_.data() + sizeof(Elf64_Ehdr), std::string::npos);
  bytesOfAll(headers_).copy(bytes_.data() + table, std::string::npos);
  if (sent_ != 0) {
    sendRest();
  }
}

void ElfFile::sendRest() {
  gaps_.emplace_back(sent_, size_);
  for (const auto& [begin, end] : gaps_) {
    if (begin < end) {
      outlet_->put(begin, std::string_view(bytes_).substr(begin, end - begin));
    }
  }
  outlet_->end();
}

}  // namespace smelt::backend
