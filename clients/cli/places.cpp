#include "clients/cli/places.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>

#include "protocol/os/system.hpp"
#include "protocol/uri.hpp"

namespace smelt::cli {
namespace {

using protocol::Encoding;

// Of a longer line, only so many characters on each side of the place are shown.
constexpr uint32_t reach = 100;

std::map<std::string, std::string> supplied;

auto readText(const std::string& uri) -> std::string {
  if (const auto found = supplied.find(uri); found != supplied.end()) {
    return found->second;
  }
  const std::string path = protocol::pathOf(uri).value_or("");
  const protocol::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  const bool readable = file && fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode);
  return readable ? protocol::readAll(file.get()) : "";
}

auto columnOf(std::string_view line, uint32_t character) -> uint32_t {
  return lengthIn(Encoding::Utf32, line.substr(0, offsetIn(Encoding::Utf16, line, character)));
}

auto slice(std::string_view line, uint32_t from, uint32_t to) -> std::string_view {
  return line.substr(0, offsetIn(Encoding::Utf32, line, to))
      .substr(offsetIn(Encoding::Utf32, line, from));
}

// A source's control characters must not drive the terminal.
auto printable(std::string_view text) -> std::string {
  std::string shown(text);
  const auto isControl = [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; };
  std::replace_if(shown.begin(), shown.end(), isControl, ' ');
  return shown;
}

// As wide as `text`, whatever the terminal's tab stops.
auto blankedOut(std::string_view text) -> std::string {
  std::string blanks;
  while (!text.empty()) {
    blanks += text[0] == '\t' ? '\t' : ' ';
    text.remove_prefix(offsetIn(Encoding::Utf32, text, 1));
  }
  return blanks;
}

}  // namespace

void Places::supply(const std::string& uri, const std::string& text) { supplied[uri] = text; }

auto Places::linesOf(const std::string& uri) -> const std::vector<std::string>& {
  const auto [found, isNew] = lines_.try_emplace(uri);
  if (isNew) {
    const std::string text = readText(uri);
    size_t at = text.starts_with(protocol::byteOrderMark) ? protocol::byteOrderMark.size() : 0;
    while (at < text.size()) {
      const size_t end = std::min(text.find_first_of("\r\n", at), text.size());
      found->second.push_back(text.substr(at, end - at));
      at = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
  }
  return found->second;
}

auto Places::lineOf(const std::string& uri, uint32_t line) -> std::string_view {
  const std::vector<std::string>& lines = linesOf(uri);
  return line < lines.size() ? std::string_view(lines[line]) : std::string_view();
}

auto Places::pathOf(const std::string& uri) const -> std::string {
  static const std::string here = protocol::joinPath(protocol::currentFolder(), "");
  const std::string path = protocol::pathOf(uri).value_or(uri);
  return here != "/" && path.starts_with(here) ? path.substr(here.size()) : path;
}

auto Places::label(const std::string& uri, protocol::Position position) -> std::string {
  // A `(*#line*)` directive may name a file that is not there.
  const uint32_t column = position.line < lineCount(uri)
                              ? columnOf(lineOf(uri, position.line), position.character)
                              : position.character;
  return fmt::format("{}:{}:{}", pathOf(uri), position.line + 1, column + 1);
}

auto Places::brief(const std::string& uri, uint32_t line) -> std::string {
  constexpr uint32_t longest = 60;
  std::string_view text = lineOf(uri, line);
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view shown = slice(text, 0, longest);
  return printable(shown) + (shown.size() < text.size() ? "..." : "");
}

auto Places::positionOf(const std::string& uri, uint32_t line, uint32_t column)
    -> protocol::Position {
  return {line - 1, lengthIn(Encoding::Utf16, slice(lineOf(uri, line - 1), 0, column - 1))};
}

auto Places::excerpt(const std::string& uri, protocol::Range range, const Terminal& terminal,
                     Style style) -> std::string {
  if (range.start.line >= lineCount(uri)) {
    return "";
  }
  const std::string_view line = lineOf(uri, range.start.line);
  const uint32_t length = lengthIn(Encoding::Utf32, line);
  const uint32_t begin = columnOf(line, range.start.character);
  const uint32_t from = begin - std::min(begin, reach);
  const uint32_t to = std::min(length, begin + reach);
  const uint32_t end =
      std::min(to, range.end.line == range.start.line ? columnOf(line, range.end.character) : to);

  const std::string before = (from > 0 ? "..." : "") + printable(slice(line, from, begin));
  const std::string number = std::to_string(range.start.line + 1);
  return fmt::format("  {} {}{}{}\n  {} {}{}\n", terminal.styled(Style::Faint, number + " |"),
                     before, printable(slice(line, begin, to)), to < length ? "..." : "",
                     terminal.styled(Style::Faint, std::string(number.size(), ' ') + " |"),
                     blankedOut(before),
                     terminal.styled(style, std::string(std::max(end - begin, 1U), '^')));
}

}  // namespace smelt::cli
