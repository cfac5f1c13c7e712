#include "core/closure/lower.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>

#include "core/base/error.hpp"
#include "core/ssa/closures.hpp"
#include "core/ssa/places.hpp"

namespace smelt::closure {
namespace {

using cps::LambdaId;
using cps::VarId;
using ssa::ValueId;
using ssa::Values;

auto tagOf(const flow::Callees::Callee& callee) -> Key {
  return callee.isInstance ? closureEntryKey(callee.key) : callee.key;
}

auto tagShape() -> const Shape* {
  static const Shape* const shape = shapeOf(std::array{Rep::W32}, ssa::closureTag);
  return shape;
}

auto staticClosure(Key tag) -> Constant { return staticRecord(tagShape(), {codeTag(tag)}); }

auto closureEntry(const ssa::Function& function) -> ssa::Function {
  ssa::Function entry{.key = closureEntryKey(function.key),
                      .name = function.name,
                      .site = siteOfWrapper(function.site),
                      .escapes = true,
                      .results = function.results};
  ssa::Block block{.parameters = {entry.addVariable(Rep::Object)},
                   .transfer = {.kind = ssa::TransferKind::TailCall,
                                .callee = function.key,
                                .site = forwardedSite,
                                .place = debug::wholeFunction}};
  entry.scopes.add(function.scopes[debug::ownScope]);
  for (const ValueId parameter : function.blocks[ssa::entryBlock].parameters) {
    block.parameters.push_back(entry.addVariable(function.values[parameter].rep));
    block.transfer.arguments.push_back(block.parameters.back());
  }
  entry.blocks.add(std::move(block));
  return entry;
}

class Lowering {
 public:
  Lowering(const Inputs& inputs, const Plan& plan)
      : inputs_(inputs),
        instance_(*inputs.instance),
        plan_(plan),
        values_(instance_.variables.size()),
        blocks_(instance_.blocks.size()) {}

  auto lowerLambda(LambdaId id, Provenance* provenance) -> ssa::Function {
    provenance_ = provenance;
    id_ = id;
    lambda_ = &instance_.lambdas[id];
    out_ = {.key = lambda_->key,
            .name = functionName(),
            .site = lambda_->origin.site,
            .escapes = id != cps::rootLambda && inputs_.access[id] == Access::Indirect,
            .initialiser = id == cps::rootLambda && instance_.isInitialiser};
    for (const VarId result : instance_.blocks[lambda_->returns].parameters) {
      out_.results.push_back(instance_.variables[result].rep);
    }
    places_.reset();
    if (lambda_->scope) {
      places_ = std::make_unique<debug::ScopeCompactor>(instance_.scopes, lambda_->scope);
    }
    current_ = blockOf(lambda_->entry);
    receiveFreeVariables();
    const std::vector<cps::BlockId> polled = blocksThatPoll();
    // In reverse postorder, whatever reaches a block first has already asked for it.
    for (const cps::BlockId block : lambda_->blocks()) {
      if (blocks_[block] && inputs_.flow.canRun(block)) {
        current_ = blocks_[block];
        if (std::ranges::binary_search(polled, block)) {
          emit({.op = Op::Poll}, {}, {});
        }
        lowerBlock(block);
      }
    }
    for (const VarId variable : std::exchange(bound_, {})) {
      values_[variable] = {};
    }
    out_.scopes = places_ ? places_->finish() : debug::Scopes(1);
    if (debug::Scope& own = out_.scopes[debug::ownScope]; !own.declaration) {
      own.name = out_.name;
    }
    return std::move(out_);
  }

 private:
  auto placeOf(debug::Place place, bool allocates = false) -> debug::Place {
    if (!places_) {
      return {};
    }
    return allocates ? places_->ofAllocation(place) : (*places_)(place);
  }

  auto functionName() const -> Symbol {
    const std::string_view outer = instance_.qualifiedName.text();
    if (id_ == cps::rootLambda) {
      return outer.empty() ? Symbol("toplevel") : instance_.qualifiedName;
    }
    const std::string_view own = lambda_->origin.name.text();
    return Symbol(std::string(outer.empty() ? "toplevel" : outer) + '.' +
                  std::string(own.empty() ? "fn" : own));
  }

  // Every cycle passes the head of a loop, or the entry of a function that calls. Sorted. The Basis
  // Library polls only where it says so, which keeps its own state whole.
  auto blocksThatPoll() const -> std::vector<cps::BlockId> {
    std::vector<cps::BlockId> polled;
    if (!inputs_.polls || instance_.lambdas[cps::rootLambda].origin.site.inBasis) {
      return polled;
    }
    for (const cps::BlockId block : lambda_->blocks()) {
      const cps::Transfer& transfer = instance_.blocks[block].transfer;
      if (transfer.kind == cps::TransferKind::Call) {
        polled.push_back(lambda_->entry);
      }
      std::ranges::copy_if(transfer.targets, std::back_inserter(polled),
                           [&](cps::BlockId target) { return target <= block; });
    }
    std::ranges::sort(polled);
    return polled;
  }

  auto bind(VarId variable, ValueId value) -> ValueId {
    bound_.push_back(variable);
    return values_[variable] = value;
  }

  // For a value that is new.
  auto introduce(VarId variable, ValueId value) -> ValueId {
    if (provenance_ != nullptr) {
      provenance_->variables.emplace(value, variable);
    }
    return bind(variable, value);
  }

  auto define(VarId variable) -> ValueId {
    const cps::Var& declared = instance_.variables[variable];
    return introduce(variable, out_.addVariable(declared.rep, declared.name));
  }

  auto valueOf(VarId variable) -> ValueId {
    if (values_[variable]) {
      return values_[variable];
    }
    const cps::Var& used = instance_.variables[variable];
    if (used.constant) {
      return introduce(variable, out_.addConstant(instance_.constants[used.constant]));
    }
    if (used.function) {
      return introduce(variable, out_.addConstant(staticClosure(closureEntryKey(used.function))));
    }
    require(used.lambda && !plan_[used.lambda].isAllocated(),
            "closure: a variable is neither bound nor captured");
    const bool isCalled = plan_[used.lambda].convention == Convention::Closure;
    return introduce(variable,
                     out_.addConstant(isCalled ? staticClosure(instance_.lambdas[used.lambda].key)
                                               : bitsConstant(Rep::Object, 1)));
  }

  template <class Variables>
  void appendValues(const Variables& variables, Values& values) {
    for (const VarId variable : variables) {
      values.push_back(valueOf(variable));
    }
  }

  auto blockOf(cps::BlockId block) -> ssa::BlockId {
    if (!blocks_[block]) {
      ssa::Block made;
      for (const VarId parameter : instance_.blocks[block].parameters) {
        made.parameters.push_back(define(parameter));
      }
      blocks_[block] = out_.blocks.add(std::move(made));
    }
    return blocks_[block];
  }

  void emit(const Operation& operation, ValueId result, Values arguments, debug::Place place = {}) {
    out_.blocks[current_].instructions.push_back(
        {operation, result, std::move(arguments), placeOf(place, isAllocation(operation))});
  }

  auto closureShape(LambdaId id) const -> const Shape* {
    SmallVector<Rep, 16> reps{Rep::W32};
    for (const VarId variable : plan_[id].captured) {
      reps.push_back(instance_.variables[variable].rep);
    }
    return shapeOf(reps, ssa::closureTag);
  }

  auto buildClosure(LambdaId id) -> ValueId {
    Values fields{out_.addConstant(codeTag(instance_.lambdas[id].key))};
    appendValues(plan_[id].captured, fields);
    const ValueId closure = define(instance_.lambdas[id].self);
    emit({.op = Op::Construct, .shape = closureShape(id)}, closure, std::move(fields),
         instance_.lambdas[id].place);
    return closure;
  }

  // Binds the lambda to a closure with its free variables; `spare` is one of its cycle, if any.
  auto bindClosure(LambdaId id, ValueId spare) -> ValueId {
    const bool tagMatters = inputs_.access[id] >= Access::Closure;
    return spare && !tagMatters ? bind(instance_.lambdas[id].self, spare) : buildClosure(id);
  }

  void receiveFreeVariables() {
    const LambdaPlan& plan = plan_[id_];
    Values& parameters = out_.blocks[current_].parameters;
    if (plan.convention == Convention::Lifted) {
      for (const VarId variable : plan.captured) {
        parameters.push_back(define(variable));
      }
      return;
    }
    closure_ = out_.addVariable(Rep::Object, lambda_->origin.name);
    parameters.insert(parameters.begin(), closure_);
    const Shape* shape = closureShape(id_);
    for (uint32_t index = 0; index < plan.captured.size(); ++index) {
      emit({.op = Op::Select, .index = index + 1, .shape = shape}, define(plan.captured[index]),
           {closure_});
    }
    if (plan.isAllocated() && plan.cycle.empty()) {
      bind(lambda_->self, closure_);
    }
    for (const LambdaId member : plan.cycle) {
      bindClosure(member, closure_);
    }
  }

  void lowerDefine(const cps::Define& define) {
    std::vector<LambdaId> lambdas = define.lambdas;
    std::erase_if(lambdas, [&](LambdaId id) { return !plan_[id].isAllocated(); });
    std::ranges::stable_sort(lambdas, {}, [&](LambdaId id) { return plan_[id].rank; });
    ValueId previous;
    for (size_t index = 0; index < lambdas.size(); ++index) {
      const bool sameCycle =
          index > 0 && plan_[lambdas[index - 1]].rank == plan_[lambdas[index]].rank;
      previous = bindClosure(lambdas[index], sameCycle ? previous : ValueId());
    }
  }

  void lowerBlock(cps::BlockId id) {
    const cps::Block& block = instance_.blocks[id];
    for (const cps::Statement& statement : block.statements) {
      if (const auto* operate = std::get_if<cps::Operate>(&statement)) {
        if (operate->operation.op == Op::Poll && !inputs_.polls) {
          continue;
        }
        if (provenance_ != nullptr) {
          provenance_->operations.push_back(
              {{current_, out_.blocks[current_].instructions.size()}, operate});
        }
        Values arguments;
        appendValues(operate->arguments, arguments);
        emit(operate->operation, operate->result ? define(operate->result) : ValueId(),
             std::move(arguments), operate->place);
      } else {
        lowerDefine(std::get<cps::Define>(statement));
      }
    }
    ssa::Transfer transfer =
        block.transfer.kind == cps::TransferKind::Call ? lowerCall(id) : lowerTransfer(block);
    transfer.place = placeOf(block.transfer.place);
    out_.blocks[current_].transfer = std::move(transfer);
  }

  auto jumpTo(cps::BlockId target, Values arguments, const Site& site) -> ssa::Transfer {
    ssa::Transfer out{
        .kind = ssa::TransferKind::Jump, .arguments = std::move(arguments), .site = site};
    if (target == lambda_->returns || target == lambda_->raises) {
      out.kind = target == lambda_->returns ? ssa::TransferKind::Return : ssa::TransferKind::Raise;
    } else {
      out.targets = {blockOf(target)};
    }
    return out;
  }

  auto lowerTransfer(const cps::Block& block) -> ssa::Transfer {
    const cps::Transfer& from = block.transfer;
    ssa::Transfer out{
        .op = from.op, .family = from.family, .labels = from.labels, .site = from.site};
    appendValues(from.arguments, out.arguments);
    switch (from.kind) {
      case cps::TransferKind::Jump:
        return jumpTo(from.targets[0], std::move(out.arguments), from.site);
      case cps::TransferKind::Return:
      case cps::TransferKind::Raise:
        appendValues(block.parameters, out.arguments);
        out.kind = from.kind == cps::TransferKind::Return ? ssa::TransferKind::Return
                                                          : ssa::TransferKind::Raise;
        return out;
      case cps::TransferKind::Branch:
        for (size_t arm = 0; arm < 2; ++arm) {
          if (!inputs_.flow.canRun(from.targets[1 - arm])) {
            return jumpTo(from.targets[arm], {}, from.site);
          }
        }
        out.kind = ssa::TransferKind::Branch;
        break;
      case cps::TransferKind::Switch:
        out.kind = ssa::TransferKind::Switch;
        break;
      case cps::TransferKind::Case:
        out.kind = ssa::TransferKind::Case;
        break;
      case cps::TransferKind::Checked:
        out.kind = ssa::TransferKind::Checked;
        break;
      default:
        require(from.kind == cps::TransferKind::Unreachable, "closure: a continuation is left");
        return {};
    }
    for (const cps::BlockId target : from.targets) {
      out.targets.push_back(blockOf(target));
    }
    return out;
  }

  // `leading` and `trailing` are arguments besides those of the source.
  auto callTo(Key callee, const cps::Transfer& from, Values leading,
              const std::vector<VarId>& trailing = {}) -> ssa::Transfer {
    ssa::Transfer out{.kind = ssa::TransferKind::TailCall,
                      .callee = callee,
                      .arguments = std::move(leading),
                      .site = from.site};
    appendValues(std::span(from.arguments).subspan(1), out.arguments);
    appendValues(trailing, out.arguments);
    if (from.targets[0] != lambda_->returns || from.targets[1] != lambda_->raises) {
      out.kind = ssa::TransferKind::Call;
      out.targets = {blockOf(from.targets[0])};
    }
    if (from.targets[1] != lambda_->raises) {
      out.targets.push_back(blockOf(from.targets[1]));
    }
    return out;
  }

  auto callMember(const flow::Callees::Callee& callee, const cps::Transfer& from) -> ssa::Transfer {
    return callTo(callee.key, from,
                  callee.isInstance ? Values() : Values{valueOf(from.arguments[0])});
  }

  auto lowerCall(cps::BlockId block) -> ssa::Transfer {
    const cps::Transfer& from = instance_.blocks[block].transfer;
    if (provenance_ != nullptr) {
      provenance_->calls.emplace_back(current_, block);
    }
    if (const Key function = instance_.variables[from.arguments[0]].function) {
      return callTo(function, from, {});
    }
    if (const LambdaId known = knownCallee(inputs_, plan_, block)) {
      const Key key = instance_.lambdas[known].key;
      if (plan_[known].convention == Convention::Lifted) {
        return callTo(key, from, {}, plan_[known].captured);
      }
      const bool inCycle = !plan_[known].cycle.empty() && plan_[known].rank == plan_[id_].rank;
      return callTo(key, from, {inCycle ? closure_ : valueOf(from.arguments[0])});
    }
    const flow::Callees* callees = inputs_.flow.calleesAt(block);
    const bool keepsArm = std::ranges::binary_search(inputs_.streamCalls, block);
    if (callees != nullptr && callees->members.size() <= 1 && !keepsArm) {
      return callees->members.empty() ? ssa::Transfer() : callMember(callees->members[0], from);
    }
    const ValueId closure = valueOf(from.arguments[0]);
    const ValueId tag = out_.addVariable(Rep::W32);
    emit({.op = Op::Select, .shape = tagShape()}, tag, {closure}, from.place);
    if (keepsArm) {
      return onlyArm(callees->members[0], from, tag);
    }
    const InlineVerdict several{Outcome::Dispatch, Reason::SeveralCallees};
    if (callees == nullptr) {
      ssa::Transfer indirect = callTo({}, from, {tag, closure});
      indirect.verdict = several;
      return indirect;
    }
    if (from.site) {
      out_.decisions.push_back({from.site, {}, several});
    }
    return dispatch(callees->members, from, tag);
  }

  // The call keeps its site, since it is direct for all but the collector.
  auto onlyArm(const flow::Callees::Callee& callee, const cps::Transfer& from, ValueId tag)
      -> ssa::Transfer {
    ssa::Transfer call = callMember(callee, from);
    call.place = placeOf(from.place);
    return {.kind = ssa::TransferKind::Dispatch,
            .arguments = {tag},
            .targets = {out_.blocks.add({.transfer = std::move(call)})},
            .labels = {tagOf(callee).bits}};
  }

  auto dispatch(const std::vector<flow::Callees::Callee>& callees, const cps::Transfer& from,
                ValueId tag) -> ssa::Transfer {
    std::map<Key, ssa::BlockId> arms;
    for (const flow::Callees::Callee& callee : callees) {
      ssa::Transfer call = callMember(callee, from);
      if (from.site.directives.inlining() == Inlining::Forbidden) {
        call.verdict.reason = Reason::Forbidden;
      }
      call.site = {.heat = from.site.heat};
      call.place = placeOf(from.place);
      arms[tagOf(callee)] = out_.blocks.add({.transfer = std::move(call)});
    }
    ssa::Transfer out{.kind = ssa::TransferKind::Dispatch, .arguments = {tag}, .site = from.site};
    for (const auto& [key, arm] : arms) {
      out.labels.push_back(key.bits);
      out.targets.push_back(arm);
    }
    return out;
  }

  const Inputs& inputs_;
  const cps::Instance& instance_;
  const Plan& plan_;
  Store<VarId, ValueId> values_;
  Store<cps::BlockId, ssa::BlockId> blocks_;
  // The variables that have a value in the current function.
  std::vector<VarId> bound_;
  LambdaId id_;
  const cps::Lambda* lambda_ = nullptr;
  ssa::Function out_;
  // None for a lambda that the compiler made up.
  std::unique_ptr<debug::ScopeCompactor> places_;
  ssa::BlockId current_;
  ValueId closure_;
  Provenance* provenance_ = nullptr;
};

// Its parameters after the closure are the root's own.
void describeClosureEntry(const cps::Instance& instance, const ssa::Function& entry,
                          Provenance& provenance) {
  const cps::Vars& variables = instance.blocks[instance.lambdas[cps::rootLambda].entry].parameters;
  for (size_t index = 0; index < variables.size(); ++index) {
    provenance.variables.emplace(entry.blocks[ssa::entryBlock].parameters[index + 1],
                                 variables[index]);
  }
}

}  // namespace

auto closureEntryKey(Key function) -> Key { return keyOf(function, "closure entry"); }

auto lower(const Inputs& inputs, const Plan& plan, std::vector<Provenance>* provenances)
    -> std::vector<ssa::FunctionPtr> {
  Lowering lowering(inputs, plan);
  std::vector<ssa::FunctionPtr> functions;
  for (const LambdaId id : plan.ids()) {
    if (plan[id].convention != Convention::Dead) {
      functions.push_back(ssa::seal(lowering.lowerLambda(
          id, provenances != nullptr ? &provenances->emplace_back(Provenance{id}) : nullptr)));
    }
  }
  if (inputs.access[cps::rootLambda] == Access::Indirect) {
    functions.push_back(ssa::seal(closureEntry(*functions[0])));
    if (provenances != nullptr) {
      describeClosureEntry(*inputs.instance, *functions.back(),
                           provenances->emplace_back(Provenance{cps::rootLambda}));
    }
  }
  return functions;
}

}  // namespace smelt::closure
