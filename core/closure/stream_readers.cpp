#include "core/closure/stream_readers.hpp"

namespace smelt::closure {
namespace {

auto onlyCalleesOf(const flow::Facts* facts) -> std::vector<Key> {
  std::vector<Key> keys;
  if (facts != nullptr) {
    for (const auto& [block, callees] : facts->calls) {
      if (callees->members.size() == 1) {
        keys.push_back(callees->members[0].key);
      }
    }
  }
  return keys;
}

}  // namespace

void StreamReaders::replace(Key instance, const flow::Facts* before, const flow::Facts* after) {
  callers_.replace(instance, onlyCalleesOf(before), onlyCalleesOf(after));
  if (before != nullptr && after != nullptr && before->instance->hash == after->instance->hash) {
    return;
  }
  std::vector<memo::Reachability::Seed> seeds;
  std::vector<memo::Link> links;
  if (after != nullptr && after->instance->namesStream) {
    seeds.push_back({instance, {true}});
  } else if (after != nullptr) {
    for (const cps::Var& variable : after->instance->variables) {
      if (variable.function) {
        links.push_back({variable.function, instance});
      }
    }
  }
  readers_.replace(instance, seeds, links);
}

}  // namespace smelt::closure
