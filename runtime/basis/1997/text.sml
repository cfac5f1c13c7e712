(* Strings and substrings as they were in 1997, with their characters as substructures. *)

(** Immutable sequences of characters, indexed from 0. *)
signature STRING =
sig
  (** Immutable sequences of characters. *)
  eqtype string
  (** The characters of these strings. *)
  structure Char : CHAR
  (** The greatest length that a string may have. *)
  val maxSize : int
  (** The number of characters. *)
  val size : string -> int
  (** `sub (s, i)` is character `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : string * int -> Char.char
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
  (** The string of one character. *)
  val str : Char.char -> string
  (** The string of a list's characters. Raises `Size` for more than `maxSize`. *)
  val implode : Char.char list -> string
  (** The characters as a list, in order. *)
  val explode : string -> Char.char list
  (** `map f s` is the string of `f`'s result for each character. *)
  val map : (Char.char -> Char.char) -> string -> string
  (** `translate f s` joins the strings that `f` gives for the characters, from first to last. *)
  val translate : (Char.char -> string) -> string -> string
  (** `tokens isDelimiter s` splits `s` at delimiters and drops empty pieces: at commas, `"a,,b"`
      gives `["a", "b"]`. *)
  val tokens : (Char.char -> bool) -> string -> string list
  (** `fields isDelimiter s` splits `s` at each delimiter and keeps empty pieces: at commas,
      `"a,,b"` gives `["a", "", "b"]`. *)
  val fields : (Char.char -> bool) -> string -> string list
  (** `isPrefix part s` says whether `s` starts with `part`. *)
  val isPrefix : string -> string -> bool
  (** Orders by the codes of the first unequal characters. A proper prefix is `LESS`. *)
  val compare : string * string -> order
  (** As `compare`, with the given order of characters. *)
  val collate : (Char.char * Char.char -> order) -> string * string -> order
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
  (** Undoes Standard ML's escapes, up to the first unprintable character, bare `"` or bad escape.
      It gives `NONE` if the string starts with one. *)
  val fromString : String.string -> string option
  (** The string with C's escapes where it needs them, without quotes around it. *)
  val toCString : string -> String.string
  (** Undoes C's escapes, up to the first unprintable character, bare `"` or bad escape. *)
  val fromCString : String.string -> string option
end

(** Immutable strings of 8-bit characters, indexed from 0. *)
structure String : STRING =
struct
  open String
  structure Char = Char
end

(** Parts of strings, made without copying. *)
signature SUBSTRING =
sig
  (** The strings that substrings are taken from. *)
  structure String : STRING
  (** A range of a string, which shares its characters. Indices count from the range's start. *)
  type substring
  (** The substring that covers a whole string. *)
  val all : String.string -> substring
  (** `extract (s, i, SOME n)` is the `n` characters from index `i`, and with `NONE` all from `i`
      on. Raises `Subscript` if the range is not within `s`. *)
  val extract : String.string * int * int option -> substring
  (** `substring (s, i, n)` is the `n` characters from index `i`. Raises `Subscript` if the range is
      not within `s`. *)
  val substring : String.string * int * int -> substring
  (** `slice (s, i, SOME n)` is the `n` characters from index `i` of `s`, and with `NONE` all from
      `i` on. Raises `Subscript` if the range is not within `s`. *)
  val slice : substring * int * int option -> substring
  (** `span (a, b)` reaches from the start of `a` to the end of `b`. Raises `Span` if their
      underlying strings differ, or `b` ends before `a` starts. *)
  val span : substring * substring -> substring
  (** The underlying string, the substring's start in it, and the substring's length. *)
  val base : substring -> String.string * int * int
  (** The substring's characters as a string. *)
  val string : substring -> String.string
  (** Joins substrings into one string. Raises `Size` if that would be too long. *)
  val concat : substring list -> String.string
  (** The characters as a list, in order. *)
  val explode : substring -> String.Char.char list
  (** The number of characters. *)
  val size : substring -> int
  (** Whether a substring has no characters. *)
  val isEmpty : substring -> bool
  (** `sub (s, i)` is character `i`, counted from 0. Raises `Subscript` if there is none. *)
  val sub : substring * int -> String.Char.char
  (** The first character, or `NONE` if it is empty. *)
  val first : substring -> String.Char.char option
  (** The first character and the rest, or `NONE` if it is empty. It serves as a reader for `scan`
      functions. *)
  val getc : substring -> (String.Char.char * substring) option
  (** `isPrefix part s` says whether `s` starts with `part`. *)
  val isPrefix : String.string -> substring -> bool
  (** Orders by the codes of the first unequal characters. A proper prefix is `LESS`. *)
  val compare : substring * substring -> order
  (** As `compare`, with the given order of characters. *)
  val collate : (String.Char.char * String.Char.char -> order) -> substring * substring -> order
  (** `triml k s` drops the first `k` characters, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val triml : int -> substring -> substring
  (** `trimr k s` drops the last `k` characters, or all if there are fewer. Raises `Subscript` if
      `k < 0`. *)
  val trimr : int -> substring -> substring
  (** `splitAt (s, i)` is the first `i` characters and the rest. Raises `Subscript` unless
      `0 <= i <= size s`. *)
  val splitAt : substring * int -> substring * substring
  (** `position part s` splits `s` just before the first occurrence of `part`. If there is none, the
      second half is empty. *)
  val position : String.string -> substring -> substring * substring
  (** `splitl test s` is the leading characters that pass the test, and the rest. *)
  val splitl : (String.Char.char -> bool) -> substring -> substring * substring
  (** `splitr test s` is the rest, and then the trailing characters that pass the test. *)
  val splitr : (String.Char.char -> bool) -> substring -> substring * substring
  (** Drops the leading characters that pass the test. *)
  val dropl : (String.Char.char -> bool) -> substring -> substring
  (** Drops the trailing characters that pass the test. *)
  val dropr : (String.Char.char -> bool) -> substring -> substring
  (** The leading characters that pass the test. *)
  val takel : (String.Char.char -> bool) -> substring -> substring
  (** The trailing characters that pass the test. *)
  val taker : (String.Char.char -> bool) -> substring -> substring
  (** `tokens isDelimiter s` splits `s` at delimiters and drops empty pieces: at commas, `"a,,b"`
      gives `["a", "b"]`. *)
  val tokens : (String.Char.char -> bool) -> substring -> substring list
  (** `fields isDelimiter s` splits `s` at each delimiter and keeps empty pieces: at commas,
      `"a,,b"` gives `["a", "", "b"]`. *)
  val fields : (String.Char.char -> bool) -> substring -> substring list
  (** `translate f s` joins the strings that `f` gives for the characters, from first to last. *)
  val translate : (String.Char.char -> String.string) -> substring -> String.string
  (** `app f s` calls `f` on each character, from first to last. *)
  val app : (String.Char.char -> unit) -> substring -> unit
  (** `foldl f init s` accumulates `f (character, result)` from first to last. *)
  val foldl : (String.Char.char * 'a -> 'a) -> 'a -> substring -> 'a
  (** `foldr f init s` accumulates `f (character, result)` from last to first. *)
  val foldr : (String.Char.char * 'a -> 'a) -> 'a -> substring -> 'a
end

(** Parts of strings, made without copying. *)
structure Substring : SUBSTRING =
struct
  open Substring
  structure String = String
  val all = full
end
