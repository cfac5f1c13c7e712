// An executable's file, written while the executable is linked. It only saves time: if anything
// fails it is given up, and the plain way of writing says what is wrong.
#pragma once

#include <memory>
#include <string>

#include "core/backend/object/outlet.hpp"
#include "protocol/os/staged_file.hpp"

namespace smelt::server {

class EarlyFile final : public backend::Outlet {
 public:
  explicit EarlyFile(std::string destination) : destination_(std::move(destination)) {}

  void begin(size_t size) override;
  void put(size_t offset, std::string_view bytes) override;
  void end() override { isWhole_ = true; }

  // Null unless it holds the whole result.
  auto take() -> std::unique_ptr<protocol::StagedFile>;

 private:
  std::string destination_;
  std::unique_ptr<protocol::StagedFile> file_;
  bool isWhole_ = false;
};

}  // namespace smelt::server
