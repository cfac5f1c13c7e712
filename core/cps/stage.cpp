#include "core/cps/stage.hpp"

#include <algorithm>

#include "core/base/code_options.hpp"
#include "core/cps/convert.hpp"
#include "core/cps/shrink.hpp"
#include "core/cps/verify.hpp"

namespace smelt::cps {
namespace {

struct Conversion {
  static constexpr memo::Work work{memo::Stage::Cps, "an instance"};
  memo::Choices choices;
  const mono::Instance* source;

  auto compute() const -> Instance {
    Instance instance = convert(*source);
    const bool shrinks = choices.options().enabled("shrink") && choices.spendFuel();
    if (choices.options().verify) {
      Instance converted = instance;
      tidy(converted);
      verify(converted, "cps");
    }
    if (shrinks) {
      shrink(choices, instance);
    }
    tidy(instance);
    if (shrinks && choices.options().verify) {
      verify(instance, "shrink");
    }
    instance.blocks.shrink();
    instance.variables.shrink();
    instance.resolved.shrink_to_fit();
    for (Block& block : instance.blocks) {
      block.statements.shrink_to_fit();
    }
    return instance;
  }
};

}  // namespace

void Stage::update(memo::Request& request) {
  request.enter(memo::Stage::Cps);
  const auto changes = sources_.changes();
  std::vector<InstancePtr> made(changes.size());
  request.forEach(changes.size(), [&](size_t index) {
    if (const mono::InstancePtr& source = changes[index].after) {
      made[index] = request.memo(Conversion{request.choices(), source.get()});
    }
  });
  size_t visited = 0;
  for (size_t index = 0; index < changes.size(); ++index) {
    visited += made[index] ? 1 : 0;
    instances_.set(changes[index].key, std::move(made[index]));
  }
  sources_.clear();
  request.count(memo::Stage::Cps, 0, instances_.size() - visited);
}

}  // namespace smelt::cps
