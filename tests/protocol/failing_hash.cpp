// Preloaded into the daemon, this breaks an invariant at a chosen point of a request. It stands in
// for the hash of a text, which stages from `parse` to `optimize` ask xxHash for.
//
// SMELT_TEST_COUNTDOWN names a file that holds a 64-bit number. Each hash on a worker lowers it,
// and the one that brings it to zero throws.

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

// NOLINTNEXTLINE(readability-identifier-naming): xxHash's name
extern "C" auto XXH3_64bits(const void* text, size_t size) -> uint64_t {
  static auto* const real =
      reinterpret_cast<decltype(&XXH3_64bits)>(dlsym(RTLD_NEXT, "XXH3_64bits"));
  static auto* const countdown = static_cast<std::atomic<int64_t>*>(
      mmap(nullptr, sizeof(int64_t), PROT_READ | PROT_WRITE, MAP_SHARED,
           open(std::getenv("SMELT_TEST_COUNTDOWN"), O_RDWR | O_CLOEXEC), 0));
  if (gettid() != getpid() && --*countdown == 0) {
    throw std::logic_error("a planted fault");
  }
  return real(text, size);
}
