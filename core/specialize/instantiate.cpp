// Translates typed expressions to monomorphic ones.
#include "core/specialize/instantiate.hpp"

#include <algorithm>

#include "core/base/overloaded.hpp"
#include "core/specialize/c_interface.hpp"
#include "core/specialize/instantiator.hpp"
#include "core/specialize/primitives.hpp"
#include "core/specialize/shown_type.hpp"
#include "core/specialize/stream_types.hpp"
#include "core/specialize/walk.hpp"

namespace smelt::specialize {

namespace exp = typed::exp;

auto Instantiator::run() -> mono::Instance {
  const DeclarationInfo& info = catalog_.declaration(demand_.declaration);
  const typed::Declaration& declaration = *info.declaration;
  Frame frame = frameOf(info, demand_.types, demand_.key());
  frame_ = &frame;
  const Type type = typeOf(declaration.body);
  noteContext(declaration.qualifiedName, type);
  const mono::Origin origin = demand_.kind == Demand::Kind::Initialiser
                                  ? mono::Origin{declaration.name, siteOf(declaration.place)}
                                  : originOf(declaration.body, declaration.name);
  mono::Lambda root;
  if (demand_.kind == Demand::Kind::Function) {
    root = lambda(declaration.body, info.arity, origin, lambdaKey_);
  } else if (demand_.kind == Demand::Kind::Curried) {
    const Demand worker{Demand::Kind::Function, demand_.declaration, demand_.types};
    root = curry(signatureOf(declaration.body, origin), builder_.function(worker));
  } else {
    builder_.place() = declaration.place;
    const ExpId store =
        builder_.operate(mono::unitLayout(), {.op = Op::GlobalStore, .global = lambdaKey_},
                         {translate(declaration.body)}, mono::Carry::pack(lambdaKey_));
    root = {{}, origin, {}, mono::unitLayout(), store};
  }
  return builder_.finish(std::move(root), declaration.qualifiedName);
}

auto Instantiator::frameOf(const DeclarationInfo& info, Types types, Key copy) const -> Frame {
  const typed::Declaration& declaration = *info.declaration;
  types.resize(std::max(declaration.typeVariables, declaration.typeParameters), typed::unitType());
  return {&declaration, std::move(types),  Store<LocalId, Meaning>(declaration.locals.size()),
          copy,         info.advice.get(), frame_};
}

auto Instantiator::at(typed::ExpId id) const -> const typed::Exp& {
  return frame_->declaration->exps[id];
}

auto Instantiator::closeType(Type type) -> Type { return typed::substitute(type, frame_->types); }

auto Instantiator::typeOf(typed::ExpId id) -> Type { return closeType(at(id).type); }

auto Instantiator::closeTypes(const Types& types) -> Types {
  Types closed;
  std::ranges::transform(types, std::back_inserter(closed),
                         [&](Type type) { return closeType(type); });
  return closed;
}

auto Instantiator::siteOf(PlaceId place) const -> Site {
  const typed::Declaration& declaration = *frame_->declaration;
  if (!place) {
    return {};
  }
  auto [heat, likelyCallee] =
      frame_->advice != nullptr ? frame_->advice->at(place) : profile::Advice::ForPlace();
  // A profile counts inlined code of the Basis Library at its use, and the rest for all uses at
  // once.
  if (frame_->heatOfUse) {
    heat = *frame_->heatOfUse == 0 ? 0 : std::max(heat, *frame_->heatOfUse);
  }
  return {declaration.key,
          frame_->copy,
          place,
          declaration.inBasis,
          declaration.directivesAt(place),
          heat,
          likelyCallee};
}

auto Instantiator::originOf(typed::ExpId id, Symbol boundTo) const -> mono::Origin {
  const Symbol name = std::get<exp::Lambda>(at(id).node).name;
  return {name.empty() ? boundTo : name, siteOf(at(id).place)};
}

void Instantiator::noteContext(Symbol name, Type type) {
  builder_.instance().contexts.push_back({frame_->declaration->key, frame_->copy, name, type});
}

auto Instantiator::freshKey(Symbol name) -> Key {
  const Key base = keyOf(lambdaKey_, name);
  return keyOf(base, ordinals_[base]++);
}

auto Instantiator::variableFor(LocalId local) -> VarId {
  const typed::Local& declared = frame_->declaration->locals[local];
  const Type type = closeType(declared.type);
  const VarId variable =
      builder_.variable(builder_.layoutOf(type), declared.name, siteOf(declared.place));
  if (catalog_.options().level == 0 && !frame_->declaration->inBasis && !declared.name.empty()) {
    builder_.variables()[variable].shown = shownTypeOf(type);
  }
  return variable;
}

auto Instantiator::declare(LocalId local) -> VarId {
  frame_->locals[local] = {variableFor(local)};
  return frame_->locals[local].variable;
}

auto Instantiator::lambda(typed::ExpId id, uint32_t arity, const mono::Origin& origin, Key key)
    -> mono::Lambda {
  const Scoped inside(lambdaKey_, key);
  const Scoped here(builder_.place(), origin.site.place);
  mono::Lambda made{key, origin};
  for (; arity > 0; --arity) {
    const auto& level = std::get<exp::Lambda>(at(id).node);
    made.parameters.push_back(declare(level.parameter));
    id = level.body;
  }
  made.result = builder_.layoutOf(typeOf(id));
  made.body = translate(id);
  if (catalog_.options().level == 0) {
    markParameters(made, id);
  }
  return made;
}

void Instantiator::markParameters(const mono::Lambda& made, typed::ExpId body) {
  auto& variables = builder_.variables();
  bool hasPattern = false;
  for (const VarId parameter : made.parameters) {
    variables[parameter].isParameter = true;
    hasPattern |= variables[parameter].name.empty();
  }
  const auto* match = std::get_if<exp::Case>(&at(body).node);
  if (hasPattern && match != nullptr && match->rules.size() == 1) {
    for (const LocalId local : localsOf(*frame_->declaration, match->rules[0].pattern)) {
      variables[frame_->locals[local].variable].isParameter = true;
    }
  }
}

auto Instantiator::asExp(mono::Lambda made) -> ExpId {
  const VarId variable = builder_.variable(mono::functionLayout());
  return builder_.let({mono::FunctionBindings{{variable}, {std::move(made)}}},
                      builder_.use(variable));
}

auto Instantiator::globalCallee(const exp::Global& global, Type type, uint8_t heat) -> Callee {
  const DeclarationInfo& info = builder_.reader().declaration(global.declaration);
  const typed::Declaration& declaration = *info.declaration;
  Types types = closeTypes(global.typeArguments);
  if (info.kind == DeclarationInfo::Kind::Alias) {
    Frame frame = frameOf(info, std::move(types), {});
    const Scoped inFrame(frame_, &frame);
    Callee callee = calleeOf(declaration.body, heat);
    if (!declaration.name.empty()) {
      callee.origin = {declaration.name, siteOf(declaration.place)};
    }
    return callee;
  }
  if (info.kind == DeclarationInfo::Kind::Value) {
    const bool isStream = !declaration.inBasis && holdsStream(builder_.reader(), type);
    return plainCallee(
        builder_.global(builder_.layoutOf(type),
                        {Demand::Kind::Initialiser, declaration.key, std::move(types)}, isStream));
  }
  if (info.clonable || info.clonableWhereHot) {
    const size_t size =
        info.clonable ? cloneSizeOf(declaration, declaration.body, wholeSizeOf(declaration)) : 0;
    if (std::optional<Callee> cloned = clone(info, size, types, type, heat)) {
      return *std::move(cloned);
    }
  }
  const auto as = [&](Demand::Kind kind) {
    return
        [this, demand = Demand{kind, declaration.key, types}] { return builder_.function(demand); };
  };
  Callee callee{.arity = info.arity,
                .forCall = as(Demand::Kind::Function),
                .asValue = as(info.arity > 1 ? Demand::Kind::Curried : Demand::Kind::Function)};
  if (info.mayNameStream) {
    // The closure of a copy captures the stream, which then dies with that closure.
    callee.asValue = [this, &info, types, type, heat, shared = callee.asValue] {
      const std::optional<Callee> copy =
          namesStream(builder_.reader(), info.declaration->key)
              ? clone(info, wholeSizeOf(*info.declaration), types, type, heat)
              : std::nullopt;
      return copy ? copy->asValue() : shared();
    };
  }
  return callee;
}

auto Instantiator::calleeOf(typed::ExpId id, uint8_t heat) -> Callee {
  const auto& node = at(id).node;
  if (const auto* local = std::get_if<exp::Local>(&node)) {
    return localCallee(*local, heat);
  }
  if (const auto* global = std::get_if<exp::Global>(&node)) {
    return globalCallee(*global, typeOf(id), heat);
  }
  if (const auto* primitive = std::get_if<exp::Primitive>(&node)) {
    const Symbol name = primitive->name;
    return {.expand =
                [this, name, type = typeOf(id)](ExpId argument, const Site& site) {
                  return expandPrimitive(builder_, name, type, argument, site);
                },
            .origin = {name.text() == "equal" ? Symbol("=") : name}};
  }
  if (const auto* import = std::get_if<exp::Import>(&node)) {
    return {.expand =
                [this, import, type = typeOf(id), inBasis = frame_->declaration->inBasis](
                    ExpId argument, const Site&) {
                  return expandImport(builder_, freshKey(import->name), *import, type, argument,
                                      inBasis);
                },
            .origin = {import->name}};
  }
  return plainCallee(translate(id));
}

auto Instantiator::valueOf(const Callee& callee, Type type) -> ExpId {
  if (!callee.expand) {
    return callee.asValue();
  }
  const VarId parameter = builder_.variable(builder_.layoutOf(type->arguments[0]));
  mono::Lambda made{freshKey(callee.origin.name),
                    callee.origin,
                    {parameter},
                    builder_.layoutOf(type->arguments[1])};
  {
    const Scoped nowhere(builder_.place(), PlaceId());
    made.body = callee.expand(builder_.use(parameter), {});
  }
  return asExp(std::move(made));
}

void Instantiator::bindValue(const typed::binding::Value& binding, Bindings& bindings) {
  const typed::Declaration& declaration = *frame_->declaration;
  const auto* bind = std::get_if<typed::pattern::Bind>(&declaration.patterns[binding.pattern].node);
  ExpId value;
  if (bind != nullptr && std::holds_alternative<exp::Lambda>(at(binding.value).node)) {
    value = anonymous(binding.value, declaration.locals[bind->local].name);
  } else {
    value = translate(binding.value);
  }
  const VarId subject = builder_.bind(bindings, value);
  const PlaceId first = firstPlaceIn(declaration, binding.pattern);
  const PlaceId place = first ? first : at(binding.value).place;
  const Scoped here(builder_.place(), place ? place : builder_.place());
  compileBinding({builder_, *this, declaration, subject, siteOf(place)}, binding.pattern, bindings);
}

auto Instantiator::anonymous(typed::ExpId id, Symbol boundTo) -> ExpId {
  const mono::Origin origin = originOf(id, boundTo);
  return asExp(lambda(id, 1, origin, freshKey(origin.name)));
}

auto Instantiator::list(const exp::List& node, Type type) -> ExpId {
  constexpr uint32_t cons = 0;
  constexpr uint32_t nil = 1;
  Bindings bindings;
  std::vector<VarId> elements;
  for (const typed::ExpId element : node.elements) {
    elements.push_back(builder_.bind(bindings, translate(element)));
  }
  const Type cell = builder_.reader().argumentOf(type, cons);
  ExpId rest = builder_.construct(type, nil);
  for (size_t index = elements.size(); index-- > 0;) {
    const ExpId pair = builder_.tuple(cell, {builder_.use(elements[index]), rest});
    rest = builder_.use(builder_.bind(bindings, builder_.construct(type, cons, pair)));
  }
  return builder_.let(std::move(bindings), rest);
}

auto Instantiator::caseOf(const exp::Case& node, const Layout* layout, const Site& site) -> ExpId {
  Bindings bindings;
  const VarId subject = builder_.bind(bindings, translate(node.subject));
  const ExpId failure = builder_.raiseBuiltin(layout, node.raisesBind ? "Bind" : "Match", site);
  const ExpId body = compileMatch({builder_, *this, *frame_->declaration, subject, site},
                                  node.rules, layout, failure);
  return builder_.let(std::move(bindings), body);
}

auto Instantiator::handle(const exp::Handle& node, const Layout* layout, const Site& site)
    -> ExpId {
  const ExpId body = translate(node.body);
  const VarId exception = builder_.variable(mono::objectLayout());
  const ExpId again = builder_.add(layout, mono::exp::Raise{builder_.use(exception), {}, true});
  ExpId handler = compileMatch({builder_, *this, *frame_->declaration, exception, site}, node.rules,
                               layout, again);
  if (catalog_.options().keepHistory && !frame_->declaration->inBasis) {
    handler = builder_.let(keepHistory(builder_, exception), handler);
  }
  return builder_.add(layout, mono::exp::Handle{body, exception, handler});
}

auto Instantiator::translate(typed::ExpId id) -> ExpId {
  const Type type = typeOf(id);
  const Layout* layout = builder_.layoutOf(type);
  const Site site = siteOf(at(id).place);
  // An alias has no code of its own.
  const Scoped here(builder_.place(), site && frame_->copy ? site.place : builder_.place());
  const auto optional = [&](typed::ExpId part) { return part ? translate(part) : ExpId(); };
  return std::visit(
      Overloaded{
          [&](const typed::Literal& literal) { return builder_.literal(type, literal); },
          [&](const exp::Address& symbol) {
            return expandSymbol(builder_, freshKey(symbol.name), symbol, type);
          },
          [&](const exp::Construct& node) {
            return builder_.construct(type, node.index, optional(node.argument));
          },
          [&](const exp::Tuple& node) {
            Exps fields;
            for (const typed::ExpId field : node.fields) {
              fields.push_back(translate(field));
            }
            return builder_.tuple(type, std::move(fields));
          },
          [&](const exp::Select& node) {
            return builder_.select(typeOf(node.tuple), node.index, translate(node.tuple));
          },
          [&](const exp::List& node) { return list(node, type); },
          [&](const exp::Lambda&) { return anonymous(id); },
          [&](const exp::Apply&) { return application(id); },
          [&](const exp::If& node) {
            return builder_.add(layout,
                                mono::exp::If{translate(node.condition), translate(node.then),
                                              translate(node.otherwise), site});
          },
          [&](const exp::Case& node) { return caseOf(node, layout, site); },
          [&](const exp::Let& node) { return let(node); },
          [&](const exp::Raise& node) {
            return builder_.add(layout, mono::exp::Raise{translate(node.exception), site});
          },
          [&](const exp::Handle& node) { return handle(node, layout, site); },
          [&](const exp::NewTag& node) { return builder_.newTag(node.name); },
          [&](const exp::BuiltinTag& node) { return builder_.builtinTag(node.name); },
          [&](const exp::Packet& node) {
            const ExpId tag = translate(node.tag);
            return builder_.packet(tag, node.argument ? typeOf(node.argument) : nullptr,
                                   optional(node.argument));
          },
          // A local, a global, a primitive or an import.
          [&](const auto&) { return valueOf(calleeOf(id), type); },
      },
      at(id).node);
}

auto instantiate(const Catalog& catalog, const mono::Demand& demand) -> mono::Instance {
  return Instantiator(catalog, demand).run();
}

}  // namespace smelt::specialize
