#include "core/pipeline/explain/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/graph.hpp"
#include "core/pipeline/explain/type_text.hpp"
#include "core/specialize/walk.hpp"

namespace smelt::pipeline {
namespace {

// Finds the lambdas of one declaration that use a local variable from outside, other than a closed
// function.
class OpenLambdas {
 public:
  explicit OpenLambdas(const typed::Declaration& declaration)
      : declaration_(declaration),
        binders_(declaration.locals.size()),
        functions_(declaration.locals.size()) {
    walk(declaration.body, {});
  }

  auto find() -> Set<PlaceId> {
    Set<typed::ExpId> open;
    for (size_t before = SIZE_MAX; before != open.size();) {
      before = open.size();
      for (const auto& [user, local] : uses_) {
        if (functions_[local] && !open.contains(functions_[local])) {
          continue;
        }
        // A function's use of its own name does not open it.
        for (typed::ExpId lambda = user;
             lambda && lambda != binders_[local] && lambda != functions_[local];
             lambda = parents_.at(lambda)) {
          open.insert(lambda);
        }
      }
    }
    Set<PlaceId> places;
    for (const typed::ExpId lambda : open) {
      // The lambdas of a curried function may share a place, which then means the outermost.
      const typed::ExpId parent = parents_.at(lambda);
      if (!parent || declaration_.exps[parent].place != declaration_.exps[lambda].place) {
        places.insert(declaration_.exps[lambda].place);
      }
    }
    return places;
  }

 private:
  void bind(typed::LocalId local, typed::ExpId value, typed::ExpId lambda) {
    binders_[local] = lambda;
    if (value && std::holds_alternative<typed::exp::Lambda>(declaration_.exps[value].node)) {
      functions_[local] = value;
    }
  }

  void bindPattern(typed::PatternId root, typed::ExpId value, typed::ExpId lambda) {
    for (const typed::LocalId local : specialize::localsOf(declaration_, root)) {
      bind(local, value, lambda);
    }
  }

  void bindAll(const typed::Binding& binding, typed::ExpId lambda) {
    if (const auto* value = std::get_if<typed::binding::Value>(&binding)) {
      bindPattern(value->pattern, value->value, lambda);
    } else if (const auto* polymorphic = std::get_if<typed::binding::Polymorphic>(&binding)) {
      bind(polymorphic->local, polymorphic->value, lambda);
    } else {
      const auto& group = std::get<typed::binding::Functions>(binding);
      for (size_t member = 0; member < group.locals.size(); ++member) {
        bind(group.locals[member], group.values[member], lambda);
      }
    }
  }

  void walk(typed::ExpId id, typed::ExpId lambda) {
    const auto& node = declaration_.exps[id].node;
    const auto bindRules = [&](const std::vector<typed::Rule>& rules) {
      for (const typed::Rule& rule : rules) {
        bindPattern(rule.pattern, {}, lambda);
      }
    };
    if (const auto* use = std::get_if<typed::exp::Local>(&node)) {
      uses_.emplace_back(lambda, use->local);
    } else if (const auto* inner = std::get_if<typed::exp::Lambda>(&node)) {
      parents_[id] = std::exchange(lambda, id);
      bind(inner->parameter, {}, id);
    } else if (const auto* match = std::get_if<typed::exp::Case>(&node)) {
      bindRules(match->rules);
    } else if (const auto* handle = std::get_if<typed::exp::Handle>(&node)) {
      bindRules(handle->rules);
    } else if (const auto* let = std::get_if<typed::exp::Let>(&node)) {
      for (const typed::Binding& binding : let->bindings) {
        bindAll(binding, lambda);
      }
    }
    std::vector<typed::ExpId> children;
    specialize::appendChildren(declaration_.exps[id], children);
    for (const typed::ExpId child : children) {
      walk(child, lambda);
    }
  }

  const typed::Declaration& declaration_;
  // By local: the lambda in which it is bound, and the one that it names.
  Store<typed::LocalId, typed::ExpId> binders_;
  Store<typed::LocalId, typed::ExpId> functions_;
  Map<typed::ExpId, typed::ExpId> parents_;
  std::vector<std::pair<typed::ExpId, typed::LocalId>> uses_;
};

}  // namespace

auto Evidence::contextOf(const CallCopy& copy) -> std::string {
  std::string& text = contexts_[copy.site.copy];
  if (text.empty()) {
    const mono::Instance& instance =
        compilation_.program().specialize.instances().at(copy.instance);
    const auto context = std::ranges::find(instance.contexts, copy.site.copy, &mono::Context::copy);
    const auto nameOr = [](Symbol name) { return name.empty() ? "top level" : name.text(); };
    text = context->name.empty() ? nameOr({})
                                 : fmt::format("{} : {}", context->name.text(),
                                               spellBriefly(compilation_, context->type));
    if (context != instance.contexts.begin()) {
      text += fmt::format(" (in {})", nameOr(instance.qualifiedName));
    }
  }
  return text;
}

auto Evidence::isInLoop(const CallCopy& copy) -> bool {
  Store<cps::BlockId, bool>& inLoop = loops_[copy.instance];
  if (inLoop.empty()) {
    const cps::Instance& instance = compilation_.program().cps.instances().at(copy.instance);
    std::vector<Graph::Edge> edges;
    for (const cps::BlockId block : instance.blocks.ids()) {
      for (const cps::BlockId target : instance.blocks[block].transfer.targets) {
        edges.push_back({block.index, target.index});
      }
    }
    const std::vector<uint32_t> components =
        stronglyConnectedComponents({instance.blocks.size(), edges});
    inLoop.resize(instance.blocks.size(), false);
    for (const Graph::Edge edge : edges) {
      if (components[edge.from] == components[edge.to]) {
        inLoop[cps::BlockId(edge.from)] = true;
      }
    }
    const reach::Condensation& calls = compilation_.program().analyses.reach.graph().condensation;
    for (const cps::Lambda& lambda : instance.lambdas) {
      for (const cps::BlockId block : calls.contains(lambda.key) && calls.isOnCycle(lambda.key)
                                          ? lambda.blocks()
                                          : IdRange<cps::BlockId>{}) {
        inLoop[block] = true;
      }
    }
  }
  return inLoop[copy.block];
}

auto Evidence::isClosedInSource(const cps::Origin& function) -> bool {
  if (!function.site) {
    return true;
  }
  const auto [open, isNew] = openLambdas_.try_emplace(function.site.declaration);
  if (isNew) {
    open->second = OpenLambdas(*compilation_.project().declaration(open->first)).find();
  }
  return !open->second.contains(function.site.place);
}

auto Evidence::usesIn(const typed::Declaration& declaration) -> const Uses& {
  const auto [found, isNew] = uses_.try_emplace(declaration.key);
  Uses& uses = found->second;
  if (!isNew) {
    return uses;
  }
  for (const typed::Exp& exp : declaration.exps) {
    if (const auto* call = std::get_if<typed::exp::Apply>(&exp.node)) {
      uses.callees[exp.place] = call->function;
    } else if (const auto* local = std::get_if<typed::exp::Local>(&exp.node)) {
      ++uses.locals[local->local];
    } else if (const auto* global = std::get_if<typed::exp::Global>(&exp.node)) {
      ++uses.globals[global->declaration];
    }
  }
  return uses;
}

auto Evidence::isOnlyUse(const Site& call, const cps::Origin& function) -> bool {
  const typed::DeclarationPtr declaration = compilation_.project().declaration(call.declaration);
  const Uses& uses = usesIn(*declaration);
  const auto& callee = declaration->exps[uses.callees.at(call.place)].node;
  if (const auto* global = std::get_if<typed::exp::Global>(&callee)) {
    return global->declaration == function.site.declaration &&
           uses.globals.at(global->declaration) == 1 &&
           compilation_.program().calls.usersOf(global->declaration).size() == 1;
  }
  if (const auto* local = std::get_if<typed::exp::Local>(&callee)) {
    return call.declaration == function.site.declaration && uses.locals.at(local->local) == 1 &&
           declaration->locals[local->local].name == function.name;
  }
  return std::holds_alternative<typed::exp::Lambda>(callee);
}

auto Evidence::cycleOf(Key function) -> const Cycle& {
  const auto [cycle, isNew] = cycles_.try_emplace(function);
  if (isNew) {
    cycle->second = findCycle(compilation_.program().analyses.reach.graph(), function);
  }
  return cycle->second;
}

auto Evidence::isAllocated(Key function) const -> bool {
  Program& program = compilation_.program();
  const Key instance = program.analyses.reach.graph().functions.at(function).instance->key();
  return std::ranges::count(program.parts().at(instance).allocated, function) != 0;
}

}  // namespace smelt::pipeline
