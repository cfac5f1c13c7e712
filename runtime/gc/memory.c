#include "runtime/gc/memory.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "runtime/arguments.h"
#include "runtime/settings/machine.h"

Memory smelt_memory;

// The arenas lie between 32 and 80 TB, where the system maps nothing.
enum { firstArena = 16, arenaCount = 24, markerBytes = 4096 };
static const size_t smallestBudget = 4 * SMELT_MEGABYTE;
// Below this, huge pages would waste too much of it.
static const size_t smallestHugeBudget = 64 * SMELT_MEGABYTE;

// It precedes a table.
typedef struct Link {
  struct Link* previous;
  struct Link* next;
} Link;

static Link tables = {&tables, &tables};

static size_t addressSpaceLimit(void) {
  struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
  struct rlimit data = space;
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  return lesser(space.rlim_cur, data.rlim_cur);
}

// The rest is for the C library and for other processes.
static size_t usablePart(size_t bytes) { return bytes / 8 * 7; }

static void setBudget(void) {
  const size_t addressSpace = addressSpaceLimit();
  const size_t cgroup = smelt_cgroup_memory();
  const size_t physical = smelt_physical_memory();
  const size_t largest = SMELT_SPAN_BYTES - 2 * SMELT_HUGE_PAGE;
  const double wanted = smelt_options.ramShare * (double)lesser(physical, cgroup);
  const size_t share = wanted < (double)largest ? (size_t)wanted : largest;

  smelt_memory.limit = lesser(addressSpace, cgroup);
  size_t budget = lesser(greater(usablePart(physical), share), usablePart(smelt_memory.limit));
  if (smelt_options.heapLimit != 0) {
    budget = lesser(budget, smelt_options.heapLimit);
  }
  budget = greater(smallestBudget, lesser(budget, largest));
  smelt_memory.budget = budget;
  const bool hasTarget = smelt_options.ramShare > 0 && !smelt_options.heapIsFixed;
  smelt_memory.target = hasTarget ? lesser(budget, greater(share, smallestBudget)) : budget;
  smelt_memory.unit = budget < smallestHugeBudget ? SMELT_SMALL_PAGES : SMELT_HUGE_PAGE;
  smelt_memory.isScarce = addressSpace != RLIM_INFINITY || smelt_overcommit_is_strict();
}

void smelt_memory_create(void) {
  setBudget();
  // An arena belongs to whoever maps its first page.
  for (uintptr_t arena = firstArena; arena < firstArena + arenaCount; ++arena) {
    smelt_memory.arena = arena * SMELT_ARENA_BYTES;
    if (smelt_map(smelt_span(0), markerBytes) != NULL) {
      return;
    }
  }
  smelt_fail("Out of memory: there is no room for a heap. A process can have %d.", arenaCount);
}

void smelt_memory_destroy(void) {
  for (Link* table = tables.next; table != &tables;) {
    Link* next = table->next;
    free(table);
    table = next;
  }
  tables = (Link){&tables, &tables};
  smelt_unmap(smelt_span(0), markerBytes);
}

char* smelt_span(size_t index) { return (char*)(smelt_memory.arena + index * SMELT_SPAN_BYTES); }

char* smelt_map(char* address, size_t size) {
  const int error = errno;
  const int placement = address != NULL ? MAP_FIXED_NOREPLACE : 0;
  char* mapped = mmap(address, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | placement, -1, 0);
  if (mapped == MAP_FAILED) {
    mapped = NULL;
  } else if (address != NULL && mapped != address) {
    // A kernel that does not know the flag takes the address as a hint.
    munmap(mapped, size);
    mapped = NULL;
  } else if (smelt_memory.unit == SMELT_HUGE_PAGE) {
    madvise(mapped, size, MADV_HUGEPAGE);
  }
  errno = error;
  return mapped;
}

void smelt_unmap(char* address, size_t size) { munmap(address, size); }

Region smelt_region_in(size_t span, size_t quarter) {
  char* const start = smelt_span(span) + quarter * SMELT_QUARTER_BYTES;
  return (Region){start + SMELT_HUGE_PAGE - SMELT_SMALL_PAGES, 0};
}

static size_t wholePages(size_t size) {
  return SMELT_SMALL_PAGES + roundUp(excess(size, SMELT_SMALL_PAGES), smelt_memory.unit);
}

bool smelt_region_grow(Region* region, size_t size) {
  size = wholePages(size);
  if (size <= region->size) {
    return true;
  }
  if (smelt_map(region->base + region->size, size - region->size) == NULL) {
    return false;
  }
  region->size = size;
  return true;
}

void smelt_region_shrink(Region* region, size_t size) {
  size = wholePages(size);
  if (size < region->size) {
    smelt_unmap(region->base + size, region->size - size);
    region->size = size;
  }
}

void* smelt_table_resize(void* table, size_t size, const char* purpose) {
  Link* link = realloc(table != NULL ? (Link*)table - 1 : NULL, sizeof(Link) + size);
  if (link == NULL) {
    smelt_fail("Out of memory: there is no room for %s.", purpose);
  }
  if (table == NULL) {
    *link = (Link){&tables, tables.next};
  }
  link->previous->next = link;
  link->next->previous = link;
  return link + 1;
}

void smelt_list_reserve(WordList* list, size_t more) {
  if ((size_t)(list->limit - list->end) >= more) {
    return;
  }
  const size_t count = (size_t)(list->end - list->begin);
  const size_t capacity = 2 * count + more + 256;
  list->begin =
      smelt_table_resize(list->begin, capacity * sizeof(uint64_t), "the collector's lists");
  list->end = list->begin + count;
  list->limit = list->begin + capacity;
}

void smelt_fail(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(stderr, format, arguments);
  va_end(arguments);
  (void)fputc('\n', stderr);
  exit(1);
}

void smelt_out_of_memory(size_t wanted) {
  smelt_fail("Out of memory: the heap needs %zu MB, and the limit is about %zu MB.",
             roundUp(wanted, SMELT_MEGABYTE) / SMELT_MEGABYTE,
             smelt_memory.budget / SMELT_MEGABYTE);
}
