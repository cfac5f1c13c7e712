#include "core/elaborate/modules/signatures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/elaborate/semantic/specification.hpp"
#include "core/elaborate/semantic/template_keys.hpp"

namespace smelt::elaborate {
namespace {

// Elaborates one outermost signature expression. `sharing` and `where type` only add to a
// realisation, which is applied once, at the end.
class SignatureElaborator {
 public:
  SignatureElaborator(Context& context, TypeElaborator& typeSyntax)
      : context_(context), typeSyntax_(typeSyntax), realised_(context.types, true) {}

  auto run(const Node& node, bool fresh) -> Signature {
    EnvironmentPtr environment = signature(node, fresh);
    if (!realised_.empty()) {
      environment = realised_.environment(environment);
      std::erase_if(flexible_, [&](Tycon tycon) { return realised_.find(tycon) != nullptr; });
    }
    return {{}, asSpecification(environment), std::move(flexible_)};
  }

 private:
  // A signature may share or define only the type names made since it began.
  using Start = size_t;

  void addFlexible(Tycon tycon) {
    order_[tycon] = static_cast<uint32_t>(flexible_.size());
    flexible_.push_back(tycon);
  }

  auto signature(const Node& node, bool fresh) -> EnvironmentPtr {
    const Context::Nested nested(context_, node.span);
    const Start start = flexible_.size();
    if (node.is(Kind::Name)) {
      return named(node, fresh);
    }
    if (node.is(Kind::Where)) {
      EnvironmentPtr environment = signature(node[0], fresh);
      for (const Node* clause : node.children(1)) {
        if (clause->flag) {
          whereStructure(*environment, *clause, start);
        } else {
          whereType(*environment, *clause, start);
        }
      }
      return environment;
    }
    if (!node.is(Kind::Sig)) {
      context_.taint();
      return damagedEnvironment();
    }
    const Scope::Mark mark = context_.scope.mark();
    for (const Node* item : node.children()) {
      specification(*item, mark, start);
    }
    EnvironmentPtr environment = makeEnvironment(context_.scope.since(mark));
    context_.scope.rollBack(mark);
    return environment;
  }

  auto named(const Node& name, bool fresh) -> EnvironmentPtr {
    const Entry* const entry = context_.lookUp(Space::Signature, name);
    if (entry == nullptr) {
      return damagedEnvironment();
    }
    const auto& found = entry->as<Signature>();
    if (!fresh || found.flexible.empty()) {
      std::for_each(found.flexible.begin(), found.flexible.end(),
                    [&](Tycon tycon) { addFlexible(tycon); });
      return found.environment;
    }
    const Key use = context_.freshKey(Space::Signature, name.name);
    Realisation renaming(context_.types);
    for (const Tycon original : found.flexible) {
      TypeName renamed = *original;
      renamed.key = deriveKey(use, original->key.bits);
      renamed.representation = nullptr;
      const Tycon tycon = makeTycon(renamed);
      renaming.set(original, context_.types.generic(tycon));
      addFlexible(tycon);
    }
    return renaming.environment(found.environment);
  }

  void specify(const Entry& entry, Span span, Scope::Mark mark) {
    if (entry.space != Space::Damage && context_.scope.boundSince(entry.id, mark)) {
      context_.error(span, fmt::format("the {} `{}` is specified twice", nameOf(entry.space),
                                       entry.name.text()));
    }
    context_.scope.add(entry);
  }

  void specification(const Node& node, Scope::Mark mark, Start start) {
    const auto specifyAll = [&](const std::vector<Entry>& entries, Span span) {
      for (const Entry& entry : entries) {
        specify(entry, span, mark);
      }
    };
    switch (node.kind) {
      case Kind::Datatype: {
        const auto [entries, tycons] = typeSyntax_.datatypes(node, &realised_);
        std::for_each(tycons.begin(), tycons.end(), [&](Tycon tycon) { addFlexible(tycon); });
        return specifyAll(entries, node.span);
      }
      case Kind::Replication:
        return specifyAll(typeSyntax_.replication(node), node.span);
      case Kind::Include:
        for (const Node* included : node.children()) {
          specifyAll(signature(*included, true)->entries, included->span);
        }
        return;
      case Kind::Sharing:
        return sharing(node, mark, start);
      default:
        return descriptions(node, mark);
    }
  }

  // Descriptions joined by `and` do not see each other, except for definitions of types, which
  // stand for a sequence (the Definition, appendix A).
  void descriptions(const Node& node, Scope::Mark mark) {
    std::vector<std::pair<Entry, Span>> entries;
    for (const Node* item : node.children()) {
      if (node.is(Kind::Type)) {
        specify(description(node, *item), item->span, mark);
      } else {
        entries.emplace_back(description(node, *item), item->span);
      }
    }
    for (const auto& [entry, span] : entries) {
      specify(entry, span, mark);
    }
  }

  auto description(const Node& node, const Node& item) -> Entry {
    if (node.is(Kind::Type)) {
      return context_.declare(Space::Type, item, typeDescription(item, node.flag));
    }
    if (node.is(Kind::Structure)) {
      const Key outer =
          std::exchange(context_.path.key, context_.freshKey(Space::Structure, item.name));
      EnvironmentPtr environment = signature(item[0], true);
      context_.path.key = outer;
      return context_.declare(Space::Structure, item, std::move(environment));
    }
    context_.requireBindable({item.name, item.span}, node.is(Kind::Exception));
    if (node.is(Kind::ValSpec)) {
      return context_.declare(Space::Value, item, seal(typeSyntax_.scheme(item[0])));
    }
    Value value{.type = builtins().exception, .meaning = Meaning::Exception, .isConstructor = true};
    if (!item[0].is(Kind::Absent)) {
      value.type = context_.types.arrow(typeSyntax_.type(item[0]), value.type);
      value.takesArgument = true;
    }
    return context_.declare(Space::Value, item, seal(std::move(value)));
  }

  auto typeDescription(const Node& item, bool equality) -> BindingPtr {
    Type body = typeSyntax_.function(item[0], item[1]);
    if (body == nullptr) {
      const Tycon tycon =
          makeTycon({.key = context_.freshKey(Space::Type, item.name),
                     .name = item.name,
                     .arity = item[0].count,
                     .equality = equality ? Equality::IfArguments : Equality::Never});
      addFlexible(tycon);
      body = context_.types.generic(tycon);
    }
    return seal(TypeBinding{{}, item[0].count, body, {}});
  }

  // The flexible name that a type is, or null.
  auto openName(const TypeBinding& type, Start start) -> Tycon {
    return openName(type.body, type.arity, start);
  }

  auto openName(Type body, uint32_t arity, Start start) -> Tycon {
    const Tycon tycon = asTycon(realised_.type(body), arity);
    const auto at = order_.find(tycon);
    return at != order_.end() && at->second >= start ? tycon : nullptr;
  }

  // The same, but it reports that any other type cannot be `verb`.
  auto flexibleName(const TypeBinding& type, Start start, Span span, const std::string& name,
                    std::string_view verb) -> Tycon {
    if (const Tycon tycon = openName(type, start)) {
      return tycon;
    }
    const Type body = realised_.type(type.body);
    if (body->hasError) {
      context_.taint();
    } else {
      context_.error(span, fmt::format("the type `{}` cannot be {}, because it is already `{}`",
                                       name, verb, context_.describer().type(body)));
    }
    return nullptr;
  }

  void shareTypes(const TypeBinding& left, const TypeBinding& right, Start start, Span span,
                  const std::string& leftName, const std::string& rightName) {
    Tycon kept = flexibleName(left, start, span, leftName, "shared");
    Tycon other = kept == nullptr ? nullptr : flexibleName(right, start, span, rightName, "shared");
    if (other == nullptr || other == kept) {
      return;
    }
    if (kept->arity != other->arity) {
      context_.error(span, fmt::format("`{}` and `{}` cannot be shared, because they take "
                                       "different numbers of arguments",
                                       leftName, rightName));
      return;
    }
    identify(kept, other);
  }

  void identify(Tycon kept, Tycon other) {
    if (kept->equality == Equality::Never && other->equality != Equality::Never) {
      std::swap(kept, other);
    }
    realised_.set(other, context_.types.generic(kept));
  }

  // For two uses of one signature. If it says no, the components must be visited one by one.
  auto shareUses(const Environment& left, const Environment& right, Start start) -> bool {
    const Specification* const common = commonSpecification(left, right);
    if (common == nullptr || !common->componentsAreNames) {
      return false;
    }
    return std::ranges::all_of(common->components, [&](uint32_t position) {
      const uint32_t arity = common->tycons[position]->arity;
      const Tycon kept = openName(left.conformance->types[position], arity, start);
      const Tycon other = openName(right.conformance->types[position], arity, start);
      if (kept != nullptr && other != nullptr && kept != other) {
        identify(kept, other);
      }
      return kept != nullptr && other != nullptr;
    });
  }

  void shareStructures(const Environment& left, const Environment& right, Start start, Span span,
                       const std::string& leftName, const std::string& rightName) {
    if (shareUses(left, right, start)) {
      return;
    }
    for (const Entry* const component : left.entries.typesAndStructures()) {
      const Entry& mine = *component;
      const Entry* const theirs = right.find(mine.id);
      if (theirs == nullptr) {
        continue;
      }
      const std::string suffix = "." + std::string(mine.name.text());
      if (mine.space == Space::Type) {
        if (context_.settings.annotations.extensions.has(syntax::Extension::LooseSharing) &&
            openName(mine.as<TypeBinding>(), start) == nullptr &&
            openName(theirs->as<TypeBinding>(), start) == nullptr) {
          continue;
        }
        shareTypes(mine.as<TypeBinding>(), theirs->as<TypeBinding>(), start, span,
                   leftName + suffix, rightName + suffix);
      } else {
        shareStructures(mine.as<Environment>(), theirs->as<Environment>(), start, span,
                        leftName + suffix, rightName + suffix);
      }
    }
  }

  void sharing(const Node& node, Scope::Mark mark, Start start) {
    const Space space = node.flag ? Space::Type : Space::Structure;
    std::vector<std::pair<const Node*, const Entry*>> found;
    for (const Node* name : node.children()) {
      const Entry* const entry = context_.lookUp(space, *name);
      const Hash head =
          name->count > 0 ? nameId(Space::Structure, (*name)[0].name) : nameId(space, name->name);
      if (entry != nullptr && !context_.scope.boundSince(head, mark)) {
        context_.error(name->span, fmt::format("`{}` cannot be shared, because this signature "
                                               "does not specify it",
                                               spell(*name)));
      } else if (entry != nullptr) {
        found.emplace_back(name, entry);
      }
    }
    for (size_t second = 1; second < found.size(); ++second) {
      const auto [rightName, right] = found[second];
      // Structures may have different types in common, so every pair of them counts.
      for (size_t first = 0; first < (node.flag ? 1 : second); ++first) {
        const auto [leftName, left] = found[first];
        if (node.flag) {
          shareTypes(left->as<TypeBinding>(), right->as<TypeBinding>(), start, node.span,
                     spell(*leftName), spell(*rightName));
        } else {
          shareStructures(left->as<Environment>(), right->as<Environment>(), start, node.span,
                          spell(*leftName), spell(*rightName));
        }
      }
    }
  }

  auto isDatatypeIn(const Environment& environment, Tycon tycon) -> bool {
    return std::ranges::any_of(environment.entries.typesAndStructures(), [&](const Entry* entry) {
      if (entry->space == Space::Structure) {
        return isDatatypeIn(entry->as<Environment>(), tycon);
      }
      const auto& type = entry->as<TypeBinding>();
      return !type.constructors.empty() && realised_.type(type.body)->tycon == tycon;
    });
  }

  void whereType(const Environment& environment, const Node& node, Start start) {
    const Type body = realised_.type(typeSyntax_.function(node[0], node[2]));
    const Entry* const entry = context_.lookUpIn(environment, Space::Type, node[1]);
    const std::string name = spell(node[1]);
    const Tycon tycon = entry == nullptr ? nullptr
                                         : flexibleName(entry->as<TypeBinding>(), start,
                                                        node[1].span, name, "defined");
    if (tycon != nullptr) {
      define(environment, tycon, {{}, node[0].count, body, {}}, node, name);
    }
  }

  // SML/NJ's `where A = B`: each type that `A` leaves open is the one of that name in `B`.
  void whereStructure(const Environment& environment, const Node& node, Start start) {
    const bool isWhole = node[1].is(Kind::Absent);
    const Entry* const right = context_.lookUp(Space::Structure, node[2]);
    const Entry* const left =
        isWhole ? nullptr : context_.lookUpIn(environment, Space::Structure, node[1]);
    if (right != nullptr && (isWhole || left != nullptr)) {
      defineAll(isWhole ? environment : left->as<Environment>(), right->as<Environment>(), node,
                start, isWhole ? "" : spell(node[1]) + ".");
    }
  }

  void defineAll(const Environment& left, const Environment& right, const Node& node, Start start,
                 const std::string& prefix) {
    for (const Entry* const component : left.entries.typesAndStructures()) {
      const Entry& mine = *component;
      const Entry* const theirs = right.find(mine.id);
      if (theirs == nullptr) {
        continue;
      }
      const std::string name = prefix + std::string(mine.name.text());
      if (mine.space == Space::Structure) {
        defineAll(mine.as<Environment>(), theirs->as<Environment>(), node, start, name + ".");
        continue;
      }
      const auto& given = theirs->as<TypeBinding>();
      if (const Tycon tycon = openName(mine.as<TypeBinding>(), start)) {
        define(left, tycon, {{}, given.arity, realised_.type(given.body), {}}, node, name);
      }
    }
  }

  // `node` is the clause of a `where`.
  void define(const Environment& environment, Tycon tycon, const TypeBinding& type,
              const Node& node, const std::string& name) {
    const Type body = type.body;
    const auto refuse = [&](Span span, std::string_view reason) {
      context_.error(span, fmt::format("the type `{}` {}", name, reason));
      realised_.set(tycon, errorType());
    };
    if (tycon->arity != type.arity) {
      return refuse(node[node.flag ? 2 : 1].span,
                    fmt::format("takes {} argument{}, not {}", tycon->arity,
                                tycon->arity == 1 ? "" : "s", type.arity));
    }
    if (tycon->equality != Equality::Never && !body->admitsEquality) {
      return refuse(node[2].span, "must admit equality, and this type does not");
    }
    if (!body->hasError && asTycon(body, tycon->arity) == nullptr &&
        isDatatypeIn(environment, tycon)) {
      return refuse(node[2].span, "is a datatype, so it can only be defined as another type name");
    }
    realised_.set(tycon, body);
  }

  Context& context_;
  TypeElaborator& typeSyntax_;
  Realisation realised_;
  std::vector<Tycon> flexible_;
  Map<Tycon, uint32_t> order_;
};

}  // namespace

auto elaborateSignature(Context& context, TypeElaborator& typeSyntax, const Node& node, bool fresh)
    -> Signature {
  const Context::Specifying specifying(context);
  return SignatureElaborator(context, typeSyntax).run(node, fresh);
}

}  // namespace smelt::elaborate
