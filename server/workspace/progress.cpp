#include "server/workspace/progress.hpp"

#include <algorithm>

#include "protocol/os/paths.hpp"

namespace smelt::server {
namespace {

using protocol::Json;

constexpr std::chrono::milliseconds quietTime(1000);
constexpr std::chrono::milliseconds reportInterval(200);

struct Milestone {
  std::string_view doing;
  // About how much of a cold build of a large program comes before it.
  int percentage;
};

auto milestoneOf(memo::Stage stage) -> Milestone {
  switch (stage) {
    // The two alternate, file by file.
    case memo::Stage::Parse:
    case memo::Stage::Elaborate:
      return {"checking types", 0};
    case memo::Stage::Specialize:
    case memo::Stage::Cps:
      return {"specialising", 25};
    case memo::Stage::Flow:
    case memo::Stage::Reach:
      return {"analysing flow", 35};
    case memo::Stage::Closure:
      return {"converting closures", 45};
    case memo::Stage::Optimize:
      return {"optimising", 50};
    case memo::Stage::Codegen:
      return {"generating code", 85};
    case memo::Stage::Link:
      break;
  }
  return {"linking", 95};
}

}  // namespace

struct Progress::Display {
  std::shared_ptr<const Activity> activity;
  Json ownToken;
  std::string_view doing;
  int percentage = 0;
};

void Progress::send(const Json& token, Json value) {
  Json params;
  params["token"] = token;
  params["value"] = std::move(value);
  notify_("$/progress", params);
}

void Progress::begin(const Json& token, const std::string& title) {
  if (!token.is_null() && begun_.insert(token).second) {
    Json value;
    value["kind"] = "begin";
    value["title"] = title;
    value["percentage"] = 0;
    send(token, std::move(value));
  }
}

void Progress::end(const Json& token) {
  if (begun_.erase(token) > 0) {
    Json value;
    value["kind"] = "end";
    send(token, std::move(value));
  }
}

void Progress::follow(std::shared_ptr<const Activity> activity) {
  if (activity->token.is_null() && !activity->mayCreateToken) {
    return;
  }
  loop_.post([self = shared_from_this(), activity = std::move(activity)] {
    const auto display = std::make_shared<Display>(Display{activity});
    self->loop_.after(quietTime, [self, display] { self->look(display); });
  });
}

void Progress::look(const std::shared_ptr<Display>& display) {
  const Activity& activity = *display->activity;
  const Activity::Phase phase = activity.phase;
  if (isClosed_) {
    return;
  }
  if (phase == Activity::Phase::Over || *activity.cancelled) {
    end(display->ownToken);
    return;
  }
  const bool isRunning = phase == Activity::Phase::Running;
  // Of the many requests that an editor may have queued, only the one that runs gets a token.
  if (isRunning && activity.mayCreateToken && !begun_.contains(activity.token) &&
      display->ownToken.is_null()) {
    Json params;
    params["token"] = display->ownToken = "smelt/" + std::to_string(++tokensMade_);
    ask_("window/workDoneProgress/create", params);
    begin(display->ownToken, activity.title);
    display->doing = "";
  }
  const Json& token = display->ownToken.is_null() ? activity.token : display->ownToken;
  const Milestone reached =
      isRunning ? milestoneOf(activity.stage) : Milestone{"waiting for an earlier request", 0};
  if (begun_.contains(token) && reached.doing != display->doing) {
    // Flow analysis runs twice for `callcc`, but a percentage must not fall.
    display->percentage = std::max(reached.percentage, display->percentage);
    display->doing = reached.doing;
    Json value;
    value["kind"] = "report";
    value["message"] =
        std::string(protocol::fileNameOf(activity.entry)).append(": ").append(reached.doing);
    value["percentage"] = display->percentage;
    send(token, std::move(value));
  }
  loop_.after(reportInterval, [self = shared_from_this(), display] { self->look(display); });
}

}  // namespace smelt::server
