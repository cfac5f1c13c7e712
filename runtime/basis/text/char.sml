(* Characters of either width. The classes are those of ASCII. *)

functor Characters (eqtype char val maxCode : word64) : CHAR =
struct
  type char = char
  type string = char vector

  val code = _prim "convertUnsigned" : char -> word64;
  val ofCode = _prim "convertUnsigned" : word64 -> char;

  val minChar = ofCode 0w0
  val maxChar = ofCode maxCode
  val maxOrd = fromIndex maxCode

  val ord : char -> int = DefaultInt.fromUnsigned
  fun chr n = if toIndex n <= maxCode then ofCode (toIndex n) else raise Chr
  fun succ c = if code c < maxCode then ofCode (code c + 0w1) else raise Chr
  fun pred c = if code c > 0w0 then ofCode (code c - 0w1) else raise Chr

  fun contains (text : string) c = Vector.exists (fn other => other = c) text
  fun notContains text c = not (contains text c)

  fun isAscii c = code c < 0w128
  fun isUpper (c : char) = isBetween (c, #"A", #"Z")
  fun isLower (c : char) = isBetween (c, #"a", #"z")
  fun isDigit (c : char) = isBetween (c, #"0", #"9")
  fun isAlpha c = isLower (Bits.orb (c, ofCode 0w32))
  fun isAlphaNum c = isAlpha c orelse isDigit c
  fun isHexDigit c = isDigit c orelse isBetween (Bits.orb (c, ofCode 0w32), #"a", #"f")
  fun isGraph (c : char) = isBetween (c, #"!", #"~")
  fun isPrint (c : char) = isBetween (c, #" ", #"~")
  fun isPunct c = isGraph c andalso not (isAlphaNum c)
  fun isCntrl c = isAscii c andalso not (isPrint c)
  val isSpace : char -> bool = isWhiteSpace

  fun toLower c = if isUpper c then ofCode (code c + 0w32) else c
  fun toUpper c = if isLower c then ofCode (code c - 0w32) else c

  fun toString c = Escapes.toML (code c)
  fun toCString c = Escapes.toC (code c)

  fun checked (SOME (n, rest)) = if n <= maxCode then SOME (ofCode n, rest) else NONE
    | checked NONE = NONE

  val width = {wide = maxCode > 0wxFF}

  fun scan getc s = checked (Escapes.scanML width getc s)
  fun fromString text = StringCvt.scanString scan text
  fun fromCString text = StringCvt.scanString (fn getc => checked o Escapes.scanC width getc) text

  structure Order = UnsignedOrder (type word = char)
  open Order

  fun compare (a, b) = if a < b then LESS else if a = b then EQUAL else GREATER
end

(** Characters of 8 bits, their ASCII classes and their escapes. *)
structure Char = Characters (type char = char8 val maxCode : word64 = 0wxFF)
(** Characters with any code of Unicode. Their classes are those of ASCII. *)
structure WideChar = Characters (type char = char32 val maxCode : word64 = 0wx10FFFF)
