#include "tests/unit/elaborate/well_typed.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

using namespace smelt;
using namespace smelt::typed;

namespace {

void expect(bool holds, const char* promise) {
  if (!holds) {
    throw std::runtime_error(promise);
  }
}

struct Tables {
  const elaborate::Project& project;
  // With each declaration's position in the program.
  std::map<Key, std::pair<const Declaration*, size_t>> declarations;
};

class Checker {
 public:
  Checker(const Tables& tables, const Placed& placed)
      : tables_(tables), placed_(placed), it_(*placed.declaration), scoped_(it_.typeVariables) {
    std::fill_n(scoped_.begin(), it_.typeParameters, true);
    expect(it_.typeParameters == 0 || !it_.hasEffect, "a polymorphic declaration has no effect");
    place(it_.place);
    typeOf(it_.body);
  }

 private:
  void place(PlaceId id) const {
    expect(id && id.index < placed_.places->size(), "a place exists");
    expect(placed_.locate(id).span.end <= placed_.source->text().size(), "a place is in its file");
  }

  auto datatypeOf(Type type) const -> const Datatype& {
    const auto found = tables_.project.datatype(type->name);
    expect(type->kind == TypeKind::Data && found, "a datatype is listed");
    expect(found->arity == type->arguments.size(), "a datatype has its arity");
    return *found;
  }

  void wellFormed(Type type) {
    if (!seen_.insert(type).second) {
      return;
    }
    if (type->kind == TypeKind::Variable) {
      expect(type->index < scoped_.size() && scoped_[type->index], "a type variable is in scope");
    } else if (type->kind == TypeKind::Data) {
      datatypeOf(type);
    }
    for (const Type argument : type->arguments) {
      wellFormed(argument);
    }
  }

  auto argumentOf(Type type, uint32_t index) const -> Type {
    const Type argument = datatypeOf(type).constructors.at(index).argument;
    return argument == nullptr ? nullptr : substitute(argument, type->arguments);
  }

  auto typeOf(ExpId id) -> Type {
    if (!id) {
      return nullptr;
    }
    const Exp& exp = it_.exps[id];
    wellFormed(exp.type);
    std::visit([&](const auto& node) { this->check(exp, node); }, exp.node);
    return exp.type;
  }

  auto typeOf(PatternId id) -> Type {
    if (!id) {
      return nullptr;
    }
    const Pattern& pattern = it_.patterns[id];
    wellFormed(pattern.type);
    std::visit([&](const auto& node) { this->match(pattern.type, node); }, pattern.node);
    return pattern.type;
  }

  template <class Ids>
  void checkFields(Type type, const Ids& fields) {
    expect(type->kind == TypeKind::Tuple && type->arguments.size() == fields.size(),
           "a tuple has every field");
    for (size_t index = 0; index < fields.size(); ++index) {
      expect(typeOf(fields[index]) == type->arguments[index], "a field has its type");
    }
  }

  void bind(LocalId local, Type type, const std::vector<uint32_t>& variables = {}) {
    expect(it_.locals[local].type == type, "a local has the type of what it binds");
    bound_[local] = variables;
  }

  void match(Type /*type*/, const pattern::Wildcard& /*node*/) {}
  void match(Type type, const Literal& /*node*/) {
    expect(type->closed && type->kind != TypeKind::Data && type->kind != TypeKind::Tuple,
           "a literal has a scalar type");
  }
  void match(Type type, const pattern::Bind& node) {
    expect(!node.inner || typeOf(node.inner) == type, "a layered pattern has one type");
    bind(node.local, type);
  }
  void match(Type type, const pattern::Tuple& node) { checkFields(type, node.fields); }
  void match(Type type, const pattern::Constructor& node) {
    expect(typeOf(node.argument) == argumentOf(type, node.index), "a constructor pattern fits");
  }
  void match(Type type, const pattern::Exception& node) {
    expect(type->kind == TypeKind::Exception && typeOf(node.tag)->kind == TypeKind::ExceptionTag,
           "an exception pattern has a tag");
    typeOf(node.argument);
  }
  void match(Type type, const pattern::Ref& node) {
    expect(type->kind == TypeKind::Ref && typeOf(node.content) == type->arguments[0],
           "a ref pattern fits");
  }

  void checkRules(const std::vector<Rule>& rules, Type subject, Type result) {
    for (const Rule& rule : rules) {
      expect(typeOf(rule.pattern) == subject && typeOf(rule.body) == result, "a rule fits");
    }
  }

  void scope(const std::vector<uint32_t>& variables, bool inScope) {
    for (const uint32_t variable : variables) {
      expect(scoped_.at(variable) != inScope, "a type variable has one binding");
      scoped_[variable] = inScope;
      seen_.clear();
    }
  }

  void declare(const binding::Value& node) {
    const Type type = typeOf(node.value);
    expect(typeOf(node.pattern) == type, "a binding fits");
  }
  void declare(const binding::Polymorphic& node) {
    scope(node.typeVariables, true);
    bind(node.local, typeOf(node.value), node.typeVariables);
    scope(node.typeVariables, false);
  }
  void declare(const binding::Functions& node) {
    scope(node.typeVariables, true);
    for (const LocalId local : node.locals) {
      bound_[local] = {};
    }
    for (size_t index = 0; index < node.locals.size(); ++index) {
      expect(std::holds_alternative<exp::Lambda>(it_.exps[node.values[index]].node),
             "a function is a lambda");
      bind(node.locals[index], typeOf(node.values[index]));
    }
    for (const LocalId local : node.locals) {
      bound_[local] = node.typeVariables;
    }
    scope(node.typeVariables, false);
  }

  void check(const Exp& exp, const Literal& node) { match(exp.type, node); }
  void check(const Exp& exp, const exp::Local& node) {
    const auto found = bound_.find(node.local);
    expect(found != bound_.end() && found->second.size() == node.typeArguments.size(),
           "a local is bound, and has its type arguments");
    std::vector<Type> bindings;
    for (uint32_t index = 0; index < it_.typeVariables && !found->second.empty(); ++index) {
      bindings.push_back(makeType(TypeKind::Variable, {}, index));
    }
    for (size_t index = 0; index < found->second.size(); ++index) {
      wellFormed(bindings[found->second[index]] = node.typeArguments[index]);
    }
    const Type declared = it_.locals[node.local].type;
    expect((bindings.empty() ? declared : substitute(declared, bindings)) == exp.type,
           "a local is used at its type");
  }
  void check(const Exp& exp, const exp::Global& node) {
    const auto found = tables_.declarations.find(node.declaration);
    expect(found != tables_.declarations.end(), "a global is declared");
    const auto [other, position] = found->second;
    const Exp& body = other->exps[other->body];
    expect(position < tables_.declarations.at(it_.key).second ||
               std::holds_alternative<exp::Lambda>(body.node),
           "only a function is used before its declaration");
    expect(other->typeParameters == node.typeArguments.size(), "a global has its type arguments");
    for (const Type argument : node.typeArguments) {
      wellFormed(argument);
    }
    expect(substitute(body.type, node.typeArguments) == exp.type, "a global is used at its type");
  }
  void check(const Exp& exp, const exp::Construct& node) {
    expect(typeOf(node.argument) == argumentOf(exp.type, node.index), "a constructor fits");
  }
  void check(const Exp& exp, const exp::Tuple& node) { checkFields(exp.type, node.fields); }
  void check(const Exp& exp, const exp::Select& node) {
    expect(typeOf(node.tuple)->arguments.at(node.index) == exp.type, "a selection fits");
  }
  void check(const Exp& exp, const exp::List& node) {
    for (const ExpId element : node.elements) {
      expect(exp.type->name == listKey && typeOf(element) == exp.type->arguments[0], "a list fits");
    }
  }
  void check(const Exp& exp, const exp::Lambda& node) {
    place(exp.place);
    expect(exp.type->kind == TypeKind::Arrow, "a lambda is a function");
    bind(node.parameter, exp.type->arguments[0]);
    expect(typeOf(node.body) == exp.type->arguments[1], "a lambda's body fits");
  }
  void check(const Exp& exp, const exp::Apply& node) {
    const Type function = typeOf(node.function);
    expect(function == makeType(TypeKind::Arrow, std::array{typeOf(node.argument), exp.type}),
           "a call fits");
  }
  void check(const Exp& exp, const exp::If& node) {
    place(exp.place);
    expect(typeOf(node.condition) == boolType() && typeOf(node.then) == exp.type &&
               typeOf(node.otherwise) == exp.type,
           "a conditional fits");
  }
  void check(const Exp& exp, const exp::Case& node) {
    place(exp.place);
    checkRules(node.rules, typeOf(node.subject), exp.type);
  }
  void check(const Exp& exp, const exp::Let& node) {
    for (const Binding& binding : node.bindings) {
      std::visit([&](const auto& each) { this->declare(each); }, binding);
    }
    expect(typeOf(node.body) == exp.type, "a let fits");
  }
  void check(const Exp& exp, const exp::Raise& node) {
    place(exp.place);
    expect(typeOf(node.exception)->kind == TypeKind::Exception, "an exception is raised");
  }
  void check(const Exp& exp, const exp::Handle& node) {
    expect(typeOf(node.body) == exp.type, "a handler fits");
    checkRules(node.rules, makeType(TypeKind::Exception), exp.type);
  }
  void check(const Exp& exp, const exp::Packet& node) {
    expect(
        exp.type->kind == TypeKind::Exception && typeOf(node.tag)->kind == TypeKind::ExceptionTag,
        "a packet has a tag");
    typeOf(node.argument);
  }
  // Primitives, imports and tags have no parts.
  template <class Leaf>
  void check(const Exp& /*exp*/, const Leaf& /*node*/) {}

  const Tables& tables_;
  const Placed& placed_;
  const Declaration& it_;
  std::vector<bool> scoped_;
  std::set<Type> seen_;
  std::map<LocalId, std::vector<uint32_t>> bound_;
};

}  // namespace

auto verifyTyped(const elaborate::Project& project, const std::string& path) -> std::string {
  Tables tables{project};
  const std::vector<Placed> declarations = project.declarations();
  for (const Placed& placed : declarations) {
    const std::pair entry(placed.declaration.get(), tables.declarations.size());
    if (!tables.declarations.emplace(placed.declaration->key, entry).second) {
      return "two declarations have one key";
    }
  }
  for (const Placed& placed : declarations) {
    if (!path.empty() && placed.source->path() != path) {
      continue;
    }
    try {
      const Checker checker(tables, placed);
    } catch (const std::exception& broken) {
      return "in `" + std::string(placed.declaration->qualifiedName.text()) + "` of " +
             placed.source->path() + ", it is false that " + broken.what();
    }
  }
  return {};
}
