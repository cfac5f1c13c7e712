// `smelt/report-profile`.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

auto reportProfileJob(const protocol::Field& params, const Client& client) -> Job;

}  // namespace smelt::server
