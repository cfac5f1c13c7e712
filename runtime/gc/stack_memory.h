// The memory of the machine stack that Standard ML code runs on.
#pragma once

#include "runtime/x64/context.h"

// The stack has at least this much below its depth, for the C code that runs on it.
enum { stackMargin = 256 * 1024 };

// Maps the stack and returns its top. If faults are caught, it may map less than it can have.
char* smelt_stack_create(bool catchesFaults);
void smelt_stack_destroy(void);
// As an executable ends: unmaps what lies well beyond this depth.
void smelt_stack_release(size_t depth);

size_t smelt_stack_depth(const Context* context);
// Where the return address of the outermost frame lies.
Word* smelt_stack_bottom(void);
bool smelt_stack_is_mapped(const void* address);

// From now on the stack may take that many bytes, or its half of the budget if that is less. It
// gives back what it holds beyond them.
void smelt_stack_limit(const Context* context, size_t bytes);

// A signal handler may call these. The second fails if the stack may not reach so far.
bool smelt_is_below_stack(const char* touched);
bool smelt_stack_grow(const char* touched);
