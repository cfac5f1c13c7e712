// What a client said of itself in `initialize`. It never changes afterwards, so any thread may read
// it. Requests take their surroundings from here, not from whoever started the daemon.
#pragma once

#include <sys/types.h>

#include <set>
#include <string>
#include <vector>

#include "core/base/options.hpp"
#include "protocol/position.hpp"

namespace smelt::server {

// The requests by which the server has an editor ask again.
constexpr std::string_view inlayHintRefresh = "workspace/inlayHint/refresh";
constexpr std::string_view codeLensRefresh = "workspace/codeLens/refresh";

struct Client {
  protocol::Encoding encoding = protocol::Encoding::Utf16;
  bool markdownHovers = false;
  bool showsDocuments = false;
  bool takesProgressTokens = false;
  bool nestedSymbols = false;
  bool takesCodeActions = false;
  bool preparesRenames = false;
  std::set<std::string_view> refreshes;

  bool wantsDiagnostics = true;
  bool typeHints = true;
  bool callHints = true;
  // An editor's open folders, canonical.
  std::vector<std::string> roots;

  std::string folder = "/";
  mode_t umask = 022;
  // As `NAME=value`, for the C compiler.
  std::vector<std::string> environment;

  // For requests that give no entry, or no options.
  std::string entry;
  Options options;
};

}  // namespace smelt::server
