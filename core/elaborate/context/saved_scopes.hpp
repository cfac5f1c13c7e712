// The scope at each declaration of a unit, outside expressions. A functor of ten thousand lines is
// one unit, and with these an editor's question costs only the declaration that it is about.
#pragma once

#include <vector>

#include "core/base/source.hpp"
#include "core/elaborate/semantic/environment.hpp"

namespace smelt::elaborate {

struct SavedScopes {
  // The scopes share their older entries. A slot is named by its index plus one.
  struct Slot {
    Entry entry;
    uint32_t below = 0;
  };
  struct Point {
    Span declaration;
    uint32_t top = 0;
  };
  // A variable whose declaration left its type for later ones to decide.
  struct OpenType {
    Span variable;
    Type type = nullptr;
  };

  std::vector<Slot> slots;
  // In the order of their beginnings.
  std::vector<Point> points;
  std::vector<OpenType> openTypes;

  void restore(const Point& point, Scope& scope) const;
};

class ScopeSaver {
 public:
  void save(Scope& scope, Span declaration);
  void noteOpenType(Span variable, Type type) { saved_.openTypes.push_back({variable, type}); }
  auto openTypes() const -> const std::vector<SavedScopes::OpenType>& { return saved_.openTypes; }
  // Once all types are solved. The spans then count from `base`.
  auto finish(TypeStore& types, uint32_t base) -> SavedScopes;

 private:
  SavedScopes saved_;
  // The slot of each entry of the scope, as of the last `save`.
  std::vector<uint32_t> stack_;
};

}  // namespace smelt::elaborate
