#include "core/pipeline/fixes/trial.hpp"

#include <algorithm>
#include <map>

#include "core/pipeline/directives.hpp"
#include "core/pipeline/explain/wording.hpp"
#include "core/pipeline/fixes/candidate.hpp"

namespace smelt::pipeline {
namespace {

// The files after a fix. It does not say which have changed, so that all are looked at again.
class FixedFiles final : public Files {
 public:
  FixedFiles(Files& files, const Fix& fix) : files_(files) {
    std::map<std::string, std::string> texts;
    for (auto next = fix.insertions.rbegin(); next != fix.insertions.rend(); ++next) {
      texts.try_emplace(next->source->path(), next->source->text())
          .first->second.insert(next->offset, next->text);
    }
    for (auto& [path, text] : texts) {
      edited_.emplace(path, std::make_shared<const Source>(path, std::move(text)));
    }
  }

  auto read(const std::string& path) -> Result override {
    Result result = files_.read(path);
    result.source = result.source ? after(result.source) : nullptr;
    return result;
  }

  auto after(const SourcePtr& source) const -> SourcePtr {
    const auto found = edited_.find(source->path());
    return found != edited_.end() ? found->second : source;
  }

 private:
  Files& files_;
  std::map<std::string, SourcePtr> edited_;
};

// Where the callee is after the edit.
auto calleeAfter(const Candidate& candidate, const Location& callee) -> Span {
  Span span = callee.span;
  uint32_t shift = 0;
  for (const Fix::Insertion& insertion : candidate.fix.insertions) {
    if (insertion.source->path() != callee.source->path()) {
      continue;
    }
    if (candidate.newCallee && candidate.newCallee->insertedAt == insertion.offset) {
      const std::string& name = candidate.newCallee->name;
      const auto begin =
          static_cast<uint32_t>(insertion.offset + shift + insertion.text.find(name));
      return {begin, begin + static_cast<uint32_t>(name.size())};
    }
    const auto length = static_cast<uint32_t>(insertion.text.size());
    shift += length;
    span.begin += insertion.offset <= callee.span.begin ? length : 0;
    span.end += insertion.offset < callee.span.end ? length : 0;
  }
  return span;
}

// No copy may have the fault any more, nor have become worse.
auto isTurned(const CallInstance& before, const CallSite& after) -> bool {
  return std::ranges::all_of(after.instances, [&](const CallInstance& now) {
    if (before.outcome == "dispatch") {
      return now.outcome != "dispatch" && now.outcome != "unreachable";
    }
    const bool isGone = now.outcome == "inlined" || now.outcome == "contified";
    return isGone && (before.outcome == "direct" || now.variable.empty());
  });
}

class Trials {
 public:
  Trials(Compilation& compilation, Memory& scratch)
      : compilation_(compilation), scratch_(scratch) {}

  auto fixFor(const CallInstance& instance, const Location& callee) -> std::optional<Fix> {
    for (const Remedy& remedy : instance.remedies) {
      for (const Candidate& candidate : candidatesFor(remedy, callee)) {
        const Span span = calleeAfter(candidate, callee);
        const auto turns = [&](const CallSite& site) {
          return site.location.span == span && isTurned(instance, site);
        };
        if (std::ranges::any_of(outcomeOf(candidate.fix, callee.source->path(), span.begin),
                                turns)) {
          return candidate.fix;
        }
      }
    }
    return std::nullopt;
  }

 private:
  auto candidatesFor(const Remedy& remedy, const Location& callee)
      -> const std::vector<Candidate>& {
    Hasher key;
    key.add(remedy.kind, callee.span.begin, callee.span.end);
    for (const Site& function : remedy.functions) {
      key.add(function.declaration, function.place);
    }
    const auto [found, isNew] = candidates_.try_emplace(key.hash());
    if (!isNew) {
      return found->second;
    }
    std::optional<Candidate> one;
    switch (remedy.kind) {
      case Remedy::Kind::InlineCall:
        return found->second = inlineCall(callee);
      case Remedy::Kind::InlineFunction:
        one = inlineFunctions(compilation_, remedy.functions);
        break;
      case Remedy::Kind::OwnCopy:
        one = copyForCallers(compilation_, remedy.functions[0]);
        break;
      case Remedy::Kind::PassCaptured:
        one = passCaptured(compilation_, remedy.functions[0], callee);
        break;
    }
    if (one) {
      found->second.push_back(*std::move(one));
    }
    return found->second;
  }

  // The calls at `offset` after the fix; none if it brings a new error or warning.
  auto outcomeOf(const Fix& fix, const std::string& path, uint32_t offset)
      -> const std::vector<CallSite>& {
    const Input& input = compilation_.input();
    Hasher key;
    bool isInFiles = true;
    for (const Fix::Insertion& insertion : fix.insertions) {
      key.add(insertion.source->path(), insertion.offset, insertion.text);
      // What a `.cm` file generates is in no file.
      const SourcePtr stored = input.files.read(insertion.source->path()).source;
      isInFiles = isInFiles && stored && stored->hash() == insertion.source->hash();
    }
    const auto [found, isNew] = outcomes_.try_emplace(key.add(offset).hash());
    if (!isNew || !isInFiles) {
      return found->second;
    }
    if (!complaints_) {
      complaints_ = complaintsAbout(compilation_);
    }
    FixedFiles files(input.files, fix);
    const Input edited{files, files.after(input.entry), input.cancelled};
    Compilation trial(scratch_, edited);
    if (trial.optimize() && complaintsAbout(trial) <= *complaints_) {
      found->second = explainCalls(trial, path, {offset, offset});
    }
    trial.finish();
    return found->second;
  }

  // A new error must not hide behind a warning that has gone.
  static auto complaintsAbout(Compilation& compilation) -> std::pair<ptrdiff_t, size_t> {
    const std::vector<Diagnostic> broken = checkDirectives(compilation);
    return {std::ranges::count(broken, Severity::Error, &Diagnostic::severity),
            compilation.diagnostics().size() + broken.size()};
  }

  Compilation& compilation_;
  Memory& scratch_;
  std::optional<std::pair<ptrdiff_t, size_t>> complaints_;
  // The copies of a call mostly ask for the same.
  std::map<Hash, std::vector<Candidate>> candidates_;
  std::map<Hash, std::vector<CallSite>> outcomes_;
};

}  // namespace

void findFixes(Compilation& compilation, Memory& scratch, std::vector<CallSite>& sites) {
  Trials trials(compilation, scratch);
  for (CallSite& site : sites) {
    for (CallInstance& instance : site.instances) {
      instance.fix = trials.fixFor(instance, site.location);
    }
  }
}

}  // namespace smelt::pipeline
