// Reads and checks the parameters that several messages share. A bad one throws an `Error` that
// names it.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/client_info.hpp"

namespace smelt::server {

// From the parameters of `initialize`.
auto readClient(const protocol::Field& params) -> Client;
// The client after `workspace/didChangeWorkspaceFolders`.
auto withFolderChange(Client client, const protocol::Field& params) -> Client;

// With commas between them.
auto listOf(const std::vector<std::string_view>& names) -> std::string;

// The field's string, which must be among `choices`.
auto readChoice(const protocol::Field& field, const std::vector<std::string_view>& choices)
    -> std::string;

}  // namespace smelt::server
