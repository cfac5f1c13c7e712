#include "core/pipeline/explain/type_text.hpp"

#include <fmt/format.h>

namespace smelt::pipeline {
namespace {

using typed::TypeKind;

constexpr size_t longestType = 80;

class Speller {
 public:
  // It spells at most `room` of a type's nodes.
  Speller(const Compilation& compilation, size_t room) : compilation_(compilation), room_(room) {}

  auto spell(typed::Type type, int precedence) -> std::string;

 private:
  const Compilation& compilation_;
  size_t room_;
};

// Precedence 0 allows an arrow, 1 a tuple, and 2 neither.
auto Speller::spell(typed::Type type, int precedence) -> std::string {
  if (room_ == 0) {
    return "...";
  }
  --room_;
  const Options& options = compilation_.request.options();
  const auto sized = [&](std::string_view structure, std::string_view name,
                         std::string_view usual) {
    return fmt::format("{}{}", name, type->index) == usual
               ? std::string(name)
               : fmt::format("{}{}.{}", structure, type->index, name);
  };
  const auto list = [&](std::string_view separator, int inner) {
    std::string text;
    for (const typed::Type argument : type->arguments) {
      const bool isLast = room_ == 0;
      text += fmt::format("{}{}", text.empty() ? "" : separator, spell(argument, inner));
      if (isLast) {
        break;
      }
    }
    return text;
  };
  const auto bracket = [](bool needed, const std::string& text) {
    return needed ? '(' + text + ')' : text;
  };
  const auto applied = [&](std::string_view name) {
    const bool several = type->arguments.size() > 1;
    return fmt::format("{}{}{}", bracket(several, list(", ", several ? 0 : 2)),
                       type->arguments.empty() ? "" : " ", name);
  };
  switch (type->kind) {
    case TypeKind::Integer:
      return sized("Int", "int", options.defaultInt);
    case TypeKind::Word:
      return sized("Word", "word", options.defaultWord);
    case TypeKind::Real:
      return sized("Real", "real", options.defaultReal);
    case TypeKind::Character:
      return type->index == 8 ? "char" : "WideChar.char";
    case TypeKind::IntInf:
      return options.defaultInt == "intinf" ? "int" : "IntInf.int";
    case TypeKind::Ref:
      return applied("ref");
    case TypeKind::Array:
      return applied("array");
    case TypeKind::Vector:
      return type->arguments[0]->kind == TypeKind::Character && type->arguments[0]->index == 8
                 ? "string"
                 : applied("vector");
    case TypeKind::Continuation:
      return applied("cont");
    case TypeKind::Tuple:
      return type->arguments.empty() ? "unit" : bracket(precedence > 1, list(" * ", 2));
    case TypeKind::Arrow: {
      const std::string parameter = spell(type->arguments[0], 1);
      return bracket(precedence > 0, parameter + " -> " + spell(type->arguments[1], 0));
    }
    case TypeKind::Data:
      return applied(compilation_.project().datatype(type->name)->name.text());
    default:
      return "exn";
  }
}

}  // namespace

auto spellBriefly(const Compilation& compilation, typed::Type type) -> std::string {
  for (size_t room = 24;; room = room * 3 / 4) {
    if (std::string text = Speller(compilation, room).spell(type, 0); text.size() <= longestType) {
      return text;
    }
  }
}

}  // namespace smelt::pipeline
