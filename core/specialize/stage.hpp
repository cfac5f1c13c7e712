// The `specialize` stage: finds the instances that the program needs, from its effects outward.
//
// An instance is stale when something that it read has changed. It is made again only once the
// roots are known to reach it through instances that are not stale: any other may no longer be
// wanted, and its declaration may be gone or have another type.
//
// Needs: a program without errors.  Leaves: no polymorphism and no nested pattern.
#pragma once

#include <optional>
#include <vector>

#include "core/base/code_options.hpp"
#include "core/memo/fixpoint.hpp"
#include "core/memo/request.hpp"
#include "core/specialize/catalog.hpp"

namespace smelt::specialize {

// Polymorphism can double the instances with each line.
constexpr size_t instanceLimit = 250'000;

// The stage that throws it is of no further use.
struct PastLimit {
  enum class Kind : uint8_t { Instances, Leaves };

  Kind kind = Kind::Instances;
  // The one with the most instances, or with the type. None for a type that only equality meets.
  Key declaration;
};

// The instance that runs the initialisers.
auto mainKey() -> Key;

class Stage {
 public:
  Stage(const CodeOptions& options, elaborate::Project& project, Adviser adviser = {})
      : project_(project),
        declarations_(project.declarationTable()),
        datatypes_(project.datatypeTable()),
        catalog_(options, std::move(adviser)) {}

  void update(memo::Request& request);

  auto declarations() -> memo::Table<typed::Declaration>& { return catalog_.declarations(); }
  auto instances() -> memo::Table<mono::Instance>& { return instances_; }
  // In the order in which `main` runs them.
  auto initialisers() const -> const std::vector<Key>& { return initialisers_; }

 private:
  void absorb();
  void setRoot(Key key, const typed::Declaration* declaration);
  auto want(const mono::Demand& demand) -> bool;
  void replace(Key key, const mono::InstancePtr& instance);
  void dropUnwanted();
  auto findDue() const -> std::vector<Key>;
  auto instanceOf(memo::Request& request, const mono::Demand& demand) const -> mono::InstancePtr;
  void makeAll(memo::Request& request, std::vector<Key> wave);
  void makeMain(memo::Request& request);
  [[noreturn]] void refuse() const;

  const elaborate::Project& project_;
  memo::Table<typed::Declaration>::Reader declarations_;
  memo::Table<typed::Datatype>::Reader datatypes_;
  uint64_t reorderings_ = 0;

  Catalog catalog_;
  memo::Table<mono::Instance> instances_;
  std::vector<Key> initialisers_;

  // All that is wanted, apart from `main`.
  Map<Key, mono::Demand> demands_;
  // From each instance to those that it demands.
  memo::Reachability wanted_;
  Set<Key> roots_;
  // By declaration.
  Map<Key, Key> rootOf_;
  // What the Basis Library does when the program ends, and when an exception reaches the top.
  std::optional<mono::Demand> finish_;
  std::optional<mono::Demand> uncaught_;
  // By the declarations and datatypes that they read.
  memo::Index readers_;
  // How many instances build values of each datatype.
  Map<typed::Type, uint32_t> builders_;

  Set<Key> stale_;
  bool isMainStale_ = true;
  // By this update.
  size_t made_ = 0;
};

}  // namespace smelt::specialize
