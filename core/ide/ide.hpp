// An editor's questions about a program. They run `parse` and `elaborate` alone, work in a program
// with errors, and throw what the pipeline's requests throw.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/options.hpp"
#include "core/base/source.hpp"
#include "core/memo/request.hpp"

namespace smelt::ide {

struct Input {
  Files& files;
  SourcePtr entry;
  const std::atomic<bool>* cancelled = nullptr;
};

// A byte offset in one of the program's files, as `files` gives it.
struct Position {
  SourcePtr source;
  uint32_t offset = 0;
};

enum class SymbolKind : uint8_t {
  Value,
  Function,
  Constructor,
  Exception,
  Type,
  Structure,
  Signature,
  Functor,
};

struct OutlineItem {
  std::string name;
  SymbolKind kind = SymbolKind::Value;
  // The whole binding, and the name within it.
  Span span;
  Span nameSpan;
  std::vector<OutlineItem> children;
};

struct FoundSymbol {
  std::string name;
  // Such as "Outer.Inner"; empty at the top level.
  std::string container;
  SymbolKind kind = SymbolKind::Value;
  Location location;
};

struct Edit {
  Location location;
  std::string text;
};

struct Renaming {
  // Why there are no edits.
  std::string refusal;
  std::vector<Edit> edits;
};

struct ShownBinding {
  // Such as "val f: int -> int". It may have several lines.
  std::string text;
  // Without a source, for what is built in.
  Location location;
};

struct CrossReference {
  // Such as "variable", "constructor" or "functor".
  std::string_view kind;
  Location location;
  // Of a value.
  std::string type;
  std::vector<Location> uses;
};

class Analysis;

// One entry under one set of options. It keeps alive the cache entries of its latest question.
// Questions to one project run one at a time, on a large stack; different projects may run at once.
class Project {
 public:
  Project(memo::Caches& caches, Options options);
  Project(const Project&) = delete;
  auto operator=(const Project&) -> Project& = delete;
  ~Project();

  // About the members of `.cm` files that the program does not use, and that a build passes over.
  auto checkUnused(const Input& input) -> std::vector<Diagnostic>;

  // For the questions in `editor/editor.hpp`.
  auto analysis() -> Analysis&;

  // A component of a functor's parameter has its specification, then each argument's definition.
  auto definitions(const Input& input, const Position& at) -> std::vector<Location>;
  // In the order of the program.
  auto references(const Input& input, const Position& at, bool withDefinitions)
      -> std::vector<Location>;
  // The name at the position, if it can be renamed.
  auto renamable(const Input& input, const Position& at) -> std::optional<Span>;
  // It is a record's label, and no variable. The next two take that as `isField`, for a pun is
  // both.
  auto hasFieldAt(const Input& input, const Position& at) -> bool;
  // These two are the steps of `renameIn`. The first gives no edits if there is no name at the
  // position. The second says why edits may change what this program means, or nothing.
  auto renameEdits(const Input& input, const Position& at, std::string_view name, bool isField)
      -> Renaming;
  auto objectionTo(const Input& input, const std::vector<Edit>& edits, std::string_view name,
                   bool isField) -> std::string;
  // Declarations outside the Basis Library whose names contain `query`, in any case.
  auto findSymbols(const Input& input, std::string_view query) -> std::vector<FoundSymbol>;
  // What the program binds at its end. `flat` adds what is in structures, under long names.
  auto bindings(const Input& input, bool flat) -> std::vector<ShownBinding>;
  // What is defined outside libraries, and what that uses of them, in the order of the program.
  auto crossReferences(const Input& input) -> std::vector<CrossReference>;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The declarations of a Standard ML file. It needs no project.
auto outline(const Source& source) -> std::vector<OutlineItem>;

}  // namespace smelt::ide
