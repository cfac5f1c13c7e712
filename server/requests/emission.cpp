#include "server/requests/emission.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>

#include "protocol/error.hpp"
#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"
#include "runtime/settings/options.h"
#include "server/process/installation.hpp"
#include "server/requests/parameters.hpp"

namespace smelt::server {
namespace {

using protocol::Field;

auto readKind(const Field& params) -> Emission::Kind {
  if (!params["kind"]) {
    return Emission::Kind::Linked;
  }
  const std::string kind = readChoice(params["kind"], {"executable", "object", "listing"});
  if (kind != "executable") {
    return kind == "object" ? Emission::Kind::Object : Emission::Kind::Listing;
  }
  if (params["library"]) {
    protocol::refuse("a library is no executable, so `kind` must be left out");
  }
  return Emission::Kind::Linked;
}

auto readLibraryName(const Field& field) -> std::string {
  std::string name = field.string();
  const auto isAllowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || (name[0] >= '0' && name[0] <= '9') || !std::ranges::all_of(name, isAllowed)) {
    protocol::refuse("a library cannot be named `" + name + "`, since `" + name +
                     "_open` must be a name in C");
  }
  if (name == "smelt_library") {
    protocol::refuse("a library cannot be named `" + name + "`, which the runtime uses");
  }
  return name;
}

auto readRuntimeOptions(const Field& field) -> std::vector<std::string> {
  std::vector<std::string> words;
  for (const Field& word : field.elements()) {
    if (words.emplace_back(word.string()).find('\0') != std::string::npos) {
      word.mustBe("text without a NUL");
    }
  }
  const std::vector<char*> pointers = protocol::pointersTo(words);
  SmeltOptions options{};
  std::array<char, 256> problem{};
  for (size_t at = 0; at < words.size();) {
    const size_t taken = smelt_apply_option(&options, pointers.data() + at, words.size() - at,
                                            problem.data(), problem.size());
    if (taken == 0) {
      protocol::refuse(problem.data());
    }
    at += taken;
  }
  return words;
}

auto readFormat(const Field& params) -> backend::Format {
  backend::Format format{.runtimeOptions = readRuntimeOptions(params["runtime"])};
  if (params["library"]) {
    const bool isShared = readChoice(params["library"], {"shared", "static"}) == "shared";
    format.kind = isShared ? smeltSharedLibrary : smeltStaticLibrary;
    format.libraryName = readLibraryName(params["libraryName"]);
  } else if (params["libraryName"]) {
    protocol::refuse("only a library has a name, so `libraryName` has no use");
  }
  for (const Field& kind : params["sample"].elements()) {
    const bool isTime = readChoice(kind, {"time", "allocation"}) == "time";
    (isTime ? format.sampling.time : format.sampling.allocation) = true;
    if (format.isLibrary()) {
      protocol::refuse("only an executable can be profiled, and not a library");
    }
  }
  if (params["pie"].boolean(false) || format.isLibrary()) {
    format.addressing = backend::Addressing::Relative;
  }
  return format;
}

}  // namespace

auto readEmission(const Field& params, const Client& client) -> Emission {
  Emission emission{.kind = readKind(params),
                    .format = readFormat(params),
                    .output = protocol::canonicalPath(params["output"].path()),
                    .outputName = std::string(protocol::fileNameOf(params["output"].path()))};
  if (params["header"]) {
    emission.header = protocol::canonicalPath(params["header"].path());
    if (emission.header == emission.output) {
      protocol::refuse("the header " + emission.header + " is also the output");
    }
    for (const std::string_view source : {".sml", ".sig", ".fun", ".mlb", ".cm", ".c"}) {
      if (emission.header.ends_with(source)) {
        protocol::refuse("the header " + emission.header + " would replace a source file");
      }
    }
  }
  for (const Field& word : params["compiler"].elements()) {
    emission.compiler.push_back(word.string());
  }
  if (emission.compiler.empty()) {
    emission.compiler.emplace_back("cc");
  }
  emission.depfile = readDepfile(params, client);
  emission.listsInputs = params["listInputs"].boolean(true);
  for (const Field& argument : params["link"].elements()) {
    if (!emission.isLinked()) {
      protocol::refuse("only an executable or a library is linked, so " + argument.string() +
                       " has no use");
    }
    const std::optional<std::string> file = protocol::pathOf(argument.string());
    emission.linkArguments.push_back(file.value_or(argument.string()));
    const std::string path = protocol::joinPath(client.folder, emission.linkArguments.back());
    if (access(path.c_str(), R_OK) == 0 && !protocol::isFolder(path)) {
      if (emission.linkFiles.emplace_back(protocol::canonicalPath(path)) !=
          std::filesystem::path(path).lexically_normal()) {
        emission.linkFiles.push_back(path);
      }
    } else if (file) {
      protocol::refuse("cannot read " + *file + ", which is to be linked");
    }
  }
  emission.isDirect = emission.kind == Emission::Kind::Linked && !emission.format.isLibrary() &&
                      emission.linkArguments.empty() && params["compiler"].elements().empty();
  if (emission.isLinked()) {
    emission.linkFiles.push_back(runtimeLibrary());
  }
  return emission;
}

}  // namespace smelt::server
