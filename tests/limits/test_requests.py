"""The limits on what clients may send."""

import json

from harness.fakes import HELLO, HeldBuild, eventually
from harness.rpc import CHECK
from harness.sandbox import Sandbox


def test_a_message_over_the_limit_ends_lsp_with_status_1(box: Sandbox) -> None:
    done = box.smelt("lsp", stdin=f"Content-Length: {(256 << 20) + 1}\r\n\r\n")
    assert done.returncode == 1
    assert all(f"limit of {256 << 20} bytes" in said for said in (done.stdout, done.stderr))


def test_a_job_over_the_limit_fails_alone_with_status_1(box: Sandbox) -> None:
    done = box.execute("prlimit", f"--as={2 << 30}", box.program, "batch", "-",
                       stdin=" " * (256 << 20) + '\n{"id": 2, "method": "smelt/status"}')
    refused, answered = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 1 and answered["result"]["running"]
    assert refused["error"]["message"] == "line 1: it is over the limit of 255 MB for a job"


def test_json_may_nest_only_so_deep(box: Sandbox) -> None:
    client = box.client()
    request = b'{"id": 5, "method": "smelt/status", "params": %s}'
    client.send(*(request % (b"[" * depth + b"]" * depth) for depth in (190, 210)))
    assert client.response(5)["result"]["running"]
    assert "200" in client.response(None)["error"]["message"]


def test_a_connection_may_have_only_so_many_unanswered_requests(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    requests = [build.client.start(CHECK, entry=box.uri("held.sml")) for _ in range(4096)]
    assert "limit of 4096" in build.client.response(requests[-1])["error"]["message"]
    assert not build.client.backlog
    build.release()
    assert build.client.response(requests[0])["result"]["ok"]


def test_the_longest_unused_of_too_many_workspaces_are_dropped(box: Sandbox) -> None:
    client = box.client()
    entries = [box.write(f"{number}.sml", HELLO).as_uri() for number in range(70)]
    for entry in entries:
        assert client.call(CHECK, entry=entry)["ok"]
    eventually(lambda: [w["entry"] for w in client.call("smelt/status")["workspaces"]]
               == entries[-64:])


def test_a_daemon_under_a_cap_serves_many_requests_at_once(box: Sandbox) -> None:
    """Each of its threads has a large stack, and editors' requests do not wait for a thread."""
    box.succeed("prlimit", f"--as={2 << 30}", box.program, "check", box.write("a.sml", HELLO))
    editors = [box.connect() for _ in range(16)]
    for editor in editors:
        editor.initialize()
    for number, editor in enumerate(editors):
        editor.open(box.uri(f"{number}.sml"), f"val x{number} = 1\n" * 2000 + "val y = nope")
    for number, editor in enumerate(editors):
        assert "nope" in editor.diagnostics(box.uri(f"{number}.sml"))[0]["message"]
