#include "core/specialize/sequences.hpp"

#include <algorithm>

namespace smelt::specialize {
namespace {

using typed::TypeKind;

// A use that needs an element whole has to copy it out.
constexpr size_t widestInlineTuple = 4;

auto wordOfSize(uint32_t bytes) -> Rep {
  return bytes == 8 ? Rep::W64 : bytes == 4 ? Rep::W32 : bytes == 2 ? Rep::W16 : Rep::W8;
}

// The tuple type that represents the elements, if they lie inline. Otherwise null.
auto inlineTupleOf(Builder& builder, Type element) -> Type {
  for (;;) {
    if (element->kind == TypeKind::Data && element != typed::boolType() &&
        builder.reader().datatype(element->name).kind == DatatypeInfo::Kind::Transparent) {
      element = builder.reader().argumentOf(element, 0);
    } else if (element->kind == TypeKind::Tuple && element->arguments.size() == 1) {
      element = element->arguments[0];
    } else {
      break;
    }
  }
  if (element->kind != TypeKind::Tuple || element->arguments.empty() ||
      element->arguments.size() > widestInlineTuple) {
    return nullptr;
  }
  const std::vector<Rep>& reps = builder.layoutOf(element)->shape->fields;
  const auto fitsObject = [](Rep rep) { return rep == Rep::Object || rep <= Rep::W32; };
  return std::ranges::count(reps, Rep::Object) == 0 || std::ranges::all_of(reps, fitsObject)
             ? element
             : nullptr;
}

// Each field takes one slot. Fields of different representations are kept as the bits of the
// widest, or beside an object as immediates. Flow analysis does not follow booleans through them.
class InlineTuples {
 public:
  InlineTuples(Builder& builder, Type tuple)
      : builder_(builder), tuple_(tuple), fields_(builder.layoutOf(tuple)->fields) {
    slot_ = fields_[0]->rep;
    for (const Layout* field : fields_) {
      if (field->rep == Rep::Object || slot_ == Rep::Object) {
        slot_ = Rep::Object;
      } else if (field->rep != slot_) {
        slot_ = wordOfSize(std::max(bytesOf(slot_), bytesOf(field->rep)));
      }
    }
  }

  auto operate(const Layout* result, Op op, Exps arguments) -> ExpId {
    for (ExpId& argument : arguments) {
      argument = builder_.use(builder_.bind(bindings_, argument));
    }
    const ExpId value = expand(result, op, std::move(arguments));
    return builder_.let(std::move(bindings_), value);
  }

 private:
  auto expand(const Layout* result, Op op, Exps arguments) -> ExpId {
    switch (op) {
      case Op::Length:
        return arithmetic(Op::QuotientUnsigned, builder_.operate(result, {.op = op}, arguments),
                          fields_.size());
      case Op::VectorSub:
      case Op::ArraySub:
        return load(op, arguments[0], arguments[1]);
      case Op::ArrayUpdate:
        return store(arguments[0], arguments[1], arguments[2]);
      default:
        for (size_t position = 0; position < arguments.size(); ++position) {
          if (infoOf(op).arguments[position] == 'i') {
            arguments[position] = arithmetic(Op::Multiply, arguments[position], fields_.size());
          }
        }
        return builder_.operate(result, {.op = op, .element = slot_}, std::move(arguments));
    }
  }

  auto arithmetic(Op op, ExpId index, size_t number) -> ExpId {
    return builder_.operate(mono::scalarLayout(Rep::W64), {.op = op},
                            {index, builder_.word(Rep::W64, number)});
  }

  auto slotOf(ExpId index, size_t field) -> ExpId {
    return arithmetic(Op::Add, arithmetic(Op::Multiply, index, fields_.size()), field);
  }

  auto convert(Op op, Rep to, ExpId value) -> ExpId {
    return builder_.operate(mono::scalarLayout(to), {.op = op}, {value});
  }

  auto cellOf(size_t field) const -> Key { return keyOf("inline", tuple_->hash, field); }

  auto loadBesideObjects(Op op, ExpId sequence, ExpId index, size_t number) -> ExpId {
    const Layout* field = fields_[number];
    const bool isObject = field->rep == Rep::Object;
    const ExpId slot =
        builder_.operate(isObject ? field : mono::objectLayout(), {.op = op, .element = slot_},
                         {sequence, slotOf(index, number)}, mono::Carry::unpack(cellOf(number)));
    return isObject
               ? slot
               : builder_.operate(
                     field, {.op = Op::Select, .shape = unboxedShapeOf(field->rep, 0, 0)}, {slot});
  }

  auto load(Op op, ExpId sequence, ExpId index) -> ExpId {
    Exps values;
    for (const Layout* field : fields_) {
      if (slot_ == Rep::Object) {
        values.push_back(loadBesideObjects(op, sequence, index, values.size()));
        continue;
      }
      const bool converts = field->rep != slot_;
      ExpId value =
          builder_.operate(converts ? mono::scalarLayout(slot_) : field,
                           {.op = op, .element = slot_}, {sequence, slotOf(index, values.size())});
      if (converts && isReal(field->rep)) {
        value = convert(Op::ConvertUnsigned, wordOfSize(bytesOf(field->rep)), value);
      }
      const Op conversion = isReal(field->rep) ? Op::BitsToReal : Op::ConvertUnsigned;
      values.push_back(converts ? builder_.operate(field, {.op = conversion}, {value}) : value);
    }
    return builder_.tuple(tuple_, std::move(values));
  }

  auto store(ExpId array, ExpId index, ExpId tuple) -> ExpId {
    for (uint32_t field = 0; field < fields_.size(); ++field) {
      ExpId value = builder_.select(tuple_, field, tuple);
      const Rep rep = fields_[field]->rep;
      if (rep != slot_ && slot_ == Rep::Object) {
        value =
            builder_.operate(mono::objectLayout(),
                             {.op = Op::Construct, .shape = unboxedShapeOf(rep, 0, 0)}, {value});
      } else if (rep != slot_) {
        value = isReal(rep) ? convert(Op::RealToBits, wordOfSize(bytesOf(rep)), value) : value;
        value = convert(Op::ConvertUnsigned, slot_, value);
      }
      bindings_.emplace_back(mono::ValueBinding{
          {},
          builder_.operate(
              mono::unitLayout(), {.op = Op::ArrayUpdate, .element = slot_},
              {array, slotOf(index, field), value},
              slot_ == Rep::Object ? mono::Carry::pack(cellOf(field)) : mono::Carry())});
    }
    return builder_.unit();
  }

  Builder& builder_;
  Type tuple_;
  const std::vector<const Layout*>& fields_;
  Rep slot_;
  Bindings bindings_;
};

}  // namespace

auto isSequenceOperation(Op op) -> bool { return has(op, trait::onElements); }

auto operateOnSequence(Builder& builder, const Layout* result, Op op, Type element, Exps arguments)
    -> ExpId {
  if (const Type tuple = inlineTupleOf(builder, element)) {
    return InlineTuples(builder, tuple).operate(result, op, std::move(arguments));
  }
  Operation operation{.op = op};
  if (op != Op::Length) {
    operation.element = builder.layoutOf(element)->rep;
  }
  const mono::Carry carry = op == Op::VectorSub || op == Op::ArraySub
                                ? builder.loadFrom(element, true)
                            : op == Op::ArrayUpdate ? builder.storeIn(element, true)
                                                    : mono::Carry();
  return builder.operate(result, operation, std::move(arguments), carry);
}

}  // namespace smelt::specialize
