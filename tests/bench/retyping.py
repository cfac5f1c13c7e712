"""Delete random declarations and type them again, one key at a time, as unsaved text.

After each key that leaves a syntax error, no other file may show anything that it did not show at
the start. Declarations are found by their indentation, at any depth. As in an editor, a new line
comes with its indentation.
"""

import argparse
import re
import sys
from collections import Counter
from random import Random

from harness.rpc import CHECK, Message
from harness.sandbox import Sandbox
from harness.typist import Typist, parser_for, position_of, read, report, words_of

STARTERS = frozenset("""datatype eqtype exception fun functor include infix local open signature
                        structure type val""".split())
CONTINUATION = re.compile(r"(and|withtype|where|sig|struct)\b|\|")
SYNTAX_ERROR = re.compile(r"expected |.*(is never closed|is not closed on its line|needs "
                          r"parentheses around it|can(not)? be declared|must stand between|has no "
                          r"(left|right) operand|escape|must start with a letter)")


def indentation(line: str) -> int:
    wide = line.expandtabs()
    return len(wide) - len(wide.lstrip())


def declarations_in(text: str, longest: int) -> list[tuple[int, int]]:
    found = []
    for offset, word in words_of(text):
        line_start = text.rfind("\n", 0, offset) + 1
        if word not in STARTERS or text[line_start:offset].strip():
            continue
        first, *rest = text[line_start:offset + 2 * longest].split("\n")
        end, is_open = line_start + len(first), word == "local" or first.rstrip().endswith(
            ("sig", "struct"))
        for line in rest:
            is_level = indentation(line) == indentation(first)
            closes = is_level and is_open and re.match(r"\s*(in|end)\b", line)
            if line.strip() and indentation(line) <= indentation(first) and not closes and not (
                    is_level and CONTINUATION.match(line.lstrip())):
                break
            is_open = is_open or (is_level and line.strip() in ("sig", "struct"))
            end += 1 + len(line)
        end = offset + len(text[offset:end].rstrip())
        if end - offset <= longest:
            found.append((offset, end))
    return found


def errors_of(diagnostics: list[Message]) -> list[str]:
    return [it["message"] for it in diagnostics if it["severity"] == 1]


def diagnostics_of(typist: Typist) -> dict[str, list[Message]]:
    """It asks, since the diagnostics that are published may reach other files a moment later."""
    by_uri: dict[str, list[Message]] = {}
    for diagnostic in typist.client.call(CHECK)["diagnostics"]:
        by_uri.setdefault(diagnostic["uri"], []).append(diagnostic)
    return by_uri


def retype(typist: Typist, start: int, end: int, counts: Counter[str]) -> None:
    before, keys = diagnostics_of(typist), re.findall(r"\s+|.", typist.text[start:end])
    typist.replace(start, end, "")
    for key in keys:
        typist.replace(start, start, key)
        start += len(key)
        shown = diagnostics_of(typist)
        own = errors_of(shown.get(typist.uri, []))
        counts["keys"] += 1
        if not any(map(SYNTAX_ERROR.match, own)):
            continue
        elsewhere = [it["message"] for uri, found in shown.items() if uri != typist.uri
                     for it in found if it not in before.get(uri, [])]
        counts["keys that leave a syntax error"] += 1
        counts["of those, with more than one error in the file"] += len(own) > 1
        counts["of those, with consequences in another file"] += bool(elsewhere)
        if elsewhere or len(own) > 1:
            line = typist.text[typist.text.rfind("\n", 0, start) + 1:start].strip()
            print(f"{typist.uri.rpartition('/')[2]}:{position_of(typist.text, start)['line'] + 1}: "
                  f"after `{line}`, {len(own)} here {own[:3]}, {len(elsewhere)} elsewhere "
                  f"{elsewhere[:1]}", flush=True)
    assert not any(map(errors_of, shown.values())), "errors stay after the last key"


def retype_at_random(box: Sandbox, options: argparse.Namespace) -> Counter[str]:
    root = options.folder.resolve()
    typist = Typist(box, root, entry=(root / options.entry).as_uri(), diagnostics=False)
    found = [(path, span) for path in typist.sources(root / options.entry)
             for span in declarations_in(read(path), options.longest)]
    counts = Counter({"declarations": min(options.count, len(found))})
    for path, (start, end) in Random(options.seed).sample(found, counts["declarations"]):
        typist.open(path)
        if any(map(errors_of, diagnostics_of(typist).values())):
            sys.exit(f"{options.entry} does not compile")
        retype(typist, start, end, counts)
    return counts


def main() -> int:
    parser = parser_for("retyping", __doc__, 100)
    parser.add_argument("entry", metavar="ENTRY", help="a program in FOLDER")
    parser.add_argument("--longest", type=int, default=1000, metavar="N",
                        help="pass over declarations of more characters")
    options = parser.parse_args()
    with Sandbox() as box:
        counts = retype_at_random(box, options)
    report(counts, options.json)
    return 1 if counts["of those, with consequences in another file"] else 0


if __name__ == "__main__":
    sys.exit(main())
