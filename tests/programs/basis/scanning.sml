(* Scanning takes the longest prefix that is valid, leaves the rest, and survives any length. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

fun read scan show text =
  (case scan Substring.getc (Substring.full text) of
     SOME (value, rest) => show value ^ "|" ^ Substring.string rest
   | NONE => "NONE")
  handle e => exnName e
fun table label reader rows = claims label (map (fn (text, result) => reader text = result) rows)
val zeros = CharVector.tabulate (5000, fn _ => #"0")
val nines = CharVector.tabulate (40, fn _ => #"9")

val hexadecimal =
  [("0x1F", "31|"), ("~0X1fg", "~31|g"), ("0x", "0|x"), ("-0xg", "0|xg"), ("0w1", "0|w1"),
   ("+ 1", "NONE"), ("~~1", "NONE"), (zeros ^ "7", "7|"), ("\t\n 7f ", "127| ")]
val () = table "Int8" (read (Int8.scan StringCvt.HEX) Int8.toString)
  (("80", "Overflow") :: ("~80", "~128|") :: (nines, "Overflow") :: hexadecimal)
val () = table "Int64" (read (Int64.scan StringCvt.HEX) Int64.toString)
  (("8000000000000000", "Overflow") :: ("10000000000000001", "Overflow") :: hexadecimal)
val () = table "IntInf" (read (IntInf.scan StringCvt.HEX) IntInf.toString) hexadecimal
val () = table "other radices" (read (Int.scan StringCvt.OCT) Int.toString)
  [("0x7", "0|x7"), ("178", "15|8"), ("8", "NONE")]
val () = table "Word8" (read (Word8.scan StringCvt.DEC) Word8.toString)
  [("0w255", "FF|"), ("0w256", "Overflow"), ("0w", "0|w"), ("0x1", "0|x1"), ("-0", "NONE"),
   ("0w" ^ zeros, "0|")]
val () = table "Word64" (read (Word64.scan StringCvt.HEX) Word64.toString)
  [("0wxFFFFFFFFFFFFFFFF", "FFFFFFFFFFFFFFFF|"), ("10000000000000000", "Overflow"),
   ("0wx", "0|wx"), ("0w1", "0|w1"), ("0X0a", "A|")]

val reals =
  [("1e" ^ nines, "inf|"), ("~1e~" ^ nines, "0.00E0|"), ("0e" ^ nines, "0.00E0|"),
   ("2.5e" ^ zeros ^ "1", "2.50E1|"), ("." ^ zeros ^ "25e5001", "2.50E0|"), ("1.e1", "1.00E0|.e1"),
   ("1e~", "1.00E0|e~"), ("+infinite", "inf|inite"), ("nano", "nan|o"), ("~.", "NONE")]
val () = table "Real32" (read Real32.scan (Real32.fmt (StringCvt.SCI (SOME 2))))
  (("4e38", "inf|") :: ("1e~46", "0.00E0|") :: reals)
val () = table "LargeReal" (read LargeReal.scan (LargeReal.fmt (StringCvt.SCI (SOME 2)))) reals
(* Just above the middle between two singles: rounding to a double first would go down. *)
val () = claims "rounded once"
  [Real32.== (valOf (Real32.fromString "1.00000005960464477539062500000001"),
              Real32.nextAfter (1.0, 2.0))]
val () = table "IEEEReal" (read IEEEReal.scan IEEEReal.toString)
  [("0012.50e1x", "0.125E3|x"), ("1.e5", "0.1E1|.e5"), ("-inf", "~inf|"), ("0e" ^ nines, "0.0|")]

val () = table "Time" (read Time.scan (Time.fmt 3))
  [("1.5s", "1.500|s"), ("~.25", "~0.250|"), ("2." ^ zeros ^ "9", "2.000|"), (".", "NONE"),
   (zeros ^ "3e1", "3.000|e1")]
val () = table "Char" (read Char.scan Char.toString)
  [("\\065x", "A|x"), ("\\256", "NONE"), ("\\06", "NONE"), ("\\u0041B", "A|B"), ("\\u004", "NONE"),
   ("\\^A", "\\^A|"), ("\\^a", "NONE"), ("\\ \n \\z", "z|"), ("\n", "NONE")]
val () = table "Bool" (read Bool.scan Bool.toString) [("truest", "true|st"), ("fals", "NONE")]
val () = table "Date" (read Date.scan (Date.fmt "%Y-%m-%d %H:%M:%S"))
  [("Sat Jul 04 22:45:09 2009!", "2009-07-04 22:45:09|!"), ("Sat Jul 04 22:45", "NONE"),
   ("Sat Jux 04 22:45:09 2009", "NONE")]

