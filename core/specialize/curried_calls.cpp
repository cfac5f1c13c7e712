// Joins the applications of a curried call into one call. A function takes all its arguments at
// once, and gets a curried form only where it is used as a value or is given too few.
#include <algorithm>

#include "core/specialize/instantiator.hpp"

namespace smelt::specialize {

namespace exp = typed::exp;

auto Instantiator::signatureOf(typed::ExpId id, const mono::Origin& origin) -> Signature {
  Signature signature{typeOf(id), origin};
  for (uint32_t left = arityAt(id); left > 0; --left) {
    const auto& level = std::get<exp::Lambda>(at(id).node);
    const typed::Local& parameter = frame_->declaration->locals[level.parameter];
    signature.parameters.push_back({parameter.name, siteOf(parameter.place)});
    id = level.body;
  }
  return signature;
}

auto Instantiator::curry(Signature signature, ExpId worker, Exps earlier) -> mono::Lambda {
  const mono::Origin origin{signature.origin.name, siteOfWrapper(signature.origin.site)};
  const Scoped nowhere(builder_.place(), PlaceId());
  const auto [name, site] = signature.parameters[earlier.size()];
  const VarId parameter =
      builder_.variable(builder_.layoutOf(signature.type->arguments[0]), name, site);
  signature.type = signature.type->arguments[1];
  const Layout* result = builder_.layoutOf(signature.type);
  const Key key = freshKey(origin.name);
  earlier.push_back(builder_.use(parameter));
  const ExpId body = earlier.size() == signature.parameters.size()
                         ? builder_.apply(result, worker, std::move(earlier), forwardedSite)
                         : asExp(curry(std::move(signature), worker, std::move(earlier)));
  return {key, origin, {parameter}, result, body};
}

auto Instantiator::arityAt(typed::ExpId id) const -> uint32_t {
  return arityOf(*frame_->declaration, id, catalog_.options());
}

auto Instantiator::plainCallee(ExpId code) -> Callee {
  const auto give = [code] { return code; };
  return {.forCall = give, .asValue = give};
}

auto Instantiator::workerCallee(const Signature& signature, Bindings bindings, VarId worker)
    -> Callee {
  auto shared = std::make_shared<Bindings>(std::move(bindings));
  const auto arity = static_cast<uint32_t>(signature.parameters.size());
  Callee callee{.arity = arity};
  callee.forCall = [=, this] { return builder_.let(std::move(*shared), builder_.use(worker)); };
  callee.asValue = [=, this] {
    const ExpId code = builder_.use(worker);
    return builder_.let(std::move(*shared), arity == 1 ? code : asExp(curry(signature, code)));
  };
  return callee;
}

auto Instantiator::application(typed::ExpId id) -> ExpId {
  // From the innermost application outwards.
  SmallVector<typed::ExpId> spine;
  while (const auto* apply = std::get_if<exp::Apply>(&at(id).node)) {
    spine.push_back(id);
    id = apply->function;
  }
  std::ranges::reverse(spine);
  const Callee callee = calleeOf(id, siteOf(at(spine[0]).place).heat);
  std::span<const typed::ExpId> rest = spine;
  ExpId value;
  if (callee.expand) {
    const Site site = siteOf(at(rest[0]).place);
    const Scoped here(builder_.place(), site ? site.place : builder_.place());
    value = callee.expand(translate(std::get<exp::Apply>(at(rest[0]).node).argument), site);
    if (site) {
      value = builder_.add(builder_.layoutOf(typeOf(rest[0])),
                           mono::exp::Expanded{value, site, callee.origin});
    }
    rest = rest.subspan(1);
  } else if (rest.size() >= callee.arity) {
    value = call(callee.forCall(), rest.first(callee.arity));
    rest = rest.subspan(callee.arity);
  } else {
    value = callee.asValue();
  }
  for (; !rest.empty(); rest = rest.subspan(1)) {
    value = call(value, rest.first(1));
  }
  return value;
}

auto Instantiator::call(ExpId function, std::span<const typed::ExpId> applications) -> ExpId {
  mono::exp::Apply made{.function = function, .site = siteOf(at(applications[0]).place)};
  const Scoped here(builder_.place(), made.site ? made.site.place : builder_.place());
  for (const typed::ExpId id : applications) {
    const typed::ExpId argument = std::get<exp::Apply>(at(id).node).argument;
    made.arguments.push_back(translate(argument));
    made.parameters.push_back(builder_.layoutOf(typeOf(argument)));
    if (id != applications[0] && made.site && at(id).place) {
      builder_.instance().joinedCalls.push_back({at(id).place, made.site});
    }
  }
  return builder_.add(builder_.layoutOf(typeOf(applications.back())), std::move(made));
}

}  // namespace smelt::specialize
