#include "core/ssa/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/containers.hpp"
#include "core/base/error.hpp"
#include "core/ssa/closures.hpp"
#include "core/ssa/control_flow.hpp"
#include "core/ssa/spelling.hpp"

namespace smelt::ssa {
namespace {

using Reps = SmallVector<Rep>;

class Checker {
 public:
  Checker(const Program& program, std::string_view pass) : program_(program), pass_(pass) {}

  void checkProgram() {
    Key previous;
    for (const FunctionPtr& function : program_.functions) {
      function_ = function.get();
      check(previous < function->key, "the functions are not sorted by distinct keys");
      check(!function->blocks.empty(), "it has no entry");
      previous = function->key;
      functions_.emplace(function->key, function_);
    }
    for (const FunctionPtr& function : program_.functions) {
      function_ = function.get();
      checkStructure();
    }
    for (const FunctionPtr& function : program_.functions) {
      function_ = function.get();
      checkFunction();
    }
    const auto main = functions_.find(program_.main);
    function_ = main == functions_.end() ? nullptr : main->second;
    check(function_ != nullptr, "there is no main function");
    check(function_->results.empty() && function_->blocks[entryBlock].parameters.empty(),
          "the main function has parameters or results");
  }

  // Calls are not compared with their callees.
  void checkAlone(const Function& function) {
    function_ = &function;
    check(!function.blocks.empty(), "it has no entry");
    checkStructure();
    checkFunction();
  }

 private:
  void check(bool holds, std::string_view problem) const {
    if (holds) {
      return;
    }
    std::string place = function_ != nullptr ? fmt::format(" in `{}`", function_->name.text()) : "";
    place += block_ ? fmt::format(", block b{}", block_.index) : "";
    place += operation_.empty() ? "" : fmt::format(", at `{}`", operation_);
    throw InternalError(fmt::format("ill-formed IR after `{}`{}: {}", pass_, place, problem));
  }

  auto repsOf(const Values& values) const -> Reps {
    Reps reps;
    for (const ValueId value : values) {
      reps.push_back(function_->values[value].rep);
    }
    return reps;
  }

  // That every id is in range, which the other checks take for granted.
  void checkStructure() {
    const auto checkValues = [&](const Values& values) {
      for (const ValueId value : values) {
        check(value.index < function_->values.size(), "a value does not exist");
      }
    };
    for (const Value& value : function_->values) {
      check(!value.constant || (value.constant.index < function_->constants.size() &&
                                function_->constants[value.constant].rep == value.rep),
            "a value and its constant disagree");
    }
    for (const BlockId id : function_->blocks.ids()) {
      block_ = id;
      const Block& block = function_->blocks[id];
      checkValues(block.parameters);
      checkValues(block.transfer.arguments);
      for (const Instruction& instruction : block.instructions) {
        checkValues(instruction.arguments);
        checkValues(instruction.result ? Values{instruction.result} : Values());
      }
      for (const BlockId target : block.transfer.targets) {
        check(target.index < function_->blocks.size(), "a target does not exist");
        check(target != entryBlock, "the entry is a target");
      }
    }
    block_ = {};
  }

  void checkConstant(const Constant& constant) {
    check((constant.kind == Constant::Kind::Static) == (constant.object != nullptr),
          "a constant disagrees with its kind");
    if (constant.kind == Constant::Kind::Bits) {
      check(constant.bits == zeroExtend(constant.bits, constant.rep), "a constant is too wide");
      check(constant.rep != Rep::Object || constant.bits % 2 == 1, "an immediate is even");
    }
    if (!constant.object || !statics_.insert(constant.object->hash).second) {
      return;
    }
    const Static& object = *constant.object;
    check(staticKeys_.insert(object.key).second, "two different static objects have one key");
    check(object.shape == nullptr || object.shape->fields.size() == object.fields.size(),
          "a static object does not match its shape");
    for (size_t index = 0; index < object.fields.size(); ++index) {
      check(object.fields[index].rep ==
                (object.shape != nullptr ? object.shape->fields[index] : Rep::Object),
            "a static object does not match its shape");
      checkConstant(object.fields[index]);
    }
  }

  void checkFunction() {
    for (const Constant& constant : function_->constants) {
      checkConstant(constant);
    }
    const ControlFlow flow(*function_);
    const Dominators dominators(*function_, flow);
    Store<ValueId, BlockId> homes(function_->values.size());
    const auto define = [&](ValueId value) {
      check(!function_->values[value].constant, "a constant is defined");
      check(!std::exchange(homes[value], block_), "a variable is defined twice");
    };
    const auto use = [&](const Values& values) {
      for (const ValueId value : values) {
        if (!function_->values[value].constant &&
            !(homes[value] && dominators.dominates(homes[value], block_))) {
          check(false, fmt::format("the definition of `{}` (value {}) does not dominate its use",
                                   function_->values[value].name.text(), value.index));
        }
      }
    };
    for (const BlockId id : flow.order()) {
      block_ = id;
      const Block& block = function_->blocks[id];
      operation_ = {};
      std::ranges::for_each(block.parameters, define);
      for (const Instruction& instruction : block.instructions) {
        operation_ = infoOf(instruction.operation.op).name;
        use(instruction.arguments);
        checkInstruction(instruction);
        if (instruction.result) {
          define(instruction.result);
        }
      }
      operation_ = transferNames[static_cast<size_t>(block.transfer.kind)];
      use(block.transfer.arguments);
      checkTransfer(block.transfer);
    }
    block_ = {};
    operation_ = {};
  }

  // The letters are those of `operations.def`.
  void checkSignature(const Operation& operation, const Reps& arguments, const Reps& result) const {
    std::array<std::optional<Rep>, 128> bound{};
    bound['b'] = Rep::W8;
    bound['c'] = Rep::W32;
    bound['i'] = Rep::W64;
    bound['o'] = Rep::Object;
    bound['e'] = operation.element;
    const auto matches = [&](char letter, Rep rep) {
      std::optional<Rep>& known = bound[static_cast<unsigned char>(letter)];
      known = known.value_or(rep);
      return letter == 'a' || letter == '*' ||
             (known == rep && ((letter != 'w' && letter != 'v') || isWord(rep)) &&
              ((letter != 'f' && letter != 'g') || isReal(rep)) && (letter != 'x' || !isReal(rep)));
    };
    const OpInfo& info = infoOf(operation.op);
    check(std::ranges::equal(info.arguments, arguments, matches), "wrong arguments");
    check(std::ranges::equal(info.result, result, matches), "wrong result");
  }

  void checkInstruction(const Instruction& instruction) const {
    const Operation& operation = instruction.operation;
    const Reps arguments = repsOf(instruction.arguments);
    const Reps result = repsOf(instruction.result ? Values{instruction.result} : Values());
    check(hasShape(operation.op) == (operation.shape != nullptr), "a missing or needless shape");
    check((operation.op == Op::ForeignCall || operation.op == Op::ForeignAddress) ==
              (operation.foreign != nullptr),
          "a missing or needless C function");
    check((operation.op == Op::GlobalLoad || operation.op == Op::GlobalStore) ==
              static_cast<bool>(operation.global),
          "a missing or needless global");
    check(operation.effect() != Effect::Raises, "a checked operation must end its block");
    if (operation.op == Op::Construct) {
      check(std::ranges::equal(arguments, operation.shape->fields), "wrong arguments");
      check(result == Reps{Rep::Object}, "wrong result");
      return;
    }
    if (operation.op == Op::ForeignCall) {
      check(std::ranges::equal(arguments, operation.foreign->parameters, {}, {},
                               &Foreign::Parameter::rep),
            "wrong arguments");
      return;
    }
    if (operation.op == Op::VectorLoop) {
      check(arguments.size() >= 4 && function_->constantOf(instruction.arguments[0]) != nullptr,
            "wrong arguments");
      return;
    }
    checkSignature(operation, arguments, result);
    if (operation.shape != nullptr) {
      check(operation.index < operation.shape->fields.size(), "the shape has no such field");
      check(operation.shape->fields[operation.index] == (result.empty() ? arguments[1] : result[0]),
            "the field has another representation");
      check(operation.op == Op::Select || operation.shape->form == Shape::Form::Boxed,
            "the shape has no object");
      // The optimiser's last pass fills in the tail of a cell that it has just made.
      check(operation.op == Op::Select || operation.shape->isMutable || arguments[1] == Rep::Object,
            "the shape is immutable");
    }
  }

  auto parametersOf(BlockId block) const -> Reps {
    return repsOf(function_->blocks[block].parameters);
  }

  void checkSelection(const Transfer& transfer, const Reps& arguments) const {
    const auto& labels = transfer.labels;
    check(arguments.size() == 1, "wrong arguments");
    check(
        transfer.targets.size() == labels.size() + 1 || (listsAllTags(transfer) && !labels.empty()),
        "wrong number of targets");
    check(std::ranges::adjacent_find(labels, std::greater_equal()) == labels.end(),
          "the labels do not ascend");
    const uint64_t last = labels.empty() ? 0 : labels.back();
    if (transfer.kind == TransferKind::Switch) {
      check(isWord(arguments[0]), "wrong arguments");
      check(last == zeroExtend(last, arguments[0]), "a label is too wide");
    } else if (transfer.kind == TransferKind::Dispatch) {
      check(arguments[0] == Rep::W32, "wrong arguments");
    } else {
      check(arguments[0] == Rep::Object, "wrong arguments");
      check(last < uint64_t{transfer.family.immediates} + transfer.family.boxed,
            "the family has no such constructor");
    }
  }

  void checkCall(const Transfer& transfer, const Reps& arguments) const {
    const bool tail = transfer.kind == TransferKind::TailCall;
    const size_t targets = transfer.targets.size();
    check(tail ? targets == 0 : targets == 1 || targets == 2, "wrong number of targets");
    check(targets < 2 || parametersOf(transfer.targets[1]) == Reps{Rep::Object},
          "the handler does not take one exception");
    if (!transfer.callee) {
      check(!arguments.empty() && arguments[0] == Rep::W32, "an indirect call has no code tag");
      return;
    }
    if (functions_.empty()) {
      return;
    }
    const auto found = functions_.find(transfer.callee);
    check(found != functions_.end(), "the callee does not exist");
    const Function& callee = *found->second;
    const auto calleeRep = [&](ValueId value) { return callee.values[value].rep; };
    if (!std::ranges::equal(arguments, callee.blocks[entryBlock].parameters, {}, {}, calleeRep)) {
      check(false, fmt::format("wrong arguments for `{}`", callee.name.text()));
    }
    if (callee.results != (tail ? function_->results : parametersOf(transfer.targets[0]))) {
      check(false, fmt::format("wrong results for `{}`", callee.name.text()));
    }
  }

  void checkTransfer(const Transfer& transfer) const {
    using enum TransferKind;
    const Reps arguments = repsOf(transfer.arguments);
    if (isCall(transfer)) {
      checkCall(transfer, arguments);
      return;
    }
    const TransferKind kind = transfer.kind;
    if (isSelection(transfer)) {
      checkSelection(transfer, arguments);
    } else {
      const size_t targets = kind == Branch || kind == Checked ? 2 : kind == Jump ? 1 : 0;
      check(transfer.targets.size() == targets, "wrong number of targets");
    }
    if (kind == Checked) {
      check(infoOf(transfer.op).effect == Effect::Raises, "the operation is not a checked one");
      checkSignature({.op = transfer.op}, arguments, parametersOf(transfer.targets[0]));
    }
    for (size_t index = kind == Jump || kind == Checked ? 1 : 0; index < transfer.targets.size();
         ++index) {
      check(parametersOf(transfer.targets[index]).empty(), "a target has parameters");
    }
    check(kind != Jump || arguments == parametersOf(transfer.targets[0]), "wrong arguments");
    check(kind != Branch || arguments == Reps{Rep::W8}, "wrong arguments");
    check(kind != Return || arguments == function_->results, "wrong arguments");
    check(kind != Raise || arguments == Reps{Rep::Object}, "wrong arguments");
  }

  const Program& program_;
  std::string_view pass_;
  Map<Key, const Function*> functions_;
  Set<Hash> statics_;
  Set<Key> staticKeys_;
  const Function* function_ = nullptr;
  BlockId block_;
  std::string_view operation_;
};

}  // namespace

void verify(const Program& program, std::string_view pass) {
  Checker(program, pass).checkProgram();
}

void verify(const Function& function, std::string_view pass) {
  const Program none;
  Checker(none, pass).checkAlone(function);
}

}  // namespace smelt::ssa
