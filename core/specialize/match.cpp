#include "core/specialize/match.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "core/base/overloaded.hpp"
#include "core/specialize/equality.hpp"
#include "core/specialize/walk.hpp"

namespace smelt::specialize {
namespace {

namespace pattern = typed::pattern;
using mono::LabelId;
using typed::LocalId;
using typed::Pattern;
using typed::PatternId;

// A part of the subject, and a pattern that may fail to match it.
struct Test {
  VarId subject;
  PatternId pattern;
};

// What is left to do for one rule on one path of the tree.
struct Row {
  LabelId rule;
  SmallVector<Test> tests;
  SmallVector<std::pair<LocalId, VarId>> bound;

  auto testOf(VarId subject) -> Test* {
    auto* found = std::ranges::find(tests, subject, &Test::subject);
    return found == tests.end() ? nullptr : found;
  }
};

using Rows = std::vector<Row>;

// Takes apart the subject on one path. Rows share each part, so that their tests line up.
struct Parts {
  Bindings bindings;
  Map<std::pair<VarId, uint32_t>, VarId> known;
};

class Matcher {
 public:
  Matcher(const MatchInput& input, const Layout* result)
      : builder_(input.builder),
        host_(input.host),
        patterns_(input.declaration.patterns),
        exps_(input.declaration.exps),
        site_(input.site),
        result_(result) {}

  // Adds a pattern to a row, going at once through all of it that cannot fail.
  void expand(Row& row, VarId subject, PatternId id, Parts& parts) {
    const Pattern& node = patterns_[id];
    const auto into = [&](uint32_t index, PatternId inner, const auto& select) {
      if (std::holds_alternative<pattern::Wildcard>(patterns_[inner].node)) {
        return;
      }
      VarId& part = parts.known[{subject, index}];
      if (!part) {
        part = fresh(parts.bindings, select(host_.closeType(node.type)));
      }
      expand(row, part, inner, parts);
    };
    if (const auto* bind = std::get_if<pattern::Bind>(&node.node)) {
      row.bound.emplace_back(bind->local, subject);
      if (bind->inner) {
        expand(row, subject, bind->inner, parts);
      }
    } else if (const auto* tuple = std::get_if<pattern::Tuple>(&node.node)) {
      for (uint32_t index = 0; index < tuple->fields.size(); ++index) {
        into(index, tuple->fields[index],
             [&](Type type) { return builder_.select(type, index, builder_.use(subject)); });
      }
    } else if (const auto* ref = std::get_if<pattern::Ref>(&node.node)) {
      into(0, ref->content,
           [&](Type type) { return builder_.readRef(type->arguments[0], builder_.use(subject)); });
    } else if (const auto* only = onlyConstructor(node)) {
      if (only->argument) {
        into(0, only->argument, [&](Type type) { return builder_.destruct(type, 0, subject); });
      }
    } else if (!std::holds_alternative<pattern::Wildcard>(node.node)) {
      row.tests.push_back({subject, id});
    }
  }

  auto start(Rows rows, Parts parts, LabelId failure) -> ExpId {
    budget_ = 64 + 8 * rows.size();
    return builder_.let(std::move(parts.bindings), compile(std::move(rows), failure));
  }

 private:
  // The rows that go to one arm of a test, and the pattern that leads there.
  struct Arm {
    PatternId head;
    Rows rows;
  };

  // Always a new variable, since a part that is represented as the whole has another type.
  auto fresh(Bindings& bindings, ExpId value) -> VarId {
    const VarId variable = builder_.variable(builder_.layoutOf(value));
    bindings.emplace_back(mono::ValueBinding{variable, value});
    return variable;
  }

  auto datatypeOf(const Pattern& node) -> const DatatypeInfo& {
    return builder_.reader().datatype(node.type->name);
  }

  auto onlyConstructor(const Pattern& node) -> const pattern::Constructor* {
    const auto* constructor = std::get_if<pattern::Constructor>(&node.node);
    return constructor != nullptr && datatypeOf(node).numbers.size() == 1 ? constructor : nullptr;
  }

  auto jump(LabelId label, mono::Vars arguments = {}) -> ExpId {
    return builder_.add(result_, mono::exp::Jump{label, std::move(arguments)});
  }

  // Equal for patterns that make the same test; for a word or a constructor, its label in a switch.
  auto headOf(PatternId id) -> uint64_t {
    const Pattern& node = patterns_[id];
    if (const auto* constructor = std::get_if<pattern::Constructor>(&node.node)) {
      return datatypeOf(node).numbers[constructor->index];
    }
    if (const auto* literal = std::get_if<typed::Literal>(&node.node)) {
      const Constant value = *builder_.constantOf(builder_.literal(node.type, *literal));
      return isWord(value.rep) ? value.bits : value.hash();
    }
    const auto& tag = exps_[std::get<pattern::Exception>(node.node).tag].node;
    return std::visit(Overloaded{
                          [](const typed::exp::Local& local) { return hashOf(local.local); },
                          [](const typed::exp::Global& global) { return global.declaration.bits; },
                          [](const typed::exp::BuiltinTag& builtin) { return builtin.name.hash(); },
                          [&](const auto&) { return hashOf(id, 0); },
                      },
                      tag);
  }

  // How many leading rows one test of `subject` can sort into its arms.
  auto rowsForOneTest(Rows& rows, VarId subject) -> size_t {
    const PatternId first = rows[0].testOf(subject)->pattern;
    // Two exception names may be one exception, so different ones are never sorted together.
    const bool mayAlias = std::holds_alternative<pattern::Exception>(patterns_[first].node);
    Set<uint64_t> heads;
    size_t untested = 0;
    size_t firstUntested = rows.size();
    for (size_t index = 0; index < rows.size(); ++index) {
      const Test* test = rows[index].testOf(subject);
      if (test != nullptr) {
        heads.insert(headOf(test->pattern));
      } else if (untested++ == 0) {
        firstUntested = index;
      }
      if (mayAlias && (test == nullptr || heads.size() > 1)) {
        return index;
      }
    }
    // A last row that tests nothing costs only a jump in each arm.
    const size_t copies = (untested - (rows.back().tests.empty() ? 1 : 0)) * heads.size();
    if (copies > budget_) {
      return firstUntested;
    }
    budget_ -= copies;
    return rows.size();
  }

  auto compile(Rows rows, LabelId failure) -> ExpId {
    if (rows.empty()) {
      return jump(failure);
    }
    const auto certain =
        std::ranges::find_if(rows, [](const Row& row) { return row.tests.empty(); });
    if (certain == rows.begin()) {
      std::ranges::sort(certain->bound);
      mono::Vars arguments;
      for (const auto& [local, part] : certain->bound) {
        arguments.push_back(part);
      }
      return jump(certain->rule, std::move(arguments));
    }
    if (certain != rows.end()) {
      rows.erase(certain + 1, rows.end());
    }
    const VarId subject = rows[0].tests[0].subject;
    const auto split = rows.begin() + static_cast<ptrdiff_t>(rowsForOneTest(rows, subject));
    if (split == rows.end()) {
      return test(std::move(rows), subject, failure);
    }
    Rows later(std::make_move_iterator(split), std::make_move_iterator(rows.end()));
    rows.erase(split, rows.end());
    const LabelId retry = builder_.label();
    const ExpId attempt = test(std::move(rows), subject, retry);
    const ExpId rest = compile(std::move(later), failure);
    return builder_.add(result_, mono::exp::Join{{{retry, {}, rest}}, attempt});
  }

  auto test(Rows rows, VarId subject, LabelId failure) -> ExpId {
    std::map<uint64_t, Arm> arms;
    Rows others;
    for (Row& row : rows) {
      if (const Test* own = row.testOf(subject)) {
        const auto [arm, isNew] = arms.try_emplace(headOf(own->pattern), Arm{own->pattern});
        if (isNew) {
          arm->second.rows = others;
        }
        arm->second.rows.push_back(std::move(row));
      } else {
        for (auto& [head, arm] : arms) {
          arm.rows.push_back(row);
        }
        others.push_back(std::move(row));
      }
    }
    const Pattern& sample = patterns_[arms.begin()->second.head];
    const Type type = host_.closeType(sample.type);
    const bool isData = std::holds_alternative<pattern::Constructor>(sample.node);
    if (!isData && !isWord(builder_.layoutOf(type)->rep)) {
      return compareInTurn(arms, std::move(others), subject, failure);
    }
    mono::exp::Switch choice{.subject = subject, .site = site_};
    for (auto& [head, arm] : arms) {
      choice.labels.push_back(head);
      choice.arms.push_back(enter(arm, subject, failure));
    }
    if (isData && arms.size() == datatypeOf(sample).numbers.size()) {
      choice.labels.pop_back();
    } else {
      choice.arms.push_back(compile(std::move(others), failure));
    }
    if (type == typed::boolType()) {
      const size_t whenTrue = choice.labels[0] == 1 ? 0 : 1;
      return builder_.add(result_, mono::exp::If{builder_.use(subject), choice.arms[whenTrue],
                                                 choice.arms[1 - whenTrue], site_});
    }
    if (isData && datatypeOf(sample).kind == DatatypeInfo::Kind::General) {
      choice.family = builder_.reader().familyOf(type);
    }
    return builder_.add(result_, std::move(choice));
  }

  // For strings, `IntInf` and exceptions. Arms are tried in the order of the source.
  auto compareInTurn(std::map<uint64_t, Arm>& arms, Rows others, VarId subject, LabelId failure)
      -> ExpId {
    std::map<PatternId, Arm*, std::greater<>> fromLast;
    for (auto& [head, arm] : arms) {
      fromLast[arm.head] = &arm;
    }
    ExpId rest = compile(std::move(others), failure);
    for (const auto& [head, arm] : fromLast) {
      const Pattern& node = patterns_[head];
      const ExpId whole = builder_.use(subject);
      ExpId matches;
      if (const auto* exception = std::get_if<pattern::Exception>(&node.node)) {
        matches = builder_.operate(mono::boolLayout(), {.op = Op::Identical},
                                   {builder_.tagOfPacket(whole), host_.translate(exception->tag)});
      } else {
        const ExpId literal = builder_.literal(node.type, std::get<typed::Literal>(node.node));
        matches = equal(builder_, node.type, whole, literal);
      }
      rest =
          builder_.add(result_, mono::exp::If{matches, enter(*arm, subject, failure), rest, site_});
    }
    return rest;
  }

  // The code of one arm: its rows now test the constructor's argument instead.
  auto enter(Arm& arm, VarId subject, LabelId failure) -> ExpId {
    Parts parts;
    VarId argument;
    for (Row& row : arm.rows) {
      Test* own = row.testOf(subject);
      if (own == nullptr) {
        continue;
      }
      const Pattern& node = patterns_[own->pattern];
      const SmallVector<Test> after(own + 1, row.tests.end());
      row.tests.erase(own, row.tests.end());
      const auto* constructor = std::get_if<pattern::Constructor>(&node.node);
      const auto* exception = std::get_if<pattern::Exception>(&node.node);
      PatternId inner;
      if (constructor != nullptr || exception != nullptr) {
        inner = constructor != nullptr ? constructor->argument : exception->argument;
      }
      if (inner && !std::holds_alternative<pattern::Wildcard>(patterns_[inner].node)) {
        if (!argument) {
          argument = fresh(
              parts.bindings,
              constructor != nullptr
                  ? builder_.destruct(host_.closeType(node.type), constructor->index, subject)
                  : builder_.payloadOfPacket(host_.closeType(patterns_[inner].type), subject));
        }
        expand(row, argument, inner, parts);
      }
      row.tests.insert(row.tests.end(), after.begin(), after.end());
    }
    return builder_.let(std::move(parts.bindings), compile(std::move(arm.rows), failure));
  }

  Builder& builder_;
  MatchHost& host_;
  const Store<PatternId, Pattern>& patterns_;
  const Store<typed::ExpId, typed::Exp>& exps_;
  Site site_;
  const Layout* result_;
  size_t budget_ = 0;
};

// Binds a row that has no tests left.
void bindRow(const MatchInput& input, const Row& row, Bindings& bindings) {
  for (const auto& [local, part] : row.bound) {
    bindings.emplace_back(mono::ValueBinding{input.host.declare(local), input.builder.use(part)});
  }
}

}  // namespace

auto compileMatch(const MatchInput& input, const std::vector<typed::Rule>& rules,
                  const Layout* result, ExpId failure) -> ExpId {
  Builder& builder = input.builder;
  Matcher matcher(input, result);
  Parts parts;
  Rows rows;
  for (const typed::Rule& rule : rules) {
    matcher.expand(rows.emplace_back(Row{builder.label()}), input.subject, rule.pattern, parts);
  }
  if (rows[0].tests.empty()) {
    bindRow(input, rows[0], parts.bindings);
    return builder.let(std::move(parts.bindings), input.host.translate(rules[0].body));
  }
  mono::exp::Join join;
  for (size_t index = 0; index < rules.size(); ++index) {
    mono::Vars parameters;
    for (const LocalId local : localsOf(input.declaration, rules[index].pattern)) {
      parameters.push_back(input.host.declare(local));
    }
    join.labels.push_back(
        {rows[index].rule, std::move(parameters), input.host.translate(rules[index].body)});
  }
  join.labels.push_back({builder.label(), {}, failure});
  join.body = matcher.start(std::move(rows), std::move(parts), join.labels.back().label);
  return builder.add(result, std::move(join));
}

void compileBinding(const MatchInput& input, PatternId root, Bindings& bindings) {
  Builder& builder = input.builder;
  Matcher matcher(input, mono::unitLayout());
  Parts parts;
  Row row{builder.label()};
  matcher.expand(row, input.subject, root, parts);
  std::ranges::move(parts.bindings, std::back_inserter(bindings));
  if (row.tests.empty()) {
    bindRow(input, row, bindings);
    return;
  }
  // The variables are the parameters of the one label that returns, so they stay in scope after it.
  mono::exp::Join join{
      {{row.rule, {}, builder.unit()},
       {builder.label(), {}, builder.raiseBuiltin(mono::unitLayout(), "Bind", input.site)}}};
  Bindings named;
  for (const LocalId local : localsOf(input.declaration, root)) {
    const VarId variable = input.host.declare(local);
    const VarId parameter = builder.variable(builder.variables()[variable].layout);
    join.labels[0].parameters.push_back(parameter);
    named.emplace_back(mono::ValueBinding{variable, builder.use(parameter)});
  }
  join.body = matcher.start({std::move(row)}, {}, join.labels[1].label);
  bindings.emplace_back(mono::ValueBinding{{}, builder.add(mono::unitLayout(), std::move(join))});
  std::ranges::move(named, std::back_inserter(bindings));
}

}  // namespace smelt::specialize
