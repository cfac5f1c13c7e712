#include "server/session.hpp"

#include <algorithm>

#include "protocol/endpoint.hpp"
#include "protocol/uri.hpp"
#include "server/daemon.hpp"
#include "server/process/log.hpp"
#include "server/requests/configuration.hpp"
#include "server/requests/methods.hpp"
#include "server/requests/parameters.hpp"
#include "server/requests/programs.hpp"

namespace smelt::server {
namespace {

using protocol::Error;
using protocol::ErrorCode;
using protocol::Field;
using protocol::Json;
using protocol::Message;

constexpr size_t maxPendingRequests = 4096;

auto versionOf(const Field& document) -> std::optional<int64_t> {
  const Json& version = document["version"].json();
  return version.is_number_integer() ? std::optional(version.get<int64_t>()) : std::nullopt;
}

auto responseText(const Json& id, const Answer& answer) -> std::string {
  const Error* const error = std::get_if<Error>(&answer);
  return error != nullptr ? errorText(id, *error)
                          : protocol::resultText(id, std::get<Json>(answer));
}

// What `action` threw, as the protocol's error.
auto failureOf(const std::function<void()>& action) -> std::optional<Error> {
  const Answer answer = attempt([&] {
    action();
    return Json();
  });
  const Error* const error = std::get_if<Error>(&answer);
  return error != nullptr ? std::optional(*error) : std::nullopt;
}

}  // namespace

Session::Session(Daemon& daemon, Channel& channel, ConnectionId id)
    : daemon_(daemon),
      channel_(channel),
      id_(id),
      progress_(std::make_shared<Progress>(
          daemon.loop(),
          [this](std::string_view method, const Json& params) { notify(method, params); },
          [this](std::string_view method, const Json& params) { ask(method, params); })),
      diagnostics_(
          daemon.loop(), daemon.compiler(),
          [this](std::string_view method, const Json& params) { notify(method, params); },
          [this] { refreshAll(LiveDiagnostics::Cause::Disk); }) {}

Session::~Session() {
  progress_->close();
  for (const PendingPtr& pending : pending_) {
    *pending->cancelled = true;
  }
  daemon_.onSessionEnd(id_);
}

void Session::send(const std::string& body) { channel_.send(protocol::frame(body)); }

void Session::notify(std::string_view method, const Json& params) {
  send(protocol::notificationText(method, params));
}

void Session::ask(std::string_view method, const Json& params) {
  send(protocol::requestText(++lastQuestion_, method, params));
}

void Session::receive(std::string_view bytes) {
  reader_.feed(bytes);
  try {
    while (phase_ != Phase::Exited) {
      const std::optional<std::string> body = reader_.next();
      if (!body) {
        break;
      }
      handle(protocol::parseMessage(*body));
    }
  } catch (const Error& badHeader) {
    log::error(badHeader.what());
    send(errorText(nullptr, badHeader));
    channel_.close();
  }
}

void Session::dismiss() {
  abandonAll(Error(ErrorCode::RequestFailed, "the daemon was stopped"));
  diagnostics_.cancel();
  phase_ = Phase::Exited;
  channel_.close();
}

void Session::handle(const Message& message) {
  if (message.kind == Message::Kind::Malformed) {
    send(errorText(message.id, *message.error));
  } else if (message.kind == Message::Kind::Request) {
    if (const auto error = failureOf([&] { onRequest(message); })) {
      send(errorText(message.id, *error));
    }
  } else if (message.kind == Message::Kind::Notification) {
    const Field params(message.params, "params");
    if (const auto error = failureOf([&] { onNotification(message.method, params); })) {
      // A notification has no answer, but its sender must be able to learn that it was lost.
      Json report;
      report["type"] = 1;
      report["message"] = message.method + " was ignored: " + error->what();
      notify("window/logMessage", report);
    }
  }
}

void Session::onRequest(const Message& request) {
  const Field params(request.params, "params");
  if (request.method == "initialize" && phase_ == Phase::Uninitialised) {
    send(protocol::resultText(request.id, initialize(params)));
  } else if (phase_ == Phase::Uninitialised) {
    throw Error(ErrorCode::ServerNotInitialized, "the first request must be `initialize`");
  } else if (phase_ != Phase::Running) {
    throw Error(ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`");
  } else if (request.method == "initialize") {
    throw Error(ErrorCode::InvalidRequest, "`initialize` may be sent only once");
  } else if (request.method == "shutdown") {
    phase_ = Phase::ShutDown;
    shutdownId_ = request.id;
    diagnostics_.cancel();
    concludeIfIdle();
  } else if (request.method == protocol::method::status) {
    send(protocol::resultText(request.id, daemon_.status()));
  } else if (request.method == protocol::method::configuration) {
    send(protocol::resultText(request.id, configurationOf(params, *client_)));
  } else if (request.method == protocol::method::stop) {
    const bool whenIdle = params["whenIdle"].boolean();
    daemon_.retire();
    send(protocol::resultText(request.id, nullptr));
    if (!whenIdle) {
      daemon_.stop();
    }
  } else if (const std::optional<Json> choice = protocol::programChoiceIn(request)) {
    become(withChoice(*client_, Field(*choice, "params")));
    start(request.id, protocol::method::chooseProgram, Field(*choice, "params"));
  } else {
    start(request.id, request.method, params);
  }
}

auto Session::initialize(const Field& params) -> Json {
  client_ = std::make_shared<const Client>(readClient(params));
  for (const Field& uri : params["initializationOptions"]["shownDiagnostics"].elements()) {
    diagnostics_.inherit(uri.string());
  }
  phase_ = Phase::Running;
  Json result;
  result["capabilities"] = capabilitiesFor(*client_);
  result["serverInfo"]["name"] = "smelt";
  result["serverInfo"]["version"] = protocol::version();
  result["serverInfo"]["build"] = daemon_.build();
  result["serverInfo"]["allowance"] = daemon_.allowance();
  return result;
}

void Session::onNotification(const std::string& method, const Field& params) {
  if (method == "exit") {
    if (phase_ != Phase::ShutDown) {
      abandonAll(Error(ErrorCode::RequestCancelled, "the client exited"));
    }
    phase_ = Phase::Exited;
    concludeIfIdle();
  } else if (method == "$/cancelRequest") {
    if (const PendingPtr pending = findUnanswered(params["id"].json())) {
      abandon(pending, Error(ErrorCode::RequestCancelled, "the request was cancelled"));
    }
  } else if (phase_ != Phase::Running) {
    return;
  } else if (method == "textDocument/didOpen") {
    const Field document = params["textDocument"];
    const std::string& text = document["text"].string();
    documents_.open(document["uri"].string(), versionOf(document),
                    document["percentEncoded"].boolean() ? protocol::percentDecode(text) : text);
    focus_ = document["uri"].string();
    refreshDiagnostics();
  } else if (method == "textDocument/didChange") {
    const Field document = params["textDocument"];
    documents_.change(document["uri"].string(), versionOf(document), readEdits(params),
                      client_->encoding);
    focus_ = document["uri"].string();
    refreshed_ = false;
    for (const PendingPtr& pending : std::vector(pending_)) {
      if (pending->fallback) {
        dropSequel(pending);
      }
    }
    refreshDiagnostics();
  } else if (method == "textDocument/didClose") {
    documents_.close(params["textDocument"]["uri"].string());
    refreshDiagnostics();
  } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
    refreshAll();
  } else if (method == "workspace/didChangeWorkspaceFolders") {
    become(withFolderChange(*client_, params));
  } else if (method == protocol::method::chooseProgram) {
    become(withChoice(*client_, params));
  }
}

void Session::refreshDiagnostics(LiveDiagnostics::Cause cause) {
  if (client_->wantsDiagnostics || client_->wantsPrograms) {
    diagnostics_.refresh(origin(), cause, focus_);
  }
}

// An editor asks again by itself only about the document that was edited.
void Session::refreshAll(LiveDiagnostics::Cause cause) {
  refreshDiagnostics(cause);
  for (const std::string_view refresh : client_->refreshes) {
    ask(refresh, nullptr);
  }
}

void Session::become(Client client) {
  client_ = std::make_shared<const Client>(std::move(client));
  refreshAll();
}

void Session::start(const Json& id, std::string_view method, const Field& params) {
  std::optional<Job> job = makeJob(method, params, *client_);
  if (!job) {
    throw Error(ErrorCode::MethodNotFound, "there is no method `" + std::string(method) + "`");
  }
  if (findUnanswered(id)) {
    throw Error(ErrorCode::InvalidRequest,
                "a request with the id " + protocol::textOf(id) + " is still running");
  }
  if (pending_.size() == maxPendingRequests) {
    throw Error(ErrorCode::RequestFailed, "this connection is at the limit of " +
                                              std::to_string(maxPendingRequests) +
                                              " unanswered requests");
  }

  if (job->entry.empty() && job->document.empty() && !focus_.empty()) {
    job->document = documentPath(focus_);
  }

  Origin from = origin();
  from.progressToken = params["workDoneToken"].json();
  const auto pending = std::make_shared<Pending>(
      Pending{id, from.progressToken, *job, from.cancelled, from.documents});
  pending->job.run = nullptr;
  const auto done = [&loop = daemon_.loop(), self = weak_from_this(), pending,
                     shows = job->showsResult](const Answer& answer, Sequel sequel) {
    const Json* const result = std::get_if<Json>(&answer);
    Outcome outcome{responseText(pending->id, answer), result == nullptr, sequel,
                    shows && result != nullptr ? *result : Json()};
    loop.post([self, pending, outcome = std::move(outcome)] {
      if (const auto session = self.lock();
          session && std::ranges::count(session->pending_, pending) > 0) {
        session->onOutcome(pending, outcome);
      }
    });
  };
  daemon_.compiler().start(std::move(*job), from, done);
  pending_.push_back(pending);
  progress_->begin(pending->progressToken, pending->job.name);
}

auto Session::findUnanswered(const Json& id) const -> PendingPtr {
  for (const PendingPtr& pending : pending_) {
    if (!pending->answered && pending->id == id) {
      return pending;
    }
  }
  return nullptr;
}

void Session::onOutcome(const PendingPtr& pending, const Outcome& outcome) {
  const Job& job = pending->job;
  if (outcome.sequel) {
    pending->fallback = outcome.response;
    if (pending->documents.lock() != documents_.snapshot() && job.refresh.empty()) {
      dropSequel(pending);
    } else if (job.refresh.empty() || !refreshed_) {
      daemon_.loop().after(*outcome.sequel, [self = weak_from_this(), pending] {
        if (const auto session = self.lock()) {
          session->answer(*pending, *pending->fallback);
        }
      });
    }
    return;
  }
  if (!outcome.shown.is_null()) {
    ask("window/showDocument", outcome.shown);
  }
  if (pending->answered && !job.refresh.empty() && !outcome.failed) {
    refreshed_ = true;
    ask(job.refresh, nullptr);
  }
  std::erase(pending_, pending);
  answer(*pending, outcome.failed && pending->fallback ? *pending->fallback : outcome.response);
}

void Session::answer(Pending& pending, const std::string& response) {
  if (!std::exchange(pending.answered, true)) {
    progress_->end(pending.progressToken);
    send(response);
    concludeIfIdle();
  }
}

// The answer goes out at once; the work stops at its next look at the flag.
void Session::abandon(const PendingPtr& pending, const Error& error) {
  *pending->cancelled = true;
  std::erase(pending_, pending);
  answer(*pending, errorText(pending->id, error));
}

void Session::abandonAll(const Error& error) {
  for (const PendingPtr& pending : std::vector(pending_)) {
    abandon(pending, error);
  }
}

// A request keeps the text that it came with, but the optimiser's word on old text can be spared.
void Session::dropSequel(const PendingPtr& pending) {
  *pending->cancelled = true;
  std::erase(pending_, pending);
  answer(*pending, *pending->fallback);
}

void Session::concludeIfIdle() {
  if (!std::all_of(pending_.begin(), pending_.end(),
                   [](const PendingPtr& pending) { return pending->answered; })) {
    return;
  }
  if (shutdownId_) {
    send(protocol::resultText(*shutdownId_, nullptr));
    shutdownId_.reset();
  }
  if (phase_ == Phase::Exited) {
    channel_.close();
  }
}

}  // namespace smelt::server
