// Work for the compiler. A job is made on the event loop's thread, from a request, and runs on a
// worker.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "core/ide/ide.hpp"
#include "core/pipeline/pipeline.hpp"
#include "protocol/json.hpp"
#include "server/process/workers.hpp"
#include "server/workspace/client_info.hpp"
#include "server/workspace/lsp_conversion.hpp"
#include "server/workspace/workspace_programs.hpp"

namespace smelt::server {

struct Context {
  pipeline::Workspace& compiler;
  ide::Project& project;
  pipeline::Input input;
  const Options& options;
  const Client& client;
  Presenter presenter;
  // How the entry was found, and the workspace's other programs.
  const FoundProgram& program;
  WorkspacePrograms& programs;
  elaborate::Preview& preview;
  // A job sets this if the optimiser can add to its result. It then runs as a job of its own.
  std::function<protocol::Json(Context&)> sequel;
  // A job sets this if it has run the optimiser.
  bool hasOptimised = false;

  auto question() const -> ide::Input { return {input.files, input.entry, input.cancelled}; }
};

struct Job {
  // For the log, and the title of its progress.
  std::string name;
  // Canonical paths. Without an entry, it is the program that includes the document.
  std::string entry;
  std::string document;
  // For an entry: a project file whose options it takes too.
  std::string projectFile;
  Options options;
  // Those that the request gave itself.
  protocol::Json givenOptions;
  Priority priority = Priority::Normal;
  Lane lane = Lane::Main;
  // The result has a `uri`, which the editor is asked to open.
  bool showsResult = false;
  // The result gains `reads`.
  bool listsReads = false;
  // How long a result waits for its sequel. If that comes later, the client gets `refresh`, if any.
  std::chrono::milliseconds patience{};
  std::string_view refresh;
  // It waits that long only if the optimiser has nothing to do first, and a moment at most if it
  // has.
  bool isUrgent = false;
  // Gives the result, or throws.
  std::function<protocol::Json(Context&)> run;
};

}  // namespace smelt::server
