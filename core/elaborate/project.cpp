#include "core/elaborate/project.hpp"

#include <algorithm>

#include "core/base/containers.hpp"
#include "core/elaborate/elaborate.hpp"

namespace smelt::elaborate {

struct Project::State {
  memo::Pins pins;
  memo::Pins unfinished;
  std::vector<SourcePtr> inputs;
  Set<std::string> paths;
  typed::Program program;
  Map<Key, size_t> positions;
  Map<Key, typed::DatatypePtr> datatypes;
  Changes changes;

  void adopt(typed::Program next) {
    Map<Key, size_t> nextPositions;
    size_t last = 0;
    for (const typed::Placed& placed : next.declarations) {
      const Key key = placed.declaration->key;
      nextPositions.emplace(key, nextPositions.size());
      const auto old = positions.extract(key);
      if (!old ||
          program.declarations[old.mapped()].declaration->hash != placed.declaration->hash) {
        changes.declarations.push_back(key);
      }
      if (old) {
        changes.reordered = changes.reordered || old.mapped() < last;
        last = old.mapped();
      }
    }
    for (const auto& [key, position] : positions) {
      changes.declarations.push_back(key);
    }
    Map<Key, typed::DatatypePtr> nextDatatypes;
    for (const typed::DatatypePtr& datatype : next.datatypes) {
      nextDatatypes.emplace(datatype->key, datatype);
      const auto old = datatypes.extract(datatype->key);
      if (!old || old.mapped()->hash != datatype->hash) {
        changes.datatypes.push_back(datatype->key);
      }
    }
    for (const auto& [key, datatype] : datatypes) {
      changes.datatypes.push_back(key);
    }
    program = std::move(next);
    positions = std::move(nextPositions);
    datatypes = std::move(nextDatatypes);
  }
};

Project::Project() : state_(std::make_unique<State>()) {}
Project::~Project() = default;

auto Project::update(memo::Request& request, Files& files, const SourcePtr& entry) -> Outcome {
  Result result = elaborateProgram(request, files, entry);
  state_->unfinished = request.takePins();
  state_->inputs = std::move(result.inputs);
  state_->paths.clear();
  for (const SourcePtr& source : state_->inputs) {
    state_->paths.insert(source->path());
  }
  if (result.ok) {
    state_->pins = std::exchange(state_->unfinished, {});
    state_->adopt(std::move(result.program));
  }
  return {result.ok, std::move(result.diagnostics)};
}

auto Project::inputs() const -> std::vector<SourcePtr> { return state_->inputs; }

auto Project::reads(const std::string& path) const -> bool { return state_->paths.contains(path); }

auto Project::takeChanges() -> Changes {
  Changes changes = std::exchange(state_->changes, {});
  for (std::vector<Key>* keys : {&changes.declarations, &changes.datatypes}) {
    std::sort(keys->begin(), keys->end());
    keys->erase(std::unique(keys->begin(), keys->end()), keys->end());
  }
  return changes;
}

auto Project::declaration(Key key) const -> typed::DeclarationPtr {
  const auto placed = place(key);
  return placed ? placed->declaration : nullptr;
}

auto Project::datatype(Key key) const -> typed::DatatypePtr {
  const auto found = state_->datatypes.find(key);
  return found == state_->datatypes.end() ? nullptr : found->second;
}

auto Project::place(Key key) const -> std::optional<typed::Placed> {
  const auto found = state_->positions.find(key);
  if (found == state_->positions.end()) {
    return std::nullopt;
  }
  return state_->program.declarations[found->second];
}

auto Project::precedes(Key first, Key second) const -> bool {
  return state_->positions.at(first) < state_->positions.at(second);
}

auto Project::placedIn(const std::string& path, Span span) const -> Overlapping {
  const auto overlaps = [&](const typed::Placed& placed) {
    return placed.source->path() == path && std::ranges::any_of(*placed.places, [&](Span place) {
             return place.begin + placed.offset <= span.end &&
                    span.begin <= place.end + placed.offset;
           });
  };
  Overlapping result;
  const typed::Program& program = state_->program;
  std::ranges::copy_if(program.declarations, std::back_inserter(result.declarations), overlaps);
  std::ranges::copy_if(program.functorBodies, std::back_inserter(result.functorBodies), overlaps);
  return result;
}

auto Project::declarations() const -> std::vector<typed::Placed> {
  return state_->program.declarations;
}

}  // namespace smelt::elaborate
