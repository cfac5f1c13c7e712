// The paths in a `.cm` file (the CM manual, chapter 3). `$name/rest` starts at an anchor, and
// `$/name` is short for `$name/name`.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/elaborate/project/paths.hpp"
#include "core/syntax/cm.hpp"

namespace smelt::elaborate {

// The names that `$/NAME` can have.
auto standardDescriptions() -> std::vector<std::string_view>;

class Anchors {
 public:
  // A path of SML/NJ's own libraries leads to the ML Basis file that stands for that library, or
  // nowhere if the library only configures SML/NJ.
  auto route(const syntax::CmNode& path, const Reached& from, const Paths& paths) const
      -> std::optional<Route>;
  // `value` is a path in `from`, under the anchors of `outer`.
  void bind(const std::string& name, const syntax::CmNode& value, const Anchors& outer,
            const Reached& from, const Paths& paths);

 private:
  // Nothing unless the user or a `bind` has defined the anchor.
  auto routeFrom(const std::string& anchor, const std::string& rest, const Reached& from,
                 const Paths& paths) const -> std::optional<Route>;

  // Absolute folders.
  std::map<std::string, std::string> bound_;
};

}  // namespace smelt::elaborate
