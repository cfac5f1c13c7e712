#include "core/pipeline/explain/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ranges>

#include "core/pipeline/explain/writer.hpp"

namespace smelt::pipeline {
namespace {

// The program is named, since the file may be part of others too.
auto unreachableIn(const std::string& entry, const std::string& path) -> CallInstance {
  const std::string name = entry == path ? "" : " " + entry.substr(entry.rfind('/') + 1);
  return {
      .outcome = "unreachable",
      .message = fmt::format("unreachable: the optimised program{} never makes this call", name)};
}

auto overlaps(Span callee, Span wanted) -> bool {
  return wanted.begin < callee.end && callee.begin < std::max(wanted.end, wanted.begin + 1);
}

}  // namespace

void addInstance(Compilation& compilation, Evidence& evidence, const CallCopy& copy,
                 CallSite& site) {
  site.continuesCall = copy.continuesCall && (site.continuesCall || site.instances.empty());
  site.inLoop = site.inLoop || evidence.isInLoop(copy);
  site.instances.push_back(Writer(compilation, evidence, copy, site.location).write());
}

auto explainCalls(Compilation& compilation, const std::string& path, Span span)
    -> std::vector<CallSite> {
  // Each application of a functor has the same calls at the same places.
  std::map<Span, CallSite> sites;
  Map<Key, const typed::Placed*> wanted;
  const elaborate::Project::Overlapping nearby = compilation.project().placedIn(path, span);
  for (const auto* declarations : {&nearby.declarations, &nearby.functorBodies}) {
    for (const typed::Placed& placed : *declarations) {
      for (const typed::Exp& exp : placed.declaration->exps) {
        if (exp.place && std::holds_alternative<typed::exp::Apply>(exp.node)) {
          if (const Location location = placed.locate(exp.place); overlaps(location.span, span)) {
            sites[location.span].location = location;
            wanted.emplace(placed.declaration->key, &placed);
          }
        }
      }
    }
  }
  std::vector<Key> keys;
  std::ranges::copy(std::views::keys(wanted), std::back_inserter(keys));
  std::ranges::sort(keys);
  Evidence evidence(compilation);
  for (const CallCopy& copy : compilation.program().calls.gather(keys)) {
    const auto found = sites.find(wanted.at(copy.site.declaration)->locate(copy.site.place).span);
    if (found != sites.end()) {
      addInstance(compilation, evidence, copy, found->second);
    }
  }
  std::vector<CallSite> result;
  for (auto& [place, site] : sites) {
    if (site.instances.empty()) {
      site.instances.push_back(unreachableIn(compilation.input().entry->path(), path));
    }
    std::ranges::stable_sort(site.instances, {}, &CallInstance::context);
    result.push_back(std::move(site));
  }
  return result;
}

}  // namespace smelt::pipeline
