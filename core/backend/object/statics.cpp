#include "core/backend/object/statics.hpp"

#include <cstring>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/mir/object_layout.hpp"
#include "core/base/error.hpp"
#include "runtime/abi.h"

namespace smelt::backend {

// Appends all but its fields.
void Statics::encode(const Static& item) {
  const size_t start = bytes_.size();
  if (item.shape != nullptr) {
    const RecordLayout& layout = layoutOf(item.shape);
    bytes_.resize(start + layout.bytes);
    overwrite(bytes_, start, layout.header | SMELT_UNLOGGED);
    if (layout.wideCounts != 0) {
      overwrite(bytes_, start + wideCountsOffset, layout.wideCounts);
    }
    return;
  }
  const size_t length = item.fields.size() + item.bytes.size() / bytesOf(item.element);
  append(bytes_, sequenceHeader(item.element));
  append(bytes_, static_cast<uint32_t>(length));
  bytes_ += item.bytes;
  bytes_.resize(roundUp(bytes_.size(), 8) + 8 * item.fields.size());
}

auto Statics::add(const Static& root, Targets& targets) -> StaticId {
  // A long list is a chain of objects, too long for recursion.
  std::vector<std::pair<const Static*, StaticId>> waiting;
  const auto idOf = [&](const Static& item) {
    const auto [found, isNew] = numbers_.try_emplace(item.hash, objects_.size());
    if (isNew) {
      objects_.push_back({targets.keyed(Reference::Kind::Static, item.key.bits), isTraced(item)});
      waiting.emplace_back(&item, found->second);
    }
    return found->second;
  };
  const StaticId result = idOf(root);
  while (!waiting.empty()) {
    const auto [item, id] = waiting.back();
    waiting.pop_back();
    const size_t firstByte = bytes_.size();
    const size_t firstField = fields_.size();
    encode(*item);
    require(bytes_.size() - firstByte <= INT32_MAX, "a constant exceeds two gigabytes");
    const RecordLayout* layout = item->shape != nullptr ? &layoutOf(item->shape) : nullptr;
    for (uint32_t number = 0; number < item->fields.size(); ++number) {
      const Constant field = loweredOf(item->fields[number]);
      const uint32_t offset = layout != nullptr ? static_cast<uint32_t>(layout->offsets[number])
                                                : SMELT_ELEMENTS_OFFSET + 8 * number;
      if (field.kind == Constant::Kind::Static) {
        const StaticId inner = idOf(*field.object);
        fields_.push_back({offset, objects_[inner].target, inner});
      } else if (field.kind == Constant::Kind::CodeTag) {
        fields_.push_back({offset, targets.keyed(Reference::Kind::CodeTag, field.bits)});
      } else {
        std::memcpy(bytes_.data() + firstByte + offset, &field.bits, bytesOf(field.rep));
      }
    }
    Object& object = objects_[id];
    object.size = static_cast<uint32_t>(bytes_.size() - firstByte);
    object.fieldCount = static_cast<uint32_t>(fields_.size() - firstField);
    object.firstByte = firstByte;
    object.firstField = firstField;
  }
  return result;
}

}  // namespace smelt::backend
