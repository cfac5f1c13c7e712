// One client's conversation: the life cycle, its documents, and its unanswered requests. Only the
// event loop's thread may touch it.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "protocol/framing.hpp"
#include "protocol/message.hpp"
#include "server/files/open_documents.hpp"
#include "server/live_diagnostics.hpp"
#include "server/process/event_loop.hpp"
#include "server/workspace/job_runner.hpp"

namespace smelt::server {

class Daemon;

class Session final : public Receiver, public std::enable_shared_from_this<Session> {
 public:
  Session(Daemon& daemon, Channel& channel, ConnectionId id);
  ~Session() override;

  void receive(std::string_view bytes) override;
  // The daemon is stopping.
  void dismiss();

 private:
  enum class Phase : uint8_t { Uninitialised, Running, ShutDown, Exited };

  // A request that has a job. Workers read its `id` alone.
  struct Pending {
    protocol::Json id;
    protocol::Json progressToken;
    // Without its `run`.
    Job job;
    std::shared_ptr<std::atomic<bool>> cancelled;
    // As they were when it came.
    std::weak_ptr<const Snapshot> documents;
    // The response to send if the sequel is late or fails.
    std::optional<std::string> fallback;
    bool answered = false;
  };
  using PendingPtr = std::shared_ptr<Pending>;

  // A job's answer, as text already, since a large one takes long to write.
  struct Outcome {
    std::string response;
    bool failed = false;
    Sequel sequel;
    protocol::Json shown;
  };

  void handle(const protocol::Message& message);
  void onRequest(const protocol::Message& request);
  void onNotification(const std::string& method, const protocol::Field& params);
  auto initialize(const protocol::Field& params) -> protocol::Json;
  void refreshDiagnostics(LiveDiagnostics::Cause cause = LiveDiagnostics::Cause::Editor);
  // Something other than the text of a document has changed.
  void refreshAll(LiveDiagnostics::Cause cause = LiveDiagnostics::Cause::Editor);
  void become(Client client);

  void start(const protocol::Json& id, std::string_view method, const protocol::Field& params);
  auto findUnanswered(const protocol::Json& id) const -> PendingPtr;
  void onOutcome(const PendingPtr& pending, const Outcome& outcome);
  void answer(Pending& pending, const std::string& response);
  void abandon(const PendingPtr& pending, const protocol::Error& error);
  void abandonAll(const protocol::Error& error);
  void dropSequel(const PendingPtr& pending);
  void concludeIfIdle();

  auto origin() const -> Origin {
    return {.connection = id_,
            .client = client_,
            .documents = documents_.snapshot(),
            .progress = progress_};
  }
  void send(const std::string& body);
  void notify(std::string_view method, const protocol::Json& params);
  // Nothing depends on the answer.
  void ask(std::string_view method, const protocol::Json& params);

  Daemon& daemon_;
  Channel& channel_;
  const ConnectionId id_;
  const std::shared_ptr<Progress> progress_;
  protocol::FrameReader reader_;
  Phase phase_ = Phase::Uninitialised;
  std::shared_ptr<const Client> client_;
  Documents documents_;
  LiveDiagnostics diagnostics_;
  // An answered one stays while its sequel runs.
  std::vector<PendingPtr> pending_;
  // The document last opened or edited, whose program a request without a document is about.
  std::string focus_;
  // The client was told to ask again, so until the next edit its requests wait for their sequels.
  bool refreshed_ = false;
  uint64_t lastQuestion_ = 0;
  // `shutdown` is answered after all that came before it.
  std::optional<protocol::Json> shutdownId_;
};

}  // namespace smelt::server
