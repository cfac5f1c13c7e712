"""The third layer of the generator: loops and recursive functions.

What makes each of them end is in its template, where the shrinker cannot change it.
"""

from differential.expressions import Expressions
from differential.library import DEFAULT_INT
from differential.scope import COUNT, Scope
from differential.terms import BOOL, INT, UNIT, Node, Operation, Type, arrow
from differential.values import Bound


class Recursion(Expressions):
    def __init__(self, seed: int, continuations: bool) -> None:
        super().__init__(seed, continuations)
        self.add_forms({self.counted_loop: 2, self.array_loop: 2, self.while_loop: 1})
        self.declarations += [self.group, self.group, self.structural, self.structural]

    def loop(self, counter: str, steps: tuple[str, str, str], type: Type, scope: Scope,
             inner: Scope, size: int) -> Node:
        """`steps` are the counter's first value, the test that ends it, and its next value."""
        first, test, following = steps
        state = type if self.chance(0.5) else self.some_type(scope)
        bound: Bound = [(whole := self.fresh("v"), state)]
        binder = self.binder(state, bound)
        inner = inner.with_values(bound).repeated(5)
        name = self.fresh("loop")
        ending = Node(whole) if state == type else self.expression(type, inner, size // 4)
        return Node(f"(let fun {name} ({counter}, {whole} as {binder} : {state}) : {type} =\n"
                    f"if {test} then $ else {name} ({following}, $)\nin {name} ({first}, $) end)",
                    [ending, self.expression(state, inner, size * 2 // 3 + 2),
                     self.expression(state, scope, size // 6)])

    def counted_loop(self, type: Type, scope: Scope, size: int) -> Node:
        """Up or down, at any width, and often at the end of the range, where it may overflow."""
        number = self.pick([n for n in self.numbers if n.kind != "real"])
        least, most = number.bounds
        low = self.pick((0, 0, 1, self.integer(number), most - 4, least))
        low = max(least, min(low, most))
        high = min(most, low + self.pick((0, 1, 2, 3, 4, 5, 9)))
        ends = [f"({self.pick(('', 'hide '))}{number.constant(end)} : {number.type})"
                for end in (low, high)]
        wraps = number.kind == "word" and (low == least or high == most)
        test, stride = ("=", 1) if wraps else self.pick((("=", 1), (">=", 1), (">", 1)))
        if number.kind == "int" and test != "=" and most > 3:
            stride = self.pick((1, 1, 2, 3))
        sign = "+"
        if self.chance(0.35):
            ends, test, sign = ends[::-1], test.replace(">", "<"), "-"
        counter = self.fresh("i")
        inner = scope.with_value(counter, number.type)
        if number == DEFAULT_INT:
            inner = inner._replace(counters=(*scope.counters, counter))
        steps = (ends[0], f"{counter} {test} {ends[1]}",
                 f"{counter} {sign} {number.constant(stride)}")
        return self.loop(counter, steps, type, scope, inner, size)

    def array_loop(self, type: Type, scope: Scope, size: int) -> Node:
        """Over the indices of a sequence, or one too many."""
        held = Type(self.pick(("array", "array", "vector")), (self.some_type(scope),))
        name, counter = self.fresh("v"), self.fresh("i")
        length = f"{held.name.title()}.length {name}"
        steps = self.pick((
            ("0", f"{counter} >= {length}", f"{counter} + 1"),
            ("0", f"{counter} = {length}", f"{counter} + 1"),
            ("0", f"{counter} > {length}", f"{counter} + 1"),
            ("1", f"{counter} >= {length} - 1", f"{counter} + 2"),
            (f"{length} - 1", f"{counter} < 0", f"{counter} - 1"),
            (length, f"{counter} <= 0", f"{counter} - 1")))
        inner = scope.with_value(counter, INT).with_value(name, held)._replace(
            counters=(*scope.counters, counter))
        # The element is read where the body uses it.
        inner = inner.with_operations([Operation(
            f"({held.name.title()}.sub ({name}, {counter}))", (), held.parts[0])] * 2)
        return Node(f"(let val {name} : {held} = $\nin $ end)", [
            self.expression(held, scope, size // 5),
            self.loop(counter, steps, type, scope, inner.with_types(*held.parts * 3), size)])

    def while_loop(self, type: Type, scope: Scope, size: int) -> Node:
        counter, name = self.fresh("i"), self.fresh("v")
        cell = Type("ref", (self.some_type(scope),))
        inner = scope.with_value(f"(!{counter})", INT).with_value(name, cell)
        body = inner._replace(counters=(*scope.counters, f"!{counter}")).repeated(4)
        return Node(
            f"(let val {counter} = ref 0 val {name} : {cell} = ref $\n"
            f"in while !{counter} < Int.min ($, 6)\n"
            f"do ($; {name} := $; {counter} := !{counter} + 1);\n$ end)",
            [self.expression(cell.parts[0], scope, 1), self.expression(COUNT, scope, 1),
             self.expression(UNIT, body, size // 4),
             self.expression(Type("stored", cell.parts), body, size // 2),
             self.expression(type, inner, size // 4)])

    def group(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        """Functions that call one another with a falling depth, often in tail position."""
        result = self.some_type(scope)
        members = [(self.fresh("f"), self.some_type(scope))
                   for _ in range(self.pick((1, 1, 2, 2, 3)))]
        before = self.steps
        clauses = []
        for name, parameter in members:
            depth, bound = self.fresh("n"), Bound()
            binder = self.binder(parameter, bound)
            inner = scope.with_value(depth, INT).with_values(bound)._replace(repeats=8)
            calls = [Operation(f"({callee} ({depth} - 1, $))", (type,), result, cost=150)
                     for callee, type in members]
            share = size // len(members)
            if self.chance(0.6):
                tails = [self.apply(self.pick(calls), {}, inner, share // 3) for _ in "ab"]
                step = Node("(if $ then $ else $)", [self.expression(BOOL, inner, 3), *tails])
            else:
                value = self.fresh("v")
                step = Node(f"(let val {value} = $ in $ end)", [
                    self.apply(self.pick(calls), {}, inner, share // 3),
                    self.expression(result, inner.with_operations(calls).with_value(value, result),
                                    share // 2)])
            clauses.append(Node(f"{name} ({depth}, {binder} : {parameter}) : {result} =\n"
                                f"if {depth} <= 0 then $ else $",
                                [self.expression(result, inner, share // 4), step]))
        cost, self.steps = (self.steps - before) // 4, before
        entries = [Operation(f"({name} (Int.min ($, 4), $))", (COUNT, type), result, cost=cost)
                   for name, type in members[:self.between(1, len(members))]]
        return (Node("fun " + "\nand ".join("$" * len(clauses)), clauses),
                scope.with_operations(entries * 2))

    def structural(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        """A clause for each constructor of a list or a datatype, which recurs on its parts."""
        trees = [type for type in scope.types if type.name in self.datatypes]
        source = (self.pick(trees) if trees and self.chance(0.6)
                  else Type("list", (self.some_type(scope),)))
        result = self.pick((source, Type("list", (self.some_type(scope),)), self.some_type(scope),
                            self.some_type(scope)))
        name = self.fresh("f")
        constructors = self.constructors(source, scope)
        before = self.steps
        clauses = []
        for constructor, argument in constructors:
            bound: Bound = []
            parts = () if not argument else argument.parts if argument.name == "*" else (argument,)
            binders = ", ".join(self.binder(part, bound) for part in parts)
            inner = scope.with_values(bound)._replace(repeats=4)
            calls = [f"({name} {part})" for part, type in bound if type == source]
            share = size // len(constructors) + 1
            if calls and result.name == "list" and self.chance(0.7):
                body = self.compose(f"($ :: {calls[0]})", inner, share, result.parts[0])
            else:
                values = [(self.fresh("v"), result) for _ in calls]
                bindings = " ".join(f"val {v} = {call}" for (v, _), call in zip(values, calls))
                body = self.compose(f"(let {bindings} in $ end)", inner.with_values(values), share,
                                    result)
            pattern = f"{constructor} ({binders})" if argument else constructor
            clauses.append(Node(f"{name} ({pattern} : {source}) : {result} = $", [body]))
        cost, self.steps = self.steps - before, before
        return (Node("fun " + "\n| ".join("$" * len(clauses)), clauses),
                scope.with_value(name, arrow(source, result), cost=cost + 1))
