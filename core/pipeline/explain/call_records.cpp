#include "core/pipeline/explain/call_records.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace smelt::pipeline {
namespace {

auto declarationsOfInstance(const mono::Instance& instance) -> std::vector<Key> {
  std::vector<Key> keys;
  std::ranges::transform(instance.contexts, std::back_inserter(keys), &mono::Context::declaration);
  return keys;
}

auto declarationsOfFunction(const ssa::Function& function) -> std::vector<Key> {
  std::vector<Key> keys;
  forEachVerdict(function,
                 [&](const Site& site, const InlineVerdict&) { keys.push_back(site.declaration); });
  return keys;
}

auto globalsOf(const typed::Declaration& declaration) -> std::vector<Key> {
  std::vector<Key> keys;
  for (const typed::Exp& exp : declaration.exps) {
    if (const auto* global = std::get_if<typed::exp::Global>(&exp.node)) {
      keys.push_back(global->declaration);
    }
  }
  return keys;
}

auto declarationIfForced(const ssa::Function& function) -> std::vector<Key> {
  const bool isForced = function.site.directives.inlining() == Inlining::Forced;
  return isForced ? std::vector{function.site.declaration} : std::vector<Key>();
}

auto calleesOfFunction(const ssa::Function& function) -> std::vector<Key> {
  std::vector<Key> keys;
  for (const ssa::Block& block : function.blocks) {
    if (block.transfer.callee) {
      keys.push_back(block.transfer.callee);
    }
  }
  return keys;
}

// No two copies of a place share a copy key, so this names one call.
auto identityOf(const Site& site) -> std::pair<Key, PlaceId> { return {site.copy, site.place}; }

}  // namespace

Calls::Calls(Stages& stages)
    : stages_(stages),
      instances_(stages.specialize.instances(), declarationsOfInstance),
      functions_(stages.optimize.functions(), declarationsOfFunction),
      users_(stages.specialize.declarations(), globalsOf),
      forced_(stages.optimize.functions(), declarationIfForced),
      callers_(stages.optimize.functions(), calleesOfFunction) {}

auto Calls::instancesWith(const std::vector<Key>& declarations) -> std::vector<Key> {
  return instances_.find(declarations);
}

auto Calls::functionsWith(const std::vector<Key>& declarations) -> std::vector<Key> {
  return functions_.find(declarations);
}

auto Calls::usersOf(Key declaration) -> std::vector<Key> {
  return users_.find(std::span(&declaration, 1));
}

auto Calls::forcedFunctionsOf(Key declaration) -> std::vector<Key> {
  return forced_.find(std::span(&declaration, 1));
}

auto Calls::callersOf(const std::vector<Key>& functions) -> std::vector<Key> {
  return callers_.find(functions);
}

auto Calls::gather(const std::vector<Key>& declarations) -> std::vector<CallCopy> {
  const auto isWanted = [&](const Site& site) {
    return site && std::ranges::binary_search(declarations, site.declaration);
  };
  std::vector<CallCopy> copies;
  Map<std::pair<Key, PlaceId>, CallCopy> open;
  Map<std::pair<Key, PlaceId>, std::vector<PlaceId>> parts;
  for (const Key key : instancesWith(declarations)) {
    for (const mono::JoinedCall& joined : stages_.specialize.instances().at(key).joinedCalls) {
      parts[identityOf(joined.whole)].push_back(joined.part);
    }
    const flow::Facts& facts = stages_.analyses.flow.facts().at(key);
    forEachResolved(facts, [&](const cps::Resolved& call, cps::BlockId block) {
      if (isWanted(call.site)) {
        copies.push_back({call.site, {call.outcome}, key, block, &call});
      }
    });
    for (const cps::BlockId block : facts.instance->blocks.ids()) {
      const cps::Transfer& call = facts.instance->blocks[block].transfer;
      if (call.kind == cps::TransferKind::Call && facts.canRun[block] && isWanted(call.site)) {
        open[identityOf(call.site)] = {call.site, {}, key, block};
      }
    }
  }
  for (const Key key : functionsWith(declarations)) {
    const ssa::Function& function = stages_.optimize.functions().at(key);
    const auto add = [&](const Site& site, const InlineVerdict& verdict) {
      if (const auto found = open.find(identityOf(site)); found != open.end()) {
        copies.emplace_back(found->second).verdict = verdict;
        copies.back().host = function.site;
      }
    };
    for (const Decision& decision : function.decisions) {
      add(decision.site, decision.verdict);
    }
    for (const ssa::Block& block : function.blocks) {
      if (ssa::isCall(block.transfer) && isWanted(block.transfer.site)) {
        add(block.transfer.site, stages_.optimize.verdictOf(block.transfer));
      }
    }
  }
  for (size_t index = 0, count = copies.size(); index < count; ++index) {
    if (const auto found = parts.find(identityOf(copies[index].site)); found != parts.end()) {
      for (const PlaceId place : found->second) {
        CallCopy part = copies[index];
        part.site.place = place;
        part.continuesCall = true;
        copies.push_back(part);
      }
    }
  }
  std::ranges::sort(copies, {}, [](const CallCopy& copy) {
    return std::tie(copy.site.declaration, copy.site.place, copy.site.copy, copy.verdict,
                    copy.host);
  });
  return copies;
}

auto nameOf(Outcome outcome) -> std::string_view {
  constexpr std::array names{"inlined", "contified", "direct", "dispatch"};
  return names.at(static_cast<size_t>(outcome));
}

auto nameOf(Reason reason) -> std::string_view {
  constexpr std::array names{"",
                             "too-large",
                             "caller-too-large",
                             "recursive",
                             "cold",
                             "several-callees",
                             "unknown-callee",
                             "disabled",
                             "out-of-fuel",
                             "forbidden",
                             ""};
  return names.at(static_cast<size_t>(reason));
}

}  // namespace smelt::pipeline
