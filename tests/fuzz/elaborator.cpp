// The elaborator, with the real Basis Library. What it accepts must pass the independent checker.

#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/base/containers.hpp"
#include "core/elaborate/project.hpp"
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
  Elaborator() { expect(update(holder_, "").ok, "the library is accepted"); }

  void test(std::string_view input) {
    elaborate::Project project;
    const elaborate::Project::Outcome result = update(project, input);
    expectPlaced(result.diagnostics);
    if (result.ok) {
      const std::string broken = verifyTyped(project);
      expect(broken.empty(), broken);
    }
  }

 private:
  auto update(elaborate::Project& project, std::string_view text) -> elaborate::Project::Outcome {
    memo::Request request(caches_, options_);
    return project.update(request, library_,
                          std::make_shared<const Source>("/main.sml", std::string(text)));
  }

  Library library_;
  Options options_{.basisFolder = SMELT_BASIS};
  memo::Caches caches_;
  elaborate::Project holder_;
};

}  // namespace

void test(std::string_view input) {
  static auto* const elaborator = new Elaborator;
  elaborator->test(input);
}

}  // namespace smelt::fuzz
