(* The types and exceptions that every later file may mention. *)

type char = char8
type string = char8 vector
type real = real64

(* A position or length in a sequence. It is unsigned, so one comparison checks both bounds. *)
type index = word64

(** A value that may be missing: `SOME x` holds one, and `NONE` does not. *)
datatype 'a option = NONE | SOME of 'a
(** The result of a comparison: the first value is `LESS` than, `EQUAL` to or `GREATER` than the
    second. *)
datatype order = LESS | EQUAL | GREATER

(** Raised for a character code that is out of range, as by `chr ~1`. *)
exception Chr
(** Raised when an integer or a word is divided by zero. *)
exception Div
(** Raised for an argument at which a mathematical function has no value, as by `floor` of a NaN. *)
exception Domain
(** Raised by `hd`, `tl` and `List.last` for the empty list. *)
exception Empty
(** An exception with a message, for programs to raise as they see fit. *)
exception Fail of string
(** Raised by `valOf NONE`. *)
exception Option
(** Raised when a sequence would have a negative length, or be too long. *)
exception Size
(** Raised by `Substring.span` for substrings that it cannot join. *)
exception Span
(** Raised for an index or a range that lies outside a sequence. *)
exception Subscript

(* Signatures name these types before the structures are complete. *)
structure Char = struct type char = char8 end
structure String = struct type string = string end
structure LargeInt = struct type int = intinf end
structure LargeReal = struct type real = real64 end
structure LargeWord = struct type word = word64 end
structure Position = struct type int = int64 end
structure SysWord = struct type word = word64 end
structure Word8 = struct type word = word8 end
