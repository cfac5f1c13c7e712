structure Stock :> STOCK =
struct
  type t = (string * int) list
  datatype change = Add of int | Remove of int | Clear
  exception Short of string

  val empty = []

  fun count (stock, item) =
    case List.find (fn (name, _) => name = item) stock of
      SOME (_, number) => number
    | NONE => 0

  fun apply (item, change) stock =
    let
      val held = count (stock, item)
      val others = List.filter (fn (name, _) => name <> item) stock
    in
      case change of
        Add more => (item, held + more) :: others
      | Remove less => if less > held then raise Short item else (item, held - less) :: others
      | Clear => others
    end

  fun items stock = rev stock
end
