#include "tests/unit/optimize/evaluator.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <stdexcept>

#include "core/base/fold.hpp"

namespace smelt::optimize::testing {
namespace {

using namespace ssa;

struct Object;

struct Word {
  uint64_t bits = 0;
  Object* object = nullptr;
};
using Words = std::vector<Word>;

struct Object {
  // Null for an array.
  const Shape* shape = nullptr;
  Words fields;
};

struct Ending {
  Words values;
  bool raised = false;
};

void expect(bool holds, const char* what) {
  if (!holds) {
    throw std::runtime_error(what);
  }
}

class Evaluator {
 public:
  explicit Evaluator(const Program& program) {
    for (const FunctionPtr& function : program.functions) {
      functions_[function->key] = function.get();
    }
    const bool raised = call(program.main, {}).raised;
    run_.trace += raised ? "raised" : "returned";
  }

  auto result() -> Run { return run_; }

 private:
  struct Frame {
    const Function* function;
    Store<ValueId, Word> values;
  };

  auto wordOf(const Constant& constant) -> Word {
    if (!constant.object) {
      return {constant.bits};
    }
    Object*& object = statics_[constant.object->key];
    if (object == nullptr) {
      object = &heap_.emplace_back(Object{constant.object->shape, {}});
      for (const Constant& field : constant.object->fields) {
        object->fields.push_back(wordOf(field));
      }
    }
    return {0, object};
  }

  auto read(const Frame& frame, const Values& values) -> Words {
    Words words;
    for (const ValueId value : values) {
      const Constant* constant = frame.function->constantOf(value);
      words.push_back(constant != nullptr ? wordOf(*constant) : frame.values[value]);
    }
    return words;
  }

  auto allocate(const Shape* shape, Words fields) -> Word {
    ++run_.allocations;
    return {0, &heap_.emplace_back(Object{shape, std::move(fields)})};
  }

  static auto field(const Operation& operation, Word record) -> Word& {
    expect(record.object != nullptr && record.object->shape != nullptr, "not a record");
    const Shape& shape = *record.object->shape;
    expect(&shape == operation.shape || (operation.shape->fields.size() == 1 &&
                                         shape.fields[0] == operation.shape->fields[0] &&
                                         shape.isMutable == operation.shape->isMutable),
           "a record of another shape");
    return record.object->fields[operation.index];
  }

  static auto arithmetic(const Function& function, Op op, Rep result, const Values& values,
                         const Words& words) -> std::optional<Constant> {
    std::vector<Constant> constants;
    for (size_t index = 0; index < words.size(); ++index) {
      constants.push_back(bitsConstant(function.values[values[index]].rep, words[index].bits));
    }
    return fold({.op = op}, result, constants);
  }

  auto execute(const Frame& frame, const Instruction& instruction) -> Word {
    const Operation& operation = instruction.operation;
    const Words words = read(frame, instruction.arguments);
    switch (operation.op) {
      case Op::Construct:
        return allocate(operation.shape, words);
      case Op::Select:
        return field(operation, words[0]);
      case Op::Update:
        return field(operation, words[0]) = words[1];
      case Op::ArrayNew:
        return allocate(nullptr, Words(words[0].bits));
      case Op::Length:
        return {words[0].object->fields.size()};
      case Op::ArraySub:
        return words[0].object->fields.at(words[1].bits);
      case Op::ArrayUpdate:
        return words[0].object->fields.at(words[1].bits) = words[2];
      case Op::GlobalLoad:
        return globals_.at(operation.global);
      case Op::GlobalStore:
        return globals_[operation.global] = words[0];
      case Op::Identical:
        return {words[0].bits == words[1].bits && words[0].object == words[1].object ? 1U : 0U};
      case Op::NoteRaise:
      // So a guard always skips its kernel.
      case Op::HasVectors:
        return {};
      case Op::ForeignCall:
        if (operation.foreign->name.text() == "show") {
          run_.trace += std::to_string(words[0].bits) + '\n';
        }
        return words[0];
      default: {
        const std::optional<Constant> folded = arithmetic(
            *frame.function, operation.op, frame.function->values[instruction.result].rep,
            instruction.arguments, words);
        expect(folded.has_value(), "an undefined operation");
        return {folded.value_or(Constant()).bits};
      }
    }
  }

  static auto select(const Transfer& transfer, Word word) -> BlockId {
    uint64_t label = word.bits;
    if (transfer.kind == TransferKind::Case) {
      label =
          word.object != nullptr ? transfer.family.immediates + word.object->shape->tag : label / 2;
    }
    return transfer.targets[static_cast<size_t>(std::ranges::find(transfer.labels, label) -
                                                transfer.labels.begin())];
  }

  static auto calleeOf(const Transfer& transfer, Words& words) -> Key {
    if (transfer.callee) {
      return transfer.callee;
    }
    const Key tag{words[0].bits};
    words.erase(words.begin());
    return tag;
  }

  // Leaves in `words` what the next block takes. None means that the function raises them.
  auto step(const Frame& frame, const Transfer& transfer, Words& words) -> BlockId {
    switch (transfer.kind) {
      case TransferKind::Jump:
        return transfer.targets[0];
      case TransferKind::Branch:
        return transfer.targets[1 - words[0].bits];
      case TransferKind::Checked: {
        const Function& function = *frame.function;
        const auto sum =
            arithmetic(function, transfer.op, function.values[transfer.arguments[0]].rep,
                       transfer.arguments, words);
        words = {{sum ? sum->bits : 0}};
        return transfer.targets[sum ? 0 : 1];
      }
      case TransferKind::Call: {
        const Key callee = calleeOf(transfer, words);
        const Ending ending = call(callee, words);
        words = ending.values;
        return !ending.raised                ? transfer.targets[0]
               : transfer.targets.size() > 1 ? transfer.targets[1]
                                             : BlockId();
      }
      case TransferKind::Raise:
        return {};
      default:
        expect(isSelection(transfer), "unreachable");
        return select(transfer, words[0]);
    }
  }

  auto frameFor(Key key) const -> Frame {
    const Function* function = functions_.at(key);
    return {function, Store<ValueId, Word>(function->values.size())};
  }

  auto call(Key key, Words words) -> Ending {
    Frame frame = frameFor(key);
    for (BlockId id = entryBlock; id;) {
      expect(++steps_ < 2'000'000, "no end");
      const Block& block = frame.function->blocks[id];
      for (size_t index = 0; index < block.parameters.size(); ++index) {
        frame.values[block.parameters[index]] = words.at(index);
      }
      for (const Instruction& instruction : block.instructions) {
        const Word word = execute(frame, instruction);
        if (instruction.result) {
          frame.values[instruction.result] = word;
        }
      }
      words = read(frame, block.transfer.arguments);
      if (block.transfer.kind == TransferKind::Return) {
        return {words};
      }
      if (block.transfer.kind == TransferKind::TailCall) {
        frame = frameFor(calleeOf(block.transfer, words));
        id = entryBlock;
      } else {
        id = step(frame, block.transfer, words);
      }
    }
    return {words, true};
  }

  std::map<Key, const Function*> functions_;
  std::map<Key, Object*> statics_;
  std::map<Key, Word> globals_;
  std::deque<Object> heap_;
  uint64_t steps_ = 0;
  Run run_;
};

}  // namespace

auto evaluate(const Program& program) -> Run { return Evaluator(program).result(); }

}  // namespace smelt::optimize::testing
