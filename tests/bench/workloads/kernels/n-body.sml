(* Five bodies move under gravity, in steps of a hundredth of a year. *)
type body =
  {x : real ref, y : real ref, z : real ref, vx : real ref, vy : real ref, vz : real ref,
   mass : real}

fun body k : body =
  let val r = real k
  in
    {x = ref (3.0 * r), y = ref (0.5 * r * r), z = ref (~0.1 * r), vx = ref (~0.05 * r),
     vy = ref (if k = 0 then 0.0 else 3.5 / Math.sqrt r), vz = ref (0.01 * r),
     mass = if k = 0 then 39.5 else 0.04 / r}
  end

val bodies = Vector.tabulate (5, body)

fun for (from, to) f = if from < to then (f from; for (from + 1, to) f) else ()

fun advance dt =
  (for (0, Vector.length bodies) (fn i =>
     for (i + 1, Vector.length bodies) (fn j =>
       let
         val a = Vector.sub (bodies, i)
         val b = Vector.sub (bodies, j)
         val dx = !(#x a) - !(#x b)
         val dy = !(#y a) - !(#y b)
         val dz = !(#z a) - !(#z b)
         val squared = dx * dx + dy * dy + dz * dz
         val scale = dt / (squared * Math.sqrt squared)
       in
         #vx a := !(#vx a) - dx * #mass b * scale;
         #vy a := !(#vy a) - dy * #mass b * scale;
         #vz a := !(#vz a) - dz * #mass b * scale;
         #vx b := !(#vx b) + dx * #mass a * scale;
         #vy b := !(#vy b) + dy * #mass a * scale;
         #vz b := !(#vz b) + dz * #mass a * scale
       end));
   Vector.app
     (fn {x, y, z, vx, vy, vz, ...} =>
        (x := !x + dt * !vx; y := !y + dt * !vy; z := !z + dt * !vz))
     bodies)

val () = for (0, 10000000) (fn _ => advance 0.01)
val () = print (Int.toString (trunc (1e6 * abs (!(#x (Vector.sub (bodies, 0)))))) ^ "\n")
