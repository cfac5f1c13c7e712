// One action of the rules in clients/bazel: a `smelt` command, its inputs and its outputs.
#pragma once

#include <string>
#include <vector>

namespace smelt::cli {

struct Action {
  struct File {
    // From Bazel's execution root, which is the current folder.
    std::string path;
    // Where the command finds or leaves it, from the folder in which it runs.
    std::string name;
  };

  std::vector<File> inputs;
  std::vector<File> outputs;
  // An empty file to write on success, for a command that has no output.
  std::string stamp;
  std::vector<std::string> arguments;
};

// The words are `--input=PATH` or `--output=PATH`, each followed by `--as=NAME`; `--stamp=PATH`;
// and
// `--argument=WORD`. Throws `protocol::Error` for any other.
auto parseAction(const std::vector<std::string>& words) -> Action;

}  // namespace smelt::cli
