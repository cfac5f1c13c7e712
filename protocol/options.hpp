// The one list of the options that a compiling request takes. The command line makes its flags from
// it, and the server reads a request's `options` by it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace smelt::protocol {

enum class Option : uint8_t {
  Level,
  Disable,
  Fuel,
  Verify,
  CheckCaches,
  KeepHistory,
  DefaultTypes,
  DefaultAnnotations,
  DisabledAnnotations,
  QuietAnnotations,
  PathVariables,
  Constants,
  CmVariables,
  Main,
  Profile,
};

struct OptionForm {
  enum class Shape : uint8_t {
    Switch,  // `true`; the flag has no value
    Number,
    Text,
    List,   // of strings, one for each use of the flag
    Table,  // an object of strings; the flag takes NAME=VALUE
  };

  Option option;
  Shape shape;
  std::string_view field;
  std::string_view flag;
  // These two are for the command line's help.
  std::string_view value;
  std::string_view summary;
};

constexpr auto optionForms = [] {
  using enum Option;
  using enum OptionForm::Shape;
  return std::to_array<OptionForm>({
      {Level, Number, "level", "-O", "LEVEL", "-O0 turns every optional pass off"},
      {Disable, List, "disable", "--disable", "PASS", "Turn one pass off, such as inline"},
      {Fuel, Number, "fuel", "--fuel", "N", "Stop rewriting after N rewrites"},
      {Verify, Switch, "verify", "--verify", "", "Check the IR after every pass"},
      {CheckCaches, Switch, "checkCaches", "--check-caches", "",
       "Compute every reused result again, and fail if it differs"},
      {KeepHistory, Switch, "keepHistory", "--keep-history", "",
       "Keep places for MLton.Exn.history"},
      {DefaultTypes, List, "defaultTypes", "--default-type", "T",
       "int32, int64, intinf, word32, word64, real32 or real64"},
      {DefaultAnnotations, List, "defaultAnnotations", "--default-ann", "ANN",
       "Set an ML Basis annotation for every file"},
      {DisabledAnnotations, List, "disabledAnnotations", "--disable-ann", "NAME",
       "Ignore an annotation in ML Basis files"},
      {QuietAnnotations, Switch, "quietAnnotations", "--quiet-ann", "",
       "Do not warn of annotations that are not understood"},
      {PathVariables, Table, "pathVars", "--path-var", "NAME=DIR",
       "Define an ML Basis path variable, or an anchor for .cm files"},
      {Constants, Table, "constants", "--const", "NAME=VALUE", "Set a compile-time constant"},
      {CmVariables, Table, "cmVariables", "--define", "NAME=N",
       "Define a variable for the conditions in .cm files"},
      {Main, Text, "main", "--main", "NAME",
       "End by calling NAME with the command's name and arguments"},
      {Profile, Text, "profile", "--profile", "FILE",
       "Optimise, and rank explanations, by what smelt profile wrote"},
  });
}();

}  // namespace smelt::protocol
