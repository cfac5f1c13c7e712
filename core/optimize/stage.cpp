#include "core/optimize/stage.hpp"

#include <algorithm>
#include <deque>

#include "core/base/options.hpp"
#include "core/optimize/cleanup/passes.hpp"
#include "core/optimize/inline/deferred_costs.hpp"
#include "core/optimize/rounds/round.hpp"
#include "core/ssa/verify.hpp"

namespace smelt::optimize {

namespace {

// The pipeline. Each kind of round gives the others new work: inlining leaves functions with one
// place to return to, contification leaves fewer signatures, and a new signature makes callees
// small and closures known.
constexpr std::array allRounds{
    Phase::Inline, Phase::Contify,    Phase::Signatures,  //
    Phase::Inline, Phase::Contify,    Phase::Signatures,  //
    Phase::Inline, Phase::Signatures,                     //
    Phase::Inline, Phase::Late,
};
// It inlines nothing, and says so on each call.
constexpr std::array levelZeroRounds{Phase::Inline};

auto nameOf(Phase round) -> std::string_view {
  constexpr std::array names{"inline", "contify", "signatures", "finish"};
  return names[static_cast<size_t>(round)];
}

auto makeRound(std::span<const Phase> rounds, size_t position) -> std::unique_ptr<Round> {
  switch (rounds[position]) {
    case Phase::Inline:
      return inlineRound({static_cast<uint32_t>(position),
                          std::ranges::count(rounds.subspan(position), Phase::Inline) == 1});
    case Phase::Contify:
      return contifyRound();
    case Phase::Signatures:
      return signatureRound();
    case Phase::Late:
      return lateRound();
    case Phase::CleanUp:
      break;
  }
  throw InternalError("optimize: the clean-up is no round");
}

// The round in which `--dump` shows a pass. Only the first round cleans up every function.
auto positionShowing(Pass pass, std::span<const Phase> rounds) -> size_t {
  size_t position = rounds.size() - 1;
  while (position > 0 && rounds[position] != rowOf(pass).phase) {
    --position;
  }
  return position;
}

struct Summarising {
  static constexpr memo::Work work{memo::Stage::Optimize, "a function's summary"};
  ssa::StoredPtr function;
  std::vector<CalleeGuess> guesses;

  auto compute() const -> Unit {
    const ssa::FunctionPtr whole = function->whole();
    return guesses.empty() ? unitOf(function, *whole) : unitOf(withGuesses(*whole, guesses));
  }
};

}  // namespace

// The rounds under one assumption about rounding, with the states before, between and after them.
struct Rounds {
  Rounds(std::span<const Phase> chosen, Key main, bool varies)
      : kinds(chosen), roundingVaries(varies), fuel(kinds.size()) {
    states.emplace_back(main);
    for (size_t position = 0; position < kinds.size(); ++position) {
      rounds.push_back(makeRound(kinds, position));
      states.emplace_back(main);
    }
  }

  std::span<const Phase> kinds;
  bool roundingVaries;
  // What was left as each round began.
  std::vector<std::optional<uint64_t>> fuel;
  std::deque<ProgramState> states;
  std::vector<std::unique_ptr<Round>> rounds;
};

struct Stage::State {
  State(memo::Table<ssa::StoredFunction>& functions, Key entry) : input(functions), main(entry) {}

  void admit(memo::Request& request);
  void publish();

  memo::Table<ssa::StoredFunction>::Reader input;
  Key main;
  LikelyCallees likelyCallees;
  // The input, live or not.
  Map<Key, UnitPtr> units;
  // Those of it that set the rounding mode.
  Set<Key> roundingSetters;
  std::unique_ptr<Rounds> current;
  // The rounds before those, until the caches have given their work to the new ones.
  std::unique_ptr<Rounds> retired;
  memo::Table<ssa::Function> output;
  size_t lookups = 0;
};

void Stage::State::admit(memo::Request& request) {
  const auto changes = input.changes();
  std::vector<UnitPtr> made(changes.size());
  request.forEach(changes.size(), [&](size_t index) {
    if (const ssa::StoredPtr& function = changes[index].after) {
      made[index] = request.memo(
          Summarising{function, likelyCallees ? guessCallees(*function->whole(), likelyCallees)
                                              : std::vector<CalleeGuess>()});
    }
  });
  input.clear();
  for (size_t index = 0; index < changes.size(); ++index) {
    const Key key = changes[index].key;
    units.erase(key);
    roundingSetters.erase(key);
    if (current) {
      current->states[0].offer(key, made[index], false);
    }
    if (made[index]) {
      ++lookups;
      units.emplace(key, made[index]);
      if (made[index]->summary.setsRounding) {
        roundingSetters.insert(key);
      }
    }
  }
  if (!current || current->roundingVaries == roundingSetters.empty()) {
    retired = std::move(current);
    current = std::make_unique<Rounds>(
        request.options().level > 0 ? std::span<const Phase>(allRounds) : levelZeroRounds, main,
        !roundingSetters.empty());
    for (const auto& [key, unit] : units) {
      current->states[0].offer(key, unit, false);
    }
  }
  current->states[0].relink();
}

void Stage::State::publish() {
  ProgramState& last = current->states.back();
  if (retired) {
    output.assign(last.program().functions, [](const Function& function) { return function.key; });
    retired.reset();
  }
  for (const auto& [key, before, after] : last.takeChanges().functions) {
    output.set(key, after ? after->function->whole() : nullptr);
  }
}

auto passNames() -> std::vector<std::string_view> {
  std::vector<std::string_view> names;
  names.reserve(passTable.size());
  for (const PassInfo& pass : passTable) {
    names.push_back(pass.name);
  }
  return names;
}

Stage::Stage(memo::Table<ssa::StoredFunction>& functions, Key main, LikelyCallees likelyCallees)
    : state_(std::make_unique<State>(functions, main)) {
  state_->likelyCallees = std::move(likelyCallees);
}

Stage::~Stage() = default;

auto Stage::update(memo::Request& request) -> RoundTimes {
  request.enter(memo::Stage::Optimize);
  state_->lookups = 0;
  state_->admit(request);
  Rounds& rounds = *state_->current;
  size_t units = state_->units.size();
  RoundTimes milliseconds;
  for (size_t position = 0; position < rounds.kinds.size(); ++position) {
    ProgramState& input = rounds.states[position];
    ProgramState& output = rounds.states[position + 1];
    const auto started = std::chrono::steady_clock::now();
    rounds.fuel[position] = request.fuelLeft();
    RoundContext roundContext(request, {request.choices(), rounds.roundingVaries}, input, output);
    rounds.rounds[position]->update(roundContext);
    output.relink();
    if (request.options().verify) {
      ssa::verify(output.program(), nameOf(rounds.kinds[position]));
    }
    const auto time = std::chrono::steady_clock::now() - started;
    milliseconds[nameOf(rounds.kinds[position])] +=
        std::chrono::duration<double, std::milli>(time).count();
    state_->lookups += roundContext.lookups();
    units += output.rewritten() + (rounds.kinds[position] == Phase::Signatures ? input.size() : 0);
  }
  state_->publish();
  request.count(memo::Stage::Optimize, 0, units - std::min(units, state_->lookups));
  return milliseconds;
}

auto Stage::functions() -> memo::Table<ssa::Function>& { return state_->output; }

auto Stage::program() const -> ssa::Program { return {state_->output.sorted(), state_->main}; }

auto Stage::verdictOf(const ssa::Transfer& call) const -> InlineVerdict {
  InlineVerdict verdict = call.verdict;
  if (verdict.cost >= costBeforeRound) {
    const Rounds& rounds = *state_->current;
    const size_t last = positionShowing(Pass::Inline, rounds.kinds);
    const UnitPtr callee = verdict.cost == costBeforeRound
                               ? rounds.states[last].find(call.callee)
                               : rounds.states[last + 1].rewriteOf(call.callee);
    require(callee != nullptr, "optimize: a verdict weighs a function that is gone");
    verdict.cost = callee->summary.cost;
  }
  return verdict;
}

auto Stage::withCosts(ssa::Program program, const std::function<bool(Key)>& isShown) const
    -> ssa::Program {
  const auto lacksCost = [](const Block& block) {
    return block.transfer.verdict.cost >= costBeforeRound;
  };
  for (ssa::FunctionPtr& function : program.functions) {
    if ((!isShown || isShown(function->key)) && std::ranges::any_of(function->blocks, lacksCost)) {
      Function copy = *function;
      for (Block& block : copy.blocks) {
        block.transfer.verdict = verdictOf(block.transfer);
      }
      function = ssa::seal(std::move(copy));
    }
  }
  return program;
}

// No round keeps what a function was between its passes, so one is run again to look.
auto Stage::programAfter(std::string_view name, Options options) const -> ssa::Program {
  const Rounds& rounds = *state_->current;
  const auto pass =
      static_cast<Pass>(std::ranges::find(passTable, name, &PassInfo::name) - passTable.begin());
  const size_t position = positionShowing(pass, rounds.kinds);
  const std::vector<UnitPtr> units = rounds.states[position].units();
  ProgramState input(state_->main);
  for (const UnitPtr& unit : units) {
    input.offer(unit->function->key, unit, false);
  }
  input.relink();

  memo::Caches caches;
  options.fuel = rounds.fuel[position];
  memo::Request request(caches, options);
  ProgramState output(state_->main);
  RoundContext roundContext(request, {request.choices(), rounds.roundingVaries, pass}, input,
                            output);
  makeRound(rounds.kinds, position)->update(roundContext);

  ProgramState shown(state_->main);
  for (const UnitPtr& unit : units) {
    const UnitPtr made = output.rewriteOf(unit->function->key);
    Function function =
        made && made->snapshot ? *made->snapshot : (made ? made : unit)->function->copy();
    compact(function);
    shown.offer(unit->function->key,
                std::make_shared<const Unit>(unitOf(ssa::seal(std::move(function)))), false);
  }
  shown.relink();
  return withCosts(shown.program());
}

auto Stage::counts() const -> std::map<std::string, uint64_t> {
  const Rounds& rounds = *state_->current;
  Counts total{};
  for (size_t position = 0; position < rounds.rounds.size(); ++position) {
    rounds.rounds[position]->addCounts(total);
    rounds.states[position + 1].addCounts(total);
  }
  std::map<std::string, uint64_t> counts{{"functions", state_->output.size()}};
  for (size_t pass = 0; pass < passTable.size(); ++pass) {
    counts[std::string(passTable[pass].count)] += total[pass];
  }
  return counts;
}

}  // namespace smelt::optimize
