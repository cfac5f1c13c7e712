#include "core/pipeline/profiling/describer.hpp"

#include "core/closure/lower.hpp"
#include "core/pipeline/profiling/matching.hpp"

namespace smelt::pipeline {
namespace {

// What the compiler made up is known by its name alone.
auto identityOfFunction(Key declaration, profile::Anchor anchor, std::string_view name) -> Hash {
  return declaration ? hashOf(declaration, anchor) : hashText(name);
}

}  // namespace

Describer::Describer(Compilation& compilation, const backend::Sources& sources,
                     std::vector<profile::Function>& functions)
    : compilation_(compilation), sources_(sources), functions_(functions) {
  for (uint32_t index = 0; index < functions.size(); ++index) {
    const profile::Function& known = functions[index];
    indices_.try_emplace(identityOfFunction(known.declaration, known.anchor, known.name), index);
  }
}

auto Describer::anchorsOf(Key declaration) -> const profile::Anchors& {
  const auto [found, isNew] = anchors_.try_emplace(declaration);
  if (isNew) {
    found->second = profile::anchorsOf(*compilation_.project().declaration(declaration),
                                       namesIn(compilation_.project()));
  }
  return found->second;
}

auto Describer::functionOf(const debug::Frame& frame) -> uint32_t {
  const Site& site = frame.function;
  const profile::Anchor anchor = site ? anchorsOf(site.declaration).at(site.place) : 0;
  const std::string_view name = frame.name.empty() ? "fn" : frame.name.text();
  const auto [found, isNew] =
      indices_.try_emplace(identityOfFunction(site.declaration, anchor, name), functions_.size());
  if (isNew && site) {
    const backend::Sources::Line line = sources_.lineOf(*sources_.locate(site));
    const Symbol declared = compilation_.project().declaration(site.declaration)->qualifiedName;
    functions_.push_back(
        {sources_.functionOf(frame), std::string(sources_.nameOf(line.path)), line.number + 1,
         site.inBasis ? profile::Role::Basis : profile::Role::User, site.declaration,
         std::string(declared.text()), anchorsOf(site.declaration).shape, anchor});
  } else if (isNew) {
    functions_.push_back({.name = std::string(name), .role = profile::Role::Generated});
  }
  return found->second;
}

auto Describer::lineOf(const debug::Frame& frame) -> profile::Line {
  profile::Line line{functionOf(frame)};
  if (const Site& site = frame.nearest(); site && frame.function) {
    line.line = sources_.lineOf(*sources_.locate(site)).number + 1;
    line.anchor = anchorsOf(site.declaration).at(site.place);
  }
  return line;
}

auto Describer::routineOf(const ssa::Function& function) const -> profile::Routine {
  const bool isInstance =
      compilation_.program().specialize.instances().find(function.key) != nullptr;
  return {function.key, function.hash,
          isInstance ? closure::closureEntryKey(function.key) : function.key};
}

}  // namespace smelt::pipeline
