(* The types, exceptions and functions of the top level. *)

(** The basic types, exceptions and functions, all of which are also at the top level. *)
signature GENERAL =
sig
  (** The type whose only value is `()`. *)
  eqtype unit
  (** The type of all exceptions. Each `exception` declaration adds a constructor to it. *)
  type exn = exn
  (** Raised when the pattern of a `val` does not match its value. *)
  exception Bind
  (** Raised when no rule of a `case`, `fn` or `fun` matches the value. *)
  exception Match
  (** Raised for a character code that is out of range, as by `chr ~1`. *)
  exception Chr
  (** Raised when an integer or a word is divided by zero. *)
  exception Div
  (** Raised for an argument at which a mathematical function has no value, as by `floor` of a
      NaN. *)
  exception Domain
  (** An exception with a message, for programs to raise as they see fit. *)
  exception Fail of string
  (** Raised when a result does not fit its integer type. *)
  exception Overflow
  (** Raised when a sequence would have a negative length, or be too long. *)
  exception Size
  (** Raised by `Substring.span` for substrings that it cannot join. *)
  exception Span
  (** Raised for an index or a range that lies outside a sequence. *)
  exception Subscript
  (** The name of an exception's constructor, without any structure's name. *)
  val exnName : exn -> string
  (** Describes an exception: its name, and the details of a `Fail`, `IO.Io` or `OS.SysErr`. *)
  val exnMessage : exn -> string
  (** The result of a comparison: the first value is `LESS` than, `EQUAL` to or `GREATER` than the
      second. *)
  datatype order = LESS | EQUAL | GREATER
  (** `!cell` is what the cell holds now. *)
  val ! : 'a ref -> 'a
  (** `cell := x` stores `x` in the cell. *)
  val := : 'a ref * 'a -> unit
  (** `f o g` is the function that applies `g`, and then `f` to the result. *)
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  (** `a before b` evaluates `a` and then `b`, and returns the value of `a`. *)
  val before : 'a * unit -> 'a
  (** Discards a value, for an expression that is evaluated only for its effect. *)
  val ignore : 'a -> unit
end

(* What MLton.Exn.addExnMessager has added, latest first. *)
val exnMessagers : (exn -> string option) list ref = ref []

(** The basic types, exceptions and functions, all of which are also at the top level. *)
structure General : GENERAL =
struct
  type unit = unit
  type exn = exn
  datatype order = datatype order

  exception Bind = Bind
  exception Match = Match
  exception Chr = Chr
  exception Div = Div
  exception Domain = Domain
  exception Fail = Fail
  exception Overflow = Overflow
  exception Size = Size
  exception Span = Span
  exception Subscript = Subscript

  val ! = !
  val op := = op :=
  val op o = op o
  val op before = op before
  val ignore = ignore

  val exnName = _prim "exceptionName" : exn -> string;

  fun exnMessage e = describe (e, !exnMessagers)

  and describe (e, messager :: rest) =
        (case messager e of SOME message => message | NONE => describe (e, rest))
    | describe (Fail message, []) = concat ["Fail: ", message]
    | describe (IO.Io {name, function, cause}, []) =
        concat ["Io: ", function, " \"", name, "\" failed with ", exnMessage cause]
    | describe (Error.SysErr (message, NONE), []) = concat ["SysErr: ", message]
    | describe (Error.SysErr (message, SOME code), []) =
        concat ["SysErr: ", message, " [", Error.errorName code, "]"]
    | describe (e, []) = exnName e
end
