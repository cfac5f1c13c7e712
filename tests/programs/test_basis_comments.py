"""That all that the Basis Library exports has a doc comment for editors to show."""

import re
from pathlib import Path

from harness.sandbox import ROOT, Sandbox

LIBRARY = ROOT / "runtime/basis"
DOC = "<doc>"
SPECIFIERS = {"val", "type", "eqtype", "datatype", "exception", "structure"}


def marked(path: Path) -> str:
    """The text with DOC for each doc comment that has words, and without the other comments."""
    def mark(comment: re.Match[str]) -> str:
        return DOC if re.match(r"\(\*\* \S+ ", comment[0]) else ""
    return re.sub(r"\(\*.*?\*\)", mark, path.read_text(), flags=re.DOTALL)


def specifications(body: str) -> list[tuple[str, bool]]:
    """The first words of each specification in a signature, and whether it has a doc comment."""
    words = ["sig", *body.split(), "end"]
    found = []
    for i in range(1, len(words) - 1):
        before, word, after = words[i - 1:i + 2]
        # These keywords also occur in `where type`, `and type`, `sharing type` and `= datatype`.
        if (word in SPECIFIERS and before not in {"where", "and", "sharing", "="}
                or word == "and" and after != "type"):
            found.append((" ".join(words[i:i + 3]), before == DOC))
    return found


def test_every_export_and_specification_has_a_doc_comment(box: Sandbox) -> None:
    exported = {(kind, name) for path in LIBRARY.glob("*.mlb")
                for kind, names in re.findall(r"(signature|structure|functor) (\w+(?:\s+and \w+)*)",
                                              marked(path))
                for name in names.split() if name != "and"}
    checked: list[tuple[Path, str, bool]] = []
    for path in [*LIBRARY.rglob("*.sml"), *LIBRARY.rglob("*.sig")]:
        text = marked(path)
        # The prelude's structures are early parts of those that later files complete.
        if path.parent.name != "prelude":
            checked += [(path, name, bool(doc)) for doc, kind, name
                        in re.findall(rf"({DOC}\n)?^(signature|structure|functor) (\w+)", text,
                                      re.MULTILINE) if (kind, name) in exported]
        for name, body in re.findall(r"^signature (\w+) =\nsig$(.*?)^end", text,
                                     re.DOTALL | re.MULTILINE):
            if ("signature", name) in exported:
                checked += [(path, *found) for found in specifications(body)]
    # The top-level values of export/values.sml are aliases, which show their originals' comments.
    for name in ["export/types", "export/exceptions", "export/equality", "prelude/overloads"]:
        path = LIBRARY / f"{name}.sml"
        checked += [(path, line, bool(doc)) for doc, line
                    in re.findall(rf"({DOC}\n)?^([_a-z].*)", marked(path), re.MULTILINE)]
    # This structure has no signature.
    path = LIBRARY / "mlton/mlton.sml"
    checked += [(path, line, bool(doc)) for doc, line
                in re.findall(rf"({DOC}\n)?^  ([a-z].*)", marked(path), re.MULTILINE)]
    assert len(checked) > 2500, len(checked)
    missing = [f"{path.relative_to(LIBRARY)}: {name}" for path, name, has in checked if not has]
    assert not missing, missing
