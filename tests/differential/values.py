"""The first layer of the generator: types, constants, patterns, and code that observes a value."""

import random
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from differential.library import (EDGE_REALS, NAMED_REALS, NUMBERS, ORDINARY_REALS, Number, edges)
from differential.scope import Constructor, Scope
from differential.terms import BOOL, CHAR, EXN, STRING, UNIT, Type, arrow, product

Item = TypeVar("Item")
Bound = list[tuple[str, Type]]

STRINGS = ('""', '"a"', '"b"', '"ab"', '"abc"', '"abd"', '"\\000"', '"\\255z"', '"eight ch"',
           '"eight chars, and more"')
CHARS = ('#"a"', '#"b"', '#"z"', '#"A"', '#"\\000"', '#"\\127"', '#"\\128"', '#"\\255"')
PLAIN = {UNIT: ("()",), BOOL: ("false", "true"), CHAR: CHARS, STRING: STRINGS}
OBSERVERS = {UNIT: "ignore", BOOL: "seeBool", CHAR: "seeChar", STRING: "seeString", EXN: "seeExn"}
PARAMETER = Type("'p")


class Datatype(NamedTuple):
    """Its first constructor is not recursive. Its parameter, if it has one, is `PARAMETER`."""
    constructors: list[Constructor]
    observer: str
    has_equality: bool
    holds_code: bool


class Opaque(NamedTuple):
    """A type variable or an abstract type: a value of it, and the function that observes one."""
    witness: str
    observer: str


class Values:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.names = 0
        # Every name in a program is bound once, so these need no scopes.
        self.datatypes: dict[str, Datatype] = {}
        self.opaque: dict[Type, Opaque] = {}

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def between(self, least: int, most: int) -> int:
        return least + int(self.random.random() * (most - least + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[int(self.random.random() * len(items))]

    def pick_late(self, items: Sequence[Item]) -> Item:
        """Prefers the end, where the innermost bindings are."""
        return items[-1 - int(self.random.random() ** 2 * len(items))]

    def fresh(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def some_type(self, scope: Scope) -> Type:
        return self.pick(scope.types) if self.chance(0.9) else self.new_type(scope)

    def new_type(self, scope: Scope) -> Type:
        def part() -> Type:
            return min(self.pick(scope.types), self.pick(scope.types), key=lambda t: len(str(t)))

        kind = self.pick(("*", "*", "{", "->", "->", "->", "list", "option", "ref", "ref", "array",
                          "array", "vector"))
        if kind == "*":
            return product(*(part() for _ in range(self.pick((2, 2, 2, 3, 3, 4, 8)))))
        if kind == "{":
            labels = "abcd"[:self.between(1, 4)]
            return Type("{" + ",".join(labels) + "}", tuple(part() for _ in labels))
        if kind == "->":
            return arrow(UNIT if self.chance(0.25) else part(), part())
        return Type(kind, (part(),))

    def has_equality(self, type: Type) -> bool:
        if type.name in ("ref", "array"):
            return True
        if type.name == "->" or type == EXN or type.name.endswith("real"):
            return False
        if type in self.opaque:
            return type.name.startswith("''")
        if type.name in self.datatypes and not self.datatypes[type.name].has_equality:
            return False
        return all(map(self.has_equality, type.parts))

    def holds_code(self, type: Type) -> bool:
        datatype = self.datatypes.get(type.name)
        return (type.name == "->" or (datatype is not None and datatype.holds_code)
                or any(map(self.holds_code, type.parts)))

    def constructors(self, type: Type, scope: Scope) -> list[Constructor]:
        if type == EXN:
            return list(scope.exceptions)
        if type.name == "option":
            return [Constructor("NONE"), Constructor("SOME", type.parts[0])]
        if type.name == "list":
            return [Constructor("nil"), Constructor("op ::", product(type.parts[0], type))]
        if type.name == "ref":
            return [Constructor("ref", type.parts[0])]
        if type.name not in self.datatypes:
            return []
        meaning = {PARAMETER: part for part in type.parts}
        return [Constructor(name, argument and argument.replace(meaning))
                for name, argument in self.datatypes[type.name].constructors]

    def integer(self, number: Number) -> int:
        least, most = number.bounds
        if self.chance(0.3):
            return self.pick(edges(number))
        if self.chance(0.1):
            return self.random.randint(least, most)
        return max(least, min(most, self.pick((0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 100, -1, -2, -7))))

    def constant(self, type: Type) -> str:
        number = NUMBERS.get(type)
        if number is None:
            return self.pick(PLAIN[type])
        if number.kind != "real":
            return f"({number.constant(self.integer(number))} : {type})"
        if self.chance(0.1):
            return f"{number.structure}.{self.pick(NAMED_REALS)}"
        return f"({self.pick(EDGE_REALS if self.chance(0.2) else ORDINARY_REALS)} : {type})"

    def simplest(self, type: Type) -> str:
        """An expression of the type that has no effect."""
        if number := NUMBERS.get(type):
            return f"({'1.0' if number.kind == 'real' else number.constant(1)} : {type})"
        if type in PLAIN:
            return PLAIN[type][0]
        if type in self.opaque:
            return self.opaque[type].witness
        if type == EXN:
            return "Empty"
        if type.name == "->":
            return f"(fn _ : {type.parts[0]} => {self.simplest(type.parts[1])})"
        if type.is_record:
            return record(type, list(map(self.simplest, type.parts)))
        if type.name in ("array", "vector"):
            return f"({type.name.title()}.fromList [{self.simplest(type.parts[0])}])"
        name, argument = self.constructors(type, Scope())[0]
        return f"({name} {self.simplest(argument) if argument else ''} : {type})"

    def observer(self, type: Type) -> str:
        """A function that mixes a value of the type into the checksum."""
        if type in NUMBERS:
            return NUMBERS[type].observer()
        if type in OBSERVERS:
            return OBSERVERS[type]
        if type in self.opaque:
            return self.opaque[type].observer
        if type.name == "->":
            source, target = type.parts
            return (f"(fn f : {type} => {self.observer(target)} (f {self.simplest(source)})"
                    " handle e => seeExn e)")
        parts = list(map(self.observer, type.parts))
        if type.is_record:
            names = [f"x{label}" for label in type.labels]
            steps = "; ".join(f"{part} {name}" for part, name in zip(parts, names))
            return f"(fn {record(type, names)} => ({steps}))"
        if type.name in self.datatypes:
            return f"({self.datatypes[type.name].observer} {''.join(parts)} 3)"
        if type.name == "ref":
            return f"({parts[0]} o !)"
        return f"({type.name.title()}.app {parts[0]})"

    def binder(self, type: Type, bound: Bound) -> str:
        """A pattern that cannot fail."""
        if type.is_record and self.chance(0.7):
            return record(type, [self.binder(part, bound) for part in type.parts])
        bound.append((self.fresh("v"), type))
        return bound[-1][0]

    def pattern(self, type: Type, scope: Scope, bound: Bound, depth: int = 3) -> str:
        """One that may fail. Near the root it nearly always tests something."""
        if depth == 0 or self.chance(0.6 - 0.19 * depth):
            return "_" if self.chance(0.25) else self.binder(type, bound)
        if self.chance(0.08):
            bound.append((name := self.fresh("v"), type))
            return f"({name} as {self.pattern(type, scope, bound, depth)})"
        if type in PLAIN or (type in NUMBERS and NUMBERS[type].kind != "real"):
            return self.constant(type)
        if type.is_record:
            if self.chance(0.15):
                label, part = self.pick(list(zip(type.labels, type.parts)))
                return f"({{{label} = {self.pattern(part, scope, bound, depth)}, ...}} : {type})"
            return record(type, [self.pattern(p, scope, bound, depth - 1) for p in type.parts])
        if constructors := self.constructors(type, scope):
            name, argument = self.pick(constructors)
            return f"({name} {self.pattern(argument, scope, bound, depth - 1) if argument else ''})"
        return self.binder(type, bound)


def record(type: Type, fields: list[str]) -> str:
    """A tuple or record, as an expression or a pattern."""
    if type.name == "*":
        return f"({', '.join(fields)})"
    return "{" + ", ".join(f"{label} = {text}" for label, text in zip(type.labels, fields)) + "}"
