"""The work of an edit does not grow with the number of files."""

from functools import partial

from harness.many_files import CHANGES, SHAPES, ManyFiles
from harness.rpc import OPTIMIZE, computed
from harness.sandbox import Sandbox


def work_of_edits(box: Sandbox, program: ManyFiles) -> list[int]:
    folder = str(program.count)
    for name, text in program.files().items():
        box.write(f"{folder}/{name}", text)
    client = box.client()
    work = []
    for change in CHANGES:
        for version in (0, program.count + 1):
            box.write(f"{folder}/{program.name(program.edited)}", program.edit(change, version))
            result = client.call(OPTIMIZE, entry=box.uri(f"{folder}/main.mlb"))
            assert result["ok"], result["diagnostics"]
        work.append(sum(computed(result).values()))
    return work


def computes_as_much(shape: str, box: Sandbox) -> None:
    few = work_of_edits(box, ManyFiles(300, shape))
    # So that the second program finds nothing in the caches.
    box.succeed(box.program, "stop")
    many = work_of_edits(box, ManyFiles(3000, shape))
    # The edited file's callees weigh more in the larger tree, which moves a few decisions.
    assert all(0 < large <= 1.2 * small for small, large in zip(few, many)), (few, many)


globals().update({f"test_ten_times_the_files: {shape}": partial(computes_as_much, shape)
                  for shape in SHAPES})
