// The Standard ML parser, without the extensions and with all of them.

#include "core/syntax/parse.hpp"
#include "tests/fuzz/places.hpp"

void smelt::fuzz::test(std::string_view input) {
  for (const uint32_t extensions : {0U, ~0U}) {
    const auto parsed = syntax::parseProgram(input, {extensions});
    for (const syntax::Problem& problem : parsed->problems) {
      expectWithin(problem.span, input);
    }
    for (const syntax::TopDeclaration& declaration : parsed->declarations) {
      expect(!declaration.broken || !parsed->problems.empty(), "a broken declaration is reported");
    }
  }
}
