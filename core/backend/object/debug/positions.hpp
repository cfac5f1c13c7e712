// The file and line of each place: the one input of a piece that depends on where things stand in
// the text.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/backend/mir/code.hpp"
#include "core/backend/object/sources.hpp"
#include "core/base/containers.hpp"
#include "core/base/small_vector.hpp"
#include "core/memo/request.hpp"

namespace smelt::backend {

// Both count from one. They are zero for code that has no place in the source.
struct FileLine {
  uint32_t file = 0;
  uint32_t line = 0;

  friend auto operator==(FileLine, FileLine) -> bool = default;
};

struct DeclarationLines {
  Key key;
  std::optional<DeclarationText> text;
  // Several only under `(*#line*)` directives.
  SmallVector<Symbol, 1> files;
  // By place.
  std::vector<FileLine> lines;
  // The update in which its lines or its name last changed.
  uint64_t changedIn = 0;
  uint32_t users = 0;
};

// Those of the declarations that some function's code comes from.
class LineCache {
 public:
  using Used = std::vector<DeclarationLines*>;

  // Follows the text. Returns the number of this update.
  auto update(memo::Request& request, const Sources& sources) -> uint64_t;

  // The declarations of the code's scopes, ascending.
  auto acquire(const Code& code, const Sources& sources) -> Used;
  void release(const Used& used);

 private:
  void resolve(DeclarationLines& declaration, std::optional<DeclarationText> text,
               const Sources& sources);

  Map<Key, std::unique_ptr<DeclarationLines>> declarations_;
  std::string folder_;
  uint64_t updates_ = 0;
};

// The places of one function's code, with files numbered for that function alone.
class CodePositions {
 public:
  CodePositions(const Code& code, const LineCache::Used& used);

  // A place without an index has the line of its function.
  auto of(debug::Place place) -> FileLine;
  auto nameOf(debug::ScopeId function) const -> std::string;
  // Those that `of` has given so far.
  auto files() const -> std::span<const Symbol> { return files_; }

 private:
  const Code& code_;
  // By scope. Null for one that the compiler made up.
  Store<debug::ScopeId, const DeclarationLines*> declarations_;
  std::vector<Symbol> files_;
};

}  // namespace smelt::backend
