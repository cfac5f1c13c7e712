#include "server/workspace/read_log.hpp"

#include "core/elaborate/project/paths.hpp"
#include "protocol/digest.hpp"
#include "protocol/uri.hpp"

namespace smelt::server {

auto ReadLog::read(const std::string& path) -> Result {
  Result result = files_.read(path);
  const std::lock_guard lock(mutex_);
  sources_.emplace(path, result.source);
  return result;
}

auto ReadLog::toJson() const -> protocol::Json {
  protocol::Json reads = protocol::Json::array();
  for (const auto& [path, source] : sources_) {
    if (path.find('\0') != std::string::npos) {
      continue;
    }
    const bool isListing = path.ends_with(elaborate::folderListing);
    protocol::Json& read = reads.emplace_back();
    read["uri"] = protocol::uriOf(
        path.substr(0, path.size() - (isListing ? elaborate::folderListing.size() : 0)));
    if (source && !isListing) {
      read["digest"] = protocol::digestOf(source->text());
    }
  }
  return reads;
}

}  // namespace smelt::server
