// `smelt explain`.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>

#include "clients/cli/apply_edit.hpp"
#include "clients/cli/command.hpp"
#include "clients/cli/entry_text.hpp"
#include "clients/cli/explanation_text.hpp"
#include "clients/cli/project.hpp"
#include "clients/cli/report.hpp"
#include "clients/cli/request.hpp"
#include "clients/cli/terminal.hpp"
#include "protocol/error.hpp"
#include "protocol/message.hpp"
#include "protocol/os/system.hpp"

namespace smelt::cli {
namespace {

using protocol::Field;
using protocol::Json;

// Of a whole program, unless the user says.
constexpr uint32_t callsShown = 20;

struct Subject {
  std::string file;
  // None, the line, or the line and the column.
  std::vector<uint32_t> numbers;
};

// A file's own name may end in what looks like a line.
auto parseSubject(const std::string& text) -> Subject {
  Subject subject{.file = text};
  while (subject.numbers.size() < 2 && access(subject.file.c_str(), F_OK) != 0) {
    const size_t colon = subject.file.rfind(':');
    uint32_t number = 0;
    const char* const end = subject.file.data() + subject.file.size();
    if (colon == std::string::npos ||
        std::from_chars(&subject.file[colon + 1], end, number).ptr != end) {
      break;
    }
    if (number == 0) {
      protocol::refuse("`" + text + "` is no place: lines and columns count from 1");
    }
    subject.numbers.insert(subject.numbers.begin(), number);
    subject.file.erase(colon);
  }
  return subject;
}

auto isProgram(const std::string& file) -> bool {
  return protocol::extensionOf(file) == ".mlb" || protocol::extensionOf(file) == ".cm";
}

// `file` is the subject's, as `takeEntryText` left it.
auto parametersFor(const Command& command, const std::string& file,
                   const std::vector<uint32_t>& numbers, Places& places) -> Json {
  const std::string uri = uriFor(file);
  Json params;
  if (command.top) {
    params["top"] = *command.top;
  }
  const std::string& entry = isProgram(file) ? file : command.entry;
  if (!entry.empty()) {
    params["entry"] = uriFor(entry);
    if (const std::string project = projectFileOf(entry); !project.empty()) {
      params["projectFile"] = uriFor(project);
    }
  }
  if (isProgram(file)) {
    if (!numbers.empty() || !command.entry.empty()) {
      protocol::refuse(file + " has no calls; name a source, and give this file as --entry");
    }
    if (!command.top && !command.json) {
      params["top"] = callsShown;
    }
    return params;
  }
  params["textDocument"]["uri"] = uri;
  params["loops"] = true;
  if (!numbers.empty() && access(file.c_str(), R_OK) == 0 && numbers[0] > places.lineCount(uri)) {
    protocol::refuse(fmt::format("{} has no line {}", file, numbers[0]));
  }
  if (numbers.size() == 1) {
    params["range"] = toJson(protocol::Range{{numbers[0] - 1, 0}, {numbers[0], 0}});
  } else if (numbers.size() == 2) {
    params["position"] = toJson(places.positionOf(uri, numbers[0], numbers[1]));
  }
  return params;
}

// Empty unless the file is part of several.
auto describePrograms(const Field& result, const Places& places) -> std::string {
  std::string others;
  for (const Field& other : result["otherEntries"].elements()) {
    others += (others.empty() ? "" : ", ") + places.pathOf(other.string());
  }
  return others.empty()
             ? ""
             : fmt::format("This is about {}. The file is also part of {}; --entry chooses.\n",
                           places.pathOf(result["entry"].string()), others);
}

// Where callees nest, the innermost comes first.
auto firstFixIn(std::vector<Field> sites) -> std::optional<Field> {
  std::ranges::stable_sort(sites, {}, [](const Field& site) {
    const protocol::Position end = site["range"].range().end;
    return std::pair(end.line, end.character);
  });
  for (const Field& site : sites) {
    for (const Field& instance : site["instances"].elements()) {
      if (instance["fix"]) {
        return instance["fix"];
      }
    }
  }
  return std::nullopt;
}

}  // namespace

auto explain(const Command& command) -> Status {
  const auto [named, numbers] = parseSubject(command.subject);
  if (command.top && !numbers.empty()) {
    protocol::refuse("--top ranks a whole file or program, so it goes with no line");
  }
  Command subject = command;
  subject.entry = named;
  if (!takeEntryText(subject)) {
    return Status::ProgramErrors;
  }
  if (command.appliesFix && (numbers.size() != 2 || subject.text)) {
    protocol::refuse("--fix needs the place of one call in a file, as FILE:LINE:COLUMN");
  }
  Places places;
  const Json params = parametersFor(command, subject.entry, numbers, places);
  const FileTime asked = FileTime::clock::now();
  const Json answer = call(subject, protocol::method::explain, params);
  if (const Status status = report(command, answer); status != Status::Success) {
    return status;
  }
  const Field result(answer, "result");
  const std::vector<Field> sites = result["sites"].elements();
  Explainer explainer(places, uriFor(subject.entry), command.showPrimitives);
  const std::optional<Field> fix = command.appliesFix ? firstFixIn(sites) : std::nullopt;
  std::string text;
  if (fix) {
    applyWorkspaceEdit((*fix)["edit"], asked);
    text = fmt::format("{}: fixed: {}\n", command.subject, (*fix)["title"].string());
  } else if (result["remaining"]) {
    text = explainer.describeRanking(sites, result["remaining"].natural());
  } else if (!command.json) {
    const std::vector<Field> loops = result["loops"].elements();
    text = numbers.empty() ? explainer.describeFile(sites, loops)
                           : explainer.describeEach(sites) + explainer.describeLoops(loops);
  }
  if (!command.json) {
    Terminal::output().write((text.empty() ? command.subject + ": there is no call here\n" : text) +
                             describePrograms(result, places));
  }
  if (command.appliesFix && !fix) {
    protocol::refuse(command.subject +
                     ": no edit is known to turn a verdict here; nothing changed");
  }
  return Status::Success;
}

}  // namespace smelt::cli
