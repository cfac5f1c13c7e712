#include "server/requests/navigation.hpp"

#include <array>

#include "protocol/error.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/lsp_values.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

// The protocol's numbers for each `ide::SymbolKind`, the best first.
auto symbolKindOf(ide::SymbolKind kind, const std::set<int>& offered) -> int {
  constexpr auto choices = std::to_array<std::array<int, 3>>({{13, 14, 12},
                                                              {12, 6, 13},
                                                              {22, 9, 13},
                                                              {24, 9, 13},
                                                              {23, 5, 11},
                                                              {2, 3, 5},
                                                              {11, 2, 5},
                                                              {5, 2, 12}});
  const auto& numbers = choices.at(static_cast<size_t>(kind));
  const auto* const found = std::ranges::find_first_of(numbers, offered);
  return found != numbers.end() ? *found : *offered.begin();
}

auto informationOf(const ide::FoundSymbol& symbol, const Presenter& presenter,
                   const std::set<int>& kinds) -> Json {
  Json json;
  json["name"] = symbol.name;
  json["kind"] = symbolKindOf(symbol.kind, kinds);
  json["location"] = presenter.location(symbol.location);
  json["containerName"] = symbol.container;
  return json;
}

auto treeOf(const std::vector<ide::OutlineItem>& items, const Source& source,
            const Context& context) -> Json {
  const Presenter& presenter = context.presenter;
  Json all = Json::array();
  for (const ide::OutlineItem& item : items) {
    Json& json = all.emplace_back();
    json["name"] = item.name;
    json["kind"] = symbolKindOf(item.kind, context.client.documentSymbolKinds);
    json["range"] = presenter.range(source, item.span);
    json["selectionRange"] = presenter.range(source, item.nameSpan);
    json["children"] = treeOf(item.children, source, context);
  }
  return all;
}

void flatten(const std::vector<ide::OutlineItem>& items, const std::string& container,
             const SourcePtr& source, const Context& context, Json& all) {
  for (const ide::OutlineItem& item : items) {
    all.push_back(informationOf({item.name, container, item.kind, {source, item.span}},
                                context.presenter, context.client.documentSymbolKinds));
    flatten(item.children, item.name, source, context, all);
  }
}

auto documentSymbols(const Selection& selection, Context& context) -> Json {
  const SourcePtr source = selection.source(context);
  if (context.client.nestedSymbols) {
    return treeOf(selection.outline(context), *source, context);
  }
  Json all = Json::array();
  flatten(selection.outline(context), "", source, context, all);
  return all;
}

}  // namespace

auto referencesJob(const Field& params, const Client& client) -> Job {
  const bool withDefinitions = params["context"]["includeDeclaration"].boolean();
  Job job = positionJob(params, client, [=](const Selection& selection, Context& context) {
    return locationsOf(
        ide::referencesIn(context.programs, selection.start(context), withDefinitions),
        context.presenter);
  });
  job.lane = Lane::AllPrograms;
  return job;
}

auto documentSymbolJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, documentSymbols);
}

auto workspaceSymbolJob(const Field& params, const Client& client) -> Job {
  return {.options = client.options,
          .lane = Lane::AllPrograms,
          .run = [query = params["query"].string()](Context& context) {
            Json all = Json::array();
            for (const auto& symbol : ide::symbolsIn(context.programs, query)) {
              all.push_back(
                  informationOf(symbol, context.presenter, context.client.workspaceSymbolKinds));
            }
            return all;
          }};
}

auto prepareRenameJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, [](const Selection& selection, Context& context) {
    const ide::Position at = selection.start(context);
    const std::optional<Span> name = context.project.renamable(context.question(), at);
    return name ? context.presenter.range(*at.source, *name) : Json();
  });
}

auto renameJob(const Field& params, const Client& client) -> Job {
  const std::string name = params["newName"].string();
  Job job = positionJob(params, client, [name](const Selection& selection, Context& context) {
    const ide::Renaming renaming = ide::renameIn(context.programs, selection.start(context), name);
    if (!renaming.refusal.empty()) {
      throw protocol::Error(protocol::ErrorCode::RequestFailed, renaming.refusal);
    }
    return workspaceEditOf(renaming.edits, context.presenter);
  });
  job.lane = Lane::AllPrograms;
  return job;
}

}  // namespace smelt::server
