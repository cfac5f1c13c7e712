(* Characters of either width. *)

(** Characters, their classes and their escapes. The classes are those of ASCII. *)
signature CHAR =
sig
  (** Characters, ordered by their codes. *)
  eqtype char
  (** Strings of these characters. *)
  eqtype string
  (** The character with code 0. *)
  val minChar : char
  (** The character with code `maxOrd`. *)
  val maxChar : char
  (** The highest code: 255 for `Char`, and `0x10FFFF` for `WideChar`. *)
  val maxOrd : int
  (** A character's code. *)
  val ord : char -> int
  (** The character with a code. Raises `Chr` unless that is from 0 to `maxOrd`. *)
  val chr : int -> char
  (** The character with the next code. Raises `Chr` for `maxChar`. *)
  val succ : char -> char
  (** The character with the previous code. Raises `Chr` for `minChar`. *)
  val pred : char -> char
  (** Orders two characters by their codes. *)
  val compare : char * char -> order
  (** Whether the first character has a lower code than the second. *)
  val < : char * char -> bool
  (** Whether the first character's code is at most the second's. *)
  val <= : char * char -> bool
  (** Whether the first character has a higher code than the second. *)
  val > : char * char -> bool
  (** Whether the first character's code is at least the second's. *)
  val >= : char * char -> bool
  (** `contains s c` says whether `c` occurs in `s`. *)
  val contains : string -> char -> bool
  (** `notContains s c` says whether `c` is absent from `s`. *)
  val notContains : string -> char -> bool
  (** Whether the code is below 128. *)
  val isAscii : char -> bool
  (** Turns `A` to `Z` into lower case, and leaves other characters. *)
  val toLower : char -> char
  (** Turns `a` to `z` into upper case, and leaves other characters. *)
  val toUpper : char -> char
  (** Whether it is an ASCII letter. *)
  val isAlpha : char -> bool
  (** Whether it is an ASCII letter or a decimal digit. *)
  val isAlphaNum : char -> bool
  (** Whether it is a control character: its code is below 32, or 127. *)
  val isCntrl : char -> bool
  (** Whether it is one of `0` to `9`. *)
  val isDigit : char -> bool
  (** Whether it is visible ASCII, from `!` to `~`. *)
  val isGraph : char -> bool
  (** Whether it is a decimal digit, or one of `a` to `f` in either case. *)
  val isHexDigit : char -> bool
  (** Whether it is one of `a` to `z`. *)
  val isLower : char -> bool
  (** Whether it is visible ASCII or the space. *)
  val isPrint : char -> bool
  (** Whether it is a space, tab, newline, vertical tab, form feed or carriage return. *)
  val isSpace : char -> bool
  (** Whether it is visible ASCII, but no letter or digit. *)
  val isPunct : char -> bool
  (** Whether it is one of `A` to `Z`. *)
  val isUpper : char -> bool
  (** The character as it is written inside a Standard ML string, with an escape if it needs one.
      `String.str` gives it unchanged. *)
  val toString : char -> String.string
  (** Reads one printable character or Standard ML escape. It does not skip white space. *)
  val scan : (Char.char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
  (** The printable character or Standard ML escape at the start of a string, or `NONE`. A `"` needs
      its backslash. *)
  val fromString : String.string -> char option
  (** The character as it is written inside a C string, with an escape if it needs one. *)
  val toCString : char -> String.string
  (** The printable character or C escape at the start of a string, or `NONE`. A `"` needs its
      backslash. *)
  val fromCString : String.string -> char option
end
