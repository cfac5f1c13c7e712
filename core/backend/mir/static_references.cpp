// For each place that may collect, what the rest of the function can still name: global slots,
// static objects, code tags and other functions. The collector follows these lists from the frames
// on the stack, and frees the top-level values that it does not reach (runtime/gc/static_roots.c).
//
// A list is read from its start towards lower indices, so that it shares the list of what follows.
// For `x = globalLoad{a}; call f; call g; globalLoad{b}; return`:
//
//   index   1         2   3   4
//   word    b, last   g   f   a      The entry has list 4, the call of f 2, and the call of g 1.
//
// A loop has one list for all its places. Where paths part, a word names the other path's list.
//
// An arm of a dispatch is named behind a guard, and so counts only while a closure with its code
// tag can exist. A cycle through such an arm is no loop here: what the arm names must not count for
// the places before the dispatch.
#include <algorithm>

#include "core/backend/mir/passes.hpp"
#include "core/base/containers.hpp"
#include "core/base/graph.hpp"

namespace smelt::backend {
namespace {

class ReferenceLister {
 public:
  explicit ReferenceLister(Function& function)
      : function_(function), out_(function.imports.references), lists_(function.blocks.size()) {
    for (const auto& object : function.imports.statics) {
      if (isTraced(*object)) {
        tracedStatics_.insert(object->key.bits);
      }
    }
  }

  void run() {
    const std::vector<uint32_t> components = findComponents();
    std::vector<BlockId> blocks = function_.order;
    std::ranges::stable_sort(blocks, {}, [&](BlockId block) { return components[block.index]; });
    for (auto begin = blocks.begin(); begin != blocks.end();) {
      const auto end = std::find_if(begin, blocks.end(), [&](BlockId block) {
        return components[block.index] != components[begin->index];
      });
      listComponent({begin, end});
      begin = end;
    }
    for (const auto& [position, arm] : guarded_) {
      out_.words[position].index = lists_[arm].start;
    }
    out_.entry = lists_[function_.order[0]].start;
  }

 private:
  using Word = StaticReferences::Word;

  // A bit for each referent or guarded arm that a list reaches, which lets most joins share a list.
  // The highest bit stands for all that have none of their own.
  using Summary = uint64_t;
  static constexpr uint32_t lastBit = 63;

  struct List {
    // Zero if it is empty.
    uint32_t start = 0;
    Summary summary = 0;
  };

  struct Naming {
    Word word;
    // Zero until a list has the word.
    Summary bit = 0;
  };

  static auto covers(Summary whole, Summary part) -> bool {
    return (part & ~whole) == 0 && part >> lastBit == 0;
  }

  auto newBit() -> Summary { return Summary{1} << std::min(bits_++, lastBit); }

  // Without the edges to guarded arms.
  auto findComponents() const -> std::vector<uint32_t> {
    std::vector<Graph::Edge> edges;
    edges.reserve(function_.edges.size());
    for (const BlockId block : function_.order) {
      for (const BlockId next : function_.successorsOf(block)) {
        if (function_.blocks[next].guard == 0) {
          edges.push_back({block.index, next.index});
        }
      }
    }
    return stronglyConnectedComponents({function_.blocks.size(), edges});
  }

  void listComponent(std::span<const BlockId> blocks) {
    List list;
    bool isCyclic = blocks.size() > 1;
    for (const BlockId block : blocks) {
      for (const BlockId next : function_.successorsOf(block)) {
        if (function_.blocks[next].guard != 0) {
          addGuarded(list, next);
        } else {
          join(list, lists_[next]);
          isCyclic |= next == block;
        }
      }
    }
    for (const BlockId block : blocks) {
      const auto instructions = function_.blocks[block].instructions.of(function_.instructions);
      for (size_t index = instructions.size(); index-- > 0;) {
        instructions[index].references = list.start;
        addOperands(list, instructions[index]);
      }
    }
    for (const BlockId block : blocks) {
      lists_[block] = list;
      if (isCyclic) {
        for (Instruction& each : function_.blocks[block].instructions.of(function_.instructions)) {
          each.references = list.start;
        }
      }
    }
  }

  // To compare with a code tag makes no closure.
  auto isFollowed(Reference reference, Opcode user) const -> bool {
    using enum Reference::Kind;
    return reference.kind == Function || reference.kind == GlobalObject ||
           reference.kind == CodeTable || (reference.kind == CodeTag && user != Opcode::Branch) ||
           (reference.kind == Static && tracedStatics_.contains(reference.bits));
  }

  auto namingOf(Reference referent) -> Naming& {
    const auto [found, isNew] = namings_.try_emplace(std::pair(referent.kind, referent.bits));
    Word& word = found->second.word;
    if (isNew && referent == anyCodeTag) {
      word.kind = Word::Kind::AllTags;
    } else if (isNew && referent == anyEscapingFunction) {
      word.kind = Word::Kind::Escaping;
    } else if (isNew) {
      word.index = static_cast<uint32_t>(out_.referents.size());
      out_.referents.push_back(referent);
    }
    return found->second;
  }

  void addOperands(List& list, const Instruction& instruction) {
    for (const Operand& operand : function_.operandsOf(instruction)) {
      if (!operand.value ||
          !isFollowed(function_.values[operand.value].constant, instruction.opcode)) {
        continue;
      }
      auto& [word, bit] = namingOf(function_.values[operand.value].constant);
      bit = bit != 0 ? bit : newBit();
      if (!covers(list.summary, bit)) {
        prepend(list, word, bit);
      }
    }
  }

  // The arm's own list may not be known yet.
  void addGuarded(List& list, BlockId arm) {
    const auto [found, isNew] = armBits_.try_emplace(arm);
    if (isNew) {
      found->second = newBit();
    }
    const Summary bit = found->second;
    if (covers(list.summary, bit)) {
      return;
    }
    prepend(list, {0, Word::Kind::List}, bit);
    guarded_.emplace_back(out_.words.size() - 1, arm);
    const Reference tag{Reference::Kind::CodeTag, function_.blocks[arm].guard};
    prepend(list, {namingOf(tag).word.index, Word::Kind::Guard}, bit);
  }

  void join(List& list, List other) {
    if (other.start == list.start || covers(list.summary, other.summary)) {
      return;
    }
    if (covers(other.summary, list.summary)) {
      list = other;
    } else {
      prepend(list, {other.start, Word::Kind::List}, other.summary);
    }
  }

  void prepend(List& list, Word word, Summary summary) {
    if (list.start != 0 && list.start != out_.words.size()) {
      out_.words.push_back({list.start, Word::Kind::List, true});
    }
    word.isLast = list.start == 0;
    out_.words.push_back(word);
    list = {static_cast<uint32_t>(out_.words.size()), list.summary | summary};
  }

  Function& function_;
  StaticReferences& out_;
  Store<BlockId, List> lists_;
  Set<uint64_t> tracedStatics_;
  Map<std::pair<Reference::Kind, uint64_t>, Naming> namings_;
  Map<BlockId, Summary> armBits_;
  uint32_t bits_ = 0;
  // The positions of the words that stand behind guards, with their arms.
  std::vector<std::pair<size_t, BlockId>> guarded_;
};

}  // namespace

auto isTraced(const Static& object) -> bool {
  return (object.shape != nullptr && object.shape->isMutable) ||
         std::ranges::any_of(object.fields, [](const Constant& field) {
           return field.kind != Constant::Kind::Bits;
         });
}

void listStaticReferences(Function& function) { ReferenceLister(function).run(); }

}  // namespace smelt::backend
