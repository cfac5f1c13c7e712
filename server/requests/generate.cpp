#include "server/requests/generate.hpp"

#include <deque>

#include "core/generate/generate.hpp"
#include "protocol/error.hpp"
#include "protocol/os/paths.hpp"
#include "protocol/os/staged_file.hpp"
#include "protocol/uri.hpp"
#include "server/requests/compile.hpp"

namespace smelt::server {
namespace {

// `path` is as the client spelled it, so the outputs lie beside a link and not beside its target.
auto writeGenerated(const std::string& path, generate::Generated generated, const Context& context)
    -> protocol::Json {
  protocol::Json result =
      resultOf({.ok = generated.ok, .diagnostics = std::move(generated.diagnostics)}, context);
  protocol::Json& outputs = result["outputs"] = protocol::Json::array();
  // No file is replaced until all have a place.
  std::deque<protocol::StagedFile> files;
  std::vector<std::string_view> texts;
  for (const auto& [suffix, text] : {std::pair(".sig", &generated.signature),
                                     {".sml", &generated.code},
                                     {".desc", &generated.description}}) {
    if (text->empty()) {
      continue;
    }
    if (protocol::isSameFile(path + suffix, path)) {
      protocol::refuse("the output " + path + suffix + " is also the input");
    }
    files.emplace_back(path + suffix);
    texts.emplace_back(*text);
    outputs.push_back(protocol::uriOf(path + suffix));
  }
  for (size_t index = 0; index < files.size(); ++index) {
    files[index].commit(texts[index], 0666 & ~context.client.umask);
  }
  return result;
}

auto generatorJob(const protocol::Field& params, const Client& client,
                  const std::function<generate::Generated(const SourcePtr&)>& generator) -> Job {
  Job job = jobFor(params, client, [path = params["entry"].path(), generator](Context& context) {
    const auto named =
        std::make_shared<const Source>(path, std::string(context.input.entry->text()));
    return writeGenerated(path, generator(named), context);
  });
  return job;
}

}  // namespace

auto lexJob(const protocol::Field& params, const Client& client) -> Job {
  const auto dialect =
      params["smlnj"].boolean() ? generate::Dialect::NewJersey : generate::Dialect::MLton;
  return generatorJob(params, client,
                      [dialect](const SourcePtr& it) { return generate::lexer(it, dialect); });
}

auto yaccJob(const protocol::Field& params, const Client& client) -> Job {
  return generatorJob(params, client, generate::parser);
}

}  // namespace smelt::server
