#include "server/daemon.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include "protocol/endpoint.hpp"
#include "protocol/uri.hpp"
#include "server/process/log.hpp"
#include "server/process/memory.hpp"
#include "server/requests/options.hpp"
#include "server/session.hpp"

namespace smelt::server {
namespace {

using protocol::Json;
using std::chrono::seconds;

auto inodeOf(const std::string& path) -> ino_t {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0 ? status.st_ino : 0;
}

auto secondsSince(std::chrono::steady_clock::time_point then) -> int64_t {
  return std::chrono::duration_cast<seconds>(std::chrono::steady_clock::now() - then).count();
}

auto toJson(const WorkspaceStatus& workspace) -> Json {
  Json json;
  json["entry"] = protocol::uriOf(workspace.key.entry);
  json["level"] = workspace.key.options.level;
  json["unsavedText"] = workspace.key.owner != 0;
  json["busy"] = workspace.busy;
  json["requests"] = workspace.requests;
  json["idleSeconds"] = workspace.busy ? 0 : secondsSince(workspace.lastUsed);
  return json;
}

}  // namespace

Daemon::Daemon(Limits limits)
    : limits_(std::move(limits)),
      build_(protocol::buildOf("/proc/self/exe")),
      loop_([this](Channel& channel) { return welcome(channel); }),
      compiler_(limits_.memoryBudget, readOptions) {}

void Daemon::listen(protocol::Descriptor listener, const std::string& socket) {
  socket_ = socket;
  socketInode_ = inodeOf(socket);
  loop_.listen(std::move(listener));
  log::info("version " + std::string(protocol::version()) + ", process " +
            std::to_string(getpid()) + ", listens at " + socket);
  watch();
}

void Daemon::serveOnly(protocol::Descriptor connection) {
  loop_.adopt(std::move(connection));
  retire();
}

void Daemon::run() {
  loop_.onTermination([this] { stop(); });
  loop_.run();
  // Every request is cancelled by now. This lets them remove their half-written files.
  compiler_.workers().awaitIdle(seconds(2));
  log::info("ended");
}

auto Daemon::welcome(Channel& channel) -> std::shared_ptr<Receiver> {
  auto session = std::make_shared<Session>(*this, channel, ++lastConnection_);
  sessions_[lastConnection_] = session.get();
  return session;
}

void Daemon::onSessionEnd(ConnectionId connection) {
  sessions_.erase(connection);
  compiler_.workspaces().disown(connection);
  lastUsed_ = Clock::now();
  if (retired_ && sessions_.empty()) {
    loop_.stop();
  }
}

auto Daemon::ownsSocket() const -> bool {
  return socketInode_ != 0 && inodeOf(socket_) == socketInode_;
}

// A daemon whose socket was removed can never be reached again.
void Daemon::watch() {
  const bool mayIdle = limits_.idleTime == seconds(0);
  if (!ownsSocket() ||
      (!mayIdle && sessions_.empty() && Clock::now() - lastUsed_ >= limits_.idleTime)) {
    retire();
    return;
  }
  const auto atMost = [&](seconds time) {
    return mayIdle ? time : std::min(time, limits_.idleTime);
  };
  loop_.after(atMost(seconds(30)), [this] { watch(); });
  compiler_.workspaces().rest(atMost(seconds(60)), atMost(seconds(600)));
}

void Daemon::retire() {
  // While this daemon listens, no other can take the name; so the name goes first.
  if (!retired_ && ownsSocket()) {
    unlink(socket_.c_str());
  }
  retired_ = true;
  loop_.stopListening();
  if (sessions_.empty()) {
    loop_.stop();
  }
}

void Daemon::stop() {
  retire();
  for (const auto& [connection, session] : sessions_) {
    session->dismiss();
  }
  // For a client that does not take its last answers.
  loop_.after(seconds(1), [this] { loop_.stop(); });
}

auto Daemon::status() -> Json {
  Json json;
  json["running"] = true;
  json["version"] = protocol::version();
  json["build"] = build_;
  json["pid"] = getpid();
  if (!socket_.empty()) {
    json["socket"] = socket_;
    json["log"] = protocol::logPathFor(socket_);
  }
  json["uptimeSeconds"] = secondsSince(started_);
  json["connections"] = sessions_.size();
  json["residentBytes"] = residentBytes();
  json["peakResidentBytes"] = peakResidentBytes();
  json["memoryBudgetBytes"] = limits_.memoryBudget;
  Json& workspaces = json["workspaces"] = Json::array();
  for (const WorkspaceStatus& workspace : compiler_.workspaces().status()) {
    workspaces.push_back(toJson(workspace));
  }
  return json;
}

}  // namespace smelt::server
