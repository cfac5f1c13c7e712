#include "core/ide/analysis/analysis.hpp"

#include "core/elaborate/project/resume.hpp"
#include "core/ide/overlay.hpp"

namespace smelt::ide {
namespace {

using elaborate::Listing;

// Each question repeats the work from the first change on. Beyond this many bytes an update, which
// later questions profit from, is the better buy.
constexpr uint32_t farthestChange = 16'000;

class Bystander : public elaborate::Observer {
 public:
  auto wants(const Source& /*source*/, Span /*unit*/) const -> bool override { return false; }
};

}  // namespace

auto afterEdits(const Input& input, const std::vector<Edit>& edits) -> SourcePtr {
  return Overlay(input.files, edits).edited(edits[0].location.source);
}

void updateProgram(elaborate::Elaboration& program, memo::Caches& caches, const Options& options,
                   const Input& input, elaborate::Observer* observer) {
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

auto Analysis::update(const Input& input, elaborate::Observer* observer)
    -> const elaborate::Elaboration& {
  updateProgram(program_, caches_, options_, input, observer);
  return program_;
}

auto Analysis::table() -> const NameTable& {
  table_.refresh();
  return table_;
}

auto Analysis::listingOf(const Source& source) const -> const Listing* {
  const elaborate::Plan* const plan = program_.plan();
  if (plan == nullptr || !plan->inputsByPath.contains(source.path())) {
    return nullptr;
  }
  const auto& positions = plan->inputs[plan->inputsByPath.at(source.path())].positions;
  return positions.empty() ? nullptr : &plan->listings[positions.back()];
}

auto Analysis::prepare(const Input& input, const Position& at, const Edit* edit) -> const Listing* {
  const auto holdsFor = [&](const Source& text) {
    memo::Request request(caches_, options_, input.cancelled);
    elaborate::Lookups lookups(request);
    const Listing* const listing = listingOf(text);
    return listing != nullptr && program_.holdsAround(lookups, input.files, input.entry, text) &&
           Versions(*listing->file->source, text).prefix() + farthestChange >= at.offset;
  };
  // What a member of a `.cm` file sees depends on the modules that it names.
  const auto isMember = [&] {
    const elaborate::Plan& plan = *program_.plan();
    return plan.inputs[plan.inputsByPath.at(at.source->path())].skeleton != nullptr;
  };
  if (listingOf(*at.source) == nullptr) {
    update(input);
  }
  if (listingOf(*at.source) == nullptr) {
    return nullptr;
  }
  if (edit != nullptr && isMember()) {
    Overlay overlay(input.files, {*edit});
    if (!holdsFor(*overlay.edited(at.source))) {
      update({overlay, overlay.edited(input.entry), input.cancelled});
    }
  } else if (!holdsFor(*at.source)) {
    update(input);
  }
  return listingOf(*at.source);
}

auto Analysis::focus(const Listing& listing, const Position& at, elaborate::Observer* observer)
    -> Focus {
  Focus result{table(),
               listing,
               Versions(*listing.file->source, *at.source),
               {nullptr, at.source, 0, listing.settings.inBasis, listing.inLibrary}};
  blamesOlderText_ = false;
  if (observer == nullptr && result.versions.areSame()) {
    for (const auto& part : listing.file->parts) {
      if (part.offset <= at.offset) {
        result.own.unit = part.unit;
        result.own.offset = part.offset;
      }
    }
  }
  if (!result.own.unit) {
    Bystander nobody;
    elaborate::Resumed resumed = resumeAt(listing, at.source->text(), result.versions.prefix(),
                                          at.offset, observer != nullptr ? *observer : nobody);
    result.own.unit =
        std::make_shared<const elaborate::Unit>(elaborate::Unit{.names = std::move(resumed.names)});
    result.isResumed = true;
    result.errors = resumed.errors;
    blamesOlderText_ = resumed.blamesOlderText && !result.versions.areSame();
  }
  return result;
}

auto Analysis::look(const Input& input, const Position& at, elaborate::Observer* observer)
    -> std::optional<Focus> {
  const Listing* listing = prepare(input, at);
  if (listing == nullptr) {
    return std::nullopt;
  }
  Focus first = focus(*listing, at, observer);
  if (observer == nullptr || !blamesOlderText_) {
    return first;
  }
  update(input);
  listing = listingOf(*at.source);
  return listing == nullptr ? std::nullopt : std::optional(focus(*listing, at, observer));
}

}  // namespace smelt::ide
