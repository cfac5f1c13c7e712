// Completion and signature help.
#include <fmt/format.h>

#include <array>
#include <charconv>

#include "core/elaborate/project/paths.hpp"
#include "core/ide/editor/editor.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"
#include "server/requests/editor/lsp_values.hpp"

namespace smelt::server {
namespace {

using ide::Completions;
using protocol::Field;
using protocol::Json;

// The protocol's numbers. Every client has the first 18.
auto completionKindOf(const Completions::Item& item, const Client& client) -> int {
  constexpr std::array byRole{0, 5, 14, 17, 19};
  constexpr std::array byKind{6, 3, 20, 23, 22, 9, 8, 7};
  constexpr int lastBasic = 18;
  const int kind = item.role == Completions::Role::Name ? byKind.at(static_cast<size_t>(item.kind))
                                                        : byRole.at(static_cast<size_t>(item.role));
  if (kind <= lastBasic || client.completionKinds.contains(kind)) {
    return kind;
  }
  // For a folder, a constructor, a type and an exception.
  constexpr std::array instead{17, 4, 0, 7, 4};
  return instead.at(kind - lastBasic - 1);
}

auto completions(const Selection& selection, Context& context, bool afterSlash) -> Json {
  const ide::Position at = selection.start(context);
  Completions found;
  if (elaborate::describesProgram(at.source->path())) {
    found = ide::pathCompletionsAt(context.options, context.input.files, at);
  } else if (!afterSlash) {
    found = ide::completionsAt(context.project.analysis(), context.question(), at);
  }
  const Json range = context.presenter.range(*at.source, found.span);
  const std::string uri = context.presenter.uri(at.source->path());
  Json items = Json::array();
  for (const Completions::Item& item : found.items) {
    Json& json = items.emplace_back();
    json["label"] = item.name;
    json["kind"] = completionKindOf(item, context.client);
    json["detail"] = item.detail;
    json["sortText"] = fmt::format("{:05}", items.size());
    json["textEdit"]["range"] = range;
    json["textEdit"]["newText"] = item.name;
    if (!item.documentation.empty()) {
      json["documentation"] =
          documentationOf(item.documentation, context.client.markdownCompletions);
    } else if (item.origin) {
      json["data"] = fmt::format("{:016x}{:08x}{}", item.origin.bits, item.through, uri);
    }
  }
  return items;
}

auto signatureHelp(const Selection& selection, Context& context) -> Json {
  const auto help = ide::signatureHelpAt(context.project.analysis(), context.question(),
                                         selection.start(context));
  if (!help) {
    return nullptr;
  }
  const Client& client = context.client;
  Json result;
  result["activeSignature"] = 0;
  result["activeParameter"] = help->active;
  Json& signature = result["signatures"].emplace_back();
  signature["label"] = help->label;
  const std::string_view label = help->label;
  for (const auto [begin, end] : help->parameters) {
    Json& parameter = signature["parameters"].emplace_back()["label"];
    if (client.parameterOffsets) {
      parameter.push_back(protocol::lengthIn(client.encoding, label.substr(0, begin)));
      parameter.push_back(protocol::lengthIn(client.encoding, label.substr(0, end)));
    } else {
      parameter = label.substr(begin, end - begin);
    }
  }
  if (!help->documentation.empty()) {
    signature["documentation"] = documentationOf(help->documentation, client.markdownSignatures);
  }
  return result;
}

}  // namespace

auto completionJob(const Field& params, const Client& client) -> Job {
  // It is a trigger for the sake of paths.
  const bool afterSlash = params["context"]["triggerCharacter"].json() == "/";
  return positionJob(params, client, [afterSlash](const Selection& selection, Context& context) {
    return completions(selection, context, afterSlash);
  });
}

// An item's `data` is its origin and its specification's tag in hexadecimal, and the document.
auto resolveCompletionJob(const Field& params, const Client& client) -> Job {
  constexpr size_t originEnd = 16;
  constexpr size_t tagEnd = 24;
  if (!params["data"]) {
    return {.entry = client.entry,
            .options = client.options,
            .run = [item = params.json()](Context&) { return item; }};
  }
  const std::string& data = params["data"].string();
  Key origin;
  uint32_t through = 0;
  if (data.size() <= tagEnd ||
      std::from_chars(data.data(), &data[originEnd], origin.bits, 16).ec != std::errc() ||
      std::from_chars(&data[originEnd], &data[tagEnd], through, 16).ec != std::errc()) {
    params["data"].mustBe("as the completion gave it");
  }
  Json about;
  about["textDocument"]["uri"] = data.substr(tagEnd);
  return selectionJob(Field(about, "data"), client,
                      [=, item = params.json()](const Selection& selection, Context& context) {
                        Json resolved = item;
                        const std::string text =
                            ide::documentationFor(context.project.analysis(), context.question(),
                                                  selection.source(context), origin, through);
                        if (!text.empty()) {
                          resolved["documentation"] =
                              documentationOf(text, context.client.markdownCompletions);
                        }
                        return resolved;
                      });
}

auto signatureHelpJob(const Field& params, const Client& client) -> Job {
  return positionJob(params, client, signatureHelp);
}

}  // namespace smelt::server
