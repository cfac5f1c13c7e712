// The call hierarchy. An item's `data` is the document where the hierarchy was opened, so that a
// step into a library stays within that document's program.
#include "core/ide/editor/call_hierarchy.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"

namespace smelt::server {
namespace {

using pipeline::CallEnd;
using protocol::Field;
using protocol::Json;

auto itemOf(const ide::Callable& callable, const std::string& home, const Presenter& presenter)
    -> Json {
  constexpr int function = 12;
  constexpr int variable = 13;
  Json item = presenter.location(callable.whole);
  item["name"] = callable.name;
  item["kind"] = callable.kind == ide::SymbolKind::Function ? function : variable;
  item["detail"] = callable.container;
  item["selectionRange"] = presenter.range(*callable.whole.source, callable.nameSpan);
  item["data"] = home;
  return item;
}

auto callsOf(const Selection& name, CallEnd end, const std::string& home, Context& context)
    -> Json {
  const ide::Input question = context.question();
  ide::CallHierarchy hierarchy(context.project.analysis(), question);
  const std::optional<ide::Callable> own = hierarchy.declaredAt(name.start(context));
  Json all = Json::array();
  if (!own) {
    return all;
  }
  const ide::FlowCalls flow =
      context.compiler.calls(context.input, own->whole.source->path(), own->whole.span, end);
  context.hasOptimised = true;
  const bool isCaller = end == CallEnd::Caller;
  for (const auto& [other, places] :
       isCaller ? hierarchy.outgoing(*own, flow) : hierarchy.incoming(*own, flow)) {
    Json& json = all.emplace_back();
    json[isCaller ? "to" : "from"] = itemOf(other, home, context.presenter);
    for (const Span place : places) {
      json["fromRanges"].push_back(
          context.presenter.range(*(isCaller ? *own : other).whole.source, place));
    }
  }
  return all;
}

auto callsJob(const Field& item, CallEnd end, const Client& client) -> Job {
  Json name;
  name["textDocument"]["uri"] = item["uri"].string();
  name["position"] = toJson(item["selectionRange"].range().start);
  const std::string home = (item["data"] ? item["data"] : item["uri"]).string();
  Json program;
  program["textDocument"]["uri"] = home;
  return selectionJob(
      Field(program, item.name()), client,
      [=, selection = Selection(Field(name, item.name()))](const Selection&, Context& context) {
        return callsOf(selection, end, home, context);
      });
}

}  // namespace

auto prepareCallsJob(const Field& params, const Client& client) -> Job {
  const std::string home = params["textDocument"]["uri"].string();
  return positionJob(params, client, [home](const Selection& selection, Context& context) {
    const ide::Input question = context.question();
    Json all;
    for (const ide::Callable& callable : ide::CallHierarchy(context.project.analysis(), question)
                                             .prepare(selection.start(context))) {
      all.push_back(itemOf(callable, home, context.presenter));
    }
    return all;
  });
}

auto incomingCallsJob(const Field& params, const Client& client) -> Job {
  return callsJob(params["item"], CallEnd::Callee, client);
}

auto outgoingCallsJob(const Field& params, const Client& client) -> Job {
  return callsJob(params["item"], CallEnd::Caller, client);
}

}  // namespace smelt::server
