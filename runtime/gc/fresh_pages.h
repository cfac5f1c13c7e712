// The system clears each page at its first touch, which can cost more than copying objects to it.
// So a second thread has that done ahead, on another core. It lives for one request, takes no
// signal and changes no content, so the collector does the same with it and without.
#pragma once

#include "runtime/gc/memory.h"

enum { mostFreshRanges = 2 };

// Asks for the pages of these ranges, which start at a page and need not stay mapped. Says whether
// the request was taken: there may be no other core, or an earlier request may be unfinished.
bool smelt_fetch_pages(const Region* ranges, size_t count);
