#include "core/profile/anchors.hpp"

#include <string>

#include "core/base/containers.hpp"
#include "core/base/overloaded.hpp"

namespace smelt::profile {
namespace {

namespace exp = typed::exp;

class Labeller {
 public:
  Labeller(const typed::Declaration& declaration, const NameOf& nameOf)
      : declaration_(declaration), nameOf_(nameOf) {}

  auto run() -> Anchors {
    for (const typed::Exp& each : declaration_.exps) {
      if (isNew(each.place)) {
        add(each.place, labelOf(each));
      }
    }
    for (const typed::Local& local : declaration_.locals) {
      if (isNew(local.place)) {
        add(local.place, "val " + std::string(local.name.text()));
      }
    }
    if (isNew(declaration_.place)) {
      add(declaration_.place, "declaration");
    }
    anchors_.shape = hashText(labels_);
    return std::move(anchors_);
  }

 private:
  auto isNew(PlaceId place) const -> bool { return place && anchors_.at(place) == 0; }

  void add(PlaceId place, const std::string& label) {
    if (place.index >= anchors_.byPlace.size()) {
      anchors_.byPlace.resize(place.index + 1);
    }
    const Hash hash = hashText(label + " " + std::to_string(counts_[label]++));
    anchors_.byPlace[place] = static_cast<Anchor>(hash) | 1U;
    labels_ += label + "\n";
  }

  // The name that an expression is, or that it applies. Empty if it is neither.
  auto headOf(typed::ExpId id) const -> std::string {
    while (const auto* apply = std::get_if<exp::Apply>(&declaration_.exps[id].node)) {
      id = apply->function;
    }
    const Symbol name = std::visit(
        Overloaded{[&](const exp::Local& it) { return declaration_.locals[it.local].name; },
                   [&](const exp::Global& it) { return nameOf_(it.declaration); },
                   [](const exp::Primitive& it) { return it.name; },
                   [](const exp::Import& it) { return it.name; },
                   [](const auto&) { return Symbol(); }},
        declaration_.exps[id].node);
    return std::string(name.text());
  }

  auto labelOf(const typed::Exp& each) const -> std::string {
    return std::visit(
        Overloaded{[&](const exp::Apply& it) { return "call " + headOf(it.function); },
                   [&](const exp::If& it) { return "if " + headOf(it.condition); },
                   [&](const exp::Case& it) { return "case " + headOf(it.subject); },
                   [](const exp::Lambda& it) { return "fn " + std::string(it.name.text()); },
                   [](const exp::Construct&) -> std::string { return "constructor"; },
                   [](const exp::Tuple&) -> std::string { return "tuple"; },
                   [](const exp::List&) -> std::string { return "list"; },
                   [](const exp::Raise&) -> std::string { return "raise"; },
                   [](const auto&) -> std::string { return "other"; }},
        each.node);
  }

  const typed::Declaration& declaration_;
  const NameOf& nameOf_;
  Anchors anchors_;
  Map<std::string, uint32_t> counts_;
  std::string labels_;
};

}  // namespace

auto anchorsOf(const typed::Declaration& declaration, const NameOf& nameOf) -> Anchors {
  return Labeller(declaration, nameOf).run();
}

}  // namespace smelt::profile
