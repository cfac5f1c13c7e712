#include "server/requests/methods.hpp"

#include <array>

#include "protocol/message.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/editor/jobs.hpp"
#include "server/requests/emit.hpp"
#include "server/requests/explain.hpp"
#include "server/requests/generate.hpp"
#include "server/requests/list_files.hpp"
#include "server/requests/list_names.hpp"
#include "server/requests/navigation.hpp"
#include "server/requests/profile.hpp"
#include "server/requests/programs.hpp"
#include "server/requests/verdicts_in_editor.hpp"

namespace smelt::server {
namespace {

struct Method {
  std::string_view method;
  std::string_view name;
  Job (*make)(const protocol::Field&, const Client&);
  Priority priority = Priority::Normal;
};

constexpr Priority atOnce = Priority::Interactive;

constexpr std::array methods = {
    Method{protocol::method::check, "Checking", checkJob},
    Method{protocol::method::listFiles, "Listing files", listFilesJob},
    Method{protocol::method::listBindings, "Listing bindings", listBindingsJob},
    Method{protocol::method::listDefinitions, "Listing definitions", listDefinitionsJob},
    Method{protocol::method::optimize, "Optimising", optimizeJob},
    Method{protocol::method::emit, "Building", emitJob},
    Method{protocol::method::explain, "Explaining", explainJob},
    Method{protocol::method::reportProfile, "Summing up a profile", reportProfileJob},
    Method{protocol::method::lex, "Generating a lexer", lexJob},
    Method{protocol::method::yacc, "Generating a parser", yaccJob},
    Method{protocol::method::programs, "Finding programs", programsJob, atOnce},
    Method{protocol::method::chooseProgram, "Choosing a program", chooseProgramJob, atOnce},
    Method{"textDocument/codeLens", "Summing up functions", codeLensJob},
    Method{"workspace/executeCommand", "Showing a function", commandJob},
    Method{"textDocument/hover", "Describing", hoverJob, atOnce},
    Method{"textDocument/inlayHint", "Finding hints", inlayHintJob, atOnce},
    Method{"textDocument/definition", "Finding the definition", definitionJob, atOnce},
    Method{"textDocument/references", "Finding references", referencesJob, atOnce},
    Method{"textDocument/documentSymbol", "Listing symbols", documentSymbolJob, atOnce},
    Method{"workspace/symbol", "Finding symbols", workspaceSymbolJob, atOnce},
    Method{"textDocument/completion", "Completing", completionJob, atOnce},
    Method{"textDocument/prepareRename", "Finding the name", prepareRenameJob, atOnce},
    Method{"textDocument/rename", "Renaming", renameJob, atOnce},
    Method{"textDocument/codeAction", "Finding fixes", codeActionJob, atOnce},
    Method{"completionItem/resolve", "Finding a comment", resolveCompletionJob, atOnce},
    Method{"textDocument/signatureHelp", "Finding the call", signatureHelpJob, atOnce},
    Method{"textDocument/typeDefinition", "Finding the type", typeDefinitionJob, atOnce},
    Method{"textDocument/implementation", "Finding implementations", implementationJob, atOnce},
    Method{"textDocument/documentHighlight", "Finding occurrences", highlightJob, atOnce},
    Method{"textDocument/documentLink", "Following paths", documentLinkJob, atOnce},
    Method{"textDocument/semanticTokens/full", "Classifying names", semanticTokensJob, atOnce},
    Method{"textDocument/semanticTokens/range", "Classifying names", semanticTokensJob, atOnce},
    Method{"textDocument/foldingRange", "Finding folds", foldingJob, atOnce},
    Method{"textDocument/formatting", "Formatting", formattingJob, atOnce},
    Method{"textDocument/prepareCallHierarchy", "Finding the function", prepareCallsJob, atOnce},
    Method{"callHierarchy/incomingCalls", "Finding callers", incomingCallsJob},
    Method{"callHierarchy/outgoingCalls", "Finding callees", outgoingCallsJob},
};

}  // namespace

auto makeJob(std::string_view method, const protocol::Field& params, const Client& client)
    -> std::optional<Job> {
  for (const Method& row : methods) {
    if (row.method == method) {
      Job job = row.make(params, client);
      job.name = row.name;
      job.priority = row.priority;
      return job;
    }
  }
  return std::nullopt;
}

auto capabilitiesFor(const Client& client) -> protocol::Json {
  protocol::Json capabilities = protocol::parseJson(R"({
    "textDocumentSync": {"openClose": true, "change": 2, "save": true},
    "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    "hoverProvider": true,
    "inlayHintProvider": true,
    "codeLensProvider": {"resolveProvider": false},
    "definitionProvider": true,
    "referencesProvider": true,
    "documentSymbolProvider": true,
    "workspaceSymbolProvider": true,
    "completionProvider": {"triggerCharacters": [".", "#", "/"], "resolveProvider": true},
    "signatureHelpProvider": {"triggerCharacters": ["(", ",", " "]},
    "typeDefinitionProvider": true,
    "implementationProvider": true,
    "documentHighlightProvider": true,
    "documentLinkProvider": {"resolveProvider": false},
    "semanticTokensProvider": {"full": true, "range": true},
    "foldingRangeProvider": true,
    "callHierarchyProvider": true,
    "renameProvider": {"prepareProvider": true}
  })");
  if (!client.preparesRenames) {
    capabilities["renameProvider"] = true;
  }
  capabilities["semanticTokensProvider"]["legend"] = semanticTokensLegend();
  capabilities["documentFormattingProvider"] = hasFormatter(client);
  capabilities["codeActionProvider"] = client.takesCodeActions;
  for (const std::string_view command : {showIr, showMachineCode, protocol::chooseProgramCommand}) {
    capabilities["executeCommandProvider"]["commands"].push_back(command);
  }
  capabilities["positionEncoding"] = protocol::nameOf(client.encoding);
  return capabilities;
}

}  // namespace smelt::server
