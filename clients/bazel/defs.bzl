"""Rules that build Standard ML with Smelt."""

load("//private:generators.bzl", _sml_lexer = "sml_lexer", _sml_parser = "sml_parser")
load(
    "//private:programs.bzl",
    _SmlInfo = "SmlInfo",
    _sml_binary = "sml_binary",
    _sml_library = "sml_library",
    _sml_test = "sml_test",
)
load("//private:toolchain.bzl", _smelt_toolchain = "smelt_toolchain")

SmlInfo = _SmlInfo
smelt_toolchain = _smelt_toolchain
sml_binary = _sml_binary
sml_lexer = _sml_lexer
sml_library = _sml_library
sml_parser = _sml_parser
sml_test = _sml_test
