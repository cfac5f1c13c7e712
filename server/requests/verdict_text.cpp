#include "server/requests/verdict_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"

namespace smelt::server {
namespace {

using pipeline::CallInstance;
using pipeline::CallSite;

// From the cheapest at run time.
constexpr std::array<std::string_view, 5> outcomes = {"unreachable", "inlined", "contified",
                                                      "direct", "dispatch"};
constexpr size_t maxVerdictsShown = 6;

auto rankOf(const CallInstance& instance) -> size_t {
  return std::find(outcomes.begin(), outcomes.end() - 1, instance.outcome) - outcomes.begin();
}

auto slowestOf(const CallSite& site) -> const CallInstance& {
  return *std::max_element(site.instances.begin(), site.instances.end(),
                           [](const CallInstance& one, const CallInstance& other) {
                             return rankOf(one) < rankOf(other);
                           });
}

// Keeps the compiler's `names` as code, and escapes all other punctuation.
auto asMarkdown(std::string_view line) -> std::string {
  std::string text;
  for (size_t at = 0; at < line.size(); ++at) {
    const size_t close = line[at] == '`' ? line.find_first_of("`\n\r", at + 1) : line.size();
    if (close < line.size() && close > at + 1 && line[close] == '`') {
      text += line.substr(at, close - at + 1);
      at = close;
    } else {
      text += std::ispunct(static_cast<unsigned char>(line[at])) != 0 ? "\\" : "";
      text += line[at] == '\n' || line[at] == '\r' ? ' ' : line[at];
    }
  }
  return text;
}

class Hover {
 public:
  Hover(const Presenter& presenter, bool markdown) : presenter_(presenter), markdown_(markdown) {}

  auto verdict(const CallInstance& instance) const -> std::string {
    std::string text;
    for (const std::string& line : protocol::split(instance.message, '\n')) {
      text += text.empty() && markdown_ ? "**" + prose(line) + "**\n\n" : paragraph(line);
    }
    for (const Note& step : instance.path) {
      text += fmt::format("- {}{}\n", link(step.location), prose(step.message));
    }
    text += instance.path.empty() ? "" : "\n";
    return instance.hint.empty() ? text : text + paragraph("Hint: " + instance.hint);
  }

  auto paragraph(std::string_view line) const -> std::string { return prose(line) + "\n\n"; }

 private:
  auto prose(std::string_view line) const -> std::string {
    return markdown_ ? asMarkdown(line) : std::string(line);
  }

  auto link(const Location& location) const -> std::string {
    if (!location.source) {
      return "";
    }
    const std::string& path = location.source->path();
    const protocol::Position at = presenter_.position(*location.source, location.span.begin);
    const std::string label =
        fmt::format("{}:{}:{}", protocol::fileNameOf(path), at.line + 1, at.character + 1);
    if (!markdown_) {
      return label + " ";
    }
    const std::string spelled = protocol::pathOf(presenter_.uri(path)).value_or(path);
    return fmt::format("[{}]({}#L{},{}) ", prose(label), protocol::uriOf(spelled), at.line + 1,
                       at.character + 1);
  }

  const Presenter& presenter_;
  bool markdown_;
};

}  // namespace

auto hoverText(const CallSite& site, const Presenter& presenter, bool markdown) -> std::string {
  struct Group {
    std::string verdict;
    const CallInstance* first;
    size_t count;
  };
  const Hover hover(presenter, markdown);
  std::vector<Group> groups;
  for (const CallInstance& instance : site.instances) {
    std::string verdict = hover.verdict(instance);
    const auto same = std::find_if(groups.begin(), groups.end(),
                                   [&](const Group& group) { return group.verdict == verdict; });
    if (same == groups.end()) {
      groups.push_back({std::move(verdict), &instance, 1});
    } else {
      ++same->count;
    }
  }
  std::stable_sort(groups.begin(), groups.end(), [](const Group& one, const Group& other) {
    return rankOf(*one.first) > rankOf(*other.first);
  });

  std::string text;
  for (const Group& group : std::span(groups).first(std::min(groups.size(), maxVerdictsShown))) {
    text += group.verdict;
    if (groups.size() > 1) {
      text += hover.paragraph(fmt::format("In {} of {} copies, such as `{}`.", group.count,
                                          site.instances.size(), group.first->context));
    }
  }
  if (groups.size() > maxVerdictsShown) {
    text += hover.paragraph("`smelt explain` shows the other copies.");
  }
  return text.erase(text.find_last_not_of('\n') + 1);
}

auto rejectionLabel(const CallSite& site) -> std::string {
  const CallInstance& instance = slowestOf(site);
  if ((instance.outcome != "direct" && instance.outcome != "dispatch") ||
      instance.reason == "cold") {
    return "";
  }
  std::string label(instance.reason.empty() ? instance.outcome : instance.reason);
  std::replace(label.begin(), label.end(), '-', ' ');
  if (!site.share) {
    return label;
  }
  const std::string share = shareText(*site.share);
  return share.empty() ? share : share + ": " + label;
}

auto shareText(const pipeline::Share& share) -> std::string {
  constexpr double leastShown = 0.005;
  std::string text;
  for (const auto& [part, name] :
       {std::pair(share.ofTime, "time"), {share.ofBytes, "allocation"}}) {
    if (part >= leastShown) {
      text +=
          fmt::format("{}{:.0f}% of {}", text.empty() ? "" : ", ", std::max(100 * part, 1.0), name);
    }
  }
  return text;
}

auto summaryOf(std::span<const CallSite> sites) -> std::string {
  std::array<size_t, outcomes.size()> counts{};
  size_t total = 0;
  for (const CallSite& site : sites) {
    if (!site.continuesCall) {
      ++counts[rankOf(slowestOf(site))];
      ++total;
    }
  }
  std::string parts;
  for (const size_t rank : {1, 2, 3, 4, 0}) {
    if (counts[rank] > 0) {
      parts += fmt::format("{} {} {}", parts.empty() ? ":" : ",", counts[rank], outcomes[rank]);
    }
  }
  return fmt::format("{} call{}{}", total, total == 1 ? "" : "s", parts);
}

}  // namespace smelt::server
