// A scan leaves watermarks: in every so many frames it replaces the return address with that of a
// stub, which drops the mark and goes on. What lies beyond a mark has not run since. Once the
// objects that it held then have become old, the mark is settled, and minor collections stop there.
#include "runtime/gc/stack.h"

#include "runtime/gc/memory.h"

extern const char smelt_leave[];

char* smelt_c_stack;
const char* smelt_below_bottom = smelt_leave;

enum { framesPerMark = 100, cacheSize = 1024 };

Word* smelt_marks;
Word* smelt_marks_top;
static Word* marksEnd;
// How many of the marks, from the outermost, are settled, and how many have been through a
// collection.
static size_t settledMarks;
static size_t earlierMarks;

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
    const size_t count = (size_t)(marksEnd - smelt_marks);
    const size_t capacity = 2 * count + 64;
    smelt_marks =
        smelt_table_resize(smelt_marks, capacity * sizeof(Word), "the marks of a deep stack");
    smelt_marks_top = smelt_marks + count;
    marksEnd = smelt_marks + capacity;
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

Word* smelt_frame_skip(Word* at) {
  if (*at == (Word)smelt_watermark_reached) {
    *at = *--smelt_marks_top;
  }
  return at + 1 + frameOf(cachedSafepointAt(*at))->words;
}

static void scanRegisters(Context* context, void (*visit)(Word*)) {
  const struct SmeltFrame* frame = frameOf(cachedSafepointAt(context->returnAddress));
  for (uint32_t set = frame->registers; set != 0; set &= set - 1) {
    visit(&context->registers[__builtin_ctz(set)]);
  }
}

void smelt_frames_scan(Word* at, const Word* end, void (*visit)(Word*), void (*visitList)(Word*)) {
  if (*at == (Word)smelt_restore_registers) {
    Context* context = &((Interrupted*)at)->context;
    scanRegisters(context, visit);
    at = &context->returnAddress;
  }
  while (at != end) {
    at = scanFrame(at, *at, visit, visitList);
  }
}

void smelt_add_roots(Roots* more) {
  more->next = roots;
  roots = more;
}

static size_t markCount(void) { return (size_t)(smelt_marks_top - smelt_marks); }

size_t smelt_stack_scan(Context* context, bool whole, void (*visit)(Word*),
                        void (*visitList)(Word*)) {
  latestList = 0;
  for (const Roots* each = roots; each != NULL; each = each->next) {
    for (size_t index = 0; index < each->count; ++index) {
      visit(each->slots + index);
    }
  }
  scanRegisters(context, visit);

  const size_t present = markCount();
  settledMarks = lesser(settledMarks, present);
  earlierMarks = lesser(earlierMarks, present);
  Word* at = &context->returnAddress;
  size_t count = 0;
  while (*at != (Word)smelt_bottom_reached && *at != (Word)smelt_watermark_reached) {
    const Word returnAddress = *at;
    if (++count % framesPerMark == 0) {
      addMark(at);
    }
    at = scanFrame(at, returnAddress, visit, visitList);
  }
  // The new marks were added from the inside out.
  for (size_t low = present, high = markCount(); low + 1 < high; ++low) {
    const Word inner = smelt_marks[low];
    smelt_marks[low] = smelt_marks[--high];
    smelt_marks[high] = inner;
  }

  for (size_t mark = present; *at != (Word)smelt_bottom_reached;) {
    const bool isMark = *at == (Word)smelt_watermark_reached;
    if (isMark && !whole && mark <= settledMarks) {
      break;
    }
    at = scanFrame(at, isMark ? smelt_marks[--mark] : *at, visit, visitList);
  }
  return count;
}

void smelt_stack_settle(bool isAllOld) {
  settledMarks = isAllOld ? markCount() : earlierMarks;
  earlierMarks = markCount();
}
