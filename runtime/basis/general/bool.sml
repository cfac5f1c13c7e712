(* Truth values. *)

(** Truth values and their text. *)
signature BOOL =
sig
  (** The truth values, `false` and `true`. *)
  datatype bool = datatype bool
  (** The opposite truth value. *)
  val not : bool -> bool
  (** Gives `"true"` or `"false"`. *)
  val toString : bool -> string
  (** Reads `true` or `false`, in any mix of cases, after skipping white space. *)
  val scan : (char, 'a) StringCvt.reader -> (bool, 'a) StringCvt.reader
  (** Reads `true` or `false`, in any mix of cases, from the start of a string. It skips white space
      first, and ignores what follows. *)
  val fromString : string -> bool option
end

(** Truth values and their text. *)
structure Bool : BOOL =
struct
  datatype bool = datatype bool

  val not = not

  fun toString true = "true"
    | toString false = "false"

  fun scan getc source =
    let val s = StringCvt.skipWS getc source
    in
      case Digits.afterWord "true" getc s of
        SOME rest => SOME (true, rest)
      | NONE => Option.map (fn rest => (false, rest)) (Digits.afterWord "false" getc s)
    end

  fun fromString text = StringCvt.scanString scan text
end
