"""Framing, JSON-RPC and the life cycle, straight at the socket and through `smelt lsp`."""

import time

from harness.fakes import HELLO, HeldBuild, eventually, is_running
from harness.rpc import CHECK, OPTIMIZE, Message, frame
from harness.sandbox import Sandbox

STATUS = "smelt/status"


def test_requests_need_initialize_before_and_no_shutdown(box: Sandbox) -> None:
    for client in (box.connect(), box.editor()):
        assert client.error(STATUS)["code"] == -32002
        assert client.initialize()["serverInfo"]["name"] == "smelt"
        assert client.error("initialize", capabilities={})["code"] == -32600
        assert client.call(STATUS)["running"]
        assert client.call("shutdown") is None
        assert client.error(STATUS)["code"] == -32600
        client.notify("exit")
        assert client.read() is None


def test_lsp_exits_with_0_only_after_shutdown(box: Sandbox) -> None:
    for polite in (True, False):
        editor = box.editor("--stdio")
        editor.initialize()
        if polite:
            editor.call("shutdown")
        editor.notify("exit")
        assert editor.process and editor.process.wait(60) == (0 if polite else 1)
    assert box.result("status")["running"]


def test_a_whole_conversation_in_one_write_gets_every_answer(box: Sandbox) -> None:
    entry = box.write("a.sml", HELLO).as_uri()
    for client in (box.connect(), box.editor()):
        client.send({"id": 1, "method": "initialize", "params": {"capabilities": {}}},
                    {"id": "two", "method": CHECK, "params": {"entry": entry}},
                    {"id": 3, "method": "shutdown"}, {"method": "exit"})
        assert [message["id"] for message in iter(client.read, None)] == [1, "two", 3]


def test_a_message_may_arrive_in_pieces_with_other_headers(box: Sandbox) -> None:
    client = box.client()
    message = (b"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n" +
               frame({"id": "é", "method": STATUS}).replace(b"Content-Length", b"content-length"))
    for at in range(0, len(message), 7):
        client.channel.sendall(message[at:at + 7])
        time.sleep(0.001)
    assert client.response("é")["result"]["running"]


def test_a_bad_message_gets_its_error_and_the_next_its_answer(box: Sandbox) -> None:
    client = box.client()
    for body, identity, code in [
        (b"{", None, -32700), (b"", None, -32700), (b'"\xff"', None, -32700),
        (b"[" * 100000 + b"]" * 100000, None, -32700), (b"[1]", None, -32600),
        (b'{"id": 7}', 7, -32600), (b'{"id": {}, "method": "x"}', None, -32600),
        (b'{"jsonrpc": "1.0", "id": 7, "method": "x"}', 7, -32600),
        (b'{"id": 7, "method": "smelt/nothing"}', 7, -32601),
        (b'{"id": 7, "method": "smelt/check", "params": [1]}', 7, -32602),
    ]:
        client.send(body)
        assert client.response(identity)["error"]["code"] == code
    client.notify("$/unknown")
    client.send({"id": 99, "result": None})
    assert client.call(STATUS)["running"] and not client.backlog


def test_a_bad_header_is_named_and_ends_only_that_connection(box: Sandbox) -> None:
    bystander = box.client()
    for header, cause in [
        (b"Content-Length: x\r\n\r\n", "not a number"), (b"Content-Length: -1\r\n\r\n", "number"),
        (b"Content-Length: 99999999999999999999999\r\n\r\n", "limit"),
        (b"Content-Length: 300000000\r\n\r\n", "limit"), (b"A: b\r\n\r\n", "no Content-Length"),
        (b"GET /\r\n", "Name: value"), (b"x" * 9000, "limit"),
    ]:
        client = box.connect()
        client.channel.sendall(header)
        assert cause in client.response(None)["error"]["message"]
        assert client.read() is None
    assert bystander.call(STATUS)["running"]


def test_a_bad_parameter_is_named(box: Sandbox) -> None:
    client = box.client()
    entry = box.write("a.sml", HELLO).as_uri()
    cases: list[tuple[Message, str]] = [
        ({"entry": None}, "params.entry"), ({"entry": "a.sml"}, "file URI"),
        ({"entry": "file://elsewhere/a.sml"}, "file URI"), ({"entry": entry + "%00"}, "file URI"),
        ({"entry": box.uri("absent.sml")}, "absent.sml: No such file"),
        ({"entry": box.uri("")}, "is a folder"), ({"entry": "file:///dev/zero"}, "regular file"),
        ({"dump": "nowhere"}, "params.dump"), ({"options": {"fuel": -1}}, "options.fuel"),
        ({"options": {"disable": ["inlin"]}}, "inline"), ({"options": {"levle": 0}}, "levle"),
        ({"options": {"defaultTypes": ["int7"]}}, "intinf"), ({"options": 3}, "an object"),
    ]
    for params, name in cases:
        error = client.error(OPTIMIZE, **{"entry": entry, **params})
        assert error["code"] == -32602 and name in error["message"]


def test_cancelling_ends_the_linker_and_leaves_the_old_output(box: Sandbox) -> None:
    old = box.write("held", "old")
    build = HeldBuild(box, box.connect())
    client = build.client
    assert [w["busy"] for w in client.call(STATUS)["workspaces"]] == [True]
    client.notify("$/cancelRequest", id=build.request)
    assert client.response(build.request)["error"]["code"] == -32800
    eventually(lambda: not is_running(build.compiler))
    assert client.call(CHECK, entry=box.uri("held.sml"))["ok"]
    assert old.read_text() == "old" and not list(box.folder.glob(".smelt*"))
    assert not client.backlog


def test_an_id_in_use_is_refused(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    build.client.last_id -= 1
    assert build.client.error(CHECK, entry=box.uri("held.sml"))["code"] == -32600
    build.release()
    assert build.client.response(build.request)["result"]["ok"]


def test_progress_is_reported_only_for_a_token(box: Sandbox) -> None:
    client = box.client()
    entry = box.write("a.sml", HELLO).as_uri()
    client.call(CHECK, entry=entry)
    assert not client.backlog
    client.call(CHECK, entry=entry, workDoneToken="t")
    reports = [(m["params"]["token"], m["params"]["value"]["kind"]) for m in client.backlog]
    assert [it for it in reports if it != ("t", "report")] == [("t", "begin"), ("t", "end")]
