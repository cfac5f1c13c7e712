#include "server/requests/editor/markdown.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <vector>

namespace smelt::server {
namespace {

constexpr size_t codeIndent = 4;

auto indentOf(std::string_view line) -> size_t {
  return std::min(line.find_first_not_of(" \t"), line.size());
}

auto isBlank(std::string_view line) -> bool { return indentOf(line) == line.size(); }

// How many times the character at `at` stands there.
auto runAt(std::string_view text, size_t at) -> size_t {
  return std::min(text.find_first_not_of(text[at], at), text.size()) - at;
}

// The row of backquotes or tildes that opens a code block on this line; or nothing.
auto fenceOn(std::string_view line) -> std::string_view {
  line.remove_prefix(indentOf(line));
  if (!line.starts_with("```") && !line.starts_with("~~~")) {
    return {};
  }
  const size_t length = runAt(line, 0);
  return line.find('`', length) == std::string_view::npos ? line.substr(0, length) : "";
}

// Where the code span ends that opens at `at`. Only one that no reader can take apart counts: it is
// too short to be a fence, and no `|` of a table splits it before a `<`.
auto endOfCodeSpan(std::string_view text, size_t at) -> size_t {
  const size_t length = runAt(text, at);
  size_t close = text.find('`', at + length);
  while (close != std::string_view::npos && runAt(text, close) != length) {
    close = text.find('`', close + runAt(text, close));
  }
  if (close == std::string_view::npos || length > 2) {
    return std::string_view::npos;
  }
  const std::string_view code = text.substr(at, close - at);
  const bool maySplit =
      code.find('|') != std::string_view::npos && code.find('<') != std::string_view::npos;
  return maySplit ? std::string_view::npos : close + length;
}

auto containedParagraph(std::string_view text) -> std::string {
  std::string result;
  for (size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    if (const size_t end = rest[0] == '`' ? endOfCodeSpan(text, at) : std::string_view::npos;
        end != std::string_view::npos) {
      // On one line, so that nothing in it starts a block.
      std::ranges::replace_copy(text.substr(at, end - at), std::back_inserter(result), '\n', ' ');
      at = end;
    } else if (rest[0] == '`' || rest.starts_with("~~~")) {
      for (const size_t last = at + runAt(text, at); at < last; ++at) {
        result.append({'\\', text[at]});
      }
    } else if (rest[0] == '\\') {
      result += rest.substr(0, 2);
      at += 2;
    } else {
      const bool definesLink = rest[0] == ':' && result.ends_with(']');
      result += rest[0] == '<' || rest.starts_with("![") || definesLink ? "\\" : "";
      result += text[at++];
    }
  }
  return result;
}

class CommentReader {
 public:
  explicit CommentReader(std::string_view text) {
    while (!text.empty()) {
      const size_t end = std::min(text.find_first_of("\r\n"), text.size());
      lines_.push_back(text.substr(0, end));
      text.remove_prefix(std::min(end + 1, text.size()));
    }
  }

  // Each code block is written anew at the margin, so that no list or quotation can end it early.
  auto run() -> std::string {
    std::string result;
    while (next_ < lines_.size()) {
      const std::string_view line = lines_[next_];
      if (isBlank(line)) {
        ++next_;
        continue;
      }
      result += result.empty() ? "" : "\n\n";
      if (const std::string_view fence = fenceOn(line); !fence.empty()) {
        result += fenced(fence);
      } else if (indentOf(line) >= codeIndent) {
        result += codeBlock(take(codeIndent, [](std::string_view it) {
          return isBlank(it) || indentOf(it) >= codeIndent;
        }));
      } else {
        result += containedParagraph(
            take(0, [](std::string_view it) { return !isBlank(it) && fenceOn(it).empty(); }));
      }
    }
    return result;
  }

 private:
  // The next lines that belong, without up to `margin` blanks each.
  template <class Belongs>
  auto take(size_t margin, const Belongs& belongs) -> std::string {
    std::string text;
    for (; next_ < lines_.size() && belongs(lines_[next_]); ++next_) {
      text.append(lines_[next_].substr(std::min(margin, indentOf(lines_[next_])))).push_back('\n');
    }
    text.erase(text.find_last_not_of('\n') + 1);
    return text;
  }

  auto fenced(std::string_view fence) -> std::string {
    const std::string_view opening = lines_[next_++];
    std::string language;
    for (const char letter : opening.substr(indentOf(opening) + fence.size())) {
      language +=
          std::isalnum(static_cast<unsigned char>(letter)) != 0 ? std::string(1, letter) : "";
    }
    const std::string code = take(
        indentOf(opening), [&](std::string_view it) { return !fenceOn(it).starts_with(fence); });
    ++next_;
    return codeBlock(code, language.empty() ? "sml" : language);
  }

  std::vector<std::string_view> lines_;
  size_t next_ = 0;
};

}  // namespace

// A symbolic identifier may be a row of backquotes.
auto codeBlock(std::string_view code, std::string_view language) -> std::string {
  std::string fence = "```";
  while (code.find(fence) != std::string_view::npos) {
    fence += '`';
  }
  return fmt::format("{0}{1}\n{2}\n{0}", fence, language, code);
}

auto containedMarkdown(std::string_view comment) -> std::string {
  return CommentReader(comment).run();
}

}  // namespace smelt::server
