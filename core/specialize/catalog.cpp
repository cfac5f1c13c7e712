#include "core/specialize/catalog.hpp"

#include <algorithm>

#include "core/base/code_options.hpp"
#include "core/base/error.hpp"
#include "core/base/fingerprint.hpp"
#include "core/base/heat.hpp"
#include "core/specialize/stream_types.hpp"
#include "core/specialize/walk.hpp"

namespace smelt::specialize {
namespace {

using typed::Type;
using typed::TypeKind;

constexpr Hash declarationSpace = 0;
constexpr Hash datatypeSpace = 1;
constexpr Hash layoutSpace = 2;
constexpr Hash bodySpace = 3;

auto isAlias(const typed::Exp& body) -> bool {
  namespace exp = typed::exp;
  if (const auto* construct = std::get_if<exp::Construct>(&body.node)) {
    return !construct->argument;
  }
  return std::holds_alternative<typed::Literal>(body.node) ||
         std::holds_alternative<exp::Global>(body.node) ||
         std::holds_alternative<exp::Primitive>(body.node) ||
         std::holds_alternative<exp::Import>(body.node) ||
         std::holds_alternative<exp::BuiltinTag>(body.node);
}

auto namesData(const typed::Declaration& declaration) -> bool {
  return std::ranges::any_of(declaration.exps, [](const typed::Exp& exp) {
    return std::holds_alternative<typed::exp::Global>(exp.node) && exp.type->closed &&
           exp.type->kind != TypeKind::Arrow && mayHoldStream(exp.type);
  });
}

auto describe(const typed::Declaration& declaration, const CodeOptions& options,
              const Adviser& adviser) -> DeclarationInfo {
  DeclarationInfo info{.declaration = &declaration,
                       .advice = adviser ? adviser(declaration) : nullptr};
  const typed::Exp& body = declaration.exps[declaration.body];
  if (isAlias(body)) {
    info.kind = DeclarationInfo::Kind::Alias;
  } else if (std::holds_alternative<typed::exp::Lambda>(body.node)) {
    info.kind = DeclarationInfo::Kind::Function;
    info.arity = arityOf(declaration, declaration.body, options);
    const size_t size = wholeSizeOf(declaration);
    info.mayNameStream = !declaration.inBasis && size <= cloneBudget && namesData(declaration);
    if (takesFunction(body.type, info.arity) && options.enabled("clone")) {
      info.clonable = cloneSizeOf(declaration, declaration.body, size) != 0;
      info.clonableWhereHot =
          isClonedWhereHot(declaration, declaration.body, size, info.advice.get());
    }
  }
  const bool copied =
      info.kind == DeclarationInfo::Kind::Alias || info.clonable || info.clonableWhereHot;
  info.whole = fingerprintOf(declaration.hash, info.advice);
  info.view = hashOf(info.kind, info.arity, info.mayNameStream, copied ? info.whole : 0);
  return info;
}

auto holdsFunction(Type type) -> bool {
  return type->kind == TypeKind::Arrow || type->kind == TypeKind::Continuation ||
         (type->kind == TypeKind::Tuple && std::ranges::any_of(type->arguments, holdsFunction));
}

auto wordRep(uint32_t bits) -> Rep {
  if (bits <= 16) {
    return bits <= 8 ? Rep::W8 : Rep::W16;
  }
  return bits <= 32 ? Rep::W32 : Rep::W64;
}

// The same values, but never spread over a call's arguments or results.
auto sealed(const mono::Layout* layout) -> const mono::Layout* {
  return mono::scalarLayout(layout->rep, layout->leaves, layout->isAddress);
}

// Whether looking through tuples and single constructors could lead back to the datatype, in which
// case its layout would have no end.
auto containsItself(const elaborate::Project& project, DatatypeInfo& info) -> bool {
  std::vector<Type> pending{info.datatype->constructors[0].argument};
  Set<Type> seen;
  while (!pending.empty()) {
    const Type type = pending.back();
    pending.pop_back();
    if (type == nullptr || !seen.insert(type).second) {
      continue;
    }
    if (type->kind == TypeKind::Data) {
      if (type->name == info.datatype->key) {
        return true;
      }
      info.inspected.push_back(type->name);
      const typed::DatatypePtr other = project.datatype(type->name);
      if (!other || other->constructors.size() != 1) {
        continue;
      }
      pending.push_back(other->constructors[0].argument);
    } else if (type->kind != TypeKind::Tuple) {
      continue;
    }
    pending.insert(pending.end(), type->arguments.begin(), type->arguments.end());
  }
  return false;
}

auto classify(const elaborate::Project& project, Key key) -> DatatypeInfo {
  DatatypeInfo info{project.datatype(key)};
  if (!info.datatype) {
    return info;
  }
  const auto& constructors = info.datatype->constructors;
  for (const auto& constructor : constructors) {
    ++(constructor.argument == nullptr ? info.family.immediates : info.family.boxed);
  }
  uint32_t immediate = 0;
  uint32_t boxed = info.family.immediates;
  for (const auto& constructor : constructors) {
    info.numbers.push_back(constructor.argument == nullptr ? immediate++ : boxed++);
  }
  if (info.family.boxed == 0) {
    info.kind = DatatypeInfo::Kind::Enumeration;
  } else if (constructors.size() == 1 && !containsItself(project, info)) {
    info.kind = DatatypeInfo::Kind::Transparent;
  }
  info.hash = hashOf(info.datatype->hash, info.kind);
  return info;
}

}  // namespace

auto arityOf(const typed::Declaration& declaration, typed::ExpId exp, const CodeOptions& options)
    -> uint32_t {
  uint32_t arity = 0;
  while (const auto* lambda = std::get_if<typed::exp::Lambda>(&declaration.exps[exp].node)) {
    ++arity;
    exp = lambda->body;
  }
  return arity > 1 && !options.enabled("uncurry") ? 1 : arity;
}

auto takesFunction(Type type, uint32_t arity) -> bool {
  for (; arity > 0; --arity, type = type->arguments[1]) {
    if (holdsFunction(type->arguments[0])) {
      return true;
    }
  }
  return false;
}

auto sizeOf(const typed::Declaration& declaration, typed::ExpId root, size_t limit) -> size_t {
  constexpr size_t patternsPerRule = 3;
  size_t size = 0;
  std::vector<typed::ExpId> pending{root};
  while (!pending.empty() && size <= limit) {
    const typed::Exp& exp = declaration.exps[pending.back()];
    pending.pop_back();
    const auto* match = std::get_if<typed::exp::Case>(&exp.node);
    size += 1 + (match != nullptr ? patternsPerRule * match->rules.size() : 0);
    appendChildren(exp, pending);
  }
  return size;
}

auto cloneSizeOf(const typed::Declaration& declaration, typed::ExpId function, size_t size)
    -> size_t {
  const Inlining inlining = declaration.directivesAt(declaration.exps[function].place).inlining();
  if (inlining == Inlining::Forced) {
    return std::min(size, cloneSizeLimit);
  }
  return inlining == Inlining::Weighed && size <= cloneSizeLimit ? size : 0;
}

auto isClonedWhereHot(const typed::Declaration& declaration, typed::ExpId function, size_t size,
                      const profile::Advice* advice) -> bool {
  const PlaceId place = declaration.exps[function].place;
  return advice != nullptr && advice->at(place).heat >= heat::seen && size > cloneSizeLimit &&
         size <= hotCloneSizeLimit &&
         declaration.directivesAt(place).inlining() == Inlining::Weighed;
}

auto Catalog::setDeclaration(Key key, const typed::DeclarationPtr& declaration) -> bool {
  table_.set(key, declaration);
  if (!declaration) {
    return declarations_.erase(key) != 0;
  }
  DeclarationInfo& info = declarations_[key];
  const Hash before = std::exchange(info, describe(table_.at(key), options_, adviser_)).view;
  return info.view != before || info.mayNameStream;
}

auto Catalog::setDatatypes(const elaborate::Project& project, const std::vector<Key>& keys)
    -> std::vector<Key> {
  std::vector<Key> stale = keys;
  for (const Key key : keys) {
    std::ranges::copy(inspectors_[key], std::back_inserter(stale));
  }
  sortDistinct(stale);
  std::vector<DatatypeInfo> before;
  for (const Key key : stale) {
    const DatatypeInfo now = classify(project, key);
    inspectors_.replace(key, before.emplace_back(std::exchange(datatypes_[key], now)).inspected,
                        now.inspected);
  }
  std::vector<Key> changed;
  memo::Reads unused;
  Reader reader(*this, unused);
  for (size_t index = 0; index < stale.size(); ++index) {
    DatatypeInfo& info = datatypes_.at(stale[index]);
    if (info.datatype && info.datatype->arity == 0) {
      info.layout = reader.layoutOf(typed::makeType(TypeKind::Data, {}, 0, stale[index]));
    }
    if (info.hash != before[index].hash || info.layout != before[index].layout) {
      changed.push_back(stale[index]);
    }
    if (!info.datatype) {
      datatypes_.erase(stale[index]);
    }
  }
  return changed;
}

auto Catalog::declaration(Key key) const -> const DeclarationInfo& {
  const auto found = declarations_.find(key);
  require(found != declarations_.end(), "specialize: a global has no declaration");
  return found->second;
}

auto Catalog::datatype(Key key) const -> const DatatypeInfo& {
  const auto found = datatypes_.find(key);
  require(found != datatypes_.end(), "specialize: a type name has no datatype");
  return found->second;
}

auto Catalog::stillHolds(const memo::Reads& reads) const -> bool {
  return reads.holdIn([&](memo::Reads::Path path) -> Hash {
    if (path[0] == declarationSpace || path[0] == bodySpace) {
      const auto found = declarations_.find(Key{path[1]});
      if (found == declarations_.end()) {
        return 0;
      }
      return path[0] == bodySpace ? found->second.whole : found->second.view;
    }
    const auto found = datatypes_.find(Key{path[1]});
    if (found == datatypes_.end()) {
      return 0;
    }
    const DatatypeInfo& info = found->second;
    return path[0] == layoutSpace && info.layout != nullptr ? info.layout->hash : info.hash;
  });
}

auto Reader::declaration(Key key) -> const DeclarationInfo& {
  const DeclarationInfo*& info = declarations_[key];
  if (info == nullptr) {
    info = &catalog_.declaration(key);
    reads_.add(std::array{declarationSpace, key.bits}, info->view);
  }
  return *info;
}

auto Reader::body(Key key) -> const typed::Declaration& {
  const DeclarationInfo& info = declaration(key);
  reads_.add(std::array{bodySpace, key.bits}, info.whole);
  return *info.declaration;
}

auto Reader::datatype(Key key) -> const DatatypeInfo& {
  const DatatypeInfo*& info = datatypes_[key];
  if (info == nullptr) {
    info = &catalog_.datatype(key);
    reads_.add(std::array{datatypeSpace, key.bits}, info->hash);
  }
  return *info;
}

auto Reader::argumentOf(Type type, uint32_t constructor) -> Type {
  const Type declared = datatype(type->name).datatype->constructors[constructor].argument;
  return declared == nullptr ? nullptr : typed::substitute(declared, type->arguments);
}

auto Reader::layoutOf(Type type) -> const mono::Layout* {
  if (const auto found = layouts_.find(type); found != layouts_.end()) {
    return found->second;
  }
  const mono::Layout* layout = computeLayout(type);
  layouts_.emplace(type, layout);
  metOversizedType_ = metOversizedType_ || layout->leaves > mono::leafLimit;
  return layout;
}

auto Reader::computeLayout(Type type) -> const mono::Layout* {
  switch (type->kind) {
    case TypeKind::Variable:
      throw InternalError("specialize: a type variable is unbound");
    case TypeKind::Integer:
    case TypeKind::Word:
    case TypeKind::Character:
      return mono::scalarLayout(wordRep(type->index));
    case TypeKind::Real:
      return mono::scalarLayout(type->index == 32 ? Rep::F32 : Rep::F64);
    case TypeKind::Arrow:
    case TypeKind::Continuation:
      return mono::functionLayout();
    case TypeKind::Tuple: {
      SmallVector<const mono::Layout*, 8> fields;
      for (const Type field : type->arguments) {
        fields.push_back(layoutOf(field));
      }
      return fields.size() == 1 ? sealed(fields[0]) : mono::tupleLayout(fields);
    }
    case TypeKind::Data:
      return computeDataLayout(type);
    case TypeKind::Ref:
    case TypeKind::Array:
    case TypeKind::Vector:
    case TypeKind::Exception:
      return mono::scalarLayout(Rep::Object, 0, true);
    default:
      return mono::objectLayout();
  }
}

auto Reader::computeDataLayout(Type type) -> const mono::Layout* {
  if (type->name == typed::boolKey) {
    return mono::boolLayout();
  }
  if (const mono::Layout* const known = catalog_.datatype(type->name).layout) {
    reads_.add(std::array{layoutSpace, type->name.bits}, known->hash);
    return known;
  }
  const DatatypeInfo& info = datatype(type->name);
  if (info.kind == DatatypeInfo::Kind::Enumeration) {
    return mono::scalarLayout(info.numbers.size() <= 256 ? Rep::W8 : Rep::W32);
  }
  if (info.kind == DatatypeInfo::Kind::Transparent) {
    return sealed(layoutOf(argumentOf(type, 0)));
  }
  return mono::scalarLayout(Rep::Object, 0,
                            info.family.immediates == 0 && familyOf(type).packed == 0);
}

auto Reader::familyOf(Type type) -> Family {
  const DatatypeInfo& info = datatype(type->name);
  Family family = info.family;
  for (size_t index = 0; index < info.numbers.size(); ++index) {
    Type argument = info.datatype->constructors[index].argument;
    const uint32_t tag = info.numbers[index] - family.immediates;
    if (argument == nullptr || tag >= Family::mostPacked) {
      continue;
    }
    argument = argument->kind == TypeKind::Variable ? type->arguments[argument->index] : argument;
    const bool isWord = argument->kind == TypeKind::Integer || argument->kind == TypeKind::Word ||
                        argument->kind == TypeKind::Character;
    family.packed |=
        (isWord && argument->index <= 32) || argument == typed::boolType() ? 1U << tag : 0;
  }
  return family;
}

}  // namespace smelt::specialize
