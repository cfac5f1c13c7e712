// An editor's questions about one place or one file. They work in a program with errors.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/ide/ide.hpp"

namespace smelt::ide {

// hover.cpp

struct Hover {
  Span span;
  // Standard ML, such as "val map : ('a -> 'b) -> 'a list -> 'b list". It may have several lines.
  std::string text;
  // Here and below: Markdown as the user wrote it, so not fit to stand beside other text.
  std::string documentation;
};

struct TypeHint {
  // Just after the variable.
  uint32_t offset = 0;
  std::string type;
};

auto hoverAt(Analysis& analysis, const Input& input, const Position& at) -> std::optional<Hover>;
// For the variables that `val` and `fun` bind within `span`, unless they are annotated.
auto typeHintsIn(Analysis& analysis, const Input& input, const Source& source, Span span)
    -> std::vector<TypeHint>;

// completion.cpp

struct Completions {
  enum class Role : uint8_t { Name, Field, Keyword, File, Folder };
  struct Item {
    std::string name;
    Role role = Role::Name;
    // Of a `Name`.
    SymbolKind kind = SymbolKind::Value;
    // The type of a value or a field.
    std::string detail;
    std::string documentation;
    // Far down the list, `documentationFor` these gives it.
    Key origin;
    uint32_t through = 0;
  };

  // The part of a name that has been typed, which an item replaces.
  Span span;
  // Those that start with that part in any case, the likeliest first.
  std::vector<Item> items;
};

auto completionsAt(Analysis& analysis, const Input& input, const Position& at) -> Completions;
auto documentationFor(Analysis& analysis, const Input& input, const SourcePtr& source, Key origin,
                      uint32_t through) -> std::string;

// signature_help.cpp

struct SignatureHelp {
  // Such as "substring : string * int * int -> string".
  std::string label;
  // Within the label: each curried parameter, or each component of one that is a tuple or a record.
  std::vector<Span> parameters;
  size_t active = 0;
  std::string documentation;
};

// About the innermost call that has the position in an argument, or just before a missing one.
auto signatureHelpAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::optional<SignatureHelp>;

// navigation.cpp

struct Highlight {
  Span span;
  bool isDefinition = false;
};

// A component of a functor's parameter has its specification, then each argument's definition.
auto definitionsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location>;
// Of the types that make up the type at the position; those of the Basis only if there is no other.
auto typeDefinitionsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location>;
// What meets a specification, or the structures and functors that a signature is ascribed to.
auto implementationsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Location>;
// The references within the file, in its order.
auto highlightsAt(Analysis& analysis, const Input& input, const Position& at)
    -> std::vector<Highlight>;

// name_kinds.cpp

struct ClassifiedName {
  enum class Kind : uint8_t {
    Variable,
    Parameter,
    Function,
    Constructor,
    Field,
    Type,
    TypeVariable,
    Structure,
    Signature,
    Functor,
  };

  Span span;
  Kind kind = Kind::Variable;
  bool isDefinition = false;
  bool inBasis = false;
};

// Those that start within `span`, in order.
auto classifyNames(Analysis& analysis, const Input& input, const Source& source, Span span)
    -> std::vector<ClassifiedName>;

// folding.cpp

// Both lines count from zero. The first stays visible.
struct Fold {
  uint32_t first = 0;
  uint32_t last = 0;
  bool isComment = false;
};

// In the order of their first lines, which differ. It needs no program.
auto foldsOf(const Source& source) -> std::vector<Fold>;

// ../fixes

struct Fix {
  std::string title;
  // In the document.
  std::vector<Edit> edits;
  // What it mends, if anything.
  std::optional<Diagnostic> diagnostic;
};

// For the diagnostics that touch the span, and then for what is at its start.
auto fixesIn(Analysis& analysis, const Input& input, const Location& selection) -> std::vector<Fix>;

// description_paths.cpp. These are for `.mlb` and `.cm` files, and need no program.

struct PathLink {
  Span span;
  SourcePtr target;
};

// The paths that lead to a file.
auto linksIn(const Options& options, Files& files, const SourcePtr& description)
    -> std::vector<PathLink>;
auto pathCompletionsAt(const Options& options, Files& files, const Position& at) -> Completions;

}  // namespace smelt::ide
