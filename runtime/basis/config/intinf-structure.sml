(* `Int` is `IntInf`. *)

(** The operations on `int`, which has 32 bits unless `--default-type` says otherwise. *)
structure Int : INTEGER = IntInf
