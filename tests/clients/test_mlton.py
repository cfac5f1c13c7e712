"""`smelt exec`, and MLton's flags."""

import re
from pathlib import Path

from harness.fakes import HELLO
from harness.sandbox import Sandbox

BASIS = "$(SML_LIB)/basis/basis.mlb\n"
FFI = ["-default-ann", "allowFFI true"]


def mlton(box: Sandbox, *arguments: str) -> str:
    return box.succeed(box.program, "mlton", *arguments)


def complaint(box: Sandbox, *arguments: str, status: int = 2) -> str:
    done = box.smelt("mlton", *arguments)
    assert done.returncode == status, done.stderr
    return done.stderr


def output_of(box: Sandbox, text: str, *flags: str) -> str:
    box.write("a.sml", text)
    mlton(box, *flags, "a.sml")
    return box.succeed("./a")


def test_exec_runs_a_makefile_that_names_mltons_tools(box: Sandbox) -> None:
    box.write("sum.lex", """type pos = int type svalue = Tokens.svalue
        type ('a, 'b) token = ('a, 'b) Tokens.token type lexresult = (svalue, pos) token
        fun eof () = Tokens.EOF (0, 0)\n%%
%header (functor SumLexFun (structure Tokens : Sum_TOKENS));\n%%
[0-9]+ => (Tokens.N (valOf (Int.fromString yytext), 0, 0));\n" " => (continue ());\n""")
    box.write("sum.grm", """%%\n%name Sum\n%pos int\n%term N of int | EOF\n%nonterm all of int
%eop EOF\n%noshift EOF\n%%\nall : (0) | all N (all + N)\n""")
    box.write("main.sml", """structure Values = SumLrValsFun (structure Token = LrParser.Token)
        structure Parser = Join (structure ParserData = Values.ParserData
          structure Lex = SumLexFun (structure Tokens = Values.Tokens)
          structure LrParser = LrParser)
        val text = ref "20 22"
        val lexer = Parser.makeLexer (fn _ => !text before text := "")
        val () = print (Int.toString (#1 (Parser.parse (0, lexer, ignore, ()))))""")
    box.write("sum.mlb", BASIS + "$(SML_LIB)/mlyacc-lib/mlyacc-lib.mlb\n"
              "sum.grm.sig sum.grm.sml sum.lex.sml main.sml")
    box.write("Makefile", "sum: $(shell mlton -stop f sum.mlb)\n\tmlton sum.mlb\n"
              "%.lex.sml: %.lex\n\tmllex $<\n%.grm.sig %.grm.sml: %.grm\n\tmlyacc $<\n")
    box.write("real/mlton", "#!/bin/sh\nexit 9\n").chmod(0o755)
    box.environment["PATH"] = f"{box.folder}/real:{box.environment['PATH']}"
    box.succeed(box.program, "exec", "make")
    assert box.succeed("./sum") == "42"
    box.succeed(box.program, "exec", "make", "--question")


def test_each_name_of_the_lexer_generator_has_its_own_positions(box: Sandbox) -> None:
    box.write("a.lex", "type lexresult = int fun eof () = ~1\n%%\n%%\n. => (yypos);\n")
    box.write("a.sml", 'val () = print (Int.toString (Mlex.makeLexer (fn _ => "a") ()))')
    box.write("a.mlb", BASIS + "a.lex.sml a.sml")
    for tool, first in ("mllex", "0"), ("ml-lex", "2"):
        box.succeed(box.program, "exec", tool, "a.lex")
        assert box.succeed(box.program, "run", "a.mlb") == first


def test_exec_passes_on_words_and_the_status(box: Sandbox) -> None:
    words = ["--help", "--", "a b", "$HOME", ""]
    printed = box.succeed(box.program, "exec", "printf", "[%s]", *words)
    assert printed == "[--help][--][a b][$HOME][]"
    assert box.smelt("exec", "--", "sh", "-c", "exit 7").returncode == 7
    assert "COMMAND" in box.succeed(box.program, "exec", "--help")
    for line, cause in ("exec", "COMMAND"), ("exec no-such-program", "no-such-program"):
        done = box.smelt(*line.split())
        assert done.returncode == 2 and cause in done.stderr


def test_mltons_banner_and_settings_can_be_parsed(box: Sandbox) -> None:
    for flags in "", "-verbose 1", "@MLton gc-summary --":
        assert re.fullmatch(r"MLton \d{8} \(Smelt [\d.]+\)\n", mlton(box, *flags.split()))
    shown = mlton(box, "-default-type", "int64", "-mlb-path-var", "L a b", "-show", "path-map")
    variables = dict(line.split(" ", 1) for line in shown.splitlines())
    assert [variables[name] for name in ("TARGET_ARCH", "TARGET_OS", "DEFAULT_INT", "L")] == [
        "amd64", "linux", "int64", "a b"]
    assert Path(variables["SML_LIB"], "basis/basis.mlb").exists()
    assert {"allowFFI {false|true}", "nonexhaustiveMatch {warn|ignore|error}", "forceUsed"} <= set(
        mlton(box, "-show", "anns").splitlines())
    mlton(box, "-stop", "tc", "$(SML_LIB)/basis/unsafe.mlb")
    assert "NOWHERE" in complaint(box, "$(NOWHERE)/a.mlb")


def test_mltons_flags_are_translated(box: Sandbox) -> None:
    box.write("a.mlb", BASIS + "$(SRC)/a.sml")
    box.write("src/a.sml", """
        val factor = _import "factor" : unit -> Int32.int;
        val () = print (Int.toString (valOf Int.precision * Int32.toInt (factor ())))""")
    box.write("factor.c", "int factor(void) { return A + B; }")
    box.write("map", "\nSRC src\n")
    flags = ["@MLton", "ram-slop", "0.7", "--", "-default-type", "int64", "-codegen", "amd64",
             *FFI, "-const", "Exn.keepHistory true", "-inline", "99", "-cc-opt", "-DA=1 -DB=2",
             "-target-link-opt", "darwin", "-lnothing", "-target-llvm-opt-opt", "linux", "-O1"]
    mlton(box, *flags, "-mlb-path-map", "map", "-output", "it", "a.mlb", "factor.c")
    assert box.succeed("./it") == "192"
    flags += ["-mlb-path-var", "SRC src"]
    mlton(box, *flags, "-stop", "tc", "a.mlb")
    mlton(box, *flags, "-stop", "o", "a.mlb", "factor.c")
    assert not (box.folder / "a").exists()
    mlton(box, "a.o", "factor.o")
    assert box.succeed("./a") == "192"


def test_a_flag_that_is_not_honoured_is_refused_by_name(box: Sandbox) -> None:
    box.write("a.sml", HELLO)
    box.write("map", "A b\n\nC\n")
    for wrong in (["-stop", "g"], ["-frob", "1"], ["-output"], ["-profile", "count"], ["@MLton"],
                  ["-target", "arm"], ["-emit-main", "false"], ["-stop-pass", "x"], ["-ccx", "1"],
                  ["-format", "dll"], ["-default-type", "int8"], ["-disable-ann", "frob"],
                  ["-const", "alone"], ["-const", "MLton.safe 1"], ["-const", "TextIO.bufSize 0"],
                  ["-warn-ann", "no"], ["-show-basis", "a.sml"], ["-target-frob-opt", "a", "b"]):
        said = complaint(box, "a.sml", *wrong)
        assert f"`{wrong[0]}" in said and "options." not in said, said
    assert "map:3:" in complaint(box, "-mlb-path-map", "map", "a.sml")
    for flag in "--disable", "--default-type", "--dump":
        done = box.smelt("optimize", "a.sml", "--disable", "inline", flag, "frob")
        assert done.returncode == 2 and f"`{flag}` must be one of" in done.stderr


def test_stop_f_only_lists(box: Sandbox) -> None:
    box.write("wrong.sml", "val x : int = ()")
    box.write("sub/a.mlb", BASIS + "../wrong.sml $(L)/later.sml ../wrong.sml")
    box.write("lib/later.sml", "")
    flags = ["-mlb-path-var", "L lib", "-stop", "f", "sub/a.mlb"]
    files = ["sub/a.mlb", "wrong.sml", "sub/lib/later.sml", "wrong.sml"]
    assert mlton(box, *flags).splitlines() == files
    assert mlton(box, "-prefer-abs-paths", "true", *flags).splitlines() == [
        str(box.folder / name) for name in files]


def test_constants_and_default_types_change_the_program(box: Sandbox) -> None:
    program = """
        fun show f = print ((f () handle e => exnName e) ^ " ")
        val (least, most) = (valOf Int.minInt, valOf Int.maxInt)
        val () = app (fn f => show (Int.toString o f))
          [fn () => most + 1, fn () => most * 3, fn () => abs least, fn () => least div ~1,
           fn () => most div 0, fn () => Int8.toInt (Int8.fromInt 300),
           fn () => IntInf.toInt 0x100000005, fn () => Word.toInt 0wxFFFFFFFF,
           fn () => _command_line_const "n" : int = 3;, fn () => Real.precision,
           fn () => case TextIO.StreamIO.getReader (TextIO.getInstream TextIO.stdIn) of
                      (TextPrimIO.RD {chunkSize, ...}, _) => chunkSize]
        val () = app (fn b => show (fn () => Bool.toString b))
          [MLton.safe, MLton.debug, Real.== (Math.sqrt 1.0 + 1E~10, real 1)]
        val () = show (fn () => _command_line_const "s" : string = "none";)
        val () = show (fn () => Real.toString (_command_line_const "r" : real = 0.5;))
        val () = show (fn () => Word.toString (_command_line_const "w" : word = 0w1;))"""
    flags = ["-default-ann", "allowConstant true"]
    plain = ["Overflow"] * 4 + ["Div"] + ["Overflow"] * 3 + "3 53 32768 true false false".split()
    assert output_of(box, program, *flags).split() == plain + ["none", "0.5", "1"]
    for constant in ("MLton.detectOverflow false", "MLton.safe false", "MLton.debug true", "n -12",
                     "s a=b", "r 2", "w 17", "TextIO.bufSize 7", "unused 1"):
        flags += ["-const", constant]
    assert output_of(box, program, *flags, "-default-type", "real32") == (
        "~2147483648 2147483645 ~2147483648 ~2147483648 Div 44 5 ~1 ~12 24 7 false true true "
        "a=b 2 11 ")
    for value in "1.5", "99999999999", "1 2":
        said = complaint(box, *flags, "-const", f"n {value}", "a.sml", status=1)
        assert "a.sml:8:" in said and f"`n` is set to `{value}`" in said
    assert "allowConstant" in complaint(box, "a.sml", status=1)


def test_annotations_can_be_disabled(box: Sandbox) -> None:
    box.write("a.sml", "do print \"a\" fun f (SOME x | SOME x) = x")
    box.write("a.mlb", BASIS + """ann "allowSuccessorML true" "nonexhaustiveMatch ignore"
        "redundantMatch ignore" "frob" in a.sml end""")

    def said(*flags: str) -> str:
        return box.smelt("mlton", "-stop", "tc", *flags, "a.mlb").stderr
    assert "frob" in said() and said("-warn-ann", "false") == ""
    quiet = ["-warn-ann", "false"]
    assert "NONE" in said(*quiet, "-disable-ann", "nonexhaustiveMatch")
    assert said(*quiet, "-disable-ann", "redundantMatch", "-enable-ann", "redundantMatch") == ""
    partly = said(*quiet, "-disable-ann", "allowSuccessorML", "-enable-ann", "allowDoDecls")
    assert "allowOrPats" in partly and "allowDoDecls" not in partly
    assert said(*quiet, "-disable-ann", "allowOrPats", "-default-ann", "allowOrPats true") == ""


def test_c_files_are_compiled_as_mlton_does(box: Sandbox) -> None:
    box.write("pun.c", """#include "ml-types.h"\n#include "export.h"
        __attribute__((noinline)) static Int32 both(Int32* i, Real32* f) {
          *i = 1; *f = 0; return *i; }
        Int32 (*volatile through)(Int32*, Real32*) = both;
        PRIVATE Int32 pun(Ref(Int32) cell) {
          return MARK + through((Int32*)cell, (Real32*)cell); }""")
    box.write("mycc", '#!/bin/sh\nexec cc -DMARK=40 "$@"\n').chmod(0o755)
    program = 'val () = print (Int.toString (_import "pun" : int ref -> int; (ref 5)))'
    box.write("a.sml", program)
    mlton(box, *FFI, "-cc", "./mycc -Wall", "a.sml", "pun.c")
    assert box.succeed("./a") == "40"
    assert "no-cc" in complaint(box, *FFI, "-cc", "no-cc", "a.sml", "pun.c", status=3)
    box.write("main.c", "int pun(void*);\nint main(void) { int cell; return pun(&cell) - 40; }")
    mlton(box, "-cc", "./mycc", "-stop", "o", "pun.c")
    mlton(box, "main.c", "pun.o")
    box.succeed("./main")
    assert "MARK" in complaint(box, "pun.c", status=1)
    assert "first file" in complaint(box, "main.c", "a.sml")
    assert "also an input" in complaint(box, "-output", "main.c", "main.c", "pun.o")


def test_formats_and_runtime_options(box: Sandbox) -> None:
    box.write("sub/twice.sml", 'val () = _export "twice" : (int -> int) -> unit; (fn n => 2 * n)')
    box.write("main.c", """#include "two.h"\n#include "ml-types.h"
        String8 text; Vector(Int32) numbers;
        int main(int count, const char** words) {
          two_open(count, words); Int32 n = twice(21); two_close(); return n - 42; }""")
    for form, library in ("library", "sub/twice.so"), ("archive", "sub/twice.a"):
        mlton(box, *FFI, "-format", form, "-libname", "two", "sub/twice.sml")
        include = box.program.parents[1] / "lib/smelt/include"
        box.succeed("cc", f"-I{include}", "main.c", library, "-lgmp", "-lm", "-Wl,-rpath,sub")
        box.succeed("./a.out")
    box.write("a.sml", 'val () = print (String.concatWith "," (CommandLine.arguments ()))')
    mlton(box, "-runtime", "stop", "-pi-style", "pie", "a.sml")
    assert box.succeed("./a", "@MLton", "--") == "@MLton,--"
    assert (box.folder / "a").read_bytes()[16] == 3, "the ELF type of position-independent code"


def test_show_basis_and_def_use(box: Sandbox) -> None:
    box.write("a.sml", """signature S = sig type t val x : t -> int end
structure T :> S = struct type t = int fun x n = n end
functor F (X : S) = struct datatype q = Q of X.t end
exception E of T.t
fun pair y = let val z = (y, T.x) in z end
val n = length [pair 1]
""")
    mlton(box, "-stop", "tc", "-show-basis", "basis", "-show-def-use", "du", "a.sml")
    assert (box.folder / "basis").read_text() == """\
exn E: T.t -> exn (* @ a.sml 4.11-4.11 *)
val n: int (* @ a.sml 6.5-6.5 *)
val pair: 'a -> 'a * (T.t -> int) (* @ a.sml 5.5-5.8 *)
signature S =
   sig
      type t
      val x: _sig.t -> int
   end
   (* @ a.sml 1.11-1.11 *)
structure T:
   sig
      type t
      val x: T.t -> int
   end
   (* @ a.sml 2.11-2.11 *)
type T.t = T.t (* @ a.sml 2.32-2.32 *)
val T.x: T.t -> int (* @ a.sml 2.44-2.44 *)
functor F
   (_arg_F:
      sig
         type t
         val x: _arg_F.t -> int
      end):
   sig
      datatype q = Q of _arg_F.t
   end
   (* @ a.sml 3.9-3.9 *)
"""
    listed = (box.folder / "du").read_text()
    for part in ('variable z a.sml 5.22 "\'a * (T.t -> int)"\n    a.sml 5.38\n',
                 "structure T a.sml 2.11\n    a.sml 4.16\n    a.sml 5.30\n",
                 'variable x a.sml 2.44 "\'a -> \'a"\n    a.sml 5.32\n',
                 'variable n a.sml 6.5 "int"\n', ' "\'a list -> int"\n    a.sml 6.9\n'):
        assert part in listed, listed
    box.write("a.mlb", f"local {BASIS} a.sml in structure U = T end")
    assert mlton(box, "-stop", "tc", "-show-basis", "/dev/stdout", "-show-basis-flat", "false",
                 "-show-basis-compact", "true", "-show-basis-def", "false", "a.mlb") == (
        "structure U: sig type t val x: U.t -> int end\n")
