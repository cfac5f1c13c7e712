#include "server/requests/profile.hpp"

#include <fcntl.h>

#include <cmath>

#include "core/pipeline/profiling/findings.hpp"
#include "core/profile/flame_graph.hpp"
#include "core/profile/format.hpp"
#include "protocol/error.hpp"
#include "protocol/os/staged_file.hpp"
#include "protocol/os/system.hpp"
#include "server/requests/compile.hpp"
#include "server/requests/explain.hpp"

namespace smelt::server {
namespace {

using pipeline::Findings;
using protocol::Field;
using protocol::Json;

// Canonical paths. An output that is not wanted is empty.
struct ProfileFiles {
  std::string samples;
  std::string output;
  std::string flame;
};

auto readSamples(const std::string& path) -> profile::Profile {
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file || protocol::isFolder(path)) {
    protocol::refuse("cannot read the profile " + path);
  }
  return profile::decode(protocol::readAll(file.get()), path);
}

auto secondsToJson(double seconds) -> Json { return std::round(seconds * 1e6) / 1e6; }
auto bytesToJson(double bytes) -> Json { return static_cast<uint64_t>(std::min(bytes, 1e18)); }

auto costAt(const Location& location, const profile::Cost& cost, const Presenter& presenter)
    -> Json {
  Json json;
  json["location"] = presenter.location(location);
  json["seconds"] = secondsToJson(cost.seconds);
  json["bytes"] = bytesToJson(cost.bytes);
  return json;
}

auto leftoversToJson(const std::vector<Findings::Leftover>& leftovers, const char* unmeasured,
                     const Presenter& presenter) -> Json {
  Json list = Json::array();
  for (const Findings::Leftover& leftover : leftovers) {
    Json& json = list.emplace_back(costAt(leftover.location, leftover.cost, presenter));
    json.erase(unmeasured);
    json["what"] = leftover.what;
    json["why"] = leftover.why;
  }
  return list;
}

void addFindings(const Findings& findings, const Presenter& presenter, Json& result) {
  result["seconds"] = secondsToJson(findings.total.seconds);
  result["collectorSeconds"] = secondsToJson(findings.collectorSeconds);
  result["bytes"] = bytesToJson(findings.total.bytes);
  Json& functions = result["functions"] = Json::array();
  for (const Findings::Function& function : findings.functions) {
    Json& json = functions.emplace_back(costAt(function.location, function.own, presenter));
    json["name"] = function.name;
    json["totalSeconds"] = secondsToJson(function.total.seconds);
    json["totalBytes"] = bytesToJson(function.total.bytes);
  }
  Json& lines = result["lines"] = Json::array();
  for (const Findings::Line& line : findings.lines) {
    lines.emplace_back(costAt(line.location, line.cost, presenter))["function"] = line.function;
  }
  result["allocations"] = leftoversToJson(findings.allocations, "seconds", presenter);
  result["checks"] = leftoversToJson(findings.checks, "bytes", presenter);
  Json& calls = result["calls"] = Json::array();
  for (const Findings::Call& call : findings.calls) {
    calls.emplace_back(costAt(call.site.location, call.cost, presenter))["instances"] =
        instancesOf(call.site, presenter);
  }
}

auto reportProfile(const ProfileFiles& files, Context& context) -> Json {
  profile::Profile profile = readSamples(files.samples);
  const Findings findings = context.compiler.report(context.input, profile, files.samples);
  const auto write = [&](const std::string& path, const std::string& bytes) {
    if (context.compiler.reads(path)) {
      protocol::refuse("the output " + path + " is also an input");
    }
    protocol::StagedFile(path).commit(bytes, 0666 & ~context.client.umask);
  };
  // The samples are worth keeping even if the program has been given errors since.
  if (!files.output.empty()) {
    write(files.output, profile::encode(profile));
  }
  if (!files.flame.empty()) {
    write(files.flame,
          profile::flameGraphOf(profile, protocol::fileNameOf(context.input.entry->path())));
  }
  Json result = resultOf(findings, context);
  if (findings.ok) {
    addFindings(findings, context.presenter, result);
  }
  return result;
}

}  // namespace

auto reportProfileJob(const Field& params, const Client& client) -> Job {
  const auto outputAt = [](const Field& field) {
    return field ? protocol::canonicalPath(field.path()) : "";
  };
  const ProfileFiles files{protocol::canonicalPath(params["samples"].path()),
                           outputAt(params["output"]), outputAt(params["flame"])};
  if (!files.flame.empty() && (files.flame == files.output || files.flame == files.samples)) {
    protocol::refuse("the flame graph " + files.flame + " would replace the profile");
  }
  return jobFor(params, client,
                [files](Context& context) { return reportProfile(files, context); });
}

}  // namespace smelt::server
