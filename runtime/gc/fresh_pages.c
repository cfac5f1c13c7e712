#define _GNU_SOURCE
#include "runtime/gc/fresh_pages.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/start.h"

// `MADV_POPULATE_WRITE`, which older headers lack and older kernels refuse.
enum { populate = 23, fetcherStackBytes = 256 * 1024 };

// The process in which the thread runs, or zero. The child of a fork has no such thread.
static _Atomic pid_t busyIn;
static Region wanted[mostFreshRanges];
static size_t wantedCount;

// The program fills a range from its start, so the two meet only once. It can map nothing during a
// call, so each is short.
static void fetchRange(Region range) {
  for (uintptr_t end = (uintptr_t)range.base + range.size; end > (uintptr_t)range.base;) {
    const uintptr_t page = (end - 1) / SMELT_HUGE_PAGE * SMELT_HUGE_PAGE;
    const uintptr_t start = greater(page, (uintptr_t)range.base);
    if (madvise(range.base + (start - (uintptr_t)range.base), end - start, populate) != 0) {
      return;
    }
    end = start;
  }
}

static void* fetchWanted(void* unused) {
  for (size_t index = 0; index < wantedCount; ++index) {
    fetchRange(wanted[index]);
  }
  busyIn = 0;
  return unused;
}

static bool startFetcher(void) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) {
    return false;
  }
  sigset_t all;
  sigfillset(&all);
  pthread_t thread = 0;
  busyIn = getpid();
  const bool runs = pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED) == 0 &&
                    pthread_attr_setstacksize(&attributes, fetcherStackBytes) == 0 &&
                    pthread_attr_setsigmask_np(&attributes, &all) == 0 &&
                    pthread_create(&thread, &attributes, fetchWanted, NULL) == 0;
  pthread_attr_destroy(&attributes);
  if (!runs) {
    busyIn = 0;
  }
  return runs;
}

// A library's host may unload its code at any time.
static bool mayFetch(void) {
  cpu_set_t cores;
  return !isLibrary() && !smelt_memory.isScarce && busyIn != getpid() &&
         sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1;
}

bool smelt_fetch_pages(const Region* ranges, size_t count) {
  const int error = errno;
  bool isTaken = false;
  if (mayFetch()) {
    memcpy(wanted, ranges, count * sizeof *ranges);
    wantedCount = count;
    isTaken = startFetcher();
  }
  errno = error;
  return isTaken;
}
