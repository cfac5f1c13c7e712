#include "core/closure/types/annotate.hpp"

#include <algorithm>
#include <functional>

#include "core/closure/lower.hpp"
#include "core/closure/types/simple_types.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::closure {
namespace {

using cps::LambdaId;
using cps::VarId;

auto factsOf(const std::vector<AnalysedInstance>& instances) -> std::vector<const flow::Facts*> {
  std::vector<const flow::Facts*> facts(instances.size());
  std::ranges::transform(instances, facts.begin(), &AnalysedInstance::facts);
  return facts;
}

class Annotator {
 public:
  Annotator(const std::vector<AnalysedInstance>& instances, const flow::Solver& solver)
      : instances_(instances), solver_(solver), simple_(factsOf(instances)) {}

  auto run() -> Typing {
    out_.exception = dataType(simple_.exception());
    std::vector<Plan> plans;
    plans.reserve(instances_.size());
    for (const AnalysedInstance& instance : instances_) {
      plans.push_back(planClosures(instance.inputs));
      findTags(instance.inputs, plans.back());
    }
    for (size_t index = 0; index < plans.size(); ++index) {
      annotateInstance(instances_[index], plans[index]);
    }
    return std::move(out_);
  }

 private:
  // The leaf at each position of a value or a cell.
  using Leaves = std::function<flow::Leaf(uint32_t)>;

  static auto tagOf(const cps::Instance& instance, LambdaId id) -> Key {
    return id == cps::rootLambda ? closureEntryKey(instance.key()) : instance.lambdas[id].key;
  }

  static auto tagsOfCycle(const cps::Instance& instance, const Plan& plan, LambdaId id)
      -> std::vector<Key> {
    std::vector<Key> tags{tagOf(instance, id)};
    for (const LambdaId member : plan[id].cycle) {
      tags.push_back(tagOf(instance, member));
    }
    return tags;
  }

  // Where no call looks at a lambda's tag, any closure of its cycle may stand for it.
  void findTags(const Inputs& inputs, const Plan& plan) {
    const cps::Instance& instance = *inputs.instance;
    for (const LambdaId id : plan.ids()) {
      tags_[instance.lambdas[id].key] = inputs.access[id] < Access::Closure
                                            ? tagsOfCycle(instance, plan, id)
                                            : std::vector{tagOf(instance, id)};
    }
  }

  auto closureType(flow::Leaf leaf) -> TypeId {
    TypeId& type = closureTypes_[std::pair(leaf.kind, leaf.key)];
    if (!type) {
      std::vector<Key> tags;
      for (const Key function : leaf.kind == flow::Leaf::Kind::Element
                                    ? std::vector{leaf.key}
                                    : solver_.elementsOf(leaf.key)) {
        std::ranges::copy(tags_.at(function), std::back_inserter(tags));
      }
      type = out_.types.closure(std::move(tags));
    }
    return type;
  }

  auto dataType(SimpleType type) -> TypeId {
    return out_.types.intern({.kind = Type::Kind::Data, .number = type.index});
  }

  auto holdsClosure(SimpleType type) -> bool {
    const Shape* shape = simple_.tupleShapeOf(type);
    if (shape == nullptr) {
      return simple_.isFunction(type);
    }
    if (const auto [known, isNew] = holdsClosure_.try_emplace(type, false); !isNew) {
      return known->second;
    }
    bool holds = false;
    for (uint32_t index = 0; !holds && index < shape->fields.size(); ++index) {
      const auto field = simple_.fieldOf(type, {Key(), shape, index});
      holds = field && holdsClosure(field->type);
    }
    return holdsClosure_[type] = holds;
  }

  auto typeOf(SimpleType type, const Leaves& leaves, uint32_t firstLeaf) -> TypeId {
    if (simple_.isFunction(type)) {
      return closureType(leaves(firstLeaf));
    }
    if (!holdsClosure(type)) {
      return dataType(type);
    }
    const Shape* shape = simple_.tupleShapeOf(type);
    return out_.types.intern({.kind = Type::Kind::Tuple,
                              .shape = shape,
                              .fields = fieldTypes(type, {}, shape, leaves, firstLeaf)});
  }

  auto fieldTypes(SimpleType object, Key cell, const Shape* shape, const Leaves& leaves,
                  uint32_t firstLeaf) -> std::vector<TypeId> {
    std::vector<TypeId> types;
    for (const Rep rep : shape != nullptr ? shape->fields : std::vector{Rep::Object}) {
      const auto field = simple_.fieldOf(object, FieldName(cell, shape, types.size()));
      types.push_back(field ? typeOf(field->type, leaves, firstLeaf + field->firstLeaf)
                      : rep == Rep::Object ? dataType({})
                                           : out_.types.scalar(rep));
    }
    return types;
  }

  auto typeOf(VarId variable) -> TypeId {
    TypeId& type = variableTypes_[variable];
    if (!type) {
      const Rep rep = instance_->variables[variable].rep;
      const Leaves leaves = [&](uint32_t at) {
        return leaves_.all.at(leaves_.first[variable] + at);
      };
      type = rep == Rep::Object ? typeOf(simple_.of(*instance_, variable), leaves, 0)
                                : out_.types.scalar(rep);
    }
    return type;
  }

  auto recordOf(SimpleType object, Key cell, const Shape* shape) -> RecordId {
    RecordId& record = records_[std::tuple(object, cell, shape)];
    if (!record) {
      const Leaves leaves = [&](uint32_t at) {
        return flow::Leaf{flow::Leaf::Kind::Variable, flow::cellLeaf(cell, at)};
      };
      record = out_.records.add({object == simple_.slots() ? TypeId() : dataType(object), shape,
                                 fieldTypes(object, cell, shape, leaves, 0)});
    }
    return record;
  }

  void annotateOperation(FunctionTyping& typing, Point point, const cps::Operate& operate) {
    const Operation& operation = operate.operation;
    const Key cell = operate.carry.cell;
    if (const VarId object = objectOf(operate)) {
      if (out_.types[typeOf(object)].kind == Type::Kind::Data) {
        typing.records[point] = recordOf(simple_.of(*instance_, object), cell, operation.shape);
      }
    } else if (operation.op == Op::GlobalLoad || operation.op == Op::GlobalStore) {
      if (simple_.fieldOf(simple_.slots(), {cell, nullptr, 0})) {
        const RecordId slot = recordOf(simple_.slots(), cell, nullptr);
        out_.globals[operation.global] = out_.records[slot].fields[0];
      }
    } else if (operation.op == Op::ForeignCall && cell) {
      typing.records[point] = recordOf(simple_.slots(), cell, nullptr);
    }
  }

  void declareConstructor(const Plan& plan, LambdaId id) {
    const Key tag = tagOf(*instance_, id);
    Constructor constructor{.code = instance_->lambdas[id].key, .alone = out_.types.closure({tag})};
    if (id == cps::rootLambda || plan[id].convention == Convention::Closure) {
      std::vector<Rep> reps{Rep::W32};
      constructor.fields = {out_.types.scalar(Rep::W32)};
      for (const VarId variable : plan[id].captured) {
        reps.push_back(instance_->variables[variable].rep);
        constructor.fields.push_back(typeOf(variable));
      }
      constructor.shape = shapeOf(reps, ssa::closureTag);
    }
    out_.constructors.emplace(tag, std::move(constructor));
  }

  auto calleesType(const flow::Callees& callees) -> TypeId {
    TypeId& type = calleesTypes_[callees.hash];
    if (!type) {
      std::vector<Key> tags;
      for (const flow::Callees::Callee& callee : callees.members) {
        tags.push_back(callee.isInstance ? closureEntryKey(callee.key) : callee.key);
      }
      type = out_.types.closure(std::move(tags));
    }
    return type;
  }

  auto annotateFunction(const flow::Facts& facts, const Plan& plan, const ssa::Function& function,
                        const Provenance& provenance) -> FunctionTyping {
    FunctionTyping typing;
    // The only object that no variable accounts for is the function's own closure.
    for (const ssa::ValueId value : function.values.ids()) {
      const Rep rep = function.values[value].rep;
      const auto source = provenance.variables.find(value);
      typing.values.add(source != provenance.variables.end() ? typeOf(source->second)
                        : rep != Rep::Object
                            ? out_.types.scalar(rep)
                            : out_.types.closure(tagsOfCycle(*instance_, plan, provenance.lambda)));
    }
    const cps::BlockId returns = instance_->lambdas[provenance.lambda].returns;
    for (const VarId result : instance_->blocks[returns].parameters) {
      typing.results.push_back(typeOf(result));
    }
    for (const auto& [point, operate] : provenance.operations) {
      annotateOperation(typing, point, *operate);
    }
    for (const auto& [block, source] : provenance.calls) {
      if (const flow::Callees* callees = facts.calleesAt(source)) {
        typing.callees[block] = calleesType(*callees);
      }
    }
    return typing;
  }

  void annotateInstance(const AnalysedInstance& analysed, const Plan& plan) {
    instance_ = analysed.inputs.instance;
    leaves_ = flow::leavesOfVariables(*instance_);
    variableTypes_ = Store<VarId, TypeId>(instance_->variables.size());
    for (const LambdaId id : plan.ids()) {
      declareConstructor(plan, id);
    }
    std::vector<Provenance> provenances;
    const std::vector<ssa::FunctionPtr> functions = lower(analysed.inputs, plan, &provenances);
    for (size_t index = 0; index < functions.size(); ++index) {
      out_.functions[functions[index]->key] =
          annotateFunction(*analysed.facts, plan, *functions[index], provenances[index]);
    }
  }

  const std::vector<AnalysedInstance>& instances_;
  const flow::Solver& solver_;
  SimpleTypes simple_;
  Typing out_;
  // By lambda: the code tags of the closures that can stand for it.
  Map<Key, std::vector<Key>> tags_;
  Map<std::pair<flow::Leaf::Kind, Key>, TypeId> closureTypes_;
  Map<Hash, TypeId> calleesTypes_;
  Map<SimpleType, bool> holdsClosure_;
  Map<std::tuple<SimpleType, Key, const Shape*>, RecordId> records_;

  const cps::Instance* instance_ = nullptr;
  flow::VariableLeaves leaves_;
  Store<VarId, TypeId> variableTypes_;
};

}  // namespace

auto annotate(const std::vector<AnalysedInstance>& instances, const flow::Solver& solver)
    -> Typing {
  return Annotator(instances, solver).run();
}

}  // namespace smelt::closure
