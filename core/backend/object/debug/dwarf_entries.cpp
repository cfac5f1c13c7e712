// The numbers are those of the DWARF 5 standard, chapter 7.
#include "core/backend/object/debug/dwarf_entries.hpp"

#include <fmt/format.h>

namespace smelt::backend {
namespace {

using debug::ValueType;

namespace tag {
constexpr char array = 0x01;
constexpr char parameter = 0x05;
constexpr char block = 0x0b;
constexpr char unit = 0x11;
constexpr char inlinedCall = 0x1d;
constexpr char subrange = 0x21;
constexpr char baseType = 0x24;
constexpr char function = 0x2e;
constexpr char variable = 0x34;
}  // namespace tag

// An attribute and its form, and for the form 0x21 the value that it always has.
namespace attribute {
constexpr std::string_view name = "\x03\x08";
// DWARF has no number for Standard ML. Under that of C, tools leave names as they are.
constexpr std::string_view language = "\x13\x21\x0c";
constexpr std::string_view lineTable = "\x10\x17";
constexpr std::string_view addressAndSize = "\x11\x01\x12\x06";
constexpr std::string_view fileAndLine = "\x3a\x0f\x3b\x0f";
constexpr std::string_view callFileAndLine = "\x58\x0f\x59\x0f";
constexpr std::string_view isExternal = "\x3f\x19";
constexpr std::string_view isInlined = "\x20\x21\x01";
constexpr std::string_view frameBase = "\x40\x18";
constexpr std::string_view origin = "\x31\x15";
constexpr std::string_view ranges = "\x55\x17";
constexpr std::string_view type = "\x49\x15";
constexpr std::string_view location = "\x02\x18";
constexpr std::string_view locationList = "\x02\x17";
constexpr std::string_view value = "\x1c\x09";
constexpr std::string_view encodingAndSize = "\x3e\x0b\x0b\x0b";
constexpr std::string_view computedCount = "\x37\x18";
constexpr std::string_view count = "\x37\x0f";
}  // namespace attribute

namespace operation {
constexpr unsigned address = 0x03;
constexpr unsigned load = 0x06;
constexpr unsigned duplicate = 0x12;
constexpr unsigned minus = 0x1c;
constexpr unsigned addNumber = 0x23;
constexpr unsigned branch = 0x28;
constexpr unsigned greater = 0x2b;
constexpr unsigned zero = 0x30;
constexpr unsigned firstRegister = 0x50;
constexpr unsigned inRegister = 0x90;
constexpr unsigned fromFrameBase = 0x91;
constexpr unsigned fromRegister = 0x92;
constexpr unsigned loadNarrow = 0x94;
constexpr unsigned objectAddress = 0x97;
constexpr unsigned callFrame = 0x9c;
constexpr unsigned valueAtEntry = 0xa3;
}  // namespace operation

auto encodingOf(ValueType type) -> unsigned {
  switch (type) {
    case ValueType::Boolean:
      return 2;
    case ValueType::Real:
      return 4;
    case ValueType::Integer:
      return 5;
    case ValueType::Character:
      return 8;
    default:
      return 7;
  }
}

auto nameOfScalar(ValueType type, uint32_t width) -> std::string {
  if (type == ValueType::Boolean || type == ValueType::Character) {
    return type == ValueType::Boolean ? "bool" : "char";
  }
  return fmt::format("{}{}",
                     type == ValueType::Integer ? "int"
                     : type == ValueType::Real  ? "real"
                                                : "word",
                     8 * width);
}

auto dwarfNumberOf(Register holder) -> unsigned {
  constexpr std::array<uint8_t, 8> low{0, 2, 1, 3, 7, 6, 4, 5};
  return holder < low.size() ? low[holder] : holder + (isXmm(holder) ? 1U : 0U);
}

// From the address of a word to the characters of the string that it holds. If it holds none, this
// asks for what no debugger can find, so that it calls the variable optimised out.
auto throughWord(PartWriter word, ValueType type) -> PartWriter {
  if (type == ValueType::String) {
    using namespace operation;
    for (const unsigned each : {load, duplicate, zero + SMELT_FORGOTTEN, greater, branch, 3U, 0U,
                                valueAtEntry, 1U, firstRegister, addNumber}) {
      word.byte(each);
    }
    word.number(SMELT_ELEMENTS_OFFSET);
  }
  return word;
}

}  // namespace

auto abbreviations() -> std::string {
  std::string table;
  const auto add = [&](DwarfEntry entry, char kind, bool hasChildren,
                       std::initializer_list<std::string_view> attributes) {
    table += {static_cast<char>(entry), kind, static_cast<char>(hasChildren)};
    for (const std::string_view each : attributes) {
      table += each;
    }
    table.append(2, '\0');
  };
  using namespace attribute;
  using E = DwarfEntry;
  add(E::Unit, tag::unit, true, {name, language, lineTable, addressAndSize});
  add(E::UnitOfGlobals, tag::unit, true, {name, language});
  add(E::Function, tag::function, true,
      {name, isExternal, fileAndLine, addressAndSize, attribute::frameBase});
  add(E::LeafFunction, tag::function, false, {name, isExternal, fileAndLine, addressAndSize});
  add(E::InlinedFunction, tag::function, false, {name, isInlined, fileAndLine});
  add(E::InlinedCall, tag::inlinedCall, true, {origin, ranges, callFileAndLine});
  add(E::InlinedLeaf, tag::inlinedCall, false, {origin, ranges, callFileAndLine});
  add(E::Block, tag::block, true, {ranges});
  add(E::Parameter, tag::parameter, false, {name, type, locationList});
  add(E::Captured, tag::variable, false, {name, type, locationList});
  add(E::Local, tag::variable, false, {name, type, location});
  add(E::Global, tag::variable, false, {name, type, isExternal, location});
  add(E::Constant, tag::variable, false, {name, type, isExternal, value});
  add(E::Scalar, tag::baseType, false, {name, encodingAndSize});
  add(E::String, tag::array, true, {type});
  add(E::StoredLength, tag::subrange, false, {computedCount});
  add(E::FixedLength, tag::subrange, false, {count});
  return table + '\0';
}

auto DwarfTypes::of(ValueType type, uint32_t width) -> uint32_t {
  const uint32_t character = type == ValueType::String ? of(ValueType::Character, 1) : 0;
  const auto [found, isNew] = written_.try_emplace(std::pair(type, width), info_.size());
  if (isNew && type == ValueType::String) {
    using namespace operation;
    begin(info_, DwarfEntry::String);
    info_.number(character);
    PartWriter length;
    for (const unsigned each : {objectAddress, zero + SMELT_ELEMENTS_OFFSET - SMELT_LENGTH_OFFSET,
                                minus, loadNarrow, 4U}) {
      length.byte(each);
    }
    begin(info_, DwarfEntry::StoredLength);
    info_.block(length);
    begin(info_, DwarfEntry::End);
  } else if (isNew) {
    begin(info_, DwarfEntry::Scalar);
    info_.text(nameOfScalar(type, width));
    info_.byte(encodingOf(type));
    info_.byte(width);
  }
  return found->second;
}

auto DwarfTypes::ofConstantString(size_t length) -> uint32_t {
  const uint32_t character = of(ValueType::Character, 1);
  const uint32_t offset = info_.size();
  begin(info_, DwarfEntry::String);
  info_.number(character);
  begin(info_, DwarfEntry::FixedLength);
  info_.number(length);
  begin(info_, DwarfEntry::End);
  return offset;
}

auto locationInRegister(Register holder, ValueType type) -> PartWriter {
  PartWriter location;
  location.byte(type == ValueType::String ? operation::fromRegister : operation::inRegister);
  location.number(dwarfNumberOf(holder));
  if (type == ValueType::String) {
    location.signedNumber(SMELT_ELEMENTS_OFFSET);
  }
  return location;
}

auto locationInFrame(const Code::Variable& variable, ValueType type) -> PartWriter {
  PartWriter word;
  word.byte(operation::fromFrameBase);
  word.signedNumber(-8 * (int64_t{variable.depth} + 1));
  return throughWord(std::move(word), type);
}

auto locationInSlot(SectionOffset slot, ValueType type) -> PartWriter {
  PartWriter word;
  word.byte(operation::address);
  word.address(slot.section, slot.offset);
  return throughWord(std::move(word), type);
}

auto frameBase() -> PartWriter {
  PartWriter base;
  base.byte(operation::callFrame);
  return base;
}

}  // namespace smelt::backend
