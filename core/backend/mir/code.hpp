// What `codegen` makes of one function, and `link` takes. It holds no program-wide number.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/backend/mir/addressing.hpp"
#include "core/backend/mir/registers.hpp"
#include "core/base/constant.hpp"
#include "core/base/foreign.hpp"
#include "core/base/symbol.hpp"
#include "core/ssa/places.hpp"
#include "runtime/abi.h"

namespace smelt::backend {

enum class RuntimeSymbol : uint8_t {
  HeapLimit,
  HeapPointer,
  ArrayHeader,
  GlobalsChanged,
  Collect,
  Reserve,
  CollectAll,
  NewArray,
  Remember,
  EqualBytes,
  CopyObjects,
  CopyBytes,
  SwitchStack,
  InterruptDue,
  Interrupt,
  NoteRaise,
  KeepTrace,
  Callback,
  OpenLibrary,
  CloseLibrary,
  HasVectors,
};

auto nameOf(RuntimeSymbol symbol) -> std::string_view;

// A number that is known in full only to `link`, or to the system linker.
struct Reference {
  enum class Kind : uint8_t {
    // `bits` is the number itself.
    None,
    // These are relative to the end of the instruction. `bits` is a key, a `RuntimeSymbol`, or an
    // index in `Code::foreigns`. A foreign slot holds the symbol's address.
    Function,
    RuntimeRoutine,
    ForeignFunction,
    ForeignSlot,
    // Code tags count up from zero in the order of their keys.
    CodeTag,
    // The rest are addresses, by the code's `Addressing`.
    Static,
    GlobalObject,
    GlobalScalar,
    RuntimeVariable,
    // The area for arguments and results beyond the registers.
    Arguments,
    // The functions that escape, by code tag.
    CodeTable,
    // `bits` is an index in `Code::tagSets`. For each code tag, the table has 32 bits: its position
    // in that set, or the size of the set.
    TagTable,
    // `bits` is an offset in `Code::data`.
    Data,
  };

  Kind kind = Kind::None;
  uint64_t bits = 0;

  explicit operator bool() const { return kind != Kind::None; }
  auto isAddress() const -> bool { return kind >= Kind::Static; }
  friend auto operator==(Reference, Reference) -> bool = default;
};

inline auto routine(RuntimeSymbol symbol) -> Reference {
  return {Reference::Kind::RuntimeRoutine, static_cast<uint64_t>(symbol)};
}
inline auto variable(RuntimeSymbol symbol) -> Reference {
  return {Reference::Kind::RuntimeVariable, static_cast<uint64_t>(symbol)};
}

// Four bytes of the text. A relative one counts from their end.
struct Relocation {
  uint32_t offset = 0;
  int32_t addend = 0;
  Reference target;
};

// Whether the collector follows a static object, which it must if that may lead into the heap, or
// to code.
auto isTraced(const Static& object) -> bool;

// A function's lists of references, as `runtime/abi.h` describes them. A list is named by the
// number of its first word, counting from one.
struct StaticReferences {
  struct Word {
    // `Escaping` names all the functions of the code table, whatever closures there are.
    enum class Kind : uint8_t { Referent, List, Guard, AllTags, Escaping };

    // Of a list, or else in `referents`.
    uint32_t index = 0;
    Kind kind = Kind::Referent;
    bool isLast = false;
  };

  std::vector<Word> words;
  std::vector<Reference> referents;
  uint32_t entry = 0;
};

// What a function mentions, other than by key.
struct Imports {
  std::vector<std::shared_ptr<const Static>> statics;
  std::vector<Symbol> foreigns;
  // Those of them that the program itself defines.
  std::vector<const Foreign*> definitions;
  // Each is ascending.
  std::vector<std::vector<uint64_t>> tagSets;
  uint32_t argumentWords = 0;
  StaticReferences references;
};

// What some instructions are for.
enum class Activity : uint8_t {
  Other,
  // Making a record or an array, with its heap check. One check may serve later allocations too.
  Allocation,
  // A two-way branch, or arithmetic with its test for overflow.
  Test,
  // A call of Standard ML code, with the moves of its arguments.
  Call,
};

struct Code {
  // Eight bytes of `data` that hold an address in `text`.
  struct TableEntry {
    uint32_t dataOffset = 0;
    uint32_t textOffset = 0;
  };
  // What the text from here to the next one comes from.
  struct Line {
    uint32_t offset = 0;
    // In `scopes`.
    debug::Place place;
    // In the first-order IR: the value that an allocation defines, or the block that a test or a
    // call ends.
    uint32_t subject = 0;
    Activity activity = Activity::Other;

    friend auto operator==(const Line&, const Line&) -> bool = default;
  };
  // At level 0, a variable of the source has a word of the frame while its scope lasts.
  struct Variable {
    debug::ScopeId scope;
    // It lies so many words below the return address.
    uint32_t depth = 0;
    // For one that the whole function can see, the offset from which its word is set; otherwise 0.
    uint32_t setFrom = 0;
    // In bytes.
    uint8_t width = 8;
    // For a parameter.
    Register arrivesIn = nowhere;
  };
  // A record that may be made after a heap check, as a `SmeltAllocation` describes it.
  struct Allocation {
    // The check, as an index in `safepoints`.
    uint32_t safepoint = 0;
    uint32_t start = 0;
    uint32_t bytes = 0;
    uint32_t header = 0;
    Line line;
  };
  // From here on, the return address lies so many words above rsp, or during a call to C, rbp.
  struct Unwinding {
    uint32_t offset = 0;
    uint32_t words = 0;
    bool fromRbp = false;
  };

  std::string text;
  uint32_t alignment = 16;
  Addressing addressing = Addressing::Absolute;
  std::vector<Relocation> relocations;
  // Literals and jump tables, in words.
  std::string data;
  std::vector<TableEntry> tableEntries;
  // As in `SmeltProgram`, counting from this function's text, frames and references.
  std::vector<SmeltSafepoint> safepoints;
  std::vector<uint32_t> frames;
  // The first starts at offset 0, and each has a place.
  std::vector<Line> lines;
  debug::Scopes scopes;
  std::vector<Variable> variables;
  std::vector<Allocation> allocations;
  std::vector<Unwinding> unwinding;
  Imports imports;

  // For a return address, ask for the byte before it.
  auto lineAt(uint32_t offset) const -> const Line& {
    return std::ranges::upper_bound(lines, offset, {}, &Line::offset)[-1];
  }
};

}  // namespace smelt::backend
