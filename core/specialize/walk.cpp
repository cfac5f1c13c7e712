#include "core/specialize/walk.hpp"

#include <algorithm>

#include "core/base/overloaded.hpp"
#include "core/base/small_vector.hpp"

namespace smelt::specialize {

void appendChildren(const typed::Exp& parent, std::vector<typed::ExpId>& children) {
  namespace exp = typed::exp;
  const auto add = [&](auto... ids) { ((ids ? children.push_back(ids) : void()), ...); };
  const auto addAll = [&](const std::vector<typed::ExpId>& ids) {
    children.insert(children.end(), ids.begin(), ids.end());
  };
  const auto addMatch = [&](typed::ExpId subject, const std::vector<typed::Rule>& rules) {
    add(subject);
    for (const typed::Rule& rule : rules) {
      add(rule.body);
    }
  };
  const Overloaded addBinding{
      [&](const typed::binding::Functions& group) { addAll(group.values); },
      [&](const auto& binding) { add(binding.value); },
  };
  std::visit(Overloaded{
                 [&](const exp::Construct& node) { add(node.argument); },
                 [&](const exp::Tuple& node) { addAll(node.fields); },
                 [&](const exp::Select& node) { add(node.tuple); },
                 [&](const exp::List& node) { addAll(node.elements); },
                 [&](const exp::Lambda& node) { add(node.body); },
                 [&](const exp::Apply& node) { add(node.function, node.argument); },
                 [&](const exp::If& node) { add(node.condition, node.then, node.otherwise); },
                 [&](const exp::Case& node) { addMatch(node.subject, node.rules); },
                 [&](const exp::Let& node) {
                   for (const typed::Binding& binding : node.bindings) {
                     std::visit(addBinding, binding);
                   }
                   add(node.body);
                 },
                 [&](const exp::Raise& node) { add(node.exception); },
                 [&](const exp::Handle& node) { addMatch(node.body, node.rules); },
                 [&](const exp::Packet& node) { add(node.tag, node.argument); },
                 [](const auto&) {},
             },
             parent.node);
}

auto localsOf(const typed::Declaration& declaration, typed::PatternId root)
    -> SmallVector<typed::LocalId> {
  namespace pattern = typed::pattern;
  SmallVector<typed::LocalId> locals;
  SmallVector<typed::PatternId, 16> pending{root};
  while (!pending.empty()) {
    const typed::PatternId id = pending.back();
    pending.pop_back();
    if (!id) {
      continue;
    }
    std::visit(Overloaded{
                   [&](const pattern::Bind& bind) {
                     locals.push_back(bind.local);
                     pending.push_back(bind.inner);
                   },
                   [&](const pattern::Tuple& tuple) {
                     pending.insert(pending.end(), tuple.fields.begin(), tuple.fields.end());
                   },
                   [&](const pattern::Constructor& with) { pending.push_back(with.argument); },
                   [&](const pattern::Exception& with) { pending.push_back(with.argument); },
                   [&](const pattern::Ref& ref) { pending.push_back(ref.content); },
                   [](const auto&) {},
               },
               declaration.patterns[id].node);
  }
  std::ranges::sort(locals);
  return locals;
}

auto firstPlaceIn(const typed::Declaration& declaration, typed::PatternId pattern) -> PlaceId {
  namespace kinds = typed::pattern;
  for (SmallVector<typed::PatternId> pending{pattern}; !pending.empty();) {
    const typed::PatternId next = pending.back();
    pending.pop_back();
    if (!next) {
      continue;
    }
    const auto& node = declaration.patterns[next].node;
    if (const auto* bind = std::get_if<kinds::Bind>(&node)) {
      return declaration.locals[bind->local].place;
    }
    std::visit(Overloaded{
                   [&](const kinds::Tuple& tuple) {
                     pending.insert(pending.end(), tuple.fields.rbegin(), tuple.fields.rend());
                   },
                   [&](const kinds::Constructor& each) { pending.push_back(each.argument); },
                   [&](const kinds::Exception& each) { pending.push_back(each.argument); },
                   [&](const kinds::Ref& each) { pending.push_back(each.content); },
                   [](const auto&) {},
               },
               node);
  }
  return {};
}

}  // namespace smelt::specialize
