// How both ends name a file's text, to learn whether they have seen the same.
#pragma once

#include <xxhash.h>

#include <string>
#include <string_view>

namespace smelt::protocol {

// In decimal digits, since JSON's numbers cannot be trusted with 64 bits.
inline auto digestOf(std::string_view text) -> std::string {
  return std::to_string(XXH3_64bits(text.data(), text.size()));
}

}  // namespace smelt::protocol
