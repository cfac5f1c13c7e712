#include "server/workspace/job_runner.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "core/memo/stage_gauge.hpp"
#include "server/process/log.hpp"
#include "server/process/memory_reserve.hpp"
#include "server/workspace/read_log.hpp"

namespace smelt::server {
namespace {

using protocol::Error;
using protocol::ErrorCode;
using protocol::Json;
using Clock = std::chrono::steady_clock;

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
  } catch (const std::bad_alloc&) {
    return Error(ErrorCode::RequestFailed, "the compiler ran out of memory");
  } catch (const std::runtime_error& problem) {
    return Error(ErrorCode::RequestFailed, problem.what());
  } catch (const std::exception& problem) {
    return Error(ErrorCode::InternalError, std::string("internal error: ") + problem.what());
  }
}

void Compiler::start(Job job, const Origin& origin, Done done) {
  if (!job.entry.empty()) {
    submit(std::move(job), origin, std::move(done));
    return;
  }
  const Priority priority = job.priority;
  workers_.submit(priority, [this, job = std::move(job), origin, done]() mutable {
    Answer found = attempt([&] {
      job.entry = chooseEntry(
          projects_.entryOf(job.document, origin.documents, *origin.client, job.options),
          job.options);
      submit(std::move(job), origin, done);
      return Json();
    });
    if (std::holds_alternative<Error>(found)) {
      done(std::move(found), true);
    }
  });
}

void Compiler::findEntries(const Origin& origin, std::function<void(std::set<std::string>)> done) {
  workers_.submit(Priority::Interactive, [this, origin, done = std::move(done)] {
    const Client& client = *origin.client;
    std::set<std::string> entries;
    for (const auto& [path, document] : *origin.documents) {
      entries.insert(client.entry.empty()
                         ? projects_.entryOf(path, origin.documents, client, client.options)
                         : client.entry);
    }
    done(std::move(entries));
  });
}

void Compiler::submit(Job job, const Origin& origin, Done done) {
  WorkspaceKey key{.entry = job.entry,
                   .options = job.options,
                   .owner = origin.documents->empty() ? 0 : origin.connection,
                   .priority = job.priority};
  const auto activity = followActivity(job, origin);
  workspaces_.submit(std::move(key), [this, job = std::move(job), origin, activity,
                                      done = std::move(done)](Workspace& workspace) mutable {
    const Clock::time_point started = Clock::now();
    const MemoryGuard guard(*origin.cancelled);
    const memo::StageGauge gauge(activity->stage);
    activity->phase = Progress::Activity::Phase::Running;
    Answer answer = attempt([&] {
      try {
        return run(job, origin, workspace);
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
    record(job, answer, Clock::now() - started);
    const bool isFinal = !job.run || std::holds_alternative<Error>(answer);
    Answer delivery = attempt([&] {
      done(std::move(answer), isFinal);
      if (!isFinal) {
        job.priority = Priority::Normal;
        submit(std::move(job), origin, done);
      }
      return Json();
    });
    if (std::holds_alternative<Error>(delivery)) {
      done(std::move(delivery), true);
    }
  });
}

auto Compiler::run(Job& job, const Origin& origin, Workspace& workspace) -> Json {
  if (*origin.cancelled) {
    throw Cancelled();
  }
  if (!workspace.files) {
    workspace.files = std::make_unique<TrackedFiles>(disk_, watcher_);
  }
  workspace.files->refresh(origin.documents);
  ReadLog reads(*workspace.files);
  Files& files = job.listsReads ? static_cast<Files&>(reads) : *workspace.files;
  const Files::Result entry = files.read(job.entry);
  if (!entry.source) {
    protocol::refuse("cannot read " + job.entry + ": " + entry.problem);
  }
  if (!workspace.compiler) {
    workspace.project = std::make_unique<ide::Project>(caches_, job.options);
    workspace.compiler = std::make_unique<pipeline::Workspace>(caches_, job.options);
  }
  Context context{.compiler = *workspace.compiler,
                  .project = *workspace.project,
                  .input = {files, entry.source, origin.cancelled.get()},
                  .options = job.options,
                  .client = *origin.client,
                  .presenter = Presenter(*origin.documents, origin.client->encoding)};
  try {
    Json result = job.run(context);
    if (job.listsReads && result.is_object()) {
      result["reads"] = reads.toJson();
    }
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
