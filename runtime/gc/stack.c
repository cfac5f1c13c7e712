// A scan leaves watermarks: in every so many frames it replaces the return address with that of a
// stub, which drops the mark and goes on. What lies beyond a mark has not run since, and so refers
// to old objects only.
#include "runtime/gc/stack.h"

#include "runtime/gc/memory.h"

extern const char smelt_leave[];

char* smelt_c_stack;
const char* smelt_below_bottom = smelt_leave;

enum { framesPerMark = 100, cacheSize = 1024 };

// The return addresses that marks have replaced, the outermost first.
static Word* marks;
static Word* marksEnd;
Word* smelt_marks_top;

static Roots* roots;

// The list of references that was visited last. The frames of a recursion all have the same.
static uint32_t latestList;

const struct SmeltSafepoint* smelt_safepoint_at(Word returnAddress) {
  const Word offset = returnAddress - (Word)smelt_program.code;
  const struct SmeltSafepoint* low = smelt_program.safepoints;
  size_t count = (size_t)(smelt_program.safepointsEnd - low);
  while (count > 1) {
    const size_t half = count / 2;
    low += low[half].offset <= offset ? half : 0;
    count -= half;
  }
  return count != 0 && low->offset == offset ? low : NULL;
}

static const struct SmeltSafepoint* cachedSafepointAt(Word returnAddress) {
  static struct SmeltSafepoint cache[cacheSize];
  const uint32_t offset = (uint32_t)(returnAddress - (Word)smelt_program.code);
  struct SmeltSafepoint* entry = &cache[offset / 4 % cacheSize];
  if (entry->offset != offset) {
    const struct SmeltSafepoint* found = smelt_safepoint_at(returnAddress);
    if (found == NULL) {
      smelt_fail("Internal error: the stack holds an unknown return address.");
    }
    *entry = *found;
  }
  return entry;
}

static const struct SmeltFrame* frameOf(const struct SmeltSafepoint* safepoint) {
  return (const struct SmeltFrame*)(smelt_program.frames + safepoint->frame);
}

static void addMark(Word* returnAddress) {
  if (smelt_marks_top == marksEnd) {
    const size_t count = (size_t)(marksEnd - marks);
    const size_t capacity = 2 * count + 64;
    marks = smelt_table_resize(marks, capacity * sizeof(Word), "the marks of a deep stack");
    smelt_marks_top = marks + count;
    marksEnd = marks + capacity;
  }
  *smelt_marks_top++ = *returnAddress;
  *returnAddress = (Word)smelt_watermark_reached;
}

static inline Word* scanFrame(Word* at, Word returnAddress, void (*visit)(Word*),
                              void (*visitList)(Word*)) {
  const struct SmeltSafepoint* safepoint = cachedSafepointAt(returnAddress);
  const struct SmeltFrame* frame = frameOf(safepoint);
  if (visitList != NULL && safepoint->references != latestList) {
    latestList = safepoint->references;
    Word list = (Word)(smelt_program.references + latestList);
    visitList(&list);
  }
  const uint32_t* slots = (const uint32_t*)(frame + 1);
  Word* words = at + 1;
  for (uint32_t index = 0; index < frame->pinned; ++index) {
    visit(words + index);
  }
  for (uint32_t index = 0; index < frame->slots; ++index) {
    visit(words + slots[index]);
  }
  for (uint32_t index = 0; index < frame->forgotten; ++index) {
    words[slots[frame->slots + index]] = SMELT_FORGOTTEN;
  }
  return words + frame->words;
}

void smelt_lists_forget(void) { latestList = 0; }

Word* smelt_frame_scan(Word* at, void (*visit)(Word*), void (*visitList)(Word*)) {
  if (*at == (Word)smelt_watermark_reached) {
    *at = *--smelt_marks_top;
  }
  return scanFrame(at, *at, visit, visitList);
}

void smelt_registers_scan(Context* context, void (*visit)(Word*)) {
  const struct SmeltFrame* frame = frameOf(cachedSafepointAt(context->returnAddress));
  for (uint32_t set = frame->registers; set != 0; set &= set - 1) {
    visit(&context->registers[__builtin_ctz(set)]);
  }
}

void smelt_add_roots(Roots* more) {
  more->next = roots;
  roots = more;
}

void smelt_stack_scan(Context* context, bool whole, void (*visit)(Word*)) {
  for (const Roots* each = roots; each != NULL; each = each->next) {
    for (size_t index = 0; index < each->count; ++index) {
      visit(each->slots + index);
    }
  }
  smelt_registers_scan(context, visit);

  smelt_lists_forget();
  const size_t earlier = (size_t)(smelt_marks_top - marks);
  Word* at = &context->returnAddress;
  for (size_t count = 1; *at != (Word)smelt_bottom_reached && *at != (Word)smelt_watermark_reached;
       ++count) {
    const Word returnAddress = *at;
    if (count % framesPerMark == 0) {
      addMark(at);
    }
    at = scanFrame(at, returnAddress, visit, whole ? visit : NULL);
  }
  // The new marks were added from the inside out.
  for (size_t low = earlier, high = (size_t)(smelt_marks_top - marks); low + 1 < high; ++low) {
    const Word inner = marks[low];
    marks[low] = marks[--high];
    marks[high] = inner;
  }

  for (size_t mark = earlier; whole && *at != (Word)smelt_bottom_reached;) {
    at = scanFrame(at, *at == (Word)smelt_watermark_reached ? marks[--mark] : *at, visit, visit);
  }
}
