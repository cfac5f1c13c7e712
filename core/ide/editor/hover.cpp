// Types on hover and as hints. Both are printed once the unit is solved, with the type names that
// were in scope at the place.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/analysis/documentation.hpp"
#include "core/ide/describe.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

constexpr size_t linesShown = 30;

auto describeType(Describer& printer, const Entry& entry) -> std::string {
  const auto& type = entry.as<TypeBinding>();
  const std::string head = typeHead(printer, type.arity, entry.name.text());
  if (type.constructors.empty()) {
    const Tycon tycon = asTycon(type.body, type.arity);
    if (tycon != nullptr && (tycon->name == entry.name || printer.type(type.body) == head)) {
      return (tycon->equality == Equality::Never ? "type " : "eqtype ") + head;
    }
    return fmt::format("type {} = {}", head, printer.definition(type.body));
  }
  std::string text = "datatype " + head;
  for (size_t index = 0; index < std::min(type.constructors.size(), linesShown + 1); ++index) {
    const Entry& constructor = type.constructors[index];
    text += fmt::format(" {} {}", index == 0 ? '=' : '|',
                        index == linesShown ? "..."
                                            : std::string(constructor.name.text()) +
                                                  argumentText(printer, constructor.as<Value>()));
  }
  return text;
}

auto describeEntry(Describer printer, const Entry& entry) -> std::string {
  if (entry.space == Space::Type) {
    return describeType(printer, entry);
  }
  if (entry.space != Space::Value) {
    return fmt::format("{} {}", nameOf(entry.space), entry.name.text());
  }
  const auto& value = entry.as<Value>();
  if (value.isConstructor && value.meaning == Meaning::Exception) {
    return fmt::format("exception {}{}", entry.name.text(), argumentText(printer, value));
  }
  return fmt::format("val {} : {}", entry.name.text(), printer.type(value.type));
}

auto describeComponents(Context& context, std::vector<Entry> visible,
                        const Environment& environment) -> std::string {
  std::erase_if(visible, [&](const Entry& entry) { return environment.find(entry.id) != nullptr; });
  visible.insert(visible.end(), environment.entries.begin(), environment.entries.end());
  TypeNames names(std::move(visible));
  std::vector<Entry> shown = environment.entries;
  std::erase_if(shown, [](const Entry& entry) {
    return entry.space == Space::Damage ||
           (entry.space == Space::Value && entry.as<Value>().isConstructor &&
            entry.as<Value>().family);
  });
  std::sort(shown.begin(), shown.end(), [](const Entry& left, const Entry& right) {
    return left.space != right.space ? left.space > right.space : left.name < right.name;
  });
  std::string text = "sig";
  for (size_t index = 0; index < std::min(shown.size(), linesShown); ++index) {
    text += "\n  " + describeEntry({names, context.settings.defaults}, shown[index]);
  }
  if (shown.size() > linesShown) {
    text += fmt::format("\n  (* and {} more *)", shown.size() - linesShown);
  }
  return text + "\nend";
}

class HoverProbe : public Probe {
 public:
  using Probe::Probe;

  std::optional<Hover> result;
  Documented documented;

  void name(Context& context, Span span, const Entry& entry) override {
    if (claim(context, span)) {
      entry_ = entry;
    }
  }

  void variable(Context& context, const Variable& variable) override {
    if (claim(context, variable.span)) {
      variable_ = &variable;
    }
  }

  void phrase(Context& context, const Node& node, const Term& term) override {
    const bool isAtom = node.count == 0 && !node.is(Kind::Name) && !node.is(Kind::Missing);
    if (isAtom ? claim(context, node.span) : node.is(Kind::Name) && span_ == lastComponent(node)) {
      type_ = term.type;
    }
  }

  void finish(Context& context) override {
    result.reset();
    documented = {};
    if (describeField(context) || !span_) {
      return;
    }
    TypeNames names(visible_);
    Describer printer(names, context.settings.defaults);
    const auto print = [&](Type type) { return printer.type(context.types.quantify(type, {})); };
    std::string text;
    if (variable_ != nullptr) {
      text = fmt::format("val {} : {}", variable_->name.text(), print(variable_->type));
    } else if (!entry_) {
      text = print(type_);
    } else if (entry_->space == Space::Value) {
      text = describeValue(*entry_, printer, print);
    } else {
      text = describeEntry(printer, *entry_) + describeModule(context, *entry_);
    }
    result = Hover{*span_, std::move(text)};
    if (variable_ != nullptr) {
      documented.origin = variable_->origin;
    } else if (entry_) {
      documented = documentedBy(*entry_, names);
    }
  }

  void forget() override {
    span_.reset();
    entry_.reset();
    visible_.clear();
  }

 private:
  // Between two names, the one that starts there wins.
  auto claim(Context& context, Span span) -> bool {
    if (!touches(span) || span.begin == span.end || (span_ && span_->begin > span.begin)) {
      return false;
    }
    span_ = span;
    entry_.reset();
    variable_ = nullptr;
    type_ = nullptr;
    visible_ = context.visibleEntries();
    return true;
  }

  // A pun is shown as its variable.
  auto describeField(Context& context) -> bool {
    for (const NameIndex::Field& field : context.names.fields) {
      const Type record = prune(field.record);
      if (!touches(field.span) || field.isPun || record->labels == nullptr ||
          (span_ && span_->begin > field.span.begin)) {
        continue;
      }
      TypeNames names(context.visibleEntries());
      Describer printer(names, context.settings.defaults);
      const Type whole = context.types.quantify(record, {});
      const std::string type =
          printer.type(whole->arguments[whole->labels->find(field.label).value_or(0)]);
      result = Hover{field.span, fmt::format("{} : {}\n(* in {} *)", field.label.text(), type,
                                             printer.type(whole))};
      return true;
    }
    return false;
  }

  auto describeValue(const Entry& entry, const Describer& printer,
                     const std::function<std::string(Type)>& print) const -> std::string {
    const auto& value = entry.as<Value>();
    if (value.arity == 0 && value.meaning != Meaning::Exception) {
      return fmt::format("val {} : {}", entry.name.text(), print(value.type));
    }
    if (value.candidates != 0 && type_ != nullptr) {
      return fmt::format("val {} : {}", entry.name.text(), print(type_));
    }
    const std::string general = describeEntry(printer, entry);
    const std::string here = type_ != nullptr && value.arity > 0 ? print(type_) : "";
    return general.ends_with(": " + here) || here.empty() ? general
                                                          : general + "\n(* here: " + here + " *)";
  }

  auto describeModule(Context& context, const Entry& entry) const -> std::string {
    switch (entry.space) {
      case Space::Structure:
        return " : " + describeComponents(context, visible_, entry.as<Environment>());
      case Space::Signature:
        return " = " + describeComponents(context, visible_, *entry.as<Signature>().environment);
      case Space::Functor:
        return fmt::format(" ({})", describeComponents(context, visible_,
                                                       *entry.as<Functor>().parameter.environment));
      default:
        return "";
    }
  }

  std::optional<Span> span_;
  std::optional<Entry> entry_;
  const Variable* variable_ = nullptr;
  Type type_ = nullptr;
  std::vector<Entry> visible_;
};

class HintProbe : public Probe {
 public:
  using Probe::Probe;

  // By offset.
  std::map<uint32_t, std::string> result;

  void phrase(Context& /*context*/, const Node& node, const Term& /*term*/) override {
    if (node.is(Kind::Typed)) {
      annotated_.push_back(node[0].span);
    }
  }

  void declaration(Context& context, const Term& declaration) override {
    for (const Variable* variable : declaration.variables) {
      if (!touches(variable->span) || variable->name.empty()) {
        continue;
      }
      if (version_ != context.scope.typeVersion()) {
        version_ = context.scope.typeVersion();
        names_ = std::make_shared<TypeNames>(context.visibleEntries());
      }
      pending_.emplace_back(variable, names_);
    }
  }

  void finish(Context& context) override {
    std::sort(annotated_.begin(), annotated_.end());
    for (const auto& [variable, names] : pending_) {
      const Type type = context.types.quantify(variable->type, {});
      if (!type->hasError &&
          !std::binary_search(annotated_.begin(), annotated_.end(), variable->span)) {
        result[variable->span.end] = Describer(*names, context.settings.defaults).type(type);
      }
    }
  }

  void forget() override {
    annotated_.clear();
    pending_.clear();
    names_.reset();
    version_.reset();
  }

 private:
  std::vector<Span> annotated_;
  std::vector<std::pair<const Variable*, std::shared_ptr<TypeNames>>> pending_;
  std::shared_ptr<TypeNames> names_;
  std::optional<size_t> version_;
};

}  // namespace

auto hoverAt(Analysis& analysis, const Input& input, const Position& at) -> std::optional<Hover> {
  HoverProbe probe(*at.source, {at.offset, at.offset});
  const std::optional<Focus> focus = analysis.look(input, at, &probe);
  if (!focus || !probe.result) {
    return std::nullopt;
  }
  Hover hover = std::move(*probe.result);
  hover.documentation = documentationOf(*focus, probe.documented);
  if (const auto field = fieldIn(focus->own, at.offset); field && field->span == hover.span) {
    hover.documentation = documentationOf(*focus, *field);
  }
  return hover;
}

auto typeHintsIn(Analysis& analysis, const Input& input, const Source& source, Span span)
    -> std::vector<TypeHint> {
  HintProbe probe(source, span);
  analysis.update(input, &probe);
  std::vector<TypeHint> hints;
  for (auto& [offset, type] : probe.result) {
    hints.push_back({offset, std::move(type)});
  }
  return hints;
}

}  // namespace smelt::ide
