(* Stores to arrays that nothing reads go. What they might raise stays, and so do all other stores. *)
val unread = Array.array (10, 0.0)
fun fill i = (Array.update (unread, i, Array.sub (unread, i div 2) + real i); fill (i + 1))
val () = fill 0 handle Subscript => print "Subscript\n"

val memcmp = _import "memcmp" : Word16.word array * Word16.word array * Word64.word -> int;
val left = Array.tabulate (4, Word16.fromInt)
val right = Array.tabulate (4, fn i => Word16.fromInt (i + i div 3))
val () = print (Bool.toString (memcmp (left, right, 0w6) = 0) ^ "\n")
val () = print (Bool.toString (memcmp (left, right, 0w8) < 0) ^ "\n")

val singles = Array.tabulate (3, fn i => Real32.fromInt (i + 40))
val bytes = Word8Array.tabulate (3, fn i => Word8.fromInt (Real32.trunc (Array.sub (singles, i))))
val () = print (Byte.bytesToString (Word8Array.vector bytes) ^ "\n")
