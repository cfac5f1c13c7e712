#include "core/syntax/outline.hpp"

#include <algorithm>
#include <cstring>

namespace smelt::syntax {
namespace {

using Declarations = std::span<const TopDeclaration>;

constexpr size_t block = 256;
// Starting a parser costs about as much as parsing a few hundred bytes.
constexpr uint32_t shortestStretch = 4096;

// The index of the first declaration that begins at or after `offset`.
auto firstFrom(Declarations declarations, size_t offset) -> size_t {
  return std::ranges::partition_point(
             declarations, [&](const TopDeclaration& it) { return it.span.begin < offset; }) -
         declarations.begin();
}

// The latest restart up to `index` that the first `length` bytes decide; zero is always one.
auto restartUpTo(Declarations declarations, size_t index, size_t length) -> size_t {
  while (index > 0 && (index == declarations.size() || !declarations[index].isRestart() ||
                       declarations[index].horizon > length)) {
    --index;
  }
  return index;
}

auto offsetOf(Declarations declarations, size_t restart) -> uint32_t {
  return restart == 0 ? 0 : declarations[restart].span.begin;
}

// `distance` may have wrapped around.
void move(Span& span, uint32_t distance) { span = {span.begin + distance, span.end + distance}; }

// Adds all that `earlier` has from its restart `first` on. The text before it is new, and the
// parser has looked ahead from there as far as `horizon`.
void appendMoved(Outline& outline, const Outline& earlier, size_t first, uint32_t distance,
                 uint32_t horizon) {
  for (TopDeclaration declaration : Declarations(earlier.declarations).subspan(first)) {
    move(declaration.span, distance);
    if (declaration.isRestart() && declaration.horizon != TopDeclaration::wholeText) {
      declaration.horizon = std::max(declaration.horizon + distance, horizon);
    }
    outline.declarations.push_back(declaration);
  }
  for (const Problem& problem : earlier.problems) {
    if (problem.span.begin >= earlier.declarations[first].span.begin) {
      Problem& moved = outline.problems.emplace_back(problem);
      move(moved.span, distance);
      for (Remark& remark : moved.remarks) {
        move(remark.span, distance);
      }
    }
  }
}

}  // namespace

auto commonPrefix(std::string_view one, std::string_view other) -> size_t {
  const size_t limit = std::min(one.size(), other.size());
  size_t length = 0;
  while (length + block <= limit && std::memcmp(&one[length], &other[length], block) == 0) {
    length += block;
  }
  while (length < limit && one[length] == other[length]) {
    ++length;
  }
  return length;
}

auto commonSuffix(std::string_view one, std::string_view other) -> size_t {
  const size_t size = one.size();
  while (std::min(one.size(), other.size()) >= block &&
         one.ends_with(other.substr(other.size() - block))) {
    one.remove_suffix(block);
    other.remove_suffix(block);
  }
  while (!one.empty() && !other.empty() && one.back() == other.back()) {
    one.remove_suffix(1);
    other.remove_suffix(1);
  }
  return size - one.size();
}

auto Reader::outline(const Outline& earlier, std::string_view earlierText) -> Outline {
  const Declarations old = earlier.declarations;
  const size_t prefix = text_.size() > fileSizeLimit ? 0 : commonPrefix(text_, earlierText);
  const size_t suffix = commonSuffix(text_.substr(prefix), earlierText.substr(prefix));
  const auto distance = static_cast<uint32_t>(text_.size() - earlierText.size());

  first_ = restartUpTo(old, firstFrom(old, prefix), prefix);
  const uint32_t from = offsetOf(old, first_);
  const size_t likely = firstFrom(old, earlierText.size() - suffix);
  size_t resumed = old.size();
  const auto rejoins = [&](uint32_t offset) {
    if (offset < text_.size() - suffix) {
      return false;
    }
    const size_t index = firstFrom(old, offset - distance);
    if (index < old.size() && old[index].span.begin == offset - distance &&
        old[index].isRestart()) {
      resumed = index;
    }
    return resumed < old.size();
  };
  const uint32_t until = likely < old.size() ? old[likely].span.begin + distance : UINT32_MAX;
  stretch_ = parseStretch(text_, extensions_, {from, until}, rejoins);

  Outline result;
  result.declarations.reserve(first_ + stretch_.declarations.size() + old.size() - resumed);
  result.declarations.assign(old.begin(), old.begin() + static_cast<ptrdiff_t>(first_));
  std::ranges::copy_if(earlier.problems, std::back_inserter(result.problems),
                       [&](const Problem& problem) { return problem.span.begin < from; });
  // What came before may have looked further ahead than this stretch has.
  const uint32_t horizon = first_ == 0 ? 0 : old[first_].horizon;
  for (TopDeclaration declaration : stretch_.declarations) {
    declaration.node = nullptr;
    declaration.horizon = declaration.isRestart() ? std::max(declaration.horizon, horizon) : 0;
    result.declarations.push_back(declaration);
  }
  std::ranges::move(stretch_.problems, std::back_inserter(result.problems));
  if (resumed < old.size()) {
    appendMoved(result, earlier, resumed, distance, std::max(stretch_.horizon, horizon));
  }
  assignLabels(result.declarations);
  return result;
}

auto Reader::trees(const Outline& outline, size_t begin, size_t end) -> Declarations {
  const Declarations all = outline.declarations;
  if (begin < first_ || end > first_ + stretch_.declarations.size()) {
    first_ = restartUpTo(all, begin, TopDeclaration::wholeText);
    const uint32_t from = offsetOf(all, first_);
    const size_t last = std::max(end, firstFrom(all, from + shortestStretch));
    const uint32_t until = last < all.size() ? all[last].span.begin : UINT32_MAX;
    stretch_ = parseStretch(text_, extensions_, {from, until},
                            [&](uint32_t offset) { return offset >= until; });
  }
  const auto wanted = std::span(stretch_.declarations).subspan(begin - first_, end - begin);
  for (size_t index = begin; index < end; ++index) {
    wanted[index - begin].label = all[index].label;
  }
  return wanted;
}

}  // namespace smelt::syntax
