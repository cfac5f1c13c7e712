// Whole buffers into and out of the gzip format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace smelt::profile {

inline auto isGzip(std::string_view bytes) -> bool { return bytes.starts_with("\x1f\x8b"); }

auto gzip(std::string_view bytes) -> std::string;
// Nothing if it is damaged, or would come to more than `limit` bytes.
auto gunzip(std::string_view bytes, size_t limit) -> std::optional<std::string>;

}  // namespace smelt::profile
