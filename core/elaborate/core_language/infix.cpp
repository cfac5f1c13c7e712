#include "core/elaborate/core_language/infix.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/small_vector.hpp"
#include "core/elaborate/messages/suggestions.hpp"

namespace smelt::elaborate {
namespace {

auto makeNode(Context& context, Kind kind, Span span, std::initializer_list<const Node*> children)
    -> const Node* {
  const auto stored = context.arena().copy(children);
  return context.arena().make(Node{.kind = kind,
                                   .count = static_cast<uint32_t>(stored.size()),
                                   .span = span,
                                   .first = stored.data()});
}

auto cover(const Node* first, const Node* last) -> Span {
  return {first->span.begin, last->span.end};
}

// Operator precedence parsing.
class Resolver {
 public:
  explicit Resolver(Context& context) : context_(context) {}

  auto resolve(const Node& flat) -> const Node* {
    bool afterOperand = false;
    for (size_t index = 0; index < flat.count; ++index) {
      const Node* const item = &flat[index];
      const Fixity* fixity = infixity(context_, *item);
      if (fixity == nullptr && afterOperand && index + 1 < flat.count) {
        fixity = foreignFixity(*item, flat[index + 1]);
      }
      if (fixity != nullptr && !afterOperand) {
        return missingOperand(*item, "left");
      }
      if (fixity != nullptr) {
        if (!shift(*item, *fixity)) {
          return nullptr;
        }
      } else if (afterOperand) {
        const Node*& function = operands_.back();
        function = makeNode(context_, Kind::Apply, cover(function, item), {function, item});
      } else {
        operands_.push_back(item);
      }
      afterOperand = fixity == nullptr;
    }
    if (!afterOperand) {
      return missingOperand(*flat.children().back(), "right");
    }
    while (!operators_.empty()) {
      reduce();
    }
    return operands_.back();
  }

 private:
  struct Operator {
    const Node* name;
    const Fixity* fixity;
  };

  // An unbound `&&` or the like is read as it was meant, so that it is the only error. Before
  // an infix it may be a pattern's variable, as in `SOME or :: rest`.
  auto foreignFixity(const Node& item, const Node& next) -> const Fixity* {
    const auto precedence = item.isShortName() ? foreignPrecedence(item.name) : std::nullopt;
    return precedence && context_.find(Space::Value, item.name) == nullptr &&
                   infixity(context_, next) == nullptr
               ? context_.arena().make(Fixity{{}, true, false, *precedence})
               : nullptr;
  }

  auto missingOperand(const Node& name, std::string_view side) -> const Node* {
    if (name.name.text() == "-" && side == "left") {
      context_.error(name.span, "`-` needs a left operand; a negative number is written with `~`");
      return nullptr;
    }
    context_.error(name.span,
                   fmt::format("the infix operator `{0}` has no {1} operand; as a value, it is "
                               "written `op {0}`",
                               name.name.text(), side));
    return nullptr;
  }

  auto shift(const Node& name, const Fixity& fixity) -> bool {
    while (!operators_.empty() && operators_.back().fixity->precedence >= fixity.precedence) {
      const Operator& earlier = operators_.back();
      if (earlier.fixity->precedence == fixity.precedence) {
        if (earlier.fixity->right != fixity.right) {
          context_.error(name.span,
                         fmt::format("`{}` and `{}` have the same precedence but associate in "
                                     "opposite directions; add parentheses",
                                     earlier.name->name.text(), name.name.text()));
          return false;
        }
        if (fixity.right) {
          break;
        }
      }
      reduce();
    }
    operators_.push_back({&name, &fixity});
    return true;
  }

  void reduce() {
    ++context_.names.infixApplications;
    const Node* const right = operands_.back();
    operands_.pop_back();
    const Node*& left = operands_.back();
    left =
        makeNode(context_, Kind::Infix, cover(left, right), {operators_.back().name, left, right});
    operators_.pop_back();
  }

  Context& context_;
  SmallVector<const Node*, 8> operands_;
  SmallVector<Operator, 8> operators_;
};

// Whether the items are `left operator right`.
auto isInfixForm(Context& context, Nodes items) -> bool {
  return items.size() == 3 && infixity(context, *items[1]) != nullptr;
}

auto infixHead(Context& context, Nodes items) -> ClauseHead {
  return {items[1],
          {makeNode(context, Kind::Tuple, cover(items[0], items[2]), {items[0], items[2]})}};
}

}  // namespace

auto infixity(Context& context, const Node& node) -> const Fixity* {
  if (!node.isShortName() || node.flag) {
    return nullptr;
  }
  const Entry* const entry = context.find(Space::Fixity, node.name);
  return entry != nullptr && entry->as<Fixity>().infix ? &entry->as<Fixity>() : nullptr;
}

auto resolveInfix(Context& context, const Node& flat) -> const Node& {
  const Node* const resolved = Resolver(context).resolve(flat);
  if (resolved != nullptr) {
    return *resolved;
  }
  std::vector<const Node*> operands;
  std::copy_if(flat.children().begin(), flat.children().end(), std::back_inserter(operands),
               [&](const Node* item) { return infixity(context, *item) == nullptr; });
  return *context.arena().make(Node{.count = static_cast<uint32_t>(operands.size()),
                                    .span = flat.span,
                                    .first = context.arena().copy(operands).data()});
}

auto requireNonfix(Context& context, const Node& name) -> bool {
  if (infixity(context, name) == nullptr) {
    return true;
  }
  context.error(name.span, fmt::format("`{0}` is infix; without operands it is written `op {0}`",
                                       name.name.text()));
  return false;
}

auto resolveClause(Context& context, const Node& flat) -> std::optional<ClauseHead> {
  const Nodes items = flat.children();
  if (isInfixForm(context, items)) {
    return infixHead(context, items);
  }
  const Node& first = flat[0];
  ClauseHead head{&first, {}};
  if (first.is(Kind::Parentheses) && first[0].is(Kind::Flat) &&
      isInfixForm(context, first[0].children())) {
    head = infixHead(context, first[0].children());
  } else if (!first.isShortName()) {
    context.error(first.span,
                  "a clause of a `fun` must start with the function's name, or have "
                  "an infix name between two patterns");
    return std::nullopt;
  } else if (!requireNonfix(context, first)) {
    return std::nullopt;
  }
  for (const Node* item : flat.children(1)) {
    if (infixity(context, *item) != nullptr) {
      context.error(item->span, fmt::format("a parameter with the infix `{}` needs parentheses",
                                            item->name.text()));
      return std::nullopt;
    }
    head.parameters.push_back(item);
  }
  if (head.parameters.empty()) {
    context.error(first.span, fmt::format("the function `{}` needs a parameter; a value is "
                                          "declared with `val`",
                                          first.name.text()));
    return std::nullopt;
  }
  return head;
}

}  // namespace smelt::elaborate
