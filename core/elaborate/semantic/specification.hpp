// Signatures that are shared, not copied.
//
// Each use of a signature's name has new types, and a functor's parameter can hold one signature
// hundreds of times. So a use is only the signature's `Specification` with a list of types, and
// makes an entry when someone asks for it:
//
//   signature SET = sig type key  type set  val add : set * key -> set end
//
//   structure A : SET                        SET with [A.key, A.set]
//   structure B : SET where type key = int   SET with [int, B.set]
//
// Realising a use maps its list. Matching a structure that is known to conform to `SET` against a
// use of `SET` compares two lists.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "core/elaborate/semantic/environment.hpp"

namespace smelt::elaborate {

struct Specification {
  // Its structures are uses of other specifications.
  EnvironmentPtr environment;
  // All that it mentions, at any depth.
  std::vector<Tycon> tycons;
  Map<Tycon, uint32_t> positions;
  // The positions of those that are a type component, at any depth.
  std::vector<uint32_t> components;
  // No component is a compound type.
  bool componentsAreNames = true;
  // No type in it is larger.
  uint64_t largest = 1;
};

// The keys by which a functor's body knows the values and structures of its parameter. Each derives
// from its structure's key, and is noted here when first used. Any thread may call it.
class Formals {
 public:
  struct Member {
    Key structure;
    Hash id = 0;
  };

  explicit Formals(Key functor) : functor_(functor) {}

  // The key of the whole parameter.
  auto root() const -> Key { return functor_; }
  auto hash() const -> Hash { return functor_.bits; }
  auto add(Member member) -> Key;
  auto find(Key key) const -> std::optional<Member>;

 private:
  Key functor_;
  mutable std::mutex mutex_;
  Map<Key, Member> members_;
};

// The environment of a signature as a use of itself; unchanged if it has errors.
auto asSpecification(const EnvironmentPtr& environment) -> EnvironmentPtr;

// Null if a type is not frozen, or has an error.
auto makeConformance(std::shared_ptr<const Specification> specification, std::vector<Type> types)
    -> std::shared_ptr<const Conformance>;

// Null if an entry's type could pass the size limit, which must be found out at once.
auto useOf(const std::shared_ptr<const Conformance>& conformance) -> EnvironmentPtr;

// The one to which both are known to conform, or null.
auto commonSpecification(const Environment& left, const Environment& right) -> const Specification*;

// A signature's environment as a functor's parameter, whose variables and exceptions have keys.
auto asParameter(const Environment& specified, const std::shared_ptr<Formals>& formals)
    -> EnvironmentPtr;

}  // namespace smelt::elaborate
