"""Reads and forges profiles, by docs/profile-format.md and without Smelt's own code."""

import gzip
import random
from collections import Counter

# A field's number, its wire type, and its value.
Field = tuple[int, int, int | bytes]
NUMBER, FIXED64, BYTES, FIXED32 = 0, 1, 2, 5
SAMPLE, LOCATION, FUNCTION, STRING, VERSION, CHECKSUM = 2, 4, 5, 6, 1000, 1001
ID, LINE, ROUTINE_KEY, ROUTINE_TAG, LINE_ANCHOR, FUNCTION_ANCHOR = 1, 4, 1000, 1002, 1000, 1004
NAME, FILE, LINE_NUMBER = 2, 4, 2


def read_number(data: bytes, at: int) -> tuple[int, int]:
    """With the position after it."""
    number = shift = 0
    while True:
        number |= (data[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 0x80:
            return number, at


def packed(*numbers: int) -> bytes:
    data = bytearray()
    for number in numbers:
        while number >= 0x80:
            data.append(number & 0x7F | 0x80)
            number >>= 7
        data.append(number)
    return bytes(data)


def fields_of(data: bytes) -> list[Field]:
    fields: list[Field] = []
    at = 0
    while at < len(data):
        tag, at = read_number(data, at)
        kind = tag & 7
        if kind == NUMBER:
            number, at = read_number(data, at)
            fields.append((tag >> 3, kind, number))
            continue
        size, at = read_number(data, at) if kind == BYTES else (8 if kind == FIXED64 else 4, at)
        fields.append((tag >> 3, kind, data[at:at + size]))
        at += size
    return fields


def message_of(fields: list[Field]) -> bytes:
    return b"".join(
        packed(number << 3 | kind) + (packed(value) if isinstance(value, int) else
                                      packed(len(value)) + value if kind == BYTES else value)
        for number, kind, value in fields)


def parts_of(fields: list[Field], wanted: int) -> list[bytes]:
    return [value for number, _, value in fields if number == wanted and isinstance(value, bytes)]


def read(data: bytes) -> list[Field]:
    """Without the checksum."""
    return fields_of(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)[:-1]


def unpacked(data: bytes) -> list[int]:
    numbers, at = [], 0
    while at < len(data):
        number, at = read_number(data, at)
        numbers.append(number)
    return numbers


def numbers_of(data: bytes) -> dict[int, int]:
    """The fields of a message that are numbers."""
    return {number: value for number, _, value in fields_of(data) if isinstance(value, int)}


def stacks_of(data: bytes, file: str) -> Counter[tuple[str, ...]]:
    """The first value of the samples, by their frames in one file: `name:line`, innermost first."""
    fields = read(data)
    strings = [part.decode() for part in parts_of(fields, STRING)]
    functions = {each[ID]: each for each in map(numbers_of, parts_of(fields, FUNCTION))}
    frames = {numbers_of(location)[ID]: [
        f"{strings[functions[line[ID]][NAME]]}:{line[LINE_NUMBER]}"
        for line in map(numbers_of, parts_of(fields_of(location), LINE))
        if strings[functions[line[ID]].get(FILE, 0)] == file
    ] for location in parts_of(fields, LOCATION)}
    stacks: Counter[tuple[str, ...]] = Counter()
    for sample in map(fields_of, parts_of(fields, SAMPLE)):
        stack, values = (unpacked(b"".join(parts_of(sample, number))) for number in (1, 2))
        stacks[tuple(frame for location in stack for frame in frames[location])] += values[0]
    return stacks


def sealed(fields: list[Field]) -> bytes:
    data = message_of(fields) + packed(CHECKSUM << 3 | FIXED64)
    checksum = 0xCBF29CE484222325
    for byte in data:
        checksum = (checksum ^ byte) * 0x100000001B3 % 2**64
    return data + checksum.to_bytes(8, "little")


def scrambled(data: bytes, seed: int) -> bytes:
    """The places of a true profile, in stacks that never were, with any weights and callees."""
    chance = random.Random(seed)
    fields = read(data)
    locations = [fields_of(part) for part in parts_of(fields, LOCATION)]
    tags = [tag for location in locations for tag in parts_of(location, ROUTINE_TAG)]
    for number, function in enumerate(parts_of(fields, FUNCTION), 1):
        anchor = parts_of(fields_of(function), FUNCTION_ANCHOR)[0]
        line = message_of([(ID, NUMBER, number), (LINE_ANCHOR, FIXED32, anchor)])
        locations.append([(LINE, BYTES, line), (ROUTINE_KEY, FIXED64, chance.randbytes(8))])
    forged = [field for field in fields if field[0] not in (SAMPLE, LOCATION)]
    for number, location in enumerate(locations, 1):
        tag = chance.choice(tags) if tags and chance.random() < 0.9 else chance.randbytes(8)
        kept = [field for field in location if field[0] not in (ID, ROUTINE_TAG)]
        forged.append((LOCATION, BYTES, message_of(
            [(ID, NUMBER, number), *kept, (ROUTINE_TAG, FIXED64, tag)])))
    sampled = len(parts_of(fields, LOCATION)) or len(locations)
    for leaf in range(1, len(locations) + 1):
        if chance.random() < 0.8:
            stack = [leaf, *(chance.randint(1, sampled) for _ in range(chance.randint(0, 3)))]
            weights = (int(chance.paretovariate(1.5) * 1000) for _ in range(2))
            forged.append((SAMPLE, BYTES, message_of(
                [(1, BYTES, packed(*stack)), (2, BYTES, packed(*weights))])))
    return sealed(forged)
