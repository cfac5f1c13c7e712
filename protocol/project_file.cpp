#include "protocol/project_file.hpp"

#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "protocol/options.hpp"
#include "protocol/os/paths.hpp"
#include "protocol/uri.hpp"

namespace smelt::protocol {
namespace {

constexpr int64_t latestProjectVersion = 1;

// Millet's names for the extensions of Successor ML, with their annotations.
constexpr auto milletExtensions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"do-dec", "allowDoDecls"},
    {"exp-row-pun", "allowRecordPunExps"},
    {"opt-bar", "allowOptBar"},
    {"opt-semi", "allowOptSemicolon"},
    {"or-pat", "allowOrPats"},
    {"sig-withtype", "allowSigWithtype"},
    {"vector", "allowVectorExps"},
    {"vector", "allowVectorPats"},
});

auto startOf(const toml::source_region& region) -> Position {
  return {std::max(region.begin.line, 1U) - 1, std::max(region.begin.column, 1U) - 1};
}

auto resolve(const std::string& folder, const std::string& path) -> std::string {
  return std::filesystem::path(joinPath(folder, path)).lexically_normal();
}

}  // namespace

class ProjectFile::Reader {
 public:
  explicit Reader(ProjectFile& file) : file_(file), folder_(folderOf(file.path_)) {}

  void readSmelt(const toml::table& top) {
    readVersion(top);
    for (const auto& [key, value] : top) {
      if (key == "entry") {
        file_.entry_ = resolve(folder_, text(value, "entry"));
      } else if (key == "options") {
        for (const auto& [name, option] : table(value, "options")) {
          readOption(name, option);
        }
      } else if (key != "version") {
        fail(key.source(),
             "`" + std::string(key.str()) + "` is unknown; there are version, entry and options");
      }
    }
  }

  // Its other settings, and its version, are Millet's to judge.
  void readMillet(const toml::table& top) {
    if (const toml::node* const root = top["workspace"]["root"].node()) {
      const std::string written = text(*root, "workspace.root");
      file_.isPattern_ = written.find_first_of("*?[") != std::string::npos;
      file_.entry_ = file_.isPattern_ ? resolve("", written) : resolve(folder_, written);
    }
    if (const toml::node* const variables = top["workspace"]["path-vars"].node()) {
      for (const auto& [name, value] : table(*variables, "workspace.path-vars")) {
        readMilletVariable(std::string(name.str()), value);
      }
    }
    for (const auto& [name, annotation] : milletExtensions) {
      if (top["language"]["successor-ml"][name].value_or(false)) {
        file_.options_["defaultAnnotations"].push_back(std::string(annotation) + " true");
      }
    }
  }

 private:
  [[noreturn]] void fail(const toml::source_region& place, const std::string& message) const {
    throw ProjectFileError(file_.path_, startOf(place), message);
  }

  [[noreturn]] void mustBe(const toml::node& node, const std::string& name,
                           const std::string& expected) const {
    fail(node.source(), "`" + name + "` must be " + expected);
  }

  auto text(const toml::node& node, const std::string& name) const -> std::string {
    if (!node.is_string()) {
      mustBe(node, name, "a string");
    }
    return node.as_string()->get();
  }

  auto table(const toml::node& node, const std::string& name) const -> const toml::table& {
    if (!node.is_table()) {
      mustBe(node, name, "a table");
    }
    return *node.as_table();
  }

  void readVersion(const toml::table& top) const {
    const toml::node* const version = top.get("version");
    if (version == nullptr) {
      fail({}, "the file must start with `version = " + std::to_string(latestProjectVersion) + "`");
    }
    if (!version->is_integer() || version->as_integer()->get() < 1) {
      mustBe(*version, "version", "a whole number from 1 up");
    }
    if (version->as_integer()->get() > latestProjectVersion) {
      fail(version->source(), "this version needs a newer Smelt; this one reads up to version " +
                                  std::to_string(latestProjectVersion));
    }
  }

  void readOption(const toml::key& key, const toml::node& value) {
    const std::string name = "options." + std::string(key.str());
    const auto* const form = std::ranges::find(optionForms, key.str(), &OptionForm::field);
    if (form == optionForms.end()) {
      std::string known;
      for (const OptionForm& other : optionForms) {
        known.append(known.empty() ? "" : ", ").append(other.field);
      }
      fail(key.source(), "`" + name + "` is no option; they are " + known);
    }
    file_.places_[std::string(form->field)] = startOf(value.source());
    file_.options_[std::string(form->field)] = valueOf(*form, value, name);
  }

  auto valueOf(const OptionForm& form, const toml::node& value, const std::string& name) const
      -> Json {
    switch (form.shape) {
      case OptionForm::Shape::Switch:
        if (!value.is_boolean()) {
          mustBe(value, name, "true or false");
        }
        return value.as_boolean()->get();
      case OptionForm::Shape::Number:
        if (!value.is_integer() || value.as_integer()->get() < 0) {
          mustBe(value, name, "a whole number from zero up");
        }
        return static_cast<uint64_t>(value.as_integer()->get());
      case OptionForm::Shape::List:
        return listOf(value, name);
      case OptionForm::Shape::Table:
        return definitionsOf(table(value, name), name, form.option == Option::PathVariables);
      default:
        return form.field == "profile" ? uriOf(resolve(folder_, text(value, name)))
                                       : text(value, name);
    }
  }

  auto listOf(const toml::node& value, const std::string& name) const -> Json {
    if (!value.is_array()) {
      mustBe(value, name, "an array of strings");
    }
    Json list = Json::array();
    for (const toml::node& element : *value.as_array()) {
      list.push_back(text(element, name + "[" + std::to_string(list.size()) + "]"));
    }
    return list;
  }

  // As on the command line, a path variable is made absolute only if it names a folder.
  auto definitionsOf(const toml::table& values, const std::string& name, bool arePaths) const
      -> Json {
    Json all = Json::object();
    for (const auto& [key, value] : values) {
      const std::string written = value.is_integer()   ? std::to_string(value.as_integer()->get())
                                  : value.is_boolean() ? (**value.as_boolean() ? "true" : "false")
                                                       : text(value, name + "." + std::string(key));
      const std::string folder = joinPath(folder_, written);
      all[std::string(key.str())] =
          arePaths && !written.empty() && isFolder(folder) ? uriOf(folder) : written;
    }
    return all;
  }

  void readMilletVariable(const std::string& name, const toml::node& node) {
    const std::string whole = "workspace.path-vars." + name;
    const toml::table& forms = table(node, whole);
    if (const toml::node* const value = forms.get("value")) {
      file_.options_["pathVars"][name] = text(*value, whole);
    } else if (const toml::node* const path = forms.get("path")) {
      file_.options_["pathVars"][name] = uriOf(joinPath(folder_, text(*path, whole)));
    } else if (const toml::node* const beside = forms.get("workspace-path")) {
      file_.besideEntry_[name] = text(*beside, whole);
    } else {
      mustBe(node, whole, "a table with a `value`, a `path` or a `workspace-path`");
    }
  }

  ProjectFile& file_;
  std::string folder_;
};

ProjectFileError::ProjectFileError(const std::string& file, Position place,
                                   const std::string& message)
    : Error(ErrorCode::InvalidParams, file + ":" + std::to_string(place.line + 1) + ":" +
                                          std::to_string(place.character + 1) + ": " + message),
      path(file),
      position(place),
      complaint(message) {}

ProjectFile::ProjectFile(std::string path, std::string_view text) : path_(std::move(path)) {
  toml::table top;
  try {
    top = toml::parse(text);
  } catch (const toml::parse_error& problem) {
    throw ProjectFileError(path_, startOf(problem.source()), std::string(problem.description()));
  }
  Reader reader(*this);
  if (fileNameOf(path_) == projectFileNames[1]) {
    reader.readMillet(top);
  } else {
    reader.readSmelt(top);
  }
}

auto ProjectFile::names(const std::string& entry) const -> bool {
  if (!isPattern_) {
    return !entry_.empty() && canonicalPath(entry_) == entry;
  }
  const std::string relative = std::filesystem::path(entry).lexically_relative(folderOf(path_));
  const size_t anyDepth = entry_.find("**/");
  if (anyDepth == std::string::npos) {
    return fnmatch(entry_.c_str(), relative.c_str(), FNM_PATHNAME) == 0;
  }
  return fnmatch(entry_.c_str(), relative.c_str(), 0) == 0 ||
         fnmatch(std::string(entry_).erase(anyDepth, 3).c_str(), relative.c_str(), 0) == 0;
}

// The other programs beside the file, such as its tests, have no use for its main function.
auto ProjectFile::optionsFor(const std::string& entry) const -> Json {
  Json options = options_;
  if (!entry_.empty() && !names(entry)) {
    options.erase("main");
  }
  for (const auto& [name, path] : besideEntry_) {
    options["pathVars"][name] = uriOf(joinPath(folderOf(entry), path));
  }
  return options;
}

auto ProjectFile::blame(const Error& error) const -> ProjectFileError {
  constexpr std::string_view start = "`options.";
  const std::string_view message = error.what();
  const std::string_view rest = message.substr(std::min(start.size(), message.size()));
  const auto place = places_.find(std::string(rest.substr(0, rest.find_first_of("`[."))));
  return {path_, place == places_.end() ? Position() : place->second, error.what()};
}

auto isTopOfCheckout(const std::string& folder) -> bool {
  return access((folder + "/.git").c_str(), F_OK) == 0;
}

auto joinOptions(Json earlier, const Json& later) -> Json {
  for (const auto& [name, value] : later.items()) {
    Json& known = earlier[name];
    if (known.is_array() && value.is_array()) {
      known.insert(known.end(), value.begin(), value.end());
    } else if (known.is_object() && value.is_object()) {
      known.update(value);
    } else if (!value.is_null()) {
      known = value;
    }
  }
  return earlier;
}

}  // namespace smelt::protocol
