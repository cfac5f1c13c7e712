"""The C interface's errors, and the header for C. The cases in c/ have what works."""

from harness.sandbox import Sandbox

FFI = ["--default-ann", "allowFFI true"]


def test_wrong_declarations_are_named(box: Sandbox) -> None:
    for text, message in {
        '_export "f" : int -> unit;': "the type of `_export` is `(... -> ...) -> unit`",
        '_export "f" : (int list -> unit) -> unit;': "the type `int list` cannot be passed",
        '_export "f" : (bool array -> unit) -> unit;': "`bool array` can only be an argument",
        '_export * : (int -> unit) -> unit;': "this is not the name of a C symbol",
        '_export "f" reentrant : (int -> unit) -> unit;': "`reentrant` is not an attribute of",
        '_import "f" alloc : int -> int;': "`alloc` is not an attribute of `_import`",
        '_import "f" : int -> bool ref;': "`bool ref` can only be an argument",
        '_import "f" : IntInf.int -> int;': "the type `IntInf.int` cannot be passed",
        '_import "f" : int;': "`_import` needs a function type",
        '_import "f" : \'a -> int;': "cannot have type variables",
        '_import * : int -> int -> int;': "the type of `_import *` is `MLton.Pointer.t -> ...`",
        '_symbol "x" : (unit -> int) * (real -> unit);': "gives a getter and a setter",
        '_symbol "x" : (unit -> string) * (string -> unit);': "cannot have the type `string`",
        '_symbol * : (unit -> int) * (int -> unit);': "the type of `_symbol *` is",
        '_symbol * alloc : MLton.Pointer.t -> (unit -> int) * (int -> unit);': "of `_symbol *`",
        '_address "x" : int;': "the type of `_address` is `MLton.Pointer.t`",
        '_const "x" : int;': "`_const` is not supported",
    }.items():
        done = box.smelt("check", box.write("a.sml", f"\nval _ = {text}"), *FFI)
        assert done.returncode == 1 and done.stderr.count("error:") == 1, (text, done.stderr)
        assert done.stderr.startswith("a.sml:2:") and message in done.stderr, (text, done.stderr)


def test_misused_callbacks_end_with_a_message(box: Sandbox) -> None:
    library = box.write("library.c", "int back(int);\nint call(int n) { return back(n); }\n")
    source = box.write("a.sml", """\
        val define = _export "back" : (int -> int) -> unit;
        val plain = _import "call" : int -> int;
        val call = _import "call" reentrant : int -> int;
        val again : int MLton.Cont.t option ref = ref NONE
        val _ =
          case CommandLine.arguments () of
            ["plain"] => (define ~; plain 1)
          | ["raise"] => (define (fn _ => raise Div); call 1)
          | ["twice"] =>
              (define (fn n => MLton.Cont.callcc (fn k => (again := SOME k; n)));
               MLton.Cont.throw (valOf (!again before ignore (call 1)), 2)
               handle Option => MLton.Cont.throw (valOf (!again), 2))
          | _ => call 1
    """)
    box.succeed(box.program, "build", source, library, *FFI)
    for way, message in {"plain": "needs the attribute `reentrant`",
                         "early": "before its `_export` was given a function",
                         "raise": "unhandled exception: Div\n  raised at a.sml:8\n",
                         "twice": "A callback cannot return to C"}.items():
        done = box.execute(box.folder / "a", way)
        assert done.returncode == 1 and message in done.stderr, (way, done)


def test_the_header_declares_what_is_exported(box: Sandbox) -> None:
    source = box.write("a.sml", """\
        val () = _export "f" : (int * real * char -> Int8.int) -> unit; (fn (n, _, _) => 5)
        val () = _export "g" : (MLton.Pointer.t * Word64.word -> word array) -> unit;
                   (fn _ => Array.array (1, 0w9))
        val () = _export "h" : (unit -> unit) -> unit; (fn () => print "h ")
        val (get, _) = _symbol "level" alloc : (unit -> bool) * (bool -> unit);
        val () = print (Int.toString (_import "run" reentrant : unit -> int; ()))
        val () = print (Bool.toString (get ()))
    """)
    library = box.write("library.c", """\
        #include "export.h"
        PRIVATE Int32 run(void) {
          h();
          level = 1;
          return f(1, 2.0, 'c') + (Int32)*(Word32_t*)g((Pointer)"text", 7);
        }
    """)
    flags = ["-default-ann", "allowFFI true", "-export-header"]
    box.succeed(box.program, "mlton", *flags, "export.h", "-cc-opt", "-Werror", source, library)
    assert box.succeed(box.folder / "a") == "h 14true"
    header = (box.folder / "export.h").read_text()
    for line in ["Int8 f(Int32, Real64, Char8);", "Objptr g(CPointer, Word64);", "void h(void);",
                 "extern Bool level;"]:
        assert line in header.splitlines(), header
    box.succeed(box.program, "mlton", *flags, "only.h", "-stop", "tc", source)
    assert (box.folder / "only.h").read_text() == header
    assert box.smelt("mlton", *flags, source, source).returncode == 2
    assert source.read_text().count("_export") == 3
