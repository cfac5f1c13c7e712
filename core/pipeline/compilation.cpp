#include "core/pipeline/compilation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/fresh_compilation.hpp"
#include "core/pipeline/profiling/matching.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::pipeline {
namespace {

constexpr Key directedKey{1};

auto keyIfDirected(const typed::Declaration& declaration) -> std::vector<Key> {
  const auto canBreak = [](const typed::Directed& directed) {
    return directed.directives != Directives(Inlining::Forbidden);
  };
  return !declaration.inBasis && std::ranges::any_of(declaration.directives, canBreak)
             ? std::vector{directedKey}
             : std::vector<Key>();
}

}  // namespace

Memory::Memory(memo::Caches& shared, Options chosen)
    : caches(shared),
      options(std::move(chosen)),
      directed(project->declarationTable(), keyIfDirected) {}

Compilation::Compilation(Memory& memory, const Input& input)
    : request(memory.caches, memory.options, input.cancelled),
      memory_(memory),
      input_(input),
      outcome_(memory.project->update(request, input.files, input.entry)) {
  if (memory.options.checkCaches) {
    fresh_ = std::make_unique<FreshCompilation>(memory.options, input);
    fresh_->compareFrontEnd(*memory.project, outcome_);
  }
}

// A request that ends early lets go of nothing, so that the one after it finds the old work too.
Compilation::~Compilation() {
  memo::Pins used = request.takePins();
  for (size_t stage = 0; stage < used.size(); ++stage) {
    if (used[stage].empty()) {
      continue;
    }
    const bool isComplete = isFinished_ && ok();
    (isComplete ? memory_.pins : memory_.unfinished)[stage] = std::move(used[stage]);
    if (isComplete) {
      memory_.unfinished[stage] = {};
    }
  }
}

void Compilation::readProfile() {
  if (memory_.options.profile.empty()) {
    return;
  }
  memory_.profile.update(memory_.options.profile, input_);
  if (ok()) {
    requireRelated(*profile(), project(), memory_.profile.file()->path());
  }
}

auto Compilation::optimize() -> bool {
  readProfile();
  while (ok()) {
    // With limited fuel a unit's hash does not determine its code. Under another profile, the
    // caches still have all that it does not change.
    if (!memory_.program || program().digest != memory_.profile.digest() ||
        (memory_.options.fuel && program().specialize.instances().size() > 0)) {
      memory_.program =
          std::make_unique<Program>(memory_.options, *memory_.project, memory_.profile.digest());
    }
    const bool isFresh = program().specialize.instances().size() == 0;
    try {
      roundTimes_ = program().update(request);
      program().turns.noteEdit();
      if (fresh_) {
        fresh_->compareStages(program());
      }
      break;
    } catch (const Cancelled&) {
      throw;
    } catch (const specialize::PastLimit& excess) {
      memory_.program.reset();
      // During an update, instances that are about to go count too.
      if (isFresh) {
        refuse(excess);
      }
    } catch (...) {
      memory_.program.reset();
      throw;
    }
  }
  return ok();
}

void Compilation::refuse(const specialize::PastLimit& excess) {
  const std::optional<typed::Placed> placed =
      excess.declaration ? project().place(excess.declaration) : std::nullopt;
  const typed::Declaration* declaration = placed ? placed->declaration.get() : nullptr;
  const std::string name = quote(placed ? declaration->name : Symbol(), "this declaration");
  outcome_.ok = false;
  outcome_.diagnostics.push_back(
      {.location = placed && declaration->place ? placed->locate(declaration->place)
                                                : Location{input_.entry},
       .message = excess.kind == specialize::PastLimit::Kind::Instances
                      ? fmt::format("polymorphism makes too many instances: the limit is {}\n"
                                    "Each function is compiled once for each type at which it is "
                                    "used, and {} has the most copies.",
                                    specialize::instanceLimit, name)
                      : fmt::format("polymorphism makes a type too large: the limit is {} "
                                    "functions and booleans in one value\n"
                                    "A copy of {} has nested tuples that hold more.",
                                    mono::leafLimit, name)});
}

auto Compilation::report(std::vector<Diagnostic> diagnostics) -> bool {
  outcome_.ok =
      ok() && std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) == 0;
  std::ranges::move(diagnostics, std::back_inserter(outcome_.diagnostics));
  return ok();
}

auto Compilation::directedDeclarations() -> std::vector<Key> {
  return memory_.directed.find(std::span(&directedKey, 1));
}

auto Compilation::finish() -> Checked {
  isFinished_ = true;
  syntax::LineDirectives().redirect(outcome_.diagnostics, input_.files);
  return {ok(), std::move(outcome_.diagnostics), request.report(), std::move(roundTimes_)};
}

auto Compilation::locate(const Site& site) const -> std::optional<Location> {
  const std::optional<typed::Placed> placed =
      site ? project().place(site.declaration) : std::nullopt;
  return placed ? std::optional(placed->locate(site.place)) : std::nullopt;
}

auto declarationsOf(Compilation& compilation) -> std::vector<const typed::Declaration*> {
  std::vector<const typed::Declaration*> declarations;
  for (const typed::Placed& placed : compilation.project().declarations()) {
    declarations.push_back(placed.declaration.get());
  }
  return declarations;
}

}  // namespace smelt::pipeline
