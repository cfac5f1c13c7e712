#include "server/requests/programs.hpp"

#include <array>

#include "protocol/error.hpp"
#include "server/requests/compile.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

auto reportJob(const Field& params, const Client& client, const std::string& wanted) -> Job {
  const std::string document = documentPath(params["textDocument"]["uri"].string());
  Json asked;
  asked["textDocument"] = params["textDocument"].json();
  Job job = jobFor(Field(asked, "params"), client, [document, wanted](Context& context) {
    if (!wanted.empty() && context.program.entry != wanted) {
      protocol::refuse(document + " is no part of " + wanted);
    }
    return programReport(document, context.program, context.programs.othersWith(document),
                         context.presenter);
  });
  job.lane = Lane::AllPrograms;
  return job;
}

}  // namespace

auto programsJob(const Field& params, const Client& client) -> Job {
  return reportJob(params, client, "");
}

auto chooseProgramJob(const Field& params, const Client& client) -> Job {
  return reportJob(params, client, params["entry"] ? documentPath(params["entry"].string()) : "");
}

auto withChoice(Client client, const Field& params) -> Client {
  Client::Choice choice{documentPath(params["textDocument"]["uri"].string()),
                        params["entry"] ? params["entry"].path() : ""};
  std::erase(client.choices, choice);
  client.choices.insert(client.choices.begin(), std::move(choice));
  return client;
}

auto programReport(const std::string& document, const FoundProgram& program,
                   const std::vector<FoundProgram>& others, const Presenter& presenter) -> Json {
  constexpr std::array choosers{"user", "settings", "project-file", "search", "alone"};
  Json json;
  json["uri"] = presenter.uri(document);
  json["entry"] = presenter.uri(program.entry);
  json["chosenBy"] = choosers.at(static_cast<size_t>(program.chooser));
  json["programs"].push_back(json["entry"]);
  for (const FoundProgram& other : others) {
    if (other.entry != program.entry) {
      json["programs"].push_back(presenter.uri(other.entry));
    }
  }
  return json;
}

}  // namespace smelt::server
