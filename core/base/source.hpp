// Source text, places in it, and diagnostics about those places.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/hash.hpp"

namespace smelt {

// Byte offsets into a source's text; `end` is exclusive.
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;
  friend auto operator<=>(Span, Span) = default;
};

// One version of one file. Lines end at LF, CR or CRLF, and count from zero.
class Source {
 public:
  Source(std::string path, std::string text);

  auto path() const -> const std::string& { return path_; }
  auto text() const -> std::string_view { return text_; }
  // Of the text alone.
  auto hash() const -> Hash { return hash_; }
  auto lineCount() const -> uint32_t { return static_cast<uint32_t>(lineStarts_.size()); }
  auto lineOf(uint32_t offset) const -> uint32_t;
  // Without the line's terminator.
  auto lineSpan(uint32_t line) const -> Span;
  auto text(Span span) const -> std::string_view;

 private:
  std::string path_;
  std::string text_;
  Hash hash_;
  std::vector<uint32_t> lineStarts_;
};

using SourcePtr = std::shared_ptr<const Source>;

struct Location {
  SourcePtr source;
  Span span;
};

// The values are those of the Language Server Protocol.
enum class Severity : uint8_t { Error = 1, Warning = 2 };

struct Note {
  Location location;
  std::string message;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  Location location;
  // May run over several lines; the first one stands on its own.
  std::string message;
  std::vector<Note> notes;
};

// How the compiler gets text. The server implements it, so that `core` does no I/O.
class Files {
 public:
  struct Result {
    // Its path is canonical: two spellings of one file give the same path. Null on failure.
    SourcePtr source;
    // The cause of a failure, such as "No such file or directory".
    std::string problem;
  };

  virtual ~Files() = default;
  // `path` is absolute. Within one request, a file always gives the same text.
  virtual auto read(const std::string& path) -> Result = 0;

  // Names the state of the files, for a later request.
  using Version = uint64_t;
  virtual auto version() -> Version { return 0; }
  // Of the paths that `read` has been given, those that may now have another result than they had
  // in an earlier version. Nothing if any of them may.
  virtual auto changedSince(Version /*earlier*/) -> std::optional<std::vector<std::string>> {
    return std::nullopt;
  }
};

}  // namespace smelt
