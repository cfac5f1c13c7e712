(* Descriptors: what they are, and waiting until they are ready. *)

structure Polling =
struct
  val readable : word64 = 0w1
  val urgent : word64 = 0w2
  val writable : word64 = 0w4
  val failed : word64 = 0w8
  val hungUp : word64 = 0w16
  val notOpen : word64 = 0w32

  fun has (events, event : word64) = Bits.andb (events, event) <> 0w0

  val now = _import "smelt_monotonic" : unit -> int64;

  (* Each word is a `struct pollfd`. A negative deadline waits for ever. *)
  val call = _import "smelt_poll" : word64 array * index * int64 -> int32;

  (* The events that have happened, for each descriptor and the events that it asks for. *)
  fun wait (requests, timeout) =
    let
      fun pack (Descriptor fd, events) = Bits.unsigned fd + Bits.shiftLeft (events : word64, 0w32)
      val table = Array.fromList (List.map pack requests)
      fun happened (entry, rest) =
        let val events = Bits.shiftRightUnsigned (entry, 0w48)
        in if has (events, notOpen) then raise Error.ofCode 9 else events :: rest
        end
      val deadline = if timeout < 0 then timeout else now () + timeout
    in
      ignore (Call.restarting32 (fn () => call (table, Raw.arrayLength table, deadline)));
      Array.foldr happened [] table
    end

  fun timeout NONE : int64 = ~1
    | timeout (SOME time) = SystemTime.delay time

  fun isReady (fd, event) = wait ([(fd, event)], 0) <> [0w0]
  fun await (fd, event) = ignore (wait ([(fd, event)], ~1))
end

structure Descriptors : OS_IO =
struct
  type iodesc = file_desc

  fun hash (Descriptor fd) : word = Bits.unsigned fd
  fun compare (Descriptor a, Descriptor b) = Int32.compare (a, b)

  datatype iodesc_kind = File | Dir | Symlink | Tty | Pipe | Socket | Device

  structure Kind =
  struct
    val file = File
    val dir = Dir
    val symlink = Symlink
    val tty = Tty
    val pipe = Pipe
    val socket = Socket
    val device = Device
  end

  fun kind (descriptor as Descriptor fd) =
    let val status = FileStatus.fstat descriptor
    in
      if FileStatus.isReg status then File
      else if FileStatus.isDir status then Dir
      else if FileStatus.isLink status then Symlink
      else if FileStatus.isFIFO status then Pipe
      else if FileStatus.isSock status then Socket
      else if Files.isatty fd then Tty
      else Device
    end

  datatype poll_desc = Request of iodesc * word64
  datatype poll_info = Answer of poll_desc * word64
  exception Poll

  fun pollDesc fd = SOME (Request (fd, 0w0))
  fun pollToIODesc (Request (fd, _)) = fd
  fun ask event (Request (fd, events)) = Request (fd, Bits.orb (events, event))
  fun pollIn request = ask Polling.readable request
  fun pollOut request = ask Polling.writable request
  fun pollPri request = ask Polling.urgent request

  (* After an error or a hang-up, a read or a write no longer blocks. *)
  fun answer (request as Request (_, asked), events) =
    let val ended = Polling.has (events, Polling.failed + Polling.hungUp)
    in
      if events = 0w0 then NONE
      else if ended then
        SOME (Answer (request, Bits.orb (events, Bits.andb (asked, Bits.notb Polling.urgent))))
      else SOME (Answer (request, events))
    end

  fun poll (requests, timeout) =
    let val events = Polling.wait (List.map (fn Request r => r) requests, Polling.timeout timeout)
    in List.mapPartial answer (ListPair.zip (requests, events))
    end

  fun isIn (Answer (_, events)) = Polling.has (events, Polling.readable)
  fun isOut (Answer (_, events)) = Polling.has (events, Polling.writable)
  fun isPri (Answer (_, events)) = Polling.has (events, Polling.urgent)
  fun infoToPollDesc (Answer (request, _)) = request
end
