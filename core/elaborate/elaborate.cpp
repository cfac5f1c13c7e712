#include "core/elaborate/elaborate.hpp"

#include "core/elaborate/project.hpp"

namespace smelt::elaborate {

auto elaborateProgram(memo::Request& request, Files& files, const SourcePtr& entry) -> Result {
  Project project;
  auto [ok, diagnostics] = project.update(request, files, entry);
  Result result{ok, std::move(diagnostics), project.inputs()};
  if (ok) {
    result.program.declarations = project.declarations();
    for (const Key key : project.takeChanges().datatypes) {
      result.program.datatypes.push_back(project.datatype(key));
    }
    for (const SourcePtr& source : result.inputs) {
      std::ranges::move(project.placedIn(source->path(), {0, UINT32_MAX}).functorBodies,
                        std::back_inserter(result.program.functorBodies));
    }
  }
  return result;
}

}  // namespace smelt::elaborate
