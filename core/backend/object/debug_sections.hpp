// The sections that say where code comes from and how to unwind it, as one workspace keeps them
// between requests.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/backend/object/parts.hpp"
#include "core/backend/object/sources.hpp"
#include "core/memo/request.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

struct PlacedFunction {
  const ssa::Function* function = nullptr;
  const Code* code = nullptr;
  // Copies of the function's, so that finding what has changed touches neither of the two.
  Key key;
  Hash hash = 0;
  // In the text.
  uint32_t start = 0;
  uint32_t size = 0;
};

struct Description {
  // They may point into the state, and are written before the next update.
  std::vector<Part> parts;
  // For each function, where its entry starts in `Section::Unwinding`.
  std::vector<uint32_t> unwindEntries;
  // Of all that the parts depend on besides the functions' hashes and order.
  Hash hash = 0;
};

// The word that holds a top-level value, if the code has one for it.
using SlotFinder = std::function<std::optional<SectionOffset>(Key global)>;

class DebugSections {
 public:
  DebugSections();
  ~DebugSections();

  // Brings the pieces up to date. `functions` are in the order of the text, which is also that of
  // the table of safepoints. After `Cancelled` the next call goes on.
  void refresh(memo::Request& request, std::span<const PlacedFunction> functions,
               const Sources& sources);
  // Follows that, with the same functions. They stay until the parts are written, and no longer.
  auto describe(std::span<const PlacedFunction> functions, const Sources& sources,
                const SlotFinder& slotOf) -> Description;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smelt::backend
