#include "clients/cli/profile/findings_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "clients/cli/places.hpp"
#include "clients/cli/report.hpp"
#include "clients/cli/terminal.hpp"

namespace smelt::cli {
namespace {

using protocol::Field;

constexpr size_t usualEntries = 8;
// In percent.
constexpr double leastShare = 1;
// Under an entry's place.
constexpr std::string_view detailIndent = "            ";

auto numberIn(const Field& field) -> double { return field ? field.json().get<double>() : 0; }

auto inUnits(double bytes) -> std::string {
  constexpr std::array units{"bytes", "kB", "MB", "GB", "TB"};
  size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < units.size(); ++unit) {
    bytes /= 1000;
  }
  return fmt::format("{:.{}f} {}", bytes, unit == 0 ? 0 : 1, units.at(unit));
}

class FindingsText {
 public:
  FindingsText(const Field& result, size_t top)
      : result_(result),
        top_(top),
        seconds_(numberIn(result["seconds"])),
        bytes_(numberIn(result["bytes"])) {}

  auto write() -> std::string {
    return summary() +
           section("Functions", "functions", "    time   bytes  time with callees",
                   &FindingsText::function) +
           section("Lines", "lines", "    time   bytes", &FindingsText::line) +
           section("Allocations", "allocations", "   bytes", &FindingsText::leftover) +
           section("Checks", "checks", "    time", &FindingsText::leftover) +
           section("Calls that remain, with their callees", "calls", "    time   bytes",
                   &FindingsText::call);
  }

 private:
  auto summary() const -> std::string {
    const std::string time = fmt::format("{:.2f} s of CPU time, {:.0f}% of it in the collector",
                                         seconds_, timeShare(result_["collectorSeconds"]));
    const std::string memory = inUnits(bytes_) + " allocated";
    return "\n" +
           terminal_.styled(Style::Strong, seconds_ == 0 ? memory
                                           : bytes_ == 0 ? time
                                                         : time + "; " + memory) +
           "\n";
  }

  auto timeShare(const Field& seconds) const -> double {
    return seconds_ > 0 ? 100 * numberIn(seconds) / seconds_ : 0;
  }
  auto byteShare(const Field& bytes) const -> double {
    return bytes_ > 0 ? 100 * numberIn(bytes) / bytes_ : 0;
  }

  auto section(std::string_view title, const std::string& list, std::string_view columns,
               std::string (FindingsText::*describe)(const Field&)) -> std::string {
    std::string text;
    size_t shown = 0;
    for (const Field& entry : result_[list].elements()) {
      const double share = std::max(timeShare(entry["seconds"]), byteShare(entry["bytes"]));
      if (top_ != 0 ? shown < top_ : shown < usualEntries && share >= leastShare) {
        text += (this->*describe)(entry);
        ++shown;
      }
    }
    return text.empty() ? text
                        : fmt::format("\n{}\n{}\n{}", terminal_.styled(Style::Strong, title),
                                      terminal_.styled(Style::Faint, columns), text);
  }

  auto placeOf(const Field& entry) -> std::string {
    const Field location = entry["location"];
    return places_.label(location["uri"].string(), location["range"].range().start);
  }

  auto lineOf(const Field& entry) const -> std::string {
    const Field location = entry["location"];
    return fmt::format("{}:{}", places_.pathOf(location["uri"].string()),
                       location["range"].range().start.line + 1);
  }

  auto function(const Field& entry) -> std::string {
    return fmt::format("{:7.1f}%{:7.1f}%{:7.1f}%  {}  {}\n", timeShare(entry["seconds"]),
                       byteShare(entry["bytes"]), timeShare(entry["totalSeconds"]),
                       entry["name"].string(), terminal_.styled(Style::Faint, lineOf(entry)));
  }

  auto line(const Field& entry) -> std::string {
    const Field location = entry["location"];
    return fmt::format(
        "{:7.1f}%{:7.1f}%  {}  {}\n", timeShare(entry["seconds"]), byteShare(entry["bytes"]),
        lineOf(entry),
        terminal_.styled(Style::Faint, places_.brief(location["uri"].string(),
                                                     location["range"].range().start.line)));
  }

  auto leftover(const Field& entry) -> std::string {
    return fmt::format(
        "{:7.1f}%  {}: {}\n{}", std::max(timeShare(entry["seconds"]), byteShare(entry["bytes"])),
        placeOf(entry), entry["what"].string(), indented(entry["why"].string(), detailIndent));
  }

  // The verdict of its first copy that is still a call.
  auto call(const Field& entry) -> std::string {
    for (const Field& instance : entry["instances"].elements()) {
      if (const std::string& outcome = instance["outcome"].string();
          outcome == "direct" || outcome == "dispatch") {
        const std::string& message = instance["message"].string();
        return fmt::format(
            "{:7.1f}%{:7.1f}%  {}: {}\n{}", timeShare(entry["seconds"]), byteShare(entry["bytes"]),
            placeOf(entry), message.substr(0, message.find('\n')),
            instance["hint"] ? indented("hint: " + instance["hint"].string(), detailIndent) : "");
      }
    }
    return "";
  }

  const Terminal& terminal_ = Terminal::output();
  Field result_;
  size_t top_;
  double seconds_;
  double bytes_;
  Places places_;
};

}  // namespace

auto describeFindings(const Field& result, size_t top) -> std::string {
  return FindingsText(result, top).write();
}

}  // namespace smelt::cli
