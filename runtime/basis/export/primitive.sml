(* The types and exceptions that the language itself needs. *)

infix 4 =

(** The type whose only value is `()`. *)
type unit = unit
(** Signed integers, whose arithmetic raises `Overflow`. They have 32 bits, unless `--default-type`
    says otherwise. *)
type int = int
(** Unsigned integers, such as `0w5`, whose arithmetic wraps around. They have 32 bits, unless
    `--default-type` says otherwise. *)
type word = word
(** IEEE floating-point numbers, of 64 bits unless `--default-type` says otherwise. They do not
    admit `=`; see `Real.==`. *)
type real = real
(** Characters of 8 bits, such as `#"a"`. *)
type char = char
(** Immutable sequences of 8-bit characters. *)
type string = string
(** A part of a string, which shares that string's characters. *)
type substring = Substring.substring
(** The type of all exceptions. Each `exception` declaration adds a constructor to it. *)
type exn = exn
(** Mutable sequences of a fixed length, indexed from 0. An array is equal only to itself. *)
type 'a array = 'a array
(** Immutable sequences, indexed from 0 in constant time. *)
type 'a vector = 'a vector

(** The truth values, `false` and `true`. *)
datatype bool = datatype bool
(** Immutable linked lists: `nil`, also written `[]`, or `x :: xs`. *)
datatype list = datatype list
(** Mutable cells: `ref x` makes one, `!` reads it and `:=` writes it. A cell is equal only to
    itself. *)
datatype ref = datatype ref

(** Raised when the pattern of a `val` does not match its value. *)
exception Bind = Bind
(** Raised when no rule of a `case`, `fn` or `fun` matches the value. *)
exception Match = Match
(** Raised when a result does not fit its integer type. *)
exception Overflow = Overflow
