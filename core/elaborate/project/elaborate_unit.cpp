#include "core/elaborate/project/elaborate_unit.hpp"

#include <algorithm>

#include "core/base/sorted.hpp"
#include "core/elaborate/lower/lower_declarations.hpp"
#include "core/elaborate/messages/mistakes.hpp"
#include "core/elaborate/modules/modules.hpp"
#include "core/elaborate/semantic/template_keys.hpp"
#include "core/syntax/lexer.hpp"

namespace smelt::elaborate {
namespace {

using Declarations = std::span<const syntax::TopDeclaration>;

// One pass over a unit.
class Attempt {
 public:
  Attempt(std::string_view text, const Settings& settings, const FileScope& outer,
          RecordHints& hints, Observer* observer)
      : text_(text), context_(text, settings, outer, observer), modules_(context_, hints) {}

  auto run(Declarations declarations) -> Unit {
    const uint32_t base = declarations[0].span.begin;
    Unit unit;
    try {
      elaborate(declarations);
      if (context_.observer != nullptr) {
        context_.observer->finish(context_);
      } else if (!context_.failed() && !mustRepeat() && !context_.settings.indexed) {
        unit.body = emit(context_, std::move(context_.draft), base);
        for (Draft& functor : modules_.functors()) {
          unit.functors.push_back(emit(context_, std::move(functor), base));
        }
      }
      Freezer freezer(context_.types);
      unit.exports = freezer.entries(context_.scope.since(0));
      context_.guesses.undetermined = freezer.guessed();
      if (context_.settings.forEditor) {
        unit.scopes = context_.saver.finish(context_.types, base);
      }
    } catch (const LimitExceeded& limit) {
      context_.error(context_.position(), limit.message);
      unit = {.exports = {damage()}};
    }
    if (context_.observer != nullptr) {
      context_.observer->forget();
    }
    unit.names = relativeNames(base);
    unit.failed = context_.failed();
    // What a syntax error leaves is worth binding, but not worth complaining about.
    if (declarations[0].broken) {
      unit.exports.push_back(damageBy(declarations[0].span));
    } else {
      unit.guesses = context_.guesses;
      explainMistakes(declarations, context_.text({0, UINT32_MAX}), context_.problems());
      unit.problems = relativeProblems(base);
    }
    context_.moveReadsTo(unit);
    return unit;
  }

  auto mustRepeat() -> bool { return modules_.core().learntHints(); }

 private:
  void elaborate(Declarations declarations) {
    if (declarations[0].broken) {
      context_.taint();
    }
    for (const syntax::TopDeclaration& declaration : declarations) {
      context_.path.key = makeKey(hashOf(context_.settings.file, declaration.label), false);
      context_.directives.add(
          syntax::directivesIn(declaration.span, text_, context_.settings.annotations.extensions));
      modules_.declaration(*declaration.node, true);
    }
    // After an error, a call may not have been seen as one.
    if (!context_.failed()) {
      std::ranges::move(context_.directives.warnings(), std::back_inserter(context_.problems()));
    }
    const std::vector<Entry> bound = context_.scope.since(0);
    context_.guesses.overloading = context_.settings.annotations.resolveLate ||
                                   std::any_of(bound.begin(), bound.end(), [&](const Entry& entry) {
                                     return entry.space == Space::Value &&
                                            context_.types.mentionsUnknown(entry.as<Value>().type);
                                   });
    modules_.core().finish();
  }

  // Whether a broken declaration has been typed as far as the names that it is going to bind.
  static auto showsItsNames(const std::vector<syntax::Lexeme>& tokens) -> bool {
    using syntax::Token;
    const Token first = tokens[0].token;
    return (first == Token::Val || first == Token::Fun || first == Token::Type ||
            first == Token::Structure || first == Token::Signature || first == Token::Functor) &&
           std::ranges::count(tokens, Token::Equals, &syntax::Lexeme::token) > 0;
  }

  // A syntax error can then lose only the names in its declaration, unless that opens a structure.
  auto damageBy(Span declaration) -> Entry {
    Entry all = damage();
    const Entry* const earlier = context_.find(Space::Damage, {});
    std::vector<Problem> unreadable;
    const auto tokens = syntax::tokenize(context_.text(declaration),
                                         context_.settings.annotations.extensions, unreadable);
    if (!unreadable.empty() || !showsItsNames(tokens) ||
        (earlier != nullptr && earlier->as<Environment>().entries.empty()) ||
        std::ranges::count(tokens, syntax::Token::Open, &syntax::Lexeme::token) > 0) {
      return all;
    }
    std::vector<Entry> names =
        earlier != nullptr ? earlier->as<Environment>().entries : std::vector<Entry>();
    for (const syntax::Lexeme& token : tokens) {
      names.emplace_back(Space::Damage, token.name, all.binding);
    }
    sortDistinct(names, &Entry::id);
    constexpr size_t mostNames = 2000;
    return names.size() > mostNames ? all
                                    : Entry(Space::Damage, {}, makeEnvironment(std::move(names)));
  }

  static void shift(Span& span, uint32_t base) { span = {span.begin - base, span.end - base}; }

  auto relativeNames(uint32_t base) -> NameIndex {
    context_.settleFields();
    NameIndex names = std::move(context_.names);
    for (NameIndex::Field& field : names.fields) {
      shift(field.span, base);
    }
    for (NameIndex::Definition& definition : names.definitions) {
      shift(definition.span, base);
    }
    for (NameIndex::Occurrence& use : names.uses) {
      shift(use.span, base);
    }
    for (Span& span : names.fixities) {
      shift(span, base);
    }
    return names;
  }

  auto relativeProblems(uint32_t base) -> std::vector<Problem> {
    std::vector<Problem> problems = std::move(context_.problems());

    for (Problem& problem : problems) {
      shift(problem.span, base);
      for (syntax::Remark& remark : problem.remarks) {
        shift(remark.span, base);
      }
    }
    std::stable_sort(problems.begin(), problems.end(), [](const Problem& a, const Problem& b) {
      return a.span.begin < b.span.begin;
    });
    return problems;
  }

  std::string_view text_;
  Context context_;
  ModuleElaborator modules_;
};

}  // namespace

auto elaborateUnit(Declarations declarations, std::string_view text, const Settings& settings,
                   const FileScope& outer, Observer* observer) -> Unit {
  RecordHints hints;
  while (true) {
    Attempt attempt(text, settings, outer, hints, observer);
    Unit unit = attempt.run(declarations);
    if (!attempt.mustRepeat()) {
      return unit;
    }
  }
}

}  // namespace smelt::elaborate
