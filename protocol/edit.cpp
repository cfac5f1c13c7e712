#include "protocol/edit.hpp"

#include "protocol/json.hpp"

namespace smelt::protocol {
namespace {

// Two searches for one character are many times faster than a loop. The first looks only so far
// that lines which all end in CR do not make it quadratic.
auto endOfLine(std::string_view text, size_t at) -> size_t {
  constexpr size_t step = 256;
  for (; at < text.size(); at += step) {
    const std::string_view part = text.substr(at, step);
    const size_t feed = part.find('\n');
    if (const size_t end = std::min(feed, part.substr(0, feed).find('\r')); end < part.size()) {
      return at + end;
    }
  }
  return text.size();
}

// Searches on from `start`, where the line numbered `line` begins, and moves both.
auto seek(std::string_view text, Position position, Encoding encoding, uint32_t& line,
          size_t& start) -> size_t {
  for (; line < position.line && start < text.size(); ++line) {
    const size_t end = endOfLine(text, start);
    start = std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  }
  const std::string_view found = text.substr(start, endOfLine(text, start) - start);
  return start + offsetIn(encoding, found, position.character);
}

}  // namespace

auto readEdits(const Field& params) -> std::vector<Edit> {
  std::vector<Edit> edits;
  for (const Field& change : params["contentChanges"].elements()) {
    edits.push_back({change["range"] ? std::optional(change["range"].range()) : std::nullopt,
                     change["text"].string()});
  }
  return edits;
}

void applyEdits(const std::vector<Edit>& edits, Encoding encoding, std::string& text) {
  for (const Edit& edit : edits) {
    if (edit.range) {
      uint32_t line = 0;
      size_t start = 0;
      const size_t begin = seek(text, edit.range->start, encoding, line, start);
      const size_t end = seek(text, edit.range->end, encoding, line, start);
      text.replace(begin, end - begin, edit.text);
    } else {
      text = edit.text;
    }
  }
}

}  // namespace smelt::protocol
