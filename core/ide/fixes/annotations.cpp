// Writes type annotations. A type may have no name at the place, or its variables another scope
// there, so each fix is tried before it is offered.
#include <fmt/format.h>

#include <algorithm>

#include "core/ide/analysis/tokens.hpp"
#include "core/ide/fixes/fixes.hpp"
#include "core/ide/probes.hpp"

namespace smelt::ide {
namespace {

using namespace elaborate;
using syntax::Token;

constexpr size_t mostRecordTypes = 5;

class AnnotationProbe : public Probe {
 public:
  explicit AnnotationProbe(const Position& at)
      : Probe(*at.source, {at.offset, at.offset}), file_(at.source) {}

  std::vector<Fix> result;
  // They are meant to mend an error.
  bool areGuesses = false;

  void variable(Context& context, const Variable& variable) override {
    if (touches(variable.span) && variable.span.begin < variable.span.end) {
      variable_ = &variable;
      visible_ = context.visibleEntries();
    }
  }

  void phrase(Context& context, const Node& node, const Term& term) override {
    if (node.is(Kind::Typed)) {
      annotated_.insert(term.span.begin);
    }
    const bool selects = node.is(Kind::Apply) && node[0].is(Kind::Selector) &&
                         touches(node[0].span) && term.is(TermKind::Apply) &&
                         term[1].is(TermKind::Use);
    if (selects || (node.is(Kind::Record) && node.flag && node.span.begin == target().begin)) {
      const Variable* const subject = selects ? term[1].value->local : nullptr;
      // Once the record is reported, its labels are gone.
      const Type record = prune(selects ? term[1].type : term.type);
      flexible_ = {subject != nullptr ? subject->span
                   : selects          ? node[1].span
                                      : node.span,
                   record, record->labels};
      visible_ = context.visibleEntries();
    }
  }

  void declaration(Context& /*context*/, const Term& declaration) override {
    for (size_t index = 0; declaration.is(TermKind::Functions) && index < declaration.parts.size();
         ++index) {
      // That of a `val rec` starts after its name.
      const Term& function = declaration[index];
      if (declaration.variables[index] == variable_ && function.is(TermKind::Function) &&
          function.span.begin <= variable_->span.begin) {
        clause_ = &function[0];
      }
    }
  }

  void finish(Context& context) override {
    result.clear();
    TypeNames names(visible_);
    Describer printer(names, context.settings.defaults);
    print_ = [&](Type type) { return printer.type(context.types.quantify(type, {})); };
    extensions_ = context.settings.annotations.extensions;
    areGuesses = flexible_.labels != nullptr && !prune(flexible_.record)->is(Form::Record);
    if (areGuesses) {
      guessRecords(names);
    } else if (variable_ != nullptr && !context.types.quantify(variable_->type, {})->hasError) {
      std::vector<Edit> edits;
      if (clause_ != nullptr) {
        annotateClause(edits);
      } else if (!annotated_.contains(variable_->span.begin)) {
        annotate(variable_->span, print_(variable_->type), edits);
      }
      if (!edits.empty()) {
        result.push_back({fmt::format("Add a type annotation to `{}`", variable_->name.text()),
                          std::move(edits)});
      }
    }
  }

  void forget() override {
    variable_ = nullptr;
    clause_ = nullptr;
    flexible_ = {};
    annotated_.clear();
    visible_.clear();
  }

 private:
  struct Flexible {
    // What to annotate.
    Span span;
    Type record = nullptr;
    const Labels* labels = nullptr;
  };

  void insert(uint32_t offset, std::string text, std::vector<Edit>& edits) const {
    edits.push_back({{file_, {offset, offset}}, std::move(text)});
  }

  // In parentheses, unless the tokens around the phrase delimit it.
  void annotate(Span phrase, const std::string& type, std::vector<Edit>& edits) const {
    const std::string_view text = source().text();
    const Tokens before = tokensIn(text, extensions_, {0, phrase.begin});
    size_t count = before.size() - 1;
    if (count > 0 && before[count - 1].token == Token::Op) {
      phrase.begin = before[--count].span.begin;
    }
    const Token last = count > 0 ? before[count - 1].token : Token::EndOfFile;
    constexpr uint32_t lookAhead = 500;
    const Token next = tokensIn(text, extensions_, {phrase.end, phrase.end + lookAhead})[0].token;
    const bool isItem = (opensBracket(last) || last == Token::Comma || last == Token::Equals) &&
                        (closesBracket(next) || next == Token::Comma);
    const bool isBound =
        (last == Token::Val || last == Token::Rec || last == Token::And) && next == Token::Equals;
    if (isItem || isBound || next == Token::As) {
      insert(phrase.end, " : " + type, edits);
    } else {
      edits.push_back({{file_, phrase}, fmt::format("({} : {})", source().text(phrase), type)});
    }
  }

  void annotateParameter(const Term& pattern, std::vector<Edit>& edits) const {
    if (annotated_.contains(pattern.span.begin)) {
      return;
    }
    if (pattern.is(TermKind::Record) && pattern.labels == nullptr) {
      for (const Term* component : pattern.parts) {
        annotateParameter(*component, edits);
      }
    } else {
      annotate(pattern.span, print_(pattern.type), edits);
    }
  }

  // The parameters and the result.
  void annotateClause(std::vector<Edit>& edits) const {
    for (const Term* parameter : clause_->parts.first(clause_->parts.size() - 1)) {
      annotateParameter(*parameter, edits);
    }
    const Tokens tokens = tokensIn(source().text(), extensions_, clause_->span);
    int depth = 0;
    for (size_t index = 0;
         index < tokens.size() && (depth > 0 || tokens[index].token != Token::Colon); ++index) {
      const Token token = tokens[index].token;
      depth += opensBracket(token) ? 1 : closesBracket(token) ? -1 : 0;
      if (depth == 0 && token == Token::Equals && index > 0) {
        const uint32_t end = tokens[index - 1].span.end;
        const std::string text = " : " + print_(clause_->type);
        // Two edits must not touch.
        if (!edits.empty() && edits.back().location.span.end == end) {
          edits.back().text += text;
        } else {
          insert(end, text, edits);
        }
        return;
      }
    }
  }

  // The record types in scope that have the known labels.
  void guessRecords(TypeNames& names) {
    Set<Type> seen;
    const auto consider = [&](const Entry& entry) {
      const Type body = entry.space == Space::Type ? entry.as<TypeBinding>().body : nullptr;
      if (body == nullptr || !body->is(Form::Record) || result.size() == mostRecordTypes ||
          !std::ranges::all_of(
              flexible_.labels->names,
              [&](Symbol label) { return body->labels->find(label).has_value(); }) ||
          names.of(body).empty() || !seen.insert(body).second) {
        return;
      }
      Fix& fix =
          result.emplace_back(Fix{fmt::format("Add the type annotation `{}`", names.of(body))});
      annotate(flexible_.span, names.of(body), fix.edits);
    };
    std::ranges::for_each(visible_, consider);
    for (const Entry& entry : visible_) {
      if (entry.space == Space::Structure) {
        for (const Entry* const member : entry.as<Environment>().entries.typesAndStructures()) {
          consider(*member);
        }
      }
    }
  }

  SourcePtr file_;
  const Variable* variable_ = nullptr;
  // The first, if the variable is a `fun`.
  const Term* clause_ = nullptr;
  Flexible flexible_;
  // Where the phrases start that have an annotation.
  Set<uint32_t> annotated_;
  std::vector<Entry> visible_;
  // These two are for `finish`.
  std::function<std::string(Type)> print_;
  syntax::Extensions extensions_;
};

}  // namespace

auto typeAnnotations(const FixSite& site) -> std::vector<Fix> {
  AnnotationProbe probe(site.at);
  const size_t errors = site.analysis.focus(site.listing, site.at, &probe).errors;
  std::erase_if(probe.result, [&](const Fix& fix) {
    const Position edited{afterEdits(site.input, fix.edits), site.at.offset};
    return site.analysis.focus(site.listing, edited).errors + (probe.areGuesses ? 1 : 0) > errors;
  });
  return std::move(probe.result);
}

}  // namespace smelt::ide
