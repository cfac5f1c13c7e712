// The requests of an editor about one place or one file. But for the calls of the call hierarchy,
// they need the front end alone.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

// typing.cpp
auto completionJob(const protocol::Field& params, const Client& client) -> Job;
auto resolveCompletionJob(const protocol::Field& params, const Client& client) -> Job;
auto signatureHelpJob(const protocol::Field& params, const Client& client) -> Job;

// places.cpp
auto definitionJob(const protocol::Field& params, const Client& client) -> Job;
auto typeDefinitionJob(const protocol::Field& params, const Client& client) -> Job;
auto implementationJob(const protocol::Field& params, const Client& client) -> Job;
auto highlightJob(const protocol::Field& params, const Client& client) -> Job;
auto documentLinkJob(const protocol::Field& params, const Client& client) -> Job;

// appearance.cpp
auto semanticTokensJob(const protocol::Field& params, const Client& client) -> Job;
auto semanticTokensLegend() -> protocol::Json;
auto foldingJob(const protocol::Field& params, const Client& client) -> Job;

// calls.cpp
auto prepareCallsJob(const protocol::Field& params, const Client& client) -> Job;
auto incomingCallsJob(const protocol::Field& params, const Client& client) -> Job;
auto outgoingCallsJob(const protocol::Field& params, const Client& client) -> Job;

// code_actions.cpp
auto codeActionJob(const protocol::Field& params, const Client& client) -> Job;

// formatting.cpp
auto formattingJob(const protocol::Field& params, const Client& client) -> Job;
auto hasFormatter(const Client& client) -> bool;

}  // namespace smelt::server
