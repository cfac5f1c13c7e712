"""The runner that replays a history, with this build as its own peer."""

import json

from harness.sandbox import ROOT, Sandbox


def test_each_commit_that_builds_is_timed_as_an_edit_of_its_parent(box: Sandbox) -> None:
    def git(*words: str) -> str:
        return box.succeed("git", "-C", "history", "-c", "user.name=test", "-c", "user.email=",
                           "-c", "commit.gpgsign=false", *words).strip()

    def commit(name: str, text: str) -> str:
        box.write(f"history/{name}", text)
        git("add", name)
        git("commit", "--message", text)
        return git("rev-parse", "HEAD")

    box.succeed("git", "init", "history")
    commit("source/main.in", 'val () = print "0"')
    timed = [commit("source/main.in", 'val () = print "1"')]
    commit("source/main.in", "val () = broken")
    commit("source/main.in", 'val () = print "3"')
    commit("notes", "elsewhere")
    timed.append(commit("source/main.in", 'val () = print "4"'))
    commit("source/main.in", "val () = broken")
    shown = box.succeed(ROOT / "tests/bench/replay", "history", "main.sml", "--path", "source",
                        "--prepare", "cp source/main.in main.sml", "--peer", box.program,
                        "--folder", "source", "--json", "figures.json",
                        env={"SMELT_PROGRAM": str(box.program)})
    assert "2 of 5 commits were timed. The last executable equals" in shown
    result = json.loads((box.folder / "figures.json").read_text())
    assert [row["commit"] for row in result["commits"]] == timed
    for figures in result["figures"]:
        assert figures["no change, median, ms"] > 0 and figures["peak memory at the end, MB"] > 1
    assert len(result["figures"]) == 2 and not (box.folder / "history/main.sml").exists()
