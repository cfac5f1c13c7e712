#include "core/backend/object/debug/piece.hpp"

#include <cstring>

namespace smelt::backend {

void Piece::write(Pen& pen, size_t section, uint32_t code, const PerSection& starts) const {
  const uint32_t size = sizeOf(section);
  char* const copy = pen.copy({bytes.data() + byteEnds[section] - size, size});
  const bool unwinds = pieceSections[section] == Section::Unwinding;
  for (uint32_t next = section == 0 ? 0 : fieldEnds[section - 1]; next < fieldEnds[section];
       ++next) {
    const auto [at, target] = fields[next];
    uint32_t offset = 0;
    std::memcpy(&offset, copy + at, sizeof offset);
    const size_t index = pieceIndexOf(target);
    offset += target == Section::Text ? code : index < starts.size() ? starts[index] : 0;
    if (unwinds && target == Section::Text) {
      pen.setDistance(copy + at, {target, offset});
    } else if (unwinds) {
      // The distance back to the common entry, which starts the section.
      std::memcpy(copy + at, &offset, sizeof offset);
    } else if (index < starts.size() || target == Section::DebugAbbrev) {
      pen.setOffset(copy + at, {target, offset});
    } else {
      pen.setAddress(copy + at, {target, offset});
    }
  }
}

void PartWriter::number(uint64_t value) {
  for (; value >= 0x80; value >>= 7) {
    byte(value | 0x80);
  }
  byte(value);
}

void PartWriter::signedNumber(int64_t value) {
  for (; value < -0x40 || value >= 0x40; value >>= 7) {
    byte(value | 0x80);
  }
  byte(value & 0x7f);
}

void PartWriter::block(const PartWriter& content) {
  number(content.size());
  for (const auto [at, target] : content.fields_) {
    fields_.push_back({size() + at, target});
  }
  bytes(content.bytes_);
}

void PartWriter::offset(Section target, uint32_t offset) {
  fields_.push_back({size(), target});
  put(offset);
}

void PartWriter::address(Section target, uint32_t offset) {
  fields_.push_back({size(), target});
  put(uint64_t{offset});
}

auto PartWriter::beginLength() -> uint32_t {
  put(uint32_t{0});
  return size();
}

auto PieceWriter::operator[](Section section) -> PartWriter& {
  return parts_[pieceIndexOf(section)];
}

auto PieceWriter::finish() const -> Piece {
  Piece piece;
  uint32_t bytes = 0;
  uint32_t fields = 0;
  for (size_t section = 0; section < parts_.size(); ++section) {
    piece.byteEnds[section] = bytes += parts_[section].size();
    piece.fieldEnds[section] = fields += static_cast<uint32_t>(parts_[section].fields_.size());
  }
  piece.bytes.reserve(bytes);
  piece.fields.reserve(fields);
  for (const PartWriter& part : parts_) {
    piece.bytes += part.bytes_;
    piece.fields.insert(piece.fields.end(), part.fields_.begin(), part.fields_.end());
  }
  return piece;
}

}  // namespace smelt::backend
