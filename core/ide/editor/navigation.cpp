// From a name to other places: its definitions, its type's, its implementations, and its other
// occurrences in the file.
#include <algorithm>
#include <map>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/names.hpp"
#include "core/ide/outline.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

// Finds the origins of the names in the type at the position.
class TypeProbe : public Probe {
 public:
  using Probe::Probe;

  // The outermost is first.
  std::vector<Key> result;

  void name(Context& context, Span span, const Entry& entry) override {
    if (entry.space == Space::Value) {
      claim(context, span, entry.as<Value>().type);
    } else if (entry.space == Space::Type) {
      claim(context, span, entry.as<TypeBinding>().body);
    }
  }

  void variable(Context& context, const Variable& variable) override {
    claim(context, variable.span, variable.type);
  }

  // This has the type of a polymorphic name as it is used.
  void phrase(Context& context, const Node& node, const Term& term) override {
    if (node.is(Kind::Name) || node.count == 0) {
      claim(context, node.is(Kind::Name) ? lastComponent(node) : node.span,
            node.is(Kind::Selector) ? prune(term.type)->arguments[1] : term.type);
    }
  }

  void finish(Context& context) override {
    result.clear();
    for (const NameIndex::Field& field : context.names.fields) {
      if (const Type record = prune(field.record); record->labels != nullptr) {
        claim(context, field.span,
              record->arguments[record->labels->find(field.label).value_or(0)]);
      }
    }
    if (type_ != nullptr) {
      TypeNames names(visible_);
      gather(context.types.quantify(type_, {}), names);
    }
  }

  void forget() override {
    type_ = nullptr;
    visible_.clear();
    seen_.clear();
  }

 private:
  void claim(Context& context, Span span, Type type) {
    if (touches(span) && span.begin < span.end && (type_ == nullptr || begin_ <= span.begin)) {
      begin_ = span.begin;
      type_ = type;
      visible_ = context.visibleEntries();
    }
  }

  void gather(Type type, TypeNames& names) {
    type = prune(type);
    if (!seen_.insert(type).second) {
      return;
    }
    Key origin = type->is(Form::Named) ? names.datatype(type->tycon).origin : Key();
    if (!origin && (type->is(Form::Named) || (type->is(Form::Record) && type->frozen))) {
      origin =
          names.search(type->is(Form::Named) ? static_cast<const void*>(type->tycon) : type, false)
              .origin;
    }
    // A string is a vector of characters, but has a name of its own.
    const bool isString = type->is(Form::Named) && !type->arguments.empty() && scalarOf(type);
    for (const Entry& entry : isString ? std::span(visible_) : std::span<Entry>()) {
      if (entry.space == Space::Type && entry.as<TypeBinding>().body == type) {
        origin = entry.name.text() == "string" ? entry.origin : origin;
      }
    }
    if (origin && std::ranges::count(result, origin) == 0) {
      result.push_back(origin);
    }
    // A record type with a name stands for its fields.
    for (const Type argument :
         isString || (origin && type->is(Form::Record)) ? Types() : type->arguments) {
      gather(argument, names);
    }
  }

  uint32_t begin_ = 0;
  Type type_ = nullptr;
  std::vector<Entry> visible_;
  Set<Type> seen_;
};

// Whether a signature is the one that is named at `use`, perhaps with more.
auto extends(const Node& signature, Span use) -> bool {
  if (signature.is(Kind::Sig) || signature.is(Kind::Include)) {
    return std::ranges::any_of(signature.children(),
                               [&](const Node* it) { return extends(*it, use); });
  }
  return signature.is(Kind::Where) ? extends(signature[0], use)
                                   : signature.is(Kind::Name) && signature.span == use;
}

class AscriptionFinder {
 public:
  explicit AscriptionFinder(const Elaboration& program) : names_(program) {}

  auto of(const Position& signature) -> std::vector<Location> {
    for (pending_ = {signature}; !pending_.empty();) {
      const Position next = pending_.back();
      pending_.pop_back();
      for (const Location& use : names_.references(next, false)) {
        auto& parsed = parsed_[use.source.get()];
        parsed = parsed ? parsed : parseLeniently(*use.source);
        for (const syntax::TopDeclaration& declaration : parsed->declarations) {
          if (declaration.span.begin <= use.span.begin && use.span.end <= declaration.span.end) {
            search(*declaration.node, use);
          }
        }
      }
    }
    return std::move(found_);
  }

 private:
  void search(const Node& node, const Location& use) {
    if (node.is(Kind::Val) || node.is(Kind::Fun)) {
      return;
    }
    for (const Node* child : node.children()) {
      if (node.is(Kind::Signature) && extends((*child)[0], use.span)) {
        pending_.push_back({use.source, child->span.begin});
      }
      search(*child, use);
    }
    if (node.is(Kind::Bind) || node.is(Kind::FunctorBind)) {
      for (const Node* body = node.children().back(); body->is(Kind::Ascription);
           body = &(*body)[0]) {
        if (extends((*body)[1], use.span)) {
          found_.push_back({use.source, node.span});
        }
      }
    }
  }

  Names names_;
  Map<const Source*, std::shared_ptr<const syntax::ParsedFile>> parsed_;
  std::vector<Position> pending_;
  std::vector<Location> found_;
};

}  // namespace

auto definitionsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location> {
  const std::optional<Focus> focus = analysis.look(input, at);
  if (!focus) {
    return Names(analysis.update(input)).definitions(at);
  }
  const auto mention = mentionIn(focus->own, at.offset);
  const auto field = fieldIn(focus->own, at.offset);
  // A punned pattern is its variable's definition, so there it is the field that is looked for.
  if (field && (!mention || mention->span.begin < field->span.begin ||
                (mention->isDefinition && mention->span == field->span))) {
    if (auto declarations = focus->declarationsOf(*field); !declarations.empty() || !mention) {
      return declarations;
    }
  }
  return mention ? focus->definitionsOf(focus->follow(mention->origin, Towards::Implementations))
                 : std::vector<Location>();
}

auto typeDefinitionsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location> {
  TypeProbe probe(*at.source, {at.offset, at.offset});
  const std::optional<Focus> focus = analysis.look(input, at, &probe);
  std::array<std::vector<Location>, 2> found;
  for (const Key origin : focus ? probe.result : std::vector<Key>()) {
    if (const std::optional<Defined> defined = focus->find(origin)) {
      std::ranges::copy(focus->definitionsOf({origin}),
                        std::back_inserter(found[defined->placed.inBasis ? 1 : 0]));
    }
  }
  return std::move(found[found[0].empty() ? 1 : 0]);
}

auto implementationsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location> {
  const Elaboration& program = analysis.update(input);
  const std::optional<Focus> focus = analysis.look(input, at);
  const auto mention = focus ? mentionIn(focus->own, at.offset) : std::nullopt;
  const auto defined = mention ? focus->find(mention->origin) : std::nullopt;
  if (!defined) {
    return {};
  }
  return defined->definition->space == Space::Signature
             ? AscriptionFinder(program).of(at)
             : focus->definitionsOf(focus->follow(mention->origin, Towards::Implementations),
                                    false);
}

auto highlightsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Highlight> {
  analysis.update(input);
  const std::optional<Focus> focus = analysis.look(input, at);
  if (!focus) {
    return {};
  }
  Set<Key> origins;
  Key identity;
  if (const auto mention = mentionIn(focus->own, at.offset)) {
    origins = focus->follow(mention->origin, Towards::Specifications);
    origins.merge(focus->follow(mention->origin, Towards::Implementations));
  } else if (const auto field = fieldIn(focus->own, at.offset)) {
    identity = field->identity;
  }
  std::map<Span, bool> found;
  for (const auto& part : focus->listing.file->parts) {
    const auto add = [&](Span span, bool isDefinition) {
      found[{span.begin + part.offset, span.end + part.offset}] |= isDefinition;
    };
    const NameIndex& names = part.unit->names;
    for (const NameIndex::Definition& definition : names.definitions) {
      if (origins.contains(definition.origin)) {
        add(definition.span, true);
      }
    }
    for (const NameIndex::Occurrence& use : names.uses) {
      if (origins.contains(use.origin)) {
        add(use.span, use.startsClause);
      }
    }
    for (const NameIndex::Field& field : names.fields) {
      if (identity && field.identity == identity) {
        add(field.span, field.role == NameIndex::Field::Role::InType);
      }
    }
  }
  std::vector<Highlight> highlights;
  highlights.reserve(found.size());
  for (const auto& [span, isDefinition] : found) {
    highlights.push_back({span, isDefinition});
  }
  return highlights;
}

}  // namespace smelt::ide
