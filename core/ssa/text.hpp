// The first-order IR as text. What is printed parses back, so a pass is tested on text.
//
//   main @main                                   // optional if it is called `main`
//   $one = {w32 object}(1:w32, 1:object)         // a static record; also `vector f64 "BYTES"`
//
//   fun @sum(list: object, total: w32) -> (w32) {    // `escapes` and `initialiser` precede `{`
//     case{1 1} list [0: done] else more             // {immediates boxed}, then any `packed`
//   done:
//     return(total)
//   more:
//     head: w32 = select{w32 object}.0(list)
//     checkedAdd(total, head) next else overflow
//   next(%1: w32):
//     tail: object = select{w32 object}.1(list)
//     tail @sum(tail, %1) at 3                       // `at` gives a transfer's place
//   overflow:
//     raise($one)
//   }
//
// Constants     -1:w32   0xff:w8   1.5:f64   1:object   @codeTag   $static   "bytes\0a"
// Shapes        {w32 object}   {#2 w32}   {mutable f64}   {unboxed 1 w32}   {closure w32 f64}
// Operations    construct{SHAPE}(..)   update{SHAPE}.0(r, x)   arraySub{w32}(a, i)
//               globalLoad{name}()     foreignAddress{errno}()
//               foreignCall{pure f: w32 signed, object elements f64, object content w32}(..)
// Transfers     jump b(x)   branch x yes else no   switch x [1: a, 2: b] else c
//               dispatch x [@f: a] else b   dispatch x [@f: a, @g: b]
//               call @f(x) next   call @f(x) next else handler
//               call *(tag, x) next   tail *(tag, x)   unreachable
//
// After `@`, and for a global or a C function, a name may be quoted. A key is `keyOf` the name.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "core/ssa/ir.hpp"

namespace smelt::ssa {

auto print(const Program& program) -> std::string;
// Only some of its functions, for reading; this does not parse back.
auto print(const Program& program, const std::function<bool(Key)>& isShown) -> std::string;

// Types that a stage has for its output, which are shown in place of representations.
class Annotations {
 public:
  using FunctionNamer = std::function<std::string(Key)>;

  virtual ~Annotations() = default;
  // The function by whose name a code tag is shown.
  virtual auto codeOf(Key tag) const -> Key = 0;
  // The next three are about this function.
  virtual void enter(const Function& function) = 0;
  virtual auto typeOf(ValueId value) -> std::string = 0;
  virtual auto resultType(size_t index) -> std::string = 0;
  // What to write before an operand, if anything. The transfer comes after the block's
  // instructions, and a call's results after its arguments.
  virtual auto coercionOf(BlockId block, size_t instruction, size_t operand) -> std::string = 0;
  // It is asked for last, and shown first.
  virtual auto declarations(const FunctionNamer& nameOf) -> std::string = 0;
};

// This does not parse back either.
auto print(const Program& program, Annotations& annotations) -> std::string;

// Its text starts with `LINE:COLUMN: `.
struct ParseError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

auto parse(std::string_view text) -> Program;

}  // namespace smelt::ssa
