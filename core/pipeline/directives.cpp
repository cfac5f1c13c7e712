#include "core/pipeline/directives.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/explain/source_names.hpp"
#include "core/pipeline/explain/writer.hpp"
#include "core/pipeline/remaining/no_alloc.hpp"

namespace smelt::pipeline {
namespace {

class DirectiveChecker {
 public:
  explicit DirectiveChecker(Compilation& compilation)
      : compilation_(compilation), program_(compilation.program()), evidence_(compilation) {}

  void check(const typed::Placed& placed) {
    const Key key = placed.declaration->key;
    for (const auto& [place, directives] : placed.declaration->directives) {
      if (std::optional<Diagnostic> error =
              directives.noAlloc() ? checkNoAlloc(compilation_, placed, place) : std::nullopt) {
        found_.push_back(*std::move(error));
      }
    }
    // A flag that stops inlining is no fault of the program.
    if (const Options& options = compilation_.request.options();
        options.enabled("inline") && !options.fuel) {
      checkCalls(key);
      for (const Key function : program_.calls.forcedFunctionsOf(key)) {
        checkFunction(program_.optimize.functions().at(function));
      }
    }
  }

  // Types and functors make copies of a directive, which is reported once.
  auto finish() -> std::vector<Diagnostic> {
    const auto placeOf = [](const Diagnostic& diagnostic) {
      return std::tie(diagnostic.location.source->path(), diagnostic.location.span,
                      diagnostic.severity);
    };
    std::ranges::stable_sort(found_, {}, [&](const Diagnostic& diagnostic) {
      return std::pair(placeOf(diagnostic), diagnostic.notes.empty());
    });
    found_.erase(std::ranges::unique(found_, {}, placeOf).begin(), found_.end());
    return std::move(found_);
  }

 private:
  void checkCalls(Key declaration) {
    for (const CallCopy& copy : program_.calls.gather({declaration})) {
      if (copy.site.directives.inlining() == Inlining::Forced && copy.isRejected() &&
          !copy.continuesCall) {
        warn(compilation_.locate(copy.site).value(), "this call is not inlined", copy, false);
      }
    }
  }

  void checkFunction(const ssa::Function& function) {
    const cps::Origin origin = functionAround(compilation_, function.site);
    const std::string headline = nameOfFunction(compilation_, origin) + " is not always inlined";
    Location head = compilation_.locate(function.site).value();
    head.span.end =
        std::min(head.span.end, head.source->lineSpan(head.source->lineOf(head.span.begin)).end);
    if (const std::optional<CallCopy> call = remainingCallOf(function)) {
      warn(head, headline, *call, true);
    } else if (function.escapes) {
      found_.push_back({Severity::Warning, head,
                        headline + ", although `(*#inline*)` asks for it\n  it is one of too many "
                                   "functions that can reach some call"});
    }
  }

  // One that has no directive of its own; if possible, from outside the function.
  auto remainingCallOf(const ssa::Function& function) -> std::optional<CallCopy> {
    Site best;
    for (const Key key : program_.calls.callersOf({function.key})) {
      for (const ssa::Block& block : program_.optimize.functions().at(key).blocks) {
        const ssa::Transfer& call = block.transfer;
        if (call.callee == function.key && call.site && (!best || key != function.key) &&
            call.site.directives.inlining() == Inlining::Weighed) {
          best = call.site;
        }
      }
    }
    for (const CallCopy& copy : program_.calls.gather({best.declaration})) {
      if (copy.site == best && copy.isRejected()) {
        return copy;
      }
    }
    return std::nullopt;
  }

  void warn(const Location& at, const std::string& headline, const CallCopy& copy, bool showsCall) {
    const Location call = compilation_.locate(copy.site).value();
    CallInstance explained = Writer(compilation_, evidence_, copy, call).write();
    const std::string_view verdict =
        std::string_view(explained.message).substr(0, explained.message.find('\n'));
    Diagnostic warning{Severity::Warning, at,
                       fmt::format("{}, although `(*#inline*)` asks for it\n  {}", headline,
                                   verdict.substr(verdict.find(": ") + 2)),
                       std::move(explained.path)};
    warning.message += explained.hint.empty() ? "" : "\n  hint: " + explained.hint;
    if (showsCall) {
      warning.notes.insert(warning.notes.begin(), {call, "this call stays"});
    }
    found_.push_back(std::move(warning));
  }

  Compilation& compilation_;
  Program& program_;
  Evidence evidence_;
  std::vector<Diagnostic> found_;
};

}  // namespace

auto hasDirectivesToCheck(Compilation& compilation) -> bool {
  return compilation.request.options().level > 0 && !compilation.directedDeclarations().empty();
}

auto checkDirectives(Compilation& compilation) -> std::vector<Diagnostic> {
  if (!hasDirectivesToCheck(compilation)) {
    return {};
  }
  DirectiveChecker checker(compilation);
  for (const Key key : compilation.directedDeclarations()) {
    compilation.request.poll();
    checker.check(compilation.project().place(key).value());
  }
  return checker.finish();
}

}  // namespace smelt::pipeline
