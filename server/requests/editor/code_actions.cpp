// Code actions. All are quick fixes.
#include <algorithm>

#include "core/ide/editor/editor.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"
#include "server/requests/editor/lsp_values.hpp"
#include "server/requests/explain.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

constexpr std::string_view quickFix = "quickfix";

auto frontEndFixes(const Selection& selection, Context& context) -> Json {
  Json actions = Json::array();
  for (const ide::Fix& fix : ide::fixesIn(context.project.analysis(), context.question(),
                                          {selection.source(context), selection.span(context)})) {
    Json& action = actions.emplace_back();
    action["title"] = fix.title;
    action["kind"] = quickFix;
    action["edit"] = workspaceEditOf(fix.edits, context.presenter);
    if (fix.diagnostic) {
      action["diagnostics"]
          .emplace_back(context.presenter.diagnostic(*fix.diagnostic))
          .erase("uri");
    }
  }
  return actions;
}

}  // namespace

auto codeActionJob(const Field& params, const Client& client) -> Job {
  const std::vector<Field> kinds = params["context"]["only"].elements();
  const bool isWanted = kinds.empty() || std::ranges::any_of(kinds, [](const Field& kind) {
                          return kind.string().empty() || kind.string() == quickFix;
                        });
  Job job = selectionJob(params, client, [isWanted](const Selection& selection, Context& context) {
    if (!isWanted) {
      return Json::array();
    }
    Json actions = frontEndFixes(selection, context);
    context.sequel = [actions, selection](Context& later) {
      return withInliningFixes(actions, selection, later);
    };
    return actions;
  });
  job.patience = std::chrono::seconds(3);
  job.isUrgent = true;
  return job;
}

}  // namespace smelt::server
