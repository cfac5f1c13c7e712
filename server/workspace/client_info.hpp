// What a client said of itself in `initialize`, and has chosen since. A change makes a new one, so
// any thread may read it. Requests take their surroundings from here, not from whoever started the
// daemon.
#pragma once

#include <sys/types.h>

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/base/options.hpp"
#include "protocol/json.hpp"

namespace smelt::server {

// The requests by which the server has an editor ask again.
constexpr std::string_view inlayHintRefresh = "workspace/inlayHint/refresh";
constexpr std::string_view codeLensRefresh = "workspace/codeLens/refresh";

struct Client {
  // The user's word that a document belongs to a program. Without an entry it takes that back.
  struct Choice {
    std::string document;
    std::string entry;

    friend auto operator==(const Choice&, const Choice&) -> bool = default;
  };

  protocol::Encoding encoding = protocol::Encoding::Utf16;
  bool markdownHovers = false;
  bool showsDocuments = false;
  bool takesProgressTokens = false;
  bool nestedSymbols = false;
  bool takesCodeActions = false;
  bool preparesRenames = false;
  std::set<std::string_view> refreshes;
  // The protocol's numbers, for a document's symbols and the workspace's.
  std::set<int> documentSymbolKinds;
  std::set<int> workspaceSymbolKinds;
  bool markdownCompletions = false;
  bool markdownSignatures = false;
  bool parameterOffsets = false;
  std::set<uint64_t> completionKinds;
  // The types and modifiers of semantic tokens; empty if it names none.
  std::set<std::string> tokenVocabulary;
  size_t foldLimit = SIZE_MAX;

  bool wantsDiagnostics = true;
  bool wantsPrograms = false;
  bool typeHints = true;
  bool callHints = true;
  // An editor's open folders, canonical.
  std::vector<std::string> roots;
  // Their URIs as it spells them, without a final slash.
  std::map<std::string, std::string> rootUris;
  // The latest is first.
  std::vector<Choice> choices;

  std::string folder = "/";
  mode_t umask = 022;
  // As `NAME=value`, for the C compiler.
  std::vector<std::string> environment;

  // For requests that give no entry, or no options.
  std::string entry;
  Options options;
  // Those options as it gave them, for they win over a project file's.
  protocol::Json givenOptions;
};

}  // namespace smelt::server
