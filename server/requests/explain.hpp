// `smelt/explain-inlining-decision`.
#pragma once

#include "protocol/json.hpp"
#include "server/requests/document_range.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

auto explainJob(const protocol::Field& params, const Client& client) -> Job;

// The `instances` of a call.
auto instancesOf(const pipeline::CallSite& site, const Presenter& presenter) -> protocol::Json;

// Adds the fixes of the calls at the selection's start to these code actions. It may run the
// optimiser, so it belongs in a sequel.
auto withInliningFixes(protocol::Json actions, const Selection& selection, Context& context)
    -> protocol::Json;

}  // namespace smelt::server
