(* The exceptions of the top-level environment. *)

(** Raised when the pattern of a `val` does not match its value. *)
exception Bind = Bind
(** Raised for a character code that is out of range, as by `chr ~1`. *)
exception Chr = Chr
(** Raised when an integer or a word is divided by zero. *)
exception Div = Div
(** Raised for an argument at which a mathematical function has no value, as by `floor` of a NaN. *)
exception Domain = Domain
(** Raised by `hd`, `tl` and `List.last` for the empty list. *)
exception Empty = Empty
(** An exception with a message, for programs to raise as they see fit. *)
exception Fail = Fail
(** Raised when no rule of a `case`, `fn` or `fun` matches the value. *)
exception Match = Match
(** Raised by `valOf NONE`. *)
exception Option = Option
(** Raised when a result does not fit its integer type. *)
exception Overflow = Overflow
(** Raised when a sequence would have a negative length, or be too long. *)
exception Size = Size
(** Raised by `Substring.span` for substrings that it cannot join. *)
exception Span = Span
(** Raised for an index or a range that lies outside a sequence. *)
exception Subscript = Subscript
