signature STOCK =
sig
  type t
  datatype change = Add of int | Remove of int | Clear
  exception Short of string

  val empty : t
  val count : t * string -> int
  val apply : string * change -> t -> t
  val items : t -> (string * int) list
end
