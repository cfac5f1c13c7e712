#include "core/pipeline/explain/flow_paths.hpp"

#include <algorithm>

#include "core/pipeline/explain/source_names.hpp"

namespace smelt::pipeline {
namespace {

auto nameOfCell(const cps::Instance& instance, const Operation& operation) -> std::string {
  if (operation.op == Op::GlobalStore) {
    return quote(instance.lambdas[cps::rootLambda].origin.name, "a top-level value");
  }
  if (operation.op == Op::ArrayUpdate) {
    return "an array or vector";
  }
  return operation.shape->isMutable ? "a ref" : "a constructor";
}

auto leavesOf(const cps::Instance& instance, const cps::Vars& variables) -> uint32_t {
  uint32_t leaves = 0;
  for (const cps::VarId variable : variables) {
    leaves += instance.variables[variable].leaves;
  }
  return leaves;
}

// Calls `visit` with each flow variable that the instance names, and a function for its waypoint.
template <class Visit>
void forEachNamed(const cps::Instance& instance, const Visit& visit) {
  const auto name = [&](const cps::Vars& variables, const auto& keyOfLeaf, Key owner,
                        const auto& make) {
    for (uint32_t leaf = leavesOf(instance, variables); leaf-- > 0;) {
      visit(keyOfLeaf(owner, leaf), make);
    }
  };
  for (const cps::Lambda& lambda : instance.lambdas) {
    name(instance.blocks[lambda.entry].parameters, flow::parameterOf, lambda.key, [&] {
      return Waypoint{Waypoint::Kind::Parameter, lambda.origin};
    });
    name(instance.blocks[lambda.returns].parameters, flow::resultOf, lambda.key, [&] {
      return Waypoint{Waypoint::Kind::Result, lambda.origin};
    });
  }
  for (const cps::Block& block : instance.blocks) {
    for (const cps::Statement& statement : block.statements) {
      const auto* store = std::get_if<cps::Operate>(&statement);
      if (store != nullptr && store->carry.kind == cps::Carry::Kind::Pack && store->carry.cell) {
        name(store->arguments, flow::cellLeaf, store->carry.cell,
             [&] { return Waypoint{.cell = nameOfCell(instance, store->operation)}; });
      }
    }
  }
}

auto namedVariablesOf(const cps::Instance& instance) -> std::vector<Key> {
  std::vector<Key> variables;
  forEachNamed(instance, [&](Key variable, const auto&) { variables.push_back(variable); });
  return variables;
}

}  // namespace

Routes::Routes(Stages& stages)
    : stages_(stages), namers_(stages.cps.instances(), namedVariablesOf) {}

auto Routes::trace(Key instance, cps::BlockId call, Key callee) -> std::vector<Waypoint> {
  const flow::Analysis& flow = stages_.analyses.flow;
  const auto& calls = flow.constraintsOf(instance).unknownCalls;
  const Key callees = std::ranges::lower_bound(calls, std::pair(call, Key()))->second;
  std::vector<Waypoint> route;
  for (const Key variable : flow.solver().trace(callees, callee)) {
    const std::vector<Key> instances = namers_.find(std::span(&variable, 1));
    if (instances.empty()) {
      continue;
    }
    forEachNamed(stages_.cps.instances().at(instances[0]), [&](Key named, const auto& make) {
      if (named == variable && (route.empty() || route.back().variable != variable)) {
        route.emplace_back(make()).variable = variable;
      }
    });
  }
  return route;
}

}  // namespace smelt::pipeline
