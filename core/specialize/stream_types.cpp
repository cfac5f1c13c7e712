#include "core/specialize/stream_types.hpp"

#include <algorithm>

namespace smelt::specialize {
namespace {

class StreamSearch {
 public:
  explicit StreamSearch(Reader& reader) : reader_(reader) {}

  // The first `behindLink` datatypes of the path lie before its latest ref, array or function.
  auto finds(typed::Type type, size_t behindLink) -> bool {
    using enum typed::TypeKind;
    if (++steps_ > mostSteps) {
      return false;
    }
    switch (type->kind) {
      case Data:
        return findsInDatatype(type, behindLink);
      case Ref:
      case Array:
      case Arrow:
        return finds(type->arguments.back(), path_.size());
      default:
        return std::ranges::any_of(type->arguments,
                                   [&](typed::Type part) { return finds(part, behindLink); });
    }
  }

 private:
  static constexpr size_t mostSteps = 40;

  auto findsInDatatype(typed::Type type, size_t behindLink) -> bool {
    if (const auto again = std::ranges::find(path_, type); again != path_.end()) {
      return static_cast<size_t>(again - path_.begin()) < behindLink;
    }
    if (type == typed::boolType()) {
      return false;
    }
    const size_t count = reader_.datatype(type->name).datatype->constructors.size();
    path_.push_back(type);
    bool isFound = false;
    for (uint32_t index = 0; !isFound && index < count; ++index) {
      const typed::Type argument = reader_.argumentOf(type, index);
      isFound = argument != nullptr && finds(argument, behindLink);
    }
    path_.pop_back();
    return isFound;
  }

  Reader& reader_;
  std::vector<typed::Type> path_;
  size_t steps_ = 0;
};

}  // namespace

auto holdsStream(Reader& reader, typed::Type type) -> bool {
  return StreamSearch(reader).finds(type, 0);
}

auto mayHoldStream(typed::Type type) -> bool {
  constexpr uint32_t largestSearched = 64;
  const bool isDeclared = type->kind == typed::TypeKind::Data && type->name != typed::boolKey &&
                          type->name != typed::listKey;
  return isDeclared || type->size > largestSearched ||
         std::ranges::any_of(type->arguments, mayHoldStream);
}

auto namesStream(Reader& reader, Key function) -> bool {
  return std::ranges::any_of(reader.body(function).exps, [&](const typed::Exp& exp) {
    const auto* const global = std::get_if<typed::exp::Global>(&exp.node);
    if (global == nullptr || !exp.type->closed || !mayHoldStream(exp.type)) {
      return false;
    }
    const DeclarationInfo& named = reader.declaration(global->declaration);
    return named.kind == DeclarationInfo::Kind::Value && !named.declaration->inBasis &&
           holdsStream(reader, exp.type);
  });
}

}  // namespace smelt::specialize
