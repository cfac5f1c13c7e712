// The structures that stages update in place agree with plain computations from scratch.
#include <doctest/doctest.h>

#include <map>
#include <random>
#include <set>

#include "core/memo/fixpoint.hpp"
#include "core/memo/lookup.hpp"

using namespace smelt;

namespace {

struct Bits {
  uint32_t bits = 0;

  auto join(Bits other) -> bool { return std::exchange(bits, bits | other.bits) != bits; }
  auto operator==(const Bits&) const -> bool = default;
};

struct Contribution {
  std::vector<memo::Fixpoint<Bits>::Seed> seeds;
  std::vector<memo::Link> links;
};

auto leastSolution(const std::map<Key, Contribution>& owners) -> std::map<Key, Bits> {
  std::map<Key, Bits> values;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const auto& [owner, contribution] : owners) {
      for (const auto& [node, value] : contribution.seeds) {
        changed = values[node].join(value) || changed;
      }
      for (const auto& [from, to] : contribution.links) {
        changed = values[to].join(values[from]) || changed;
      }
    }
  }
  return values;
}

struct Unit {
  Hash hash = 0;
  std::vector<Key> mentions;
};

auto unitOf(Hash hash, std::vector<Key> mentions = {}) -> std::shared_ptr<const Unit> {
  return std::make_shared<const Unit>(Unit{hash, std::move(mentions)});
}

}  // namespace

TEST_CASE("a fixpoint stays the least one, and names exactly the nodes that changed") {
  constexpr uint64_t nodes = 24;
  std::mt19937 random(nodes);
  const auto anyKey = [&] { return Key{1 + random() % nodes}; };
  memo::Fixpoint<Bits> fixpoint;
  std::map<Key, Contribution> owners;
  std::map<Key, Bits> before;
  size_t falls = 0;
  for (int round = 0; round < 3000; ++round) {
    for (size_t count = 1 + random() % 3; count > 0; --count) {
      const Key owner = anyKey();
      Contribution& contribution = owners[owner] = {};
      for (size_t link = random() % 4; link > 0; --link) {
        contribution.links.push_back({anyKey(), anyKey()});
      }
      while (random() % 6 == 0) {
        contribution.seeds.push_back({anyKey(), {1U << random() % 3}});
      }
      fixpoint.replace(owner, contribution.seeds, contribution.links);
    }
    const std::vector<Key> reported = fixpoint.solve();
    std::map<Key, Bits> after = leastSolution(owners);
    for (Key node{1}; node.bits <= nodes; ++node.bits) {
      REQUIRE(fixpoint[node] == after[node]);
      REQUIRE(std::ranges::count(reported, node) == (before[node] != after[node] ? 1 : 0));
      falls += (before[node].bits & ~after[node].bits) != 0 ? 1 : 0;
    }
    before = after;
  }
  CHECK(falls > 1000);
}

TEST_CASE("a cycle does not keep itself reachable") {
  memo::Reachability graph;
  graph.replace(Key{1}, {{Key{1}, {true}}}, {{Key{1}, Key{2}}});
  graph.replace(Key{2}, {}, {{Key{2}, Key{3}}, {Key{3}, Key{2}}});
  CHECK(graph.solve().size() == 3);
  graph.replace(Key{1}, {{Key{1}, {true}}}, {{Key{1}, Key{3}}});
  CHECK(graph.solve().empty());
  graph.replace(Key{1}, {{Key{1}, {true}}}, {});
  CHECK(graph.solve().size() == 2);
  CHECK(!graph[Key{3}].isSet);
}

TEST_CASE("each reader of a table sees the net change since it last looked") {
  memo::Table<Unit> table;
  table.set(Key{1}, unitOf(10));
  memo::Table<Unit>::Reader eager(table);
  memo::Table<Unit>::Reader slow(table);
  CHECK(eager.take().size() == 1);
  slow.clear();

  table.set(Key{1}, unitOf(10));
  CHECK(!eager.hasChanges());
  table.set(Key{1}, unitOf(11));
  table.set(Key{2}, unitOf(20));
  const auto changes = eager.take();
  REQUIRE(changes.size() == 2);
  CHECK(changes[0].before->hash == 10);
  CHECK(changes[0].after->hash == 11);
  CHECK(changes[1].before == nullptr);

  table.set(Key{1}, unitOf(10));
  table.set(Key{2}, nullptr);
  CHECK(eager.take().size() == 2);
  CHECK(!slow.hasChanges());
}

TEST_CASE("a lookup follows its table") {
  memo::Table<Unit> table;
  memo::Lookup<Unit> lookup(table, [](const Unit& unit) { return unit.mentions; });
  const std::vector wanted{Key{7}};
  table.set(Key{2}, unitOf(1, {Key{7}, Key{7}}));
  table.set(Key{1}, unitOf(1, {Key{8}, Key{7}}));
  CHECK(lookup.find(wanted) == std::vector{Key{1}, Key{2}});
  table.set(Key{1}, unitOf(2, {Key{8}}));
  CHECK(lookup.find(wanted) == std::vector{Key{2}});
  table.set(Key{2}, nullptr);
  CHECK(lookup.find(wanted).empty());
}
