"""`smelt batch`."""

import json
import subprocess

from harness.fakes import HELLO, fake_cc
from harness.rpc import CHECK, EMIT
from harness.sandbox import Sandbox


def job(identity: object, method: str, **params: object) -> str:
    return json.dumps({"id": identity, "method": method, "params": params}) + "\n"


def test_every_line_is_answered_in_order_whatever_fails(box: Sandbox) -> None:
    box.write("good.sml", HELLO)
    box.write("bad.sml", "val x = nope")
    box.write("jobs", job("a", EMIT, entry="good.sml", output="good") + "{oops\n\n" +
              job("a", CHECK, entry=box.uri("bad.sml")) + job(4, CHECK, entry="absent.sml") +
              job(5, "smelt/stop") + job(6, CHECK, entry="good.sml").rstrip())
    done = box.smelt("batch", "jobs")
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(a["id"], a["error"]["code"] if "error" in a else a["result"]["ok"]) for a in answers] \
        == [("a", True), (None, -32700), ("a", False), (4, -32602), (5, -32601), (6, True)]
    assert answers[1]["error"]["message"].startswith("line 2: ")
    assert (done.returncode, done.stderr) == (2, "") and box.succeed("./good") == "hello\n"


def test_jobs_run_at_once(box: Sandbox) -> None:
    # The first link ends only after the second has begun.
    meeting = fake_cc(box, """
        case $output in
          */first/*) until [ -e met ]; do sleep 0.02; done ;;
          *) touch met ;;
        esac""")
    jobs = "".join(job(name, EMIT, entry=str(box.write(f"{name}/a.sml", HELLO)), output=f"{name}/a",
                       link=["-lm"]) for name in ("first", "second"))
    output = box.succeed(box.program, "batch", "-", stdin=jobs, env=meeting)
    assert [json.loads(line)["id"] for line in output.splitlines()] == ["first", "second"]


def test_an_answer_does_not_wait_for_the_end_of_input(box: Sandbox) -> None:
    with subprocess.Popen([box.program, "batch", "-"], env=box.environment, text=True, bufsize=1,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as batch:
        assert batch.stdin and batch.stdout
        for text, ok in ((HELLO, True), ("val x = nope", False)):
            batch.stdin.write(job(1, CHECK, entry=str(box.write("a.sml", text))))
            assert json.loads(batch.stdout.readline())["result"]["ok"] == ok
    assert batch.returncode == 1


def test_a_job_that_kills_the_daemon_fails_alone(box: Sandbox) -> None:
    # The C compiler's parent is the daemon that this batch started.
    deadly = fake_cc(box, 'case "$*" in *-Ddeadly*) kill -9 $PPID ;; esac')
    names = ["before", "deadly", "after", "last"]
    jobs = "".join(job(name, EMIT, entry=str(box.write(f"{name}/a.sml", "")), output=f"{name}/a",
                       link=[f"-D{name}"]) for name in names)
    done = box.smelt("batch", "-", stdin=jobs, env=deadly)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(a["id"], "error" in a) for a in answers] == [(n, n == "deadly") for n in names]
    assert done.returncode == 3
