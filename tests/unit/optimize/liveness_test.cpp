// The live functions are kept up to date, and are those that a plain search from `main` finds.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <random>

#include "tests/unit/optimize/support.hpp"

using namespace smelt;
using namespace smelt::optimize::testing;

namespace {

// Functions that call each other, and mention code tags themselves or through nested static data.
class Mentions {
 public:
  explicit Mentions(uint32_t seed) : random_(seed), nodes_(objects + functions) {
    for (size_t node = 0; node < nodes_.size(); ++node) {
      rewrite(node);
    }
  }

  void edit() { rewrite(random_() % nodes_.size()); }

  auto text() const -> std::string {
    std::string text;
    for (size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      const std::string object = node.object ? fmt::format("${}", *node.object + 1) : "1:object";
      if (index < objects) {
        text += fmt::format("${} = {{w32 object}}(@{}, {})\n", index + 1, nameOf(node.tag), object);
        continue;
      }
      text += fmt::format("fun @{}() {} {{ foreignCall{{keep: w32}}(@{})\n", nameOf(index),
                          node.escapes ? "escapes" : "", nameOf(node.tag));
      text += fmt::format("foreignCall{{hold: object}}({})\n", object);
      text += fmt::format(fmt::runtime(node.throughTag ? "tail *(@{}) }}\n" : "tail @{}() }}\n"),
                          nameOf(node.callee));
    }
    return text;
  }

  auto live() const -> std::set<std::string> {
    std::set<size_t> seen;
    std::set<std::string> names;
    for (std::vector<size_t> pending{objects}; !pending.empty();) {
      const size_t index = pending.back();
      pending.pop_back();
      if (!seen.insert(index).second) {
        continue;
      }
      const Node& node = nodes_[index];
      if (node.object) {
        pending.push_back(*node.object);
      }
      if (nodes_[node.tag].escapes) {
        pending.push_back(node.tag);
      }
      if (index >= objects) {
        names.insert(nameOf(index));
        if (!node.throughTag || nodes_[node.callee].escapes) {
          pending.push_back(node.callee);
        }
      }
    }
    return names;
  }

 private:
  // The objects come first, and then `main`.
  static constexpr size_t objects = 6;
  static constexpr size_t functions = 14;

  struct Node {
    size_t tag = 0;
    std::optional<size_t> object;
    size_t callee = 0;
    bool throughTag = false;
    bool escapes = false;
  };

  static auto nameOf(size_t index) -> std::string {
    return index == objects ? "main" : fmt::format("f{}", index);
  }

  void rewrite(size_t index) {
    const auto function = [&] { return objects + 1 + random_() % (functions - 1); };
    Node& node = nodes_[index] = {function(), {}, function(), random_() % 4 == 0};
    node.escapes = index > objects && random_() % 2 == 0;
    if (index != 0 && random_() % 3 == 0) {
      node.object = random_() % std::min(index, objects);
    }
  }

  std::mt19937 random_;
  std::vector<Node> nodes_;
};

}  // namespace

TEST_CASE("after random edits just the functions that main reaches are live") {
  size_t deaths = 0;
  for (uint32_t seed = 0; seed < 10; ++seed) {
    Mentions mentions(seed);
    Session session(only({}));
    size_t before = 0;
    for (int edit = 0; edit < 40; ++edit, mentions.edit(), mentions.edit()) {
      CAPTURE(mentions.text());
      std::set<std::string> names;
      for (const auto& function : session.run(programOf(mentions.text())).program.functions) {
        names.emplace(function->name.text());
      }
      REQUIRE(names == mentions.live());
      deaths += std::exchange(before, names.size()) > names.size() ? 1 : 0;
    }
  }
  CHECK(deaths > 40);
}
