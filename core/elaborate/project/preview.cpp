#include "core/elaborate/project/preview.hpp"

#include <algorithm>

#include "core/elaborate/project/consequences.hpp"

namespace smelt::elaborate {
namespace {

class FilesWithEarlierSource final : public Files {
 public:
  // `earlier` may be null.
  FilesWithEarlierSource(Files& files, SourcePtr earlier)
      : files_(files), earlier_(std::move(earlier)) {}

  auto read(const std::string& path) -> Result override {
    Result result = files_.read(path);
    if (earlier_ && result.source && result.source->path() == earlier_->path()) {
      result.source = earlier_;
    }
    return result;
  }

 private:
  Files& files_;
  SourcePtr earlier_;
};

}  // namespace

auto Preview::listingOf(const std::string& path) const -> const Listing* {
  const Plan* const plan = program_.plan();
  if (plan == nullptr || !plan->inputsByPath.contains(path)) {
    return nullptr;
  }
  const Plan::Input& input = plan->inputs[plan->inputsByPath.at(path)];
  return input.positions.size() == 1 && !input.skeleton ? &plan->listings[input.positions[0]]
                                                        : nullptr;
}

auto Preview::diagnosticsOf(const std::string& path, Files& files, const SourcePtr& entry,
                            const std::atomic<bool>* cancelled)
    -> std::optional<std::vector<Diagnostic>> {
  const SourcePtr source = files.read(path).source;
  if (!source || kindOfFile(entry->path()) != FileKind::Basis ||
      kindOfFile(path) != FileKind::Source ||
      source->text().find("(*#line") != std::string_view::npos) {
    return std::nullopt;
  }
  memo::Request request(caches_, options_, cancelled);
  Lookups lookups(request);
  const Listing* listed = listingOf(path);
  FilesWithEarlierSource before(files, listed != nullptr ? listed->source : nullptr);
  program_.update(lookups, before, entry);
  program_.settle();

  listed = listingOf(path);
  if (listed == nullptr || listed->muted ||
      std::ranges::any_of(std::span(program_.plan()->listings.data(), listed),
                          [](const Listing& it) { return !it.file->syntaxErrors.empty(); })) {
    return std::nullopt;
  }
  Plan alone;
  Listing& listing = alone.listings.emplace_back(*listed);
  listing.source = source;
  listing.cells.reset();
  if (latest_ && latest_->source->path() == path) {
    listing.file = latest_;
  }
  listing.file = latest_ = elaborateSource(lookups, listing, false);
  listing.standpoint.position = 0;
  std::vector<Diagnostic> found =
      Consequences(alone, latest_->syntaxErrors.empty() ? UINT32_MAX : 0).shownOf(0);
  if (listing.settings.annotations.warnUnused && !hasErrors(found)) {
    return std::nullopt;
  }
  return found;
}

}  // namespace smelt::elaborate
