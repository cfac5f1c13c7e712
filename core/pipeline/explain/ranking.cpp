#include "core/pipeline/explain/ranking.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/pipeline/explain/call_frequencies.hpp"
#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/explain/wording.hpp"
#include "core/pipeline/profiling/costs.hpp"

namespace smelt::pipeline {
namespace {

// One call of the source, in every application of its functor.
struct RankedCall {
  Location location;
  std::vector<const CallCopy*> copies;
  // Nothing without a profile, and then the guess decides alone.
  Share share;
  double frequency = 0;
};

auto remains(const RankedCall& call) -> bool {
  return std::ranges::any_of(
      call.copies, [](const CallCopy* copy) { return copy->isRejected() && !copy->continuesCall; });
}

auto weightOf(const RankedCall& call) {
  return std::tie(call.share.ofTime, call.share.ofBytes, call.frequency);
}

auto declarationsOfUser(Compilation& compilation, const std::string& path) -> std::vector<Key> {
  std::vector<Key> keys;
  for (const typed::Placed& placed : compilation.project().declarations()) {
    if (path.empty() ? !placed.declaration->inBasis : placed.source->path() == path) {
      keys.push_back(placed.declaration->key);
    }
  }
  std::ranges::sort(keys);
  return keys;
}

}  // namespace

void rankCalls(Compilation& compilation, const std::string& path, size_t top, Ranked& ranked) {
  Program& program = compilation.program();
  const std::vector<CallCopy> copies = program.calls.gather(declarationsOfUser(compilation, path));
  CallFrequencies frequencies = estimateCallFrequencies(program);
  Costs costs(compilation);
  std::map<std::pair<std::string_view, Span>, RankedCall> calls;
  for (const CallCopy& copy : copies) {
    const Location location = compilation.locate(copy.site).value();
    RankedCall& call = calls[{location.source->path(), location.span}];
    call.location = location;
    if (call.copies.empty() || !isSamePlace(call.copies.back()->site, copy.site)) {
      call.frequency += frequencies[{copy.site.declaration, copy.site.place}];
      const Share share = costs.ofCall(copy.site).value_or(Share());
      call.share.ofTime += share.ofTime;
      call.share.ofBytes += share.ofBytes;
    }
    call.copies.push_back(&copy);
  }
  std::vector<const RankedCall*> order;
  for (const auto& [place, call] : calls) {
    if (remains(call)) {
      order.push_back(&call);
    }
  }
  std::ranges::stable_sort(order, std::greater(),
                           [](const RankedCall* call) { return weightOf(*call); });
  ranked.remaining = order.size();
  order.resize(std::min(order.size(), top));
  Evidence evidence(compilation);
  for (const RankedCall* call : order) {
    compilation.request.poll();
    CallSite& site = ranked.sites.emplace_back();
    site.location = call->location;
    site.frequency = call->frequency;
    for (const CallCopy* copy : call->copies) {
      addInstance(compilation, evidence, *copy, site);
    }
    std::ranges::stable_sort(site.instances, {}, &CallInstance::context);
    costs.cite(site);
  }
}

}  // namespace smelt::pipeline
