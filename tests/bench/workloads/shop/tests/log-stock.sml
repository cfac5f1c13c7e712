(* A second implementation, which keeps every change. *)
structure Stock :> STOCK =
struct
  datatype change = Add of int | Remove of int | Clear
  type t = (string * change) list
  exception Short of string

  val empty = []

  fun step (Add more, held) = held + more
    | step (Remove less, held) = held - less
    | step (Clear, _) = 0

  fun count (log, item) =
    foldr (fn ((name, change), held) => if name = item then step (change, held) else held) 0 log

  fun apply (entry as (item, _)) log =
    if count (entry :: log, item) < 0 then raise Short item else entry :: log

  fun items log = map (fn (name, _) => (name, count (log, name))) log
end
