// A block parameter that receives new records and is taken apart is replaced by its fields, also
// round loops. `flatten` does this for data, and `uncurry` for closures.
//
// The block builds the record again, and every jump to it selects the fields; `simplify` cancels
// both. A record that is also needed whole qualifies only if that adds no allocation to a loop.
// And a closure is built again only with one known code tag, or the collector would have to count
// on closures with all tags.
#include <algorithm>
#include <bit>

#include "core/optimize/analysis/frequency.hpp"
#include "core/optimize/analysis/record_uses.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/ssa/closures.hpp"

namespace smelt::optimize {
namespace {

constexpr int mostFields = 12;

struct Candidate {
  BlockId block;
  uint32_t position = 0;
  ValueId parameter;
  // One for each edge; none where a call passes it.
  Values incoming;
  // The shape that all of those share, if known.
  const Shape* arriving = nullptr;
  bool mixed = false;
  // Likewise, their code tag.
  Key tag;
  bool mixesTags = false;
  RecordUse use;
  // Some use needs it whole, and runs about as often as its block.
  bool oftenWhole = false;
  bool chosen = false;
  bool receivesNew = false;
  // Of one of those records.
  debug::Place place;
};

class Flattener {
 public:
  Flattener(Function& function, FunctionFacts& facts, RecordKind kind)
      : function_(function), flow_(facts.flow), definitions_(facts.definitions), kind_(kind) {}

  auto run(Context& context, Pass pass) -> bool {
    if (!findCandidates()) {
      return false;
    }
    findShapes();
    findTags();
    findUses();
    choose();
    std::erase_if(candidates_, [](const Candidate& candidate) { return !candidate.chosen; });
    if (candidates_.empty() || !context.spend(pass, static_cast<uint32_t>(candidates_.size()))) {
      return false;
    }
    BlockId previous;
    SmallVector<BlockId> jumps;
    // Later parameters go first, so that positions hold.
    for (size_t index = candidates_.size(); index-- > 0;) {
      const Candidate& candidate = candidates_[index];
      if (std::exchange(previous, candidate.block) != candidate.block) {
        jumps = jumpsInto(function_, flow_, candidate.block);
      }
      flatten(candidate, jumps);
    }
    return true;
  }

 private:
  auto candidateOf(ValueId value) -> Candidate* {
    const auto found = indices_.find(value);
    return found == indices_.end() ? nullptr : &candidates_[found->second];
  }

  auto isNew(ValueId value) const -> bool {
    return definitions_.definition(value, Op::Construct) != nullptr &&
           kindOf(value, definitions_) == kind_;
  }

  // The parameters that a new record can reach.
  auto findCandidates() -> bool {
    const auto carriesNew = [&](ValueId value) { return isNew(value) || indices_.contains(value); };
    for (size_t known = BlockId::none; std::exchange(known, indices_.size()) != indices_.size();) {
      for (const BlockId block : flow_.order()) {
        const Transfer& jump = function_.blocks[block].transfer;
        for (size_t index = 0; jump.kind == TransferKind::Jump && index < jump.arguments.size();
             ++index) {
          if (carriesNew(jump.arguments[index])) {
            indices_.try_emplace(function_.blocks[jump.targets[0]].parameters[index]);
          }
        }
      }
    }
    for (size_t place = 0; !indices_.empty() && place < flow_.order().size(); ++place) {
      const BlockId block = flow_.order()[place];
      const Values& parameters = function_.blocks[block].parameters;
      for (uint32_t position = 0; position < parameters.size(); ++position) {
        if (indices_.contains(parameters[position])) {
          addCandidate(block, position);
        }
      }
    }
    return !candidates_.empty();
  }

  void addCandidate(BlockId block, uint32_t position) {
    Candidate candidate{block, position, function_.blocks[block].parameters[position]};
    for (const BlockId source : flow_.predecessors(block)) {
      const Transfer& edge = function_.blocks[source].transfer;
      candidate.incoming.push_back(edge.kind == TransferKind::Jump ? edge.arguments[position]
                                                                   : ValueId());
    }
    indices_[candidate.parameter] = candidates_.size();
    candidates_.push_back(std::move(candidate));
  }

  template <class Step>
  void untilStable(const Step& step) {
    for (bool changed = true; changed;) {
      changed = false;
      for (Candidate& candidate : candidates_) {
        changed = step(candidate) || changed;
      }
    }
  }

  void findShapes() {
    untilStable([&](Candidate& candidate) {
      const auto before = std::pair(candidate.arriving, candidate.mixed);
      for (const ValueId value : candidate.incoming) {
        const Candidate* from = candidateOf(value);
        if (from != nullptr && from->arriving == nullptr && !from->mixed) {
          continue;
        }
        const Shape* shape = from != nullptr ? from->arriving
                             : value         ? definitions_.shapeOf(value)
                                             : nullptr;
        candidate.mixed = candidate.mixed || shape == nullptr || shape->isMutable ||
                          (candidate.arriving != nullptr && candidate.arriving != shape);
        candidate.arriving = candidate.mixed ? nullptr : shape;
      }
      return before != std::pair(candidate.arriving, candidate.mixed);
    });
  }

  // None unless it is a closure that is built here or is static.
  auto codeTagOf(ValueId value) const -> Key {
    const Shape* shape = value ? definitions_.shapeOf(value) : nullptr;
    if (shape == nullptr || shape->tag != ssa::closureTag) {
      return {};
    }
    const Instruction* construct = definitions_.definition(value);
    const Constant* tag = construct != nullptr ? function_.constantOf(construct->arguments[0])
                                               : function_.constantOf(value)->object->fields.data();
    return tag != nullptr ? Key{tag->bits} : Key();
  }

  void findTags() {
    untilStable([&](Candidate& candidate) {
      const auto before = std::pair(candidate.tag, candidate.mixesTags);
      for (const ValueId value : candidate.incoming) {
        const Candidate* from = candidateOf(value);
        if (from != nullptr && !from->tag && !from->mixesTags) {
          continue;
        }
        const Key tag = from != nullptr ? from->tag : codeTagOf(value);
        candidate.mixesTags |= !tag || (candidate.tag && candidate.tag != tag);
        candidate.tag = candidate.mixesTags ? Key() : tag;
      }
      return before != std::pair(candidate.tag, candidate.mixesTags);
    });
  }

  void needWhole(Candidate& candidate, BlockId where) {
    const Frequency& home = frequencies_[candidate.block];
    const Frequency& there = frequencies_[where];
    candidate.use.whole = true;
    candidate.oftenWhole =
        candidate.oftenWhole || !(there.cold || (home.cycle != 0 && there.cycle != home.cycle));
  }

  void findUses() {
    const Store<ValueId, RecordUse> uses = findRecordUses(function_, flow_);
    frequencies_ = estimateFrequencies(function_, flow_);
    for (Candidate& candidate : candidates_) {
      candidate.use = uses[candidate.parameter];
    }
    for (const BlockId id : flow_.order()) {
      const Block& block = function_.blocks[id];
      const auto useWhole = [&](ValueId value) {
        if (Candidate* candidate = candidateOf(value)) {
          needWhole(*candidate, id);
        }
      };
      for (const Instruction& instruction : block.instructions) {
        if (instruction.operation.op != Op::Select) {
          std::ranges::for_each(instruction.arguments, useWhole);
        }
      }
      const Candidate* tested = block.transfer.kind == TransferKind::Case
                                    ? candidateOf(block.transfer.arguments[0])
                                    : nullptr;
      if (block.transfer.kind != TransferKind::Jump && (tested == nullptr || tested->mixed)) {
        std::ranges::for_each(block.transfer.arguments, useWhole);
      }
    }
  }

  // The shape through which the fields can be selected on every edge.
  static auto shapeFor(const Candidate& candidate) -> const Shape* {
    return candidate.mixed ? candidate.use.certain : candidate.arriving;
  }

  auto isFeasible(const Candidate& candidate) const -> bool {
    const Shape* shape = shapeFor(candidate);
    const RecordUse& use = candidate.use;
    if (shape == nullptr || shape->fields.size() > mostRecordFields || candidate.oftenWhole ||
        (use.shape != nullptr && !isPrefix(use.shape, shape)) ||
        (use.whole && shape->tag == ssa::closureTag && candidate.mixesTags)) {
      return false;
    }
    return use.whole ? (!candidate.mixed || shape->fields.size() > 1) &&
                           shape->fields.size() <= mostFields
                     : std::popcount(use.fields) <= mostFields;
  }

  // Passes a candidate's demands back to those that feed it.
  auto constrainSources(const Candidate& candidate) -> bool {
    bool changed = false;
    const auto sources = flow_.predecessors(candidate.block);
    for (size_t index = 0; index < sources.size(); ++index) {
      Candidate* from = candidateOf(candidate.incoming[index]);
      if (from == nullptr) {
        continue;
      }
      const auto before = std::pair(from->use.whole, from->oftenWhole);
      if (!candidate.chosen) {
        needWhole(*from, sources[index]);
      } else {
        const uint32_t fields = candidate.use.whole ? ~0U : candidate.use.fields;
        const auto all =
            static_cast<uint32_t>((uint64_t{1} << shapeFor(candidate)->fields.size()) - 1);
        changed = from->use.join({.shape = shapeFor(candidate), .fields = fields & all}) || changed;
      }
      changed = changed || before != std::pair(from->use.whole, from->oftenWhole);
    }
    return changed;
  }

  void choose() {
    for (Candidate& candidate : candidates_) {
      candidate.chosen = true;
    }
    untilStable([&](Candidate& candidate) {
      const bool dropped = candidate.chosen && !isFeasible(candidate);
      candidate.chosen = candidate.chosen && !dropped;
      return constrainSources(candidate) || dropped;
    });
    untilStable([&](Candidate& candidate) {
      const bool before = candidate.receivesNew;
      candidate.receivesNew =
          candidate.chosen && std::ranges::any_of(candidate.incoming, [&](ValueId value) {
            const Candidate* from = candidateOf(value);
            if (from != nullptr ? !from->receivesNew : !isNew(value)) {
              return false;
            }
            if (!before) {
              candidate.place =
                  from != nullptr ? from->place : definitions_.definition(value)->place;
            }
            return true;
          });
      return before != candidate.receivesNew;
    });
    for (Candidate& candidate : candidates_) {
      candidate.chosen = candidate.receivesNew;
    }
  }

  // All fields are passed, and those that are dead go afterwards.
  void flatten(const Candidate& candidate, const SmallVector<BlockId>& jumps) {
    const Shape* shape = shapeFor(candidate);
    const auto replace = [&](Values& values, const Values& fields) {
      values.insert(values.erase(values.begin() + candidate.position), fields.begin(),
                    fields.end());
    };
    for (const BlockId jump : jumps) {
      const ValueId record = function_.blocks[jump].transfer.arguments[candidate.position];
      Values fields;
      for (size_t index = 0; index < shape->fields.size(); ++index) {
        fields.push_back(appendInstruction(function_, jump, selectOf(shape, index),
                                           shape->fields[index], {record}));
      }
      replace(function_.blocks[jump].transfer.arguments, fields);
    }
    Values fields;
    for (const Rep field : shape->fields) {
      fields.push_back(function_.addVariable(field));
    }
    Block& block = function_.blocks[candidate.block];
    replace(block.parameters, fields);
    block.instructions.insert(block.instructions.begin(),
                              {constructOf(shape), candidate.parameter, fields, candidate.place});
  }

  Function& function_;
  const ControlFlow& flow_;
  const Definitions& definitions_;
  RecordKind kind_;
  std::vector<Candidate> candidates_;
  Map<ValueId, size_t> indices_;
  Store<BlockId, Frequency> frequencies_;
};

}  // namespace

auto passFields(Function& function, FunctionFacts& facts, RecordKind kind, Context& context)
    -> bool {
  const Pass pass = kind == RecordKind::Closure ? Pass::Uncurry : Pass::Flatten;
  return context.enabled(pass) && Flattener(function, facts, kind).run(context, pass);
}

auto flattenBlocks(Function& function, FunctionFacts& facts, Context& context) -> bool {
  return passFields(function, facts, RecordKind::Data, context);
}

}  // namespace smelt::optimize
