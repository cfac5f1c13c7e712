// The collector, the stack and calls to C, on small programs.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/unit/backend/support.hpp"

using namespace smelt::backend::test;

namespace {

// `@upTo(i, n)` and `@sum(list)` recurse as deep as the list is long. `@churn(n)` makes garbage.
constexpr std::string_view lists = R"ir(
fun @upTo(i: w64, n: w64) -> (object) {
  more: w8 = lessEqualSigned(i, n)
  branch more step else done
step:
  box: object = construct{w64}(i)
  j: w64 = add(i, 1:w64)
  call @upTo(j, n) made
made(rest: object):
  k: w64 = select{w64}.0(box)
  cell: object = construct{w64 object}(k, rest)
  return(cell)
done:
  return(1:object)
}
fun @sum(list: object) -> (w64) {
  case{1 1} list [0: done] else step
step:
  tail: object = select{w64 object}.1(list)
  call @sum(tail) summed
summed(rest: w64):
  head: w64 = select{w64 object}.0(list)
  total: w64 = add(head, rest)
  return(total)
done:
  return(0:w64)
}
fun @showSum(list: object) -> () {
  call @sum(list) summed
summed(total: w64):
  tail @show(total)
}
fun @churn(n: w64) -> () {
  switch n [0: done] else step
step:
  junk: object = construct{mutable w64 w64 w64}(n, n, n)
  m: w64 = subtract(n, 1:w64)
  tail @churn(m)
done:
  return()
}
)ir";

auto withLists(std::string_view text) -> std::string {
  return std::string(text) + std::string(lists);
}

auto repeated(int count, const auto& part) -> std::string {
  std::string text;
  for (int index = 0; index < count; ++index) {
    text += part(index);
  }
  return text;
}

void checkBothWays(const std::string& text, std::string_view expected) {
  const Executable executable(text);
  CHECK(executable.run().output == expected);
  CHECK(executable.run(stressed).output == expected);
}

}  // namespace

TEST_CASE("a deep recursion allocates on the way down and up, with or without a limit") {
  const Executable executable(withLists(R"ir(
    fun @main() -> () {
      call @upTo(1:w64, 3000000:w64) made
    made(list: object):
      tail @showSum(list)
    })ir"));
  CHECK(executable.run().output == "4500001500000\n");
  CHECK(executable.run({.addressSpaceMegabytes = 0}).output == "4500001500000\n");
}

TEST_CASE("an exception passes the watermarks, and the frames beyond them stay roots") {
  checkBothWays(withLists(R"ir(
    fun @dive(n: w64) -> () {
      mine: object = construct{w64 object}(n, 1:object)
      switch n [0: bottom, 500: guard] else deeper
    bottom:
      call @churn(200:w64) churned
    churned:
      raise(mine)
    guard:
      call @dive(499:w64) never else caught
    caught(packet: object):
      call @upTo(1:w64, 300:w64) made
    made(list: object):
      call @showSum(list) back
    deeper:
      m: w64 = subtract(n, 1:w64)
      call @dive(m) back
    back:
      switch n [500: print, 900: print] else done
    print:
      tail @showSum(mine)
    done:
      return()
    never:
      unreachable
    }
    fun @main() -> () {
      tail @dive(1000:w64)
    })ir"),
                "45150\n500\n900\n");
}

TEST_CASE("young objects that only old arrays, statics and globals hold survive") {
  // Without cards, with cards, and large.
  for (const int length : {40, 3000, 200000}) {
    CAPTURE(length);
    checkBothWays(withLists(fmt::format(R"ir(
      $ref = {{mutable object}}(1:object)
      fun @main() -> () {{
        array: object = arrayNew{{object}}({0}:w64)
        collect()
        call @upTo(1:w64, 4:w64) first
      first(a: object):
        arrayUpdate{{object}}(array, {1}:w64, a)
        call @upTo(1:w64, 5:w64) second
      second(b: object):
        young: object = arrayNew{{object}}(3:w64)
        arrayUpdate{{object}}(young, 2:w64, b)
        arrayCopy{{object}}(array, {2}:w64, young, 0:w64, 3:w64)
        call @upTo(1:w64, 6:w64) third
      third(c: object):
        update{{mutable object}}.0($ref, c)
        d: object = construct{{w64 object}}(100:w64, 1:object)
        globalStore{{g}}(d)
        call @churn(300:w64) stale
      stale:
        filler: object = arrayNew{{w8}}(1000000:w64)
        bytesStore(filler, 0:w64, 0:w64)
        call @showAll(array) again
      again:
        collect()
        tail @showAll(array)
      }}
      fun @showAll(array: object) -> () {{
        a: object = arraySub{{object}}(array, {1}:w64)
        b: object = arraySub{{object}}(array, {3}:w64)
        c: object = select{{mutable object}}.0($ref)
        d: object = globalLoad{{g}}()
        call @showSum(a) b1
      b1:
        call @showSum(b) b2
      b2:
        call @showSum(c) b3
      b3:
        tail @showSum(d)
      }})ir",
                                        length, length - 1, length / 2, length / 2 + 2)),
                  "10\n15\n21\n100\n10\n15\n21\n100\n");
  }
}

TEST_CASE("a code tag that outlives its closure keeps what its function reads") {
  constexpr std::string_view byDispatch = R"ir(
        dispatch tag [@reader: read, @idler: idle]
      read:
        tail @reader()
      idle:
        tail @idler())ir";
  const std::string rebuilt = R"ir(
        again: object = construct{closure w32}(tag)
        tail @enter(again))ir";
  for (const std::string& use : {std::string(byDispatch), std::string("tail *(tag)"), rebuilt}) {
    CAPTURE(use);
    checkBothWays(withLists(fmt::format(R"ir(
      fun @main() -> () {{
        call @upTo(1:w64, 4:w64) made
      made(list: object):
        globalStore{{g}}(list)
        tail @later(@reader)
      }}
      fun @later(tag: w32) -> () {{
        collect()
        {}
      }}
      fun @enter(entered: object) -> () {{
        tag: w32 = select{{closure w32}}.0(entered)
        {}
      }}
      fun @reader() -> () escapes {{
        list: object = globalLoad{{g}}()
        tail @showSum(list)
      }}
      fun @idler() -> () escapes {{
        return()
      }})ir",
                                        use, byDispatch)),
                  "10\n");
  }
}

TEST_CASE("records of every size keep their fields") {
  for (const int triples : {1, 30, 31, 32, 1000}) {
    CAPTURE(triples);
    const std::string shape =
        "{#300 object" + repeated(triples, [](int) { return " w8 object w64"; }) + "}";
    const std::string fields = repeated(
        triples, [](int at) { return fmt::format(", {}:w8, list, {}:w64", at % 100, 2 * at); });
    checkBothWays(
        withLists(fmt::format(R"ir(
      fun @main() -> () {{
        call @upTo(1:w64, 3:w64) made
      made(list: object):
        record: object = construct{0}(list{1})
        collect()
        case{{0 301}} record [300: right] else wrong
      wrong:
        unreachable
      right:
        first: object = select{{#300 object}}.0(record)
        byte: w8 = select{0}.{2}(record)
        last: object = select{0}.{3}(record)
        word: w64 = select{0}.{4}(record)
        wide: w64 = convertUnsigned(byte)
        a: object = construct{{w64 object}}(wide, first)
        b: object = construct{{w64 object}}(word, last)
        call @showSum(a) next
      next:
        tail @showSum(b)
      }})ir",
                              shape, fields, 3 * triples - 2, 3 * triples - 1, 3 * triples)),
        fmt::format("{}\n{}\n", 6 + (triples - 1) % 100, 6 + 2 * (triples - 1)));
  }
}

TEST_CASE("thousands of objects live across thousands of calls") {
  constexpr int count = 3000;
  const std::string make = repeated(count, [](int at) {
    return fmt::format("call @upTo({0}:w64, {0}:w64) a{0}\na{0}(l{0}: object):\n", at);
  });
  const std::string use = repeated(count, [](int at) {
    return fmt::format("call @sum(l{0}) b{0}\nb{0}(s{0}: w64):\nt{1}: w64 = add(t{0}, s{0})\n", at,
                       at + 1);
  });
  checkBothWays(withLists(fmt::format("fun @main() -> () {{\nt0: w64 = add(0:w64, 0:w64)\n{}{}"
                                      "tail @show(t{})\n}}",
                                      make, use, count)),
                fmt::format("{}\n", count * (count - 1) / 2));
}

TEST_CASE("a function with thousands of live objects lets each go after its last use") {
  constexpr int count = 2000;
  const std::string make = repeated(count, [](int at) {
    return fmt::format("call @upTo(1:w64, 10:w64) a{0}\na{0}(l{0}: object):\n", at);
  });
  const std::string use = repeated(
      count, [](int at) { return fmt::format("call @sum(l{0}) b{0}\nb{0}(s{0}: w64):\n", at); });
  const Finished finished =
      Executable(
          withLists(fmt::format("fun @main() -> () {{\n{}{}collect()\nreturn()\n}}", make, use)))
          .run(withStatistics);
  CHECK(finished.status == 0);
  CHECK(finished.statistic("majorCollections") == 1);
  CHECK(finished.statistic("maxLiveBytes") == 0);
}

TEST_CASE("vectors are equal by their length and their content, whatever their padding") {
  std::string text = "fun @main() -> () {\n";
  std::string expected;
  const std::string alphabet = "abcdefghijklmnopqrstuvwxyz";
  for (const size_t length : {0, 1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 25}) {
    text += fmt::format(
        "a{0}: object = arrayNew{{w8}}(26:w64)\narrayCopy{{w8}}(a{0}, 0:w64, \"{1}\", 0:w64, "
        "26:w64)"
        "\nv{0}: object = arrayFreezePrefix{{w8}}(a{0}, {0}:w64)\n",
        length, alphabet);
    for (size_t changed = 0; changed <= length + 1; ++changed) {
      std::string other = alphabet.substr(0, changed > length ? changed : length);
      if (changed < length) {
        other[changed] = '_';
      }
      text += fmt::format(
          "e{0}_{1}: w8 = vectorEqual{{w8}}(v{0}, \"{2}\")\n"
          "call @compare(e{0}_{1}, v{0}, \"{2}\") b{0}_{1}\nb{0}_{1}:\n",
          length, changed, other);
      expected += changed == length ? "2\n" : "0\n";
    }
  }
  checkBothWays(text + R"ir(return()
    }
    fun @compare(known: w8, left: object, right: object) -> () {
      same: w8 = vectorEqual{w8}(left, right)
      both: w8 = add(known, same)
      wide: w64 = convertUnsigned(both)
      tail @show(wide)
    })ir",
                expected);
}

TEST_CASE("C gets arguments beyond its registers, signs, contents and addresses") {
  const std::string words = repeated(7, [](int at) { return fmt::format(", {}:w64", at); });
  const std::string reals = repeated(10, [](int at) { return fmt::format(", {}.5:f64", at); });
  const std::string text = fmt::format(
      R"ir(fun @main() -> () {{
        foreignCall{{printf: object elements{0}{1}, w8 signed, w8}}("{2}{3}%d %d\0a\00"{4}{5}, -3:w8, -3:w8)
        exponent: object = construct{{mutable w32}}(0:w32)
        fraction: f64 = foreignCall{{frexp: f64, object content w32}}(48.0:f64, exponent)
        power: w32 = select{{mutable w32}}.0(exponent)
        address: w64 = foreignAddress{{abs}}()
        size: w32 = foreignCall{{"": w64, w32 signed}}(address, -9:w32)
        foreignCall{{printf: object elements, f64, w32, w32}}("%g %d %d\00", fraction, power, size)
        return()
      }})ir",
      repeated(7, [](int) { return ", w64"; }), repeated(10, [](int) { return ", f64"; }),
      repeated(7, [](int) { return "%ld "; }), repeated(10, [](int) { return "%g "; }), words,
      reals);
  CHECK(Executable(text).run().output ==
        "0 1 2 3 4 5 6 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 -3 253\n0.75 6 9");
}

TEST_CASE("running out of heap or stack prints a message and fails") {
  const std::array<std::pair<std::string_view, std::string_view>, 4> cases{{
      {"jump again(1:object)\nagain(l: object):\nc: object = construct{object}(l)\njump again(c)",
       "the heap needs"},
      {"call @main() never\nnever:\nreturn()", "the stack has overflowed"},
      {"a: object = arrayNew{w64}(2000000000:w64)\nreturn()", "the heap needs"},
      {"a: object = arrayNew{w8}(-1:w64)\nreturn()", "at most 2147483647 elements"},
  }};
  for (const auto& [body, message] : cases) {
    const Finished finished = Executable(fmt::format("fun @main() -> () {{\n{}\n}}", body))
                                  .run({.addressSpaceMegabytes = 100});
    CHECK(finished.status == 1);
    CHECK(finished.errors.starts_with("Out of memory"));
    CHECK(finished.errors.find(message) != std::string::npos);
  }
}

TEST_CASE("dead large arrays are freed") {
  const Finished finished = Executable(R"ir(
    fun @main() -> () {
      jump again(200:w64)
    again(n: w64):
      array: object = arrayNew{w8}(10000000:w64)
      m: w64 = subtract(n, 1:w64)
      switch m [0: done] else more
    more:
      jump again(m)
    done:
      return()
    })ir")
                                .run({{"SMELT_STATS=1"}, {}, 100});
  CHECK(finished.status == 0);
  CHECK(finished.statistic("allocatedBytes") == 200 * 10000008UL);
}

TEST_CASE("the statistics count every byte, even when the program ends in C") {
  const Executable executable(withLists(R"ir(
    fun @main() -> () {
      call @churn(1000000:w64) done
    done:
      foreignCall{exit: w32}(7:w32)
      unreachable
    })ir"));
  const Finished finished = executable.run(withStatistics);
  CHECK(finished.status == 7);
  CHECK(finished.statistic("allocatedBytes") == 32000000);
  CHECK(finished.statistic("copiedBytes") == 0);
  CHECK(executable.run().errors == "");
}

TEST_CASE("arguments for MLton's runtime are skipped") {
  const Executable executable(R"ir(
    fun @main() -> () {
      address: w64 = foreignAddress{smelt_argc}()
      count: w32 = memoryLoad(address)
      wide: w64 = convertSigned(count)
      tail @show(wide)
    })ir");
  const auto count = [&](std::vector<std::string> arguments) {
    return executable.run({.arguments = std::move(arguments)}).output;
  };
  CHECK(count({"a", "@MLton", "--"}) == "4\n");
  CHECK(count({"@MLton", "x", "--", "@MLton", "--", "a"}) == "2\n");
  CHECK(count({"@MLton", "stop", "--", "@MLton", "--"}) == "3\n");
}
