// Closure conversion of small programs, and the type checker on output that has been damaged.
#include <doctest/doctest.h>

#include <functional>

#include "core/closure/stage.hpp"
#include "core/closure/types/check.hpp"
#include "core/closure/types/print.hpp"
#include "core/ssa/verify.hpp"
#include "tests/unit/session.hpp"

using namespace smelt;
using ssa::TransferKind;

namespace {

struct Conversion {
  explicit Conversion(const std::string& text) {
    test::Session session;
    session.options.disabled = {"clone", "inline", "contify"};
    session.analyse("val seed = ref 1\n" + text);
    memo::Table<ssa::StoredFunction> functions;
    closure::Stage stage(session.reach.instances(), functions);
    memo::Request request(session.caches, session.options);
    stage.update(request);
    program = ssa::programOf(functions.sorted(), specialize::mainKey());
    typing = stage.typesOf(program, session.flow.solver());
  }

  auto find(std::string_view name) -> ssa::FunctionPtr& {
    for (ssa::FunctionPtr& function : program.functions) {
      if (function->name.text() == name) {
        return function;
      }
    }
    throw std::runtime_error("there is no function " + std::string(name));
  }

  // Empty if the checker accepts the program. The verifier of representations must in any case.
  auto fault() const -> std::string {
    ssa::verify(program, "closure");
    try {
      closure::checkTypes(program, typing);
    } catch (const InternalError& error) {
      return error.what();
    }
    return {};
  }

  auto faultAfter(std::string_view name, const std::function<void(ssa::Function&)>& damage)
      -> std::string {
    ssa::FunctionPtr& place = find(name);
    ssa::Function copy = *place;
    damage(copy);
    const ssa::FunctionPtr original = std::exchange(place, ssa::seal(std::move(copy)));
    std::string found = fault();
    place = original;
    return found;
  }

  ssa::Program program;
  closure::Typing typing;
};

auto has(const std::string& text, std::string_view part) -> bool {
  return text.find(part) != std::string::npos;
}

auto dispatchOf(ssa::Function& function) -> ssa::Transfer& {
  for (ssa::Block& block : function.blocks) {
    if (block.transfer.kind == TransferKind::Dispatch) {
      return block.transfer;
    }
  }
  throw std::runtime_error("there is no dispatch");
}

auto firstOperation(ssa::Function& function) -> Operation& {
  return function.blocks[ssa::entryBlock].instructions.at(0).operation;
}

constexpr const char* threeCallees = R"(
fun double x = x + x
fun halve x = x - 1
fun mixer (cell : int ref, items : int list) =
  let fun mix x = case items of [] => !cell | y :: _ => x + y in mix end
fun pick k = if k <= 0 then double else if k <= 1 then halve else mixer (ref k, [k])
fun apply (f : int -> int) = f 3
val () = seed := apply (pick (!seed))
)";

}  // namespace

TEST_CASE("each flow set is a datatype, and a closure is coerced into a larger one") {
  const Conversion conversion(threeCallees);
  CHECK(conversion.fault() == "");
  const std::string text = closure::print(conversion.program, conversion.typing);
  INFO(text);
  CHECK(has(text, "datatype closure1 = @double | @halve | @mixer.mix of (data1, data2)\n"));
  CHECK(has(text, "datatype closure2 = @mixer.mix of (data1, data2)\n"));
  CHECK(has(text, "coercion closure2 -> closure1\n"));
  CHECK(has(text, "fun @apply(f: closure1) -> (w32)"));
  CHECK(has(text, " then coerce{closure1} result 0"));
}

TEST_CASE("a dispatch must have the right arm for each constructor") {
  Conversion conversion(threeCallees);
  CHECK(has(conversion.faultAfter("apply",
                                  [](ssa::Function& function) {
                                    ssa::Transfer& dispatch = dispatchOf(function);
                                    dispatch.labels.erase(dispatch.labels.begin());
                                    dispatch.targets.erase(dispatch.targets.begin());
                                  }),
            "in `apply`, block b0: a dispatch has no arm for"));
  CHECK(has(conversion.faultAfter("apply",
                                  [](ssa::Function& function) {
                                    ssa::Transfer& dispatch = dispatchOf(function);
                                    std::swap(dispatch.targets[0], dispatch.targets[1]);
                                  }),
            "does not call its constructor's function"));
  for (size_t arm = 0; arm < 3; ++arm) {
    CHECK(has(conversion.faultAfter("apply",
                                    [&](ssa::Function& function) {
                                      ssa::Transfer& dispatch = dispatchOf(function);
                                      dispatch = function.blocks[dispatch.targets[arm]].transfer;
                                    }),
              "a call has no arm for"));
  }
}

TEST_CASE("no coercion may be left out, or lead elsewhere") {
  Conversion conversion(threeCallees);
  auto& coercions = conversion.typing.functions.at(conversion.find("pick")->key).coercions;
  const auto all = coercions;
  REQUIRE(all.size() == 3);
  for (const auto& [operand, coercion] : all) {
    coercions.erase(operand);
    CHECK(has(conversion.fault(), "a coercion is missing"));
    coercions[operand] = {coercion.to, coercion.from};
    CHECK(has(conversion.fault(), "a coercion is between other types"));
    coercions[operand] = coercion;
  }
  CHECK(conversion.fault() == "");
}

TEST_CASE("nothing coerces a closure to a datatype without its constructor") {
  Conversion conversion(threeCallees);
  auto& functions = conversion.typing.functions;
  functions.at(conversion.find("mixer")->key).results[0] =
      conversion.typing.constructors.at(keyOf(conversion.find("double")->key, "closure entry"))
          .alone;
  CHECK_THROWS_WITH_AS(closure::insertCoercions(conversion.program, conversion.typing),
                       doctest::Contains("no coercion leads to the right one"), InternalError);
}

TEST_CASE("a selection from a closure must fit its constructor") {
  Conversion conversion(threeCallees);
  CHECK(has(conversion.faultAfter(
                "mixer.mix", [](ssa::Function& function) { firstOperation(function).index = 2; }),
            "a selection gives a field of another type"));
  CHECK(has(conversion.faultAfter(
                "mixer.mix",
                [](ssa::Function& function) {
                  firstOperation(function).shape = shapeOf(std::array{Rep::W32, Rep::Object});
                }),
            "a selection has the shape of another closure"));
}

TEST_CASE("closures keep their types through tuples, constructors and refs") {
  Conversion conversion(R"(
    fun double x = x + x
    fun halve x = x - 1
    fun both k = if k <= 0 then ((double, double), 0, 0, 0) else ((halve, double), 1, 1, 1)
    fun first (pair : (int -> int) * (int -> int), n) = #1 pair n
    val stored = ref (SOME double)
    val () = (stored := SOME halve; seed := first (#1 (both (!seed)), 2))
    val () = case !stored of SOME f => seed := f 1 | NONE => ()
  )");
  CHECK(conversion.fault() == "");
  const std::string text = closure::print(conversion.program, conversion.typing);
  INFO(text);
  CHECK(has(text, "fun @first(pair: (closure1 * closure2), n: w32)"));
  CHECK(has(text, " = {closure1}\n"));
  CHECK(has(conversion.faultAfter(
                "first", [](ssa::Function& function) { firstOperation(function).index = 1; }),
            "a selection gives a field of another type"));
}

TEST_CASE("every member of a large set must be in the table of code tags") {
  std::string text = "val chosen = ref (fn x : int => x)\n";
  for (size_t member = 0; member < closure::dispatchLimit; ++member) {
    const std::string name = "f" + std::to_string(member);
    text += "fun " + name + " x = x + 1 val () = chosen := " + name + "\n";
  }
  Conversion conversion(text + "fun run n = !chosen n val () = seed := run 1");
  CHECK(conversion.fault() == "");
  CHECK(has(closure::print(conversion.program, conversion.typing), "tail *("));
  CHECK(has(
      conversion.faultAfter("chosen.fn", [](ssa::Function& function) { function.escapes = false; }),
      "the table of code tags has no arm for `chosen.fn`"));
}

TEST_CASE("a function whose calls all pass Super-beta has no closure") {
  Conversion conversion(R"(
    fun run n = let fun add x = x + n fun twice f = f (f 1) in twice add + twice add end
    val () = seed := run (!seed)
  )");
  CHECK(conversion.fault() == "");
  const std::string text = closure::print(conversion.program, conversion.typing);
  INFO(text);
  CHECK(has(text, " = @run.add unused\n"));
  CHECK(has(text, "fun @run.add(x: w32, n: w32) -> (w32)"));
}

TEST_CASE("closures that refer to each other share their free variables") {
  Conversion conversion(R"(
    val next = ref (fn x : int => x)
    fun run (a, b : int ref) =
      let fun even x = (next := odd; x + a) and odd x = (next := even; x + !b) in even end
    val () = seed := run (!seed, seed) 1 + !next 2
  )");
  CHECK(conversion.fault() == "");
  const std::string text = closure::print(conversion.program, conversion.typing);
  INFO(text);
  CHECK(has(text, " = @run.even of (w32, data2) | @run.odd of (w32, data2)\n"));
}
