#include "tests/unit/optimize/support.hpp"

#include <algorithm>

#include "core/ssa/text.hpp"
#include "core/ssa/verify.hpp"

namespace smelt::optimize::testing {
namespace {

auto hasMain(std::string_view text) -> bool {
  return text.find("fun @main(") != std::string_view::npos;
}

}  // namespace

auto only(const std::set<std::string_view>& passes) -> Options {
  Options options;
  options.verify = true;
  for (const std::string_view pass : passNames()) {
    if (!passes.contains(pass)) {
      options.disabled.emplace(pass);
    }
  }
  return options;
}

auto programOf(std::string_view text) -> ssa::Program {
  std::string whole(text);
  if (!hasMain(text)) {
    whole += "fun @main() {\n";
    for (const ssa::FunctionPtr& function : ssa::parse(text).functions) {
      if (function->escapes) {
        whole += "foreignCall{keep: w32}(@" + std::string(function->name.text()) + ")\n";
      }
    }
    whole += "return() }";
  }
  ssa::Program program = ssa::parse(whole);
  ssa::verify(program, "parse");
  return program;
}

auto Session::run(const ssa::Program& program) -> Result {
  memo::Request request(caches_, options_);
  std::vector<ssa::StoredPtr> stored;
  for (const ssa::FunctionPtr& function : program.functions) {
    stored.push_back(ssa::store(function, ssa::StoredFunction::Form::Packed));
  }
  functions_.assign(stored, [](const ssa::StoredFunction& function) { return function.key; });
  if (!stage_) {
    stage_.emplace(functions_, program.main);
  }
  stage_->update(request);
  return {stage_->withCosts(stage_->program()), stage_->counts(), request.report().at(0).computed};
}

auto run(const ssa::Program& program, const Options& options) -> Result {
  return Session(options).run(program);
}

auto optimised(std::string_view text, const std::set<std::string_view>& passes) -> std::string {
  ssa::Program program = run(programOf(text), only(passes)).program;
  if (!hasMain(text)) {
    std::erase_if(program.functions, [&](const auto& each) { return each->key == program.main; });
    program.main = {};
  }
  const std::string printed = ssa::print(program);
  return hasMain(text) ? printed : printed.substr(printed.find_first_of("$f", printed.find('\n')));
}

auto functionOf(const ssa::Program& program, std::string_view name) -> const ssa::Function* {
  const auto found = std::ranges::find(program.functions, keyOf(name), &ssa::Function::key);
  return found == program.functions.end() ? nullptr : found->get();
}

}  // namespace smelt::optimize::testing
