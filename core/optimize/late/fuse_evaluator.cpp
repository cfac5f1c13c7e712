// A version takes as parameters every live value that its pattern does not fix, so the result is in
// single assignment form at once; `propagate` drops the parameters that never change. The blocks
// between two joins form a tree, which is walked depth first.
#include "core/optimize/late/fuse_evaluator.hpp"

#include <algorithm>

#include "core/optimize/analysis/definitions.hpp"

namespace smelt::optimize {
namespace {

// How often one source may occur on the way down a pattern. More is taken for a recursive type. A
// pipeline nests one wrapper of a continuation for each of its stages.
constexpr long mostNestedData = 2;
constexpr long mostNestedClosures = 12;
constexpr size_t largestPattern = 600;

struct Record {
  // Null for a value that exists at run time.
  const Shape* shape = nullptr;
  RecordSource source = 0;
  Values fields;
  debug::Place place;
};

// A pattern lists the nodes of a join's live values in preorder.
struct Node {
  enum class Kind : uint8_t { Parameter, Constant, Record, SameRef };
  Kind kind = Kind::Parameter;
  // A value like it, the constant, or the record on the edge that came first.
  ValueId value;
};

class Evaluator {
 public:
  Evaluator(Function& function, const VersionPlan& plan, RecordSources& sources)
      : function_(function), plan_(plan), sources_(sources), values_(function.values.size()) {
    for (const ValueId value : values_.ids()) {
      values_[value] = value;
    }
  }

  auto run() -> Versions {
    const Values parameters = copiesOf(function_.blocks[entryBlock].parameters);
    evaluateTree(entryBlock, result_.blocks.add({parameters, {}, {}}), parameters);
    while (!waiting_.empty() && result_.outcome != Versions::Outcome::TooLarge) {
      const size_t next = waiting_.back();
      waiting_.pop_back();
      evaluateVersion(next);
    }
    return std::move(result_);
  }

 private:
  struct Version {
    BlockId original;
    BlockId block;
    std::vector<Node> pattern;
  };

  // An edge that is yet to be followed, from the new block `from`.
  struct Edge {
    BlockId original;
    BlockId from;
    Values arguments;
    size_t assignments = 0;
  };

  struct Assignment {
    ValueId ref;
    uint32_t field = 0;
    ValueId before;
  };

  // What arrives at a join on one edge.
  struct Arrival {
    Hasher key;
    std::vector<Node> pattern;
    Values arguments;
    Values refs;
    SmallVector<RecordSource, 16> enclosing;
  };

  auto copiesOf(const Values& variables) -> Values {
    Values copies;
    for (const ValueId variable : variables) {
      copies.push_back(variableLike(function_, variable));
    }
    return copies;
  }

  auto isVirtual(ValueId value) const -> bool {
    return value.index < records_.size() && records_[value].shape != nullptr;
  }

  auto addRecord(ValueId like, Record record) -> ValueId {
    const ValueId value = variableLike(function_, like);
    records_.resize(value.index + 1);
    records_[value] = std::move(record);
    return value;
  }

  void reject(RecordSource source) {
    sources_.reject(source);
    if (result_.outcome == Versions::Outcome::Done) {
      result_.outcome = Versions::Outcome::Spoilt;
    }
  }

  void grow(size_t size) {
    size_ += size;
    if (size_ > plan_.budget) {
      giveUp();
    }
  }

  // A source that nests in itself is the likeliest cause.
  void giveUp() {
    if (deepest_.first > 1) {
      sources_.reject(deepest_.second);
    }
    result_.outcome = Versions::Outcome::TooLarge;
  }

  void emit(BlockId block, Instruction instruction) {
    result_.blocks[block].instructions.push_back(std::move(instruction));
    grow(1);
  }

  // Builds a virtual record for a use that needs it whole. In a loop that would save nothing,
  // unless it is static; and a ref has only one identity.
  auto whole(ValueId value, BlockId block, bool inLoop) -> ValueId {
    if (!isVirtual(value)) {
      return value;
    }
    Record record = records_[value];
    const ValueId built = variableLike(function_, value);
    if (record.shape->isMutable || result_.outcome == Versions::Outcome::TooLarge) {
      reject(record.source);
      return built;
    }
    std::vector<Constant> constants;
    for (ValueId& field : record.fields) {
      field = whole(field, block, inLoop);
      if (const Constant* constant = function_.constantOf(field)) {
        constants.push_back(*constant);
      }
    }
    if (constants.size() == record.fields.size()) {
      grow(1);
      return function_.addConstant(staticRecord(record.shape, std::move(constants)));
    }
    if (inLoop) {
      reject(record.source);
    }
    emit(block, {constructOf(record.shape), built, std::move(record.fields), record.place});
    return built;
  }

  // Says whether that took care of the instruction.
  auto evaluateOnRecord(const Instruction& instruction) -> bool {
    const Values& arguments = instruction.arguments;
    const Operation& operation = instruction.operation;
    if (operation.op == Op::Construct && sources_.isVirtual(instruction.result.index)) {
      values_[instruction.result] =
          addRecord(instruction.result,
                    {operation.shape, instruction.result.index, arguments, instruction.place});
      return true;
    }
    if (operation.op != Op::Select && operation.op != Op::Update) {
      return false;
    }
    if (!isVirtual(arguments[0])) {
      const Constant* constant = function_.constantOf(arguments[0]);
      const Static* object = constant != nullptr ? constant->object.get() : nullptr;
      const bool folds = object != nullptr && object->shape != nullptr &&
                         !object->shape->isMutable && canSelect(object->shape, operation);
      if (folds) {
        values_[instruction.result] = function_.addConstant(object->fields[operation.index]);
      }
      return folds;
    }
    if (!canSelect(records_[arguments[0]].shape, operation)) {
      // This path cannot run.
      if (instruction.result) {
        values_[instruction.result] =
            function_.addConstant(placeholder(function_.values[instruction.result].rep));
      }
      return true;
    }
    ValueId& field = records_[arguments[0]].fields[operation.index];
    if (operation.op == Op::Select) {
      values_[instruction.result] = field;
    } else {
      assignments_.push_back({arguments[0], operation.index, std::exchange(field, arguments[1])});
    }
    return true;
  }

  void evaluateBlock(BlockId original, BlockId block) {
    const Frequency& frequency = plan_.frequencies[original];
    const bool inLoop = frequency.cycle != 0 && !frequency.cold;
    const auto translate = [&](Values& arguments) {
      std::ranges::for_each(arguments, [&](ValueId& value) { value = values_[value]; });
    };
    const auto build = [&](Values& arguments) {
      std::ranges::for_each(arguments, [&](ValueId& each) { each = whole(each, block, inLoop); });
    };
    for (Instruction instruction : function_.blocks[original].instructions) {
      translate(instruction.arguments);
      if (evaluateOnRecord(instruction)) {
        continue;
      }
      build(instruction.arguments);
      if (instruction.result) {
        const ValueId copy = variableLike(function_, instruction.result);
        instruction.result = values_[instruction.result] = copy;
      }
      emit(block, std::move(instruction));
    }
    Transfer transfer = function_.blocks[original].transfer;
    translate(transfer.arguments);
    if (transfer.kind == TransferKind::Jump) {
      edges_.push_back({transfer.targets[0], block, transfer.arguments, assignments_.size()});
      return;
    }
    if (const BlockId target = knownTarget(transfer)) {
      edges_.push_back({target, block, {}, assignments_.size()});
      return;
    }
    build(transfer.arguments);
    for (BlockId& target : transfer.targets) {
      const Values parameters = copiesOf(function_.blocks[target].parameters);
      const BlockId landing = result_.blocks.add({parameters, {}, {}});
      edges_.push_back({std::exchange(target, landing), landing, parameters, assignments_.size()});
    }
    grow(transfer.targets.size());
    result_.blocks[block].transfer = std::move(transfer);
  }

  auto knownTarget(const Transfer& transfer) const -> BlockId {
    if (!isTest(transfer)) {
      return {};
    }
    const ValueId tested = transfer.arguments[0];
    if (isVirtual(tested)) {
      return targetFor(transfer, records_[tested].shape);
    }
    const Constant* constant = function_.constantOf(tested);
    return constant != nullptr ? targetFor(transfer, *constant) : BlockId();
  }

  void bind(const Values& variables, std::span<const ValueId> values) {
    for (size_t index = 0; index < variables.size(); ++index) {
      values_[variables[index]] = values[index];
    }
  }

  void evaluateTree(BlockId root, BlockId block, std::span<const ValueId> arguments) {
    bind(function_.blocks[root].parameters, arguments);
    evaluateBlock(root, block);
    while (!edges_.empty() && result_.outcome != Versions::Outcome::TooLarge) {
      const Edge edge = std::move(edges_.back());
      edges_.pop_back();
      for (; assignments_.size() > edge.assignments; assignments_.pop_back()) {
        const Assignment& undone = assignments_.back();
        records_[undone.ref].fields[undone.field] = undone.before;
      }
      if (plan_.flow.predecessors(edge.original).size() > 1) {
        arrive(edge);
      } else {
        bind(function_.blocks[edge.original].parameters, edge.arguments);
        evaluateBlock(edge.original, edge.from);
      }
    }
    assignments_.clear();
  }

  // The virtual record that stands for a static one, if that is worth having. Otherwise none.
  auto expand(ValueId value) -> ValueId {
    const std::shared_ptr<const Static> object = function_.constantOf(value)->object;
    if (!object || object->shape == nullptr || object->shape->isMutable || object->fields.empty()) {
      return {};
    }
    const bool isClosure = object->fields[0].kind == Constant::Kind::CodeTag;
    if (!isClosure && !plan_.shapes.contains(object->shape)) {
      return {};
    }
    Record record{
        object->shape,
        sources_.ofStatic(hashOf(object->shape->hash, isClosure ? object->fields[0].bits : 0)),
        {}};
    if (!sources_.isVirtual(record.source)) {
      return {};
    }
    for (const Constant& field : object->fields) {
      record.fields.push_back(function_.addConstant(field));
    }
    return addRecord(value, std::move(record));
  }

  auto nestsTooDeeply(const Record& record, const Arrival& arrival) -> bool {
    const Constant* first =
        record.fields.empty() ? nullptr : function_.constantOf(record.fields[0]);
    const bool isClosure = first != nullptr && first->kind == Constant::Kind::CodeTag;
    const long depth = 1 + std::ranges::count(arrival.enclosing, sources_.leaderOf(record.source));
    deepest_ = std::max(deepest_, {depth, record.source});
    return depth > (isClosure ? mostNestedClosures : mostNestedData);
  }

  // Says whether the record is now part of the pattern.
  auto describeRecord(ValueId value, Arrival& arrival) -> bool {
    const Record record = records_[value];
    if (const auto* seen = std::ranges::find(arrival.refs, value); seen != arrival.refs.end()) {
      arrival.key.add(Node::Kind::SameRef, seen - arrival.refs.begin());
      arrival.pattern.push_back({Node::Kind::SameRef, value});
      return true;
    }
    if (!sources_.isVirtual(record.source) || nestsTooDeeply(record, arrival) ||
        arrival.pattern.size() > largestPattern) {
      reject(record.source);
      return false;
    }
    if (record.shape->isMutable) {
      arrival.refs.push_back(value);
    }
    arrival.key.add(Node::Kind::Record, record.shape->hash);
    arrival.pattern.push_back({Node::Kind::Record, value});
    arrival.enclosing.push_back(sources_.leaderOf(record.source));
    for (const ValueId field : record.fields) {
      describe(field, true, arrival);
    }
    arrival.enclosing.pop_back();
    return true;
  }

  void describe(ValueId value, bool tracked, Arrival& arrival) {
    if (const Constant* constant = function_.constantOf(value)) {
      const bool isImmediate = constant->rep == Rep::Object && !constant->object;
      if (constant->kind == Constant::Kind::CodeTag || (tracked && isImmediate)) {
        arrival.key.add(Node::Kind::Constant, *constant);
        arrival.pattern.push_back({Node::Kind::Constant, value});
        return;
      }
      const ValueId expanded = tracked ? expand(value) : ValueId();
      value = expanded ? expanded : value;
    }
    if (!isVirtual(value) || !describeRecord(value, arrival)) {
      arrival.key.add(Node::Kind::Parameter);
      arrival.pattern.push_back({Node::Kind::Parameter, value});
      arrival.arguments.push_back(value);
    }
  }

  void arrive(const Edge& edge) {
    Arrival arrival;
    arrival.key.add(edge.original);
    const Values& parameters = function_.blocks[edge.original].parameters;
    for (size_t index = 0; index < parameters.size(); ++index) {
      describe(edge.arguments[index], plan_.tracked[parameters[index]] != 0, arrival);
    }
    for (const ValueId variable : plan_.liveAtJoins[edge.original]) {
      describe(values_[variable], plan_.tracked[variable] != 0, arrival);
    }
    const auto [found, isNew] = numbers_.try_emplace(arrival.key.hash(), versions_.size());
    if (isNew) {
      waiting_.push_back(found->second);
      versions_.push_back({edge.original, result_.blocks.add({}), std::move(arrival.pattern)});
      grow(1);
    }
    const Version& version = versions_[found->second];
    for (size_t index = 0; !isNew && index < version.pattern.size(); ++index) {
      if (version.pattern[index].kind == Node::Kind::Record) {
        sources_.unite(records_[version.pattern[index].value].source,
                       records_[arrival.pattern[index].value].source);
      }
    }
    result_.blocks[edge.from].transfer = jumpTo(version.block, std::move(arrival.arguments));
  }

  // Makes the next value of a pattern anew. `refs` pairs the pattern's refs with the new ones.
  auto instantiate(const Node*& next, BlockId block, Map<ValueId, ValueId>& refs) -> ValueId {
    const Node node = *next++;
    switch (node.kind) {
      case Node::Kind::Parameter:
        return result_.blocks[block].parameters.emplace_back(variableLike(function_, node.value));
      case Node::Kind::Constant:
        return node.value;
      case Node::Kind::SameRef:
        return refs[node.value];
      default:
        break;
    }
    const ValueId value = addRecord(node.value, records_[node.value]);
    if (records_[value].shape->isMutable) {
      refs[node.value] = value;
    }
    // The recursion adds records, which may move this one.
    const size_t fields = records_[value].fields.size();
    for (size_t index = 0; index < fields; ++index) {
      const ValueId field = instantiate(next, block, refs);
      records_[value].fields[index] = field;
    }
    return value;
  }

  void evaluateVersion(size_t number) {
    const BlockId original = versions_[number].original;
    const BlockId block = versions_[number].block;
    const Node* next = versions_[number].pattern.data();
    Map<ValueId, ValueId> refs;
    Values arguments(function_.blocks[original].parameters.size());
    for (ValueId& argument : arguments) {
      argument = instantiate(next, block, refs);
    }
    for (const ValueId variable : plan_.liveAtJoins[original]) {
      values_[variable] = instantiate(next, block, refs);
    }
    evaluateTree(original, block, arguments);
  }

  Function& function_;
  const VersionPlan& plan_;
  RecordSources& sources_;
  Versions result_;
  size_t size_ = 0;
  // What each original value is on the present path.
  Store<ValueId, ValueId> values_;
  Store<ValueId, Record> records_;
  // To virtual refs, on the present path.
  std::vector<Assignment> assignments_;
  std::vector<Edge> edges_;
  std::vector<Version> versions_;
  Map<Hash, size_t> numbers_;
  std::vector<size_t> waiting_;
  std::pair<long, RecordSource> deepest_;
};

}  // namespace

auto makeVersions(Function& function, const VersionPlan& plan, RecordSources& sources) -> Versions {
  return Evaluator(function, plan, sources).run();
}

}  // namespace smelt::optimize
