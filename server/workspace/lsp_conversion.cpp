#include "server/workspace/lsp_conversion.hpp"

#include <algorithm>

#include "protocol/os/paths.hpp"
#include "protocol/uri.hpp"

namespace smelt::server {

using protocol::Json;

Presenter::Presenter(const Snapshot& documents, const Client& client)
    : documents_(documents), encoding_(client.encoding), folders_(client.rootUris) {
  for (const auto& [path, document] : documents) {
    learnFolders(path, document.uri);
  }
}

// A document that is reached through a link shows how the client reaches its neighbours.
void Presenter::learnFolders(const std::string& path, const std::string& uri) {
  std::string spelled = protocol::pathOf(uri).value_or(path);
  if (spelled == path || this->uri(protocol::folderOf(path)) == uri.substr(0, uri.rfind('/'))) {
    return;
  }
  for (std::string folder = protocol::folderOf(path), prefix = uri; folder != "/";
       folder = protocol::folderOf(folder)) {
    spelled = protocol::folderOf(spelled);
    prefix.resize(prefix.rfind('/'));
    if (spelled == folder || spelled == "/" || protocol::canonicalPath(spelled) != folder) {
      return;
    }
    folders_.try_emplace(folder, prefix);
  }
}

void Presenter::spell(const std::string& uri) { spellings_[documentPath(uri)] = uri; }

auto Presenter::uri(const std::string& path) const -> std::string {
  if (const auto open = documents_.find(path); open != documents_.end()) {
    return open->second.uri;
  }
  if (const auto spelled = spellings_.find(path); spelled != spellings_.end()) {
    return spelled->second;
  }
  for (size_t end = path.size(); !folders_.empty() && end != 0 && end != std::string::npos;
       end = path.rfind('/', end - 1)) {
    if (const auto folder = folders_.find(path.substr(0, end)); folder != folders_.end()) {
      return folder->second + protocol::percentEncode(std::string_view(path).substr(end));
    }
  }
  return protocol::uriOf(path);
}

auto Presenter::hiddenBytes(const Source& source, uint32_t line) const -> uint32_t {
  const bool hidden = line == 0 && source.text().starts_with(protocol::byteOrderMark) &&
                      !documents_.contains(source.path());
  return hidden ? static_cast<uint32_t>(protocol::byteOrderMark.size()) : 0;
}

auto Presenter::position(const Source& source, uint32_t offset) const -> protocol::Position {
  const uint32_t line = source.lineOf(offset);
  Span before = source.lineSpan(line);
  before.begin += hiddenBytes(source, line);
  before.end = std::clamp(offset, before.begin, before.end);
  return {line, protocol::lengthIn(encoding_, source.text(before))};
}

auto Presenter::offset(const Source& source, protocol::Position position) const -> uint32_t {
  if (position.line >= source.lineCount()) {
    return static_cast<uint32_t>(source.text().size());
  }
  Span line = source.lineSpan(position.line);
  line.begin += hiddenBytes(source, position.line);
  return line.begin + static_cast<uint32_t>(
                          protocol::offsetIn(encoding_, source.text(line), position.character));
}

auto Presenter::range(const Source& source, Span span) const -> Json {
  return protocol::toJson(
      protocol::Range{position(source, span.begin), position(source, span.end)});
}

auto Presenter::location(const Location& location) const -> Json {
  Json json;
  json["uri"] = uri(location.source->path());
  json["range"] = range(*location.source, location.span);
  return json;
}

auto Presenter::diagnostic(const Diagnostic& diagnostic) const -> Json {
  Json json = location(diagnostic.location);
  json["severity"] = static_cast<int>(diagnostic.severity);
  json["source"] = "smelt";
  json["message"] = diagnostic.message;
  for (const Note& note : diagnostic.notes) {
    Json related;
    related["location"] = location(note.location.source ? note.location : diagnostic.location);
    related["message"] = note.message;
    json["relatedInformation"].push_back(std::move(related));
  }
  return json;
}

}  // namespace smelt::server
