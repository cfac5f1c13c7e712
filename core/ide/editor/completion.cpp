// Completion. The unfinished name, selector or record is replaced by a placeholder that may have
// any type. The parser then says which kind of name belongs there, the scope is read when it is
// looked up, and the type that inference gives it is the one that is expected.
#include <algorithm>
#include <cctype>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/analysis/documentation.hpp"
#include "core/ide/editor/completion_spot.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/editor/type_fit.hpp"
#include "core/ide/names.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;
using Role = Completions::Role;

// The others wait until they are selected.
constexpr size_t documentedAtOnce = 100;

// Within the file, a name is as far as its definition.
constexpr uint32_t keywordDistance = 1U << 28;
constexpr uint32_t otherFileDistance = 1U << 29;
constexpr uint32_t libraryDistance = 1U << 30;

struct Candidate {
  Completions::Item item;
  Fit fit = Fit::Unknown;
  // For a field, what has its record's type.
  Documented documented;
  NameIndex::Field field;
  uint32_t distance = 0;
};

auto startsInAnyCase(std::string_view name, std::string_view typed) -> bool {
  return std::ranges::equal(
      name.substr(0, typed.size()), typed,
      [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

// The record that a value, a constructor's argument or a type is; or null.
auto recordIn(const Entry& entry) -> Type {
  if (entry.space != Space::Value && entry.space != Space::Type) {
    return nullptr;
  }
  const bool isValue = entry.space == Space::Value;
  Type type = prune(isValue ? entry.as<Value>().type : entry.as<TypeBinding>().body);
  if (isValue && entry.as<Value>().isConstructor && type->is(Form::Arrow)) {
    type = prune(type->arguments[0]);
  }
  return type->labels != nullptr && !type->labels->isTuple ? type : nullptr;
}

class CompletionProbe : public Probe {
 public:
  CompletionProbe(const Source& source, const Spot& spot, std::string_view typed)
      : Probe(source, spot.phrase), spot_(spot), typed_(typed) {}

  std::vector<Candidate> result;
  // Nothing unless the placeholder was looked up.
  std::optional<Space> space;
  bool inPattern = false;

  void lookUp(Context& context, Space wanted, const Node& name, bool isInPattern) override {
    if (name.name != placeholderName() || type_ != nullptr) {
      return;
    }
    space = wanted;
    inPattern = isInPattern;
    visible_ = context.visibleEntries();
    type_ = context.types.unknown();
    if (wanted == Space::Value && !inPattern) {
      context.bindLocal(name.name, {}, {.type = type_});
    }
  }

  void variable(Context& /*context*/, const Variable& variable) override {
    if (variable.name == placeholderName()) {
      type_ = variable.type;
    }
  }

  void finish(Context& context) override {
    result.clear();
    if (!space) {
      return;
    }
    TypeNames names(visible_);
    if (spot_.kind == Spot::Kind::Name) {
      addNames(context, names);
    } else if (space == Space::Value) {
      addFields(context, names);
    }
  }

  void forget() override {
    type_ = nullptr;
    visible_.clear();
  }

 private:
  // Null if the qualifiers lead nowhere.
  auto members() const -> const std::vector<Entry>* {
    const Entry* structure = nullptr;
    for (const Symbol qualifier : spot_.qualifiers) {
      const Hash id = nameId(Space::Structure, qualifier);
      if (structure != nullptr) {
        structure = structure->as<Environment>().find(id);
      } else if (const auto found = std::ranges::find(visible_, id, &Entry::id);
                 found != visible_.end()) {
        structure = &*found;
      }
      if (structure == nullptr) {
        return nullptr;
      }
    }
    return structure == nullptr ? &visible_ : &structure->as<Environment>().entries.all();
  }

  auto belongs(const Entry& entry) const -> bool {
    if (entry.space == space) {
      return !inPattern || entry.as<Value>().isConstructor;
    }
    return entry.space == Space::Structure
               ? space < Space::Structure
               : entry.space == Space::Functor && space == Space::Structure;
  }

  void addNames(Context& context, TypeNames& names) {
    const std::vector<Entry>* const entries = members();
    for (const Entry& entry : entries == nullptr ? std::span<const Entry>() : std::span(*entries)) {
      if (!belongs(entry) || !startsInAnyCase(entry.name.text(), typed_) ||
          entry.name == placeholderName()) {
        continue;
      }
      Candidate& found = result.emplace_back(Candidate{
          .item = {std::string(entry.name.text()), Role::Name, kindOf(entry.space, {}, false)},
          .documented = documentedBy(entry, names)});
      if (entry.space == Space::Value) {
        const auto& value = entry.as<Value>();
        const Type type = context.types.quantify(value.type, {});
        found.item.kind =
            kindOf(entry.space, value.isConstructor ? value.meaning : Meaning::Variable,
                   type->is(Form::Arrow));
        found.item.detail = Describer(names, context.settings.defaults).type(type);
        found.fit = fitOf(type, type_);
        // In a pattern, a constructor is always applied.
        found.fit = inPattern && found.fit == Fit::OnceApplied ? Fit::Exact : found.fit;
      }
    }
  }

  // Those of the record that is expected; or else of the records that the names in scope have.
  void addFields(Context& context, TypeNames& names) {
    Type expected = prune(type_);
    if (spot_.kind == Spot::Kind::Selector && expected->is(Form::Arrow)) {
      expected = prune(expected->arguments[0]);
    }
    if (expected->labels != nullptr) {
      addFieldsOf(expected, {}, context, names);
    }
    if (expected->is(Form::Record)) {
      return;
    }
    for (const Entry& entry : visible_) {
      const Type record = recordIn(entry);
      const auto has = [&](Symbol label) { return record->labels->find(label).has_value(); };
      if (record != nullptr && std::ranges::all_of(spot_.labels, has) &&
          (expected->labels == nullptr || std::ranges::all_of(expected->labels->names, has))) {
        addFieldsOf(record, entry.origin, context, names);
      }
    }
  }

  void addFieldsOf(Type record, Key owner, Context& context, TypeNames& names) {
    record = context.types.quantify(record, {});
    for (size_t index = 0; index < record->arguments.size(); ++index) {
      const Symbol label = record->labels->names[index];
      if (startsInAnyCase(label.text(), typed_) && std::ranges::count(spot_.labels, label) == 0) {
        result.push_back(
            {.item = {std::string(label.text()),
                      Role::Field,
                      {},
                      Describer(names, context.settings.defaults).type(record->arguments[index])},
             .fit = owner ? Fit::Unknown : Fit::Exact,
             .documented = {owner},
             .field = {.record = record->frozen ? record : nullptr,
                       .identity = fieldIdentity(*record->labels, label)}});
      }
    }
  }

  const Spot& spot_;
  std::string_view typed_;
  std::vector<Entry> visible_;
  // Of the placeholder.
  Type type_ = nullptr;
};

auto distanceTo(const Focus& focus, const Candidate& candidate, uint32_t offset) -> uint32_t {
  const std::optional<Defined> defined = focus.find(candidate.documented.origin);
  if (!defined) {
    return libraryDistance;
  }
  if (defined->position == focus.listing.standpoint.position) {
    return std::max(offset, defined->offset()) - std::min(offset, defined->offset()) + 1;
  }
  return defined->placed.inLibrary ? libraryDistance : otherFileDistance;
}

}  // namespace

auto completionsAt(Analysis& analysis, const Input& input, const Position& at) -> Completions {
  const std::optional<Span> word = wordAt(at);
  if (!word) {
    return {{at.offset, at.offset}, {}};
  }
  Completions completions{{word->begin, at.offset}, {}};
  // The space keeps a following dot from making it a qualifier.
  const Edit whole{{at.source, *word}, std::string(placeholderName().text()) + " "};
  const Listing* const listing = analysis.prepare(input, at, &whole);
  if (listing == nullptr) {
    return completions;
  }
  const Spot spot(*at.source, *word, listing->file->extensions);
  if (spot.kind == Spot::Kind::Nothing) {
    return completions;
  }
  const std::string_view typed = at.source->text(completions.span);
  const SourcePtr edited = afterEdits(input, {{{at.source, spot.phrase}, " " + whole.text}});
  CompletionProbe probe(*edited, spot, typed);
  const Focus focus = analysis.focus(*listing, {edited, spot.phrase.begin + 1}, &probe);

  std::vector<Candidate>& all = probe.result;
  for (Candidate& candidate : all) {
    // The members of a structure are equally near.
    candidate.distance = spot.qualifiers.empty() ? distanceTo(focus, candidate, at.offset) : 0;
  }
  for (const auto& [text, isLikely] : spot.keywords(probe.space, probe.inPattern)) {
    if (text.starts_with(typed)) {
      all.push_back({.item = {std::string(text), Role::Keyword},
                     .fit = isLikely ? Fit::Exact : Fit::Unknown,
                     .distance = isLikely && !typed.empty() ? 0 : keywordDistance});
    }
  }
  std::ranges::stable_sort(all, {}, [&](const Candidate& it) {
    return std::tuple(!it.item.name.starts_with(typed), it.fit, it.distance,
                      !startsWithLetter(it.item.name), std::string_view(it.item.name),
                      it.item.kind);
  });

  Set<std::string> labels;
  for (auto& [item, fit, documented, field, distance] : all) {
    if (item.role == Role::Field && !labels.insert(item.name).second) {
      continue;
    }
    if (completions.items.size() < documentedAtOnce) {
      item.documentation = item.role == Role::Field ? documentationOf(focus, field)
                                                    : documentationOf(focus, documented);
    } else if (item.role == Role::Name) {
      item.origin = documented.origin;
      item.through = documented.through;
    }
    completions.items.push_back(std::move(item));
  }
  return completions;
}

auto documentationFor(Analysis& analysis, const Input& input, const SourcePtr& source, Key origin,
                      uint32_t through) -> std::string {
  const std::optional<Focus> focus = analysis.look(input, {source, 0});
  return focus ? documentationOf(*focus, Documented{origin, through}) : "";
}

}  // namespace smelt::ide
