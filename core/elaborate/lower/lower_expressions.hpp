// Builds one declaration of the typed IR from terms whose types are solved.
#pragma once

#include <functional>
#include <vector>

#include "core/base/warnings.hpp"
#include "core/elaborate/context/context.hpp"

namespace smelt::elaborate {

// The typed IR's form of a solved type. A variable that is not in scope there becomes `unit`.
// `walk` identifies the current numbering of type variables.
auto lower(Type type, uint32_t walk) -> typed::Type;

// The variables of a pattern that are bound; the others become wildcards.
using Variables = std::span<Variable* const>;

class Builder {
 public:
  // Places count from `base`.
  Builder(TypeStore& types, uint32_t base) : types_(types), base_(base), walk_(types.beginWalk()) {}

  auto declaration() -> typed::Declaration& { return declaration_; }
  auto finish(typed::ExpId body) -> Emitted;

  // Numbers type variables, until they are released.
  auto bindTypes(Types generics) -> std::vector<uint32_t>;
  void releaseTypes(Types generics);
  auto type(Type type) const -> typed::Type { return lower(type, walk_); }
  auto typeList(Types types) const -> std::vector<typed::Type>;
  auto place(Span span, Directives directives = {}) -> PlaceId;

  template <class Node>
  auto add(typed::Type type, Node&& node, PlaceId place = {}) -> typed::ExpId {
    return declaration_.exps.add({type, place, std::forward<Node>(node)});
  }
  auto typeOf(typed::ExpId exp) const -> typed::Type { return declaration_.exps[exp].type; }
  auto expression(const Term& term) -> typed::ExpId;

  // Matches a `Val`'s pattern against `subject`. The result is the one variable in `wanted`, or
  // else their tuple. With `alreadyMatched`, it tests only what lies on the way to them.
  auto destructure(const Term& declaration, typed::ExpId subject, Variables wanted,
                   bool alreadyMatched) -> typed::ExpId;

 private:
  // Says which parts of a pattern are kept.
  struct Filter {
    const Variables* wanted = nullptr;
    bool prune = false;
  };

  // builder.cpp
  auto newLocal(typed::Type type) -> typed::LocalId;
  auto bindLocal(Variable& variable) -> typed::LocalId;
  auto local(typed::LocalId id) -> typed::ExpId;
  auto tuple(std::vector<typed::ExpId> fields) -> typed::ExpId;
  auto let(std::vector<typed::Binding> bindings, typed::ExpId body) -> typed::ExpId;
  auto bindValue(typed::LocalId id, typed::ExpId value) -> typed::Binding;
  auto lambda(typed::Type type, Span span, const std::function<typed::ExpId(typed::ExpId)>& body)
      -> typed::ExpId;
  // Gives the expression a place, unless it has one or is a call that the source does not have.
  auto placed(typed::ExpId id, Span span) -> typed::ExpId;
  // An expression whose value is passed on, which takes code even if it is only a name.
  auto arm(const Term& term) -> typed::ExpId;
  auto use(const Term& term) -> typed::ExpId;
  auto reference(const Value& value, typed::Type type, std::vector<typed::Type> arguments,
                 Span span) -> typed::ExpId;
  auto tag(const Value& value) -> typed::ExpId;
  auto construct(const Value& value, typed::Type type, typed::ExpId argument) -> typed::ExpId;
  auto select(const Term& selector, typed::ExpId record) -> typed::ExpId;
  auto application(const Term& term) -> typed::ExpId;
  auto record(const Term& term) -> typed::ExpId;
  auto function(const Term& term) -> typed::ExpId;
  auto block(const Term& term) -> typed::ExpId;
  void functions(const Term& term, std::vector<typed::Binding>& bindings);
  void value(const Term& term, std::vector<typed::Binding>& bindings);

  // lower_patterns.cpp
  // When the new pattern is moved, g++ 12 loses track of which arm its variant has.
  SMELT_BEGIN_FALSE_REPORTS
  template <class Node>
  auto addPattern(typed::Type type, Node&& node) -> typed::PatternId {
    return declaration_.patterns.add({type, std::forward<Node>(node)});
  }
  SMELT_END_FALSE_REPORTS
  auto pattern(const Term& term, Filter filter) -> typed::PatternId;
  auto listPattern(const Term& term, Filter filter) -> typed::PatternId;
  auto tuplePattern(std::vector<typed::PatternId> fields) -> typed::PatternId;
  auto rules(Terms terms, std::span<const size_t> columns) -> std::vector<typed::Rule>;

  TypeStore& types_;
  uint32_t base_;
  uint32_t walk_;
  typed::Declaration declaration_;
  Store<PlaceId, Span> places_;
};

// The variables of a `Val` that are not polymorphic.
auto monomorphicVariables(const Term& declaration) -> std::vector<Variable*>;

// The variable, if the pattern is nothing else.
inline auto plainVariable(const Term& pattern) -> Variable* {
  return pattern.is(TermKind::Bind) && pattern.parts.empty() ? pattern.variable : nullptr;
}

}  // namespace smelt::elaborate
