// Which instances a program gets, what they hold, and which of them an edit makes again.
#include <doctest/doctest.h>

#include "tests/unit/session.hpp"

using namespace smelt;
using Kind = mono::Demand::Kind;

namespace {

struct Specialised : test::Session {
  explicit Specialised(const std::string& text) { edit(text); }

  void edit(const std::string& text) { analyse("val seed = ref 1\n" + text); }

  auto named(std::string_view name, Kind kind = Kind::Function) -> std::vector<mono::InstancePtr> {
    std::vector<mono::InstancePtr> found = specialize.instances().sorted();
    std::erase_if(found, [&](const mono::InstancePtr& instance) {
      return instance->qualifiedName.text() != name || instance->demand.kind != kind;
    });
    return found;
  }

  auto only(std::string_view name) -> mono::InstancePtr {
    const std::vector<mono::InstancePtr> found = named(name);
    REQUIRE(found.size() == 1);
    return found[0];
  }
};

auto localLambdasNamed(const mono::Instance& instance, std::string_view name) -> size_t {
  size_t count = 0;
  const mono::Tree tree = instance.tree.unpack();
  for (const mono::Exp& exp : tree.exps) {
    const auto* let = std::get_if<mono::exp::Let>(&exp.node);
    for (size_t index = 0; let != nullptr && index < let->bindings.size(); ++index) {
      if (const auto* group = std::get_if<mono::FunctionBindings>(&let->bindings[index])) {
        for (const mono::Lambda& lambda : group->lambdas) {
          count += lambda.origin.name.text() == name ? 1 : 0;
        }
      }
    }
  }
  return count;
}

}  // namespace

TEST_CASE("a declaration has an instance for each type at which an effect needs it") {
  Specialised program(R"(
    fun same x = x
    fun unused x = same (x, x)
    val () = seed := (if same true then same 1 else same 2)
  )");
  CHECK(program.named("same").size() == 2);
  CHECK(program.named("unused").empty());
}

TEST_CASE("a local polymorphic function has a copy for each type") {
  Specialised program(R"(
    fun f n = let fun same x = x fun unused x = x in if same true then same n else same 2 end
    val () = seed := f 1
  )");
  CHECK(localLambdasNamed(*program.only("f"), "same") == 2);
  CHECK(localLambdasNamed(*program.only("f"), "unused") == 0);
}

TEST_CASE("a curried function takes its arguments at once, and has a curried form on demand") {
  const std::string add = "fun add a b c = a + b + c\n";
  Specialised program(add + "val () = seed := add 1 2 3");
  CHECK(program.only("add")->root.parameters.size() == 3);
  CHECK(program.named("add", Kind::Curried).empty());
  program.edit(add + "val partial = add 1 val () = seed := partial 2 3");
  CHECK(program.named("add", Kind::Curried).size() == 1);
}

TEST_CASE("a small function that takes a function or a continuation is cloned for each use") {
  Specialised program(R"(
    fun twice (g, x : int) = g (g x)
    fun leave (k : int cont) : int = throwTo (k, 1)
    fun f n = twice (fn x => x + 1, n) + twice (fn x => x * 2, n) + callcc (fn k => leave k)
    val () = seed := f 1
  )");
  CHECK(program.named("twice").empty());
  CHECK(program.named("leave").empty());
  CHECK(localLambdasNamed(*program.only("f"), "twice") == 2);
}

TEST_CASE("representations follow from the type") {
  Specialised program(R"(
    datatype colour = Red | Green
    datatype wrapped = Wrapped of int
    fun f (c : colour) (Wrapped n) (o : int option) (u : unit) = n
    val () = seed := f Red (Wrapped 1) NONE ()
  )");
  const mono::InstancePtr instance = program.only("f");
  std::vector<Rep> reps;
  for (const mono::VarId parameter : instance->root.parameters) {
    reps.push_back(instance->tree.unpack().variables[parameter].layout->rep);
  }
  CHECK(reps == std::vector{Rep::W8, Rep::W32, Rep::Object, Rep::W8});
}

TEST_CASE("a caller is made again for a new arity, but not for a new body") {
  const std::string caller = " fun f n = g n 2 val () = seed := f 1";
  Specialised program("fun g a b = a + b" + caller);
  const Hash before = program.only("f")->hash;
  program.edit("fun g a b = a * b" + caller);
  CHECK(program.only("f")->hash == before);
  CHECK(program.report(memo::Stage::Specialize).computed == 1);
  program.edit("fun g a = let val c = a + 1 in fn b => c * b end" + caller);
  CHECK(program.only("f")->hash != before);
}
