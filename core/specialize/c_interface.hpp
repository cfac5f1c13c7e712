// Expands `_import`, `_export`, `_symbol` and `_address`.
//
// C never calls Standard ML code. A reentrant import runs on a stack of its own, and returns early
// when C wants a callback; a loop here then makes an ordinary call of the exported closure, which
// resumes C. So every later stage sees all the calls that there are.
//
//   _import "f" reentrant                   _export "g"
//     waiting := start f (arguments)          fn body => register (g, fn waiting =>
//     while waiting != 0:                       result := body (arguments of waiting)
//       waiting := closureOf waiting waiting    resume waiting)
//     result
#pragma once

#include "core/specialize/builder.hpp"

namespace smelt::specialize {

// The keys of the functions that these make are derived from `key`.
auto expandImport(Builder& builder, Key key, const typed::exp::Import& import, Type type,
                  ExpId argument, bool inBasis) -> ExpId;
auto expandSymbol(Builder& builder, Key key, const typed::exp::Address& symbol, Type type) -> ExpId;

// The first steps of a handler, which tell the runtime where `exception` has come from.
auto keepHistory(Builder& builder, VarId exception) -> Bindings;

}  // namespace smelt::specialize
