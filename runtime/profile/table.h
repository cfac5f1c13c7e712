// What the compiler adds to a program that samples itself. The code is that of any other build;
// this table says what each address stands for, in pieces that are already in the profile's format.
// docs/profile-format.md describes that format.
#pragma once

#include <stdint.h>  // NOLINT(modernize-deprecated-headers)

// The code from `offset` up to the next range.
struct SmeltRange {
  uint32_t offset;
  uint32_t node;
  // Twice the words between the frame's start and its return address. It is one more during a call
  // to C, when the frame starts at rbp.
  uint32_t frame;
};

// One of the records that may be allocated after a heap check, before the next.
struct SmeltAllocation {
  // The offset of the check's safepoint.
  uint32_t check;
  // In bytes from the heap pointer at the check. With the header, it tells the records apart.
  uint32_t start;
  uint32_t bytes;
  uint32_t header;
  uint32_t node;
};

// A place within a chain of inlined calls. Its location in the profile has the node's number, and
// consists of its own piece and those of the nodes around it.
struct SmeltNode {
  uint32_t outer;
  uint32_t piece;
};

// The first nodes stand for no code of the program.
enum SmeltFixedNode {
  smeltNoNode,
  smeltCollectorNode,
  smeltForeignNode,
  smeltRuntimeNode,
  smeltOmittedNode,
  smeltFixedNodes
};

// The fields of the profile that the runtime writes itself.
enum SmeltProfileField {
  smeltSampleField = 2,
  smeltLocationField = 4,
  // The last one. It has the 64-bit FNV-1a hash of all bytes before its value.
  smeltChecksumField = 1001
};
#define SMELT_CHECKSUM_START 0xcbf29ce484222325ULL
#define SMELT_CHECKSUM_FACTOR 0x100000001b3ULL

// The program defines it as `smelt_sampling`. It is followed by the ranges and the allocations,
// both by ascending offset; the nodes; 32 bits for each piece, which say where it ends; and the
// pieces. Piece 0 starts the profile.
struct SmeltSampling {
  uint32_t samplesTime;
  uint32_t samplesAllocation;
  uint32_t codeBytes;
  // The most that any allocation's `start` and `bytes` come to.
  uint32_t longestRun;
  uint32_t ranges;
  uint32_t allocations;
  uint32_t nodes;
  uint32_t pieces;
};
