"""What an expression may use at one place of a program."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from differential.terms import INT, UNIT, Operation, Type

INDEX, COUNT, SHIFT = map(Type, ("index", "count", "shift"))
# The assumed cost of calling a function that is not known.
UNKNOWN_CALL = 15


class Constructor(NamedTuple):
    name: str
    argument: Type | None = None


class Scope(NamedTuple):
    # The ways to use its variables, the innermost last.
    operations: tuple[Operation, ...] = ()
    # The few types that most values have, so that they fit one another.
    types: tuple[Type, ...] = ()
    exceptions: tuple[Constructor, ...] = ()
    # Loop counters, which make good subscripts.
    counters: tuple[str, ...] = ()
    # An estimate of how often code here runs.
    repeats: int = 1

    def with_operations(self, operations: Iterable[Operation]) -> "Scope":
        return self._replace(operations=self.operations + tuple(operations))

    def with_value(self, name: str, type: Type, variables: tuple[Type, ...] = (),
                   cost: int = UNKNOWN_CALL) -> "Scope":
        return self.with_operations(uses(Operation(name, (), type, variables), cost))

    def with_values(self, values: Iterable[tuple[str, Type]]) -> "Scope":
        return self.with_operations(use for name, type in values
                                    for use in uses(Operation(name, (), type), UNKNOWN_CALL))

    def with_types(self, *types: Type) -> "Scope":
        return self._replace(types=self.types + types)

    def repeated(self, times: int) -> "Scope":
        return self._replace(repeats=self.repeats * times)


def uses(value: Operation, call_cost: int) -> Iterator[Operation]:
    """The value itself, and what calling, selecting, reading and writing make of it."""
    yield value
    text, arguments, type, variables, cost, _ = value

    def derived(template: str, result: Type, *more: Type, raises: str = "") -> Operation:
        return Operation(f"({template})", arguments + more, result, variables, cost, raises)

    if type.name == "->":
        call = derived(f"{text} $", type.parts[1], type.parts[0])
        yield from uses(call._replace(cost=call_cost), call_cost)
    elif type.is_record:
        for label, part in zip(type.labels, type.parts):
            yield from uses(derived(f"#{label} {text}", part), call_cost)
    elif type.name == "ref":
        yield derived(f"{text} := $", UNIT, Type("stored", type.parts))
        yield from uses(derived(f"! {text}", type.parts[0]), call_cost)
    elif type.name in ("array", "vector"):
        structure = type.name.title()
        yield derived(f"{structure}.length {text}", INT)
        yield derived(f"{structure}.sub ({text}, $)", type.parts[0], INDEX, raises="Subscript")
        if type.name == "array":
            yield derived(f"Array.update ({text}, $, $)", UNIT, INDEX, Type("stored", type.parts),
                          raises="Subscript")
