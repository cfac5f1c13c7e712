#include "core/specialize/builder.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "core/base/options.hpp"

namespace smelt {
namespace {

using typed::TypeKind;

// A tuple that stands where the source has a type variable is held inline only up to this width,
// since a pattern that binds it whole has to copy it out.
constexpr size_t inlineTupleLimit = 4;

auto tagShape() -> const Shape* {
  static const Shape* const shape = shapeOf(std::array{Rep::Object}, 0, true);
  return shape;
}

auto bareShape() -> const Shape* {
  static const Shape* const shape = shapeOf(std::array{Rep::Object});
  return shape;
}

auto stringConstant(std::string_view text) -> Constant {
  return staticVector(Rep::W8, std::string(text));
}

auto builtinTagConstant(std::string_view name) -> Constant {
  return staticRecord(tagShape(), {stringConstant(name)}, keyOf("exception", name));
}

auto intInfConstant(const typed::Literal& literal) -> Constant {
  std::string limbs = literal.bytes;
  limbs.erase(limbs.find_last_not_of('\0') + 1);
  limbs.resize(limbs.empty() ? 8 : (limbs.size() + 7) / 8 * 8);
  uint64_t low = 0;
  std::memcpy(&low, limbs.data(), sizeof low);
  const bool negative = literal.bits != 0;
  if (limbs.size() == 8 && low < (uint64_t{1} << 62) + (negative ? 1 : 0)) {
    return bitsConstant(Rep::Object, (negative ? -low : low) << 1 | 1);
  }
  std::string sign(8, '\0');
  sign[0] = negative ? 1 : 0;
  return staticVector(Rep::W64, sign + limbs);
}

auto isWideTuple(typed::Type type) -> bool {
  return type->kind == TypeKind::Tuple && type->arguments.size() > 1;
}

}  // namespace

auto mono::Demand::key() const -> Key {
  Hasher hasher;
  hasher.add(kind, declaration);
  for (const typed::Type type : types) {
    hasher.add(type->hash);
  }
  return hasher.key();
}

auto mono::overflowPacket() -> Constant {
  static const Constant packet = staticRecord(bareShape(), {builtinTagConstant("Overflow")});
  return packet;
}

namespace specialize {

using mono::Carry;

Builder::Builder(const Catalog& catalog, mono::Demand demand)
    : instance_{.demand = std::move(demand)}, reader_(catalog, instance_.reads) {}

auto Builder::finish(mono::Lambda root, Symbol qualifiedName) -> mono::Instance {
  root.key = instance_.demand.key();
  instance_.root = std::move(root);
  instance_.tree = Packed(tree_);
  instance_.qualifiedName = qualifiedName;
  instance_.hasOversizedType = reader_.metOversizedType();
  return std::move(instance_);
}

auto Builder::variable(const Layout* layout, Symbol name, const Site& site) -> VarId {
  return tree_.variables.add({layout, name, site});
}

auto Builder::use(VarId variable) -> ExpId {
  return add(tree_.variables[variable].layout, variable);
}

auto Builder::bind(Bindings& bindings, ExpId value) -> VarId {
  if (const auto* existing = std::get_if<VarId>(&tree_.exps[value].node)) {
    return *existing;
  }
  const VarId bound = variable(layoutOf(value));
  bindings.emplace_back(mono::ValueBinding{bound, value});
  return bound;
}

auto Builder::let(Bindings bindings, ExpId body) -> ExpId {
  return bindings.empty() ? body : add(layoutOf(body), mono::exp::Let{std::move(bindings), body});
}

auto Builder::branch(const Layout* layout, ExpId condition, ExpId then, ExpId otherwise) -> ExpId {
  return add(layout, mono::exp::If{condition, then, otherwise});
}

auto Builder::operate(const Layout* layout, Operation operation, Exps arguments, Carry carry)
    -> ExpId {
  return add(layout, mono::exp::Operate{operation, carry, std::move(arguments)});
}

auto Builder::apply(const Layout* result, ExpId function, Exps arguments, const Site& site)
    -> ExpId {
  mono::exp::Apply call{function, std::move(arguments), {}, site};
  for (const ExpId argument : call.arguments) {
    call.parameters.push_back(layoutOf(argument));
  }
  return add(result, std::move(call));
}

auto Builder::note(mono::Demand demand) -> Key {
  const Key key = demand.key();
  if (demanded_.insert(key).second) {
    instance_.demands.push_back(std::move(demand));
  }
  return key;
}

auto Builder::function(mono::Demand demand) -> ExpId {
  return add(mono::functionLayout(), mono::exp::Function{note(std::move(demand))});
}

auto Builder::global(const Layout* layout, mono::Demand demand, bool isStream) -> ExpId {
  const Key key = note(std::move(demand));
  return add(layout, mono::exp::Operate{
                         {.op = Op::GlobalLoad, .global = key}, Carry::unpack(key), {}, isStream});
}

auto Builder::word(Rep rep, uint64_t bits) -> ExpId {
  return add(mono::scalarLayout(rep), bitsConstant(rep, bits));
}

auto Builder::boolean(bool value) -> ExpId {
  return add(mono::boolLayout(), bitsConstant(Rep::W8, value ? 1 : 0));
}

auto Builder::unit() -> ExpId { return add(mono::unitLayout(), bitsConstant(Rep::W8, 0)); }

auto Builder::literal(Type type, const typed::Literal& literal) -> ExpId {
  const Layout* layout = layoutOf(type);
  if (type->kind == TypeKind::Vector) {
    return add(layout, staticVector(layoutOf(type->arguments[0])->rep, literal.bytes));
  }
  return add(layout, type->kind == TypeKind::IntInf ? intInfConstant(literal)
                                                    : bitsConstant(layout->rep, literal.bits));
}

auto Builder::constantOf(ExpId exp) const -> const Constant* {
  return std::get_if<Constant>(&tree_.exps[exp].node);
}

auto Builder::tuple(Type type, Exps fields) -> ExpId {
  if (fields.size() <= 1) {
    return fields.empty() ? unit() : fields[0];
  }
  const Layout* layout = layoutOf(type);
  return operate(layout, {.op = Op::Construct, .shape = layout->shape}, std::move(fields),
                 Carry::pack());
}

auto Builder::select(Type type, uint32_t index, ExpId tuple) -> ExpId {
  if (type->arguments.size() == 1) {
    return tuple;
  }
  const Layout* layout = layoutOf(type);
  return operate(layout->fields[index], {.op = Op::Select, .index = index, .shape = layout->shape},
                 {tuple}, Carry::unpack({}, layout->leafOffset(index)));
}

auto Builder::fieldsOf(Type type, ExpId tuple, Bindings& bindings) -> Exps {
  if (type->arguments.size() == 1) {
    return {tuple};
  }
  const auto* built = std::get_if<mono::exp::Operate>(&tree_.exps[tuple].node);
  if (built != nullptr && built->carry.kind == Carry::Kind::Pack && !built->carry.cell) {
    return built->arguments;
  }
  const ExpId whole = use(bind(bindings, tuple));
  Exps fields;
  for (uint32_t index = 0; index < type->arguments.size(); ++index) {
    fields.push_back(select(type, index, whole));
  }
  return fields;
}

auto Builder::boxOf(Type content, bool flattened, bool hasTagField, uint32_t tag, Key cell) -> Box {
  SmallVector<Rep, 16> reps(hasTagField ? 1 : 0, Rep::Object);
  const Layout* layout = layoutOf(content);
  if (flattened) {
    reps.insert(reps.end(), layout->shape->fields.begin(), layout->shape->fields.end());
  } else {
    reps.push_back(layout->rep);
  }
  return {content, flattened, hasTagField ? 1U : 0U, shapeOf(reps, tag), cell};
}

auto Builder::constructorBox(Type type, uint32_t constructor) -> Box {
  if (const auto found = boxes_.find(std::pair(type, constructor)); found != boxes_.end()) {
    return found->second;
  }
  const DatatypeInfo& info = reader_.datatype(type->name);
  const auto& declared = info.datatype->constructors[constructor];
  const Type content = reader_.argumentOf(type, constructor);
  const bool flattened = isWideTuple(declared.argument) ||
                         (isWideTuple(content) && content->arguments.size() <= inlineTupleLimit);
  const uint32_t tag = info.numbers[constructor] - info.family.immediates;
  Box box = boxOf(content, flattened, false, tag, keyOf(type->hash, declared.name));
  const Family family = reader_.familyOf(type);
  const uint32_t others = family.immediates + std::popcount(family.packed);
  const bool isOnlyAddress = others != 0 && others + 1 == info.numbers.size();
  if (family.isPacked(tag) || (isOnlyAddress && !flattened && layoutOf(content)->isAddress)) {
    box.shape = unboxedShapeOf(layoutOf(content)->rep, tag, info.numbers[constructor]);
  }
  boxes_.emplace(std::pair(type, constructor), box);
  return box;
}

auto Builder::packetBox(Type payload) -> Box {
  return boxOf(payload, isWideTuple(payload), true, 0, keyOf("packet", payload->hash));
}

auto Builder::fill(const Box& box, Exps leading, ExpId content) -> ExpId {
  Bindings bindings;
  const Exps fields = box.flattened ? fieldsOf(box.content, content, bindings) : Exps{content};
  leading.insert(leading.end(), fields.begin(), fields.end());
  const ExpId object = operate(mono::objectLayout(), {.op = Op::Construct, .shape = box.shape},
                               std::move(leading), Carry::pack(box.cell));
  return let(std::move(bindings), object);
}

auto Builder::open(const Box& box, VarId object) -> ExpId {
  const Layout* layout = layoutOf(box.content);
  const ExpId whole = use(object);
  const auto field = [&](const Layout* of, uint32_t index, uint32_t offset) {
    return operate(of, {.op = Op::Select, .index = box.first + index, .shape = box.shape}, {whole},
                   Carry::unpack(box.cell, offset));
  };
  if (!box.flattened) {
    return field(layout, 0, 0);
  }
  Exps fields;
  uint32_t offset = 0;
  for (const Layout* of : layout->fields) {
    fields.push_back(field(of, static_cast<uint32_t>(fields.size()), offset));
    offset += of->leaves;
  }
  return tuple(box.content, std::move(fields));
}

auto Builder::construct(Type type, uint32_t constructor, ExpId argument) -> ExpId {
  const DatatypeInfo& info = reader_.datatype(type->name);
  if (constructed_.insert(type).second) {
    instance_.constructed.push_back(type);
  }
  if (info.kind == DatatypeInfo::Kind::Transparent) {
    return argument;
  }
  if (argument) {
    return fill(constructorBox(type, constructor), {}, argument);
  }
  const Layout* layout = layoutOf(type);
  const uint64_t number = info.numbers[constructor];
  return add(layout, bitsConstant(layout->rep, isWord(layout->rep) ? number : 2 * number + 1));
}

auto Builder::destruct(Type type, uint32_t constructor, VarId value) -> ExpId {
  return reader_.datatype(type->name).kind == DatatypeInfo::Kind::Transparent
             ? use(value)
             : open(constructorBox(type, constructor), value);
}

auto Builder::refShape(Type content) -> const Shape* {
  return shapeOf(std::array{layoutOf(content)->rep}, 0, true);
}

// A boolean in a ref or an array is not tracked, since C may write it.
auto Builder::storeIn(Type content, bool elements) -> Carry {
  return content == typed::boolType() ? Carry() : Carry::pack(keyOf(elements, content->hash));
}

auto Builder::loadFrom(Type content, bool elements) -> Carry {
  const Carry store = storeIn(content, elements);
  return store.cell ? Carry::unpack(store.cell) : store;
}

auto Builder::newRef(Type content, ExpId value) -> ExpId {
  return operate(mono::objectLayout(), {.op = Op::Construct, .shape = refShape(content)}, {value},
                 storeIn(content, false));
}

auto Builder::readRef(Type content, ExpId ref) -> ExpId {
  return operate(layoutOf(content), {.op = Op::Select, .shape = refShape(content)}, {ref},
                 loadFrom(content, false));
}

auto Builder::writeRef(Type content, ExpId ref, ExpId value) -> ExpId {
  return operate(mono::unitLayout(), {.op = Op::Update, .shape = refShape(content)}, {ref, value},
                 storeIn(content, false));
}

auto Builder::newTag(Symbol name) -> ExpId {
  return operate(mono::objectLayout(), {.op = Op::Construct, .shape = tagShape()},
                 {add(mono::objectLayout(), stringConstant(name.text()))});
}

auto Builder::builtinTag(Symbol name) -> ExpId {
  return add(mono::objectLayout(), builtinTagConstant(name.text()));
}

auto Builder::nameOfTag(ExpId tag) -> ExpId {
  return operate(mono::objectLayout(), {.op = Op::Select, .shape = tagShape()}, {tag});
}

auto Builder::packet(ExpId tag, Type payload, ExpId argument) -> ExpId {
  if (payload == nullptr) {
    return operate(mono::objectLayout(), {.op = Op::Construct, .shape = bareShape()}, {tag});
  }
  return fill(packetBox(payload), {tag}, argument);
}

auto Builder::tagOfPacket(ExpId packet) -> ExpId {
  return operate(mono::objectLayout(), {.op = Op::Select, .shape = bareShape()}, {packet});
}

auto Builder::payloadOfPacket(Type payload, VarId packet) -> ExpId {
  return open(packetBox(payload), packet);
}

auto Builder::raiseBuiltin(const Layout* layout, std::string_view name, const Site& site) -> ExpId {
  // Every match has one.
  static const Constant match = staticRecord(bareShape(), {builtinTagConstant("Match")});
  const Constant packet =
      name == "Match" ? match : staticRecord(bareShape(), {builtinTagConstant(name)});
  return add(layout, mono::exp::Raise{add(mono::objectLayout(), packet), site});
}

}  // namespace specialize
}  // namespace smelt
