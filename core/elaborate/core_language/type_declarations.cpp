#include "core/elaborate/core_language/type_declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/small_vector.hpp"
#include "core/elaborate/semantic/datatype_equality.hpp"
#include "core/elaborate/semantic/primitive_environment.hpp"

namespace smelt::elaborate {

// A datatype before its equality attribute and its captured variables are known.
struct TypeElaborator::Sketch {
  Tycon tycon = nullptr;
  Key origin;
  std::vector<ConstructorDescription> constructors;

  auto arguments() const -> DatatypeArguments {
    DatatypeArguments all{tycon, {}};
    for (const ConstructorDescription& constructor : constructors) {
      if (constructor.argument != nullptr) {
        all.arguments.push_back(constructor.argument);
      }
    }
    return all;
  }
};

namespace {

auto countOf(size_t count, std::string_view noun) -> std::string {
  return fmt::format("{} {}{}", count == 0 ? "no" : std::to_string(count), noun,
                     count == 1 ? "" : "s");
}

// The uses of a built-in constructor are not recorded, so it is taken to have some.
void noteMembers(Context& context, const Entry& type) {
  if (!type.origin) {
    return;
  }
  for (const Entry& constructor : type.as<TypeBinding>().constructors) {
    if (constructor.origin) {
      context.names.members.push_back({constructor.origin, type.origin});
    } else {
      context.names.excused.push_back(type.origin);
    }
  }
}

}  // namespace

auto TypeElaborator::type(const Node& node) -> Type {
  const Context::Nested nested(context_, node.span);
  SmallVector<Type, 8> parts;
  switch (node.kind) {
    case Kind::TypeVariable:
      return variable(node);
    case Kind::TypeApply:
      return application(node);
    case Kind::Arrow: {
      const Type parameter = type(node[0]);
      return context_.types.arrow(parameter, type(node[1]));
    }
    case Kind::Tuple:
      for (const Node* item : node.children()) {
        parts.push_back(type(*item));
      }
      return context_.types.tuple(parts);
    case Kind::Record: {
      for (const Node* field : node.children()) {
        parts.push_back(type((*field)[0]));
      }
      const Type whole = record(node.children(), parts);
      context_.noteFields(node, NameIndex::Field::Role::InType, whole);
      return whole;
    }
    default:
      context_.taint();
      return errorType();
  }
}

auto TypeElaborator::record(Nodes fields, Types types, bool flexible) -> Type {
  SmallVector<uint32_t, 8> order(fields.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](uint32_t left, uint32_t right) {
    return labelPrecedes(fields[left]->name, fields[right]->name);
  });
  SmallVector<Symbol, 8> labels;
  SmallVector<Type, 8> sorted;
  for (const uint32_t index : order) {
    labels.push_back(fields[index]->name);
    sorted.push_back(types[index]);
  }
  if (std::adjacent_find(labels.begin(), labels.end()) != labels.end()) {
    context_.requireDistinct(fields, "a label of this record");
    return errorType();
  }
  return flexible ? context_.types.flexible(makeLabels(labels), sorted)
                  : context_.types.record(makeLabels(labels), sorted);
}

auto TypeElaborator::inScope(Symbol name) const -> Type {
  const auto at = std::find_if(variables_.rbegin(), variables_.rend(),
                               [&](const auto& variable) { return variable.first == name; });
  return at == variables_.rend() ? nullptr : at->second;
}

auto TypeElaborator::variable(const Node& node) -> Type {
  if (const Type known = inScope(node.name)) {
    return known;
  }
  context_.error(node.span, fmt::format("unbound type variable `{}`", node.name.text()));
  return errorType();
}

auto TypeElaborator::application(const Node& node) -> Type {
  SmallVector<Type, 8> arguments;
  for (const Node* argument : node.children(1)) {
    arguments.push_back(type(*argument));
  }
  const Entry* const entry = context_.lookUp(Space::Type, node[0]);
  if (entry == nullptr) {
    return errorType();
  }
  const auto& function = entry->as<TypeBinding>();
  if (function.arity != arguments.size()) {
    context_.error(node.span,
                   fmt::format("the type `{}` takes {}, but is given {}", spell(node[0]),
                               countOf(function.arity, "argument"),
                               arguments.empty() ? "none" : std::to_string(arguments.size())));
    return errorType();
  }
  if (function.body->hasError) {
    context_.taint();
  }
  return context_.types.substitute(function.body, arguments);
}

void TypeElaborator::addVariable(Symbol name) {
  variables_.emplace_back(name, context_.types.rigid(name, name.text().starts_with("''")));
}

void TypeElaborator::addUnguarded(const Node& node) {
  if (node.is(Kind::TypeVariable) && inScope(node.name) == nullptr) {
    addVariable(node.name);
  }
  if (node.count == 0 || node.is(Kind::Val) || node.is(Kind::Fun)) {
    return;
  }
  const size_t start = variables_.size();
  const bool binds = node.is(Kind::TypeBind) || node.is(Kind::DataBind);
  for (const Node* child : node.children()) {
    addUnguarded(*child);
  }
  if (binds) {
    const Nodes own = node[0].children();
    const auto isOwn = [&](const auto& variable) {
      return std::any_of(own.begin(), own.end(),
                         [&](const Node* parameter) { return parameter->name == variable.first; });
    };
    variables_.erase(
        std::remove_if(variables_.begin() + static_cast<ptrdiff_t>(start), variables_.end(), isOwn),
        variables_.end());
  }
}

auto TypeElaborator::scopeVariables(const Node& declaration) -> size_t {
  const size_t start = variables_.size();
  const Nodes written = declaration[0].children();
  for (const Node* variable : written) {
    if (inScope(variable->name) != nullptr) {
      context_.error(variable->span, fmt::format("the type variable `{}` is already in scope",
                                                 variable->name.text()));
    }
    addVariable(variable->name);
  }
  for (const Node* binding : declaration.children(1)) {
    addUnguarded(*binding);
  }
  return variables_.size() - start;
}

auto TypeElaborator::scopeUnguarded(const Node& phrase) -> size_t {
  const size_t start = variables_.size();
  addUnguarded(phrase);
  return variables_.size() - start;
}

auto TypeElaborator::scheme(const Node& node) -> Value {
  const uint32_t since = context_.types.tick();
  const size_t count = scopeUnguarded(node);
  const Type body = type(node);
  unscopeVariables(count);
  const Types generics = context_.types.generalizable({&body, 1}, since);
  return {.type = context_.types.quantify(body, generics),
          .arity = static_cast<uint32_t>(generics.size())};
}

auto TypeElaborator::addParameters(const Node& parameters) -> size_t {
  context_.requireDistinct(parameters.children(), "a parameter of this type");
  for (uint32_t index = 0; index < parameters.count; ++index) {
    variables_.emplace_back(parameters[index].name, boundType(index));
  }
  return parameters.count;
}

auto TypeElaborator::function(const Node& parameters, const Node& body) -> Type {
  const size_t count = addParameters(parameters);
  const Type result = body.is(Kind::Absent) ? nullptr : type(body);
  unscopeVariables(count);
  return result;
}

auto TypeElaborator::abbreviations(Nodes bindings) -> std::vector<Entry> {
  std::vector<Entry> entries;
  for (const Node* binding : bindings) {
    const Node& parameters = (*binding)[0];
    entries.push_back(context_.declare(
        Space::Type, *binding,
        seal(TypeBinding{{}, parameters.count, function(parameters, (*binding)[1]), {}})));
  }
  return entries;
}

auto TypeElaborator::replication(const Node& node) -> std::vector<Entry> {
  const Entry* const original = context_.lookUp(Space::Type, node[0][0]);
  if (original == nullptr) {
    return {damage()};
  }
  std::vector<Entry> entries = original->as<TypeBinding>().constructors;
  entries.push_back(context_.declare(Space::Type, node[0], original->binding));
  noteMembers(context_, entries.back());
  return entries;
}

void TypeElaborator::sketchConstructors(const Node& binding, Sketch& sketch, Realisation* sharing) {
  // An object's header has 16 bits for the constructor.
  constexpr ptrdiff_t constructorLimit = 65'536;
  if (std::ranges::count_if(binding.children(1), [](const Node* it) {
        return !(*it)[0].is(Kind::Absent);
      }) > constructorLimit) {
    context_.error(binding.span, fmt::format("this datatype has too many constructors that take an "
                                             "argument: the constructor limit is {}",
                                             constructorLimit));
  }
  const size_t count = addParameters(binding[0]);
  for (const Node* constructor : binding.children(1)) {
    context_.requireBindable({constructor->name, constructor->span}, true);
    Type argument = (*constructor)[0].is(Kind::Absent) ? nullptr : type((*constructor)[0]);
    if (argument != nullptr && sharing != nullptr) {
      argument = sharing->type(argument);
    }
    sketch.constructors.push_back({constructor->name, argument,
                                   context_.define({constructor->name, constructor->span},
                                                   {.meaning = Meaning::Constructor})});
  }
  unscopeVariables(count);
  std::stable_sort(sketch.constructors.begin(), sketch.constructors.end(),
                   [](const auto& left, const auto& right) { return left.name < right.name; });
}

namespace {

// The explicit type variables that the datatypes mention.
auto capturedBy(Inference& types, std::span<const DatatypeArguments> group) -> Types {
  std::vector<Type> all;
  for (const DatatypeArguments& member : group) {
    all.insert(all.end(), member.arguments.begin(), member.arguments.end());
  }
  return types.generalizable(all, 0);
}

void observeDatatype(Context& context, const Node& binding, const Entry& type) {
  context.observe(binding.span, type);
  const std::vector<Entry>& constructors = type.as<TypeBinding>().constructors;
  for (const Node* written : binding.children(1)) {
    context.observe(written->span, *std::partition_point(constructors.begin(), constructors.end(),
                                                         [&](const Entry& entry) {
                                                           return entry.name < written->name;
                                                         }));
  }
}

void requireDistinctNames(Context& context, const Node& node) {
  std::vector<const Node*> types;
  std::vector<const Node*> constructors;
  for (const Node* binding : node[0].children()) {
    types.push_back(binding);
    constructors.insert(constructors.end(), binding->children(1).begin(),
                        binding->children(1).end());
  }
  types.insert(types.end(), node[1].children().begin(), node[1].children().end());
  context.requireDistinct(types, "declared as a type here");
  context.requireDistinct(constructors, "declared as a constructor here");
}

}  // namespace

auto TypeElaborator::datatypes(const Node& node, Realisation* sharing) -> Datatypes {
  Inference& types = context_.types;
  requireDistinctNames(context_, node);
  const Scope::Mark mark = context_.scope.mark();
  std::vector<Sketch> sketches;
  for (const Node* binding : node[0].children()) {
    const Tycon tycon = makeTycon({.key = context_.freshKey(Space::Type, binding->name),
                                   .name = binding->name,
                                   .arity = (*binding)[0].count,
                                   .equality = Equality::IfArguments});
    const Key origin = context_.define({binding->name, binding->span}, {.space = Space::Type});
    sketches.push_back({tycon, origin, {}});
    context_.scope.add({Space::Type, binding->name,
                        seal(TypeBinding{{}, tycon->arity, types.generic(tycon), {}}), origin});
  }
  std::vector<Entry> withtypes;
  const Nodes written = node[1].children();
  const size_t atOnce =
      context_.settings.annotations.extensions.has(syntax::Extension::SequentialWithtype)
          ? 1
          : written.size();
  while (withtypes.size() < written.size()) {
    for (const Entry& entry : abbreviations(written.subspan(withtypes.size(), atOnce))) {
      context_.scope.add(withtypes.emplace_back(entry));
    }
  }
  for (size_t index = 0; index < sketches.size(); ++index) {
    sketchConstructors(node[0][index], sketches[index], sharing);
  }
  context_.scope.rollBack(mark);

  std::vector<DatatypeArguments> group(sketches.size());
  std::ranges::transform(sketches, group.begin(), &Sketch::arguments);
  const Types captured = capturedBy(types, group);
  Realisation settle(types);
  std::vector<Type> bodies;
  for (TypeName& name : decideEquality(types, group)) {
    const Tycon provisional = sketches[bodies.size()].tycon;
    name.captured = static_cast<uint32_t>(captured.size());
    name.representation = nullptr;
    const Types own = types.generic(provisional)->arguments;
    std::vector<Type> arguments(own.begin(), own.end());
    arguments.insert(arguments.end(), captured.begin(), captured.end());
    settle.set(provisional, bodies.emplace_back(types.named(makeTycon(name), arguments)));
  }

  Datatypes result;
  for (size_t index = 0; index < sketches.size(); ++index) {
    const Tycon tycon = result.tycons.emplace_back(bodies[index]->tycon);
    auto& constructors = sketches[index].constructors;
    const auto update = [&](const auto& change) {
      for (auto& constructor : constructors) {
        constructor.argument =
            constructor.argument == nullptr ? nullptr : change(constructor.argument);
      }
    };
    update([&](Type argument) { return settle.type(argument); });
    const Entry type(Space::Type, tycon->name, bindDatatype(types, bodies[index], constructors),
                     sketches[index].origin);
    context_.notePlace(type.binding, node[0][index].span);
    noteMembers(context_, type);
    if (context_.observer != nullptr) {
      observeDatatype(context_, node[0][index], type);
    }
    const auto& values = type.as<TypeBinding>().constructors;
    result.entries.push_back(type);
    result.entries.insert(result.entries.end(), values.begin(), values.end());
    if (sharing == nullptr) {
      types.declare(tycon);
      update([&](Type argument) { return types.quantify(argument, captured, tycon->arity); });
      context_.draft.datatypes.push_back(describeDatatype(tycon, constructors));
    }
  }
  withtypes = settle.entries(std::move(withtypes));
  result.entries.insert(result.entries.end(), withtypes.begin(), withtypes.end());
  return result;
}

}  // namespace smelt::elaborate
