// A program's code, ready to be linked, as one workspace keeps it between requests. All that needs
// a hash table is done here, once for each function that changes.
#pragma once

#include <memory>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/backend/object/statics.hpp"
#include "core/backend/object/targets.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

struct Unit {
  // A `Relocation`, with a number for its target.
  struct Patch {
    uint32_t offset = 0;
    int32_t addend = 0;
    TargetId target = 0;
  };

  ssa::FunctionPtr function;
  std::shared_ptr<const Code> code;
  // The function itself, its code tag, and `Code::data`.
  TargetId self = 0;
  TargetId tag = 0;
  TargetId data = 0;
  std::vector<Patch> patches;
  // For `StaticReferences::referents`.
  std::vector<TargetId> referents;
  // The targets of both, each once, in the order of the code.
  std::vector<TargetId> mentions;
  std::vector<StaticId> statics;
};

class Linkage {
 public:
  // Both are null if the function has gone.
  struct Change {
    Key key;
    ssa::FunctionPtr function;
    std::shared_ptr<const Code> code;
  };

  void apply(std::vector<Change> changes);

  // In the order of the text.
  auto units() const -> const std::vector<const Unit*>& { return order_; }
  auto targets() const -> const Targets& { return targets_; }
  auto statics() const -> const Statics& { return statics_; }
  // Of all the functions.
  auto hash() const -> Hash { return hash_; }

 private:
  auto targetOf(const Unit& unit, Reference reference) -> TargetId;
  void number(Unit& unit);
  auto weight() const -> size_t { return targets_.weight() + statics_.weight(); }

  Map<Key, std::unique_ptr<Unit>> units_;
  std::vector<const Unit*> order_;
  Targets targets_;
  Statics statics_;
  // When all that had a number was in use.
  size_t leanWeight_ = 0;
  Hash hash_ = 0;
};

}  // namespace smelt::backend
