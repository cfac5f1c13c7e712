#include "core/backend/x64/listing.hpp"

#include <Zydis/Zydis.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/x64/xbyak.hpp"
#include "core/base/containers.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

using Kind = Reference::Kind;

auto isRelative(const Code& code, Reference target) -> bool {
  return target.isAddress() ? code.addressing == Addressing::Relative
                            : target.kind != Kind::CodeTag;
}

struct Decoded {
  uint32_t offset = 0;
  uint32_t end = 0;
  std::string text;
  // Where it jumps within its function.
  std::optional<uint32_t> target;
};

class Lister {
 public:
  Lister(const ssa::Program& program, const Sources& sources) : sources_(sources) {
    for (const ssa::FunctionPtr& function : program.functions) {
      names_[function->key.bits] = nameOf(*function);
    }
    ZydisDecoderInit(&decoder_, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    ZydisFormatterInit(&formatter_, ZYDIS_FORMATTER_STYLE_INTEL);
    for (const auto property :
         {ZYDIS_FORMATTER_PROP_HEX_UPPERCASE, ZYDIS_FORMATTER_PROP_ADDR_PADDING_ABSOLUTE,
          ZYDIS_FORMATTER_PROP_DISP_PADDING, ZYDIS_FORMATTER_PROP_IMM_PADDING}) {
      ZydisFormatterSetProperty(&formatter_, property, 0);
    }
  }

  void list(const ssa::Function& function, const Code& code, std::string& out) {
    const std::vector<Decoded> instructions = decode(code);
    Set<uint32_t> labels;
    for (const Decoded& instruction : instructions) {
      if (instruction.target) {
        labels.insert(*instruction.target);
      }
    }
    for (const Code::TableEntry& entry : code.tableEntries) {
      labels.insert(entry.textOffset);
    }

    shown_.clear();
    showSource(function.site, out);
    out += fmt::format("{}:\n", nameOf(function));
    auto line = code.lines.begin();
    for (const Decoded& instruction : instructions) {
      if (labels.contains(instruction.offset)) {
        out += fmt::format(".L{:x}:\n", instruction.offset);
      }
      for (; line != code.lines.end() && line->offset <= instruction.offset; ++line) {
        showSource(debug::frameOf(code.scopes, line->place).nearest(), out);
      }
      out += fmt::format("\t{}\n", instruction.text);
    }
    for (const Code::TableEntry& entry : code.tableEntries) {
      out += fmt::format("\t# table+{:#x}: .L{:x}\n", entry.dataOffset, entry.textOffset);
    }
    out += '\n';
  }

 private:
  // Each reference is disassembled as a marker, which its name then replaces.
  auto decode(const Code& code) const -> std::vector<Decoded> {
    std::string text = code.text;
    for (const Relocation& relocation : code.relocations) {
      overwrite(text, relocation.offset,
                placeholder - (isRelative(code, relocation.target) ? relocation.offset + 4 : 0));
    }
    std::vector<Decoded> instructions;
    auto relocation = code.relocations.begin();
    for (uint32_t offset = 0; offset < text.size(); offset = instructions.back().end) {
      Decoded& decoded = instructions.emplace_back(decodeAt(text, offset));
      for (; relocation != code.relocations.end() && relocation->offset < decoded.end;
           ++relocation) {
        const bool fromRip = relocation->target.isAddress() && isRelative(code, relocation->target);
        const uint32_t trailing = fromRip ? decoded.end - (relocation->offset + 4) : 0;
        const std::string marker = fmt::format("{:#x}", placeholder + trailing);
        if (const size_t at = decoded.text.find(marker); at != std::string::npos) {
          Relocation shown = *relocation;
          shown.addend += static_cast<int32_t>(trailing);
          decoded.text.replace(at, marker.size(), (fromRip ? "rip+" : "") + describe(code, shown));
        }
      }
    }
    return instructions;
  }

  auto decodeAt(const std::string& text, uint32_t offset) const -> Decoded {
    ZydisDecodedInstruction instruction;
    std::array<ZydisDecodedOperand, ZYDIS_MAX_OPERAND_COUNT> operands{};
    require(
        ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder_, text.data() + offset, text.size() - offset,
                                            &instruction, operands.data())),
        "the generated code does not disassemble");
    Decoded decoded{offset, offset + instruction.length};
    ZyanU64 target = 0;
    if (operands[0].type == ZYDIS_OPERAND_TYPE_IMMEDIATE &&
        ZYAN_SUCCESS(ZydisCalcAbsoluteAddress(&instruction, operands.data(), offset, &target)) &&
        target < text.size()) {
      decoded.target = static_cast<uint32_t>(target);
      decoded.text = fmt::format("{} .L{:x}", ZydisMnemonicGetString(instruction.mnemonic), target);
      return decoded;
    }
    std::array<char, 128> buffer{};
    ZydisFormatterFormatInstruction(&formatter_, &instruction, operands.data(),
                                    instruction.operand_count_visible, buffer.data(), buffer.size(),
                                    offset, nullptr);
    decoded.text = buffer.data();
    return decoded;
  }

  auto functionName(uint64_t key) const -> std::string {
    const auto found = names_.find(key);
    return found != names_.end() ? std::string(found->second) : fmt::format("{:08x}", key >> 32);
  }

  static auto describeData(const Code& code, uint64_t offset) -> std::string {
    if (std::ranges::binary_search(code.tableEntries, offset, {}, &Code::TableEntry::dataOffset)) {
      return fmt::format("table+{:#x}", offset);
    }
    uint64_t bits = 0;
    std::memcpy(&bits, code.data.data() + offset, sizeof bits);
    return fmt::format("literal({:#x})", bits);
  }

  auto describe(const Code& code, const Relocation& relocation) const -> std::string {
    const uint64_t bits = relocation.target.bits;
    const std::string addend =
        relocation.addend != 0 ? fmt::format("{:+#x}", relocation.addend) : "";
    switch (relocation.target.kind) {
      case Kind::Function:
        return functionName(bits);
      case Kind::CodeTag:
        return fmt::format("tag({})", functionName(bits));
      case Kind::RuntimeRoutine:
      case Kind::RuntimeVariable:
        return std::string(nameOf(static_cast<RuntimeSymbol>(bits)));
      case Kind::ForeignFunction:
        return std::string(code.imports.foreigns[bits].text());
      case Kind::ForeignSlot:
        return fmt::format("{}@GOT", code.imports.foreigns[bits].text());
      case Kind::Static:
        return fmt::format("static_{:08x}{}", bits >> 32, addend);
      case Kind::GlobalObject:
      case Kind::GlobalScalar:
        return fmt::format("global_{:08x}", bits >> 32);
      case Kind::Arguments:
        return "arguments" + addend;
      case Kind::CodeTable:
        return "code_by_tag";
      case Kind::TagTable:
        return "arm_by_tag";
      default:
        return describeData(code, bits);
    }
  }

  void showSource(const Site& site, std::string& out) {
    const std::optional<Location> location = site ? sources_.locate(site) : std::nullopt;
    if (!location || !location->source) {
      return;
    }
    const Source& source = *location->source;
    const uint32_t line = source.lineOf(location->span.begin);
    std::string_view text = source.text(source.lineSpan(line));
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    // One line may hold a whole generated program.
    constexpr size_t longest = 200;
    const Sources::Line origin = sources_.lineOf(*location);
    std::string comment = fmt::format("# {}:{}: {}\n", sources_.nameOf(origin.path),
                                      origin.number + 1, text.substr(0, longest));
    if (comment != shown_) {
      out += comment;
      shown_ = std::move(comment);
    }
  }

  const Sources& sources_;
  Map<uint64_t, std::string_view> names_;
  ZydisDecoder decoder_{};
  ZydisFormatter formatter_{};
  std::string shown_;
};

}  // namespace

auto listingOf(const ssa::Program& program, Codes codes, const Sources& sources,
               const std::function<bool(Key)>& isShown) -> std::string {
  std::string out;
  Lister lister(program, sources);
  for (size_t number = 0; number < codes.size(); ++number) {
    if (!isShown || isShown(program.functions[number]->key)) {
      lister.list(*program.functions[number], *codes[number], out);
    }
  }
  return out;
}

}  // namespace smelt::backend
