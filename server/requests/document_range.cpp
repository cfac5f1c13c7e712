#include "server/requests/document_range.hpp"

#include "core/elaborate/project/paths.hpp"
#include "protocol/error.hpp"
#include "server/requests/compile.hpp"

namespace smelt::server {

using protocol::Field;

Selection::Selection(const Field& params)
    : path_(documentPath(params["textDocument"]["uri"].string())) {
  if (params["position"]) {
    range_ = {params["position"].position(), params["position"].position()};
  } else if (params["range"]) {
    range_ = params["range"].range();
  }
}

auto Selection::source(const Context& context) const -> SourcePtr {
  const Files::Result file = context.input.files.read(path_);
  if (!file.source) {
    protocol::refuse("cannot read " + path_ + ": " + file.problem);
  }
  return file.source;
}

auto Selection::span(const Context& context) const -> Span {
  const SourcePtr text = source(context);
  if (!range_) {
    return {0, UINT32_MAX};
  }
  return {context.presenter.offset(*text, range_->start),
          context.presenter.offset(*text, range_->end)};
}

auto Selection::explain(Context& context) const -> pipeline::Explained {
  context.hasOptimised = true;
  return context.compiler.explain(context.input, path_, span(context));
}

auto Selection::start(const Context& context) const -> ide::Position {
  return {source(context), span(context).begin};
}

auto Selection::outline(const Context& context) const -> std::vector<ide::OutlineItem> {
  return elaborate::describesProgram(path_) ? std::vector<ide::OutlineItem>()
                                            : ide::outline(*source(context));
}

auto selectionJob(const Field& params, const Client& client, SelectionAnswer answer) -> Job {
  return jobFor(params, client,
                [selection = Selection(params), answer = std::move(answer)](Context& context) {
                  return answer(selection, context);
                });
}

auto positionJob(const Field& params, const Client& client, SelectionAnswer answer) -> Job {
  if (!params["position"]) {
    params["position"].mustBe("a position");
  }
  return selectionJob(params, client, std::move(answer));
}

}  // namespace smelt::server
