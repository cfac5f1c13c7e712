#include "core/elaborate/modules/modules.hpp"

#include <fmt/format.h>

#include "core/elaborate/modules/apply_functor.hpp"
#include "core/elaborate/modules/signature_matching.hpp"
#include "core/elaborate/modules/signatures.hpp"
#include "core/elaborate/semantic/datatype_equality.hpp"
#include "core/elaborate/semantic/specification.hpp"
#include "core/elaborate/semantic/template_keys.hpp"

namespace smelt::elaborate {
namespace {

// Turns a functor's result into that of one application.
class ResultRealisation : public Realisation {
 public:
  ResultRealisation(Inference& types, const Application& application, const Formals& formals)
      : Realisation(types),
        types_(types),
        application_(application),
        substitution_(application, formals) {}

 private:
  auto argumentFor(Key formal) -> EnvironmentPtr override {
    return substitution_.structureFor(formal);
  }

  auto unmapped(Tycon tycon) -> Type override {
    if (!isTemplate(tycon->key)) {
      return nullptr;
    }
    TypeName name = *tycon;
    name.key = deriveKey(application_.key, name.key.bits);
    name.representation = substitution_.type(name.representation);
    if (name.equalityCondition != nullptr) {
      decideEquality(name, type(name.equalityCondition));
    }
    const Tycon fresh = makeTycon(name);
    types_.declare(fresh);
    const Type body = types_.generic(fresh);
    remember(tycon, body);
    return body;
  }

  auto moves(const Value& value) const -> bool override { return isTemplate(value.global); }

  void move(Value& value) override {
    const Value* const given = substitution_.valueFor(value.global);
    if (given == nullptr) {
      value.global = deriveKey(application_.key, value.global.bits);
      return;
    }
    value.global = given->global;
    if (const Type instance = given->instance) {
      value.instance = value.instance == nullptr
                           ? instance
                           : types_.substitute(instance, value.instance->arguments);
    }
  }

  Inference& types_;
  const Application& application_;
  Substitution substitution_;
};

}  // namespace

// Overloading is resolved for each run of Core declarations.
void ModuleElaborator::endCoreDeclarations() {
  if (!context_.settings.annotations.resolveLate) {
    core_.resolve();
  }
}

void ModuleElaborator::declaration(const Node& node, bool atTop) {
  Scope& scope = context_.scope;
  if (syntax::isCoreDeclaration(node)) {
    return core_.declaration(node, atTop);
  }
  const Context::Nested nested(context_, node.span);
  if (node.is(Kind::Group)) {
    for (const Node* item : node.children()) {
      declaration(*item);
    }
    return;
  }
  endCoreDeclarations();
  context_.saveScope(node);
  if (node.is(Kind::Local)) {
    const Scope::Mark from = scope.mark();
    declaration(node[0]);
    endCoreDeclarations();
    const Scope::Mark to = scope.mark();
    declaration(node[1]);
    endCoreDeclarations();
    return scope.hide(from, to);
  }
  context_.requireDistinct(node.children(), "declared here");
  std::vector<Entry> entries;
  for (const Node* binding : node.children()) {
    if (node.is(Kind::Structure)) {
      entries.push_back(context_.declare(Space::Structure, *binding, structureBinding(*binding)));
    } else if (node.is(Kind::Signature)) {
      entries.push_back(context_.declare(Space::Signature, *binding, signatureBinding(*binding)));
    } else {
      entries.push_back(context_.declare(Space::Functor, *binding, functorBinding(*binding)));
    }
  }
  scope.add(entries);
}

// Returns the path to go back to.
auto ModuleElaborator::enter(Space space, Symbol name) -> Path {
  Path inner{context_.freshKey(space, name), {}};
  if (space != Space::Functor) {
    // Only the innermost names are kept, so that deep nesting stays linear.
    std::string_view outer = context_.path.prefix.text();
    outer.remove_prefix(outer.size() > 200 ? outer.find('.') + 1 : 0);
    inner.prefix = Symbol(fmt::format("{}{}.", outer, name.text()));
  }
  inner.key = makeKey(inner.key.bits, space == Space::Functor || isTemplate(inner.key));
  return std::exchange(context_.path, inner);
}

auto ModuleElaborator::structureBinding(const Node& binding) -> BindingPtr {
  const Path outer = enter(Space::Structure, binding.name);
  EnvironmentPtr result =
      structure(binding[0], {fmt::format("the structure `{}`", binding.name.text()), binding.span});
  context_.path = outer;
  return result;
}

auto ModuleElaborator::signatureBinding(const Node& binding) -> BindingPtr {
  const Path outer = enter(Space::Signature, binding.name);
  BindingPtr result = seal(elaborateSignature(context_, typeSyntax_, binding[0], false));
  context_.path = outer;
  return result;
}

auto ModuleElaborator::functorBinding(const Node& binding) -> BindingPtr {
  const Path outer = enter(Space::Functor, binding.name);
  const Scope::Mark mark = context_.scope.mark();
  const auto formals = std::make_shared<Formals>(context_.path.key);
  Functor functor{.key = context_.path.key, .formals = formals};
  Draft around = std::exchange(context_.draft, {.functor = functor.key, .formals = formals});

  Signature& parameter = functor.parameter;
  parameter = elaborateSignature(context_, typeSyntax_, binding[1], true);
  const EnvironmentPtr inBody = asParameter(*parameter.environment, formals);
  for (const Tycon tycon : parameter.flexible) {
    context_.types.declare(tycon);
  }
  if (binding[0].is(Kind::Absent)) {
    context_.scope.add(inBody->entries);
  } else {
    context_.scope.add(context_.declare(Space::Structure, binding[0], inBody));
  }
  functor.result =
      structure(binding[2], {fmt::format("the body of `{}`", binding.name.text()), binding.span});
  if (context_.settings.indexed) {
    Set<Hash> seen;
    gatherOrigins({Space::Structure, {}, functor.result}, context_.names.excused, seen);
  }

  functors_.push_back(std::exchange(context_.draft, std::move(around)));
  context_.scope.rollBack(mark);
  context_.path = outer;
  return seal(std::move(functor));
}

auto ModuleElaborator::structure(const Node& node, const Subject& subject) -> EnvironmentPtr {
  const Context::Nested nested(context_, node.span);
  Scope& scope = context_.scope;
  const Scope::Mark mark = scope.mark();
  switch (node.kind) {
    case Kind::Name: {
      const Entry* const entry = context_.lookUp(Space::Structure, node);
      return entry != nullptr ? entry->share<Environment>() : damagedEnvironment();
    }
    case Kind::Struct: {
      for (const Node* item : node.children()) {
        declaration(*item);
      }
      endCoreDeclarations();
      std::vector<Entry> entries = scope.since(mark);
      scope.rollBack(mark);
      std::erase_if(entries, [](const Entry& entry) { return entry.space == Space::Fixity; });
      if (node.broken) {
        std::erase_if(entries, [](const Entry& entry) { return entry.space == Space::Damage; });
        entries.push_back(damage());
      }
      return makeEnvironment(std::move(entries));
    }
    case Kind::Let: {
      declaration(node[0]);
      endCoreDeclarations();
      EnvironmentPtr result = structure(node[1], subject);
      scope.rollBack(mark);
      return result;
    }
    case Kind::Ascription:
      return ascription(node, subject);
    case Kind::FunctorApply:
      return application(node);
    default:
      context_.taint();
      return damagedEnvironment();
  }
}

auto ModuleElaborator::ascription(const Node& node, const Subject& subject) -> EnvironmentPtr {
  const EnvironmentPtr actual = structure(node[0], subject);
  const Signature signature = elaborateSignature(context_, typeSyntax_, node[1], false);
  const size_t known = context_.problems().size();
  if (context_.observer != nullptr) {
    context_.observer->matching(context_, subject.span, node[0], actual, signature);
  }
  EnvironmentPtr result =
      Matcher(context_, *actual, signature, subject.span, subject.description).match(node.flag);
  for (Problem& problem : std::span(context_.problems()).subspan(known)) {
    problem.note(node[1].span, "the signature is here");
  }
  return result;
}

auto ModuleElaborator::application(const Node& node) -> EnvironmentPtr {
  const Node& name = node[0];
  const Subject subject{fmt::format("the argument of `{}`", name.name.text()), name.span};
  const EnvironmentPtr argument = structure(node[1], subject);
  const Entry* const entry = context_.lookUp(Space::Functor, name);
  if (entry == nullptr) {
    return damagedEnvironment();
  }
  const auto functor = entry->share<Functor>();
  if (context_.observer != nullptr) {
    context_.observer->matching(context_, subject.span, node[1], argument, functor->parameter);
  }
  Matcher matcher(context_, *argument, functor->parameter, subject.span, subject.description);
  // The body takes each value for a declaration, so a constructor or the like needs one.
  matcher.adaptWith([&](const Entry& formal, const ValuePtr& actual) {
    Value wrapper = formal.as<Value>();
    wrapper.type = actual->type;
    wrapper.global = core_.wrap(formal.name, context_.retain({Space::Value, formal.name, actual}),
                                wrapper.isConstructor, name.span);
    return seal(std::move(wrapper));
  });
  EnvironmentPtr matched = matcher.match(false);

  Draft::Item item{.application = std::make_shared<Application>(
                       Application{.functor = functor->key,
                                   .key = context_.freshKey(Space::Functor, name.name),
                                   .prefix = std::string(context_.path.prefix.text()),
                                   .argument = std::move(matched),
                                   .span = name.span})};
  Application& applied = *item.application;
  Hasher hasher;
  hasher.add(applied.functor, applied.key, applied.prefix);
  ResultRealisation result(context_.types, applied, *functor->formals);
  for (const Tycon tycon : functor->parameter.flexible) {
    const Type body = matcher.realisation().find(tycon);
    result.set(tycon, body);
    applied.types[tycon->key] = body->lowered;
    hasher.add(tycon->key, body->lowered->hash);
  }
  applied.hash = hasher.hash();
  context_.draft.items.push_back(item);
  return result.environment(functor->result);
}

}  // namespace smelt::elaborate
