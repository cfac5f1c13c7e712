// Signature help. Where an argument has not been started, a placeholder stands for it, so that the
// parser makes the call that is about to be written.
#include <fmt/format.h>

#include <algorithm>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/analysis/documentation.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

auto hasComponents(Type type) -> bool { return type->is(Form::Record) && !type->arguments.empty(); }

// Which of a record type's fields is being written in `argument`.
auto componentAt(const Node& argument, const Labels& labels, uint32_t offset) -> size_t {
  if (argument.is(Kind::Parentheses)) {
    return componentAt(argument[0], labels, offset);
  }
  if (!argument.is(Kind::Tuple) && !argument.is(Kind::Record)) {
    return 0;
  }
  const Nodes parts = argument.children();
  const auto begun = static_cast<size_t>(
      std::ranges::count_if(parts, [&](const Node* it) { return it->span.begin <= offset; }));
  const size_t index = std::max<size_t>(begun, 1) - 1;
  if (argument.is(Kind::Tuple) || parts.empty()) {
    return std::min(index, labels.names.size() - 1);
  }
  const auto isUnwritten = [&](Symbol label) {
    return std::ranges::count(parts, label, &Node::name) == 0;
  };
  const auto unwritten = std::ranges::find_if(labels.names, isUnwritten) - labels.names.begin();
  return labels.find(parts[index]->name).value_or(unwritten % labels.names.size());
}

class SignatureWriter {
 public:
  SignatureWriter(TypeNames& names, Defaults defaults) : printer_(names, defaults) {}

  // `argument` is written for the curried parameter at `position`. Nothing if there is none.
  auto write(std::string_view name, Type type, size_t position, const Node& argument,
             uint32_t offset) -> std::optional<SignatureHelp> {
    help_.label = name.empty() ? "" : fmt::format("{} : ", name);
    size_t count = 0;
    for (type = prune(type); type->is(Form::Arrow); type = prune(type->arguments[1])) {
      const Type parameter = prune(type->arguments[0]);
      if (count++ == position) {
        help_.active =
            help_.parameters.size() +
            (hasComponents(parameter) ? componentAt(argument, *parameter->labels, offset) : 0);
      }
      if (hasComponents(parameter)) {
        addComponents(parameter);
      } else {
        addParameter("", parameter, parameter->is(Form::Arrow));
      }
      help_.label += " -> ";
    }
    help_.label += printer_.type(type);
    return position < count ? std::optional(std::move(help_)) : std::nullopt;
  }

 private:
  void addParameter(std::string_view prefix, Type type, bool isBracketed) {
    const auto begin = static_cast<uint32_t>(help_.label.size());
    const std::string text = printer_.type(type);
    help_.label.append(prefix).append(isBracketed ? "(" + text + ")" : text);
    help_.parameters.push_back({begin, static_cast<uint32_t>(help_.label.size())});
  }

  void addComponents(Type record) {
    const bool isTuple = record->labels->isTuple;
    for (size_t index = 0; index < record->arguments.size(); ++index) {
      const Type type = prune(record->arguments[index]);
      if (isTuple) {
        help_.label += index > 0 ? " * " : "";
        addParameter("", type,
                     type->is(Form::Arrow) || (hasComponents(type) && type->labels->isTuple));
      } else {
        help_.label += index > 0 ? ", " : "{";
        addParameter(fmt::format("{}: ", record->labels->names[index].text()), type, false);
      }
    }
    help_.label += isTuple ? "" : "}";
  }

  Describer printer_;
  SignatureHelp help_;
};

class CallProbe : public Probe {
 public:
  using Probe::Probe;

  std::optional<SignatureHelp> result;
  Documented documented;

  void lookUp(Context& context, Space space, const Node& name, bool inPattern) override {
    if (name.name == placeholderName() && space == Space::Value && !inPattern) {
      context.bindLocal(name.name, {}, {.type = context.types.unknown()});
    }
  }

  void name(Context& /*context*/, Span span, const Entry& entry) override {
    if (entry.space == Space::Value && span.end <= target().begin) {
      entries_.insert_or_assign(span.end, entry);
    }
  }

  void phrase(Context& context, const Node& node, const Term& term) override {
    if (node.span.end <= target().begin) {
      types_[&node] = term.type;
    }
    // In `f x`, the end of `f` belongs to `f`.
    if (node.is(Kind::Apply) && touches(node[1].span) && node[0].span.end < target().begin) {
      calls_.push_back(&node);
      visible_ = visible_.empty() ? context.visibleEntries() : std::move(visible_);
    }
  }

  void finish(Context& context) override {
    result.reset();
    TypeNames names(visible_);
    // Inner calls come first.
    for (size_t index = 0; index < calls_.size() && !result; ++index) {
      describe(*calls_[index], context, names);
    }
  }

  void forget() override {
    entries_.clear();
    types_.clear();
    calls_.clear();
    visible_.clear();
  }

 private:
  void describe(const Node& call, Context& context, TypeNames& names) {
    const Node* callee = &call[0];
    size_t position = 0;
    for (; callee->is(Kind::Apply); ++position) {
      callee = &(*callee)[0];
    }
    const auto named = callee->is(Kind::Name) ? entries_.find(callee->span.end) : entries_.end();
    const Entry* const entry = named == entries_.end() ? nullptr : &named->second;
    const Type type = entry != nullptr && entry->as<Value>().candidates == 0
                          ? entry->as<Value>().type
                          : types_[callee];
    if (type != nullptr) {
      const bool isNamed = callee->is(Kind::Name) || callee->is(Kind::Selector);
      result = SignatureWriter(names, context.settings.defaults)
                   .write(isNamed ? context.text(callee->span) : "",
                          context.types.quantify(type, {}), position, call[1], target().begin);
      documented = entry != nullptr ? documentedBy(*entry, names) : Documented();
    }
  }

  // What lies before the position: the values by the ends of their names, and the phrases.
  Map<uint32_t, Entry> entries_;
  Map<const Node*, Type> types_;
  std::vector<const Node*> calls_;
  std::vector<Entry> visible_;
};

}  // namespace

auto signatureHelpAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::optional<SignatureHelp> {
  const Listing* const listing = analysis.prepare(input, at);
  if (listing == nullptr || at.offset == 0) {
    return std::nullopt;
  }
  const std::string_view text = at.source->text();
  constexpr std::string_view before = " \t\r\n(,{";
  constexpr std::string_view after = " \t\r\n),};";
  Position place = at;
  if (before.find(text[at.offset - 1]) != std::string_view::npos &&
      (at.offset == text.size() || after.find(text[at.offset]) != std::string_view::npos)) {
    place.source = afterEdits(
        input, {{{at.source, {at.offset, at.offset}}, std::string(placeholderName().text())}});
  }
  CallProbe probe(*place.source, {at.offset, at.offset});
  const Focus focus = analysis.focus(*listing, place, &probe);
  if (probe.result) {
    probe.result->documentation = documentationOf(focus, probe.documented);
  }
  return std::move(probe.result);
}

}  // namespace smelt::ide
