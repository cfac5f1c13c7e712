// The `link` stage: one executable, object or listing from the code of all functions.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/backend/object/format.hpp"
#include "core/backend/object/sources.hpp"
#include "core/memo/request.hpp"
#include "core/memo/table.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend {

class Outlet;
struct PlacedFunction;
struct Platform;

struct LinkTask {
  const Sources& sources;
  // Of all that `sources` can say.
  Hash sourcesHash = 0;
  const Format& format;
  // With it the result is an executable, and without it an object.
  const Platform* platform = nullptr;
  // Null, or where a large executable goes meanwhile, if it replaces an earlier result.
  Outlet* outlet = nullptr;
  // Set if the format has sampling. It gives `smelt_sampling`, from the sources and the code alone.
  std::function<std::string(std::span<const PlacedFunction>)> samplerTable;
};

struct LinkResult {
  std::shared_ptr<const std::string> bytes;
  // The symbols that neither the program nor the platform defines. If there are any, the result is
  // an object after all.
  std::vector<std::string> missing;
};

// It keeps the code of a table's functions, and generates only that of those that change.
class LinkStage {
 public:
  LinkStage(memo::Table<ssa::Function>& functions, Key main, Addressing addressing);
  ~LinkStage();

  auto addressing() const -> Addressing;
  // After `Cancelled` the next call goes on. After any other exception the stage is of no use.
  auto emit(memo::Request& request, const LinkTask& task) -> LinkResult;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The same code as assembly text, among the source lines that it comes from: of every function,
// or of those that `isShown` picks.
auto emitListing(memo::Request& request, const ssa::Program& program, const Sources& sources,
                 const std::function<bool(Key)>& isShown = {},
                 Addressing addressing = Addressing::Absolute)
    -> std::shared_ptr<const std::string>;

}  // namespace smelt::backend
