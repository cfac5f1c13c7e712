#include "core/pipeline/dump.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/overloaded.hpp"
#include "core/closure/types/print.hpp"
#include "core/cps/convert.hpp"
#include "core/cps/print.hpp"
#include "core/specialize/export_header.hpp"
#include "core/ssa/text.hpp"

namespace smelt::pipeline {
namespace {

// The monomorphic tree has no syntax of its own, so it is shown converted but not yet shrunk.
auto dumpSpecialized(Compilation& compilation) -> std::string {
  cps::Program program;
  for (const mono::InstancePtr& source : compilation.program().specialize.instances().sorted()) {
    cps::Instance instance = cps::convert(*source);
    cps::tidy(instance);
    program.instances.push_back(std::make_shared<const cps::Instance>(std::move(instance)));
  }
  return cps::print(program);
}

auto dumpShrunk(Compilation& compilation) -> std::string {
  return cps::print(compilation.program().higherOrderProgram());
}

auto remarkOn(const reach::Environment& environment) -> std::string {
  return std::visit(Overloaded{
                        [](const reach::Closed&) -> std::string { return "closed"; },
                        [](const reach::Unchanged&) -> std::string { return "unchanged"; },
                        [](const reach::Rebound& is) {
                          return fmt::format("{} is rebound", is.variable.name.text());
                        },
                        [](const reach::OutOfScope& is) {
                          return fmt::format("{} is out of scope", is.variable.name.text());
                        },
                    },
                    environment);
}

auto dumpAnalysed(Compilation& compilation) -> std::string {
  reach::Analysis& reach = compilation.program().analyses.reach;
  const cps::Program program = compilation.program().higherOrderProgram();
  return cps::print(program, [&](Key instance, cps::BlockId block) -> std::string {
    const flow::Facts& facts = compilation.program().analyses.flow.facts().at(instance);
    if (!facts.canRun[block]) {
      return "dead";
    }
    const flow::Callees* callees = facts.calleesAt(block);
    if (callees == nullptr ||
        facts.instance->blocks[block].transfer.kind != cps::TransferKind::Call) {
      return {};
    }
    std::string text = "calls";
    for (const flow::Callees::Callee& callee : callees->members) {
      const Symbol name = reach.graph().functions.at(callee.key).lambda().origin.name;
      text += fmt::format(" {}", name.empty() ? "fn" : name.text());
    }
    return callees->members.size() == 1
               ? text + "; " + remarkOn(reach.environmentAt(instance, block))
               : text;
  });
}

auto dumpConverted(Compilation& compilation) -> std::string {
  return ssa::print(compilation.program().convertedProgram());
}

auto dumpTyped(Compilation& compilation) -> std::string {
  const ssa::Program program = compilation.program().convertedProgram();
  return closure::print(program, compilation.program().typesOf(program));
}

auto dumpOptimized(Compilation& compilation) -> std::string {
  const optimize::Stage& stage = compilation.program().optimize;
  return ssa::print(stage.withCosts(stage.program()));
}

auto dumpExportHeader(Compilation& compilation) -> std::string {
  return specialize::exportHeader(declarationsOf(compilation));
}

struct Dump {
  std::string_view name;
  std::string (*print)(Compilation&);
  // `--disable` takes it too.
  bool isPass = false;
};

// The stages, and the optional passes before `optimize`, which has its own table.
constexpr auto dumps = std::to_array<Dump>({
    {"specialize", dumpSpecialized},
    {"clone", dumpSpecialized, true},
    {"cps", dumpShrunk},
    {"shrink", dumpShrunk, true},
    {"flow", dumpAnalysed},
    {"reach", dumpAnalysed},
    {"closure", dumpTyped},
    {"super-beta", dumpConverted, true},
    {"optimize", dumpOptimized},
    {"export-header", dumpExportHeader},
});

// A pass that no longer exists stands for the stage that it was in, which cannot be disabled.
constexpr auto formerNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"thread", "jump-threading"},
    {"useless", "useless-parameters"},
    {"exits", "unused-exits"},
    {"ranges", "checks"},
    {"dead-stores", "optimize"},
});

auto namesOf(bool onlyPasses) -> std::vector<std::string_view> {
  std::vector<std::string_view> names;
  for (const Dump& dump : dumps) {
    if (dump.isPass || !onlyPasses) {
      names.push_back(dump.name);
    }
  }
  std::ranges::copy(optimize::passNames(), std::back_inserter(names));
  return names;
}

}  // namespace

auto passNames() -> std::vector<std::string_view> { return namesOf(true); }
auto dumpNames() -> std::vector<std::string_view> { return namesOf(false); }

auto presentNameOf(std::string_view former) -> std::optional<std::string_view> {
  const auto* found =
      std::ranges::find(formerNames, former, [](const auto& each) { return each.first; });
  return found != formerNames.end() ? std::optional(found->second) : std::nullopt;
}

auto dumpAfter(Compilation& compilation, std::string_view name) -> std::string {
  const auto* stage = std::ranges::find(dumps, name, &Dump::name);
  return stage != dumps.end() ? stage->print(compilation)
                              : ssa::print(compilation.program().optimize.programAfter(
                                    name, compilation.request.options()));
}

}  // namespace smelt::pipeline
