#include "core/elaborate/project/functor_expansion.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/elaborate/modules/apply_functor.hpp"
#include "core/elaborate/semantic/primitive_environment.hpp"

namespace smelt::elaborate {
namespace {

// How many declarations and applications functors may expand to.
constexpr size_t expansionLimit = 2'000'000;

auto limitPassedBy(const ElaboratedFile& file, const ElaboratedFile::Part& part) -> Diagnostic {
  syntax::Problem problem{
      .message = fmt::format("functor applications make too many declarations: the limit is {}",
                             expansionLimit)};
  for (const auto& item : part.unit->body.items) {
    if (const auto* const application = std::get_if<ApplicationPtr>(&item)) {
      problem.span = (*application)->span;
    }
  }
  return syntax::locate(problem, file.source, part.offset);
}

}  // namespace

// A functor's own declarations and datatypes at one application.
struct Expansion::Instance {
  Hash substitution = 0;
  // The hash of the functor's declaration from which each of the next was made.
  std::vector<Hash> originals;
  std::vector<typed::DeclarationPtr> declarations;
  std::vector<typed::DatatypePtr> datatypes;
};

struct Expansion::Instantiation {
  static constexpr memo::Work work{memo::Stage::Elaborate, "a functor's application"};
  const Body* body;
  Substitution* substitution;
  // Null, or another version of the body under the same substitution, which only saves time.
  memo::Unkeyed<const Instance* const> earlier;

  auto compute() const -> Instance {
    Map<Hash, const typed::DeclarationPtr*> made;
    for (size_t index = 0; *earlier != nullptr && index < (*earlier)->originals.size(); ++index) {
      made.emplace((*earlier)->originals[index], &(*earlier)->declarations[index]);
    }
    Instance instance{substitution->hash()};
    for (const auto& item : body->items) {
      if (const auto* const emitted = std::get_if<Emitted>(&item)) {
        const typed::Declaration& original = *emitted->declaration;
        const auto found = made.find(original.hash);
        instance.originals.push_back(original.hash);
        instance.declarations.push_back(found != made.end() ? *found->second
                                                            : substitution->declaration(original));
      }
    }
    for (const typed::DatatypePtr& datatype : body->datatypes) {
      instance.datatypes.push_back(substitution->datatype(*datatype));
    }
    return instance;
  }
};

// One update. It works everything out beside the program, and only `apply` changes that.
class Expansion::Revision {
 public:
  Revision(Expansion& program, Lookups& lookups, const Elaboration& elaboration)
      : program_(program), lookups_(lookups), listings_(elaboration.plan()->listings) {
    if (elaboration.isReplanned()) {
      compareListings();
    } else {
      for (const Listing* listing : elaboration.changedListings()) {
        compare(*listing);
      }
    }
    findAppliers();
  }

  auto refusal() -> std::optional<Diagnostic> {
    size_t growth = program_.growth_;
    for (const HomePtr& home : retired_) {
      growth -= home->contents.growth;
    }
    for (const auto& [home, contents] : renewed_) {
      growth += growthOf(home->unit->body) - home->contents.growth;
    }
    if (growth <= expansionLimit) {
      return std::nullopt;
    }
    growth = 0;
    for (const Listing& listing : listings_) {
      for (const ElaboratedFile::Part& part : listing.file->parts) {
        growth += growthOf(part.unit->body);
        if (growth > expansionLimit) {
          return limitPassedBy(*listing.file, part);
        }
      }
    }
    throw InternalError("elaborate: the sizes of functor applications do not add up");
  }

  void expand() {
    for (auto& [home, contents] : renewed_) {
      contents.growth = growthOf(home->unit->body);
      contents.items.reserve(home->contents.items.size());
      earlier_.clear();
      for (const std::shared_ptr<const Instance>& instance : home->contents.instances) {
        earlier_.emplace(instance->substitution, instance.get());
      }
      expand({&home->unit->body, home}, nullptr, contents);
    }
  }

  void apply() {
    bool isReordered = filesMoved_ || (!program_.files_.empty() && partsMoved());
    for (const HomePtr& home : retired_) {
      withdraw(*home, {});
      for (const Body& body : home->unit->functors) {
        program_.functors_.erase(body.functor);
      }
    }
    for (auto& [home, contents] : renewed_) {
      withdraw(*home, contents);
    }
    for (auto& [home, contents] : renewed_) {
      std::swap(home->contents, contents);
      enter(*home, contents);
    }
    program_.functors_.insert(defined_.begin(), defined_.end());
    replaceFiles();
    for (auto& [key, declaration] : declarations_) {
      // One that went and has come back unseen may stand elsewhere.
      isReordered |= declaration && program_.table_.isUnread(key) && !program_.table_.find(key);
      program_.table_.set(key, std::move(declaration));
    }
    for (auto& [key, datatype] : datatypes_) {
      program_.datatypes_.set(key, std::move(datatype));
    }
    program_.reorderings_ += isReordered ? 1 : 0;
  }

 private:
  void compareListings() {
    Set<Key> listed;
    uint32_t last = 0;
    for (const Listing& listing : listings_) {
      listed.insert(listing.settings.file);
      if (const File* const file = compare(listing)) {
        filesMoved_ = filesMoved_ || std::exchange(last, file->position) > file->position;
      }
    }
    for (const auto& [key, file] : program_.files_) {
      if (!listed.contains(key)) {
        unlisted_.push_back(key);
        std::ranges::copy(file->homes, std::back_inserter(retired_));
      }
    }
  }

  // Returns what the program has for the listing now.
  auto compare(const Listing& listing) -> const File* {
    const auto found = program_.files_.find(listing.settings.file);
    File* const old = found == program_.files_.end() ? nullptr : found->second.get();
    if (old != nullptr && old->elaborated == listing.file) {
      unchanged_.emplace_back(old, listing.standpoint.position);
      return old;
    }
    Map<const Unit*, const HomePtr*> unclaimed;
    for (size_t index = 0; old != nullptr && index < old->homes.size(); ++index) {
      unclaimed.emplace(old->homes[index]->unit.get(), &old->homes[index]);
    }
    File file{listing.standpoint.position, listing.file};
    file.homes.reserve(listing.file->parts.size());
    for (const ElaboratedFile::Part& part : listing.file->parts) {
      const auto claimed = unclaimed.extract(part.unit.get());
      file.homes.push_back(claimed ? *claimed.mapped() : makeHome(part.unit));
    }
    for (const auto& [unit, home] : unclaimed) {
      retired_.push_back(*home);
    }
    files_.emplace_back(listing.settings.file, std::move(file));
    return old;
  }

  auto makeHome(const UnitPtr& unit) -> HomePtr {
    require(!unit->failed, "elaborate: a declaration failed without a message");
    HomePtr home = std::make_shared<Home>(Home{unit});
    renewed_.try_emplace(home.get());
    for (const Body& body : unit->functors) {
      defined_[body.functor] = {&body, home.get()};
    }
    return home;
  }

  // A unit that stays is expanded again if a functor that it applies does not.
  void findAppliers() {
    for (const HomePtr& home : retired_) {
      for (const Body& body : home->unit->functors) {
        if (const auto found = program_.appliers_.find(body.functor);
            found != program_.appliers_.end()) {
          for (Home* const applier : found->second) {
            renewed_.try_emplace(applier);
          }
        }
      }
    }
    for (const HomePtr& home : retired_) {
      renewed_.erase(home.get());
    }
  }

  auto definitionOf(Key functor) const -> Definition {
    for (const auto* const table : {&defined_, &std::as_const(program_.functors_)}) {
      if (const auto found = table->find(functor); found != table->end()) {
        return found->second;
      }
    }
    throw InternalError("elaborate: an applied functor has no body");
  }

  auto growthOf(const Body& body) -> size_t {
    size_t growth = 0;
    for (const auto& item : body.items) {
      if (const auto* const application = std::get_if<ApplicationPtr>(&item)) {
        const Key functor = (*application)->functor;
        if (!sizes_.contains(functor)) {
          const Body& applied = *definitionOf(functor).body;
          const size_t size = applied.items.size() + growthOf(applied);
          sizes_[functor] = std::min(size, expansionLimit + 1);
        }
        growth += sizes_[functor];
      }
    }
    return growth;
  }

  void expand(Definition definition, Substitution* substitution, Contents& contents) {
    const Body& body = *definition.body;
    const Instance* instance = nullptr;
    if (substitution != nullptr) {
      const auto found = earlier_.find(substitution->hash());
      const Instance* const earlier = found != earlier_.end() ? found->second : nullptr;
      contents.instances.push_back(
          lookups_.find(Instantiation{&body, substitution, memo::Unkeyed(earlier)}));
      instance = contents.instances.back().get();
    }
    std::ranges::copy(instance != nullptr ? instance->datatypes : body.datatypes,
                      std::back_inserter(contents.datatypes));
    size_t next = 0;
    for (const auto& item : body.items) {
      if (const auto* const emitted = std::get_if<Emitted>(&item)) {
        contents.items.push_back(
            {instance != nullptr ? &instance->declarations[next++] : &emitted->declaration, emitted,
             definition.home});
      } else {
        const Application& application = *std::get<ApplicationPtr>(item);
        const Definition applied = definitionOf(application.functor);
        Substitution inner(application, *applied.body->formals, substitution);
        contents.functors.push_back(application.functor);
        expand(applied, &inner, contents);
      }
    }
  }

  // Whether two versions of a home have the same declaration at an index. Most of a program can be
  // in one application, of which an edit changes a few.
  static auto stays(size_t index, const Contents& one, const Contents& other) -> bool {
    return index < std::min(one.items.size(), other.items.size()) &&
           *one.items[index].declaration == *other.items[index].declaration;
  }

  // Keys come from the listing, so a declaration can move only within its own.
  auto partsMoved() const -> bool {
    const auto moved = [&](std::span<const Home* const> homes) {
      std::vector<std::pair<uint32_t, uint32_t>> ranks;
      for (const Home* const home : homes) {
        const auto found = renewed_.find(home);
        if (found == renewed_.end()) {
          ranks.emplace_back(home->index, 0);
          continue;
        }
        const std::vector<Item>& items = found->second.items;
        for (uint32_t index = 0; index < items.size(); ++index) {
          if (stays(index, home->contents, found->second)) {
            ranks.emplace_back(home->index, index);
            continue;
          }
          const auto old = program_.declarations_.find((*items[index].declaration)->key);
          if (old != program_.declarations_.end()) {
            ranks.emplace_back(old->second.home->index, old->second.index);
          }
        }
      }
      return !std::ranges::is_sorted(ranks);
    };
    const auto withinFile = [&](const auto& pair) {
      std::vector<const Home*> homes;
      std::ranges::transform(pair.second.homes, std::back_inserter(homes), &HomePtr::get);
      return moved(homes);
    };
    const auto withinApplier = [&](const auto& pair) {
      const Home* const home = pair.first;
      return home->file != nullptr && moved({&home, 1});
    };
    return std::ranges::any_of(files_, withinFile) || std::ranges::any_of(renewed_, withinApplier);
  }

  void withdraw(Home& home, const Contents& next) {
    for (size_t index = 0; index < home.contents.items.size(); ++index) {
      if (!stays(index, home.contents, next)) {
        const Key key = (*home.contents.items[index].declaration)->key;
        program_.declarations_.erase(key);
        declarations_[key] = nullptr;
      }
    }
    for (const typed::DatatypePtr& datatype : home.contents.datatypes) {
      datatypes_[datatype->key] = nullptr;
    }
    for (const Key functor : home.contents.functors) {
      const auto found = program_.appliers_.find(functor);
      if (found != program_.appliers_.end() && found->second.erase(&home) > 0 &&
          found->second.empty()) {
        program_.appliers_.erase(found);
      }
    }
    program_.growth_ -= home.contents.growth;
    program_.instanceCount_ -= home.contents.instances.size();
  }

  void enter(Home& home, const Contents& last) {
    for (uint32_t index = 0; index < home.contents.items.size(); ++index) {
      if (stays(index, home.contents, last)) {
        continue;
      }
      const typed::Declaration& declaration = **home.contents.items[index].declaration;
      require(program_.declarations_.emplace(declaration.key, Slot{&home, index}).second,
              "elaborate: two declarations have one key");
      declarations_[declaration.key] = *home.contents.items[index].declaration;
    }
    for (const typed::DatatypePtr& datatype : home.contents.datatypes) {
      datatypes_[datatype->key] = datatype;
    }
    for (const Key functor : home.contents.functors) {
      program_.appliers_[functor].insert(&home);
    }
    program_.growth_ += home.contents.growth;
    program_.instanceCount_ += home.contents.instances.size();
  }

  void replaceFiles() {
    for (const Key key : unlisted_) {
      program_.files_.erase(key);
    }
    for (const auto& [file, position] : unchanged_) {
      file->position = position;
    }
    for (auto& [key, next] : files_) {
      const File& file = *(program_.files_[key] = std::make_unique<File>(std::move(next)));
      for (uint32_t index = 0; index < file.homes.size(); ++index) {
        file.homes[index]->file = &file;
        file.homes[index]->index = index;
      }
    }
  }

  Expansion& program_;
  Lookups& lookups_;
  const std::vector<Listing>& listings_;

  std::vector<std::pair<Key, File>> files_;
  // With their new positions.
  std::vector<std::pair<File*, uint32_t>> unchanged_;
  std::vector<Key> unlisted_;
  bool filesMoved_ = false;
  std::vector<HomePtr> retired_;
  // The homes that are new or are expanded again.
  Map<Home*, Contents> renewed_;
  // The functors of the new ones.
  Map<Key, Definition> defined_;
  Map<Key, size_t> sizes_;
  // What the home that is being expanded had, by substitution.
  Map<Hash, const Instance*> earlier_;
  // What the tables will have; null for nothing.
  Map<Key, typed::DeclarationPtr> declarations_;
  Map<Key, typed::DatatypePtr> datatypes_;
};

Expansion::Expansion() {
  for (const typed::DatatypePtr& datatype : primitiveDatatypes()) {
    datatypes_.set(datatype->key, datatype);
  }
}

auto Expansion::update(Lookups& lookups, const Elaboration& elaboration)
    -> std::optional<Diagnostic> {
  Revision revision(*this, lookups, elaboration);
  std::optional<Diagnostic> refusal = revision.refusal();
  if (!refusal) {
    revision.expand();
    revision.apply();
  }
  return refusal;
}

auto Expansion::placed(const Item& item) -> typed::Placed {
  return {*item.declaration, item.writer->file->elaborated->source, item.written->places,
          item.writer->offset()};
}

auto Expansion::declaration(Key key) const -> typed::DeclarationPtr {
  const auto found = declarations_.find(key);
  return found == declarations_.end() ? nullptr : *found->second.item().declaration;
}

auto Expansion::datatype(Key key) const -> typed::DatatypePtr { return datatypes_.share(key); }

auto Expansion::place(Key key) const -> std::optional<typed::Placed> {
  const auto found = declarations_.find(key);
  return found == declarations_.end() ? std::nullopt : std::optional(placed(found->second.item()));
}

auto Expansion::precedes(Key first, Key second) const -> bool {
  return declarations_.at(first).rank() < declarations_.at(second).rank();
}

auto Expansion::placedIn(std::span<const Key> listings, Span span) const -> Project::Overlapping {
  Project::Overlapping result;
  Set<const Emitted*> wanted;
  Set<const Home*> users;
  const auto search = [&](const Home& home, const Body& body) {
    const auto touches = [&, offset = home.offset()](Span place) {
      return place.begin + offset <= span.end && span.begin <= place.end + offset;
    };
    const size_t known = wanted.size();
    for (const auto& item : body.items) {
      const auto* const emitted = std::get_if<Emitted>(&item);
      if (emitted != nullptr && std::ranges::any_of(*emitted->places, touches)) {
        wanted.insert(emitted);
        if (body.functor) {
          result.functorBodies.push_back(placed({&emitted->declaration, emitted, &home}));
        }
      }
    }
    return wanted.size() > known;
  };
  for (const Key listing : listings) {
    const std::vector<HomePtr>& homes = files_.at(listing)->homes;
    auto at = std::ranges::lower_bound(homes, span.begin, {}, &Home::offset);
    for (at -= at == homes.begin() ? 0 : 1; at != homes.end() && (*at)->offset() <= span.end;
         ++at) {
      const Home& home = **at;
      if (search(home, home.unit->body)) {
        users.insert(&home);
      }
      for (const Body& body : home.unit->functors) {
        const auto appliers = appliers_.find(body.functor);
        if (search(home, body) && appliers != appliers_.end()) {
          users.insert(appliers->second.begin(), appliers->second.end());
        }
      }
    }
  }
  std::vector<const Home*> ordered(users.begin(), users.end());
  std::ranges::sort(ordered, {}, [](const Home* home) { return Slot{home, 0}.rank(); });
  for (const Home* const home : ordered) {
    for (const Item& item : home->contents.items) {
      if (wanted.contains(item.written)) {
        result.declarations.push_back(placed(item));
      }
    }
  }
  return result;
}

auto Expansion::declarations() const -> std::vector<typed::Placed> {
  std::vector<const File*> ordered(files_.size());
  for (const auto& [key, file] : files_) {
    ordered[file->position] = file.get();
  }
  std::vector<typed::Placed> all;
  all.reserve(declarations_.size());
  for (const File* const file : ordered) {
    for (const HomePtr& home : file->homes) {
      std::ranges::transform(home->contents.items, std::back_inserter(all), placed);
    }
  }
  return all;
}

}  // namespace smelt::elaborate
