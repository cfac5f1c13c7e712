// The parameters of `smelt/emit-native-x86-64`, checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/backend/object/format.hpp"
#include "protocol/json.hpp"
#include "server/requests/depfile.hpp"
#include "server/workspace/client_info.hpp"

namespace smelt::server {

struct Emission {
  enum class Kind : uint8_t { Linked, Object, Listing };

  Kind kind = Kind::Linked;
  backend::Format format;
  // Canonical. Without a header, that is empty.
  std::string output;
  std::string header;
  // The output's file name as it was asked for, which may be that of a link.
  std::string outputName;
  // Never empty.
  std::vector<std::string> compiler;
  std::vector<std::string> linkArguments;
  // It is an executable, and the request gives the C compiler nothing to do.
  bool isDirect = false;
  // Those arguments that are files, resolved and through their links, and the runtime library.
  std::vector<std::string> linkFiles;
  std::optional<Depfile> depfile;
  bool listsInputs = true;

  // The object of a static library has its runtime and its C code inside.
  auto isLinked() const -> bool {
    return kind == Kind::Linked || (kind == Kind::Object && format.kind == smeltStaticLibrary);
  }
};

auto readEmission(const protocol::Field& params, const Client& client) -> Emission;

}  // namespace smelt::server
