// The `closure` stage: from the higher-order IR to the first-order one, instance by instance.
//
// An instance's code depends on the rest of the program in two ways: on which functions its calls
// can reach, and on how the calls of all instances reach its own lambdas. Take three instances, and
// suppose that `apply` is not cloned:
//
//   fun adder n = let fun add x = x + n in add end
//   fun apply f = f 1
//   val two = apply (adder 1)
//
// Flow analysis says that `f 1` reaches only `add`. So the stage counts one call of `add` through
// its closure, `plan` gives `add` a closure that holds `n`, and `lower` makes:
//
//   adder(n)          c = construct(@add, n); return c
//   add(c, x)         n = select.1(c); return x + n
//   apply(f)          tail @add(f, 1)
//
// Now an edit adds `val four = apply double`. The facts of `apply` change, so its old calls are
// taken out of the counts and its new ones put in, and it is converted again, to a dispatch over
// `add` and `double`. `add` is still reached through its closure, so `adder` is left alone. Had the
// set grown past `dispatchLimit`, `add` would have to be in the table of code tags; its `Access`
// would change, and that would make `adder` stale too.
#pragma once

#include <array>
#include <vector>

#include "core/closure/plan.hpp"
#include "core/closure/stream_readers.hpp"
#include "core/closure/types/typing.hpp"
#include "core/reach/analysis.hpp"
#include "core/ssa/stored_function.hpp"

namespace smelt::closure {

// What became of one instance.
struct Converted {
  // Of all that it was made from.
  Hash hash = 0;
  std::vector<ssa::StoredPtr> functions;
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
  Stage(memo::Table<reach::Analysed>& instances, memo::Table<ssa::StoredFunction>& functions)
      : instances_(instances), functions_(functions) {}

  // Brings the table of functions up to date. At first that may hold another stage's.
  void update(memo::Request& request);

  // By instance.
  auto parts() const -> const memo::Table<Converted>& { return parts_; }
  // The types of all the functions, from the flow analysis that this stage reads. It takes linear
  // time, and throws an `InternalError` if no coercions can make them fit.
  auto typesOf(const ssa::Program& output, const flow::Solver& solver) const -> Typing;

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
  void findStreamReaders();
  auto inputsOf(const flow::Facts& facts) const -> Inputs;
  auto convert(memo::Request& request, Key key) const -> std::shared_ptr<const Converted>;

  memo::Table<reach::Analysed>::Reader instances_;
  memo::Table<ssa::StoredFunction>& functions_;
  memo::Table<Converted> parts_;
  // By instance: the calls that use it.
  Map<Key, SuperBeta> superBeta_;
  Map<Key, Lambda> lambdas_;
  // How many calls have each set that is too large for a dispatch.
  Map<Hash, uint32_t> largeSets_;
  // The instances that install signal handlers.
  Set<Key> signallers_;
  StreamReaders streamReaders_;
  Set<Key> stale_;
};

}  // namespace smelt::closure
