#include "core/specialize/equality.hpp"

#include "core/specialize/polymorphic_hash.hpp"
#include "core/specialize/sequences.hpp"

namespace smelt::specialize {
namespace {

using mono::boolLayout;
using typed::TypeKind;

auto identical(Builder& builder, ExpId left, ExpId right) -> ExpId {
  return builder.operate(boolLayout(), {.op = Op::Identical}, {left, right});
}

auto both(Builder& builder, ExpId first, ExpId second) -> ExpId {
  return builder.branch(boolLayout(), first, second, builder.boolean(false));
}

auto either(Builder& builder, ExpId first, ExpId second) -> ExpId {
  return builder.branch(boolLayout(), first, builder.boolean(true), second);
}

auto isImmediate(const Builder& builder, ExpId exp) -> bool {
  const Constant* constant = builder.constantOf(exp);
  return constant != nullptr && constant->kind == Constant::Kind::Bits;
}

auto equalTuples(Builder& builder, Type type, VarId left, VarId right) -> ExpId {
  ExpId result;
  for (auto index = static_cast<uint32_t>(type->arguments.size()); index-- > 0;) {
    const ExpId first = builder.select(type, index, builder.use(left));
    const ExpId second = builder.select(type, index, builder.use(right));
    const ExpId field = equal(builder, type->arguments[index], first, second);
    result = result ? both(builder, field, result) : field;
  }
  return result ? result : builder.boolean(true);
}

auto equalIntInfs(Builder& builder, VarId left, VarId right) -> ExpId {
  const Layout* word = mono::scalarLayout(Rep::W64);
  const auto bits = [&](VarId of) {
    return builder.operate(word, {.op = Op::ObjectToBits}, {builder.use(of)});
  };
  const ExpId joined = builder.operate(word, {.op = Op::Or}, {bits(left), bits(right)});
  const ExpId low = builder.operate(word, {.op = Op::And}, {joined, builder.word(Rep::W64, 1)});
  const Exps operands{builder.use(left), builder.use(right)};
  return builder.branch(
      boolLayout(), identical(builder, low, builder.word(Rep::W64, 0)),
      builder.operate(boolLayout(), {.op = Op::VectorEqual, .element = Rep::W64}, operands),
      identical(builder, operands[0], operands[1]));
}

auto equalVectors(Builder& builder, Type type, VarId left, VarId right) -> ExpId {
  const Type element = type->arguments[0];
  const Layout* word = mono::scalarLayout(Rep::W64);
  const VarId loop = builder.variable(mono::functionLayout());
  const VarId index = builder.variable(word);
  const auto length = [&](VarId of) {
    return operateOnSequence(builder, word, Op::Length, element, {builder.use(of)});
  };
  const auto at = [&](VarId of) {
    return operateOnSequence(builder, builder.layoutOf(element), Op::VectorSub, element,
                             {builder.use(of), builder.use(index)});
  };
  const auto from = [&](ExpId start) {
    return builder.apply(boolLayout(), builder.use(loop), {start});
  };
  const ExpId next =
      builder.operate(word, {.op = Op::Add}, {builder.use(index), builder.word(Rep::W64, 1)});
  const ExpId done = identical(builder, builder.use(index), length(left));
  const ExpId first = at(left);
  const ExpId same = equal(builder, element, first, at(right));
  const mono::Lambda lambda{keyOf(builder.instance().demand.key(), "loop"),
                            {Symbol("=")},
                            {index},
                            boolLayout(),
                            either(builder, done, both(builder, same, from(next)))};
  const ExpId sameLength = identical(builder, length(left), length(right));
  return builder.let({mono::FunctionBindings{{loop}, {lambda}}},
                     both(builder, sameLength, from(builder.word(Rep::W64, 0))));
}

auto equalConstructed(Builder& builder, Type type, VarId left, VarId right) -> ExpId {
  const DatatypeInfo& info = builder.reader().datatype(type->name);
  const Family family = builder.reader().familyOf(type);
  const auto switchOn = [&](VarId subject, std::vector<uint64_t> labels, std::vector<ExpId> arms) {
    arms.push_back(builder.boolean(false));
    return builder.add(boolLayout(),
                       mono::exp::Switch{subject, family, std::move(labels), std::move(arms)});
  };
  std::vector<uint64_t> labels;
  std::vector<ExpId> arms;
  for (uint32_t constructor = 0; constructor < info.numbers.size(); ++constructor) {
    const Type argument = builder.reader().argumentOf(type, constructor);
    if (argument == nullptr || family.isPacked(info.numbers[constructor] - family.immediates)) {
      continue;
    }
    Bindings bindings;
    const VarId first = builder.bind(bindings, builder.destruct(type, constructor, left));
    const VarId second = builder.bind(bindings, builder.destruct(type, constructor, right));
    // The fields are compared in place, so that the last one is a tail call and no tuple is built.
    const ExpId same = argument->kind == TypeKind::Tuple
                           ? equalTuples(builder, argument, first, second)
                           : equal(builder, argument, builder.use(first), builder.use(second));
    labels.push_back(info.numbers[constructor]);
    arms.push_back(switchOn(right, {labels.back()}, {builder.let(std::move(bindings), same)}));
  }
  const ExpId sameObject = identical(builder, builder.use(left), builder.use(right));
  return labels.empty()
             ? sameObject
             : either(builder, sameObject, switchOn(left, std::move(labels), std::move(arms)));
}

}  // namespace

auto operandLayout(Builder& builder, Type type) -> const Layout* {
  const Layout* layout = builder.layoutOf(type);
  return mono::scalarLayout(layout->rep, layout->leaves);
}

auto hasOnlyIdentity(Type type) -> bool {
  using enum TypeKind;
  const TypeKind kind = type->kind;
  return kind == Ref || kind == Array || kind == Arrow || kind == Continuation || kind == Exception;
}

// Reals have no identity, so the same bits make the same real.
auto same(Builder& builder, Type type, ExpId left, ExpId right) -> ExpId {
  if (const Rep rep = builder.layoutOf(type)->rep; isReal(rep)) {
    const Layout* bits = mono::scalarLayout(rep == Rep::F32 ? Rep::W32 : Rep::W64);
    left = builder.operate(bits, {.op = Op::RealToBits}, {left});
    right = builder.operate(bits, {.op = Op::RealToBits}, {right});
  }
  return identical(builder, left, right);
}

auto equal(Builder& builder, Type type, ExpId left, ExpId right) -> ExpId {
  if (builder.layoutOf(type)->rep != Rep::Object || hasOnlyIdentity(type) ||
      isImmediate(builder, left) || isImmediate(builder, right)) {
    return same(builder, type, left, right);
  }
  if (type->kind == TypeKind::Vector) {
    if (const Rep element = builder.layoutOf(type->arguments[0])->rep; isWord(element)) {
      return builder.operate(boolLayout(), {.op = Op::VectorEqual, .element = element},
                             {left, right});
    }
  }
  if (type->kind == TypeKind::Data &&
      builder.reader().datatype(type->name).kind == DatatypeInfo::Kind::Transparent) {
    // It may hold a ref or an array, so what decides is the argument's type. The layouts agree.
    return equal(builder, builder.reader().argumentOf(type, 0), left, right);
  }
  const Layout* operand = operandLayout(builder, type);
  const ExpId function = builder.function({mono::Demand::Kind::Equality, {}, {type}});
  return builder.add(boolLayout(), mono::exp::Apply{function, {left, right}, {operand, operand}});
}

auto equalityInstance(const Catalog& catalog, const mono::Demand& demand, bool hasValues)
    -> mono::Instance {
  if (demand.declaration) {
    return hashInstance(catalog, demand, hasValues);
  }
  Builder builder(catalog, demand);
  const Type type = demand.types[0];
  const VarId left = builder.variable(operandLayout(builder, type));
  const VarId right = builder.variable(operandLayout(builder, type));
  ExpId body;
  if (!hasValues) {
    body = builder.add(boolLayout(), mono::exp::Unreachable{});
  } else if (type->kind == TypeKind::Tuple) {
    body = equalTuples(builder, type, left, right);
  } else if (type->kind == TypeKind::IntInf) {
    body = equalIntInfs(builder, left, right);
  } else if (type->kind == TypeKind::Vector) {
    body = equalVectors(builder, type, left, right);
  } else {
    body = equalConstructed(builder, type, left, right);
  }
  const Symbol name("=");
  return builder.finish({{}, {name}, {left, right}, boolLayout(), body}, Symbol("equal"));
}

}  // namespace smelt::specialize
