(* Counts the characters of a UTF-8 text by their script, and finds its highest code point. *)
val sample = "Smelt r\195\182stet Erz: 42 t, \206\187 \208\182 \226\130\172 and plain words. "
val text = String.concat (List.tabulate (20000, fn _ => sample))

(* The code point at `i`, and where the next one starts. *)
fun decode i =
  let
    fun byte k = Char.ord (String.sub (text, i + k))
    fun rest k = if byte k div 64 = 2 then byte k mod 64 else raise Fail "not UTF-8"
  in
    if i = size text then NONE
    else if byte 0 < 0x80 then SOME (byte 0, i + 1)
    else if byte 0 < 0xE0 then SOME (byte 0 mod 32 * 64 + rest 1, i + 2)
    else if byte 0 < 0xF0 then SOME ((byte 0 mod 16 * 64 + rest 1) * 64 + rest 2, i + 3)
    else SOME (((byte 0 mod 8 * 64 + rest 1) * 64 + rest 2) * 64 + rest 3, i + 4)
  end

fun scriptOf c = if c < 0x370 then 0 else if c < 0x400 then 1 else if c < 0x530 then 2 else 3

val counts = ref (Vector.tabulate (4, fn _ => 0))
fun note script = counts := Vector.update (!counts, script, Vector.sub (!counts, script) + 1)
fun total script = Vector.sub (!counts, script)

fun count i =
  case decode i of
    NONE => ()
  | SOME (code, next) => (note (scriptOf code); count next)

fun highest (i, best) =
  case decode i of
    NONE => best
  | SOME (code, next) => highest (next, Int.max (code, best))

val passes = 100
val best = foldl Int.max 0 (List.tabulate (passes, fn _ => (count 0; highest (0, 0))))
val () = app (fn n => print (Int.toString n ^ "\n")) (best :: List.tabulate (4, total))
