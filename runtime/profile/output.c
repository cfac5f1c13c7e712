// Protocol buffers merge when they are joined. So the profile is the table's first piece, then each
// sample, with the locations that it is the first to mention, and then the checksum.
#define _GNU_SOURCE
#include "runtime/profile/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/profile/samples.h"
#include "runtime/profile/table_parts.h"

enum { numberType = 0, fixedType = 1, bytesType = 2 };
enum { idField = 1, locationsField = 1, valuesField = 2 };

typedef struct {
  int file;
  int error;
  uint64_t checksum;
  // For each node, whether its location has been written.
  bool* isWritten;
  size_t size;
  unsigned char buffer[1 << 14];
} Output;

static void flush(Output* out) {
  for (size_t done = 0; done < out->size && out->error == 0;) {
    const ssize_t count = write(out->file, out->buffer + done, out->size - done);
    out->error = count < 0 && errno != EINTR ? errno : 0;
    done += count > 0 ? (size_t)count : 0;
  }
  out->size = 0;
}

static void putByte(Output* out, unsigned char byte) {
  if (out->size == sizeof out->buffer) {
    flush(out);
  }
  out->buffer[out->size++] = byte;
  out->checksum = (out->checksum ^ byte) * SMELT_CHECKSUM_FACTOR;
}

static void putNumber(Output* out, uint64_t number) {
  for (; number >= 0x80; number >>= 7) {
    putByte(out, (unsigned char)(number | 0x80));
  }
  putByte(out, (unsigned char)number);
}

static size_t numberSize(uint64_t number) {
  return 1 + (size_t)(63 - __builtin_clzll(number | 1)) / 7;
}

static void putTag(Output* out, uint64_t field, uint64_t type) {
  putNumber(out, field << 3 | type);
}

static void beginBytes(Output* out, uint64_t field, size_t size) {
  putTag(out, field, bytesType);
  putNumber(out, size);
}

static size_t pieceStart(uint32_t piece) { return piece == 0 ? 0 : sampledPieceEnds()[piece - 1]; }

static void putPiece(Output* out, uint32_t piece) {
  for (size_t at = pieceStart(piece); at < sampledPieceEnds()[piece]; ++at) {
    putByte(out, (unsigned char)sampledPieces()[at]);
  }
}

static void putLocation(Output* out, uint32_t id) {
  const struct SmeltNode* nodes = sampledNodes();
  size_t size = 1 + numberSize(id);
  for (uint32_t node = id; node != smeltNoNode; node = nodes[node].outer) {
    size += sampledPieceEnds()[nodes[node].piece] - pieceStart(nodes[node].piece);
  }
  beginBytes(out, smeltLocationField, size);
  putTag(out, idField, numberType);
  putNumber(out, id);
  for (uint32_t node = id; node != smeltNoNode; node = nodes[node].outer) {
    putPiece(out, nodes[node].piece);
  }
}

static void putSample(Output* out, const Sample* sample) {
  size_t locations = 0;
  for (uint32_t index = 0; index < sample->count; ++index) {
    const uint32_t node = sample->nodes[index];
    locations += numberSize(node);
    if (!out->isWritten[node]) {
      out->isWritten[node] = true;
      putLocation(out, node);
    }
  }
  const size_t values = numberSize(sample->nanoseconds) + numberSize(sample->bytes);
  beginBytes(out, smeltSampleField, 1 + numberSize(locations) + locations + 2 + values);
  beginBytes(out, locationsField, locations);
  for (uint32_t index = 0; index < sample->count; ++index) {
    putNumber(out, sample->nodes[index]);
  }
  beginBytes(out, valuesField, values);
  putNumber(out, sample->nanoseconds);
  putNumber(out, sample->bytes);
}

static void putProfile(Output* out) {
  putPiece(out, 0);
  const Sample* const lists[] = {smelt_interrupt_samples.latest, smelt_direct_samples.latest};
  for (size_t list = 0; list < sizeof lists / sizeof *lists; ++list) {
    for (const Sample* sample = lists[list]; sample != NULL; sample = sample->earlier) {
      putSample(out, sample);
    }
  }
  putTag(out, smeltChecksumField, fixedType);
  const uint64_t checksum = out->checksum;
  for (size_t byte = 0; byte < sizeof checksum; ++byte) {
    putByte(out, (unsigned char)(checksum >> 8 * byte));
  }
  flush(out);
}

static void warn(const char* path, int error) {
  const char* const parts[] = {"Warning: cannot write the profile ", path, ": ",
                               strerrordesc_np(error), ".\n"};
  for (size_t part = 0; part < sizeof parts / sizeof *parts; ++part) {
    const ssize_t ignored = write(STDERR_FILENO, parts[part], strlen(parts[part]));
    (void)ignored;
  }
}

void smelt_profile_write(const char* path) {
  const size_t size = sizeof(Output) + smelt_sampling->nodes * sizeof(bool);
  Output* out = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (out == MAP_FAILED) {
    warn(path, errno);
    return;
  }
  out->checksum = SMELT_CHECKSUM_START;
  out->isWritten = (bool*)(out + 1);
  out->file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (out->file < 0) {
    out->error = errno;
  } else {
    putProfile(out);
    if (close(out->file) != 0 && out->error == 0) {
      out->error = errno;
    }
  }
  if (out->error != 0) {
    warn(path, out->error);
  }
  munmap(out, size);
}
