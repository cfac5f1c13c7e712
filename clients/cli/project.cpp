#include "clients/cli/project.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <span>

#include "protocol/os/system.hpp"
#include "protocol/project_file.hpp"

namespace smelt::cli {
namespace {

auto nearestOf(std::span<const std::string_view> names, std::string folder) -> std::string {
  for (;; folder = protocol::folderOf(folder)) {
    for (const std::string_view name : names) {
      std::error_code ignored;
      if (std::string path = protocol::joinPath(folder, name);
          std::filesystem::is_regular_file(path, ignored)) {
        return path;
      }
    }
    if (folder == "/" || protocol::isTopOfCheckout(folder)) {
      return "";
    }
  }
}

}  // namespace

// Millet's settings are made to please Millet, so they do not change a build that names its entry.
auto projectFileOf(const std::string& entry) -> std::string {
  return nearestOf(std::span(protocol::projectFileNames).first(1),
                   protocol::canonicalPath(protocol::folderOf(protocol::absolutePath(entry))));
}

auto takeProjectEntry(Command& command) -> bool {
  const std::string here = protocol::currentFolder();
  const std::string path = nearestOf(protocol::projectFileNames, here);
  if (path.empty()) {
    return false;
  }
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) {
    protocol::refuse("cannot read " + path + ": " + std::generic_category().message(errno));
  }
  const std::string entry = protocol::ProjectFile(path, protocol::readAll(file.get())).entry();
  if (entry.empty()) {
    protocol::refuse("ENTRY is required, because " + path + " does not name one entry");
  }
  command.entry = std::filesystem::path(entry).lexically_relative(here);
  command.projectFile = path;
  command.hasProjectEntry = true;
  return true;
}

}  // namespace smelt::cli
