// Which values a debugger can show.
#pragma once

#include "core/base/scope.hpp"
#include "core/typed/type.hpp"

namespace smelt::specialize {

inline auto shownTypeOf(typed::Type type) -> debug::ValueType {
  using debug::ValueType;
  using typed::TypeKind;
  const auto isByte = [](typed::Type character) {
    return character->kind == TypeKind::Character && character->index == 8;
  };
  switch (type->kind) {
    case TypeKind::Integer:
      return ValueType::Integer;
    case TypeKind::Word:
      return ValueType::Word;
    case TypeKind::Real:
      return ValueType::Real;
    case TypeKind::Character:
      return isByte(type) ? ValueType::Character : ValueType::Word;
    case TypeKind::Vector:
      return isByte(type->arguments[0]) ? ValueType::String : ValueType::Hidden;
    default:
      return type == typed::boolType() ? ValueType::Boolean : ValueType::Hidden;
  }
}

}  // namespace smelt::specialize
