// The everyday requests of an editor. They need the front end alone, work in a program with errors,
// and never wait for the optimiser.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

auto referencesJob(const protocol::Field& params, const Client& client) -> Job;
auto documentSymbolJob(const protocol::Field& params, const Client& client) -> Job;
// Has no entry and no document.
auto workspaceSymbolJob(const protocol::Field& params, const Client& client) -> Job;
auto prepareRenameJob(const protocol::Field& params, const Client& client) -> Job;
auto renameJob(const protocol::Field& params, const Client& client) -> Job;

}  // namespace smelt::server
