"""The numeric types with their edges, and the operations of the Basis Library that programs use.

Only operations whose result the specification fixes are here. Four made-up argument types ask for
particular values: `index` and `count` are small integers, `shift` is a shift's distance, and
`T stored` is a value of type T that goes into a ref or an array.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from differential.terms import Operation, Type, operation


class Number(NamedTuple):
    structure: str
    # `int`, `word` or `real`.
    kind: str
    # 0 for IntInf.
    bits: int

    @property
    def type(self) -> Type:
        return Type(self.kind if self.structure in ("Int", "Word", "Real")
                    else f"{self.structure}.{self.kind}")

    @property
    def bounds(self) -> tuple[int, int]:
        if self.kind == "word":
            return 0, 2 ** self.bits - 1
        half = 2 ** ((self.bits or 130) - 1)
        return -half, half - 1

    def constant(self, value: int) -> str:
        return f"0wx{value:X}" if self.kind == "word" else str(value).replace("-", "~")

    def observer(self) -> str:
        if self.kind == "real":
            return f"(seeReal o {self.structure}.toLarge)"
        if self.kind == "word":
            return f"(mix o {self.structure}.toLarge)"
        return "seeLarge" if self.bits == 0 else f"(seeLarge o {self.structure}.toLarge)"


WIDTHS = (8, 16, 64)
ODD_WIDTHS = (*range(2, 8), *range(9, 16), *range(17, 32))
DEFAULT_INT = Number("Int", "int", 32)
USUAL_NUMBERS = [
    DEFAULT_INT, Number("Word", "word", 32), Number("IntInf", "int", 0), Number("Real", "real", 64),
    Number("Real32", "real", 32), *(Number(f"Int{bits}", "int", bits) for bits in WIDTHS),
    *(Number(f"Word{bits}", "word", bits) for bits in WIDTHS)]
ODD_NUMBERS = [Number(f"{kind.title()}{bits}", kind, bits)
               for kind in ("int", "word") for bits in ODD_WIDTHS]
NUMBERS = {number.type: number for number in USUAL_NUMBERS + ODD_NUMBERS}

ORDINARY_REALS = ("0.0", "1.0", "~1.0", "2.0", "0.5", "~0.5", "1.5", "2.5", "~2.5", "0.1", "3.0",
                  "10.0", "1E10", "1E~10", "~0.0")
EDGE_REALS = ("2147483647.0", "2147483647.5", "2147483648.0", "~2147483648.0", "~2147483648.5",
              "~2147483649.0", "16777217.0", "4503599627370497.0", "9007199254740993.0",
              "9223372036854775808.0", "~9223372036854775808.0", "0.49999999999999994")
NAMED_REALS = ("posInf", "negInf", "maxFinite", "minPos", "minNormalPos")
SHIFTS = (0, 1, 2, 3, 7, 8, 15, 16, 30, 31, 32, 33, 63, 64, 65)


@functools.cache
def edges(number: Number) -> list[int]:
    """The ends of its range, and the places where a narrower or a tagged integer ends."""
    least, most = number.bounds
    powers = [2 ** bits for bits in (7, 8, 15, 16, 31, 32, 62, 63, 64)]
    near = {sign * power + step for power in powers for sign in (1, -1) for step in (-1, 0)}
    ends = [least, least, least + 1, most - 1, most, most, most // 2, most // 2 + 1, -1]
    return [value for value in sorted(near) + ends * 2 if least <= value <= most]


def arithmetic(number: Number) -> Iterator[Operation]:
    name, t = number.structure, number.type
    unary, binary = f"{t} => {t}", f"{t}, {t} => {t}"
    overflow = "Overflow" if number.kind == "int" and number.bits else ""
    for symbol in ("<", "<=", ">", ">="):
        yield operation(f"($ : {t}) {symbol} $", f"{t}, {t} => bool")
    for symbol in "++--*":
        clip = "clipLarge " if number.bits == 0 else ""
        yield operation(f"{clip}(($ : {t}) {symbol} $)", binary, overflow)
    yield operation(f"{name}.~ $", unary, overflow)
    if number.kind != "word":
        yield operation(f"{name}.abs $", unary, overflow)
    if number.kind == "real":
        yield operation(f"($ : {t}) / $", binary)
        for function in ("Math.sqrt", "realFloor", "realCeil", "realTrunc"):
            yield operation(f"{name}.{function} $", unary)
        for function in ("==", "!=", "unordered"):
            yield operation(f"{name}.{function} ($, $)", f"{t}, {t} => bool")
        for function in ("isNan", "isFinite"):
            yield operation(f"{name}.{function} $", f"{t} => bool")
        return
    yield operation(f"($ : {t}) = $", f"{t}, {t} => bool")
    yield operation(f"clipString ({name}.toString $)", f"{t} => string")
    for function in ("div", "mod", "quot", "rem")[:4 if number.kind == "int" else 2]:
        yield operation(f"{name}.{function} ($, $)", binary, "Div")
    for function in ("min", "max"):
        yield operation(f"{name}.{function} ($, $)", binary)
    if number.kind == "word" or number.bits == 0:
        for function in ("andb", "orb", "xorb"):
            yield operation(f"{name}.{function} ($, $)", binary)
        yield operation(f"{name}.notb $", unary)
        yield operation(f"{name}.~>> ($, $)", f"{t}, shift => {t}")
    if number.kind == "word":
        for function in ("<<", ">>"):
            yield operation(f"{name}.{function} ($, $)", f"{t}, shift => {t}")
    elif number.bits == 0:
        yield operation("clipLarge (IntInf.<< ($, $))", f"{t}, shift => {t}")


def conversions(source: Number, target: Number) -> Iterator[Operation]:
    old, new = source.structure, target.structure
    forms = {
        ("int", "int"): [f"{new}.fromLarge ({old}.toLarge $)", f"{new}.fromInt ({old}.toInt $)"],
        ("int", "word"): [f"{new}.fromLargeInt ({old}.toLarge $)",
                          f"{new}.fromInt ({old}.toInt $)"],
        ("int", "real"): [f"{new}.fromInt ({old}.toInt $)"],
        ("word", "int"): [f"{new}.fromLarge ({old}.toLargeInt{x} $)" for x in ("", "X")]
        + [f"{new}.fromInt ({old}.toInt{x} $)" for x in ("", "X")],
        ("word", "word"): [f"{new}.fromLarge ({old}.toLarge{x} $)" for x in ("", "X")],
        ("real", "int"): [f"{new}.fromInt ({old}.{rounding} $)"
                          for rounding in ("floor", "ceil", "trunc", "round")],
        ("real", "real"): [f"{new}.fromLarge IEEEReal.TO_NEAREST ({old}.toLarge $)"],
    }
    for form in forms.get((source.kind, target.kind), []):
        yield operation(form, f"{source.type} => {target.type}",
                        "Overflow" if "int" in (source.kind, target.kind) else "")


@functools.cache
def numeric_operations(source: Number, target: Number) -> list[Operation]:
    return list(arithmetic(source) if source == target else conversions(source, target))


GENERAL = [operation(*row) for row in (
    ("not $", "bool => bool"),
    ("$ andalso $", "bool, bool => bool"),
    ("$ orelse $", "bool, bool => bool"),
    ("$ = $", "''a, ''a => bool"),
    ("$ <> $", "''a, ''a => bool"),
    ("String.< ($, $)", "string, string => bool"),
    ("Char.<= ($, $)", "char, char => bool"),
    ("null $", "'a list => bool"),
    ("isSome $", "'a option => bool"),
    ("List.exists $ $", "'a -> bool, 'a list => bool"),
    ("ord $", "char => int"),
    ("size $", "string => int"),
    ("length $", "'a list => int"),
    ("Array.length $", "'a array => int"),
    ("chr $", "int => char", "Chr"),
    ("Char.toUpper $", "char => char"),
    ("String.sub ($, $)", "string, index => char", "Subscript"),
    ("str $", "char => string"),
    ("clipString ($ ^ $)", "string, string => string"),
    ("String.substring ($, $, $)", "string, index, index => string", "Subscript"),
    ("implode $", "char list => string"),
    ("exnName $", "exn => string"),
    ("Fail $", "string => exn"),
    ("clipList (explode $)", "string => char list"),
    ("$ :: $", "'a, 'a list => 'a list"),
    ("clipList ($ @ $)", "'a list, 'a list => 'a list"),
    ("rev $", "'a list => 'a list"),
    ("map $ $", "'b -> 'a, 'b list => 'a list"),
    ("List.filter $ $", "'a -> bool, 'a list => 'a list"),
    ("List.mapPartial $ $", "'b -> 'a option, 'b list => 'a list"),
    ("List.tabulate ($, $)", "count, int -> 'a => 'a list"),
    ("Option.map $ $", "'b -> 'a, 'b option => 'a option"),
    ("List.find $ $", "'a -> bool, 'a list => 'a option"),
    ("Array.array ($, $)", "count, 'a => 'a array"),
    ("Array.fromList $", "'a list => 'a array"),
    ("Array.vector $", "'a array => 'a vector"),
    ("Vector.update ($, $, $)", "'a vector, index, 'a => 'a vector", "Subscript"),
    ("$ o $", "'c -> 'b, 'a -> 'c => 'a -> 'b"),
    ("app $ $", "'a -> unit, 'a list => unit"),
    ("Array.appi $ $", "int * 'a -> unit, 'a array => unit"),
    ("Array.update ($, $, $)", "'a array, index, 'a stored => unit", "Subscript"),
    ("Array.copy {src = $, dst = $, di = $}", "int array, int array, index => unit", "Subscript"),
    ("$ := $", "'a ref, 'a stored => unit"),
    ("! $", "'a ref => 'a"),
    ("hide $", "'a => 'a"),
    ("hd $", "'a list => 'a", "Empty"),
    ("getOpt ($, $)", "'a option, 'a => 'a"),
    ("$ before $", "'a, unit => 'a"),
    ("$ $", "'b -> 'a, 'b => 'a"),
    ("Vector.sub ($, $)", "'a vector, index => 'a", "Subscript"),
    ("foldl $ $ $", "'b * 'a -> 'a, 'a, 'b list => 'a"),
    ("foldr $ $ $", "'b * 'a -> 'a, 'a, 'b list => 'a"),
    ("Array.foldli $ $ $", "int * 'b * 'a -> 'a, 'a, 'b array => 'a"),
    ("Vector.foldr $ $ $", "'b * 'a -> 'a, 'a, 'b vector => 'a"),
)]
# What a sequence holds after a throw back into the function that fills it is unspecified.
WITHOUT_CONTINUATIONS = [operation(*row) for row in (
    ("Array.tabulate ($, $)", "count, int -> 'a => 'a array"),
    ("Vector.tabulate ($, $)", "count, int -> 'a => 'a vector"),
    ("Vector.map $ $", "'b -> 'a, 'b vector => 'a vector"),
    ("String.map $ $", "char -> char, string => string"),
)]
