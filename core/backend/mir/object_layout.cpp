// A record is its header, its first field, its other objects, then the rest by descending size.
// Small fields fill the four bytes after the header before they take any other space.
#include "core/backend/mir/object_layout.hpp"

#include <bit>
#include <memory>

#include "core/base/containers.hpp"
#include "core/base/error.hpp"
#include "runtime/abi.h"

namespace smelt::backend {
namespace {

auto arrange(const Shape& shape, bool wide) -> RecordLayout {
  const std::vector<Rep>& fields = shape.fields;
  RecordLayout layout;
  layout.offsets.resize(fields.size());
  uint32_t gapBegin = 4;
  uint32_t gapEnd = 8;
  uint32_t end = 8;
  if (!fields.empty()) {
    layout.offsets[0] = firstFieldOffset(fields[0]);
    (bytesOf(fields[0]) <= 4 ? gapBegin : end) += bytesOf(fields[0]);
  }
  const bool firstIsObject = !fields.empty() && fields[0] == Rep::Object;
  const bool skips = end == 16 && !firstIsObject;
  end = wide ? wideCountsOffset + 8 : end;

  uint32_t objects = 0;
  for (size_t field = 1; field < fields.size(); ++field) {
    if (fields[field] == Rep::Object) {
      layout.offsets[field] = static_cast<int32_t>(end);
      end += 8;
      ++objects;
    }
  }
  for (const uint32_t size : {8U, 4U, 2U, 1U}) {
    for (size_t field = 1; field < fields.size(); ++field) {
      if (fields[field] == Rep::Object || bytesOf(fields[field]) != size) {
        continue;
      }
      if (gapEnd - gapBegin >= size) {
        gapEnd -= size;
        layout.offsets[field] = static_cast<int32_t>(gapEnd);
      } else {
        layout.offsets[field] = static_cast<int32_t>(end);
        end += size;
      }
    }
  }

  const uint32_t words = (end + 7) / 8;
  layout.bytes = 8 * words;
  layout.header = SMELT_HEADER | shape.tag << SMELT_TAG_SHIFT;
  if (wide) {
    layout.header |= SMELT_WIDE | (firstIsObject ? SMELT_OBJECTS : 0);
    layout.wideCounts = uint64_t{objects} << 32 | words;
  } else {
    layout.header |= words << SMELT_WORDS_SHIFT | (skips ? SMELT_SKIP : 0) |
                     (objects + (firstIsObject ? 1 : 0)) << SMELT_POINTERS_SHIFT;
  }
  return layout;
}

}  // namespace

auto layoutOf(const Shape* shape) -> const RecordLayout& {
  thread_local Map<const Shape*, std::unique_ptr<RecordLayout>> layouts;
  std::unique_ptr<RecordLayout>& layout = layouts[shape];
  if (!layout) {
    require(shape->tag <= UINT16_MAX, "a datatype has more than 65536 constructors with arguments");
    layout = std::make_unique<RecordLayout>(arrange(*shape, false));
    if (layout->bytes > 8 * SMELT_WORDS_MASK) {
      *layout = arrange(*shape, true);
    }
  }
  return *layout;
}

auto loweredOf(const Constant& constant) -> Constant {
  const Shape* shape = constant.object ? constant.object->shape : nullptr;
  if (shape == nullptr || shape->form == Shape::Form::Boxed) {
    return constant;
  }
  const Constant& field = constant.object->fields[0];
  return shape->form == Shape::Form::Bare
             ? field
             : bitsConstant(Rep::Object, field.bits << packedShift | packedBitsOf(*shape));
}

auto sequenceHeader(Rep element) -> uint32_t {
  return SMELT_HEADER | (element == Rep::Object ? SMELT_OBJECTS : 0) |
         static_cast<uint32_t>(std::countr_zero(bytesOf(element))) << SMELT_ELEMENT_SHIFT;
}

}  // namespace smelt::backend
