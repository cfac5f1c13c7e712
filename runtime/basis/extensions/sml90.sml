(* The initial basis of the 1990 Definition, in terms of today's. *)

(** The initial basis of the 1990 Definition, in terms of today's. *)
signature SML90 =
sig
  (** An input stream of `TextIO`. *)
  type instream
  (** An output stream of `TextIO`. *)
  type outstream
  (** Another name for `Overflow`. *)
  exception Abs
  (** Another name for `Overflow`. *)
  exception Diff
  (** Another name for `Overflow`. *)
  exception Exp
  (** Another name for `Overflow`. *)
  exception Floor
  (** Stood for an interrupt from the keyboard. Smelt never raises it. *)
  exception Interrupt
  (** Raised by `ln` for a number that is not positive. *)
  exception Ln
  (** Another name for `Div`. *)
  exception Mod
  (** Another name for `Overflow`. *)
  exception Neg
  (** Raised by `ord` for the empty string. *)
  exception Ord
  (** Another name for `Overflow`. *)
  exception Prod
  (** Another name for `Overflow`. *)
  exception Quot
  (** Raised by `sqrt` for a negative number. *)
  exception Sqrt
  (** Another name for `Overflow`. *)
  exception Sum
  (** Raised, with a message, for a file that cannot be opened or a write to a closed stream. *)
  exception Io of string
  (** The angle from `~pi/2` to `pi/2` that has this tangent. *)
  val arctan : real -> real
  (** The cosine of an angle in radians. *)
  val cos : real -> real
  (** `exp x` is e to the power `x`. Raises `Exp` if that is not finite. *)
  val exp : real -> real
  (** The natural logarithm. Raises `Ln` unless the number is positive. *)
  val ln : real -> real
  (** The sine of an angle in radians. *)
  val sin : real -> real
  (** The square root. Raises `Sqrt` for a negative number. *)
  val sqrt : real -> real
  (** The string of the one character with this code. Raises `Chr` unless it is from 0 to 255. *)
  val chr : int -> string
  (** The code of a string's first character. Raises `Ord` for the empty string. *)
  val ord : string -> int
  (** A string's characters, each as a string. *)
  val explode : string -> string list
  (** Joins strings into one. *)
  val implode : string list -> string
  (** The standard input. *)
  val std_in : instream
  (** Opens a file for reading. Raises `Io` on failure. *)
  val open_in : string -> instream
  (** `input (s, n)` reads `n` characters, or fewer at the end. *)
  val input : instream * int -> string
  (** The next character, which stays unread; `""` at the end. *)
  val lookahead : instream -> string
  (** Whether no character comes next. It may wait to find out. *)
  val end_of_stream : instream -> bool
  (** Closes an input stream. *)
  val close_in : instream -> unit
  (** The standard output. *)
  val std_out : outstream
  (** Opens a file for writing, and creates or empties it. Raises `Io` on failure. *)
  val open_out : string -> outstream
  (** Writes a string. Raises `Io` if the stream is closed. *)
  val output : outstream * string -> unit
  (** Flushes and closes an output stream. *)
  val close_out : outstream -> unit
end

(** The initial basis of the 1990 Definition, in terms of today's. *)
structure SML90 : SML90 =
struct
  type instream = TextIO.instream
  type outstream = TextIO.outstream

  (* Arithmetic now raises one exception where it had one for each operator. *)
  exception Abs = Overflow and Diff = Overflow and Exp = Overflow and Floor = Overflow
    and Neg = Overflow and Prod = Overflow and Quot = Overflow and Sum = Overflow
  exception Mod = Div
  exception Interrupt and Ln and Ord and Sqrt
  exception Io of string

  val arctan = Math.atan
  val cos = Math.cos
  val sin = Math.sin
  fun exp x = let val y = Math.exp x in if Real.isFinite y then y else raise Exp end
  fun ln x = if x > 0.0 then Math.ln x else raise Ln
  fun sqrt x = if x < 0.0 then raise Sqrt else Math.sqrt x

  fun chr code = str (Char.chr code)
  fun ord text = if text = "" then raise Ord else Char.ord (String.sub (text, 0))
  fun explode text = map str (String.explode text)
  val implode = String.concat

  val std_in = TextIO.stdIn
  fun open_in name = TextIO.openIn name handle IO.Io _ => raise Io ("Cannot open " ^ name)
  val input = TextIO.inputN
  fun lookahead stream = case TextIO.lookahead stream of SOME c => str c | NONE => ""
  val end_of_stream = TextIO.endOfStream
  val close_in = TextIO.closeIn

  val std_out = TextIO.stdOut
  fun open_out name = TextIO.openOut name handle IO.Io _ => raise Io ("Cannot open " ^ name)
  val close_out = TextIO.closeOut

  fun output (stream, text) =
    TextIO.output (stream, text)
    handle IO.Io {cause = IO.ClosedStream, ...} => raise Io "Output stream is closed"
end
