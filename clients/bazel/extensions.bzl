"""Set-up for a MODULE.bazel file."""

load("//private:installation.bzl", "smelt_installation")

def _smelt(ctx):
    prefixes = [tag.prefix for module in ctx.modules if module.is_root for tag in module.tags.installation]
    if len(prefixes) > 1:
        fail("only one installation of Smelt can be named, but there are {}".format(prefixes))
    smelt_installation(name = "smelt_installation", prefix = "".join(prefixes))

smelt = module_extension(
    implementation = _smelt,
    doc = "Makes an installed Smelt the toolchain.",
    tag_classes = {
        "installation": tag_class(attrs = {
            "prefix": attr.string(mandatory = True, doc = "The folder that has `bin/smelt`."),
        }),
    },
)
