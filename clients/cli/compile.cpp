// `smelt run`, `build`, `check` and `optimize`.

#include "clients/cli/compile.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "clients/cli/outputs.hpp"
#include "clients/cli/report.hpp"
#include "clients/cli/request.hpp"
#include "clients/cli/temporary_file.hpp"
#include "clients/cli/terminal.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/message.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {
namespace {

using protocol::Descriptor;
using protocol::Field;
using protocol::Json;

void addFormat(const Command& command, Json& params) {
  if (!command.compiler.empty()) {
    params["compiler"] = command.compiler;
  }
  if (!command.sampled.empty()) {
    params["sample"] = command.sampled;
  }
  if (command.pie) {
    params["pie"] = true;
  }
  if (!command.library.empty()) {
    params["library"] = command.library;
    params["libraryName"] = libraryNameOf(command);
  }
  if (const std::string header = headerOf(command); !header.empty()) {
    params["header"] = uriFor(header);
  }
  for (const std::string& options : command.runtimeOptions) {
    std::istringstream words(options);
    for (std::string word; words >> word;) {
      params["runtime"].push_back(word);
    }
  }
}

auto emit(const Command& command, const std::string& output, Json params) -> Json {
  if (command.library.empty() || command.kind != "executable") {
    params["kind"] = command.kind;
  }
  params["output"] = uriFor(output);
  if (!command.json && command.host == nullptr) {
    params["listInputs"] = false;
  }
  addFormat(command, params);
  for (const std::string& file : command.linkFiles) {
    const std::string_view extension = protocol::extensionOf(file);
    if (extension.empty() || extension == ".sml" || extension == ".mlb" || extension == ".cm") {
      protocol::refuse("`" + file + "` is not a C source, an object or an archive. List several " +
                       "sources in a .mlb file, and put a program's arguments after --");
    }
    params["link"].push_back(uriFor(file));
  }
  for (const std::string& option : command.linkOptions) {
    params["link"].push_back(option);
  }
  return request(command, protocol::method::emit, std::move(params));
}

auto emitToStream(const Command& command, const std::string& stream, Json params) -> Json {
  auto [result, file] = emitUnnamed(command, std::move(params));
  if (file) {
    writeText(stream, protocol::readAll(file.get()));
  }
  return std::move(result);
}

auto depfileFor(const Command& command, const std::string& output, const std::string& file)
    -> Json {
  Json depfile;
  depfile["uri"] = uriFor(file);
  if (command.depfileFolder.empty()) {
    depfile["target"] = protocol::percentEncode(output);
  } else {
    depfile["folder"] = uriFor(command.depfileFolder);
  }
  return depfile;
}

}  // namespace

auto emitUnnamed(const Command& command, Json params) -> std::pair<Json, Descriptor> {
  const TemporaryFile file;
  Json result = emit(command, file.path(), std::move(params));
  return {std::move(result), file.read()};
}

auto run(const Command& command) -> Status {
  auto [result, program] = emitUnnamed(command);
  if (const Status status = report(command, result); status != Status::Success) {
    return status;
  }
  std::vector<std::string> arguments = command.arguments;
  arguments.insert(arguments.begin(), withoutExtension(command.entry));
  if (command.host != nullptr) {
    command.host->start(program.get(), arguments);
    return Status::Success;
  }
  fexecve(program.get(), protocol::pointersTo(arguments).data(), environ);
  protocol::failSystem("cannot run the program from the temporary folder (TMPDIR)");
}

auto build(const Command& command) -> Status {
  const std::string output = outputOf(command);
  Json params;
  std::optional<TemporaryFile> rules;
  if (!command.depfile.empty()) {
    params["depfile"] = depfileFor(
        command, output, isOwnStream(command.depfile) ? rules.emplace().path() : command.depfile);
  }
  const Status status = report(command, isOwnStream(output) ? emitToStream(command, output, params)
                                                            : emit(command, output, params));
  if (status == Status::Success && rules) {
    writeText(command.depfile, protocol::readAll(rules->read().get()));
  }
  return status;
}

auto check(const Command& command) -> Status {
  return report(command, request(command, protocol::method::check));
}

auto optimize(const Command& command) -> Status {
  Json params;
  if (!command.dump.empty()) {
    params["dump"] = command.dump;
  }
  const Json result = request(command, protocol::method::optimize, std::move(params));
  const Status status = report(command, result);
  if (status != Status::Success || command.json) {
    return status;
  }
  const Field fields(result, "result");
  if (!command.dump.empty()) {
    Terminal::output().write(fields["ir"].string());
    return status;
  }
  std::string text = stageTable(fields["stages"]) + "\n";
  for (const std::string& name : fields["counts"].keys()) {
    text += fmt::format("{:<32}{:>10}\n", name, fields["counts"][name].natural());
  }
  Terminal::output().write(text + describeTurns(fields["turned"]));
  return status;
}

}  // namespace smelt::cli
