#include "core/pipeline/profiling/report.hpp"

#include <algorithm>

#include "core/pipeline/explain/wording.hpp"
#include "core/pipeline/profiling/matching.hpp"
#include "core/pipeline/profiling/tail_calls.hpp"
#include "core/pipeline/remaining/remaining.hpp"

namespace smelt::pipeline {
namespace {

using profile::Activity;
using profile::Cost;
using profile::Role;
using profile::Sample;

// Each of these entries needs an explanation, which takes time.
constexpr size_t mostExplained = 100;

// Sums costs by key, and gives the entries back in an order that their costs and that of their
// first mention decide. A sample counts once for each entry.
template <class Entry>
class Ledger {
 public:
  struct Row {
    Entry entry;
    Cost cost;
    const Sample* latest = nullptr;
  };

  auto add(Hash key, const Entry& entry, const Cost& cost, const Sample* sample = nullptr) -> Row& {
    const auto [found, isNew] = indices_.try_emplace(key, rows_.size());
    Row& row = isNew ? rows_.emplace_back(Row{entry}) : rows_[found->second];
    if (sample == nullptr || std::exchange(row.latest, sample) != sample) {
      row.cost += cost;
    }
    return row;
  }

  auto byTime() -> std::vector<Row> {
    return sortedBy([](const Row& row) { return std::pair(row.cost.seconds, row.cost.bytes); });
  }
  auto byBytes() -> std::vector<Row> {
    return sortedBy([](const Row& row) { return std::pair(row.cost.bytes, row.cost.seconds); });
  }

 private:
  auto sortedBy(std::pair<double, double> (*weight)(const Row&)) -> std::vector<Row> {
    std::stable_sort(rows_.begin(), rows_.end(),
                     [&](const Row& one, const Row& other) { return weight(one) > weight(other); });
    return std::move(rows_);
  }

  Map<Hash, size_t> indices_;
  std::vector<Row> rows_;
};

// Functors make several declarations of one text, which are one place to a reader.
auto keyOfText(const Location& location) -> Hash {
  return hashOf(location.source->path(), location.span.begin, location.span.end);
}

auto remainsCall(const CallSite& site) -> bool {
  return std::ranges::any_of(site.instances, [](const CallInstance& instance) {
    return instance.outcome == "direct" || instance.outcome == "dispatch";
  });
}

class Reporter {
 public:
  Reporter(Compilation& compilation, const profile::Profile& profile)
      : compilation_(compilation), profile_(profile), matcher_(compilation.project()) {}

  auto run() -> Findings {
    Findings findings;
    for (const Sample& sample : profile_.samples) {
      findings.total += sample.cost();
      findings.collectorSeconds += profile_.isInCollector(sample) ? sample.cost().seconds : 0;
    }
    findings.functions = functions();
    findings.lines = lines();
    findings.allocations = leftovers(Activity::Allocation);
    findings.checks = leftovers(Activity::Test);
    findings.calls = calls();
    return findings;
  }

 private:
  // A line of the profile, and for some lists the innermost location of its samples.
  struct Mention {
    const profile::Line* line = nullptr;
    const profile::Location* leaf = nullptr;
  };

  auto functionOf(const profile::Line& line) const -> const profile::Function& {
    return profile_.functions[line.function];
  }
  auto ownerOf(const Sample& sample) const -> const profile::Line* {
    return profile_.isInCollector(sample) ? nullptr : profile_.ownerOf(sample);
  }
  auto locate(const profile::Line& line) -> std::optional<Location> {
    return matcher_.locate(functionOf(line), line.anchor);
  }

  auto functions() -> std::vector<Findings::Function> {
    Ledger<Mention> own;
    std::vector<Cost> totals(profile_.functions.size());
    std::vector<const Sample*> latest(profile_.functions.size());
    for (const Sample& sample : profile_.samples) {
      const profile::Line* owner = ownerOf(sample);
      for (const uint32_t location : sample.locations) {
        for (const profile::Line& line : profile_.locations[location].lines) {
          if (std::exchange(latest[line.function], &sample) != &sample) {
            totals[line.function] += sample.cost();
          }
        }
      }
      if (owner != nullptr) {
        own.add(owner->function, {owner}, sample.cost());
      }
    }
    std::vector<Findings::Function> found;
    for (const auto& row : own.byTime()) {
      const profile::Function& function = functionOf(*row.entry.line);
      if (const std::optional<Location> location = matcher_.locate(function, function.anchor)) {
        found.push_back({*location, function.name, row.cost, totals[row.entry.line->function]});
      }
    }
    return found;
  }

  auto lines() -> std::vector<Findings::Line> {
    Ledger<Mention> places;
    for (const Sample& sample : profile_.samples) {
      if (const profile::Line* owner = ownerOf(sample)) {
        places.add(hashOf(owner->function, owner->anchor), {owner}, sample.cost());
      }
    }
    Ledger<Mention> whole;
    for (const auto& row : places.byTime()) {
      if (const std::optional<Location> at = locate(*row.entry.line)) {
        whole.add(hashOf(at->source->path(), at->source->lineOf(at->span.begin)), row.entry,
                  row.cost);
      }
    }
    std::vector<Findings::Line> found;
    for (const auto& row : whole.byTime()) {
      found.push_back({*locate(*row.entry.line), functionOf(*row.entry.line).name, row.cost});
    }
    return found;
  }

  // The instruction or the test that the location stands for, in the optimiser's words.
  auto explain(const profile::Location& leaf) -> std::optional<Remaining> {
    const ssa::FunctionPtr function = functionFor(compilation_, leaf.routine);
    if (!function) {
      return std::nullopt;
    }
    for (const ssa::BlockId id : function->blocks.ids()) {
      const ssa::Block& block = function->blocks[id];
      if (leaf.activity == Activity::Test && id.index == leaf.subject) {
        return explainRemaining(compilation_, *function,
                                {0, block.transfer.place, leaf.subject, backend::Activity::Test});
      }
      for (const ssa::Instruction& each : block.instructions) {
        if (leaf.activity == Activity::Allocation && each.result.index == leaf.subject) {
          return explainRemaining(compilation_, *function,
                                  {0, each.place, leaf.subject, backend::Activity::Allocation});
        }
      }
    }
    return std::nullopt;
  }

  // Copies of one allocation or check are one entry, with the reason of the costliest.
  auto leftovers(Activity activity) -> std::vector<Findings::Leftover> {
    const bool isCheck = activity == Activity::Test;
    Ledger<Mention> copies;
    for (const Sample& sample : profile_.samples) {
      const profile::Line* owner = ownerOf(sample);
      const profile::Location* leaf =
          owner != nullptr ? &profile_.locations[sample.locations[0]] : nullptr;
      if (leaf != nullptr && (isCheck ? leaf->activity == activity : sample.bytes != 0)) {
        copies.add(hashOf(owner->function, owner->anchor, leaf->routine.key, leaf->subject),
                   {owner, leaf}, sample.cost());
      }
    }
    Ledger<Findings::Leftover> merged;
    size_t explained = 0;
    for (const auto& row : isCheck ? copies.byTime() : copies.byBytes()) {
      const std::optional<Location> at = locate(*row.entry.line);
      if (!at || ++explained > 10 * mostExplained) {
        continue;
      }
      const profile::Location& leaf = *row.entry.leaf;
      const auto reason = leaf.activity == activity ? explain(leaf) : std::nullopt;
      if (reason || !isCheck) {
        const Remaining words = reason ? *reason : unexplained(leaf);
        merged.add(hashOf(keyOfText(*at), words.what), {*at, {}, words.what, words.why}, row.cost);
      }
    }
    std::vector<Findings::Leftover> found;
    for (auto& row : isCheck ? merged.byTime() : merged.byBytes()) {
      found.emplace_back(std::move(row.entry)).cost = row.cost;
    }
    found.resize(std::min(found.size(), mostExplained));
    return found;
  }

  static auto unexplained(const profile::Location& leaf) -> Remaining {
    if (leaf.activity == Activity::Allocation) {
      return {"an object", "the code has changed since the profile was taken"};
    }
    return {"the frames of a thread", "a thread keeps its stack in the heap while it waits"};
  }

  auto calls() -> std::vector<Findings::Call> {
    std::vector<std::optional<Location>> sites;
    std::vector<Hash> keys;
    for (const profile::Location& location : profile_.locations) {
      const bool isCall =
          (location.activity == Activity::Call || location.activity == Activity::TailCall) &&
          profile_.roleOf(location.lines[0]) == Role::User;
      sites.push_back(isCall ? locate(location.lines[0]) : std::nullopt);
      keys.push_back(sites.back() ? keyOfText(*sites.back()) : 0);
    }
    Ledger<const Location*> ledger;
    for (const Sample& sample : profile_.samples) {
      for (const uint32_t location : sample.locations) {
        if (sites[location]) {
          ledger.add(keys[location], &*sites[location], sample.cost(), &sample);
        }
      }
    }
    std::vector<Findings::Call> found;
    for (const auto& row : ledger.byTime()) {
      if (found.size() == mostExplained) {
        break;
      }
      for (CallSite& site :
           explainCalls(compilation_, row.entry->source->path(), row.entry->span)) {
        if (site.location.span == row.entry->span && remainsCall(site)) {
          found.push_back({std::move(site), row.cost});
        }
      }
    }
    return found;
  }

  Compilation& compilation_;
  const profile::Profile& profile_;
  Matcher matcher_;
};

}  // namespace

auto findingsOf(Compilation& compilation, const profile::Profile& profile) -> Findings {
  return Reporter(compilation, profile).run();
}

}  // namespace smelt::pipeline
