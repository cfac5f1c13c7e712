// What a request may choose. The server checks the values before `core` sees them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/code_options.hpp"

namespace smelt {

// A field that a stage after `elaborate` reads belongs in `CodeOptions`.
struct Options : CodeOptions {
  std::optional<uint64_t> fuel;
  // Computes every reused result again, and fails if it differs.
  bool checkCaches = false;

  // "int32", "int64" or "intinf"; "word32" or "word64"; "real32" or "real64".
  std::string defaultInt = "int32";
  std::string defaultWord = "word32";
  std::string defaultReal = "real64";
  // The values of `_command_line_const`, by name.
  std::map<std::string, std::string> constants;
  std::map<std::string, std::string> pathVariables;
  // ML Basis annotations, such as "allowFFI true", that hold wherever no `ann` says otherwise.
  std::vector<std::string> defaultAnnotations;
  // Names of annotations that an `ann` cannot change. A later "!NAME" takes one back.
  std::vector<std::string> disabledAnnotations;
  // An annotation that is not understood gets no warning.
  bool quietAnnotations = false;
  // The absolute folder of the shipped Basis Library, which is `$(SML_LIB)/basis`.
  std::string basisFolder;
  // Absolute folders that are searched in this order for any other `$(SML_LIB)/NAME`: the user's,
  // Smelt's own, and that of an installed MLton. The last two are canonical, or empty.
  std::vector<std::string> libraryPath;
  std::string librariesFolder;
  std::string mltonLibraries;
  // The entry's absolute path as it was asked for, if that goes through a link.
  std::string linkedEntry;
  // For the conditions in `.cm` files, beside those that are always defined.
  std::map<std::string, int64_t> cmVariables;
  // A function that the program ends by calling, such as "Main.main"; or empty.
  std::string main;
  // The canonical path of the profile to optimise by; or empty.
  std::string profile;

  // Requests share a workspace only if their options are equal.
  friend auto operator==(const Options&, const Options&) -> bool = default;
};

}  // namespace smelt
