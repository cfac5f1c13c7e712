#include "server/requests/explain.hpp"

#include "protocol/error.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/document_range.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

void setUnlessEmpty(Json& json, const char* key, std::string_view text) {
  if (!text.empty()) {
    json[key] = text;
  }
}

auto placed(const Location& location, const char* key, const std::string& text,
            const Presenter& presenter) -> Json {
  Json json;
  json[key] = text;
  if (location.source) {
    json["location"] = presenter.location(location);
  }
  return json;
}

auto toJson(const pipeline::CallInstance& instance, const Presenter& presenter) -> Json {
  Json json;
  setUnlessEmpty(json, "context", instance.context);
  setUnlessEmpty(json, "outcome", instance.outcome);
  setUnlessEmpty(json, "reason", instance.reason);
  setUnlessEmpty(json, "environment", instance.environment);
  setUnlessEmpty(json, "variable", instance.variable);
  setUnlessEmpty(json, "closure", instance.closure);
  setUnlessEmpty(json, "message", instance.message);
  setUnlessEmpty(json, "hint", instance.hint);
  if (instance.cost != 0 || instance.budget != 0) {
    json["cost"] = instance.cost;
    json["budget"] = instance.budget;
  }
  for (const auto& callee : instance.callees) {
    json["callees"].push_back(placed(callee.location, "name", callee.name, presenter));
  }
  for (const Note& step : instance.path) {
    json["path"].push_back(placed(step.location, "message", step.message, presenter));
  }
  return json;
}

auto toJson(const pipeline::CallSite& site, const Presenter& presenter) -> Json {
  Json json;
  json["range"] = presenter.range(*site.location.source, site.location.span);
  json["inLoop"] = site.inLoop;
  json["continuesCall"] = site.continuesCall;
  json["instances"] = instancesOf(site, presenter);
  if (site.share) {
    json["seconds"] = site.share->seconds;
  }
  return json;
}

}  // namespace

auto instancesOf(const pipeline::CallSite& site, const Presenter& presenter) -> Json {
  Json instances;
  for (const pipeline::CallInstance& instance : site.instances) {
    instances.push_back(toJson(instance, presenter));
  }
  return instances;
}

auto explainJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, [](const Selection& selection, Context& context) {
    const pipeline::Explained explained = selection.explain(context);
    const std::string& path = selection.source(context)->path();
    if (explained.ok && !context.compiler.reads(path)) {
      protocol::refuse(path + " is no part of " + context.input.entry->path());
    }
    Json result = resultOf(explained, context);
    Json& sites = result["sites"] = Json::array();
    for (const pipeline::CallSite& site : explained.sites) {
      sites.push_back(toJson(site, context.presenter));
    }
    return result;
  });
}

}  // namespace smelt::server
