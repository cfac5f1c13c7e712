#include "core/cps/print.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <span>

#include "core/base/containers.hpp"

namespace smelt::cps {
namespace {

auto spell(const Constant& constant) -> std::string {
  if (constant.kind != Constant::Kind::Bits) {
    const Static* object = constant.object.get();
    if (object == nullptr || object->shape != nullptr || object->element != Rep::W8) {
      return fmt::format("static:{:08x}", constant.bits >> 32);
    }
    std::string text = "\"";
    for (const char byte : object->bytes) {
      const bool plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
      text += plain ? std::string(1, byte) : fmt::format("\\{:03}", static_cast<uint8_t>(byte));
    }
    return text + '"';
  }
  if (constant.rep == Rep::F64) {
    return fmt::format("{:#}", std::bit_cast<double>(constant.bits));
  }
  if (constant.rep == Rep::F32) {
    return fmt::format("{:#}", std::bit_cast<float>(static_cast<uint32_t>(constant.bits)));
  }
  return fmt::format("{}", signExtend(constant.bits, constant.rep));
}

class Printer {
 public:
  Printer(const Program& program, const Remarks& remarks) : remarks_(remarks) {
    for (const InstancePtr& instance : program.instances) {
      const std::string_view name = instance->qualifiedName.text();
      names_[instance->key()] =
          fmt::format("@{}.{:04x}", name.empty() ? "_" : name, instance->key().bits >> 48);
    }
    std::vector<InstancePtr> ordered = program.instances;
    std::ranges::stable_sort(ordered, {},
                             [](const InstancePtr& of) { return of->qualifiedName.text(); });
    for (const InstancePtr& instance : ordered) {
      instance_ = instance.get();
      printLambda(rootLambda, "");
      text_ += '\n';
    }
  }

  auto take() -> std::string { return std::move(text_); }

 private:
  auto nameOf(VarId id) -> std::string {
    const Var& variable = instance_->variables[id];
    if (variable.constant) {
      return spell(instance_->constants[variable.constant]);
    }
    if (variable.function) {
      return names_[variable.function];
    }
    const Symbol name = variable.name.empty() && variable.lambda
                            ? instance_->lambdas[variable.lambda].origin.name
                            : variable.name;
    return fmt::format("{}%{}", name.text(), id.index);
  }

  auto listOf(std::span<const VarId> variables, bool withReps = false) -> std::string {
    std::string text;
    for (const VarId variable : variables) {
      text += (text.empty() ? "" : ", ") + nameOf(variable);
      if (withReps) {
        text += fmt::format(": {}", smelt::nameOf(instance_->variables[variable].rep));
      }
    }
    return '(' + text + ')';
  }

  auto labelOf(BlockId block) const -> std::string {
    const TransferKind kind = instance_->blocks[block].transfer.kind;
    if (kind == TransferKind::Return || kind == TransferKind::Raise) {
      return kind == TransferKind::Return ? "return" : "raise";
    }
    return fmt::format("k{}", block.index);
  }

  auto describe(const Operate& operate) -> std::string {
    const Operation& operation = operate.operation;
    std::string text(infoOf(operation.op).name);
    if (operation.op == Op::Construct) {
      text += operation.shape->isMutable ? " ref" : fmt::format(" #{}", operation.shape->tag);
    } else if (operation.shape != nullptr) {
      text += fmt::format(" {}", operation.index);
    } else if (operation.foreign != nullptr) {
      text += fmt::format(" {}", operation.foreign->name.text());
    } else if (operation.global) {
      text += ' ' + names_[operation.global];
    }
    text += ' ' + listOf(operate.arguments);
    return operate.result ? nameOf(operate.result) + " = " + text : text;
  }

  auto describe(const Transfer& transfer) -> std::string {
    const std::span<const VarId> arguments = transfer.arguments;
    const auto target = [&](size_t index) { return labelOf(transfer.targets[index]); };
    switch (transfer.kind) {
      case TransferKind::Jump:
        return target(0) + ' ' + listOf(arguments);
      case TransferKind::Branch:
        return fmt::format("if {} then {} else {}", nameOf(arguments[0]), target(0), target(1));
      case TransferKind::Switch:
      case TransferKind::Case: {
        std::string text = "case " + nameOf(arguments[0]) + " of ";
        for (size_t index = 0; index < transfer.labels.size(); ++index) {
          text += fmt::format("{} => {} | ", transfer.labels[index], target(index));
        }
        return text + "_ => " + target(transfer.labels.size());
      }
      case TransferKind::Checked:
        return fmt::format("{} {} -> {} overflow {}", infoOf(transfer.op).name, listOf(arguments),
                           target(0), target(1));
      case TransferKind::Call:
        return fmt::format("call {} {} -> {} handle {}", nameOf(arguments[0]),
                           listOf(arguments.subspan(1)), target(0), target(1));
      case TransferKind::Capture:
        return fmt::format("{} (continuation {})", target(0), target(1));
      case TransferKind::Throw:
        return fmt::format("throw {} {}", nameOf(arguments[0]), listOf(arguments.subspan(1)));
      default:
        return "unreachable";
    }
  }

  void printLambda(LambdaId id, const std::string& indent) {
    const Lambda& lambda = instance_->lambdas[id];
    for (const BlockId at : IdRange<BlockId>{lambda.returns.index, lambda.entry.index}) {
      const Block& block = instance_->blocks[at];
      const std::string parameters = listOf(block.parameters, true);
      if (at == lambda.entry) {
        const std::string name = lambda.self ? nameOf(lambda.self) : names_[lambda.key];
        text_ += fmt::format("{}fun {} {} =\n", indent, name, parameters);
      } else {
        text_ += fmt::format("{}  cont {} {} =\n", indent, labelOf(at), parameters);
      }
      for (const Statement& statement : block.statements) {
        if (const auto* operate = std::get_if<Operate>(&statement)) {
          text_ += fmt::format("{}    {}\n", indent, describe(*operate));
          continue;
        }
        for (const LambdaId inner : std::get<Define>(statement).lambdas) {
          printLambda(inner, indent + "    ");
        }
      }
      const std::string remark = remarks_ ? remarks_(instance_->key(), at) : "";
      text_ += fmt::format("{}    {}{}\n", indent, describe(block.transfer),
                           remark.empty() ? "" : "  (* " + remark + " *)");
    }
  }

  const Remarks& remarks_;
  Map<Key, std::string> names_;
  const Instance* instance_ = nullptr;
  std::string text_;
};

}  // namespace

auto print(const Program& program, const Remarks& remarks) -> std::string {
  return Printer(program, remarks).take();
}

}  // namespace smelt::cps
