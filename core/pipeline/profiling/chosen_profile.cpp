#include "core/pipeline/profiling/chosen_profile.hpp"

#include <fmt/format.h>

#include "core/profile/format.hpp"
#include "core/syntax/problem.hpp"

namespace smelt::pipeline {

void ChosenProfile::update(const std::string& path, const Input& input) {
  const std::string& entry = input.entry->path();
  const std::string absolute =
      path.starts_with('/') ? path : entry.substr(0, entry.rfind('/') + 1) + path;
  const Files::Result read = input.files.read(absolute);
  if (!read.source) {
    throw profile::Refused(fmt::format("cannot read the profile {}: {}", absolute, read.problem));
  }
  if (read.source->text().size() > syntax::fileSizeLimit) {
    throw profile::Refused(fmt::format(
        "the profile {} is too large; `smelt profile ENTRY --from FILE -o FILE` makes a "
        "small one of a program's own",
        absolute));
  }
  if (!file_ || file_->hash() != read.source->hash()) {
    digest_ =
        std::make_shared<const profile::Digest>(profile::decode(read.source->text(), absolute));
  }
  file_ = read.source;
}

}  // namespace smelt::pipeline
