// The errors of JSON-RPC and the Language Server Protocol. Errors in a user's program are not among
// them: those are results.
#pragma once

#include <stdexcept>
#include <string>

namespace smelt::protocol {

enum class ErrorCode : int {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  // Also an entry that cannot be read, and an output that cannot be where it was asked for.
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  // The machine failed: a full disk, say, or no C compiler.
  RequestFailed = -32803,
};

class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  auto code() const -> ErrorCode { return code_; }

 private:
  ErrorCode code_;
};

[[noreturn]] inline void refuse(const std::string& message) {
  throw Error(ErrorCode::InvalidParams, message);
}

}  // namespace smelt::protocol
