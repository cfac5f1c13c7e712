#include "server/requests/emit.hpp"

#include <algorithm>
#include <chrono>

#include "core/base/error.hpp"
#include "protocol/error.hpp"
#include "protocol/os/staged_file.hpp"
#include "protocol/os/system.hpp"
#include "server/link/early_file.hpp"
#include "server/link/linker.hpp"
#include "server/link/outputs.hpp"
#include "server/link/platform.hpp"
#include "server/link/scratch_file.hpp"
#include "server/link/tools.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/emission.hpp"

namespace smelt::server {
namespace {

using protocol::Field;
using protocol::Json;

// Turns the object in `emitted` into an executable or a library.
void linkInPlace(const Emission& emission, const Context& context, pipeline::Emitted& emitted) {
  const ScratchFile file(protocol::folderOf(emission.output));
  const Linked linked = link({.object = *emitted.bytes,
                              .format = emission.format,
                              .staysObject = emission.kind == Emission::Kind::Object,
                              .compiler = emission.compiler,
                              .arguments = emission.linkArguments,
                              .header = emission.header,
                              .name = emission.outputName,
                              .output = file,
                              .client = context.client,
                              .cancelled = *context.input.cancelled});
  emitted.ok = linked.ok;
  if (linked.ok) {
    emitted.bytes = std::make_shared<const std::string>(file.read());
  }
  if (!linked.ok || !linked.messages.empty()) {
    emitted.diagnostics.push_back(
        {.severity = linked.ok ? Severity::Warning : Severity::Error,
         .message = (linked.ok ? "the C compiler warned\n" : "the program does not link\n") +
                    linked.messages});
  }
}

// The C compiler knows a few more places, such as its own library. If the symbols are not there
// either, the errors that Smelt has are the clearer ones.
void linkMissing(const Emission& emission, const Context& context, pipeline::Emitted& emitted) {
  pipeline::Emitted attempt{.bytes = emitted.bytes};
  if (findProgram(context.client, emission.compiler[0])) {
    linkInPlace(emission, context, attempt);
  }
  emitted.ok = attempt.ok;
  emitted.bytes = attempt.bytes;
  std::ranges::copy(attempt.ok ? attempt.diagnostics : emitted.missing,
                    std::back_inserter(emitted.diagnostics));
}

void writeOutput(const Emission& emission, const Context& context, const Freshness& freshness,
                 pipeline::Emitted& emitted, std::unique_ptr<protocol::StagedFile> written) {
  const auto started = std::chrono::steady_clock::now();
  const bool isCode = emission.isLinked() && emission.format.kind != smeltStaticLibrary;
  const mode_t plain = 0666 & ~context.client.umask;
  const mode_t mode = isCode ? 0777 & ~context.client.umask : plain;
  const bool needsCompiler = emission.isDirect ? !emitted.missing.empty() : emission.isLinked();
  const auto isInPlace = [&] {
    return keepIfSame(emission.output, *emitted.bytes, mode, freshness,
                      emission.isDirect && !needsCompiler);
  };
  std::optional<protocol::StagedFile> file;
  if (!needsCompiler && isInPlace()) {
    written.reset();
  } else if (!written) {
    file.emplace(emission.output);
  }
  // The C files of this very request may include it.
  if (!emission.header.empty() && !keepIfSame(emission.header, emitted.header, plain, freshness)) {
    protocol::StagedFile(emission.header).commit(emitted.header, plain);
  }
  if (needsCompiler) {
    (emission.isDirect ? linkMissing : linkInPlace)(emission, context, emitted);
  }
  if (*context.input.cancelled) {
    throw Cancelled();
  }
  if (written) {
    written->commit(mode);
  } else if (emitted.ok && file && !(needsCompiler && isInPlace())) {
    file->commit(*emitted.bytes, mode);
  }
  if (emitted.stages.empty() || emitted.stages.back().stage != memo::Stage::Link) {
    emitted.stages.push_back({.stage = memo::Stage::Link});
  }
  emitted.stages.back().milliseconds +=
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count();
}

auto emit(const Emission& emission, Context& context) -> Json {
  const auto platform = emission.isDirect ? currentPlatform() : nullptr;
  EarlyFile early(emission.output);
  pipeline::Emitted emitted =
      context.compiler.emit(context.input, {.isListing = emission.kind == Emission::Kind::Listing,
                                            .hasHeader = !emission.header.empty(),
                                            .format = emission.format,
                                            .platform = platform.get(),
                                            .outlet = &early});
  context.hasOptimised = true;
  std::vector<std::string> inputs = pathsOf(context.compiler.inputs());
  inputs.insert(inputs.end(), emission.linkFiles.begin(), emission.linkFiles.end());
  for (const std::string& output : {emission.output, emission.header}) {
    if (std::ranges::find(inputs, output) != inputs.end()) {
      protocol::refuse("the output " + output + " is also an input");
    }
  }
  Json uris = emission.listsInputs || emission.depfile ? inputUris(inputs, context) : Json();
  if (emitted.ok) {
    std::optional<StagedDepfile> depfile;
    if (emission.depfile) {
      depfile.emplace(*emission.depfile, Field(uris, "inputs"),
                      std::vector{emission.output, emission.header}, context.client);
    }
    writeOutput(emission, context, {depfile || isBuildTool(context.client), inputs}, emitted,
                early.take());
    if (emitted.ok && depfile) {
      depfile->commit();
    }
  }
  Json result = resultOf(emitted, context);
  if (emission.listsInputs) {
    result["inputs"] = std::move(uris);
  }
  if (emission.kind == Emission::Kind::Object ||
      (emission.isLinked() && emission.format.kind == smeltStaticLibrary)) {
    result["linkFlags"] = linkFlags(emission.format, emission.linkArguments);
  }
  return result;
}

}  // namespace

auto emitJob(const Field& params, const Client& client) -> Job {
  const Emission emission = readEmission(params, client);
  Job job =
      jobFor(params, client, [emission](Context& context) { return emit(emission, context); });
  // A constant, so that an executable holds none of the code with which a library waits for calls.
  job.options.constants.erase("Smelt.isLibrary");
  if (emission.format.isLibrary()) {
    job.options.constants["Smelt.isLibrary"] = "true";
  }
  return job;
}

}  // namespace smelt::server
