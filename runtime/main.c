// The entry point of an executable. Nothing refers to it in a library.
#include "runtime/gc/stack_memory.h"
#include "runtime/start.h"
#include "runtime/system/stack_faults.h"

__attribute__((visibility("default"))) int main(int count, char** arguments) {
  smelt_catch_stack_faults();
  smelt_start(count, arguments);
  smelt_stack_release(0);
  return 0;
}
