(* Sending and receiving, which complete the Socket structure. *)

(** Connecting sockets of any family, and sending and receiving through them. *)
structure Socket : SOCKET =
struct
  open Sockets

  type out_flags = {don't_route : bool, oob : bool}
  type in_flags = {peek : bool, oob : bool}

  val plainOut = {don't_route = false, oob = false}
  val plainIn = {peek = false, oob = false}
  val nowhere : word8 vector = Vector.fromList []

  (* MSG_OOB, MSG_PEEK, MSG_DONTROUTE and MSG_DONTWAIT. *)
  fun bit (on, value : int32) = if on then value else 0
  fun outBits (wait, {don't_route, oob}) = bit (oob, 1) + bit (don't_route, 4) + bit (not wait, 64)
  fun inBits (wait, {peek, oob}) = bit (oob, 1) + bit (peek, 2) + bit (not wait, 64)

  (* The number of bytes; always SOME if it may `wait`. *)
  fun attempt (wait, call) =
    Option.map DefaultInt.fromInt64
      (if wait then SOME (Call.restarting call) else Call.unlessBlocked call)

  (* Linux would let a socket that is connected send elsewhere. The error is EISCONN. *)
  fun destination (socket as Socket {state, ...}, address) =
    case (!state, checked address) of
      (Connected peer, bytes) =>
        if bytes = peer orelse sameAddr (address, Ctl.getPeerName socket) then bytes
        else raise Error.ofCode 106
    | (_, bytes) => bytes

  fun transmitVec (wait, socket, to, RawVectorSlice.Slice (bytes, start, count), flags) =
    attempt (wait, fn () =>
      Libc.sendVector
        (number socket, bytes, start, count, outBits (wait, flags), to, Raw.vectorLength to))

  fun transmitArr (wait, socket, to, RawArraySlice.Slice (bytes, start, count), flags) =
    attempt (wait, fn () =>
      Libc.sendArray
        (number socket, bytes, start, count, outBits (wait, flags), to, Raw.vectorLength to))

  fun receiveArr (wait, socket, RawArraySlice.Slice (bytes, start, count), flags) =
    let
      fun receive (from, size) =
        attempt (wait, fn () =>
          Libc.receive (number socket, bytes, start, count, inBits (wait, flags), from, size))
      val (received, sender) = withAddress receive
    in
      Option.map (fn count => (count, sender)) received
    end

  fun receiveVec (wait, socket, count, flags) =
    let val bytes = Raw.newArray (Index.size count)
    in
      Option.map (fn (received, sender) => (Raw.freezePrefix (bytes, toIndex received), sender))
        (receiveArr (wait, socket, ArraySlice.full bytes, flags))
    end

  (* From a stream, where asking for no bytes needs no wait. *)
  fun readArr (arguments as (_, socket, slice, _)) =
    if ArraySlice.isEmpty slice then (ignore (number socket); SOME 0)
    else Option.map #1 (receiveArr arguments)

  fun readVec (arguments as (_, socket, count, _)) =
    if count = 0 then (ignore (number socket); SOME (Vector.fromList []))
    else Option.map #1 (receiveVec arguments)

  fun sendVec' (socket, slice, flags) =
    valOf (transmitVec (true, socket, nowhere, slice, flags))
  fun sendVecTo' (socket, to, slice, flags) =
    ignore (transmitVec (true, socket, destination (socket, to), slice, flags))
  fun recvVecFrom' (socket, count, flags) = valOf (receiveVec (true, socket, count, flags))
  fun recvVec' (socket, count, flags) = valOf (readVec (true, socket, count, flags))
  fun sendVec (socket, slice) = sendVec' (socket, slice, plainOut)
  fun sendVecTo (socket, to, slice) = sendVecTo' (socket, to, slice, plainOut)
  fun recvVec (socket, count) = recvVec' (socket, count, plainIn)
  fun recvVecFrom (socket, count) = recvVecFrom' (socket, count, plainIn)

  fun sendVecNB' (socket, slice, flags) =
    transmitVec (false, socket, nowhere, slice, flags)
  fun sendVecToNB' (socket, to, slice, flags) =
    isSome (transmitVec (false, socket, destination (socket, to), slice, flags))
  fun recvVecFromNB' (socket, count, flags) = receiveVec (false, socket, count, flags)
  fun recvVecNB' (socket, count, flags) = readVec (false, socket, count, flags)
  fun sendVecNB (socket, slice) = sendVecNB' (socket, slice, plainOut)
  fun sendVecToNB (socket, to, slice) = sendVecToNB' (socket, to, slice, plainOut)
  fun recvVecNB (socket, count) = recvVecNB' (socket, count, plainIn)
  fun recvVecFromNB (socket, count) = recvVecFromNB' (socket, count, plainIn)

  fun sendArr' (socket, slice, flags) =
    valOf (transmitArr (true, socket, nowhere, slice, flags))
  fun sendArrTo' (socket, to, slice, flags) =
    ignore (transmitArr (true, socket, destination (socket, to), slice, flags))
  fun recvArrFrom' (socket, slice, flags) = valOf (receiveArr (true, socket, slice, flags))
  fun recvArr' (socket, slice, flags) = valOf (readArr (true, socket, slice, flags))
  fun sendArr (socket, slice) = sendArr' (socket, slice, plainOut)
  fun sendArrTo (socket, to, slice) = sendArrTo' (socket, to, slice, plainOut)
  fun recvArr (socket, slice) = recvArr' (socket, slice, plainIn)
  fun recvArrFrom (socket, slice) = recvArrFrom' (socket, slice, plainIn)

  fun sendArrNB' (socket, slice, flags) =
    transmitArr (false, socket, nowhere, slice, flags)
  fun sendArrToNB' (socket, to, slice, flags) =
    isSome (transmitArr (false, socket, destination (socket, to), slice, flags))
  fun recvArrFromNB' (socket, slice, flags) = receiveArr (false, socket, slice, flags)
  fun recvArrNB' (socket, slice, flags) = readArr (false, socket, slice, flags)
  fun sendArrNB (socket, slice) = sendArrNB' (socket, slice, plainOut)
  fun sendArrToNB (socket, to, slice) = sendArrToNB' (socket, to, slice, plainOut)
  fun recvArrNB (socket, slice) = recvArrNB' (socket, slice, plainIn)
  fun recvArrFromNB (socket, slice) = recvArrFromNB' (socket, slice, plainIn)
end
