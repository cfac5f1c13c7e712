// What compiled code and the runtime agree on. The compiler, C and assembly all include this file;
// docs/runtime.md explains it.
#pragma once

// NOLINTBEGIN(modernize-macro-to-enum): the assembler reads these too.

// An object starts with a 32-bit header. A forwarding address replaces it with an even word.
#define SMELT_HEADER 0x1
// The object is old and not in the remembered set, so a store into it must add it.
#define SMELT_UNLOGGED 0x4000
// The array has a byte for each card of elements, counting down from just before its header.
#define SMELT_CARDED 0x8000
#define SMELT_CARD_SHIFT 4
#define SMELT_TAG_SHIFT 16
// A record with this tag is a closure, and has its code tag in the 32 bits after the header.
#define SMELT_CLOSURE_TAG 0xffff

// A record's size in words. Zero marks a sequence or a wide record.
#define SMELT_WORDS_SHIFT 8
#define SMELT_WORDS_MASK 0x3f
// A record's objects are adjacent. They start at word 1, or with this bit at word 2.
#define SMELT_SKIP 0x2
#define SMELT_POINTERS_SHIFT 2
#define SMELT_POINTERS_MASK 0x3f

// A wide record has its size and its count of objects in word 2, and those objects from word 3.
#define SMELT_WIDE 0x2
// A sequence's elements are objects, or word 1 of a wide record is one.
#define SMELT_OBJECTS 0x4
// The logarithm of the size of a sequence's elements.
#define SMELT_ELEMENT_SHIFT 3
// The sequence never moves.
#define SMELT_LARGE 0x20
// The sequence is a segment of a thread that does not run. Its first word is the next segment, and
// the others are frames as they lay on the stack.
#define SMELT_FRAMES 0x40

#define SMELT_LENGTH_OFFSET 4
#define SMELT_ELEMENTS_OFFSET 8
#define SMELT_MAX_LENGTH 0x7fffffff

// The bytes that may be allocated after one heap check.
#define SMELT_SLACK 4096

// What the slot of a variable holds before it is set, and once only a debugger could want it.
#define SMELT_FORGOTTEN 1

// The call at a safepoint is not itself on a line of the user's.
#define SMELT_INSIDE_BASIS 1

// NOLINTEND(modernize-macro-to-enum)

#ifndef __ASSEMBLER__
#include <stdint.h>  // NOLINT(modernize-deprecated-headers)

// A place where the collector may run, named by the return address of the call that is there.
struct SmeltSafepoint {
  // From `code`.
  uint32_t offset;
  // The index in `frames` of a `SmeltFrame`.
  uint32_t frame;
  // The index in `references` of the list of what the function can still name from here.
  uint32_t references;
};

// A list of references is read towards lower addresses. Each word has a kind and an index. A
// function is named by the list of its entry. List 0 is empty.
enum SmeltReferenceKind {
  // The index is in `references`, `globals` or `statics`.
  smeltReferenceToList,
  smeltReferenceToSlot,
  smeltReferenceToStatic,
  // The code can make a closure with this code tag, or with any.
  smeltReferenceToTag,
  smeltReferenceToAllTags,
  // The next word names a list, which counts only if a closure with this code tag can exist.
  smeltReferenceGuard,
};
enum { smeltReferenceKindMask = 7, smeltReferenceIsLast = 8, smeltReferenceShift = 4 };

// Which words of a frame are objects. It is followed by `slots` indices of 32 bits, and then by
// those of the `forgotten` words.
struct SmeltFrame {
  uint32_t words;
  // A bit for each general register that holds an object. Only heap checks have any.
  uint16_t registers;
  // The words that the collector sets to `SMELT_FORGOTTEN`.
  uint16_t forgotten;
  // The first words of the frame, which all hold objects.
  uint32_t pinned;
  uint32_t slots;
};

// `MLton.Platform.Format` knows these numbers.
enum SmeltFormat { smeltExecutable, smeltSharedLibrary, smeltStaticLibrary };

// `smelt_places` has the lines for traces: the number of functions in 32 bits, and then one of
// these for each, in the order of the safepoints.
struct SmeltFunctionLines {
  uint32_t firstSafepoint;
  // From `smelt_places`. There each of the function's safepoints has 32 bits: the offset of its
  // innermost `SmeltLine`, or zero, perhaps with `SMELT_INSIDE_BASIS`.
  uint32_t start;
};

// A line of the user's code. Offsets count from the function's `start`.
struct SmeltLine {
  // The offset of its name.
  uint32_t file;
  uint32_t number;
  // The offset of the line where its code was inlined, or zero.
  uint32_t caller;
};

// A program's object defines `smelt_program`, which is this, and `smelt_places`.
struct SmeltProgram {
  const char* main;
  const char* code;
  // By ascending offset.
  const struct SmeltSafepoint* safepoints;
  const struct SmeltSafepoint* safepointsEnd;
  const uint32_t* frames;
  // The slots of top-level values that are objects.
  uint64_t* globals;
  uint64_t* globalsEnd;
  // The static objects that are mutable, are closures, or point to others. The lists of references
  // follow them at once, so that the collector knows both by one range of addresses.
  uint64_t* statics;
  const uint32_t* references;
  const uint32_t* referencesEnd;
  // The words of the `@MLton` options that are built in.
  const char* const* options;
  const char* const* optionsEnd;
  // Empty for an executable.
  const char* libraryName;
  // A `SmeltFormat`.
  uint64_t format;
  // How many there are.
  uint64_t codeTags;
};

#ifndef __cplusplus
extern __attribute__((visibility("hidden"))) const struct SmeltProgram smelt_program;
#endif
#endif
