#include "server/live_diagnostics.hpp"

#include <algorithm>
#include <set>

#include "protocol/message.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/programs.hpp"

namespace smelt::server {
namespace {

using protocol::Json;

// Long enough for the messages of one action, such as a rename, to arrive together.
constexpr std::chrono::milliseconds pause(10);
// From this many bytes on, the edited document's diagnostics wait only so long for the others.
constexpr size_t largeProgram = size_t{256} << 10;
constexpr std::chrono::milliseconds patienceForAll(40);
// Between two looks at the disk, so that they take a fiftieth of the time at most.
constexpr int restAfterLook = 50;
constexpr std::chrono::milliseconds shortestRest(250);
constexpr std::chrono::milliseconds longestRest(5000);
// How long the front end's diagnostics wait for those about directives, which need the optimiser.
constexpr std::chrono::milliseconds patienceForDirectives(500);

// An open document gets its diagnostics even if the program does not use it yet.
auto resultForEditor(pipeline::Checked checked, Context& context, const Snapshot& documents)
    -> Json {
  const auto isSkipped = [&](const auto& document) {
    return context.compiler.skips(document.first);
  };
  if (std::ranges::any_of(documents, isSkipped)) {
    for (Diagnostic& diagnostic : context.project.checkUnused(context.question())) {
      if (documents.contains(diagnostic.location.source->path())) {
        checked.diagnostics.push_back(std::move(diagnostic));
      }
    }
  }
  return resultOf(checked, context);
}

auto checkForEditor(Context& context, const std::shared_ptr<const Snapshot>& documents) -> Json {
  pipeline::Checked checked = context.compiler.checkFrontEnd(context.input);
  if (checked.hasUncheckedDirectives) {
    context.sequel = [documents](Context& later) {
      later.hasOptimised = true;
      return resultForEditor(later.compiler.check(later.input), later, *documents);
    };
  }
  return resultForEditor(std::move(checked), context, *documents);
}

auto diagnosticsJob(const FoundProgram& program, const Origin& origin) -> Job {
  return {.name = "Checking",
          .entry = program.entry,
          .options = program.options,
          .priority = Priority::Interactive,
          .lane = Lane::Diagnostics,
          .patience = patienceForDirectives,
          .run = [documents = origin.documents](Context& context) {
            return checkForEditor(context, documents);
          }};
}

// Gives the diagnostics of one source, or null.
auto previewJob(const FoundProgram& program, const std::string& path) -> Job {
  return {.name = "Checking a file",
          .entry = program.entry,
          .options = program.options,
          .priority = Priority::Interactive,
          .lane = Lane::Preview,
          .run = [path](Context& context) {
            const pipeline::Input& input = context.input;
            const auto found =
                context.preview.diagnosticsOf(path, input.files, input.entry, input.cancelled);
            if (!found) {
              return Json();
            }
            Json all = resultOf({.diagnostics = *found}, context)["diagnostics"];
            for (Json& diagnostic : all) {
              diagnostic.erase("uri");
            }
            return all;
          }};
}

// By document.
using Assignment = std::map<std::string, FoundProgram>;

auto inquirerOf(const Origin& origin) -> Inquirer {
  static const Json none;
  return {origin.documents, *origin.client, origin.client->options, none};
}

auto assignPrograms(Projects& projects, const Origin& origin) -> Assignment {
  Assignment programs;
  for (const auto& [path, document] : *origin.documents) {
    programs[path] = projects.programOf(path, inquirerOf(origin));
  }
  return programs;
}

auto isSame(const Assignment& one, const Assignment& other) -> bool {
  const auto partsOf = [](const Assignment::value_type& pair) {
    const FoundProgram& program = pair.second;
    return std::make_tuple(std::cref(program.entry), std::cref(program.options), program.chooser,
                           std::string_view(program.problem ? program.problem->what() : ""));
  };
  return std::ranges::equal(one, other, [&](const auto& left, const auto& right) {
    return partsOf(left) == partsOf(right);
  });
}

auto asResult(const protocol::ProjectFileError& error, const Origin& origin) -> Json {
  Json diagnostic;
  diagnostic["uri"] = Presenter(*origin.documents, *origin.client).uri(error.path);
  diagnostic["range"] = toJson(protocol::Range{error.position, error.position});
  diagnostic["severity"] = static_cast<int>(Severity::Error);
  diagnostic["source"] = "smelt";
  diagnostic["message"] = error.complaint;
  Json result;
  result["diagnostics"].push_back(std::move(diagnostic));
  return result;
}

}  // namespace

struct LiveDiagnostics::Round {
  Origin origin;
  Cause cause = Cause::Editor;
  const Document* focus = nullptr;
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  Assignment programs;
  size_t unanswered = 0;
  ByUri found;
  bool isFocusPublished = false;
  bool isPublished = false;
  bool superseded = false;

  auto isLive() const -> bool { return !superseded; }
};

void LiveDiagnostics::cancel() {
  if (round_) {
    *round_->origin.cancelled = true;
    round_->superseded = true;
  }
}

void LiveDiagnostics::refresh(Origin origin, Cause cause, const std::string& focus) {
  cancel();
  origin.inputs = std::make_shared<Inputs>();
  if (round_ && !round_->isPublished) {
    cause = std::min(cause, round_->cause);
  }
  round_ = std::make_shared<Round>(Round{.origin = std::move(origin), .cause = cause});
  for (const auto& [path, document] : *round_->origin.documents) {
    round_->focus = document.uri == focus && cause == Cause::Editor ? &document : round_->focus;
  }
  loop_.after(pause, [this, round = round_] {
    if (round->isLive()) {
      start(round);
    }
  });
}

void LiveDiagnostics::complain(const protocol::Error& error) {
  Json params;
  params["type"] = 1;
  params["message"] = error.what();
  notify_("window/logMessage", params);
}

void LiveDiagnostics::inBackground(const RoundPtr& round, std::function<Step()> work) {
  const auto task = [this, &loop = loop_, round, work = std::move(work)] {
    Step next;
    const Answer answer = attempt([&] {
      next = work();
      return Json();
    });
    loop.post([this, round, next = std::move(next), answer] {
      if (round->isLive()) {
        next ? next() : complain(std::get<protocol::Error>(answer));
      }
    });
  };
  const Answer submitted = attempt([&] {
    compiler_.workers().submit(Priority::Interactive, task);
    return Json();
  });
  if (const auto* const error = std::get_if<protocol::Error>(&submitted)) {
    complain(*error);
  }
}

void LiveDiagnostics::start(const RoundPtr& round) {
  inBackground(round, [this, &projects = compiler_.projects(), round]() -> Step {
    return [this, round, programs = assignPrograms(projects, round->origin)] {
      round->programs = programs;
      hasLargeProgram_ && round->focus != nullptr ? preview(round) : check(round);
    };
  });
}

void LiveDiagnostics::preview(const RoundPtr& round) {
  const std::string& path = round->focus->source->path();
  const auto onAnswer = [this, round](const Answer& answer) {
    if (const Json* const found = std::get_if<Json>(&answer);
        found != nullptr && found->is_array()) {
      const auto spent = std::chrono::steady_clock::now() - round->started;
      loop_.after(std::chrono::ceil<std::chrono::milliseconds>(patienceForAll - spent),
                  [this, round, diagnostics = *found] {
                    if (round->isLive() && !round->isPublished) {
                      publishEarly(*round, diagnostics);
                    }
                  });
    }
    check(round);
  };
  Origin origin = round->origin;
  origin.inputs = nullptr;
  compiler_.start(previewJob(round->programs.at(path), path), origin,
                  [&loop = loop_, round, onAnswer](Answer answer, Sequel /*sequel*/) {
                    loop.post([round, onAnswer, answer = std::move(answer)] {
                      if (round->isLive()) {
                        onAnswer(answer);
                      }
                    });
                  });
}

// Not beside errors in other files, which may be consequences of the text before.
void LiveDiagnostics::publishEarly(Round& round, const Json& diagnostics) {
  const Document& focus = *round.focus;
  for (const auto& [uri, shown] : shown_) {
    if (uri != focus.uri && std::any_of(shown.begin(), shown.end(), [](const Json& it) {
          return it["severity"] == static_cast<int>(Severity::Error);
        })) {
      return;
    }
  }
  if (diagnostics.empty()) {
    shown_.erase(focus.uri);
  } else {
    shown_[focus.uri] = diagnostics;
  }
  send(focus.uri, focus.version);
  round.isFocusPublished = true;
}

void LiveDiagnostics::send(const std::string& uri, std::optional<int64_t> version) {
  Json params;
  params["uri"] = uri;
  params["diagnostics"] = shown_.contains(uri) ? shown_[uri] : Json::array();
  if (version) {
    params["version"] = *version;
  }
  notify_("textDocument/publishDiagnostics", params);
}

void LiveDiagnostics::check(const RoundPtr& round) {
  const Origin& origin = round->origin;
  std::set<std::string> entries;
  round->unanswered = 1;
  for (const auto& [document, program] : round->programs) {
    if (!origin.client->wantsDiagnostics) {
      break;
    }
    if (program.problem) {
      ++round->unanswered;
      collect(round, asResult(*program.problem, origin));
    }
    // An editor may send a project file too, whose text then counts but is no program.
    if (!program.entry.ends_with(".toml") && entries.insert(program.entry).second) {
      ++round->unanswered;
      const auto isCounted = std::make_shared<bool>(false);
      compiler_.start(diagnosticsJob(program, origin), origin,
                      [this, &loop = loop_, round, isCounted](Answer answer, Sequel sequel) {
                        loop.post([this, round, isCounted, answer = std::move(answer), sequel] {
                          if (round->isLive()) {
                            receive(round, isCounted, answer, sequel);
                          }
                        });
                      });
    }
  }
  collect(round, Json());
}

// A job counts as answered once. Its sequel can only add diagnostics, which go out when they come.
void LiveDiagnostics::receive(const RoundPtr& round, const std::shared_ptr<bool>& isCounted,
                              const Answer& answer, Sequel sequel) {
  const auto count = [this, round, isCounted] {
    if (round->isLive() && !std::exchange(*isCounted, true)) {
      collect(round, Json());
    }
  };
  add(*round, answer);
  if (sequel) {
    loop_.after(*sequel, count);
  } else if (!*isCounted) {
    count();
  } else if (round->isPublished && round->found != shown_) {
    publish(*round);
  }
}

void LiveDiagnostics::add(Round& round, const Answer& answer) {
  if (const auto* const error = std::get_if<protocol::Error>(&answer)) {
    complain(*error);
  } else {
    for (const protocol::Field& field :
         protocol::Field(std::get<Json>(answer), "result")["diagnostics"].elements()) {
      Json diagnostic = field.json();
      Json& list = round.found[diagnostic["uri"].get<std::string>()];
      diagnostic.erase("uri");
      // A file that is in two programs has most of its mistakes in both.
      if (std::find(list.begin(), list.end(), diagnostic) == list.end()) {
        list.push_back(std::move(diagnostic));
      }
    }
  }
}

void LiveDiagnostics::collect(const RoundPtr& round, const Answer& answer) {
  add(*round, answer);
  if (--round->unanswered > 0) {
    return;
  }
  round->isPublished = true;
  hasLargeProgram_ =
      round->origin.inputs->bytesOutside(round->origin.client->options.basisFolder) > largeProgram;
  if (round->origin.client->wantsDiagnostics) {
    publish(*round);
  }
  announcePrograms(round);
  if (!round->programs.empty()) {
    followDisk(round, shortestRest);
  }
}

// An open document hears of each round that the editor has caused, since its version has moved on,
// and hears last. Other files hear only of changes.
void LiveDiagnostics::publish(Round& round) {
  std::set<std::string> changed;
  for (const auto& [uri, diagnostics] : round.found) {
    if (shown_[uri] != diagnostics) {
      changed.insert(uri);
    }
  }
  for (const auto& [uri, diagnostics] : shown_) {
    if (!round.found.contains(uri)) {
      changed.insert(uri);
    }
  }
  shown_ = round.found;
  std::vector<const Document*> open;
  for (const auto& [path, document] : *round.origin.documents) {
    const bool hasHeard = &document == round.focus && round.isFocusPublished;
    if (changed.erase(document.uri) > 0 || (round.cause == Cause::Editor && !hasHeard)) {
      open.push_back(&document);
    }
  }
  for (const std::string& uri : changed) {
    send(uri, std::nullopt);
  }
  for (const Document* const document : open) {
    send(document->uri, document->version);
  }
}

void LiveDiagnostics::announcePrograms(const RoundPtr& round) {
  if (!round->origin.client->wantsPrograms) {
    return;
  }
  inBackground(round, [this, &projects = compiler_.projects(), round]() -> Step {
    const Origin& origin = round->origin;
    const Presenter presenter(*origin.documents, *origin.client);
    ByUri reports;
    for (const auto& [document, program] : round->programs) {
      reports[document] =
          programReport(document, program,
                        projects.programsWith(document, document, inquirerOf(origin)), presenter);
    }
    return [this, reports = std::move(reports)] {
      for (const auto& [document, report] : reports) {
        if (announced_[document] != report) {
          notify_(protocol::method::program, report);
        }
      }
      announced_ = reports;
    };
  });
}

// The kernel's reports are not enough, since not every file can be watched. For those that are, a
// look is one system call.
void LiveDiagnostics::followDisk(const RoundPtr& round, std::chrono::milliseconds delay) {
  const auto look = [this, &projects = compiler_.projects(), round]() -> Step {
    const auto started = std::chrono::steady_clock::now();
    if (round->origin.inputs->haveChanged() ||
        !isSame(assignPrograms(projects, round->origin), round->programs)) {
      return [this] { onDiskChange_(); };
    }
    const auto rest = std::chrono::duration_cast<std::chrono::milliseconds>(
        restAfterLook * (std::chrono::steady_clock::now() - started));
    return [this, round, rest] { followDisk(round, std::clamp(rest, shortestRest, longestRest)); };
  };
  loop_.after(delay, [this, round, look] {
    if (round->isLive()) {
      inBackground(round, look);
    }
  });
}

}  // namespace smelt::server
