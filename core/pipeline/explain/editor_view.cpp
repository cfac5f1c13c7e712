#include "core/pipeline/explain/editor_view.hpp"

#include "core/backend/link_stage.hpp"
#include "core/ssa/text.hpp"

namespace smelt::pipeline {
namespace {

// The optimised functions that were written there, or into which code from there was inlined.
auto functionsFrom(const Compilation& compilation, const std::string& path, Span span) -> Set<Key> {
  const auto isWithin = [&](const Site& site) {
    const std::optional<Location> place = compilation.locate(site);
    return place && span.begin <= place->span.begin && place->span.begin < span.end &&
           place->source->path() == path;
  };
  Set<Key> originals;
  for (const ssa::StoredPtr& function : compilation.program().converted.sorted()) {
    if (isWithin(function->site)) {
      originals.insert(function->key);
    }
  }
  Set<Key> found;
  for (const ssa::FunctionPtr& function : compilation.program().optimize.functions().sorted()) {
    bool hasCode = isWithin(function->site);
    for (const ssa::Block& block : function->blocks) {
      hasCode = hasCode || isWithin(block.transfer.site);
    }
    for (const Decision& decision : function->decisions) {
      hasCode = hasCode || isWithin(decision.site) || originals.contains(decision.callee);
    }
    if (hasCode) {
      found.insert(function->key);
    }
  }
  return found;
}

}  // namespace

auto hasCalleeAt(const elaborate::Project& project, const std::string& path, uint32_t offset)
    -> bool {
  for (const typed::Placed& placed : project.placedIn(path, {offset, offset}).declarations) {
    for (const typed::Exp& exp : placed.declaration->exps) {
      if (exp.place && std::holds_alternative<typed::exp::Apply>(exp.node)) {
        const Span callee = placed.locate(exp.place).span;
        if (callee.begin <= offset && offset < callee.end) {
          return true;
        }
      }
    }
  }
  return false;
}

auto viewOf(Compilation& compilation, const backend::Sources& sources, const std::string& path,
            Span span, View view) -> std::string {
  const Set<Key> functions = functionsFrom(compilation, path, span);
  if (functions.empty()) {
    return "No code is left that can be traced to this function.\n";
  }
  const ssa::Program program = compilation.program().optimize.program();
  const auto isShown = [&](Key function) { return functions.contains(function); };
  if (view == View::Ir) {
    return ssa::print(compilation.program().optimize.withCosts(program, isShown), isShown);
  }
  return *backend::emitListing(compilation.request, program, sources, isShown);
}

}  // namespace smelt::pipeline
