"""Programs that are very large in one way each, and programs that are past a limit.

Each works on `n`, which is 0 but unknown to the compiler, so that nothing is folded away.
"""

from collections.abc import Callable
from typing import NamedTuple

Files = dict[str, str]

START = "val n = length (CommandLine.arguments ())\n"


class Large(NamedTuple):
    # The first is the entry.
    files: Files
    output: str


def printing(declarations: str, expression: str, value: int) -> Large:
    return Large({"main.sml": f"{START}{declarations}\n"
                              f"val () = print (Int.toString ({expression}))\n"}, str(value))


def list_literal(size: int, prefix: str = "") -> Large:
    numbers = [i % 1000 for i in range(size)]
    elements = ",\n".join(f"{prefix}{number}" for number in numbers)
    return printing(f"val all = [{elements}]", "foldl op+ n all", sum(numbers))


def list_of_variables(size: int) -> Large:
    return list_literal(size, "n + ")


def long_sum(size: int) -> Large:
    terms = " +\n".join(f"x * {i}" if i % 2 else "x" for i in range(size))
    return printing(f"fun total x = {terms}", "total (n + 1)",
                    sum(i if i % 2 else 1 for i in range(size)))


def else_if_chain(size: int) -> Large:
    arms = "".join(f"if x < {3 * i} then x + {i} else\n" for i in range(size))
    return printing(f"fun grade x = {arms} 0", f"grade (n + {3 * size - 4}) + grade n",
                    4 * size - 4)


def long_let(size: int) -> Large:
    values = [0, 1]
    lines = []
    for i in range(2, size):
        lines.append(f"val v{i} = (v{i - 1} + v{i // 2} + {i}) mod 1000")
        values.append((values[-1] + values[i // 2] + i) % 1000)
    body = "\n".join(lines)
    return printing(f"fun chain v0 = let val v1 = v0 + 1\n{body}\nin v{size - 1} end", "chain n",
                    values[-1])


def let_of_functions(size: int) -> Large:
    body = "\n".join(f"fun f{i} y = if y > {i} then f{i // 2} (y - 1) else f{i - 1} y + x"
                     for i in range(1, size))
    return printing(f"fun chain x = let fun f0 y = y\n{body}\nin f{size - 1} (x - 1) end",
                    "chain (n + 1)", size - 1)


def wide_datatype(size: int) -> Large:
    constructors = "\n| ".join(f"C{i} of int" if i % 2 else f"C{i}" for i in range(size))
    makers = "\n| ".join(f"make {i} = C{i}" + " n" * (i % 2) for i in range(size))
    arms = "\n| ".join(f"C{i} x => x + {i}" if i % 2 else f"C{i} => {i}" for i in range(size))
    return printing(
        f"datatype t = {constructors}\nfun {makers} | make _ = C0\n"
        f"fun number c = case c of {arms}\n"
        f"val all = List.filter (fn c => c <> make n) (List.tabulate ({size}, make))",
        "foldl op+ 0 (map number all)", sum(range(size)))


def case_on_strings(size: int) -> Large:
    arms = "".join(f'"word{i}" => {i}\n| ' for i in range(size))
    return printing(f"fun number s = case s of {arms}_ => 0\n"
                    f'val all = List.tabulate ({size}, fn i => "word" ^ Int.toString i)',
                    "foldl op+ n (map number all)", sum(range(size)))


def functions_to_one_call(size: int) -> Large:
    functions = "\n".join(f"fun f{i} x = x + {i}" for i in range(size))
    names = ",\n".join(f"f{i}" for i in range(size))
    return printing(f"{functions}\nval all = [{names}]", "foldl (fn (f, x) => f x) n all",
                    sum(range(size)))


def combinators(size: int) -> Large:
    """Each parser is a closure that holds earlier ones, and all become static data."""
    lines = ["""type parser = string * int -> int option
fun char c (s, i) = if i < size s andalso String.sub (s, i) = c then SOME (i + 1) else NONE
fun seq (p : parser, q : parser) (s, i) = case p (s, i) of NONE => NONE | SOME j => q (s, j)
fun alt (p : parser, q : parser) at = case p at of NONE => q at | found => found
fun lift f (p : parser) at = case p at of NONE => NONE | SOME j => SOME (f j)
val p0 = char #"a\""""]
    for i in range(1, size):
        forms = (f'alt (p{i - 1}, seq (char #"b", p{i // 2}))',
                 f'alt (seq (char #"c", p{i // 3}), p{i - 1})',
                 f"lift (fn j => j + {i}) p{i - 1}")
        lines.append(f"val p{i} = {forms[i % 3]}")
    return printing("\n".join(lines), f'valOf (p{size - 1} ("a", n))', 1 + sum(range(2, size, 3)))


def functions_passing_closures(size: int) -> Large:
    """Each closure reaches each call, so the flow sets together grow as the square of the size."""
    def function(i: int) -> str:
        arms = "".join(
            f"{turn} => f{(i * (2 * turn + 1) + turn + 1) % size} (m - 1, "
            f"if m > 100 then k else fn x => x + {turn}, if m > 200 then h else fn g => g m) + h k"
            " | " for turn in range(3))
        return (f"f{i} (m, k : int -> int, h : (int -> int) -> int) =\n"
                f"  if m = 0 then 0 else case m mod 3 of {arms}_ => 0")

    # Each call adds what the one before it passed on.
    return printing("fun " + "\nand ".join(map(function, range(size))),
                    "f0 (n + 9, fn x => x, fn g => g 0)", sum(m + m % 3 for m in range(2, 10)))


def signature_tower(size: int) -> Large:
    """Each signature holds the one before twice, so as trees they double."""
    signatures = "".join(f"signature S{i} = sig structure A : S{i - 1} structure B : S{i - 1} "
                         "sharing A = B end\n" for i in range(1, size + 1))
    functors = "".join(f"functor F{i} (X : S{i - 1}) : S{i} = "
                       "struct structure A = X structure B = X end\n"
                       f"structure M{i} = F{i} (M{i - 1})\n" for i in range(1, size + 1))
    deepest = f"M{size}." + "A.B." * (size // 2)
    return printing("signature S0 = sig type t val x : t val get : t -> int end\n"
                    f"{signatures}structure M0 = struct type t = int val x = n + 7 "
                    f"fun get y = y end\n{functors}", f"{deepest}get {deepest}x", 7)


def many_files(size: int) -> Large:
    sources = {"m0.sml": f"{START}structure M0 = struct fun f x = x end\n"}
    for i in range(1, size):
        sources[f"m{i}.sml"] = (f"structure M{i} = struct\n  val k = n + {i}\n"
                                f"  fun f x = M{i - 1}.f x + k\nend\n")
    sources["last.sml"] = f"val () = print (Int.toString (M{size - 1}.f n))\n"
    entry = "\n".join(["$(SML_LIB)/basis/basis.mlb", *sources])
    return Large({"main.mlb": entry, **sources}, str(sum(range(size))))


# Each with its full size.
LARGE: dict[Callable[[int], Large], int] = {
    list_literal: 100_000, list_of_variables: 100_000, long_sum: 10_000, else_if_chain: 2_000,
    long_let: 10_000, let_of_functions: 10_000, wide_datatype: 5_000, case_on_strings: 2_000,
    functions_to_one_call: 5_000, combinators: 4_000, functions_passing_closures: 400,
    signature_tower: 200, many_files: 2_000}
# The size of what flow analysis must find grows as the square of theirs.
QUADRATIC = {functions_passing_closures}


class Excess(NamedTuple):
    make: Callable[[], Files]
    # A regular expression for the error.
    error: str


def alone(text: str) -> Files:
    return {"main.sml": text}


def nested(before: str, opening: str, middle: str, closing: str, after: str = "") -> Excess:
    depth = 200_000
    return Excess(lambda: alone(before + opening * depth + middle + closing * depth + after),
                  "nest.* limit|limit.* nest")


def doubling(first: str, step: str, last: str, count: int) -> Files:
    """`step` defines number {i} in terms of number {h}."""
    steps = "".join(step.format(i=i, h=i - 1) + "\n" for i in range(1, count + 1))
    return alone(f"{first}\n{steps}{last}\n")


PAST_A_LIMIT = {
    "file": Excess(lambda: alone(" " * (65 << 20)), "limit is 64 MB"),
    "included file": Excess(lambda: {"main.mlb": "a.sml", "a.sml": " " * (65 << 20)},
                            "limit is 64 MB"),
    "parentheses": nested("val x = ", "(", "1", ")"),
    "unclosed lists": nested("val x = ", "[", "", ""),
    "operators": nested("val x = ", "1 + ", "1", ""),
    "conses": nested("val x = ", "1 :: ", "nil", ""),
    "arguments": nested("fun g f = f", " 1", "", ""),
    "else if": nested("val x = ", "if true then 1 else ", "1", ""),
    "fn": nested("val x = ", "fn _ => ", "1", ""),
    "let": nested("val x = ", "let val y = ", "1", " in y end"),
    "handle": nested("val x = ", "1 handle _ => ", "1", ""),
    "annotations": nested("val x = 1", " : int", "", ""),
    "patterns": nested("val ", "(SOME ", "x", ")", " = NONE"),
    "arrows": nested("type t = ", "int -> ", "int", ""),
    "type applications": nested("type t = int", " list", "", ""),
    "local": nested("", "local in ", "", " end"),
    "structures": nested("", "structure S = struct ", "", " end"),
    "signatures": nested("signature S = ", "sig structure S : ", "sig end", " end"),
    "ML Basis": Excess(lambda: {"main.mlb": "local in " * 200_000 + " end" * 200_000},
                       "nest.* limit|limit.* nest"),
    "ML Basis files": Excess(lambda: {f"{i}.mlb": f"{i + 1}.mlb" for i in range(2100)},
                             "ML Basis files.* limit"),
    "inferred type": Excess(lambda: doubling("fun f0 x = (x, x)", "fun f{i} x = f{h} (f{h} x)",
                                             "val x = f8 1", 8), "type.* limit"),
    "abbreviated type": Excess(lambda: doubling("type t0 = int", "type t{i} = t{h} * t{h}",
                                                "fun f (x : t60) = x = x", 60), "type.* limit"),
    "specialised type": Excess(lambda: doubling(
        "fun f0 x = !(ref x)", "fun f{i} x = #1 (f{h} (x, x))",
        'val () = print (f40 (fn x => x) "")', 40), "type.* limit"),
    "nested wrappers": Excess(lambda: alone(
        "datatype 'a t = T of 'a * 'a\n"
        f"val r : bool{' t' * 40} option ref = ref NONE\n"
        "val () = case !r of SOME x => r := SOME x | NONE => ()"), "type.* limit"),
    "functor applications": Excess(lambda: doubling(
        "functor F0 () = struct val x = ref 1 end",
        "functor F{i} () = struct local structure A = F{h} () structure B = F{h} () in end end",
        "structure S = F40 ()", 40), "functor.* limit|limit.* functor"),
    "or-patterns": Excess(lambda: {"main.mlb": 'ann "allowOrPats true" in a.sml end',
                                   "a.sml": "datatype t = A | B fun f (" +
                                            ", ".join(["(A | B)"] * 40) + ") = A"}, "limit"),
    "instances": Excess(lambda: doubling(
        "fun f0 x = print \"\"", "fun f{i} x = (f{h} [x]; f{h} (SOME x))", "val () = f40 1", 40),
        "instances.* limit|limit.* instances"),
}
