// What elaboration offers an editor: an index of names that is cached with each unit, and a live
// view of the few units that a question is about.
#pragma once

#include <vector>

#include "core/base/source.hpp"
#include "core/elaborate/context/term.hpp"
#include "core/elaborate/semantic/annotations.hpp"
#include "core/syntax/tree.hpp"

namespace smelt::elaborate {

// Which binding each name in a unit refers to. A binding is known by its `Entry::origin`.
struct NameIndex {
  struct Occurrence {
    Key origin;
    Span span;
    // It is the function's name in a later clause of a `fun`.
    bool startsClause = false;
    // As `Entry::through`.
    uint32_t through = 0;
  };
  struct Definition {
    Key origin;
    Span span;
    Space space = Space::Value;
    Meaning meaning = Meaning::Variable;
    bool isFunction = false;
    // It is bound within an expression.
    bool isLocal = false;
    bool isSpecification = false;
    // Its structures, such as "Outer.Inner.".
    Symbol prefix;
  };
  // Signature matching has made one binding stand for the other.
  struct Link {
    Key specification;
    Key implementation;
  };

  // The constructor cannot be had without this datatype or replication.
  struct Member {
    Key constructor;
    Key type;
  };

  // A label other than a number. Records have no declarations, so two fields are one if their
  // records have the same labels.
  struct Field {
    enum class Role : uint8_t { InType, InExpression, InPattern, Selected };

    Symbol label;
    Span span;
    Role role = Role::InType;
    // It is written `{label}` for `{label = label}`.
    bool isPun = false;
    // Once the unit is done, this is null unless it is frozen.
    Type record = nullptr;
    // Set once the unit is done, unless an error hides the record's other labels.
    Key identity;
  };

  std::vector<Definition> definitions;
  std::vector<Occurrence> uses;
  std::vector<Link> links;
  std::vector<Member> members;
  // What counts as used in any case, such as all that a functor's result holds.
  std::vector<Key> excused;
  // The names in fixity declarations, which stand for no one binding, and what those have led to.
  std::vector<Span> fixities;
  uint32_t infixApplications = 0;
  // Only for editors.
  std::vector<Field> fields;
};

// What `NameIndex::Field::identity` is for a field of a record with these labels.
inline auto fieldIdentity(const Labels& labels, Symbol label) -> Key {
  return keyOf(labels.hash, label.hash());
}

class Context;

// A unit that an observer wants is elaborated once more, outside the caches. That may happen
// several times for one declaration, and the last time counts. Spans are those of the file.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual auto wants(const Source& source, Span unit) const -> bool = 0;

  // A `Name` is about to be looked up.
  virtual void lookUp(Context& /*context*/, Space /*space*/, const syntax::Node& /*name*/,
                      bool /*inPattern*/) {}
  // One component of a name means `entry`, or defines it.
  virtual void name(Context& /*context*/, Span /*span*/, const Entry& /*entry*/) {}
  // A pattern or a `fun` binds a variable.
  virtual void variable(Context& /*context*/, const Variable& /*variable*/) {}
  // A `Val` or `Functions` is complete.
  virtual void declaration(Context& /*context*/, const Term& /*declaration*/) {}
  // An expression or a pattern is complete.
  virtual void phrase(Context& /*context*/, const syntax::Node& /*node*/, const Term& /*term*/) {}
  virtual void match(Context& /*context*/, const Match& /*match*/) {}
  // The structure `node` is about to be matched. A message about that is at `subject`.
  virtual void matching(Context& /*context*/, Span /*subject*/, const syntax::Node& /*node*/,
                        const EnvironmentPtr& /*actual*/, const Signature& /*signature*/) {}
  // Every type is solved. What was passed before lives until this returns.
  virtual void finish(Context& /*context*/) {}
  // An attempt has ended, with or without `finish`.
  virtual void forget() {}
};

}  // namespace smelt::elaborate
