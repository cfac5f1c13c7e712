"""The layering: which folder may include which. `.ci/lint` enforces it."""

import functools
from itertools import pairwise
from pathlib import PurePath


def in_order(top: str, folders: str, *uses: str) -> dict[str, list[str]]:
    """Each sub-folder may use those before it, and the files of `top` itself may use them all."""
    chain = [f"{top}/{folder}" for folder in folders.split()] + [top]
    return {chain[0]: list(uses)} | {later: [earlier] for earlier, later in pairwise(chain)}


# A folder may include itself, what it lists, and whatever those may. A sub-folder that is not
# listed is part of its parent. Tests may include anything.
USES: dict[str, list[str]] = {
    "core/base": [],
    "core/memo": ["core/base"],
    "core/syntax": ["core/base"],
    "core/generate": ["core/syntax"],
    "core/typed": ["core/base"],
    **in_order("core/elaborate", "semantic messages context core_language modules lower project",
               "core/memo", "core/syntax", "core/typed", "core/generate"),
    "core/profile": ["core/typed", "runtime/profile/table.h"],
    "core/mono": ["core/memo", "core/typed"],
    "core/specialize": ["core/elaborate", "core/mono", "core/profile", "runtime/abi.h",
                        "runtime/callbacks.h"],
    "core/cps": ["core/mono"],
    "core/flow": ["core/cps"],
    "core/reach": ["core/flow"],
    "core/ssa": ["core/base"],
    **in_order("core/closure", "callcc", "core/reach", "core/ssa"),
    **in_order("core/optimize",
               "support analysis cleanup rounds inline contify signatures vectors late",
               "core/memo", "core/ssa"),
    **in_order("core/backend", "mir select regalloc object executable x64",
               "core/memo", "core/ssa", "runtime/abi.h"),
    "core/pipeline": ["core/specialize", "core/closure", "core/optimize", "core/backend"],
    "core/ide": ["core/elaborate"],
    "protocol/error.hpp": [],
    **in_order("protocol", "os", "protocol/error.hpp"),
    **in_order("server", "process files workspace link requests",
               "core/pipeline", "core/ide", "protocol", "runtime/settings"),
    "clients/cli": ["protocol"],
    "runtime/abi.h": [],
    "runtime/callbacks.h": [],
    "runtime/profile/table.h": [],
    "runtime/settings": [],
    "runtime": ["runtime/callbacks.h", "runtime/abi.h", "runtime/profile/table.h",
                "runtime/settings"],
}


def layer_of(path: PurePath) -> str | None:
    return next((str(part) for part in (path, *path.parents) if str(part) in USES), None)


@functools.cache
def visible_from(layer: str) -> frozenset[str]:
    return frozenset({layer}).union(*map(visible_from, USES[layer]))


def complaints(path: PurePath, includes: list[PurePath]) -> list[str]:
    """Both take paths from the project's root."""
    if path.parts[0] in ("tests", "docs"):
        return []
    layer = layer_of(path)
    if layer is None:
        return [f"{path}: its folder is not in .ci/layers.py"]
    return [f"{path}: {layer} may not include {header}; see .ci/layers.py"
            for header in includes if layer_of(header) not in visible_from(layer)]
