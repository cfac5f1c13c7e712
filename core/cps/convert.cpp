#include "core/cps/convert.hpp"

#include <algorithm>
#include <utility>

#include "core/base/containers.hpp"
#include "core/base/error.hpp"
#include "core/base/overloaded.hpp"

namespace smelt::cps {
namespace {

namespace exp = mono::exp;
using mono::ExpId;
using mono::Layout;

// Where the value of an expression goes. The block takes it as a call's results.
struct Destination {
  BlockId block;
  const Layout* layout = nullptr;
};

class Converter {
 public:
  explicit Converter(const mono::Instance& source)
      : source_(source),
        tree_(source.tree.unpack()),
        variables_(tree_.variables.size()),
        owners_(tree_.variables.size()),
        labels_(source.labelCount) {}

  auto run() -> Instance {
    out_.hash = source_.hash;
    out_.qualifiedName = source_.qualifiedName;
    out_.isInitialiser = source_.demand.kind == mono::Demand::Kind::Initialiser;
    unit_ = out_.addConstant(bitsConstant(Rep::W8, 0));
    lambda(source_.root, {});
    return std::move(out_);
  }

 private:
  // Code stands at an expression until the end of the scope, which also ends the scopes of the
  // variables that are bound meanwhile.
  class At {
   public:
    At(Converter& converter, ExpId id) : place_(converter.place_), old_(converter.place_) {
      place_.index = converter.tree_.exps[id].place;
    }
    At(const At&) = delete;
    auto operator=(const At&) -> At& = delete;
    ~At() { place_ = old_; }

   private:
    debug::Place& place_;
    debug::Place old_;
  };

  auto fresh(const Layout* layout) -> VarId {
    return out_.addVariable(layout->rep, layout->leaves);
  }

  auto freshParts(const Layout* layout, bool spread) -> Vars {
    if (!spread) {
      return {fresh(layout)};
    }
    Vars parts;
    for (const Layout* field : layout->fields) {
      parts.push_back(fresh(field));
    }
    return parts;
  }

  auto newBlock(Vars parameters = {}) -> BlockId {
    return out_.blocks.add({.parameters = std::move(parameters)});
  }

  auto newDestination(const Layout* layout) -> Destination {
    return {newBlock(freshParts(layout, layout->spreadsAsResult())), layout};
  }

  // Goes on in the destination's block, with its value.
  auto arriveAt(const Destination& destination) -> VarId {
    current_ = destination.block;
    return gather(destination.layout, destination.layout->spreadsAsResult(),
                  out_.blocks[current_].parameters);
  }

  void finish(Transfer transfer) {
    transfer.place = place_;
    out_.blocks[current_].transfer = std::move(transfer);
  }

  void jump(BlockId target, Vars arguments = {}, const Site& site = {}) {
    finish({.kind = TransferKind::Jump,
            .arguments = std::move(arguments),
            .targets = {target},
            .site = site});
  }

  void deliver(VarId value, const Destination& destination) {
    Vars results;
    scatter(value, destination.layout, destination.layout->spreadsAsResult(), results);
    jump(destination.block, std::move(results));
  }

  void bind(mono::VarId source, VarId value) {
    variables_[source] = value;
    owners_[source] = lambda_;
    if (Var& target = out_.variables[value]; target.name.empty() && !target.isFloating()) {
      target.name = tree_.variables[source].name;
      target.site = tree_.variables[source].site;
    }
  }

  auto use(mono::VarId source) -> VarId {
    require(static_cast<bool>(variables_[source]), "cps: a variable is not in scope");
    if (tree_.variables[source].shown != debug::ValueType::Hidden && owners_[source] != lambda_) {
      captured_.push_back(source);
    }
    return variables_[source];
  }

  auto noteOf(mono::VarId source, debug::Scope::Kind kind) -> Operate {
    const mono::Var& variable = tree_.variables[source];
    const debug::ScopeId scope =
        out_.scopes.add({.declaration = out_.scopes[place_.scope].declaration,
                         .name = variable.name,
                         .outer = {place_.scope},
                         .kind = kind,
                         .type = variable.shown});
    return {{.op = Op::NoteVariable}, {}, {}, {variables_[source]}, {scope, place_.index}};
  }

  // The code from here on can see the variable.
  void show(mono::VarId source) {
    const mono::Var& variable = tree_.variables[source];
    if (variable.shown != debug::ValueType::Hidden) {
      Operate note = noteOf(
          source, variable.isParameter ? debug::Scope::Kind::Parameter : debug::Scope::Kind::Local);
      place_.scope = note.place.scope;
      out_.blocks[current_].statements.emplace_back(std::move(note));
    }
  }

  void showCaptured(BlockId entry) {
    std::ranges::sort(captured_);
    captured_.erase(std::ranges::unique(captured_).begin(), captured_.end());
    std::vector<Statement> notes;
    for (const mono::VarId source : captured_) {
      notes.emplace_back(noteOf(source, debug::Scope::Kind::Captured));
    }
    std::vector<Statement>& statements = out_.blocks[entry].statements;
    statements.insert(statements.begin(), notes.begin(), notes.end());
  }

  auto emit(const Layout* layout, const Operation& operation, const Carry& carry, Vars arguments)
      -> VarId {
    const bool isTuple = carry.kind != Carry::Kind::None && !carry.cell;
    if (isTuple && operation.op == Op::Select) {
      if (const auto known = tuples_.find(arguments[0]); known != tuples_.end()) {
        return known->second[operation.index];
      }
    }
    out_.concurrency = std::max(out_.concurrency, concurrencyOf(operation.op));
    const bool isVoid = operation.op == Op::ForeignCall ? layout == mono::unitLayout()
                                                        : infoOf(operation.op).result.empty();
    const VarId result = isVoid ? VarId() : fresh(layout);
    if (isTuple && operation.op == Op::Construct) {
      tuples_.emplace(result, arguments);
    }
    out_.blocks[current_].statements.emplace_back(
        Operate{operation, carry, result, std::move(arguments), place_});
    return isVoid ? unit_ : result;
  }

  auto gather(const Layout* layout, bool spread, Vars parts) -> VarId {
    require(spread || !parts.empty(), "a value has no part");
    if (!spread) {
      return parts[0];
    }
    return parts.empty() ? unit_
                         : emit(layout, {.op = Op::Construct, .shape = layout->shape},
                                Carry::pack(), std::move(parts));
  }

  void scatter(VarId value, const Layout* layout, bool spread, Vars& parts) {
    if (!spread) {
      parts.push_back(value);
      return;
    }
    for (uint32_t index = 0; index < layout->fields.size(); ++index) {
      parts.push_back(emit(layout->fields[index],
                           {.op = Op::Select, .index = index, .shape = layout->shape},
                           Carry::unpack({}, layout->leafOffset(index)), {value}));
    }
  }

  auto lambda(const mono::Lambda& source, VarId self) -> LambdaId {
    const LambdaId id = out_.addLambda(source.key, source.origin, self, {},
                                       freshParts(source.result, source.result->spreadsAsResult()));
    const Site& site = source.origin.site;
    // The copy of another declaration is made where it is used.
    const bool isWrittenHere =
        site && place_ && site.declaration == out_.scopes[place_.scope].declaration;
    out_.lambdas[id].place = {place_.scope, isWrittenHere ? site.place : place_.index};
    out_.lambdas[id].scope = out_.scopes.add(debug::scopeOfFunction(source.origin.name, site));
    const Lambda made = out_.lambdas[id];
    const debug::Place outerPlace = std::exchange(place_, {made.scope});
    const LambdaId outerLambda = std::exchange(lambda_, id);
    std::vector<mono::VarId> outerCaptured = std::exchange(captured_, {});
    const BlockId outerBlock = std::exchange(current_, made.entry);
    const BlockId outerHandler = std::exchange(handler_, made.raises);
    for (const mono::VarId parameter : source.parameters) {
      const Layout* layout = tree_.variables[parameter].layout;
      const Vars parts = freshParts(layout, layout->spreadsAsArgument());
      Vars& all = out_.blocks[made.entry].parameters;
      all.insert(all.end(), parts.begin(), parts.end());
      bind(parameter, gather(layout, layout->spreadsAsArgument(), parts));
      show(parameter);
    }
    send(source.body, {made.returns, source.result});
    place_ = {made.scope};
    showCaptured(made.entry);
    captured_ = std::move(outerCaptured);
    lambda_ = outerLambda;
    place_ = outerPlace;
    current_ = outerBlock;
    handler_ = outerHandler;
    return id;
  }

  void declare(const std::vector<mono::Binding>& bindings) {
    for (const mono::Binding& binding : bindings) {
      if (const auto* single = std::get_if<mono::ValueBinding>(&binding)) {
        const VarId result = value(single->value);
        if (single->variable) {
          bind(single->variable, result);
          show(single->variable);
        }
        continue;
      }
      const auto& group = std::get<mono::FunctionBindings>(binding);
      for (const mono::VarId variable : group.variables) {
        bind(variable, fresh(mono::functionLayout()));
      }
      define(group);
    }
  }

  void define(const mono::FunctionBindings& group) {
    const bool isOutermost = !definingBlock_;
    if (isOutermost) {
      definingBlock_ = current_;
      definingPlace_ = place_;
    }
    Define made;
    for (size_t index = 0; index < group.lambdas.size(); ++index) {
      made.lambdas.push_back(lambda(group.lambdas[index], variables_[group.variables[index]]));
    }
    out_.blocks[current_].statements.emplace_back(std::move(made));
    if (isOutermost) {
      definingBlock_ = {};
      capturedGlobals_.clear();
    }
  }

  auto capturedGlobal(const exp::Operate& load, const Layout* layout) -> VarId {
    VarId& variable = capturedGlobals_[load.operation.global];
    if (!variable) {
      const BlockId inside = std::exchange(current_, definingBlock_);
      const debug::Place placeInside = std::exchange(place_, definingPlace_);
      variable = emit(layout, load.operation, load.carry, {});
      place_ = placeInside;
      current_ = inside;
    }
    return variable;
  }

  void note(const exp::Expanded& node) {
    out_.blocks[current_].resolved.push_back(static_cast<uint32_t>(out_.resolved.size()));
    out_.resolved.push_back({node.site, node.callee, Outcome::Inlined, true});
    expanding_ = node.site;
  }

  auto operate(const exp::Operate& node, const Layout* layout) -> VarId {
    const Site site = std::exchange(expanding_, {});
    out_.namesStream |= node.isStream;
    if (node.isStream && definingBlock_) {
      return capturedGlobal(node, layout);
    }
    Vars arguments;
    for (const ExpId argument : node.arguments) {
      arguments.push_back(value(argument));
    }
    if (node.operation.effect() != Effect::Raises) {
      return emit(layout, node.operation, node.carry, std::move(arguments));
    }
    BlockId& overflow = overflows_[handler_];
    if (!overflow) {
      overflow = newBlock();
      out_.blocks[overflow].transfer = {.kind = TransferKind::Jump,
                                        .arguments = {out_.addConstant(mono::overflowPacket())},
                                        .targets = {handler_}};
    }
    const VarId result = fresh(layout);
    const BlockId next = newBlock({result});
    finish({.kind = TransferKind::Checked,
            .op = node.operation.op,
            .arguments = std::move(arguments),
            .targets = {next, overflow},
            .site = site});
    current_ = next;
    return result;
  }

  auto value(ExpId id) -> VarId {
    const mono::Exp& node = tree_.exps[id];
    const At here(*this, id);
    return std::visit(
        Overloaded{
            [&](const Constant& constant) {
              return out_.addConstant(constant, node.layout->leaves);
            },
            [&](mono::VarId variable) { return use(variable); },
            [&](const exp::Function& function) {
              VarId& known = functions_[function.instance];
              return known = known ? known
                                   : out_.variables.add({.rep = Rep::Object,
                                                         .leaves = 1,
                                                         .function = function.instance});
            },
            [&](const exp::Operate& operation) { return operate(operation, node.layout); },
            [&](const exp::Expanded& expanded) {
              note(expanded);
              return value(expanded.value);
            },
            [&](const exp::Let& let) {
              declare(let.bindings);
              return value(let.body);
            },
            [&](const auto&) {
              const Destination next = newDestination(node.layout);
              send(id, next);
              return arriveAt(next);
            },
        },
        node.node);
  }

  // Goes to one of two blocks without making a boolean, where the condition allows.
  void decide(ExpId id, BlockId then, BlockId otherwise, const Site& site) {
    const auto& node = tree_.exps[id].node;
    const At here(*this, id);
    if (const auto* constant = std::get_if<Constant>(&node)) {
      jump(constant->bits != 0 ? then : otherwise);
    } else if (const auto* nested = std::get_if<exp::If>(&node)) {
      const auto startOf = [&](ExpId arm) {
        const auto* known = std::get_if<Constant>(&tree_.exps[arm].node);
        if (known == nullptr) {
          return newBlock();
        }
        return known->bits != 0 ? then : otherwise;
      };
      const BlockId first = startOf(nested->then);
      const BlockId second = startOf(nested->otherwise);
      decide(nested->condition, first, second, nested->site);
      for (const auto& [arm, start] :
           {std::pair(nested->then, first), {nested->otherwise, second}}) {
        if (start != then && start != otherwise) {
          current_ = start;
          decide(arm, then, otherwise, site);
        }
      }
    } else {
      const VarId condition = value(id);
      finish({.kind = TransferKind::Branch,
              .arguments = {condition},
              .targets = {then, otherwise},
              .site = site});
    }
  }

  // Runs `transfer` with a block that takes results of `layout` on to `destination`. That is the
  // destination's own block unless a constructor that needs no code stands between them.
  template <class MakeTransfer>
  void through(const Layout* layout, const Destination& destination, const MakeTransfer& transfer) {
    if (layout == destination.layout ||
        (!layout->spreadsAsResult() && !destination.layout->spreadsAsResult())) {
      transfer(destination);
      return;
    }
    const Destination between = newDestination(layout);
    transfer(between);
    deliver(arriveAt(between), destination);
  }

  void call(const exp::Apply& node, const Destination& destination) {
    Vars operands{value(node.function)};
    Vars arguments;
    for (const ExpId argument : node.arguments) {
      arguments.push_back(value(argument));
    }
    for (size_t index = 0; index < arguments.size(); ++index) {
      const Layout* layout = node.parameters[index];
      scatter(arguments[index], layout, layout->spreadsAsArgument(), operands);
    }
    finish({.kind = TransferKind::Call,
            .arguments = std::move(operands),
            .targets = {destination.block, handler_},
            .site = node.site});
  }

  void branch(const exp::If& node, const Destination& destination) {
    const BlockId then = newBlock();
    const BlockId otherwise = newBlock();
    decide(node.condition, then, otherwise, node.site);
    sendFrom(then, node.then, destination);
    sendFrom(otherwise, node.otherwise, destination);
  }

  void choose(const exp::Switch& node, const Destination& destination) {
    Transfer transfer{.kind = node.family ? TransferKind::Case : TransferKind::Switch,
                      .family = node.family.value_or(Family()),
                      .arguments = {use(node.subject)},
                      .labels = node.labels,
                      .site = node.site,
                      .place = place_};
    const BlockId start = current_;
    for (const ExpId arm : node.arms) {
      transfer.targets.push_back(newBlock());
      sendFrom(transfer.targets.back(), arm, destination);
    }
    out_.blocks[start].transfer = std::move(transfer);
  }

  void join(const exp::Join& node, const Destination& destination) {
    for (const exp::Join::Label& label : node.labels) {
      Vars parameters;
      for (const mono::VarId parameter : label.parameters) {
        parameters.push_back(fresh(tree_.variables[parameter].layout));
        bind(parameter, parameters.back());
      }
      labels_[label.label] = newBlock(std::move(parameters));
    }
    send(node.body, destination);
    for (const exp::Join::Label& label : node.labels) {
      const At here(*this, label.body);
      current_ = labels_[label.label];
      for (const mono::VarId parameter : label.parameters) {
        show(parameter);
      }
      send(label.body, destination);
    }
  }

  void raise(const exp::Raise& node) {
    const VarId exception = value(node.exception);
    if (!node.passesOn) {
      emit(mono::unitLayout(), {.op = Op::NoteRaise}, {}, {});
    }
    jump(handler_, {exception}, node.site);
  }

  void handle(const exp::Handle& node, const Destination& destination) {
    const VarId exception = fresh(mono::objectLayout());
    bind(node.exception, exception);
    const BlockId handler = newBlock({exception});
    const BlockId outer = std::exchange(handler_, handler);
    send(node.body, destination);
    handler_ = outer;
    sendFrom(handler, node.handler, destination);
  }

  void capture(const exp::Capture& node, const Destination& destination) {
    const VarId continuation = fresh(mono::functionLayout());
    bind(node.continuation, continuation);
    const BlockId next = newBlock({continuation});
    finish(
        {.kind = TransferKind::Capture, .targets = {next, destination.block}, .site = node.site});
    sendFrom(next, node.body, destination);
  }

  void throwTo(const exp::Throw& node) {
    Vars operands{value(node.continuation)};
    scatter(value(node.value), node.layout, node.layout->spreadsAsResult(), operands);
    finish({.kind = TransferKind::Throw, .arguments = std::move(operands), .site = node.site});
  }

  void sendFrom(BlockId start, ExpId id, const Destination& destination) {
    current_ = start;
    send(id, destination);
  }

  void send(ExpId id, const Destination& destination) {
    const mono::Exp& whole = tree_.exps[id];
    const At here(*this, id);
    std::visit(
        Overloaded{
            [&](const exp::Apply& node) {
              through(whole.layout, destination, [&](const Destination& to) { call(node, to); });
            },
            [&](const exp::Capture& node) {
              through(whole.layout, destination, [&](const Destination& to) { capture(node, to); });
            },
            [&](const exp::Expanded& node) {
              note(node);
              send(node.value, destination);
            },
            [&](const exp::Let& node) {
              declare(node.bindings);
              send(node.body, destination);
            },
            [&](const exp::If& node) { branch(node, destination); },
            [&](const exp::Switch& node) { choose(node, destination); },
            [&](const exp::Join& node) { join(node, destination); },
            [&](const exp::Jump& node) {
              Vars arguments;
              for (const mono::VarId argument : node.arguments) {
                arguments.push_back(use(argument));
              }
              jump(labels_[node.label], std::move(arguments));
            },
            [&](const exp::Raise& node) { raise(node); },
            [&](const exp::Handle& node) { handle(node, destination); },
            [&](const exp::Throw& node) { throwTo(node); },
            [&](const exp::Unreachable&) { finish({}); },
            [&](const auto&) { deliver(value(id), destination); },
        },
        whole.node);
  }

  const mono::Instance& source_;
  mono::Tree tree_;
  Instance out_;
  Store<mono::VarId, VarId> variables_;
  Store<mono::VarId, LambdaId> owners_;
  Store<mono::LabelId, BlockId> labels_;
  Map<VarId, Vars> tuples_;
  Map<Key, VarId> functions_;
  // By handler: the block that raises `Overflow` to it.
  Map<BlockId, BlockId> overflows_;
  VarId unit_;
  BlockId current_;
  debug::Place place_;
  LambdaId lambda_;
  // The variables of other lambdas that it uses and a debugger can show.
  std::vector<mono::VarId> captured_;
  // Inside a local lambda: the root's block that defines the outermost one, and the globals that
  // it loads for that.
  BlockId definingBlock_;
  debug::Place definingPlace_;
  Map<Key, VarId> capturedGlobals_;
  BlockId handler_;
  // The source's call of the primitive that is about to be converted.
  Site expanding_;
};

}  // namespace

auto convert(const mono::Instance& instance) -> Instance { return Converter(instance).run(); }

}  // namespace smelt::cps
