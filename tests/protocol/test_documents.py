"""Unsaved text, positions, and the diagnostics that an editor gets unasked."""

from typing import Any

from harness.fakes import HELLO, HeldBuild
from harness.rpc import CHECK, EMIT, OPTIMIZE, Client, frame, span
from harness.sandbox import Sandbox

BASIS = "$(SML_LIB)/basis/basis.mlb\n"


def error_ranges(client: Client, entry: str) -> list[Any]:
    return [diagnostic["range"] for diagnostic in client.call(CHECK, entry=entry)["diagnostics"]]


def test_unsaved_text_belongs_to_its_connection_until_closed(box: Sandbox) -> None:
    entry = box.write("a.sml", HELLO).as_uri()
    editor, other = box.client(), box.client()
    editor.open(entry, 'val () = print "unsaved\\n"')
    for client, expected in ((editor, "unsaved\n"), (other, "hello\n")):
        assert client.call(EMIT, entry=entry, output=box.uri("a"))["ok"]
        assert box.succeed("./a") == expected
    editor.notify("textDocument/didClose", textDocument={"uri": entry})
    editor.call(EMIT, entry=entry, output=box.uri("a"))
    assert box.succeed("./a") == "hello\n"


def test_a_document_need_not_be_on_disk(box: Sandbox) -> None:
    entry = box.write("main.mlb", "new/a.sml").as_uri()
    client = box.client()
    assert not client.call(CHECK, entry=entry)["ok"]
    client.open(box.uri("new/a.sml"), "val x = ()")
    assert client.call(CHECK, entry=entry)["ok"]


def test_positions_follow_the_negotiated_encoding(box: Sandbox) -> None:
    uri = box.uri("a.sml")
    for offered, chosen, column in [(None, "utf-16", 18), (["utf-7", "utf-8"], "utf-8", 21),
                                    (["utf-32", "utf-16"], "utf-32", 17)]:
        client = box.connect()
        greeting = client.initialize(capabilities={"general": {"positionEncodings": offered}})
        assert greeting["capabilities"]["positionEncoding"] == chosen
        client.open(uri, "(* é😀 *) val x = nope")
        assert error_ranges(client, uri) == [span(0, column, 0, column + 4)]
        client.change(uri, {"range": span(0, column, 0, column + 4), "text": "size"})
        assert error_ranges(client, uri) == []


def test_changes_apply_in_order_over_every_kind_of_line_end(box: Sandbox) -> None:
    uri = box.uri("a.sml")
    client = box.client()
    client.open(uri, "val a = 1\rval b = 2\r\nval c = 3\nval d = nope")
    assert error_ranges(client, uri) == [span(3, 8, 3, 12)]
    client.change(uri, {"range": span(0, 9, 2, 0), "text": "\n"},
                  {"range": span(2, 8, 2, 999), "text": "a + c"},
                  {"range": span(99, 0, 99, 0), "text": "\nval e = b"})
    assert error_ranges(client, uri) == [span(3, 8, 3, 9)]


def test_a_bad_change_is_reported_and_changes_nothing(box: Sandbox) -> None:
    uri = box.uri("a.sml")
    client = box.client()
    client.change(uri, {"text": ""})
    assert "is not open" in client.notification("window/logMessage")["message"]
    client.open(uri, HELLO)
    client.change(uri, {"text": "nope"}, {"range": span(1, 0, 0, 0), "text": ""})
    assert "contentChanges[1].range" in client.notification("window/logMessage")["message"]
    assert error_ranges(client, uri) == []


def test_uris_come_back_as_the_client_spelled_them(box: Sandbox) -> None:
    box.write("real/é a+b.sml", "val x = nope")
    (box.folder / "link").symlink_to("real")
    spelled = f"file://localhost{box.folder}/link/%c3%a9%20a+b.sml"
    client = box.client()
    assert client.call(CHECK, entry=spelled)["diagnostics"][0]["uri"] == spelled
    client.open(spelled, "val x = ()\nval y = nope")
    (diagnostic,) = client.call(CHECK, entry=box.uri("real/é a+b.sml"))["diagnostics"]
    assert (diagnostic["uri"], diagnostic["range"]) == (spelled, span(1, 8, 1, 12))


def test_a_request_keeps_the_text_that_it_came_with(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    client, uri = build.client, box.uri("held.sml")
    client.open(uri, HELLO)
    client.channel.sendall(
        frame({"id": "earlier", "method": OPTIMIZE, "params": {"entry": uri}}) +
        frame({"method": "textDocument/didChange", "params": {
            "textDocument": {"uri": uri}, "contentChanges": [{"text": "val x = nope"}]}}))
    assert client.response("earlier")["result"]["ok"]
    assert not client.call(OPTIMIZE, entry=uri)["ok"]
    build.release()
    assert client.response(build.request)["result"]["ok"]


def test_diagnostics_follow_typing_across_the_files_of_a_program(box: Sandbox) -> None:
    box.write("main.mlb", BASIS + "lib/sources.mlb (* other.sml *) use.sml")
    box.write("lib/sources.mlb", BASIS + '"a b.sml"')
    library = box.write("lib/a b.sml", "val one = 1").as_uri()
    user = box.write("use.sml", "val two = one + 1").as_uri()
    editor = box.editor()
    editor.initialize(rootUri=box.uri(""))
    editor.open(library, "val one = 1")
    assert editor.diagnostics(library) == []
    editor.change(library, {"text": "val uno = 1"})
    assert [d["range"] for d in editor.diagnostics(user)] == [span(0, 10, 0, 13)]
    editor.notify("textDocument/didClose", textDocument={"uri": library})
    assert editor.diagnostics(user) == []


def test_a_file_in_no_mlb_is_its_own_program(box: Sandbox) -> None:
    box.write("main.mlb", BASIS + "a.sml (* lone.sml *)")
    box.write("a.sml", "val one = 1")
    editor = box.editor()
    editor.initialize()
    for uri in (box.uri("lone.sml"), "untitled:Untitled-1"):
        editor.open(uri, "val x = size \"\" + one")
        assert [d["range"] for d in editor.diagnostics(uri)] == [span(0, 18, 0, 21)]


def test_diagnostics_do_not_wait_for_builds(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect())
    editor = box.editor()
    editor.initialize()
    editor.open(box.uri("held.sml"), "val x = nope")
    assert len(editor.diagnostics(box.uri("held.sml"))) == 1
    build.release()
    assert build.client.response(build.request)["result"]["ok"]
