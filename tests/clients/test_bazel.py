"""The Bazel rules under a real Bazel, with nginx as its remote cache. Nothing leaves loopback."""

import json
import os
import re
import shutil
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.fakes import HELLO, eventually, is_running
from harness.sandbox import PATIENCE, ROOT, SMELT, Done, Sandbox

CACHE = """
daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
http {
  access_log off; client_max_body_size 0; client_body_temp_path body;
  proxy_temp_path body; fastcgi_temp_path body; uwsgi_temp_path body; scgi_temp_path body;
  server { listen 127.0.0.1:PORT; root stored; dav_methods PUT; create_full_put_path on; }
}
"""


def native(*rules: str) -> str:
    return "".join(f"def {it}(**attributes): native.{it}(**attributes)\n" for it in rules)


# Bazel would download these for its own toolchains, although it has the rules built in.
BUILT_IN = {
    "c/WORKSPACE": "", "c/cc/BUILD": "",
    "c/cc/defs.bzl": native("cc_binary", "cc_library", "cc_toolchain", "cc_toolchain_suite"),
    "j/WORKSPACE": "", "j/java/BUILD": "",
    "j/java/defs.bzl": native("java_binary", "java_import", "java_runtime", "java_toolchain"),
    "coverage/WORKSPACE": "",
    "coverage/BUILD": """[filegroup(name = name, visibility = ["//visibility:public"])
                          for name in ["coverage_report_generator", "lcov_merger"]]""",
}

# A project with an ML Basis file of its own, C, and a generated source.
MIXED = {
    "BUILD.bazel": """
load("@rules_smelt//:defs.bzl", "sml_binary", "sml_library")
genrule(name = "seven", outs = ["seven.sml"], cmd = "echo 'val seven = 7' > $@")
sml_library(name = "twice", srcs = ["twice it.sml"], annotations = ["allowFFI true"],
            c_srcs = ["twice.c", "two.h"], linkopts = ["-lm"])
sml_binary(name = "mixed", entry = "main.mlb", srcs = [":seven", "main.sml"], deps = [":twice"])
sml_library(name = "undeclared", entry = "main.mlb", srcs = [":seven"], deps = [":twice"])
sml_library(name = "absolute", srcs = ["absolute.mlb"])
sml_library(name = "latin", srcs = ["latin.sml"])
""",
    "main.mlb": "$(SML_LIB)/basis/basis.mlb twice.bazel.mlb seven.sml main.sml",
    "main.sml": "val () = print (Int.toString (twice seven))",
    "twice it.sml": 'val twice = _import "twice" : int -> int;',
    "twice.c": '#include "mixed/two.h"\nconst char *file = __FILE__;\n'
               "int twice(int n) { return TWO * n; }",
    "two.h": "#define TWO 2",
}


@contextmanager
def http_cache(box: Sandbox) -> Iterator[str]:
    def listens() -> bool:
        assert server.poll() is None
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = box.write("cache/nginx.conf", CACHE.replace("PORT", str(port)))
    if os.geteuid() == 0:
        settings.write_text("user root;" + settings.read_text())
    server = subprocess.Popen([shutil.which("nginx") or "/usr/sbin/nginx", "-e", "stderr",
                               "-p", settings.parent, "-c", settings], stderr=subprocess.DEVNULL)
    try:
        eventually(listens)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


class Checkout:
    """The example, with a Bazel server and an installation of Smelt that are its own."""

    def __init__(self, box: Sandbox, name: str, cache: str) -> None:
        self.box = box
        self.folder = box.folder / name / "checkout"
        self.outputs = box.folder / name / "outputs"
        prefix = box.folder / name / "prefix"
        box.succeed("cmake", "--install", SMELT.parents[1], "--prefix", prefix)
        shutil.copytree(ROOT / "docs/examples/bazel", self.folder)
        self.edit("WORKSPACE", '"/usr/', f'"{prefix}/')
        for file, text in MIXED.items():
            box.write(f"{name}/checkout/mixed/{file}", text)
        for file, text in BUILT_IN.items():
            box.write(f"built-in/{file}", text)
        box.write(f"{name}/checkout/.bazelrc", f"""
            startup --output_user_root={self.outputs} --output_base={self.outputs}/base
            startup --max_idle_secs=120
            startup --host_jvm_args=-XX:TieredStopAtLevel=1 --host_jvm_args=-XX:+UseSerialGC
            build --experimental_repository_disable_download --remote_cache={cache}
            build --override_repository=rules_cc={box.folder}/built-in/c
            build --override_repository=rules_java={box.folder}/built-in/j
            build --override_repository=remote_coverage_tools={box.folder}/built-in/coverage
            build --repo_env=BAZEL_DO_NOT_DETECT_CPP_TOOLCHAIN=1 --nosandbox_debug""")

    def __enter__(self) -> "Checkout":
        return self

    def __exit__(self, *problem: object) -> None:
        self.bazel("shutdown")
        self.box.succeed("chmod", "-R", "u+w", self.outputs)

    def edit(self, name: str, old: str, new: str) -> None:
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def bazel(self, *arguments: str) -> Done:
        return self.box.execute("/usr/bin/bazel", "--nohome_rc", *arguments, cwd=self.folder)

    def build(self, *arguments: str) -> str:
        """Runs the test too, and gives what Bazel said."""
        done = self.bazel("test", "//numbers/...", "//calculator", "//mixed", *arguments)
        assert done.returncode == 0, done.stderr
        return done.stderr

    def program(self, name: str) -> Path:
        return self.folder / "bazel-bin" / name / name

    def executables(self) -> list[bytes]:
        return [self.program(name).read_bytes() for name in ("calculator", "mixed")]

    def worker_socket(self) -> Path:
        (log,) = self.outputs.glob("base/bazel-workers/*.log")
        return Path(re.findall("SMELT_SOCKET=(.*)", log.read_text())[0])


def runners(said: str) -> set[str]:
    """How the actions ran, apart from those that Bazel does by itself."""
    summary = re.findall(r"process(?:es)?: (.*)\.", said)[0]
    return {part.split(" ", 1)[1] for part in summary.split(", ")} - {"internal"}


def daemons_under(folder: Path) -> list[Path]:
    return [it for it in Path("/proc").glob("[0-9]*/exe")
            if os.path.islink(it) and os.access(it, os.R_OK)
            and Path(os.path.realpath(it)).is_relative_to(folder)]


def check_warm_edit(box: Sandbox, checkout: Checkout) -> int:
    """Gives the process of the worker's daemon."""
    def status() -> tuple[int, list[int]]:
        daemon = json.loads(box.succeed(box.program, "status", "--json",
                                        env={"SMELT_SOCKET": str(checkout.worker_socket())}))
        return daemon["pid"], [it["requests"] for it in daemon["workspaces"]
                               if it["entry"].endswith("calculator.top.mlb")]

    daemon, requests = status()
    checkout.edit("calculator/main.sml", '"= "', '"is "')
    said = checkout.build()
    computed, reused = map(int, re.findall(r"codegen +\S+ +(\d+) +(\d+)", said)[0])
    assert runners(said) == {"worker"} and 0 < computed < reused / 4
    assert requests == [1] and status() == (daemon, [2])
    assert box.succeed(checkout.program("calculator"), "1/2") == "is 1/2\n"
    return daemon


def check_undeclared_inputs(box: Sandbox, checkout: Checkout) -> None:
    outside = box.write("outside.sml", "val x = ()")
    (checkout.folder / "mixed/absolute.mlb").write_text(f'"{outside}"')
    (checkout.folder / "mixed/latin.sml").write_bytes(b"val x = nope (* \xe9 *)")
    done = checkout.bazel("build", "-k", "//mixed:undeclared", "//mixed:absolute", "//mixed:latin")
    assert done.returncode == 1 and re.search(r"\nmixed/main.mlb:1:\d+: .*main.sml", done.stderr)
    assert f"{outside}, which is no declared input" in done.stderr
    assert "\nmixed/latin.sml:1:9: error: " in done.stderr


def run_as_a_remote_machine(box: Sandbox, checkout: Checkout) -> bytes:
    """Compiles the calculator with only what Bazel would send."""
    action = checkout.bazel("aquery", "mnemonic(Smelt, //calculator)").stdout
    inputs, outputs, variables = (re.findall(rf"{it}: \[(.*)\]", action)[0].split(", ")
                                  for it in ("Inputs", "Outputs", "Environment"))
    command = re.findall(r"\(exec (.*)\)", action, re.DOTALL)[0].replace("\\\n", "").split()
    remote = box.top / "remote"
    for name in [*inputs, outputs[0] + "-0.params"]:
        (remote / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(checkout.outputs / "base/execroot/__main__" / name, remote / name)
    assert any("libjemalloc" in name for name in inputs)
    box.succeed("env", "-i", *variables, *command[:2], f"@{outputs[0]}-0.params", cwd=remote)
    return Path(remote, outputs[0]).read_bytes()


def test_bazel_shares_a_remote_cache_and_keeps_a_warm_worker(box: Sandbox) -> None:
    stages = ("calculator/BUILD.bazel", "main = ", 'options = ["--stages"], main = ')
    with http_cache(box) as cache:
        with Checkout(box, "first", cache) as first:
            first.edit(*stages)
            assert "worker" in runners(first.build())
            assert box.succeed(first.program("calculator"), "1/2", "+", "1/3") == "= 5/6\n"
            assert box.succeed(first.program("mixed")) == "14"
            built = first.executables()
            assert not any(bytes(box.top) in it or b"smelt-bazel" in it for it in built)
            daemon = check_warm_edit(box, first)
            check_undeclared_inputs(box, first)
            scratch = first.worker_socket().parent
        eventually(lambda: not is_running(daemon) and not scratch.exists())

        with Checkout(box, "second/further/down", cache) as second:
            second.edit(*stages)
            assert runners(second.build()) == {"remote cache hit"}
            assert second.executables() == built

            second.bazel("clean")
            said = second.build("--remote_cache=", "--spawn_strategy=sandboxed",
                                "--materialize_param_files")
            assert [it.endswith("-sandbox") for it in runners(said)] == [True]
            assert second.executables() == built and not daemons_under(box.folder)
            assert run_as_a_remote_machine(box, second) == built[0]


def test_an_action_needs_only_its_inputs_and_leaves_nothing(box: Sandbox) -> None:
    box.write("deep/a.sml", HELLO)
    words = ["--input=deep/a.sml", "--as=a.sml", "--output=out/a", "--as=a", "--argument=build",
             "--argument=a.sml"]
    box.write("action", "\n".join(words))
    box.succeed(box.program, "bazel", "@action", env={"PATH": ""})
    assert box.succeed("out/a") == "hello\n"
    assert not list(box.top.glob("smelt-*")) and not box.socket.exists()
    for wrong, cause in [(["--input=a", "--as=../a"], "within the action's folder"),
                         (["--other"], "no part of an action"), (words[:4], "needs a command"),
                         (words + ["--input=action", "--as=a.sml"], "would be a.sml")]:
        box.write("action", "\n".join(wrong))
        done = box.smelt("bazel", "@action")
        assert done.returncode == 2 and cause in done.stderr
