#include "runtime/start.h"

#include <stdlib.h>
#include <string.h>
#include <sys/platform/x86.h>

#include "runtime/arguments.h"
#include "runtime/gc/heap.h"
#include "runtime/gc/memory.h"
#include "runtime/gc/reports.h"
#include "runtime/gc/stack_memory.h"
#include "runtime/profile/sampler.h"

void smelt_enter(const char* code, char* stack, Word* heapPointer);

// Whether vector loops may run.
bool smelt_has_vectors;

bool smelt_is_set(const char* variable) {
  const char* value = getenv(variable);
  return value != NULL && *value != '\0' && strcmp(value, "0") != 0;
}

// For `MLton.Platform.Format`, and for the end of the program.
uint32_t smelt_format(void) { return (uint32_t)smelt_program.format; }

void smelt_start(int count, char** arguments) {
  smelt_has_vectors = CPU_FEATURE_ACTIVE(AVX2);
  smelt_take_arguments(count, arguments);
  smelt_memory_create();
  Word* heapPointer = smelt_heap_create(smelt_is_set("SMELT_GC_STRESS"));
  if (!isLibrary()) {
    (void)atexit(smelt_report_end);
  }
  char* stack = smelt_stack_create(!isLibrary());
  smelt_sampler_start();
  smelt_enter(smelt_program.main, stack, heapPointer);
}
