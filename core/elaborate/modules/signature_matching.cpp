#include "core/elaborate/modules/signature_matching.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/small_vector.hpp"
#include "core/elaborate/messages/suggestions.hpp"
#include "core/elaborate/semantic/specification.hpp"

namespace smelt::elaborate {
namespace {

auto constructorNames(const TypeBinding& type) -> std::string {
  std::string text;
  for (const Entry& constructor : type.constructors) {
    text += fmt::format("{}{}", text.empty() ? "" : " | ", constructor.name.text());
  }
  return text;
}

auto isIdentity(Type instance, uint32_t arity) -> bool {
  uint32_t index = 0;
  return instance->arguments.size() == arity &&
         std::all_of(instance->arguments.begin(), instance->arguments.end(), [&](Type argument) {
           return argument->is(Form::Bound) && argument->index == index++;
         });
}

auto pairOf(const Environment& actual, const Environment& specified) -> Hash {
  return hashOf(identityOf(actual), specified.hash);
}

}  // namespace

Matcher::Matcher(Context& context, const Environment& actual, const Signature& signature, Span span,
                 std::string subject)
    : context_(context),
      actual_(actual),
      signature_(signature),
      span_(span),
      subject_(std::move(subject)),
      faults_(context.faults()),
      unrealised_(signature.flexible.begin(), signature.flexible.end()),
      transparent_(context.types),
      opaque_(context.types) {}

auto Matcher::match(bool opaque) -> EnvironmentPtr {
  discover(actual_, *signature_.environment);
  for (const Tycon tycon : signature_.flexible) {
    if (unrealised_.contains(tycon)) {
      transparent_.set(tycon, errorType());
    }
    if (opaque) {
      TypeName name = *tycon;
      name.key = context_.freshKey(Space::Type, name.name);
      name.representation = transparent_.find(tycon)->lowered;
      const Tycon abstract = makeTycon(name);
      context_.types.declare(abstract);
      opaque_.set(tycon, context_.types.generic(abstract));
    }
  }
  const size_t known = context_.problems().size();
  EnvironmentPtr result = enrich(actual_, *signature_.environment);
  // Constructors are almost always missing because their datatype is wrong.
  if (missing_.empty() && context_.problems().size() == known) {
    missing_ = std::move(missingConstructors_);
  }
  if (!missing_.empty()) {
    constexpr size_t shown = 20;
    std::sort(missing_.begin(), missing_.end());
    std::string message = fmt::format("{} lacks the {}", subject_, missing_[0]);
    if (missing_.size() > 1) {
      message =
          fmt::format("{} lacks {} things that its signature specifies", subject_, missing_.size());
      for (size_t index = 0; index < std::min(missing_.size(), shown + 1); ++index) {
        message += "\n  " + (index < shown ? missing_[index] : "...");
      }
    }
    context_.error(span_, std::move(message));
  }
  return result;
}

void Matcher::discover(const Environment& actual, const Environment& specified) {
  if (unrealised_.empty() || !discovered_.insert(pairOf(actual, specified)).second) {
    return;
  }
  const auto realise = [&](Type wanted, uint32_t arity, Type given) {
    const Tycon tycon = asTycon(wanted, arity);
    if (unrealised_.erase(tycon) > 0) {
      transparent_.set(tycon, given);
    }
  };
  if (const Specification* const common = commonSpecification(actual, specified);
      common != nullptr && specified.entries.areDeferred()) {
    for (const uint32_t position : common->components) {
      realise(specified.conformance->types[position], common->tycons[position]->arity,
              actual.conformance->types[position]);
    }
    return;
  }
  for (const Entry* const entry : specified.entries.typesAndStructures()) {
    const Entry* const found = actual.find(entry->id);
    if (found != nullptr && entry->space == Space::Structure) {
      discover(found->as<Environment>(), entry->as<Environment>());
    } else if (found != nullptr) {
      const auto& wanted = entry->as<TypeBinding>();
      if (const auto& given = found->as<TypeBinding>(); given.arity == wanted.arity) {
        realise(wanted.body, wanted.arity, given.body);
      }
    }
  }
}

auto Matcher::conformsAlready(const Environment& actual, const Environment& specified) -> bool {
  const Specification* const common = commonSpecification(actual, specified);
  if (common == nullptr || (adapter_ && !actual.declaresAll)) {
    return false;
  }
  for (size_t position = 0; position < common->tycons.size(); ++position) {
    const Type wanted = specified.conformance->types[position];
    const Type given = actual.conformance->types[position];
    const Tycon tycon = asTycon(wanted, common->tycons[position]->arity);
    if (view().type(wanted) != given ||
        (tycon != nullptr && tycon->equality != Equality::Never && !given->admitsEquality)) {
      return false;
    }
  }
  return true;
}

auto Matcher::qualified(const Entry& entry) const -> std::string {
  std::string name;
  for (const Symbol structure : path_) {
    name.append(structure.text()).push_back('.');
  }
  return name.append(entry.name.text());
}

auto Matcher::headline(const Entry& entry, std::string_view complaint) const -> std::string {
  return fmt::format("in {}, `{}` {}", subject_, qualified(entry), complaint);
}

auto Matcher::enrich(const Environment& actual, const Environment& specified) -> EnvironmentPtr {
  const Hash pair = pairOf(actual, specified);
  if (const auto known = matched_.find(pair); known != matched_.end()) {
    return known->second;
  }
  std::vector<Entry> entries;
  entries.reserve(specified.entries.size());
  for (const Entry& entry : specified.entries) {
    const Entry* const found = actual.find(entry.id);
    const Key origin = found != nullptr && found->origin ? found->origin : entry.origin;
    if (origin != entry.origin && entry.origin) {
      context_.names.links.push_back({entry.origin, origin});
    }
    const size_t known = context_.problems().size();
    entries.emplace_back(entry.space, entry.name, component(actual, found, entry), origin);
    if (context_.settings.forEditor && origin != entry.origin) {
      entries.back().through = tagOf(entry.origin);
    }
    if (found != nullptr && entry.space != Space::Structure) {
      notePlaces(known, *found, entry);
    }
  }
  // An earlier fault of this match may have been in a structure that `matched_` gave again here.
  const bool conforms = context_.faults() == faults_;
  EnvironmentPtr result = makeEnvironment(
      std::move(entries), conforms ? view().conformance(specified.conformance) : nullptr);
  matched_.emplace(pair, result);
  return result;
}

void Matcher::notePlaces(size_t firstProblem, const Entry& actual, const Entry& specified) {
  for (Problem& problem : std::span(context_.problems()).subspan(firstProblem)) {
    for (const auto& [entry, verb] :
         {std::pair(&actual, "declared"), std::pair(&specified, "specified")}) {
      if (const auto place = context_.placeOf(*entry->binding)) {
        problem.note(*place, fmt::format("`{}` is {} here", entry->name.text(), verb));
      }
    }
  }
}

auto Matcher::component(const Environment& actual, const Entry* found, const Entry& specified)
    -> BindingPtr {
  if (found == nullptr || specified.space == Space::Damage) {
    context_.taint();
    if (!actual.damaged() && specified.space != Space::Damage) {
      const bool isConstructor = specified.space == Space::Value && specified.as<Value>().family;
      const std::string suggestion = suggestName(actual.entries, specified.space, specified.name);
      (isConstructor ? missingConstructors_ : missing_)
          .push_back(fmt::format("{} `{}`{}", nameOf(specified.space), qualified(specified),
                                 suggestion.empty() ? "" : " (it has `" + suggestion + "`)"));
    }
    return view().binding(specified);
  }
  if (specified.space == Space::Value) {
    return value(*found, specified);
  }
  if (specified.space == Space::Type) {
    checkType(found->as<TypeBinding>(), specified);
    BindingPtr result = view().binding(specified);
    return result->hash == found->binding->hash ? found->binding : result;
  }
  if (conformsAlready(found->as<Environment>(), specified.as<Environment>())) {
    return found->binding;
  }
  path_.push_back(specified.name);
  BindingPtr result = enrich(found->as<Environment>(), specified.as<Environment>());
  path_.pop_back();
  return result->hash != 0 && result->hash == found->binding->hash ? found->binding : result;
}

void Matcher::checkType(const TypeBinding& actual, const Entry& specified) {
  const auto& wanted = specified.as<TypeBinding>();
  if (actual.arity != wanted.arity) {
    context_.error(span_,
                   headline(specified, fmt::format("takes {} type argument{}, not {}", actual.arity,
                                                   actual.arity == 1 ? "" : "s", wanted.arity)));
    return;
  }
  const Type expected = transparent_.type(wanted.body);
  const Tycon tycon = asTycon(wanted.body, wanted.arity);
  if (expected->hasError || actual.body->hasError) {
    context_.taint();
  } else if (expected != actual.body) {
    Describer names = context_.describer(&actual_);
    const std::string first = names.type(expected);
    context_.error(span_, fmt::format("{}\n  expected: {}\n     found: {}",
                                      headline(specified, "is not the type that is specified"),
                                      first, names.type(actual.body)));
  } else if (!wanted.constructors.empty() && actual.constructors.empty()) {
    context_.error(span_, headline(specified, "is specified as a datatype, but is not one"));
  } else if (!wanted.constructors.empty() && wanted.constructors[0].as<Value>().family->hash !=
                                                 actual.constructors[0].as<Value>().family->hash) {
    checkConstructors(actual, specified);
  } else if (tycon != nullptr && tycon->equality != Equality::Never && !expected->admitsEquality) {
    context_.error(span_, headline(specified, "is specified to admit equality, but does not"));
  }
}

// A constructor whose argument is wrong is reported as a value.
void Matcher::checkConstructors(const TypeBinding& actual, const Entry& specified) {
  const std::string expected = constructorNames(specified.as<TypeBinding>());
  const std::string found = constructorNames(actual);
  if (expected != found) {
    context_.error(span_,
                   fmt::format("{}\n  expected: {}\n     found: {}",
                               headline(specified, "has the wrong constructors"), expected, found));
  }
}

// The tuple of type arguments that gives the value the specified type; null if they stay the same.
auto Matcher::instanceFor(const Value& actual, const Entry& specified) -> std::optional<Type> {
  Inference& types = context_.types;
  const auto& wanted = specified.as<Value>();
  const Type scheme = transparent_.type(wanted.type);
  if (scheme == actual.type && wanted.arity == actual.arity && actual.candidates == 0) {
    return nullptr;
  }
  types.tick();
  SmallVector<Type, 8> constants(wanted.arity);
  const Type expected = types.instantiate(scheme, {constants.data(), constants.size()});
  for (Type& constant : constants) {
    // The scheme may not mention a variable, once its types are realised.
    constant = constant->frozen ? types.unknown() : constant;
    constant->form = Form::Rigid;
  }
  SmallVector<Type, 8> arguments(actual.arity);
  if (actual.candidates != 0) {
    arguments[0] = types.overloaded(actual.candidates);
  }
  Type found = types.instantiate(actual.type, {arguments.data(), arguments.size()});
  if (!types.unify(expected, found)) {
    const bool restricted = types.conflict().cause == Conflict::Cause::Escape &&
                            types.conflict().culprit->is(Form::Rigid);
    if (types.conflict().cause == Conflict::Cause::Clash && actual.candidates == 0) {
      // The attempt has filled its type variables with parts that were never meant for them.
      std::ranges::fill(arguments, nullptr);
      found = types.instantiate(actual.type, {arguments.data(), arguments.size()});
    }
    Problem& problem =
        context_.mismatch(span_, headline(specified, "does not have the type that is specified"),
                          expected, found, &actual_);
    if (restricted) {
      problem.message.resize(problem.message.rfind('\n'));
      problem.message += "\n  it is not polymorphic, because its expression is not a value";
    }
    return std::nullopt;
  }
  const Type instance = types.quantify(types.tuple(arguments), constants);
  return isIdentity(instance, wanted.arity) ? nullptr : instance;
}

auto Matcher::value(const Entry& actual, const Entry& specified) -> BindingPtr {
  const auto& given = actual.as<Value>();
  const auto& wanted = specified.as<Value>();
  const bool isException = wanted.meaning == Meaning::Exception;
  if (given.type->hasError) {
    context_.taint();
    return view().binding(specified);
  }
  if (wanted.isConstructor &&
      (!given.isConstructor || isException != (given.meaning == Meaning::Exception))) {
    context_.error(
        span_, headline(specified, isException ? "is specified as an exception, but is not one"
                                               : "is specified as a constructor, but is not one"));
    return view().binding(specified);
  }
  const auto instance = instanceFor(given, specified);
  if (!instance || wanted.family) {
    return view().binding(specified);
  }
  const Type type = view().type(wanted.type);
  ValuePtr result = actual.share<Value>();
  if (*instance != nullptr || type != given.type || wanted.isConstructor != given.isConstructor) {
    Value shown = given;
    shown.type = type;
    shown.arity = wanted.arity;
    shown.isConstructor = wanted.isConstructor;
    shown.candidates = 0;
    if (*instance != nullptr) {
      shown.instance = given.instance == nullptr
                           ? *instance
                           : context_.types.substitute(given.instance, (*instance)->arguments);
    }
    result = seal(std::move(shown));
  }
  const bool isDeclared = result->global && result->meaning == wanted.meaning;
  return adapter_ && !isDeclared ? adapter_(specified, result) : result;
}

}  // namespace smelt::elaborate
