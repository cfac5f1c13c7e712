#include "clients/cli/bazel/work_protocol.hpp"

#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>

#include "protocol/json.hpp"

namespace smelt::cli {
namespace {

// The numbers of the fields in Bazel's `worker_protocol.proto`.
enum RequestField : uint32_t { RequestArguments = 1, RequestInputs = 2, RequestId = 3 };
enum InputField : uint32_t { InputPath = 1, InputDigest = 2 };
enum ResponseField : uint32_t { ResponseExitCode = 1, ResponseOutput = 2, ResponseId = 3 };

constexpr auto withLength(uint32_t field) -> uint32_t {
  return protozero::tag_and_type(field, protozero::pbf_wire_type::length_delimited);
}

auto readInput(protozero::pbf_reader input) -> std::pair<std::string, std::string> {
  std::pair<std::string, std::string> pathAndDigest;
  while (input.next()) {
    if (input.tag_and_type() == withLength(InputPath)) {
      pathAndDigest.first = input.get_string();
    } else if (input.tag_and_type() == withLength(InputDigest)) {
      pathAndDigest.second = input.get_bytes();
    } else {
      input.skip();
    }
  }
  return pathAndDigest;
}

}  // namespace

auto takeWorkRequest(std::string& bytes) -> std::optional<WorkRequest> {
  const char* start = bytes.data();
  const char* const end = start + bytes.size();
  uint64_t length = 0;
  try {
    length = protozero::decode_varint(&start, end);
  } catch (const protozero::end_of_buffer_exception&) {
    return std::nullopt;
  }
  if (length > static_cast<uint64_t>(end - start)) {
    return std::nullopt;
  }
  WorkRequest request;
  for (protozero::pbf_reader fields(start, length); fields.next();) {
    if (fields.tag_and_type() == withLength(RequestArguments)) {
      request.arguments.push_back(fields.get_string());
    } else if (fields.tag_and_type() == withLength(RequestInputs)) {
      request.digests.insert(readInput(fields.get_message()));
    } else if (fields.tag() == RequestId &&
               fields.wire_type() == protozero::pbf_wire_type::varint) {
      request.id = fields.get_int32();
    } else {
      fields.skip();
    }
  }
  bytes.erase(0, static_cast<size_t>(start - bytes.data()) + length);
  return request;
}

auto workResponse(int32_t id, const ActionResult& result) -> std::string {
  // Bazel drops a worker whose text is not UTF-8, as a quoted source line may be. JSON mends that.
  const protocol::Json text = protocol::parseJson(protocol::textOf(result.messages));
  std::string message;
  protozero::pbf_writer fields(message);
  fields.add_int32(ResponseExitCode, result.status);
  fields.add_string(ResponseOutput, text.get<std::string>());
  fields.add_int32(ResponseId, id);
  std::string bytes;
  protozero::add_varint_to_buffer(&bytes, message.size());
  return bytes + message;
}

}  // namespace smelt::cli
