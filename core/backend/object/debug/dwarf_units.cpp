// Compilation units, in DWARF 5. Each function has its own, so that no unit refers to another, and
// a debugger reads only those that it needs.
#include <algorithm>
#include <utility>

#include "core/backend/object/debug/dwarf_entries.hpp"
#include "core/backend/object/debug/writers.hpp"

namespace smelt::backend {
namespace {

using debug::Scope;
using debug::ScopeId;

constexpr uint16_t dwarfVersion = 5;
constexpr unsigned addressSize = 8;
// In both kinds of list. The pair counts from the unit's address.
constexpr unsigned endOfList = 0;
constexpr unsigned offsetPair = 4;

auto beginUnit(PartWriter& info, DwarfEntry entry, std::string_view name) -> uint32_t {
  constexpr unsigned fullUnit = 1;
  const uint32_t begun = info.beginLength();
  info.put(dwarfVersion);
  info.byte(fullUnit);
  info.byte(addressSize);
  info.offset(Section::DebugAbbrev, 0);
  begin(info, entry);
  info.text(name);
  return begun;
}

void writeOffsetPair(PartWriter& list, uint32_t from, uint32_t to) {
  list.byte(offsetPair);
  list.number(from);
  list.number(to);
}

class UnitWriter {
 public:
  UnitWriter(PieceWriter& out, const Code& code, CodePositions& positions)
      : out_(out),
        info_(out[Section::DebugInfo]),
        code_(code),
        size_(static_cast<uint32_t>(code.text.size())),
        positions_(positions),
        types_(info_),
        nodes_(code.scopes.size()) {}

  void run() {
    findRanges();
    const uint32_t unit = beginUnit(info_, DwarfEntry::Unit, positions_.files()[0].text());
    info_.offset(Section::DebugLine, 0);
    writeExtent();
    writeInlinedFunctions();
    for (const Code::Variable& variable : code_.variables) {
      nodes_[variable.scope].variable = &variable;
      nodes_[variable.scope].entry = types_.of(code_.scopes[variable.scope].type, variable.width);
    }
    const bool isLeaf = !nodes_[debug::ownScope].firstChild && code_.variables.empty();
    begin(info_, isLeaf ? DwarfEntry::LeafFunction : DwarfEntry::Function);
    info_.text(positions_.nameOf(debug::ownScope));
    writePosition(debug::wholeFunction);
    writeExtent();
    if (!isLeaf) {
      info_.block(frameBase());
      for (const Code::Variable& variable : code_.variables) {
        if (variable.setFrom != 0) {
          writeLasting(variable);
        }
      }
      writeChildren(debug::ownScope);
      begin(info_, DwarfEntry::End);
    }
    begin(info_, DwarfEntry::End);
    info_.endLength(unit);
    writeAddresses();
  }

 private:
  struct Node {
    // Where its code starts and ends, in turn.
    SmallVector<uint32_t> bounds;
    ScopeId firstChild;
    ScopeId nextSibling;
    const Code::Variable* variable = nullptr;
    // The offset of the variable's type, or of the function that was inlined.
    uint32_t entry = 0;
  };

  // A scope has a higher number than those around it.
  void findRanges() {
    ScopeId current = debug::ownScope;
    const auto enter = [&](ScopeId next, uint32_t offset) {
      for (ScopeId left = std::exchange(current, next); left != next;) {
        ScopeId& inner = left > next ? left : next;
        nodes_[inner].bounds.push_back(offset);
        inner = code_.scopes[inner].outer.scope;
      }
    };
    for (const Code::Line& line : code_.lines) {
      enter(line.place.scope, line.offset);
    }
    enter(debug::ownScope, size_);
    for (ScopeId scope(nodes_.size() - 1); scope != debug::ownScope; --scope.index) {
      if (!nodes_[scope].bounds.empty()) {
        Node& parent = nodes_[code_.scopes[scope].outer.scope];
        nodes_[scope].nextSibling = std::exchange(parent.firstChild, scope);
      }
    }
  }

  void writeExtent() {
    info_.address(Section::Text, 0);
    info_.put(size_);
  }

  void writePosition(debug::Place place) {
    const FileLine position = positions_.of(place);
    // Some tools take a file's number for an index even without a line.
    info_.number(std::max(position.file, 1U));
    info_.number(position.line);
  }

  void writeInlinedFunctions() {
    Map<std::pair<Key, PlaceId>, uint32_t> written;
    for (const ScopeId id : code_.scopes.ids()) {
      const Scope& scope = code_.scopes[id];
      if (scope.isVariable() || nodes_[id].bounds.empty()) {
        continue;
      }
      const auto [found, isNew] =
          written.try_emplace(std::pair(scope.declaration, scope.definition), info_.size());
      nodes_[id].entry = found->second;
      if (isNew) {
        begin(info_, DwarfEntry::InlinedFunction);
        info_.text(positions_.nameOf(id));
        writePosition({id});
      }
    }
  }

  void writeRanges(const Node& node) {
    PartWriter& list = out_[Section::DebugRanges];
    info_.offset(Section::DebugRanges, list.size());
    for (size_t at = 0; at < node.bounds.size(); at += 2) {
      writeOffsetPair(list, node.bounds[at], node.bounds[at + 1]);
    }
    list.byte(endOfList);
  }

  void writeVariable(DwarfEntry entry, ScopeId scope) {
    begin(info_, entry);
    info_.text(code_.scopes[scope].name.text());
    info_.number(nodes_[scope].entry);
  }

  // A breakpoint on a function stops at its first instruction, when nothing is in the frame yet.
  void writeLasting(const Code::Variable& variable) {
    const Scope& scope = code_.scopes[variable.scope];
    writeVariable(
        scope.kind == Scope::Kind::Parameter ? DwarfEntry::Parameter : DwarfEntry::Captured,
        variable.scope);
    PartWriter& list = out_[Section::DebugLocations];
    info_.offset(Section::DebugLocations, list.size());
    if (variable.arrivesIn != nowhere) {
      writeOffsetPair(list, 0, 1);
      list.block(locationInRegister(variable.arrivesIn, scope.type));
    }
    writeOffsetPair(list, variable.setFrom, size_);
    list.block(locationInFrame(variable, scope.type));
    list.byte(endOfList);
  }

  void writeChildren(ScopeId parent) {
    for (ScopeId id = nodes_[parent].firstChild; id; id = nodes_[id].nextSibling) {
      const Scope& scope = code_.scopes[id];
      const Node& node = nodes_[id];
      bool hasChildren = false;
      if (!scope.isVariable()) {
        hasChildren = static_cast<bool>(node.firstChild);
        begin(info_, hasChildren ? DwarfEntry::InlinedCall : DwarfEntry::InlinedLeaf);
        info_.number(node.entry);
        writeRanges(node);
        writePosition(scope.outer);
      } else if (node.variable != nullptr && node.variable->setFrom == 0) {
        hasChildren = true;
        begin(info_, DwarfEntry::Block);
        writeRanges(node);
        writeVariable(DwarfEntry::Local, id);
        info_.block(locationInFrame(*node.variable, scope.type));
      }
      writeChildren(id);
      if (hasChildren) {
        begin(info_, DwarfEntry::End);
      }
    }
  }

  // The index by which some tools find the unit of an address.
  void writeAddresses() {
    PartWriter& index = out_[Section::DebugAddresses];
    const uint32_t begun = index.beginLength();
    index.put(uint16_t{2});
    index.offset(Section::DebugInfo, 0);
    index.byte(addressSize);
    index.alignTo(size_t{2} * addressSize);
    index.address(Section::Text, 0);
    index.put(std::array<uint64_t, 3>{size_});
    index.endLength(begun);
  }

  PieceWriter& out_;
  PartWriter& info_;
  const Code& code_;
  uint32_t size_;
  CodePositions& positions_;
  DwarfTypes types_;
  Store<ScopeId, Node> nodes_;
};

}  // namespace

auto headerOfLists(uint32_t size) -> std::string {
  std::string header;
  append(header, size + 8);
  append(header, dwarfVersion);
  header += static_cast<char>(addressSize);
  // No segments, and no table of offsets.
  return header.append(5, '\0');
}

void writeUnit(PieceWriter& out, const Code& code, CodePositions& positions) {
  // The first file that is asked for names the unit.
  const auto hasLine = [&](const Code::Line& line) { return positions.of(line.place).file != 0; };
  if (hasLine({.place = debug::wholeFunction}) || std::ranges::any_of(code.lines, hasLine)) {
    UnitWriter(out, code, positions).run();
    writeLineTable(out[Section::DebugLine], code, positions);
  }
}

void writeGlobals(PieceWriter& out, std::span<const GlobalVariable> globals,
                  const SlotFinder& slotOf) {
  if (globals.empty()) {
    return;
  }
  PartWriter& info = out[Section::DebugInfo];
  const uint32_t unit = beginUnit(info, DwarfEntry::UnitOfGlobals, "top-level values");
  DwarfTypes types(info);
  for (const GlobalVariable& global : globals) {
    const std::optional<SectionOffset> slot = global.slot ? slotOf(global.slot) : std::nullopt;
    if (global.slot && !slot) {
      continue;
    }
    const uint32_t type = !slot && global.type == debug::ValueType::String
                              ? types.ofConstantString(global.bytes.size())
                              : types.of(global.type, global.width);
    begin(info, slot ? DwarfEntry::Global : DwarfEntry::Constant);
    info.text(global.name.text());
    info.number(type);
    if (slot) {
      info.block(locationInSlot(*slot, global.type));
    } else {
      info.number(global.bytes.size());
      info.bytes(global.bytes);
    }
  }
  begin(info, DwarfEntry::End);
  info.endLength(unit);
}

}  // namespace smelt::backend
