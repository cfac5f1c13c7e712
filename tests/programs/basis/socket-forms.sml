(* Each option of a socket, and each way to send and to receive, between this process's own sockets. *)

(* Prints the positions of the claims that are false. *)
fun claims label list =
  let fun wrong (holds, (i, text)) = (i + 1, if holds then text else text ^ " " ^ Int.toString i)
  in print (label ^ (case #2 (foldl wrong (1, "") list) of "" => ": true" | at => ": not" ^ at) ^ "\n")
  end
fun raised action = (ignore (action ()); "nothing") handle e => exnName e

open Socket
val loopback = valOf (NetHostDB.fromString "127.0.0.1")
fun bound () =
  let val socket = INetSock.UDP.socket' 17 in bind (socket, INetSock.toAddr (loopback, 0)); socket end
fun await socket = ignore (select {rds = [sockDesc socket], wrs = [], exs = [], timeout = NONE})

val () = claims "options"
  let
    val socket = bound ()
    fun turns (get, set) = not (get socket) andalso (set (socket, true); get socket)
    fun holds (get, set) = (set (socket, 20000); 20000 <= get socket andalso get socket <= 40000)
    open Ctl
  in
    map turns [(getREUSEADDR, setREUSEADDR), (getKEEPALIVE, setKEEPALIVE), (getDONTROUTE, setDONTROUTE),
               (getBROADCAST, setBROADCAST), (getOOBINLINE, setOOBINLINE)]
    @ [holds (getSNDBUF, setSNDBUF), holds (getRCVBUF, setRCVBUF), not (getERROR socket),
       (setDEBUG (socket, false); not (getDEBUG socket)),
       sameDesc (sockDesc socket, sockDesc socket), not (sameDesc (sockDesc socket, sockDesc (bound ())))]
  end

fun vector text = Word8VectorSlice.full (Byte.stringToBytes text)
fun array text = Word8ArraySlice.full (Word8Array.tabulate (size text, fn i => Byte.charToByte (String.sub (text, i))))
val text = Byte.bytesToString
val space = Word8ArraySlice.slice (Word8Array.array (9, 0w0), 2, SOME 2)
fun filled count = Byte.unpackString (Word8ArraySlice.subslice (space, 0, SOME count))
val plain = {don't_route = false, oob = false}
val peek = {peek = true, oob = false}

val () = claims "streams"
  let val (a, b) = GenericSock.socketPair' (UnixSock.unixAF, SOCK.stream, 0)
  in
    [recvArrNB (b, space) = NONE, sendVec' (a, vector "ab", plain) = 2,
     sendArr' (a, array "cd", plain) = 2, sendVecNB (a, vector "e") = SOME 1,
     sendVecNB' (a, vector "f", plain) = SOME 1, sendArrNB (a, array "g") = SOME 1,
     sendArrNB' (a, array "h", plain) = SOME 1, filled (recvArr' (b, space, peek)) = "ab",
     Option.map filled (recvArrNB (b, space)) = SOME "ab",
     Option.map filled (recvArrNB' (b, space, peek)) = SOME "cd",
     Option.map text (recvVecNB' (b, 3, peek)) = SOME "cde", text (recvVec (b, 9)) = "cdefgh",
     let fun fill () = not (isSome (sendVecNB (a, vector "0123456789"))) orelse fill () in fill () end]
  end

val () = claims "datagrams"
  let
    val (a, b) = (bound (), bound ())
    val to = Ctl.getSockName b
    fun from show (data, sender) = if sameAddr (sender, Ctl.getSockName a) then show data else "?"
    fun next () = from text (recvVecFrom (b, 9))
  in
    [not (isSome (recvArrFromNB (b, space))),
     (sendVecTo' (a, to, vector "abc", plain); from text (recvVecFrom' (b, 9, peek)) = "abc"),
     Option.map (from text) (recvVecFromNB' (b, 1, peek)) = SOME "a",
     from filled (recvArrFrom' (b, space, peek)) = "ab",
     Option.map (from filled) (recvArrFromNB' (b, space, peek)) = SOME "ab",
     from filled (recvArrFrom (b, space)) = "ab",
     (sendArrTo (a, to, array "d"); await b; Option.map (from filled) (recvArrFromNB (b, space)) = SOME "d"),
     (sendArrTo' (a, to, array "e", plain); next () = "e"),
     sendVecToNB (a, to, vector "f") andalso next () = "f",
     sendVecToNB' (a, to, vector "g", plain) andalso next () = "g",
     sendArrToNB (a, to, array "h") andalso next () = "h",
     sendArrToNB' (a, to, array "i", plain) andalso next () = "i",
     Ctl.getTYPE (#1 (UnixSock.DGrm.socketPair ())) = SOCK.dgram]
  end

val () = claims "urgent data"
  let
    val listener = INetSock.TCP.socket' 6
    val () = (bind (listener, INetSock.toAddr (loopback, 0)); listen (listener, 1))
    val client = GenericSock.socket' (INetSock.inetAF, SOCK.stream, 0)
    val _ = connectNB (client, Ctl.getSockName listener)
    val (server, _) = accept listener
  in
    ignore (sendVec' (client, vector "ab!", {don't_route = false, oob = true}));
    ignore (select {rds = [], wrs = [], exs = [sockDesc server], timeout = NONE});
    [sameAddr (Ctl.getPeerName client, Ctl.getSockName listener), not (Ctl.getATMARK server),
     text (recvVec (server, 9)) = "ab", Ctl.getATMARK server,
     text (recvVec' (server, 1, {peek = false, oob = true})) = "!"]
  end
