// The code before a vector loop. It works out what the loop's first iteration would, and from that
// how many iterations are sure to pass every test that does not depend on an element. If they are
// too few, it skips to the ordinary loop.
#pragma once

#include <optional>
#include <vector>

#include "core/base/containers.hpp"
#include "core/optimize/support/edit.hpp"

namespace smelt::optimize {

// A word that is `start + stride * k` in iteration `k`, wrapping around. Any value that the loop
// does not change has a stride of zero.
struct Series {
  ValueId start;
  int64_t stride = 0;
};

// It adds values to the function, and keeps its blocks apart until `install`.
class Guard {
 public:
  Guard(Function& function, BlockId header, debug::Place place);

  // What arrives for the header's parameters.
  auto parameters() const -> const Values& { return parameters_; }
  auto repOf(ValueId value) const -> Rep { return function_.values[value].rep; }
  auto bitsOf(ValueId value) const -> std::optional<uint64_t>;
  auto number(Rep rep, uint64_t bits) -> ValueId;
  auto constant(Constant constant) -> ValueId { return function_.addConstant(std::move(constant)); }
  // Equal computations share a result, unless they write.
  auto compute(const Operation& operation, Rep result, Values arguments) -> ValueId;
  auto compute(Op op, ValueId left, ValueId right) -> ValueId;
  auto convert(ValueId word, Rep to) -> ValueId;
  auto computeChecked(Op op, const Values& arguments) -> ValueId;
  // By how much `left` exceeds `right`, if both seem to be one value plus a constant. It overlooks
  // wrapping, so it may only serve to give up.
  auto apparentDifference(ValueId left, ValueId right) const -> std::optional<int64_t>;

  void require(ValueId condition, bool holds = true);
  // The count of iterations times `step` is at most `room`, which has no sign.
  void limit(ValueId room, int64_t step);
  void forbidWrapping(const Series& series, bool isSigned);
  // The comparison must give `holds` in every iteration. Says whether it can more than once.
  auto keep(Op comparison, bool holds, Series left, Series right) -> bool;
  // A `W64`. There must have been a `limit`.
  auto count() const -> ValueId { return count_; }

  // Ends it with a jump to the header, and puts it on the edges from `sources`.
  void install(Values arguments, std::span<const BlockId> sources);

 private:
  struct Sum {
    Hash root = 0;
    int64_t offset = 0;
  };

  auto sumOf(ValueId value) const -> Sum;
  void noteSum(Op op, ValueId result, const Values& arguments);
  void goOn(Transfer test, size_t onward, Values parameters = {});

  Function& function_;
  BlockId header_;
  debug::Place place_;
  Values parameters_;
  // Their targets count from the first, which skips. The second is the entry.
  std::vector<Block> blocks_;
  ValueId count_;
  Map<Hash, ValueId> known_;
  Set<Hash> ensured_;
  Map<ValueId, Sum> sums_;
};

}  // namespace smelt::optimize
