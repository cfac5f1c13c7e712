// The source's words for parts of an optimised function.
#pragma once

#include <optional>
#include <string>

#include "core/pipeline/compilation.hpp"
#include "core/ssa/places.hpp"

namespace smelt::pipeline {

class CodeNames {
 public:
  CodeNames(const Compilation& compilation, const ssa::Function& function)
      : compilation_(compilation), function_(function) {}

  auto compilation() const -> const Compilation& { return compilation_; }
  auto function() const -> const ssa::Function& { return function_; }

  auto locate(debug::Place place) const -> std::optional<Location>;
  // Such as " at table.sml:12", or nothing.
  auto at(debug::Place place) const -> std::string;
  // The text there if it is one name or operator, or nothing.
  auto wordAt(debug::Place place) const -> std::string_view;
  // Null if the place is no expression's.
  auto expressionAt(debug::Place place) const -> const typed::Exp*;
  auto declarationAt(debug::Place place) const -> typed::DeclarationPtr;

  // Such as "`step`" or "the `fn` at table.sml:12", for any function that the program had.
  auto ofFunction(Key function) const -> std::string;
  // What the instruction makes, without an article.
  auto ofAllocation(const ssa::Instruction& allocation) const -> std::string;

 private:
  auto ofClosure(Key function) const -> std::string;
  auto ofSequence(const ssa::Instruction& allocation) const -> std::string;
  auto ofRebuilt(const ssa::Instruction& allocation) const -> std::string;

  const Compilation& compilation_;
  const ssa::Function& function_;
};

// The function whose closure the instruction makes, if that is one function.
auto closureMadeBy(const ssa::Function& function, const ssa::Instruction& instruction) -> Key;

// "a tuple", "an array".
auto withArticle(const std::string& noun) -> std::string;

}  // namespace smelt::pipeline
