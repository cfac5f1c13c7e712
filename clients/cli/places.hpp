// The protocol's places as a person reads them: lines and characters from 1, paths from the current
// folder, and the source line with the place marked. It reads the files from disk.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "clients/cli/terminal.hpp"
#include "protocol/position.hpp"

namespace smelt::cli {

class Places {
 public:
  // From now on, this stands for what is on disk at `uri`.
  static void supply(const std::string& uri, const std::string& text);

  // Relative if the file is under the current folder.
  auto pathOf(const std::string& uri) const -> std::string;
  // `FILE:LINE:COLUMN`.
  auto label(const std::string& uri, protocol::Position position) -> std::string;
  // Two lines, or nothing if the file lacks that line.
  auto excerpt(const std::string& uri, protocol::Range range, const Terminal& terminal, Style style)
      -> std::string;
  // The start of a line, without its indentation.
  auto brief(const std::string& uri, uint32_t line) -> std::string;
  // `line` and `column` count from 1.
  auto positionOf(const std::string& uri, uint32_t line, uint32_t column) -> protocol::Position;
  auto lineCount(const std::string& uri) -> size_t { return linesOf(uri).size(); }

 private:
  auto linesOf(const std::string& uri) -> const std::vector<std::string>&;
  auto lineOf(const std::string& uri, uint32_t line) -> std::string_view;

  std::map<std::string, std::vector<std::string>> lines_;
};

}  // namespace smelt::cli
