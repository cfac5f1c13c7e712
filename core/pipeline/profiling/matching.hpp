// Finds what a profile names in the program as it is now, which may have been edited since.
#pragma once

#include <optional>
#include <string>

#include "core/elaborate/project/project.hpp"
#include "core/profile/digest.hpp"

namespace smelt::pipeline {

auto namesIn(const elaborate::Project& project) -> profile::NameOf;

class Matcher {
 public:
  explicit Matcher(const elaborate::Project& project) : project_(project) {}

  // The declaration with that key, or else one with that name and shape. Null if there is none.
  auto declarationFor(Key key, const std::string& name, Hash shape) -> typed::DeclarationPtr;
  // Nothing if the place is gone.
  auto locate(const profile::Function& function, profile::Anchor anchor) -> std::optional<Location>;

 private:
  const elaborate::Project& project_;
  // Empty until a key is not found.
  Map<Symbol, std::vector<typed::DeclarationPtr>> byName_;
  // By the profile's key.
  Map<Key, Map<profile::Anchor, Location>> locations_;
};

// Throws `profile::Refused` if the profile has code of a user's, and none of it is this program's.
void requireRelated(const profile::Digest& digest, const elaborate::Project& project,
                    const std::string& path);

}  // namespace smelt::pipeline
