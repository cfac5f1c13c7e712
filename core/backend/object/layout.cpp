#include "core/backend/object/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/backend/mir/bytes.hpp"
#include "core/base/error.hpp"

namespace smelt::backend {
namespace {

// A part of this size stays in a core's own cache while it is patched.
constexpr size_t partBytes = size_t{128} << 10;

auto zeroedWord(size_t word) -> SectionOffset {
  return {Section::Zeroed, static_cast<uint32_t>(8 * word)};
}

}  // namespace

Layout::Layout(const Linkage& linkage, const Format& format)
    : linkage_(linkage),
      units_(linkage.units()),
      format_(format),
      places_(linkage.targets().size()) {
  linked.addressing = format.addressing;
  placeFunctions();
}

void Layout::complete(Key main) {
  for (const Unit* unit : units_) {
    gather(*unit);
  }
  numberTags();
  // Those that the collector follows start the data section.
  addStatics(Section::Data, traced_);
  addStatics(Section::ReadOnly, untraced_);
  linked.sizes[numberOf(Section::Zeroed)] = zeroedWord(defineForeigns(placeGlobals())).offset;
  if (format_.isLibrary()) {
    defineStub(format_.libraryName + "_open", false, RuntimeSymbol::OpenLibrary, false);
    defineStub(format_.libraryName + "_close", false, RuntimeSymbol::CloseLibrary, false);
  }
  addTables();
  addData();
  addProgram(main);
}

auto Layout::slotOf(Key global) const -> std::optional<SectionOffset> {
  for (const auto kind : {Reference::Kind::GlobalObject, Reference::Kind::GlobalScalar}) {
    const std::optional<TargetId> target = linkage_.targets().find(kind, global.bits);
    if (target && places_[*target].form != Place::Form::Unplaced) {
      return places_[*target].at();
    }
  }
  return std::nullopt;
}

auto Layout::addressOf(SectionOffset at, uint32_t reference) const -> Place {
  const bool isRelative = format_.addressing == Addressing::Relative;
  return {isRelative ? Place::Form::Relative : Place::Form::Absolute, numberOf(at.section),
          at.offset, reference};
}

auto Layout::external(Symbol name, External::Use use) -> Place {
  Place place = addressOf({});
  if (use != External::Use::Address) {
    place.form = use == External::Use::Call ? Place::Form::Call : Place::Form::Slot;
  }
  place.base = static_cast<uint32_t>(sectionCount + linked.externals.size());
  linked.externals.push_back({name, use});
  return place;
}

void Layout::placeFunctions() {
  size_t references =
      3 * std::ranges::count_if(units_, [](const Unit* unit) { return unit->function->escapes; });
  size_t frames = 0;
  size_t text = 0;
  linked.functions.reserve(units_.size());
  for (size_t number = 0; number < units_.size(); ++number) {
    const ssa::Function& function = *units_[number]->function;
    const Code& code = *units_[number]->code;
    if (batches_.empty() || batches_.back().textSize >= partBytes) {
      batches_.push_back(
          {number, number, static_cast<uint32_t>(frames), static_cast<uint32_t>(references)});
    }
    const auto start = static_cast<uint32_t>(roundUp(text, code.alignment));
    const auto size = static_cast<uint32_t>(code.text.size());
    linked.functions.push_back({&function, &code, function.key, function.hash, start, size});

    const StaticReferences& lists = code.imports.references;
    const uint32_t entry = lists.entry == 0 ? 0 : static_cast<uint32_t>(references) + lists.entry;
    places_[units_[number]->self] = {Place::Form::WithinText, numberOf(Section::Text), start,
                                     referenceWord(smeltReferenceToList, entry)};
    if (function.escapes) {
      escaping_.push_back(units_[number]);
    }

    Batch& batch = batches_.back();
    batch.end = number + 1;
    batch.textSize += start + code.text.size() - text;
    batch.dataSize += code.data.size();
    batch.safepointsSize += bytesOfAll(code.safepoints).size();
    batch.framesSize += bytesOfAll(code.frames).size();
    batch.referencesSize += 4 * lists.words.size();
    text = start + code.text.size();
    frames += code.frames.size();
    references += lists.words.size();
    require(text <= INT32_MAX / 2, "the program's code exceeds one gigabyte");
  }
  require(references < UINT32_MAX >> smeltReferenceShift,
          "the program has too many static references");
  for (const Batch& batch : batches_) {
    linked.add(Section::Text, batch.textSize, [this, &batch](Pen& pen) { writeText(pen, batch); });
  }
}

void Layout::gather(const Unit& unit) {
  using enum Reference::Kind;
  for (const StaticId object : unit.statics) {
    placeStatics(object);
  }
  for (const TargetId mentioned : unit.mentions) {
    Place& place = places_[mentioned];
    if (place.form != Place::Form::Unplaced) {
      continue;
    }
    // The final place needs to know them all.
    const auto defer = [&](std::vector<TargetId>& list) {
      place.form = Place::Form::Absolute;
      list.push_back(mentioned);
    };
    switch (const Targets::Target& target = linkage_.targets()[mentioned]; target.kind) {
      case CodeTag:
        noteTag(mentioned);
        break;
      case GlobalObject:
        defer(objects_);
        break;
      case GlobalScalar:
        defer(scalars_);
        break;
      case Arguments:
        defer(arguments_);
        break;
      case CodeTable:
      case TagTable:
        defer(tables_);
        break;
      case RuntimeRoutine:
      case ForeignFunction:
        place = external(target.name, External::Use::Call);
        break;
      case ForeignSlot:
        place = external(target.name, External::Use::Slot);
        break;
      case RuntimeVariable:
        place = external(target.name, External::Use::Address);
        break;
      default:
        throw InternalError(fmt::format("link: {} {:016x} is used but not defined",
                                        target.kind == Function ? "function" : "static object",
                                        target.bits));
    }
  }
  for (const Foreign* foreign : unit.code->imports.definitions) {
    foreigns_.try_emplace(foreign->name.text(), foreign->definition);
  }
  argumentWords_ = std::max(argumentWords_, unit.code->imports.argumentWords);
}

void Layout::noteTag(TargetId tag) {
  if (std::exchange(places_[tag].form, Place::Form::Number) == Place::Form::Unplaced) {
    tags_.emplace_back(linkage_.targets()[tag].bits, tag);
  }
}

void Layout::numberTags() {
  std::sort(tags_.begin(), tags_.end());
  for (uint32_t number = 0; number < tags_.size(); ++number) {
    places_[tags_[number].second].offset = number;
    places_[tags_[number].second].reference = referenceWord(smeltReferenceToTag, number);
  }
}

void Layout::placeStatic(StaticId object) {
  const Statics::Object& item = linkage_.statics()[object];
  Place& place = places_[item.target];
  if (place.form != Place::Form::Unplaced) {
    return;
  }
  uint32_t& size = item.isTraced ? tracedSize_ : untracedSize_;
  place = addressOf({item.isTraced ? Section::Data : Section::ReadOnly, size},
                    referenceWord(smeltReferenceToStatic, size / 8));
  size += item.size;
  (item.isTraced ? traced_ : untraced_).push_back(object);
  unvisited_.push_back(object);
}

// With all that it reaches, breadth first.
void Layout::placeStatics(StaticId root) {
  const Statics& statics = linkage_.statics();
  placeStatic(root);
  for (size_t next = 0; next < unvisited_.size();) {
    for (const Statics::Field& field : statics.fieldsOf(statics[unvisited_[next++]])) {
      if (field.object == Statics::Field::isTag) {
        noteTag(field.target);
      } else {
        placeStatic(field.object);
        ++linked.addresses;
      }
    }
  }
  unvisited_.clear();
}

void Layout::addStatics(Section section, std::span<const StaticId> objects) {
  while (!objects.empty()) {
    size_t count = 0;
    size_t size = 0;
    for (; count < objects.size() && size < partBytes; ++count) {
      size += linkage_.statics()[objects[count]].size;
    }
    linked.add(section, size, [this, some = objects.first(count)](Pen& pen) {
      for (const StaticId object : some) {
        writeStatic(pen, linkage_.statics()[object]);
      }
    });
    objects = objects.subspan(count);
  }
}

// Returns the number of zeroed words that they take.
auto Layout::placeGlobals() -> size_t {
  uint32_t word = 0;
  for (const TargetId object : objects_) {
    places_[object] = addressOf(zeroedWord(word), referenceWord(smeltReferenceToSlot, word));
    ++word;
  }
  for (const TargetId scalar : scalars_) {
    places_[scalar] = addressOf(zeroedWord(word++));
  }
  for (const TargetId area : arguments_) {
    places_[area] = addressOf(zeroedWord(word));
  }
  return word + argumentWords_;
}

// Storage takes zeroed words from `word` on. Returns the first that is still free.
auto Layout::defineForeigns(size_t word) -> size_t {
  for (const auto& [name, definition] : foreigns_) {
    const bool isHidden = std::ranges::binary_search(format_.privateSymbols, name);
    if (definition == Foreign::Definition::Storage) {
      linked.definitions.push_back({std::string(name), zeroedWord(word++), 8, isHidden});
    } else {
      defineStub(std::string(name), isHidden, RuntimeSymbol::Callback, true);
    }
  }
  return word;
}

// A function for C that jumps into the runtime. That knows a callback by its address, in rax. Only
// the global offset table has the one that all code agrees on, since an executable may give a
// library's function another.
void Layout::defineStub(std::string name, bool isHidden, RuntimeSymbol target, bool loadsItself) {
  std::vector<std::pair<std::string_view, Place>> instructions;
  if (loadsItself) {
    instructions.emplace_back("\x48\x8b\x05", external(Symbol(name), External::Use::Slot));
  }
  instructions.emplace_back("\xe9", external(Symbol(nameOf(target)), External::Use::Call));
  const uint32_t size = loadsItself ? 12 : 5;
  const SectionOffset start = linked.add(Section::Text, size, [this, instructions](Pen& pen) {
    for (const auto& [opcode, place] : instructions) {
      pen.copy(opcode);
      const uint32_t offset = pen.offset();
      patch(pen, pen.take(4), offset, place, 0);
    }
  });
  linked.definitions.push_back({std::move(name), start, size, isHidden});
}

// Those that code tags index.
void Layout::addTables() {
  for (const TargetId table : tables_) {
    const Targets::Target& target = linkage_.targets()[table];
    if (target.kind == Reference::Kind::TagTable) {
      const size_t count = roundUp(tags_.size(), 2);
      places_[table] = addressOf(linked.add(
          Section::ReadOnly, 4 * count,
          [this, count, &tags = linkage_.targets().tagsOf(target)](Pen& pen) {
            char* const positions = pen.take(4 * count);
            for (size_t number = 0; number < count; ++number) {
              store(positions + 4 * number, static_cast<uint32_t>(tags.size()));
            }
            for (uint32_t position = 0; position < tags.size(); ++position) {
              if (const Place& tag = places_[tags[position]]; tag.form == Place::Form::Number) {
                store(positions + 4 * size_t{tag.offset}, position);
              }
            }
          }));
      continue;
    }
    const auto isInTable = [this](const Unit* unit) {
      return places_[unit->tag].form == Place::Form::Number && unit->function->escapes;
    };
    linked.addresses += std::ranges::count_if(units_, isInTable);
    const SectionOffset start =
        linked.add(Section::ReadOnly, 8 * tags_.size(), [this, isInTable](Pen& pen) {
          char* const addresses = pen.take(0);
          pen.fill(8 * tags_.size());
          for (const Unit* unit : units_) {
            if (isInTable(unit)) {
              pen.setAddress(addresses + 8 * size_t{places_[unit->tag].offset},
                             places_[unit->self].at());
            }
          }
        });
    places_[table] = addressOf(
        start, referenceWord(smeltReferenceToList, static_cast<uint32_t>(3 * escaping_.size())));
  }
}

void Layout::addData() {
  for (const Batch& batch : batches_) {
    SectionOffset at = linked.add(Section::ReadOnly, batch.dataSize,
                                  [this, &batch](Pen& pen) { writeData(pen, batch); });
    for (size_t number = batch.begin; number < batch.end; ++number) {
      const Code& code = *units_[number]->code;
      places_[units_[number]->data] = addressOf(at);
      at.offset += static_cast<uint32_t>(code.data.size());
      linked.addresses += code.tableEntries.size();
    }
  }
}

// The table that joins the functions' lists of static references, for the collector.
auto Layout::addReferences() -> SectionOffset {
  const SectionOffset start =
      linked.add(Section::Data, 4 + 12 * escaping_.size(), [this](Pen& pen) {
        pen.put(referenceWord(smeltReferenceToList, 0) | smeltReferenceIsLast);
        writeEscaping(pen);
      });
  for (const Batch& batch : batches_) {
    linked.add(Section::Data, batch.referencesSize,
               [this, &batch](Pen& pen) { writeReferences(pen, batch); });
  }
  return start;
}

// A `SmeltProgram`, and its tables.
void Layout::addProgram(Key main) {
  const SectionOffset references = addReferences();
  const SectionOffset safepoints = linked.end(Section::ReadOnly);
  for (const Batch& batch : batches_) {
    linked.add(Section::ReadOnly, batch.safepointsSize,
               [this, &batch](Pen& pen) { writeSafepoints(pen, batch); });
  }
  const SectionOffset frames = linked.end(Section::ReadOnly);
  for (const Batch& batch : batches_) {
    linked.add(Section::ReadOnly, batch.framesSize, [this, &batch](Pen& pen) {
      for (size_t number = batch.begin; number < batch.end; ++number) {
        pen.copy(bytesOfAll(units_[number]->code->frames));
      }
    });
  }

  const SectionOffset name = linked.end(Section::ReadOnly);
  std::string texts = format_.libraryName + '\0';
  std::vector<SectionOffset> addresses;
  for (const std::string& word : format_.runtimeOptions) {
    addresses.push_back({name.section, name.offset + static_cast<uint32_t>(texts.size())});
    texts += word + '\0';
  }
  texts.resize(roundUp(name.offset + texts.size(), 8) - name.offset);
  linked.add(Section::ReadOnly, texts.size(), [texts](Pen& pen) { pen.copy(texts); });

  const auto entry = std::ranges::find(linked.functions, main, &PlacedFunction::key);
  require(entry != linked.functions.end(), "link: the program has no main function");
  const SectionOffset options = linked.end(Section::ReadOnly);
  const SectionOffset start{options.section,
                            options.offset + static_cast<uint32_t>(8 * addresses.size())};
  addresses.insert(addresses.end(), {{Section::Text, entry->start},
                                     {Section::Text},
                                     safepoints,
                                     frames,
                                     frames,
                                     zeroedWord(0),
                                     zeroedWord(objects_.size()),
                                     {Section::Data},
                                     references,
                                     linked.end(Section::Data),
                                     options,
                                     start,
                                     name});
  linked.addresses += addresses.size();
  linked.add(Section::ReadOnly, 8 * addresses.size() + 16, [this, addresses](Pen& pen) {
    for (const SectionOffset address : addresses) {
      pen.setAddress(pen.take(8), address);
    }
    pen.put(uint64_t{format_.kind});
    pen.put(uint64_t{tags_.size()});
  });
  linked.definitions.push_back({"smelt_program", start, sizeof(SmeltProgram), true});
}

}  // namespace smelt::backend
