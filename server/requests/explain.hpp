// `smelt/explain-inlining-decision`.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

auto explainJob(const protocol::Field& params, const Client& client) -> Job;

// The `instances` of a call.
auto instancesOf(const pipeline::CallSite& site, const Presenter& presenter) -> protocol::Json;

}  // namespace smelt::server
