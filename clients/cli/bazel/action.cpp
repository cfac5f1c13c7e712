#include "clients/cli/bazel/action.hpp"

#include "protocol/error.hpp"

namespace smelt::cli {
namespace {

void requireInside(const Action::File& file) {
  if (file.name.empty() || file.name.starts_with('/') ||
      ("/" + file.name + "/").find("/../") != std::string::npos) {
    protocol::refuse(file.path + " needs a name within the action's folder, which `" + file.name +
                     "` is not");
  }
}

}  // namespace

auto parseAction(const std::vector<std::string>& words) -> Action {
  Action action;
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string flag = words[at].substr(0, words[at].find('=') + 1);
    std::string value = words[at].substr(flag.size());
    if (flag == "--input=" || flag == "--output=") {
      constexpr std::string_view as = "--as=";
      ++at;
      const bool isNamed = at < words.size() && words[at].starts_with(as);
      auto& files = flag == "--input=" ? action.inputs : action.outputs;
      files.push_back({std::move(value), isNamed ? words[at].substr(as.size()) : ""});
      requireInside(files.back());
    } else if (flag == "--stamp=") {
      action.stamp = std::move(value);
    } else if (flag == "--argument=") {
      action.arguments.push_back(std::move(value));
    } else {
      protocol::refuse("`" + words[at] + "` is no part of an action; are the rules Smelt's own?");
    }
  }
  if (action.arguments.empty() || (action.outputs.empty() && action.stamp.empty())) {
    protocol::refuse("an action needs a command and an output");
  }
  return action;
}

}  // namespace smelt::cli
