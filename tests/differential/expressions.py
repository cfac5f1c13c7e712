"""The second layer of the generator: expressions and declarations that do not recur.

An expression is made for a wanted type, from a `size` that its parts share. Each is atomic or in
parentheses, so that it can stand anywhere.
"""

from collections.abc import Callable

from differential.library import (DEFAULT_INT, GENERAL, NUMBERS, ODD_NUMBERS, SHIFTS, USUAL_NUMBERS,
                                  WITHOUT_CONTINUATIONS, numeric_operations)
from differential.scope import COUNT, INDEX, SHIFT, Constructor, Scope
from differential.terms import (BOOL, EXN, INT, UNIT, Node, Operation, Type, arrow, product,
                                sequence)
from differential.values import PLAIN, Bound, Opaque, Values

# A call is left out where its cost, times the runs of the place, is more than this.
MOST_STEPS = 4000
ANY = Type("'any")

Form = Callable[[Type, Scope, int], Node]
Declaration = Callable[[Scope, int], tuple[Node, Scope]]


class Expressions(Values):
    def __init__(self, seed: int, continuations: bool) -> None:
        super().__init__(seed)
        self.continuations = continuations
        self.numbers = [DEFAULT_INT, *self.random.sample(USUAL_NUMBERS[1:], 2)]
        if self.chance(0.3):
            self.numbers.append(self.pick(ODD_NUMBERS))
        # By the name of the result's type.
        self.library: dict[str, list[Operation]] = {}
        numeric = [op for a in self.numbers for b in self.numbers
                   for op in numeric_operations(a, b)]
        for op in numeric + GENERAL + ([] if continuations else WITHOUT_CONTINUATIONS):
            self.library.setdefault(op.result.name, []).append(op)
        # The estimated steps of all that has been generated.
        self.steps = 0
        self.forms: list[Form] = []
        self.declarations: list[Declaration] = []
        self.add_forms({self.use: 14, self.primitive: 12, self.construct: 3, self.generic: 3,
                        self.conditional: 4, self.case: 4, self.let: 6, self.effect: 4,
                        self.handler: 2, self.raising: 1})
        if continuations:
            self.add_forms({self.capture: 3, self.reenter: 1})
        self.declarations += [self.value] * 4 + [self.result] * 3 + [self.function] * 3
        self.declarations += [self.exception]

    def add_forms(self, weights: dict[Form, int]) -> None:
        """Each program has its own mix, since some faults need much of one thing."""
        for form, weight in weights.items():
            self.forms += [form] * weight * self.pick((1, 1, 2, 3))

    def expression(self, type: Type, scope: Scope, size: int) -> Node:
        if type.name in ("index", "count", "shift", "stored"):
            return self.special(type, scope, size)
        self.steps += scope.repeats
        if size <= 1:
            node = self.leaf(type, scope)
        elif type not in NUMBERS and type.parts and self.chance(0.35):
            node = self.construct(type, scope, size - 1)
        else:
            node = self.pick(self.forms)(type, scope, size - 1)
        node.type = type
        return node

    def compose(self, template: str, scope: Scope, size: int, *types: Type) -> Node:
        shares = [self.random.random() + 0.2 for _ in types]
        unit = size / (sum(shares) or 1)
        return Node(template, [self.expression(type, scope, int(share * unit + 0.5))
                               for type, share in zip(types, shares)])

    def special(self, type: Type, scope: Scope, size: int) -> Node:
        """A value for one of the made-up types that `library` describes."""
        if type == SHIFT:
            return Node(f"({self.pick(('', '', 'hide '))}0w{self.pick(SHIFTS)})")
        if type == INDEX and scope.counters and self.chance(0.7):
            return Node(f"({self.pick_late(scope.counters)}{self.pick(('', '', ' + 1', ' - 1'))})")
        if type == INDEX and self.chance(0.1):
            return self.expression(INT, scope, size)
        if type in (INDEX, COUNT):
            if self.chance(0.3):
                return self.compose(f"($ mod {3 if type == INDEX else 6})", scope, size, INT)
            value = self.between(0, 2) if type == INDEX else self.between(0, 6)
            return Node(f"({value}{self.pick(('', ' + zero'))})")
        content = type.parts[0]
        if content.name == "->":
            return self.compose("(let val f = $ in fn x => (spend (); f x) end)", scope, size,
                                content)
        return (Node(self.simplest(content)) if self.holds_code(content)
                else self.expression(content, scope, size))

    def leaf(self, type: Type, scope: Scope) -> Node:
        if self.chance(0.7 if type in NUMBERS else 0.9):
            found = [op for op in scope.operations if op.result == type and not op.arguments]
            if found:
                chosen = self.pick_late(found)
                self.steps += chosen.cost * scope.repeats
                return Node(chosen.template)
        return self.construct(type, scope, 0)

    def apply(self, op: Operation, meaning: dict[Type, Type], scope: Scope, size: int) -> Node:
        """Chooses types for the variables that `meaning` leaves open."""
        for variable in op.variables:
            if variable not in meaning:
                chosen = self.some_type(scope)
                meaning[variable] = chosen if self.suits(variable, chosen) else INT
        self.steps += op.cost * scope.repeats
        types = [argument.replace(meaning) for argument in op.arguments]
        node = self.compose(op.template, scope, size, *types)
        if op.raises and self.chance(0.8):
            node.type = op.result.replace(meaning)
            return Node(f"($ handle {op.raises} => $)",
                        [node, self.expression(node.type, scope, 1)])
        return node

    def suits(self, variable: Type, type: Type) -> bool:
        return not variable.name.startswith("''") or self.has_equality(type)

    def apply_one_of(self, candidates: list[Operation], type: Type, scope: Scope,
                     size: int) -> Node:
        for _ in range(3 if candidates else 0):
            op = self.pick_late(candidates)
            meaning: dict[Type, Type] = {}
            if op.result.matches(type, op.variables, meaning) and all(
                    self.suits(*pair) for pair in meaning.items()):
                return self.apply(op, meaning, scope, size)
        return self.construct(type, scope, size)

    def affordable(self, scope: Scope) -> list[Operation]:
        most = max(1, MOST_STEPS // scope.repeats)
        return [op for op in scope.operations if op.cost <= most]

    def use(self, type: Type, scope: Scope, size: int) -> Node:
        found = [op for op in self.affordable(scope) if (op.arguments or op.cost > 1) and (
            op.result == type or (op.variables and op.result.matches(type, op.variables, {})))]
        return (self.apply_one_of(found, type, scope, size) if found
                else self.primitive(type, scope, size))

    def primitive(self, type: Type, scope: Scope, size: int) -> Node:
        if type.name not in self.library:
            return self.construct(type, scope, size)
        return self.apply_one_of([self.pick(self.library[type.name])], type, scope, size)

    def generic(self, type: Type, scope: Scope, size: int) -> Node:
        return self.apply_one_of([self.pick(self.library["'a"])], type, scope, size)

    def construct(self, type: Type, scope: Scope, size: int) -> Node:
        if type in NUMBERS or type in PLAIN:
            return Node(f"(hide {self.constant(type)})" if self.chance(0.3)
                        else self.constant(type))
        if type.name == "->":
            bound: Bound = []
            binder = self.binder(type.parts[0], bound)
            return self.compose(f"(fn {binder} : {type.parts[0]} => $)",
                                scope.with_values(bound).repeated(3), size, type.parts[1])
        if type.name == "*":
            return self.compose(f"({', '.join('$' * len(type.parts))})", scope, size, *type.parts)
        if type.is_record:
            fields = self.random.sample(list(zip(type.labels, type.parts)), len(type.parts))
            template = "{" + ", ".join(f"{label} = $" for label, _ in fields) + "}"
            return self.compose(template, scope, size, *(part for _, part in fields))
        if type.name in ("list", "array", "vector"):
            count = self.pick((0, 1, 2, 3, 3, 3, 4))
            elements = self.compose("", scope, size, *type.parts * count).children
            maker = "" if type.name == "list" else f"{type.name.title()}.fromList "
            return Node(f"({maker}[$] : {type})", [sequence(", ", elements)])
        constructors = self.constructors(type, scope)
        if not constructors:
            return Node(self.simplest(type))
        # A leaf ends, since it takes one that holds no value of its own type.
        recursive = type == EXN or type.name in self.datatypes
        name, argument = constructors[0] if size == 0 and recursive else self.pick(constructors)
        if argument is None:
            return Node(f"({name} : {type})")
        return self.compose(f"({name} $ : {type})", scope, size, argument)

    def conditional(self, type: Type, scope: Scope, size: int) -> Node:
        return self.compose("(if $ then $ else $)", scope, size, BOOL, type, type)

    def rules(self, source: Type, target: Type, scope: Scope, size: int, total: bool) -> Node:
        count = self.pick((1, 1, 2, 2, 3, 6))
        rules = []
        for number in range(count + total):
            bound: Bound = []
            pattern = self.pattern(source, scope, bound, 3 if number < count else 0)
            rules.append(self.compose(f"{pattern} => $", scope.with_values(bound),
                                      size // (count + total), target))
        return sequence("\n| ", rules)

    def case(self, type: Type, scope: Scope, size: int) -> Node:
        known = [op.result for op in scope.operations if not op.arguments and not op.variables
                 and op.result.name != "->"]
        source = self.pick_late(known) if known and self.chance(0.6) else self.some_type(scope)
        share = self.pick((1, 1, size // 2))
        return Node(f"(case $ : {source} of $)", [
            self.expression(source, scope, share),
            self.rules(source, type, scope, size - share, self.chance(0.95))])

    def let(self, type: Type, scope: Scope, size: int) -> Node:
        count = self.between(1, 1 + min(3, size // 6))
        declarations = []
        for _ in range(count):
            declaration, scope = self.pick(self.declarations)(scope, size // (count + 1))
            declarations.append(declaration)
        return Node("(let $\nin $ end)", [sequence("\n", declarations),
                                          self.expression(type, scope, size // 2)])

    def effect(self, type: Type, scope: Scope, size: int) -> Node:
        if self.chance(0.5):
            return Node("($; $)", [self.use(UNIT, scope, size // 3),
                                   self.expression(type, scope, size * 2 // 3)])
        return Node("($; $)", [self.observation(scope), self.expression(type, scope, size - 1)])

    def observation(self, scope: Scope) -> Node:
        known = [op for op in scope.operations if op.result in NUMBERS and not op.arguments]
        if not known or self.chance(0.2):
            return Node(f"(note {self.between(2, 99)})", type=UNIT)
        op = self.pick_late(known)
        self.steps += op.cost * scope.repeats
        return Node(f"({self.observer(op.result)} {op.template})", type=UNIT)

    def handler(self, type: Type, scope: Scope, size: int) -> Node:
        body = self.pick((self.expression, self.raising))(type, scope, size * 2 // 3)
        return Node("($ handle $)",
                    [body, self.rules(EXN, type, scope, size // 3, self.chance(0.6))])

    def raising(self, type: Type, scope: Scope, size: int) -> Node:
        return Node("(if $ then raise $ else $)", [
            self.expression(BOOL, scope, size // 3), self.construct(EXN, scope, 2),
            self.expression(type, scope, size // 2)])

    def capture(self, type: Type, scope: Scope, size: int) -> Node:
        name = self.fresh("k")
        throw = Operation(f"(if $ then throw ({name}, $) else $)", (BOOL, type, ANY), ANY, (ANY,))
        return self.compose(f"(callcc (fn {name} : {type} MLton.Cont.t => $))",
                            scope.with_operations([throw]), size, type)

    def reenter(self, type: Type, scope: Scope, size: int) -> Node:
        """Returns three times from one `callcc`."""
        passed, name = self.some_type(scope), self.fresh("v")
        inner = scope.with_value(name, passed).repeated(3)
        return Node(
            f"(let val again = ref NONE val turns = ref 0\n"
            f"val {name} : {passed} = callcc (fn k => (again := SOME k; $))\nval result = $\n"
            "in if !turns < 2 then (turns := !turns + 1; throw (valOf (!again), $)) else result"
            " end)",
            [self.expression(passed, scope, size // 4), self.expression(type, inner, size // 2),
             self.expression(passed, inner, size // 4)])

    def bind(self, type: Type, value: Node, scope: Scope) -> tuple[Node, Scope]:
        bound: Bound = []
        value.type = type
        binder = self.binder(type, bound)
        return Node(f"val {binder} : {type} = $", [value]), scope.with_values(bound)

    def value(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        type = self.some_type(scope)
        return self.bind(type, self.expression(type, scope, size), scope)

    def call(self, scope: Scope, size: int) -> tuple[Node, Type]:
        """Of a recent function, whatever it returns, so that few functions go unused."""
        calls = [op for op in self.affordable(scope)[-25:] if op.arguments]
        if not calls:
            return self.expression(INT, scope, size), INT
        op = self.pick_late(calls)
        meaning: dict[Type, Type] = {}
        node = self.apply(op, meaning, scope, size)
        node.type = op.result.replace(meaning)
        return node, node.type

    def result(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        node, type = self.call(scope, size)
        return self.bind(type, node, scope)

    def exception(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        name = self.fresh("E")
        if self.chance(0.15):
            old, argument = self.pick(scope.exceptions)
            text = f"exception {name} = {old}"
        else:
            argument = self.some_type(scope) if self.chance(0.7) else None
            text = f"exception {name}" + (f" of {argument}" if argument else "")
        return Node(text), scope._replace(
            exceptions=scope.exceptions + (Constructor(name, argument),) * 2)

    def function(self, scope: Scope, size: int) -> tuple[Node, Scope]:
        """Curried or tupled, and often polymorphic."""
        name = self.fresh("f")
        variables = tuple(Type(self.fresh(self.pick(("'t", "'t", "''t"))))
                          for _ in range(self.pick((0, 0, 0, 1, 1, 2))))
        bound: Bound = []
        parameters = []
        for variable in variables:
            bound.append((self.fresh("v"), variable))
            self.opaque[variable] = Opaque(bound[-1][0], "ignore")
            parameters.append(bound[-1])
        inner = scope.with_types(*variables * 3)._replace(repeats=1)
        for _ in range(self.pick((1, 1, 1, 2, 3, 7))):
            type = self.new_type(inner) if variables and self.chance(0.5) else self.some_type(inner)
            parameters.append((self.binder(type, bound), type))
        if self.chance(0.5):
            parameters = [(f"({', '.join(text for text, _ in parameters)})",
                           product(*(type for _, type in parameters)))]
        type = result = self.some_type(inner)
        before = self.steps
        body = self.expression(result, inner.with_values(bound), size)
        cost, self.steps = self.steps - before, before
        for _, parameter in reversed(parameters):
            type = arrow(parameter, type)
        head = " ".join(f"({text} : {type})" for text, type in parameters)
        binds = f"({', '.join(map(str, variables))}) " if variables else ""
        return (Node(f"fun {binds}{name} {head} : {result} =\n$", [body]),
                scope.with_value(name, type, variables, cost + 1))
