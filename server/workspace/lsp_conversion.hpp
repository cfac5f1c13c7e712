// Turns the compiler's places and diagnostics into the protocol's, for one request: in the client's
// position encoding, and with its own spelling of the URIs that it knows.
#pragma once

#include <string>

#include "core/base/source.hpp"
#include "protocol/json.hpp"
#include "server/files/open_documents.hpp"
#include "server/workspace/client_info.hpp"

namespace smelt::server {

class Presenter {
 public:
  Presenter(const Snapshot& documents, const Client& client);

  // Uses `uri` for its file, unless that is open under another.
  void spell(const std::string& uri);

  auto uri(const std::string& path) const -> std::string;
  auto position(const Source& source, uint32_t offset) const -> protocol::Position;
  auto offset(const Source& source, protocol::Position position) const -> uint32_t;

  auto range(const Source& source, Span span) const -> protocol::Json;
  // As `{uri, range}`.
  auto location(const Location& location) const -> protocol::Json;
  // The protocol's `Diagnostic`, with a `uri`.
  auto diagnostic(const Diagnostic& diagnostic) const -> protocol::Json;

 private:
  void learnFolders(const std::string& path, const std::string& uri);
  auto hiddenBytes(const Source& source, uint32_t line) const -> uint32_t;

  const Snapshot& documents_;
  protocol::Encoding encoding_;
  std::map<std::string, std::string> spellings_;
  // The same for folders, without a final slash.
  std::map<std::string, std::string> folders_;
};

}  // namespace smelt::server
