#include "server/requests/parameters.hpp"

#include <algorithm>
#include <map>

#include "protocol/error.hpp"
#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"
#include "server/files/installed_mlton.hpp"
#include "server/process/installation.hpp"
#include "server/requests/options.hpp"
#include "server/workspace/find_entry.hpp"

namespace smelt::server {
namespace {

using protocol::Field;

auto readEncoding(const Field& capabilities) -> protocol::Encoding {
  for (const Field& offered : capabilities["general"]["positionEncodings"].elements()) {
    if (const auto encoding = protocol::encodingNamed(offered.string())) {
      return *encoding;
    }
  }
  return protocol::Encoding::Utf16;
}

// A client that names none knows those of the protocol's first version.
auto readSymbolKinds(const Field& capability) -> std::set<int> {
  constexpr int lastOriginalKind = 18;
  std::set<int> kinds;
  for (const Field& kind : capability["symbolKind"]["valueSet"].elements()) {
    kinds.insert(static_cast<int>(kind.natural()));
  }
  for (int kind = kinds.empty() ? lastOriginalKind : 0; kind > 0; --kind) {
    kinds.insert(kind);
  }
  return kinds;
}

auto offersMarkdown(const Field& formats) -> bool {
  return std::ranges::any_of(formats.elements(),
                             [](const Field& format) { return format.string() == "markdown"; });
}

void readEditorFeatures(const Field& document, Client& client) {
  const Field completion = document["completion"];
  const Field signature = document["signatureHelp"]["signatureInformation"];
  client.markdownHovers = offersMarkdown(document["hover"]["contentFormat"]);
  client.markdownCompletions = offersMarkdown(completion["completionItem"]["documentationFormat"]);
  client.markdownSignatures = offersMarkdown(signature["documentationFormat"]);
  client.parameterOffsets = signature["parameterInformation"]["labelOffsetSupport"].boolean();
  for (const Field& kind : completion["completionItemKind"]["valueSet"].elements()) {
    client.completionKinds.insert(kind.natural());
  }
  for (const char* list : {"tokenTypes", "tokenModifiers"}) {
    for (const Field& word : document["semanticTokens"][list].elements()) {
      client.tokenVocabulary.insert(word.string());
    }
  }
  if (const Field limit = document["foldingRange"]["rangeLimit"]) {
    client.foldLimit = limit.natural();
  }
}

void readCapabilities(const Field& capabilities, Client& client) {
  const Field document = capabilities["textDocument"];
  client.encoding = readEncoding(capabilities);
  readEditorFeatures(document, client);
  client.showsDocuments = capabilities["window"]["showDocument"]["support"].boolean();
  client.takesProgressTokens = capabilities["window"]["workDoneProgress"].boolean();
  client.nestedSymbols = document["documentSymbol"]["hierarchicalDocumentSymbolSupport"].boolean();
  client.takesCodeActions = static_cast<bool>(document["codeAction"]["codeActionLiteralSupport"]);
  client.documentSymbolKinds = readSymbolKinds(document["documentSymbol"]);
  client.workspaceSymbolKinds = readSymbolKinds(capabilities["workspace"]["symbol"]);
  client.preparesRenames = document["rename"]["prepareSupport"].boolean();
  if (capabilities["workspace"]["inlayHint"]["refreshSupport"].boolean()) {
    client.refreshes.insert(inlayHintRefresh);
  }
  if (capabilities["workspace"]["codeLens"]["refreshSupport"].boolean()) {
    client.refreshes.insert(codeLensRefresh);
  }
}

void addRoot(const Field& uri, Client& client) {
  if (const auto path = uri ? protocol::pathOf(uri.string()) : std::nullopt) {
    const std::string root = protocol::canonicalPath(*path);
    const std::string& spelling = uri.string();
    if (client.rootUris.emplace(root, spelling.substr(0, spelling.find_last_not_of('/') + 1))
            .second) {
      client.roots.push_back(root);
    }
  }
}

auto readEnvironment(const Field& settings) -> std::map<std::string, std::string> {
  std::map<std::string, std::string> environment;
  const Field encoded = settings["encodedEnvironment"];
  for (const std::string& name : encoded.keys()) {
    environment[protocol::percentDecode(name)] = protocol::percentDecode(encoded[name].string());
  }
  const Field plain = settings["environment"];
  for (const std::string& name : plain.keys()) {
    environment[name] = plain[name].string();
  }
  return environment;
}

void readSurroundings(const Field& settings, Client& client) {
  if (settings["folder"]) {
    client.folder = settings["folder"].path();
  } else if (!client.roots.empty()) {
    client.folder = client.roots.front();
  }
  if (settings["umask"]) {
    client.umask = static_cast<mode_t>(settings["umask"].natural() & 0777);
  }
  std::map<std::string, std::string> environment = readEnvironment(settings);
  for (const auto& [name, value] : environment) {
    client.environment.push_back(name + "=" + value);
  }
  if (!environment.contains("PATH")) {
    client.environment.emplace_back("PATH=/usr/local/bin:/usr/bin:/bin");
  }
  for (const std::string& folder : protocol::split(environment["SMELT_LIB_PATH"], ':')) {
    client.options.libraryPath.push_back(protocol::joinPath(client.folder, folder));
  }
  client.options.mltonLibraries = findMltonLibraries(environment["PATH"], client.folder);
}

}  // namespace

auto listOf(const std::vector<std::string_view>& names) -> std::string {
  std::string list;
  for (const std::string_view name : names) {
    list.append(list.empty() ? "" : ", ").append(name);
  }
  return list;
}

auto readChoice(const Field& field, const std::vector<std::string_view>& choices) -> std::string {
  if (std::find(choices.begin(), choices.end(), field.string()) == choices.end()) {
    field.mustBe("one of " + listOf(choices));
  }
  return field.string();
}

auto readClient(const Field& params) -> Client {
  const Field settings = params["initializationOptions"];
  Client client{.wantsDiagnostics = settings["diagnostics"].boolean(true),
                .wantsPrograms = settings["programNotifications"].boolean(),
                .typeHints = settings["typeHints"].boolean(true),
                .callHints = settings["callHints"].boolean(true),
                .givenOptions = settings["options"].json()};
  addRoot(params["rootUri"], client);
  for (const Field& folder : params["workspaceFolders"].elements()) {
    addRoot(folder["uri"], client);
  }
  readCapabilities(params["capabilities"], client);
  readSurroundings(settings, client);
  if (settings["entry"]) {
    client.entry = chooseEntry(settings["entry"].path(), client.options);
  }
  client.options.basisFolder = basisFolder();
  client.options.librariesFolder = librariesFolder();
  client.options = readOptions(Field(settings["options"].json(), "options"), client.options);
  return client;
}

auto withFolderChange(Client client, const Field& params) -> Client {
  for (const Field& folder : params["event"]["removed"].elements()) {
    const std::string root = documentPath(folder["uri"].string());
    std::erase(client.roots, root);
    client.rootUris.erase(root);
  }
  for (const Field& folder : params["event"]["added"].elements()) {
    addRoot(folder["uri"], client);
  }
  return client;
}

}  // namespace smelt::server
