#include "core/backend/object/debug/positions.hpp"

#include <algorithm>

namespace smelt::backend {
namespace {

template <class Files>
auto fileNumberIn(Files& files, Symbol file) -> uint32_t {
  const auto number = static_cast<uint32_t>(std::ranges::find(files, file) - files.begin());
  if (number == files.size()) {
    files.push_back(file);
  }
  return number + 1;
}

// After an edit to a file, most of its declarations have the text that they had, on the same line.
// Whether a directive counts can depend on the rest of the file.
auto keepsItsLines(const DeclarationLines& declaration, const DeclarationText& text,
                   const Sources& sources) -> bool {
  const std::optional<DeclarationText>& old = declaration.text;
  if (!old || old->places != text.places || old->qualifiedName != text.qualifiedName ||
      old->function != text.function || declaration.lines.empty()) {
    return false;
  }
  const auto [first, last] = std::ranges::minmax_element(*text.places, {}, &Span::begin);
  const Span span{first->begin, last->begin};
  const auto stretchOf = [&](const DeclarationText& each) {
    return std::string_view(each.source->text())
        .substr(each.offset + span.begin, span.end - span.begin + 1);
  };
  const FileLine was = declaration.lines[first - text.places->begin()];
  const Sources::Line now = sources.lineOf(*text.source, text.offset + span.begin);
  return was.line == now.number + 1 &&
         declaration.files[was.file - 1].text() == sources.nameOf(now.path) &&
         stretchOf(*old) == stretchOf(text) &&
         stretchOf(text).find("#line") == std::string_view::npos;
}

}  // namespace

auto LineCache::update(memo::Request& request, const Sources& sources) -> uint64_t {
  ++updates_;
  std::vector<DeclarationLines*> all;
  all.reserve(declarations_.size());
  for (const auto& [key, declaration] : declarations_) {
    all.push_back(declaration.get());
  }
  constexpr size_t batch = 1024;
  using Move = std::pair<DeclarationLines*, std::optional<DeclarationText>>;
  std::vector<std::vector<Move>> moved((all.size() + batch - 1) / batch);
  const bool isRenamed = folder_ != sources.folder;
  request.forEach(moved.size(), [&](size_t number) {
    const size_t end = std::min(all.size(), (number + 1) * batch);
    for (size_t index = number * batch; index < end; ++index) {
      if (auto text = sources.find(all[index]->key); isRenamed || text != all[index]->text) {
        moved[number].emplace_back(all[index], std::move(text));
      }
    }
  });
  for (std::vector<Move>& some : moved) {
    for (auto& [declaration, text] : some) {
      if (!isRenamed && text && keepsItsLines(*declaration, *text, sources)) {
        declaration->text = std::move(text);
      } else {
        resolve(*declaration, std::move(text), sources);
      }
    }
  }
  folder_ = sources.folder;
  return updates_;
}

void LineCache::resolve(DeclarationLines& declaration, std::optional<DeclarationText> text,
                        const Sources& sources) {
  SmallVector<Symbol, 1> files;
  std::vector<FileLine> lines;
  if (text) {
    lines.reserve(text->places->size());
    std::string_view path;
    uint32_t file = 0;
    for (const Span span : *text->places) {
      const Sources::Line line = sources.lineOf(*text->source, text->offset + span.begin);
      if (line.path.data() != path.data()) {
        path = line.path;
        file = fileNumberIn(files, Symbol(sources.nameOf(path)));
      }
      lines.push_back({file, line.number + 1});
    }
  }
  const std::optional<DeclarationText>& old = declaration.text;
  if (!text || !old || text->qualifiedName != old->qualifiedName ||
      text->function != old->function || files != declaration.files || lines != declaration.lines) {
    declaration.changedIn = updates_;
  }
  declaration.text = std::move(text);
  declaration.files = std::move(files);
  declaration.lines = std::move(lines);
}

auto LineCache::acquire(const Code& code, const Sources& sources) -> Used {
  std::vector<Key> keys;
  for (const debug::Scope& scope : code.scopes) {
    if (scope.declaration) {
      keys.push_back(scope.declaration);
    }
  }
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  Used used;
  used.reserve(keys.size());
  for (const Key key : keys) {
    std::unique_ptr<DeclarationLines>& declaration = declarations_[key];
    if (!declaration) {
      declaration = std::make_unique<DeclarationLines>(DeclarationLines{key});
      resolve(*declaration, sources.find(key), sources);
    }
    ++declaration->users;
    used.push_back(declaration.get());
  }
  return used;
}

void LineCache::release(const Used& used) {
  for (DeclarationLines* declaration : used) {
    if (--declaration->users == 0) {
      declarations_.erase(Key(declaration->key));
    }
  }
}

CodePositions::CodePositions(const Code& code, const LineCache::Used& used) : code_(code) {
  declarations_.reserve(code.scopes.size());
  for (const debug::Scope& scope : code.scopes) {
    declarations_.add(scope.declaration ? *std::ranges::lower_bound(used, scope.declaration, {},
                                                                    &DeclarationLines::key)
                                        : nullptr);
  }
}

auto CodePositions::of(debug::Place place) -> FileLine {
  const DeclarationLines* declaration = declarations_[place.scope];
  const PlaceId index =
      place.index ? place.index
                  : code_.scopes[debug::functionAround(code_.scopes, place.scope)].definition;
  if (declaration == nullptr || !declaration->text || !index) {
    return {};
  }
  const FileLine found = declaration->lines.at(index.index);
  return {fileNumberIn(files_, declaration->files[found.file - 1]), found.line};
}

auto CodePositions::nameOf(debug::ScopeId function) const -> std::string {
  const DeclarationLines* declaration = declarations_[function];
  const debug::Scope& scope = code_.scopes[function];
  return declaration != nullptr && declaration->text
             ? qualify(*declaration->text, scope.definition, scope.name)
             : std::string(scope.name.text());
}

}  // namespace smelt::backend
