#include "server/memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>
#include <utility>

#include "protocol/system.hpp"

#ifdef SMELT_JEMALLOC
#include <jemalloc/jemalloc.h>

// The first touch of a small page costs far more than the compiler's work on it, above all in a
// virtual machine. So: huge pages, and one arena whose freed pages are kept for every thread.
const char* malloc_conf = "thp:always,metadata_thp:auto,narenas:1,dirty_decay_ms:60000";
#else
#include <malloc.h>
#endif

namespace smelt::server {
namespace {

// Unlike `getrusage`, this does not count the process that started the daemon.
auto statusBytes(std::string_view field) -> uint64_t {
  const protocol::Descriptor file(open("/proc/self/status", O_RDONLY | O_CLOEXEC));
  const std::string status = file ? protocol::readAll(file.get()) : "";
  const size_t at = status.find(field);
  return at == std::string::npos ? 0 : std::strtoull(&status[at + field.size()], nullptr, 10) << 10;
}

#ifdef SMELT_JEMALLOC

constexpr size_t smallPage = 4096;
constexpr size_t hugePage = size_t{2} << 20;

auto hugePageOf(char* address) -> char* {
  return address - reinterpret_cast<uintptr_t>(address) % hugePage;
}

auto isEmpty(char* page) -> bool {
  std::array<unsigned char, hugePage / smallPage> states{};
  return mincore(page, hugePage, states.data()) == 0 &&
         std::ranges::none_of(states, [](unsigned char state) { return (state & 1) != 0; });
}

extent_purge_t* plainPurge = nullptr;

// The kernel's `khugepaged` makes a whole huge page of any range that asks for one and has even one
// small page in use. In minutes that undoes nearly every purge, unknown to jemalloc. So a range
// with a hole stops asking, until a later purge leaves it empty.
auto purgeForGood(extent_hooks_t* hooks, void* extent, size_t size, size_t offset, size_t length,
                  unsigned arena) -> bool {
  if (plainPurge(hooks, extent, size, offset, length, arena)) {
    return true;
  }
  char* const begin = static_cast<char*>(extent) + offset;
  char* const first = hugePageOf(begin);
  char* const last = hugePageOf(begin + length - 1);
  const auto advise = [](char* page) {
    madvise(page, hugePage, isEmpty(page) ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
  };
  advise(first);
  if (last != first) {
    madvise(first + hugePage, static_cast<size_t>(last - first) - hugePage, MADV_HUGEPAGE);
    advise(last);
  }
  return false;
}

#endif

}  // namespace

void prepareAllocator() {
#ifdef SMELT_JEMALLOC
  constexpr const char* name = "arena.0.extent_hooks";
  static extent_hooks_t ours;
  extent_hooks_t* hooks = nullptr;
  size_t size = sizeof(void*);
  if (mallctl(name, static_cast<void*>(&hooks), &size, nullptr, 0) == 0) {
    ours = *hooks;
    plainPurge = std::exchange(ours.purge_forced, purgeForGood);
    hooks = &ours;
    mallctl(name, nullptr, nullptr, static_cast<void*>(&hooks), size);
  }
#endif
}

auto residentBytes() -> uint64_t { return statusBytes("VmRSS:"); }

auto peakResidentBytes() -> uint64_t { return statusBytes("VmHWM:"); }

auto physicalBytes() -> uint64_t {
  return static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
}

void releaseFreeMemory() {
#ifdef SMELT_JEMALLOC
  const std::string purge = "arena." + std::to_string(MALLCTL_ARENAS_ALL) + ".purge";
  mallctl(purge.c_str(), nullptr, nullptr, nullptr, 0);
#else
  malloc_trim(0);
#endif
}

}  // namespace smelt::server
