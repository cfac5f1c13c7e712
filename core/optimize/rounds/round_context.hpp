// What a round works with during one request: the program that it reads, the one that it writes,
// and the caches.
#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "core/memo/request.hpp"
#include "core/optimize/rounds/program_state.hpp"

namespace smelt::optimize {

// The function of `before` after `edit`, which is given a copy.
auto rewritten(const PassSettings& settings, const Unit& before, StoredFunction::Form form,
               const std::function<void(Function&, Context&)>& edit) -> Unit;

// An edit is a struct with a `name`, and an `apply` that reads only its fields. One whose results
// leave the optimiser says `isFinal`.
template <class Edit>
struct Rewrite {
  static constexpr memo::Work work{memo::Stage::Optimize, Edit::name};
  PassSettings settings;
  const Unit* before;
  Edit edit;

  auto compute() const -> Unit {
    constexpr auto form = requires { Edit::isFinal; }
    ? StoredFunction::Form::Whole : StoredFunction::Form::Packed;
    return rewritten(settings, *before, form, [this](Function& function, Context& context) {
      edit.apply(function, context);
    });
  }
};

class RoundContext {
 public:
  RoundContext(memo::Request& request, const PassSettings& settings, ProgramState& input,
               ProgramState& output)
      : request_(request), settings_(settings), fresh_(settings), input_(input), output_(output) {}

  auto request() const -> memo::Request& { return request_; }
  auto input() const -> const ProgramState& { return input_; }
  auto takeChanges() -> ProgramState::Changes { return input_.takeChanges(); }
  auto enabled(Pass pass) const -> bool { return fresh_.enabled(pass); }
  auto newContext() const -> Context { return fresh_; }

  template <class Computation>
  auto memo(const Computation& computation) const {
    ++lookups_;
    return request_.memo(computation);
  }
  auto lookups() const -> size_t { return lookups_; }

  template <class Edit>
  auto rewrite(const Unit& before, Edit edit) const -> UnitPtr {
    return memo(Rewrite<Edit>{settings_, &before, std::move(edit)});
  }

  // Hands on what the round made of a function: its input, a rewrite, or null if it is not live.
  void offer(Key key, UnitPtr unit);
  // Calls `visit` on each of `stale` that is live, in parallel, and offers the results. The set is
  // left empty unless the request is cancelled.
  void visitAll(Set<Key>& stale, const std::function<UnitPtr(const UnitPtr&)>& visit);

 private:
  memo::Request& request_;
  PassSettings settings_;
  Context fresh_;
  ProgramState& input_;
  ProgramState& output_;
  mutable std::atomic<size_t> lookups_ = 0;
};

}  // namespace smelt::optimize
