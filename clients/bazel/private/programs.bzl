"""Libraries, binaries and tests.

Smelt compiles whole programs. So a library is its sources and an ML Basis file, and building it only
checks them. A binary is one action over the sources of all that it depends on.
"""

load(":toolchain.bzl", "TOOLCHAIN", "name_of", "run_smelt")

SmlInfo = provider(
    doc = "What a target gives to those that depend on it.",
    fields = {
        "c_files": "A depset of what to link, and its headers. Each comes before what it needs.",
        "entry": "The `.mlb` or `.cm` file whose exports are the target's.",
        "link_options": "A depset of tuples of arguments for the C compiler that links.",
        "sources": "A depset of every file that the entry may read, and the entry.",
    },
)

_SOURCE_TYPES = [".sml", ".sig", ".fun", ".ML", ".mlb", ".cm"]
_LINKED_TYPES = [".c", ".S", ".s", ".o", ".a"]

_COMMON = {
    "annotations": attr.string_list(doc = "ML Basis annotations for `srcs`."),
    "c_srcs": attr.label_list(
        allow_files = _LINKED_TYPES + [".h"],
        doc = "C sources, headers, objects and archives, such as that of a `cc_library`.",
    ),
    "data": attr.label_list(allow_files = True, doc = "Files that the program reads as it runs."),
    "deps": attr.label_list(providers = [SmlInfo], doc = "Libraries that `srcs` see."),
    "entry": attr.label(
        allow_single_file = [".mlb", ".cm"],
        doc = "A description of the target. With one, `srcs` are only the files that it may read.",
    ),
    "exports": attr.string_list(doc = "Such as `structure Queue`. By default, all that `srcs` bind."),
    "linkopts": attr.string_list(doc = "Arguments for the C compiler that links, such as `-lz`."),
    "options": attr.string_list(doc = "Smelt's options, for this target's own action."),
    "sml_libs": attr.string_list(doc = "Libraries that come with Smelt, as paths from `$(SML_LIB)`."),
    "srcs": attr.label_list(allow_files = True, doc = "Sources, in the order of their elaboration."),
}

_EXECUTABLE = dict(_COMMON, main = attr.string(doc = "A function to call at the end, as by `--main`."))

def _quoted(text):
    return '"{}"'.format(text.replace("\\", "\\\\").replace('"', '\\"'))

def _describe(ctx):
    """Writes the ML Basis file of a target that has none."""
    file = ctx.actions.declare_file(ctx.label.name + ".bazel.mlb")
    top = "../" * name_of(file).count("/")
    for source in ctx.files.srcs:
        if "." + source.extension not in _SOURCE_TYPES:
            fail("{} is no Standard ML source, so it can be in srcs only with an entry".format(source.short_path))
    seen = ["$(SML_LIB)/" + path for path in ["basis/default.mlb"] + ctx.attr.sml_libs]
    seen += [top + name_of(dep[SmlInfo].entry) for dep in ctx.attr.deps]
    own = [_quoted(top + name_of(source)) for source in ctx.files.srcs]
    if ctx.attr.annotations:
        own = ["ann"] + [_quoted(it) for it in ctx.attr.annotations] + ["in"] + own + ["end"]
    if ctx.attr.exports:
        own = ["local"] + own + ["in"] + ctx.attr.exports + ["end"]
    ctx.actions.write(file, "\n".join(["local"] + [_quoted(it) for it in seen] + ["in"] + own + ["end\n"]))
    return file

def _gather(ctx):
    for name in ["annotations", "exports", "sml_libs"]:
        if ctx.file.entry and getattr(ctx.attr, name):
            fail("`{}` has no effect with an entry, which can say the same".format(name))
    entry = ctx.file.entry or _describe(ctx)
    deps = [dep[SmlInfo] for dep in ctx.attr.deps]
    c_files = [it for it in ctx.files.c_srcs if "." + it.extension in _LINKED_TYPES + [".h"]]
    return SmlInfo(
        entry = entry,
        sources = depset([entry] + ctx.files.srcs, transitive = [dep.sources for dep in deps]),
        c_files = depset(c_files, transitive = [dep.c_files for dep in deps], order = "topological"),
        link_options = depset(
            [tuple(ctx.attr.linkopts)],
            transitive = [dep.link_options for dep in deps],
            order = "topological",
        ),
    )

def _runfiles(ctx):
    runfiles = ctx.runfiles(ctx.files.data)
    for target in ctx.attr.data + ctx.attr.deps:
        runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)
    return runfiles

def _compile(ctx, info, doing, command, options, inputs, **results):
    # An executable names its sources from the folder of its entry, so that stands at the top.
    top = ctx.actions.declare_file(ctx.label.name + ".top.mlb")
    ctx.actions.write(top, _quoted(name_of(info.entry)) + "\n")
    run_smelt(
        ctx,
        doing = doing,
        arguments = [command, "./" + top.basename] + options + ctx.attr.options,
        inputs = inputs,
        renamed = {top: top.basename},
        **results
    )

def _sml_library(ctx):
    info = _gather(ctx)
    stamp = ctx.actions.declare_file(ctx.label.name + ".checked")
    _compile(ctx, info, "Checking", "check", [], info.sources, stamp = stamp)
    return [info, DefaultInfo(files = depset([stamp]), runfiles = _runfiles(ctx))]

def _sml_binary(ctx):
    info = _gather(ctx)
    program = ctx.actions.declare_file(ctx.label.name)

    # The C compiler records a file's name as it is given, so that is relative.
    linked = ["./" + name_of(it) for it in info.c_files.to_list() if it.extension != "h"]
    linked += ["-iquote."] if linked else []
    linked += [option for options in info.link_options.to_list() for option in options]
    options = ["-o", ".output/" + program.basename] + ["--link-opt=" + it for it in linked]
    if ctx.attr.main:
        options += ["--main", ctx.attr.main]
    inputs = depset(transitive = [info.sources, depset(info.c_files.to_list())])
    _compile(ctx, info, "Compiling", "build", options, inputs, outputs = {program: options[1]})
    return [DefaultInfo(executable = program, runfiles = _runfiles(ctx))]

sml_library = rule(
    implementation = _sml_library,
    doc = "Sources that other targets can depend on. Building it checks them.",
    attrs = _COMMON,
    provides = [SmlInfo],
    toolchains = [TOOLCHAIN],
)

sml_binary = rule(
    implementation = _sml_binary,
    doc = "An executable.",
    attrs = _EXECUTABLE,
    executable = True,
    toolchains = [TOOLCHAIN],
)

sml_test = rule(
    implementation = _sml_binary,
    doc = "An executable that passes by ending with status 0.",
    attrs = _EXECUTABLE,
    test = True,
    toolchains = [TOOLCHAIN],
)
