"""Make, Ninja, CMake, pkg-config, and installing."""

import os
import shutil
from pathlib import Path

from harness.fakes import HELLO, eventually
from harness.sandbox import ROOT, SMELT, Sandbox

BUILD = SMELT.parents[1]


def copy_example(box: Sandbox, name: str) -> None:
    shutil.copytree(ROOT / "docs/examples" / name, box.folder, dirs_exist_ok=True)


def stamps(box: Sandbox, names: list[str]) -> dict[str, int]:
    return {name: (box.folder / name).stat().st_mtime_ns for name in names}


def rebuilt(box: Sandbox, command: list[str], outputs: list[str]) -> list[str]:
    before = stamps(box, outputs)
    box.succeed(*command)
    return [name for name, stamp in stamps(box, outputs).items() if stamp != before[name]]


def edit(path: Path, old: str, new: str) -> None:
    """Makes the file newer than all that was built, however coarse the clock."""
    path.write_text(path.read_text().replace(old, new))
    written = path.stat().st_mtime_ns

    def has_ticked() -> bool:
        os.utime(path)
        return path.stat().st_mtime_ns > written
    eventually(has_ticked)


def hold_unsaved(box: Sandbox, name: str, old: str, new: str) -> None:
    editor = box.editor()
    editor.initialize()
    editor.open(box.uri(name), (box.folder / name).read_text().replace(old, new))
    assert editor.diagnostics(box.uri(name)) == []


def test_make_rebuilds_exactly_what_changed_on_disk(box: Sandbox) -> None:
    copy_example(box, "make")
    box.environment["PKG_CONFIG_PATH"] = str(BUILD / "lib/pkgconfig")
    hold_unsaved(box, "show.sml", '", "', '" unsaved "')
    make, outputs = ["make", "-j8"], ["primes", "squares"]
    box.succeed(*make)
    assert box.succeed("./primes") == "2, 3, 5, 7, 11\n"
    assert rebuilt(box, make, outputs) == []
    edit(box.folder / "squares.sml", "5", "3")
    assert rebuilt(box, make, outputs) == ["squares"]
    edit(box.folder / "show.sml", '", "', '"+"')
    assert rebuilt(box, make, outputs) == outputs
    assert box.succeed("./squares") == "0+1+4\n"
    (box.folder / "primes.sml").rename(box.folder / "sieve.sml")
    edit(box.folder / "primes.mlb", "primes.sml", "sieve.sml")
    assert rebuilt(box, make, outputs) == ["primes"]


def test_cmake_rebuilds_exactly_what_changed_on_disk(box: Sandbox) -> None:
    for generator in ("Ninja", "Unix Makefiles"):
        copy_example(box, "cmake")
        hold_unsaved(box, "bits.sml", "has", "unsaved")
        box.succeed("cmake", "-G", generator, "-B", generator, f"-DCMAKE_PREFIX_PATH={BUILD}")
        build = ["cmake", "--build", generator, "-j8"]
        outputs = [f"{generator}/bits", f"{generator}/bits-unoptimised"]
        box.succeed(*build)
        assert rebuilt(box, build, outputs) == []
        edit(box.folder / "bits.sml", "bits set", "ones")
        assert rebuilt(box, build, outputs) == outputs
        assert [box.succeed(f"./{name}") for name in outputs] == ["0xF0F has 8 ones\n"] * 2


def test_cmake_makes_position_independent_programs_and_libraries(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    box.write("twice.sml", '_export "twice" : (int -> int) -> unit; (fn n => 2 * n);')
    box.write("empty.c", "")
    box.write("host.c", """\
        #include HEADER
        int main(void) { OPEN(0, 0); return twice(21) - 42; }
    """)
    box.write("CMakeLists.txt", """\
        cmake_minimum_required(VERSION 3.20)
        project(Example C)
        find_package(Smelt REQUIRED)
        smelt_add_executable(fixed a.sml)
        smelt_add_executable(by_property a.sml)
        set_property(TARGET by_property PROPERTY POSITION_INDEPENDENT_CODE ON)
        smelt_add_object(fixed_object a.sml)
        set(CMAKE_POSITION_INDEPENDENT_CODE ON)
        add_executable(fixed_by_object empty.c)
        target_link_libraries(fixed_by_object fixed_object)
        smelt_add_object(object a.sml)
        add_executable(by_variable empty.c)
        target_link_libraries(by_variable object)
        foreach(kind STATIC SHARED)
          smelt_add_library(${kind}_lib ${kind} twice.sml OPTIONS --default-ann "allowFFI true")
          add_executable(${kind} host.c)
          target_compile_definitions(${kind} PRIVATE HEADER=<${kind}_lib.h> OPEN=${kind}_lib_open)
          target_link_libraries(${kind} ${kind}_lib)
        endforeach()
    """)
    box.succeed("cmake", "-G", "Ninja", "-B", "out", f"-DCMAKE_PREFIX_PATH={BUILD}")
    box.succeed("cmake", "--build", "out")
    for name in ("fixed", "fixed_by_object", "by_property", "by_variable"):
        assert box.succeed(f"out/{name}") == "hello\n"
        assert ("DYN" in box.succeed("readelf", "-h", f"out/{name}")) == name.startswith("by")
    for kind in ("STATIC", "SHARED"):
        box.succeed(f"out/{kind}")
        assert ("_lib.so" in box.succeed("readelf", "-d", f"out/{kind}")) == (kind == "SHARED")
    assert "no work to do" in box.succeed("cmake", "--build", "out")


def test_a_depfile_keeps_odd_names_as_names(box: Sandbox) -> None:
    names = ["a b.sml", "c#d.sml", "e$f.sml", "g:h.sml", "i%j.sml", "é(k).sml"]
    sources = [box.write(name, "val x = ()") for name in names]
    box.write("main.mlb", "\n".join(f'"{name}"' for name in names))
    command = "smelt build -c main.mlb -o out.o --depfile out.d"
    box.write("Makefile", f"out.o:\n\t{command}\n-include out.d\n")
    box.write("build.ninja",
              f"rule sml\n command = {command}\n depfile = out.d\nbuild out.o: sml\n")
    for tool in ("make", "ninja"):
        box.succeed(tool)
        assert rebuilt(box, [tool], ["out.o"]) == []
        for source in sources:
            edit(source, "", "")
            assert rebuilt(box, [tool], ["out.o"]) == ["out.o"]
    done = box.smelt("build", "-c", box.write("a;b.sml", ""), "--depfile", "a.d")
    assert done.returncode == 2 and "a;b" in done.stderr
    assert not (box.folder / "a.d").exists() and not (box.folder / "a;b.o").exists()
    box.write("main.mlb", "")
    for flags in ("-o x=y --depfile d", "-o x --depfile x", "-o x --depfile absent/d"):
        assert box.smelt("build", "-c", "main.mlb", *flags.split()).returncode == 2
        assert not list(box.folder.glob("x*"))


def test_a_depfile_works_under_odd_folders_and_through_links(box: Sandbox) -> None:
    command = "smelt build -c ../main.mlb -o out.o --depfile out.d"
    for top in ("o'brien", "r&d", "a=b"):
        box.write(f"{top}/main.mlb", 'link.sml "c=d/e.sml"')
        inner, *versions = (box.write(f"{top}/{name}.sml", "val x = ()")
                            for name in ("c=d/e", "make", "ninja", "first"))
        link = box.folder / top / "link.sml"
        link.symlink_to("first.sml")
        box.write(f"{top}/b/Makefile", f"out.o:\n\t{command}\n-include out.d\n")
        box.write(f"{top}/b/build.ninja",
                  f"rule sml\n command = {command}\n depfile = out.d\nbuild out.o: sml\n")
        output = [f"{top}/b/out.o"]
        for name, version in zip(("make", "ninja"), versions):
            tool = [name, "-C", f"{top}/b"]
            box.succeed(*tool)
            assert rebuilt(box, tool, output) == []
            edit(inner, "", "")
            assert rebuilt(box, tool, output) == output
            link.unlink()
            link.symlink_to(version.name)
            edit(version, "", "")
            assert rebuilt(box, tool, output) == output


def check_installation(box: Sandbox, prefix: Path) -> None:
    result = box.succeed(prefix / "bin/smelt", "build", "--json", box.write("a.sml", HELLO))
    assert str(ROOT) not in result and f"{prefix.as_uri()}/lib/smelt/basis/" in result
    assert box.succeed("./a") == "hello\n"
    box.write("a.c", '#include "ml-types.h"\nInt32 unused;')
    box.succeed(prefix / "bin/smelt", "exec", "mlton", "-output", "b", "a.sml", "a.c")
    assert box.succeed("./b") == "hello\n"
    assert sorted(path.name for path in (prefix / "bin").iterdir()) == ["smelt", "smeltd"]
    assert (prefix / "lib/cmake/Smelt/SmeltConfig.cmake").exists()
    assert (prefix / "lib/pkgconfig/smelt-runtime.pc").exists()


def test_an_installation_works_wherever_it_is_moved(box: Sandbox) -> None:
    box.succeed("cmake", "--install", BUILD, "--prefix", box.top / "first")
    check_installation(box, (box.top / "first").rename(box.top / "second place"))


def test_the_debian_package_is_complete(box: Sandbox) -> None:
    box.succeed("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
    (package,) = (box.folder / "package").glob("*.deb")
    depends = box.succeed("dpkg-deb", "--field", package, "Depends")
    assert "libspdlog" in depends and "libgmp10" in depends and "-dev" not in depends
    assert "libgmp-dev" in box.succeed("dpkg-deb", "--field", package, "Recommends")
    box.succeed("dpkg-deb", "--extract", package, box.top / "root")
    check_installation(box, box.top / "root/usr")
    licences = (box.top / "root/usr/share/doc/smelt/copyright").read_text()
    assert "| GMP | LGPL" in licences and "| Abseil | Apache-2.0" in licences
