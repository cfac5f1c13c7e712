#include "core/pipeline/missing_symbols.hpp"

#include <fmt/format.h>

#include "core/base/containers.hpp"

namespace smelt::pipeline {
namespace {

auto importedBy(const typed::Exp& exp) -> Symbol {
  if (const auto* function = std::get_if<typed::exp::Import>(&exp.node)) {
    return function->name;
  }
  const auto* address = std::get_if<typed::exp::Address>(&exp.node);
  return address != nullptr ? address->name : Symbol();
}

// An import has no place of its own, but its name stands in quotes unless it has escapes.
auto whereNamed(const typed::Placed& placed, std::string_view symbol) -> Location {
  const typed::Declaration& declaration = *placed.declaration;
  Location start = declaration.place ? placed.locate(declaration.place)
                                     : Location{placed.source, {placed.offset, placed.offset}};
  const std::string_view text = placed.source->text();
  const std::string literal = fmt::format("\"{}\"", symbol);
  for (size_t at = start.span.begin; (at = text.find(literal, at)) != std::string_view::npos;
       ++at) {
    const std::string_view before = text.substr(0, text.find_last_not_of(" \t\r\n", at - 1) + 1);
    if (before.ends_with("_import") || before.ends_with("_symbol") ||
        before.ends_with("_address")) {
      return {placed.source,
              {static_cast<uint32_t>(at), static_cast<uint32_t>(at + literal.size())}};
    }
  }
  return start;
}

}  // namespace

auto reportMissing(std::span<const std::string> symbols,
                   std::span<const typed::Placed> declarations) -> std::vector<Diagnostic> {
  Map<Symbol, const typed::Placed*> users;
  for (const typed::Placed& placed : declarations) {
    for (const typed::Exp& exp : placed.declaration->exps) {
      if (const Symbol name = importedBy(exp); !name.empty()) {
        users.try_emplace(name, &placed);
      }
    }
  }
  std::vector<Diagnostic> errors;
  for (const std::string& symbol : symbols) {
    const auto user = users.find(Symbol(symbol));
    errors.push_back(
        {.location = user != users.end() ? whereNamed(*user->second, symbol) : Location{},
         .message = fmt::format(
             "the program does not link: nothing defines the C symbol `{}`\n"
             "It is not in the C library, libm or GMP. Name the C file or object that defines it "
             "after the program, or its library with `--link-opt -lNAME`.",
             symbol)});
  }
  return errors;
}

}  // namespace smelt::pipeline
