#include "server/workspace/workspace_programs.hpp"

namespace smelt::server {
namespace {

// With more than this many, those that the latest job has not used are let go.
constexpr size_t otherProgramsKept = 16;

}  // namespace

WorkspacePrograms::~WorkspacePrograms() {
  if (!used_.empty() && setting_.workspace.others.size() > otherProgramsKept) {
    std::erase_if(setting_.workspace.others,
                  [&](const auto& other) { return !used_.contains(other.first); });
  }
}

auto WorkspacePrograms::including(const std::string& path) -> std::vector<ide::Program> {
  std::vector<ide::Program> programs;
  for (const FoundProgram& found : othersWith(path)) {
    const SourcePtr entry = input_.files.read(found.entry).source;
    if (!entry) {
      continue;
    }
    Workspace::Other& other = setting_.workspace.others[found.entry];
    if (used_.insert(found.entry).second && (!other.project || other.options != found.options)) {
      other = {found.options, std::make_unique<ide::Project>(setting_.caches, found.options)};
    }
    programs.push_back({*other.project, {input_.files, entry, input_.cancelled}});
  }
  return programs;
}

auto WorkspacePrograms::othersWith(const std::string& path) -> std::vector<FoundProgram> {
  std::vector<FoundProgram> found =
      setting_.projects.programsWith(path, setting_.document, setting_.inquirer);
  std::erase_if(found, [&](const FoundProgram& it) { return it.entry == input_.entry->path(); });
  return found;
}

auto WorkspacePrograms::sources() -> std::vector<std::string> {
  return setting_.projects.sourcesAround(setting_.document, setting_.inquirer);
}

}  // namespace smelt::server
