#include "server/workspace/job_runner.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "core/memo/stage_gauge.hpp"
#include "core/profile/profile.hpp"
#include "server/process/log.hpp"
#include "server/process/memory_reserve.hpp"
#include "server/workspace/read_log.hpp"

namespace smelt::server {
namespace {

using protocol::Error;
using protocol::ErrorCode;
using protocol::Json;
using Clock = std::chrono::steady_clock;

// The optimiser is done with a program of this many bytes before its user can notice, as a rule.
constexpr size_t smallProgram = size_t{32} << 10;
constexpr std::chrono::milliseconds moment(250);

void record(const Job& job, const Answer& answer, Clock::duration time) {
  const auto milliseconds = std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
  const std::string line = job.name + " " + job.entry + ": " + std::to_string(milliseconds) + " ms";
  const Error* const error = std::get_if<Error>(&answer);
  if (error == nullptr) {
    log::info(line);
  } else if (error->code() == ErrorCode::RequestCancelled) {
    log::info(line + ", cancelled");
  } else {
    log::error(line + ", " + error->what());
  }
}

auto followActivity(const Job& job, const Origin& origin) -> std::shared_ptr<Progress::Activity> {
  auto activity = std::make_shared<Progress::Activity>();
  activity->title = job.name;
  activity->entry = job.entry;
  activity->token = origin.progressToken;
  activity->cancelled = origin.cancelled;
  activity->mayCreateToken = origin.client->takesProgressTokens;
  if (origin.progress) {
    origin.progress->follow(activity);
  }
  return activity;
}

}  // namespace

auto attempt(const std::function<Json()>& work) -> Answer {
  try {
    return Answer(std::in_place_type<Json>, work());
  } catch (const Error& error) {
    return error;
  } catch (const Cancelled& cancelled) {
    return Error(ErrorCode::RequestCancelled, cancelled.what());
  } catch (const profile::Refused& refusal) {
    return Error(ErrorCode::InvalidParams, refusal.what());
  } catch (const std::bad_alloc&) {
    return Error(ErrorCode::RequestFailed, "the compiler ran out of memory");
  } catch (const std::runtime_error& problem) {
    return Error(ErrorCode::RequestFailed, problem.what());
  } catch (const std::exception& problem) {
    return Error(ErrorCode::InternalError, std::string("internal error: ") + problem.what());
  }
}

auto Compiler::Task::key() const -> WorkspaceKey {
  return {.entry = program.entry,
          .options = program.options,
          .owner = origin.documents->empty() ? 0 : origin.connection,
          .priority = job.priority,
          .lane = job.lane};
}

void Compiler::start(Job job, const Origin& origin, Done done) {
  if (!job.entry.empty() && job.projectFile.empty()) {
    FoundProgram named{job.entry, job.options, FoundProgram::Chooser::Settings};
    submit({std::move(job), std::move(named), origin}, std::move(done));
    return;
  }
  const Priority priority = job.priority;
  workers_.submit(priority, [this, job = std::move(job), origin, done]() mutable {
    Answer found = attempt([&] {
      const Inquirer inquirer{origin.documents, *origin.client, job.options, job.givenOptions};
      const std::string& link = job.options.linkedEntry;
      FoundProgram program =
          job.entry.empty()
              ? projects_.programOf(job.document, inquirer)
              : projects_.underProject(link.empty() ? job.entry : link, job.projectFile, inquirer);
      // An editor is shown the mistake among its diagnostics, and goes on as well as it can.
      if (program.problem && origin.documents->empty() && job.priority == Priority::Normal) {
        throw Error(*program.problem);
      }
      job.entry = program.entry;
      submit({std::move(job), std::move(program), origin}, done);
      return Json();
    });
    if (std::holds_alternative<Error>(found)) {
      done(std::move(found), std::nullopt);
    }
  });
}

void Compiler::submit(Task task, Done done) {
  WorkspaceKey key = task.key();
  const auto activity = followActivity(task.job, task.origin);
  workspaces_.submit(std::move(key), [this, task = std::move(task), activity,
                                      done = std::move(done)](Workspace& workspace) mutable {
    const Clock::time_point started = Clock::now();
    const MemoryGuard guard(*task.origin.cancelled);
    const memo::StageGauge gauge(activity->stage);
    activity->phase = Progress::Activity::Phase::Running;
    Answer answer = attempt([&] {
      try {
        return run(task, workspace);
      } catch (...) {
        if (!guard.ranOut()) {
          throw;
        }
      }
      workspace = {};
      workspaces_.dropIdle();
      throw std::bad_alloc();
    });
    activity->phase = Progress::Activity::Phase::Over;
    record(task.job, answer, Clock::now() - started);
    const bool goesOn = task.job.run && !std::holds_alternative<Error>(answer);
    Answer delivery = attempt([&] {
      const Sequel sequel = goesOn ? planSequel(task, *workspace.files) : std::nullopt;
      done(std::move(answer), sequel);
      if (sequel) {
        submit(std::move(task), done);
      }
      return Json();
    });
    if (std::holds_alternative<Error>(delivery)) {
      done(std::move(delivery), std::nullopt);
    }
  });
}

auto Compiler::planSequel(Task& task, TrackedFiles& files) -> Sequel {
  task.job.priority = Priority::Normal;
  task.job.lane = Lane::Main;
  if (!task.job.isUrgent) {
    return task.job.patience;
  }
  const auto [busyFor, optimised] = workspaces_.outlookOf(task.key());
  task.findsOptimised =
      optimised && optimised->isAsOf(task.origin.documents) && !optimised->diskHasChanged();
  if (task.findsOptimised) {
    return task.job.patience;
  }
  const std::chrono::milliseconds none{};
  const bool isSmall = files.bytesOutside(task.program.options.basisFolder) <= smallProgram;
  const auto left = isSmall ? moment - busyFor.value_or(none) : none;
  // An idle optimiser is set to work all the same, for the sake of the next question.
  return left <= none && busyFor ? std::nullopt : Sequel(left);
}

auto Compiler::run(Task& task, Workspace& workspace) -> Json {
  Job& job = task.job;
  const Origin& origin = task.origin;
  const Options& options = task.program.options;
  if (*origin.cancelled) {
    throw Cancelled();
  }
  if (!workspace.files) {
    workspace.files = std::make_shared<TrackedFiles>(disk_, watcher_);
  }
  workspace.isOptimised = false;
  workspace.files->refresh(origin.documents);
  if (origin.inputs) {
    origin.inputs->add(workspace.files);
  }
  ReadLog reads(*workspace.files);
  Files& files = job.listsReads ? static_cast<Files&>(reads) : *workspace.files;
  // A question about the whole workspace may come before any document is open.
  const Files::Result entry = job.entry.empty()
                                  ? Files::Result{std::make_shared<const Source>("/empty.sml", "")}
                                  : files.read(job.entry);
  if (!entry.source) {
    protocol::refuse("cannot read " + job.entry + ": " + entry.problem);
  }
  if (!workspace.compiler) {
    workspace.project = std::make_unique<ide::Project>(caches_, options);
    workspace.preview = std::make_unique<elaborate::Preview>(caches_, options);
    workspace.compiler = std::make_unique<pipeline::Workspace>(caches_, options);
  }
  WorkspacePrograms programs({projects_,
                              caches_,
                              workspace,
                              {origin.documents, *origin.client, job.options, job.givenOptions},
                              job.document},
                             {files, entry.source, origin.cancelled.get()});
  Context context{.compiler = *workspace.compiler,
                  .project = *workspace.project,
                  .input = {files, entry.source, origin.cancelled.get()},
                  .options = options,
                  .client = *origin.client,
                  .presenter = Presenter(*origin.documents, *origin.client),
                  .program = task.program,
                  .programs = programs,
                  .preview = *workspace.preview};
  try {
    Json result = job.run(context);
    if (job.listsReads && result.is_object()) {
      result["reads"] = reads.toJson();
    }
    workspace.isOptimised = context.hasOptimised || task.findsOptimised;
    job.run = std::move(context.sequel);
    return result;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error&) {
    throw;
  } catch (...) {
    // The compiler stopped at a place of no one's choosing, perhaps within an update in place.
    workspace = {};
    throw;
  }
}

}  // namespace smelt::server
