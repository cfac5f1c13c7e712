// Diagnostics while typing: after each change it checks the programs that the open documents belong
// to, and publishes what it found. Until the next change it looks now and then whether something on
// disk has made that stale. Only the event loop's thread may call it.
//
// In a large program a key may make work for many later files, so the edited document's diagnostics
// are found first, and go out ahead if the rest is slow.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "protocol/json.hpp"
#include "server/process/event_loop.hpp"
#include "server/workspace/job_runner.hpp"

namespace smelt::server {

class LiveDiagnostics {
 public:
  using Notify = std::function<void(std::string_view method, const protocol::Json& params)>;

  enum class Cause : bool { Editor, Disk };

  LiveDiagnostics(EventLoop& loop, Compiler& compiler, Notify notify,
                  std::function<void()> onDiskChange)
      : loop_(loop),
        compiler_(compiler),
        notify_(std::move(notify)),
        onDiskChange_(std::move(onDiskChange)) {}
  LiveDiagnostics(const LiveDiagnostics&) = delete;
  auto operator=(const LiveDiagnostics&) -> LiveDiagnostics& = delete;
  ~LiveDiagnostics() { cancel(); }

  // The client still shows diagnostics of another daemon's for this file.
  void inherit(const std::string& uri) { shown_[uri] = nullptr; }
  // Abandons the round that is under way, and starts one when typing pauses. `focus` is the URI of
  // the document that was last opened or edited.
  void refresh(Origin origin, Cause cause, const std::string& focus);
  void cancel();

 private:
  // Each step of a round first looks whether it was cancelled, for then `this` may be gone.
  struct Round;
  using RoundPtr = std::shared_ptr<Round>;
  using ByUri = std::map<std::string, protocol::Json>;
  using Step = std::function<void()>;

  // `work` runs on a worker, and gives the step that follows on the loop's thread.
  void inBackground(const RoundPtr& round, std::function<Step()> work);
  void start(const RoundPtr& round);
  void preview(const RoundPtr& round);
  void publishEarly(Round& round, const protocol::Json& diagnostics);
  void send(const std::string& uri, std::optional<int64_t> version);
  void check(const RoundPtr& round);
  void receive(const RoundPtr& round, const std::shared_ptr<bool>& isCounted, const Answer& answer,
               Sequel sequel);
  void add(Round& round, const Answer& answer);
  void collect(const RoundPtr& round, const Answer& answer);
  void publish(Round& round);
  void announcePrograms(const RoundPtr& round);
  void followDisk(const RoundPtr& round, std::chrono::milliseconds delay);
  void complain(const protocol::Error& error);

  EventLoop& loop_;
  Compiler& compiler_;
  Notify notify_;
  std::function<void()> onDiskChange_;
  RoundPtr round_;
  // What the client shows now, and what it has been told of each open document's program.
  ByUri shown_;
  ByUri announced_;
  // As of the latest round that was published.
  bool hasLargeProgram_ = false;
};

}  // namespace smelt::server
