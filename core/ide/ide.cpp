#include "core/ide/ide.hpp"

#include <fmt/format.h>

#include "core/base/options.hpp"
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
  // Probes share their units with the compiler.
  elaborate::Elaboration probed{{.everyMember = true}};
  elaborate::Elaboration indexed{{.indexed = true, .everyMember = true}};

  void run(const Input& input, elaborate::Elaboration& program,
           elaborate::Observer* observer = nullptr) {
    memo::Request request(caches, options, input.cancelled);
    elaborate::Lookups lookups(request);
    program.update(lookups, input.files, input.entry);
    if (!elaborate::hasErrors(program.diagnostics())) {
      program.settle();
    }
    if (observer != nullptr) {
      program.observe(lookups, *observer);
    }
  }

  auto probing(const Input& input) -> Run {
    return [this, &input](elaborate::Observer& observer) { run(input, probed, &observer); };
  }

  auto names(const Input& input) -> Names {
    run(input, indexed);
    return Names(indexed);
  }
};

Project::Project(memo::Caches& caches, Options options)
    : state_(std::make_unique<State>(caches, std::move(options))) {}

Project::~Project() = default;

auto Project::checkUnused(const Input& input) -> std::vector<Diagnostic> {
  state_->run(input, state_->probed);
  return state_->probed.diagnostics(state_->probed.plan()->firstUnused);
}

auto Project::hover(const Input& input, const Position& at) -> std::optional<Hover> {
  return hoverAt(at, state_->probing(input));
}

auto Project::typeHints(const Input& input, const SourcePtr& source, Span span)
    -> std::vector<TypeHint> {
  return typeHintsIn(*source, span, state_->probing(input));
}

auto Project::definitions(const Input& input, const Position& at) -> std::vector<Location> {
  return state_->names(input).definitions(at);
}

auto Project::references(const Input& input, const Position& at, bool withDefinitions)
    -> std::vector<Location> {
  return state_->names(input).references(at, withDefinitions);
}

auto Project::renamable(const Input& input, const Position& at) -> std::optional<Span> {
  const Names::Group group = state_->names(input).group(at);
  return group.occurrences.empty() ? std::nullopt : std::optional(group.span);
}

auto Project::renameEdits(const Input& input, const Position& at, std::string_view name)
    -> Renaming {
  return editsFor(state_->names(input).group(at), name, input.files);
}

auto Project::objectionTo(const Input& input, const std::vector<Edit>& edits, std::string_view name)
    -> std::string {
  state_->run(input, state_->indexed);
  if (std::string doubt = doubtAbout(state_->indexed, edits); !doubt.empty()) {
    return doubt;
  }
  if (namesMain(state_->indexed, edits, state_->options.main)) {
    return fmt::format("an option names `{}` as the main function", state_->options.main);
  }
  const Hash before = meaningOf(state_->indexed);
  Overlay overlay(input.files, edits);
  state_->run({overlay, overlay.edited(input.entry), input.cancelled}, state_->indexed);
  return meaningOf(state_->indexed) == before
             ? ""
             : fmt::format("the name `{}` would change the meaning of the program", name);
}

auto Project::complete(const Input& input, const Position& at) -> Completions {
  const auto placeholder = placeholderEdit(at);
  if (!placeholder) {
    return {{at.offset, at.offset}, {}};
  }
  Overlay overlay(input.files, {*placeholder});
  const Input edited{overlay, overlay.edited(input.entry), input.cancelled};
  return completionsAt(at, *placeholder, state_->probing(edited));
}

auto Project::fillCase(const Input& input, const Position& at) -> std::optional<Edit> {
  return missingRulesAt(at, state_->probing(input));
}

auto Project::findSymbols(const Input& input, std::string_view query) -> std::vector<FoundSymbol> {
  return state_->names(input).findSymbols(query);
}

auto Project::bindings(const Input& input, bool flat) -> std::vector<ShownBinding> {
  state_->run(input, state_->indexed);
  return bindingsOf(state_->indexed, flat);
}

auto Project::crossReferences(const Input& input) -> std::vector<CrossReference> {
  state_->run(input, state_->indexed);
  return crossReferencesOf(state_->indexed, [&](elaborate::Observer& observer) {
    state_->run(input, state_->indexed, &observer);
  });
}

}  // namespace smelt::ide
