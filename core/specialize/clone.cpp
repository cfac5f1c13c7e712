// Cloning: a small function that takes a function gets a copy for each use, so that flow analysis
// keeps the uses apart and shrinking can merge the copy with its argument. A larger one gets a
// copy for each use that a profile shows to be hot.
#include "core/base/heat.hpp"
#include "core/specialize/instantiator.hpp"

namespace smelt::specialize {

namespace {

// How much code all the hot uses in one instance may bring in.
constexpr size_t hotCloneBudget = 6 * hotCloneSizeLimit;

}  // namespace

auto Instantiator::reserveClone(size_t size) -> size_t* {
  size_t* budget = budget_ != nullptr ? budget_ : &budgets_.emplace_back(cloneBudget);
  if (*budget < size) {
    return nullptr;
  }
  *budget -= size;
  return budget;
}

auto Instantiator::reserveHotClone(size_t size, uint8_t heat) -> bool {
  if (size == 0 || heat < heat::warm || hotClonesSize_ + size > hotCloneBudget) {
    return false;
  }
  hotClonesSize_ += size;
  return true;
}

auto Instantiator::clone(const DeclarationInfo& info, size_t size, const Types& types, Type type,
                         uint8_t heat) -> std::optional<Callee> {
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
  size_t* budget = size != 0 ? reserveClone(size) : nullptr;
  if (budget == nullptr && !reserveHotClone(wholeSizeOf(declaration), heat)) {
    return std::nullopt;
  }
  const Key key = freshKey(declaration.qualifiedName);
  Frame frame = frameOf(info, types, key);
  frame.heatOfUse = declaration.inBasis ? std::optional(heat) : std::nullopt;
  frame.self = builder_.variable(mono::functionLayout(), declaration.name);
  const Scoped inFrame(frame_, &frame);
  const Scoped inBudget(budget_, budget);
  noteContext(declaration.qualifiedName, type);
  const mono::Origin origin = originOf(declaration.body, declaration.name);
  mono::FunctionBindings copy{{frame.self}, {lambda(declaration.body, info.arity, origin, key)}};
  return workerCallee(signatureOf(declaration.body, origin), {std::move(copy)}, frame.self);
}

void Instantiator::setCloneSizes(Template& group) const {
  const typed::Declaration& declaration = *frame_->declaration;
  const typed::ExpId first = group.values[0];
  if (!group.isFunctions || group.values.size() != 1 || !catalog_.options().enabled("clone") ||
      !takesFunction(at(first).type, arityAt(first))) {
    return;
  }
  const size_t size = sizeOf(declaration, first, hotCloneSizeLimit);
  group.cloneSize = cloneSizeOf(declaration, first, size);
  group.hotCloneSize = isClonedWhereHot(declaration, first, size, frame_->advice) ? size : 0;
}

}  // namespace smelt::specialize
