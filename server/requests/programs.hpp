// Which program a document belongs to, and which others it might.
#pragma once

#include "protocol/json.hpp"
#include "server/workspace/job.hpp"

namespace smelt::server {

// It gives what the notification `smelt/program` has too.
auto programsJob(const protocol::Field& params, const Client& client) -> Job;
// `client` has the choice already. The job only tells whether that has had its effect.
auto chooseProgramJob(const protocol::Field& params, const Client& client) -> Job;

// The client after a choice.
auto withChoice(Client client, const protocol::Field& params) -> Client;

// `others` are those that `Projects::programsWith` gives.
auto programReport(const std::string& document, const FoundProgram& program,
                   const std::vector<FoundProgram>& others, const Presenter& presenter)
    -> protocol::Json;

}  // namespace smelt::server
