"""The daemon survives its users, and they survive it."""

import json
import os
import shutil
import signal
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness.fakes import HELLO, HeldBuild, eventually, fake_cc, is_running
from harness.rpc import CHECK, frame, span
from harness.sandbox import Sandbox

STATUS_JOB = '{"id": 1, "method": "smelt/status"}'


def kill_daemon(box: Sandbox) -> int:
    daemon: int = box.result("status")["pid"]
    os.kill(daemon, signal.SIGKILL)
    eventually(lambda: not is_running(daemon))
    return daemon


def start_daemon(box: Sandbox, **variables: str) -> int:
    reply = box.succeed(box.program, "batch", "-", stdin=STATUS_JOB, env=variables)
    return int(json.loads(reply)["result"]["pid"])


def test_status_and_stop_start_no_daemon(box: Sandbox) -> None:
    assert box.result("status") == {"running": False}
    assert box.smelt("stop").returncode == 0 and not box.socket.exists()
    box.result("check", box.write("a.sml", HELLO))
    status = box.result("status")
    assert [workspace["entry"] for workspace in status["workspaces"]] == [box.uri("a.sml")]
    assert "a.sml" in open(status["log"]).read() and status["log"] in box.smelt("status").stdout
    assert box.smelt("stop").returncode == 0
    assert not is_running(status["pid"]) and not box.socket.exists()


def test_serve_runs_in_the_foreground_and_only_once(box: Sandbox) -> None:
    with subprocess.Popen([box.program, "serve"], env=box.environment, text=True,
                          stderr=subprocess.PIPE) as daemon:
        try:
            assert daemon.stderr and "listens at" in daemon.stderr.readline()
            assert box.result("status")["pid"] == daemon.pid
            second = box.smelt("serve")
            assert second.returncode == 2 and "already listens" in second.stderr
        finally:
            daemon.terminate()
    assert daemon.returncode == 0 and not box.socket.exists()


def test_sixteen_clients_at_once_get_one_daemon(box: Sandbox) -> None:
    with ThreadPoolExecutor(16) as pool:
        assert len(set(pool.map(start_daemon, [box] * 16))) == 1


def test_the_next_command_replaces_a_killed_daemon(box: Sandbox) -> None:
    start_daemon(box)
    assert kill_daemon(box) != start_daemon(box)


def test_a_daemon_of_another_build_finishes_its_work_and_gets_no_more(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    old = box.result("status")["pid"]
    other = box.top / "other"
    shutil.copytree(box.program.parent, other, ignore=shutil.ignore_patterns("unit-*"))
    reply = json.loads(box.succeed(other / "smelt", "batch", "-", stdin=STATUS_JOB))
    assert reply["result"]["pid"] != old
    build.release()
    assert build.client.response(build.request)["result"]["ok"]
    build.client.close()
    eventually(lambda: not is_running(old))
    assert box.result("status")["pid"] == reply["result"]["pid"]


def test_lsp_restores_its_documents_in_a_new_daemon(box: Sandbox) -> None:
    uri = box.write("a.sml", HELLO).as_uri()
    editor = box.editor()
    editor.initialize(initializationOptions={"diagnostics": False})
    editor.open(uri, "(* 😀 *) val x = 1")
    editor.change(uri, {"range": span(0, 17, 0, 18), "text": "nope"})
    before = editor.call(CHECK, entry=uri)["diagnostics"]
    assert [diagnostic["range"] for diagnostic in before] == [span(0, 17, 0, 21)]
    kill_daemon(box)
    assert editor.call(CHECK, entry=uri)["diagnostics"] == before


def test_a_kill_fails_the_request_and_leaves_the_old_output(box: Sandbox) -> None:
    old = box.write("held", "old")
    build = HeldBuild(box, box.editor())
    kill_daemon(box)
    assert build.client.response(build.request)["error"]["code"] == -32803
    build.release()
    eventually(lambda: not is_running(build.compiler))
    assert old.read_text() == "old"
    assert sorted(os.listdir(box.folder)) == [".git", "fake", "held", "held.sml"]
    box.succeed(box.program, "check", "held.sml", "--no-server")
    assert not list(box.top.rglob(".smelt*"))


def test_a_new_daemon_leaves_the_files_of_a_running_link(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    box.succeed(box.program, "check", "held.sml", "--no-server")
    assert [path.read_text() for path in box.top.rglob(".smelt*")] == ["half\n"]
    build.release()
    assert build.client.response(build.request)["result"]["ok"]
    assert (box.folder / "held").read_text() == "whole\n" and not list(box.top.rglob(".smelt*"))


def test_linking_needs_no_private_folder(box: Sandbox) -> None:
    (box.top / "smelt").write_text("in its way")
    assert box.succeed(box.program, "run", box.write("a.sml", HELLO)) == "hello\n"


def test_stop_fails_running_requests_and_cleans_up(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    box.succeed(box.program, "stop")
    assert "stopped" in build.client.response(build.request)["error"]["message"]
    assert not is_running(build.compiler)
    assert not list(box.top.rglob(".smelt*")) and not (box.folder / "held").exists()


def test_a_client_that_vanishes_takes_its_work_along(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    build.client.close()
    eventually(lambda: not is_running(build.compiler))
    assert box.succeed(box.program, "run", "held.sml") == "hello\n"


def test_a_client_that_stalls_or_never_reads_holds_up_no_other(box: Sandbox) -> None:
    box.client().channel.sendall(frame({"id": 1, "method": "smelt/status"})[:-5])
    deaf = box.client()
    deaf.channel.settimeout(1)
    # Each error repeats the method's name. The daemon must stop reading before it holds them all.
    request = frame({"id": 1, "method": "x" * 1_000_000})
    sent = 0
    try:
        for sent in range(200):
            deaf.channel.sendall(request)
    except TimeoutError:
        pass
    assert sent < 100
    assert box.result("check", box.write("a.sml", HELLO))["ok"]


def test_a_full_disk_is_the_machines_fault_and_leaves_the_old_output(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    old = box.write("a", "old")
    full = fake_cc(box, 'echo half > "$output"; echo "ld: No space left on device" >&2; exit 1')
    done = box.smelt("build", "a.sml", "--link-opt", "-lm", env=full)
    assert done.returncode == 3 and "No space left" in done.stderr
    for kind in (list[str](), ["-c"]):
        done = box.execute("prlimit", "--fsize=100", box.program, "build", "--no-server", *kind,
                           "a.sml", "-o", "a")
        assert done.returncode == 3
    assert old.read_text() == "old" and not list(box.top.rglob(".smelt*"))


def test_each_request_has_its_own_clients_surroundings(box: Sandbox) -> None:
    box.write("first/a.sml", HELLO)
    box.succeed(box.program, "build", "a.sml", cwd=box.folder / "first", umask=0o077)
    box.write("second/a.mlb", "$(SML_LIB)/basis/basis.mlb $(SML_LIB)/mine/b.sml")
    box.write("second/libraries/mine/b.sml", 'val () = print "second"')
    box.succeed(box.program, "build", "a.mlb", cwd=box.folder / "second", umask=0o002,
                env={"SMELT_LIB_PATH": "absent:libraries"})
    assert box.succeed("second/a") == "second"
    assert box.smelt("check", "second/a.mlb").returncode == 1
    modes = [stat.S_IMODE((box.folder / name).stat().st_mode) for name in ("first/a", "second/a")]
    assert modes == [0o700, 0o775]


def test_a_file_in_the_sockets_place_is_left_alone(box: Sandbox) -> None:
    precious = box.write("precious", "text")
    done = box.smelt("check", box.write("a.sml", HELLO), env={"SMELT_SOCKET": str(precious)})
    assert done.returncode == 2 and "not a socket" in done.stderr
    assert precious.read_text() == "text"


def test_idle_workspaces_go_when_memory_is_short(box: Sandbox) -> None:
    start_daemon(box, SMELT_MEMORY_MB="1")
    for name in "abc":
        box.result("check", box.write(f"{name}.sml", HELLO))
    eventually(lambda: [w["entry"] for w in box.result("status")["workspaces"]]
               == [box.uri("c.sml")])


def test_even_the_latest_workspace_goes_if_it_lies_idle_above_the_budget(box: Sandbox) -> None:
    box.environment.update(SMELT_MEMORY_MB="1", SMELT_IDLE_SECONDS="2")
    box.write("a.sml", HELLO)
    client = box.client()
    assert client.call("smelt/check", entry=box.uri("a.sml"))["ok"]
    eventually(lambda: not client.call("smelt/status")["workspaces"])


def test_an_unused_daemon_ends(box: Sandbox) -> None:
    daemon = start_daemon(box, SMELT_IDLE_SECONDS="1")
    eventually(lambda: not is_running(daemon))
    assert not box.socket.exists()


def test_the_log_is_bounded(box: Sandbox) -> None:
    client = box.client()
    for _ in range(1500):
        client.error(CHECK, entry=box.uri("x" * 2000))
    sizes = [path.stat().st_size for path in box.top.glob("socket*.log")]
    assert len(sizes) == 2 and max(sizes) <= 1 << 20
