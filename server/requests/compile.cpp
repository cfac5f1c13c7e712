#include "server/requests/compile.hpp"

#include <cmath>

#include "core/base/containers.hpp"
#include "protocol/error.hpp"
#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"
#include "server/requests/options.hpp"
#include "server/requests/parameters.hpp"
#include "server/workspace/find_entry.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

auto toJson(const pipeline::TurnedCall& call, const Presenter& presenter) -> Json {
  Json json = presenter.location(call.location);
  for (const auto& [name, fates] : {std::pair("before", &call.before), {"after", &call.after}}) {
    for (const pipeline::Fate& fate : *fates) {
      Json& entry = json[name].emplace_back();
      entry["outcome"] = fate.outcome;
      if (!fate.reason.empty()) {
        entry["reason"] = fate.reason;
      }
    }
  }
  return json;
}

}  // namespace

auto pathsOf(const std::vector<SourcePtr>& sources) -> std::vector<std::string> {
  std::vector<std::string> paths;
  paths.reserve(sources.size());
  for (const SourcePtr& source : sources) {
    paths.push_back(source->path());
  }
  return paths;
}

auto inputUris(const std::vector<std::string>& paths, const Context& context) -> Json {
  Json uris = Json::array();
  Set<std::string> spelled;
  for (const std::string& path : paths) {
    uris.push_back(*spelled.insert(context.presenter.uri(path)).first);
  }
  if (const std::string& file = context.program.projectFile; !file.empty()) {
    uris.push_back(context.presenter.uri(file));
  }
  for (const std::string& link : context.compiler.links()) {
    for (const std::string& path : {protocol::canonicalPath(link), link}) {
      if (const auto [uri, isNew] = spelled.insert(protocol::uriOf(path)); isNew) {
        uris.push_back(*uri);
      }
    }
  }
  return uris;
}

auto jobFor(const Field& params, const Client& client, std::function<Json(Context&)> run) -> Job {
  Job job{.options = readOptions(params["options"], client.options),
          .givenOptions = params["options"].json()};
  job.listsReads = params["listReads"].boolean();
  std::vector<std::string> uris;
  if (const Field document = params["textDocument"]) {
    job.document = documentPath(uris.emplace_back(document["uri"].string()));
  }
  if (params["entry"] || (client.entry.empty() && job.document.empty())) {
    job.entry = chooseEntry(params["entry"].path(), job.options);
    uris.push_back(params["entry"].string());
    if (const Field file = params["projectFile"]) {
      job.projectFile = file.path();
    }
  }
  job.run = [uris = std::move(uris), run = std::move(run)](Context& context) {
    for (const std::string& uri : uris) {
      context.presenter.spell(uri);
    }
    return run(context);
  };
  return job;
}

auto resultOf(const pipeline::Checked& checked, const Context& context) -> Json {
  Json result;
  result["ok"] = checked.ok;
  Json& diagnostics = result["diagnostics"] = Json::array();
  for (Diagnostic diagnostic : checked.diagnostics) {
    if (!diagnostic.location.source) {
      diagnostic.location = {.source = context.input.entry};
    }
    diagnostics.push_back(context.presenter.diagnostic(diagnostic));
  }
  Json& stages = result["stages"] = Json::array();
  for (const memo::StageReport& report : checked.stages) {
    Json& stage = stages.emplace_back();
    stage["name"] = memo::nameOf(report.stage);
    stage["ms"] = std::round(report.milliseconds * 1000) / 1000;
    stage["computed"] = report.computed;
    stage["reused"] = report.reused;
    if (report.stage == memo::Stage::Optimize) {
      for (const auto& [round, milliseconds] : checked.rounds) {
        stage["parts"][std::string(round)] = std::round(milliseconds * 1000) / 1000;
      }
    }
  }
  return result;
}

auto checkJob(const Field& params, const Client& client) -> Job {
  return jobFor(params, client, [](Context& context) {
    const pipeline::Checked checked = context.compiler.check(context.input);
    Json result = resultOf(checked, context);
    result["inputs"] = inputUris(pathsOf(context.compiler.inputs()), context);
    return result;
  });
}

auto optimizeJob(const Field& params, const Client& client) -> Job {
  const std::string dump =
      params["dump"] ? readPassName(params["dump"], pipeline::dumpNames()) : "";
  return jobFor(params, client, [dump](Context& context) {
    pipeline::Optimized optimized = context.compiler.optimize(context.input, dump);
    context.hasOptimised = true;
    Json result = resultOf(optimized, context);
    Json& counts = result["counts"] = Json::object();
    for (const auto& [name, count] : optimized.counts) {
      counts[name] = count;
    }
    Json& turned = result["turned"] = Json::array();
    for (const pipeline::TurnedCall& call : optimized.turned) {
      turned.push_back(toJson(call, context.presenter));
    }
    if (!dump.empty()) {
      result["ir"] = std::move(optimized.ir);
    }
    return result;
  });
}

}  // namespace smelt::server
