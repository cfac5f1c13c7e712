#include "core/profile/digest.hpp"

#include <algorithm>
#include <map>

#include "core/base/heat.hpp"

namespace smelt::profile {
namespace {

// Time is what matters, but samples of allocation are many even in a short run.
constexpr double weightOfTime = 0.75;

auto shareOf(double part, double whole) -> double { return whole > 0 ? part / whole : 0; }

// Adds the samples up, in a table with one entry for each place that the profile mentions.
class Tally {
 public:
  struct Entry {
    // An index in `Profile::functions`.
    uint32_t function = 0;
    Anchor anchor = 0;
    PlaceRecord record;
    // The latest samples that counted in `total` and in `near`, since recursion repeats places.
    const Sample* inTotal = nullptr;
    const Sample* inNear = nullptr;
    std::map<Key, double> callees;
  };

  Tally(const Profile& profile, const Cost& total) : profile_(profile), total_(total) {
    for (const Location& location : profile.locations) {
      std::vector<size_t>& mentioned = byLocation_.emplace_back();
      for (const Line& line : location.lines) {
        const Function& function = profile.functions[line.function];
        mentioned.push_back(indexOf(line.function, line.anchor));
        mentioned.push_back(indexOf(line.function, function.anchor));
        entries[mentioned.back()].record.isFunction = true;
      }
    }
    for (const Sample& sample : profile.samples) {
      addTotal(sample);
      if (!profile.isInCollector(sample)) {
        addOwn(sample);
        addNear(sample);
      }
    }
  }

  std::vector<Entry> entries;

 private:
  auto indexOf(uint32_t function, Anchor anchor) -> size_t {
    const auto [found, isNew] = indices_.try_emplace(
        std::pair(profile_.functions[function].declaration, anchor), entries.size());
    if (isNew) {
      entries.push_back({function, anchor});
    }
    return found->second;
  }

  void addTotal(const Sample& sample) {
    for (const uint32_t location : sample.locations) {
      for (const size_t index : byLocation_[location]) {
        if (std::exchange(entries[index].inTotal, &sample) != &sample) {
          entries[index].record.total += sample.cost();
        }
      }
    }
  }

  void addOwn(const Sample& sample) {
    if (const Line* owner = profile_.ownerOf(sample)) {
      entries[indexOf(owner->function, owner->anchor)].record.own += sample.cost();
    }
  }

  auto declarationOf(uint32_t location) const -> Key {
    return profile_.functions[profile_.locations[location].lines.back().function].declaration;
  }

  // It counts for the innermost frame of compiled code, and for the call that made that frame. A
  // recursion or an inner loop passes it on to the call of its declaration.
  void addNear(const Sample& sample) {
    const double weight = weightOfTime * shareOf(sample.cost().seconds, total_.seconds) +
                          (1 - weightOfTime) * shareOf(sample.cost().bytes, total_.bytes);
    const auto credit = [&](size_t index) {
      if (std::exchange(entries[index].inNear, &sample) != &sample) {
        entries[index].record.near += weight;
      }
    };
    const auto leaf = std::ranges::find_if(sample.locations, [&](uint32_t location) {
      return static_cast<bool>(profile_.locations[location].routine.key);
    });
    if (leaf == sample.locations.end()) {
      return;
    }
    std::ranges::for_each(byLocation_[*leaf], credit);
    for (auto caller = leaf + 1; caller != sample.locations.end(); ++caller) {
      const size_t call = byLocation_[*caller][0];
      const bool isOutside = declarationOf(*caller) != declarationOf(*leaf);
      if (caller == leaf + 1) {
        entries[call].callees[profile_.locations[*leaf].routine.tag] += weight;
      }
      if (caller == leaf + 1 || isOutside) {
        credit(call);
      }
      if (isOutside) {
        break;
      }
    }
  }

  const Profile& profile_;
  const Cost& total_;
  Map<std::pair<Key, Anchor>, size_t> indices_;
  // For each line of a location, its own entry and that of its function.
  std::vector<std::vector<size_t>> byLocation_;
};

auto majorityOf(const std::map<Key, double>& callees) -> Key {
  double sum = 0;
  for (const auto& [tag, weight] : callees) {
    sum += weight;
  }
  const auto most =
      std::ranges::find_if(callees, [&](const auto& it) { return it.second > sum / 2; });
  return most != callees.end() && sum >= heat::warmShare ? most->first : Key();
}

}  // namespace

auto heatOf(const PlaceRecord& place) -> uint8_t {
  uint8_t level = heat::seen;
  double least = heat::warmShare;
  while (level < heat::greatest && place.near >= least) {
    ++level;
    least *= 4;
  }
  return level;
}

Digest::Digest(const Profile& profile) {
  for (const Sample& sample : profile.samples) {
    total_ += sample.cost();
  }
  const Tally tally(profile, total_);
  for (const Tally::Entry& entry : tally.entries) {
    const Function& function = profile.functions[entry.function];
    if (!function.declaration || entry.anchor == 0 || entry.inTotal == nullptr) {
      continue;
    }
    const auto [found, isNew] = byKey_.try_emplace(function.declaration, records_.size());
    if (isNew) {
      byName_[function.declarationName].push_back(records_.size());
      records_.push_back({function.declaration, function.declarationName, function.shape,
                          function.role == Role::Basis});
    }
    PlaceRecord& place = records_[found->second].places[entry.anchor] = entry.record;
    place.likelyCallee = majorityOf(entry.callees);
    if (place.likelyCallee) {
      likelyCallees_.try_emplace({function.declaration, heat::partOf(place.likelyCallee)},
                                 place.likelyCallee);
    }
  }
}

auto Digest::recordOf(const typed::Declaration& declaration, const NameOf& nameOf) const
    -> const DeclarationRecord* {
  if (const auto found = byKey_.find(declaration.key); found != byKey_.end()) {
    return &records_[found->second];
  }
  const auto named = byName_.find(std::string(declaration.qualifiedName.text()));
  if (named == byName_.end()) {
    return nullptr;
  }
  const Hash shape = anchorsOf(declaration, nameOf).shape;
  const auto same = std::ranges::find_if(named->second, [&](size_t index) {
    return records_[index].shape == shape && records_[index].inBasis == declaration.inBasis;
  });
  return same != named->second.end() ? &records_[*same] : nullptr;
}

auto Digest::adviceFor(const typed::Declaration& declaration, const NameOf& nameOf) const
    -> std::shared_ptr<const Advice> {
  const DeclarationRecord* record = recordOf(declaration, nameOf);
  if (record == nullptr) {
    return nullptr;
  }
  Advice advice;
  Hasher hasher;
  for (const Anchor anchor : anchorsOf(declaration, nameOf).byPlace) {
    Advice::ForPlace place;
    if (const auto found = record->places.find(anchor); found != record->places.end()) {
      const Key callee = found->second.likelyCallee;
      place = {heatOf(found->second), callee ? heat::partOf(callee) : uint8_t{0}};
    }
    advice.places.add(place);
    hasher.add(place.heat, place.likelyCallee);
  }
  advice.hash = hasher.hash();
  return std::make_shared<const Advice>(std::move(advice));
}

auto Digest::likelyCalleeAt(const Site& site) const -> Key {
  const auto found = likelyCallees_.find(std::pair(site.declaration, site.likelyCallee));
  return found != likelyCallees_.end() ? found->second : Key();
}

}  // namespace smelt::profile
