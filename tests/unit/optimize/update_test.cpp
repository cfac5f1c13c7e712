// The whole-program solves are updated in place, and history never shows in what they decide.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>
#include <random>

#include "core/ssa/text.hpp"
#include "tests/unit/optimize/support.hpp"

using namespace smelt;
using namespace smelt::optimize;
using namespace smelt::optimize::testing;

namespace {

// Functions of one signature that call each other at random. They are compiled, never run.
class CallGraphs {
 public:
  CallGraphs(uint32_t seed, uint32_t functions) : random_(seed), texts_(functions + globals) {
    for (uint32_t index = 0; index < texts_.size(); ++index) {
      rewrite(index);
    }
  }

  void edit() {
    for (uint32_t count = 1 + below(2); count > 0; --count) {
      rewrite(below(texts_.size()));
    }
  }

  auto program() const -> ssa::Program {
    std::string text = "fun @main() { call @init0() a a: call @init1() b b: return() }\n";
    for (const std::string& function : texts_) {
      text += function;
    }
    return programOf(text);
  }

 private:
  static constexpr uint32_t globals = 2;

  auto below(size_t limit) -> uint32_t { return static_cast<uint32_t>(random_() % limit); }
  auto oneOf(std::initializer_list<const char*> texts) -> const char* {
    return texts.begin()[below(texts.size())];
  }
  // Mostly a near one, so that there are chains, small cycles and functions with one call.
  auto calleeOf(uint32_t caller) -> uint32_t {
    const size_t functions = texts_.size() - globals;
    return (below(5) == 0 ? below(functions) : caller + below(4)) % functions;
  }

  auto arguments() -> std::string {
    const std::string number = oneOf({"x", "x", "y", "7:w32", "7:w32", "8:w32"});
    return fmt::format("({}, {})", number, oneOf({"p", "p", "made", "made"}));
  }

  // Some blocks, of which the first is `name`.
  auto ending(uint32_t self, const std::string& name) -> std::string {
    const std::string call = fmt::format("@f{}", calleeOf(self));
    const std::string passed = arguments();
    const std::string result = fmt::format("{0}next({0}r: object):", name);
    switch (below(12)) {
      case 0:
        return fmt::format("{}: return({})\n", name, oneOf({"p", "made", "made"}));
      case 1:
        return fmt::format("{}: raise(3:object)\n", name);
      case 2:
        return fmt::format("{0}: call {1}{2} {0}next {3} raise({0}r)\n", name, call, passed,
                           result);
      case 3:
        return fmt::format("{}: tail *({}, x, p)\n", name, call);
      case 4:
      case 5:
        return fmt::format(
            "{0}: call {1}{2} {0}next {3} {0}field: w32 = select{{w32 w32}}.1({0}r)\n"
            "{0}new: object = construct{{w32 w32}}({0}field, x) return({0}new)\n",
            name, call, passed, result);
      case 6:
        return fmt::format(
            "{0}: call {1}{2} {0}next else {0}caught {3} return({0}r)\n"
            "{0}caught({0}packet: object): return(made)\n",
            name, call, passed, result);
      default:
        return fmt::format("{}: tail {}{}\n", name, call, passed);
    }
  }

  auto function(uint32_t index) -> std::string {
    std::string text = fmt::format("fun @f{}(x: w32, p: object) -> (object) {} {{\n", index,
                                   below(8) == 0 ? "escapes" : "");
    text += oneOf({"y: w32 = select{w32 w32}.0(p)\n", "y: w32 = select{w32 w32}.1(p)\n",
                   "y: w32 = globalLoad{g0}()\n", "y: w32 = globalLoad{g1}()\n",
                   "y: w32 = foreignCall{read}()\n"});
    // Sizes on both sides of the budgets of inlining and of contification.
    for (uint32_t count = std::array{0, 0, 0, 2, 8, 8, 60, 160}.at(below(8)); count > 0; --count) {
      text += "foreignCall{show: w32}(y)\n";
    }
    text +=
        "made: object = construct{w32 w32}(x, y)\nc: w8 = foreignCall{test}()\n"
        "branch c yes else no\n";
    text += ending(index, "yes");
    return text + ending(index, "no") + "}\n";
  }

  auto initialiser(uint32_t global) -> std::string {
    const std::string value = oneOf({"1:w32", "2:w32", "input"});
    return fmt::format(
        "fun @init{0}() initialiser {{ input: w32 = foreignCall{{read}}()\n"
        "globalStore{{g{0}}}({1}) pair: object = construct{{w32 w32}}(input, input)\n"
        "call @f{2}(input, pair) next else caught next(r: object): return()\n"
        "caught(packet: object): return() }}\n",
        global, value, below(texts_.size() - globals));
  }

  void rewrite(uint32_t index) {
    texts_[index] = index < globals ? initialiser(index) : function(index - globals);
  }

  std::mt19937 random_;
  std::vector<std::string> texts_;
};

}  // namespace

TEST_CASE("after random edits the optimiser gives what a fresh one gives") {
  const char* chosen = std::getenv("SMELT_PROGRAMS");
  const uint32_t sequences = chosen != nullptr ? std::stoul(chosen) : 24;
  std::map<std::string, uint64_t> counts;
  for (uint32_t seed = 0; seed < sequences; ++seed) {
    // Without the inliner, the other rounds see the whole call graph.
    const Options options{{.disabled = {seed % 2 == 0 ? "inline" : "none"}, .verify = true}};
    CallGraphs graphs(seed, 6 + seed % 5 * 6);
    Session session(options);
    for (int edit = 0; edit < 25; ++edit, graphs.edit()) {
      CAPTURE(seed);
      CAPTURE(edit);
      const ssa::Program program = graphs.program();
      const Result warm = session.run(program);
      const Result fresh = run(program, options);
      REQUIRE(ssa::print(warm.program) == ssa::print(fresh.program));
      REQUIRE(warm.counts == fresh.counts);
      for (const auto& [name, count] : fresh.counts) {
        counts[name] += count;
      }
    }
  }
  for (const char* name : {"inlined", "contified", "flattened", "uselessVariables", "exitsRemoved",
                           "globalsRemoved"}) {
    CHECK_MESSAGE(counts[name] > sequences, name);
  }
}

TEST_CASE("a callee's new cost shows in its callers' verdicts, and rewrites none of them") {
  const auto computedWith = [](int callers) {
    const auto programWith = [&](int statements) {
      std::string text = "fun @large(x: w32) {\n";
      for (int count = 0; count < statements; ++count) {
        text += "foreignCall{show: w32}(x)\n";
      }
      text += "return() }\n";
      for (int caller = 0; caller < callers; ++caller) {
        text +=
            fmt::format("fun @f{}(x: w32) escapes {{ call @large(x) a a: return() }}\n", caller);
      }
      ssa::Program program = programOf(text);
      for (ssa::FunctionPtr& function : program.functions) {
        ssa::Function copy = *function;
        copy.blocks[ssa::entryBlock].transfer.site = {.copy = copy.key, .place = PlaceId(0)};
        function = ssa::seal(std::move(copy));
      }
      return program;
    };
    const auto costIn = [](const Result& result) {
      return functionOf(result.program, "f0")->blocks[ssa::entryBlock].transfer.verdict.cost;
    };
    Session session({});
    const uint32_t before = costIn(session.run(programWith(100)));
    const Result after = session.run(programWith(200));
    CHECK(before >= 100);
    CHECK(costIn(after) > before);
    CHECK(costIn(after) <= 2 * before);
    return after.computed;
  };
  CHECK(computedWith(2) == computedWith(20));
}
