#include "core/base/constant.hpp"

#include <algorithm>

#include "core/base/error.hpp"

namespace smelt {
namespace {

// A long list literal is a chain of objects, which must not be freed by recursion.
void destroy(const Static* object) {
  thread_local std::vector<const Static*>* waiting = nullptr;
  if (waiting != nullptr) {
    waiting->push_back(object);
    return;
  }
  std::vector<const Static*> pending{object};
  waiting = &pending;
  while (!pending.empty()) {
    const Static* next = pending.back();
    pending.pop_back();
    delete next;
  }
  waiting = nullptr;
}

auto addressOf(Static object) -> Constant {
  const Key key = object.key;
  object.hasCodeTag = std::ranges::any_of(object.fields, mentionsCode);
  return {Constant::Kind::Static, Rep::Object, key.bits,
          std::shared_ptr<const Static>(new Static(std::move(object)), destroy)};
}

}  // namespace

auto bitsConstant(Rep rep, uint64_t bits) -> Constant {
  return {Constant::Kind::Bits, rep, zeroExtend(bits, rep), nullptr};
}

auto codeTag(Key function) -> Constant {
  return {Constant::Kind::CodeTag, Rep::W32, function.bits, nullptr};
}

auto staticRecord(const Shape* shape, std::vector<Constant> fields, Key identity) -> Constant {
  require(shape->isMutable == static_cast<bool>(identity), "only mutable objects have an identity");
  const Hash hash = Hasher().add(shape->hash, identity).addAll(fields).hash();
  return addressOf({.key = identity ? identity : Key{hash},
                    .hash = hash,
                    .shape = shape,
                    .fields = std::move(fields)});
}

auto staticVector(Rep element, std::string bytes) -> Constant {
  const Hash hash = hashOf(element, bytes);
  return addressOf({.key = Key{hash}, .hash = hash, .element = element, .bytes = std::move(bytes)});
}

}  // namespace smelt
