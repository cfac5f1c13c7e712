#include "core/ssa/stored_function.hpp"

#include "core/base/packing.hpp"

template class smelt::Packed<smelt::ssa::Function>;

namespace smelt::ssa {

StoredFunction::StoredFunction(const FunctionPtr& function, Form form)
    : key(function->key),
      hash(function->hash),
      name(function->name),
      site(function->site),
      escapes(function->escapes),
      initialiser(function->initialiser),
      results(function->results) {
  for (const ValueId parameter : function->blocks[entryBlock].parameters) {
    parameters.push_back(function->values[parameter].rep);
  }
  // Inlining reads the smallest most often.
  constexpr size_t fewValues = 4;
  if (form == Form::Whole || function->values.size() <= fewValues) {
    whole_ = function;
  } else {
    packed_ = Packed(*function);
  }
}

auto StoredFunction::whole() const -> FunctionPtr {
  return whole_ ? whole_ : std::make_shared<const Function>(packed_.unpack());
}

auto StoredFunction::copy() const -> Function { return whole_ ? *whole_ : packed_.unpack(); }

auto store(const FunctionPtr& function, StoredFunction::Form form) -> StoredPtr {
  return std::make_shared<const StoredFunction>(function, form);
}

auto programOf(const std::vector<StoredPtr>& functions, Key main) -> Program {
  Program program{.main = main};
  for (const StoredPtr& function : functions) {
    program.functions.push_back(function->whole());
  }
  return program;
}

}  // namespace smelt::ssa
