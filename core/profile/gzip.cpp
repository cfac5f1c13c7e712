#include "core/profile/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <climits>
#include <memory>
#include <new>

#include "core/base/error.hpp"

namespace smelt::profile {
namespace {

// The largest window, with a gzip header.
constexpr int gzipWindow = 15 + 16;

auto streamOver(std::string_view bytes) -> z_stream {
  z_stream stream{};
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  return stream;
}

// Calls `step` with more room until it has no more to give. Returns its last status.
auto drain(z_stream& stream, int (*step)(z_stream*, int), int flush, size_t limit, std::string& out)
    -> int {
  constexpr size_t chunk = 1 << 18;
  int status = Z_OK;
  while (status == Z_OK && stream.total_out <= limit) {
    out.resize(stream.total_out + chunk);
    stream.next_out = reinterpret_cast<Bytef*>(out.data() + stream.total_out);
    stream.avail_out = chunk;
    status = step(&stream, flush);
  }
  out.resize(stream.total_out);
  return status;
}

}  // namespace

auto gzip(std::string_view bytes) -> std::string {
  constexpr int usualMemory = 8;
  require(bytes.size() <= UINT_MAX, "a profile exceeds four gigabytes");
  z_stream stream = streamOver(bytes);
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzipWindow, usualMemory,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, deflateEnd);
  std::string out;
  require(drain(stream, deflate, Z_FINISH, SIZE_MAX, out) == Z_STREAM_END, "zlib did not finish");
  return out;
}

auto gunzip(std::string_view bytes, size_t limit) -> std::optional<std::string> {
  z_stream stream = streamOver(bytes);
  if (inflateInit2(&stream, gzipWindow) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, inflateEnd);
  std::string out;
  if (drain(stream, inflate, Z_NO_FLUSH, limit, out) != Z_STREAM_END ||
      stream.total_in != bytes.size()) {
    return std::nullopt;
  }
  return out;
}

}  // namespace smelt::profile
