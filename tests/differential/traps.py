"""The fourth layer of the generator: shapes in which an optimisation is right only just, or only
nearly. Chance alone builds them too seldom.
"""

from differential.library import NUMBERS
from differential.recursion import Recursion
from differential.scope import INDEX, Scope
from differential.terms import BOOL, UNIT, Node, Type, sequence

# How `step` gets at a closure that this or another of its calls has made. Each captures `{v}`.
CLOSURE_ROUTES = (
    "fun {step} (n, {v}, old) = let fun new () = $\n"
    "in if n = 0 then old () else ({see} (old ()); {step} (n - 1, $, {passed})) end\n"
    "fun start x = {step} (2, x, fn () => x)",
    "fun {step} (n, {v}, old) = let fun new () = $\n"
    "in case old of SOME f => {see} (f ()) | NONE => ();\n"
    "if n = 0 then {v} else {step} (n - 1, $, SOME new) end\n"
    "fun start x = {step} (2, x, NONE)",
    "val cell = ref NONE\nfun {step} (n, {v}) = let fun new () = $\n"
    "in if n = {turn} then cell := SOME new else ();\n"
    "if n = 0 then () else {see} ({step} (n - 1, $));\n"
    "case !cell of SOME f => f () | NONE => {v} end\n"
    "fun start x = {step} (2, x)",
    "fun {step} (n, {v}) = let fun new () = $\n"
    "in if n = 0 then new else let val f = {step} (n - 1, $) in {see} (f ()); {returned} end end\n"
    "fun start x = {step} (2, x) ()",
    "exception Carry of unit -> {type}\nfun {step} (n, {v}) = let fun new () = $\n"
    "in (if n = 0 then raise Carry new else {step} (n - 1, $))\n"
    "handle Carry f => if n = {turn} then raise Carry f else f () end\n"
    "fun start x = {step} (2, x) handle Carry _ => x",
    "fun {step} (n, {v}) = let fun new () = $\n"
    "fun twice (f, k) = if k = 0 then f () else ({see} (f ()); twice (f, k - 1))\n"
    "in if n = 0 then twice (new, 1) else ({see} ({step} (n - 1, $)); twice (new, n)) end\n"
    "fun start x = {step} (2, x)",
)


class Traps(Recursion):
    def __init__(self, seed: int, continuations: bool) -> None:
        super().__init__(seed, continuations)
        self.add_forms({self.old_closure: 1, self.aliases: 1, self.guarded_arithmetic: 2,
                        self.crowd: 1})

    def after(self, trap: Node, type: Type, scope: Scope, size: int) -> Node:
        """A trap observes its own values, and then gives way to an expression."""
        trap.type = UNIT
        return Node("($;\n$)", [trap, self.expression(type, scope, size // 3)])

    def old_closure(self, type: Type, scope: Scope, size: int) -> Node:
        """For Super-β: a closure is called where its variable may have been bound again."""
        held, name = self.pick(self.numbers).type, self.fresh("v")
        see = self.observer(held)
        route = self.pick(CLOSURE_ROUTES).format(
            step=self.fresh("step"), v=name, type=held, see=see, turn=self.between(0, 2),
            passed=self.pick(("new", "new", "old")), returned=self.pick(("new", "f")))
        inner = scope.with_value(name, held).repeated(4)
        body = Node(f"({see} {name}; $)", [self.expression(held, inner, size // 4)])
        values = [body, self.expression(held, inner, size // 4), self.expression(held, scope, 1)]
        return self.after(Node(f"(let {route}\nin {see} (start $) end)", values), type, scope, size)

    def aliases(self, type: Type, scope: Scope, size: int) -> Node:
        """Reads and writes of two cells that may be one, some of them within a call."""
        held = self.pick(self.numbers).type
        first, second, write = self.fresh("v"), self.fresh("v"), self.fresh("f")
        make, read, store = self.pick((
            ("ref $", "!{}", "{} := {}"),
            ("Array.array (4, $)", "Array.sub ({}, $)", "Array.update ({}, $, {})")))
        place = [INDEX] * read.count("$")
        see = self.observer(held)
        reads = [(f"{see} ({read.format(cell)})", place) for cell in (first, second)]
        writes = [*((store.format(cell, "$"), [*place, held]) for cell in (first, second)),
                  (f"ignore ({write} (1 + zero, $))", [held])]
        chosen = [self.pick(reads + writes) for _ in range(self.between(2, 6))] + reads
        steps = [self.compose(template, scope, 1, *types) for template, types in chosen]
        return self.after(Node(
            f"(let val {first} = $\nval {second} = if $ then {first} else $\n"
            f"fun {write} (n, x) = if n = 0 then ($; 0) else 1 + {write} (n - 1, x)\n"
            "in $ end handle Subscript => ())",
            [self.compose(make, scope, 1, held), self.compose("hide $", scope, 1, BOOL),
             self.compose(make, scope, 1, held),
             self.compose(store.format(second, "x"), scope, 1, *place), sequence(";\n", steps)]),
            type, scope, size)

    def guarded_arithmetic(self, type: Type, scope: Scope, size: int) -> Node:
        """A test or a remainder bounds a number, and arithmetic then ends at the edge or beyond."""
        number = self.pick([n for n in self.numbers if n.kind != "real"])
        least, most = number.bounds

        def near(value: int) -> str:
            return number.constant(max(least, min(most, value + self.between(-1, 1))))

        bound = self.integer(number)
        test = f"x {self.pick(('<', '<=', '>', '>=', '<>'))} {near(bound)}"
        if self.chance(0.3):
            test = f"x >= {near(min(0, bound))} andalso {test}"
        divide = self.pick(("div", "mod", "quot", "rem")[:4 if number.kind == "int" else 2])
        divisor = self.pick((abs(self.integer(number)), bound, self.between(2, 20)))
        value = self.pick((
            f"x + {near(most - bound)}", f"x - {near(bound - least)}", f"{near(most + bound)} - x",
            f"x * {near(most // (abs(bound) or 1))}", f"{number.structure}.~ x",
            f"{number.structure}.{divide} (x, {near(divisor)})",
            f"{number.structure}.{divide} (x, {near(divisor)}) + {near(most - divisor + 1)}"))
        tried = [near(self.pick((bound, bound, bound, divisor, -divisor, least, most)))
                 for _ in range(6)]
        see = self.observer(number.type)
        arms = self.pick((f"{value} else x", f"x else {value}"))
        return self.after(Node(
            f"(app (fn x : {number.type} => {see} (if {test} then {arms}) handle e => seeExn e)\n"
            "(hide [$]))", [sequence(", ", list(map(Node, tried)))]), type, scope, size)

    def crowd(self, type: Type, scope: Scope, size: int) -> Node:
        """More values than there are registers stay alive across an expression."""
        types = [self.some_type(scope), *(number.type for number in self.numbers)]
        values = [(self.fresh("v"), self.pick(types)) for _ in range(self.pick((3, 6, 18)))]
        made = [self.compose(f"val {name} : {held} = hide $", scope, 1, held)
                for name, held in values]
        seen = [Node(f"val () = {self.observer(held)} {name}") for name, held in values
                if held in NUMBERS or self.chance(0.5)]
        return Node("(let $\nval result = $\n$\nin result end)", [
            sequence("\n", made), self.expression(type, scope.with_values(values), size),
            sequence("\n", seen)])
