#include "server/requests/editor/lsp_values.hpp"

#include "server/requests/editor/markdown.hpp"

namespace smelt::server {

using protocol::Json;

auto locationsOf(const std::vector<Location>& locations, const Presenter& presenter) -> Json {
  Json all = Json::array();
  for (const Location& location : locations) {
    all.push_back(presenter.location(location));
  }
  return all;
}

auto textEditOf(const ide::Edit& edit, const Presenter& presenter) -> Json {
  Json json;
  json["range"] = presenter.range(*edit.location.source, edit.location.span);
  json["newText"] = edit.text;
  return json;
}

auto workspaceEditOf(const std::vector<ide::Edit>& edits, const Presenter& presenter) -> Json {
  Json json;
  Json& changes = json["changes"] = Json::object();
  for (const ide::Edit& edit : edits) {
    changes[presenter.uri(edit.location.source->path())].push_back(textEditOf(edit, presenter));
  }
  return json;
}

auto documentationOf(const std::string& comment, bool markdown) -> Json {
  if (!markdown) {
    return comment;
  }
  Json json;
  json["kind"] = "markdown";
  json["value"] = containedMarkdown(comment);
  return json;
}

}  // namespace smelt::server
