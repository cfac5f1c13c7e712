#include "core/closure/types/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "core/ssa/control_flow.hpp"

namespace smelt::closure {
namespace {

using ssa::TransferKind;
using ssa::ValueId;
using Kind = Type::Kind;

class TypeChecker {
 public:
  // With `completed`, which is the same typing, a missing coercion is added there.
  TypeChecker(const ssa::Program& program, const Typing& typing, Typing* completed)
      : program_(program), typing_(typing), types_(typing.types), completed_(completed) {}

  void run() {
    for (const ssa::FunctionPtr& function : program_.functions) {
      function_ = functions_[function->key] = function.get();
      const auto found = typing_.functions.find(function->key);
      check(found != typing_.functions.end() &&
                found->second.values.size() == function->values.size() &&
                found->second.results.size() == function->results.size(),
            "it has no types");
    }
    for (const ssa::FunctionPtr& function : program_.functions) {
      checkFunction(*function);
    }
  }

 private:
  // In an arm of a dispatch: the closure, and the constructor that it has there.
  struct Arm {
    ValueId closure;
    const Constructor* constructor = nullptr;
  };

  void check(bool holds, std::string_view problem) const {
    if (!holds) {
      throw InternalError(
          fmt::format("ill-typed IR after `closure` in `{}`{}: {}", function_->name.text(),
                      point_.first ? fmt::format(", block b{}", point_.first.index) : "", problem));
    }
  }

  auto constructorOf(Key tag) const -> const Constructor& {
    const auto found = typing_.constructors.find(tag);
    check(found != typing_.constructors.end(), "a code tag is no constructor");
    return found->second;
  }

  auto typeOf(ValueId value) const -> TypeId {
    return value == arm_.closure ? arm_.constructor->alone : own_->values[value];
  }
  auto kindOf(ValueId value) const -> Kind { return types_[typeOf(value)].kind; }

  auto isCoercible(TypeId from, TypeId to) -> bool {
    if (from == to || coercible_.contains(std::pair(from, to))) {
      return true;
    }
    const Type& source = types_[from];
    const Type& target = types_[to];
    const auto fits = [&](TypeId part, TypeId wanted) { return isCoercible(part, wanted); };
    const bool holds = source.kind == target.kind &&
                       (source.kind == Kind::Closure
                            ? std::ranges::includes(target.tags, source.tags)
                            : source.kind == Kind::Tuple && source.shape == target.shape &&
                                  std::ranges::equal(source.fields, target.fields, fits));
    if (holds) {
      coercible_.emplace(from, to);
    }
    return holds;
  }

  // The operand at this position of the current point goes where `to` is wanted.
  void pass(size_t position, TypeId from, TypeId to) {
    const Operand operand(point_, position);
    const auto stated = own_->coercions.find(operand);
    if (stated != own_->coercions.end()) {
      check(stated->second == Coercion{from, to}, "a coercion is between other types");
    }
    if (from == to) {
      return;
    }
    check(isCoercible(from, to),
          "a value has the wrong type, and no coercion leads to the right one");
    if (completed_ != nullptr) {
      completed_->functions.at(function_->key).coercions[operand] = {from, to};
    } else {
      check(stated != own_->coercions.end(), "a coercion is missing");
    }
  }

  template <class Wanted>
  void passAll(const ssa::Values& values, const Wanted& wanted) {
    check(values.size() == wanted.size(), "the number of values is wrong");
    for (size_t position = 0; position < values.size(); ++position) {
      pass(position, typeOf(values[position]), wanted[position]);
    }
  }

  auto parametersOf(const ssa::Function& function, ssa::BlockId block) const
      -> std::vector<TypeId> {
    const FunctionTyping& typing = typing_.functions.at(function.key);
    std::vector<TypeId> types;
    for (const ValueId parameter : function.blocks[block].parameters) {
      types.push_back(typing.values[parameter]);
    }
    return types;
  }

  static auto isCodeTag(const Constant* constant) -> bool {
    return constant != nullptr && constant->kind == Constant::Kind::CodeTag;
  }

  void checkValue(ValueId value) const {
    const Type& type = types_[own_->values[value]];
    check(type.rep == function_->values[value].rep, "a type has another representation");
    const Constant* constant = function_->constantOf(value);
    if (constant == nullptr || type.kind == Kind::Scalar) {
      return;
    }
    const Static* object = constant->object.get();
    if (object != nullptr && !object->fields.empty() && isCodeTag(object->fields.data())) {
      const Key tag{object->fields[0].bits};
      check(std::ranges::binary_search(type.tags, tag) && constructorOf(tag).shape == object->shape,
            "a static closure does not fit its datatype");
    } else if (type.kind != Kind::Data) {
      check(type.tags.size() == 1 && constructorOf(type.tags[0]).shape == nullptr,
            "a dummy stands for a closure that is needed");
    }
  }

  // The types of the fields or the element that the instruction reaches in `object`.
  auto fieldsOf(ValueId object, const Shape* shape) const -> const std::vector<TypeId>& {
    const Type& type = types_[typeOf(object)];
    if (type.kind == Kind::Tuple) {
      check(type.shape == shape, "a tuple is used with another shape");
      return type.fields;
    }
    check(type.kind == Kind::Data, "a closure is used as data");
    const auto found = own_->records.find(point_);
    check(found != own_->records.end(), "data is used without a record");
    const Record& record = typing_.records[found->second];
    check(record.owner == typeOf(object) && record.shape == shape,
          "data is used with the record of another type");
    return record.fields;
  }

  void checkConstruct(const ssa::Instruction& instruction) {
    const Shape* shape = instruction.operation.shape;
    const Constant* first = function_->constantOf(instruction.arguments[0]);
    if (!isCodeTag(first)) {
      passAll(instruction.arguments, fieldsOf(instruction.result, shape));
      return;
    }
    const Constructor& constructor = constructorOf(Key{first->bits});
    check(std::ranges::binary_search(types_[typeOf(instruction.result)].tags, Key{first->bits}),
          "a closure is built for a datatype without that constructor");
    check(constructor.shape == shape, "a closure is built with another shape");
    passAll(instruction.arguments, constructor.fields);
  }

  void checkClosureSelect(const ssa::Instruction& instruction) {
    const Operation& operation = instruction.operation;
    const TypeId closure = typeOf(instruction.arguments[0]);
    const bool isTag = operation.index == 0 && operation.shape->fields[0] == Rep::W32;
    if (isTag) {
      closureOfTag_[instruction.result] = instruction.arguments[0];
      if (!tagged_.insert(closure).second) {
        return;
      }
    }
    for (const Key tag : types_[closure].tags) {
      const Constructor& constructor = constructorOf(tag);
      check(constructor.shape != nullptr, "a selection may meet a dummy");
      check(isTag || constructor.shape == operation.shape,
            "a selection has the shape of another closure");
      check(constructor.fields[operation.index] == typeOf(instruction.result),
            "a selection gives a field of another type");
    }
  }

  // Of an instruction that reads from a place of that type, or writes its last argument there.
  void checkAccess(const ssa::Instruction& instruction, TypeId place) {
    if (instruction.result) {
      check(typeOf(instruction.result) == place, "a selection gives a field of another type");
    } else {
      pass(instruction.arguments.size() - 1, typeOf(instruction.arguments.back()), place);
    }
  }

  void checkGlobal(const ssa::Instruction& instruction) {
    const auto found = typing_.globals.find(instruction.operation.global);
    if (found != typing_.globals.end()) {
      checkAccess(instruction, found->second);
    } else {
      check(kindOf(instruction.result ? instruction.result : instruction.arguments[0]) ==
                Kind::Scalar,
            "a global has no type");
    }
  }

  // It makes no closure, and looks into none.
  void checkPlain(const ssa::Instruction& instruction) const {
    const auto isPlain = [&](ValueId value) {
      return kindOf(value) == Kind::Scalar || kindOf(value) == Kind::Data;
    };
    const Op op = instruction.operation.op;
    check(op == Op::Identical || std::ranges::all_of(instruction.arguments, isPlain),
          "a closure is used as data");
    check(!instruction.result || isPlain(instruction.result), "a closure comes from nowhere");
    if (op == Op::ArrayCopy || op == Op::ArrayFreeze || op == Op::ArrayFreezePrefix) {
      const ValueId other = op == Op::ArrayCopy ? instruction.arguments[2] : instruction.result;
      check(typeOf(instruction.arguments[0]) == typeOf(other), "elements change their type");
    }
  }

  void checkInstruction(const ssa::Instruction& instruction) {
    const Operation& operation = instruction.operation;
    const Op op = operation.op;
    const bool isOfElement = operation.element == Rep::Object &&
                             (op == Op::ArraySub || op == Op::VectorSub || op == Op::ArrayUpdate);
    if (op == Op::Construct) {
      checkConstruct(instruction);
    } else if (op == Op::Select && kindOf(instruction.arguments[0]) == Kind::Closure) {
      checkClosureSelect(instruction);
    } else if (op == Op::Select || op == Op::Update || isOfElement) {
      checkAccess(instruction,
                  fieldsOf(instruction.arguments[0], operation.shape)[operation.index]);
    } else if (op == Op::GlobalLoad || op == Op::GlobalStore) {
      checkGlobal(instruction);
    } else if (op == Op::ForeignCall && own_->records.contains(point_)) {
      checkAccess(instruction, typing_.records[own_->records.at(point_)].fields[0]);
    } else {
      checkPlain(instruction);
    }
  }

  auto closureOfTag(ValueId tag) const -> ValueId {
    const auto found = closureOfTag_.find(tag);
    check(found != closureOfTag_.end(), "a code tag does not come from a closure");
    return found->second;
  }

  auto nameOf(Key tag) const -> std::string_view {
    const auto found = functions_.find(constructorOf(tag).code);
    return found != functions_.end() ? found->second->name.text() : "a function without code";
  }

  void checkDispatch(const ssa::Transfer& dispatch, const ssa::ControlFlow& flow) {
    const ValueId closure = closureOfTag(dispatch.arguments[0]);
    const std::vector<Key>& tags = types_[typeOf(closure)].tags;
    for (const Key tag : tags) {
      const auto label = std::ranges::find(dispatch.labels, tag.bits);
      if (label == dispatch.labels.end()) {
        check(false, fmt::format("a dispatch has no arm for `{}`", nameOf(tag)));
      }
      const ssa::BlockId arm =
          dispatch.targets[static_cast<size_t>(label - dispatch.labels.begin())];
      check(flow.predecessors(arm).size() == 1, "an arm of a dispatch is shared");
      arms_[arm] = {closure, &constructorOf(tag)};
    }
    check(dispatch.targets.size() == tags.size(),
          "a dispatch has an arm for no constructor of its datatype");
  }

  auto resultsWantedBy(const ssa::Transfer& call) const -> std::vector<TypeId> {
    return call.kind == TransferKind::TailCall ? own_->results
                                               : parametersOf(*function_, call.targets[0]);
  }

  void checkDirectCall(const ssa::Transfer& call) {
    passAll(call.arguments, parametersOf(*functions_.at(call.callee), ssa::entryBlock));
    const std::vector<TypeId>& results = typing_.functions.at(call.callee).results;
    const std::vector<TypeId> wanted = resultsWantedBy(call);
    for (size_t index = 0; index < results.size(); ++index) {
      pass(call.arguments.size() + index, results[index], wanted[index]);
    }
  }

  // The table of code tags has an arm for each constructor, whose coercions are not written out.
  void checkIndirectCall(const ssa::Transfer& call) {
    check(call.arguments.size() >= 2 && closureOfTag(call.arguments[0]) == call.arguments[1],
          "an indirect call passes another closure than that of its code tag");
    std::vector<TypeId> arguments;
    for (const ValueId argument : std::span(call.arguments).subspan(1)) {
      arguments.push_back(typeOf(argument));
    }
    const std::vector<TypeId> wanted = resultsWantedBy(call);
    if (!indirectCalls_.emplace(arguments, wanted).second) {
      return;
    }
    const auto fits = [&](TypeId from, TypeId to) { return isCoercible(from, to); };
    for (const Key tag : types_[arguments[0]].tags) {
      const auto callee = functions_.find(tag);
      if (callee == functions_.end() || !callee->second->escapes) {
        check(false, fmt::format("the table of code tags has no arm for `{}`", nameOf(tag)));
      }
      arguments[0] = constructorOf(tag).alone;
      check(std::ranges::equal(arguments, parametersOf(*callee->second, ssa::entryBlock), fits) &&
                std::ranges::equal(typing_.functions.at(tag).results, wanted, fits),
            "an indirect call does not fit one of its callees");
    }
  }

  // A call through a variable reaches every constructor of its datatype, even if it does not look
  // at the closure.
  void checkCallees(const ssa::Transfer& transfer, TypeId callees) const {
    if (transfer.kind == TransferKind::Dispatch || (isCall(transfer) && !transfer.callee)) {
      check(typeOf(closureOfTag(transfer.arguments[0])) == callees,
            "a call looks at a closure of another datatype");
      return;
    }
    for (const Key tag : types_[callees].tags) {
      if (!isCall(transfer) || transfer.callee != constructorOf(tag).code) {
        check(false, fmt::format("a call has no arm for `{}`", nameOf(tag)));
      }
    }
  }

  void checkTransfer(const ssa::Transfer& transfer, const ssa::ControlFlow& flow) {
    if (const auto callees = own_->callees.find(point_.first); callees != own_->callees.end()) {
      checkCallees(transfer, callees->second);
    }
    check(arm_.constructor == nullptr ||
              (isCall(transfer) && transfer.callee == arm_.constructor->code),
          "an arm of a dispatch does not call its constructor's function");
    switch (transfer.kind) {
      case TransferKind::Jump:
        return passAll(transfer.arguments, parametersOf(*function_, transfer.targets[0]));
      case TransferKind::Return:
        return passAll(transfer.arguments, own_->results);
      case TransferKind::Raise:
        return passAll(transfer.arguments, std::array{typing_.exception});
      case TransferKind::Case:
        return check(kindOf(transfer.arguments[0]) == Kind::Data, "a closure is used as data");
      case TransferKind::Dispatch:
        return checkDispatch(transfer, flow);
      case TransferKind::Call:
      case TransferKind::TailCall:
        check(transfer.targets.size() < 2 ||
                  parametersOf(*function_, transfer.targets[1])[0] == typing_.exception,
              "a handler does not take an exception");
        return transfer.callee ? checkDirectCall(transfer) : checkIndirectCall(transfer);
      default:
        return;
    }
  }

  void checkFunction(const ssa::Function& function) {
    function_ = &function;
    own_ = &typing_.functions.at(function.key);
    point_ = {};
    closureOfTag_.clear();
    arms_ = Store<ssa::BlockId, Arm>(function.blocks.size());
    for (const ValueId value : function.values.ids()) {
      checkValue(value);
    }
    const ssa::ControlFlow flow(function);
    for (const ssa::BlockId id : flow.order()) {
      point_ = {id, 0};
      arm_ = arms_[id];
      for (const ssa::Instruction& instruction : function.blocks[id].instructions) {
        checkInstruction(instruction);
        ++point_.second;
      }
      checkTransfer(function.blocks[id].transfer, flow);
    }
  }

  const ssa::Program& program_;
  const Typing& typing_;
  const Types& types_;
  Typing* completed_;
  Map<Key, const ssa::Function*> functions_;
  // What has passed once: coercions, selections of a datatype's tag, and indirect calls by the
  // types of their arguments and results.
  Set<std::pair<TypeId, TypeId>> coercible_;
  Set<TypeId> tagged_;
  Set<std::pair<std::vector<TypeId>, std::vector<TypeId>>> indirectCalls_;

  const ssa::Function* function_ = nullptr;
  const FunctionTyping* own_ = nullptr;
  Map<ValueId, ValueId> closureOfTag_;
  Store<ssa::BlockId, Arm> arms_;
  Point point_;
  Arm arm_;
};

}  // namespace

void insertCoercions(const ssa::Program& program, Typing& typing) {
  TypeChecker(program, typing, &typing).run();
}

void checkTypes(const ssa::Program& program, const Typing& typing) {
  TypeChecker(program, typing, nullptr).run();
}

}  // namespace smelt::closure
