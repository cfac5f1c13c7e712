// MLton's flags: those that are honoured, and those that cannot change what a program means. Any
// other is refused.

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "clients/cli/mlton/invocation.hpp"
#include "protocol/error.hpp"
#include "protocol/os/system.hpp"

namespace smelt::cli {
namespace {

using protocol::Option;
using protocol::refuse;
using Words = std::vector<std::string>;

constexpr const char* blanks = " \t\r\n";

auto wordsOf(std::string text) -> Words {
  std::ranges::replace_if(
      text, [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
  return protocol::split(text, ' ');
}

// One flag with its value, and the invocation that it changes.
struct Use {
  Invocation& invocation;
  Command& command;
  std::string flag;
  std::string value;

  [[noreturn]] void reject(std::string_view reason) const {
    refuse(fmt::format("`{} {}` is not supported: {}", flag, value, reason));
  }

  auto among(std::initializer_list<std::string_view> choices) const -> size_t {
    const auto* const found = std::ranges::find(choices, value);
    if (found == choices.end()) {
      reject(fmt::format("the value is one of {}", fmt::join(choices, ", ")));
    }
    return found - choices.begin();
  }

  auto isOn() const -> bool { return among({"false", "true"}) == 1; }

  auto name() const -> const std::string& {
    if (value.empty()) {
      refuse("`" + flag + "` has an empty value");
    }
    return value;
  }

  void set(Option option, std::string text) const {
    command.settings.push_back({option, flag, std::move(text)});
  }

  // A flag that ends in `-quote` passes its value as one argument.
  void addTo(Words& options) const {
    const Words words = flag.ends_with("-quote") ? Words{value} : wordsOf(value);
    options.insert(options.end(), words.begin(), words.end());
  }

  // `text` is a name, and then a value that may have spaces. `place` starts a complaint.
  void define(Option option, const std::string& text, const std::string& place) const {
    const Words words = wordsOf(text);
    if (words.size() < 2 || words[0].find('=') != std::string::npos) {
      refuse(fmt::format("{} needs a name and a value, not `{}`", place, text));
    }
    const size_t begin = text.find_first_not_of(blanks, text.find(words[0]) + words[0].size());
    set(option, words[0] + "=" + text.substr(begin, text.find_last_not_of(blanks) + 1 - begin));
  }
};

void readPathMap(const Use& use) {
  const protocol::Descriptor file(open(use.value.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file || protocol::isFolder(use.value)) {
    refuse("cannot read the path map " + use.value);
  }
  const std::string text = protocol::readAll(file.get());
  for (size_t begin = 0, number = 1; begin < text.size(); ++number) {
    const size_t end = std::min(text.find('\n', begin), text.size());
    if (const std::string line = text.substr(begin, end - begin); !wordsOf(line).empty()) {
      use.define(Option::PathVariables, line, fmt::format("{}:{}: a line", use.value, number));
    }
    begin = end + 1;
  }
}

void readDefaultType(const Use& use) {
  if (use.value != "char8" && use.value != "widechar32") {
    use.set(Option::DefaultTypes, use.value);
  }
}

void readStop(const Use& use) {
  if (use.value == "g") {
    use.reject("Smelt generates no C or assembly; `-stop o` writes an object");
  }
  use.invocation.stop = static_cast<Invocation::Stop>(use.among({"f", "tc", "o"}));
}

void readProfile(const Use& use) {
  if (use.value == "count") {
    use.reject("Smelt samples, and counts no calls; the value is one of no, time, alloc");
  }
  constexpr std::array kinds = {"", "time", "time", "time", "allocation"};
  const size_t kind = use.among({"no", "time", "time-field", "time-label", "alloc"});
  use.command.sampled = kind == 0 ? Words() : Words{kinds.at(kind)};
}

void readFormat(const Use& use) {
  constexpr std::array libraries = {"", "shared", "static", "static"};
  use.command.library = libraries.at(use.among({"executable", "library", "archive", "libarchive"}));
}

void readCompiler(const Use& use) {
  use.command.compiler = wordsOf(use.value);
  if (use.command.compiler.empty()) {
    use.reject("it names no program");
  }
}

void requireValue(const Use& use, std::string_view only, std::string_view reason) {
  if (use.value != only) {
    use.reject(reason);
  }
}

struct Flag {
  std::string_view name;
  // These two are for the help, which leaves out a flag with no summary.
  std::string_view value;
  std::string_view summary;
  void (*apply)(const Use&);
};

constexpr auto addCOption = [](const Use& use) { use.addTo(use.invocation.cOptions); };
constexpr auto addAsOption = [](const Use& use) { use.addTo(use.invocation.assemblerOptions); };
constexpr auto addLinkOption = [](const Use& use) { use.addTo(use.command.linkOptions); };

constexpr auto honouredFlags = std::to_array<Flag>({
    {"-as-opt", "FLAGS", "Pass flags to the assembler", addAsOption},
    {"-as-opt-quote", "", "", addAsOption},
    {"-cc", "COMMAND", "Name the C compiler", readCompiler},
    {"-cc-opt", "FLAGS", "Pass flags to the C compiler", addCOption},
    {"-cc-opt-quote", "", "", addCOption},
    {"-const", "'NAME VALUE'", "Set a compile-time constant",
     [](const Use& use) { use.define(Option::Constants, use.value, "`-const`"); }},
    {"-debug", "{false|true}", "Compile C with debugging information",
     [](const Use& use) { use.invocation.cOptions.emplace_back(use.isOn() ? "-g" : "-g0"); }},
    {"-default-ann", "'NAME VALUE'", "Set an annotation for every file",
     [](const Use& use) { use.set(Option::DefaultAnnotations, use.value); }},
    {"-default-type", "TYPE", "int32, int64, intinf, word32, word64, real32 or real64",
     readDefaultType},
    {"-disable-ann", "NAME", "Ignore an annotation in ML Basis files",
     [](const Use& use) { use.set(Option::DisabledAnnotations, use.value); }},
    {"-emit-main", "", "",
     [](const Use& use) { requireValue(use, "true", "use `-format archive` for a `main` in C"); }},
    {"-enable-ann", "NAME", "Take back -disable-ann",
     [](const Use& use) { use.set(Option::DisabledAnnotations, "!" + use.value); }},
    {"-export-header", "FILE", "Write the C declarations of what the program exports",
     [](const Use& use) { use.invocation.exportHeader = use.name(); }},
    {"-format", "FORMAT", "executable, library, archive or libarchive", readFormat},
    {"-gmp-link-opt", "", "", addLinkOption},
    {"-libname", "NAME", "The NAME of a library's NAME_open and NAME_close",
     [](const Use& use) { use.command.libraryName = use.name(); }},
    {"-link-opt", "FLAGS", "Pass flags to the C compiler when it links", addLinkOption},
    {"-link-opt-quote", "", "", addLinkOption},
    {"-math-link-opt", "", "", addLinkOption},
    {"-mlb-path-map", "FILE", "Define a path variable for each line", readPathMap},
    {"-mlb-path-var", "'NAME VALUE'", "Define a path variable",
     [](const Use& use) { use.define(Option::PathVariables, use.value, "`-mlb-path-var`"); }},
    {"-native-pic", "", "", [](const Use& use) { use.command.pie = use.isOn(); }},
    {"-output", "FILE", "Name the output", [](const Use& use) { use.command.output = use.name(); }},
    {"-pi-style", "{default|npi|pic|pie}", "Make the code position-independent, or not",
     [](const Use& use) {
       use.command.pie = use.among({"default", "npi", "pic", "pie"}) >= 2;
     }},
    {"-prefer-abs-paths", "{false|true}", "Name files by absolute paths in lists",
     [](const Use& use) { use.invocation.absolutePaths = use.isOn(); }},
    {"-profile", "{no|time|alloc}", "Make the program write its profile to mlmon.out", readProfile},
    {"-runtime", "OPTIONS", "Build in @MLton options",
     [](const Use& use) { use.command.runtimeOptions.push_back(use.value); }},
    {"-show", "{path-map|anns}", "Print the path variables or the annotations, and stop",
     [](const Use& use) {
       use.among({"path-map", "anns"});
       use.invocation.show = use.value;
     }},
    {"-show-basis", "FILE", "Write what the program binds",
     [](const Use& use) { use.invocation.basisFile = use.name(); }},
    {"-show-basis-compact", "", "",
     [](const Use& use) { use.invocation.compactBasis = use.isOn(); }},
    {"-show-basis-def", "", "",
     [](const Use& use) { use.invocation.basisWithPlaces = use.isOn(); }},
    {"-show-basis-flat", "", "", [](const Use& use) { use.invocation.flatBasis = use.isOn(); }},
    {"-show-def-use", "FILE", "Write where each name is defined and used",
     [](const Use& use) { use.invocation.defUseFile = use.name(); }},
    {"-stop", "{f|tc|o}", "List the files, only check them, or write objects", readStop},
    {"-target", "", "",
     [](const Use& use) { requireValue(use, "self", "Smelt compiles only for `self`"); }},
    {"-verbose", "{0|1|2|3}", "From 1 up, show each stage's time and reuse",
     [](const Use& use) { use.command.showStages = use.value != "0"; }},
    {"-warn-ann", "{true|false}", "Warn of annotations that are not understood",
     [](const Use& use) { use.set(Option::QuietAnnotations, use.isOn() ? "false" : "true"); }},
});

// They steer MLton's optimiser, code generators and diagnostics, or its own way of profiling.
// Each takes one value, and a final `*` stands for any ending.
constexpr std::string_view tuningFlags =
    "-align -ar-script -bounce-rssa-* -chunk* -closure-convert-* -codegen* -const-prop-* "
    "-contify-* -debug-* -diag-pass -disable-pass -drop-pass -enable-pass -error-threshhold "
    "-expert -force-handles-signals -gc-check -globalize-* -ieee-fp -indentation -inline* -keep* "
    "-layout-width -limit-check-* -llvm-* -loop-* -mark-cards -max-function-size -native-* -opt-* "
    "-polyvariance* -prof-pass -profile-* -seed-rand -show-types -signal-check* -split-types-bool "
    "-ssa-passes -ssa2-passes -stack-check-expect -sxml-passes -trace -type-check* "
    "-warn-deprecated -xml-passes -zone-cut-depth";

auto isTuning(const std::string& flag) -> bool {
  return std::ranges::any_of(protocol::split(tuningFlags, ' '), [&](std::string_view pattern) {
    return pattern.ends_with('*') ? flag.starts_with(pattern.substr(0, pattern.size() - 1))
                                  : flag == pattern;
  });
}

// Null for one that only tunes MLton.
auto findFlag(const std::string& name, const std::string& written) -> const Flag* {
  const auto* const found = std::ranges::find(honouredFlags, name, &Flag::name);
  if (found != honouredFlags.end()) {
    return found;
  }
  if (!isTuning(name)) {
    refuse("the flag `" + written + "` is not supported; see `smelt mlton --help`");
  }
  return nullptr;
}

auto isThisTarget(std::string target) -> bool {
  std::ranges::transform(target, target.begin(), [](unsigned char c) { return std::tolower(c); });
  return target == "linux" || target == "amd64" || target == "amd64-linux";
}

}  // namespace

auto readInvocation(const std::vector<std::string>& arguments) -> Invocation {
  Invocation invocation;
  Command& command = invocation.command;
  auto next = arguments.begin();
  const auto valueOf = [&](const std::string& flag) -> const std::string& {
    if (next == arguments.end()) {
      refuse(flag == "@MLton" ? "`@MLton` lacks its `--`" : "`" + flag + "` lacks its value");
    }
    return *next++;
  };
  while (next != arguments.end()) {
    const std::string& word = *next++;
    if (word == "@MLton") {
      // Settings for the collector of MLton itself.
      while (valueOf(word) != "--") {
      }
    } else if (word.starts_with('-')) {
      const bool hasTarget = word.starts_with("-target-") && word.find("-opt") != std::string::npos;
      const Flag* const flag = findFlag(hasTarget ? word.substr(word.find('-', 1)) : word, word);
      const bool applies = !hasTarget || isThisTarget(valueOf(word));
      const Use use{invocation, command, word, valueOf(word)};
      if (flag != nullptr && applies) {
        flag->apply(use);
      }
    } else if (command.entry.empty()) {
      command.entry = word;
    } else {
      command.linkFiles.push_back(word);
    }
  }
  return invocation;
}

auto invocationHelp() -> std::string {
  std::string text =
      "Usage: smelt mlton [FLAG VALUE ...] FILE.{sml,mlb,cm,c,o} [FILE.{c,s,S,o,a} ...]\n"
      "Smelt with MLton's flags. `smelt exec make` puts it on PATH, and `smelt mlton` runs it.\n\n";
  for (const Flag& flag : honouredFlags) {
    if (!flag.summary.empty()) {
      text +=
          fmt::format("  {:<33}{}\n", fmt::format("{} {}", flag.name, flag.value), flag.summary);
    }
  }
  return text +
         "\nEach -opt flag has a -quote and a -target- form. Flags that only tune MLton, such as\n"
         "-codegen and -inline, have no effect.\n";
}

}  // namespace smelt::cli
