"""`smelt.toml` and `millet.toml`, on the command line and in an editor."""

import shutil

from harness.rpc import span
from harness.sandbox import ROOT, Sandbox

BASIS = "$(SML_LIB)/basis/basis.mlb "


def copy_sample(box: Sandbox) -> None:
    shutil.copytree(ROOT / "tests/protocol/stored/project-1", box.folder, dirs_exist_ok=True)


def test_a_stored_project_file_gives_the_entry_and_options(box: Sandbox) -> None:
    copy_sample(box)
    assert box.succeed(box.program, "run") == "small 64\n"
    assert box.succeed(box.program, "run", "--default-type", "int32",
                       cwd=box.folder / "lib") == "small 32\n"
    box.succeed(box.program, "build", "--depfile", "app.d")
    assert box.succeed(box.folder / "src/app") == "small 64\n"
    assert "smelt.toml" in (box.folder / "app.d").read_text()
    assert box.result("explain", "lib/plain.sml")["ok"]


def test_other_entries_take_the_options_but_not_the_main_function(box: Sandbox) -> None:
    copy_sample(box)
    text = "val () = print (Int.toString (valOf Int.precision))"
    box.write("tests/a.sml", text)
    assert box.succeed(box.program, "run", "tests/a.sml") == "64"
    assert box.succeed(box.program, "run", "-e", text) == "32"
    (box.folder / "tests/.git").mkdir()
    assert box.succeed(box.program, "run", "tests/a.sml") == "32"


def test_a_mistake_in_a_project_file_is_named_with_its_place(box: Sandbox) -> None:
    box.write("a.sml", "")
    assert "ENTRY is required" in box.smelt("check").stderr
    start = 'version = 1\nentry = "a.sml"\n'
    for text, complaint in (
            ('entry = "a.sml"', ":1:1: the file must start with `version = 1`"),
            ("version = 2\nnews = 1", ":1:11: this version needs a newer Smelt"),
            ("version = 1", " does not name one entry"),
            (start + "entry", ":3:"),
            (start + 'output = "a"', ":3:1: `output` is unknown"),
            (start + "options.speed = 3", ":3:9: `options.speed` is no option; they are level"),
            (start + 'options.disable = "inline"', ":3:19: `options.disable` must be an array"),
            (start + 'options.defaultTypes = ["int7"]', ":3:24: `options.defaultTypes[0]` must")):
        box.write("smelt.toml", text)
        done = box.smelt("check")
        assert done.returncode == 2 and "smelt.toml" + complaint in done.stderr, done.stderr


def test_an_editor_follows_the_project_file_and_shows_its_mistakes(box: Sandbox) -> None:
    copy_sample(box)
    box.write("lib/main.mlb", BASIS + "plain.sml")
    uri, project = box.uri("lib/plain.sml"), box.folder / "smelt.toml"
    editor = box.editor()
    editor.initialize(rootUri=box.uri(""))
    editor.open(uri, (box.folder / "lib/plain.sml").read_text())
    assert editor.diagnostics(uri) == []
    found = editor.call("smelt/programs", textDocument={"uri": uri})
    assert (found["entry"], found["chosenBy"]) == (box.uri("src/app.mlb"), "project-file")
    refusal = editor.error("textDocument/rename", textDocument={"uri": box.uri("src/main.sml")},
                           position=span(2, 6, 2, 6)["start"], newName="start")
    assert "`Main.main` as the main function" in refusal["message"]
    good = project.read_text()
    box.write("new", good.replace("level = 0", "level = true")).rename(project)
    (mistake,) = editor.diagnostics(project.as_uri())
    assert mistake["range"] == span(5, 8, 5, 8) and "`options.level`" in mistake["message"]
    assert "allowOrPats" in editor.diagnostics(uri)[0]["message"]
    box.write("new", good).rename(project)
    assert editor.diagnostics(project.as_uri()) == editor.diagnostics(uri) == []


def test_millets_file_gives_roots_path_variables_and_extensions(box: Sandbox) -> None:
    box.write("millet.toml", """
        version = 1
        diagnostics.5011.severity = "ignore"
        language.successor-ml.do-dec = true
        [workspace]
        root = "*/all.mlb"
        [workspace.path-vars]
        NAME = { value = "one" }
        SHARED = { path = "shared" }
        OWN = { workspace-path = "src" }""")
    box.write("shared/one.sml", "val one = 1")
    box.write("app/all.mlb", BASIS + "$(SHARED)/$(NAME).sml $(OWN)/a.sml")
    box.write("app/src/main.mlb", "a.sml")
    uri = box.write("app/src/a.sml", "do print (Int.toString one)").as_uri()
    editor = box.editor()
    editor.initialize(rootUri=box.uri(""))
    editor.open(uri, "do print (Int.toString one)")
    assert editor.diagnostics(uri) == []
    assert "`SHARED` is not defined" in box.smelt("check", "app/all.mlb").stderr
    text = (box.folder / "millet.toml").read_text()
    box.write("millet.toml", text.replace("*/all", "app/all"))
    assert box.succeed(box.program, "run") == "1"
