// The protocol's forms of what several editor requests answer with.
#pragma once

#include <string>
#include <vector>

#include "server/workspace/job.hpp"

namespace smelt::server {

auto locationsOf(const std::vector<Location>& locations, const Presenter& presenter)
    -> protocol::Json;
auto textEditOf(const ide::Edit& edit, const Presenter& presenter) -> protocol::Json;
auto workspaceEditOf(const std::vector<ide::Edit>& edits, const Presenter& presenter)
    -> protocol::Json;
// `MarkupContent` for a client that takes Markdown, and otherwise a string.
auto documentationOf(const std::string& comment, bool markdown) -> protocol::Json;

}  // namespace smelt::server
