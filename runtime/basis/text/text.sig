(* Strings and substrings of either width. *)

(** Immutable sequences of characters, indexed from 0. *)
signature STRING =
sig
  (** Immutable sequences of characters. *)
  eqtype string
  (** The characters of these strings. *)
  eqtype char
  (** The greatest length that a string may have. *)
  val maxSize : int
  (** The number of characters. *)
  val size : string -> int
  (** `sub (s, i)` is character `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : string * int -> char
  (** `extract (s, i, SOME n)` is the `n` characters from index `i`, and with `NONE` all from `i`
      on. Raises `Subscript` if the range is not within `s`. *)
  val extract : string * int * int option -> string
  (** `substring (s, i, n)` is the `n` characters from index `i`. Raises `Subscript` if the range is
      not within `s`. *)
  val substring : string * int * int -> string
  (** Joins two strings. Raises `Size` if the result would be longer than `maxSize`. *)
  val ^ : string * string -> string
  (** Joins strings into one. Raises `Size` if that would be longer than `maxSize`. *)
  val concat : string list -> string
  (** `concatWith separator strings` joins the strings with the separator between them. Raises
      `Size` beyond `maxSize`. *)
  val concatWith : string -> string list -> string
  (** The string of one character. *)
  val str : char -> string
  (** The string of a list's characters. Raises `Size` for more than `maxSize`. *)
  val implode : char list -> string
  (** The characters as a list, in order. *)
  val explode : string -> char list
  (** `map f s` is the string of `f`'s result for each character. *)
  val map : (char -> char) -> string -> string
  (** `translate f s` joins the strings that `f` gives for the characters, from first to last. *)
  val translate : (char -> string) -> string -> string
  (** `tokens isDelimiter s` splits `s` at delimiters and drops empty pieces: at commas, `"a,,b"`
      gives `["a", "b"]`. *)
  val tokens : (char -> bool) -> string -> string list
  (** `fields isDelimiter s` splits `s` at each delimiter and keeps empty pieces: at commas,
      `"a,,b"` gives `["a", "", "b"]`. *)
  val fields : (char -> bool) -> string -> string list
  (** `isPrefix part s` says whether `s` starts with `part`. *)
  val isPrefix : string -> string -> bool
  (** `isSubstring part s` says whether `part` occurs anywhere in `s`. *)
  val isSubstring : string -> string -> bool
  (** `isSuffix part s` says whether `s` ends with `part`. *)
  val isSuffix : string -> string -> bool
  (** Orders by the codes of the first unequal characters. A proper prefix is `LESS`. *)
  val compare : string * string -> order
  (** As `compare`, with the given order of characters. *)
  val collate : (char * char -> order) -> string * string -> order
  (** Whether the first string comes before the second, by `compare`. *)
  val < : string * string -> bool
  (** Whether the first string comes before the second or equals it, by `compare`. *)
  val <= : string * string -> bool
  (** Whether the first string comes after the second, by `compare`. *)
  val > : string * string -> bool
  (** Whether the first string comes after the second or equals it, by `compare`. *)
  val >= : string * string -> bool
  (** The string with Standard ML's escapes where it needs them, without quotes around it. *)
  val toString : string -> String.string
  (** Reads printable characters and Standard ML escapes for as long as it can. It gives `NONE` if
      the source starts with anything else. *)
  val scan : (Char.char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
  (** Undoes Standard ML's escapes, up to the first unprintable character, bare `"` or bad escape.
      It gives `NONE` if the string starts with one. *)
  val fromString : String.string -> string option
  (** The string with C's escapes where it needs them, without quotes around it. *)
  val toCString : string -> String.string
  (** Undoes C's escapes, up to the first unprintable character, bare `"` or bad escape. *)
  val fromCString : String.string -> string option
end

(** Parts of strings, made without copying. *)
signature SUBSTRING =
sig
  (** A range of a string, which shares its characters. Indices count from the range's start. *)
  type substring
  (** The characters of these strings. *)
  eqtype char
  (** The strings that substrings are taken from. *)
  eqtype string
  (** `sub (s, i)` is character `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : substring * int -> char
  (** The number of characters. *)
  val size : substring -> int
  (** The underlying string, the substring's start in it, and the substring's length. *)
  val base : substring -> string * int * int
  (** `extract (s, i, SOME n)` is the `n` characters from index `i`, and with `NONE` all from `i`
      on. Raises `Subscript` if the range is not within `s`. *)
  val extract : string * int * int option -> substring
  (** `substring (s, i, n)` is the `n` characters from index `i`. Raises `Subscript` if the range is
      not within `s`. *)
  val substring : string * int * int -> substring
  (** The substring that covers a whole string. *)
  val full : string -> substring
  (** The substring's characters as a string. *)
  val string : substring -> string
  (** Whether a substring has no characters. *)
  val isEmpty : substring -> bool
  (** The first character and the rest, or `NONE` if it is empty. It serves as a reader for `scan`
      functions. *)
  val getc : substring -> (char * substring) option
  (** The first character, or `NONE` if it is empty. *)
  val first : substring -> char option
  (** `triml k s` drops the first `k` characters, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> substring -> substring
  (** `trimr k s` drops the last `k` characters, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> substring -> substring
  (** `slice (s, i, SOME n)` is the `n` characters from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val slice : substring * int * int option -> substring
  (** Joins substrings into one string. Raises `Size` if that would be too long. *)
  val concat : substring list -> string
  (** `concatWith separator parts` joins the parts into a string, with the separator between them.
      Raises `Size` if that would be too long. *)
  val concatWith : string -> substring list -> string
  (** The characters as a list, in order. *)
  val explode : substring -> char list
  (** `isPrefix part s` says whether `s` starts with `part`. *)
  val isPrefix : string -> substring -> bool
  (** `isSubstring part s` says whether `part` occurs anywhere in `s`. *)
  val isSubstring : string -> substring -> bool
  (** `isSuffix part s` says whether `s` ends with `part`. *)
  val isSuffix : string -> substring -> bool
  (** Orders by the codes of the first unequal characters. A proper prefix is `LESS`. *)
  val compare : substring * substring -> order
  (** As `compare`, with the given order of characters. *)
  val collate : (char * char -> order) -> substring * substring -> order
  (** `splitl test s` is the leading characters that pass the test, and the rest. *)
  val splitl : (char -> bool) -> substring -> substring * substring
  (** `splitr test s` is the rest, and then the trailing characters that pass the test. *)
  val splitr : (char -> bool) -> substring -> substring * substring
  (** `splitAt (s, i)` is the first `i` characters and the rest. Raises `Subscript` unless
      `0 <= i <= size s`. *)
  val splitAt : substring * int -> substring * substring
  (** Drops the leading characters that pass the test. *)
  val dropl : (char -> bool) -> substring -> substring
  (** Drops the trailing characters that pass the test. *)
  val dropr : (char -> bool) -> substring -> substring
  (** The leading characters that pass the test. *)
  val takel : (char -> bool) -> substring -> substring
  (** The trailing characters that pass the test. *)
  val taker : (char -> bool) -> substring -> substring
  (** `position part s` splits `s` just before the first occurrence of `part`. If there is none, the
      second half is empty. *)
  val position : string -> substring -> substring * substring
  (** `span (a, b)` reaches from the start of `a` to the end of `b`. Raises `Span` if their
      underlying strings differ, or `b` ends before `a` starts. *)
  val span : substring * substring -> substring
  (** `translate f s` joins the strings that `f` gives for the characters, from first to last. *)
  val translate : (char -> string) -> substring -> string
  (** `tokens isDelimiter s` splits `s` at delimiters and drops empty pieces: at commas, `"a,,b"`
      gives `["a", "b"]`. *)
  val tokens : (char -> bool) -> substring -> substring list
  (** `fields isDelimiter s` splits `s` at each delimiter and keeps empty pieces: at commas,
      `"a,,b"` gives `["a", "", "b"]`. *)
  val fields : (char -> bool) -> substring -> substring list
  (** `app f s` calls `f` on each character, from first to last. *)
  val app : (char -> unit) -> substring -> unit
  (** `foldl f init s` accumulates `f (character, result)` from first to last. *)
  val foldl : (char * 'a -> 'a) -> 'a -> substring -> 'a
  (** `foldr f init s` accumulates `f (character, result)` from last to first. *)
  val foldr : (char * 'a -> 'a) -> 'a -> substring -> 'a
end

(** The structures for one kind of character, with their types shared. *)
signature TEXT =
sig
  (** The characters. *)
  structure Char : CHAR
  (** Strings of the characters. *)
  structure String : STRING
  (** Parts of the strings. *)
  structure Substring : SUBSTRING
  (** The strings, seen as vectors. *)
  structure CharVector : MONO_VECTOR
  (** Mutable arrays of the characters. *)
  structure CharArray : MONO_ARRAY
  (** Ranges of the vectors. *)
  structure CharVectorSlice : MONO_VECTOR_SLICE
  (** Ranges of the arrays. *)
  structure CharArraySlice : MONO_ARRAY_SLICE
  sharing type Char.char = String.char = Substring.char = CharVector.elem = CharArray.elem
    = CharVectorSlice.elem = CharArraySlice.elem
  sharing type Char.string = String.string = Substring.string = CharVector.vector
    = CharArray.vector = CharVectorSlice.vector = CharArraySlice.vector
  sharing type CharArray.array = CharArraySlice.array
  sharing type CharVectorSlice.slice = CharArraySlice.vector_slice
end
