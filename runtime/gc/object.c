#include "runtime/gc/object.h"

#include "runtime/gc/stack.h"

static void visitEach(Word* slots, size_t count, void (*visit)(Word*)) {
  for (size_t index = 0; index < count; ++index) {
    visit(slots + index);
  }
}

void smelt_object_scan(Word* object, void (*visit)(Word*), void (*visitList)(Word*)) {
  const Word header = *object;
  const bool objects = (header & SMELT_OBJECTS) != 0;
  if (recordWords(header) != 0) {
    visitEach(object + 1 + (header & SMELT_SKIP) / SMELT_SKIP, recordPointers(header), visit);
  } else if ((header & SMELT_WIDE) != 0) {
    visitEach(object + 1, objects, visit);
    visitEach(object + 3, widePointers(object), visit);
  } else if ((header & SMELT_FRAMES) != 0) {
    visit(object + 1);
    smelt_frames_scan(object + 2, object + sequenceWords(header), visit, visitList);
  } else if (objects) {
    visitEach(object + 1, sequenceLength(header), visit);
  }
}
