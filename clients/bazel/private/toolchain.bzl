"""The compiler as a toolchain, and the one kind of action that runs it."""

TOOLCHAIN = str(Label("//:toolchain_type"))

def _smelt_toolchain(ctx):
    folders = {library.dirname: None for library in ctx.files.shared_libraries}
    return [platform_common.ToolchainInfo(
        smelt = ctx.file.smelt,
        files = depset([ctx.file.smelt] + ctx.files.files + ctx.files.shared_libraries),
        environment = {"LD_LIBRARY_PATH": ":".join(folders.keys())} if folders else {},
    )]

smelt_toolchain = rule(
    implementation = _smelt_toolchain,
    doc = "An installation of Smelt, such as one from an archive.",
    attrs = {
        "files": attr.label_list(allow_files = True, doc = "`bin/smeltd` and all of `lib/smelt`."),
        "shared_libraries": attr.label_list(
            allow_files = True,
            doc = "Those that the compiler loads, and that a machine may lack.",
        ),
        "smelt": attr.label(allow_single_file = True, mandatory = True, doc = "`bin/smelt`"),
    },
)

def name_of(file):
    """The path at which the compiler sees `file`. A generated one stands among the sources."""
    path = file.short_path
    return "external/" + path[len("../"):] if path.startswith("../") else path

def _input_words(file):
    return ["--input=" + file.path, "--as=" + name_of(file)]

def run_smelt(ctx, doing, arguments, inputs, renamed = {}, outputs = {}, stamp = None):
    """Runs `smelt` in a folder that holds the inputs alone.

    Args:
      ctx: The rule's context.
      doing: The start of the progress message.
      arguments: Those of `smelt`.
      inputs: A depset of files, which it sees by `name_of`.
      renamed: Further inputs, each with the name at which it sees that.
      outputs: Files, each with the name at which it writes that.
      stamp: A file to leave empty, if the command writes none.
    """
    toolchain = ctx.toolchains[TOOLCHAIN]
    words = ctx.actions.args()
    words.add_all(inputs, map_each = _input_words, expand_directories = False)
    for flag, files in [("--input=", renamed), ("--output=", outputs)]:
        for file, name in files.items():
            words.add_all([flag + file.path, "--as=" + name])
    if stamp:
        words.add("--stamp=" + stamp.path)
    for argument in arguments:
        if "\n" in argument:
            fail("an option of Smelt cannot hold a line break: " + repr(argument))
        words.add("--argument=" + argument)
    words.set_param_file_format("multiline")
    words.use_param_file("@%s", use_always = True)
    ctx.actions.run(
        executable = toolchain.smelt,
        tools = toolchain.files,
        arguments = ["bazel", words],
        inputs = depset(renamed.keys(), transitive = [inputs]),
        outputs = outputs.keys() + ([stamp] if stamp else []),
        env = toolchain.environment,
        # Bazel keeps a worker for each mnemonic, and all actions are to share one daemon.
        mnemonic = "Smelt",
        progress_message = "{} {}".format(doing, ctx.label),
        execution_requirements = {"supports-multiplex-workers": "1", "supports-workers": "1"},
    )
