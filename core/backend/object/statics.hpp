// Static objects as bytes, with a list of the fields that only a link can fill in.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend/object/targets.hpp"
#include "core/base/constant.hpp"

namespace smelt::backend {

// One content of one object. A mutable object keeps its target when an edit changes its content.
using StaticId = uint32_t;

class Statics {
 public:
  // An address of eight bytes, or a code tag of four.
  struct Field {
    static constexpr StaticId isTag = UINT32_MAX;

    uint32_t offset = 0;
    TargetId target = 0;
    StaticId object = isTag;
  };

  struct Object {
    TargetId target = 0;
    bool isTraced = false;
    uint32_t size = 0;
    uint32_t fieldCount = 0;
    size_t firstByte = 0;
    size_t firstField = 0;
  };

  // With all that it reaches.
  auto add(const Static& root, Targets& targets) -> StaticId;

  auto operator[](StaticId object) const -> const Object& { return objects_[object]; }
  auto contentOf(const Object& object) const -> std::string_view {
    return {bytes_.data() + object.firstByte, object.size};
  }
  auto fieldsOf(const Object& object) const -> std::span<const Field> {
    return {fields_.data() + object.firstField, object.fieldCount};
  }
  // Roughly the bytes that it holds.
  auto weight() const -> size_t { return 48 * objects_.size() + 3 * bytes_.size(); }

 private:
  void encode(const Static& item);

  std::vector<Object> objects_;
  Map<Hash, StaticId> numbers_;
  std::string bytes_;
  std::vector<Field> fields_;
};

}  // namespace smelt::backend
