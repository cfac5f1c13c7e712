#include "core/pipeline/stages.hpp"

#include "core/base/options.hpp"
#include "core/closure/callcc/stage.hpp"
#include "core/closure/types/check.hpp"
#include "core/pipeline/profiling/matching.hpp"
#include "core/ssa/verify.hpp"

namespace smelt::pipeline {

struct Stages::Reified {
  explicit Reified(Stages& stages)
      : reifier(stages.analyses.flow.facts(), stages.specialize.initialisers(),
                specialize::mainKey()),
        analyses(reifier.instances(), stages.specialize.initialisers()) {}

  closure::Reifier reifier;
  Analyses analyses;
};

namespace {

auto adviserOf(const profile::Digest* digest, const elaborate::Project& project)
    -> specialize::Adviser {
  if (digest == nullptr) {
    return {};
  }
  return [digest, &project](const typed::Declaration& declaration) {
    return digest->adviceFor(declaration, namesIn(project));
  };
}

auto likelyCalleesIn(const profile::Digest* digest) -> optimize::LikelyCallees {
  if (digest == nullptr) {
    return {};
  }
  return [digest](const Site& site) { return digest->likelyCalleeAt(site); };
}

}  // namespace

Stages::Stages(const CodeOptions& options, elaborate::Project& project,
               std::shared_ptr<const profile::Digest> profile)
    : digest(std::move(profile)),
      specialize(options, project, adviserOf(options.level > 0 ? digest.get() : nullptr, project)),
      cps(specialize.instances()),
      analyses(cps.instances(), specialize.initialisers()),
      optimize(converted, specialize::mainKey(),
               likelyCalleesIn(options.enabled("inline") ? digest.get() : nullptr)) {}

Stages::~Stages() = default;

auto Stages::update(memo::Request& request) -> optimize::RoundTimes {
  specialize.update(request);
  cps.update(request);
  analyses.update(request);
  convertClosures(request);
  if (request.options().verify) {
    const ssa::Program program = convertedProgram();
    ssa::verify(program, "closure");
    closure::checkTypes(program, typesOf(program));
  }
  return optimize.update(request);
}

void Stages::convertClosures(memo::Request& request) {
  // The caches keep its work while it lives.
  std::vector<std::shared_ptr<const closure::Converted>> earlier;
  if (!closure_ || analyses.reach.usesContinuations() != (reified_ != nullptr)) {
    earlier = closure_ ? parts().sorted() : earlier;
    closure_.reset();
    reified_ = analyses.reach.usesContinuations() ? std::make_unique<Reified>(*this) : nullptr;
    closure_ = std::make_unique<closure::Stage>(
        (reified_ ? reified_->analyses : analyses).reach.instances(), converted);
  }
  if (reified_) {
    reified_->reifier.update(request);
    reified_->analyses.update(request);
  }
  closure_->update(request);
}

auto Stages::higherOrderProgram() -> cps::Program {
  return {cps.instances().sorted(), specialize.initialisers(), specialize::mainKey()};
}

auto Stages::convertedProgram() const -> ssa::Program {
  return ssa::programOf(converted.sorted(), specialize::mainKey());
}

auto Stages::typesOf(const ssa::Program& convertedProgram) const -> closure::Typing {
  return closure_->typesOf(convertedProgram,
                           (reified_ ? reified_->analyses : analyses).flow.solver());
}

}  // namespace smelt::pipeline
