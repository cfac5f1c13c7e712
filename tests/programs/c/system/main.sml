(* What needs the help of C: raw memory, a terminal, and network databases that a C file mocks. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end

val () = claims "memory"
  let
    open MLton.Pointer
    val p = _import "calloc" : Word64.word * Word64.word -> t; (0w4, 0w8)
  in
    [(setInt8 (p, 1, ~2); getWord8 (p, 1) = 0wxFE andalso getInt16 (p, 0) = ~512),
     (setInt16 (p, 1, ~1); getWord32 (p, 0) = 0wxFFFFFE00),
     (setWord8 (p, 4, 0wx80); getInt8 (p, 4) = ~128),
     (setWord16 (p, 3, 0wx1234); getWord64 (p, 0) = 0wx12340080FFFFFE00),
     (setInt32 (p, 2, ~1); getInt64 (p, 1) = 4294967295 andalso getWord16 (p, 5) = 0wxFFFF),
     (setWord32 (p, 3, 0wx3FC00000); Real32.== (getReal32 (p, 3), 1.5)),
     (setReal32 (p, 4, ~2.0); getWord32 (add (p, 0w20), ~1) = 0wxC0000000),
     (setWord64 (p, 2, 0wx4004000000000000); Real.== (getReal64 (p, 2), 2.5)),
     (setReal64 (p, 2, ~0.0); setInt64 (p, 1, ~1); getInt32 (p, 5) = ~2147483648),
     (setPointer (p, 3, p); getInt32 (getPointer (p, 3), 3) = ~1)]
  end

val () = claims "databases"
  let
    val host = valOf (NetHostDB.getByName "mock")
    val protocol = valOf (NetProtDB.getByNumber 6)
    val service = valOf (NetServDB.getByPort (258, SOME "tcp"))
  in
    [NetHostDB.aliases host = ["one", "two"], NetHostDB.addrType host = INetSock.inetAF,
     map NetHostDB.toString (NetHostDB.addrs host) = ["192.0.2.1", "192.0.2.2"],
     Option.map NetHostDB.name (NetHostDB.getByAddr (NetHostDB.addr host)) = SOME "mock",
     not (isSome (NetHostDB.getByAddr (List.last (NetHostDB.addrs host)))),
     NetProtDB.name protocol = "tcp", NetProtDB.aliases protocol = ["one", "two"],
     NetProtDB.protocol protocol = 6, NetServDB.port service = 258,
     NetServDB.protocol service = "tcp", NetServDB.aliases service = ["one", "two"],
     not (isSome (NetServDB.getByPort (513, NONE)))]
  end

structure F = Posix.FileSys
structure E = Posix.ProcEnv
structure P = Posix.Process

val () = claims "terminal"
  let
    open Posix.TTY
    val master = F.openf ("/dev/ptmx", F.O_RDWR, F.O.noctty)
    val number = _import "unlockTerminal" : int -> int; (SysWord.toInt (F.fdToWord master))
    val name = "/dev/pts/" ^ Int.toString number
    val slave = F.openf (name, F.O_RDWR, F.O.noctty)
    val settings = TC.getattr slave
    val slow = CF.setispeed (CF.setospeed (settings, b300), b300)
    fun put (fd, text) = ignore (Posix.IO.writeVec (fd, Word8VectorSlice.full (Byte.stringToBytes text)))
    fun get fd = Byte.bytesToString (Posix.IO.readVec (fd, 99))
    fun await fd = ignore (OS.IO.poll ([OS.IO.pollIn (valOf (OS.IO.pollDesc (F.fdToIOD fd)))], NONE))
    fun drops action = (put (master, "old\n"); await slave; action (); put (master, "new\n"); get slave = "new\n")
    fun leads () =
      let val own = (ignore (E.setsid ()); F.openf (name, F.O_RDWR, F.O.flags []))
      in TC.setpgrp (own, E.getpgrp ()); TC.getpgrp own = E.getpid ()
      end
  in
    [E.ttyname slave = name, I.allSet (I.icrnl, getiflag settings),
     O.allSet (O.opost, getoflag settings), C.intersect [C.csize, getcflag settings] = C.cs8,
     (TC.setattr (slave, TC.sadrain, slow); CF.getispeed (TC.getattr slave) = b300),
     compareSpeed (b300, wordToSpeed (speedToWord b600)) = LESS,
     (TC.flow (slave, TC.ioff); get master = "\^S"), (TC.flow (slave, TC.ion); get master = "\^Q"),
     (TC.flow (slave, TC.ooff); TC.flow (slave, TC.oon); TC.flush (slave, TC.oflush);
      put (slave, "x"); TC.drain slave; TC.sendbreak (slave, 0); get master = "x"),
     drops (fn () => TC.flush (slave, TC.iflush)), drops (fn () => TC.flush (slave, TC.ioflush)),
     drops (fn () => TC.setattr (slave, TC.saflush, settings)),
     case P.fork () of
       NONE => P.exit (if leads () then 0w0 else 0w1)
     | SOME child => #2 (P.waitpid (P.W_CHILD child, [])) = P.W_EXITED]
  end
