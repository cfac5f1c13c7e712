"""The seventh layer of the generator: heavy values with top-level names, and their uses.

The reference program declares them inside one `let`, where each dies with its last use. Wherever a
program calls `probe`, the optimised one may not have much more alive. A function that names a heavy
value is only ever called: higher-order.md says why one that is passed around keeps it longer.
"""

from typing import NamedTuple

from differential.scope import Scope
from differential.terms import INT, Node, Type, either
from differential.threads import Threads


class Holder(NamedTuple):
    """How to make a value from the integer `{n}`, and to get an integer from the value `{x}`."""
    make: str
    uses: tuple[str, ...]
    # Makes another of its kind, which holds less or more.
    derive: str = ""


HOLDERS = (
    Holder("ballast {n}", ("weigh {x}",)),
    Holder("({n}, ballast {n})", ("#1 {x} + weigh (#2 {x})",)),
    Holder("hide (SOME (ballast {n}))", ("weigh (valOf {x})",), "Option.map (fn b => b) {x}"),
    Holder("[ballast {n}, ballast 2, ballast 3]", ("foldl (fn (b, n) => n + weigh b) 0 {x}",),
           "ballast 4 :: tl {x}"),
    Holder("ref (ballast {n})", ("weigh (!{x})", "({x} := ballast 5; weigh (!{x}))")),
    Holder("Array.array (2, ballast {n})",
           ("weigh (Array.sub ({x}, 1))", "(Array.update ({x}, 0, ballast 6); 0)")),
    Holder("let val b = ballast {n} in fn k => k + weigh b end", ("{x} 1",)),
    Holder("Heavy (ballast {n})", ("((raise {x}) handle Heavy b => weigh b)",)),
    *[Holder("cells {n}", ("walkCells ({x}, 2)", "walkCells ({x}, 7)"), "#2 (nextCell {x})"),
      Holder("promises {n}", ("walkPromises ({x}, 3)", "walkPromises ({x}, 6)"),
             "#2 (force {x})"),
      Holder("newQueue {n}", ("runQueue ({x}, 2)", "runQueue ({x}, 5)"))] * 2)

# Where a declaration may stand. `{name}` is a fresh name for a module.
SURROUNDINGS = (
    "$",
    "$",
    either("structure {name} = struct", "") + " $ " + either("end open {name}", ""),
    either("functor {name} () = struct", "") + " $ "
    + either("end structure {name} = {name} () open {name}", ""))


class Lasting(Threads):
    def __init__(self, seed: int, continuations: bool, threads: bool) -> None:
        super().__init__(seed, continuations, threads)
        self.lasting = self.chance(0.5)
        # Expressions of type `int`, each of which uses heavy values.
        self.heavy_uses: list[str] = []
        if self.lasting:
            self.add_forms({self.probed: 1})

    def probed(self, type: Type, scope: Scope, size: int) -> Node:
        """Its collection also shows a top-level value that is freed too early."""
        return self.compose("(probe (); $)", scope, size, type)

    def heavy_value(self) -> Node:
        """Named at once, beside another in a pattern, or hidden behind a function."""
        holder, name = self.pick(HOLDERS), self.fresh("v")
        made = holder.make.format(n=f"({self.between(0, 9)} + zero)")
        names = [name]
        text = f"val {name} = {made}"
        if self.chance(0.2):
            names.append(self.fresh("v"))
            text = f"val ({name}, {names[1]}) = ({made}, {made})"
        elif holder.derive and self.chance(0.4):
            names.append(self.fresh("v"))
            text += f"\nval {names[1]} = {holder.derive.format(x=name)}"
        uses = [f"({use.format(x=each)})" for each in names for use in holder.uses]
        if self.chance(0.25):
            function = self.fresh("f")
            text = f"local {text}\nin fun {function} () = {self.pick(uses)} end"
            uses = [f"({function} ())"]
        self.heavy_uses += uses
        return Node(text)

    def heavy_function(self) -> Node:
        name, use = self.fresh("f"), self.pick_late(self.heavy_uses)
        self.heavy_uses.append(f"({name} (1 + zero))")
        return Node(self.pick((f"fun {name} n = n + {use}",
                               f"fun {name} n = if n = 0 then {use} else 1 + {name} (n - 1)",
                               f"fun {name} n = (probe (); {use} before probe ())")))

    def heavy_use(self, scope: Scope) -> Node:
        first, second = self.pick_late(self.heavy_uses), self.pick(self.heavy_uses)
        step = self.pick((f"note {first}", f"(note {first}; probe (); note {second})",
                          f"note (if $ > 0 then {first} else {second})",
                          f"(note $ handle _ => note {first}; probe ())"))
        value = self.compose(step, scope, 6, *[INT] * step.count("$"))
        return Node("val () = ($ handle e => seeExn e; report ())", [value])

    def heavy_steps(self, scope: Scope, nodes: list[Node]) -> None:
        for _ in range(self.between(1, 3) if self.lasting else 0):
            if not self.heavy_uses or self.chance(0.3):
                node = self.heavy_value()
            else:
                node = self.heavy_function() if self.chance(0.25) else self.heavy_use(scope)
            nodes.append(Node(self.pick(SURROUNDINGS).format(name=self.fresh("M")), [node]))
            if self.chance(0.7):
                nodes.append(Node("val () = probe ()"))
