#include "core/ide/editor/call_hierarchy.hpp"

#include <algorithm>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/names.hpp"
#include "core/ide/outline.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using syntax::Kind;
using syntax::Node;

auto withoutWrapping(const Node& node) -> const Node& {
  const Node* inner = &node;
  while (inner->is(Kind::Parentheses) || inner->is(Kind::Typed)) {
    inner = &(*inner)[0];
  }
  return *inner;
}

class CallableFinder {
 public:
  CallableFinder(SourcePtr source, std::vector<Callable>& found)
      : source_(std::move(source)), found_(found) {}

  // `inCode` holds within another callable.
  void walk(const Node& node, const std::string& container, bool inCode) {
    const auto within = [&](const Node& body, std::string_view name, bool isCode) {
      const std::string inner =
          name.empty() ? container : container + (container.empty() ? "" : ".") + std::string(name);
      for (const Node* child : body.children()) {
        walk(*child, inner, isCode);
      }
    };
    const auto add = [&](std::string_view name, Span nameSpan, Span whole) -> Callable& {
      return found_.emplace_back(
          Callable{std::string(name), container, SymbolKind::Function, {source_, whole}, nameSpan});
    };
    const Node& pattern = node.is(Kind::ValBind) ? withoutWrapping(node[0]) : node;
    const Node& value = node.is(Kind::ValBind) ? withoutWrapping(node[1]) : node;
    if (node.is(Kind::Fun)) {
      for (const Node* clauses : node.children(1)) {
        if (const Node* const name = functionName((*clauses)[0][0])) {
          add(name->name.text(), name->span, clauses->span).code = clauses->span.begin;
          within(*clauses, name->name.text(), true);
        }
      }
    } else if (pattern.isShortName() && value.is(Kind::Fn)) {
      add(pattern.name.text(), pattern.span, node.span).code = value.span.begin;
      within(value, pattern.name.text(), true);
    } else if (node.is(Kind::Fn)) {
      Callable& function = add("fn", {node.span.begin, node.span.begin + 2}, node.span);
      function.code = node.span.begin;
      function.isAnonymous = true;
      within(node, "", true);
    } else if (!inCode &&
               (node.is(Kind::ValBind) || node.is(Kind::Expression) || node.is(Kind::Do))) {
      const Span start{node.span.begin, std::min(node.span.begin + 1, node.span.end)};
      add(pattern.isShortName() ? pattern.name.text() : "top level",
          node.is(Kind::ValBind) ? pattern.span : start, node.span)
          .kind = SymbolKind::Value;
      within(node, pattern.isShortName() ? pattern.name.text() : "", true);
    } else {
      within(node, node.is(Kind::Bind) || node.is(Kind::FunctorBind) ? node.name.text() : "",
             inCode);
    }
  }

 private:
  SourcePtr source_;
  std::vector<Callable>& found_;
};

class CalledNameProbe : public Probe {
 public:
  using Probe::Probe;

  std::vector<Span> result;

  void phrase(elaborate::Context& /*context*/, const Node& node,
              const elaborate::Term& /*term*/) override {
    if ((node.is(Kind::Apply) || node.is(Kind::Infix)) && node[0].is(Kind::Name) &&
        target().begin <= node[0].span.begin && node[0].span.end <= target().end) {
      result.push_back(node[0].span);
    }
  }
};

// Gathers calls by the function at their other end. The parts of a curried call count once.
class CallGroups {
 public:
  void add(const Callable& other, Span place) {
    Group& group = groups_[{other.whole.source->path(), other.nameSpan.begin}];
    group.other = &other;
    Span& known = group.places.try_emplace(place.begin, place).first->second;
    known.end = std::min(known.end, place.end);
  }

  auto result() const -> std::vector<CallHierarchy::Calls> {
    std::vector<CallHierarchy::Calls> all;
    for (const auto& [key, group] : groups_) {
      all.push_back({*group.other, {}});
      for (const auto& [begin, place] : group.places) {
        all.back().places.push_back(place);
      }
    }
    return all;
  }

 private:
  struct Group {
    const Callable* other = nullptr;
    std::map<uint32_t, Span> places;
  };

  std::map<std::pair<std::string, uint32_t>, Group> groups_;
};

}  // namespace

auto CallHierarchy::callablesIn(const SourcePtr& source) -> const std::vector<Callable>& {
  const auto [known, isNew] = callables_.try_emplace(source->path());
  if (isNew) {
    CallableFinder finder(source, known->second);
    const auto parsed = parseLeniently(*source);
    for (const syntax::TopDeclaration& declaration : parsed->declarations) {
      finder.walk(*declaration.node, "", false);
    }
  }
  return known->second;
}

auto CallHierarchy::around(const Location& place) -> const Callable* {
  const Callable* innermost = nullptr;
  for (const Callable& it : callablesIn(place.source)) {
    if (!it.isAnonymous && it.whole.span.begin <= place.span.begin &&
        place.span.end <= it.whole.span.end) {
      innermost = &it;
    }
  }
  return innermost;
}

auto CallHierarchy::calledNamesIn(const Location& range) -> std::vector<Span> {
  CalledNameProbe probe(*range.source, range.span);
  analysis_.update(input_, &probe);
  return std::move(probe.result);
}

auto CallHierarchy::declaredAt(const Position& at) -> std::optional<Callable> {
  std::optional<Callable> found;
  for (const Callable& it : callablesIn(at.source)) {
    if (it.nameSpan.begin <= at.offset && at.offset <= it.nameSpan.end) {
      found = it;
    }
  }
  return found;
}

auto CallHierarchy::prepare(const Position& at) -> std::vector<Callable> {
  if (std::optional<Callable> here = declaredAt(at)) {
    return {std::move(*here)};
  }
  std::vector<Callable> found;
  for (const auto& [source, span] : definitionsAt(analysis_, input_, at)) {
    if (std::optional<Callable> there = declaredAt({source, span.begin})) {
      found.push_back(std::move(*there));
    }
  }
  return found;
}

auto CallHierarchy::incoming(const Callable& callee, const FlowCalls& flow) -> std::vector<Calls> {
  CallGroups groups;
  const auto add = [&](const Location& call) {
    if (const Callable* const caller = around(call)) {
      groups.add(*caller, call.span);
    }
  };
  for (const auto& [call, function] : flow) {
    if (function.span.begin == callee.code) {
      add(call);
    }
  }
  const Position name{callee.whole.source, callee.nameSpan.begin};
  std::map<std::string, std::vector<Span>> called;
  for (const auto& [source, use] : Names(analysis_.update(input_)).references(name, false)) {
    const auto [known, isNew] = called.try_emplace(source->path());
    if (isNew) {
      known->second = calledNamesIn({source, {0, UINT32_MAX}});
    }
    if (const auto call = std::ranges::find(known->second, use.end, &Span::end);
        call != known->second.end()) {
      add({source, *call});
    }
  }
  return groups.result();
}

auto CallHierarchy::outgoing(const Callable& caller, const FlowCalls& flow) -> std::vector<Calls> {
  const SourcePtr& file = caller.whole.source;
  const Callable* const owner = around({file, caller.nameSpan});
  CallGroups groups;
  Set<uint32_t> followed;
  for (const auto& [call, function] : flow) {
    const std::vector<Callable>& candidates = callablesIn(function.source);
    const auto callee = std::ranges::find(candidates, function.span.begin, &Callable::code);
    if (callee != candidates.end() && around(call) == owner) {
      groups.add(*callee, call.span);
      followed.insert(call.span.begin);
    }
  }
  for (const Span name : calledNamesIn(caller.whole)) {
    if (followed.contains(name.begin) || around({file, name}) != owner) {
      continue;
    }
    for (const auto& [source, span] : definitionsAt(analysis_, input_, {file, name.end - 1})) {
      const std::vector<Callable>& candidates = callablesIn(source);
      if (const auto callee = std::ranges::find(candidates, span, &Callable::nameSpan);
          callee != candidates.end()) {
        groups.add(*callee, name);
      }
    }
  }
  return groups.result();
}

}  // namespace smelt::ide
