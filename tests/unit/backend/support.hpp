// Compiles IR text, links it with the runtime, and runs it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/backend/link_stage.hpp"
#include "core/backend/mir/addressing.hpp"
#include "core/ssa/ir.hpp"

namespace smelt::backend::test {

struct Finished {
  std::string output;
  std::string errors;
  // Negative if a signal ended it.
  int status = 0;

  // A field of the line that `SMELT_STATS=1` prints.
  auto statistic(std::string_view name) const -> uint64_t;
};

struct Settings {
  std::vector<std::string> environment;
  std::vector<std::string> arguments;
  // Zero sets no limit.
  size_t addressSpaceMegabytes = 2048;
};

inline const Settings stressed{.environment = {"SMELT_GC_STRESS=1"}};
inline const Settings withStatistics{.environment = {"SMELT_STATS=1"}};

// The program may call `@show(w64)`, which prints a number on a line.
auto programOf(std::string_view text) -> ssa::Program;

// From a stage that has seen nothing else.
auto objectOf(memo::Request& request, const ssa::Program& program, const Sources& sources,
              const Format& format = {}) -> std::shared_ptr<const std::string>;

class Executable {
 public:
  // It verifies the IR and the register allocation.
  explicit Executable(const ssa::Program& program, Addressing addressing = Addressing::Absolute);
  explicit Executable(std::string_view text) : Executable(programOf(text)) {}
  Executable(const Executable&) = delete;
  auto operator=(const Executable&) -> Executable& = delete;
  ~Executable();

  auto run(const Settings& settings = {}) const -> Finished;

 private:
  auto spawn(std::vector<std::string> command, const Settings& settings) const -> Finished;

  std::string folder_;
};

auto listingOf(std::string_view text, Addressing addressing = Addressing::Absolute) -> std::string;

}  // namespace smelt::backend::test
