#include "clients/cli/watch/c_headers.hpp"

#include <fstream>
#include <sstream>

#include "protocol/os/paths.hpp"

namespace smelt::cli {
namespace {

// Empty unless the line is an `#include` with quotes.
auto includedBy(const std::string& line) -> std::string {
  std::istringstream rest(line);
  std::string word;
  std::string name;
  char first = 0;
  const bool isQuoted = rest >> first && first == '#' && std::getline(rest >> std::ws, word, '"') &&
                        std::getline(rest, name, '"');
  return isQuoted && word.substr(0, word.find_last_not_of(" \t") + 1) == "include" ? name : "";
}

void addHeadersOf(const std::string& path, std::set<std::string>& found) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (const std::string name = includedBy(line); !name.empty()) {
      const auto [header, isNew] =
          found.insert(protocol::canonicalPath(protocol::joinPath(protocol::folderOf(path), name)));
      if (isNew) {
        addHeadersOf(*header, found);
      }
    }
  }
}

}  // namespace

auto withCHeaders(const std::vector<std::string>& files) -> std::set<std::string> {
  std::set<std::string> found;
  for (const std::string& file : files) {
    const std::string& path = *found.insert(protocol::absolutePath(file)).first;
    if (path.ends_with(".c") || path.ends_with(".S")) {
      addHeadersOf(path, found);
    }
  }
  return found;
}

}  // namespace smelt::cli
