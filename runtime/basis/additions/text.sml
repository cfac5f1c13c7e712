(* What the proposals of 2015 add to strings. *)

(** Immutable sequences of characters, indexed from 0. *)
signature STRING =
sig
  include STRING
  (** The characters in the opposite order. *)
  val rev : string -> string
  (** `implodeRev chars` is `implode (List.rev chars)`, without the second list. *)
  val implodeRev : char list -> string
  (** `concatWithMap separator f xs` is `concatWith separator (List.map f xs)`. *)
  val concatWithMap : string -> ('a -> string) -> 'a list -> string
end

(** The structures for one kind of character, with their types shared. *)
signature TEXT =
sig
  (** The characters. *)
  structure Char : CHAR
  (** Strings of the characters. *)
  structure String : STRING where type char = Char.char where type string = Char.string
  (** Parts of the strings. *)
  structure Substring : SUBSTRING where type char = Char.char where type string = Char.string
  (** The strings, seen as vectors. *)
  structure CharVector : MONO_VECTOR where type elem = Char.char where type vector = Char.string
  (** Mutable arrays of the characters. *)
  structure CharArray : MONO_ARRAY where type elem = Char.char where type vector = Char.string
  (** Ranges of the vectors. *)
  structure CharVectorSlice : MONO_VECTOR_SLICE
    where type elem = Char.char where type vector = Char.string
  (** Ranges of the arrays. *)
  structure CharArraySlice : MONO_ARRAY_SLICE
    where type elem = Char.char where type vector = Char.string
    where type array = CharArray.array where type vector_slice = CharVectorSlice.slice
end

functor StringAdditions
  (eqtype char
   structure Base : STRING_2004 where type char = char where type string = char vector) : STRING =
struct
  fun rev (text : char vector) =
    let val size = Raw.vectorLength text
    in Raw.freeze (Fill.tabulate (size, fn i => Raw.vectorSub (text, size - 0w1 - i)))
    end

  fun implodeRev (list : char list) =
    let
      val size = Index.checkSize (listLength list)
      val result = Raw.newArray size
      fun loop ([], _) = Raw.freeze result
        | loop (c :: rest, i) = (Raw.update (result, i - 0w1, c); loop (rest, i - 0w1))
    in
      loop (list, size)
    end

  fun concatWithMap separator f list = Base.concatWith separator (List.map f list)

  open Base
end

(** Immutable strings of 8-bit characters, indexed from 0. *)
structure String = StringAdditions (type char = Char.char structure Base = String)
(** Immutable strings of wide characters, indexed from 0. *)
structure WideString = StringAdditions (type char = WideChar.char structure Base = WideString)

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
