#include "core/elaborate/project/cm/anchors.hpp"

#include <fmt/format.h>

#include <array>

namespace smelt::elaborate {
namespace {

struct StandardLibrary {
  std::string_view description;
  // From `$(SML_LIB)`.
  std::string_view basis;
};

// A description with an anchor is known only under that one.
constexpr auto standardLibraries = std::to_array<StandardLibrary>({
    {"cml/cml.cm", "cml/cml.mlb"},
    {"cml/cml-lib.cm", "cml/cml-lib/cml-lib.mlb"},
    {"cml-lib/smlnj-lib.cm", "smlnj-lib/Util/smlnj-lib.mlb"},
    {"cml/basis.cm", "basis/cm-basis.mlb"},
    {"c/c.cm", "mlnlffi-lib/mlnlffi-lib.mlb"},
    {"c/c-int.cm", "mlnlffi-lib/internals/c-int.mlb"},
    {"basis.cm", "basis/cm-basis.mlb"},
    {"basis-2004.cm", "basis/default.mlb"},
    {"ckit-lib.cm", "ckit-lib/ckit-lib.mlb"},
    {"controls-lib.cm", "smlnj-lib/Controls/controls-lib.mlb"},
    {"hash-cons-lib.cm", "smlnj-lib/HashCons/hash-cons-lib.mlb"},
    {"html-lib.cm", "smlnj-lib/HTML/html-lib.mlb"},
    {"html4-lib.cm", "smlnj-lib/HTML4/html4-lib.mlb"},
    {"inet-lib.cm", "smlnj-lib/INet/inet-lib.mlb"},
    {"json-lib.cm", "smlnj-lib/JSON/json-lib.mlb"},
    {"ml-lpt-lib.cm", "mllpt-lib/mllpt-lib.mlb"},
    {"ml-yacc-lib.cm", "mlyacc-lib/mlyacc-lib.mlb"},
    {"pp-extras-lib.cm", "smlnj-lib/PP/pp-extras-lib.mlb"},
    {"pp-lib.cm", "smlnj-lib/PP/pp-lib.mlb"},
    {"reactive-lib.cm", "smlnj-lib/Reactive/reactive-lib.mlb"},
    {"regexp-lib.cm", "smlnj-lib/RegExp/regexp-lib.mlb"},
    {"sexp-lib.cm", "smlnj-lib/SExp/sexp-lib.mlb"},
    {"smlnj-lib.cm", "smlnj-lib/Util/smlnj-lib.mlb"},
    {"unix-lib.cm", "smlnj-lib/Unix/unix-lib.mlb"},
    {"uuid-lib.cm", "smlnj-lib/UUID/uuid-lib.mlb"},
    {"xml-lib.cm", "smlnj-lib/XML/xml-lib.mlb"},
});

struct AnchoredPath {
  std::string anchor;
  // Empty, or starting with a slash.
  std::string rest;
};

auto splitAnchored(const syntax::CmNode& path) -> std::optional<AnchoredPath> {
  const std::string& text = path.text;
  if (path.quoted || !text.starts_with('$')) {
    return std::nullopt;
  }
  const size_t slash = std::min(text.find('/'), text.size());
  const size_t begin = slash == 1 && text.size() > 1 ? 2 : 1;
  return AnchoredPath{text.substr(begin, text.find('/', begin) - begin), text.substr(slash)};
}

auto standardRoute(const AnchoredPath& path, const Reached& from, const Paths& paths)
    -> std::optional<Route> {
  const std::string& anchor = path.anchor;
  const std::string file = path.rest.substr(path.rest.rfind('/') + 1);
  const bool isStandard = anchor == file || anchor == "smlnj" || anchor.starts_with("SMLNJ-");
  for (const auto& [description, basis] : standardLibraries) {
    if (description == fmt::format("{}/{}", anchor, file) || (isStandard && description == file)) {
      return paths.route(fmt::format("$(SML_LIB)/{}", basis), from);
    }
  }
  if (anchor == "smlnj-tdp" || (isStandard && file == "init.cmi")) {
    return std::nullopt;
  }
  if (anchor == "smlnj") {
    return Route{.problem =
                     fmt::format("`$smlnj{}` is a part of SML/NJ itself, which Smelt does not have",
                                 path.rest)};
  }
  return Route{
      .problem = fmt::format(
          "the anchor `${0}` is not defined; give its folder with `--path-var {0}=...`", anchor)};
}

}  // namespace

auto standardDescriptions() -> std::vector<std::string_view> {
  std::vector<std::string_view> names;
  for (const StandardLibrary& library : standardLibraries) {
    if (library.description.find('/') == std::string_view::npos) {
      names.push_back(library.description);
    }
  }
  return names;
}

auto Anchors::routeFrom(const std::string& anchor, const std::string& rest, const Reached& from,
                        const Paths& paths) const -> std::optional<Route> {
  if (const auto bound = bound_.find(anchor); bound != bound_.end()) {
    return paths.routeToFile(bound->second + rest, from);
  }
  if (paths.options().pathVariables.contains(anchor) || anchor == "SML_LIB") {
    return paths.route(fmt::format("$({}){}", anchor, rest), from);
  }
  return std::nullopt;
}

auto Anchors::route(const syntax::CmNode& path, const Reached& from, const Paths& paths) const
    -> std::optional<Route> {
  const auto anchored = splitAnchored(path);
  if (!anchored) {
    return paths.routeToFile(path.text, from);
  }
  auto route = routeFrom(anchored->anchor, anchored->rest, from, paths);
  return route ? route : standardRoute(*anchored, from, paths);
}

// A value with a standard anchor, or an undefined one, leaves the name with its standard meaning.
void Anchors::bind(const std::string& name, const syntax::CmNode& value, const Anchors& outer,
                   const Reached& from, const Paths& paths) {
  const auto anchored = splitAnchored(value);
  const auto route = anchored ? outer.routeFrom(anchored->anchor, anchored->rest, from, paths)
                              : paths.routeToFile(value.text, from);
  if (route && route->problem.empty()) {
    bound_[name] = route->candidates[0];
  } else {
    bound_.erase(name);
  }
}

}  // namespace smelt::elaborate
