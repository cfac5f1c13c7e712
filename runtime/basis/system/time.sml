(* Times and intervals, as any number of nanoseconds. *)

(** Lengths of time, and instants as the time since the start of 1970 in UTC. *)
signature TIME =
sig
  (** A whole number of nanoseconds, of any size and either sign. *)
  eqtype time
  (** Raised for a number that cannot be a time. *)
  exception Time
  (** No time at all; as an instant, the start of 1970 in UTC. *)
  val zeroTime : time
  (** That many seconds, to the nearest nanosecond. Raises `Time` for an infinity or a NaN. *)
  val fromReal : LargeReal.real -> time
  (** The time in seconds, with its fraction. *)
  val toReal : time -> LargeReal.real
  (** The time in whole seconds, rounded towards zero. *)
  val toSeconds : time -> LargeInt.int
  (** The time in whole milliseconds, rounded towards zero. *)
  val toMilliseconds : time -> LargeInt.int
  (** The time in whole microseconds, rounded towards zero. *)
  val toMicroseconds : time -> LargeInt.int
  (** The time in nanoseconds. *)
  val toNanoseconds : time -> LargeInt.int
  (** That many seconds. *)
  val fromSeconds : LargeInt.int -> time
  (** That many milliseconds. *)
  val fromMilliseconds : LargeInt.int -> time
  (** That many microseconds. *)
  val fromMicroseconds : LargeInt.int -> time
  (** That many nanoseconds. *)
  val fromNanoseconds : LargeInt.int -> time
  (** The sum of two times. *)
  val + : time * time -> time
  (** The difference of two times, which may be negative. *)
  val - : time * time -> time
  (** Whether the first time is `LESS` than, `EQUAL` to or `GREATER` than the second. *)
  val compare : time * time -> order
  (** Whether the first time is less than the second. *)
  val < : time * time -> bool
  (** Whether the first time is at most the second. *)
  val <= : time * time -> bool
  (** Whether the first time is greater than the second. *)
  val > : time * time -> bool
  (** Whether the first time is at least the second. *)
  val >= : time * time -> bool
  (** The present instant, by the system's clock. `Timer` is better for measuring, as that clock can
      be set. *)
  val now : unit -> time
  (** `fmt n t` is `t` in seconds, rounded to `n` digits after the point. Raises `Size` if
      `n < 0`. *)
  val fmt : int -> time -> string
  (** The time in seconds, with three digits after the point. *)
  val toString : time -> string
  (** Skips white space and reads seconds, with an optional sign and fraction. *)
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader
  (** The seconds at the start of a string, such as `"1.5"`, or `NONE`. It ignores what follows. *)
  val fromString : string -> time option
end

(** Lengths of time, and instants as the time since the start of 1970 in UTC. *)
structure Time : TIME =
struct
  datatype time = Nanoseconds of intinf
  exception Time

  val zeroTime = Nanoseconds 0

  val fromNanoseconds = Nanoseconds
  fun fromMicroseconds n = Nanoseconds (n * 1000)
  fun fromMilliseconds n = Nanoseconds (n * 1000000)
  fun fromSeconds n = Nanoseconds (n * 1000000000)

  fun toNanoseconds (Nanoseconds n) = n
  fun toMicroseconds (Nanoseconds n) = IntInf.quot (n, 1000)
  fun toMilliseconds (Nanoseconds n) = IntInf.quot (n, 1000000)
  fun toSeconds (Nanoseconds n) = IntInf.quot (n, 1000000000)

  fun toReal (time as Nanoseconds n) =
    let val nanoseconds = Real.fromLargeInt n
    in if abs nanoseconds < 1E300 then nanoseconds / 1E9 else Real.fromLargeInt (toSeconds time)
    end

  fun fromReal r =
    if Real.isFinite r then
      let
        val {whole, frac} = Real.split r
        val nanoseconds = Big.fromWhole (Real.realRound (frac * 1E9))
      in
        Nanoseconds (Big.fromWhole whole * 1000000000 + nanoseconds)
      end
    else raise Time

  val clock = _import "smelt_now" : unit -> int64;
  fun now () = Nanoseconds (Big.fromInt64 (clock ()))

  (* `n` times ten to the `places`, rounded to the nearest integer and from a tie to an even one. *)
  fun shifted (n : intinf, places : int) =
    if places >= 0 then n * IntInf.pow (10, places)
    else
      let
        val unit = IntInf.pow (10, ~places)
        val (quotient, remainder) = IntInf.divMod (n, unit)
      in
        if 2 * remainder + quotient mod 2 > unit then quotient + 1 else quotient
      end

  fun fmt (places : int) =
    if places < 0 then raise Size
    else
      fn Nanoseconds n =>
        let
          val digits =
            StringCvt.padLeft #"0" (places + 1) (IntInf.toString (shifted (abs n, places - 9)))
          val point = size digits - places
        in
          concat [if n < 0 then "~" else "", String.substring (digits, 0, point),
                  if places = 0 then "" else ".", String.extract (digits, point, NONE)]
        end

  fun toString time = fmt 3 time

  fun scan getc source =
    let
      val (negative, s) = Digits.sign getc (StringCvt.skipWS getc source)
      fun time (whole, part, rest) =
        let
          val digits = valOf (IntInf.fromString (String.implode (rev (part @ whole))))
          val n = shifted (digits, 9 - List.length part)
        in
          (Nanoseconds (if negative then ~n else n), rest)
        end
    in
      Option.map time (Decimal.scanMantissa getc s)
    end

  fun fromString text = StringCvt.scanString scan text

  fun compare (Nanoseconds a, Nanoseconds b) = IntInf.compare (a, b)
  fun (Nanoseconds a) + (Nanoseconds b) = Nanoseconds (IntInf.+ (a, b))
  fun (Nanoseconds a) - (Nanoseconds b) = Nanoseconds (IntInf.- (a, b))
  fun (Nanoseconds a) < (Nanoseconds b) = IntInf.< (a, b)
  fun a > b = b < a
  fun a <= b = not (b < a)
  fun a >= b = not (a < b)
end

(* Times as the system has them. *)
structure SystemTime =
struct
  fun ofNanoseconds n = Time.fromNanoseconds (Big.fromInt64 n)
  fun ofSeconds n = Time.fromSeconds (Big.fromInt64 n)
  fun seconds time = Big.toInt64 (Time.toNanoseconds time div 1000000000)

  (* For a wait: negative times count as zero, and huge ones as a century. *)
  fun delay time =
    Big.toInt64 (IntInf.max (0, IntInf.min (Time.toNanoseconds time, 3155760000000000000)))

  val resourceUsage = _import "smelt_usage" : bool * int64 array -> int32;

  (* The processor time of this process, or of the children that it has waited for. *)
  fun usage {children} =
    let val fields = Call.record 0w2 (fn fields => resourceUsage (children, fields))
    in
      {usr = ofNanoseconds (Call.field (fields, 0w0)),
       sys = ofNanoseconds (Call.field (fields, 0w1))}
    end
end
