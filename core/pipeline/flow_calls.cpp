#include "core/pipeline/flow_calls.hpp"

#include <algorithm>

namespace smelt::pipeline {

auto flowCalls(Compilation& compilation, const std::string& path, Span span, CallEnd end)
    -> std::vector<std::pair<Location, Location>> {
  std::vector<Key> nearby;
  for (const typed::Placed& placed : compilation.project().placedIn(path, span).declarations) {
    nearby.push_back(placed.declaration->key);
  }
  std::ranges::sort(nearby);

  std::vector<std::pair<Location, Location>> found;
  Set<Hash> seen;
  const auto consider = [&](const Site& call, const Site& function) {
    const Site& near = end == CallEnd::Caller ? call : function;
    if (!call || !function || !std::ranges::binary_search(nearby, near.declaration) ||
        !seen.insert(hashOf(call.declaration, call.place, function.declaration, function.place))
             .second) {
      return;
    }
    const std::optional<Location> from = compilation.locate(call);
    const std::optional<Location> to = compilation.locate(function);
    const uint32_t offset =
        from && to ? (end == CallEnd::Caller ? from : to)->span.begin : UINT32_MAX;
    if (span.begin <= offset && offset < span.end) {
      found.emplace_back(*from, *to);
    }
  };
  Program& program = compilation.program();
  const auto& functions = program.analyses.reach.graph().functions;
  for (const flow::FactsPtr& facts : program.analyses.flow.facts().sorted()) {
    forEachResolved(*facts, [&](const cps::Resolved& call, cps::BlockId /*block*/) {
      consider(call.site, call.callee.site);
    });
    const cps::Instance& instance = *facts->instance;
    for (const cps::BlockId block : instance.blocks.ids()) {
      flow::forEachCallee(instance, *facts, block, [&](Key callee) {
        if (const auto function = functions.find(callee); function != functions.end()) {
          consider(instance.blocks[block].transfer.site, function->second.lambda().origin.site);
        }
      });
    }
  }
  return found;
}

}  // namespace smelt::pipeline
