#include "core/elaborate/project/mlb_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/elaborate/context/context.hpp"
#include "core/elaborate/messages/suggestions.hpp"
#include "core/elaborate/semantic/primitive_environment.hpp"
#include "core/syntax/mlb.hpp"

namespace smelt::elaborate {
namespace {

using syntax::BasisNode;

struct BasisParse {
  static constexpr memo::Work work{memo::Stage::Parse, "an ML Basis file's tree"};
  std::string_view text;

  auto compute() const -> syntax::ParsedBasis { return syntax::parseBasis(text); }
};

auto spaceOf(BasisNode::Kind kind) -> Space {
  switch (kind) {
    case BasisNode::Kind::Structure:
      return Space::Structure;
    case BasisNode::Kind::Signature:
      return Space::Signature;
    case BasisNode::Kind::Functor:
      return Space::Functor;
    default:
      return Space::Basis;
  }
}

// Elaborates one file, in an empty scope and with the default annotations.
class BasisPlanner {
 public:
  BasisPlanner(PlanBuilder& builder, const Reached& file)
      : builder_(builder),
        file_(file),
        scope_(builder.makeScope()),
        annotations_(builder.paths.isShipped(*file.source) ? Annotations()
                                                           : builder.annotations()) {}

  auto run() -> Exports {
    const auto parsed = builder_.lookups.parse(BasisParse{file_.source->text()});
    builder_.plan.parses.push_back(parsed);
    for (Diagnostic& error : syntax::locateSyntaxErrors(parsed->problems, file_.source)) {
      builder_.report(std::move(error));
      giveUp();
    }
    builder_.open(file_.source);
    declaration(parsed->root);
    builder_.close();
    if (annotations_.forceUsed) {
      std::ranges::copy(scope_.since(0), std::back_inserter(builder_.plan.forcedUsed));
    }
    if (builder_.isIndexed()) {
      builder_.addNames(file_.source, std::move(names_));
    }
    return {scope_.since(0), incomplete_};
  }

 private:
  void report(Span span, std::string message, Severity severity = Severity::Error) {
    builder_.report({severity, {file_.source, span}, std::move(message), {}});
  }

  void giveUp() {
    incomplete_ = true;
    scope_.add(builder_.makeCell(damage()));
  }

  // Why the file cannot be included here, if it cannot.
  auto obstacle(const Reached& file) const -> std::string {
    if (file.kind() == FileKind::Basis || file.kind() == FileKind::Description) {
      return builder_.obstacleTo(*file.source);
    }
    return file.kind() == FileKind::Source
               ? ""
               : "a file in an ML Basis must end in .sml, .sig, .fun, .mlb or .cm";
  }

  void include(const BasisNode& node) {
    const Reached file = builder_.paths.read(builder_.paths.route(node.text, file_));
    if (std::string problem = file.source ? obstacle(file) : file.problem; !problem.empty()) {
      report(node.span, std::move(problem));
      giveUp();
    } else if (file.kind() == FileKind::Source) {
      scope_.add(builder_.cellsOf(builder_.list(file.source, scope_, annotations_, incomplete_)));
    } else {
      const Exports exports = file.kind() == FileKind::Basis ? planBasis(builder_, file)
                                                             : builder_.planDescription(file);
      scope_.add(exports.cells);
      incomplete_ = incomplete_ || exports.incomplete;
    }
  }

  // Null after an error.
  auto lookUp(Space space, const BasisNode& name) -> Cell* {
    const Symbol symbol(name.text);
    if (Cell* const cell = scope_.find(nameId(space, symbol))) {
      if (cell->entry.origin) {
        names_.uses.push_back({cell->entry.origin, name.span});
      }
      return cell;
    }
    if (scope_.find(damage().id) == nullptr) {
      std::vector<Symbol> names;
      for (const Cell* const cell : scope_.since(0)) {
        if (cell->entry.space == space) {
          names.push_back(cell->entry.name);
        }
      }
      const std::string suggestion(closestName(names, symbol).text());
      report(name.span,
             fmt::format("unbound {} `{}`{}", nameOf(space), name.text,
                         suggestion.empty() ? "" : "; did you mean `" + suggestion + "`?"));
      builder_.plan.messages.back().isUnbound = true;
    }
    return nullptr;
  }

  // A cell with the members of the basis; null after an error.
  auto expression(const BasisNode& node) -> Cell* {
    if (node.kind == BasisNode::Kind::Name) {
      return lookUp(Space::Basis, node);
    }
    const BasisScope::Mark mark = scope_.mark();
    const bool isLet = node.kind == BasisNode::Kind::Local;
    declaration(isLet ? node.children[0] : node);
    Cell* const result = isLet ? expression(node.children[1])
                               : builder_.makeCell({Space::Basis, {}, makeEnvironment({})});
    if (!isLet) {
      result->members = scope_.since(mark);
    }
    scope_.rollBack(mark);
    return result;
  }

  // `structure A` passes on a binding, and `structure A = B` makes a new one.
  auto originOf(Space space, const BasisNode& binding) -> Key {
    if (!builder_.isIndexed()) {
      return {};
    }
    const Hash id = nameId(space, Symbol(binding.text));
    if (binding.span == binding.children[0].span) {
      return scope_.find(id)->entry.origin;
    }
    const Key origin = builder_.keyFor(hashOf(builder_.paths.stableName(*file_.source), id));
    names_.definitions.push_back({.origin = origin, .span = binding.span, .space = space});
    return origin;
  }

  void bindings(const BasisNode& node) {
    const Space space = spaceOf(node.kind);
    std::vector<Cell*> cells;
    Set<Hash> names;
    for (const BasisNode& binding : node.children) {
      if (!names.insert(hashText(binding.text)).second) {
        report(binding.span, fmt::format("`{}` is declared here twice", binding.text));
      }
      const BasisNode& right = binding.children[0];
      Cell* const bound = space == Space::Basis ? expression(right) : lookUp(space, right);
      if (bound == nullptr) {
        cells.push_back(builder_.makeCell(damage()));
        continue;
      }
      cells.push_back(builder_.makeCell(
          {space, Symbol(binding.text), bound->entry.binding, originOf(space, binding)}));
      cells.back()->members = bound->members;
      bound->aliases.push_back(cells.back());
    }
    scope_.add(cells);
  }

  void open(const BasisNode& node) {
    std::vector<Cell*> cells;
    for (const BasisNode& name : node.children) {
      if (const Cell* const basis = lookUp(Space::Basis, name)) {
        std::ranges::copy(basis->members, std::back_inserter(cells));
      } else {
        cells.push_back(builder_.makeCell(damage()));
      }
    }
    scope_.add(cells);
  }

  void annotate(const BasisNode& node) {
    const Options& options = builder_.paths.options();
    auto warning =
        builder_.paths.isShipped(*file_.source)
            ? annotations_.apply(node.text)
            : annotations_.apply(node.text, DisabledAnnotations(options.disabledAnnotations));
    if (warning && !options.quietAnnotations) {
      report(node.span, std::move(*warning), Severity::Warning);
    }
  }

  void declaration(const BasisNode& node) {
    switch (node.kind) {
      case BasisNode::Kind::Group:
      case BasisNode::Kind::Annotated: {
        const Annotations outer = annotations_;
        const BasisScope::Mark mark = scope_.mark();
        // Unlike the others, it is about what this one declaration exports.
        annotations_.forceUsed = false;
        for (const BasisNode& item : node.children) {
          declaration(item);
        }
        if (std::exchange(annotations_, outer).forceUsed) {
          std::ranges::copy(scope_.since(mark), std::back_inserter(builder_.plan.forcedUsed));
        }
        return;
      }
      case BasisNode::Kind::Annotation:
        return annotate(node);
      case BasisNode::Kind::Path:
        return include(node);
      case BasisNode::Kind::Primitive:
        return scope_.add(builder_.makeCells(primitiveEnvironment().entries));
      case BasisNode::Kind::Local: {
        const BasisScope::Mark from = scope_.mark();
        declaration(node.children[0]);
        const BasisScope::Mark to = scope_.mark();
        declaration(node.children[1]);
        return scope_.hide(from, to);
      }
      case BasisNode::Kind::Open:
        return open(node);
      default:
        return bindings(node);
    }
  }

  PlanBuilder& builder_;
  const Reached& file_;
  BasisScope& scope_;
  Annotations annotations_;
  bool incomplete_ = false;
  NameIndex names_;
};

}  // namespace

auto planBasis(PlanBuilder& builder, const Reached& file) -> Exports {
  const Hash identity = builder.paths.identityOf(file);
  if (const auto known = builder.planned.find(identity); known != builder.planned.end()) {
    return known->second;
  }
  Exports exports = BasisPlanner(builder, file).run();
  return builder.planned[identity] = std::move(exports);
}

auto planLibrary(PlanBuilder& builder, std::string_view path) -> Exports {
  const Reached file = builder.paths.read(builder.paths.route(path, builder.paths.entry()));
  if (file.source) {
    return planBasis(builder, file);
  }
  const Location entry{builder.paths.entry().source};
  builder.report({Severity::Error, entry, file.problem});
  return {{builder.makeCell(damage())}, true};
}

}  // namespace smelt::elaborate
