// Notes every path that one request asks for, found or not, so that a client can watch them. Any of
// the request's threads may call it.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "core/base/source.hpp"
#include "protocol/json.hpp"

namespace smelt::server {

// It never says what has changed, so the compiler asks again for all that it depends on.
class ReadLog final : public Files {
 public:
  explicit ReadLog(Files& files) : files_(files) {}

  auto read(const std::string& path) -> Result override;
  auto version() -> Version override { return files_.version(); }

  // The `reads` of a result.
  auto toJson() const -> protocol::Json;

 private:
  Files& files_;
  std::mutex mutex_;
  // By the path as it was asked for. Null where that failed.
  std::map<std::string, SourcePtr> sources_;
};

}  // namespace smelt::server
