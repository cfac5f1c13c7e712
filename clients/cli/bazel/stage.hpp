// The folder in which an action's command runs. It holds copies of the declared inputs and nothing
// else.
//
// Bazel's own folder will not do. Its inputs are links, which the compiler follows into the
// checkout, so an output would name the checkout's place, and a file that nobody declared would be
// found.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "clients/cli/bazel/action.hpp"

namespace smelt::cli {

struct ActionResult {
  int status = 0;
  // For the user.
  std::string messages;
};

// Any thread may call it.
class Stage {
 public:
  // Bazel's digests of the inputs, by their paths. It gives them only to a worker.
  using Digests = std::map<std::string, std::string>;

  // `folder` is canonical. Commands use the daemon at `SMELT_SOCKET`, or else each its own.
  Stage(std::string folder, bool sharesDaemon)
      : folder_(std::move(folder)), sharesDaemon_(sharesDaemon) {}

  auto run(const Action& action, const Digests& digests) -> ActionResult;

 private:
  void copyInputs(const Action& action, const Digests& digests);
  auto runCommand(const Action& action) const -> ActionResult;
  void takeOutputs(const Action& action) const;
  auto pathOf(const std::string& name) const -> std::string { return folder_ + "/" + name; }

  const std::string folder_;
  const bool sharesDaemon_;
  std::mutex mutex_;
  // The digest of each copy, by its name. An unchanged input is left alone, so the daemon need not
  // read it again.
  Digests copies_;
};

}  // namespace smelt::cli
