// Completion. The unfinished name is replaced by a placeholder, so that the parser says which kind
// of name belongs there, and the elaborator's scope is read when it looks the placeholder up.
#include <algorithm>
#include <cctype>

#include "core/ide/names.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

constexpr std::string_view placeholderName = "name'being'completed";

auto isInWord(char character) -> bool {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
         character == '\'';
}

// Ends elaboration, since nothing after the placeholder matters.
struct Answered {};

class CompletionProbe : public Probe {
 public:
  CompletionProbe(const Source& source, uint32_t offset, std::string_view typed)
      : Probe(source, {offset, offset}), typed_(typed) {}

  std::vector<Completions::Item> result;

  void lookUp(Context& context, Space space, const Node& name) override {
    if (name.name.text() != placeholderName) {
      return;
    }
    const std::vector<Entry> visible = context.visibleEntries();
    const std::vector<Entry>* entries = &visible;
    for (const Node* qualifier : name.children()) {
      const auto structure =
          std::find_if(entries->begin(), entries->end(), [&](const Entry& entry) {
            return entry.id == nameId(Space::Structure, qualifier->name);
          });
      if (structure == entries->end()) {
        throw Answered();
      }
      entries = &structure->as<Environment>().entries.all();
    }
    TypeNames names(visible);
    for (const Entry& entry : *entries) {
      const bool leadsThere = entry.space == Space::Structure && space <= Space::Structure;
      const bool makesOne = entry.space == Space::Functor && space == Space::Structure;
      if ((entry.space == space || leadsThere || makesOne) &&
          entry.name.text().starts_with(typed_)) {
        add(entry, Describer(names, context.settings.defaults));
      }
    }
    throw Answered();
  }

 private:
  void add(const Entry& entry, Describer printer) {
    Completions::Item item{std::string(entry.name.text()), kindOf(entry.space, {}, false), ""};
    if (entry.space == Space::Value) {
      const auto& value = entry.as<Value>();
      item.kind = kindOf(entry.space, value.isConstructor ? value.meaning : Meaning::Variable,
                         prune(value.type)->is(Form::Arrow));
      item.detail = printer.type(value.type);
    }
    result.push_back(std::move(item));
  }

  std::string_view typed_;
};

}  // namespace

auto placeholderEdit(const Position& at) -> std::optional<Edit> {
  const std::string_view text = at.source->text();
  Span word{at.offset, at.offset};
  while (word.begin > 0 && isInWord(text[word.begin - 1])) {
    --word.begin;
  }
  while (word.end < text.size() && isInWord(text[word.end])) {
    ++word.end;
  }
  if (word.begin < at.offset && std::isalpha(static_cast<unsigned char>(text[word.begin])) == 0) {
    return std::nullopt;
  }
  // The space keeps a following dot from making it a qualifier.
  return Edit{{at.source, word}, std::string(placeholderName) + " "};
}

auto completionsAt(const Position& at, const Edit& placeholder, const Run& run) -> Completions {
  const Span typed{placeholder.location.span.begin, at.offset};
  CompletionProbe probe(*at.source, typed.begin, at.source->text(typed));
  try {
    run(probe);
  } catch (const Answered&) {
    // The probe has its result.
  }
  std::sort(probe.result.begin(), probe.result.end(), [](const auto& left, const auto& right) {
    return std::tie(left.name, left.kind) < std::tie(right.name, right.kind);
  });
  return {typed, std::move(probe.result)};
}

}  // namespace smelt::ide
