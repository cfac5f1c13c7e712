#include "core/base/source.hpp"

#include <algorithm>

namespace smelt {

Source::Source(std::string path, std::string text)
    : path_(std::move(path)), text_(std::move(text)), hash_(hashText(text_)), lineStarts_{0} {
  // A search for one character is many times faster than a loop, and every edit comes here.
  const auto findEnds = [&](char end) {
    for (size_t at = text_.find(end); at != std::string::npos; at = text_.find(end, at + 1)) {
      if (end == '\n' || text_[at + 1] != '\n') {
        lineStarts_.push_back(static_cast<uint32_t>(at + 1));
      }
    }
  };
  findEnds('\n');
  const auto feeds = static_cast<ptrdiff_t>(lineStarts_.size());
  findEnds('\r');
  std::inplace_merge(lineStarts_.begin(), lineStarts_.begin() + feeds, lineStarts_.end());
}

auto Source::lineOf(uint32_t offset) const -> uint32_t {
  const auto after = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  return static_cast<uint32_t>(after - lineStarts_.begin() - 1);
}

auto Source::lineSpan(uint32_t line) const -> Span {
  const uint32_t begin = lineStarts_[line];
  auto end = line + 1 < lineCount() ? lineStarts_[line + 1] : static_cast<uint32_t>(text_.size());
  while (end > begin && (text_[end - 1] == '\n' || text_[end - 1] == '\r')) {
    --end;
  }
  return {begin, end};
}

auto Source::text(Span span) const -> std::string_view {
  return text().substr(span.begin, span.end - span.begin);
}

}  // namespace smelt
