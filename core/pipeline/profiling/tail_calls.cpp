#include "core/pipeline/profiling/tail_calls.hpp"

#include <algorithm>

#include "core/pipeline/profiling/describer.hpp"

namespace smelt::pipeline {
namespace {

// How many tail calls one search may look at.
constexpr size_t mostTailCalls = 256;

class TailCallRestorer {
 public:
  TailCallRestorer(Compilation& compilation, const backend::Sources& sources,
                   profile::Profile& profile)
      : compilation_(compilation),
        profile_(profile),
        describer_(compilation, sources, profile.functions) {}

  void restore(profile::Sample& sample) {
    std::vector<uint32_t> locations;
    for (const uint32_t caller : sample.locations) {
      if (const Key callee = locations.empty() ? Key() : routineAt(locations.back())) {
        const auto [chain, isNew] = chains_.try_emplace(std::pair(caller, callee));
        if (isNew) {
          chain->second = chainBetween(caller, callee);
        }
        locations.insert(locations.end(), chain->second.begin(), chain->second.end());
      }
      locations.push_back(caller);
    }
    sample.locations = std::move(locations);
  }

 private:
  struct Hop {
    ssa::FunctionPtr function;
    ssa::BlockId block;
    // The index of the hop that led to `function`, plus one.
    size_t before = 0;

    auto call() const -> const ssa::Transfer& { return function->blocks[block].transfer; }
  };

  auto routineAt(uint32_t location) const -> Key {
    return profile_.locations[location].routine.key;
  }

  auto functionAt(Key key) const -> ssa::FunctionPtr {
    return key ? compilation_.program().optimize.functions().share(key) : nullptr;
  }

  // None for an indirect call.
  auto calleeAt(const profile::Location& location) const -> Key {
    const ssa::FunctionPtr function = functionFor(compilation_, location.routine);
    return function && location.activity == profile::Activity::Call &&
                   location.subject < function->blocks.size()
               ? function->blocks[ssa::BlockId(location.subject)].transfer.callee
               : Key();
  }

  void addHops(Key from, size_t before, std::vector<Hop>& hops) const {
    const ssa::FunctionPtr function = functionAt(from);
    for (size_t index = 0; function && index < function->blocks.size(); ++index) {
      if (const ssa::BlockId block(index);
          function->blocks[block].transfer.kind == ssa::TransferKind::TailCall) {
        hops.push_back({function, block, before});
      }
    }
  }

  // The innermost first. Copies of one call count as one, and an indirect call is a last resort.
  auto chainBetween(uint32_t caller, Key goal) -> std::vector<uint32_t> {
    const Key first = calleeAt(profile_.locations[caller]);
    const ssa::FunctionPtr target = functionAt(goal);
    std::vector<Hop> hops;
    if (first != goal && target) {
      addHops(first, 0, hops);
    }
    Set<Key> seen{first};
    for (size_t begin = 0; begin < hops.size() && hops.size() <= mostTailCalls;) {
      const size_t end = hops.size();
      if (std::ranges::any_of(std::span(hops).subspan(begin),
                              [&](const Hop& hop) { return hop.call().callee == goal; })) {
        return onlyChainTo(goal, hops);
      }
      for (; begin < end; ++begin) {
        if (const Key callee = hops[begin].call().callee; seen.insert(callee).second) {
          addHops(callee, begin + 1, hops);
        }
      }
    }
    return target && target->escapes ? onlyChainTo(Key(), hops) : std::vector<uint32_t>();
  }

  auto onlyChainTo(Key callee, const std::vector<Hop>& hops) -> std::vector<uint32_t> {
    const Hop* last = nullptr;
    for (const Hop& hop : hops) {
      if (hop.call().callee != callee) {
        continue;
      }
      if (last != nullptr &&
          (last->function != hop.function || last->call().place != hop.call().place)) {
        return {};
      }
      last = &hop;
    }
    std::vector<uint32_t> chain;
    for (; last != nullptr; last = last->before != 0 ? &hops[last->before - 1] : nullptr) {
      chain.push_back(locationOf(*last));
    }
    return chain;
  }

  auto locationOf(const Hop& hop) -> uint32_t {
    const auto [found, isNew] =
        added_.try_emplace(std::pair(hop.function->key, hop.block), profile_.locations.size());
    if (isNew) {
      profile::Location location{.routine = describer_.routineOf(*hop.function),
                                 .activity = profile::Activity::TailCall,
                                 .subject = hop.block.index};
      const debug::Place place = hop.call().place ? hop.call().place : debug::wholeFunction;
      for (const debug::Frame& frame : debug::chainOf(hop.function->scopes, place)) {
        location.lines.push_back(describer_.lineOf(frame));
      }
      profile_.locations.push_back(std::move(location));
    }
    return found->second;
  }

  Compilation& compilation_;
  profile::Profile& profile_;
  Describer describer_;
  Map<std::pair<uint32_t, Key>, std::vector<uint32_t>> chains_;
  Map<std::pair<Key, ssa::BlockId>, uint32_t> added_;
};

}  // namespace

auto functionFor(Compilation& compilation, const profile::Routine& routine) -> ssa::FunctionPtr {
  ssa::FunctionPtr function = compilation.program().optimize.functions().share(routine.key);
  return function && function->hash == routine.hash ? function : nullptr;
}

void restoreTailCalls(Compilation& compilation, const backend::Sources& sources,
                      profile::Profile& profile) {
  TailCallRestorer restorer(compilation, sources, profile);
  for (profile::Sample& sample : profile.samples) {
    restorer.restore(sample);
  }
}

}  // namespace smelt::pipeline
