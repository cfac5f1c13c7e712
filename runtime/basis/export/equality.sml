(* The equality of the top-level environment. *)

(** Whether two values have the same structure and contents. A ref or an array is equal only to
    itself. *)
val op = = op =
(** `a <> b` is `not (a = b)`. *)
val op <> = op <>
