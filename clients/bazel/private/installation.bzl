"""A repository of links to an installed Smelt, so that its files can be the inputs of actions."""

_BUILD = """\
load("@rules_smelt//:defs.bzl", "smelt_toolchain")

smelt_toolchain(
    name = "compiler",
    files = glob(["bin/*", "lib/**"]),
    shared_libraries = glob(["shared/*"], allow_empty = True),
    smelt = "bin/smelt",
)

toolchain(
    name = "toolchain",
    toolchain = ":compiler",
    toolchain_type = "@rules_smelt//:toolchain_type",
)
"""

# The C library must match the loader, so it is always that of the machine that runs the action.
_C_LIBRARY = ["libc", "libdl", "libm", "libpthread", "librt"]

def _find_prefix(ctx):
    if ctx.attr.prefix:
        prefix = ctx.path(ctx.attr.prefix)
        if not ctx.path("{}/bin/smelt".format(prefix)).exists:
            fail("there is no bin/smelt in {}".format(prefix))
        return prefix

    # Installed rules are in PREFIX/share/smelt/bazel.
    rules = str(ctx.path(Label("//:defs.bzl")).realpath.dirname)
    beside = rules.rpartition("/share/smelt/bazel")[0] + "/bin/smelt"
    smelt = ctx.path(beside) if rules.endswith("/share/smelt/bazel") else ctx.which("smelt")
    if not smelt or not smelt.exists:
        fail("cannot find Smelt: put `smelt` on PATH, or name the installation's prefix")
    return smelt.realpath.dirname.dirname

def _shared_libraries(ctx, programs):
    listing = ctx.execute(["ldd"] + programs)
    if listing.return_code != 0:
        fail("cannot list Smelt's shared libraries: " + listing.stderr)
    paths = {}
    for line in listing.stdout.splitlines():
        name, arrow, place = line.strip().partition(" => ")
        if place == "not found":
            fail("Smelt needs {}, which is not installed".format(name))
        if arrow and name.partition(".")[0] not in _C_LIBRARY and "ld-linux" not in name:
            paths[name] = place.rpartition(" (")[0]
    return paths

def _smelt_installation(ctx):
    prefix = _find_prefix(ctx)
    programs = ["bin/smelt", "bin/smeltd"]
    for program in programs:
        ctx.symlink("{}/{}".format(prefix, program), program)
    for part in ctx.path("{}/lib/smelt".format(prefix)).readdir():
        # That has only other names for `smelt`.
        if part.basename != "bin":
            ctx.symlink(part, "lib/smelt/" + part.basename)
    for name, path in _shared_libraries(ctx, programs).items():
        ctx.symlink(path, "shared/" + name)
    ctx.file("BUILD.bazel", _BUILD)

smelt_installation = repository_rule(
    implementation = _smelt_installation,
    attrs = {"prefix": attr.string(doc = "The folder that has `bin/smelt`.")},
    environ = ["PATH"],
    local = True,
)
