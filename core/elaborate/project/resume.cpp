#include "core/elaborate/project/resume.hpp"

#include <algorithm>

#include "core/elaborate/modules/modules.hpp"
#include "core/elaborate/semantic/template_keys.hpp"
#include "core/syntax/lexer.hpp"

namespace smelt::elaborate {
namespace {

// Only with its keyword unchanged is a declaration sure to start where it did.
constexpr uint32_t keywordRoom = 10;

class Resumption {
 public:
  Resumption(const Listing& listing, std::string_view text, uint32_t offset, Observer& observer)
      : listing_(listing),
        text_(text),
        offset_(offset),
        observer_(observer),
        outer_(listing.standpoint) {}

  // From a declaration that begins at or before `limit`.
  auto run(uint32_t limit) -> Resumed {
    for (const ElaboratedFile::Part& part : listing_.file->parts) {
      if (part.offset > limit) {
        break;
      }
      if (part_ != nullptr) {
        outer_.own.add(part_->unit->exports);
      }
      part_ = &part;
    }
    if (part_ == nullptr || !parseFromPoint(limit - part_->offset)) {
      point_ = nullptr;
      parse(part_ == nullptr ? 0 : part_->offset, offset_);
    }
    RecordHints hints;
    while (true) {
      if (std::optional<Resumed> result = attempt(hints)) {
        return std::move(*result);
      }
    }
  }

 private:
  void parse(uint32_t begin, uint32_t likelyEnd) {
    parsed_ = syntax::parseStretch(text_, listing_.settings.annotations.extensions,
                                   {begin, std::max(likelyEnd, offset_)},
                                   [&](uint32_t next) { return next > offset_; });
    std::erase_if(parsed_.declarations,
                  [&](const syntax::TopDeclaration& it) { return it.span.begin > offset_; });
  }

  // Tries the last point up to `limit`, and then those of the declarations around it.
  auto parseFromPoint(uint32_t limit) -> bool {
    const std::vector<SavedScopes::Point>& points = part_->unit->scopes.points;
    for (size_t index = points.size(); index-- > 0;) {
      const Span span = points[index].declaration;
      if (span.begin <= limit && (point_ == nullptr || span.end >= point_->declaration.end)) {
        point_ = &points[index];
        parse(part_->offset + span.begin, part_->offset + span.end);
        if (std::ranges::none_of(parsed_.declarations,
                                 [&](const auto& it) { return endsSequence(it); })) {
          return true;
        }
      }
    }
    return false;
  }

  // The parser believes itself at the top level, so it skips the token that ends a sequence.
  auto endsSequence(const syntax::TopDeclaration& declaration) const -> bool {
    const Span skipped{std::max(declaration.node->span.end, declaration.span.begin),
                       std::min(declaration.span.end, offset_)};
    if (skipped.begin >= skipped.end) {
      return false;
    }
    std::vector<Problem> unreadable;
    return std::ranges::any_of(
        syntax::tokenize(text_, listing_.settings.annotations.extensions, unreadable, skipped),
        [](const syntax::Lexeme& it) {
          using syntax::Token;
          return it.token == Token::End || it.token == Token::In || it.token == Token::RightParen;
        });
  }

  // Gives variables the types that the declarations after theirs decided.
  void recallOpenTypes(Context& context) const {
    for (const auto& [variable, type] : context.saver.openTypes()) {
      for (const auto& [earlier, decided] : part_->unit->scopes.openTypes) {
        if (earlier.begin + part_->offset == variable.begin && !decided->hasError) {
          context.types.unify(decided, type);
        }
      }
    }
  }

  // Gives flexible records the labels that the declarations after theirs decided. True if any is
  // new.
  auto recallLabels(const Context& context, RecordHints& hints) const -> bool {
    bool isNew = false;
    Type previous = nullptr;
    for (const NameIndex::Field& field : context.names.fields) {
      if (std::exchange(previous, field.record) == field.record ||
          prune(field.record)->is(Form::Record)) {
        continue;
      }
      const char opener = field.role == NameIndex::Field::Role::Selected ? '#' : '{';
      for (const NameIndex::Field& earlier : part_->unit->names.fields) {
        if (earlier.span.begin + part_->offset == field.span.begin &&
            earlier.label == field.label && earlier.identity) {
          isNew =
              hints.emplace(text_.rfind(opener, field.span.begin), earlier.record->labels).second ||
              isNew;
        }
      }
    }
    return isNew;
  }

  // Nothing if it has learnt the labels of a flexible record, and must be repeated.
  auto attempt(RecordHints& hints) -> std::optional<Resumed> {
    Context context(text_, listing_.settings, outer_, &observer_);
    ModuleElaborator modules(context, hints);
    context.path.key = makeKey(hashOf(listing_.settings.file, hashText("resumed")), false);
    if (point_ != nullptr) {
      part_->unit->scopes.restore(*point_, context.scope);
    }
    try {
      for (const syntax::TopDeclaration& declaration : parsed_.declarations) {
        modules.declaration(*declaration.node, true);
      }
      if (part_ != nullptr) {
        recallOpenTypes(context);
      }
      modules.core().finish();
      observer_.finish(context);
    } catch (const LimitExceeded& limit) {
      context.error(context.position(), limit.message);
    }
    observer_.forget();
    if (modules.core().learntHints() || (part_ != nullptr && recallLabels(context, hints))) {
      return std::nullopt;
    }
    context.settleFields();
    const auto errors = std::ranges::count(context.problems(), Severity::Error, &Problem::severity);
    return Resumed{std::move(context.names), static_cast<size_t>(errors) + parsed_.problems.size(),
                   context.guesses.blamesOverloading || context.guesses.blamesUndetermined};
  }

  const Listing& listing_;
  std::string_view text_;
  uint32_t offset_;
  Observer& observer_;
  FileScope outer_;
  // Null at the start of the file, and of the unit.
  const ElaboratedFile::Part* part_ = nullptr;
  const SavedScopes::Point* point_ = nullptr;
  syntax::ParsedFile parsed_;
};

}  // namespace

auto resumeAt(const Listing& listing, std::string_view text, uint32_t common, uint32_t offset,
              Observer& observer) -> Resumed {
  const bool isSame = common == text.size() && common == listing.file->source->text().size();
  const uint32_t safe = isSame ? common : common - std::min(common, keywordRoom);
  return Resumption(listing, text, offset, observer).run(std::min(offset, safe));
}

}  // namespace smelt::elaborate
