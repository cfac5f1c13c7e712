(* `Word` is `Word32`. *)

(** The operations on `word`, which has 32 bits unless `--default-type` says otherwise. *)
structure Word = Word32
