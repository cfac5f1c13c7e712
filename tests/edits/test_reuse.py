"""What a request computes again after an edit, and that history never shows."""

import os
import time

from harness.rpc import CHECK, EMIT, Client, computed
from harness.sandbox import Sandbox

STAGES = ["parse", "elaborate", "specialize", "cps", "flow", "reach", "closure", "optimize",
          "codegen", "link"]
# Only the line tables change when text moves, and they belong to `link`.
BLIND_TO_POSITIONS = STAGES[2:-1]

PROGRAM = {
    "main.mlb": "$(SML_LIB)/basis/basis.mlb\ntree.sml\nmain.sml\n",
    "tree.sml": """\
functor Tree (Key : sig type t val less : t * t -> bool end) =
struct
  datatype tree = Leaf | Node of tree * Key.t * tree
  fun insert (key, Leaf) = Node (Leaf, key, Leaf)
    | insert (key, Node (left, here, right)) =
        if Key.less (key, here) then Node (insert (key, left), here, right)
        else Node (left, here, insert (key, right))
  fun fold f start Leaf = start
    | fold f start (Node (left, here, right)) = fold f (f (here, fold f start left)) right
end
""",
    "main.sml": """\
structure Ints = Tree (type t = int val less = Int.<)
exception Negative of int
fun digits (key, sum) = if key < 0 then raise Negative key else 10 * sum + key
val tree = foldl Ints.insert Ints.Leaf [3, 1, 2]
val () = print (Int.toString (Ints.fold digits 0 tree handle Negative n => n))
""",
}


def write_program(box: Sandbox, folder: str = ".") -> None:
    for name, text in PROGRAM.items():
        box.write(f"{folder}/{name}", text)


def build(box: Sandbox, client: Client) -> dict[str, int]:
    result = client.call(EMIT, entry=box.uri("main.mlb"), output=box.uri("main.o"), kind="object")
    assert result["ok"], result["diagnostics"]
    return computed(result)


def fresh_object(box: Sandbox, folder: str = ".") -> bytes:
    box.succeed(box.program, "build", "--no-server", "-c", f"{folder}/main.mlb", "-o", "fresh.o")
    return (box.folder / "fresh.o").read_bytes()


def test_a_second_request_computes_nothing(box: Sandbox) -> None:
    write_program(box)
    first, second = (box.result("build", "main.mlb") for _ in range(2))
    assert list(computed(first)) == STAGES and all(computed(first).values())
    assert computed(second) == dict.fromkeys(STAGES, 0)
    assert box.succeed("./main") == "123"


def test_fresh_daemons_write_identical_objects_wherever_the_checkout_lies(box: Sandbox) -> None:
    write_program(box, "here")
    write_program(box, "some/where else")
    assert fresh_object(box, "here") == fresh_object(box, "here")
    assert fresh_object(box, "here") == fresh_object(box, "some/where else")


def test_a_comment_computes_nothing_from_specialize_on(box: Sandbox) -> None:
    write_program(box)
    client = box.client()
    build(box, client)
    for name, old, new in [("main.sml", "structure", "(* Sorts digits. *)\nstructure"),
                           ("tree.sml", "  fun fold", "\n\n  fun (* in order *) fold"),
                           ("main.mlb", "tree.sml", "(* first *)\ntree.sml")]:
        box.write(name, PROGRAM[name].replace(old, new))
        work = build(box, client)
        assert work["parse"] == 1
        assert {stage: work[stage] for stage in BLIND_TO_POSITIONS if work[stage]} == {}
        assert (box.folder / "main.o").read_bytes() == fresh_object(box)


def test_an_edit_to_one_body_reuses_most_of_the_rest(box: Sandbox) -> None:
    write_program(box)
    client = box.client()
    cold = build(box, client)
    box.write("main.sml", PROGRAM["main.sml"].replace("10 * sum", "100 * sum"))
    work = build(box, client)
    assert work["parse"] == 1 and work["elaborate"] == 1
    assert 0 < work["codegen"] < cold["codegen"] / 2
    assert (box.folder / "main.o").read_bytes() == fresh_object(box)


def work_with_many_users(box: Sandbox, shared: str, user: str, edited: str) -> dict[str, int]:
    """Of an edit to what a hundred functions use. `user` defines function `f{i}`."""
    users = "\n".join(user.replace("{i}", str(i)) for i in range(100))
    names = ", ".join(f"f{i}" for i in range(100))
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb\nshared.sml\nusers.sml\n")
    box.write("users.sml", f"{users}\nval n = length (CommandLine.arguments ())\n"
                           f"val () = print (Int.toString (foldl (fn (f, x) => f x) n [{names}]))")
    client = box.client()
    for text in (shared, edited):
        box.write("shared.sml", text)
        work = build(box, client)
    assert (box.folder / "main.o").read_bytes() == fresh_object(box)
    return work


def test_an_edit_to_an_error_routine_reaches_none_of_its_callers(box: Sandbox) -> None:
    work = work_with_many_users(
        box, "fun bug text = raise Fail text",
        'fun f{i} x = if x < 0 then bug "in f{i}" else x + {i}',
        "val count = ref 0\nfun bug text = (count := !count + 1; raise Fail text)")
    assert 0 < work["codegen"] < 5


def test_a_new_field_reaches_no_code_that_only_passes_the_record_on(box: Sandbox) -> None:
    shared = """structure Name :> sig type t val new : int -> t val number : t -> int end =
struct
  datatype t = T of {number : int, text : string}
  fun new n = T {number = n, text = ""}
  fun number (T fields) = #number fields
end"""
    work = work_with_many_users(
        box, shared, "fun f{i} x = Name.number (Name.new (x + {i}))",
        shared.replace("string}", "string, uses : int}").replace('""}', '"", uses = 0}'))
    assert 0 < work["specialize"] < 5


def test_an_error_in_between_keeps_the_caches(box: Sandbox) -> None:
    write_program(box)
    client = box.client()
    build(box, client)
    for broken in ("fun (", PROGRAM["tree.sml"].replace("Key.less (key, here)", "Key.less key")):
        box.write("tree.sml", broken)
        assert not client.call(EMIT, entry=box.uri("main.mlb"), output=box.uri("main"))["ok"]
        box.write("tree.sml", PROGRAM["tree.sml"])
        work = build(box, client)
        assert {stage: work[stage] for stage in BLIND_TO_POSITIONS if work[stage]} == {}


def test_workspaces_share_the_basis_even_after_their_editor_has_gone(box: Sandbox) -> None:
    editor = box.client()
    editor.open(box.uri("a.sml"), 'val () = print "a"')
    cold = computed(editor.call(CHECK, entry=box.uri("a.sml")))
    editor.close()
    work = computed(box.result("check", box.write("b.sml", 'val () = print "b"')))
    assert work["parse"] == 1 and work["elaborate"] < cold["elaborate"] / 10


def test_a_change_on_disk_is_seen_at_the_same_size_and_time(box: Sandbox) -> None:
    client = box.client()
    path = box.write("a.mlb", "(* 0 *)")
    # Old enough that the daemon relies on its stamp.
    time.sleep(1.1)
    written = path.stat().st_mtime_ns
    for round in range(200):
        good = round % 2 == 0
        assert client.call(CHECK, entry=path.as_uri())["ok"] == good
        with path.open("r+") as file:
            file.write("(* 0 * " if good else "(* 0 *)")
        os.utime(path, ns=(written, written))


def test_files_and_links_come_and_go(box: Sandbox) -> None:
    client = box.client()
    entry = box.write("main.mlb", "lib/a.sml").as_uri()
    box.write("good/a.sml", "val x = ()  ")
    box.write("bad/a.sml", "val x = nope")
    for target, ok in (("good", True), ("bad", False), ("good", True), ("absent", False)):
        (box.folder / "lib").unlink(missing_ok=True)
        (box.folder / "lib").symlink_to(target)
        assert client.call(CHECK, entry=entry)["ok"] == ok


def test_a_call_follows_whether_its_one_callee_can_read_a_stream(box: Sandbox) -> None:
    """Only `read` is edited, but the call in `run` gets or loses its guard."""
    text = """\
datatype cell = Cell of int * cell option ref
val stream = Cell (length (CommandLine.arguments ()), ref NONE)
(*#noinline*) fun read () = READ
datatype job = Job of unit -> int
val jobs = ref [Job (fn () => read ())]
fun run () = case !jobs of [] => 0 | Job f :: rest => (jobs := rest; f () + run ())
val () = print (Int.toString (run ()))
"""
    box.write("main.mlb", "$(SML_LIB)/basis/basis.mlb main.sml")
    client = box.client()
    for body in ("1", "case stream of Cell (n, _) => n", "2"):
        box.write("main.sml", text.replace("READ", body))
        build(box, client)
        assert (box.folder / "main.o").read_bytes() == fresh_object(box)
        shown = box.succeed(box.program, "optimize", "main.mlb", "--dump", "closure")
        assert ("dispatch" in shown.split("fun @run(")[1].split("\n}")[0]) == ("stream" in body)
