// The lines from which the runtime makes the trace of an exception.
#include <tuple>

#include "core/backend/object/debug/writers.hpp"

namespace smelt::backend {
namespace {

class TraceLines {
 public:
  TraceLines(PartWriter& out, const Code& code, CodePositions& positions)
      : out_(out), code_(code), positions_(positions), callers_(code.scopes.size(), unknown) {}

  void run() {
    out_.bytes(std::string(4 * code_.safepoints.size(), '\0'));
    for (uint32_t number = 0; number < code_.safepoints.size(); ++number) {
      // No exception starts in the collector.
      const Code::Line& line = code_.lineAt(code_.safepoints[number].offset - 1);
      if (line.activity != Activity::Allocation) {
        const uint32_t first = nodeOf(line.place);
        out_.set(4 * number, first | (isUsersLine(line.place) ? 0U : SMELT_INSIDE_BASIS));
      }
    }
    out_.alignTo(4);
  }

 private:
  static constexpr uint32_t unknown = UINT32_MAX;

  auto isUsersLine(debug::Place place) const -> bool {
    const debug::Scope& scope = code_.scopes[place.scope];
    return place.index && scope.declaration && scope.kind != debug::Scope::Kind::BasisFunction;
  }

  auto callerOf(debug::ScopeId scope) -> uint32_t {
    if (callers_[scope] == unknown) {
      const debug::Place outer = code_.scopes[scope].outer;
      callers_[scope] = !outer                             ? 0
                        : code_.scopes[scope].isVariable() ? callerOf(outer.scope)
                                                           : nodeOf(outer);
    }
    return callers_[scope];
  }

  auto nameOf(uint32_t file) -> uint32_t {
    const auto [found, isNew] = names_.try_emplace(file, out_.size());
    if (isNew) {
      out_.text(positions_.files()[file - 1].text());
      out_.alignTo(4);
    }
    return found->second;
  }

  // The first line of the user's, from here outwards.
  auto nodeOf(debug::Place place) -> uint32_t {
    const uint32_t caller = callerOf(place.scope);
    const FileLine position = isUsersLine(place) ? positions_.of(place) : FileLine();
    if (position.file == 0) {
      return caller;
    }
    const SmeltLine node{nameOf(position.file), position.line, caller};
    const auto [found, isNew] =
        nodes_.try_emplace(std::tuple(node.file, node.number, node.caller), out_.size());
    if (isNew) {
      out_.put(node);
    }
    return found->second;
  }

  PartWriter& out_;
  const Code& code_;
  CodePositions& positions_;
  Store<debug::ScopeId, uint32_t> callers_;
  Map<uint32_t, uint32_t> names_;
  Map<std::tuple<uint32_t, uint32_t, uint32_t>, uint32_t> nodes_;
};

}  // namespace

void writeTraceLines(PartWriter& out, const Code& code, CodePositions& positions) {
  if (!code.safepoints.empty()) {
    TraceLines(out, code, positions).run();
  }
}

}  // namespace smelt::backend
