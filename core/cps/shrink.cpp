#include "core/cps/shrink.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "core/base/code_options.hpp"
#include "core/base/fold.hpp"
#include "core/cps/side_calls.hpp"

namespace smelt::cps {
namespace {

// Each round is linear. What a longer chain of higher-order calls leaves goes to flow analysis.
constexpr int maximumRounds = 12;

// The lambdas that are defined in reachable code, and their blocks. Each lambda comes after
// the one that defines it.
struct Walk {
  std::vector<BlockId> code;
  std::vector<LambdaId> lambdas{rootLambda};

  explicit Walk(const Instance& instance) {
    Store<BlockId, bool> seen(instance.blocks.size(), false);
    for (size_t next = 0; next < lambdas.size(); ++next) {
      for (const BlockId id :
           reversePostorder(instance, instance.lambdas[lambdas[next]].entry, seen)) {
        code.push_back(id);
        for (const Statement& statement : instance.blocks[id].statements) {
          if (const auto* define = std::get_if<Define>(&statement)) {
            lambdas.insert(lambdas.end(), define->lambdas.begin(), define->lambdas.end());
          }
        }
      }
    }
  }
};

class Shrinker {
 public:
  Shrinker(memo::Choices choices, Instance& instance)
      : choices_(choices),
        instance_(instance),
        replacements_(instance.variables.size()),
        forwards_(instance.blocks.size()) {}

  void run() {
    for (int round = 1;; ++round) {
      const bool exposed = simplify();
      countUses();
      sweep();
      if (round == maximumRounds || !(contify() || (exposed && liveLambdas_.size() > 1))) {
        return;
      }
    }
  }

 private:
  auto resolve(VarId variable) -> VarId {
    VarId found = variable;
    while (found.index < replacements_.size() && replacements_[found]) {
      found = replacements_[found];
    }
    if (found != variable) {
      replacements_[variable] = found;
    }
    return found;
  }

  auto resolve(BlockId block) -> BlockId {
    BlockId found = block;
    while (forwards_[found]) {
      found = forwards_[found];
    }
    if (found != block) {
      forwards_[block] = found;
    }
    return found;
  }

  void replace(VarId variable, VarId with) {
    replacements_[variable] = with;
    if (Var& kept = instance_.variables[with]; kept.name.empty() && !kept.isFloating()) {
      kept.name = instance_.variables[variable].name;
      kept.site = instance_.variables[variable].site;
    }
  }

  // Merges blocks, folds what is known, and removes parameters that have only one value. Returns
  // whether it did the last, which can expose more.
  auto simplify() -> bool {
    const Walk walk(instance_);
    arrivals_ = Store<BlockId, Arrivals>(instance_.blocks.size());
    for (const LambdaId id : walk.lambdas) {
      const Lambda& lambda = instance_.lambdas[id];
      arrivals_[lambda.entry].isFixed = true;
      arrivals_[lambda.returns].isFixed = arrivals_[lambda.raises].isFixed = true;
    }
    for (const BlockId id : walk.code) {
      const Transfer& transfer = instance_.blocks[id].transfer;
      for (const BlockId target : transfer.targets) {
        ++arrivals_[target].count;
        arrivals_[target].isFixed |= transfer.kind != TransferKind::Jump;
      }
    }
    constructions_ = Store<VarId, Position>(instance_.variables.size());
    for (const BlockId id : walk.code) {
      if (!arrivals_[id].isMerged) {
        simplifyBlock(id);
      }
    }
    bool exposed = false;
    for (const BlockId id : walk.code) {
      if (!arrivals_[id].isMerged && !arrivals_[id].isFixed) {
        exposed |= removeSingleValuedParameters(id);
      }
    }
    return exposed;
  }

  void simplifyBlock(BlockId id) {
    Block& block = instance_.blocks[id];
    std::vector<Statement> pending = std::exchange(block.statements, {});
    while (true) {
      for (Statement& statement : pending) {
        auto* operate = std::get_if<Operate>(&statement);
        if (operate == nullptr || !foldOperate(*operate, {id, block.statements.size()})) {
          block.statements.push_back(std::move(statement));
        }
      }
      foldTransfer(block.transfer);
      if (block.transfer.kind != TransferKind::Jump) {
        return;
      }
      Arrivals& arrivals = arrivals_[block.transfer.targets[0]];
      if (arrivals.count != 1 || arrivals.isFixed) {
        arrivals.jumps.push_back(id);
        return;
      }
      arrivals.isMerged = true;
      Block next = std::move(instance_.blocks[block.transfer.targets[0]]);
      for (size_t index = 0; index < next.parameters.size(); ++index) {
        replace(next.parameters[index], block.transfer.arguments[index]);
      }
      pending = std::move(next.statements);
      block.transfer = std::move(next.transfer);
      block.resolved.insert(block.resolved.end(), next.resolved.begin(), next.resolved.end());
    }
  }

  // Where a statement stands.
  struct Position {
    BlockId block;
    size_t index = 0;
  };

  auto constructionOf(VarId variable) const -> const Operate* {
    if (variable.index >= constructions_.size() || !constructions_[variable].block) {
      return nullptr;
    }
    const Position at = constructions_[variable];
    return &std::get<Operate>(instance_.blocks[at.block].statements[at.index]);
  }

  // Returns whether the statement is gone.
  auto foldOperate(Operate& operate, Position position) -> bool {
    bool allPlainConstants = true;
    for (VarId& argument : operate.arguments) {
      argument = resolve(argument);
      // Flow analysis would lose a boolean that went into static data.
      allPlainConstants &=
          instance_.variables[argument].constant && instance_.variables[argument].leaves == 0;
    }
    const Operation& operation = operate.operation;
    if (!operate.result || operation.effect() > Effect::Guarded) {
      return false;
    }
    if (operation.op == Op::Select) {
      const Operate* made = constructionOf(operate.arguments[0]);
      if (made != nullptr && made->operation.shape == operation.shape &&
          made->carry.cell == operate.carry.cell) {
        replace(operate.result, resolve(made->arguments[operation.index]));
        return true;
      }
    }
    const Var result = instance_.variables[operate.result];
    if (allPlainConstants && (result.leaves == 0 || operate.carry.kind == Carry::Kind::None)) {
      SmallVector<Constant> constants;
      for (const VarId argument : operate.arguments) {
        constants.push_back(*instance_.constantOf(argument));
      }
      if (std::optional<Constant> folded = fold(operation, result.rep, constants)) {
        replace(operate.result, instance_.addConstant(*std::move(folded), result.leaves));
        return true;
      }
    }
    if (operation.op == Op::Construct) {
      constructions_[operate.result] = position;
    }
    return false;
  }

  // The label that a branch, switch or case is sure to see.
  auto knownLabel(const Transfer& transfer) const -> std::optional<uint64_t> {
    const Constant* constant = instance_.constantOf(transfer.arguments[0]);
    if (transfer.kind != TransferKind::Case) {
      return constant != nullptr ? std::optional(constant->bits) : std::nullopt;
    }
    if (const Operate* made = constructionOf(transfer.arguments[0])) {
      return transfer.family.immediates + made->operation.shape->tag;
    }
    if (constant != nullptr && constant->kind == Constant::Kind::Bits) {
      return constant->bits / 2;
    }
    return std::nullopt;
  }

  void foldTransfer(Transfer& transfer) {
    for (VarId& argument : transfer.arguments) {
      argument = resolve(argument);
    }
    if (transfer.kind != TransferKind::Branch && transfer.kind != TransferKind::Switch &&
        transfer.kind != TransferKind::Case) {
      return;
    }
    if (const std::optional<uint64_t> label = knownLabel(transfer)) {
      const auto listed = std::ranges::find(transfer.labels, *label) - transfer.labels.begin();
      const size_t taken = transfer.kind == TransferKind::Branch ? 1 - *label : listed;
      transfer = {.kind = TransferKind::Jump,
                  .targets = {transfer.targets[taken]},
                  .place = transfer.place};
    }
  }

  auto removeSingleValuedParameters(BlockId id) -> bool {
    Vars& parameters = instance_.blocks[id].parameters;
    const size_t before = parameters.size();
    for (size_t index = parameters.size(); index-- > 0;) {
      // Whether a function is the same all round a loop is for unchanged-variable analysis to say.
      const Var& parameter = instance_.variables[parameters[index]];
      if (parameter.leaves != 0 && parameter.rep == Rep::Object && arrivals_[id].jumps.size() > 1) {
        continue;
      }
      VarId only;
      bool isSingle = true;
      for (const BlockId from : arrivals_[id].jumps) {
        const VarId passed = resolve(instance_.blocks[from].transfer.arguments[index]);
        isSingle &= passed == parameters[index] || !only || passed == only;
        only = passed == parameters[index] ? only : passed;
      }
      if (isSingle && only) {
        replace(parameters[index], only);
        parameters.erase(parameters.begin() + index);
        for (const BlockId from : arrivals_[id].jumps) {
          Vars& arguments = instance_.blocks[from].transfer.arguments;
          arguments.erase(arguments.begin() + index);
        }
      }
    }
    return parameters.size() != before;
  }

  // Finds what is live, from the root's effects inward, and how each lambda is used.
  void countUses() {
    Store<VarId, Operate*> unneeded(instance_.variables.size(), nullptr);
    Store<BlockId, bool> seen(instance_.blocks.size(), false);
    isUsed_ = Store<VarId, bool>(instance_.variables.size(), false);
    uses_ = Store<LambdaId, Uses>(instance_.lambdas.size());
    liveLambdas_ = {rootLambda};
    liveBlocks_.clear();
    std::vector<Operate*> needed;
    LambdaId host;
    const auto use = [&](VarId& variable, BlockId caller = {}) {
      variable = resolve(variable);
      const LambdaId lambda = instance_.variables[variable].lambda;
      if (lambda && caller) {
        uses_[lambda].calls.push_back(caller);
        uses_[lambda].host = host;
      } else if (lambda) {
        uses_[lambda].asValue = true;
      }
      if (!isUsed_[variable] && lambda) {
        liveLambdas_.push_back(lambda);
      } else if (!isUsed_[variable] && unneeded[variable] != nullptr) {
        needed.push_back(unneeded[variable]);
      }
      isUsed_[variable] = true;
    };
    // A definition is met before its uses, since it dominates them.
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows during the loop.
    for (size_t next = 0; next < liveLambdas_.size(); ++next) {
      host = liveLambdas_[next];
      const BlockId entry = instance_.lambdas[host].entry;
      for (const BlockId id : reversePostorder(instance_, entry, seen)) {
        liveBlocks_.push_back(id);
        Block& block = instance_.blocks[id];
        for (Statement& statement : block.statements) {
          auto* operate = std::get_if<Operate>(&statement);
          if (operate != nullptr && isRemovable(*operate)) {
            unneeded[operate->result] = operate;
          } else if (operate != nullptr) {
            needed.push_back(operate);
          }
        }
        for (VarId& argument : block.transfer.arguments) {
          const bool isCallee = block.transfer.kind == TransferKind::Call &&
                                &argument == block.transfer.arguments.data();
          use(argument, isCallee ? id : BlockId());
        }
        while (!needed.empty()) {
          Operate* operate = needed.back();
          needed.pop_back();
          std::ranges::for_each(operate->arguments, use);
        }
      }
    }
  }

  static auto isRemovable(const Operate& operate) -> bool {
    return operate.result && operate.operation.effect() < Effect::Writes;
  }

  void sweep() {
    for (const BlockId id : liveBlocks_) {
      auto& statements = instance_.blocks[id].statements;
      for (Statement& statement : statements) {
        if (auto* define = std::get_if<Define>(&statement)) {
          std::erase_if(define->lambdas,
                        [&](LambdaId lambda) { return !isUsed_[instance_.lambdas[lambda].self]; });
        }
      }
      std::erase_if(statements, [&](const Statement& statement) {
        const auto* operate = std::get_if<Operate>(&statement);
        return operate == nullptr ? std::get<Define>(statement).lambdas.empty()
                                  : isRemovable(*operate) && !isUsed_[operate->result];
      });
    }
  }

  auto contify() -> bool {
    bool changed = false;
    // Inner lambdas first, since a function is often called again from one inside it.
    for (const LambdaId id : liveLambdas_ | std::views::drop(1) | std::views::reverse) {
      changed |=
          !uses_[id].asValue && !staysApart(id) && contify(instance_.lambdas[id], uses_[id].calls);
    }
    if (changed) {
      for (const BlockId id : liveBlocks_) {
        for (BlockId& target : instance_.blocks[id].transfer.targets) {
          target = resolve(target);
        }
      }
      sweep();
    }
    return changed;
  }

  auto staysApart(LambdaId id) -> bool {
    const Lambda& lambda = instance_.lambdas[id];
    const Uses& uses = uses_[id];
    const auto inliningAt = [&](BlockId call) {
      return inliningOf(instance_.blocks[call].transfer.site.directives.inlining(),
                        lambda.origin.site.directives.inlining());
    };
    if (std::ranges::count(uses.calls, Inlining::Forbidden, inliningAt) != 0) {
      return true;
    }
    return uses.calls.size() == 1 && inliningAt(uses.calls[0]) == Inlining::Weighed &&
           isSideCall(instance_, uses.host, uses.calls[0], lambda,
                      [this](BlockId block) { return resolve(block); });
  }

  auto contify(const Lambda& lambda, const std::vector<BlockId>& calls) -> bool {
    const std::pair own(lambda.returns, lambda.raises);
    std::optional<std::pair<BlockId, BlockId>> shared;
    for (const BlockId caller : calls) {
      const auto& targets = instance_.blocks[caller].transfer.targets;
      const std::pair continuations(resolve(targets[0]), resolve(targets[1]));
      if (continuations != own && shared.value_or(continuations) != continuations) {
        return false;
      }
      shared = continuations == own ? shared : continuations;
    }
    const Outcome outcome = calls.size() == 1 ? Outcome::Inlined : Outcome::Contified;
    if (!shared || !choices_.options().enabled(calls.size() == 1 ? "inline" : "contify") ||
        !choices_.spendFuel()) {
      return false;
    }
    debug::Place entered;
    for (const BlockId caller : calls) {
      const Transfer& call = instance_.blocks[caller].transfer;
      if (resolve(call.targets[0]) != lambda.returns) {
        entered = debug::eitherCall(instance_.scopes, entered, call.place);
      }
    }
    instance_.scopes[lambda.scope].outer = entered;
    std::tie(forwards_[lambda.returns], forwards_[lambda.raises]) = *shared;
    isUsed_[lambda.self] = false;
    for (const BlockId caller : calls) {
      Block& block = instance_.blocks[caller];
      const Site site = std::exchange(block.transfer.site, {});
      if (!takeOver(instance_.blocks[lambda.entry].transfer.site, site, outcome) && site) {
        block.resolved.push_back(static_cast<uint32_t>(instance_.resolved.size()));
        instance_.resolved.push_back({site, lambda.origin, outcome});
      }
      block.transfer.kind = TransferKind::Jump;
      block.transfer.arguments.erase(block.transfer.arguments.begin());
      block.transfer.targets = {lambda.entry};
    }
    return true;
  }

  struct Arrivals {
    uint32_t count = 0;
    // Something other than a jump arrives, so its parameters must stay.
    bool isFixed = false;
    bool isMerged = false;
    SmallVector<BlockId> jumps;
  };

  struct Uses {
    bool asValue = false;
    std::vector<BlockId> calls;
    // The lambda that makes the last of them.
    LambdaId host;
  };

  memo::Choices choices_;
  Instance& instance_;
  Store<VarId, VarId> replacements_;
  // The continuations that those of a contified lambda have become.
  Store<BlockId, BlockId> forwards_;
  Store<BlockId, Arrivals> arrivals_;
  Store<VarId, Position> constructions_;
  Store<VarId, bool> isUsed_;
  Store<LambdaId, Uses> uses_;
  std::vector<LambdaId> liveLambdas_;
  std::vector<BlockId> liveBlocks_;
};

}  // namespace

void shrink(memo::Choices choices, Instance& instance) { Shrinker(choices, instance).run(); }

}  // namespace smelt::cps
