// What a client can send: the framing, the JSON-RPC messages in it, and their edits and URIs.

#include "protocol/framing.hpp"

#include <vector>

#include "protocol/edit.hpp"
#include "protocol/message.hpp"
#include "protocol/uri.hpp"
#include "tests/fuzz/target.hpp"

namespace smelt::fuzz {
namespace {

using protocol::Encoding;
using protocol::Message;

// The last is the complaint, if a header is bad.
auto bodiesOf(std::string_view stream, size_t piece) -> std::vector<std::string> {
  std::vector<std::string> bodies;
  protocol::FrameReader reader;
  try {
    for (size_t at = 0; at < stream.size(); at += piece) {
      reader.feed(stream.substr(at, piece));
      while (std::optional<std::string> body = reader.next()) {
        bodies.push_back(std::move(*body));
      }
    }
  } catch (const protocol::Error& error) {
    bodies.emplace_back(error.what());
  }
  return bodies;
}

void useParameters(const protocol::Field& params) {
  try {
    const std::vector<protocol::Edit> edits = protocol::readEdits(params);
    for (const Encoding encoding : {Encoding::Utf8, Encoding::Utf16, Encoding::Utf32}) {
      std::string text = "val \xC3\xA9 = 1\r\n(* \xF0\x9F\x98\x80 \xFF *)\rend\n";
      protocol::applyEdits(edits, encoding, text);
    }
    const std::string path = params["textDocument"]["uri"].path();
    expect(protocol::pathOf(protocol::uriOf(path)) == path, "a path survives as a URI");
  } catch (const protocol::Error& error) {
    expect(error.code() == protocol::ErrorCode::InvalidParams, "a bad parameter is called one");
  }
}

void readMessage(std::string_view body) {
  const Message message = protocol::parseMessage(body);
  if (message.kind == Message::Kind::Malformed) {
    const Message reply = protocol::parseMessage(errorText(message.id, message.error.value()));
    expect(reply.kind == Message::Kind::Response, "a malformed message gets a well-formed error");
  } else {
    useParameters({message.params, "params"});
  }
}

}  // namespace

void test(std::string_view input) {
  const std::vector<std::string> bodies = bodiesOf(input, input.size());
  expect(bodiesOf(input, 1 + input.size() % 61) == bodies, "a stream may arrive in any pieces");
  for (const std::string& body : bodies) {
    readMessage(body);
  }
  // Most changes to a body would break its frame, and so never reach the JSON.
  readMessage(input);
}

}  // namespace smelt::fuzz
