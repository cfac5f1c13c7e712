"""The verdicts that the last edit turned."""

from harness.rpc import span
from harness.sandbox import Sandbox

PROGRAM = """\
fun step n = {body}
fun other n = n + 2
val n = length (CommandLine.arguments ())
val () = print (Int.toString (step n + step 3 + other n))
"""
SMALL = PROGRAM.format(body="n + 1")
RECURSIVE = PROGRAM.format(body="if n > 9 then n else 2 * step (n + 1)")
INLINED = [{"outcome": "inlined"}]
STAYS = [{"outcome": "direct", "reason": "recursive"}]


def turned_by(box: Sandbox, text: str) -> list[tuple[object, ...]]:
    result = box.result("optimize", box.write("main.sml", text))
    return [(call["range"], call["before"], call["after"]) for call in result["turned"]]


def test_an_edit_turns_the_calls_of_one_function_and_its_undo_turns_them_back(box: Sandbox) -> None:
    calls = [span(3, 30, 3, 34), span(3, 39, 3, 43)]
    assert turned_by(box, SMALL) == []
    assert turned_by(box, RECURSIVE) == [(call, INLINED, STAYS) for call in calls]
    assert turned_by(box, SMALL) == [(call, STAYS, INLINED) for call in calls]
    assert turned_by(box, SMALL.replace("n + 1", "n + 5")) == []


def test_a_comment_or_an_error_is_not_the_last_edit(box: Sandbox) -> None:
    turned_by(box, SMALL)
    assert box.smelt("optimize", box.write("main.sml", "fun (")).returncode == 1
    assert len(turned_by(box, RECURSIVE)) == 2
    moved = turned_by(box, "(* moved *)\n" + RECURSIVE)
    assert [call for call, _, _ in moved] == [span(4, 30, 4, 34), span(4, 39, 4, 43)]


def test_the_command_shows_what_a_build_turned(box: Sandbox) -> None:
    box.result("build", box.write("main.sml", SMALL))
    box.result("build", box.write("main.sml", RECURSIVE))
    shown = box.succeed(box.program, "optimize", "main.sml")
    assert "main.sml:4:31: was inlined, is now direct (recursive)" in shown
