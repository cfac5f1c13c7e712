#include "core/elaborate/messages/suggestions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace smelt::elaborate {
namespace {

auto lowerCase(char character) -> char {
  return character >= 'A' && character <= 'Z' ? static_cast<char>(character | 0x20) : character;
}

// In half edits: a change of case costs one, and any other change or a swap two.
auto editDistance(std::string_view a, std::string_view b) -> size_t {
  std::vector<size_t> beforeLast(b.size() + 1);
  std::vector<size_t> last(b.size() + 1);
  std::vector<size_t> row(b.size() + 1);
  for (size_t j = 0; j <= b.size(); ++j) {
    row[j] = 2 * j;
  }
  for (size_t i = 1; i <= a.size(); ++i) {
    beforeLast.swap(last);
    last.swap(row);
    row[0] = 2 * i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t change =
          (a[i - 1] != b[j - 1] ? 1 : 0) + (lowerCase(a[i - 1]) != lowerCase(b[j - 1]) ? 1 : 0);
      row[j] = std::min({last[j] + 2, row[j - 1] + 2, last[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], beforeLast[j - 2] + 2);
      }
    }
  }
  return row[b.size()];
}

// Between two that are equally close, the one that starts alike is the likelier.
auto nearest(const std::vector<Symbol>& candidates, std::string_view wanted)
    -> std::pair<Symbol, size_t> {
  // One edit in three letters, and two at most.
  std::pair least(std::clamp<size_t>(wanted.size() / 3 * 2, 1, 4) + 1, ptrdiff_t{0});
  Symbol closest;
  for (const Symbol candidate : candidates) {
    const std::string_view text = candidate.text();
    if (wanted.size() <= 200 && text.size() <= wanted.size() + 2 &&
        wanted.size() <= text.size() + 2) {
      const std::pair rank(editDistance(wanted, text),
                           wanted.end() - std::ranges::mismatch(wanted, text).in1);
      if (rank < least) {
        least = rank;
        closest = candidate;
      }
    }
  }
  return {closest, least.first};
}

// "the field `a` is" or "the fields `a`, `b` are", for those of `record` that `other` cannot have.
auto fieldsBeyond(Type record, Type other) -> std::string {
  constexpr size_t shown = 8;
  std::string names;
  size_t count = 0;
  for (const Symbol label : record->labels->names) {
    if (other->is(Form::Record) && !other->labels->find(label) && ++count <= shown) {
      names += fmt::format("{}`{}`", count > 1 ? ", " : "", label.text());
    }
  }
  if (count == 0) {
    return {};
  }
  return count == 1 ? fmt::format("the field {} is", names)
                    : fmt::format("the fields {}{} are", names, count > shown ? ", ..." : "");
}

auto adviceOnRecords(Type expected, Type found) -> std::string {
  const std::string missing = fieldsBeyond(expected, found);
  const std::string extra = fieldsBeyond(found, expected);
  return (missing.empty() ? "" : "\n  " + missing + " missing") +
         (extra.empty() ? "" : "\n  " + extra + " not expected");
}

auto isRecord(Type type) -> bool {
  return type->labels != nullptr &&
         (type->is(Form::Unknown) || (!type->labels->isTuple && !type->arguments.empty()));
}

// It is, or can only become, a type with a name.
auto isNamed(Type type) -> bool { return type->is(Form::Named) || type->candidates != 0; }

}  // namespace

auto suggestionIn(std::string_view message) -> std::string_view {
  const std::string_view line = message.substr(0, message.find('\n'));
  const size_t at = line.rfind(didYouMean);
  if (at == std::string_view::npos || !line.substr(at + didYouMean.size()).ends_with("`?")) {
    return {};
  }
  return line.substr(0, line.size() - 2).substr(at + didYouMean.size());
}

auto closestName(const std::vector<Symbol>& candidates, Symbol name) -> Symbol {
  return nearest(candidates, name.text()).first;
}

auto suggestName(const std::vector<Entry>& entries, Space space, Symbol name) -> std::string {
  std::vector<Symbol> candidates;
  std::string qualified;
  for (const Entry& entry : entries) {
    if (entry.space == space) {
      candidates.push_back(entry.name);
    }
    if (entry.space == Space::Structure && entry.as<Environment>().find(space, name) != nullptr) {
      std::string path = fmt::format("{}.{}", entry.name.text(), name.text());
      if (qualified.empty() || path.size() < qualified.size()) {
        qualified = std::move(path);
      }
    }
  }
  const auto [closest, distance] = nearest(candidates, name.text());
  return !qualified.empty() && (closest.empty() || distance > 2) ? qualified
                                                                 : std::string(closest.text());
}

auto nativeSpelling(Symbol name) -> std::string_view {
  constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"==", "="},
      {"!=", "<>"},
      {"/=", "<>"},
      {"&&", "andalso"},
      {"||", "orelse"},
      {"or", "orelse"},
      {"%", "mod"},
      {"True", "true"},
      {"False", "false"},
      {"None", "NONE"},
      {"Some", "SOME"},
  });
  for (const auto& [foreign, native] : spellings) {
    if (foreign == name.text()) {
      return native;
    }
  }
  return {};
}

auto foreignPrecedence(Symbol name) -> std::optional<uint8_t> {
  static const auto operators = std::to_array<std::pair<Symbol, uint8_t>>({{Symbol("||"), 0},
                                                                           {Symbol("or"), 0},
                                                                           {Symbol("&&"), 1},
                                                                           {Symbol("=="), 4},
                                                                           {Symbol("!="), 4},
                                                                           {Symbol("/="), 4},
                                                                           {Symbol("%"), 7}});
  for (const auto& [foreign, precedence] : operators) {
    if (foreign == name) {
      return precedence;
    }
  }
  return std::nullopt;
}

auto adviceOn(Type expected, Type found) -> std::string {
  expected = prune(expected);
  found = prune(found);
  if (isRecord(expected) && isRecord(found)) {
    return adviceOnRecords(expected, found);
  }
  if (isNamed(expected) && found->is(Form::Arrow)) {
    return "\n  it is a function, so an argument or parentheses may be missing";
  }
  if (isNamed(expected) && found->tycon == builtins().ref && expected->tycon != found->tycon) {
    return "\n  `!` gives the value that a ref holds";
  }
  return {};
}

}  // namespace smelt::elaborate
