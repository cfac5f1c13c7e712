// What kind of thing each name in a file is, for an editor to colour it by.
#include <map>

#include "core/ide/analysis/analysis.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;

class KindProbe : public Probe {
 public:
  using Probe::Probe;
  using NameKind = ClassifiedName::Kind;

  // By offset, each with its origin.
  std::map<uint32_t, std::pair<ClassifiedName, Key>> result;

  void name(Context& /*context*/, Span span, const Entry& entry) override {
    constexpr std::array kinds{NameKind::Constructor, NameKind::Type, NameKind::Structure,
                               NameKind::Signature, NameKind::Functor};
    if (entry.space == Space::Value && !entry.as<Value>().isConstructor) {
      values_.push_back({span, entry.origin, entry.as<Value>().type, entry.as<Value>().local});
    } else {
      add(span, kinds.at(static_cast<size_t>(entry.space)), entry.origin);
    }
  }

  void variable(Context& /*context*/, const Variable& variable) override {
    values_.push_back({variable.span, variable.origin, variable.type, &variable});
  }

  void phrase(Context& /*context*/, const Node& node, const Term& term) override {
    if (node.is(Kind::Fn)) {
      noteParameters(term);
    }
  }

  void declaration(Context& /*context*/, const Term& declaration) override {
    for (const Term* function : declaration.is(TermKind::Functions) ? declaration.parts : Terms()) {
      noteParameters(*function);
    }
  }

  void finish(Context& context) override {
    for (const NameIndex::Field& field : context.names.fields) {
      add(field.span, NameKind::Field, {});
    }
    for (const auto& [span, origin, type, variable] : values_) {
      const NameKind kind =
          parameters_.contains(variable) ? NameKind::Parameter : NameKind::Variable;
      add(span, prune(type)->is(Form::Arrow) ? NameKind::Function : kind, origin);
    }
    for (const NameIndex::Definition& definition : context.names.definitions) {
      markDefinition(definition.span);
    }
    for (const NameIndex::Occurrence& use : context.names.uses) {
      if (use.startsClause) {
        markDefinition(use.span);
      }
    }
  }

  void forget() override {
    values_.clear();
    parameters_.clear();
  }

  void add(Span span, NameKind kind, Key origin) {
    if (target().begin <= span.begin && span.begin < target().end && span.begin < span.end &&
        source().lineOf(span.begin) == source().lineOf(span.end)) {
      result[span.begin] = {{span, kind}, origin};
    }
  }

 private:
  // Its kind waits for its type.
  struct SeenValue {
    Span span;
    Key origin;
    Type type;
    const Variable* variable;
  };

  void noteParameters(const Term& function) {
    for (const Term* rule : function.is(TermKind::Function) ? function.parts : Terms()) {
      parameters_.insert(rule->variables.begin(), rule->variables.end());
    }
  }

  void markDefinition(Span span) {
    if (const auto found = result.find(span.begin); found != result.end()) {
      found->second.first.isDefinition = true;
    }
  }

  std::vector<SeenValue> values_;
  Set<const Variable*> parameters_;
};

}  // namespace

auto classifyNames(Analysis& analysis, const Input& input, const Source& source, Span span)
    -> std::vector<ClassifiedName> {
  KindProbe probe(source, span);
  analysis.update(input, &probe);
  if (probe.result.empty()) {
    return {};
  }
  const Listing& listing = *analysis.listingOf(source);
  for (const syntax::Lexeme& token :
       tokensIn(source.text(), listing.file->extensions, {0, span.end})) {
    if (token.token == syntax::Token::TypeVariable) {
      probe.add(token.span, ClassifiedName::Kind::TypeVariable, {});
    }
  }
  const NameTable& table = analysis.table();
  Map<Key, bool> inBasis;
  std::vector<ClassifiedName> names;
  for (auto& [offset, found] : probe.result) {
    auto& [name, origin] = found;
    const auto [known, isNew] = inBasis.try_emplace(origin);
    if (isNew && origin) {
      const std::optional<Defined> defined = table.find(origin);
      known->second = defined && defined->placed.inBasis;
    }
    // What is built in has no origin.
    name.inBasis = origin ? known->second
                          : name.kind != ClassifiedName::Kind::Field &&
                                name.kind != ClassifiedName::Kind::TypeVariable;
    if (names.empty() || names.back().span.end <= offset) {
      names.push_back(name);
    }
  }
  return names;
}

}  // namespace smelt::ide
