// Gives every function, static object, global and code tag its place, and makes the parts that
// write them. It visits each function and each target once; only the parts visit relocations.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/backend/object/format.hpp"
#include "core/backend/object/linkage.hpp"
#include "core/backend/object/linked.hpp"

namespace smelt::backend {

constexpr auto referenceWord(SmeltReferenceKind kind, uint32_t index) -> uint32_t {
  return index << smeltReferenceShift | kind;
}

// Its parts point into it and into the linkage.
class Layout {
 public:
  // It places only the functions.
  Layout(const Linkage& linkage, const Format& format);
  Layout(const Layout&) = delete;
  auto operator=(const Layout&) -> Layout& = delete;

  // Places all else. `Linked::functions` may be read meanwhile.
  void complete(Key main);
  // As `SlotFinder`.
  auto slotOf(Key global) const -> std::optional<SectionOffset>;

  Linked linked;

 private:
  // Where a target went.
  struct Place {
    // What four bytes of code that mention it hold. From `Absolute` on, that needs the sections'
    // addresses.
    enum class Form : uint8_t { Unplaced, Number, WithinText, Absolute, Relative, Call, Slot };

    Form form = Form::Unplaced;
    // As `Unresolved::symbol`.
    uint32_t base = 0;
    uint32_t offset = 0;
    // How a list of references names it.
    uint32_t reference = 0;

    auto at() const -> SectionOffset { return {static_cast<Section>(base), offset}; }
  };

  // Neighbouring functions, which have one part in each section.
  struct Batch {
    size_t begin = 0;
    size_t end = 0;
    // The words of frames and of references before it.
    uint32_t frames = 0;
    uint32_t references = 0;
    // Bytes.
    size_t textSize = 0;
    size_t dataSize = 0;
    size_t safepointsSize = 0;
    size_t framesSize = 0;
    size_t referencesSize = 0;
  };

  auto addressOf(SectionOffset at, uint32_t reference = 0) const -> Place;
  auto external(Symbol name, External::Use use) -> Place;
  void placeFunctions();
  void gather(const Unit& unit);
  void noteTag(TargetId tag);
  void placeStatic(StaticId object);
  void placeStatics(StaticId root);
  void addStatics(Section section, std::span<const StaticId> objects);
  void numberTags();
  auto placeGlobals() -> size_t;
  auto defineForeigns(size_t word) -> size_t;
  void defineStub(std::string name, bool isHidden, RuntimeSymbol target, bool loadsItself);
  void addTables();
  void addData();
  auto addReferences() -> SectionOffset;
  void addProgram(Key main);

  // These run on any thread.
  void patch(Pen& pen, char* field, uint32_t offset, const Place& place, int32_t addend) const;
  void writeText(Pen& pen, const Batch& batch) const;
  void writeData(Pen& pen, const Batch& batch) const;
  void writeSafepoints(Pen& pen, const Batch& batch) const;
  void writeEscaping(Pen& pen) const;
  void writeReferences(Pen& pen, const Batch& batch) const;
  void writeStatic(Pen& pen, const Statics::Object& object) const;

  const Linkage& linkage_;
  const std::vector<const Unit*>& units_;
  const Format& format_;
  // By target.
  std::vector<Place> places_;
  std::vector<Batch> batches_;
  // The functions that escape. Two lists of their entries follow the empty list, for all indirect
  // calls: one plain, and one with a guard before each entry.
  std::vector<const Unit*> escaping_;
  // In the order of their first mentions.
  std::vector<TargetId> objects_;
  std::vector<TargetId> scalars_;
  std::vector<TargetId> arguments_;
  std::vector<TargetId> tables_;
  std::vector<StaticId> traced_;
  std::vector<StaticId> untraced_;
  std::vector<StaticId> unvisited_;
  uint32_t tracedSize_ = 0;
  uint32_t untracedSize_ = 0;
  // With their keys.
  std::vector<std::pair<uint64_t, TargetId>> tags_;
  std::map<std::string_view, Foreign::Definition> foreigns_;
  uint32_t argumentWords_ = 0;
};

}  // namespace smelt::backend
