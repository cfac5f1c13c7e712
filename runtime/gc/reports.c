#include "runtime/gc/reports.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "runtime/arguments.h"
#include "runtime/gc/heap.h"
#include "runtime/gc/memory.h"
#include "runtime/start.h"

static const uint64_t millisecond = 1000000;

// For `MLton.GC`.
void smelt_set_gc_messages(int32_t isOn) { smelt_options.printsMessages = isOn != 0; }
void smelt_set_gc_summary(int32_t isOn) { smelt_options.printsSummary = isOn != 0; }

void smelt_report_collection(bool major, size_t before, size_t after, uint64_t nanoseconds) {
  if (smelt_options.printsMessages) {
    (void)fprintf(stderr, "[GC: %s, %zu bytes to %zu, heap of %zu, %" PRIu64 " us]\n",
                  major ? "major" : "minor", before, after, smelt_heap_bytes(), nanoseconds / 1000);
  }
}

static void printGrouped(FILE* file, uint64_t number) {
  if (number >= 1000) {
    printGrouped(file, number / 1000);
  }
  (void)fprintf(file, number >= 1000 ? ",%03" PRIu64 : "%" PRIu64, number % 1000);
}

static void printFigure(FILE* file, const char* label, uint64_t number, const char* unit) {
  (void)fprintf(file, "%s: ", label);
  printGrouped(file, number);
  (void)fprintf(file, "%s\n", unit);
}

// A figure that MLton prints too has its label, for the scripts that read them.
static void printSummary(FILE* file, const HeapStatistics* heap) {
  printFigure(file, "minor collections", heap->minorCollections, "");
  printFigure(file, "major collections", heap->majorCollections, "");
  printFigure(file, "total time", heap->runNanoseconds / millisecond, " ms");
  printFigure(file, "total GC time", heap->collectionNanoseconds / millisecond, " ms");
  printFigure(file, "max pause time", heap->longestPauseNanoseconds / millisecond, " ms");
  printFigure(file, "total bytes allocated", heap->allocatedBytes, " bytes");
  printFigure(file, "total bytes copied", heap->copiedBytes, " bytes");
  printFigure(file, "max bytes live", heap->maxLiveBytes, " bytes");
  printFigure(file, "max heap size", heap->maxHeapBytes, " bytes");
  printFigure(file, "heap limit", smelt_memory.budget, " bytes");
}

static void writeSummary(const char* path, const HeapStatistics* heap) {
  FILE* file = fopen(path, "we");
  if (file != NULL) {
    printSummary(file, heap);
  }
  if (file == NULL || fclose(file) != 0) {
    (void)fprintf(stderr, "Warning: cannot write the gc-summary-file %s: %s.\n", path,
                  strerror(errno));  // NOLINT(concurrency-mt-unsafe): it is safe in glibc.
  }
}

void smelt_report_end(void) {
  const HeapStatistics heap = smelt_heap_statistics();
  if (smelt_options.printsSummary && smelt_options.summaryFile != NULL) {
    writeSummary(smelt_options.summaryFile, &heap);
  } else if (smelt_options.printsSummary) {
    printSummary(stderr, &heap);
  }
  if (smelt_is_set("SMELT_STATS")) {
    (void)fprintf(
        stderr,
        "{\"allocatedBytes\":%" PRIu64 ",\"copiedBytes\":%" PRIu64 ",\"maxLiveBytes\":%" PRIu64
        ",\"minorCollections\":%" PRIu64 ",\"majorCollections\":%" PRIu64
        ",\"scannedCards\":%" PRIu64 ",\"collectionMs\":%" PRIu64 "}\n",
        heap.allocatedBytes, heap.copiedBytes, heap.maxLiveBytes, heap.minorCollections,
        heap.majorCollections, heap.scannedCards, heap.collectionNanoseconds / millisecond);
  }
}
