"""Memory that the daemon has given back stays with the system."""

import array
import re
from pathlib import Path

from harness.fakes import HELLO, eventually
from harness.sandbox import Sandbox, Skipped

SMALL_PAGE, HUGE_PAGE = 4 << 10, 2 << 20
HUGE_PAGES = Path("/sys/kernel/mm/transparent_hugepage/enabled")


def pages_in_use(process: int, flag: str) -> dict[int, set[int]]:
    """The resident small pages of each huge page in the mappings that have this flag."""
    pages = {}
    mappings = re.findall(r"^([0-9a-f]+)-([0-9a-f]+) .*?^VmFlags:(.*?)$",
                          Path(f"/proc/{process}/smaps").read_text(), re.M | re.S)
    with open(f"/proc/{process}/pagemap", "rb", buffering=0) as table:
        for begin, end, flags in mappings:
            if flag in flags.split():
                for page in range(-(-int(begin, 16) // HUGE_PAGE), int(end, 16) // HUGE_PAGE):
                    table.seek(page * HUGE_PAGE // SMALL_PAGE * 8)
                    entries = array.array("Q", table.read(HUGE_PAGE // SMALL_PAGE * 8))
                    pages[page] = {index for index, entry in enumerate(entries) if entry >> 63}
    return pages


def test_the_kernel_may_not_fill_the_holes_of_a_dropped_workspace(box: Sandbox) -> None:
    box.write("a.sml", "".join(f"val () = print (Real.toString {n}.5)\n" for n in range(500)))
    box.succeed(box.program, "optimize", "a.sml", env={"SMELT_MEMORY_MB": "1"})
    daemon = box.result("status")["pid"]
    before = pages_in_use(daemon, "hg")
    if not before or "[never]" in HUGE_PAGES.read_text():
        raise Skipped("the daemon has no huge pages")

    def with_holes(flag: str) -> list[int]:
        return [page for page, used in pages_in_use(daemon, flag).items()
                if used and before.get(page, set()) - used]

    box.result("check", box.write("b.sml", HELLO))
    eventually(lambda: bool(with_holes("nh")) and not with_holes("hg"))
