// How an object and a listing find and name the source text.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/source.hpp"
#include "core/ssa/places.hpp"

namespace smelt::backend {

// Where a declaration stands in the current text.
struct DeclarationText {
  SourcePtr source;
  // They count from `offset`.
  std::shared_ptr<const Store<PlaceId, Span>> places;
  uint32_t offset = 0;
  Symbol qualifiedName;
  // The place of the function that it binds or, for any other value, of its initialiser.
  PlaceId function;

  friend auto operator==(const DeclarationText&, const DeclarationText&) -> bool = default;

  auto locate(PlaceId place) const -> Location {
    const Span span = (*places)[place];
    return {source, {span.begin + offset, span.end + offset}};
  }
};

// Such as `Table.insert`, or `Table.insert.loop` for a function inside that.
inline auto qualify(const DeclarationText& text, PlaceId function, Symbol name) -> std::string {
  std::string qualified(text.qualifiedName.empty() ? "toplevel" : text.qualifiedName.text());
  if (function != text.function) {
    qualified.append(".").append(name.empty() ? "fn" : name.text());
  }
  return qualified;
}

// A value outside any function, for a debugger.
struct GlobalVariable {
  Symbol name;
  debug::ValueType type = debug::ValueType::Hidden;
  // In bytes.
  uint8_t width = 0;
  // Its global slot. Without one it is a constant, and these are its bytes.
  Key slot;
  std::string bytes;
};

struct Sources {
  // It counts from zero.
  struct Line {
    std::string_view path;
    uint32_t number = 0;
  };

  // Any thread may call it.
  std::function<std::optional<DeclarationText>(Key declaration)> find;
  // The entry's, ending in a slash.
  std::string folder;
  // Where a `(*#line*)` directive says that a place comes from, if one does.
  std::function<std::optional<Line>(const Source& source, uint32_t offset)> redirect;
  // Only at level 0.
  std::vector<GlobalVariable> globals;

  auto locate(const Site& site) const -> std::optional<Location> {
    const std::optional<DeclarationText> text = site ? find(site.declaration) : std::nullopt;
    return text ? std::optional(text->locate(site.place)) : std::nullopt;
  }

  auto lineOf(const Source& source, uint32_t offset) const -> Line {
    const std::optional<Line> line = redirect ? redirect(source, offset) : std::nullopt;
    return line ? *line : Line{source.path(), source.lineOf(offset)};
  }
  auto lineOf(const Location& location) const -> Line {
    return lineOf(*location.source, location.span.begin);
  }

  // Its path from `folder`, or for a file elsewhere its bare name. So no output depends on where
  // the checkout lies.
  auto nameOf(std::string_view path) const -> std::string_view {
    return path.substr(!folder.empty() && path.starts_with(folder) ? folder.size()
                                                                   : path.rfind('/') + 1);
  }

  // The qualified name of the frame's function.
  auto functionOf(const debug::Frame& frame) const -> std::string {
    const std::optional<DeclarationText> text =
        frame.function ? find(frame.function.declaration) : std::nullopt;
    return text ? qualify(*text, frame.function.place, frame.name) : std::string(frame.name.text());
  }
};

}  // namespace smelt::backend
