#include "core/specialize/polymorphic_hash.hpp"

#include "core/specialize/equality.hpp"
#include "core/specialize/sequences.hpp"

namespace smelt::specialize {
namespace {

using typed::TypeKind;

// Each function takes the hash so far, and gives it with a value mixed in.
class Mixer {
 public:
  explicit Mixer(Builder& builder) : builder_(builder) {}

  auto layout() const -> const Layout* { return wide_; }

  auto word(ExpId state, ExpId bits) -> ExpId {
    constexpr uint64_t multiplier = 0x9e3779b97f4a7c15;
    const ExpId turned = operate(Op::RotateLeft, {state, builder_.word(Rep::W32, 27)});
    const ExpId mixed = operate(Op::Xor, {turned, operate(Op::ConvertUnsigned, {bits})});
    return operate(Op::Multiply, {mixed, builder_.word(Rep::W64, multiplier)});
  }

  auto value(ExpId state, Type type, ExpId of) -> ExpId {
    const Rep rep = builder_.layoutOf(type)->rep;
    if (isReal(rep)) {
      const Layout* bits = mono::scalarLayout(rep == Rep::F32 ? Rep::W32 : Rep::W64);
      return word(state, builder_.operate(bits, {.op = Op::RealToBits}, {of}));
    }
    if (isWord(rep)) {
      return word(state, of);
    }
    if (type->kind == TypeKind::Array) {
      return word(state, length(type->arguments[0], of));
    }
    // The collector moves objects, so an identity gives nothing to hash.
    if (hasOnlyIdentity(type)) {
      return builder_.let({mono::ValueBinding{{}, of}}, state);
    }
    if (type->kind == TypeKind::Data &&
        builder_.reader().datatype(type->name).kind == DatatypeInfo::Kind::Transparent) {
      return value(state, builder_.reader().argumentOf(type, 0), of);
    }
    const ExpId function = builder_.function({mono::Demand::Kind::Equality, keyOf("hash"), {type}});
    return builder_.add(
        wide_, mono::exp::Apply{function, {state, of}, {wide_, operandLayout(builder_, type)}});
  }

  auto parts(VarId state, Type type, VarId of) -> ExpId {
    switch (type->kind) {
      case TypeKind::Tuple:
        return fields(builder_.use(state), type, of);
      case TypeKind::Vector:
        return elements(state, type->arguments[0], of);
      case TypeKind::IntInf:
        return integer(state, of);
      default:
        return constructed(state, type, of);
    }
  }

 private:
  auto operate(Op op, Exps arguments) -> ExpId {
    return builder_.operate(wide_, {.op = op}, std::move(arguments));
  }

  auto length(Type element, ExpId of) -> ExpId {
    return operateOnSequence(builder_, wide_, Op::Length, element, {of});
  }

  auto identical(ExpId left, ExpId right) -> ExpId {
    return builder_.operate(mono::boolLayout(), {.op = Op::Identical}, {left, right});
  }

  // The last field is a tail call, so a long list takes no stack.
  auto fields(ExpId state, Type type, VarId of) -> ExpId {
    for (uint32_t index = 0; index < type->arguments.size(); ++index) {
      state = value(state, type->arguments[index], builder_.select(type, index, builder_.use(of)));
    }
    return state;
  }

  auto elements(VarId start, Type element, VarId of) -> ExpId {
    const VarId loop = builder_.variable(mono::functionLayout());
    const VarId state = builder_.variable(wide_);
    const VarId index = builder_.variable(wide_);
    const ExpId item = operateOnSequence(builder_, builder_.layoutOf(element), Op::VectorSub,
                                         element, {builder_.use(of), builder_.use(index)});
    const ExpId next = operate(Op::Add, {builder_.use(index), builder_.word(Rep::W64, 1)});
    const ExpId body =
        builder_.branch(wide_, identical(builder_.use(index), length(element, builder_.use(of))),
                        word(builder_.use(state), builder_.use(index)),
                        builder_.apply(wide_, builder_.use(loop),
                                       {value(builder_.use(state), element, item), next}));
    const mono::Lambda lambda{keyOf(builder_.instance().demand.key(), "loop"),
                              {Symbol("hash")},
                              {state, index},
                              wide_,
                              body};
    return builder_.let({mono::FunctionBindings{{loop}, {lambda}}},
                        builder_.apply(wide_, builder_.use(loop),
                                       {builder_.use(start), builder_.word(Rep::W64, 0)}));
  }

  auto integer(VarId state, VarId of) -> ExpId {
    const auto bits = [&] { return operate(Op::ObjectToBits, {builder_.use(of)}); };
    const ExpId low = operate(Op::And, {bits(), builder_.word(Rep::W64, 1)});
    return builder_.branch(wide_, identical(low, builder_.word(Rep::W64, 0)),
                           elements(state, typed::makeType(TypeKind::Word, {}, 64), of),
                           word(builder_.use(state), bits()));
  }

  auto constructed(VarId state, Type type, VarId of) -> ExpId {
    const DatatypeInfo& info = builder_.reader().datatype(type->name);
    std::vector<uint64_t> labels;
    std::vector<ExpId> arms;
    for (uint32_t constructor = 0; constructor < info.numbers.size(); ++constructor) {
      const Type argument = builder_.reader().argumentOf(type, constructor);
      if (argument == nullptr) {
        continue;
      }
      labels.push_back(info.numbers[constructor]);
      const ExpId tagged = word(builder_.use(state), builder_.word(Rep::W64, 2 * labels.back()));
      Bindings bindings;
      const VarId content = builder_.bind(bindings, builder_.destruct(type, constructor, of));
      const ExpId arm = argument->kind == TypeKind::Tuple
                            ? fields(tagged, argument, content)
                            : value(tagged, argument, builder_.use(content));
      arms.push_back(builder_.let(std::move(bindings), arm));
    }
    if (info.family.immediates == 0) {
      labels.pop_back();
    } else {
      arms.push_back(word(builder_.use(state), operate(Op::ObjectToBits, {builder_.use(of)})));
    }
    return labels.empty()
               ? arms[0]
               : builder_.add(wide_, mono::exp::Switch{of, builder_.reader().familyOf(type),
                                                       std::move(labels), std::move(arms)});
  }

  Builder& builder_;
  const Layout* wide_ = mono::scalarLayout(Rep::W64);
};

}  // namespace

auto structuralHash(Builder& builder, Type type, ExpId value) -> ExpId {
  Mixer mixer(builder);
  // A product's upper half depends on all the bits of its factors.
  const ExpId mixed =
      mixer.word(mixer.value(builder.word(Rep::W64, 1), type, value), builder.word(Rep::W64, 0));
  const ExpId upper = builder.operate(mixer.layout(), {.op = Op::ShiftRightUnsigned},
                                      {mixed, builder.word(Rep::W32, 32)});
  return builder.operate(mono::scalarLayout(Rep::W32), {.op = Op::ConvertUnsigned}, {upper});
}

auto hashInstance(const Catalog& catalog, const mono::Demand& demand, bool hasValues)
    -> mono::Instance {
  Builder builder(catalog, demand);
  Mixer mixer(builder);
  const VarId state = builder.variable(mixer.layout());
  const VarId value = builder.variable(operandLayout(builder, demand.types[0]));
  const ExpId body = hasValues ? mixer.parts(state, demand.types[0], value)
                               : builder.add(mixer.layout(), mono::exp::Unreachable{});
  const Symbol name("hash");
  return builder.finish({{}, {name}, {state, value}, mixer.layout(), body}, name);
}

}  // namespace smelt::specialize
