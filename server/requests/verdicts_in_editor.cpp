#include "server/requests/verdicts_in_editor.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>

#include "core/ide/editor/editor.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/error.hpp"
#include "protocol/os/staged_file.hpp"
#include "protocol/uri.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/document_range.hpp"
#include "server/requests/editor/markdown.hpp"
#include "server/requests/parameters.hpp"
#include "server/requests/verdict_text.hpp"

namespace smelt::server {
namespace {

using pipeline::CallSite;
using protocol::Field;
using protocol::Json;

auto lengthOf(const CallSite& site) -> uint32_t {
  return site.location.span.end - site.location.span.begin;
}

auto hoverOf(const std::string& text, const Source& source, Span span, const Context& context)
    -> Json {
  Json json;
  json["range"] = context.presenter.range(source, span);
  json["contents"]["kind"] = context.client.markdownHovers ? "markdown" : "plaintext";
  json["contents"]["value"] = text;
  return json;
}

// `type` is the hover so far, or null.
auto withVerdict(Json type, const Selection& selection, Context& context) -> Json {
  const std::vector<CallSite> sites = selection.explain(context).sites;
  const auto innermost = std::min_element(
      sites.begin(), sites.end(),
      [](const CallSite& one, const CallSite& other) { return lengthOf(one) < lengthOf(other); });
  if (innermost == sites.end()) {
    return type;
  }
  const bool markdown = context.client.markdownHovers;
  const std::string verdict = hoverText(*innermost, context.presenter, markdown);
  if (type.is_null()) {
    return hoverOf(verdict, *innermost->location.source, innermost->location.span, context);
  }
  type["contents"]["value"].get_ref<std::string&>() +=
      (markdown ? "\n\n---\n\n" : "\n\n") + verdict;
  return type;
}

auto hover(const Selection& selection, Context& context) -> Json {
  const ide::Position at = selection.start(context);
  Json type;
  if (const auto found = ide::hoverAt(context.project.analysis(), context.question(), at)) {
    const bool markdown = context.client.markdownHovers;
    std::string text = markdown ? codeBlock(found->text) : found->text;
    if (!found->documentation.empty()) {
      text += "\n\n" + (markdown ? containedMarkdown(found->documentation) : found->documentation);
    }
    type = hoverOf(text, *at.source, found->span, context);
  }
  context.sequel = [type, selection, at](Context& later) {
    return later.compiler.isCallee(later.input, at.source->path(), at.offset)
               ? withVerdict(type, selection, later)
               : type;
  };
  return type;
}

auto hintAt(uint32_t offset, const std::string& label, const Source& source, const Context& context)
    -> Json {
  Json hint;
  hint["position"] = toJson(context.presenter.position(source, offset));
  hint["label"] = label;
  hint["paddingLeft"] = true;
  return hint;
}

auto withRejections(Json hints, const Selection& selection, Context& context) -> Json {
  for (const CallSite& site : selection.explain(context).sites) {
    if (const std::string label = rejectionLabel(site); !label.empty() && !site.continuesCall) {
      hints.push_back(hintAt(site.location.span.end, label, *site.location.source, context));
      hints.back()["tooltip"] = hoverText(site, context.presenter, false);
    }
  }
  return hints;
}

auto inlayHints(const Selection& selection, Context& context) -> Json {
  constexpr int typeKind = 1;
  const SourcePtr source = selection.source(context);
  Json hints = Json::array();
  if (context.client.typeHints) {
    for (const ide::TypeHint& hint : ide::typeHintsIn(
             context.project.analysis(), context.question(), *source, selection.span(context))) {
      hints.push_back(hintAt(hint.offset, ": " + hint.type, *source, context));
      hints.back()["kind"] = typeKind;
    }
  }
  if (context.client.callHints) {
    context.sequel = [hints, selection](Context& later) {
      return withRejections(hints, selection, later);
    };
  }
  return hints;
}

// Those at the top level, and in structures and functors.
void collectFunctions(const std::vector<ide::OutlineItem>& items,
                      std::vector<ide::OutlineItem>& functions) {
  for (const ide::OutlineItem& item : items) {
    if (item.kind == ide::SymbolKind::Function) {
      functions.push_back(item);
    } else if (item.kind == ide::SymbolKind::Structure || item.kind == ide::SymbolKind::Functor) {
      collectFunctions(item.children, functions);
    }
  }
}

auto lens(const SourcePtr& source, const ide::OutlineItem& function, const std::string& title,
          std::string_view command, const Presenter& presenter) -> Json {
  Json target;
  target["textDocument"]["uri"] = presenter.uri(source->path());
  target["range"] = presenter.range(*source, function.span);
  Json json;
  json["range"] = presenter.range(*source, function.nameSpan);
  json["command"]["title"] = title;
  json["command"]["command"] = command;
  json["command"]["arguments"].push_back(std::move(target));
  return json;
}

// What the places within `span` spend themselves.
auto shareWithin(Span span, const std::vector<pipeline::PlacedShare>& shares) -> pipeline::Share {
  pipeline::Share sum;
  for (const auto& [place, share] : shares) {
    if (span.begin <= place.begin && place.begin < span.end) {
      sum.ofTime += share.ofTime;
      sum.ofBytes += share.ofBytes;
    }
  }
  return sum;
}

auto codeLenses(const Selection& selection, Context& context) -> Json {
  const SourcePtr source = selection.source(context);
  const pipeline::Explained explained = selection.explain(context);
  const auto firstFrom = [&](uint32_t offset) {
    return std::partition_point(
        explained.sites.begin(), explained.sites.end(),
        [&](const CallSite& site) { return site.location.span.begin < offset; });
  };
  std::vector<ide::OutlineItem> functions;
  if (explained.ok) {
    collectFunctions(selection.outline(context), functions);
  }
  Json lenses = Json::array();
  for (const ide::OutlineItem& function : functions) {
    std::string summary = summaryOf({firstFrom(function.span.begin), firstFrom(function.span.end)});
    if (explained.shares) {
      const std::string cost = shareText(shareWithin(function.span, *explained.shares));
      summary = cost.empty() ? "cold" : fmt::format("{}; {}", cost, summary);
    }
    lenses.push_back(lens(source, function, summary, showIr, context.presenter));
    lenses.push_back(lens(source, function, "machine code", showMachineCode, context.presenter));
  }
  return lenses;
}

// Each source has one file for each view, so that they do not pile up.
auto writeView(const Selection& selection, pipeline::View view, Context& context) -> Json {
  const std::string path = selection.source(context)->path();
  const std::optional<std::string> text =
      context.compiler.view(context.input, path, selection.span(context), view);
  if (!text) {
    protocol::refuse("there is no code to show while the program has errors");
  }
  const std::string name = std::to_string(hashText(path) % 1000000) + "-" +
                           std::string(protocol::fileNameOf(path)) +
                           (view == pipeline::View::Ir ? ".ir" : ".s");
  const std::string destination = protocol::joinPath(protocol::privateFolder(), name);
  protocol::StagedFile file(destination);
  file.commit(*text, S_IRUSR);
  Json result;
  result["uri"] = protocol::uriOf(destination);
  return result;
}

}  // namespace

auto hoverJob(const Field& params, const Client& client) -> Job {
  Job job = positionJob(params, client, hover);
  job.patience = std::chrono::seconds(1);
  job.isUrgent = true;
  return job;
}

auto inlayHintJob(const Field& params, const Client& client) -> Job {
  Job job = selectionJob(params, client, inlayHints);
  job.patience = std::chrono::seconds(3);
  if (client.refreshes.contains(inlayHintRefresh)) {
    job.patience = std::chrono::milliseconds(200);
    job.refresh = inlayHintRefresh;
  }
  return job;
}

auto codeLensJob(const Field& params, const Client& client) -> Job {
  return selectionJob(params, client, codeLenses);
}

auto commandJob(const Field& params, const Client& client) -> Job {
  const bool wantsIr = readChoice(params["command"], {showIr, showMachineCode}) == showIr;
  const pipeline::View view = wantsIr ? pipeline::View::Ir : pipeline::View::MachineCode;
  const std::vector<Field> arguments = params["arguments"].elements();
  if (arguments.size() != 1) {
    params["arguments"].mustBe("one `textDocument` with a `range`");
  }
  Job job =
      selectionJob(arguments[0], client, [view](const Selection& selection, Context& context) {
        return writeView(selection, view, context);
      });
  job.showsResult = client.showsDocuments;
  return job;
}

}  // namespace smelt::server
