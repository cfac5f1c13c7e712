// Builds the monomorphic code of one instance. It is the one place that knows how tuples,
// constructors, refs, exceptions and literals are represented. All types here are closed.
#pragma once

#include <utility>
#include <vector>

#include "core/mono/ir.hpp"
#include "core/specialize/catalog.hpp"
#include "core/typed/ir.hpp"

namespace smelt::specialize {

using mono::ExpId;
using mono::Exps;
using mono::Layout;
using mono::VarId;
using typed::Type;
using Bindings = std::vector<mono::Binding>;

class Builder {
 public:
  Builder(const Catalog& catalog, mono::Demand demand);

  auto reader() -> Reader& { return reader_; }
  auto instance() -> mono::Instance& { return instance_; }
  auto layoutOf(Type type) -> const Layout* { return reader_.layoutOf(type); }
  auto layoutOf(ExpId exp) const -> const Layout* { return tree_.exps[exp].layout; }
  auto finish(mono::Lambda root, Symbol qualifiedName) -> mono::Instance;

  // Of the expressions that are added from now on.
  auto place() -> PlaceId& { return place_; }
  template <class Node>
  auto add(const Layout* layout, Node node) -> ExpId {
    return tree_.exps.add({layout, std::move(node), place_});
  }
  auto variable(const Layout* layout, Symbol name = {}, const Site& site = {}) -> VarId;
  auto variables() -> Store<VarId, mono::Var>& { return tree_.variables; }
  auto label() -> mono::LabelId { return mono::LabelId(instance_.labelCount++); }
  auto use(VarId variable) -> ExpId;
  // A variable that holds `value`, bound in `bindings` unless it is one already.
  auto bind(Bindings& bindings, ExpId value) -> VarId;
  auto let(Bindings bindings, ExpId body) -> ExpId;
  auto branch(const Layout* layout, ExpId condition, ExpId then, ExpId otherwise) -> ExpId;
  auto operate(const Layout* layout, Operation operation, Exps arguments, mono::Carry carry = {})
      -> ExpId;
  auto apply(const Layout* result, ExpId function, Exps arguments, const Site& site = {}) -> ExpId;
  // The function of `demand`, or the global that it initialises.
  auto function(mono::Demand demand) -> ExpId;
  auto global(const Layout* layout, mono::Demand demand, bool isStream) -> ExpId;

  auto word(Rep rep, uint64_t bits) -> ExpId;
  auto boolean(bool value) -> ExpId;
  auto unit() -> ExpId;
  auto literal(Type type, const typed::Literal& literal) -> ExpId;
  // Null unless `exp` is a constant.
  auto constantOf(ExpId exp) const -> const Constant*;

  auto tuple(Type type, Exps fields) -> ExpId;
  auto select(Type type, uint32_t index, ExpId tuple) -> ExpId;
  // The fields of a tuple, each to be used once and in order, under `bindings`.
  auto fieldsOf(Type type, ExpId tuple, Bindings& bindings) -> Exps;

  auto construct(Type type, uint32_t constructor, ExpId argument = {}) -> ExpId;
  // The argument of a value that is known to have this constructor.
  auto destruct(Type type, uint32_t constructor, VarId value) -> ExpId;

  auto newRef(Type content, ExpId value) -> ExpId;
  auto readRef(Type content, ExpId ref) -> ExpId;
  auto writeRef(Type content, ExpId ref, ExpId value) -> ExpId;
  // How values of `content` move in and out of refs or, for `elements`, arrays and vectors.
  auto storeIn(Type content, bool elements) -> mono::Carry;
  auto loadFrom(Type content, bool elements) -> mono::Carry;

  auto newTag(Symbol name) -> ExpId;
  auto builtinTag(Symbol name) -> ExpId;
  auto nameOfTag(ExpId tag) -> ExpId;
  auto packet(ExpId tag, Type payload = nullptr, ExpId argument = {}) -> ExpId;
  auto tagOfPacket(ExpId packet) -> ExpId;
  auto payloadOfPacket(Type payload, VarId packet) -> ExpId;
  auto raiseBuiltin(const Layout* layout, std::string_view name, const Site& site) -> ExpId;

 private:
  // An object that holds one value after `first` other fields, as itself or as its tuple's fields.
  struct Box {
    Type content;
    bool flattened;
    uint32_t first;
    const Shape* shape;
    Key cell;
  };

  auto boxOf(Type content, bool flattened, bool hasTagField, uint32_t tag, Key cell) -> Box;
  auto constructorBox(Type type, uint32_t constructor) -> Box;
  auto packetBox(Type payload) -> Box;
  auto fill(const Box& box, Exps leading, ExpId content) -> ExpId;
  auto open(const Box& box, VarId object) -> ExpId;
  auto refShape(Type content) -> const Shape*;
  auto note(mono::Demand demand) -> Key;

  mono::Instance instance_;
  mono::Tree tree_;
  Reader reader_;
  PlaceId place_;
  Set<Key> demanded_;
  Set<Type> constructed_;
  Map<std::pair<Type, uint32_t>, Box> boxes_;
};

}  // namespace smelt::specialize
