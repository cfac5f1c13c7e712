// Functor application in the typed IR: substitution into the declarations of a functor's body.
#pragma once

#include <vector>

#include "core/elaborate/context/unit.hpp"

namespace smelt::elaborate {

// An application, which may itself lie in a functor that `outer` applies.
class Substitution {
 public:
  Substitution(const Application& application, const Formals& formals,
               Substitution* outer = nullptr);

  // Of the whole chain of applications.
  auto hash() const -> Hash { return hash_; }

  // What the argument has for a part of the parameter; null for any other key.
  auto valueFor(Key formal) -> const Value*;
  auto structureFor(Key formal) -> EnvironmentPtr;

  auto type(typed::Type type) -> typed::Type;
  auto declaration(const typed::Declaration& original) -> typed::DeclarationPtr;
  auto datatype(const typed::Datatype& original) -> typed::DatatypePtr;

 private:
  // By this application alone.
  auto ownType(typed::Type type) -> typed::Type;
  auto key(Key key) const -> Key;
  auto entryFor(Key formal) -> const Entry*;
  void redirect(typed::exp::Global& global);

  const Application& application_;
  const Formals& formals_;
  Substitution* outer_;
  Hash hash_;
  Map<Key, const Entry*> arguments_;
  Map<typed::Type, typed::Type> ownTypes_;
  Map<typed::Type, typed::Type> types_;
};

}  // namespace smelt::elaborate
