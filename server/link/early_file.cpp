#include "server/link/early_file.hpp"

#include "protocol/error.hpp"

namespace smelt::server {

void EarlyFile::begin(size_t size) {
  isWhole_ = false;
  try {
    file_ = std::make_unique<protocol::StagedFile>(destination_);
    file_->reserve(size);
  } catch (const protocol::Error&) {
    file_.reset();
  }
}

void EarlyFile::put(size_t offset, std::string_view bytes) {
  if (file_ && !file_->put(offset, bytes)) {
    file_.reset();
  }
}

auto EarlyFile::take() -> std::unique_ptr<protocol::StagedFile> {
  return isWhole_ ? std::move(file_) : nullptr;
}

}  // namespace smelt::server
