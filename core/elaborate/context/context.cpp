#include "core/elaborate/context/context.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/small_vector.hpp"
#include "core/elaborate/messages/suggestions.hpp"
#include "core/elaborate/semantic/template_keys.hpp"

namespace smelt::elaborate {
namespace {

// Each message costs a look at the whole scope, so a unit's number of them is bounded.
using syntax::problemLimit;

// The space and name of one component of a long name.
auto componentOf(Space space, const Node& name, size_t index) -> std::pair<Space, const Node*> {
  return index < name.count ? std::pair(Space::Structure, &name[index]) : std::pair(space, &name);
}

auto componentId(Space space, const Node& name, size_t index) -> Hash {
  const auto [itsSpace, node] = componentOf(space, name, index);
  return nameId(itsSpace, node->name);
}

auto isReal(Type type) -> bool {
  return ((type->is(Form::Named) ? type->tycon->candidate : type->candidates) & anyReal) != 0;
}

auto explain(const Conflict& conflict, Describer& describer) -> std::string {
  const Type culprit = conflict.culprit;
  switch (conflict.cause) {
    case Conflict::Cause::Circular:
      return fmt::format("\n  the type `{}` would have to contain itself", describer.type(culprit));
    case Conflict::Cause::Equality:
      return fmt::format("\n  `{}` is not an equality type{}", describer.type(culprit),
                         isReal(prune(culprit)) ? "; `Real.==` compares reals" : "");
    case Conflict::Cause::Escape:
      return culprit->is(Form::Rigid)
                 ? fmt::format("\n  the type variable `{}` would leave its scope",
                               describer.type(culprit))
                 : fmt::format("\n  the type `{}` would be used outside its scope",
                               describer.tycon(culprit->tycon));
    default:
      return conflict.metUndetermined
                 ? "\n  `?` is a type that an earlier declaration left open but could not "
                   "generalise;\n  give that declaration a type annotation"
                 : "";
  }
}

// For `p.name`, where `p` is a value.
auto dottedValueMessage(const Node& name, const Value& value) -> std::string {
  std::string meant(name[0].name.text());
  const std::string start = fmt::format("`{}` is a value, not a structure", meant);
  const Type type = prune(value.type);
  if (type->is(Form::Named) || type->is(Form::Arrow)) {
    return fmt::format("{}\n  a function stands before its argument, as in `{} {}`", start,
                       name.name.text(), meant);
  }
  for (size_t index = 1; index <= name.count; ++index) {
    meant = fmt::format("#{} {}", (index < name.count ? name[index] : name).name.text(),
                        index > 1 ? "(" + meant + ")" : meant);
  }
  return fmt::format("{}{}{}`?\n  a record's field is selected with `#`", start, didYouMean, meant);
}

}  // namespace

Context::Context(std::string_view text, const Settings& given, const FileScope& outer,
                 Observer* watching)
    : settings(given), observer(watching), text_(text), outer_(outer) {}

Context::~Context() = default;

auto Context::text(Span span) const -> std::string_view {
  return text_.substr(span.begin, span.end - span.begin);
}

auto Context::find(Space space, Symbol name) -> const Entry* {
  const Hash id = nameId(space, name);
  if (const Entry* const inner = scope.find(id)) {
    return inner;
  }
  const auto [known, isNew] = outerNames_.try_emplace(id, nullptr);
  if (isNew) {
    known->second = outer_.find(id);
    reads_.add({&id, 1}, outer_.follow({&id, 1}));
  }
  return known->second;
}

auto Context::descend(const Entry* head, Space space, const Node& name, std::string_view role)
    -> const Entry* {
  const Entry* entry = head;
  const Environment* within = nullptr;
  size_t index = 0;
  while (entry != nullptr && index < name.count) {
    noteUse(name[index].span, *entry);
    within = &entry->as<Environment>();
    entry = within->find(componentId(space, name, ++index));
  }
  if (entry == nullptr) {
    unbound(space, name, index, within, role);
  } else {
    noteUse(lastComponent(name), *entry);
  }
  return entry;
}

auto Context::lookUp(Space space, const Node& name, std::string_view role) -> const Entry* {
  if (observer != nullptr) {
    observer->lookUp(*this, space, name, !role.empty());
  }
  if (name.count == 0) {
    return descend(find(space, name.name), space, name, role);
  }
  if (const Entry* const inner = scope.find(componentId(space, name, 0))) {
    return descend(inner, space, name, role);
  }
  // The unit depends on what the whole name leads to, not on the rest of the structure.
  SmallVector<Hash> ids;
  for (size_t index = 0; index <= name.count; ++index) {
    ids.push_back(componentId(space, name, index));
  }
  if (outerNames_.try_emplace(Hasher().addAll(ids).hash(), nullptr).second) {
    reads_.add(ids, outer_.follow(ids));
  }
  const Entry* const found = descend(outer_.find(ids[0]), space, name, role);
  if (found == nullptr) {
    // The message depends on what else the structure has.
    find(Space::Structure, name[0].name);
  }
  return found;
}

auto Context::lookUpIn(const Environment& environment, Space space, const Node& name)
    -> const Entry* {
  const Entry* const head = environment.find(componentId(space, name, 0));
  if (head == nullptr) {
    unbound(space, name, 0, &environment);
    return nullptr;
  }
  return descend(head, space, name);
}

auto Context::mayBeLost(Symbol name) -> bool {
  const Entry* const lost = find(Space::Damage, {});
  return lost != nullptr && (lost->as<Environment>().entries.empty() ||
                             lost->as<Environment>().find(Space::Damage, name) != nullptr);
}

void Context::unbound(Space space, const Node& name, size_t component, const Environment* within,
                      std::string_view role) {
  taint();
  const auto [itsSpace, node] = componentOf(space, name, component);
  if (errors_ >= problemLimit || (within != nullptr ? within->damaged() : mayBeLost(node->name))) {
    return;
  }
  const bool hasRole = itsSpace == space && !role.empty();
  const std::string_view kind = hasRole ? role : nameOf(itsSpace);
  std::string message =
      fmt::format("unbound {} `{}`", itsSpace == Space::Value && !hasRole ? "variable" : kind,
                  node->name.text());
  if (within != nullptr) {
    const std::string owner =
        component == 0 ? "the signature" : fmt::format("`{}`", name[component - 1].name.text());
    message = fmt::format("{} has no {} `{}`", owner, kind, node->name.text());
  }
  // A name that is missing once is missing everywhere, and one message is enough.
  if (ordinals_[hashOf(Space::Damage, message)]++ > 0) {
    return;
  }
  if (within == nullptr && space == Space::Value && name.count > 0) {
    if (const Entry* const value = find(Space::Value, node->name);
        value != nullptr && !value->as<Value>().isConstructor) {
      error(name.span, dottedValueMessage(name, value->as<Value>()));
      return;
    }
  }
  if (within == nullptr && itsSpace == Space::Value && node->name.text() == "use") {
    error(name.span, message +
                         "\n  Smelt compiles whole programs, and has no `use`; list the "
                         "files in order in a `.mlb` file")
        .unbound = nameId(itsSpace, node->name);
    return;
  }
  std::string suggestion(itsSpace == Space::Value && within == nullptr ? nativeSpelling(node->name)
                                                                       : "");
  if (suggestion.empty()) {
    suggestion =
        suggestName(within != nullptr ? within->entries : visibleEntries(), itsSpace, node->name);
  }
  if (!suggestion.empty()) {
    message += fmt::format("{}{}`?", didYouMean, suggestion);
  }
  error(lastComponent(*node), std::move(message)).unbound =
      within == nullptr ? nameId(itsSpace, node->name) : 0;
}

auto Context::visibleEntries() -> std::vector<Entry> {
  readAll_ = true;
  std::vector<Entry> entries = scope.since(0);
  for (Entry& entry : outer_.entries()) {
    if (scope.find(entry.id) == nullptr) {
      entries.push_back(std::move(entry));
    }
  }
  return entries;
}

auto Context::retain(const Entry& entry) -> const Value& {
  const auto& value = entry.as<Value>();
  if (entry.binding.use_count() > 0) {
    retained_.push_back(entry.binding);
  }
  faults_ += value.type->hasError ? 1 : 0;
  return value;
}

auto Context::keep(typed::Literal literal) -> const typed::Literal* {
  return &literals_.emplace_back(std::move(literal));
}

void Context::bindLocal(Symbol name, Key origin, Value value) {
  const Value& stored = locals_.emplace_back(std::move(value));
  scope.add({Space::Value, name, BindingPtr(BindingPtr(), &stored), origin});
}

void Context::moveReadsTo(Unit& unit) {
  if (readAll_) {
    reads_.all([&](memo::Reads::Path read, Hash /*found*/) {
      unit.heads.push_back(read[0]);
      return true;
    });
    reads_ = {};
    reads_.add({}, outer_.follow({}));
  }
  reads_.shrink();
  unit.reads = std::move(reads_);
  unit.readsAll = readAll_;
}

auto Context::define(Named named, NameIndex::Definition what) -> Key {
  if (failed() && (!what.isLocal || what.isFunction) && signatures_ == 0) {
    for (Problem& problem : std::span(problems_).first(std::min(problems_.size(), problemLimit))) {
      if (problem.unbound == nameId(what.space, named.name) &&
          problem.span.begin < named.span.begin) {
        problem.note(named.span, laterDeclarationNote(what.isFunction));
        problem.unbound = 0;
      }
    }
  }
  if (!settings.indexed || named.name.empty()) {
    return {};
  }
  // Locals count apart, so that adding one changes no origin that other units see.
  const Hash id = hashOf(path.key, nameId(what.space, named.name), what.isLocal);
  what.origin = keyOf(id, ordinals_[id]++);
  what.span = named.span;
  what.prefix = path.prefix;
  what.isSpecification = signatures_ > 0;
  names.definitions.push_back(what);
  return what.origin;
}

auto Context::declare(Space space, const Node& binder, BindingPtr binding) -> Entry {
  Entry entry(space, binder.name, std::move(binding));
  NameIndex::Definition what{.space = space};
  if (space == Space::Value) {
    what.meaning = entry.as<Value>().meaning;
    what.isFunction = entry.as<Value>().type->is(Form::Arrow);
  }
  entry.origin = define({binder.name, binder.span}, what);
  observe(binder.span, entry);
  notePlace(entry.binding, binder.span);
  return entry;
}

auto Context::placeOf(const Binding& binding) const -> std::optional<Span> {
  if (problems_.size() < problemLimit) {
    for (const auto& [known, span] : places_) {
      if (known.get() == &binding) {
        return span;
      }
    }
  }
  return std::nullopt;
}

void Context::noteUse(Span span, const Entry& entry) {
  if (entry.origin) {
    names.uses.push_back({.origin = entry.origin, .span = span, .through = entry.through});
  }
  observe(span, entry);
}

void Context::noteFields(const Node& node, NameIndex::Field::Role role, Type record) {
  if (!settings.forEditor) {
    return;
  }
  // A number is a position in a tuple more than a name.
  const auto add = [&](Symbol label, Span span, bool isPun) {
    if (label.text()[0] < '0' || label.text()[0] > '9') {
      names.fields.push_back({label, span, role, isPun, record});
    }
  };
  if (node.is(Kind::Selector)) {
    add(node.name, lastComponent(node), false);
  }
  for (const Node* field : node.children()) {
    add(field->name, field->span, (*field)[0].span.begin == field->span.begin);
  }
}

void Context::settleFields() {
  for (NameIndex::Field& field : names.fields) {
    const Type record = prune(field.record);
    field.record = nullptr;
    if (record->is(Form::Record)) {
      field.identity = fieldIdentity(*record->labels, field.label);
      field.record =
          record->frozen
              ? record
              : types.record(record->labels, std::vector(record->arguments.size(), errorType()));
    }
  }
}

void Context::observe(Span span, const Entry& entry) {
  if (observer != nullptr) {
    observer->name(*this, span, entry);
  }
}

auto Context::freshKey(Space space, Symbol name) -> Key {
  const Hash id = hashOf(path.key, nameId(space, name));
  return makeKey(hashOf(id, ordinals_[id]++), isTemplate(path.key));
}

void Context::output(const Term* declaration) {
  const auto variables = declaration->variables;
  const Key key =
      variables.empty() ? freshKey(Space::Value, {}) : deriveKey(variables[0]->global, 0);
  draft.items.push_back({.declaration = declaration, .key = key, .prefix = path.prefix});
}

auto Context::error(Span span, std::string message) -> Problem& {
  taint();
  if (++errors_ > problemLimit) {
    return overflow_ = {};
  }
  return problems_.emplace_back(Problem{span, std::move(message)});
}

void Context::report(Level level, Span span, std::string message) {
  if (level == Level::Error) {
    error(span, std::move(message));
  } else if (level != Level::Ignore) {
    problems_.push_back({span, std::move(message), {}, Severity::Warning});
  }
}

auto Context::describer(const Environment* within) -> Describer {
  if (within != nullptr) {
    std::vector<Entry> entries = visibleEntries();
    std::erase_if(entries, [&](const Entry& entry) { return within->find(entry.id) != nullptr; });
    entries.insert(entries.end(), within->entries.begin(), within->entries.end());
    typeNames_ = std::make_unique<TypeNames>(std::move(entries));
    typeNamesVersion_.reset();
  } else if (!typeNames_ ||
             (typeNamesVersion_ != scope.typeVersion() && problems_.size() < problemLimit)) {
    typeNames_ = std::make_unique<TypeNames>([this] { return visibleEntries(); });
    typeNamesVersion_ = scope.typeVersion();
  }
  return {*typeNames_, settings.defaults};
}

auto Context::mismatch(Span span, std::string_view headline, Type expected, Type found,
                       const Environment* within) -> Problem& {
  const Conflict conflict = types.conflict();
  guesses.blamesUndetermined |= conflict.metUndetermined;
  guesses.blamesOverloading |= conflict.metScalars;
  Describer printer = describer(within);
  const auto [wanted, given] =
      printer.difference(types.quantify(expected, {}), types.quantify(found, {}));
  return error(span, fmt::format("{}\n  expected: {}\n     found: {}{}{}", headline, wanted, given,
                                 explain(conflict, printer), adviceOn(expected, found)));
}

void Context::requireDistinct(std::span<const Named> all, std::string_view what) {
  const auto repeat = [&](const Named& first, const Named& again) {
    error(again.span, fmt::format("`{}` is {} twice", again.name.text(), what))
        .note(first.span, "the first is here");
  };
  constexpr size_t few = 12;
  if (all.size() > few) {
    Map<Hash, uint32_t> first;
    for (uint32_t index = 0; index < all.size(); ++index) {
      if (const auto [at, isNew] = first.try_emplace(all[index].name.hash(), index); !isNew) {
        repeat(all[at->second], all[index]);
      }
    }
    return;
  }
  for (auto at = all.begin(); at != all.end(); ++at) {
    const auto first =
        std::find_if(all.begin(), at, [&](const Named& named) { return named.name == at->name; });
    if (first != at) {
      repeat(*first, *at);
    }
  }
}

void Context::requireDistinct(Nodes nodes, std::string_view what) {
  SmallVector<Named, 8> all;
  for (const Node* node : nodes) {
    all.push_back({node->name, node->span});
  }
  requireDistinct(all, what);
}

void Context::requireBindable(Named named, bool asConstructor) {
  static const std::array reserved{Symbol("true"), Symbol("false"), Symbol("nil"),
                                   Symbol("::"),   Symbol("ref"),   Symbol("=")};
  const bool isReserved = std::find(reserved.begin(), reserved.end(), named.name) != reserved.end();
  if (isReserved && !settings.inBasis && !settings.annotations.allowSpecialNames) {
    error(named.span, fmt::format("`{}` cannot be bound again", named.name.text()));
  } else if (asConstructor && named.name.text() == "it") {
    error(named.span, "`it` cannot be a constructor or an exception");
  }
}

Context::Nested::Nested(Context& context, Span span, size_t levels)
    : context_(context), levels_(levels) {
  context.position_ = span;
  context.depth_ += levels;
  if (context.depth_ > syntax::nestingLimit) {
    throw LimitExceeded{syntax::nestingMessage()};
  }
}

auto laterDeclarationNote(bool isFunction) -> std::string {
  return fmt::format("it is declared later, here{}",
                     isFunction ? "; functions that call each other are joined by `and`" : "");
}

auto lastComponent(const Node& name) -> Span {
  const auto length = static_cast<uint32_t>(name.name.text().size());
  return {name.span.end - std::min(length, name.span.end - name.span.begin), name.span.end};
}

auto spell(const Node& name) -> std::string {
  std::string text;
  for (const Node* qualifier : name.children()) {
    text.append(qualifier->name.text()).push_back('.');
  }
  return text.append(name.name.text());
}

auto nameOf(Space space) -> std::string_view {
  constexpr std::array<std::string_view, 7> names{"value",   "type",   "structure", "signature",
                                                  "functor", "fixity", "basis"};
  return names.at(static_cast<size_t>(space));
}

}  // namespace smelt::elaborate
