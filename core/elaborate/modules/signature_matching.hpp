// Signature matching (the Definition, section 5.6).
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/elaborate/context/context.hpp"
#include "core/elaborate/semantic/realisation.hpp"

namespace smelt::elaborate {

class Matcher {
 public:
  // Errors are reported at `span`, about a `subject` such as "the structure".
  Matcher(Context& context, const Environment& actual, const Signature& signature, Span span,
          std::string subject);

  // The structure as the signature shows it. This makes no declarations: each value says how its
  // new scheme instantiates the old one.
  auto match(bool opaque) -> EnvironmentPtr;

  // Maps each flexible name to the structure's type.
  auto realisation() -> Realisation& { return transparent_; }
  // Is given each value of a functor's parameter that the structure has no declaration for.
  using Adapter = std::function<ValuePtr(const Entry& formal, const ValuePtr& actual)>;
  void adaptWith(Adapter adapter) { adapter_ = std::move(adapter); }

 private:
  void discover(const Environment& actual, const Environment& specified);
  // Whether matching would find no fault and change nothing.
  auto conformsAlready(const Environment& actual, const Environment& specified) -> bool;
  auto enrich(const Environment& actual, const Environment& specified) -> EnvironmentPtr;
  auto component(const Environment& actual, const Entry* found, const Entry& specified)
      -> BindingPtr;
  void checkType(const TypeBinding& actual, const Entry& specified);
  void checkConstructors(const TypeBinding& actual, const Entry& specified);
  auto value(const Entry& actual, const Entry& specified) -> BindingPtr;
  auto instanceFor(const Value& actual, const Entry& specified) -> std::optional<Type>;
  void notePlaces(size_t firstProblem, const Entry& actual, const Entry& specified);
  auto qualified(const Entry& entry) const -> std::string;
  auto headline(const Entry& entry, std::string_view complaint) const -> std::string;
  auto view() -> Realisation& { return opaque_.empty() ? transparent_ : opaque_; }

  Context& context_;
  const Environment& actual_;
  const Signature& signature_;
  Span span_;
  std::string subject_;
  // Those of the unit before this match.
  size_t faults_;
  Set<Tycon> unrealised_;
  Realisation transparent_;
  Realisation opaque_;
  std::vector<Symbol> path_;
  std::vector<std::string> missing_;
  std::vector<std::string> missingConstructors_;
  Adapter adapter_;
  // Both are by the hashes of a structure and its specification.
  Set<Hash> discovered_;
  Map<Hash, EnvironmentPtr> matched_;
};

}  // namespace smelt::elaborate
