#include "core/ide/ide.hpp"

#include <fmt/format.h>

#include "core/base/options.hpp"
#include "core/ide/analysis/analysis.hpp"
#include "core/ide/names.hpp"
#include "core/ide/overlay.hpp"
#include "core/ide/probes.hpp"
#include "core/ide/program_lists.hpp"
#include "core/ide/rename.hpp"

namespace smelt::ide {

struct Project::State {
  State(memo::Caches& shared, Options chosen) : caches(shared), options(std::move(chosen)) {}

  memo::Caches& caches;
  const Options options;
  // It shares its units with the compiler.
  elaborate::Elaboration checked{{.everyMember = true}};
  Analysis analysis{caches, options};

  auto names(const Input& input) -> Names { return Names(analysis.update(input)); }
};

Project::Project(memo::Caches& caches, Options options)
    : state_(std::make_unique<State>(caches, std::move(options))) {}

Project::~Project() = default;

auto Project::checkUnused(const Input& input) -> std::vector<Diagnostic> {
  updateProgram(state_->checked, state_->caches, state_->options, input);
  return state_->checked.diagnostics(state_->checked.plan()->firstUnused);
}

auto Project::analysis() -> Analysis& { return state_->analysis; }

auto Project::definitions(const Input& input, const Position& at) -> std::vector<Location> {
  return state_->names(input).definitions(at);
}

auto Project::references(const Input& input, const Position& at, bool withDefinitions)
    -> std::vector<Location> {
  return state_->names(input).references(at, withDefinitions);
}

auto Project::renamable(const Input& input, const Position& at) -> std::optional<Span> {
  const Names names = state_->names(input);
  const Names::Group group = names.hasFieldAt(at) ? names.fieldGroup(at) : names.group(at);
  return group.occurrences.empty() ? std::nullopt : std::optional(group.span);
}

auto Project::hasFieldAt(const Input& input, const Position& at) -> bool {
  return state_->names(input).hasFieldAt(at);
}

auto Project::renameEdits(const Input& input, const Position& at, std::string_view name,
                          bool isField) -> Renaming {
  const Names names = state_->names(input);
  return editsFor(isField ? names.fieldGroup(at) : names.group(at), name, input.files);
}

auto Project::objectionTo(const Input& input, const std::vector<Edit>& edits, std::string_view name,
                          bool isField) -> std::string {
  const elaborate::Elaboration& program = state_->analysis.update(input);
  if (std::string doubt = doubtAbout(program, edits, isField); !doubt.empty()) {
    return doubt;
  }
  if (namesMain(program, edits, state_->options.main)) {
    return fmt::format("an option names `{}` as the main function", state_->options.main);
  }
  const Hash before = meaningOf(program);
  Overlay overlay(input.files, edits);
  state_->analysis.update({overlay, overlay.edited(input.entry), input.cancelled});
  return meaningOf(program) == before
             ? ""
             : fmt::format("the name `{}` would change the meaning of the program", name);
}

auto Project::findSymbols(const Input& input, std::string_view query) -> std::vector<FoundSymbol> {
  return state_->names(input).findSymbols(query);
}

auto Project::bindings(const Input& input, bool flat) -> std::vector<ShownBinding> {
  return bindingsOf(state_->analysis.update(input), flat);
}

auto Project::crossReferences(const Input& input) -> std::vector<CrossReference> {
  return crossReferencesOf(state_->analysis.update(input), [&](elaborate::Observer& observer) {
    state_->analysis.update(input, &observer);
  });
}

}  // namespace smelt::ide
