#include "core/pipeline/pipeline.hpp"

#include <algorithm>

#include "core/backend/link_stage.hpp"
#include "core/base/options.hpp"
#include "core/pipeline/directives.hpp"
#include "core/pipeline/dump.hpp"
#include "core/pipeline/explain/editor_view.hpp"
#include "core/pipeline/explain/ranking.hpp"
#include "core/pipeline/explain/wording.hpp"
#include "core/pipeline/fixes/trial.hpp"
#include "core/pipeline/flow_calls.hpp"
#include "core/pipeline/missing_symbols.hpp"
#include "core/pipeline/profiling/costs.hpp"
#include "core/pipeline/profiling/matching.hpp"
#include "core/pipeline/profiling/report.hpp"
#include "core/pipeline/profiling/sampler_table.hpp"
#include "core/pipeline/profiling/tail_calls.hpp"
#include "core/pipeline/remaining/loops.hpp"
#include "core/pipeline/sources.hpp"
#include "core/specialize/export_header.hpp"
#include "core/syntax/line_directives.hpp"

namespace smelt::pipeline {
namespace {

auto link(Compilation& compilation, const Input& input, const Output& output)
    -> backend::LinkResult {
  const backend::Sources sources = sourcesOf(compilation, input);
  Hasher text;
  for (const SourcePtr& source : compilation.project().inputs()) {
    text.add(source->path(), source->hash());
  }
  backend::LinkTask task{sources, text.hash(), output.format, output.platform, output.outlet};
  if (const backend::Sampling sampling = output.format.sampling;
      sampling.time || sampling.allocation) {
    task.samplerTable = [&, sampling](std::span<const backend::PlacedFunction> functions) {
      return samplerTableOf(compilation, sources, functions, sampling);
    };
  }
  const auto newStage = [&] {
    return std::make_unique<backend::LinkStage>(compilation.program().optimize.functions(),
                                                specialize::mainKey(), output.format.addressing);
  };
  std::unique_ptr<backend::LinkStage>& stage = compilation.program().link;
  if (!stage || stage->addressing() != output.format.addressing) {
    stage = newStage();
  }
  backend::LinkResult result = stage->emit(compilation.request, task);
  if (compilation.request.options().checkCaches) {
    memo::Caches none;
    memo::Request fresh(none, compilation.request.options(), input.cancelled);
    if (*newStage()->emit(fresh, task).bytes != *result.bytes) {
      memo::throwStale(memo::Stage::Link, "the output");
    }
  }
  return result;
}

// The four outcomes count copies of the calls in the user's own files, as explanations list them.
auto countsOf(Program& program) -> std::map<std::string, uint64_t> {
  std::map<std::string, uint64_t> counts = program.optimize.counts();
  // No pass counts `storesRemoved`, but clients may read it.
  for (const char* name : {"inlined", "contified", "direct", "dispatch", "superBeta",
                           "closuresRemoved", "deadBranches", "storesRemoved"}) {
    counts[name] = 0;
  }
  std::vector<Key> users;
  for (const typed::DeclarationPtr& declaration : program.specialize.declarations().sorted()) {
    if (!declaration->inBasis) {
      users.push_back(declaration->key);
    }
  }
  for (const CallCopy& copy : program.calls.gather(users)) {
    ++counts[std::string(nameOf(copy.verdict.outcome))];
  }
  uint64_t& superBeta = counts["superBeta"];
  uint64_t& closuresRemoved = counts["closuresRemoved"];
  uint64_t& deadBranches = counts["deadBranches"];
  for (const auto& part : program.parts().sorted()) {
    superBeta += part->superBeta;
    closuresRemoved += part->closuresRemoved;
    deadBranches += part->deadBranches;
  }
  return counts;
}

}  // namespace

struct Workspace::State : Memory {
  using Memory::Memory;

  // Where fixes are tried.
  Memory scratch{caches, options};
};

Workspace::Workspace(memo::Caches& caches, Options options)
    : state_(std::make_unique<State>(caches, std::move(options))) {}

Workspace::~Workspace() = default;

auto Workspace::inputs() const -> std::vector<SourcePtr> {
  std::vector<SourcePtr> files = state_->project->inputs();
  if (state_->profile.file()) {
    files.push_back(state_->profile.file());
  }
  return files;
}

auto Workspace::links() const -> std::vector<std::string> { return state_->project->links(); }

auto Workspace::reads(const std::string& path) const -> bool {
  return state_->project->reads(path);
}

auto Workspace::skips(const std::string& path) const -> bool {
  return state_->project->skips(path);
}

auto Workspace::check(const Input& input) -> Checked {
  Compilation compilation(*state_, input);
  compilation.readProfile();
  if (compilation.ok() && hasDirectivesToCheck(compilation) && compilation.optimize()) {
    compilation.report(checkDirectives(compilation));
  }
  return compilation.finish();
}

auto Workspace::checkFrontEnd(const Input& input) -> Checked {
  Compilation compilation(*state_, input);
  const bool hasDirectives = compilation.ok() && hasDirectivesToCheck(compilation);
  Checked checked = compilation.finish();
  checked.hasUncheckedDirectives = hasDirectives;
  return checked;
}

auto Workspace::optimize(const Input& input, std::string_view dump) -> Optimized {
  Compilation compilation(*state_, input);
  Optimized result;
  if (compilation.optimize()) {
    result.counts = countsOf(compilation.program());
    result.turned = compilation.program().turns.find(compilation.project());
    result.ir = dump.empty() ? "" : dumpAfter(compilation, dump);
    compilation.report(checkDirectives(compilation));
  }
  static_cast<Checked&>(result) = compilation.finish();
  return result;
}

auto Workspace::emit(const Input& input, Output output) -> Emitted {
  Compilation compilation(*state_, input);
  Emitted result;
  if (compilation.optimize() && compilation.report(checkDirectives(compilation))) {
    backend::Format& format = output.format;
    if (format.isLibrary()) {
      format.privateSymbols = specialize::privateExports(declarationsOf(compilation));
    }
    if (output.hasHeader) {
      result.header = specialize::exportHeader(declarationsOf(compilation), format.libraryName);
    }
    if (output.isListing) {
      result.bytes =
          backend::emitListing(compilation.request, compilation.program().optimize.program(),
                               sourcesOf(compilation, input), {}, format.addressing);
    } else {
      const backend::LinkResult linked = link(compilation, input, output);
      result.bytes = linked.bytes;
      if (!linked.missing.empty()) {
        result.missing = reportMissing(linked.missing, compilation.project().declarations());
        syntax::LineDirectives().redirect(result.missing, input.files);
      }
    }
  }
  static_cast<Checked&>(result) = compilation.finish();
  return result;
}

auto Workspace::explain(const Input& input, const std::string& path, Span span) -> Explained {
  Compilation compilation(*state_, input);
  std::vector<CallSite> sites;
  std::optional<std::vector<PlacedShare>> shares;
  if (compilation.optimize()) {
    sites = explainCalls(compilation, path, span);
    Costs costs(compilation);
    for (CallSite& site : sites) {
      costs.cite(site);
    }
    shares = costs.within(path, span);
  }
  return {compilation.finish(), std::move(sites), std::move(shares)};
}

auto Workspace::report(const Input& input, profile::Profile& profile, const std::string& path)
    -> Findings {
  Compilation compilation(*state_, input);
  Findings findings;
  if (compilation.optimize()) {
    requireRelated(profile::Digest(profile), compilation.project(), path);
    restoreTailCalls(compilation, sourcesOf(compilation, input), profile);
    findings = findingsOf(compilation, profile);
  }
  static_cast<Checked&>(findings) = compilation.finish();
  return findings;
}

auto Workspace::explainWithFixes(const Input& input, const std::string& path, uint32_t offset)
    -> Explained {
  Compilation compilation(*state_, input);
  std::vector<CallSite> sites;
  if (compilation.optimize()) {
    sites = explainCalls(compilation, path, {offset, offset});
    Costs costs(compilation);
    for (CallSite& site : sites) {
      costs.cite(site);
    }
    findFixes(compilation, state_->scratch, sites);
  }
  return {compilation.finish(), std::move(sites)};
}

auto Workspace::loops(const Input& input, const std::string& path, Span span)
    -> std::vector<ExplainedLoop> {
  Compilation compilation(*state_, input);
  std::vector<ExplainedLoop> found;
  if (compilation.optimize()) {
    found = explainLoops(compilation, path, span);
  }
  compilation.finish();
  return found;
}

auto Workspace::rank(const Input& input, const std::string& path, size_t top) -> Ranked {
  Compilation compilation(*state_, input);
  Ranked result;
  if (compilation.optimize()) {
    rankCalls(compilation, path, top, result);
  }
  static_cast<Checked&>(result) = compilation.finish();
  return result;
}

auto Workspace::isCallee(const Input& input, const std::string& path, uint32_t offset) -> bool {
  Compilation compilation(*state_, input);
  const bool found = compilation.ok() && hasCalleeAt(compilation.project(), path, offset);
  compilation.finish();
  return found;
}

auto Workspace::calls(const Input& input, const std::string& path, Span span, CallEnd end)
    -> std::vector<std::pair<Location, Location>> {
  Compilation compilation(*state_, input);
  std::vector<std::pair<Location, Location>> found;
  if (compilation.optimize()) {
    found = flowCalls(compilation, path, span, end);
  }
  compilation.finish();
  return found;
}

auto Workspace::view(const Input& input, const std::string& path, Span span, View view)
    -> std::optional<std::string> {
  Compilation compilation(*state_, input);
  std::optional<std::string> text;
  if (compilation.optimize()) {
    text = viewOf(compilation, sourcesOf(compilation, input), path, span, view);
  }
  compilation.finish();
  return text;
}

}  // namespace smelt::pipeline
