// Bazel's protocol for persistent workers: protocol buffers, each after its length.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "clients/cli/bazel/stage.hpp"

namespace smelt::cli {

struct WorkRequest {
  std::vector<std::string> arguments;
  Stage::Digests digests;
  // Zero unless several may be under way.
  int32_t id = 0;
};

// Takes the first request from `bytes`, if it is all there. Throws if it is malformed.
auto takeWorkRequest(std::string& bytes) -> std::optional<WorkRequest>;

auto workResponse(int32_t id, const ActionResult& result) -> std::string;

}  // namespace smelt::cli
