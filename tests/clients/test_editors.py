"""Real editors, driven by the scripts in editors/, which report what they saw."""

import json
import shutil
import zipfile
from pathlib import Path
from typing import Any

from harness.sandbox import ROOT, Sandbox

SCRIPTS = Path(__file__).parent / "editors"

Command = list[str | Path]


def seen_by(box: Sandbox, command: Command) -> Any:
    home = {name: str(box.top) for name in ("HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME")}
    done = box.execute(*command, env=home)
    assert done.returncode == 0 and "deprecated: " not in done.stderr, done.stdout + done.stderr
    return json.loads(done.stdout)


def neovim(box: Sandbox, script: str) -> Command:
    shutil.copytree(ROOT / "clients/neovim", box.top / "plugin")
    shutil.copy(SCRIPTS / "neovim_tools.lua", box.top / "plugin/lua")
    return ["nvim", "--headless", "--clean", "-n", "--cmd", f"set runtimepath+={box.top}/plugin",
            "-S", SCRIPTS / script]


def emacs(script: str) -> Command:
    return ["emacs", "--batch", "-f", "package-initialize", "-L", ROOT / "clients/emacs",
            "-l", SCRIPTS / script]


def check_session(box: Sandbox, command: Command) -> None:
    """A rejected inline is seen, and turns after an edit that is not saved."""
    source = Path(shutil.copy(SCRIPTS / "steps.sml", box.folder))
    for entry in ("main.mlb", "steps.mlb"):
        box.write(entry, "$(SML_LIB)/basis/basis.mlb steps.sml")
    seen = seen_by(box, command)
    assert "not inlined" in seen["before"].lower() and "square" in seen["before"]
    assert "inlined" in seen["after"].lower() and "not inlined" not in seen["after"].lower()
    assert "walk" in seen["ir"] and "nul" in seen["error"]
    assert source.read_bytes() == (SCRIPTS / "steps.sml").read_bytes()


def check_workspace(box: Sandbox, command: Command) -> None:
    """Two programs share a file. It is found, described, renamed, mended and changed on disk."""
    shutil.copytree(SCRIPTS / "workspace", box.folder, dirs_exist_ok=True)
    box.succeed("git", "init", "-q")
    seen = seen_by(box, command)
    assert (seen["found"], seen["chosen"]) == ("app.mlb", "check.mlb")
    assert "check 1;$HOME" in seen["output"]
    assert "How many tiles cover the box." in seen["hover"] and "width" in seen["help"]
    assert {"width", "height"} <= set(seen["completions"])
    assert "(tiles {" in seen["mended"] and "unbound variable `tiles`" in seen["stale"]
    assert "fun tiles" in (box.folder / "src/shapes.sml").read_text()
    for entry in ("app", "check"):
        box.succeed(box.program, "check", f"build/{entry}.mlb")


def test_neovim(box: Sandbox) -> None:
    check_session(box, neovim(box, "neovim.lua"))


def test_neovim_in_a_workspace(box: Sandbox) -> None:
    check_workspace(box, neovim(box, "neovim_workspace.lua"))


def test_emacs(box: Sandbox) -> None:
    check_session(box, emacs("emacs.el"))


def test_emacs_in_a_workspace(box: Sandbox) -> None:
    check_workspace(box, emacs("emacs_workspace.el"))


def test_vscode(box: Sandbox) -> None:
    extension = ROOT / "clients/vscode"
    package = box.top / "smelt.vsix"
    box.succeed("npm", "run", "package", "--", "--out", package, cwd=extension)
    assert {"extension/out/extension.js", "extension/syntaxes/sml.json",
            "extension/node_modules/vscode-languageclient/node.js"
            } <= set(zipfile.ZipFile(package).namelist())
    box.succeed("node", "--test", "out/test/grammar.js", cwd=extension)
    check_session(box, ["node", extension / "out/test/session.js"])
