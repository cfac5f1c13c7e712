#include "core/elaborate/messages/print_type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <tuple>

namespace smelt::elaborate {
namespace {

constexpr int printBudget = 200;
constexpr size_t deepestPath = 3;

auto agree(Type left, Type right, int& budget) -> bool {
  left = prune(left);
  right = prune(right);
  if (left == right || left->is(Form::Error) || right->is(Form::Error)) {
    return true;
  }
  if (--budget < 0 || left->form != right->form || left->tycon != right->tycon ||
      left->labels != right->labels || left->is(Form::Unknown) || left->arguments.empty()) {
    return false;
  }
  return std::equal(left->arguments.begin(), left->arguments.end(), right->arguments.begin(),
                    [&](Type a, Type b) { return agree(a, b, budget); });
}

auto agree(Type left, Type right) -> bool {
  int budget = 10'000;
  return right != nullptr && agree(left, right, budget);
}

}  // namespace

void TypeNames::start(std::vector<Entry> entries) {
  entries_ = std::move(entries);
  std::erase_if(entries_, [](const Entry& entry) {
    return entry.space != Space::Type && entry.space != Space::Structure;
  });
  Place top;
  for (const Entry& entry : entries_) {
    top.entries.push_back(&entry);
  }
  levels_.push_back({std::move(top)});
}

auto TypeNames::level(size_t depth) -> const std::vector<Place>& {
  if (depth < levels_.size()) {
    return levels_[depth];
  }
  std::vector<Place> deeper;
  for (const Place& place : levels_.back()) {
    for (const Entry* const member : place.entries) {
      const Entry& entry = *member;
      // Each alias at the top counts, because one of them may be shorter.
      if (entry.space == Space::Structure &&
          (seen_.insert(identityOf(*entry.binding)).second || depth == 1)) {
        deeper.push_back({entry.as<Environment>().entries.typesAndStructures(),
                          fmt::format("{}{}.", place.qualifier, entry.name.text())});
      }
    }
  }
  return levels_.emplace_back(std::move(deeper));
}

auto TypeNames::index(size_t depth) -> const Index& {
  if (depth < indices_.size()) {
    return indices_[depth];
  }
  Index made;
  for (const Place& place : level(depth)) {
    for (const Entry* const member : place.entries) {
      const Entry& entry = *member;
      if (entry.space != Space::Type) {
        continue;
      }
      const auto& type = entry.as<TypeBinding>();
      const Tycon tycon = asTycon(type.body, type.arity);
      if (tycon == nullptr && (type.arity > 0 || !type.body->is(Form::Record))) {
        continue;
      }
      // Among names of one depth, a type's own name wins, and then the shortest.
      const auto rank = [&](Candidate it) {
        const std::string_view qualifier = it.place->qualifier;
        const std::string_view name = it.entry->name.text();
        return std::tuple(tycon == nullptr || tycon->name != it.entry->name,
                          qualifier.size() + name.size(), qualifier, name);
      };
      auto& known = made[tycon != nullptr ? static_cast<const void*>(tycon) : type.body];
      for (Candidate& best : std::span(known).first(type.constructors.empty() ? 1 : 2)) {
        if (best.entry == nullptr || rank({&place, &entry}) < rank(best)) {
          best = {&place, &entry};
        }
      }
    }
  }
  return indices_.emplace_back(std::move(made));
}

auto TypeNames::search(const void* tyconOrRecord, bool withConstructors) -> Found {
  if (levels_.empty()) {
    start(gather_());
  }
  for (size_t depth = 0; depth <= deepestPath; ++depth) {
    const Index& names = index(depth);
    if (const auto found = names.find(tyconOrRecord); found != names.end()) {
      if (const auto [place, entry] = found->second[withConstructors ? 1 : 0]; entry != nullptr) {
        return {place->qualifier, entry->name, &entry->as<TypeBinding>(), entry->origin};
      }
    }
  }
  return {};
}

auto TypeNames::of(const void* tyconOrRecord) -> std::string {
  const auto [known, isNew] = names_.try_emplace(tyconOrRecord);
  if (isNew) {
    const Found found = search(tyconOrRecord, false);
    known->second = found.qualifier + std::string(found.name.text());
  }
  return known->second;
}

auto Describer::definition(Type body) -> std::string {
  spelledOut_ = body;
  std::string text = type(body);
  spelledOut_ = nullptr;
  return text;
}

auto Describer::type(Type type) -> std::string {
  budget_ = printBudget;
  reserveNames(type);
  budget_ = printBudget;
  print(type, nullptr, Position::Top);
  return std::exchange(text_, {});
}

auto Describer::difference(Type left, Type right) -> std::pair<std::string, std::string> {
  budget_ = 2 * printBudget;
  reserveNames(left);
  reserveNames(right);
  const auto side = [&](Type type, Type other) {
    budget_ = printBudget;
    print(type, agree(left, right) ? nullptr : other, Position::Top);
    return std::exchange(text_, {});
  };
  std::string first = side(left, right);
  return {std::move(first), side(right, left)};
}

void Describer::reserveNames(Type type) {
  type = prune(type);
  if (type->is(Form::Rigid) && !type->name.empty()) {
    given_.emplace_back(type, type->name.text());
  }
  for (size_t index = 0; index < type->arguments.size() && --budget_ > 0; ++index) {
    reserveNames(type->arguments[index]);
  }
}

auto Describer::tycon(Tycon tycon) -> std::string {
  size_t namesakes = 0;
  std::string name = tycon == builtins().undetermined->tycon ? "?" : names_.of(tycon);
  name = name.empty() ? tycon->name.text() : name;
  for (const auto& [owner, given] : given_) {
    if (owner == tycon) {
      return given;
    }
    namesakes += given == name || given.starts_with(name + "/") ? 1 : 0;
  }
  // A type that has no name here must not pass for the one that has its name.
  if (namesakes > 0) {
    name += fmt::format("/{}", namesakes + 1);
  }
  return given_.emplace_back(tycon, name).second;
}

void Describer::print(Type type, Type other, Position position) {
  type = prune(type);
  other = other == nullptr ? nullptr : prune(other);
  if (--budget_ < 0) {
    text_ += "...";
  } else if (type->is(Form::Error) || agree(type, other)) {
    text_ += '_';
  } else if (type->is(Form::Arrow)) {
    other = other != nullptr && other->is(Form::Arrow) ? other : nullptr;
    text_ += position == Position::Top ? "" : "(";
    printPart(type, other, 0, Position::BeforeArrow);
    text_ += " -> ";
    printPart(type, other, 1, Position::Top);
    text_ += position == Position::Top ? "" : ")";
  } else if (type->is(Form::Named)) {
    printNamed(type, other);
  } else if (type->labels != nullptr) {
    printRecord(type, other, position);
  } else if (type->candidates != 0) {
    printCandidates(type->candidates);
  } else {
    printVariable(type);
  }
}

void Describer::printPart(Type type, Type other, size_t index, Position position) {
  print(type->arguments[index], other == nullptr ? nullptr : other->arguments[index], position);
}

void Describer::printNamed(Type type, Type other) {
  if (const auto scalar = scalarOf(type)) {
    text_ += familiarName(*scalar, defaults_);
    return;
  }
  if (type->tycon == builtins().vector && prune(type->arguments[0])->candidates == anyCharacter) {
    text_ += "string";
    return;
  }
  other = other != nullptr && other->tycon == type->tycon && !scalarOf(other) ? other : nullptr;
  const uint32_t arity = type->tycon->arity;
  text_ += arity > 1 ? "(" : "";
  for (size_t index = 0; index < arity; ++index) {
    text_ += index > 0 ? ", " : "";
    printPart(type, other, index, arity > 1 ? Position::Top : Position::Operand);
  }
  text_ += arity > 1 ? ") " : std::string(arity, ' ');
  text_ += tycon(type->tycon);
}

void Describer::printRecord(Type type, Type other, Position position) {
  if (type->is(Form::Unknown) || !type->labels->isTuple) {
    const bool compared = other != nullptr && other->labels != nullptr;
    const std::string name =
        compared || !type->frozen || type == spelledOut_ ? "" : names_.of(type);
    text_ += name;
    return name.empty() ? printFields(type, compared ? other : nullptr) : void();
  }
  if (type->arguments.empty()) {
    text_ += "unit";
    return;
  }
  other = other != nullptr && other->labels == type->labels ? other : nullptr;
  text_ += position == Position::Operand ? "(" : "";
  for (size_t index = 0; index < type->arguments.size() && budget_ >= 0; ++index) {
    text_ += index > 0 ? " * " : "";
    printPart(type, other, index, Position::Operand);
  }
  text_ += position == Position::Operand ? ")" : "";
}

void Describer::printFields(Type type, Type other) {
  bool elided = type->is(Form::Unknown);
  const char* separator = "";
  text_ += '{';
  for (size_t index = 0; index < type->arguments.size() && budget_ >= 0; ++index) {
    const Symbol label = type->labels->names[index];
    const auto position = other == nullptr ? std::nullopt : other->labels->find(label);
    const Type counterpart = position ? other->arguments[*position] : nullptr;
    if (agree(type->arguments[index], counterpart)) {
      elided = true;
      continue;
    }
    text_ += fmt::format("{}{}: ", std::exchange(separator, ", "), label.text());
    print(type->arguments[index], counterpart, Position::Top);
  }
  text_ += elided ? fmt::format("{}...}}", separator) : "}";
}

void Describer::printCandidates(Candidates candidates) {
  std::string names;
  int count = 0;
  for (const Candidates group : {anyInteger, anyWord, anyReal, anyCharacter, anyString}) {
    if ((candidates & group) != 0) {
      names += count++ > 0 ? " or " : "";
      names += familiarName(defaultAmong(candidates & group, defaults_), defaults_);
    }
  }
  text_ += count > 1 ? "[" + names + "]" : names;
}

void Describer::printVariable(Type type) {
  const auto known = std::find_if(given_.begin(), given_.end(),
                                  [&](const auto& given) { return given.first == type; });
  if (known != given_.end()) {
    text_ += known->second;
    return;
  }
  std::string name;
  const auto isTaken = [&](const auto& given) { return given.second == name; };
  do {
    const uint32_t number = nextVariable_++;
    name = fmt::format("{}{:c}{}", type->equality ? "''" : "'", 'a' + number % 26,
                       number < 26 ? "" : std::to_string(number / 26));
  } while (std::any_of(given_.begin(), given_.end(), isTaken));
  text_ += given_.emplace_back(type, name).second;
}

}  // namespace smelt::elaborate
