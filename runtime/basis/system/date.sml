(* Dates in the proleptic Gregorian calendar. The C library knows the local time zone. *)

(** Dates and times of day in the Gregorian calendar, in a time zone. *)
signature DATE =
sig
  (** The days of the week. *)
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  (** The months of the year. *)
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  (** A day and a time of day, to the second, in some time zone. *)
  type date
  (** Raised for a date that is invalid, or too distant to represent. *)
  exception Date
  (** Makes a date, carrying fields that are out of range into the next. `offset` is the time west
      of UTC, or `NONE` for local time. Raises `Date` if it is too distant. *)
  val date :
    {year : int, month : month, day : int, hour : int, minute : int, second : int,
     offset : Time.time option}
    -> date
  (** The year in full, such as 1997. *)
  val year : date -> int
  (** The month of the year. *)
  val month : date -> month
  (** The day of the month, from 1. *)
  val day : date -> int
  (** The hour, from 0 to 23. *)
  val hour : date -> int
  (** The minute, from 0 to 59. *)
  val minute : date -> int
  (** The second, from 0 to 59; a scanned date may have a leap second, 60 or 61. *)
  val second : date -> int
  (** The day of the week. *)
  val weekDay : date -> weekday
  (** The day of the year, with 0 for the 1st of January. *)
  val yearDay : date -> int
  (** How far the date's zone is west of UTC; `NONE` for local time. *)
  val offset : date -> Time.time option
  (** Whether summer time is in force at the date; `NONE` if that is unknown. *)
  val isDst : date -> bool option
  (** How far the local time zone is west of UTC now. *)
  val localOffset : unit -> Time.time
  (** The date of an instant in the local time zone. Raises `Date` if it is too distant. *)
  val fromTimeLocal : Time.time -> date
  (** The date of an instant in UTC. Raises `Date` if it is too distant. *)
  val fromTimeUniv : Time.time -> date
  (** The instant of a date, by its own zone. Raises `Date` if the system cannot convert a local
      one. *)
  val toTime : date -> Time.time
  (** Orders dates by their fields from the year to the second. It ignores their time zones. *)
  val compare : date * date -> order
  (** `fmt format d` prints `d` with the codes of C's `strftime`, such as `"%Y-%m-%d %H:%M:%S"`: `%`
      and one of `aAbBcdHIjmMpSUwWxXyYZ`. Raises `Date` for a day that its month lacks. *)
  val fmt : string -> date -> string
  (** The date in the form `"Thu Jan 01 00:00:00 1970"`. Raises `Date` for a day that its month
      lacks. *)
  val toString : date -> string
  (** Skips white space and reads a local date in the form that `toString` gives. It does not check
      that the fields agree. *)
  val scan : (char, 'a) StringCvt.reader -> (date, 'a) StringCvt.reader
  (** The date at the start of a string, in the form that `toString` gives, or `NONE`. *)
  val fromString : string -> date option
end

(** Dates and times of day in the Gregorian calendar, in a time zone. *)
structure Date :> DATE =
struct
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  exception Date

  (* Only `scan` can make one whose fields disagree, such as the 31st of February. *)
  type date =
    {year : int64, month : month, day : int64, hour : int64, minute : int64, second : int64,
     weekDay : weekday, offset : Time.time option, isDst : bool option}

  val localZone = _import "smelt_local_zone" : int64 * int64 array -> int32;
  val localToUniversal = _import "smelt_local_to_universal" : int64 * int32 * int64 ref -> bool;
  val formatField =
    _import "smelt_date_field"
      : char array * index * char * int64 * int64 * int64 * int32 -> index;

  val months = [Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec]
  val monthNames =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
  val weekDays = [Sun, Mon, Tue, Wed, Thu, Fri, Sat]
  val dayNames = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]

  val widen = DefaultInt.toInt64
  val narrow = DefaultInt.fromInt64

  fun isLeap (year : int64) = year mod 4 = 0 andalso (year mod 100 <> 0 orelse year mod 400 = 0)

  fun daysIn (year, Feb) : int64 = if isLeap year then 29 else 28
    | daysIn (_, m) = if m = Apr orelse m = Jun orelse m = Sep orelse m = Nov then 30 else 31

  (* Days from the start of 1970 to the start of a year. *)
  fun yearStart (year : int64) =
    let val past = year - 1
    in 365 * past + past div 4 - past div 100 + past div 400 - 719162
    end

  fun monthStart (year, month) =
    let
      fun sum (m :: later, days) = if m = month then days else sum (later, days + daysIn (year, m))
        | sum ([], days) = days
    in
      sum (months, yearStart year)
    end

  fun positionIn (first :: rest, x) : int64 = if x = first then 0 else 1 + positionIn (rest, x)
    | positionIn ([], _) = 0

  (* A clock is what one in the date's zone shows, in seconds from the start of 1970. *)
  fun clock (year, month, day, hour, minute, second) : int64 =
    (((monthStart (year, month) + day - 1) * 24 + hour) * 60 + minute) * 60 + second

  fun clockOf ({year, month, day, hour, minute, second, ...} : date) =
    clock (year, month, day, hour, minute, second)

  (* The year must fit a C int. *)
  fun ofClock (clock : int64, offset, isDst) : date =
    let
      val days = if abs clock < 67000000000000000 then clock div 86400 else raise Date
      fun settle year = if yearStart year > days then settle (year - 1) else year
      val year = settle (1971 + days * 400 div 146097)
      fun find (m :: later, left) =
            if left < daysIn (year, m) then (m, left + 1) else find (later, left - daysIn (year, m))
        | find ([], _) = raise Date
      val (month, day) = find (months, days - yearStart year)
    in
      {year = year, month = month, day = day, hour = clock div 3600 mod 24,
       minute = clock div 60 mod 60, second = clock mod 60,
       weekDay = List.nth (weekDays, narrow ((days + 4) mod 7)), offset = offset, isDst = isDst}
    end

  fun year (date : date) = narrow (#year date)
  fun month (date : date) = #month date
  fun day (date : date) = narrow (#day date)
  fun hour (date : date) = narrow (#hour date)
  fun minute (date : date) = narrow (#minute date)
  fun second (date : date) = narrow (#second date)
  fun weekDay (date : date) = #weekDay date
  fun offset (date : date) = #offset date
  fun isDst (date : date) = #isDst date

  fun yearDay ({year, month, day, ...} : date) =
    narrow (monthStart (year, month) - yearStart year + day - 1)

  fun seconds time = SystemTime.seconds time handle Overflow => raise Date

  (* Seconds east of Greenwich at an instant, and whether it is summer time then. *)
  fun zoneAt instant =
    let val fields = Call.record 0w2 (fn fields => localZone (instant, fields))
    in (Call.field (fields, 0w0), Call.field (fields, 0w1))
    end
    handle Error.SysErr _ => raise Date

  fun localAt instant =
    let val (east, summer) = zoneAt instant
    in ofClock (instant + east, NONE, if summer < 0 then NONE else SOME (summer > 0))
    end

  fun summerCode NONE : int32 = ~1
    | summerCode (SOME summer) = if summer then 1 else 0

  fun instantOf (clock, isDst) =
    let val instant = ref 0
    in if localToUniversal (clock, summerCode isDst, instant) then !instant else raise Date
    end

  fun date {year, month, day, hour, minute, second, offset} =
    let val shown = clock (widen year, month, widen day, widen hour, widen minute, widen second)
    in
      case offset of
        NONE => localAt (instantOf (shown, NONE))
      | SOME west =>
          let val wholeDays = IntInf.quot (Time.toSeconds west, 86400) * 86400
          in
            ofClock (shown + Big.toInt64 wholeDays,
                     SOME (Time.- (west, Time.fromSeconds wholeDays)), SOME false)
          end
    end
    handle Overflow => raise Date

  fun localOffset () = SystemTime.ofSeconds (~ (#1 (zoneAt (seconds (Time.now ())))))
  fun fromTimeLocal time = localAt (seconds time)

  fun fromTimeUniv time =
    ofClock (seconds time, SOME Time.zeroTime, SOME false) handle Overflow => raise Date

  fun toTime (date : date) =
    case #offset date of
      SOME west => Time.+ (SystemTime.ofSeconds (clockOf date), west)
    | NONE => SystemTime.ofSeconds (instantOf (clockOf date, #isDst date))

  fun compare (a, b) =
    let
      fun fields ({year, month, day, hour, minute, second, ...} : date) =
        [year, positionIn (months, month), day, hour, minute, second]
    in
      List.collate Int64.compare (fields a, fields b)
    end

  fun fmt format (date as {year, month, day, second, weekDay, offset, isDst, ...} : date) =
    let
      fun field #"Z" =
            (case offset of
               NONE => library #"Z"
             | SOME west => if west = Time.zeroTime then "UTC" else "")
        | field #"Y" = StringCvt.padLeft #"0" (if year < 0 then 0 else 4) (library #"Y")
        | field c = if Char.contains "aAbBcdHIjmMpSUwWxXy" c then library c else String.str c
      and library c =
        let
          val text = Raw.newArray 0w128
          val size =
            formatField (text, 0w128, c, clockOf date - second, second,
                         positionIn (weekDays, weekDay), summerCode isDst)
        in
          Raw.freezePrefix (text, size)
        end
      fun pieces (#"%" :: c :: rest) = field c :: pieces rest
        | pieces (c :: rest) = String.str c :: pieces rest
        | pieces [] = []
    in
      if day > daysIn (year, month) then raise Date else concat (pieces (String.explode format))
    end

  fun toString date = fmt "%a %b %d %H:%M:%S %Y" date

  fun scan getc source =
    let
      exception Malformed
      val state = ref (StringCvt.skipWS getc source)
      fun take (SOME (x, rest)) = (state := rest; x)
        | take NONE = raise Malformed
      fun expect c = if take (getc (!state)) = c then () else raise Malformed
      fun name (names, values) =
        let val text = Vector.tabulate (3, fn _ => take (getc (!state)))
        in
          case List.find (fn (known, _) => known = text) (ListPair.zip (names, values)) of
            SOME (_, value) => value
          | NONE => raise Malformed
        end
      fun number (digits, least, most) : int64 =
        let val n = Bits.signed (take (Escapes.number (0w10, digits, digits) getc (!state)))
        in if n < least orelse n > most then raise Malformed else n
        end
      fun read () : date =
        let
          val weekDay = name (dayNames, weekDays) before expect #" "
          val month = name (monthNames, months) before expect #" "
          val day =
            case Digits.after #" " getc (!state) of
              SOME rest => (state := rest; number (0w1, 1, 9))
            | NONE => number (0w2, 1, 31)
          val hour = (expect #" "; number (0w2, 0, 23))
          val minute = (expect #":"; number (0w2, 0, 59))
          val second = (expect #":"; number (0w2, 0, 61))
          val year = (expect #" "; number (0w4, 0, 9999))
        in
          {year = year, month = month, day = day, hour = hour, minute = minute, second = second,
           weekDay = weekDay, offset = NONE, isDst = NONE}
        end
    in
      SOME (read (), !state) handle Malformed => NONE
    end

  fun fromString text = StringCvt.scanString scan text
end
