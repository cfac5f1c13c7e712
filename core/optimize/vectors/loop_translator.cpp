// One walk over the loop's blocks finds what each value is across iterations: a series, which the
// guard starts, or lanes, which the kernel computes. Both arms of a branch are computed, and masks
// say which lanes take which. An edge out of the loop is one that no lane may take: the guard sees
// to that if it can, and otherwise the kernel stops before the iterations in which one does.

#include "core/optimize/vectors/loop_translator.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/optimize/vectors/kernel_writer.hpp"

namespace smelt::optimize {
namespace {

auto uncheckedOf(Op op) -> Op {
  return op == Op::CheckedAdd        ? Op::Add
         : op == Op::CheckedSubtract ? Op::Subtract
         : op == Op::CheckedMultiply ? Op::Multiply
                                     : op;
}

auto comparesWords(Op op) -> bool { return op == Op::Identical || has(op, trait::orders); }

}  // namespace

LoopTranslator::LoopTranslator(Function& function, const ArrayLoop& loop,
                               const FunctionFacts& facts,
                               const Store<BlockId, Frequency>& frequencies)
    : function_(function),
      loop_(loop),
      facts_(facts),
      frequencies_(frequencies),
      guard_(function, loop.blocks[0], loop.place),
      place_(loop.place) {}

void LoopTranslator::refuse(Obstacle::Kind kind) {
  obstacle_ = obstacle_ ? obstacle_ : Obstacle{kind, place_};
}

auto LoopTranslator::refused(Obstacle::Kind kind, uint32_t width) -> LanesId {
  return graph_.refused(width, {kind, place_});
}

auto LoopTranslator::meaningOf(ValueId value) -> Meaning {
  if (const auto found = meanings_.find(value); found != meanings_.end()) {
    return found->second;
  }
  const std::optional<uint64_t> bits = guard_.bitsOf(value);
  return {{bits ? guard_.number(guard_.repOf(value), *bits) : value}};
}

auto LoopTranslator::anyLanesOf(const Meaning& meaning) -> LanesId {
  if (meaning.isMask) {
    return graph_.apply(Action::And, graph_.resized(meaning.lanes, 1, true), graph_.number(1, 1));
  }
  if (!meaning.lanes && guard_.repOf(meaning.start) == Rep::Object) {
    return refused(Obstacle::Kind::HoldsObjects, 8);
  }
  return meaning.lanes ? meaning.lanes : graph_.ofSeries(meaning);
}

auto LoopTranslator::dataOf(const Meaning& meaning) -> LanesId {
  const LanesId lanes = anyLanesOf(meaning);
  return reductions_.isPartial(lanes) && graph_[lanes].kind != Lanes::Kind::Refused
             ? refused(Obstacle::Kind::Carried, graph_.widthOf(lanes))
             : lanes;
}

auto LoopTranslator::maskOf(const Meaning& boolean) -> LanesId {
  return boolean.isMask ? boolean.lanes
                        : graph_.apply(Action::Greater, dataOf(boolean), graph_.number(1, 0));
}

// Nothing unless the result is a series too.
auto LoopTranslator::strideAfter(Op op, const Meaning& left, const Meaning& right, Rep result) const
    -> std::optional<int64_t> {
  if (left.lanes || right.lanes) {
    return std::nullopt;
  }
  const int64_t number =
      signExtend(guard_.bitsOf(right.start).value_or(largestStride), guard_.repOf(right.start));
  const bool isSmall =
      number > -largestStride && number < largestStride && guard_.bitsOf(right.start).has_value();
  std::optional<int64_t> stride;
  if (left.stride == 0 && right.stride == 0) {
    stride = 0;
  } else if (op == Op::Add || op == Op::Subtract) {
    stride = left.stride + (op == Op::Add ? right.stride : -right.stride);
  } else if (op == Op::Negate || op == Op::Not) {
    stride = -left.stride;
  } else if (op == Op::Multiply && isSmall) {
    stride = left.stride * number;
  } else if (op == Op::ShiftLeft && isSmall && number >= 0 && number < 8) {
    stride = left.stride * (int64_t{1} << number);
  } else if (op == Op::ConvertSigned || op == Op::ConvertUnsigned) {
    stride = left.stride;
  }
  const int64_t most = bitsOf(result) > 16 ? largestStride : (1 << (bitsOf(result) - 1)) - 1;
  return stride && std::abs(*stride) <= most ? stride : std::nullopt;
}

// The guard passes only the tests that do not depend on an element. A record or a sequence needs no
// other, but a divisor might.
auto LoopTranslator::mayRunEarly(const Operation& operation) const -> bool {
  const Op op = operation.op;
  return operation.effect() == Effect::Pure || op == Op::Select || op == Op::Length ||
         op == Op::GlobalLoad || (!path_.mask && !hasTestedElements_);
}

auto LoopTranslator::operate(const Operation& operation, Rep result, const Values& arguments)
    -> Meaning {
  const Op op = operation.op;
  Values starts;
  bool isFixed = true;
  for (const ValueId argument : arguments) {
    starts.push_back(meaningOf(argument).start);
    isFixed = isFixed && meaningOf(argument).isFixed();
  }
  if (isFixed && (mayRunEarly(operation) || (starts.size() == 2 && guard_.bitsOf(starts[1]) > 0 &&
                                             guard_.bitsOf(starts[1]) < INT8_MAX))) {
    return {{guard_.compute(operation, result, std::move(starts))}};
  }
  const Meaning left = meaningOf(arguments.front());
  const Meaning right = meaningOf(arguments.back());
  if (const auto stride = isFixed ? std::nullopt : strideAfter(op, left, right, result)) {
    if (bytesOf(result) > bytesOf(guard_.repOf(left.start))) {
      guard_.forbidWrapping(left, op == Op::ConvertSigned);
    }
    return {{guard_.compute(operation, result, std::move(starts)), *stride}};
  }
  const uint32_t width = bytesOf(result);
  if (reductions_.isPartial(left.lanes) || reductions_.isPartial(right.lanes)) {
    if (op == Op::RealAdd || op == Op::RealSubtract || op == Op::RealMultiply) {
      return inLanes(refused(Obstacle::Kind::RealSum, width));
    }
    if (const LanesId part =
            reductions_.operate(op, anyLanesOf(left), anyLanesOf(right), path_.mask)) {
      return inLanes(part);
    }
  }
  const LanesId first = dataOf(left);
  const LanesId second = arguments.size() > 1 ? dataOf(right) : LanesId();
  return inLanes(graph_.operate(op, width, first, second, place_), infoOf(op).result == "b");
}

auto LoopTranslator::operateChecked(const Transfer& checked) -> Meaning {
  const Meaning left = meaningOf(checked.arguments[0]);
  const Meaning right = meaningOf(checked.arguments[1]);
  const Rep rep = guard_.repOf(checked.arguments[0]);
  const Op op = uncheckedOf(checked.op);
  if (const std::optional<int64_t> stride = strideAfter(op, left, right, rep)) {
    const Meaning result{{guard_.computeChecked(checked.op, {left.start, right.start}), *stride}};
    for (const Meaning& each : {left, right, result}) {
      guard_.forbidWrapping(each, true);
    }
    return result;
  }
  if (reductions_.isPartial(left.lanes) || reductions_.isPartial(right.lanes)) {
    if (const LanesId part =
            reductions_.operate(checked.op, anyLanesOf(left), anyLanesOf(right), path_.mask)) {
      hasTestedElements_ = true;
      return inLanes(part);
    }
  }
  const LanesId first = dataOf(left);
  const LanesId second = dataOf(right);
  const LanesId result = graph_.operate(op, bytesOf(rep), first, second, place_);
  fail(graph_.overflowOf(checked.op, first, second, result, place_));
  return inLanes(result);
}

void LoopTranslator::fail(LanesId lanes) {
  hasTestedElements_ = true;
  effects_.failures.push_back(graph_.both(path_.mask, lanes));
}

auto LoopTranslator::access(const Instruction& instruction) -> Meaning {
  const Meaning array = meaningOf(instruction.arguments[0]);
  const Meaning index = meaningOf(instruction.arguments[1]);
  const ValueId element = instruction.result ? instruction.result : instruction.arguments[2];
  const Rep rep = guard_.repOf(element);
  const Streams::Access where{instruction, array.start, index, bytesOf(rep)};
  if (array.lanes || index.lanes) {
    refuse(Obstacle::Kind::NotConsecutive);
  } else if (instruction.result && index.stride == 0) {
    return {{streams_.loadFixed(where, rep)}};
  } else if (instruction.result) {
    return inLanes(rep == Rep::Object ? refused(Obstacle::Kind::HoldsObjects, 8)
                                      : streams_.load(where));
  } else {
    // A constant needs no barrier, and nor does an immediate.
    const Meaning value = meaningOf(element);
    const Instruction* made = facts_.definitions.definition(element, Op::Construct);
    const bool needsNoBarrier =
        facts_.definitions.isConstant(element) ||
        (made != nullptr && made->operation.shape->form == Shape::Form::Packed && value.isFixed());
    streams_.store(where, needsNoBarrier ? graph_.ofSeries(value) : dataOf(value), path_.mask);
  }
  return {};
}

// For `if a < b then a else b` and its like.
auto LoopTranslator::extremumOf(const Path& path, const Meaning& yes, const Meaning& no)
    -> LanesId {
  const Instruction* comparison = facts_.definitions.definition(path.condition);
  if (comparison == nullptr || !has(comparison->operation.op, trait::orders)) {
    return {};
  }
  const Meaning lower = meaningOf(comparison->arguments[path.holds ? 0 : 1]);
  const Meaning upper = meaningOf(comparison->arguments[path.holds ? 1 : 0]);
  const bool isLeast = yes == lower && no == upper;
  if ((!isLeast && !(yes == upper && no == lower)) ||
      guard_.repOf(comparison->arguments[0]) == Rep::W64) {
    return {};
  }
  const Op op = comparison->operation.op;
  const Action action = op == Op::LessSigned || op == Op::LessEqualSigned
                            ? (isLeast ? Action::LeastSigned : Action::GreatestSigned)
                            : (isLeast ? Action::LeastUnsigned : Action::GreatestUnsigned);
  const LanesId left = anyLanesOf(yes);
  const LanesId right = anyLanesOf(no);
  return reductions_.isPartial(left) || reductions_.isPartial(right)
             ? reductions_.gather(action, left, right)
             : graph_.apply(action, left, right);
}

auto LoopTranslator::join(const std::vector<Arrival>& arrivals, size_t position) -> Meaning {
  const Meaning& last = arrivals.back().arguments[position];
  if (std::ranges::all_of(arrivals,
                          [&](const Arrival& each) { return each.arguments[position] == last; })) {
    return last;
  }
  const Path& first = arrivals[0].path;
  if (arrivals.size() == 2 && first.condition && first.condition == arrivals[1].path.condition &&
      first.holds != arrivals[1].path.holds) {
    if (const LanesId extremum = extremumOf(first, arrivals[0].arguments[position], last)) {
      return inLanes(extremum);
    }
  }
  Meaning result = last;
  for (const Arrival& arrival : std::span(arrivals).first(arrivals.size() - 1)) {
    const Meaning& passed = arrival.arguments[position];
    const LanesId part =
        reductions_.choose(arrival.path.mask, anyLanesOf(passed), anyLanesOf(result));
    const LanesId yes = dataOf(passed);
    result = inLanes(part ? part : graph_.choose(arrival.path.mask, yes, dataOf(result)));
  }
  return result;
}

void LoopTranslator::enter(BlockId id) {
  const std::vector<Arrival>& arrivals = arrivals_.at(id);
  const Values& parameters = function_.blocks[id].parameters;
  for (size_t position = 0; position < parameters.size(); ++position) {
    const Meaning meaning = join(arrivals, position);
    meanings_[parameters[position]] = meaning;
  }
  path_ = arrivals[0].path;
  for (const Arrival& other : std::span(arrivals).subspan(1)) {
    path_ = {graph_.either(path_.mask, other.path.mask)};
  }
  if (std::ranges::count(loop_.spine, id) != 0) {
    path_ = {};
  }
}

// The loop goes on only while the comparison gives `holds`. Without operands, the test's does.
void LoopTranslator::leaveUnless(const Transfer& test, Op comparison, const Values& operands,
                                 bool holds) {
  const Meaning tested = meaningOf(test.arguments[0]);
  if (operands.empty() && tested.isFixed()) {
    guard_.require(tested.start, holds);
    return;
  }
  if (!operands.empty() && !meaningOf(operands[0]).lanes && !meaningOf(operands[1]).lanes) {
    const Meaning left = meaningOf(operands[0]);
    if (!guard_.keep(comparison, holds, left, meaningOf(operands[1]))) {
      refuse(Obstacle::Kind::EndsEarly);
    }
    return;
  }
  const BlockId exit = test.targets[holds ? 1 : 0];
  const auto raises = [](const Instruction& each) { return each.operation.op == Op::NoteRaise; };
  if (!frequencies_[exit].cold &&
      std::ranges::none_of(function_.blocks[exit].instructions, raises)) {
    refuse(Obstacle::Kind::EndsEarly);
  }
  const LanesId mask =
      maskOf(test.kind == TransferKind::Branch ? tested : operate({comparison}, Rep::W8, operands));
  fail(holds ? graph_.inverse(mask) : mask);
}

void LoopTranslator::branch(const Transfer& test) {
  Op comparison = Op::Identical;
  Values operands;
  const ValueId tested = test.arguments[0];
  if (test.kind == TransferKind::Switch) {
    operands = {tested, guard_.number(guard_.repOf(tested), test.labels[0])};
  } else if (const Instruction* definition = facts_.definitions.definition(tested);
             definition != nullptr && comparesWords(definition->operation.op) &&
             !meaningOf(tested).isFixed()) {
    comparison = definition->operation.op;
    operands = definition->arguments;
  }
  const bool staysIfTrue = loop_.contains(test.targets[0]);
  if (!staysIfTrue || !loop_.contains(test.targets[1])) {
    leaveUnless(test, comparison, operands, staysIfTrue);
    arrivals_[test.targets[staysIfTrue ? 0 : 1]].push_back({path_});
    return;
  }
  const bool isBranch = test.kind == TransferKind::Branch;
  const LanesId mask =
      maskOf(isBranch ? meaningOf(tested) : operate({comparison}, Rep::W8, operands));
  for (const bool holds : {true, false}) {
    const LanesId taken = graph_.both(path_.mask, holds ? mask : graph_.inverse(mask));
    arrivals_[test.targets[holds ? 0 : 1]].push_back(
        {{taken, isBranch ? tested : ValueId(), holds}});
  }
}

void LoopTranslator::translateBlock(BlockId id) {
  const Block& block = function_.blocks[id];
  for (const Instruction& instruction : block.instructions) {
    place_ = instruction.place ? instruction.place : place_;
    const Meaning meaning = isElementAccess(instruction.operation.op)
                                ? access(instruction)
                                : operate(instruction.operation, guard_.repOf(instruction.result),
                                          instruction.arguments);
    meanings_[instruction.result] = meaning;
    if (obstacle_) {
      return;
    }
  }
  const Transfer& transfer = block.transfer;
  place_ = transfer.place ? transfer.place : place_;
  Arrival arrival{path_};
  if (transfer.kind == TransferKind::Checked) {
    arrival.arguments = {operateChecked(transfer)};
  } else if (transfer.kind == TransferKind::Jump) {
    for (const ValueId argument : transfer.arguments) {
      arrival.arguments.push_back(meaningOf(argument));
    }
  } else if (transfer.targets.size() > 1) {
    branch(transfer);
    return;
  }
  arrivals_[transfer.targets[0]].push_back(std::move(arrival));
}

auto LoopTranslator::callKernel() -> Obstacle {
  effects_.streams = streams_.all();
  uint32_t lanes = 0;
  if (const Obstacle needed = countLanes(graph_, reductions_.sketchIn(effects_), lanes)) {
    return needed;
  }
  if (effects_.streams.empty()) {
    return {Obstacle::Kind::NotConsecutive, loop_.place};
  }
  const ValueId count = guard_.count();
  guard_.require(guard_.compute(Op::LessUnsigned, count, guard_.number(Rep::W64, lanes)), false);
  guard_.require(guard_.compute({.op = Op::HasVectors}, Rep::W8, {}));
  streams_.separate(lanes);
  reductions_.start(effects_, lanes);
  const std::optional<WrittenKernel> kernel = writeKernel(graph_, effects_, lanes, guard_);
  if (streams_.obstacle() || !kernel) {
    return kernel ? streams_.obstacle() : Obstacle{Obstacle::Kind::TooLarge, loop_.place};
  }
  Values operands{guard_.constant(staticVector(Rep::W8, ssa::textOf(kernel->steps))), count};
  for (const Stream& stream : effects_.streams) {
    operands.insert(operands.end(), {stream.array, stream.index.start});
  }
  operands.insert(operands.end(), kernel->inputs.begin(), kernel->inputs.end());
  const ValueId left = guard_.compute({.op = Op::VectorLoop, .index = lanes}, Rep::W64, operands);

  arguments_ = guard_.parameters();
  reductions_.finish(left, lanes, arguments_);
  const ValueId done = guard_.compute(Op::Subtract, count, left);
  const Values& parameters = function_.blocks[loop_.blocks[0]].parameters;
  for (size_t position = 0; position < parameters.size(); ++position) {
    if (const int64_t stride = meaningOf(parameters[position]).stride; stride != 0) {
      const Rep rep = guard_.repOf(parameters[position]);
      const ValueId distance =
          guard_.compute(Op::Multiply, guard_.convert(done, rep), guard_.number(rep, stride));
      arguments_[position] = guard_.compute(Op::Add, arguments_[position], distance);
    }
  }
  return {};
}

auto LoopTranslator::translate() -> Obstacle {
  const BlockId header = loop_.blocks[0];
  const Values& parameters = function_.blocks[header].parameters;
  SmallVector<size_t> gathered;
  for (size_t position = 0; position < parameters.size(); ++position) {
    const std::optional<int64_t> stride =
        strideOf(loop_, position, facts_.flow, facts_.definitions);
    const Rep rep = guard_.repOf(parameters[position]);
    if (stride && (bitsOf(rep) > 16 || std::abs(*stride) <= INT8_MAX)) {
      meanings_[parameters[position]] = {{guard_.parameters()[position], *stride}};
    } else {
      meanings_[parameters[position]] = inLanes(reductions_.add(position));
      gathered.push_back(position);
    }
  }
  for (const BlockId id : loop_.blocks) {
    if (id != header) {
      enter(id);
    }
    translateBlock(id);
    if (obstacle_ || streams_.obstacle()) {
      return streams_.obstacle() ? streams_.obstacle() : obstacle_;
    }
  }
  for (const size_t position : gathered) {
    const LanesId next = anyLanesOf(join(arrivals_.at(header), position));
    if (graph_[next].kind == Lanes::Kind::Refused) {
      return graph_[next].obstacle;
    }
    if (!reductions_.close(position, next)) {
      return {Obstacle::Kind::Carried, loop_.place};
    }
  }
  return callKernel();
}

}  // namespace smelt::optimize
