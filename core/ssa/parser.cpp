// Parses the text of the first-order IR. It resolves names; `verify` checks everything else.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "core/base/containers.hpp"
#include "core/ssa/closures.hpp"
#include "core/ssa/spelling.hpp"
#include "core/ssa/text.hpp"

namespace smelt::ssa {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) { skipSpace(); }

  auto offset() const -> size_t { return at_; }
  auto atEnd() const -> bool { return at_ == text_.size(); }
  auto peek() const -> char { return atEnd() ? '\0' : text_[at_]; }

  [[noreturn]] void fail(std::string_view message, size_t offset) const {
    const std::string_view before = text_.substr(0, offset);
    throw ParseError(fmt::format("{}:{}: {}", std::ranges::count(before, '\n') + 1,
                                 offset - (before.rfind('\n') + 1) + 1, message));
  }
  [[noreturn]] void fail(std::string_view message) const { fail(message, at_); }

  auto accept(std::string_view token) -> bool {
    const size_t end = at_ + token.size();
    if (!text_.substr(at_).starts_with(token) ||
        (startsName(token[0]) && end < text_.size() && continuesName(text_[end]))) {
      return false;
    }
    take(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) {
      fail(fmt::format("expected `{}`", token));
    }
  }

  auto name() -> std::string_view {
    if (!continuesName(peek())) {
      fail("expected a name");
    }
    return takeWhile(continuesName);
  }

  auto numeral() -> std::string_view {
    return takeWhile([](char next) { return continuesName(next) || next == '-' || next == '+'; });
  }

  template <class Number, class... Base>
  auto convert(std::string_view digits, size_t offset, Base... base) const -> Number {
    Number number{};
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number, base...);
    if (error != std::errc() || end != digits.end()) {
      fail("expected a number that fits", offset);
    }
    return number;
  }

  template <class Number>
  auto number() -> Number {
    const size_t start = at_;
    return convert<Number>(numeral(), start);
  }

  auto string() -> std::string {
    const size_t start = at_;
    if (peek() != '"') {
      fail("expected a string");
    }
    std::string bytes;
    for (++at_; peek() != '"'; ++at_) {
      if (at_ + (peek() == '\\' ? 2 : 0) >= text_.size()) {
        fail("this string does not end", start);
      }
      if (peek() == '\\') {
        bytes += static_cast<char>(convert<uint8_t>(text_.substr(at_ + 1, 2), at_, 16));
        at_ += 2;
      } else {
        bytes += peek();
      }
    }
    take(1);
    return bytes;
  }

  auto nameOrString() -> std::string { return peek() == '"' ? string() : std::string(name()); }

  template <class Item>
  void list(std::string_view open, std::string_view close, const Item& item) {
    expect(open);
    if (!accept(close)) {
      item();
      while (accept(",")) {
        item();
      }
      expect(close);
    }
  }

 private:
  auto takeWhile(bool (*belongs)(char)) -> std::string_view {
    size_t end = at_;
    while (end < text_.size() && belongs(text_[end])) {
      ++end;
    }
    return take(end - at_);
  }

  auto take(size_t count) -> std::string_view {
    const std::string_view token = text_.substr(at_, count);
    at_ += count;
    skipSpace();
    return token;
  }

  void skipSpace() {
    while (true) {
      at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
      if (!text_.substr(at_).starts_with("//")) {
        return;
      }
      at_ = std::min(text_.find('\n', at_), text_.size());
    }
  }

  std::string_view text_;
  size_t at_ = 0;
};

// Undoes the printer's numbering.
auto sourceName(std::string_view name) -> Symbol {
  while (name[name.find_last_not_of("0123456789")] == '.') {
    name = name.substr(0, name.rfind('.'));
  }
  return name[0] == '%' ? Symbol() : Symbol(name);
}

class Parser : Scanner {
 public:
  using Scanner::Scanner;

  auto parseProgram() -> Program {
    Program program{.main = keyOf("main")};
    Set<Key> defined;
    while (!atEnd()) {
      const size_t start = offset();
      if (accept("main")) {
        program.main = parseKey();
      } else if (accept("$")) {
        const std::string_view label = name();
        if (!statics_.emplace(label, parseStatic(label)).second) {
          fail(fmt::format("`${}` is defined twice", label), start);
        }
      } else {
        program.functions.push_back(parseFunction());
        if (!defined.insert(program.functions.back()->key).second) {
          fail(fmt::format("`@{}` is defined twice", program.functions.back()->name.text()), start);
        }
      }
    }
    std::ranges::sort(program.functions, {}, [](const FunctionPtr& each) { return each->key; });
    return program;
  }

 private:
  // A variable or label, which may be used before it is defined.
  struct Name {
    uint32_t index;
    size_t firstUse;
    bool defined = false;
  };
  using Names = Map<std::string_view, Name>;

  auto parseKey() -> Key {
    expect("@");
    return keyOf(nameOrString());
  }

  auto parseRep() -> Rep {
    for (const Rep rep : {Rep::W8, Rep::W16, Rep::W32, Rep::W64, Rep::F32, Rep::F64, Rep::Object}) {
      if (accept(nameOf(rep))) {
        return rep;
      }
    }
    fail("expected a representation, such as `w32` or `object`");
  }

  auto parseShape() -> const Shape* {
    expect("{");
    uint32_t tag = accept("closure") ? closureTag : 0;
    tag = accept("#") ? number<uint32_t>() : tag;
    if (accept("unboxed")) {
      const auto constructor = number<uint32_t>();
      const Shape* shape = unboxedShapeOf(parseRep(), tag, constructor);
      expect("}");
      return shape;
    }
    const bool isMutable = accept("mutable");
    std::vector<Rep> fields;
    while (!accept("}")) {
      fields.push_back(parseRep());
    }
    return shapeOf(fields, tag, isMutable);
  }

  auto parseConstant() -> Constant {
    const size_t start = offset();
    if (peek() == '@') {
      return codeTag(parseKey());
    }
    if (peek() == '"') {
      return staticVector(Rep::W8, string());
    }
    if (accept("$")) {
      const auto found = statics_.find(name());
      if (found == statics_.end()) {
        fail("no static object of this name is defined above", start);
      }
      return found->second;
    }
    if (!isDigit(peek()) && peek() != '-') {
      fail("expected a value");
    }
    const std::string_view digits = numeral();
    expect(":");
    const Rep rep = parseRep();
    return bitsConstant(rep, bitsOfNumeral(digits, rep, start));
  }

  auto bitsOfNumeral(std::string_view digits, Rep rep, size_t start) const -> uint64_t {
    const bool hexadecimal = digits.starts_with("0x");
    if (isReal(rep) && !hexadecimal) {
      return rep == Rep::F64 ? std::bit_cast<uint64_t>(convert<double>(digits, start))
                             : std::bit_cast<uint32_t>(convert<float>(digits, start));
    }
    const bool negative = digits[0] == '-';
    const uint64_t bits = hexadecimal ? convert<uint64_t>(digits.substr(2), start, 16)
                          : negative  ? static_cast<uint64_t>(convert<int64_t>(digits, start))
                                      : convert<uint64_t>(digits, start);
    if (bits != (negative ? static_cast<uint64_t>(signExtend(bits, rep)) : zeroExtend(bits, rep))) {
      fail(fmt::format("this number does not fit `{}`", nameOf(rep)), start);
    }
    return bits;
  }

  auto parseStatic(std::string_view label) -> Constant {
    expect("=");
    const Shape* shape = accept("vector") ? nullptr : parseShape();
    if (const Rep element = shape == nullptr ? parseRep() : Rep::Object; element != Rep::Object) {
      return staticVector(element, string());
    }
    std::vector<Constant> fields;
    list("(", ")", [&] { fields.push_back(parseConstant()); });
    if (shape != nullptr) {
      return staticRecord(shape, std::move(fields), shape->isMutable ? keyOf("$", label) : Key());
    }
    const Hash hash = Hasher().add(Rep::Object).addAll(fields).hash();
    const bool hasCodeTag = std::ranges::any_of(fields, mentionsCode);
    return {Constant::Kind::Static, Rep::Object, hash,
            std::make_shared<const Static>(
                Static{Key{hash}, hash, nullptr, Rep::Object, std::move(fields), {}, hasCodeTag})};
  }

  auto parseForeign() -> const Foreign* {
    expect("{");
    Foreign foreign;
    foreign.pure = accept("pure");
    foreign.name = Symbol(nameOrString());
    const auto parseParameter = [&] {
      Foreign::Parameter& parameter =
          foreign.parameters.emplace_back(Foreign::Parameter{parseRep()});
      for (size_t index = 1; index < passingNames.size(); ++index) {
        if (accept(passingNames[index])) {
          parameter.passing = static_cast<Foreign::Passing>(index);
        }
      }
      if (parameter.passing >= Foreign::Passing::Elements) {
        parameter.content = peek() == ',' || peek() == '}' ? Rep::W8 : parseRep();
      }
    };
    if (!accept("}")) {
      list(":", "}", parseParameter);
    }
    return intern(std::move(foreign));
  }

  auto variable(std::string_view text, size_t start) -> Name& {
    const auto [found, isNew] = variables_.try_emplace(text, Name{0, start});
    if (isNew) {
      found->second.index = function_.addVariable(Rep::W8, sourceName(text)).index;
    }
    return found->second;
  }

  auto label(std::string_view text, size_t start) -> Name& {
    return labels_.try_emplace(text, Name{static_cast<uint32_t>(labels_.size()), start})
        .first->second;
  }

  auto define(Name& entry, size_t start) const -> uint32_t {
    if (std::exchange(entry.defined, true)) {
      fail("this name is defined twice", start);
    }
    return entry.index;
  }

  void requireDefined(const Names& names) const {
    size_t first = std::string_view::npos;
    for (const auto& [text, entry] : names) {
      first = entry.defined ? first : std::min(first, entry.firstUse);
    }
    if (first != std::string_view::npos) {
      fail("this name is not defined", first);
    }
  }

  auto defineVariable(std::string_view text, size_t start) -> ValueId {
    if (!startsName(text[0])) {
      fail("expected a variable", start);
    }
    const ValueId value(define(variable(text, start), start));
    function_.values[value].rep = parseRep();
    return value;
  }

  auto parseUse() -> ValueId {
    const size_t start = offset();
    return startsName(peek()) ? ValueId(variable(name(), start).index)
                              : function_.addConstant(parseConstant());
  }

  auto parseArguments() -> Values {
    Values values;
    list("(", ")", [&] { values.push_back(parseUse()); });
    return values;
  }

  auto parseParameters() -> Values {
    Values values;
    list("(", ")", [&] {
      const size_t start = offset();
      const std::string_view text = name();
      expect(":");
      values.push_back(defineVariable(text, start));
    });
    return values;
  }

  auto parseTarget() -> BlockId {
    const size_t start = offset();
    return BlockId(label(name(), start).index);
  }

  auto parseOperation(std::string_view word, size_t start) -> Operation {
    const std::optional<Op> op = findOp(word);
    if (!op) {
      fail(fmt::format("`{}` is neither an operation nor a transfer", word), start);
    }
    Operation operation{.op = *op};
    if (hasShape(*op)) {
      operation.shape = parseShape();
      if (*op != Op::Construct) {
        expect(".");
        operation.index = number<uint32_t>();
      }
    } else if (*op == Op::ForeignCall || *op == Op::ForeignAddress) {
      operation.foreign = parseForeign();
    } else if (hasElement(*op)) {
      expect("{");
      operation.element = parseRep();
      expect("}");
    } else if (*op == Op::GlobalLoad || *op == Op::GlobalStore) {
      expect("{");
      operation.global = keyOf(nameOrString());
      expect("}");
    }
    return operation;
  }

  void parseSelection(Transfer& transfer) {
    if (transfer.kind == TransferKind::Case) {
      expect("{");
      transfer.family = {number<uint32_t>(), number<uint32_t>()};
      transfer.family.packed = peek() == '}' ? 0 : number<uint32_t>();
      expect("}");
    }
    transfer.arguments = {parseUse()};
    std::vector<std::pair<uint64_t, BlockId>> arms;
    list("[", "]", [&] {
      const uint64_t value =
          transfer.kind == TransferKind::Dispatch ? parseKey().bits : number<uint64_t>();
      expect(":");
      arms.emplace_back(value, parseTarget());
    });
    std::ranges::sort(arms);
    for (const auto& [value, target] : arms) {
      transfer.labels.push_back(value);
      transfer.targets.push_back(target);
    }
  }

  auto parseTransfer(TransferKind kind, Op op) -> Transfer {
    using enum TransferKind;
    Transfer transfer{.kind = kind, .op = op};
    if (isCall(transfer) && !accept("*")) {
      transfer.callee = parseKey();
    }
    if (isSelection(transfer)) {
      parseSelection(transfer);
    } else if (kind == Jump) {
      transfer.targets = {parseTarget()};
      transfer.arguments = peek() == '(' ? parseArguments() : Values();
    } else if (kind != Unreachable) {
      transfer.arguments = kind == Branch ? Values{parseUse()} : parseArguments();
    }
    if (kind == Branch || kind == Checked || kind == Call) {
      transfer.targets = {parseTarget()};
    }
    const bool mayEnd = kind == Call || (kind == Dispatch && !transfer.targets.empty());
    if (!mayEnd && (isSelection(transfer) || kind == Branch || kind == Checked)) {
      expect("else");
      transfer.targets.push_back(parseTarget());
    } else if (mayEnd && accept("else")) {
      transfer.targets.push_back(parseTarget());
    }
    if (Scanner ahead = *this; ahead.accept("at") && isDigit(ahead.peek())) {
      expect("at");
      transfer.site = {function_.key, function_.key, PlaceId(number<uint32_t>())};
      transfer.place = {debug::ScopeId(0), transfer.site.place};
    }
    return transfer;
  }

  void parseBlock(Values parameters) {
    Block block{.parameters = std::move(parameters)};
    while (true) {
      size_t start = offset();
      std::string_view word = name();
      ValueId result;
      if (accept(":")) {
        result = defineVariable(word, start);
        expect("=");
        start = offset();
        word = name();
      } else if (const auto* found = std::ranges::find(transferNames, word);
                 found != transferNames.end()) {
        block.transfer =
            parseTransfer(static_cast<TransferKind>(found - transferNames.begin()), Op::CheckedAdd);
        break;
      }
      const Operation operation = parseOperation(word, start);
      if (!result && operation.effect() == Effect::Raises) {
        block.transfer = parseTransfer(TransferKind::Checked, operation.op);
        break;
      }
      block.instructions.push_back({operation, result, parseArguments()});
    }
    function_.blocks.add(std::move(block));
  }

  auto parseFunction() -> FunctionPtr {
    expect("fun");
    expect("@");
    const std::string text = nameOrString();
    function_ = {.key = keyOf(text), .name = Symbol(text)};
    function_.scopes.add({.declaration = function_.key, .name = function_.name});
    variables_.clear();
    labels_.clear();
    Values parameters = parseParameters();
    if (accept("->")) {
      list("(", ")", [&] { function_.results.push_back(parseRep()); });
    }
    function_.escapes = accept("escapes");
    function_.initialiser = accept("initialiser");
    expect("{");
    parseBlock(std::move(parameters));
    // Labels are numbered as they are met, and blocks as they are defined.
    std::vector<BlockId> blockOfLabel;
    while (!accept("}")) {
      const size_t start = offset();
      const uint32_t index = define(label(name(), start), start);
      blockOfLabel.resize(labels_.size());
      blockOfLabel[index] = BlockId(function_.blocks.size());
      parameters = peek() == '(' ? parseParameters() : Values();
      expect(":");
      parseBlock(std::move(parameters));
    }
    requireDefined(variables_);
    requireDefined(labels_);
    for (Block& block : function_.blocks) {
      for (BlockId& target : block.transfer.targets) {
        target = blockOfLabel[target.index];
      }
    }
    return seal(std::move(function_));
  }

  Map<std::string_view, Constant> statics_;
  Function function_;
  Names variables_;
  Names labels_;
};

}  // namespace

auto parse(std::string_view text) -> Program { return Parser(text).parseProgram(); }

}  // namespace smelt::ssa
