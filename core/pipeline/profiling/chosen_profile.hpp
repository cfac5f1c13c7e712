// The profile that a workspace's options name, as of its latest request.
#pragma once

#include <memory>
#include <string>

#include "core/pipeline/pipeline.hpp"
#include "core/profile/digest.hpp"

namespace smelt::pipeline {

class ChosenProfile {
 public:
  // Decodes the file if it has changed. A relative path starts at the entry's folder. Throws
  // `profile::Refused`.
  void update(const std::string& path, const Input& input);

  // Both are null without one.
  auto file() const -> const SourcePtr& { return file_; }
  auto digest() const -> const std::shared_ptr<const profile::Digest>& { return digest_; }

 private:
  SourcePtr file_;
  std::shared_ptr<const profile::Digest> digest_;
};

}  // namespace smelt::pipeline
