#include "clients/cli/explanation_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "clients/cli/report.hpp"

namespace smelt::cli {
namespace {

using protocol::Field;

auto textOr(const Field& field) -> std::string { return field ? field.string() : ""; }

auto isRejected(const Field& instance) -> bool {
  return instance["outcome"].string() == "direct" || instance["outcome"].string() == "dispatch";
}

}  // namespace

auto Explainer::isHidden(const Field& site) const -> bool {
  const auto isPrimitive = [](const Field& instance) { return instance["primitive"].boolean(); };
  return site["continuesCall"].boolean() ||
         (!showsPrimitives_ && std::ranges::all_of(site["instances"].elements(), isPrimitive));
}

auto Explainer::describeEach(const Sites& sites) -> std::string {
  const bool showsAll = std::ranges::all_of(sites, [&](const Field& it) { return isHidden(it); });
  std::string text;
  for (const Field& site : sites) {
    text += showsAll || !isHidden(site) ? describe(site, false) : "";
  }
  return text;
}

auto Explainer::describeRanking(const Sites& sites, size_t remaining) -> std::string {
  std::string text;
  for (const Field& site : sites) {
    text += describe(site, false);
  }
  text += fmt::format("{}{} call{} not inlined", text.empty() ? "" : "\n", remaining,
                      remaining == 1 ? " is" : "s are");
  if (sites.size() < remaining) {
    text += fmt::format("; these are the first {}, and --top N shows more", sites.size());
  }
  return text + '\n';
}

auto Explainer::describeLoops(const Sites& loops) -> std::string {
  std::string text;
  for (const Field& loop : loops) {
    const std::string label = places_.label(uri_, loop["range"].range().start) + ":";
    text += terminal_.styled(Style::Strong, label) + " " + loop["message"].string() + "\n";
    text += loop["hint"] ? indented("hint: " + loop["hint"].string(), "  ") : "";
  }
  return text;
}

auto Explainer::describeFile(const Sites& sites, const Sites& loops) -> std::string {
  std::string inLoops;
  std::string elsewhere;
  std::string others;
  std::map<std::string, size_t> totals;
  for (const Field& site : sites) {
    const std::vector<Field> instances = site["instances"].elements();
    for (const Field& instance : instances) {
      ++totals[instance["outcome"].string()];
    }
    if (isHidden(site)) {
      continue;
    }
    if (std::none_of(instances.begin(), instances.end(), isRejected)) {
      others += describe(site, true);
    } else {
      (site["inLoop"].boolean() ? inLoops : elsewhere) += describe(site, false);
    }
  }
  return section("Not inlined, in loops", inLoops) + section("Not inlined, elsewhere", elsewhere) +
         section("Loops over arrays", describeLoops(loops)) + section("The other calls", others) +
         fmt::format(
             "{} call{}; counting each copy: {} inlined, {} contified, {} direct, {} dispatch, "
             "{} unreachable\n",
             sites.size(), sites.size() == 1 ? "" : "s", totals["inlined"], totals["contified"],
             totals["direct"], totals["dispatch"], totals["unreachable"]);
}

auto Explainer::section(std::string_view title, const std::string& body) const -> std::string {
  return body.empty() ? "" : terminal_.styled(Style::Strong, title) + "\n" + body + "\n";
}

auto Explainer::evidence(const Field& instance) -> std::string {
  std::vector<std::pair<std::string, std::string>> steps;
  size_t width = 0;
  for (const Field& step : instance["path"].elements()) {
    const Field location = step["location"];
    steps.emplace_back(
        location ? places_.label(location["uri"].string(), location["range"].range().start) : "",
        step["message"].string());
    width = std::max(width, steps.back().first.size());
  }
  std::string text;
  for (const auto& [label, message] : steps) {
    text += fmt::format("    {:<{}}   {}\n", label, width, message);
  }
  if (instance["hint"]) {
    text += indented("hint: " + instance["hint"].string(), "  ");
  }
  if (instance["fix"]) {
    text += "  fix: " + instance["fix"]["title"].string() + ". It was tried; --fix applies it.\n";
  }
  return text;
}

// Instances that read the same are one group. Those that were rejected come first.
auto Explainer::groupsOf(const std::vector<Field>& instances, bool brief) -> std::vector<Group> {
  std::vector<Group> groups;
  for (const Field& instance : instances) {
    const std::string message = textOr(instance["message"]);
    const size_t newline = std::min(message.find('\n'), message.size());
    const std::string rest = message.substr(std::min(newline + 1, message.size()));
    Group group{message.substr(0, newline), brief ? "" : indented(rest, "  ") + evidence(instance),
                isRejected(instance) ? Style::Doubtful : Style::Good, textOr(instance["context"]),
                1};
    const auto same = std::find_if(groups.begin(), groups.end(), [&](const Group& other) {
      return other.verdict == group.verdict && other.details == group.details;
    });
    if (same == groups.end()) {
      groups.push_back(std::move(group));
    } else {
      ++same->count;
    }
  }
  std::ranges::stable_partition(groups, [](const Group& it) { return it.style != Style::Good; });
  return groups;
}

auto Explainer::describe(const Field& site, bool brief) -> std::string {
  const protocol::Range range = site["range"].range();
  const std::string uri = site["uri"] ? site["uri"].string() : uri_;
  const std::string label = terminal_.styled(Style::Strong, places_.label(uri, range.start) + ":");
  const std::vector<Field> instances = site["instances"].elements();
  const std::vector<Group> groups = groupsOf(instances, brief);
  std::string text;
  for (const Group& group : groups) {
    // A ranking is about what remains.
    if (site["frequency"] && group.style == Style::Good) {
      break;
    }
    text += label + " " + group.verdict + "\n";
    if (!brief && &group == &groups.front()) {
      text += places_.excerpt(uri, range, terminal_, group.style);
    }
    if (groups.size() > 1) {
      text += fmt::format("  in {} of {} copies, such as `{}`\n", group.count, instances.size(),
                          group.context);
    }
    text += group.details;
  }
  return text;
}

}  // namespace smelt::cli
