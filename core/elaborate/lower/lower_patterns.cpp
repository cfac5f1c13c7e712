// Patterns and rules.
#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/small_vector.hpp"
#include "core/elaborate/lower/lower_expressions.hpp"
#include "core/elaborate/semantic/primitive_environment.hpp"

namespace smelt::elaborate {
namespace {

using typed::PatternId;

auto isAmong(const Variable* variable, Variables variables) -> bool {
  return std::find(variables.begin(), variables.end(), variable) != variables.end();
}

auto bindsAny(const Term& pattern, Variables variables) -> bool {
  return (pattern.is(TermKind::Bind) && isAmong(pattern.variable, variables)) ||
         std::any_of(pattern.parts.begin(), pattern.parts.end(),
                     [&](const Term* part) { return bindsAny(*part, variables); });
}

}  // namespace

auto Builder::pattern(const Term& term, Filter filter) -> PatternId {
  const typed::Type whole = type(term.type);
  if (term.is(TermKind::Wildcard) || (filter.prune && !bindsAny(term, *filter.wanted))) {
    return addPattern(whole, typed::pattern::Wildcard{});
  }
  if (term.is(TermKind::Literal)) {
    return addPattern(whole, *term.literal);
  }
  if (term.is(TermKind::List)) {
    return listPattern(term, filter);
  }
  if (term.is(TermKind::Record)) {
    std::vector<PatternId> fields(whole->arguments.size());
    for (size_t index = 0; index < term.parts.size(); ++index) {
      fields[fieldPosition(term, index)] = pattern(term[index], filter);
    }
    for (size_t index = 0; index < fields.size(); ++index) {
      if (!fields[index]) {
        fields[index] = addPattern(whole->arguments[index], typed::pattern::Wildcard{});
      }
    }
    return addPattern(whole, typed::pattern::Tuple{std::move(fields)});
  }
  const PatternId inner = term.parts.empty() ? PatternId() : pattern(term[0], filter);
  if (term.is(TermKind::Bind)) {
    // Only polymorphic variables are ever left out of a pattern that is matched in full.
    const bool wanted = filter.prune ? isAmong(term.variable, *filter.wanted)
                                     : filter.wanted == nullptr || term.variable->generics.empty();
    if (wanted) {
      return addPattern(whole, typed::pattern::Bind{bindLocal(*term.variable), inner});
    }
    return inner ? inner : addPattern(whole, typed::pattern::Wildcard{});
  }
  require(term.is(TermKind::Constructor), "elaborate: a term is not a pattern");
  switch (term.value->meaning) {
    case Meaning::Ref:
      return addPattern(whole, typed::pattern::Ref{inner});
    case Meaning::Exception:
      return addPattern(whole, typed::pattern::Exception{tag(*term.value), inner});
    default:
      return addPattern(whole, typed::pattern::Constructor{term.value->index, inner});
  }
}

auto Builder::listPattern(const Term& term, Filter filter) -> PatternId {
  const typed::Type list = type(term.type);
  std::vector<PatternId> elements;
  for (const Term* element : term.parts) {
    elements.push_back(pattern(*element, filter));
  }
  PatternId rest = addPattern(list, typed::pattern::Constructor{nilConstructor().index, {}});
  for (size_t index = elements.size(); index-- > 0;) {
    rest = addPattern(list, typed::pattern::Constructor{consConstructor().index,
                                                        tuplePattern({elements[index], rest})});
  }
  return rest;
}

auto Builder::tuplePattern(std::vector<PatternId> fields) -> PatternId {
  SmallVector<typed::Type, 8> types;
  for (const PatternId field : fields) {
    types.push_back(declaration_.patterns[field].type);
  }
  return addPattern(typed::makeType(typed::TypeKind::Tuple, types),
                    typed::pattern::Tuple{std::move(fields)});
}

auto Builder::rules(Terms terms, std::span<const size_t> columns) -> std::vector<typed::Rule> {
  std::vector<typed::Rule> result;
  result.reserve(terms.size());
  for (const Term* rule : terms) {
    PatternId left;
    if (columns.size() == 1) {
      left = pattern((*rule)[columns[0]], {});
    } else {
      std::vector<PatternId> fields;
      for (const size_t column : columns) {
        fields.push_back(pattern((*rule)[column], {}));
      }
      left = tuplePattern(std::move(fields));
    }
    result.push_back({left, arm(*rule->parts.back())});
  }
  return result;
}

}  // namespace smelt::elaborate
