#include "clients/cli/bazel/stage.hpp"

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "clients/cli/command.hpp"
#include "clients/cli/report.hpp"
#include "protocol/endpoint.hpp"
#include "protocol/error.hpp"
#include "protocol/json.hpp"

namespace smelt::cli {
namespace {

namespace fs = std::filesystem;
using protocol::Descriptor;
using protocol::Field;

// An action's files are never written in place, since they may be read-only or have other links.
void replaceByCopy(const std::string& from, const std::string& to) {
  fs::remove_all(to);
  fs::create_directories(protocol::folderOf(to));
  if (!fs::is_directory(from)) {
    fs::copy_file(from, to);
    return;
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(from)) {
    replaceByCopy(entry.path(), fs::path(to) / entry.path().filename());
  }
}

auto newBuffer() -> Descriptor {
  Descriptor buffer(memfd_create("action", MFD_CLOEXEC));
  if (!buffer) {
    protocol::failSystem("cannot hold a command's output");
  }
  return buffer;
}

auto contentsOf(const Descriptor& buffer) -> std::string {
  lseek(buffer.get(), 0, SEEK_SET);
  return protocol::readAll(buffer.get());
}

// The rules declare all of `lib/smelt`, whose folders are links in a build tree.
auto installedFolders() -> std::vector<std::string> {
  const std::string top = protocol::folderOf(protocol::programFolder()) + "/lib/smelt";
  std::vector<std::string> folders = {protocol::canonicalPath(top) + "/"};
  for (const fs::directory_entry& entry : fs::directory_iterator(top)) {
    folders.push_back(protocol::canonicalPath(entry.path()) + "/");
  }
  return folders;
}

// An absolute path, or an installed MLton's library, can still lead outside.
auto complaintsOfUndeclared(const Field& inputs, const std::string& folder) -> std::string {
  std::vector<std::string> allowed = installedFolders();
  allowed.push_back(folder + "/");
  std::string complaints;
  for (const Field& input : inputs.elements()) {
    const std::string path = input.path();
    if (std::ranges::none_of(allowed, [&](const auto& top) { return path.starts_with(top); })) {
      complaints += "smelt: error: the program reads " + path + ", which is no declared input\n";
    }
  }
  return complaints;
}

}  // namespace

auto Stage::run(const Action& action, const Digests& digests) -> ActionResult {
  const std::lock_guard lock(mutex_);
  copyInputs(action, digests);
  ActionResult result = runCommand(action);
  if (result.status == 0) {
    takeOutputs(action);
  } else if (result.messages.find("No such file or directory") != std::string::npos) {
    result.messages += "smelt: note: an action sees only the files of its target and its deps\n";
  }
  return result;
}

void Stage::copyInputs(const Action& action, const Digests& digests) {
  std::map<std::string, std::string> wanted;
  for (const Action::File& input : action.inputs) {
    if (const std::string& path = wanted.emplace(input.name, input.path).first->second;
        path != input.path) {
      protocol::refuse("both " + path + " and " + input.path + " would be " + input.name);
    }
  }
  std::erase_if(copies_, [&](const auto& copy) {
    const bool isGone = !wanted.contains(copy.first);
    if (isGone) {
      fs::remove_all(pathOf(copy.first));
    }
    return isGone;
  });
  for (const auto& [name, path] : wanted) {
    const auto given = digests.find(path);
    const std::string digest = given != digests.end() ? given->second : "";
    if (std::string& copied = copies_[name]; digest.empty() || digest != copied) {
      copied.clear();
      replaceByCopy(path, pathOf(name));
      copied = digest;
    }
  }
  for (const Action::File& output : action.outputs) {
    fs::create_directories(protocol::folderOf(pathOf(output.name)));
  }
}

auto Stage::runCommand(const Action& action) const -> ActionResult {
  std::vector<std::string> command = {protocol::programFolder() + "/smelt"};
  command.insert(command.end(), action.arguments.begin(), action.arguments.end());
  command.emplace_back("--json");
  if (!sharesDaemon_) {
    command.emplace_back("--no-server");
  }
  const Descriptor output = newBuffer();
  const Descriptor errors = newBuffer();
  const int end =
      protocol::waitFor(protocol::start({.arguments = std::move(command),
                                         .descriptors = {-1, output.get(), errors.get()},
                                         .folder = folder_}));
  ActionResult result{WIFEXITED(end) ? WEXITSTATUS(end) : 128 + WTERMSIG(end), contentsOf(errors)};
  if (result.status != 0) {
    return result;
  }
  const protocol::Json answer = protocol::parseJson(contentsOf(output));
  const Field fields(answer, "result");
  if (std::ranges::count(action.arguments, "--stages") > 0) {
    result.messages += stageTable(fields["stages"]);
  }
  if (const std::string more = complaintsOfUndeclared(fields["inputs"], folder_); !more.empty()) {
    return {static_cast<int>(Status::ProgramErrors), result.messages + more};
  }
  return result;
}

void Stage::takeOutputs(const Action& action) const {
  for (const Action::File& output : action.outputs) {
    replaceByCopy(pathOf(output.name), output.path);
    fs::remove(pathOf(output.name));
  }
  if (!action.stamp.empty() && !std::ofstream(action.stamp)) {
    protocol::failSystem("cannot write " + action.stamp);
  }
}

}  // namespace smelt::cli
