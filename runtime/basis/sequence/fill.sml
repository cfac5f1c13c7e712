(* Ways to fill a new array, which may then be frozen. *)

structure Fill =
struct
  fun constant (size, x) =
    let
      val result = Raw.newArray size
      fun loop i = if i < size then (Raw.update (result, i, x); loop (i + 0w1)) else result
    in
      loop 0w0
    end

  fun fromList list =
    let
      val result = Raw.newArray (Index.checkSize (listLength list))
      fun loop ([], _) = result
        | loop (x :: rest, i) = (Raw.update (result, i, x); loop (rest, i + 0w1))
    in
      loop (list, 0w0)
    end

  (* Set before the program starts, if it uses `callcc`. If not, flow analysis removes the tests:
     a constructor of its own keeps this truth value apart from those in other refs. *)
  datatype reentry = Reentry of bool
  val reentry = ref (Reentry false)
  fun mayReenter () = case !reentry of Reentry possible => possible

  (* How many continuations have been captured. *)
  val captures : word64 ref = ref 0w0
  fun noteCapture () = captures := Word64.+ (!captures, 0w1)
  fun capturesSoFar () = if mayReenter () then !captures else 0w0

  (* Once a continuation has been captured during a fill, the making of an element may return twice,
     and each finished run needs an array of its own. So from then on the array stays as it is, and
     the elements wait in a list, the latest first. *)
  fun put (array, i, x, made, capturesAtStart) =
    if mayReenter () andalso !captures <> capturesAtStart then x :: made
    else (Raw.update (array, i, x); made)

  fun withTail (array, made) =
    let
      val size = Raw.arrayLength array
      val result = Raw.newArray size
      fun loop ([], rest) = (Raw.copyArray (result, 0w0, array, 0w0, rest); result)
        | loop (x :: earlier, rest) =
            (Raw.update (result, rest - 0w1, x); loop (earlier, rest - 0w1))
    in
      loop (made, size)
    end

  fun finish (array, made) =
    if mayReenter () then case made of [] => array | _ => withTail (array, made) else array

  fun tabulate (size, f) =
    let
      val result = Raw.newArray size
      val start = capturesSoFar ()
      fun loop (i, made) =
        if i < size then loop (i + 0w1, put (result, i, f i, made, start))
        else finish (result, made)
    in
      loop (0w0, [])
    end
end
