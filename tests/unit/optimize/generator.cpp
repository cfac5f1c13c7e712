#include "tests/unit/optimize/generator.hpp"

#include <fmt/format.h>

#include <array>
#include <functional>
#include <random>
#include <utility>
#include <vector>

namespace smelt::optimize::testing {
namespace {

// A pair holds an integer and a list; a closure, its tag and an integer.
enum class Type : uint8_t { Int, Bool, Pair, List, Closure, Ref, Array };
constexpr size_t typeCount = 7;
constexpr size_t functionCount = 6;

auto repOf(Type type) -> const char* {
  return type == Type::Int ? "w32" : type == Type::Bool ? "w8" : "object";
}

using Text = std::string;

class Generator {
 public:
  explicit Generator(uint32_t seed) : random_(seed) {}

  auto run() -> Text {
    for (Signature& signature : signatures_) {
      signature = {{anyType(), anyType()}, pick(2) == 0 ? Type::Int : anyType()};
    }
    text_ = R"(
      fun @c0(self: object, x: w32) -> (w32) escapes {
        y: w32 = select{w32 w32}.1(self) z: w32 = xor(x, y) return(z) }
      fun @c1(self: object, x: w32) -> (w32) escapes {
        y: w32 = select{w32 w32}.1(self) checkedAdd(x, y) ok else no
        ok(z: w32): return(z) no: raise(3:object) }
      fun @showList(list: object) { case{1 1} list [0: end] else more end: return()
        more: x: w32 = select{w32 object}.0(list) foreignCall{show: w32}(x)
        rest: object = select{w32 object}.1(list) tail @showList(rest) }
      fun @main() { call @start() next else next2
        next: tail @top() next2(e: object): return() }
      fun @start() initialiser {
    )";
    for (size_t type = 0; type < typeCount; ++type) {
      emit("globalStore{{g{}}}({})", type, make(static_cast<Type>(type), 0));
    }
    emit("return() }}");
    hasGlobals_ = true;
    for (function_ = 0; function_ < functionCount; ++function_) {
      defineFunction();
    }
    scope_.clear();
    emit("fun @top() initialiser {{");
    budget_ = bind("w32", "foreignCall{{input: w32}}(2:w32)");
    for (size_t call = 0; call < 2 * functionCount; ++call) {
      const size_t callee = pick(functionCount);
      const Type type = signatures_[callee].result;
      show(type, handled(type, 2, [&] { return finishCall(callText(callee, 2), type); }));
    }
    emit("return() }}");
    return text_;
  }

 private:
  struct Signature {
    std::array<Type, 2> parameters;
    Type result;
  };
  struct Variable {
    Text name;
    Type type;
  };
  using Body = std::function<Text()>;

  auto pick(size_t count) -> size_t { return random_() % count; }
  auto anyType() -> Type { return static_cast<Type>(pick(typeCount)); }
  auto fresh() -> Text { return fmt::format("v{}", names_++); }

  template <class... Parts>
  void emit(const char* format, const Parts&... parts) {
    text_ += fmt::vformat(format, fmt::make_format_args(parts...)) + '\n';
  }

  template <class... Parts>
  auto bind(const char* rep, const char* format, const Parts&... parts) -> Text {
    Text name = fresh();
    emit("{}: {} = {}", name, rep, fmt::vformat(format, fmt::make_format_args(parts...)));
    return name;
  }

  auto known(Text name, Type type) -> Text {
    scope_.push_back({name, type});
    return name;
  }

  void raise(const Text& packet) {
    handler_.empty() ? emit("raise({})", packet) : emit("jump {}({})", handler_, packet);
  }

  // Goes on only if `test`, which names two labels, takes the first.
  void guard(const Text& test, const Text& parameters) {
    const Text yes = fresh();
    const Text no = fresh();
    emit("{} {} else {} {}:", test, yes, no, no);
    raise("3:object");
    emit("{}{}:", yes, parameters);
  }

  auto checked(const char* op, const Text& left, const Text& right) -> Text {
    Text result = fresh();
    guard(fmt::format("{}({}, {})", op, left, right), fmt::format("({}: w32)", result));
    return result;
  }

  // Each arm has its own scope.
  auto join(Type type, const Text& test, const Body& first, const Body& second) -> Text {
    const std::array labels{fresh(), fresh(), fresh()};
    emit(test.c_str(), labels[0], labels[1]);
    for (size_t arm = 0; arm < 2; ++arm) {
      const size_t outer = scope_.size();
      emit("{}:", labels[arm]);
      const Text value = arm == 0 ? first() : second();
      emit("jump {}({})", labels[2], value);
      scope_.resize(outer);
    }
    const Text result = fresh();
    emit("{}({}: {}):", labels[2], result, repOf(type));
    return known(result, type);
  }

  auto constant() -> Text {
    constexpr std::array edges{0, 0, 1, 1, 2, 3, 4, 7, -1, -5, 100, 2147483647, -2147483647 - 1};
    return fmt::format("{}:w32", edges[pick(edges.size())]);
  }

  auto indexInto(const Text& array, int depth) -> Text {
    Text index = bind("w64", "convertSigned({})", any(Type::Int, depth));
    const Text length = bind("w64", "length({})", array);
    guard("branch " + bind("w8", "lessUnsigned({}, {})", index, length), "");
    return index;
  }

  auto applyClosure(int depth) -> Text {
    const Text closure = any(Type::Closure, depth);
    const Text argument = any(Type::Int, depth);
    const Text tag = bind("w32", "select{{w32}}.0({})", closure);
    const auto callTo = [&](const char* callee) {
      return finishCall(fmt::format("{}{}, {})", callee, closure, argument), Type::Int);
    };
    if (pick(2) == 0) {
      return callTo(fmt::format("*({}, ", tag).c_str());
    }
    return join(
        Type::Int, "dispatch " + tag + " [@c0: {}] else {}", [&] { return callTo("@c0("); },
        [&] { return callTo("@c1("); });
  }

  auto makeInt(int depth) -> Text {
    constexpr std::array plain{"add", "subtract", "multiply", "and", "xor"};
    constexpr std::array checks{"checkedAdd", "checkedSubtract", "checkedMultiply"};
    constexpr std::array divisions{"divideFloor",      "moduloFloor",       "quotientSigned",
                                   "remainderSigned",  "quotientUnsigned",  "remainderUnsigned",
                                   "shiftRightSigned", "shiftRightUnsigned"};
    const size_t choice = depth <= 0 ? pick(2) : pick(11);
    if (choice <= 1) {
      return choice == 0 ? constant() : bind("w32", "foreignCall{{input: w32}}({})", constant());
    }
    if (choice == 2 && pick(3) == 0) {
      const char* operation = plain[pick(plain.size())];
      const std::array others{any(Type::Int, depth - 1), any(Type::Int, 0), any(Type::Int, 0)};
      Text chain = bind("w32", "multiply({0}, {0})", others[0]);
      for (const Text& other : others) {
        chain = bind("w32", "{}({}, {})", operation, chain, other);
      }
      return chain;
    }
    if (choice <= 5) {
      const Text left = any(Type::Int, depth - 1);
      const Text right =
          choice == 5 ? fmt::format("{}:w32", 1 + pick(9)) : any(Type::Int, depth - 1);
      return choice == 5 ? bind("w32", "{}({}, {})", divisions[pick(divisions.size())], left, right)
             : choice == 2 ? bind("w32", "{}({}, {})", plain[pick(plain.size())], left, right)
                           : checked(checks[pick(checks.size())], left, right);
    }
    switch (choice) {
      case 6:
        return bind("w32", "select{{w32 object}}.0({})", any(Type::Pair, depth - 1));
      case 7:
        return bind("w32", "select{{mutable w32}}.0({})", any(Type::Ref, depth - 1));
      case 8: {
        const Text array = any(Type::Array, depth - 1);
        return bind("w32", "arraySub{{w32}}({}, {})", array, indexInto(array, depth - 1));
      }
      case 9:
        return bind("w32", "convertSigned({})", bind("w64", "length({})", any(Type::Array, 0)));
      default:
        return applyClosure(depth - 1);
    }
  }

  auto makeRecord(int depth) -> Text {
    const Text head = any(Type::Int, depth - 1);
    return bind("object", "construct{{w32 object}}({}, {})", head, any(Type::List, depth - 1));
  }

  auto make(Type type, int depth) -> Text {
    constexpr std::array orders{"lessSigned", "lessEqualSigned", "lessUnsigned", "identical"};
    switch (type) {
      case Type::Int:
        return makeInt(depth);
      case Type::Bool: {
        const Text left = any(Type::Int, depth - 1);
        const Text right = any(Type::Int, depth - 1);
        return pick(6) == 0 ? fmt::format("{}:w8", pick(2))
                            : bind("w8", "{}({}, {})", orders[pick(orders.size())], left, right);
      }
      case Type::Pair:
        return makeRecord(depth);
      case Type::List:
        return depth <= 0 || pick(3) == 0 ? "1:object"
               : pick(3) == 0
                   ? bind("object", "select{{w32 object}}.1({})", any(Type::Pair, depth - 1))
                   : makeRecord(depth);
      case Type::Closure: {
        const Text captured = any(Type::Int, depth - 1);
        return bind("object", "construct{{w32 w32}}(@c{}, {})", pick(2), captured);
      }
      case Type::Ref:
        return bind("object", "construct{{mutable w32}}({})", any(Type::Int, depth - 1));
      default:
        return bind("object", "arrayNew{{w32}}({})",
                    bind("w64", "foreignCall{{input: w64}}({}:w64)", 2 + pick(4)));
    }
  }

  auto finishCall(const Text& call, Type type) -> Text {
    const Text next = fresh();
    const Text result = fresh();
    emit("call {} {} {}{} {}({}: {}):", call, next, handler_.empty() ? "" : "else ", handler_, next,
         result, repOf(type));
    return known(result, type);
  }

  // Every call passes a smaller budget, and a function with none left calls nothing.
  auto callText(size_t callee, int depth) -> Text {
    const Text first = any(signatures_[callee].parameters[0], depth);
    const Text second = any(signatures_[callee].parameters[1], depth);
    return fmt::format("@f{}({}, {}, {})", callee, budget_, first, second);
  }

  auto calleeFor(Type type) -> size_t {
    const size_t first = pick(functionCount);
    for (size_t step = 0; !budget_.empty() && step < functionCount; ++step) {
      if (signatures_[(first + step) % functionCount].result == type) {
        return (first + step) % functionCount;
      }
    }
    return functionCount;
  }

  auto handled(Type type, int depth, const Body& body) -> Text {
    const Text handler = fresh();
    const Text done = fresh();
    const size_t outer = scope_.size();
    const Text around = std::exchange(handler_, handler);
    emit("jump {}({})", done, body());
    handler_ = around;
    scope_.resize(outer);
    emit("{}({}: object):", handler, fresh());
    emit("jump {}({})", done, any(type, depth - 2));
    scope_.resize(outer);
    const Text result = fresh();
    emit("{}({}: {}):", done, result, repOf(type));
    return known(result, type);
  }

  auto loop(Type type, int depth) -> Text {
    const bool up = pick(2) == 0;
    const Text limit = bind("w32", "and({}, 3:w32)", any(Type::Int, 0));
    const Text start = any(type, depth);
    const std::array labels{fresh(), fresh(), fresh()};
    const Text counter = known(fresh(), Type::Int);
    const Text state = known(fresh(), type);
    const size_t outer = scope_.size();
    emit("jump {0}({1}, {2}) {0}({3}: w32, {4}: {5}):", labels[0], up ? "0:w32" : limit, start,
         counter, state, repOf(type));
    const Text more = up ? bind("w8", "lessSigned({}, {})", counter, limit)
                         : bind("w8", "lessEqualSigned(0:w32, {})", counter);
    emit("branch {0} {1} else {2} {1}:", more, labels[1], labels[2]);
    effect(depth);
    const Text next = any(type, depth);
    emit("jump {}({}, {})", labels[0],
         checked(up ? "checkedAdd" : "checkedSubtract", counter, "1:w32"), next);
    emit("{}:", labels[2]);
    scope_.resize(outer);
    return state;
  }

  void show(Type type, Text value) {
    if (type == Type::Pair || type == Type::Closure || type == Type::Ref) {
      value = bind("w32", "select{{{}}}.{}({})",
                   type == Type::Pair  ? "w32 object"
                   : type == Type::Ref ? "mutable w32"
                                       : "w32 w32",
                   type == Type::Closure ? 1 : 0, value);
    }
    if (type == Type::List) {
      const Text next = fresh();
      emit("call @showList({0}) {1} {1}:", value, next);
    } else if (type != Type::Array) {
      emit("foreignCall{{show: {}}}({})", type == Type::Bool ? "w8" : "w32", value);
    }
  }

  void effect(int depth) {
    const size_t choice = pick(4);
    if (choice == 0) {
      const Text ref = any(Type::Ref, depth - 1);
      emit("update{{mutable w32}}.0({}, {})", ref, any(Type::Int, depth));
    } else if (choice == 1) {
      const Text array = any(Type::Array, depth - 1);
      const Text index = indexInto(array, 0);
      emit("arrayUpdate{{w32}}({}, {}, {})", array, index, any(Type::Int, depth));
    } else {
      const Type type = anyType();
      show(type, any(type, depth));
    }
  }

  auto matchList(Type type, int depth) -> Text {
    const Text list = any(Type::List, depth);
    const auto full = [&] {
      known(bind("w32", "select{{w32 object}}.0({})", list), Type::Int);
      known(bind("object", "select{{w32 object}}.1({})", list), Type::List);
      return any(type, depth);
    };
    return join(
        type, "case{{1 1}} " + list + " [0: {}] else {}", [&] { return any(type, depth); }, full);
  }

  auto recent(Type type) -> Text {
    for (size_t index = scope_.size(); index-- > 0;) {
      if (scope_[index].type == type && pick(3) != 0) {
        return scope_[index].name;
      }
    }
    return hasGlobals_ && pick(3) == 0
               ? bind(repOf(type), "globalLoad{{g{}}}()", static_cast<int>(type))
               : known(make(type, 0), type);
  }

  auto any(Type type, int depth) -> Text {
    const auto inner = [&] { return any(type, depth - 1); };
    switch (depth <= 0 ? 0 : pick(12)) {
      case 0:
      case 1:
        return recent(type);
      case 2:
      case 3:
        return join(type, "branch " + any(Type::Bool, depth - 1) + " {} else {}", inner, inner);
      case 4:
        return matchList(type, depth - 1);
      case 5:
        return loop(type, depth - 1);
      case 6:
        return handled(type, depth - 1, inner);
      case 7:
        effect(depth - 1);
        return inner();
      case 8:
        if (const size_t callee = calleeFor(type); callee < functionCount) {
          return finishCall(callText(callee, depth - 1), type);
        }
        [[fallthrough]];
      default:
        return known(make(type, depth), type);
    }
  }

  void defineFunction() {
    const Signature& signature = signatures_[function_];
    scope_ = {{"a", signature.parameters[0]}, {"b", signature.parameters[1]}};
    emit("fun @f{}(budget: w32, a: {}, b: {}) -> ({}) {{", function_,
         repOf(signature.parameters[0]), repOf(signature.parameters[1]), repOf(signature.result));
    budget_.clear();
    const bool isLeaf = pick(3) == 0;
    if (!isLeaf) {
      emit("branch {} stop else go stop:", bind("w8", "identical(budget, 0:w32)"));
    }
    emit("return({})", any(signature.result, isLeaf ? 2 + static_cast<int>(pick(4)) : 0));
    if (!isLeaf) {
      scope_.resize(2);
      emit("go:");
      budget_ = bind("w32", "add(budget, -1:w32)");
      for (size_t count = pick(4); count > 0; --count) {
        effect(3);
      }
      for (size_t count = pick(4) == 0 ? 2 : 0; count > 0; --count) {
        show(signature.result, finishCall(callText(function_, 0), signature.result));
      }
      if (signature.result == Type::List && pick(2) == 0) {
        const Text head = any(Type::Int, 2);
        const Text tail = finishCall(callText(function_, 1), Type::List);
        emit("return({})", bind("object", "construct{{w32 object}}({}, {})", head, tail));
      } else if (pick(2) == 0) {
        emit("tail {}", callText(calleeFor(signature.result), 2));
      } else {
        emit("return({})", any(signature.result, 4));
      }
    }
    emit("}}");
  }

  std::mt19937 random_;
  std::array<Signature, functionCount> signatures_{};
  Text text_;
  std::vector<Variable> scope_;
  Text handler_;
  Text budget_;
  size_t function_ = 0;
  uint32_t names_ = 0;
  bool hasGlobals_ = false;
};

}  // namespace

auto randomProgram(uint32_t seed) -> std::string { return Generator(seed).run(); }

}  // namespace smelt::optimize::testing
