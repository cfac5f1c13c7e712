(* Substrings of either width. They are slices of vectors. *)

functor Substrings (eqtype char) : SUBSTRING =
struct
  type char = char
  type string = char vector
  type substring = char VectorSlice.slice

  datatype slice = datatype RawVectorSlice.slice
  val count = RawVectorSlice.size
  val at = RawVectorSlice.at

  open VectorSlice

  val size = length
  val extract = slice
  val slice = subslice
  val string = vector
  val getc = getItem

  fun substring (text, i, n) = extract (text, i, SOME n)
  fun first s = if isEmpty s then NONE else SOME (at (s, 0w0))

  fun prefix (Slice (base, start, _), n) = Slice (base, start, n)
  fun suffix (Slice (base, start, count), i) = Slice (base, start + i, count - i)
  fun split (s, i) = (prefix (s, i), suffix (s, i))
  fun splitAt (s, i) = split (s, Index.gap (i, count s))

  fun triml (k : int) =
    if k < 0 then raise Subscript else fn s => suffix (s, Index.min (toIndex k, count s))

  fun trimr (k : int) =
    if k < 0 then raise Subscript else fn s => prefix (s, count s - Index.min (toIndex k, count s))

  fun concatWith _ [] = concat []
    | concatWith separator (first :: rest) =
        concat (first :: List.foldr (fn (s, tail) => full separator :: s :: tail) [] rest)

  fun explode s = foldr op :: [] s
  fun translate f s = Vector.concat (rev (foldl (fn (c, pieces) => f c :: pieces) [] s))

  (* Whether `text` occurs at position `i`, where there is room for it. *)
  fun occursAt (text : string, s, i) =
    let
      fun loop j =
        j = Raw.vectorLength text
        orelse (Raw.vectorSub (text, j) = at (s, i + j) andalso loop (j + 0w1))
    in
      loop 0w0
    end

  fun search (text, s) =
    let
      fun loop i =
        if i + Raw.vectorLength text > count s then NONE
        else if occursAt (text, s, i) then SOME i
        else loop (i + 0w1)
    in
      loop 0w0
    end

  fun isPrefix text s = Raw.vectorLength text <= count s andalso occursAt (text, s, 0w0)

  fun isSuffix text s =
    Raw.vectorLength text <= count s andalso occursAt (text, s, count s - Raw.vectorLength text)

  fun isSubstring text s = isSome (search (text, s))
  fun position text s = split (s, getOpt (search (text, s), count s))

  fun compare (pair : substring * substring) =
    let
      fun order (a, b) =
        if a = b then EQUAL else if Bits.lessUnsigned (a, b) then LESS else GREATER
    in
      collate order pair
    end

  (* Where the run of characters that pass the test ends, from the left or from the right. *)
  fun leftRun test s =
    let fun loop i = if i < count s andalso test (at (s, i)) then loop (i + 0w1) else i
    in loop 0w0
    end

  fun rightRun test s =
    let fun loop i = if i > 0w0 andalso test (at (s, i - 0w1)) then loop (i - 0w1) else i
    in loop (count s)
    end

  fun splitl test s = split (s, leftRun test s)
  fun splitr test s = split (s, rightRun test s)
  fun takel test s = prefix (s, leftRun test s)
  fun dropl test s = suffix (s, leftRun test s)
  fun taker test s = suffix (s, rightRun test s)
  fun dropr test s = prefix (s, rightRun test s)

  fun span (Slice (base : string, start, _), Slice (other, otherStart, otherCount)) =
    if base = other andalso start <= otherStart + otherCount then
      Slice (base, start, otherStart + otherCount - start)
    else raise Span

  fun pieces (keepEmpty, isDelimiter, Slice (base, start, count)) =
    let
      val stop = start + count
      fun add (from, to, found) =
        if keepEmpty orelse from < to then Slice (base, from, to - from) :: found else found
      fun loop (from, i, found) =
        if i = stop then rev (add (from, i, found))
        else if isDelimiter (Raw.vectorSub (base, i)) then
          loop (i + 0w1, i + 0w1, add (from, i, found))
        else loop (from, i + 0w1, found)
    in
      loop (start, start, [])
    end

  fun tokens isDelimiter s = pieces (false, isDelimiter, s)
  fun fields isDelimiter s = pieces (true, isDelimiter, s)
end

(** Parts of strings, made without copying. *)
structure Substring = Substrings (type char = char8)
(** Parts of wide strings, made without copying. *)
structure WideSubstring = Substrings (type char = char32)
