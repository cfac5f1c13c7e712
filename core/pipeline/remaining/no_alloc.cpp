// The function may have been inlined anywhere, so its code is whatever lies in one of its scopes.
// From there the search goes through calls, breadth first, so that it shows a shortest way.
#include "core/pipeline/remaining/no_alloc.hpp"
#include "core/pipeline/explain/source_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/optimize/analysis/frequency.hpp"
#include "core/pipeline/remaining/allocations.hpp"

namespace smelt::pipeline {
namespace {

// The part of a function that is being checked.
class CheckedCode {
 public:
  // `isRoot` picks scopes, each with all that was inlined into it.
  template <class IsRoot>
  CheckedCode(const ssa::Function& function, const IsRoot& isRoot) : function_(function) {
    for (const debug::Scope& scope : function.scopes) {
      inside_.add(isRoot(scope) || (scope.outer && inside_[scope.outer.scope]));
    }
    findOrdinaryBlocks();
  }

  // Calls `visit` with each block that can run other than on the way to an exception, and the
  // instructions of it that can.
  template <class Visit>
  void forEachOrdinary(const Visit& visit) const {
    for (const ssa::BlockId id : function_.blocks.ids()) {
      if (endsOrdinarily_[id]) {
        visit(function_.blocks[id], afterRaises(function_.blocks[id]));
      }
    }
  }

  auto holds(debug::Place place) const -> bool {
    return inside_[place ? place.scope : debug::ownScope];
  }

 private:
  // A handler in the same function may have joined the block that raises to it.
  static auto afterRaises(const ssa::Block& block) -> std::span<const ssa::Instruction> {
    size_t first = block.instructions.size();
    while (first > 0 && block.instructions[first - 1].operation.op != Op::NoteRaise) {
      --first;
    }
    return std::span(block.instructions).subspan(first);
  }

  // Backwards from the ends, along the edges that no exception takes.
  void spread(const ssa::ControlFlow& flow, std::vector<ssa::BlockId> pending) {
    while (!pending.empty()) {
      const ssa::BlockId id = pending.back();
      pending.pop_back();
      const ssa::Block& block = function_.blocks[id];
      const bool isNew = !endsOrdinarily_[id];
      endsOrdinarily_[id] = true;
      if (!isNew || afterRaises(block).size() != block.instructions.size()) {
        continue;
      }
      for (const ssa::BlockId from : flow.predecessors(id)) {
        const ssa::Transfer& edge = function_.blocks[from].transfer;
        const bool mayRaise = ssa::isCall(edge) || edge.kind == ssa::TransferKind::Checked;
        if (!mayRaise || edge.targets[0] == id) {
          pending.push_back(from);
        }
      }
    }
  }

  void findOrdinaryBlocks() {
    const ssa::ControlFlow flow(function_);
    endsOrdinarily_ = Store<ssa::BlockId, bool>(function_.blocks.size(), false);
    std::vector<ssa::BlockId> ends;
    for (const ssa::BlockId id : flow.order()) {
      const ssa::Transfer& transfer = function_.blocks[id].transfer;
      if (transfer.kind == ssa::TransferKind::Return ||
          transfer.kind == ssa::TransferKind::TailCall ||
          (transfer.place && !holds(transfer.place) && transfer.kind != ssa::TransferKind::Raise)) {
        ends.push_back(id);
      }
    }
    spread(flow, std::exchange(ends, {}));
    // A function that never returns does its ordinary work in a loop.
    const auto returns = [&](ssa::BlockId id) {
      const ssa::Block& block = function_.blocks[id];
      return endsOrdinarily_[id] && holds(block.transfer.place) &&
             afterRaises(block).size() == block.instructions.size();
    };
    if (std::ranges::none_of(flow.order(), returns)) {
      const auto frequencies = optimize::estimateFrequencies(function_, flow);
      std::ranges::copy_if(flow.order(), std::back_inserter(ends), [&](ssa::BlockId id) {
        return frequencies[id].cycle != 0 || function_.blocks[id].transfer.callee == function_.key;
      });
      spread(flow, std::move(ends));
    }
  }

  const ssa::Function& function_;
  Store<debug::ScopeId, bool> inside_;
  Store<ssa::BlockId, bool> endsOrdinarily_;
};

class AllocationSearch {
 public:
  AllocationSearch(Compilation& compilation, Key declaration, PlaceId lambda)
      : compilation_(compilation), declaration_(declaration), lambda_(lambda) {}

  // What it does, to follow "it", and the notes that lead there.
  struct Finding {
    std::string deed;
    std::vector<Note> notes;
  };

  auto run() -> std::optional<Finding> {
    const auto& functions = compilation_.program().optimize.functions();
    for (const ssa::FunctionPtr& function : functions.sorted()) {
      if (std::ranges::any_of(function->scopes, [&](const auto& each) { return isMarked(each); })) {
        steps_.push_back({function});
      }
    }
    std::optional<Finding> finding;
    for (size_t next = 0; !finding && next < steps_.size(); ++next) {
      compilation_.request.poll();
      finding = search(next);
    }
    return finding;
  }

 private:
  // A function to search, and the call in an earlier one that leads to it.
  struct Step {
    ssa::FunctionPtr function;
    const ssa::Transfer* call = nullptr;
    size_t caller = 0;
  };

  auto isMarked(const debug::Scope& scope) const -> bool {
    return scope.declaration == declaration_ && scope.definition == lambda_;
  }

  // Whoever gives a curried function only some of its arguments makes that closure.
  auto isPartialApplication(const ssa::Function& function, const ssa::Instruction& made) const
      -> bool {
    const ssa::StoredPtr code =
        compilation_.program().converted.find(closureMadeBy(function, made));
    return code && isMarked(code->whole()->scopes[debug::ownScope]) &&
           !code->site.directives.noAlloc();
  }

  auto search(size_t number) -> std::optional<Finding> {
    const Step step = steps_[number];
    const ssa::Function& function = *step.function;
    const CodeNames names(compilation_, function);
    const CheckedCode code(function, [&](const debug::Scope& scope) {
      return step.call != nullptr || isMarked(scope);
    });
    std::optional<Finding> finding;
    code.forEachOrdinary([&](const ssa::Block& block, std::span<const ssa::Instruction> some) {
      const ssa::Transfer& transfer = block.transfer;
      for (const ssa::Instruction& each : some) {
        if (finding || !code.holds(each.place ? each.place : transfer.place)) {
          continue;
        }
        if (each.operation.op == Op::SwitchStack) {
          finding =
              report(number, each.place, "switches threads, which saves the stack on the heap",
                     "the switch is here");
        } else if (isAllocation(each.operation) &&
                   (step.call != nullptr || !isPartialApplication(function, each))) {
          const Remaining stays = explainAllocation(names, each);
          const std::string what = withArticle(stays.what);
          finding = report(number, each.place, fmt::format("makes {}: {}", what, stays.why),
                           what + " is made here");
          finding->notes.insert(finding->notes.end(), stays.evidence.begin(), stays.evidence.end());
        }
      }
      if (finding || !ssa::isCall(transfer) || !code.holds(transfer.place)) {
        return;
      }
      if (!transfer.callee) {
        finding = report(number, transfer.place, "calls " + describeCallee(names, transfer),
                         "the call is here");
      } else if (called_.insert(transfer.callee).second) {
        steps_.push_back(
            {compilation_.program().optimize.functions().find(transfer.callee), &transfer, number});
      }
    });
    return finding;
  }

  // Notes for the calls that lead to the place, inlined or not, and then for the place itself.
  auto report(size_t number, debug::Place place, const std::string& deed, std::string last) const
      -> Finding {
    Finding finding{deed};
    for (;;) {
      const Step& step = steps_[number];
      const debug::Scopes& scopes = step.function->scopes;
      const CodeNames names(compilation_, *step.function);
      for (place = debug::shownPlace(scopes, place ? place : debug::wholeFunction); place;) {
        const debug::Scope& scope = scopes[place.scope];
        const std::optional<Location> location = names.locate(place);
        if (location && scope.kind != debug::Scope::Kind::BasisFunction) {
          finding.notes.push_back({*location, last});
        }
        last = scope.name.empty() ? "an anonymous function is called here"
                                  : fmt::format("`{}` is called here", scope.name.text());
        place = step.call == nullptr && isMarked(scope) ? debug::Place() : scope.outer;
      }
      if (step.call == nullptr) {
        break;
      }
      const std::string callee = names.ofFunction(step.function->key);
      last = callee + " is called here";
      if (finding.deed == deed) {
        finding.deed =
            fmt::format("{} {}, which {}",
                        steps_[step.caller].call == nullptr ? "calls" : "leads to", callee, deed);
      }
      place = step.call->place;
      number = step.caller;
    }
    std::ranges::reverse(finding.notes);
    return finding;
  }

  Compilation& compilation_;
  Key declaration_;
  PlaceId lambda_;
  std::vector<Step> steps_;
  Set<Key> called_;
};

}  // namespace

auto checkNoAlloc(Compilation& compilation, const typed::Placed& placed, PlaceId lambda)
    -> std::optional<Diagnostic> {
  const typed::Declaration& declaration = *placed.declaration;
  auto finding = AllocationSearch(compilation, declaration.key, lambda).run();
  if (!finding) {
    return std::nullopt;
  }
  Location head = placed.locate(lambda);
  head.span.end =
      std::min(head.span.end, head.source->lineSpan(head.source->lineOf(head.span.begin)).end);
  const auto written = std::ranges::find(declaration.exps, lambda, &typed::Exp::place);
  const Symbol name = std::get<typed::exp::Lambda>(written->node).name;
  const bool isDeclared = declaration.exps[declaration.body].place == lambda;
  return Diagnostic{
      Severity::Error, head,
      fmt::format("{} can allocate, although `(*#noalloc*)` forbids it\n  it {}",
                  quote(isDeclared ? declaration.name : name, "this function"), finding->deed),
      std::move(finding->notes)};
}

}  // namespace smelt::pipeline
