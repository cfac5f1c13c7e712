// The paths in `.mlb` and `.cm` files: where they lead, and how they can go on.
#include <algorithm>
#include <map>

#include "core/elaborate/project/cm/anchors.hpp"
#include "core/ide/analysis/tokens.hpp"
#include "core/ide/editor/editor.hpp"
#include "core/syntax/cm.hpp"
#include "core/syntax/mlb.hpp"

namespace smelt::ide {
namespace {

using elaborate::FileKind;
using syntax::CmNode;

class Description {
 public:
  Description(const Options& options, Files& files, const SourcePtr& source)
      : paths_(options, files, source),
        file_{source, source->path()},
        isBasis_(file_.kind() == FileKind::Basis) {}

  auto links() -> std::vector<PathLink> {
    if (isBasis_) {
      for (const syntax::BasisNode& path : syntax::parseBasis(file_.source->text()).paths) {
        addLink({.span = path.span, .text = path.text});
      }
    } else {
      addMembers(syntax::parseDescription(file_.source->text()).members);
    }
    return std::move(links_);
  }

  // What can follow `folder`, which is empty or ends with a slash.
  auto contentsOf(const std::string& folder) -> std::map<std::string, Completions::Role> {
    std::map<std::string, Completions::Role> found;
    if (!isBasis_ && folder == "$/") {
      for (const std::string_view name : elaborate::standardDescriptions()) {
        found.emplace(name, Completions::Role::File);
      }
      return found;
    }
    const elaborate::Route route = routeOf({.text = folder.empty() ? "./" : folder});
    if (route.inLibraries == "/") {
      found.emplace("basis", Completions::Role::Folder);
    }
    for (const std::string& candidate : route.candidates) {
      const std::string start = candidate + (candidate.ends_with('/') ? "" : "/");
      for (const std::string& name : namesIn(start).value_or(std::vector<std::string>())) {
        const FileKind kind = elaborate::kindOfFile(name);
        const bool isGenerator = kind == FileKind::Lexer || kind == FileKind::Grammar;
        if (kind != FileKind::Other && !(isGenerator && isBasis_) && start + name != file_.path) {
          found.emplace(name, Completions::Role::File);
        } else if (namesIn(start + name)) {
          found.emplace(name, Completions::Role::Folder);
        }
      }
    }
    return found;
  }

  auto isBasis() const -> bool { return isBasis_; }

 private:
  auto routeOf(const CmNode& path) const -> elaborate::Route {
    return isBasis_ ? paths_.route(path.text, file_)
                    : elaborate::Anchors().route(path, file_, paths_).value_or(elaborate::Route());
  }

  auto namesIn(std::string folder) -> std::optional<std::vector<std::string>> {
    if (folder.size() > 1 && folder.ends_with('/')) {
      folder.pop_back();
    }
    return paths_.namesIn({.candidates = {std::move(folder)}});
  }

  void addLink(const CmNode& path) {
    const elaborate::Route route = routeOf(path);
    if (SourcePtr target = route.candidates.empty() ? nullptr : paths_.read(route).source) {
      links_.push_back({path.span, std::move(target)});
    }
  }

  void addMembers(const CmNode& node) {
    if (node.kind == CmNode::Kind::Word) {
      addLink(node);
    } else if (node.kind == CmNode::Kind::Member) {
      addLink(node.children[0]);
    } else if (node.kind == CmNode::Kind::List || node.kind == CmNode::Kind::If) {
      for (const CmNode& child : node.children) {
        addMembers(child);
      }
    }
  }

  elaborate::Paths paths_;
  elaborate::Reached file_;
  bool isBasis_;
  std::vector<PathLink> links_;
};

// Where the path starts that `before` ends with. A parenthesis is part of it only around a
// variable.
auto pathStart(std::string_view before) -> size_t {
  size_t begin = before.find_last_of(" \t\r\n\"") + 1;
  for (size_t at = begin; at < before.size(); ++at) {
    begin = before[at] == '(' && (at == begin || before[at - 1] != '$') ? at + 1 : begin;
  }
  return begin;
}

}  // namespace

auto linksIn(const Options& options, Files& files, const SourcePtr& description)
    -> std::vector<PathLink> {
  return Description(options, files, description).links();
}

auto pathCompletionsAt(const Options& options, Files& files, const Position& at) -> Completions {
  using Role = Completions::Role;
  const std::string_view before = at.source->text().substr(0, at.offset);
  const std::string_view path = before.substr(pathStart(before));
  const std::string folder(path.substr(0, path.rfind('/') + 1));
  const std::string_view typed = path.substr(folder.size());
  Completions completions{{static_cast<uint32_t>(at.offset - typed.size()), at.offset}, {}};
  const auto comments = commentsIn(at.source->text(), {~0U}, {0, at.offset});
  if (!comments.empty() && comments.back().end > completions.span.begin) {
    return completions;
  }
  const auto offer = [&](const std::string& name, Role role) {
    if (name.starts_with(typed)) {
      completions.items.push_back({name, role});
    }
  };
  Description description(options, files, at.source);
  for (const auto& [name, role] : description.contentsOf(folder)) {
    offer(role == Role::Folder ? name + "/" : name, role);
  }
  if (description.isBasis() && (folder.empty() || typed.starts_with('$'))) {
    for (const auto& [name, value] : elaborate::pathVariablesOf(options)) {
      if (name == "SML_LIB" || typed.starts_with('$')) {
        offer("$(" + name + (name == "SML_LIB" ? ")/" : ")"), Role::Folder);
      }
    }
  }
  if (folder.empty()) {
    for (const char* keyword : {"functor", "signature", "structure"}) {
      offer(keyword, Role::Keyword);
    }
    for (const char* keyword :
         description.isBasis()
             ? std::vector{"and", "ann", "bas", "basis", "end", "in", "let", "local", "open"}
             : std::vector{"Group", "Library", "is"}) {
      offer(keyword, Role::Keyword);
    }
  }
  return completions;
}

}  // namespace smelt::ide
