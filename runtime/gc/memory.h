// Address space, and how much memory may be used. Each part of the heap, and the stack, has a span
// far from anything else and is mapped only as far as it is needed, so that it grows in place and
// fits under `ulimit -v`. The spans together are an arena, of which each library has its own.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SMELT_MEGABYTE ((size_t)1 << 20)
#define SMELT_PAGE ((size_t)4096)
#define SMELT_HUGE_PAGE (2 * SMELT_MEGABYTE)
// A region starts this far below a huge page, so it takes small pages until it has outgrown them.
#define SMELT_SMALL_PAGES (SMELT_MEGABYTE / 4)

// The stack grows down from the end of the last one. The order lets one mask tell the first two
// from the rest, and another the first and the third.
enum { youngSpan, largeSpan, oldSpan, stackSpan, spanCount };
#define SMELT_SPAN_BYTES ((uintptr_t)1 << 39)
#define SMELT_QUARTER_BYTES (SMELT_SPAN_BYTES / 4)
#define SMELT_ARENA_BYTES (spanCount * SMELT_SPAN_BYTES)

typedef struct {
  // A multiple of its size.
  uintptr_t arena;
  // The system ends a process that uses more.
  size_t limit;
  // How many bytes the heap and the stack may take together, and how many they try to stay within.
  size_t budget;
  size_t target;
  // Regions grow by so many bytes.
  size_t unit;
  // A mapping counts against a limit even where it is never touched.
  bool isScarce;
} Memory;

extern __attribute__((visibility("hidden"))) Memory smelt_memory;

typedef struct {
  char* base;
  size_t size;
} Region;

static inline size_t roundUp(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }
static inline size_t lesser(size_t left, size_t right) { return left < right ? left : right; }
static inline size_t greater(size_t left, size_t right) { return left > right ? left : right; }
static inline size_t excess(size_t size, size_t over) { return size - lesser(size, over); }

// Sets `smelt_memory` from the system's limits and the program's options.
void smelt_memory_create(void);
// Frees the arena, in which nothing may still be mapped, and all tables.
void smelt_memory_destroy(void);

char* smelt_span(size_t index);

// Maps zeroed memory in huge pages, at `address` or, if that is null, anywhere. Null on failure.
char* smelt_map(char* address, size_t size);
void smelt_unmap(char* address, size_t size);

// An empty region in that span, from that quarter on.
Region smelt_region_in(size_t span, size_t quarter);
// Makes at least `size` bytes of the region usable, if it can.
bool smelt_region_grow(Region* region, size_t size);
// Gives back whole units beyond `size`.
void smelt_region_shrink(Region* region, size_t size);

// As `realloc`, for what the runtime keeps until its end. Failure is fatal, and names the purpose.
void* smelt_table_resize(void* table, size_t size, const char* purpose);

// A table of words that grows. All zero, it is empty.
typedef struct {
  uint64_t* begin;
  uint64_t* end;
  uint64_t* limit;
} WordList;

// Makes room for that many more.
void smelt_list_reserve(WordList* list, size_t more);

static inline void append(WordList* list, uint64_t word) {
  if (list->end == list->limit) {
    smelt_list_reserve(list, 1);
  }
  *list->end++ = word;
}

// These print a line and end the process.
_Noreturn void smelt_fail(const char* format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void smelt_out_of_memory(size_t wanted);
