#include "core/backend/codegen_stage.hpp"

#include <fmt/format.h>

#include "core/backend/mir/passes.hpp"
#include "core/backend/object/names.hpp"
#include "core/base/error.hpp"
#include "core/base/options.hpp"

namespace smelt::backend {

using memo::Stage;

auto generateCode(const ssa::Function& source, Addressing addressing, bool verify) -> Code {
  Function function = selectInstructions(source);
  orderBlocks(function);
  simplify(function);
  mergeAllocations(function);
  listStaticReferences(function);
  if (addressing == Addressing::Relative) {
    useRelativeAddresses(function);
  }
  analyseLiveness(function);
  allocateRegisters(function);
  layOutFrame(function);
  resolveMoves(function);
  if (verify) {
    checkAllocation(function);
  }
  return encode(std::move(function));
}

namespace {

struct Generation {
  static constexpr memo::Work work{Stage::Codegen, "machine code"};
  const ssa::Function* function;
  Addressing addressing;
  bool verify = false;

  auto compute() const -> Code {
    try {
      return generateCode(*function, addressing, verify);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      throw InternalError(fmt::format("codegen, in `{}`: {}", nameOf(*function), error.what()));
    }
  }
};

}  // namespace

auto codeOf(memo::Request& request, const ssa::Function& function, Addressing addressing)
    -> std::shared_ptr<const Code> {
  return request.memo(Generation{&function, addressing, request.options().verify});
}

auto generateAll(memo::Request& request, const ssa::Program& program, Addressing addressing)
    -> std::vector<std::shared_ptr<const Code>> {
  request.enter(Stage::Codegen);
  std::vector<std::shared_ptr<const Code>> codes(program.functions.size());
  request.forEach(codes.size(), [&](size_t number) {
    codes[number] = codeOf(request, *program.functions[number], addressing);
  });
  return codes;
}

}  // namespace smelt::backend
