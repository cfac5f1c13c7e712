(* Strings of either width. *)

functor Strings
  (eqtype char
   structure Element : CHAR where type char = char
   structure Substring : SUBSTRING where type char = char where type string = char vector
   type string = char vector
   val compare : string * string -> order
   val < : string * string -> bool
   val <= : string * string -> bool
   val > : string * string -> bool
   val >= : string * string -> bool) : STRING =
struct
  type char = char
  type string = string

  val maxSize = Vector.maxLen
  val size = Vector.length
  val sub = Vector.sub
  val op ^ = op ^
  val concat = Vector.concat
  val str = Raw.singleton
  val implode = Vector.fromList
  val map = Vector.map
  val collate = Vector.collate

  val compare = compare
  val op < = op <
  val op <= = op <=
  val op > = op >
  val op >= = op >=

  fun extract range = Substring.string (Substring.extract range)
  fun substring range = Substring.string (Substring.substring range)
  fun explode text = Vector.foldr op :: [] text

  fun concatWith _ [] = concat []
    | concatWith separator (first :: rest) =
        concat (first :: List.foldr (fn (text, tail) => separator :: text :: tail) [] rest)

  fun translate f text = concat (rev (Vector.foldl (fn (c, pieces) => f c :: pieces) [] text))
  fun tokens test text = List.map Substring.string (Substring.tokens test (Substring.full text))
  fun fields test text = List.map Substring.string (Substring.fields test (Substring.full text))
  fun isPrefix part text = Substring.isPrefix part (Substring.full text)
  fun isSubstring part text = Substring.isSubstring part (Substring.full text)
  fun isSuffix part text = Substring.isSuffix part (Substring.full text)

  fun toString text = translate Element.toString text
  fun toCString text = translate Element.toCString text

  (* As many characters as `scanOne` finds, and what follows them. *)
  fun scanMany scanOne source =
    let
      fun loop (s, found) =
        case scanOne s of
          SOME (c, rest) => loop (rest, c :: found)
        | NONE => (implode (rev found), s)
    in
      loop (source, [])
    end

  (* Finding no character is a failure, unless the source is empty or starts with a gap. *)
  fun scan getc s =
    let val (text, rest) = scanMany (Element.scan getc) s
    in
      if size text <> 0 orelse not (isSome (getc s)) orelse isSome (Escapes.afterGap getc s) then
        SOME (text, Escapes.skipGaps getc rest)
      else NONE
    end

  (* As in MLton, this never fails. *)
  fun scanC getc =
    let
      fun checked (code, rest) =
        if Word64.<= (code, toIndex Element.maxOrd) then SOME (Bits.unsigned code : char, rest)
        else NONE
      val width = {wide = Element.maxOrd <> 255}
    in
      SOME o scanMany (Option.mapPartial checked o Escapes.scanC width getc)
    end

  fun fromString text = StringCvt.scanString scan text
  fun fromCString text = StringCvt.scanString scanC text
end

(** Immutable strings of 8-bit characters, indexed from 0. *)
structure String =
  Strings (type char = char8
           type string = char vector
           structure Element = Char
           structure Substring = Substring
           open StringOrder)

(** Immutable strings of wide characters, indexed from 0. *)
structure WideString =
  Strings (type char = char32
           type string = char vector
           structure Element = WideChar
           structure Substring = WideSubstring
           open WideStringOrder)

(** The structures for 8-bit characters, gathered in one. *)
structure Text : TEXT =
struct
  structure Char = Char
  structure String = String
  structure Substring = Substring
  structure CharVector = CharVector
  structure CharArray = CharArray
  structure CharVectorSlice = CharVectorSlice
  structure CharArraySlice = CharArraySlice
end

(** The structures for wide characters, gathered in one. *)
structure WideText : TEXT =
struct
  structure Char = WideChar
  structure String = WideString
  structure Substring = WideSubstring
  structure CharVector = WideCharVector
  structure CharArray = WideCharArray
  structure CharVectorSlice = WideCharVectorSlice
  structure CharArraySlice = WideCharArraySlice
end

val concat = String.concat
val size = String.size
