(* Formats, padding, and scanning from a source of characters. *)

(** Formats for numbers, padding, and the readers that every `scan` function uses. *)
signature STRING_CVT =
sig
  (** The base of a number's digits: `BIN` is 2, `OCT` 8, `DEC` 10 and `HEX` 16. *)
  datatype radix = BIN | OCT | DEC | HEX
  (** How to print a real: `SCI` with an exponent and `FIX` without, each with that many digits
      after the point (6 for `NONE`); `GEN` as the shorter of those, with at most that many
      significant digits (12 for `NONE`); `EXACT` with enough to read it back. *)
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  (** A function that takes one item from a source, and returns it with the rest of the source; or
      `NONE` if it cannot. *)
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  (** The source that `scanString` reads a string through. *)
  type cs
  (** `padLeft c width s` puts copies of `c` before `s` until it is `width` long. Raises `Size`
      beyond `String.maxSize`. *)
  val padLeft : char -> int -> string -> string
  (** `padRight c width s` puts copies of `c` after `s` until it is `width` long. Raises `Size`
      beyond `String.maxSize`. *)
  val padRight : char -> int -> string -> string
  (** `splitl test getc source` reads characters while they pass the test, and returns them with the
      rest of the source. *)
  val splitl : (char -> bool) -> (char, 'a) reader -> 'a -> string * 'a
  (** `takel test getc source` is the leading characters that pass the test. *)
  val takel : (char -> bool) -> (char, 'a) reader -> 'a -> string
  (** `dropl test getc source` is the source after the leading characters that pass the test. *)
  val dropl : (char -> bool) -> (char, 'a) reader -> 'a -> 'a
  (** `skipWS getc source` is the source after any leading white space. *)
  val skipWS : (char, 'a) reader -> 'a -> 'a
  (** `scanString scan s` runs a scanner, such as `Int.scan HEX`, on the start of `s`, and ignores
      what is left. *)
  val scanString : ((char, cs) reader -> ('a, cs) reader) -> string -> 'a option
end

(* Whether a character of any width has a code from `first` to `last`. *)
fun isBetween (c, first : char, last : char) =
  (Bits.unsigned c - Bits.unsigned first : word32) <= Bits.unsigned last - Bits.unsigned first

fun isWhiteSpace c = isBetween (c, #"\t", #"\r") orelse (Bits.unsigned c : word32) = 0w32

(** Formats for numbers, padding, and the readers that every `scan` function uses. *)
structure StringCvt : STRING_CVT =
struct
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  datatype cs = Position of index

  fun padding (c : char, width, text : string) =
    let
      val length = Vector.length text
      val missing = if width > length then Index.size width - toIndex length else 0w0
    in
      Raw.freeze (Fill.constant (missing, c))
    end

  fun padLeft c width text = padding (c, width, text) ^ text
  fun padRight c width text = text ^ padding (c, width, text)

  fun splitl test getc source =
    let
      fun loop (s, taken : char list) =
        case getc s of
          SOME (c, rest) => if test c then loop (rest, c :: taken) else (s, taken)
        | NONE => (s, taken)
      val (rest, taken) = loop (source, [])
    in
      (Vector.fromList (rev taken), rest)
    end

  fun takel test getc source = #1 (splitl test getc source)

  fun dropl test getc source =
    let
      fun loop s =
        case getc s of SOME (c : char, rest) => if test c then loop rest else s | NONE => s
    in
      loop source
    end

  fun skipWS getc source = dropl isWhiteSpace getc source

  fun scanString scan (text : string) =
    let
      fun getc (Position i) =
        if i < Raw.vectorLength text then SOME (Raw.vectorSub (text, i), Position (i + 0w1))
        else NONE
    in
      case scan getc (Position 0w0) of SOME (x, _ : cs) => SOME x | NONE => NONE
    end
end
