// Which tests are checks, and what the optimiser could not prove about them.
#include "core/pipeline/remaining/remaining.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/optimize/late/check_facts.hpp"
#include "core/pipeline/remaining/allocations.hpp"

namespace smelt::pipeline {
namespace {

auto definitionIn(const ssa::Function& function, ssa::ValueId value) -> const ssa::Instruction* {
  for (const ssa::Block& block : function.blocks) {
    const auto found = std::ranges::find(block.instructions, value, &ssa::Instruction::result);
    if (found != block.instructions.end()) {
      return &*found;
    }
  }
  return nullptr;
}

auto wordsForInterval(optimize::Interval interval, Rep rep) -> std::string {
  const optimize::Interval all = optimize::Interval::of(rep);
  const auto low = static_cast<int64_t>(std::max(interval.low, all.low));
  const auto high = static_cast<int64_t>(std::min(interval.high, all.high));
  std::string words = fmt::format("is between {} and {}", low, high);
  if (low == high) {
    words = fmt::format("is {}", low);
  } else if (low == all.low) {
    words = high == all.high ? "can be any integer" : fmt::format("is at most {}", high);
  } else if (high == all.high) {
    words = fmt::format("is at least {}", low);
  }
  std::ranges::replace(words, '-', '~');
  return words;
}

auto explainOverflowCheck(const CodeNames& names, ssa::BlockId block) -> Remaining {
  const ssa::Function& function = names.function();
  const ssa::Transfer& check = function.blocks[block].transfer;
  const Rep rep = function.values[check.arguments[0]].rep;
  const optimize::CheckFacts facts =
      optimize::factsAt(function, block, check.arguments[0], check.arguments[1]);
  const std::string_view result = check.op == Op::CheckedAdd        ? "sum"
                                  : check.op == Op::CheckedSubtract ? "difference"
                                                                    : "product";
  const std::string_view word = names.wordAt(check.place);
  const bool isOperator = word.empty() || word.find_last_of("+-*") == word.size() - 1;
  const std::string left = wordsForInterval(facts.left, rep);
  const std::string right = wordsForInterval(facts.right, rep);
  return {"overflow check",
          fmt::format("it could not be proved that {} fits in {} bits: as far as is known, {}",
                      isOperator ? fmt::format("the {}", result)
                                 : fmt::format("a {} in `{}`", result, word),
                      bitsOf(rep),
                      left == right ? "each operand " + left
                                    : fmt::format("one operand {} and the other {}", left, right))};
}

// The name of the exception that the block raises at once. It is empty if that is no constant.
auto exceptionRaisedBy(const ssa::Function& function, const ssa::Block& block)
    -> std::optional<std::string_view> {
  if (std::ranges::none_of(block.instructions, [](const ssa::Instruction& each) {
        return each.operation.op == Op::NoteRaise;
      })) {
    return std::nullopt;
  }
  const ssa::Values& passed = block.transfer.arguments;
  const Constant* part = passed.size() == 1 ? function.constantOf(passed[0]) : nullptr;
  // An exception starts with its identity, and that with its name.
  for (int level = 0; level < 2 && part != nullptr; ++level) {
    part = part->object && !part->object->fields.empty() ? part->object->fields.data() : nullptr;
  }
  return part != nullptr && part->object ? std::string_view(part->object->bytes) : "";
}

auto isLengthOfSequence(const ssa::Function& function, ssa::ValueId value) -> bool {
  const ssa::Instruction* definition = definitionIn(function, value);
  if (definition == nullptr) {
    return false;
  }
  const Op op = definition->operation.op;
  return op == Op::ConvertSigned || op == Op::ConvertUnsigned
             ? isLengthOfSequence(function, definition->arguments[0])
             : op == Op::Length;
}

// The Basis Library tests both ends of a range by one comparison without signs.
auto explainBoundsCheck(const CodeNames& names, ssa::BlockId block) -> std::optional<Remaining> {
  const ssa::Function& function = names.function();
  const ssa::Transfer& branch = function.blocks[block].transfer;
  const ssa::Instruction* comparison = definitionIn(function, branch.arguments[0]);
  const Op op = comparison != nullptr ? comparison->operation.op : Op::Add;
  if (op != Op::LessUnsigned && op != Op::LessEqualUnsigned) {
    return std::nullopt;
  }
  for (const bool passesIfTrue : {true, false}) {
    const ssa::ValueId index = comparison->arguments[passesIfTrue ? 0 : 1];
    const ssa::ValueId length = comparison->arguments[passesIfTrue ? 1 : 0];
    const std::optional<std::string_view> raised =
        exceptionRaisedBy(function, function.blocks[branch.targets[passesIfTrue ? 1 : 0]]);
    if (!raised ||
        (*raised != "Subscript" && !(raised->empty() && isLengthOfSequence(function, length)))) {
      continue;
    }
    const bool isStrict = (op == Op::LessUnsigned) == passesIfTrue;
    const optimize::CheckFacts facts = optimize::factsAt(function, block, index, length);
    const std::string below = isStrict ? "less than the length" : "at most the length";
    const bool isNatural = facts.left.low >= 0;
    const bool isBelow = isStrict ? facts.isLess : facts.isAtMost;
    const std::string_view word = names.wordAt(branch.place);
    const std::string subject = word.empty() ? "the index" : fmt::format("the index of `{}`", word);
    if (isNatural && isBelow) {
      return Remaining{"bounds check",
                       subject + " is in bounds, but the optimiser did not use that"};
    }
    return Remaining{"bounds check",
                     fmt::format("it could not be proved that {} is {}", subject,
                                 isNatural ? below + ", only that it is at least 0"
                                 : isBelow ? "at least 0, only that it is " + below
                                           : "at least 0, nor that it is " + below)};
  }
  return std::nullopt;
}

}  // namespace

auto explainRemaining(Compilation& compilation, const ssa::Function& function,
                      const backend::Code::Line& line) -> std::optional<Remaining> {
  const CodeNames names(compilation, function);
  if (line.activity == backend::Activity::Allocation) {
    const ssa::Instruction* allocation = definitionIn(function, ssa::ValueId(line.subject));
    return allocation != nullptr && isAllocation(allocation->operation)
               ? std::optional(explainAllocation(names, *allocation))
               : std::nullopt;
  }
  if (line.activity != backend::Activity::Test || line.subject >= function.blocks.size()) {
    return std::nullopt;
  }
  const ssa::BlockId block(line.subject);
  const ssa::TransferKind kind = function.blocks[block].transfer.kind;
  std::optional<Remaining> check;
  if (kind == ssa::TransferKind::Checked) {
    check = explainOverflowCheck(names, block);
  } else if (kind == ssa::TransferKind::Branch) {
    check = explainBoundsCheck(names, block);
  }
  if (check && !compilation.request.options().enabled("checks")) {
    check->why = "the pass that removes checks is turned off";
  }
  return check;
}

}  // namespace smelt::pipeline
