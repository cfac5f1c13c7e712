#include "core/optimize/analysis/record_uses.hpp"

namespace smelt::optimize {

auto isPrefix(const Shape* narrow, const Shape* wide) -> bool {
  return narrow == wide ||
         (narrow->fields.size() == 1 && wide->fields.size() > 1 && narrow->tag == wide->tag &&
          narrow->form == wide->form && narrow->fields[0] == wide->fields[0]);
}

auto isClosure(const Function& function, const Instruction& construct) -> bool {
  const Constant* first =
      construct.arguments.empty() ? nullptr : function.constantOf(construct.arguments[0]);
  return first != nullptr && first->kind == Constant::Kind::CodeTag;
}

auto kindOf(ValueId value, const Definitions& definitions) -> RecordKind {
  const Shape* shape = definitions.shapeOf(value);
  if (shape == nullptr || shape->isMutable) {
    return RecordKind::None;
  }
  const Instruction* construct = definitions.definition(value);
  const bool closure = construct != nullptr
                           ? isClosure(definitions.function(), *construct)
                           : !shape->fields.empty() &&
                                 definitions.function().constantOf(value)->object->fields[0].kind ==
                                     Constant::Kind::CodeTag;
  return closure ? RecordKind::Closure : RecordKind::Data;
}

auto RecordUse::join(const RecordUse& other) -> bool {
  const RecordUse before = *this;
  if (shape == nullptr || (other.shape != nullptr && isPrefix(shape, other.shape))) {
    shape = other.shape;
  } else if (other.shape != nullptr && !isPrefix(other.shape, shape)) {
    whole = true;
  }
  fields |= other.fields;
  whole = whole || other.whole;
  return shape != before.shape || fields != before.fields || whole != before.whole;
}

auto RecordUse::hash() const -> Hash {
  return hashOf(shape != nullptr ? shape->hash : 0, certain != nullptr ? certain->hash : 0, fields,
                whole);
}

auto findRecordUses(const Function& function, const ControlFlow& flow)
    -> Store<ValueId, RecordUse> {
  Store<ValueId, RecordUse> uses(function.values.size());
  // A stretch is a chain of blocks without a test or a join. It is named by its first block.
  Store<BlockId, BlockId> stretches(function.blocks.size());
  Store<ValueId, BlockId> homes(function.values.size());
  for (const BlockId id : flow.order()) {
    const Block& block = function.blocks[id];
    const auto sources = flow.predecessors(id);
    const Transfer* edge = sources.size() == 1 ? &function.blocks[sources[0]].transfer : nullptr;
    const bool continues = edge != nullptr && !isTest(*edge) && edge->targets[0] == id;
    stretches[id] = continues ? stretches[sources[0]] : id;
    for (const ValueId parameter : block.parameters) {
      homes[parameter] = stretches[id];
    }
    for (const Instruction& instruction : block.instructions) {
      const Operation& operation = instruction.operation;
      if (operation.op != Op::Select || operation.shape->isMutable ||
          operation.shape->fields.size() > mostRecordFields) {
        for (const ValueId argument : instruction.arguments) {
          uses[argument].whole = true;
        }
        continue;
      }
      RecordUse& use = uses[instruction.arguments[0]];
      use.join({.shape = operation.shape, .fields = 1U << operation.index});
      if (homes[instruction.arguments[0]] == stretches[id] &&
          (use.certain == nullptr || isPrefix(use.certain, operation.shape))) {
        use.certain = operation.shape;
      }
    }
  }
  return uses;
}

}  // namespace smelt::optimize
