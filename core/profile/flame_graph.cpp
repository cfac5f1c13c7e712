#include "core/profile/flame_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <ranges>

namespace smelt::profile {
namespace {

// In pixels.
constexpr double graphWidth = 1000;
constexpr double margin = 10;
constexpr double rowHeight = 18;
constexpr double headingHeight = 34;
constexpr double letterWidth = 7.3;
constexpr double narrowestBar = 0.3;

// A file's name may be any bytes, but the document must be well-formed, so only ASCII is kept.
auto asXml(std::string_view text) -> std::string {
  std::string xml;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      xml += fmt::format("&#{};", static_cast<int>(c));
    } else {
      xml += c >= ' ' && c <= '~' ? c : '?';
    }
  }
  return xml;
}

// The user's code is warm, the Basis Library's blue, and the rest grey.
auto colourOf(const Function& function) -> std::string_view {
  constexpr std::array warm{"#f9a857", "#f7bd63", "#f59866", "#f8ca7e", "#f4b183"};
  if (function.role == Role::User) {
    return warm[hashText(function.name) % warm.size()];
  }
  return function.role == Role::Basis ? "#a9cbe8" : "#cfcfcf";
}

class FlameGraph {
 public:
  explicit FlameGraph(const Profile& profile)
      : profile_(profile), isTime_(std::ranges::any_of(profile.samples, [](const Sample& it) {
          return it.nanoseconds != 0;
        })) {
    for (const Sample& sample : profile.samples) {
      add(sample);
    }
  }

  auto draw(std::string_view title) -> std::string {
    place();
    const double height = headingHeight + rowHeight * rows_ + margin;
    std::string svg = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" "
        "viewBox=\"0 0 {0} {1}\" font-family=\"monospace\" font-size=\"12\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        "<text x=\"{2}\" y=\"22\" font-size=\"15\">{3}: {4}</text>\n",
        graphWidth + 2 * margin, height, margin, asXml(title), amount(bars_[0].weight));
    for (const Bar& bar : bars_ | std::views::drop(1)) {
      if (widthOf(bar) >= narrowestBar) {
        svg += drawBar(bar, height - margin - rowHeight * bar.row);
      }
    }
    return svg + "</svg>\n";
  }

 private:
  struct Bar {
    uint32_t function = 0;
    uint32_t row = 0;
    double weight = 0;
    double left = margin;
    // Indices in `bars_`, by name and function.
    std::map<std::pair<std::string_view, uint32_t>, size_t> callees;
  };

  void add(const Sample& sample) {
    const double weight = isTime_ ? sample.cost().seconds : sample.cost().bytes;
    if (weight == 0) {
      return;
    }
    size_t at = 0;
    bars_[at].weight += weight;
    for (const uint32_t location : std::views::reverse(sample.locations)) {
      for (const Line& line : std::views::reverse(profile_.locations[location].lines)) {
        // A function that calls itself is one bar.
        if (at == 0 || bars_[at].function != line.function) {
          at = calleeOf(at, line.function);
          bars_[at].weight += weight;
        }
      }
    }
  }

  auto calleeOf(size_t caller, uint32_t function) -> size_t {
    const std::string_view name = profile_.functions[function].name;
    const size_t callee =
        bars_[caller].callees.try_emplace({name, function}, bars_.size()).first->second;
    if (callee == bars_.size()) {
      bars_.push_back({function, bars_[caller].row + 1});
    }
    return callee;
  }

  auto widthOf(const Bar& bar) const -> double { return graphWidth * bar.weight / bars_[0].weight; }

  // A caller comes before its callees in `bars_`.
  void place() {
    for (const Bar& bar : bars_) {
      double left = bar.left;
      for (const auto& [name, callee] : bar.callees) {
        bars_[callee].left = left;
        left += widthOf(bars_[callee]);
        rows_ = widthOf(bars_[callee]) >= narrowestBar ? std::max(rows_, bar.row + 1) : rows_;
      }
    }
  }

  auto amount(double weight) const -> std::string {
    return isTime_ ? fmt::format("{:.3f} s", weight) : fmt::format("{:.0f} bytes", weight);
  }

  auto drawBar(const Bar& bar, double top) const -> std::string {
    const Function& function = profile_.functions[bar.function];
    const double width = widthOf(bar);
    const auto letters = static_cast<size_t>(std::max(width - 4, 0.0) / letterWidth);
    std::string label = function.name;
    if (label.size() > letters) {
      label = letters < 4 ? "" : label.substr(0, letters - 2) + "..";
    }
    const std::string place =
        function.file.empty() ? "" : fmt::format(" at {}:{}", function.file, function.line);
    return fmt::format(
        "<g><title>{}: {}, {:.1f}%</title><rect x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" "
        "height=\"{}\" fill=\"{}\" stroke=\"white\" stroke-width=\"0.5\"/>"
        "<text x=\"{:.1f}\" y=\"{}\">{}</text></g>\n",
        asXml(function.name + place), amount(bar.weight), 100 * width / graphWidth, bar.left, top,
        width, rowHeight, colourOf(function), bar.left + 3, top + 13, asXml(label));
  }

  const Profile& profile_;
  bool isTime_;
  // The first stands for the whole run, and is not drawn.
  std::vector<Bar> bars_ = std::vector<Bar>(1);
  uint32_t rows_ = 0;
};

}  // namespace

auto flameGraphOf(const Profile& profile, std::string_view title) -> std::string {
  return FlameGraph(profile).draw(title);
}

}  // namespace smelt::profile
