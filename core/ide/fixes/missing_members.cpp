// Writes a stub for each thing that a signature specifies and its structure lacks.
#include <fmt/format.h>

#include <algorithm>

#include "core/ide/analysis/tokens.hpp"
#include "core/ide/describe.hpp"
#include "core/ide/fixes/fixes.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;
using Lines = std::vector<std::string>;

// `entries` with `more`, which hide those of the same names.
auto hiddenBy(std::vector<Entry> entries, const std::vector<Entry>& more) -> std::vector<Entry> {
  std::erase_if(entries,
                [&](const Entry& it) { return std::ranges::count(more, it.id, &Entry::id) > 0; });
  entries.insert(entries.end(), more.begin(), more.end());
  return entries;
}

class StubWriter {
 public:
  StubWriter(Context& context, const NameTable& table, const Signature& signature)
      : context_(context),
        table_(table),
        flexible_(signature.flexible.begin(), signature.flexible.end()) {}

  // For what `actual` lacks, which may be null. `visible` is the scope around the structure.
  auto stubs(const Environment& specified, const Environment* actual, std::vector<Entry> visible)
      -> Lines {
    std::vector<Entry> present;
    std::vector<Entry> missing;
    for (const Entry& entry : specified.entries) {
      (actual != nullptr && actual->find(entry.id) != nullptr ? present : missing).push_back(entry);
    }
    TypeNames whole(hiddenBy(visible, specified.entries));
    visible = hiddenBy(std::move(visible), present);
    Lines lines;
    for (const Entry& entry : inOrder(std::move(missing))) {
      if (entry.space == Space::Type) {
        lines.push_back(type(entry, TypeNames(visible), whole, lines));
      } else if (entry.space == Space::Structure) {
        lines.push_back(fmt::format("structure {} = struct", entry.name.text()));
        for (const std::string& line : stubs(entry.as<Environment>(), nullptr, visible)) {
          lines.push_back("  " + line);
        }
        lines.emplace_back("end");
      } else if (entry.space == Space::Value && !entry.as<Value>().family) {
        lines.push_back(value(entry, whole, actual));
      }
      visible =
          entry.space == Space::Value ? std::move(visible) : hiddenBy(std::move(visible), {entry});
    }
    return lines;
  }

 private:
  // That of the specifications.
  auto inOrder(std::vector<Entry> entries) const -> std::vector<Entry> {
    Map<Key, std::pair<uint32_t, uint32_t>> places;
    for (const NameIndex::Definition& definition : context_.names.definitions) {
      places[definition.origin] = {UINT32_MAX, definition.span.begin};
    }
    for (const Entry& entry : entries) {
      if (const std::optional<Defined> defined = table_.find(entry.origin)) {
        places[entry.origin] = defined->order();
      }
    }
    std::ranges::stable_sort(entries, {}, [&](const Entry& it) { return places[it.origin]; });
    return entries;
  }

  auto spelled(const Entry& entry) const -> std::string {
    const Entry* const fixity = context_.find(Space::Fixity, entry.name);
    const bool isInfix = fixity != nullptr && fixity->as<Fixity>().infix;
    return (isInfix ? "op " : "") + std::string(entry.name.text());
  }

  // `earlier` knows the types that the structure has so far, and `whole` all of them.
  auto type(const Entry& entry, TypeNames earlier, TypeNames& whole, const Lines& before)
      -> std::string {
    const auto& wanted = entry.as<TypeBinding>();
    const Tycon tycon = asTycon(wanted.body, wanted.arity);
    const bool isNew = flexible_.contains(tycon) && earlier.of(tycon).empty();
    Describer printer(isNew ? whole : earlier, context_.settings.defaults);
    const std::string head = typeHead(printer, wanted.arity, entry.name.text());
    if (wanted.constructors.empty()) {
      if (isNew) {
        stubbed_.insert(tycon);
      }
      return fmt::format("type {} = {}", head, isNew ? "unit" : printer.type(wanted.body));
    }
    if (!isNew) {
      const TypeNames::Found original = earlier.datatype(tycon);
      return fmt::format("datatype {} = datatype {}{}", entry.name.text(), original.qualifier,
                         (original.name.empty() ? entry.name : original.name).text());
    }
    // Neighbours may refer to each other.
    const bool follows = !before.empty() && before.back() == lastDatatype_;
    lastDatatype_ = (follows ? "and " : "datatype ") + head;
    const char* separator = " = ";
    for (const Entry& constructor : inOrder(wanted.constructors)) {
      lastDatatype_ += std::exchange(separator, " | ") + spelled(constructor) +
                       argumentText(printer, constructor.as<Value>());
    }
    return lastDatatype_;
  }

  auto value(const Entry& entry, TypeNames& names, const Environment* actual) const -> std::string {
    const auto& wanted = entry.as<Value>();
    if (wanted.isConstructor) {
      Describer printer(names, context_.settings.defaults);
      return "exception " + spelled(entry) + argumentText(printer, wanted);
    }
    std::string parameters;
    for (Type type = wanted.type; type->is(Form::Arrow); type = type->arguments[1]) {
      parameters += " _";
    }
    return parameters.empty()
               ? fmt::format("val {} = {}", spelled(entry),
                             simplestValue(wanted.type, names, actual))
               : fmt::format("fun {}{} = {}", spelled(entry), parameters, unfinishedBody);
  }

  // A `raise` would stop the program as it starts, and cannot be polymorphic.
  auto simplestValue(Type type, TypeNames& names, const Environment* actual) const -> std::string {
    if (type == builtins().unit || stubbed_.contains(type->tycon)) {
      return "()";
    }
    if (flexible_.contains(type->tycon) && actual != nullptr) {
      if (const Entry* const given =
              actual->find(Space::Type, names.search(type->tycon, false).name)) {
        type = given->as<TypeBinding>().body;
        if (std::string constant = constantOf(given->as<TypeBinding>()); !constant.empty()) {
          return constant;
        }
      }
    }
    const TypeNames::Found found =
        type->is(Form::Named) ? names.datatype(type->tycon) : TypeNames::Found();
    const std::string constant = found.binding != nullptr ? constantOf(*found.binding) : "";
    return constant.empty() ? std::string(unfinishedBody) : found.qualifier + constant;
  }

  static auto constantOf(const TypeBinding& type) -> std::string {
    for (const Entry& constructor : type.constructors) {
      if (!constructor.as<Value>().takesArgument) {
        return type.body->tycon == builtins().list ? "[]" : std::string(constructor.name.text());
      }
    }
    return {};
  }

  Context& context_;
  const NameTable& table_;
  Set<Tycon> flexible_;
  // Those that have become `unit`.
  Set<Tycon> stubbed_;
  std::string lastDatatype_;
};

class MemberProbe : public Probe {
 public:
  MemberProbe(const Position& at, const NameTable& table)
      : Probe(*at.source, {at.offset, at.offset}), file_(at.source), table_(table) {}

  std::vector<Edit> result;

  void matching(Context& context, Span subject, const Node& node, const EnvironmentPtr& actual,
                const Signature& signature) override {
    if (touches(subject) && result.empty()) {
      StubWriter writer(context, table_, signature);
      complete(writer, node, *signature.environment, *actual, context.visibleEntries());
    }
  }

 private:
  void complete(StubWriter& writer, const Node& node, const Environment& specified,
                const Environment& actual, const std::vector<Entry>& visible) {
    if (!node.is(Kind::Struct) || node.broken) {
      return;
    }
    for (const Node* declaration : node.children()) {
      for (const Node* binding :
           declaration->is(Kind::Structure) ? declaration->children() : Nodes()) {
        const Entry* const wanted = specified.find(Space::Structure, binding->name);
        const Entry* const given = actual.find(Space::Structure, binding->name);
        if (wanted != nullptr && given != nullptr) {
          complete(writer, (*binding)[0], wanted->as<Environment>(), given->as<Environment>(),
                   hiddenBy(visible, specified.entries));
        }
      }
    }
    if (const Lines lines = writer.stubs(specified, &actual, visible); !lines.empty()) {
      insert(lines, node);
    }
  }

  auto indentationAt(uint32_t offset) const -> std::string {
    const std::string_view line = source().text(source().lineSpan(source().lineOf(offset)));
    return std::string(line.substr(0, line.find_first_not_of(" \t")));
  }

  // After all that the structure has. A functor's argument may have no `struct` and `end`.
  void insert(const Lines& lines, const Node& node) {
    const std::string_view text = source().text(node.span);
    const bool hasEnd = text.starts_with("struct") && text.size() > 6 && !isInWord(text[6]);
    const uint32_t end = node.span.end - (hasEnd ? 3 : 0);
    const auto last =
        static_cast<uint32_t>(source().text({0, end}).find_last_not_of(" \t\r\n") + 1);
    const bool hasOwnLines =
        node.count > 0 && source().lineOf(node[0].span.begin) > source().lineOf(node.span.begin);
    const std::string lineBreak(lineBreakOf(source()));
    const std::string margin =
        hasOwnLines ? indentationAt(node[0].span.begin) : indentationAt(node.span.begin) + "  ";
    Edit edit{{file_, {last, last}}, {}};
    for (const std::string& line : lines) {
      edit.text.append(lineBreak).append(margin).append(line);
    }
    if (hasEnd && source().lineOf(last) == source().lineOf(end)) {
      edit.location.span.end = end;
      edit.text += lineBreak + indentationAt(node.span.begin);
    }
    result.push_back(std::move(edit));
  }

  SourcePtr file_;
  const NameTable& table_;
};

}  // namespace

auto missingMembers(const FixSite& site) -> std::optional<Fix> {
  MemberProbe probe(site.at, site.analysis.table());
  site.analysis.focus(site.listing, site.at, &probe);
  return probe.result.empty()
             ? std::nullopt
             : std::optional(Fix{"Add the missing members", std::move(probe.result)});
}

}  // namespace smelt::ide
