// What one function adds to the debug, unwinding and trace sections. A piece refers only to itself
// and to its function's code, so it is made once, and each link copies it and fills in its fields.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/object/parts.hpp"

namespace smelt::backend {

constexpr std::array pieceSections{
    Section::Places,      Section::Unwinding,      Section::DebugInfo,     Section::DebugLine,
    Section::DebugRanges, Section::DebugLocations, Section::DebugAddresses};

// For any other section, their number.
constexpr auto pieceIndexOf(Section section) -> size_t {
  size_t index = 0;
  while (index < pieceSections.size() && pieceSections[index] != section) {
    ++index;
  }
  return index;
}

// A number for each of `pieceSections`.
using PerSection = std::array<uint32_t, pieceSections.size()>;

struct Piece {
  // Its bytes hold an offset. That counts from the function's code in the text, from the piece's
  // own part of one of `pieceSections`, or else from the start of the section.
  struct Field {
    uint32_t at = 0;
    Section target = Section::Text;
  };

  // Each section's follow those of the one before.
  std::string bytes;
  std::vector<Field> fields;
  PerSection byteEnds{};
  PerSection fieldEnds{};

  auto sizeOf(size_t section) const -> uint32_t {
    return byteEnds[section] - (section == 0 ? 0 : byteEnds[section - 1]);
  }
  // `starts` says where each of its parts goes.
  void write(Pen& pen, size_t section, uint32_t code, const PerSection& starts) const;
};

// One section's part of a piece, while it is written. The encodings are DWARF's.
class PartWriter {
 public:
  auto size() const -> uint32_t { return static_cast<uint32_t>(bytes_.size()); }

  template <class T>
  void put(const T& item) {
    append(bytes_, item);
  }
  template <class T>
  void set(uint32_t at, const T& item) {
    overwrite(bytes_, at, item);
  }
  void byte(unsigned value) { bytes_ += static_cast<char>(value); }
  void bytes(std::string_view raw) { bytes_ += raw; }
  void text(std::string_view name) { bytes_.append(name).push_back('\0'); }
  void number(uint64_t value);
  void signedNumber(int64_t value);
  void alignTo(size_t unit) { align(bytes_, unit); }
  // After its length, as a number.
  void block(const PartWriter& content);

  // A field of four bytes, and one of eight.
  void offset(Section target, uint32_t offset);
  void address(Section target, uint32_t offset);

  // The bytes between these two come after their length, in four bytes.
  auto beginLength() -> uint32_t;
  void endLength(uint32_t begun) { set(begun - 4, size() - begun); }

 private:
  friend class PieceWriter;

  std::string bytes_;
  std::vector<Piece::Field> fields_;
};

class PieceWriter {
 public:
  auto operator[](Section section) -> PartWriter&;
  auto finish() const -> Piece;

 private:
  std::array<PartWriter, pieceSections.size()> parts_;
};

}  // namespace smelt::backend
