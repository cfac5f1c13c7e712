// Prints the first-order IR. Names are numbered as they appear, so ids and keys do not show.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/base/containers.hpp"
#include "core/ssa/closures.hpp"
#include "core/ssa/spelling.hpp"
#include "core/ssa/text.hpp"

namespace smelt::ssa {
namespace {

auto isName(std::string_view text) -> bool {
  return !text.empty() && startsName(text[0]) && std::ranges::all_of(text, continuesName);
}

auto stringLiteral(std::string_view bytes) -> std::string {
  std::string text = "\"";
  for (const char byte : bytes) {
    if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
      text += byte;
    } else {
      text += fmt::format("\\{:02x}", static_cast<unsigned char>(byte));
    }
  }
  return text + '"';
}

auto nameOrQuoted(std::string_view text) -> std::string {
  return isName(text) ? std::string(text) : stringLiteral(text);
}

// Hands out `name`, `name.2` and so on, or `%1`, `%2` for no name.
class Namer {
 public:
  auto fresh(std::string_view name) -> std::string {
    while (true) {
      const uint32_t count = ++counts_[std::string(name)];
      std::string text = name.empty() ? fmt::format("%{}", count)
                         : count == 1 ? std::string(name)
                                      : fmt::format("{}.{}", name, count);
      if (taken_.insert(text).second) {
        return text;
      }
    }
  }

 private:
  Map<std::string, uint32_t> counts_;
  Set<std::string> taken_;
};

auto shapeText(const Shape& shape) -> std::string {
  std::string text = shape.tag == 0 ? "" : fmt::format(" #{}", shape.tag);
  text = shape.tag == closureTag ? " closure" : text;
  text += shape.isMutable ? " mutable" : "";
  text += shape.form == Shape::Form::Boxed ? "" : fmt::format(" unboxed {}", shape.number);
  for (const Rep field : shape.fields) {
    text.append(" ").append(nameOf(field));
  }
  return fmt::format("{{{}}}", text.empty() ? text : text.substr(1));
}

auto foreignText(const Foreign& foreign) -> std::string {
  std::string text = (foreign.pure ? "{pure " : "{") + nameOrQuoted(foreign.name.text());
  const char* separator = ": ";
  for (const Foreign::Parameter& parameter : foreign.parameters) {
    text.append(std::exchange(separator, ", ")).append(nameOf(parameter.rep));
    if (parameter.passing != Foreign::Passing::Unsigned) {
      text.append(" ").append(passingNames[static_cast<size_t>(parameter.passing)]);
    }
    if (parameter.passing == Foreign::Passing::Content ||
        (parameter.passing == Foreign::Passing::Elements && parameter.content != Rep::W8)) {
      text.append(" ").append(nameOf(parameter.content));
    }
  }
  return text + '}';
}

auto bitsText(Rep rep, uint64_t bits) -> std::string {
  if (!isReal(rep)) {
    return fmt::format("{}", rep < Rep::W32 ? static_cast<int64_t>(bits) : signExtend(bits, rep));
  }
  const double real = rep == Rep::F64 ? std::bit_cast<double>(bits)
                                      : std::bit_cast<float>(static_cast<uint32_t>(bits));
  return std::isfinite(real) ? fmt::format("{}", real) : fmt::format("{:#x}", bits);
}

auto verdictText(const InlineVerdict& verdict) -> std::string {
  constexpr std::array reasons{"",
                               "too large",
                               "caller too large",
                               "recursive",
                               "cold",
                               "several callees",
                               "unknown callee",
                               "disabled",
                               "out of fuel",
                               "forbidden",
                               "forced"};
  if (verdict.reason == Reason::None) {
    return "";
  }
  const std::string text = fmt::format("  // {}", reasons[static_cast<size_t>(verdict.reason)]);
  return verdict.cost <= verdict.budget
             ? text
             : fmt::format("{}: cost {}, budget {}", text, verdict.cost, verdict.budget);
}

class Printer {
 public:
  explicit Printer(Annotations* annotations = nullptr) : annotations_(annotations) {}

  auto print(const Program& program, const std::function<bool(Key)>& isShown) -> std::string {
    std::vector<std::pair<std::string, const Function*>> named;
    for (const FunctionPtr& function : program.functions) {
      named.emplace_back(functionName(function->key, function->name.text()), function.get());
    }
    std::ranges::sort(named);
    for (const auto& [name, function] : named) {
      if (!isShown || isShown(function->key)) {
        printFunction(*function);
      }
    }
    const std::string main = functionName(program.main);
    std::string head = main == "@main" ? "" : "main " + main + "\n";
    if (annotations_ != nullptr) {
      head += annotations_->declarations([&](Key tag) { return tagName(tag); });
    }
    head += statics_;
    return head.empty() && !text_.empty() ? text_.substr(1) : head + text_;
  }

 private:
  // A code tag may outlive its function.
  auto functionName(Key key, std::string_view name = "gone") -> std::string {
    std::string& text = functions_[key];
    if (text.empty()) {
      text = '@' + nameOrQuoted(functionNamer_.fresh(name));
    }
    return text;
  }

  auto tagName(Key tag) -> std::string {
    return functionName(annotations_ != nullptr ? annotations_->codeOf(tag) : tag);
  }

  auto constantText(const Constant& constant) -> std::string {
    if (constant.kind == Constant::Kind::Bits) {
      return fmt::format("{}:{}", bitsText(constant.rep, constant.bits), nameOf(constant.rep));
    }
    return constant.object ? staticText(*constant.object) : tagName(Key{constant.bits});
  }

  auto staticText(const Static& object) -> std::string {
    constexpr size_t longestInlineString = 40;
    const bool holdsBytes = object.shape == nullptr && object.element != Rep::Object;
    if (holdsBytes && object.element == Rep::W8 && object.bytes.size() <= longestInlineString) {
      return stringLiteral(object.bytes);
    }
    if (!staticNumbers_.contains(object.key)) {
      std::string text = object.shape != nullptr
                             ? shapeText(*object.shape)
                             : fmt::format("vector {} ", nameOf(object.element));
      text += holdsBytes ? stringLiteral(object.bytes)
                         : listText(object.fields,
                                    [&](const Constant& field) { return constantText(field); });
      staticNumbers_.emplace(object.key, staticNumbers_.size() + 1);
      statics_ += fmt::format("${} = {}\n", staticNumbers_.size(), text);
    }
    return fmt::format("${}", staticNumbers_[object.key]);
  }

  template <class Range, class Show>
  static auto listText(const Range& items, const Show& show) -> std::string {
    std::string text = "(";
    const char* separator = "";
    for (const auto& item : items) {
      text.append(std::exchange(separator, ", ")).append(show(item));
    }
    return text + ')';
  }

  auto useText(ValueId value) -> std::string {
    if (const Constant* constant = function_->constantOf(value)) {
      return constantText(*constant);
    }
    if (variables_[value].empty()) {
      const std::string_view name = function_->values[value].name.text();
      variables_[value] = variableNamer_.fresh(isName(name) ? name : "");
    }
    return variables_[value];
  }

  auto definitionText(ValueId value) -> std::string {
    return useText(value) + ": " +
           (annotations_ != nullptr ? annotations_->typeOf(value)
                                    : std::string(nameOf(function_->values[value].rep)));
  }

  auto coercionText(size_t operand) -> std::string {
    return annotations_ != nullptr ? annotations_->coercionOf(block_, instruction_, operand) : "";
  }

  auto resultCoercionsText(const Transfer& call) -> std::string {
    const size_t count = call.targets.empty()
                             ? function_->results.size()
                             : function_->blocks[call.targets[0]].parameters.size();
    std::string text;
    for (size_t index = 0; index < count; ++index) {
      if (const std::string coercion = coercionText(call.arguments.size() + index);
          !coercion.empty()) {
        text += fmt::format("{}{}result {}", text.empty() ? " then " : ", ", coercion, index);
      }
    }
    return text;
  }

  auto argumentsText(const Values& values) -> std::string {
    size_t operand = 0;
    return listText(values,
                    [&](ValueId value) { return coercionText(operand++) + useText(value); });
  }

  auto parametersText(const Values& values) -> std::string {
    return listText(values, [&](ValueId value) { return definitionText(value); });
  }

  auto globalText(const Instruction& instruction) -> std::string {
    std::string& text = globals_[instruction.operation.global];
    if (text.empty()) {
      const ValueId value = instruction.result ? instruction.result : instruction.arguments.at(0);
      const std::string_view name = function_->values[value].name.text();
      text = globalNamer_.fresh(isName(name) ? name : "global");
    }
    return '{' + text + '}';
  }

  auto detailText(const Instruction& instruction) -> std::string {
    const Operation& operation = instruction.operation;
    if (operation.shape != nullptr) {
      return shapeText(*operation.shape) +
             (operation.op == Op::Construct ? "" : fmt::format(".{}", operation.index));
    }
    if (operation.foreign != nullptr) {
      return foreignText(*operation.foreign);
    }
    if (operation.global) {
      return globalText(instruction);
    }
    return hasElement(operation.op) ? fmt::format("{{{}}}", nameOf(operation.element)) : "";
  }

  auto labelsText(const Transfer& transfer) -> std::string {
    std::vector<std::string> arms;
    for (size_t index = 0; index < transfer.labels.size(); ++index) {
      const uint64_t label = transfer.labels[index];
      arms.push_back(fmt::format(
          "{}: b{}",
          transfer.kind == TransferKind::Dispatch ? tagName(Key{label}) : std::to_string(label),
          transfer.targets[index].index));
    }
    if (transfer.kind == TransferKind::Dispatch) {
      std::ranges::sort(arms);
    }
    const std::string list = listText(arms, [](const std::string& arm) { return arm; });
    const std::string otherwise =
        listsAllTags(transfer) ? "" : fmt::format(" else b{}", transfer.targets.back().index);
    return fmt::format("[{}]{}", list.substr(1, list.size() - 2), otherwise);
  }

  auto transferText(const Transfer& transfer) -> std::string {
    std::string text(transferNames[static_cast<size_t>(transfer.kind)]);
    if (transfer.kind == TransferKind::Jump) {
      return fmt::format("jump b{}{}", transfer.targets[0].index,
                         transfer.arguments.empty() ? "" : argumentsText(transfer.arguments));
    }
    if (transfer.kind == TransferKind::Case) {
      const auto [immediates, boxed, packed] = transfer.family;
      text += fmt::format("{{{} {}{}}}", immediates, boxed,
                          packed != 0 ? fmt::format(" {}", packed) : "");
    } else if (transfer.kind == TransferKind::Checked) {
      text = infoOf(transfer.op).name;
    } else if (isCall(transfer)) {
      text += ' ' + (transfer.callee ? functionName(transfer.callee) : "*");
    }
    if (isSelection(transfer) || transfer.kind == TransferKind::Branch) {
      text += ' ' + useText(transfer.arguments[0]);
    } else if (transfer.kind != TransferKind::Unreachable) {
      text += argumentsText(transfer.arguments);
    }
    if (isSelection(transfer)) {
      return text + ' ' + labelsText(transfer);
    }
    const char* separator = " ";
    for (const BlockId target : transfer.targets) {
      text += fmt::format("{}b{}", std::exchange(separator, " else "), target.index);
    }
    return isCall(transfer) ? text + resultCoercionsText(transfer) : text;
  }

  void printBlock(const Block& block) {
    instruction_ = 0;
    for (const Instruction& instruction : block.instructions) {
      text_ += instruction.result ? "  " + definitionText(instruction.result) + " = " : "  ";
      text_ += infoOf(instruction.operation.op).name;
      text_ += detailText(instruction);
      text_ += argumentsText(instruction.arguments) + '\n';
      ++instruction_;
    }
    text_ += "  " + transferText(block.transfer);
    if (block.transfer.site) {
      text_ += fmt::format(" at {}", block.transfer.site.place.index);
    }
    text_ += (isCall(block.transfer) ? verdictText(block.transfer.verdict) : "") + '\n';
  }

  void printFunction(const Function& function) {
    function_ = &function;
    variables_ = Store<ValueId, std::string>(function.values.size());
    variableNamer_ = {};
    if (annotations_ != nullptr) {
      annotations_->enter(function);
    }
    const std::string parameters = parametersText(function.blocks[entryBlock].parameters);
    size_t result = 0;
    const std::string results = listText(function.results, [&](Rep rep) {
      return annotations_ != nullptr ? annotations_->resultType(result++)
                                     : std::string(nameOf(rep));
    });
    text_ +=
        fmt::format("\nfun {}{} -> {} {}{}{{\n", functionName(function.key), parameters, results,
                    function.escapes ? "escapes " : "", function.initialiser ? "initialiser " : "");
    for (const BlockId id : function.blocks.ids()) {
      const Block& block = function.blocks[id];
      if (id != entryBlock) {
        text_ += fmt::format("b{}{}:\n", id.index,
                             block.parameters.empty() ? "" : parametersText(block.parameters));
      }
      block_ = id;
      printBlock(block);
    }
    text_ += "}\n";
  }

  Annotations* annotations_;
  std::string statics_;
  std::string text_;
  Namer functionNamer_;
  Namer globalNamer_;
  Namer variableNamer_;
  Map<Key, std::string> functions_;
  Map<Key, std::string> globals_;
  Map<Key, size_t> staticNumbers_;
  const Function* function_ = nullptr;
  BlockId block_;
  size_t instruction_ = 0;
  Store<ValueId, std::string> variables_;
};

}  // namespace

auto print(const Program& program) -> std::string { return Printer().print(program, {}); }

auto print(const Program& program, const std::function<bool(Key)>& isShown) -> std::string {
  return Printer().print(program, isShown);
}

auto print(const Program& program, Annotations& annotations) -> std::string {
  return Printer(&annotations).print(program, {});
}

}  // namespace smelt::ssa
