// What names mean: the environments of the static semantics, and the scope that finds them.
#pragma once

#include <memory>
#include <vector>

#include "core/base/containers.hpp"
#include "core/elaborate/semantic/builtins.hpp"

namespace smelt::elaborate {

// `Damage` has one nameless entry, which says that an error may have lost some bindings.
enum class Space : uint8_t { Value, Type, Structure, Signature, Functor, Fixity, Basis, Damage };

// Immutable. Only a frozen binding, all of whose types are frozen, may leave its unit.
struct Binding {
  // Of everything that a user of the binding can observe; zero unless it is frozen.
  Hash hash = 0;
};
using BindingPtr = std::shared_ptr<const Binding>;

// Which frozen bindings share an address depends on history; the others are all of one unit.
inline auto identityOf(const Binding& binding) -> Hash {
  return binding.hash != 0 ? binding.hash : reinterpret_cast<uintptr_t>(&binding);
}

inline auto nameId(Space space, Symbol name) -> Hash {
  return name.hash() + static_cast<Hash>(space);
}

// Enough of an origin to tell the few specifications of one binding apart.
inline auto tagOf(Key origin) -> uint32_t { return static_cast<uint32_t>(origin.bits); }

struct Entry {
  Hash id = 0;
  Symbol name;
  Space space = Space::Value;
  // For editors: the `tagOf` the specification that it was last matched against, or zero.
  uint32_t through = 0;
  BindingPtr binding;
  // Identifies the text that binds the name. It is set only when names are indexed.
  Key origin;

  Entry(Space inSpace, Symbol named, BindingPtr bound, Key from = {})
      : id(nameId(inSpace, named)),
        name(named),
        space(inSpace),
        binding(std::move(bound)),
        origin(from) {}

  auto hash() const -> Hash { return binding->hash + origin.bits + through; }
  template <class T>
  auto as() const -> const T& {
    return static_cast<const T&>(*binding);
  }
  template <class T>
  auto share() const -> std::shared_ptr<const T> {
    return std::static_pointer_cast<const T>(binding);
  }
};

// The constructors of one datatype, sorted by name.
struct Family {
  struct Member {
    Symbol name;
    bool takesArgument = false;
  };
  std::vector<Member> members;
  Hash hash = 0;
};

// What a use of a value identifier turns into.
enum class Meaning : uint8_t { Variable, Constructor, Ref, Exception, Equal, Overloaded };

struct Variable;
struct Value;
using ValuePtr = std::shared_ptr<const Value>;

struct Value : Binding {
  // A type scheme with `arity` bound variables.
  Type type = nullptr;
  uint32_t arity = 0;
  Meaning meaning = Meaning::Variable;
  // Its status in a pattern. A signature can hide it without changing the meaning.
  bool isConstructor = false;
  bool takesArgument = false;

  // Where a variable or an exception's tag is: in this unit, in a declaration, or built in.
  Variable* local = nullptr;
  Key global;
  Symbol builtin;
  // If a signature changed the scheme: the tuple of type arguments for the original, over the
  // bound variables of this one.
  Type instance = nullptr;

  uint32_t index = 0;
  std::shared_ptr<const Family> family;

  // What the bound variable of an overloaded identifier ranges over.
  Candidates candidates = 0;
  std::vector<std::pair<Scalar, ValuePtr>> alternatives;
};

// A type function, with the constructors if it is a datatype.
struct TypeBinding : Binding {
  uint32_t arity = 0;
  Type body = nullptr;
  std::vector<Entry> constructors;
};

// The entries of an environment, sorted by id. A use of a signature makes each only when it is
// first asked for; see `specification.hpp`. Any thread may ask.
class Entries {
 public:
  class Maker {
   public:
    virtual ~Maker() = default;
    virtual auto names() const -> const std::vector<Entry>& = 0;
    virtual auto find(Hash id) -> const Entry* = 0;
    virtual auto all() -> const std::vector<Entry>& = 0;
  };

  explicit Entries(std::vector<Entry> made) : made_(std::move(made)) {}
  explicit Entries(std::unique_ptr<Maker> maker) : maker_(std::move(maker)) {}

  auto areDeferred() const -> bool { return maker_ != nullptr; }
  auto find(Hash id) const -> const Entry*;
  // This makes none, so only the names, spaces and origins are right.
  auto names() const -> const std::vector<Entry>& { return maker_ ? maker_->names() : made_; }
  auto size() const -> size_t { return names().size(); }
  auto empty() const -> bool { return names().empty(); }
  // This makes no values.
  auto typesAndStructures() const -> std::vector<const Entry*>;

  auto all() const -> const std::vector<Entry>& { return maker_ ? maker_->all() : made_; }
  operator const std::vector<Entry>&() const { return all(); }
  auto begin() const { return all().begin(); }
  auto end() const { return all().end(); }

 private:
  std::vector<Entry> made_;
  std::unique_ptr<Maker> maker_;
};

struct Specification;
class Formals;

// Says that an environment has exactly the entries of a signature, at these types.
struct Conformance {
  std::shared_ptr<const Specification> specification;
  // What each of its type names stands for.
  std::vector<Type> types;
  Hash hash = 0;
};

// A structure or a basis.
struct Environment : Binding {
  Entries entries;
  // Null unless it is a use of a signature, or has been matched against one.
  std::shared_ptr<const Conformance> conformance;
  // Its key among the `Formals`, if it is a functor's parameter or a structure in that.
  Key formal;
  // It conforms, and each value in it, at any depth, is a declaration or a datatype's constructor.
  bool declaresAll = false;

  auto find(Hash id) const -> const Entry* { return entries.find(id); }
  auto find(Space space, Symbol name) const -> const Entry* { return find(nameId(space, name)); }
  auto damaged() const -> bool { return find(Space::Damage, {}) != nullptr; }
};
using EnvironmentPtr = std::shared_ptr<const Environment>;

struct Signature : Binding {
  EnvironmentPtr environment;
  std::vector<Tycon> flexible;
};

// Its body is not here but under `key`, so that editing the body leaves its users alone.
struct Functor : Binding {
  Key key;
  Signature parameter;
  EnvironmentPtr result;
  // For the keys in `result`.
  std::shared_ptr<const Formals> formals;
};

struct Fixity : Binding {
  bool infix = false;
  bool right = false;
  uint8_t precedence = 0;
};

// These set the hash, if the binding is frozen.
auto seal(Value value) -> ValuePtr;
auto seal(TypeBinding type) -> BindingPtr;
auto seal(Signature signature) -> BindingPtr;
auto seal(Functor functor) -> BindingPtr;
auto seal(Fixity fixity) -> BindingPtr;
// The ids are distinct.
auto makeEnvironment(std::vector<Entry> entries,
                     std::shared_ptr<const Conformance> conformance = {}, Key formal = {})
    -> EnvironmentPtr;
auto makeFamily(std::vector<Family::Member> members) -> std::shared_ptr<const Family>;

// Adds the origins of an entry and of all within it, but not within structures whose hash is
// `seen`.
void gatherOrigins(const Entry& entry, std::vector<Key>& origins, Set<Hash>& seen);

// Any name may have been lost. Its binding is an empty environment; in other entries of its space
// that lists the only names that may.
auto damage() -> Entry;
// Stands for a structure or signature that has been reported as wrong.
auto damagedEnvironment() -> EnvironmentPtr;

// A stack of entries, of which the latest with each name is visible.
class Scope {
 public:
  using Mark = uint32_t;

  // Valid until the scope changes.
  auto find(Hash id) const -> const Entry*;
  auto boundSince(Hash id, Mark mark) const -> bool;
  void add(Entry entry);
  void add(const std::vector<Entry>& entries);

  auto mark() const -> Mark { return static_cast<Mark>(slots_.size()); }
  void rollBack(Mark mark);
  // The visible entries, oldest first.
  auto since(Mark mark) const -> std::vector<Entry>;
  // Removes what was added between the two marks.
  void hide(Mark from, Mark to);
  // Visible or not.
  auto at(Mark position) const -> const Entry& { return slots_[position].entry; }
  // How much has stayed as it was since the last call.
  auto takeUnchanged() -> Mark { return std::exchange(unchanged_, mark()); }
  // Changes whenever the visible types or structures do.
  auto typeVersion() const -> size_t { return typeVersion_; }
  // Of all that has been added, if that is frozen.
  auto hash() const -> Hash { return slots_.empty() ? 0 : slots_.back().hash; }

 private:
  static constexpr uint32_t none = ~uint32_t{0};

  struct Slot {
    Entry entry;
    Hash hash;
    uint32_t shadowed;
    bool visible;
  };

  std::vector<Slot> slots_;
  Map<Hash, uint32_t> latest_;
  size_t typeVersion_ = 0;
  Mark unchanged_ = 0;
};

}  // namespace smelt::elaborate
