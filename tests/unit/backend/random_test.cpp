// Random programs, run natively and by a plain evaluator. `SMELT_SEEDS=N` tries more of them.
#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <map>

#include "core/base/fold.hpp"
#include "tests/unit/backend/generator.hpp"
#include "tests/unit/backend/support.hpp"

using namespace smelt;
using namespace smelt::backend::test;

namespace {

// It knows what the generator uses. An object is twice its index in the heap.
class Evaluator {
 public:
  explicit Evaluator(const ssa::Program& program) : program_(program) {}

  auto run() -> std::string {
    call(program_.main, {});
    return output_;
  }

 private:
  using Values = std::vector<Constant>;
  struct Result {
    Values values;
    bool raised = false;
  };

  auto allocate(Values fields) -> Constant {
    heap_.push_back(std::move(fields));
    return bitsConstant(Rep::Object, 2 * (heap_.size() - 1));
  }

  auto fieldsOf(const Constant& object) -> Values& {
    if (!object.object) {
      return heap_[object.bits / 2];
    }
    return statics_.try_emplace(object.bits, object.object->fields).first->second;
  }

  auto apply(const Operation& operation, Rep rep, const Values& arguments) -> Constant {
    const auto real = [&](size_t at) { return std::bit_cast<double>(arguments[at].bits); };
    switch (operation.op) {
      case Op::Construct:
        return allocate(arguments);
      case Op::ArrayNew:
        return allocate(Values(arguments[0].bits));
      case Op::Select:
        return fieldsOf(arguments[0])[operation.index];
      case Op::Update:
        return fieldsOf(arguments[0])[operation.index] = arguments[1];
      case Op::ArraySub:
        return fieldsOf(arguments[0])[arguments[1].bits];
      case Op::ArrayUpdate:
        return fieldsOf(arguments[0])[arguments[1].bits] = arguments[2];
      case Op::RealAdd:
        return bitsConstant(rep, std::bit_cast<uint64_t>(real(0) + real(1)));
      case Op::RealSubtract:
        return bitsConstant(rep, std::bit_cast<uint64_t>(real(0) - real(1)));
      case Op::ForeignCall:
        output_ += std::to_string(static_cast<int64_t>(arguments[1].bits)) + "\n";
        return {};
      default:
        return fold(operation, rep, arguments).value();  // NOLINT: failing here fails the test.
    }
  }

  static auto armOf(const ssa::Transfer& transfer, const Constant& value) -> size_t {
    if (transfer.kind == ssa::TransferKind::Branch) {
      return 1 - value.bits;
    }
    uint64_t label = value.bits;
    if (transfer.kind == ssa::TransferKind::Case) {
      label = !value.object && value.bits == 1 ? 0 : 1;
    }
    return static_cast<size_t>(std::ranges::find(transfer.labels, label) - transfer.labels.begin());
  }

  auto invoke(const ssa::Transfer& transfer, const Values& arguments) -> Result {
    return transfer.callee ? call(transfer.callee, arguments)
                           : call(Key{arguments[0].bits}, {arguments.begin() + 1, arguments.end()});
  }

  auto call(Key key, Values passed) -> Result {
    const ssa::Function& function =
        **std::ranges::find(program_.functions, key, &ssa::Function::key);
    Store<ssa::ValueId, Constant> variables(function.values.size());
    const auto valuesOf = [&](const ssa::Values& ids) {
      Values values;
      for (const ssa::ValueId id : ids) {
        const Constant* constant = function.constantOf(id);
        values.push_back(constant != nullptr ? *constant : variables[id]);
      }
      return values;
    };
    for (ssa::BlockId id = ssa::entryBlock;;) {
      const ssa::Block& block = function.blocks[id];
      for (size_t at = 0; at < block.parameters.size(); ++at) {
        variables[block.parameters[at]] = passed[at];
      }
      for (const auto& [operation, result, arguments, place] : block.instructions) {
        const Constant value =
            apply(operation, result ? function.values[result].rep : Rep::W8, valuesOf(arguments));
        if (result) {
          variables[result] = value;
        }
      }
      const ssa::Transfer& transfer = block.transfer;
      passed = valuesOf(transfer.arguments);
      size_t arm = 0;
      using enum ssa::TransferKind;
      if (transfer.kind == Return || transfer.kind == Raise) {
        return {passed, transfer.kind == Raise};
      }
      if (transfer.kind == Call || transfer.kind == TailCall) {
        const Result result = invoke(transfer, passed);
        arm = result.raised ? 1 : 0;
        passed = result.values;
        if (arm >= transfer.targets.size()) {
          return result;
        }
      } else if (transfer.kind == Checked) {
        const std::optional<Constant> result = fold({.op = transfer.op}, passed[0].rep, passed);
        arm = result ? 0 : 1;
        passed = {result.value_or(Constant())};
      } else if (transfer.kind != Jump) {
        arm = armOf(transfer, passed[0]);
      }
      id = transfer.targets[arm];
    }
  }

  const ssa::Program& program_;
  std::vector<Values> heap_;
  std::map<uint64_t, Values> statics_;
  std::string output_;
};

}  // namespace

TEST_CASE("random programs print what the evaluator does, however often they collect") {
  const char* wanted = std::getenv("SMELT_SEEDS");  // NOLINT(concurrency-mt-unsafe): none is set.
  const auto seeds = static_cast<uint32_t>(wanted != nullptr ? std::stoul(wanted) : 8);
  for (uint32_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    const ssa::Program program = programOf(randomProgram(seed, 40));
    const std::string expected = Evaluator(program).run();
    REQUIRE(std::ranges::count(expected, '\n') >= 40);
    const Executable executable(program, seed % 2 == 0 ? smelt::backend::Addressing::Absolute
                                                       : smelt::backend::Addressing::Relative);
    for (const Settings& settings : {Settings(), stressed}) {
      const Finished outcome = executable.run(settings);
      CHECK(outcome.status == 0);
      CHECK((outcome.output == expected));
    }
  }
}
