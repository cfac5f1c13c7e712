// Work-done progress for one connection. A job that has taken a second is shown from then on: under
// its request's token, or else under a new one if the editor takes those.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <set>
#include <string>

#include "core/memo/computation.hpp"
#include "protocol/json.hpp"
#include "server/process/event_loop.hpp"

namespace smelt::server {

// Only the event loop's thread may call it, but for `follow`.
class Progress : public std::enable_shared_from_this<Progress> {
 public:
  // A job, from the moment when it is queued. Its worker writes the last two fields.
  struct Activity {
    std::string title;
    std::string entry;
    protocol::Json token;
    std::shared_ptr<const std::atomic<bool>> cancelled;
    // Whether the token may be one of the server's making.
    bool mayCreateToken = false;

    enum class Phase : uint8_t { Queued, Running, Over };
    std::atomic<Phase> phase = Phase::Queued;
    std::atomic<memo::Stage> stage = memo::Stage::Parse;
  };

  using Send = std::function<void(std::string_view method, const protocol::Json& params)>;

  Progress(EventLoop& loop, Send notify, Send ask)
      : loop_(loop), notify_(std::move(notify)), ask_(std::move(ask)) {}

  // These do nothing with a null token.
  void begin(const protocol::Json& token, const std::string& title);
  void end(const protocol::Json& token);
  // Any thread may call it.
  void follow(std::shared_ptr<const Activity> activity);
  // The connection has ended, although its jobs may still hold this.
  void close() { isClosed_ = true; }

 private:
  struct Display;

  void look(const std::shared_ptr<Display>& display);
  void send(const protocol::Json& token, protocol::Json value);

  EventLoop& loop_;
  const Send notify_;
  const Send ask_;
  std::set<protocol::Json> begun_;
  uint64_t tokensMade_ = 0;
  bool isClosed_ = false;
};

}  // namespace smelt::server
