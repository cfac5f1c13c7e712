// Who calls a function, and what it calls. Flow analysis knows the calls through function values,
// but only in code that can run, so its findings are joined with the calls by name.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/ide/ide.hpp"

namespace smelt::ide {

// A function, or a declaration outside functions, whose code runs once.
struct Callable {
  std::string name;
  // The structures and functions around it, such as "Shape.area".
  std::string container;
  SymbolKind kind = SymbolKind::Function;
  Location whole;
  Span nameSpan;
  // Where its clauses or its `fn` start, as flow analysis knows it.
  uint32_t code = UINT32_MAX;
  // Its calls count as those of the function around it too.
  bool isAnonymous = false;
};

// Each has the place of the expression that is called, and of the function that it can be.
using FlowCalls = std::vector<std::pair<Location, Location>>;

class CallHierarchy {
 public:
  struct Calls {
    Callable other;
    // In the caller's file.
    std::vector<Span> places;
  };

  CallHierarchy(Analysis& analysis, const Input& input) : analysis_(analysis), input_(input) {}

  // What is declared at the position, or what the name there refers to.
  auto prepare(const Position& at) -> std::vector<Callable>;
  // The one whose name is at the position.
  auto declaredAt(const Position& at) -> std::optional<Callable>;
  auto incoming(const Callable& callee, const FlowCalls& flow) -> std::vector<Calls>;
  auto outgoing(const Callable& caller, const FlowCalls& flow) -> std::vector<Calls>;

 private:
  // Outer ones come first.
  auto callablesIn(const SourcePtr& source) -> const std::vector<Callable>&;
  // The innermost that has a name.
  auto around(const Location& place) -> const Callable*;
  auto calledNamesIn(const Location& range) -> std::vector<Span>;

  Analysis& analysis_;
  const Input& input_;
  std::map<std::string, std::vector<Callable>> callables_;
};

}  // namespace smelt::ide
