#include "core/ssa/kernel.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/base/error.hpp"

namespace smelt::ssa {
namespace {

constexpr auto actionNames = std::to_array<std::string_view>({
#define SMELT_ACTION(Name, name) name,
#include "core/ssa/kernel.def"
#undef SMELT_ACTION
});

auto takeWord(std::string_view& text) -> std::string_view {
  const std::string_view word = text.substr(0, text.find_first_of("; "));
  text.remove_prefix(std::min(text.find_first_not_of("; ", word.size()), text.size()));
  return word;
}

template <class Number>
void takeNumber(std::string_view& text, Number& number) {
  const std::string_view word = takeWord(text);
  require(std::from_chars(word.begin(), word.end(), number).ec == std::errc(),
          "a step of a kernel lacks a number");
}

}  // namespace

auto textOf(const Kernel& kernel) -> std::string {
  std::string text;
  for (const auto& [action, width, bytes, to, left, right, extra] : kernel) {
    text +=
        fmt::format("{}{} {} {} {} {} {} {}", text.empty() ? "" : "; ",
                    actionNames[static_cast<size_t>(action)], width, bytes, to, left, right, extra);
  }
  return text;
}

auto parseKernel(std::string_view text) -> Kernel {
  Kernel kernel;
  while (!text.empty()) {
    const auto* const name = std::ranges::find(actionNames, takeWord(text));
    require(name != actionNames.end(), "a kernel has an unknown action");
    Step& step = kernel.emplace_back(Step{static_cast<Action>(name - actionNames.begin())});
    for (uint32_t* number : {&step.width, &step.bytes, &step.to, &step.left, &step.right}) {
      takeNumber(text, *number);
    }
    takeNumber(text, step.extra);
  }
  return kernel;
}

}  // namespace smelt::ssa
