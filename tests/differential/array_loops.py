"""Random loops over arrays, for `vectorize`.

Each runs on several ranges, on arrays that are or are not the same one, and on values that are
small or near the limits. The program prints a hash of all that it leaves, also when it raises.
"""

import random
from typing import NamedTuple


class Element(NamedTuple):
    structure: str
    type: str
    # Templates, from an `int`, to one, and to a `Word64.word`.
    from_int: str
    to_int: str
    bits: str
    constants: tuple[str, ...]
    unary: tuple[str, ...]
    binary: tuple[str, ...]


def integer(name: str, width: int) -> Element:
    return Element(name, f"{name}.int", f"{name}.fromInt $", f"{name}.toInt $",
                   f"Word64.fromLargeInt ({name}.toLarge $)",
                   ("0", "1", "3", "~2", str(2 ** (width - 1) - 9)),
                   ("~ $", "abs $", "$ div 4", "$ mod 8"),
                   ("$ + $", "$ - $", "$ * $", f"{name}.min ($, $)", f"{name}.max ($, $)"))


def word(name: str) -> Element:
    return Element(name, f"{name}.word", f"{name}.fromInt $", f"{name}.toIntX $",
                   f"{name}.toLarge $", ("0w0", "0w1", "0w8", "0w133"),
                   (f"{name}.notb $", f"{name}.<< ($, 0w3)", f"{name}.>> ($, 0w5)",
                    f"{name}.~>> ($, 0w2)", "$ div 0w4", "$ mod 0w16", f"{name}.~ $"),
                   ("$ + $", "$ - $", "$ * $", f"{name}.andb ($, $)", f"{name}.orb ($, $)",
                    f"{name}.xorb ($, $)", f"{name}.min ($, $)", f"{name}.max ($, $)"))


def real(name: str) -> Element:
    return Element(name, f"{name}.real", f"{name}.fromInt $", f"{name}.trunc $",
                   f"realBits ({name}.toLarge $)", ("0.0", "1.5", "~0.1", "3e9"),
                   ("~ $", "abs $", f"{name}.Math.sqrt $", f"{name}.realFloor $"),
                   ("$ + $", "$ - $", "$ * $", "$ / $"))


INT = integer("Int32", 32)
ELEMENTS = (INT, INT, INT, integer("Int64", 64), integer("Int16", 16), word("Word8"), word("Word8"),
            word("Word16"), word("Word32"), word("Word64"), real("Real64"), real("Real64"),
            real("Real32"))

PRELUDE = """\
exception Stop
val state = ref 0w1 : Word32.word ref
fun random n =
  (state := !state * 0w1664525 + 0w1013904223; Word32.toInt (Word32.>> (!state, 0w8)) mod n)
fun realBits r =
  if Real.isNan r then 0w1 else PackWord64Little.subVec (PackRealLittle.toBytes r, 0)
fun mix (bits, hash) = Word64.xorb (hash * 0wx100000001b3, bits) + Word64.>> (hash, 0w29)
(*#noinline*) fun digest bits array = Array.foldl (fn (x, hash) => mix (bits x, hash)) 0w0 array
(*#noinline*) fun fill (make, extreme) run =
  Array.tabulate (if run mod 5 = 4 then 90 else 300, fn _ =>
    if run mod 3 = 2 andalso random 60 = 0 then extreme else make (random 120 - 30))
fun show (name, hash) = print (name ^ " " ^ Word64.toString hash ^ "\\n")
fun runs f = List.app (fn run => f (run, random 4, 20 + random 120, random 12 - 2)) \
(List.tabulate (12, fn run => run))
"""


class ArrayLoop:
    """A function of the arrays `a`, `b` and `c`, a range, an offset `d` and a value `x`."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.name = f"loop{seed}"
        first = self.random.choice(ELEMENTS)
        self.arrays = {name: first if self.random.random() < 0.7 else self.random.choice(ELEMENTS)
                       for name in "abc"}
        self.gathered = self.random.choice([*self.arrays.values(), INT])

    def fill(self, template: str, *parts: str) -> str:
        for part in parts:
            template = template.replace("$", f"({part})", 1)
        return template

    def index(self) -> str:
        return self.random.choice(("i",) * 12 + ("i + d", "i + 1", "to - i", "2 * i", "d + 2"))

    def converted(self, text: str, source: Element, target: Element) -> str:
        if source == target:
            return text
        if source.structure.startswith("Word") and target.structure.startswith("Word"):
            widen = self.random.choice(("toLarge", "toLargeX"))
            return f"{target.structure}.fromLarge ({source.structure}.{widen} ({text}))"
        if (source.structure, target.structure) == ("Real32", "Real64"):
            return f"Real32.toLarge ({text})"
        return self.fill(target.from_int, self.fill(source.to_int, text))

    def value(self, element: Element, depth: int) -> str:
        choice = self.random.random() * (1 if depth > 0 else 0.5)
        if choice < 0.35:
            array = self.random.choice("abc")
            read = f"Array.sub ({array}, {self.index()})"
            return self.converted(read, self.arrays[array], element)
        if choice < 0.5:
            constant = self.random.choice(element.constants)
            return self.random.choice((f"({constant} : {element.type})",
                                       self.converted("x", self.arrays["a"], element),
                                       self.fill(element.from_int, self.index())))
        if choice < 0.6:
            return (f"if {self.test(depth - 1)} then ({self.value(element, depth - 1)}) "
                    f"else ({self.value(element, depth - 1)})")
        template = self.random.choice(element.unary if choice < 0.7 else element.binary)
        return self.fill(template, *(self.value(element, depth - 1) for _ in range(2)))

    def test(self, depth: int) -> str:
        element = self.random.choice([*self.arrays.values(), INT])
        equal = "Real" not in element.structure
        relation = self.random.choice(("<", "<=", ">", ">=") + (("=", "<>") if equal else ()))
        return f"({self.value(element, depth)}) {relation} ({self.value(element, 0)})"

    def statement(self, depth: int) -> str:
        choice = self.random.random()
        if choice < 0.7 or depth == 0:
            array = self.random.choice("aabc")
            return f"Array.update ({array}, {self.index()}, {self.value(self.arrays[array], 2)})"
        if choice < 0.78:
            return f"if {self.test(0)} andalso i > 17 + d then raise Stop else ()"
        other = self.random.choice(("()", self.statement(depth - 1)))
        return f"if {self.test(1)} then ({self.statement(depth - 1)}) else ({other})"

    def gathering(self) -> str:
        step = self.fill(self.random.choice(self.gathered.binary[:2] * 2 + self.gathered.binary),
                         "sum", self.value(self.gathered, 1))
        return self.random.choice((step, step, f"if {self.test(0)} then {step} else sum"))

    def function(self) -> str:
        gathers = self.random.random() < 0.45
        body = [self.statement(2) for _ in range(self.random.randint(0 if gathers else 1, 2))]
        start, goes_on, following = self.random.choice((
            ("from", "i < to", "i + 1"), ("from", "i < to", "i + 1"), ("from", "i <= to", "i + 1"),
            ("from", "i <> to", "i + 1"), ("to", "i >= from", "i - 1")))
        body.append(f"loop ({following}, {self.gathering() if gathers else 'sum'})")
        arrays = ", ".join(f"{name} : {it.type} array" for name, it in self.arrays.items())
        return (f"(*#noinline*) fun {self.name} ({arrays}, from, to, d, x, sum) =\n"
                f"  let fun loop (i, sum : {self.gathered.type}) =\n"
                f"    if {goes_on} then (({'); ('.join(body)})) else sum\n"
                f"  in loop ({start}, sum) end\n")

    def driver(self) -> str:
        lines = []
        for name, element in self.arrays.items():
            made = (f"fill (fn k => {self.fill(element.from_int, 'k')}, "
                    f"{element.constants[-1]}) run")
            if name != "a" and element == self.arrays["a"]:
                made = f"if random 3 = 0 then a else {made}"
            lines.append(f"    val {name} = {made}")
        gathered = self.gathered
        sum = f"if run = 7 then {gathered.constants[-1]} else {self.fill(gathered.from_int, 'd')}"
        call = f"{self.name} (a, b, c, from, to, d, Array.sub (a, 5), {sum})"
        digests = ", ".join(f"digest (fn x => {self.fill(element.bits, 'x')}) {name}"
                            for name, element in self.arrays.items())
        return "\n".join([
            "val () = runs (fn (run, from, to, d) =>", "  let", *lines,
            f"    val (ending, result) = (\"ends\", {self.fill(gathered.bits, call)})",
            "      handle e => (exnName e, 0w0)",
            f"  in show (\"{self.name} \" ^ ending, foldl mix result [{digests}]) end)\n"])


def program_of(seeds: range) -> str:
    loops = [ArrayLoop(seed) for seed in seeds]
    return PRELUDE + "".join(loop.function() + loop.driver() for loop in loops)
