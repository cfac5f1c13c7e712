// The sections follow DWARF 4, with one compilation unit for the whole program.
#include "core/backend/object/debug_sections.hpp"

#include <algorithm>
#include <numeric>

#include "core/backend/mir/bytes.hpp"
#include "core/base/containers.hpp"

namespace smelt::backend {
namespace {

using namespace std::string_view_literals;

constexpr uint16_t dwarfVersion = 4;

using Functions = std::span<const PlacedFunction>;

struct LineTable {
  struct Row {
    uint32_t function = 0;
    // In that function's text.
    uint32_t offset = 0;
    // Both count from one. They are zero for code that has no place in the source.
    uint32_t file = 0;
    uint32_t line = 0;
  };

  struct File {
    std::string name;
    bool inBasis = false;
  };

  std::vector<File> files;
  std::vector<Row> rows;
};

struct DebugContent {
  struct Field {
    size_t offset = 0;
    void (Pen::*set)(char*, SectionOffset) = nullptr;
    SectionOffset target;
  };

  std::string bytes;
  std::vector<Field> fields;

  void point(void (Pen::*set)(char*, SectionOffset), SectionOffset target) {
    fields.push_back({bytes.size(), set, target});
    bytes.append(set == &Pen::setAddress ? 8 : 4, '\0');
  }
};

auto textEnd(Functions functions) -> uint32_t {
  return functions.back().start + functions.back().size;
}

void appendUnsigned(std::string& bytes, uint64_t number) {
  for (; number >= 0x80; number >>= 7) {
    bytes += static_cast<char>(number | 0x80);
  }
  bytes += static_cast<char>(number);
}

void appendSigned(std::string& bytes, int64_t number) {
  for (; number < -0x40 || number >= 0x40; number >>= 7) {
    bytes += static_cast<char>(number | 0x80);
  }
  bytes += static_cast<char>(number & 0x7f);
}

// Writes `body` after its length.
template <class Body>
void withLength(std::string& bytes, const Body& body) {
  append(bytes, uint32_t{0});
  const size_t start = bytes.size();
  body();
  overwrite(bytes, start - 4, static_cast<uint32_t>(bytes.size() - start));
}

constexpr std::string_view abbreviations = "\x01\x11\0\x03\x08\x11\x01\x12\x06\x10\x17\0\0\0"sv;

// Entry 1 is a childless compilation unit: name, low address, size and line table.
void writeUnit(DebugContent& out, Functions functions, std::string_view name) {
  std::string& bytes = out.bytes;
  withLength(bytes, [&] {
    append(bytes, dwarfVersion);
    out.point(&Pen::setOffset, {Section::DebugAbbrev});
    // The size of an address, then the entry.
    bytes += "\x08\x01";
    bytes += name;
    bytes += '\0';
    out.point(&Pen::setAddress, {Section::Text});
    append(bytes, textEnd(functions));
    out.point(&Pen::setOffset, {Section::DebugLine});
  });
}

void writeLines(DebugContent& out, Functions functions, const LineTable& lines) {
  constexpr char copy = 1;
  constexpr char advanceAddress = 2;
  constexpr char advanceLine = 3;
  constexpr char setFile = 4;
  std::string& bytes = out.bytes;
  withLength(bytes, [&] {
    append(bytes, dwarfVersion);
    withLength(bytes, [&] {
      // The usual parameters, the operands of the twelve standard commands, and no folders.
      bytes += "\x01\x01\x01\xfb\x0e\x0d\0\x01\x01\x01\x01\0\0\0\x01\0\0\x01\0"sv;
      for (const LineTable::File& file : lines.files) {
        bytes += file.name;
        bytes.append(4, '\0');
      }
      bytes += '\0';
    });
    constexpr std::string_view setAddress = "\0\x09\x02"sv;
    constexpr std::string_view endSequence = "\0\x01\x01"sv;
    bytes += setAddress;
    out.point(&Pen::setAddress, {Section::Text});
    uint32_t address = 0;
    const auto advanceTo = [&](uint32_t next) {
      bytes += advanceAddress;
      appendUnsigned(bytes, next - std::exchange(address, next));
    };
    LineTable::Row previous{.file = 1, .line = 1};
    for (const LineTable::Row& row : lines.rows) {
      if (row.file == 0) {
        continue;
      }
      if (row.file != previous.file) {
        bytes += setFile;
        appendUnsigned(bytes, row.file);
      }
      advanceTo(functions[row.function].start + row.offset);
      bytes += advanceLine;
      appendSigned(bytes, int64_t{row.line} - previous.line);
      bytes += copy;
      previous = row;
    }
    advanceTo(textEnd(functions));
    bytes += endSequence;
  });
}

void writeFrameChanges(std::string& bytes, const Code& code) {
  constexpr char advanceFar = 4;
  constexpr char defineFrame = 0xc;
  constexpr char advanceNear = 0x40;
  // DWARF has its own numbers for registers.
  constexpr char fromRbp = 6;
  constexpr char fromRsp = 7;
  uint32_t offset = 0;
  for (const Code::Unwinding& change : code.unwinding) {
    const uint32_t distance = change.offset - std::exchange(offset, change.offset);
    if (distance < advanceNear) {
      bytes += static_cast<char>(advanceNear | distance);
    } else {
      bytes += advanceFar;
      append(bytes, distance);
    }
    bytes += defineFrame;
    bytes += change.fromRbp ? fromRbp : fromRsp;
    appendUnsigned(bytes, 8 * (uint64_t{change.words} + 1));
  }
}

auto writeFrames(DebugContent& out, Functions functions) -> std::vector<uint32_t> {
  std::string& bytes = out.bytes;
  withLength(bytes, [&] {
    // The common entry: the return address is in the word below rsp + 8.
    bytes += "\0\0\0\0\x01zR\0\x01\x78\x10\x01\x1b\x0c\x07\x08\x90\x01"sv;
    align(bytes, 8);
  });
  std::vector<uint32_t> entries;
  for (const PlacedFunction& placed : functions) {
    entries.push_back(static_cast<uint32_t>(bytes.size()));
    withLength(bytes, [&] {
      append(bytes, static_cast<uint32_t>(bytes.size()));
      out.point(&Pen::setDistance, {Section::Text, placed.start});
      append(bytes, placed.size);
      bytes += '\0';
      writeFrameChanges(bytes, *placed.code);
      align(bytes, 8);
    });
  }
  return entries;
}

void writePlaces(std::string& bytes, Functions functions, const LineTable& lines) {
  // Each file's lines follow those of the file before it.
  std::vector<uint32_t> firstPlaces(lines.files.size() + 1);
  for (const LineTable::Row& row : lines.rows) {
    firstPlaces[row.file] = std::max(firstPlaces[row.file], row.line);
  }
  std::partial_sum(firstPlaces.begin(), firstPlaces.end(), firstPlaces.begin());

  auto row = lines.rows.begin();
  for (uint32_t function = 0; function < functions.size(); ++function) {
    uint32_t place = 0;
    for (const SmeltSafepoint& safepoint : functions[function].code->safepoints) {
      for (; row != lines.rows.end() &&
             std::pair(row->function, row->offset) < std::pair(function, safepoint.offset);
           ++row) {
        const bool isShown =
            row->function == function && row->file != 0 && !lines.files[row->file - 1].inBasis;
        place = isShown ? firstPlaces[row->file - 1] + row->line : 0;
      }
      append(bytes, place);
    }
  }
  for (size_t file = 0; file < lines.files.size(); ++file) {
    append(bytes, firstPlaces[file + 1]);
    bytes += lines.files[file].name;
    bytes += '\0';
    align(bytes, 4);
  }
}

auto findLines(Functions functions, const Sources& sources) -> LineTable {
  LineTable table;
  Map<std::string_view, uint32_t> files;
  // Most rows are of the file of the row before, which spares hashing its path.
  std::string_view latestPath;
  uint32_t latestFile = 0;
  const auto add = [&](uint32_t function, uint32_t offset, const Site& site) {
    const std::optional<Location> location = site ? sources.locate(site) : std::nullopt;
    LineTable::Row row{function, offset};
    if (location && location->source) {
      const Sources::Line line = sources.lineOf(*location);
      if (line.path.data() != latestPath.data()) {
        const auto [file, isNew] = files.try_emplace(line.path, files.size() + 1);
        if (isNew) {
          table.files.push_back({std::string(sources.nameOf(line.path)), site.inBasis});
        }
        latestPath = line.path;
        latestFile = file->second;
      }
      row.file = latestFile;
      row.line = line.number + 1;
    }
    if (table.rows.empty() || table.rows.back().function != function ||
        table.rows.back().file != row.file || table.rows.back().line != row.line) {
      table.rows.push_back(row);
    }
  };
  for (uint32_t function = 0; function < functions.size(); ++function) {
    add(function, 0, functions[function].function->site);
    for (const Code::Line& line : functions[function].code->lines) {
      add(function, line.offset,
          debug::frameOf(functions[function].code->scopes, line.place).nearest());
    }
  }
  return table;
}

}  // namespace

struct DebugSections::State {
  std::array<DebugContent, sectionCount> sections;
};

DebugSections::DebugSections() : state_(std::make_unique<State>()) {}
DebugSections::~DebugSections() = default;

auto DebugSections::update(memo::Request& /*request*/, Functions functions, const Sources& sources,
                           const SlotFinder& /*slotOf*/) -> Description {
  auto& sections = state_->sections = {};
  const auto in = [&](Section section) -> DebugContent& { return sections[numberOf(section)]; };
  const LineTable lines = findLines(functions, sources);
  Description description{.unwindEntries = writeFrames(in(Section::Unwinding), functions)};
  writePlaces(in(Section::Places).bytes, functions, lines);
  if (!lines.files.empty()) {
    in(Section::DebugAbbrev).bytes = abbreviations;
    writeUnit(in(Section::DebugInfo), functions, lines.files[0].name);
    writeLines(in(Section::DebugLine), functions, lines);
  }
  for (size_t section = 0; section < sectionCount; ++section) {
    const DebugContent& content = sections[section];
    description.hash = hashOf(description.hash, content.bytes);
    description.parts.push_back({static_cast<Section>(section),
                                 static_cast<uint32_t>(content.bytes.size()), [&content](Pen& pen) {
                                   char* const bytes = pen.copy(content.bytes);
                                   for (const auto& [offset, set, target] : content.fields) {
                                     (pen.*set)(bytes + offset, target);
                                   }
                                 }});
  }
  return description;
}

}  // namespace smelt::backend
