#include <doctest/doctest.h>

#include "core/base/error.hpp"
#include "core/optimize/rounds/round_context.hpp"
#include "tests/unit/optimize/support.hpp"

using namespace smelt;
using namespace smelt::optimize;

namespace {

// What goes wrong when `step` stands in for `sink` on a small function.
auto faultOf(const std::function<void(ssa::Function&)>& step) -> std::string {
  const ssa::Program program =
      testing::programOf("fun @twice(x: w32) -> (w32) escapes { y: w32 = add(x, x) return(y) }");
  const Unit unit = unitOf(ssa::seal(*testing::functionOf(program, "twice")));
  memo::Caches caches;
  const Options options{{.verify = true}};
  memo::Request request(caches, options);
  try {
    rewritten({request.choices()}, unit, StoredFunction::Form::Packed,
              [&](ssa::Function& function, Context& context) {
                context.run(Pass::Sink, function, [&] {
                  step(function);
                  return true;
                });
              });
  } catch (const InternalError& error) {
    return error.what();
  }
  return {};
}

}  // namespace

TEST_CASE("a failure names its pass and its function") {
  CHECK(faultOf([](ssa::Function&) {}).empty());
  const std::string broken =
      faultOf([](ssa::Function& function) { function.blocks[entryBlock].instructions.clear(); });
  CHECK(broken.find("ill-formed IR after `sink` in `twice`") != std::string::npos);
  CHECK(faultOf([](ssa::Function&) { require(false, "a planted fault"); }) ==
        "pass `sink`, in `twice`: a planted fault");
}
