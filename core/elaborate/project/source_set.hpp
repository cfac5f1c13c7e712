// Keeps a program's sources elaborated while they are edited.
//
// An edited source is elaborated again in its place. If one of its exports has a new meaning, so
// are the sources that looked at that name, and so on. Only an edit to what the plan depends on
// makes a new plan, and that checks every unit.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/elaborate/project/plan.hpp"
#include "core/memo/table.hpp"

namespace smelt::elaborate {

class Elaboration {
 public:
  explicit Elaboration(Purpose purpose = {}) : purpose_(purpose) {}

  // After any exception the next update is still right.
  void update(Lookups& lookups, Files& files, const SourcePtr& entry);
  // Until this is called, all that was in use at the previous call stays in the caches.
  void settle();

  // Whether an update would change nothing that `edited` sees, with that text in its file's place.
  auto holdsAround(Lookups& lookups, Files& files, const SourcePtr& entry,
                   const Source& edited) const -> bool;
  // The results of the listings, by `Settings::file`. Some may have left the program.
  auto files() -> memo::Table<ElaboratedFile>& { return files_; }
  // Null for those.
  auto listingOf(Key file) const -> const Listing*;

  // Null unless the latest update ended.
  auto plan() const -> const Plan* { return plan_.get(); }
  // The rest need it to have.
  // Since `settle` there is a new plan, so any listing may have come, gone, moved or changed.
  auto isReplanned() const -> bool { return isReplanned_; }
  // Otherwise these have a new `file`.
  auto changedListings() const -> std::vector<const Listing*>;
  // Those from the listing at this position on, without the consequences of syntax errors.
  auto diagnostics(uint32_t from = 0) const -> std::vector<Diagnostic>;
  auto fileCount() const -> size_t { return plan_->listings.size() + plan_->parses.size(); }
  auto unitCount() const -> size_t { return unitCount_; }
  // These two take linear time.
  auto units() const -> std::vector<PlacedUnit>;
  void observe(Lookups& lookups, Observer& observer) const;

 private:
  using ReadingTest = std::function<bool(const std::string& path, const Plan::Reading&)>;
  auto allReadingsHold(Files& files, const ReadingTest& holds) const -> bool;
  // These four return false if the plan no longer holds.
  auto readChanges(Lookups& lookups, Files& files, const SourcePtr& entry) -> bool;
  auto replaceInput(Lookups& lookups, Plan::Input& input, const SourcePtr& source) -> bool;
  auto propagate(Lookups& lookups) -> bool;
  auto rebind(Cell& cell, const BindingPtr& binding) -> bool;
  void replan(Lookups& lookups, Files& files, const SourcePtr& entry);
  void enter(const Listing& listing);

  Purpose purpose_;
  std::unique_ptr<Plan> plan_;
  Files::Version version_ = 0;
  // The listings that are out of date, each with whether only its text is.
  std::map<uint32_t, bool> stale_;
  std::set<uint32_t> readingAll_;
  std::set<uint32_t> withMessages_;
  std::set<uint32_t> withSyntaxErrors_;
  size_t unitCount_ = 0;
  bool isReplanned_ = false;

  // These two are by the key of the listing. Its results outlast plans.
  Map<Key, uint32_t> positions_;
  memo::Table<ElaboratedFile> files_;
  // It holds on to what they were at `settle`.
  memo::Table<ElaboratedFile>::Reader unsettled_{files_};
  std::vector<std::shared_ptr<const void>> settledParses_;
  // What an update had found when it was cancelled.
  std::vector<std::shared_ptr<const void>> unfinished_;
};

auto hasErrors(const std::vector<Diagnostic>& diagnostics) -> bool;

}  // namespace smelt::elaborate
