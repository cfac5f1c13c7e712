// Goes before Abseil's containers. Some systems configure those to check every index even in a
// release build. Here they check when the standard ones do: in the build that the tests use.
#pragma once

#include <absl/base/macros.h>

#undef ABSL_HARDENING_ASSERT
#define ABSL_HARDENING_ASSERT(condition) ABSL_ASSERT(condition)
