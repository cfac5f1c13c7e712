"""The seventh layer of the generator: heavy values with top-level names, and their uses.

The reference program declares them inside one `let`, where each dies with its last use. Wherever a
program calls `probe`, the optimised one may not have much more alive. Functions that name heavy
values are called, passed on, queued, run by threads and resumed by throws. Only the cases that
higher-order.md lists under "Top-level values" are left out.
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
    is_stream: bool = False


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
    *[Holder("cells {n}", ("walkCells ({x}, 2)", "walkCells ({x}, 7)"), "#2 (nextCell {x})",
             True),
      Holder("promises {n}", ("walkPromises ({x}, 3)", "walkPromises ({x}, 6)"),
             "#2 (force {x})", True),
      Holder("newQueue {n}", ("runQueue ({x}, 2)", "runQueue ({x}, 5)"), "", True)] * 2)

# A queue whose datatype gives it a flow set of its own. `{name}` runs it.
OWN_QUEUE = """datatype {name}t = {name}Job of unit -> int
val {name}Jobs = ref [{jobs}]
fun {name} () = case !{name}Jobs of [] => 0
| {name}Job f :: rest => ({name}Jobs := rest; note (f ()); probe (); {name} ())"""

# The declarations between these two run twice.
REWIND = ("val {name} : unit MLton.Cont.t option ref = ref NONE\n"
          "val () = callcc (fn k => {name} := SOME k)\n$\n"
          "val () = case !{name} of SOME k => ({name} := NONE; throw (k, ())) | NONE => ()")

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
        # Those of them that name a stream, themselves or through functions.
        self.stream_uses: list[str] = []
        # How to put the function `{f}` in a queue, and how to run that.
        self.queues = [("(addJob {f})", "(runJobs ())")]
        # Ways to call the function `{f}` as a value.
        self.routes = ["(hide {f} ())", "(foldl (fn (f, n) => n + f ()) 0 [{f}, fn () => 1])"]
        if threads:
            self.routes += ["(#1 (both ({f}, fn () => (probe (); pause (); probe ()))))",
                            "(resumeWith ({f}, ()))"]
        if continuations:
            self.routes += ["(callcc (fn k => 1 + throw (k, {f} ())))",
                            "(callcc (fn k => throw (k, {f})) ())"]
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
        self.stream_uses += uses if holder.is_stream else []
        return Node(text)

    def heavy_function(self) -> Node:
        name, use = self.fresh("f"), self.pick_late(self.heavy_uses)
        self.heavy_uses.append(f"({name} (1 + zero))")
        self.stream_uses += self.heavy_uses[-1:] if use in self.stream_uses else []
        return Node(self.pick((f"fun {name} n = n + {use}",
                               f"fun {name} n = if n = 0 then {use} else 1 + {name} (n - 1)",
                               f"fun {name} n = (probe (); {use} before probe ())")))

    def function_value(self, use: str) -> tuple[str, str]:
        """The declarations that it needs, and a function of type `unit -> int`."""
        name = self.fresh("f")
        declaration = f"fun {name} () = {use}\n"
        return self.pick((("", f"(fn () => {use})"), (declaration, name),
                          (declaration, f"(fn () => 1 + {name} ())")))

    def own_queue(self) -> Node:
        """With one job its call has one callee, which may then read only a stream."""
        name, is_alone = self.fresh("run"), self.stream_uses and self.chance(0.5)
        text, job = self.function_value(
            self.pick_late(self.stream_uses if is_alone else self.heavy_uses))
        jobs = f"{name}Job {job}" + ("" if is_alone else f", {name}Job (fn () => 1)")
        self.queues.append((f"({name}Jobs := {name}Job {{f}} :: !{name}Jobs; 0)", f"({name} ())"))
        self.heavy_uses.append(f"({name} ())")
        return Node(text + OWN_QUEUE.format(name=name, jobs=jobs)
                    + f"\nval () = note ({name} ())")

    def passed_function(self) -> Node:
        text, function = self.function_value(self.pick_late(self.heavy_uses))
        if self.chance(0.4):
            steps = [self.pick(self.routes).format(f=function)]
        else:
            add, run = self.pick(self.queues)
            steps = [add.format(f=function), run]
        self.heavy_uses += steps
        return Node(text + "\n".join(f"val () = (note {step}; probe ())" for step in steps))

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
            elif self.chance(0.6):
                node = self.pick((self.heavy_function, self.heavy_function, self.own_queue,
                                  self.passed_function, self.passed_function))()
            else:
                node = self.heavy_use(scope)
                if self.continuations and self.chance(0.3):
                    node = Node(REWIND.format(name=self.fresh("again")), [node])
            nodes.append(Node(self.pick(SURROUNDINGS).format(name=self.fresh("M")), [node]))
            if self.chance(0.7):
                nodes.append(Node("val () = probe ()"))
