// Keeps a piece for each function. One is made again only if its code has changed, or a line of a
// declaration that its code comes from.
#include "core/backend/object/debug_sections.hpp"

#include <algorithm>

#include "core/backend/object/debug/dwarf_entries.hpp"
#include "core/backend/object/debug/writers.hpp"
#include "core/memo/largest_first.hpp"

namespace smelt::backend {

struct KeptPiece {
  // Of the function.
  Hash code = 0;
  LineCache::Used declarations;
  // The updates in which it was made, or zero if it is stale, and in which it was last wanted.
  uint64_t madeIn = 0;
  uint64_t wantedIn = 0;
  uint32_t safepoints = 0;
  Hash hash = 0;
  Piece piece;
};

// Where one link puts a piece.
struct PlacedPiece {
  const Piece* piece = nullptr;
  uint32_t code = 0;
  PerSection starts{};
};

namespace {

constexpr uint32_t debugPartSize = 128 * 1024;

void makePiece(KeptPiece& kept, const Code& code) {
  PieceWriter out;
  CodePositions positions(code, kept.declarations);
  writeUnit(out, code, positions);
  writeUnwinding(out[Section::Unwinding], code);
  writeTraceLines(out[Section::Places], code, positions);
  kept.piece = out.finish();
  kept.hash = hashText(kept.piece.bytes);
  kept.safepoints = static_cast<uint32_t>(code.safepoints.size());
}

}  // namespace

struct DebugSections::State {
  void refresh(memo::Request& request, std::span<const PlacedFunction> functions,
               const Sources& sources);
  void addParts(size_t section, uint32_t end, std::vector<Part>& parts) const;

  LineCache lines;
  Map<Key, std::unique_ptr<KeptPiece>> pieces;
  // In the order of the text.
  std::vector<KeptPiece*> wanted;
  Piece globals;
  // What comes before the pieces in each section.
  std::array<std::string, sectionCount> headers;
  std::vector<PlacedPiece> placed;
};

void DebugSections::State::refresh(memo::Request& request,
                                   std::span<const PlacedFunction> functions,
                                   const Sources& sources) {
  const uint64_t now = lines.update(request, sources);
  wanted.clear();
  std::vector<size_t> stale;
  for (const PlacedFunction& function : functions) {
    std::unique_ptr<KeptPiece>& kept = pieces[function.key];
    kept = kept ? std::move(kept) : std::make_unique<KeptPiece>();
    if (kept->wantedIn == 0 || kept->code != function.hash) {
      lines.release(std::exchange(kept->declarations, lines.acquire(*function.code, sources)));
      kept->code = function.hash;
      kept->madeIn = 0;
    }
    const auto hasMoved = [&](const DeclarationLines* each) {
      return each->changedIn > kept->madeIn;
    };
    if (kept->madeIn == 0 || std::ranges::any_of(kept->declarations, hasMoved)) {
      stale.push_back(wanted.size());
    }
    kept->wantedIn = now;
    wanted.push_back(kept.get());
  }
  if (pieces.size() != wanted.size()) {
    absl::erase_if(pieces, [&](const auto& entry) {
      if (entry.second->wantedIn != now) {
        lines.release(entry.second->declarations);
      }
      return entry.second->wantedIn != now;
    });
  }
  const auto sizeOf = [&](size_t next) { return functions[stale[next]].size; };
  memo::forEachLargestFirst(request, stale.size(), sizeOf, [&](size_t next) {
    makePiece(*wanted[stale[next]], *functions[stale[next]].code);
    wanted[stale[next]]->madeIn = now;
  });
}

void DebugSections::State::addParts(size_t section, uint32_t end, std::vector<Part>& parts) const {
  const auto startOf = [&](size_t index) {
    return index < placed.size() ? placed[index].starts[section] : end;
  };
  for (size_t first = 0, last = 0; first < placed.size(); first = last) {
    while (last < placed.size() && startOf(last) - startOf(first) < debugPartSize) {
      ++last;
    }
    const std::span<const PlacedPiece> some(placed.data() + first, last - first);
    if (const uint32_t size = startOf(last) - startOf(first); size != 0) {
      parts.push_back({pieceSections[section], size, [some, section](Pen& pen) {
                         for (const PlacedPiece& each : some) {
                           each.piece->write(pen, section, each.code, each.starts);
                         }
                       }});
    }
  }
}

DebugSections::DebugSections() : state_(std::make_unique<State>()) {}
DebugSections::~DebugSections() = default;

void DebugSections::refresh(memo::Request& request, std::span<const PlacedFunction> functions,
                            const Sources& sources) {
  state_->refresh(request, functions, sources);
}

auto DebugSections::describe(std::span<const PlacedFunction> functions, const Sources& sources,
                             const SlotFinder& slotOf) -> Description {
  State& state = *state_;
  const std::vector<KeptPiece*>& pieces = state.wanted;
  PieceWriter globals;
  writeGlobals(globals, sources.globals, slotOf);
  state.globals = globals.finish();

  const auto header = [&](Section section) -> std::string& {
    return state.headers[numberOf(section)];
  };
  state.headers = {};
  append(header(Section::Places), static_cast<uint32_t>(pieces.size()));
  header(Section::Unwinding) = commonUnwindingEntry();
  header(Section::DebugRanges) = header(Section::DebugLocations) = headerOfLists(0);
  PerSection next{};
  for (size_t section = 0; section < next.size(); ++section) {
    next[section] = static_cast<uint32_t>(header(pieceSections[section]).size());
  }
  uint32_t& nextLines = next[pieceIndexOf(Section::Places)];
  nextLines += static_cast<uint32_t>(pieces.size() * sizeof(SmeltFunctionLines));

  Description description;
  Hasher hasher;
  state.placed.clear();
  const auto place = [&](const Piece& piece, uint32_t code, Hash hash) {
    state.placed.push_back({&piece, code, next});
    for (size_t section = 0; section < next.size(); ++section) {
      next[section] += piece.sizeOf(section);
    }
    hasher.add(hash);
  };
  uint32_t safepoints = 0;
  for (size_t index = 0; index < pieces.size(); ++index) {
    safepoints += pieces[index]->safepoints;
    append(header(Section::Places),
           SmeltFunctionLines{safepoints - pieces[index]->safepoints, nextLines});
    description.unwindEntries.push_back(next[pieceIndexOf(Section::Unwinding)]);
    place(pieces[index]->piece, functions[index].start, pieces[index]->hash);
  }
  place(state.globals, 0, hashText(state.globals.bytes));
  description.hash = hasher.hash();

  for (const Section lists : {Section::DebugRanges, Section::DebugLocations}) {
    const uint32_t size = next[pieceIndexOf(lists)] - static_cast<uint32_t>(header(lists).size());
    header(lists) = size != 0 ? headerOfLists(size) : "";
  }
  if (next[pieceIndexOf(Section::DebugInfo)] != 0) {
    header(Section::DebugAbbrev) = abbreviations();
  }
  for (size_t section = 0; section < sectionCount; ++section) {
    if (const std::string_view bytes = state.headers[section]; !bytes.empty()) {
      description.parts.push_back({static_cast<Section>(section),
                                   static_cast<uint32_t>(bytes.size()),
                                   [bytes](Pen& pen) { pen.copy(bytes); }});
    }
  }
  for (size_t section = 0; section < next.size(); ++section) {
    state.addParts(section, next[section], description.parts);
  }
  return description;
}

}  // namespace smelt::backend
