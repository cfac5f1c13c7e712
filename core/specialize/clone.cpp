// Cloning: a small function that takes a function gets a copy for each use, so that flow analysis
// keeps the uses apart and shrinking can merge the copy with its argument.
#include "core/specialize/instantiator.hpp"

namespace smelt::specialize {

namespace {

// How much code one use may bring in, through clones within clones.
constexpr size_t cloneBudget = 4 * cloneSizeLimit;

}  // namespace

auto Instantiator::reserveClone(size_t size) -> size_t* {
  size_t* budget = budget_ != nullptr ? budget_ : &budgets_.emplace_back(cloneBudget);
  if (*budget < size) {
    return nullptr;
  }
  *budget -= size;
  return budget;
}

auto Instantiator::clone(const DeclarationInfo& info, const Types& types, Type type)
    -> std::optional<Callee> {
  const typed::Declaration& declaration = *info.declaration;
  for (Frame* open = frame_; open != nullptr; open = open->outer) {
    if (open->declaration != &declaration) {
      continue;
    }
    // Only the innermost frame is sure to be at the same types.
    if (open != frame_ || !open->self) {
      return std::nullopt;
    }
    return workerCallee(signatureOf(declaration.body, originOf(declaration.body, declaration.name)),
                        {}, open->self);
  }
  size_t* budget = reserveClone(specialize::cloneSizeOf(
      declaration, declaration.body, declaration.exps.size() + declaration.patterns.size()));
  if (budget == nullptr) {
    return std::nullopt;
  }
  const Key key = freshKey(declaration.qualifiedName);
  Frame frame = frameOf(declaration, types, key);
  frame.self = builder_.variable(mono::functionLayout(), declaration.name);
  const Scoped inFrame(frame_, &frame);
  const Scoped inBudget(budget_, budget);
  noteContext(declaration.qualifiedName, type);
  const mono::Origin origin = originOf(declaration.body, declaration.name);
  mono::FunctionBindings copy{{frame.self}, {lambda(declaration.body, info.arity, origin, key)}};
  return workerCallee(signatureOf(declaration.body, origin), {std::move(copy)}, frame.self);
}

auto Instantiator::cloneSizeOf(const Template& group) const -> size_t {
  const typed::ExpId first = group.values[0];
  if (!group.isFunctions || group.values.size() != 1 || !catalog_.options().enabled("clone") ||
      !takesFunction(at(first).type, arityAt(first))) {
    return 0;
  }
  return specialize::cloneSizeOf(*frame_->declaration, first,
                                 sizeOf(*frame_->declaration, first, cloneSizeLimit));
}

}  // namespace smelt::specialize
