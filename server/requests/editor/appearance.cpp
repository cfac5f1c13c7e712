// Semantic tokens and folding.
#include <algorithm>
#include <array>

#include "core/ide/editor/editor.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/jobs.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

// For each `ide::ClassifiedName::Kind`.
constexpr std::array tokenTypes{"variable", "parameter",     "function",  "enumMember", "property",
                                "type",     "typeParameter", "namespace", "interface",  "class"};
constexpr std::array tokenModifiers{"declaration", "defaultLibrary"};

auto semanticTokens(const Selection& selection, Context& context) -> Json {
  const SourcePtr source = selection.source(context);
  const std::set<std::string>& offered = context.client.tokenVocabulary;
  const auto isOffered = [&](const char* word) {
    return offered.empty() || offered.contains(word);
  };
  const bool marksDefinitions = isOffered(tokenModifiers[0]);
  const bool marksBasis = isOffered(tokenModifiers[1]);
  Json result;
  Json& data = result["data"] = Json::array();
  protocol::Position last;
  for (const ide::ClassifiedName& name : ide::classifyNames(
           context.project.analysis(), context.question(), *source, selection.span(context))) {
    const auto type = static_cast<uint32_t>(name.kind);
    if (!isOffered(tokenTypes.at(type))) {
      continue;
    }
    const protocol::Position start = context.presenter.position(*source, name.span.begin);
    // Names are in ASCII, so they have one length in every encoding.
    for (const uint32_t number :
         {start.line - last.line, start.character - (start.line == last.line ? last.character : 0),
          name.span.end - name.span.begin, type,
          (name.isDefinition && marksDefinitions ? 1U : 0U) |
              (name.inBasis && marksBasis ? 2U : 0U)}) {
      data.push_back(number);
    }
    last = start;
  }
  return result;
}

auto foldingRanges(const Selection& selection, Context& context) -> Json {
  std::vector<ide::Fold> folds = ide::foldsOf(*selection.source(context));
  if (folds.size() > context.client.foldLimit) {
    std::ranges::stable_sort(folds, std::greater(),
                             [](const ide::Fold& it) { return it.last - it.first; });
    folds.resize(context.client.foldLimit);
    std::ranges::sort(folds, {}, &ide::Fold::first);
  }
  Json all = Json::array();
  for (const auto& [first, last, isComment] : folds) {
    Json& json = all.emplace_back();
    json["startLine"] = first;
    json["endLine"] = last;
    if (isComment) {
      json["kind"] = "comment";
    }
  }
  return all;
}

}  // namespace

auto semanticTokensJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, semanticTokens);
}

auto semanticTokensLegend() -> Json {
  Json legend;
  for (const char* type : tokenTypes) {
    legend["tokenTypes"].push_back(type);
  }
  for (const char* modifier : tokenModifiers) {
    legend["tokenModifiers"].push_back(modifier);
  }
  return legend;
}

auto foldingJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, foldingRanges);
}

}  // namespace smelt::server
