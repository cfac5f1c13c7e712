// The `closure` stage: from the higher-order IR to the first-order one, instance by instance.
#pragma once

#include <array>
#include <vector>

#include "core/closure/plan.hpp"
#include "core/reach/analysis.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::closure {

// What became of one instance.
struct Converted {
  // Of all that it was made from.
  Hash hash = 0;
  std::vector<ssa::FunctionPtr> functions;
  // The lambdas whose closures are allocated.
  std::vector<Key> allocated;
  // The calls through a variable that now pass their callee's free variables instead of a closure.
  uint32_t superBeta = 0;
  // The lambdas that would otherwise have had one allocated.
  uint32_t closuresRemoved = 0;
  uint32_t deadBranches = 0;
};

// Needs: no capture or throw that can run.
class Stage {
 public:
  Stage(memo::Table<reach::Analysed>& instances, memo::Table<ssa::Function>& functions)
      : instances_(instances), functions_(functions) {}

  // Brings the table of functions up to date. At first that may hold another stage's.
  void update(memo::Request& request);

  // By instance.
  auto parts() const -> const memo::Table<Converted>& { return parts_; }

 private:
  using SuperBeta = Map<cps::BlockId, cps::LambdaId>;

  struct Lambda {
    // Its instance, while there is one.
    Key home;
    // By `Access`: how many calls, or large sets, reach it in that way.
    std::array<uint32_t, 4> ways{};

    auto access() const -> Access;
  };

  void absorb(memo::Request& request);
  void setHome(const reach::Analysed& analysed, Key home);
  void countCalls(const reach::Analysed& analysed, const SuperBeta& superBeta, int step);
  auto convert(memo::Request& request, Key key) const -> std::shared_ptr<const Converted>;

  memo::Table<reach::Analysed>::Reader instances_;
  memo::Table<ssa::Function>& functions_;
  memo::Table<Converted> parts_;
  // By instance: the calls that use it.
  Map<Key, SuperBeta> superBeta_;
  Map<Key, Lambda> lambdas_;
  // How many calls have each set that is too large for a dispatch.
  Map<Hash, uint32_t> largeSets_;
  // The instances that install signal handlers.
  Set<Key> signallers_;
  Set<Key> stale_;
};

}  // namespace smelt::closure
