#include "clients/cli/progress_line.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "clients/cli/terminal.hpp"

namespace smelt::cli {
namespace {

constexpr std::string_view eraseLine = "\r\033[K";
constexpr size_t barWidth = 20;

// A line that wrapped could not be erased.
auto fitted(std::string line) -> std::string {
  winsize size{};
  const size_t width =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  size_t end = std::min(line.size(), width - 1);
  while (end > 0 && (line[end] & 0xC0) == 0x80) {
    --end;
  }
  return line.substr(0, end);
}

}  // namespace

ProgressLine::~ProgressLine() {
  if (!drawn_.empty()) {
    Terminal::errors().write(eraseLine);
  }
}

auto ProgressLine::isWanted() -> bool {
  // A job in the background would draw over the shell's prompt.
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return Terminal::errors().isInteractive() && (foreground <= 0 || foreground == getpgrp());
}

void ProgressLine::take(const protocol::Field& value) {
  if (value["title"]) {
    title_ = value["title"].string();
  }
  if (value["message"]) {
    message_ = value["message"].string();
    percentage_ = std::min<uint64_t>(value["percentage"].natural(), 100);
  }
}

void ProgressLine::draw() {
  if (message_.empty() || !isWanted()) {
    return;
  }
  const auto time =
      std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - started_);
  const std::string bar = std::string(percentage_ * barWidth / 100, '=') + ">";
  std::string line =
      fitted(fmt::format("[{:<{}}] {} s  {} {}", bar, barWidth, time.count(), title_, message_));
  if (line != drawn_) {
    drawn_ = std::move(line);
    Terminal::errors().write(std::string(eraseLine) + drawn_);
  }
}

}  // namespace smelt::cli
