"""An editor on a workspace of several programs, through `smelt lsp`."""

import os
import signal
from typing import Any

from harness.fakes import HeldBuild
from harness.rpc import Client, Message, position, span
from harness.sandbox import Sandbox

BASIS = "$(SML_LIB)/basis/basis.mlb "
SHARED = {"lib.sml": "fun lookup x = x + 1",
          "app.mlb": BASIS + "lib.sml app.sml", "app.sml": "val a = lookup 1",
          "tests/test.mlb": BASIS + "../lib.sml test.sml",
          "tests/test.sml": "val two = 2 val t = lookup two"}


def editor_on(box: Sandbox, files: dict[str, str], *opened: str, **params: Any) -> Client:
    for name, text in files.items():
        box.write(name, text)
    editor = box.editor()
    editor.initialize(**{"rootUri": box.uri(""), **params})
    for name in opened:
        editor.open(box.uri(name), files[name])
    return editor


def at(box: Sandbox, name: str, character: int, line: int = 0) -> Message:
    return {"textDocument": {"uri": box.uri(name)}, "position": position(line, character)}


def names(box: Sandbox, uris: Any) -> list[str]:
    return [uri.removeprefix(box.uri("") + "/") for uri in uris]


def await_messages(editor: Client, uri: str, count: int) -> list[str]:
    """A change on disk may be seen before it is complete."""
    while len(found := editor.diagnostics(uri)) != count:
        pass
    return [diagnostic["message"] for diagnostic in found]


def test_rename_references_and_symbols_cover_every_program(box: Sandbox) -> None:
    editor = editor_on(box, SHARED | {"script.sml": "val looks = 0"}, "app.sml")
    use = at(box, "app.sml", 9)
    changes = editor.call("textDocument/rename", **use, newName="find")["changes"]
    assert names(box, changes) == ["app.sml", "lib.sml", "tests/test.sml"]
    assert changes[box.uri("tests/test.sml")] == [{"range": span(0, 20, 0, 26), "newText": "find"}]
    uses = editor.call("textDocument/references", **use, context={"includeDeclaration": False})
    assert names(box, (it["uri"] for it in uses)) == ["app.sml", "tests/test.sml"]
    refusal = editor.error("textDocument/rename", **use, newName="two")
    assert refusal["code"] == -32803 and refusal["message"] == (
        "in `tests/test.mlb`, the name `two` would change the meaning of the program")
    for client in (editor, editor_on(box, {})):
        for query, found in (("LOOK", ["lookup", "looks"]), ("two", ["two"])):
            assert [it["name"] for it in client.call("workspace/symbol", query=query)] == found


def test_a_rename_goes_through_a_shared_user_to_another_implementation(box: Sandbox) -> None:
    editor = editor_on(box, {
        "a.sml": "val size = 1", "b.sml": "val size = 2 val more = size", "use.sml": "val u = size",
        "a.mlb": "a.sml use.sml", "b.mlb": "b.sml use.sml"}, "a.sml")
    changes = editor.call("textDocument/rename", **at(box, "a.sml", 4), newName="n")["changes"]
    assert [len(edits) for edits in changes.values()] == [1, 2, 1]
    box.write("c.mlb", BASIS + "use.sml")
    refusal = editor.error("textDocument/rename", **at(box, "a.sml", 4), newName="n")
    assert refusal["message"] == "in `c.mlb`, `size` is defined or specified in a library"


def test_a_rename_is_refused_where_a_syntax_error_hides_a_use(box: Sandbox) -> None:
    editor = editor_on(box, SHARED | {"tests/test.sml": "\nval k = [1; lookup 3]"}, "lib.sml")
    refusal = editor.error("textDocument/rename", **at(box, "lib.sml", 4), newName="find")
    assert refusal["message"] == (
        "in `tests/test.mlb`, the syntax error at test.sml:2 may hide a use of `lookup`")
    assert editor.call("textDocument/rename", **at(box, "lib.sml", 11), newName="y")["changes"]


def test_a_rename_in_generated_code_reaches_the_lexer(box: Sandbox) -> None:
    editor = editor_on(box, {
        "main.mlb": BASIS + "lib.sml a.lex.sml", "lib.sml": "val token = 1",
        "a.lex": 'type lexresult = int fun eof () = 0\n%%\n%%\n"a" => (token);\n'})
    box.succeed(box.program, "lex", "a.lex")
    changes = editor.call("textDocument/rename", **at(box, "lib.sml", 4), newName="t2")["changes"]
    assert names(box, changes) == ["a.lex", "a.lex.sml", "lib.sml"]
    assert changes[box.uri("a.lex")][0]["range"] == span(3, 8, 3, 13)


def test_the_program_is_found_wherever_its_description_lies(box: Sandbox) -> None:
    editor = editor_on(box, {
        "src/linux.sml": "val one = 1", "src/a.sml": "val two = one + 1",
        "build/app.mlb": "(*) it's (* here\n" + BASIS + "../src/$(TARGET_OS).sml ../src/a.sml",
        "cm/b.sml": "structure B = C", "cm/c.sml": "structure C = struct end",
        "make/b.cm": "Group is $/basis.cm ../cm/b.sml ../cm/c.sml"})
    for name, entry in (("src/a.sml", "build/app.mlb"), ("cm/b.sml", "make/b.cm")):
        editor.open(box.uri(name), (box.folder / name).read_text())
        assert editor.diagnostics(box.uri(name)) == []
        found = editor.call("smelt/programs", textDocument={"uri": box.uri(name)})
        assert (names(box, found["programs"]), found["chosenBy"]) == ([entry], "search")
    assert box.result("explain", "src/a.sml")["ok"]


def test_new_descriptions_and_new_folders_are_followed(box: Sandbox) -> None:
    files = {"src/a.sml": "val two = one", "src/one.sml": "val one = 1"}
    uri, description = box.uri("src/a.sml"), "../../src/one.sml ../../src/a.sml"
    editor = editor_on(box, files, "src/a.sml", rootUri=box.uri("src"))
    assert len(editor.diagnostics(uri)) == 1
    box.write("build/deep/app.mlb", description)
    folder = [{"uri": box.uri("build"), "name": "build"}]
    editor.notify("workspace/didChangeWorkspaceFolders", event={"added": folder, "removed": []})
    assert editor.diagnostics(uri) == []
    (box.folder / "build/deep/app.mlb").unlink()
    await_messages(editor, uri, 1)
    box.write("build/other/app.mlb", description)
    await_messages(editor, uri, 0)
    editor.notify("workspace/didChangeWorkspaceFolders", event={"added": [], "removed": folder})
    assert len(editor.diagnostics(uri)) == 1


def test_the_user_is_told_the_program_and_may_choose_another(box: Sandbox) -> None:
    editor = editor_on(box, SHARED | {"tests/test.sml": "val t = lookup true"}, "lib.sml",
                       initializationOptions={"programNotifications": True})
    document, test = {"uri": box.uri("lib.sml")}, box.uri("tests/test.sml")
    first = editor.notification("smelt/program")
    assert names(box, first["programs"]) == ["app.mlb", "tests/test.mlb"]
    assert first == editor.call("smelt/programs", textDocument=document)
    chosen = editor.call("workspace/executeCommand", command="smelt.chooseProgram", arguments=[
        {"textDocument": document, "entry": box.uri("tests/test.mlb")}])
    assert (chosen["entry"], chosen["chosenBy"]) == (box.uri("tests/test.mlb"), "user")
    assert editor.notification("smelt/program") == chosen and len(editor.diagnostics(test)) == 1
    refusal = editor.error("smelt/choose-program", textDocument=document, entry=box.uri("app.sml"))
    assert refusal["code"] == -32602 and "is no part of" in refusal["message"]
    box.succeed(box.program, "stop")
    # The first request may still find the old daemon's connection.
    editor.response(editor.start("smelt/status"))
    assert editor.call("smelt/programs", textDocument=document) == chosen
    assert editor.call("smelt/choose-program", textDocument=document, entry=None) == first
    await_messages(editor, test, 0)


def test_diagnostics_follow_the_disk_with_or_without_watches(box: Sandbox) -> None:
    for watches in ("0", "1000"):
        box.environment["SMELT_WATCHES"] = watches
        editor = editor_on(box, {"main.mlb": BASIS + "lib.sml app.sml", "lib.sml": "val old = 1",
                                 "app.sml": "val a = new"}, "app.sml")
        assert len(editor.diagnostics(box.uri("app.sml"))) == 1
        box.write("lib.sml", "val new = 1")
        await_messages(editor, box.uri("app.sml"), 0)
        (box.folder / "lib.sml").unlink()
        assert "cannot read" in await_messages(editor, box.uri("main.mlb"), 1)[0]
        box.write("lib.sml", "val new = 1")
        await_messages(editor, box.uri("main.mlb"), 0)
        box.succeed(box.program, "stop")


def test_a_new_daemon_clears_what_the_old_one_showed(box: Sandbox) -> None:
    editor = editor_on(box, SHARED | {"lib.sml": "val other = 1"}, "lib.sml")
    assert len(editor.diagnostics(box.uri("app.sml"))) == 1
    os.kill(editor.call("smelt/status")["pid"], signal.SIGKILL)
    editor.change(box.uri("lib.sml"), {"text": SHARED["lib.sml"]})
    editor.response(editor.start("smelt/status"))
    editor.call("smelt/status")
    await_messages(editor, box.uri("app.sml"), 0)


def test_a_half_typed_signature_gives_one_error(box: Sandbox) -> None:
    editor = editor_on(box, {
        "main.mlb": BASIS + "s.sig m.sml",
        "s.sig": "signature S = sig\n  val extra : in\n  val a : int\n  val b : int\nend",
        "m.sml": "structure M :> S = struct val extra = 0 val a = 1 val b = 2 end\n"
                 "val x = M.a + M.b\nval wrong = 1 + true"}, "s.sig")
    assert [it["range"] for it in editor.diagnostics(box.uri("s.sig"))] == [span(1, 14, 1, 16)]
    assert [it["range"]["start"]["line"] for it in editor.diagnostics(box.uri("m.sml"))] == [2]
    hover = editor.call("textDocument/hover", **at(box, "m.sml", 10, line=1))
    assert hover["contents"]["value"].endswith(" : int")


def test_in_a_large_program_the_edited_file_is_checked_first(box: Sandbox) -> None:
    editor = editor_on(box, SHARED | {"app.sml": "val a = lookup 1 (*" + " " * 300_000 + "*)"},
                       "lib.sml")
    uri = box.uri("lib.sml")
    assert editor.diagnostics(uri) == []
    for text, count in (("fun lookup x = (x", 1), ("fun lookup [x] = x + true", 1),
                        ("fun lookup 0 = 1", 1), ("fun lookup x = x ^ x", 0)):
        editor.change(uri, {"text": text})
        checked = editor.call("smelt/check", textDocument={"uri": uri})["diagnostics"]
        own = [it for it in checked if it.pop("uri") == uri]
        assert editor.diagnostics(uri) == own and len(own) == count
    await_messages(editor, box.uri("app.sml"), 1)
    # Those for `smelt/check`, for the whole program's diagnostics, and for the edited file's.
    assert len(editor.call("smelt/status")["workspaces"]) == 3


def test_a_hover_on_a_call_is_answered_while_the_optimiser_is_busy(box: Sandbox) -> None:
    build = HeldBuild(box, box.connect(), "fun f x = x + 1\nval y = f 2\n(*" + " " * 40000 + "*)")
    build.client.call("textDocument/hover", **at(box, "held.sml", 8, line=1))
    hover = build.client.call("textDocument/hover", **at(box, "held.sml", 8, line=1))
    assert hover["contents"]["value"] == "val f : int -> int"
    build.release()
    build.client.response(build.request)
    # Neither hover has queued up behind the build.
    assert min(it["requests"] for it in build.client.call("smelt/status")["workspaces"]) == 1


def test_closed_files_are_spelled_as_the_linked_root_is(box: Sandbox) -> None:
    link = box.top / "link"
    link.symlink_to(box.folder)
    for root in (link.as_uri() + "/", None):
        editor = editor_on(box, SHARED | {"lib.sml": "fun lookup x = x + nope"}, rootUri=root)
        editor.open((link / "tests/test.sml").as_uri(), SHARED["tests/test.sml"])
        assert len(editor.diagnostics((link / "lib.sml").as_uri())) == 1
        (found,) = editor.call("workspace/symbol", query="lookup")
        assert found["location"]["uri"] == (link / "lib.sml").as_uri()


def test_only_symbol_kinds_that_the_client_offered_are_sent(box: Sandbox) -> None:
    for offered, expected in ((None, [5, 9, 9]), (list(range(1, 27)), [23, 22, 24]),
                              ([12, 13], [12, 13, 13])):
        capability = {"symbolKind": {"valueSet": offered}}
        editor = editor_on(box, {"a.sml": "datatype t = A exception E"}, "a.sml", capabilities={
            "textDocument": {"documentSymbol": capability}, "workspace": {"symbol": capability}})
        for symbols in (editor.call("textDocument/documentSymbol", **at(box, "a.sml", 0)),
                        editor.call("workspace/symbol", query="")):
            kinds = {symbol["name"]: symbol["kind"] for symbol in symbols}
            assert [kinds[name] for name in "tAE"] == expected


def test_an_editors_program_stays_in_memory_beyond_the_budget(box: Sandbox) -> None:
    box.environment["SMELT_MEMORY_MB"] = "1"
    editor = editor_on(box, SHARED, "app.sml")
    editor.diagnostics(box.uri("app.sml"))
    editor.call("textDocument/definition", **at(box, "app.sml", 9))
    editor.call("textDocument/codeLens", **at(box, "app.sml", 9))
    for _ in range(2):
        box.succeed(box.program, "check", "tests/test.mlb")
    assert names(box, (it["entry"] for it in editor.call("smelt/status")["workspaces"])).count(
        "app.mlb") == 3
