// The elaborator, with the real Basis Library. What it accepts must pass the independent checker.

#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/base/containers.hpp"
#include "core/elaborate/elaborate.hpp"
#include "tests/fuzz/places.hpp"
#include "tests/unit/elaborate/well_typed.hpp"

namespace smelt::fuzz {
namespace {

// Reads each of the library's files once.
class Library : public Files {
 public:
  auto read(const std::string& path) -> Result override {
    const auto [found, isNew] = results_.try_emplace(path);
    if (isNew) {
      const std::string canonical = std::filesystem::weakly_canonical(path);
      std::ostringstream text;
      found->second = text << std::ifstream(canonical).rdbuf()
                          ? Result{.source = std::make_shared<const Source>(canonical, text.str())}
                          : Result{.problem = "It cannot be read"};
    }
    return found->second;
  }

 private:
  std::map<std::string, Result> results_;
};

class Elaborator {
 public:
  // The library stays in the caches, and nothing else does: a finding needs only its own input.
  Elaborator() {
    memo::Request request(caches_, options_);
    expect(elaborate(request, "").ok, "the library is accepted");
    pins_ = request.takePins();
  }

  void test(std::string_view input) {
    memo::Request request(caches_, options_);
    const elaborate::Result result = elaborate(request, input);
    expectPlaced(result.diagnostics);
    if (result.ok) {
      const std::string broken = verifyTyped(result.program);
      expect(broken.empty(), broken);
    }
  }

 private:
  auto elaborate(memo::Request& request, std::string_view text) -> elaborate::Result {
    return elaborate::elaborateProgram(
        request, library_, std::make_shared<const Source>("/main.sml", std::string(text)));
  }

  Library library_;
  Options options_{.basisFolder = SMELT_BASIS};
  memo::Caches caches_;
  memo::Pins pins_;
};

}  // namespace

void test(std::string_view input) {
  static auto* const elaborator = new Elaborator;
  elaborator->test(input);
}

}  // namespace smelt::fuzz
