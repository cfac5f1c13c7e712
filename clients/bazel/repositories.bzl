"""Set-up for a WORKSPACE file."""

load("//private:installation.bzl", "smelt_installation")

def smelt_register_toolchain(name = "smelt_installation", prefix = ""):
    """Makes an installed Smelt the toolchain.

    Args:
      name: The repository that is to hold it.
      prefix: The folder that has `bin/smelt`, if it is not to be searched for.
    """
    smelt_installation(name = name, prefix = prefix)
    native.register_toolchains("@{}//:toolchain".format(name))
