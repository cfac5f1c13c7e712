// Project files, which name a program's entry and options: Smelt's `smelt.toml`, and what Smelt can
// use of Millet's `millet.toml`.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "protocol/error.hpp"
#include "protocol/json.hpp"

namespace smelt::protocol {

// In the order of preference.
constexpr std::array<std::string_view, 2> projectFileNames{"smelt.toml", "millet.toml"};

// Its `what` starts with the place.
class ProjectFileError : public Error {
 public:
  ProjectFileError(const std::string& file, Position place, const std::string& message);

  std::string path;
  // The column counts characters.
  Position position;
  std::string complaint;
};

class ProjectFile {
 public:
  // `path` is absolute, and its name says which kind of file it is. Throws `ProjectFileError`.
  ProjectFile(std::string path, std::string_view text);

  auto path() const -> const std::string& { return path_; }
  // Absolute. Empty if it names none, or has a pattern that may name several.
  auto entry() const -> std::string { return isPattern_ ? "" : entry_; }
  auto hasPattern() const -> bool { return isPattern_; }
  // `entry` is canonical in both.
  auto names(const std::string& entry) const -> bool;
  // As the `options` of a request.
  auto optionsFor(const std::string& entry) const -> Json;
  // For an error about those options, which starts with the name of one.
  auto blame(const Error& error) const -> ProjectFileError;

 private:
  class Reader;

  std::string path_;
  std::string entry_;
  bool isPattern_ = false;
  Json options_ = Json::object();
  // Path variables whose values start from the entry's folder.
  std::map<std::string, std::string> besideEntry_;
  // By the name of an option.
  std::map<std::string, Position> places_;
};

// Whether a search for project files and programs goes no further up than this folder.
auto isTopOfCheckout(const std::string& folder) -> bool;

// The options of `later` after those of `earlier`: lists and tables are joined, and other values
// replaced. Either may be null.
auto joinOptions(Json earlier, const Json& later) -> Json;

}  // namespace smelt::protocol
