// The parser of the first-order IR and its verifier. What both accept must print and parse back.

#include "core/base/error.hpp"
#include "core/ssa/text.hpp"
#include "core/ssa/verify.hpp"
#include "tests/fuzz/target.hpp"

void smelt::fuzz::test(std::string_view input) {
  ssa::Program program;
  try {
    program = ssa::parse(input);
  } catch (const ssa::ParseError&) {
    return;
  }
  try {
    ssa::verify(program, "parse");
  } catch (const InternalError&) {
    return;
  }
  const std::string printed = ssa::print(program);
  const ssa::Program again = ssa::parse(printed);
  ssa::verify(again, "print");
  expect(ssa::print(again) == printed, "printed IR parses back to itself");
}
