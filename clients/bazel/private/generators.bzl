"""ML-Lex and ML-Yacc."""

load(":toolchain.bzl", "TOOLCHAIN", "name_of", "run_smelt")

def _generate(ctx, command, suffixes):
    source = ctx.file.src
    files = [ctx.actions.declare_file(source.basename + it, sibling = source) for it in suffixes]
    run_smelt(
        ctx,
        doing = "Generating",
        arguments = command + ["./" + name_of(source)],
        inputs = depset([source]),
        outputs = {file: name_of(file) for file in files},
    )
    return [DefaultInfo(files = depset(files))]

def _sml_lexer(ctx):
    return _generate(ctx, ["lex"] + (["--smlnj"] if ctx.attr.smlnj else []), [".sml"])

def _sml_parser(ctx):
    return _generate(ctx, ["yacc"], [".sig", ".sml"])

sml_lexer = rule(
    implementation = _sml_lexer,
    doc = "Generates `SRC.sml`.",
    attrs = {
        "smlnj": attr.bool(doc = "Counts positions from 2, as SML/NJ's ML-Lex does."),
        "src": attr.label(allow_single_file = True, mandatory = True),
    },
    toolchains = [TOOLCHAIN],
)

sml_parser = rule(
    implementation = _sml_parser,
    doc = "Generates `SRC.sig` and `SRC.sml`, in that order.",
    attrs = {"src": attr.label(allow_single_file = True, mandatory = True)},
    toolchains = [TOOLCHAIN],
)
