// The elaborated program by key, and one instance's recorded view of it.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/base/code_options.hpp"
#include "core/base/containers.hpp"
#include "core/elaborate/project/project.hpp"
#include "core/memo/index.hpp"
#include "core/memo/table.hpp"
#include "core/mono/ir.hpp"
#include "core/profile/digest.hpp"

namespace smelt::specialize {

// Functions of at most this many expressions and patterns that take a function are cloned per use.
constexpr size_t cloneSizeLimit = 90;
// How much code one use may bring in, through clones within clones.
constexpr size_t cloneBudget = 4 * cloneSizeLimit;
// Up to this size they are cloned for the uses that a profile shows to be hot.
constexpr size_t hotCloneSizeLimit = 600;

// What a profile says of a declaration, or null. It depends on nothing else.
using Adviser = std::function<std::shared_ptr<const profile::Advice>(const typed::Declaration&)>;

struct DeclarationInfo {
  enum class Kind : uint8_t {
    // A name, a primitive or a constant. Each use is replaced by it.
    Alias,
    Function,
    // Anything else has an initialiser and a global slot.
    Value,
  };

  const typed::Declaration* declaration = nullptr;
  Kind kind = Kind::Value;
  // How many curried arguments a function takes at once.
  uint32_t arity = 0;
  bool clonable = false;
  bool clonableWhereHot = false;
  std::shared_ptr<const profile::Advice> advice;
  // It is a function of the user's that names a top-level value which could be a stream.
  bool mayNameStream = false;
  // Of what a user depends on: the whole declaration only if the user copies it.
  Hash view = 0;
  // Of all that a copy depends on.
  Hash whole = 0;
};

struct DatatypeInfo {
  enum class Kind : uint8_t {
    // No constructor takes an argument, so a value is its constructor's number.
    Enumeration,
    // The only constructor is represented as its argument.
    Transparent,
    General,
  };

  typed::DatatypePtr datatype;
  Kind kind = Kind::General;
  // Which constructors are packed depends on the instance.
  Family family;
  // By constructor; see `Family`.
  std::vector<uint32_t> numbers;
  // The datatypes that `kind` depends on.
  std::vector<Key> inspected;
  Hash hash = 0;
  // Null if it has parameters. Code that only passes its values on depends on no more than this.
  const mono::Layout* layout = nullptr;
};

// The number of directly nested lambdas at `exp`, or 1 if curried calls are not to be joined.
auto arityOf(const typed::Declaration& declaration, typed::ExpId exp, const CodeOptions& options)
    -> uint32_t;

// Whether one of the first `arity` curried parameters of `type` is or directly holds a function or
// a continuation.
auto takesFunction(typed::Type type, uint32_t arity) -> bool;

// Roughly the number of expressions and patterns under `root`. Counting stops just past `limit`.
auto sizeOf(const typed::Declaration& declaration, typed::ExpId root, size_t limit) -> size_t;

inline auto wholeSizeOf(const typed::Declaration& declaration) -> size_t {
  return declaration.exps.size() + declaration.patterns.size();
}

// What a clone of a function of this size counts against the budget of its use; zero if it gets no
// clones. One that must be inlined gets them whatever its size.
auto cloneSizeOf(const typed::Declaration& declaration, typed::ExpId function, size_t size)
    -> size_t;

// Whether a function that takes a function, and gets no clones otherwise, does for its hot uses.
auto isClonedWhereHot(const typed::Declaration& declaration, typed::ExpId function, size_t size,
                      const profile::Advice* advice) -> bool;

class Catalog {
 public:
  explicit Catalog(const CodeOptions& options, Adviser adviser = {})
      : options_(options), adviser_(std::move(adviser)) {}

  // Says whether other instances than its own may have read what changed. Null removes it.
  auto setDeclaration(Key key, const typed::DeclarationPtr& declaration) -> bool;
  // Returns those whose `hash` or `layout` changed, which need not be among `keys`.
  auto setDatatypes(const elaborate::Project& project, const std::vector<Key>& keys)
      -> std::vector<Key>;

  auto options() const -> const CodeOptions& { return options_; }
  auto declaration(Key key) const -> const DeclarationInfo&;
  auto datatype(Key key) const -> const DatatypeInfo&;
  auto stillHolds(const memo::Reads& reads) const -> bool;
  auto declarations() -> memo::Table<typed::Declaration>& { return table_; }

 private:
  const CodeOptions& options_;
  Adviser adviser_;
  memo::Table<typed::Declaration> table_;
  Map<Key, DeclarationInfo> declarations_;
  Map<Key, DatatypeInfo> datatypes_;
  // By `DatatypeInfo::inspected`.
  memo::Index inspectors_;
};

// Reads the catalog for one instance, and notes each reading there. A path ends with the key.
class Reader {
 public:
  Reader(const Catalog& catalog, memo::Reads& reads) : catalog_(catalog), reads_(reads) {}

  auto options() const -> const CodeOptions& { return catalog_.options(); }
  auto declaration(Key key) -> const DeclarationInfo&;
  // For a function of which `mayNameStream` holds.
  auto body(Key key) -> const typed::Declaration&;
  auto datatype(Key key) -> const DatatypeInfo&;
  // `type` has no variables.
  auto layoutOf(typed::Type type) -> const mono::Layout*;
  // The type of a constructor's argument in the instance `type` of its datatype; null if none.
  auto argumentOf(typed::Type type, uint32_t constructor) -> typed::Type;
  // Of an instance of a general datatype.
  auto familyOf(typed::Type type) -> Family;
  // Some layout had more leaves than `mono::leafLimit`.
  auto metOversizedType() const -> bool { return metOversizedType_; }

 private:
  auto computeLayout(typed::Type type) -> const mono::Layout*;
  auto computeDataLayout(typed::Type type) -> const mono::Layout*;

  const Catalog& catalog_;
  memo::Reads& reads_;
  Map<Key, const DeclarationInfo*> declarations_;
  Map<Key, const DatatypeInfo*> datatypes_;
  Map<typed::Type, const mono::Layout*> layouts_;
  bool metOversizedType_ = false;
};

}  // namespace smelt::specialize
