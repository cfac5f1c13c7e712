// All that an executable is made of besides the program. The server reads the files.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/backend/executable/runtime_image.hpp"
#include "core/backend/executable/shared_library.hpp"

namespace smelt::backend {

struct Platform {
  // Symbols are looked for in the order of `shared`, which starts with the C library.
  Platform(std::span<const InputFile> archives, std::span<const InputFile> shared,
           std::string loaderPath)
      : runtime(archives),
        libraries(shared.begin(), shared.end()),
        loader(std::move(loaderPath)),
        hash(Hasher().add(runtime.hash, loader).addAll(libraries).hash()) {}

  RuntimeImage runtime;
  std::vector<SharedLibrary> libraries;
  std::string loader;
  Hash hash;
};

}  // namespace smelt::backend
