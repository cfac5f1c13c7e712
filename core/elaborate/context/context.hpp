// What all parts of the elaborator share while they work on one unit: the scope, inference, keys,
// messages and the output so far.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "core/elaborate/context/pending_directives.hpp"
#include "core/elaborate/context/term.hpp"
#include "core/elaborate/context/unit.hpp"
#include "core/elaborate/messages/print_type.hpp"
#include "core/elaborate/semantic/unify.hpp"

namespace smelt::elaborate {

using syntax::Kind;
using syntax::Node;
using syntax::Nodes;
using syntax::Problem;

// A `Body` whose types are not solved yet.
struct Draft {
  struct Item {
    // A `Val` or `Functions`, with a key for what is not one of its variables.
    const Term* declaration = nullptr;
    Key key;
    Symbol prefix;
    // Or an application.
    std::shared_ptr<Application> application;
  };

  Key functor;
  std::shared_ptr<const Formals> formals;
  std::vector<Item> items;
  std::vector<typed::DatatypePtr> datatypes;
};

// Where declarations are being made.
struct Path {
  Key key;
  // Such as "Outer.Inner.".
  Symbol prefix;
};

struct Named {
  Symbol name;
  Span span;
};

class Context {
 public:
  Context(std::string_view text, const Settings& given, const FileScope& outer, Observer* watching);
  ~Context();

  const Settings& settings;
  // May be null.
  Observer* const observer;
  Inference types;
  // What the unit itself has bound.
  Scope scope;
  Path path;
  Draft draft;
  Guesses guesses;
  NameIndex names;
  PendingDirectives directives;
  ScopeSaver saver;

  auto text(Span span) const -> std::string_view;
  auto arena() -> syntax::Arena& { return types.arena(); }

  // Lookups in the unit and around it. The result is valid until `scope` changes.
  auto find(Space space, Symbol name) -> const Entry*;
  // Reports a `Name` that is not bound, as the `role` that a pattern gives it.
  auto lookUp(Space space, const Node& name, std::string_view role = {}) -> const Entry*;
  auto lookUpIn(const Environment& environment, Space space, const Node& name) -> const Entry*;
  // Keeps the value alive for the terms that refer to it.
  auto retain(const Entry& entry) -> const Value&;
  auto keep(typed::Literal literal) -> const typed::Literal*;
  // Binds a value that does not outlive the unit.
  void bindLocal(Symbol name, Key origin, Value value);
  // The unit then depends on all of them.
  auto visibleEntries() -> std::vector<Entry>;
  void moveReadsTo(Unit& unit);

  // For editors: each notes an occurrence of a name. An origin is nothing unless names are indexed.
  auto define(Named named, NameIndex::Definition what) -> Key;
  auto declare(Space space, const Node& binder, BindingPtr binding) -> Entry;
  void noteUse(Span span, const Entry& entry);
  void observe(Span span, const Entry& entry);
  // `node` is a `Record` or a `Selector`.
  void noteFields(const Node& node, NameIndex::Field::Role role, Type record);
  // Once all types are solved.
  void settleFields();
  // Before a declaration outside expressions.
  void saveScope(const Node& declaration) {
    if (settings.forEditor && observer == nullptr && !declaration.is(Kind::Group)) {
      saver.save(scope, declaration.span);
    }
  }

  // For messages: where the unit binds something at the level of a structure or signature.
  void notePlace(BindingPtr binding, Span span) { places_.emplace_back(std::move(binding), span); }
  auto placeOf(const Binding& binding) const -> std::optional<Span>;

  // A key from the current path, the name, and how many of that name came before.
  auto freshKey(Space space, Symbol name) -> Key;
  // Adds a `Val` or `Functions` to the draft.
  void output(const Term* declaration);

  auto error(Span span, std::string message) -> Problem&;
  void report(Level level, Span span, std::string message);
  // An error about the unification that has just failed.
  auto mismatch(Span span, std::string_view headline, Type expected, Type found,
                const Environment* within = nullptr) -> Problem&;
  // For one message. It knows the names in scope, and before them those `within`.
  auto describer(const Environment* within = nullptr) -> Describer;
  // Reports each name that repeats an earlier one, as `what` twice.
  void requireDistinct(std::span<const Named> all, std::string_view what);
  void requireDistinct(Nodes nodes, std::string_view what);
  // Reports a name that the Definition does not let a program bind.
  void requireBindable(Named named, bool asConstructor);

  // Marks the unit as failed without a message, because the cause has one.
  void taint() { ++faults_; }
  auto failed() const -> bool { return faults_ != 0; }
  // The errors and taints so far.
  auto faults() const -> size_t { return faults_; }
  auto problems() -> std::vector<Problem>& { return problems_; }

  // One level of recursion over the syntax.
  class Nested {
   public:
    Nested(Context& context, Span span, size_t levels = 1);
    Nested(const Nested&) = delete;
    auto operator=(const Nested&) -> Nested& = delete;
    ~Nested() { context_.depth_ -= levels_; }

   private:
    Context& context_;
    size_t levels_;
  };
  // While one lives, what is defined is a specification.
  class Specifying {
   public:
    explicit Specifying(Context& context) : context_(context) { ++context.signatures_; }
    Specifying(const Specifying&) = delete;
    auto operator=(const Specifying&) -> Specifying& = delete;
    ~Specifying() { --context_.signatures_; }

   private:
    Context& context_;
  };
  // Where the elaborator last was.
  auto position() const -> Span { return position_; }

 private:
  auto descend(const Entry* head, Space space, const Node& name, std::string_view role = {})
      -> const Entry*;
  void unbound(Space space, const Node& name, size_t component, const Environment* within,
               std::string_view role = {});
  auto mayBeLost(Symbol name) -> bool;

  std::string_view text_;
  const FileScope& outer_;
  Map<Hash, const Entry*> outerNames_;
  memo::Reads reads_;
  bool readAll_ = false;
  std::vector<BindingPtr> retained_;
  std::vector<std::pair<BindingPtr, Span>> places_;
  std::deque<Value> locals_;
  std::deque<typed::Literal> literals_;
  Map<Hash, uint32_t> ordinals_;
  std::vector<Problem> problems_;
  size_t errors_ = 0;
  // Takes the messages beyond the limit.
  Problem overflow_;
  std::unique_ptr<TypeNames> typeNames_;
  // The `typeVersion` for which it was made.
  std::optional<size_t> typeNamesVersion_;
  size_t faults_ = 0;
  size_t depth_ = 0;
  size_t signatures_ = 0;
  Span position_;
};

// The note on an unbound name that is declared further on.
auto laterDeclarationNote(bool isFunction) -> std::string;
// The span of the identifier that ends a `Name`.
auto lastComponent(const Node& name) -> Span;
// A `Name` as it is written.
auto spell(const Node& name) -> std::string;
auto nameOf(Space space) -> std::string_view;

}  // namespace smelt::elaborate
