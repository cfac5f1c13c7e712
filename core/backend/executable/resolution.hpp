// Finds what each name stands for, and which atoms of the runtime a program can reach. A name is
// looked for in the program, then in the runtime, and then in the shared libraries.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/backend/executable/platform.hpp"
#include "core/backend/object/linked.hpp"

namespace smelt::backend {

// The addresses that a linker names, such as `etext`.
enum class Boundary : uint8_t { Start, TextEnd, DataEnd, End };

struct Meaning {
  enum class Kind : uint8_t { Absent, Program, Runtime, Import, Boundary };

  Kind kind = Kind::Absent;
  // In `Linked::definitions`, `RuntimeImage::symbols` or `Resolution::imports`, or a `Boundary`.
  uint32_t index = 0;

  // It has an address within the executable.
  auto isOwn() const -> bool { return kind != Kind::Absent && kind != Kind::Import; }
};

struct Import {
  std::string_view name;
  const SharedLibrary* library = nullptr;
  SharedLibrary::Export symbol;
};

class Resolution {
 public:
  Resolution(const Linked& linked, const Platform& platform);

  // By atom.
  std::vector<bool> isLive;
  // By `Linked::externals`.
  std::vector<Meaning> externals;
  Meaning entry;
  std::vector<Import> imports;
  // What is needed and nowhere to be found.
  std::vector<std::string_view> missing;

  // For a field of a live atom.
  auto meaningOf(const RuntimeImage::Field& field) const -> Meaning {
    return symbols_[field.symbol].value_or(Meaning{});
  }

 private:
  auto need(std::string_view name) -> Meaning;
  auto bind(uint32_t symbol, bool isWeak) -> bool;
  auto outside(std::string_view name, bool isWeak) -> Meaning;
  void reach(uint32_t atom);
  void drain();

  const Platform& platform_;
  const RuntimeImage& runtime_;
  // The program's definitions, and what was found outside it and the runtime.
  Map<std::string_view, Meaning> names_;
  std::vector<std::optional<Meaning>> symbols_;
  std::vector<bool> isMemberUsed_;
  std::vector<uint32_t> unvisited_;
  // Symbols with only weak uses so far.
  std::vector<uint32_t> undecided_;
};

}  // namespace smelt::backend
