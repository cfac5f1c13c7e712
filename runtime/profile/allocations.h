// Samples of the bytes that a program allocates.
#pragma once

#include <stdint.h>

void smelt_allocations_start(void);
// Charges the samples that lie among the first `allocated` bytes, if it knows who took them.
void smelt_allocations_settle(uint64_t allocated);
