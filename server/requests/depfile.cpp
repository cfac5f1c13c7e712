#include "server/requests/depfile.hpp"

#include <algorithm>
#include <filesystem>
#include <functional>

#include "protocol/error.hpp"
#include "protocol/os/paths.hpp"
#include "protocol/uri.hpp"
#include "server/link/outputs.hpp"

namespace smelt::server {
namespace {

[[noreturn]] void refuseName(const std::string& path) {
  protocol::refuse("a depfile cannot name `" + path + "`: Make would take it for syntax");
}

auto escapedForMake(const std::string& path) -> std::string {
  // These would start a recipe, order-only inputs or an archive's member.
  if (path.find_first_of("\n\r\t;|") != std::string::npos || path.ends_with('\\') ||
      path.ends_with(')')) {
    refuseName(path);
  }
  std::string text;
  size_t backslashes = 0;
  for (const char c : path) {
    if (std::string_view(" #:*?[").find(c) != std::string_view::npos) {
      text.append(backslashes + 1, '\\');
    } else if (c == '$') {
      text += '$';
    }
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

// Counts the characters that have no spelling which both Make and Ninja read everywhere.
auto awkwardness(const std::string& path) -> ptrdiff_t {
  return std::ranges::count_if(path, [](char c) {
    return std::string_view("\n\r\t\"%&'*;<=>?[\\^`|").find(c) != std::string_view::npos;
  });
}

// An absolute name is right wherever the build tool runs, so it stays unless the other is plainer.
auto plainestName(const std::string& path, const std::string& folder) -> std::string {
  if (awkwardness(path) == 0) {
    return path;
  }
  const std::string relative = std::filesystem::path(path).lexically_relative(folder);
  return awkwardness(relative) < awkwardness(path) ? relative : path;
}

auto hasEqualsSign(const std::string& name) -> bool { return name.find('=') != std::string::npos; }

auto rulesFor(const std::string& target, std::vector<std::string> inputs) -> std::string {
  // In the target or the first input, `=` would make the rule an assignment.
  std::ranges::stable_partition(inputs, std::not_fn(hasEqualsSign));
  if (hasEqualsSign(target) || (!inputs.empty() && hasEqualsSign(inputs.front()))) {
    refuseName(hasEqualsSign(target) ? target : inputs.front());
  }
  std::string rule = escapedForMake(target) + ":";
  // With these, Make goes on when an input has been deleted.
  std::string emptyRules;
  for (const std::string& input : inputs) {
    rule += " \\\n  " + escapedForMake(input);
    // It would be a pattern rule, or an assignment.
    if (input.find_first_of("%=") == std::string::npos) {
      emptyRules += "\n" + escapedForMake(input) + ":\n";
    }
  }
  return rule + "\n" + emptyRules;
}

auto depfileText(const Depfile& depfile, const protocol::Field& inputUris,
                 const std::vector<std::string>& outputs) -> std::string {
  if (std::ranges::find(outputs, depfile.path) != outputs.end()) {
    protocol::refuse("the depfile " + depfile.path + " is also the output");
  }
  std::vector<std::string> names;
  for (const protocol::Field& uri : inputUris.elements()) {
    const std::string path = protocol::pathOf(uri.string()).value_or("");
    if (protocol::isSameFile(path, depfile.path)) {
      protocol::refuse("the depfile " + depfile.path + " is also an input");
    }
    // Text that the client sent may be in no file.
    if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
      names.push_back(plainestName(path, depfile.folder));
    }
  }
  return rulesFor(depfile.target, std::move(names));
}

}  // namespace

auto readDepfile(const protocol::Field& params, const Client& client) -> std::optional<Depfile> {
  const protocol::Field field = params["depfile"];
  if (!field) {
    return std::nullopt;
  }
  Depfile depfile{
      .path = protocol::canonicalPath(field["uri"].path()),
      .folder = protocol::canonicalPath(field["folder"] ? field["folder"].path() : client.folder)};
  const std::string output = params["output"].path();
  if (field["target"]) {
    depfile.target = protocol::percentDecode(field["target"].string());
  } else if (awkwardness(output) == 0) {
    depfile.target = output;
  } else {
    depfile.target = plainestName(protocol::canonicalPath(output), depfile.folder);
  }
  return depfile;
}

StagedDepfile::StagedDepfile(const Depfile& depfile, const protocol::Field& inputUris,
                             const std::vector<std::string>& outputs, const Client& client)
    : text_(depfileText(depfile, inputUris, outputs)), mode_(0666 & ~client.umask) {
  if (!keepIfSame(depfile.path, text_, mode_, {})) {
    file_.emplace(depfile.path);
  }
}

void StagedDepfile::commit() {
  if (file_) {
    file_->commit(text_, mode_);
  }
}

}  // namespace smelt::server
