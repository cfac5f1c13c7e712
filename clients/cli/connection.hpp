// A connection to the daemon, which it starts if need be.
#pragma once

#include <sys/types.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "clients/cli/command.hpp"
#include "protocol/framing.hpp"
#include "protocol/message.hpp"
#include "protocol/os/system.hpp"

namespace smelt::cli {

// The daemon ended before it had answered.
struct ConnectionLost : std::runtime_error {
  using std::runtime_error::runtime_error;
};

auto statusOf(const protocol::Error& error) -> Status;

class Connection {
 public:
  // To a daemon of this build, initialised with `params` and this process's surroundings. It
  // has been sent the command's `text`.
  static auto open(const Command& command, protocol::Json params = {})
      -> std::unique_ptr<Connection>;
  // To the daemon that is running, of whatever build; null if none is.
  static auto toRunningDaemon() -> std::unique_ptr<Connection>;

  Connection(protocol::Descriptor socket, pid_t privateDaemon, const protocol::Json& params);
  ~Connection();

  // The result of `initialize`.
  auto greeting() const -> const protocol::Json& { return greeting_; }

  // Waits for the result, or throws the error.
  auto call(std::string_view method, const protocol::Json& params = {}) -> protocol::Json;

  // For those who have several requests under way, and poll. `absorb` reads once, and may block.
  void send(std::string_view body);
  auto descriptor() const -> int { return socket_.get(); }
  void absorb();
  auto nextBody() -> std::optional<std::string> { return reader_.next(); }
  // `isAnswer` is true of the result for the latest of these, and throws its error.
  auto newId() -> uint64_t { return ++lastId_; }
  auto isAnswer(const protocol::Message& message) const -> bool;

 private:
  [[noreturn]] void lost() const;

  protocol::Descriptor socket_;
  pid_t privateDaemon_;
  protocol::FrameReader reader_{SIZE_MAX};
  protocol::Json greeting_;
  uint64_t lastId_ = 0;
};

}  // namespace smelt::cli
