// The simplifier: one forward sweep that folds constants, applies identities, propagates copies
// through joins, numbers values, and decides the tests whose outcome a term or a dominating test
// shows. It is pessimistic about loops, which `propagate` is not.
//
// Leaves: dead instructions, parameters and blocks, for `tidy`.
#include <algorithm>

#include "core/optimize/analysis/dominator_path.hpp"
#include "core/optimize/cleanup/algebra.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::optimize {
namespace {

// `a < b` is false exactly when `b <= a` is true.
auto converseOf(Op op) -> std::optional<Op> {
  switch (op) {
    case Op::LessSigned:
      return Op::LessEqualSigned;
    case Op::LessEqualSigned:
      return Op::LessSigned;
    case Op::LessUnsigned:
      return Op::LessEqualUnsigned;
    case Op::LessEqualUnsigned:
      return Op::LessUnsigned;
    default:
      return std::nullopt;
  }
}

auto numberOf(const Operation& operation, Rep result, const Values& arguments) -> Hash {
  Hasher hasher;
  hasher.add(operation.hash() + static_cast<uint64_t>(result));
  return hasher.addAll(arguments).hash();
}

// The one label under which a selection reaches `target`, if there is just one.
auto labelOf(const Transfer& selection, BlockId target) -> std::optional<uint64_t> {
  const auto& labels = selection.labels;
  if (target != selection.targets.back() || ssa::listsAllTags(selection)) {
    return labels[static_cast<size_t>(std::ranges::find(selection.targets, target) -
                                      selection.targets.begin())];
  }
  if (selection.kind != TransferKind::Case ||
      labels.size() + 1 != selection.family.immediates + selection.family.boxed) {
    return std::nullopt;
  }
  uint64_t missing = 0;
  while (missing < labels.size() && labels[missing] == missing) {
    ++missing;
  }
  return missing;
}

class Simplifier {
 public:
  Simplifier(Function& function, Context& context)
      : function_(function),
        context_(context),
        flow_(function),
        path_(function, flow_),
        definitions_(function),
        states_(function.values.size()) {
    for (const ValueId value : states_.ids()) {
      states_[value].replacement =
          definitions_.isConstant(value) ? definitions_.pooled(value) : value;
    }
    available_.reserve(function.values.size() - function.constants.size());
  }

  void run() {
    for (const BlockId id : flow_.order()) {
      Block& block = function_.blocks[id];
      current_ = id;
      if (!path_.enter(id)) {
        block.transfer.kind = TransferKind::Unreachable;
        block.transfer.targets.clear();
        continue;
      }
      if (!path_.awaitsEdges(id)) {
        replaceParameters(block);
      }
      if (const BlockId source = path_.onlySource(id)) {
        learnFromEdge(function_.blocks[source].transfer);
      }
      simplifyInstructions(block.instructions);
      simplifyTransfer(block.transfer);
      keepEdges(block.transfer);
    }
    for (const auto& [block, place] : overflows_) {
      function_.blocks[block].instructions.push_back(
          {.operation = {.op = Op::NoteRaise}, .place = place});
    }
  }

 private:
  static constexpr uint32_t none = ValueId::none;

  struct State {
    ValueId replacement;
    // For a parameter: what every edge so far passes, or the parameter itself if they differ.
    ValueId incoming;
    uint32_t latestFact = none;
  };

  // What a test shows about a variable, in the region that `block` dominates.
  struct Fact {
    BlockId block;
    ValueId constant;
    // Without a constant: the tag of its shape.
    uint32_t tag;
    uint32_t earlier;
  };

  struct Available {
    BlockId block;
    ValueId value;
  };

  auto spend() -> bool { return context_.spend(Pass::Simplify); }

  auto factAbout(ValueId value) -> const Fact* {
    if (value.index >= states_.size()) {
      return nullptr;
    }
    uint32_t& latest = states_[value].latestFact;
    while (latest != none && !path_.dominates(facts_[latest].block)) {
      latest = facts_[latest].earlier;
    }
    return latest == none ? nullptr : &facts_[latest];
  }

  void learn(ValueId value, ValueId constant, uint32_t tag = 0) {
    if (!definitions_.isConstant(value)) {
      facts_.push_back({current_, constant, tag, states_[value].latestFact});
      states_[value].latestFact = static_cast<uint32_t>(facts_.size() - 1);
    }
  }

  // A code tag stays a variable: to mention it would keep its function alive.
  auto refined(ValueId value) -> ValueId {
    const Fact* fact = factAbout(value);
    return fact != nullptr && fact->constant && definitions_.bitsOf(fact->constant) && spend()
               ? fact->constant
               : value;
  }

  void makeAvailable(const Operation& operation, const Values& arguments, ValueId value) {
    available_[numberOf(operation, definitions_.repOf(value), arguments)] = {current_, value};
  }

  void learnFromBranch(ValueId condition, bool holds) {
    learn(condition, definitions_.bits(Rep::W8, holds ? 1 : 0));
    const Instruction* comparison = definitions_.definition(condition);
    if (comparison == nullptr) {
      return;
    }
    const Values& sides = comparison->arguments;
    if (const std::optional<Op> converse = converseOf(comparison->operation.op)) {
      makeAvailable({.op = *converse}, {sides[1], sides[0]},
                    definitions_.bits(Rep::W8, holds ? 0 : 1));
    } else if (holds && comparison->operation.op == Op::Identical &&
               definitions_.isConstant(sides[1])) {
      learn(sides[0], sides[1]);
    }
  }

  void learnFromSelection(const Transfer& selection, uint64_t label) {
    const ValueId tested = selection.arguments[0];
    if (selection.kind == TransferKind::Switch) {
      learn(tested, definitions_.bits(definitions_.repOf(tested), label));
    } else if (selection.kind == TransferKind::Dispatch) {
      learn(tested, definitions_.constant(codeTag(Key{label})));
    } else if (label < selection.family.immediates) {
      learn(tested, definitions_.bits(Rep::Object, 2 * label + 1));
    } else {
      learn(tested, {}, static_cast<uint32_t>(label) - selection.family.immediates);
    }
  }

  void learnFromEdge(const Transfer& transfer) {
    if (transfer.kind == TransferKind::Branch) {
      learnFromBranch(transfer.arguments[0], transfer.targets[0] == current_);
    } else if (transfer.kind == TransferKind::Checked && transfer.targets[0] == current_) {
      makeAvailable({.op = transfer.op}, transfer.arguments,
                    function_.blocks[current_].parameters[0]);
    } else if (isSelection(transfer)) {
      if (const std::optional<uint64_t> label = labelOf(transfer, current_)) {
        learnFromSelection(transfer, *label);
      }
    }
  }

  void replace(ValueId variable, ValueId value) {
    states_[variable].replacement = value;
    if (function_.values[value].name.empty() && !definitions_.isConstant(value)) {
      function_.values[value].name = function_.values[variable].name;
    }
  }

  void replaceParameters(const Block& block) {
    for (const ValueId parameter : block.parameters) {
      const State& state = states_[parameter];
      if (state.incoming && state.incoming != parameter && spend()) {
        replace(parameter, state.incoming);
      }
    }
  }

  // A value that makes the instruction needless, if there is one.
  auto replacementFor(Instruction& instruction) -> ValueId {
    const Operation& operation = instruction.operation;
    if (operation.op == Op::GlobalStore) {
      makeAvailable({.op = Op::GlobalLoad, .global = operation.global}, {},
                    instruction.arguments[0]);
    }
    if (!instruction.result || !context_.isTimeless(operation)) {
      return {};
    }
    normalise(instruction, definitions_, context_);
    if (const ValueId same = identityOf(instruction, definitions_)) {
      return same;
    }
    Available& earlier = available_[numberOf(operation, definitions_.repOf(instruction.result),
                                             instruction.arguments)];
    if (earlier.block && path_.dominates(earlier.block)) {
      return earlier.value;
    }
    earlier = {current_, instruction.result};
    return {};
  }

  void simplifyInstructions(std::vector<Instruction>& instructions) {
    size_t kept = 0;
    for (Instruction& instruction : instructions) {
      // A constant field would hide that a record is only being rebuilt.
      const bool refines = instruction.operation.op != Op::Construct;
      for (ValueId& argument : instruction.arguments) {
        argument = states_[argument].replacement;
        argument = refines ? refined(argument) : argument;
      }
      if (const ValueId same = replacementFor(instruction); same && spend()) {
        replace(instruction.result, same);
        continue;
      }
      if (&instruction != &instructions[kept]) {
        instructions[kept] = std::move(instruction);
      }
      definitions_.define(instructions[kept++]);
    }
    instructions.resize(kept);
  }

  auto knownTarget(const Transfer& test) -> BlockId {
    const Fact* fact = factAbout(test.arguments[0]);
    if (fact == nullptr || fact->constant) {
      return definitions_.targetFor(test, fact == nullptr ? test.arguments[0] : fact->constant);
    }
    return targetForLabel(test, test.family.immediates + fact->tag);
  }

  void simplifyTest(Transfer& test) {
    if (test.kind == TransferKind::Switch && test.labels.size() == 1 && test.labels[0] <= 1 &&
        isBoolean(test.arguments[0], definitions_) && spend()) {
      if (test.labels[0] == 0) {
        std::swap(test.targets[0], test.targets[1]);
      }
      test.kind = TransferKind::Branch;
      test.labels.clear();
    }
    const Instruction* negation = definitions_.definition(test.arguments[0], Op::Xor);
    if (test.kind == TransferKind::Branch && negation != nullptr &&
        definitions_.bitsOf(negation->arguments[1]) == 1 && spend()) {
      test.arguments[0] = negation->arguments[0];
      std::swap(test.targets[0], test.targets[1]);
    }
    if (const BlockId target = knownTarget(test); target && spend()) {
      test = jumpTo(target);
    }
  }

  void simplifyChecked(Transfer& checked) {
    Values& arguments = checked.arguments;
    if (checked.op != Op::CheckedSubtract && definitions_.isConstant(arguments[0])) {
      std::swap(arguments[0], arguments[1]);
    }
    ValueId result = identityOf(checked, definitions_);
    const auto earlier =
        available_.find(numberOf({.op = checked.op}, definitions_.repOf(arguments[0]), arguments));
    if (!result && earlier != available_.end() && path_.dominates(earlier->second.block)) {
      result = earlier->second.value;
    }
    if (result && spend()) {
      checked = jumpTo(checked.targets[0], {result});
    } else if (!result && definitions_.bitsOf(arguments[0]) && definitions_.bitsOf(arguments[1]) &&
               spend()) {
      overflows_.emplace_back(current_, checked.place);
      checked = jumpTo(checked.targets[1]);
    }
  }

  void simplifyTransfer(Transfer& transfer) {
    // A constant on a back edge would hide that a parameter never changes.
    const bool refines = transfer.kind == TransferKind::Jump
                             ? !path_.awaitsEdges(transfer.targets[0])
                             : transfer.kind == TransferKind::Checked;
    for (ValueId& argument : transfer.arguments) {
      argument = states_[argument].replacement;
      argument = refines ? refined(argument) : argument;
    }
    if (isTest(transfer)) {
      simplifyTest(transfer);
    } else if (transfer.kind == TransferKind::Checked) {
      simplifyChecked(transfer);
    }
  }

  void keepEdges(const Transfer& transfer) {
    for (const BlockId target : transfer.targets) {
      path_.keepEdgeTo(target);
      const Values& parameters = function_.blocks[target].parameters;
      for (size_t index = 0; index < parameters.size(); ++index) {
        const ValueId passed =
            transfer.kind == TransferKind::Jump ? transfer.arguments[index] : parameters[index];
        ValueId& incoming = states_[parameters[index]].incoming;
        incoming = !incoming || incoming == passed ? passed : parameters[index];
      }
    }
  }

  Function& function_;
  Context& context_;
  ControlFlow flow_;
  DominatorPath path_;
  Definitions definitions_;
  Store<ValueId, State> states_;
  std::vector<Fact> facts_;
  Map<Hash, Available> available_;
  // Where an operation is sure to overflow. Definitions point into blocks, so the notes are added
  // last.
  std::vector<std::pair<BlockId, debug::Place>> overflows_;
  BlockId current_;
};

}  // namespace

void simplify(Function& function, Context& context) {
  if (context.enabled(Pass::Simplify)) {
    Simplifier(function, context).run();
  }
}

}  // namespace smelt::optimize
