#include "server/requests/explain.hpp"

#include <algorithm>

#include "protocol/error.hpp"
#include "server/requests/compile.hpp"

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

auto toJson(const pipeline::Fix& fix, const Presenter& presenter) -> Json {
  Json json;
  json["title"] = fix.title;
  for (const auto& [source, offset, text] : fix.insertions) {
    Json& edit = json["edit"]["changes"][presenter.uri(source->path())].emplace_back();
    edit["range"] = presenter.range(*source, {offset, offset});
    edit["newText"] = text;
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
  if (instance.isPrimitive) {
    json["primitive"] = true;
  }
  if (instance.fix) {
    json["fix"] = toJson(*instance.fix, presenter);
  }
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
  if (site.frequency) {
    json["uri"] = presenter.uri(site.location.source->path());
    json["frequency"] = *site.frequency;
  }
  json["inLoop"] = site.inLoop;
  json["continuesCall"] = site.continuesCall;
  json["instances"] = instancesOf(site, presenter);
  if (site.share) {
    json["seconds"] = site.share->seconds;
  }
  return json;
}

// `path` is that of the document, if the request has one.
auto explanationOf(const pipeline::Checked& checked, const std::vector<pipeline::CallSite>& sites,
                   const std::string& path, Context& context) -> Json {
  context.hasOptimised = true;
  const std::string& entry = context.input.entry->path();
  if (checked.ok && !path.empty() && !context.compiler.reads(path)) {
    protocol::refuse(path + " is no part of " + entry);
  }
  Json result = resultOf(checked, context);
  result["entry"] = context.presenter.uri(entry);
  // Whoever named the program knows which it is.
  if (!path.empty() && context.program.chooser != FoundProgram::Chooser::Settings) {
    for (const FoundProgram& other : context.programs.othersWith(path)) {
      result["otherEntries"].push_back(context.presenter.uri(other.entry));
    }
  }
  Json& list = result["sites"] = Json::array();
  for (const pipeline::CallSite& site : sites) {
    list.push_back(toJson(site, context.presenter));
  }
  return result;
}

auto rankingOf(const std::string& path, size_t top, Context& context) -> Json {
  const pipeline::Ranked ranked = context.compiler.rank(context.input, path, top);
  Json result = explanationOf(ranked, ranked.sites, path, context);
  result["remaining"] = ranked.remaining;
  return result;
}

auto loopsIn(const Selection& selection, Context& context) -> Json {
  Json loops = Json::array();
  for (const pipeline::ExplainedLoop& loop : context.compiler.loops(
           context.input, selection.source(context)->path(), selection.span(context))) {
    Json& json = loops.emplace_back();
    json["range"] = context.presenter.range(*loop.location.source, loop.location.span);
    json["vectorized"] = loop.lanes != 0;
    if (loop.lanes != 0) {
      json["lanes"] = loop.lanes;
    }
    json["message"] = loop.message;
    setUnlessEmpty(json, "hint", loop.hint);
  }
  return loops;
}

auto withFixes(const Selection& selection, Context& context) -> pipeline::Explained {
  return context.compiler.explainWithFixes(context.input, selection.source(context)->path(),
                                           selection.span(context).begin);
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
  const size_t top = params["top"] ? params["top"].natural() : SIZE_MAX;
  if (!params["textDocument"] && (params["entry"] || !client.entry.empty())) {
    return jobFor(params, client, [top](Context& context) { return rankingOf({}, top, context); });
  }
  if (params["top"]) {
    if (params["position"] || params["range"]) {
      protocol::refuse("`top` ranks a whole file or program, so it goes with no place in it");
    }
    return selectionJob(params, client, [top](const Selection& selection, Context& context) {
      return rankingOf(selection.source(context)->path(), top, context);
    });
  }
  const bool isPosition = static_cast<bool>(params["position"]);
  const bool wantsLoops = params["loops"].boolean(false);
  return selectionJob(params, client, [=](const Selection& selection, Context& context) {
    const pipeline::Explained explained =
        isPosition ? withFixes(selection, context) : selection.explain(context);
    Json result =
        explanationOf(explained, explained.sites, selection.source(context)->path(), context);
    if (wantsLoops && explained.ok) {
      result["loops"] = loopsIn(selection, context);
    }
    return result;
  });
}

auto withInliningFixes(Json actions, const Selection& selection, Context& context) -> Json {
  const ide::Position at = selection.start(context);
  if (!context.compiler.isCallee(context.input, at.source->path(), at.offset)) {
    return actions;
  }
  context.hasOptimised = true;
  for (const pipeline::CallSite& site : withFixes(selection, context).sites) {
    for (const pipeline::CallInstance& instance : site.instances) {
      if (!instance.fix) {
        continue;
      }
      Json action = toJson(*instance.fix, context.presenter);
      action["kind"] = "quickfix";
      if (std::find(actions.begin(), actions.end(), action) == actions.end()) {
        actions.push_back(std::move(action));
      }
    }
  }
  return actions;
}

}  // namespace smelt::server
