// `smelt lsp`: carries messages between an editor and the daemon. It remembers the editor's
// `initialize`, open documents and choices, and where it shows diagnostics, so that a new daemon
// can take over from one that died.

#include <poll.h>
#include <unistd.h>

#include <array>
#include <set>

#include "clients/cli/command.hpp"
#include "clients/cli/connection.hpp"
#include "clients/cli/open_documents.hpp"
#include "clients/cli/terminal.hpp"

namespace smelt::cli {
namespace {

using protocol::Error;
using protocol::ErrorCode;
using protocol::errorText;
using protocol::Json;
using protocol::Message;

void tellEditor(std::string_view body) { Terminal::output().write(protocol::frame(body)); }

class Bridge {
 public:
  explicit Bridge(const Command& command) : command_(command) {}

  auto run() -> Status {
    while (listening_ || !unanswered_.empty()) {
      std::array<pollfd, 2> sources = {
          pollfd{.fd = listening_ ? STDIN_FILENO : -1, .events = POLLIN},
          pollfd{.fd = daemon_ ? daemon_->descriptor() : -1, .events = POLLIN}};
      poll(sources.data(), sources.size(), -1);
      if (sources[1].revents != 0) {
        withDaemon([this] { daemon_->absorb(); });
      }
      if (sources[0].revents != 0) {
        readEditor();
      }
    }
    // The protocol's exit codes: 0 after `shutdown`, and otherwise 1.
    return shutDown_ ? Status::Success : Status::ProgramErrors;
  }

 private:
  void readEditor() {
    const std::string bytes = protocol::readSome(STDIN_FILENO);
    reader_.feed(bytes);
    try {
      while (const auto body = listening_ ? reader_.next() : std::nullopt) {
        fromEditor(*body);
      }
    } catch (const Error& badHeader) {
      tellEditor(errorText(nullptr, badHeader));
      Terminal::errors().write("smelt: error: " + std::string(badHeader.what()) + "\n");
      exit();
    }
    if (bytes.empty()) {
      exit();
    }
  }

  // After `shutdown`, the answers that are still owed go out first.
  void exit() {
    listening_ = false;
    if (!shutDown_) {
      unanswered_.clear();
    }
  }

  void fromEditor(const std::string& body) {
    const Message message = protocol::parseMessage(body);
    const bool isRequest = message.kind == Message::Kind::Request;
    if (message.kind == Message::Kind::Malformed) {
      tellEditor(errorText(message.id, *message.error));
    } else if (message.method == "exit") {
      exit();
    } else if (isRequest && shutDown_) {
      tellEditor(
          errorText(message.id, {ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`"}));
    } else if (initialization_ && (daemon_ || !shutDown_)) {
      forward(message, body);
    } else if (isRequest && message.method == "initialize") {
      initialize(message);
    } else if (isRequest) {
      tellEditor(errorText(
          message.id, {ErrorCode::ServerNotInitialized, "the first request must be `initialize`"}));
    }
  }

  void initialize(const Message& request) {
    try {
      daemon_ = Connection::open(command_, request.params);
    } catch (const Error& error) {
      tellEditor(errorText(request.id, error));
      return;
    } catch (const std::runtime_error& problem) {
      tellEditor(errorText(request.id, {ErrorCode::RequestFailed, problem.what()}));
      return;
    }
    initialization_ = request.params;
    const protocol::Field greeting(daemon_->greeting(), "result");
    documents_.setEncoding(greeting["capabilities"]["positionEncoding"].string());
    tellEditor(protocol::resultText(request.id, daemon_->greeting()));
  }

  // A daemon is started only for a message, so `smelt stop` lasts until the editor is used again.
  void forward(const Message& message, const std::string& body) {
    if (message.kind == Message::Kind::Request) {
      unanswered_.insert(message.id);
      shutDown_ = message.method == "shutdown";
    }
    withDaemon([&] {
      if (!daemon_) {
        reconnect();
      }
      daemon_->send(body);
    });
    documents_.follow(message);
    remember(message);
  }

  void reconnect() {
    Json params = initialization_->is_object() ? *initialization_ : Json::object();
    params["initializationOptions"]["shownDiagnostics"] = shownDiagnostics_;
    daemon_ = Connection::open(command_, std::move(params));
    for (const std::string& notification : choices_) {
      daemon_->send(notification);
    }
    for (const Json& document : documents_.reopenings()) {
      daemon_->send(protocol::notificationText("textDocument/didOpen", document));
    }
  }

  void remember(const Message& message) {
    try {
      if (const std::optional<Json> choice = protocol::programChoiceIn(message)) {
        choices_.push_back(protocol::notificationText(protocol::method::chooseProgram, *choice));
      } else if (message.method == "workspace/didChangeWorkspaceFolders") {
        choices_.push_back(protocol::notificationText(message.method, message.params));
      }
    } catch (const Error&) {
      // The daemon tells the editor.
    }
  }

  void noteDiagnostics(const protocol::Field& params) {
    if (params["diagnostics"].json().empty()) {
      shownDiagnostics_.erase(params["uri"].string());
    } else {
      shownDiagnostics_.insert(params["uri"].string());
    }
  }

  void withDaemon(const std::function<void()>& action) {
    try {
      action();
      relay();
    } catch (const std::runtime_error& problem) {
      relay();
      daemon_.reset();
      for (const Json& id : std::exchange(unanswered_, {})) {
        tellEditor(errorText(id, {ErrorCode::RequestFailed, problem.what()}));
      }
    }
  }

  void relay() {
    while (const auto body = daemon_ ? daemon_->nextBody() : std::nullopt) {
      if (const Message message = protocol::parseMessage(*body);
          message.kind == Message::Kind::Response) {
        unanswered_.erase(message.id);
      } else if (message.method == "textDocument/publishDiagnostics") {
        noteDiagnostics(protocol::Field(message.params, "params"));
      }
      tellEditor(*body);
    }
  }

  const Command& command_;
  protocol::FrameReader reader_;
  std::unique_ptr<Connection> daemon_;
  std::optional<Json> initialization_;
  OpenDocuments documents_;
  // Of programs and folders, as notifications that make them again.
  std::vector<std::string> choices_;
  std::set<std::string> shownDiagnostics_;
  std::set<Json> unanswered_;
  bool listening_ = true;
  bool shutDown_ = false;
};

}  // namespace

auto lsp(const Command& command) -> Status { return Bridge(command).run(); }

}  // namespace smelt::cli
