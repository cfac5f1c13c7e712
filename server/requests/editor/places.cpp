// The requests that lead from one place to others.
#include "core/elaborate/project/paths.hpp"
#include "core/ide/editor/editor.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"
#include "server/requests/editor/lsp_values.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

using PlaceFinder = auto(*)(ide::Analysis&, const ide::Input&, const ide::Position&)
                        -> std::vector<Location>;

auto placesFrom(PlaceFinder find, const Selection& selection, Context& context) -> Json {
  return locationsOf(find(context.project.analysis(), context.question(), selection.start(context)),
                     context.presenter);
}

auto linksOf(const SourcePtr& source, const Context& context) -> std::vector<ide::PathLink> {
  return elaborate::describesProgram(source->path())
             ? ide::linksIn(context.options, context.input.files, source)
             : std::vector<ide::PathLink>();
}

}  // namespace

auto definitionJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, [](const Selection& selection, Context& context) {
    const ide::Position at = selection.start(context);
    for (const auto& [span, target] : linksOf(at.source, context)) {
      if (span.begin <= at.offset && at.offset <= span.end) {
        return locationsOf({{target, {}}}, context.presenter);
      }
    }
    return placesFrom(ide::definitionsAt, selection, context);
  });
}

auto typeDefinitionJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, std::bind_front(placesFrom, ide::typeDefinitionsAt));
}

auto implementationJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, std::bind_front(placesFrom, ide::implementationsAt));
}

auto highlightJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, [](const Selection& selection, Context& context) {
    constexpr int read = 2;
    constexpr int written = 3;
    const ide::Position at = selection.start(context);
    Json all = Json::array();
    for (const auto& [span, isDefinition] :
         ide::highlightsAt(context.project.analysis(), context.question(), at)) {
      Json& json = all.emplace_back();
      json["range"] = context.presenter.range(*at.source, span);
      json["kind"] = isDefinition ? written : read;
    }
    return all;
  });
}

auto documentLinkJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, [](const Selection& selection, Context& context) {
    const SourcePtr source = selection.source(context);
    Json all = Json::array();
    for (const auto& [span, target] : linksOf(source, context)) {
      Json& json = all.emplace_back();
      json["range"] = context.presenter.range(*source, span);
      json["target"] = context.presenter.uri(target->path());
    }
    return all;
  });
}

}  // namespace smelt::server
