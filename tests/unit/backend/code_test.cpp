// What the code looks like, what it chooses, and what is computed again.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>

#include "core/backend/link_stage.hpp"
#include "core/backend/mir/passes.hpp"
#include "core/base/error.hpp"
#include "core/base/options.hpp"
#include "core/ssa/text.hpp"
#include "tests/unit/backend/support.hpp"

using namespace smelt;
using namespace smelt::backend::test;

namespace {

constexpr std::string_view emptyMain = "\nfun @main() -> () {\nreturn()\n}\n";

// The instructions of `@f`, without their operands.
auto mnemonicsOf(std::string_view text) -> std::string {
  const std::string listing = listingOf(std::string(text) + std::string(emptyMain));
  std::string mnemonics;
  const size_t start = listing.find("f:\n");
  const size_t end = listing.find("\n\n", start);
  for (size_t at = listing.find('\t', start); at < end; at = listing.find('\t', at + 1)) {
    const std::string word = listing.substr(at + 1, listing.find_first_of(" \n", at) - at - 1);
    mnemonics += word == "nop" ? "" : (mnemonics.empty() ? "" : " ") + word;
  }
  return mnemonics;
}

// `@pick` returns the position of the matching label, or -1; `@main` tries each of `subjects`.
auto choicesOf(std::string_view rep, std::string_view transfer,
               const std::vector<std::string>& labels, const std::vector<std::string>& subjects,
               std::string text = "") -> std::string {
  std::string arms;
  std::string blocks;
  for (size_t at = 0; at < labels.size(); ++at) {
    arms += fmt::format("{}{}: b{}", at == 0 ? "" : ", ", labels[at], at);
    blocks += fmt::format("b{0}:\ntail @show({0}:w64)\n", at);
  }
  text += fmt::format("fun @pick(x: {}) -> () {{\n{} x [{}] else other\n{}", rep, transfer, arms,
                      blocks);
  text += "other:\ntail @show(-1:w64)\n}\nfun @main() -> () {\n";
  for (size_t at = 0; at < subjects.size(); ++at) {
    text += fmt::format("call @pick({0}) n{1}\nn{1}:\n", subjects[at], at);
  }
  return Executable(text + "return()\n}\n").run().output;
}

auto positionOf(const auto& labels, const auto& subject) -> std::string {
  const auto found = std::ranges::find(labels, subject);
  return fmt::format("{}\n", found == labels.end() ? -1 : found - labels.begin());
}

struct Emitted {
  std::string object;
  uint64_t functions = 0;
  memo::Pins pins;
};

auto emit(memo::Caches& caches, const std::string& text, const std::string& folder,
          const std::string& source) -> Emitted {
  const Options options;
  memo::Request request(caches, options);
  const auto file = std::make_shared<const Source>(folder + "a.sml", source);
  const auto locate = [&](Key /*declaration*/) {
    return backend::DeclarationText{file, std::make_shared<const Store<PlaceId, Span>>(16),
                                    static_cast<uint32_t>(source.find("code"))};
  };
  const auto object = objectOf(request, ssa::parse(text), {locate, folder});
  const auto stages = request.report();
  return {*object, stages[0].computed, request.takePins()};
}

}  // namespace

TEST_CASE("a switch finds each label, dense or sparse") {
  const std::vector<std::vector<uint64_t>> sets{{5},
                                                {0, 1, 2, 3, 4},
                                                {100, 101, 103, 104, 110},
                                                {3, 900, 901, 902, 903, 70000, 0xfffffffe},
                                                {0xfffffffb, 0xfffffffc, 0xfffffffd, 0xfffffffe}};
  for (const auto& [rep, offset] : {std::pair("w32", 0UL), std::pair("w64", 0xfffffff000000000)}) {
    for (std::vector<uint64_t> set : sets) {
      std::vector<std::string> labels;
      std::vector<std::string> subjects;
      std::string expected;
      for (uint64_t& label : set) {
        labels.push_back(fmt::format("{}", label += offset));
      }
      for (const uint64_t label : set) {
        for (const uint64_t near : {label / 2, label, label + 1}) {
          subjects.push_back(fmt::format("{:#x}:{}", near, rep));
          expected += positionOf(set, near);
        }
      }
      CHECK(choicesOf(rep, "switch", labels, subjects) == expected);
    }
  }
}

TEST_CASE("a case tells immediates and boxed constructors apart") {
  const std::vector<std::vector<int>> sets{{1},
                                           {7},
                                           {0, 1, 2, 3, 4, 5},
                                           {0, 2, 3, 4, 6, 8, 9, 10},
                                           {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}};
  for (const std::vector<int>& set : sets) {
    std::vector<std::string> labels;
    std::vector<std::string> subjects;
    std::string statics;
    std::string expected;
    for (int number = 0; number < 12; ++number) {
      if (std::ranges::count(set, number) != 0) {
        labels.push_back(std::to_string(number));
      }
      statics += number < 6 ? "" : fmt::format("$c{} = {{#{} w8}}(0:w8)\n", number, number - 6);
      subjects.push_back(number < 6 ? fmt::format("{}:object", 2 * number + 1)
                                    : fmt::format("$c{}", number));
      expected += positionOf(set, number);
    }
    CHECK(choicesOf("object", "case{6 6}", labels, subjects, statics) == expected);
  }
}

TEST_CASE("a dispatch finds each function, by search or by table") {
  for (const int count : {2, 9, 40}) {
    std::vector<std::string> labels;
    for (int number = 0; number < count; ++number) {
      labels.push_back(fmt::format("@g{}", number));
    }
    std::ranges::sort(labels, {}, [](const std::string& name) { return keyOf(name.substr(1)); });
    std::vector<std::string> subjects = labels;
    subjects.insert(subjects.end(), {"@show", "@pick", "@gone"});
    std::string expected;
    for (const std::string& subject : subjects) {
      expected += positionOf(labels, subject);
    }
    CHECK(choicesOf("w32", "dispatch", labels, subjects) == expected);
  }
}

TEST_CASE("a path without calls has no frame") {
  CHECK(mnemonicsOf(R"ir(fun @f(n: w32) -> (w32) {
      switch n [0: done] else step
    done:
      return(n)
    step:
      m: w32 = subtract(n, 1:w32)
      call @f(m) back
    back(rest: w32):
      total: w32 = add(rest, n)
      return(total)
    })ir") == "test jnz clc ret sub lea mov mov call jb add add ret lea ret");
}

TEST_CASE("a loop over an array has no moves, extensions or jumps to spare") {
  CHECK(mnemonicsOf(R"ir(fun @f(total: w32, array: object, n: w32, first: w32) -> (w32) {
      jump test(first, total)
    test(i: w32, sum: w32):
      more: w8 = lessSigned(i, n)
      branch more check else done
    check:
      index: w64 = convertSigned(i)
      length: w64 = length(array)
      inside: w8 = lessUnsigned(index, length)
      branch inside step else fail
    step:
      item: w32 = arraySub{w32}(array, index)
      checkedAdd(sum, item) added else fail
    added(next: w32):
      j: w32 = add(i, 1:w32)
      jump test(j, next)
    done:
      return(sum)
    fail:
      raise(1:object)
    })ir") == "jmp cmp jnb add jo add cmp jl clc ret mov stc ret call jmp");
}

TEST_CASE("a loop steps its counter in place, and has its slow path out of line") {
  CHECK(mnemonicsOf(R"ir(fun @f(first: w64) -> () {
      jump again(first)
    again(i: w64):
      j: w64 = add(i, 1:w64)
      full: w8 = identical(i, 99:w64)
      branch full refill else ready
    refill:
      call @main() ready
    ready:
      memoryStore(i, 0:w8)
      jump again(j)
    })ir") == "sub cmp jz mov add jmp mov call jb mov jmp lea ret");
}

TEST_CASE("a branch that only chooses between words is a conditional move") {
  const std::string text = R"ir(fun @f(a: w64, b: w64) -> (w64) {
      less: w8 = lessSigned(a, b)
      branch less up else down
    up:
      d: w64 = subtract(b, a)
      jump join(d)
    down:
      jump join(a)
    join(chosen: w64):
      next: w64 = add(chosen, 1:w64)
      return(next)
    })ir";
  CHECK(mnemonicsOf(text) == "mov sub cmp cmovl add clc ret");
}

TEST_CASE("extended words compare in the same order without their extension") {
  const std::string text = R"ir(fun @compare(x: w32, y: w32) -> () {
      a: w64 = convertSigned(x)
      b: w64 = convertSigned(y)
      signed: w8 = lessSigned(a, b)
      unsigned: w8 = lessUnsigned(a, b)
      small: w8 = lessEqualUnsigned(a, 0x7fffffff:w64)
      large: w8 = lessUnsigned(a, 0xffffffff:w64)
      foreignCall{printf: object elements, w8, w8, w8, w8}("%d%d%d%d \00", signed, unsigned, small, large)
      return()
    }
    fun @main() -> () {
      call @compare(-2:w32, 1:w32) second
    second:
      call @compare(1:w32, -2:w32) third
    third:
      tail @compare(-2:w32, -1:w32)
    })ir";
  CHECK(Executable(text).run().output == "1000 0111 1100 ");
}

TEST_CASE("a run of allocations has one check and one bump") {
  CHECK(mnemonicsOf(R"ir(fun @f(rest: object, n: w32) -> (object) {
      one: object = construct{w32 object}(n, rest)
      two: object = construct{w32 object}(n, one)
      return(two)
    })ir") == "cmp jnbe mov mov mov mov mov mov mov lea add clc ret call jmp");
}

TEST_CASE("the checker rejects a lost move and a lost root") {
  const ssa::Program program = ssa::parse(R"ir(fun @f(kept: object) -> (object) {
      call @main() back
    back:
      return(kept)
    })ir" + std::string(emptyMain));
  backend::Function function = backend::selectInstructions(
      **std::ranges::find(program.functions, keyOf("f"), &ssa::Function::key));
  for (const auto pass :
       {backend::orderBlocks, backend::analyseLiveness, backend::allocateRegisters,
        backend::layOutFrame, backend::resolveMoves}) {
    pass(function);
  }
  CHECK_NOTHROW(backend::checkAllocation(function));
  for (const auto lost : {&backend::Instruction::moves, &backend::Instruction::roots}) {
    backend::Function broken = function;
    broken.lastOf(backend::BlockId(0)).*lost = {};
    CHECK_THROWS_AS(backend::checkAllocation(broken), InternalError);
  }
}

TEST_CASE("only what changed is generated again, and history does not show") {
  const auto text = [](int number) {
    return fmt::format("fun @f() -> (w32) {{\nreturn({}:w32) at 1\n}}{}", number, emptyMain);
  };
  memo::Caches caches;
  const Emitted first = emit(caches, text(1), "/one/", "code");
  CHECK(first.functions == 2);
  const Emitted moved = emit(caches, text(1), "/another/", "code");
  CHECK(moved.functions == 0);
  CHECK(moved.object == first.object);
  const Emitted commented = emit(caches, text(1), "/one/", "(* *)\ncode");
  CHECK(commented.functions == 0);
  CHECK(commented.object != first.object);
  const Emitted edited = emit(caches, text(2), "/one/", "code");
  CHECK(edited.functions == 1);
  memo::Caches fresh;
  CHECK(edited.object == emit(fresh, text(2), "/another/", "code").object);
}
