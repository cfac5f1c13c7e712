#include "clients/cli/request.hpp"

#include <poll.h>

#include "clients/cli/connection.hpp"
#include "clients/cli/progress_line.hpp"
#include "clients/cli/settings.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {

using protocol::Json;

namespace {

auto awaitReadable(int descriptor, int patience) -> bool {
  pollfd readable{.fd = descriptor, .events = POLLIN};
  return poll(&readable, 1, patience) > 0;
}

void cancel(Connection& connection, const Json& id) {
  Json params;
  params["id"] = id;
  try {
    connection.send(protocol::notificationText("$/cancelRequest", params));
  } catch (const ConnectionLost&) {
    // That has ended the request too.
  }
}

}  // namespace

auto callWithProgress(Connection& connection, std::string_view method, Json params,
                      const Await& await) -> Json {
  const Json id = connection.newId();
  if (ProgressLine::isWanted()) {
    params["workDoneToken"] = id;
  }
  connection.send(protocol::requestText(id, method, params));
  ProgressLine line;
  while (true) {
    while (const std::optional<std::string> body = connection.nextBody()) {
      protocol::Message message = protocol::parseMessage(*body);
      if (connection.isAnswer(message)) {
        return std::move(message.result);
      }
      if (const protocol::Field report(message.params, "params");
          message.method == "$/progress" && report["token"].json() == id) {
        line.take(report["value"]);
      }
    }
    line.draw();
    bool isReadable = false;
    try {
      isReadable = await(connection.descriptor(), line.patience());
    } catch (...) {
      cancel(connection, id);
      throw;
    }
    if (isReadable) {
      connection.absorb();
    }
  }
}

auto uriFor(const std::string& path) -> std::string {
  return protocol::uriOf(protocol::absolutePath(path));
}

auto call(const Command& command, std::string_view method, const Json& params) -> Json {
  const std::unique_ptr<Connection> connection =
      command.host == nullptr ? Connection::open(command) : nullptr;
  try {
    return connection ? callWithProgress(*connection, method, params, awaitReadable)
                      : command.host->call(method, params);
  } catch (const protocol::Error& error) {
    throw protocol::Error(error.code(), inTermsOfFlags(error.what(), command));
  }
}

auto request(const Command& command, std::string_view method, Json params) -> Json {
  params["entry"] = uriFor(command.entry);
  if (!command.projectFile.empty()) {
    params["projectFile"] = uriFor(command.projectFile);
  }
  return call(command, method, params);
}

}  // namespace smelt::cli
