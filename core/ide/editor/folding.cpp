// The parts of a file that an editor can fold away.
#include <algorithm>
#include <map>

#include "core/elaborate/project/paths.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/ide/outline.hpp"
#include "core/syntax/mlb.hpp"

namespace smelt::ide {
namespace {

class FoldFinder {
 public:
  explicit FoldFinder(const Source& source) : source_(source) {}

  void walk(const syntax::Node& node) {
    using syntax::Kind;
    switch (node.kind) {
      case Kind::Group:
      case Kind::Flat:
      case Kind::Sequence:
      case Kind::Ascription:
      case Kind::Typed:
        break;
      case Kind::Fun:
        // Each function of a group folds by itself.
        for (const syntax::Node* function : node.children(1)) {
          add({function == &node[1] ? node.span.begin : function->span.begin, function->span.end});
        }
        break;
      default:
        add(node.span);
    }
    for (const syntax::Node* child : node.children()) {
      walk(*child);
    }
  }

  // Returns where its last part ends, since a node has the span of its first word.
  auto walk(const syntax::BasisNode& node) -> uint32_t {
    using Kind = syntax::BasisNode::Kind;
    uint32_t end = node.kind == Kind::Group ? 0 : node.span.end;
    for (const syntax::BasisNode& child : node.children) {
      end = std::max(end, walk(child));
    }
    if (node.kind != Kind::Group) {
      add({node.span.begin, end});
    }
    return end;
  }

  void addComments(syntax::Extensions extensions) {
    const auto size = static_cast<uint32_t>(source_.text().size());
    uint32_t begin = 0;
    for (const syntax::Lexeme& token : tokensIn(source_.text(), extensions, {0, size})) {
      const uint32_t end = token.token == syntax::Token::EndOfFile ? size : token.span.begin;
      for (const Span comment : commentsIn(source_.text(), extensions, {begin, end})) {
        add(comment, true);
      }
      begin = token.span.end;
    }
  }

  auto result() const -> std::vector<Fold> {
    std::vector<Fold> all;
    all.reserve(folds_.size());
    for (const auto& [line, fold] : folds_) {
      all.push_back(fold);
    }
    return all;
  }

 private:
  // A line that starts with the closing `end` or bracket stays visible.
  void add(Span span, bool isComment = false) {
    Fold fold{source_.lineOf(span.begin), source_.lineOf(span.end), isComment};
    if (fold.last <= fold.first) {
      return;
    }
    std::string_view tail = source_.text({source_.lineSpan(fold.last).begin, span.end});
    tail.remove_prefix(std::min(tail.find_first_not_of(" \t"), tail.size()));
    tail.remove_prefix(tail.starts_with("end") ? 3 : 0);
    fold.last -= tail.find_first_not_of(")]} ") == std::string_view::npos ? 1 : 0;
    if (fold.last > fold.first && fold.last > folds_[fold.first].last) {
      folds_[fold.first] = fold;
    }
  }

  const Source& source_;
  // The longest that starts on each line.
  std::map<uint32_t, Fold> folds_;
};

}  // namespace

auto foldsOf(const Source& source) -> std::vector<Fold> {
  FoldFinder finder(source);
  syntax::Extensions extensions{~0U};
  if (elaborate::kindOfFile(source.path()) == elaborate::FileKind::Basis) {
    finder.walk(syntax::parseBasis(source.text()).root);
  } else if (!elaborate::describesProgram(source.path())) {
    const auto parsed = parseLeniently(source, &extensions);
    for (const syntax::TopDeclaration& declaration : parsed->declarations) {
      finder.walk(*declaration.node);
    }
  }
  finder.addComments(extensions);
  return finder.result();
}

}  // namespace smelt::ide
