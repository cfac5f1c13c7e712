// The edit that makes a local function closed:
//
//     fun current () = level          fun current (level, ()) = level
//     ... current ...           =>    ... (current, level) ...
//     earlier ()                      let val (code, values) = earlier in code (values, ()) end
//
// The pair holds what the closure held. If some call of it is left out, or another function can
// take its place, the types no longer fit, so an edit that compiles has kept the meaning.
#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/explain/wording.hpp"
#include "core/pipeline/fixes/candidate.hpp"
#include "core/pipeline/fixes/source_tree.hpp"
#include "core/specialize/walk.hpp"

namespace smelt::pipeline {
namespace {

class CapturePasser {
 public:
  using Kind = syntax::Kind;
  using Node = syntax::Node;

  CapturePasser(Compilation& compilation, const Site& function)
      : compilation_(compilation),
        placed_(compilation.project().place(function.declaration).value()),
        declaration_(*placed_.declaration),
        function_(placed_.locate(function.place)),
        origin_(functionAround(compilation, function)),
        tree_(*function_.source) {}

  auto run(const Location& callee) -> std::optional<Candidate> {
    const Node* anonymous = tree_.around(function_.span, Kind::Fn);
    const bool isFn = anonymous != nullptr && anonymous->span == function_.span;
    if (!findCaptured() || !(isFn ? rewriteFn(*anonymous) : rewriteFun()) ||
        !rewriteCalls(callee)) {
      return std::nullopt;
    }
    insertWrappings();
    candidate_.fix.title = fmt::format("Pass `{}` to {} as an argument", captured_,
                                       nameOfFunction(compilation_, origin_));
    return std::move(candidate_);
  }

 private:
  struct Wrapping {
    SourcePtr source;
    Span span;
    std::string before;
    std::string after;
  };

  auto isInOwnFile(const Location& location) const -> bool {
    return location.source && location.source->path() == function_.source->path();
  }

  auto bindersOf(Symbol name) const -> size_t {
    return std::ranges::count(declaration_.locals, name, &typed::Local::name);
  }

  // Each must be the only local of its name, so that nothing hides it where it is now written.
  auto findCaptured() -> bool {
    std::vector<typed::ExpId> pending;
    Set<typed::LocalId> functions;
    for (const typed::Exp& exp : declaration_.exps) {
      const auto* lambda = std::get_if<typed::exp::Lambda>(&exp.node);
      if (lambda != nullptr && exp.place == origin_.site.place) {
        pending.push_back(lambda->body);
      } else if (const auto* let = std::get_if<typed::exp::Let>(&exp.node)) {
        for (const typed::Binding& binding : let->bindings) {
          if (const auto* group = std::get_if<typed::binding::Functions>(&binding)) {
            functions.insert(group->locals.begin(), group->locals.end());
          }
        }
      }
    }
    if (pending.empty() ||
        std::holds_alternative<typed::exp::Lambda>(declaration_.exps[pending[0]].node)) {
      return false;
    }
    std::vector<Symbol> names;
    while (!pending.empty()) {
      const typed::Exp& exp = declaration_.exps[pending.back()];
      pending.pop_back();
      specialize::appendChildren(exp, pending);
      const auto* use = std::get_if<typed::exp::Local>(&exp.node);
      if (use == nullptr || functions.contains(use->local)) {
        continue;
      }
      const typed::Local& local = declaration_.locals[use->local];
      if (!local.place || holds(function_.span, placed_.locate(local.place).span)) {
        continue;
      }
      if (!isAlphanumeric(local.name.text()) || bindersOf(local.name) != 1 ||
          local.type->kind == typed::TypeKind::ExceptionTag) {
        return false;
      }
      names.push_back(local.name);
    }
    std::ranges::sort(names, {}, &Symbol::text);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    for (const Symbol name : names) {
      captured_.append(captured_.empty() ? "" : ", ").append(name.text());
    }
    captured_ = names.size() > 1 ? '(' + captured_ + ')' : captured_;
    return !names.empty();
  }

  void wrap(const SourcePtr& source, Span span, std::string before, std::string after) {
    wrappings_.push_back({source, span, std::move(before), std::move(after)});
  }

  void takeCaptured(Span item) { wrap(function_.source, item, '(' + captured_ + ", ", ")"); }
  void pairWithCaptured(Span item) { wrap(function_.source, item, "(", ", " + captured_ + ')'); }

  // The span of a pattern leaves out an `op` at its start.
  static auto startsPlainly(const Node& pattern) -> bool {
    return pattern.is(Kind::Name)
               ? !pattern.flag
               : pattern.count == 0 || pattern[0].span.begin != pattern.span.begin ||
                     startsPlainly(pattern[0]);
  }

  auto rewriteFn(const Node& function) -> bool {
    pairWithCaptured(function.span);
    for (const Node* rule : function.children()) {
      takeCaptured((*rule)[0].span);
    }
    return std::ranges::all_of(function.children(),
                               [](const Node* rule) { return startsPlainly((*rule)[0]); });
  }

  auto rewriteFun() -> bool {
    const auto definition = tree_.definitionOf(function_.span);
    const Node* scope =
        definition ? tree_.around(definition->declaration->span, Kind::Let) : nullptr;
    if (scope == nullptr || definition->binding->span != function_.span ||
        bindersOf(origin_.name) != 1) {
      return false;
    }
    std::vector<Span> uses;
    if (!findUses(*scope, definition->declaration->span.begin, uses)) {
      return false;
    }
    for (const Node* clause : definition->binding->children()) {
      const Node& head = (*clause)[0];
      if (head.count != 2 || std::erase(uses, head[0].span) != 1 || !startsPlainly(head[1])) {
        return false;
      }
      takeCaptured(head[1].span);
    }
    return rewriteUses(uses);
  }

  // The function's name, from `from` on. False if a declaration there could hide a name.
  auto findUses(const Node& node, uint32_t from, std::vector<Span>& uses) const -> bool {
    if (node.is(Kind::Name)) {
      const bool isUse = node.count == 0 && node.name == origin_.name && node.span.begin >= from;
      if (isUse) {
        uses.push_back(node.span);
      }
      return !isUse || !node.flag;
    }
    const bool hides = node.is(Kind::Open) || node.is(Kind::Local) || node.is(Kind::Datatype) ||
                       node.is(Kind::Abstype) || node.is(Kind::Replication) ||
                       node.is(Kind::Exception) || node.is(Kind::Fixity);
    return !(hides && node.span.end > from) &&
           std::ranges::all_of(node.children(),
                               [&](const Node* child) { return findUses(*child, from, uses); });
  }

  // If the typed program has as many uses, each of these is one.
  auto rewriteUses(const std::vector<Span>& uses) -> bool {
    const auto isUse = [&](const typed::Exp& exp) {
      const auto* use = std::get_if<typed::exp::Local>(&exp.node);
      return use != nullptr && declaration_.locals[use->local].name == origin_.name;
    };
    if (static_cast<size_t>(std::ranges::count_if(declaration_.exps, isUse)) != uses.size()) {
      return false;
    }
    for (const typed::Exp& exp : declaration_.exps) {
      const auto* call = std::get_if<typed::exp::Apply>(&exp.node);
      if (call != nullptr && exp.place && isUse(declaration_.exps[call->function])) {
        byName_.push_back(placed_.locate(exp.place).span);
      }
    }
    for (const Span use : uses) {
      if (std::ranges::count(byName_, use) == 0) {
        pairWithCaptured(use);
      }
    }
    for (const Span call : byName_) {
      const auto application = tree_.applicationOf(call);
      if (!application) {
        return false;
      }
      takeCaptured(application->second);
    }
    return true;
  }

  // Those in the file of this call that reach the function through a variable.
  auto rewriteCalls(const Location& callee) -> bool {
    const std::string stem(isAlphanumeric(origin_.name.text()) ? origin_.name.text() : "fn");
    const std::string code = unusedName(compilation_, stem + "Code");
    const std::string captured = unusedName(compilation_, stem + "Captured");
    const SourceTree tree(*callee.source);
    const auto reachesFunction = [&](const CallInstance& instance) {
      return instance.callees.size() == 1 && isInOwnFile(instance.callees[0].location) &&
             instance.callees[0].location.span == function_.span;
    };
    for (const CallSite& site :
         explainCalls(compilation_, callee.source->path(), {0, UINT32_MAX})) {
      const Span span = site.location.span;
      if (std::ranges::none_of(site.instances, reachesFunction) ||
          (isInOwnFile(callee) && std::ranges::count(byName_, span) != 0)) {
        continue;
      }
      const auto application = tree.applicationOf(span);
      if (!application) {
        return false;
      }
      const auto [item, argument] = *application;
      wrap(callee.source, {item.begin, argument.end},
           fmt::format("let val ({}, {}) = ", code, captured), " end");
      wrap(callee.source, item, "", " in " + code);
      wrap(callee.source, argument, '(' + captured + ", ", ")");
      if (span == callee.span) {
        candidate_.newCallee = {item.end, code};
      }
    }
    return true;
  }

  // At one offset, what ends there closes from the inside out, and then what begins there opens
  // from the outside in. Of two wrappings of one span, the later is the outer.
  void insertWrappings() {
    std::ranges::stable_sort(wrappings_, {},
                             [](const Wrapping& it) { return it.span.end - it.span.begin; });
    for (const Wrapping& it : wrappings_) {
      candidate_.insert(it.source, it.span.end, it.after);
    }
    std::ranges::reverse(wrappings_);
    for (const Wrapping& it : wrappings_) {
      if (!it.before.empty()) {
        candidate_.insert(it.source, it.span.begin, it.before);
      }
    }
  }

  Compilation& compilation_;
  typed::Placed placed_;
  const typed::Declaration& declaration_;
  Location function_;
  cps::Origin origin_;
  SourceTree tree_;
  // The variables, as a pattern and as an expression.
  std::string captured_;
  // The callees that name the function.
  std::vector<Span> byName_;
  std::vector<Wrapping> wrappings_;
  Candidate candidate_;
};

}  // namespace

auto passCaptured(Compilation& compilation, const Site& function, const Location& callee)
    -> std::optional<Candidate> {
  return CapturePasser(compilation, function).run(callee);
}

}  // namespace smelt::pipeline
