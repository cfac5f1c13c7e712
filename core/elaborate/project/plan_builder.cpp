#include "core/elaborate/project/plan_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace smelt::elaborate {

PlanBuilder::PlanBuilder(Plan& made, Lookups& given, Files& files, const SourcePtr& entry,
                         Purpose purpose, const std::function<void(Listing&)>& elaborate)
    : plan(made),
      lookups(given),
      paths(given.request.options(), *this, entry),
      files_(files),
      purpose_(purpose),
      elaborate_(elaborate) {
  const Options& options = paths.options();
  defaults_.integer = scalarNamed(options.defaultInt).value_or(Scalar::Int32);
  defaults_.word = scalarNamed(options.defaultWord).value_or(Scalar::Word32);
  defaults_.real = scalarNamed(options.defaultReal).value_or(Scalar::Real64);
  Plan::Input& input = inputOf(entry);
  if (paths.entry().path != entry->path()) {
    input.links.push_back(paths.entry().path);
  }
  for (const std::string& annotation : options.defaultAnnotations) {
    if (auto warning = annotations_.apply(annotation)) {
      report({Severity::Warning, {entry}, std::move(*warning)});
    }
  }
}

auto PlanBuilder::read(const std::string& path) -> Result {
  Result result = files_.read(path);
  Plan::Reading& reading = plan.readings[path] = {.problem = result.problem};
  if (result.source) {
    reading.input = note(result.source);
    Plan::Input& input = plan.inputs[*reading.input];
    result.source = input.source;
    input.describes = input.describes || path.ends_with(folderListing);
    if (path != input.source->path() && std::ranges::count(input.links, path) == 0) {
      input.links.push_back(path);
    }
  }
  return result;
}

auto PlanBuilder::note(const SourcePtr& source) -> uint32_t {
  const auto [known, isNew] = plan.inputsByPath.try_emplace(source->path(), plan.inputs.size());
  if (isNew) {
    plan.inputs.push_back({source});
  }
  return known->second;
}

auto PlanBuilder::inputOf(const SourcePtr& source) -> Plan::Input& {
  const uint32_t index = note(source);
  return plan.inputs[index];
}

void PlanBuilder::report(Diagnostic diagnostic) {
  plan.messages.push_back({static_cast<uint32_t>(plan.listings.size()), std::move(diagnostic)});
}

auto PlanBuilder::makeCell(Entry entry) -> Cell* {
  return &plan.cells.emplace_back(Cell{std::move(entry)});
}

auto PlanBuilder::makeCells(const std::vector<Entry>& entries) -> std::vector<Cell*> {
  std::vector<Cell*> cells;
  cells.reserve(entries.size());
  for (const Entry& entry : entries) {
    cells.push_back(makeCell(entry));
  }
  return cells;
}

auto PlanBuilder::list(const SourcePtr& source, BasisScope& scope, const Annotations& annotations,
                       bool muted) -> Listing& {
  inputOf(source).positions.push_back(static_cast<uint32_t>(plan.listings.size()));
  return listGenerated(source, scope, annotations, muted);
}

auto PlanBuilder::listGenerated(const SourcePtr& source, BasisScope& scope,
                                const Annotations& annotations, bool muted) -> Listing& {
  const auto position = static_cast<uint32_t>(plan.listings.size());
  Listing& listing = plan.listings.emplace_back(Listing{
      .source = source,
      .settings = {keyFor(hashText(paths.stableName(*source))), paths.inBasis(*source), annotations,
                   defaults_, purpose_.indexed, purpose_.forEditor, paths.options().constants},
      .standpoint = {&scope, scope.capture(), position},
      .inLibrary = paths.inLibrary(*source),
      .muted = muted});
  if (listing.settings.inBasis) {
    // The library is written for 64 bits, and names another `real` only at its end.
    listing.settings.defaults.real = Scalar::Real64;
  }
  plan.warnsOfUnused = plan.warnsOfUnused || annotations.warnUnused;
  elaborate_(listing);
  return listing;
}

auto PlanBuilder::cellsOf(Listing& listing) -> const std::vector<Cell*>& {
  return listing.cells.emplace(makeCells(listing.file->exports));
}

void PlanBuilder::addNames(const SourcePtr& description, NameIndex names) {
  plan.basisNames.push_back({std::make_shared<const Unit>(Unit{.names = std::move(names)}),
                             description, 0, paths.inBasis(*description),
                             paths.inLibrary(*description)});
}

auto PlanBuilder::obstacleTo(const Source& description) const -> std::string {
  constexpr size_t inclusionLimit = 2000;
  const auto first = std::ranges::find(open_, description.path(), &Source::path);
  if (first == open_.end()) {
    return open_.size() < inclusionLimit
               ? ""
               : fmt::format("ML Basis files nest too deeply: the limit is {}", inclusionLimit);
  }
  std::string cycle;
  for (auto at = first; at != open_.end(); ++at) {
    cycle += paths.stableName(**at) + " -> ";
  }
  return fmt::format("`{0}` includes itself\n  {1}{0}", paths.stableName(description), cycle);
}

void PlanBuilder::open(const SourcePtr& description) {
  inputOf(description).describes = true;
  open_.push_back(description.get());
}

}  // namespace smelt::elaborate
