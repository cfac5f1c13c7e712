#include "core/elaborate/lower/lower_declarations.hpp"

#include "core/elaborate/core_language/coverage.hpp"
#include "core/elaborate/lower/lower_expressions.hpp"
#include "core/elaborate/semantic/realisation.hpp"
#include "core/elaborate/semantic/template_keys.hpp"

namespace smelt::elaborate {
namespace {

using typed::ExpId;
using Make = std::function<ExpId(Builder&)>;

class Emitter {
 public:
  Emitter(Context& context, uint32_t base) : context_(context), base_(base) {}

  auto run(Draft draft) -> Body {
    body_.functor = draft.functor;
    body_.datatypes = std::move(draft.datatypes);
    for (const typed::DatatypePtr& datatype : body_.datatypes) {
      hasher_.add(datatype->hash);
    }
    body_.formals = draft.formals;
    for (const Draft::Item& item : draft.items) {
      item_ = &item;
      if (item.application) {
        application(item);
        continue;
      }
      const Term& term = *item.declaration;
      const Context::Nested here(context_, term.span);
      if (term.is(TermKind::Val)) {
        value(term);
        continue;
      }
      for (size_t index = 0; index < term.parts.size(); ++index) {
        named(*term.variables[index], false,
              [&](Builder& it) { return it.expression(term[index]); });
      }
    }
    body_.hash = hasher_.hash();
    return std::move(body_);
  }

 private:
  void application(const Draft::Item& item) {
    Application& applied = *item.application;
    if (applied.argument->hash == 0) {
      applied.argument = Freezer(context_.types).environment(applied.argument);
    }
    applied.hash = hashOf(applied.hash, applied.argument->hash);
    applied.span = {applied.span.begin - base_, applied.span.end - base_};
    body_.items.emplace_back(item.application);
  }

  void declare(Key key, Symbol name, Span span, Types generics, bool effect, const Make& make) {
    Builder builder(context_.types, base_);
    typed::Declaration& declaration = builder.declaration();
    declaration.key = key;
    declaration.name = declaration.qualifiedName = name;
    if (!name.empty() && !item_->prefix.empty()) {
      declaration.qualifiedName = Symbol(std::string(item_->prefix.text()).append(name.text()));
    }
    declaration.inBasis = context_.settings.inBasis;
    const bool onDemand = declaration.inBasis || context_.settings.annotations.deadCode;
    declaration.hasEffect = effect && (!onDemand || item_->declaration->variables.empty());
    declaration.typeParameters = static_cast<uint32_t>(builder.bindTypes(generics).size());
    declaration.place = builder.place(span);
    Emitted emitted = builder.finish(make(builder));
    builder.releaseTypes(generics);
    hasher_.add(emitted.declaration->hash);
    body_.items.emplace_back(std::move(emitted));
  }

  void named(const Variable& variable, bool effect, const Make& make) {
    declare(variable.global, variable.name, variable.span, variable.generics, effect, make);
  }

  void value(const Term& term) {
    const Make whole = [&](Builder& it) { return it.expression(term[1]); };
    if (const Variable* const variable = plainVariable(term[0])) {
      return named(*variable, term.flag, whole);
    }
    if (term.types.empty()) {
      return match(term, whole);
    }
    const Key key = deriveKey(item_->key, 1);
    declare(key, {}, term[0].span, term.types, false, whole);
    const Make subject = [&](Builder& it) {
      return it.add(it.type(term[1].type), typed::exp::Global{key, it.typeList(term.types)});
    };
    if (!monomorphicVariables(term).empty() || !isIrrefutable(term[0])) {
      match(term, subject);
    }
    for (Variable* const& variable : term.variables) {
      if (!variable->generics.empty()) {
        named(*variable, false, [&](Builder& it) {
          return it.destructure(term, subject(it), {&variable, 1}, true);
        });
      }
    }
  }

  // Matches the pattern once, and binds its monomorphic variables.
  void match(const Term& term, const Make& subject) {
    const std::vector<Variable*> variables = monomorphicVariables(term);
    const bool refutable = !isIrrefutable(term[0]);
    const bool effect = term.flag || refutable;
    const Make matched = [&](Builder& it) {
      return variables.empty() && !refutable ? subject(it)
                                             : it.destructure(term, subject(it), variables, false);
    };
    if (variables.size() == 1) {
      return named(*variables[0], effect, matched);
    }
    typed::Type tuple = nullptr;
    declare(item_->key, {}, term[0].span, {}, effect, [&](Builder& it) {
      const ExpId result = matched(it);
      tuple = it.typeOf(result);
      return result;
    });
    for (uint32_t index = 0; index < variables.size(); ++index) {
      named(*variables[index], false, [&](Builder& it) {
        const ExpId all = it.add(tuple, typed::exp::Global{item_->key, {}});
        return it.add(tuple->arguments[index], typed::exp::Select{index, all});
      });
    }
  }

  Context& context_;
  uint32_t base_;
  const Draft::Item* item_ = nullptr;
  Body body_;
  Hasher hasher_;
};

}  // namespace

auto emit(Context& context, Draft draft, uint32_t base) -> Body {
  return Emitter(context, base).run(std::move(draft));
}

}  // namespace smelt::elaborate
