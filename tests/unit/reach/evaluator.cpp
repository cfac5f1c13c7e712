#include "tests/unit/reach/evaluator.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <span>

#include "core/base/fold.hpp"

namespace smelt::test {
namespace {

using cps::BlockId;
using cps::TransferKind;
using cps::VarId;

struct Binding;
struct Object;

struct Value {
  Constant constant;
  Object* object = nullptr;
};

// Where the machine is. `stack` holds the caller's state, at its call.
struct State {
  size_t instance = 0;
  BlockId block;
  const Binding* bindings = nullptr;
  const State* stack = nullptr;
};

// A record, or else a closure or a continuation.
struct Object {
  const Shape* shape = nullptr;
  std::vector<Value> fields;
  Key code;
  State start;
};

// Its address is its identity.
struct Binding {
  VarId variable;
  Value value;
  const Binding* older = nullptr;
};

auto find(const Binding* bindings, VarId variable) -> const Binding* {
  while (bindings != nullptr && bindings->variable != variable) {
    bindings = bindings->older;
  }
  return bindings;
}

class Machine {
 public:
  explicit Machine(const Session& session) : session_(session) {}

  auto run() -> Observed {
    state_ = functionOf(session_.program.main).object->start;
    while (observed_.violation.empty() && step()) {
    }
    return observed_;
  }

 private:
  auto instance() const -> const cps::Instance& {
    return *session_.program.instances[state_.instance];
  }
  auto facts() const -> const flow::Facts& { return *session_.facts[state_.instance]; }
  auto allocate(Object object) -> Value { return {{}, &objects_.emplace_back(std::move(object))}; }

  void check(bool holds, const char* claim) {
    if (!holds && observed_.violation.empty()) {
      observed_.violation = claim;
    }
  }

  void bind(VarId variable, const Value& value) {
    state_.bindings = &bindings_.emplace_back(Binding{variable, value, state_.bindings});
  }

  auto functionOf(Key key) -> Value {
    const auto& instances = session_.program.instances;
    const size_t index = std::ranges::find(instances, key, &cps::Instance::key) - instances.begin();
    return allocate(
        {.code = key, .start = {index, instances[index]->lambdas[cps::rootLambda].entry}});
  }

  auto valueOf(const Constant& constant) -> Value {
    if (!constant.object || constant.object->shape == nullptr) {
      return {constant};
    }
    if (!statics_.contains(constant.bits)) {
      Object object{constant.object->shape};
      for (const Constant& field : constant.object->fields) {
        object.fields.push_back(valueOf(field));
      }
      statics_[constant.bits] = allocate(std::move(object));
    }
    return statics_[constant.bits];
  }

  auto valuesOf(const cps::Vars& variables) -> std::vector<Value> {
    std::vector<Value> values;
    for (const VarId id : variables) {
      const cps::Var& variable = instance().variables[id];
      if (variable.isFloating()) {
        values.push_back(variable.function ? functionOf(variable.function)
                                           : valueOf(*instance().constantOf(id)));
      } else {
        values.push_back(find(state_.bindings, id)->value);
      }
    }
    return values;
  }

  auto perform(const cps::Operate& operate) -> Value {
    const Operation& operation = operate.operation;
    const std::vector<Value> values = valuesOf(operate.arguments);
    switch (operation.op) {
      case Op::Construct:
        return allocate({operation.shape, values});
      case Op::Select:
        return values[0].object->fields.at(operation.index);
      case Op::Update:
        return values[0].object->fields.at(operation.index) = values[1];
      case Op::GlobalLoad:
        return globals_.at(operation.global);
      case Op::GlobalStore:
        return globals_[operation.global] = values[0];
      case Op::NoteRaise:
      case Op::NoteVariable:
        return {};
      case Op::Identical: {
        const bool same =
            values[0].object == values[1].object && values[0].constant == values[1].constant;
        return {bitsConstant(Rep::W8, same ? 1 : 0)};
      }
      default: {
        const std::vector<Constant> constants{values.at(0).constant, values.at(1).constant};
        const std::optional<Constant> result =
            fold(operation, instance().variables[operate.result].rep, constants);
        check(result.has_value(), "an operation is one that the evaluator knows");
        return {result.value_or(Constant())};
      }
    }
  }

  void define(const cps::Define& define) {
    std::vector<Object*> closures;
    for (const cps::LambdaId id : define.lambdas) {
      const cps::Lambda& lambda = instance().lambdas[id];
      bind(lambda.self, allocate({.code = lambda.key, .start = {state_.instance, lambda.entry}}));
      closures.push_back(state_.bindings->value.object);
    }
    for (Object* closure : closures) {
      closure->start.bindings = state_.bindings;
    }
  }

  void enter(BlockId block, std::span<const Value> values = {}) {
    state_.block = block;
    for (size_t index = 0; index < values.size(); ++index) {
      bind(instance().blocks[block].parameters.at(index), values[index]);
    }
  }

  void checkCall(const Object& callee) {
    if (const flow::Callees* callees = facts().calleesAt(state_.block)) {
      check(std::ranges::count(callees->members, callee.code, &flow::Callees::Callee::key) == 1,
            "a call reaches only the callees that flow analysis names");
    }
    const reach::Verdicts& verdicts = *session_.verdicts[state_.instance];
    const auto verdict = std::ranges::find(verdicts, state_.block, &reach::ClosureVerdict::call);
    if (verdict == verdicts.end() || !reach::allowsSuperBeta(verdict->environment)) {
      return;
    }
    if (!free_.contains(state_.instance)) {
      free_[state_.instance] =
          reach::findFreeVariables(instance(), facts(), cps::Scopes(instance()), verdicts);
    }
    observed_.unchangedCalls +=
        std::holds_alternative<reach::Unchanged>(verdict->environment) ? 1 : 0;
    for (const VarId variable : free_[state_.instance][verdict->callee]) {
      check(find(state_.bindings, variable) == find(callee.start.bindings, variable),
            "an unchanged variable has the binding that it had at the capture");
    }
  }

  auto step() -> bool {
    check(facts().canRun[state_.block], "only code that flow analysis reaches runs");
    const cps::Block& block = instance().blocks[state_.block];
    for (const cps::Statement& statement : block.statements) {
      if (const auto* operate = std::get_if<cps::Operate>(&statement)) {
        bind(operate->result, perform(*operate));
      } else {
        define(std::get<cps::Define>(statement));
      }
    }
    if (block.transfer.kind != TransferKind::Return && block.transfer.kind != TransferKind::Raise) {
      transfer(block.transfer, valuesOf(block.transfer.arguments));
      return true;
    }
    const std::vector<Value> results = valuesOf(block.parameters);
    if (state_.stack == nullptr) {
      return false;
    }
    state_ = *state_.stack;
    const size_t exit = block.transfer.kind == TransferKind::Return ? 0 : 1;
    enter(instance().blocks[state_.block].transfer.targets[exit], results);
    return true;
  }

  void transfer(const cps::Transfer& transfer, const std::vector<Value>& values) {
    switch (transfer.kind) {
      case TransferKind::Jump:
        enter(transfer.targets[0], values);
        break;
      case TransferKind::Branch:
        enter(transfer.targets[values[0].constant.bits != 0 ? 0 : 1]);
        break;
      case TransferKind::Switch:
      case TransferKind::Case: {
        uint64_t label = values[0].constant.bits >> (transfer.kind == TransferKind::Case ? 1 : 0);
        if (values[0].object != nullptr) {
          label = transfer.family.immediates + values[0].object->shape->tag;
        }
        enter(
            transfer.targets[std::ranges::find(transfer.labels, label) - transfer.labels.begin()]);
        break;
      }
      case TransferKind::Capture: {
        State resumed = state_;
        resumed.block = transfer.targets[1];
        const Key code = flow::continuationOf(
            instance(), cps::Scopes(instance()).lambdaOf(state_.block), state_.block);
        enter(transfer.targets[0], std::vector{allocate({.code = code, .start = resumed})});
        break;
      }
      case TransferKind::Call:
      case TransferKind::Throw: {
        const Object& callee = *values[0].object;
        checkCall(callee);
        const State* caller = &states_.emplace_back(state_);
        state_ = callee.start;
        state_.stack = transfer.kind == TransferKind::Call ? caller : state_.stack;
        enter(state_.block, std::span(values).subspan(1));
        break;
      }
      default:
        check(false, "unreachable code is not reached");
    }
  }

  const Session& session_;
  State state_;
  std::deque<Object> objects_;
  std::deque<Binding> bindings_;
  std::deque<State> states_;
  std::map<Key, Value> globals_;
  std::map<uint64_t, Value> statics_;
  std::map<size_t, reach::FreeVariables> free_;
  Observed observed_;
};

}  // namespace

auto evaluate(const Session& session) -> Observed { return Machine(session).run(); }

}  // namespace smelt::test
