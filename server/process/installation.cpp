#include "server/process/installation.hpp"

#include "protocol/endpoint.hpp"
#include "protocol/os/system.hpp"

namespace smelt::server {
namespace {

auto installed(const std::string& name) -> std::string {
  const std::string prefix = protocol::folderOf(protocol::programFolder());
  return protocol::canonicalPath(protocol::joinPath(prefix, "lib/smelt/" + name));
}

}  // namespace

auto basisFolder() -> const std::string& {
  static const std::string path = installed("basis");
  return path;
}

auto librariesFolder() -> const std::string& {
  static const std::string path = installed("libraries");
  return path;
}

auto includeFolder() -> const std::string& {
  static const std::string path = installed("include");
  return path;
}

auto runtimeLibrary() -> const std::string& {
  static const std::string path = installed("libsmelt-runtime.a");
  return path;
}

auto startUpLibrary() -> const std::string& {
  static const std::string path = installed("libsmelt-start.a");
  return path;
}

}  // namespace smelt::server
