#include "core/ide/rename.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/elaborate/project/paths.hpp"
#include "core/ide/outline.hpp"
#include "core/syntax/lexer.hpp"
#include "core/syntax/mlb.hpp"

namespace smelt::ide {
namespace {

using elaborate::FileKind;
using elaborate::NameIndex;
using elaborate::Space;

// The fields that are written `{label}` for `{label = label}`, by their offsets.
void findPuns(const syntax::Node& node, Set<uint64_t>& puns) {
  if (node.is(syntax::Kind::Field) && node[0].span.begin == node.span.begin) {
    puns.insert(node.span.begin);
  }
  for (const syntax::Node* child : node.children()) {
    findPuns(*child, puns);
  }
}

auto isName(std::string_view text, Space space) -> bool {
  std::vector<syntax::Problem> problems;
  const auto tokens = syntax::tokenize(text, {}, problems);
  const bool mayBeSymbolic = space == Space::Value || space == Space::Type;
  return problems.empty() && tokens[0].token == syntax::Token::Identifier &&
         tokens[0].name.text() == text &&
         (mayBeSymbolic || std::isalpha(static_cast<unsigned char>(text[0])) != 0);
}

auto isNameCharacter(char character) -> bool {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
         character == '\'';
}

// Where `name` first stands in the text, other than within a longer word. It may be in a comment.
auto findWord(std::string_view text, std::string_view name) -> size_t {
  size_t at = text.find(name);
  while (at != std::string_view::npos && isNameCharacter(name[0]) &&
         ((at > 0 && isNameCharacter(text[at - 1])) ||
          (at + name.size() < text.size() && isNameCharacter(text[at + name.size()])))) {
    at = text.find(name, at + 1);
  }
  return at;
}

// The lexer or grammar that lies beside a file, if that has been generated from it.
auto specificationOf(const Source& source, Files& files) -> SourcePtr {
  const std::string path = source.path().substr(0, source.path().rfind('.'));
  const FileKind kind = elaborate::kindOfFile(path);
  return kind == FileKind::Lexer || kind == FileKind::Grammar ? files.read(path).source : nullptr;
}

auto placesOf(const std::vector<Edit>& edits) -> Set<Hash> {
  Set<Hash> places;
  for (const Edit& edit : edits) {
    places.insert(hashOf(edit.location.source->path(), edit.location.span.begin));
  }
  return places;
}

class DoubtFinder {
 public:
  DoubtFinder(const elaborate::Elaboration& program, const std::vector<Edit>& edits, bool isField)
      : plan_(*program.plan()),
        name_(edits[0].location.source->text(edits[0].location.span)),
        edited_(placesOf(edits)) {
    for (const elaborate::PlacedUnit& placed : program.units()) {
      for (const NameIndex::Definition& definition : placed.unit->names.definitions) {
        const Span span = locate(placed, definition.span).span;
        if (isEdited(*placed.source, span.begin)) {
          definesIt_ = true;
          isLocal_ = isLocal_ && definition.isLocal;
          owners_.insert(placed.unit.get());
        } else if (!definition.isLocal && !placed.inLibrary && placed.source->text(span) == name_) {
          hasNamesake_ = true;
        }
      }
    }
    isLocal_ = isLocal_ && definesIt_ && !isField;
  }

  auto run() -> std::string {
    for (const elaborate::Listing& listing : plan_.listings) {
      if (std::string doubt = listing.inLibrary ? "" : inListing(listing); !doubt.empty()) {
        return doubt;
      }
    }
    for (const elaborate::Plan::Message& message : plan_.messages) {
      const auto& [source, span] = message.diagnostic.location;
      if (!isLocal_ && elaborate::kindOfFile(source->path()) == FileKind::Basis &&
          !syntax::parseBasis(source->text()).problems.empty()) {
        return fmt::format("files may be missing because of the syntax error at {}",
                           lineLabel(*source, span.begin));
      }
    }
    return {};
  }

 private:
  auto isEdited(const Source& source, uint32_t offset) const -> bool {
    return edited_.contains(hashOf(source.path(), offset));
  }

  auto inListing(const elaborate::Listing& listing) const -> std::string {
    const Source& source = *listing.source;
    const elaborate::ElaboratedFile& file = *listing.file;
    const auto size = static_cast<uint32_t>(source.text().size());
    const auto blameSyntax = [&] {
      return fmt::format("the syntax error at {} may hide a use of `{}`",
                         lineLabel(source, file.syntaxErrors[0].location.span.begin), name_);
    };
    const bool isBroken = !file.syntaxErrors.empty();
    // Before the first declaration there may be a comment that is never closed.
    if (isBroken && !isLocal_ && file.parts.empty() &&
        findWord(source.text(), name_) != std::string_view::npos) {
      return blameSyntax();
    }
    for (size_t index = 0; index < file.parts.size(); ++index) {
      const elaborate::ElaboratedFile::Part& part = file.parts[index];
      const Span span{part.offset,
                      index + 1 < file.parts.size() ? file.parts[index + 1].offset : size};
      if (isLocal_ && !owners_.contains(part.unit.get())) {
        continue;
      }
      if (file.isGuess(part) && (findWord(source.text(span), name_) != std::string_view::npos ||
                                 mayTieNamesakes(source.text(span)))) {
        return blameSyntax();
      }
      if (const auto lost = part.unit->failed ? unresolved(listing, part, span) : std::nullopt) {
        return fmt::format("an error hides what `{}` means at {}", name_, lineLabel(source, *lost));
      }
    }
    return {};
  }

  // A signature may tie two names together in text that has neither.
  auto mayTieNamesakes(std::string_view text) const -> bool {
    return hasNamesake_ && !isLocal_ &&
           std::ranges::any_of(std::array{"structure", "signature", "functor"}, [&](auto keyword) {
             return findWord(text, keyword) != std::string_view::npos;
           });
  }

  // The first token with the name that neither binds nor refers to anything.
  auto unresolved(const elaborate::Listing& listing, const elaborate::ElaboratedFile::Part& part,
                  Span span) const -> std::optional<uint32_t> {
    Set<uint32_t> known;
    for (const NameIndex::Definition& definition : part.unit->names.definitions) {
      known.insert(definition.span.begin + part.offset);
    }
    for (const NameIndex::Occurrence& use : part.unit->names.uses) {
      known.insert(use.span.begin + part.offset);
    }
    std::vector<syntax::Problem> problems;
    for (const syntax::Lexeme& token :
         syntax::tokenize(listing.source->text(), listing.file->extensions, problems, span)) {
      if (token.name.text() == name_ && !known.contains(token.span.begin) &&
          !isEdited(*listing.source, token.span.begin)) {
        return token.span.begin;
      }
    }
    return std::nullopt;
  }

  const elaborate::Plan& plan_;
  std::string_view name_;
  Set<Hash> edited_;
  bool definesIt_ = false;
  // It is bound within expressions of these units, and nowhere else.
  bool isLocal_ = true;
  Set<const elaborate::Unit*> owners_;
  // Something else in a structure, a signature or at the top level has its name.
  bool hasNamesake_ = false;
};

template <class Occurrence>
auto originsInOrder(std::vector<Occurrence> occurrences) -> std::vector<Key> {
  std::ranges::stable_sort(occurrences, {}, &Occurrence::span);
  std::vector<Key> origins;
  origins.reserve(occurrences.size());
  for (const Occurrence& occurrence : occurrences) {
    origins.push_back(occurrence.origin);
  }
  return origins;
}

}  // namespace

auto editsFor(const Names::Group& group, std::string_view name, Files& files) -> Renaming {
  if (!group.refusal.empty() || group.occurrences.empty()) {
    return {group.refusal, {}};
  }
  // A symbolic label would run into the `#` before it.
  if (!isName(name, group.isField ? Space::Structure : group.space)) {
    return {fmt::format("`{}` is not a valid name here", name), {}};
  }
  Renaming renaming;
  syntax::LineDirectives directives;
  const Source* parsed = nullptr;
  Set<uint64_t> puns;
  for (const Location& location : group.occurrences) {
    const Source& source = *location.source;
    if (group.space == Space::Value && std::exchange(parsed, &source) != &source) {
      puns.clear();
      const auto file = parseLeniently(source);
      for (const syntax::TopDeclaration& declaration : file->declarations) {
        findPuns(*declaration.node, puns);
      }
    }
    const std::string_view old = source.text(location.span);
    const std::string text = !puns.contains(location.span.begin) ? std::string(name)
                             : group.isField                     ? fmt::format("{} = {}", name, old)
                                             : fmt::format("{} = {}", old, name);
    renaming.edits.push_back({location, text});
    // Or the next run of the generator would bring the old name back.
    if (const SourcePtr specification = specificationOf(source, files)) {
      const Location written = placeInSpecification(location, specification, directives);
      if (written.span == Span()) {
        return {generatedCodeRefusal(source.text(location.span)), {}};
      }
      renaming.edits.push_back({written, text});
    }
  }
  return renaming;
}

auto doubtAbout(const elaborate::Elaboration& program, const std::vector<Edit>& edits, bool isField)
    -> std::string {
  return elaborate::hasErrors(program.diagnostics()) ? DoubtFinder(program, edits, isField).run()
                                                     : "";
}

auto namesMain(const elaborate::Elaboration& program, const std::vector<Edit>& edits,
               std::string_view main) -> bool {
  const std::string_view name = edits[0].location.source->text(edits[0].location.span);
  if (findWord(main, name) == std::string_view::npos) {
    return false;
  }
  const Set<Hash> edited = placesOf(edits);
  return std::ranges::any_of(program.units(), [&](const elaborate::PlacedUnit& placed) {
    return std::ranges::any_of(placed.unit->names.definitions, [&](const auto& it) {
      return !it.isLocal && (it.space != Space::Value || main.ends_with(name)) &&
             edited.contains(hashOf(placed.source->path(), it.span.begin + placed.offset));
    });
  });
}

// Bindings are numbered in the order of the text, which no name changes.
auto meaningOf(const elaborate::Elaboration& program) -> Hash {
  const std::vector<elaborate::PlacedUnit> units = program.units();
  Map<Key, size_t> numbers;
  for (const elaborate::PlacedUnit& placed : units) {
    for (const Key origin : originsInOrder(placed.unit->names.definitions)) {
      numbers.emplace(origin, numbers.size() + 1);
    }
  }
  Hasher hasher;
  for (const elaborate::PlacedUnit& placed : units) {
    const NameIndex& names = placed.unit->names;
    for (const Key origin : originsInOrder(names.uses)) {
      hasher.add(numbers[origin]);
    }
    Set<Hash> links;
    Hash sum = 0;
    for (const auto& [specification, implementation] : names.links) {
      const size_t specified = numbers[specification];
      const Hash link = hashOf(specified, numbers[implementation]);
      sum += links.insert(link).second ? link : 0;
    }
    hasher.add(sum, names.definitions.size(), names.infixApplications, placed.unit->failed);
  }
  return hasher
      .add(std::ranges::count(program.diagnostics(), Severity::Error, &Diagnostic::severity))
      .hash();
}

}  // namespace smelt::ide
