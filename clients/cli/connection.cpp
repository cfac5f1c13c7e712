#include "clients/cli/connection.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "clients/cli/settings.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/os/allowance.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {
namespace {

using protocol::Descriptor;
using protocol::Json;

// JSON cannot carry bytes that are not UTF-8.
void addEnvironment(Json& settings) {
  for (char** at = environ; *at != nullptr; ++at) {
    const std::string_view variable = *at;
    const size_t equals = variable.find('=');
    if (equals == std::string_view::npos || variable == "PATH=") {
      continue;
    }
    const std::string name(variable.substr(0, equals));
    const std::string value(variable.substr(equals + 1));
    if (std::ranges::all_of(variable, [](unsigned char c) { return c < 0x80; })) {
      settings["environment"][name] = value;
    } else {
      settings["encodedEnvironment"][protocol::percentEncode(name)] =
          protocol::percentEncode(value);
    }
  }
}

// What an editor has set stays.
void addSurroundings(const Command& command, Json& params) {
  const mode_t mask = umask(0);
  umask(mask);
  Json settings;
  settings["umask"] = mask;
  settings["folder"] = protocol::uriOf(protocol::currentFolder());
  addEnvironment(settings);
  if (command.text) {
    settings["diagnostics"] = false;
  }
  settings["options"] = optionsOf(command.settings);
  if (!params.is_object()) {
    params = Json::object();
  }
  if (params["initializationOptions"].is_object()) {
    settings.merge_patch(params["initializationOptions"]);
  }
  params["initializationOptions"] = std::move(settings);
}

auto openPrivate(const Json& params) -> std::unique_ptr<Connection> {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    protocol::failSystem("cannot make a socket");
  }
  Descriptor ours(ends[0]);
  Descriptor theirs(ends[1]);
  const pid_t daemon = protocol::start({.arguments = {protocol::daemonProgram(), "--connection"},
                                        .descriptors = {-1, -1, STDERR_FILENO, theirs.get()}});
  theirs = Descriptor();
  return std::make_unique<Connection>(std::move(ours), daemon, params);
}

// The socket listens before the daemon runs, so there is nothing to wait for.
auto startAndConnect(const std::string& socket) -> std::optional<Descriptor> {
  if (const std::optional<Descriptor> listener = protocol::claim(socket)) {
    protocol::start({.arguments = {protocol::daemonProgram(), "--listener"},
                     .descriptors = {-1, -1, -1, listener->get()},
                     .ownSession = true});
  }
  return protocol::connectTo(socket);
}

// A daemon will do if it is of this build, and one that this client started could do no more.
auto willDo(const protocol::Field& daemon) -> bool {
  const auto isAllowed = [&](const auto& own) {
    const protocol::Field allowed = daemon["allowance"][own.first];
    return !allowed || allowed.natural() >= own.second;
  };
  return daemon["build"].json() == protocol::buildOf(protocol::daemonProgram()) &&
         std::ranges::all_of(protocol::ownAllowance(), isAllowed);
}

auto openShared(const Json& params) -> std::unique_ptr<Connection> {
  const std::string socket = protocol::socketPath();
  bool displaced = false;
  // Another try is needed only if a daemon would not do, or was just ending.
  for (int attempt = 0; attempt < 5; ++attempt) {
    try {
      std::optional<Descriptor> connected = protocol::connectTo(socket);
      if (!connected && !protocol::mayStartSharedDaemon()) {
        return openPrivate(params);
      }
      if (connected || (connected = startAndConnect(socket))) {
        auto connection = std::make_unique<Connection>(std::move(*connected), 0, params);
        if (willDo(protocol::Field(connection->greeting(), "result")["serverInfo"])) {
          return connection;
        }
        displaced = true;
        connection->call(protocol::method::stop, protocol::parseJson(R"({"whenIdle":true})"));
      }
    } catch (const ConnectionLost&) {
      continue;
    }
  }
  // Clients with other limits keep starting theirs first.
  if (displaced) {
    return openPrivate(params);
  }
  throw ConnectionLost("the daemon does not start; `smelt serve` shows why");
}

void sendEntryText(const std::string& entry, const std::string& text, Connection& connection) {
  Json params;
  Json& document = params["textDocument"];
  document["uri"] = protocol::uriOf(protocol::absolutePath(entry));
  document["text"] = protocol::percentEncode(text);
  document["percentEncoded"] = true;
  connection.send(protocol::notificationText("textDocument/didOpen", params));
}

}  // namespace

auto statusOf(const protocol::Error& error) -> Status {
  switch (error.code()) {
    case protocol::ErrorCode::ParseError:
    case protocol::ErrorCode::InvalidRequest:
    case protocol::ErrorCode::MethodNotFound:
    case protocol::ErrorCode::InvalidParams:
      return Status::WrongUsage;
    default:
      return Status::Failure;
  }
}

auto Connection::open(const Command& command, Json params) -> std::unique_ptr<Connection> {
  addSurroundings(command, params);
  try {
    auto connection = command.noServer ? openPrivate(params) : openShared(params);
    if (command.text) {
      sendEntryText(command.entry, *command.text, *connection);
    }
    return connection;
  } catch (const protocol::Error& error) {
    throw protocol::Error(error.code(), inTermsOfFlags(error.what(), command));
  }
}

auto Connection::toRunningDaemon() -> std::unique_ptr<Connection> {
  std::optional<Descriptor> connected = protocol::connectTo(protocol::socketPath());
  try {
    return connected ? std::make_unique<Connection>(std::move(*connected), 0, Json::object())
                     : nullptr;
  } catch (const ConnectionLost&) {
    return nullptr;
  }
}

Connection::Connection(Descriptor socket, pid_t privateDaemon, const Json& params)
    : socket_(std::move(socket)), privateDaemon_(privateDaemon) {
  greeting_ = call("initialize", params);
}

// Waiting leaves no process behind, and lets `time` count the compiler's work.
Connection::~Connection() {
  socket_ = Descriptor();
  if (privateDaemon_ != 0) {
    waitpid(privateDaemon_, nullptr, 0);
  }
}

void Connection::lost() const {
  const std::string problem = "the daemon ended before it answered";
  throw ConnectionLost(privateDaemon_ != 0
                           ? problem
                           : problem + "; see " + protocol::logPathFor(protocol::socketPath()));
}

// The daemon stops reading from a client that does not read, so this reads while it writes.
void Connection::send(std::string_view body) {
  const std::string bytes = protocol::frame(body);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t count =
        ::send(descriptor(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count >= 0) {
      rest.remove_prefix(static_cast<size_t>(count));
    } else if (errno != EAGAIN && errno != EINTR) {
      lost();
    } else if (pollfd state{.fd = descriptor(), .events = POLLIN | POLLOUT};
               poll(&state, 1, -1) > 0 && (state.revents & POLLIN) != 0) {
      absorb();
    }
  }
}

void Connection::absorb() {
  const std::string bytes = protocol::readSome(descriptor());
  if (bytes.empty()) {
    lost();
  }
  reader_.feed(bytes);
}

// The answer to an earlier request, which was cancelled, may still come.
auto Connection::isAnswer(const protocol::Message& message) const -> bool {
  const bool isOurs = message.id.is_null() || message.id == lastId_;
  if (isOurs && message.error) {
    throw protocol::Error(*message.error);
  }
  return isOurs && message.kind == protocol::Message::Kind::Response;
}

auto Connection::call(std::string_view method, const Json& params) -> Json {
  send(protocol::requestText(newId(), method, params));
  while (true) {
    const std::optional<std::string> body = nextBody();
    if (!body) {
      absorb();
    } else if (protocol::Message message = protocol::parseMessage(*body); isAnswer(message)) {
      return std::move(message.result);
    }
  }
}

}  // namespace smelt::cli
