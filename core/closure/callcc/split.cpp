#include "core/closure/callcc/split.hpp"

#include <algorithm>

#include "core/cps/scopes.hpp"

namespace smelt::closure {
namespace {

using cps::BlockId;
using cps::LambdaId;
using cps::Transfer;
using cps::TransferKind;
using cps::VarId;

// All the callees of one call agree, so the first one answers for them.
auto reachesAny(const cps::Instance& instance, const flow::Facts& facts, BlockId block,
                const Set<Key>& functions) -> bool {
  Key first;
  flow::forEachCallee(instance, facts, block, [&](Key callee) { first = first ? first : callee; });
  return functions.contains(first);
}

struct Splitting {
  static constexpr memo::Work work{memo::Stage::Closure, "an instance with its continuations"};
  const flow::Facts* facts;
  // Those that take their continuations as arguments.
  std::vector<LambdaId> lambdas;
  // Whether each block calls such a function.
  Store<BlockId, bool> passesContinuations;
  bool isMain = false;

  auto compute(Hash key) const -> cps::Instance;
};

// Splits capturing lambdas: each block that is passed as a continuation becomes a lambda, and then
// so does each block that several of those reach.
class Splitter {
 public:
  explicit Splitter(const Splitting& splitting)
      : original_(*splitting.facts->instance),
        facts_(*splitting.facts),
        splitting_(splitting),
        scopes_(original_),
        out_(original_),
        closures_(original_.blocks.size()),
        homes_(original_.blocks.size()),
        lambdas_(original_.blocks.size()) {}

  auto run() -> cps::Instance {
    for (const BlockId block : original_.blocks.ids()) {
      if (!facts_.canRun[block] && !original_.blocks[block].transfer.targets.empty()) {
        out_.blocks[block] = {.parameters = original_.blocks[block].parameters};
      }
    }
    for (const LambdaId id : splitting_.lambdas) {
      split(id, splitting_.isMain);
    }
    cps::tidy(out_);
    return std::move(out_);
  }

 private:
  auto takesContinuations(BlockId block) const -> bool {
    return splitting_.passesContinuations[block];
  }

  // A block that only jumps on, such as one that raises `Overflow`, is copied rather than shared.
  auto isRelay(BlockId id) const -> bool {
    const cps::Block& block = original_.blocks[id];
    return block.parameters.empty() && block.statements.empty() && !closures_[id] &&
           block.transfer.kind == TransferKind::Jump && facts_.canRun[id] && homes_[id] != id &&
           !original_.blocks[block.transfer.targets[0]].parameters.empty();
  }

  auto newClosure() -> VarId { return out_.addVariable(Rep::Object, 1); }

  void makeHome(BlockId block) {
    closures_[block] = closures_[block] ? closures_[block] : newClosure();
    homes_[block] = block;
  }

  // Gives each block the block that begins its new lambda.
  void findHomes(const cps::Lambda& lambda) {
    homes_[lambda.entry] = lambda.entry;
    for (const BlockId block : lambda.blocks()) {
      const Transfer& transfer = out_.blocks[block].transfer;
      if (transfer.kind == TransferKind::Capture) {
        makeHome(transfer.targets[1]);
      } else if (takesContinuations(block)) {
        std::ranges::for_each(transfer.targets, [&](BlockId target) { makeHome(target); });
      }
    }
    for (bool changed = true; changed;) {
      changed = false;
      for (const BlockId block : lambda.blocks()) {
        homes_[block] = homes_[block] == block ? block : BlockId();
      }
      for (const BlockId block : lambda.blocks()) {
        if (!homes_[block]) {
          continue;
        }
        for (BlockId target : out_.blocks[block].transfer.targets) {
          target = isRelay(target) ? original_.blocks[target].transfer.targets[0] : target;
          if (!homes_[target]) {
            homes_[target] = homes_[block];
          } else if (homes_[target] != homes_[block] && homes_[target] != target) {
            makeHome(target);
            // Blocks that were placed already may have to move.
            changed |= target <= block;
          }
        }
      }
    }
  }

  // `main` is given no continuations, so it makes two that end the program.
  auto finalContinuation(Key key, cps::Vars parameters) -> LambdaId {
    const LambdaId id = out_.addLambda(key, {}, newClosure(), std::move(parameters), {});
    out_.blocks[out_.lambdas[id].entry].transfer = {.kind = TransferKind::Jump,
                                                    .targets = {out_.lambdas[id].returns}};
    return id;
  }

  void receiveContinuations(const cps::Lambda& lambda, bool isMain) {
    if (isMain) {
      const LambdaId returns = finalContinuation(keyOf(lambda.key, "return"), {});
      const LambdaId raises =
          finalContinuation(keyOf(lambda.key, "raise"), {out_.addVariable(Rep::Object)});
      closures_[lambda.returns] = out_.lambdas[returns].self;
      closures_[lambda.raises] = out_.lambdas[raises].self;
      auto& statements = out_.blocks[lambda.entry].statements;
      statements.insert(statements.begin(), cps::Define{{returns, raises}});
    }
    for (const BlockId exit : {lambda.returns, lambda.raises}) {
      makeHome(exit);
      if (!isMain) {
        out_.blocks[lambda.entry].parameters.push_back(closures_[exit]);
      }
    }
  }

  void split(LambdaId id, bool isMain) {
    const cps::Lambda& lambda = original_.lambdas[id];
    receiveContinuations(lambda, isMain);
    findHomes(lambda);
    const IdRange<BlockId> body{lambda.returns.index, lambda.entry.index};
    Map<BlockId, cps::Define> definitions;
    uint32_t ordinal = 0;
    for (const BlockId block : body) {
      if (homes_[block] != block) {
        continue;
      }
      cps::Origin origin = lambda.origin;
      origin.site.directives = Directives(Inlining::Weighed, origin.site.directives.noAlloc());
      // Only its fresh exits are wanted when the lambda itself is the home.
      const LambdaId made = out_.addLambda(keyOf(lambda.key, "continuation", ordinal++), origin,
                                           closures_[block], {}, {});
      out_.lambdas[made].entry = block;
      out_.lambdas[made].scope = lambda.scope;
      lambdas_[block] = made;
      if (block == lambda.entry) {
        out_.lambdas[id].returns = out_.lambdas[made].returns;
        out_.lambdas[id].raises = out_.lambdas[made].raises;
        continue;
      }
      BlockId above = scopes_.immediateDominator(block);
      while (!homes_[above]) {
        above = scopes_.immediateDominator(above);
      }
      out_.lambdas[made].place = original_.blocks[above].transfer.place;
      definitions[above].lambdas.push_back(made);
    }
    for (const BlockId block : body) {
      if (const auto found = definitions.find(block); found != definitions.end()) {
        out_.blocks[block].statements.emplace_back(std::move(found->second));
      }
      if (homes_[block] && facts_.canRun[block]) {
        Transfer transfer = rewrite(block);
        transfer.place = original_.blocks[block].transfer.place;
        out_.blocks[block].transfer = std::move(transfer);
      }
    }
  }

  auto tailCall(BlockId from, cps::Vars operands, const Site& site = {}) const -> Transfer {
    const cps::Lambda& home = out_.lambdas[lambdas_[homes_[from]]];
    return {.kind = TransferKind::Call,
            .arguments = std::move(operands),
            .targets = {home.returns, home.raises},
            .site = site};
  }

  auto jump(BlockId from, BlockId target, cps::Vars arguments) -> Transfer {
    if (!closures_[target]) {
      return {.kind = TransferKind::Jump,
              .arguments = std::move(arguments),
              .targets = {localTarget(from, target)}};
    }
    arguments.insert(arguments.begin(), closures_[target]);
    return tailCall(from, std::move(arguments));
  }

  // A block in the same lambda as `from` that does what `target` does.
  auto localTarget(BlockId from, BlockId target) -> BlockId {
    cps::Block made;
    if (isRelay(target)) {
      const Transfer& relay = original_.blocks[target].transfer;
      made.transfer = jump(from, relay.targets[0], relay.arguments);
    } else if (closures_[target]) {
      for (const VarId parameter : original_.blocks[target].parameters) {
        made.parameters.push_back(out_.addVariableLike(parameter));
      }
      made.transfer = jump(from, target, made.parameters);
    } else {
      return target;
    }
    return out_.blocks.add(std::move(made));
  }

  auto rewrite(BlockId block) -> Transfer {
    Transfer transfer = original_.blocks[block].transfer;
    if (transfer.kind == TransferKind::Jump) {
      return jump(block, transfer.targets[0], std::move(transfer.arguments));
    }
    if (transfer.kind == TransferKind::Capture) {
      return jump(block, transfer.targets[0], {closures_[transfer.targets[1]]});
    }
    if (transfer.kind == TransferKind::Throw) {
      return tailCall(block, std::move(transfer.arguments));
    }
    if (takesContinuations(block)) {
      for (const BlockId target : transfer.targets) {
        transfer.arguments.push_back(closures_[target]);
      }
      return tailCall(block, std::move(transfer.arguments), transfer.site);
    }
    for (BlockId& target : transfer.targets) {
      target = localTarget(block, target);
    }
    return transfer;
  }

  const cps::Instance& original_;
  const flow::Facts& facts_;
  const Splitting& splitting_;
  cps::Scopes scopes_;
  cps::Instance out_;
  // The closure that each block has become.
  Store<BlockId, VarId> closures_;
  Store<BlockId, BlockId> homes_;
  // By home.
  Store<BlockId, LambdaId> lambdas_;
};

auto Splitting::compute(Hash key) const -> cps::Instance {
  cps::Instance made = Splitter(*this).run();
  made.hash = key;
  return made;
}

}  // namespace

auto withContinuations(memo::Request& request, const flow::Facts& facts, const Set<Key>& capturing,
                       bool isMain) -> cps::InstancePtr {
  const cps::Instance& instance = *facts.instance;
  Splitting splitting{.facts = &facts, .isMain = isMain};
  for (const LambdaId id : instance.lambdas.ids()) {
    if (capturing.contains(instance.lambdas[id].key)) {
      splitting.lambdas.push_back(id);
    }
  }
  if (splitting.lambdas.empty()) {
    return facts.instance;
  }
  for (const BlockId block : instance.blocks.ids()) {
    splitting.passesContinuations.add(reachesAny(instance, facts, block, capturing));
  }
  return request.memo(splitting);
}

}  // namespace smelt::closure
