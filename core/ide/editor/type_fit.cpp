#include "core/ide/editor/type_fit.hpp"

#include "core/base/small_vector.hpp"

namespace smelt::ide {
namespace {

using elaborate::Form;
using elaborate::Type;

auto saysNothing(Type type) -> bool {
  return type->is(Form::Error) || type->is(Form::Bound) ||
         (type->is(Form::Unknown) && type->labels == nullptr);
}

class FitMatcher {
 public:
  auto matches(Type given, Type wanted) -> bool {
    given = prune(given);
    wanted = prune(wanted);
    if (given == wanted || saysNothing(wanted) || --budget_ < 0) {
      return true;
    }
    if (given->is(Form::Bound)) {
      instances_.resize(std::max<size_t>(instances_.size(), given->index + 1));
      const Type earlier = std::exchange(instances_[given->index], wanted);
      return earlier == nullptr || matches(earlier, wanted);
    }
    if (saysNothing(given) || given->is(Form::Unknown) || wanted->is(Form::Unknown)) {
      return saysNothing(given) || (given->labels != nullptr && wanted->labels != nullptr);
    }
    if (given->form != wanted->form || given->tycon != wanted->tycon ||
        given->labels != wanted->labels || given->is(Form::Rigid)) {
      return false;
    }
    for (size_t index = 0; index < given->arguments.size(); ++index) {
      if (!matches(given->arguments[index], wanted->arguments[index])) {
        return false;
      }
    }
    return true;
  }

 private:
  // Of the scheme's variables.
  SmallVector<Type, 8> instances_;
  int budget_ = 200;
};

}  // namespace

auto fitOf(Type scheme, Type expected) -> Fit {
  if (expected == nullptr || saysNothing(prune(expected))) {
    return Fit::Unknown;
  }
  Fit fit = Fit::Exact;
  for (Type type = prune(scheme); !saysNothing(type); type = prune(type->arguments[1])) {
    if (FitMatcher().matches(type, expected)) {
      return fit;
    }
    if (!type->is(Form::Arrow)) {
      return Fit::None;
    }
    fit = Fit::OnceApplied;
  }
  return Fit::Unknown;
}

}  // namespace smelt::ide
