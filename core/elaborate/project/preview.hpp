// The diagnostics of one edited source, without the work that the edit makes for later ones.
//
// It keeps the program elaborated with that source as it was before the editing began, and
// elaborates only the present text in its place. Its units are the compiler's, through the caches.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "core/base/options.hpp"
#include "core/elaborate/project/source_set.hpp"

namespace smelt::elaborate {

class Preview {
 public:
  Preview(memo::Caches& caches, Options options) : caches_(caches), options_(std::move(options)) {}

  // Nothing if the rest of the program may have a say in them. `path` is canonical.
  auto diagnosticsOf(const std::string& path, Files& files, const SourcePtr& entry,
                     const std::atomic<bool>* cancelled) -> std::optional<std::vector<Diagnostic>>;

 private:
  // Null unless the source stands in one place, which its own text does not decide.
  auto listingOf(const std::string& path) const -> const Listing*;

  memo::Caches& caches_;
  const Options options_;
  Elaboration program_;
  FilePtr latest_;
};

}  // namespace smelt::elaborate
