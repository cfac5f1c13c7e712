// What the parts of a `Layout` write.
#include <elf.h>

#include "core/backend/mir/bytes.hpp"
#include "core/backend/object/layout.hpp"

namespace smelt::backend {

// `offset` is that of the field in the text. A distance counts from the field's end.
void Layout::patch(Pen& pen, char* field, uint32_t offset, const Place& place,
                   int32_t addend) const {
  using enum Place::Form;
  const uint32_t target = place.offset + static_cast<uint32_t>(addend);
  const uint64_t* const bases = pen.bases();
  if (place.form == Number || place.form == WithinText) {
    store(field, place.form == Number ? target : target - (offset + 4));
  } else if (bases != nullptr) {
    const uint64_t from = place.form == Absolute ? 0 : bases[numberOf(Section::Text)] + offset + 4;
    store(field, static_cast<uint32_t>(bases[place.base] + target - from));
  } else if (place.form == Absolute) {
    // The processor extends 32 bits with their sign.
    pen.leave(field, 4, R_X86_64_32S, place.base, int64_t{place.offset} + addend);
  } else {
    const uint32_t type = place.form == Call   ? R_X86_64_PLT32
                          : place.form == Slot ? R_X86_64_GOTPCREL
                                               : R_X86_64_PC32;
    pen.leave(field, 4, type, place.base, int64_t{place.offset} + addend - 4);
  }
}

void Layout::writeText(Pen& pen, const Batch& batch) const {
  constexpr char trap = '\xcc';
  for (size_t number = batch.begin; number < batch.end; ++number) {
    const uint32_t start = linked.functions[number].start;
    pen.fill(start - pen.offset(), trap);
    char* const text = pen.copy(units_[number]->code->text);
    for (const auto [offset, addend, target] : units_[number]->patches) {
      patch(pen, text + offset, start + offset, places_[target], addend);
    }
  }
}

void Layout::writeData(Pen& pen, const Batch& batch) const {
  for (size_t number = batch.begin; number < batch.end; ++number) {
    const PlacedFunction& placed = linked.functions[number];
    char* const data = pen.copy(placed.code->data);
    for (const Code::TableEntry& entry : placed.code->tableEntries) {
      pen.setAddress(data + entry.dataOffset, {Section::Text, placed.start + entry.textOffset});
    }
  }
}

void Layout::writeSafepoints(Pen& pen, const Batch& batch) const {
  uint32_t frames = batch.frames;
  uint32_t references = batch.references;
  for (size_t number = batch.begin; number < batch.end; ++number) {
    const PlacedFunction& placed = linked.functions[number];
    for (SmeltSafepoint safepoint : placed.code->safepoints) {
      safepoint.offset += placed.start;
      safepoint.frame += frames;
      safepoint.references += safepoint.references == 0 ? 0 : references;
      pen.put(safepoint);
    }
    frames += static_cast<uint32_t>(placed.code->frames.size());
    references += static_cast<uint32_t>(placed.code->imports.references.words.size());
  }
}

// A function whose code tag nothing mentions has no closure, and gets two words that name nothing.
void Layout::writeEscaping(Pen& pen) const {
  for (const Unit* unit : escaping_) {
    pen.put(places_[unit->self].reference);
  }
  uint32_t isLast = smeltReferenceIsLast;
  for (const Unit* unit : escaping_) {
    const Place& tag = places_[unit->tag];
    const bool hasTag = tag.form == Place::Form::Number;
    pen.put((hasTag ? places_[unit->self].reference : 0) | std::exchange(isLast, 0));
    pen.put(hasTag ? referenceWord(smeltReferenceGuard, tag.offset) : 0);
  }
}

void Layout::writeReferences(Pen& pen, const Batch& batch) const {
  using enum StaticReferences::Word::Kind;
  uint32_t before = batch.references;
  for (size_t number = batch.begin; number < batch.end; ++number) {
    const Unit& unit = *units_[number];
    const auto named = [&](StaticReferences::Word word) -> uint32_t {
      switch (word.kind) {
        case Referent:
          return places_[unit.referents[word.index]].reference;
        case List:
          return referenceWord(smeltReferenceToList, word.index == 0 ? 0 : before + word.index);
        case Guard:
          return referenceWord(smeltReferenceGuard, places_[unit.referents[word.index]].offset);
        case AllTags:
          return referenceWord(smeltReferenceToAllTags, 0);
        default:
          return referenceWord(smeltReferenceToList, static_cast<uint32_t>(escaping_.size()));
      }
    };
    const std::vector<StaticReferences::Word>& words = unit.code->imports.references.words;
    for (const StaticReferences::Word word : words) {
      pen.put(named(word) | (word.isLast ? uint32_t{smeltReferenceIsLast} : 0));
    }
    before += static_cast<uint32_t>(words.size());
  }
}

void Layout::writeStatic(Pen& pen, const Statics::Object& object) const {
  char* const bytes = pen.copy(linkage_.statics().contentOf(object));
  for (const Statics::Field& field : linkage_.statics().fieldsOf(object)) {
    if (field.object == Statics::Field::isTag) {
      store(bytes + field.offset, places_[field.target].offset);
    } else {
      pen.setAddress(bytes + field.offset, places_[field.target].at());
    }
  }
}

}  // namespace smelt::backend
