#include "core/pipeline/explain/writer.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace smelt::pipeline {

Writer::Writer(Compilation& compilation, Evidence& evidence, const CallCopy& copy, Location call)
    : compilation_(compilation),
      evidence_(evidence),
      copy_(copy),
      facts_(compilation.program().analyses.flow.facts().at(copy.instance)),
      instance_(*facts_.instance),
      call_(std::move(call)) {}

auto Writer::write() -> CallInstance {
  out_.context = evidence_.contextOf(copy_);
  out_.outcome = pipeline::nameOf(copy_.verdict.outcome);
  out_.reason = pipeline::nameOf(copy_.verdict.reason);
  out_.cost = copy_.verdict.cost;
  out_.budget = copy_.verdict.budget;
  out_.isPrimitive = copy_.resolved != nullptr && copy_.resolved->isPrimitive;
  findCallees();
  if (callees_.size() > 1) {
    describeDispatch();
  } else {
    describeVerdict();
    describeEnvironment();
  }
  return std::move(out_);
}

auto Writer::locate(const Site& site) const -> Location {
  return compilation_.locate(site).value_or(Location());
}

auto Writer::functionOf(Key key) const -> const reach::Function& {
  return compilation_.program().analyses.reach.graph().functions.at(key);
}

auto Writer::nameOf(const cps::Origin& function) const -> std::string {
  return nameOfFunction(compilation_, function);
}

auto Writer::operand() const -> std::string {
  const std::string_view text = call_.source->text(call_.span);
  const bool isShort = text.size() <= 30 && text.find_first_of("`\r\n") == std::string_view::npos;
  return isShort ? fmt::format("`{}`", text) : "the callee";
}

void Writer::findCallees() {
  if (copy_.resolved != nullptr) {
    callees_.push_back({{}, copy_.resolved->callee});
  } else {
    flow::forEachCallee(instance_, facts_, copy_.block, [&](Key key) {
      callees_.push_back({key, functionOf(key).lambda().origin});
    });
  }
  for (Callee& callee : callees_) {
    callee.location = locate(callee.origin.site);
  }
  std::ranges::stable_sort(callees_, {}, [](const Callee& callee) {
    return std::pair(callee.origin.name.text(), callee.location.span);
  });
  for (const Callee& callee : callees_) {
    const std::string_view name = callee.origin.name.text();
    out_.callees.push_back({std::string(name.empty() ? "fn" : name), callee.location});
  }
}

void Writer::addStep(const Location& location, std::string message) {
  out_.path.push_back({location.source ? location : call_, std::move(message)});
}

void Writer::suggest(const std::string& hint) {
  out_.hint += (out_.hint.empty() ? "" : " ") + hint;
}

}  // namespace smelt::pipeline
