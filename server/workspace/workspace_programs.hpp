// The programs of an editor's workspace, as one job sees them.
#pragma once

#include <string>
#include <vector>

#include "core/ide/programs.hpp"
#include "server/workspace/find_entry.hpp"
#include "server/workspace/workspaces.hpp"

namespace smelt::server {

class WorkspacePrograms final : public ide::Programs {
 public:
  struct Setting {
    Projects& projects;
    memo::Caches& caches;
    Workspace& workspace;
    Inquirer inquirer;
    // The job's, if it has one.
    const std::string& document;
  };

  WorkspacePrograms(Setting setting, ide::Input input)
      : setting_(std::move(setting)), input_(std::move(input)) {}
  WorkspacePrograms(const WorkspacePrograms&) = delete;
  auto operator=(const WorkspacePrograms&) -> WorkspacePrograms& = delete;
  ~WorkspacePrograms() override;

  auto current() -> ide::Program override { return {*setting_.workspace.project, input_}; }
  auto including(const std::string& path) -> std::vector<ide::Program> override;
  auto sources() -> std::vector<std::string> override;

  // The programs but the current one that include a file, the best first. None is elaborated.
  auto othersWith(const std::string& path) -> std::vector<FoundProgram>;

 private:
  Setting setting_;
  ide::Input input_;
  // The entries of the other programs that it has given out.
  Set<std::string> used_;
};

}  // namespace smelt::server
