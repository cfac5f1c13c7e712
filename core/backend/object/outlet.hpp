// Where an executable goes while it is still being filled, so that one core writes the file as the
// others fill the rest.
#pragma once

#include <cstddef>
#include <string_view>

namespace smelt::backend {

// The calls come one at a time, from any thread. There may be none.
class Outlet {
 public:
  virtual ~Outlet() = default;

  // The file will have at least this size.
  virtual void begin(size_t size) = 0;
  // The bytes may replace earlier ones.
  virtual void put(size_t offset, std::string_view bytes) = 0;
  // It now has the whole result.
  virtual void end() = 0;
};

}  // namespace smelt::backend
