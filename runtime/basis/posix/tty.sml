(* POSIX: terminals. *)

structure PosixTTY : POSIX_TTY =
struct
  type pid = pid
  type file_desc = file_desc

  structure V =
  struct
    val eof = 4
    val eol = 11
    val erase = 2
    val intr = 0
    val kill = 3
    val min = 6
    val quit = 1
    val susp = 10
    val time = 5
    val start = 8
    val stop = 9
    val nccs = 32

    datatype cc = Controls of string

    fun update (Controls text, changes) =
      Controls (List.foldl (fn ((i, c), text) => Vector.update (text, i, c)) text changes)

    fun cc changes = update (Controls (Vector.tabulate (nccs, fn _ => #"\000")), changes)
    fun sub (Controls text, i) = Vector.sub (text, i)
  end

  structure I =
  struct
    structure Flags = BitFlags (val mask : word64 = 0wxFFFFFFFF)
    open Flags
    val brkint = Flags 0wx2
    val icrnl = Flags 0wx100
    val ignbrk = Flags 0wx1
    val igncr = Flags 0wx80
    val ignpar = Flags 0wx4
    val inlcr = Flags 0wx40
    val inpck = Flags 0wx10
    val istrip = Flags 0wx20
    val ixoff = Flags 0wx1000
    val ixon = Flags 0wx400
    val parmrk = Flags 0wx8
  end

  structure O =
  struct
    structure Flags = BitFlags (val mask : word64 = 0wxFFFFFFFF)
    open Flags
    val opost = Flags 0wx1
  end

  structure C =
  struct
    structure Flags = BitFlags (val mask : word64 = 0wxFFFFFFFF)
    open Flags
    val clocal = Flags 0wx800
    val cread = Flags 0wx80
    val cs5 = Flags 0wx0
    val cs6 = Flags 0wx10
    val cs7 = Flags 0wx20
    val cs8 = Flags 0wx30
    val csize = Flags 0wx30
    val cstopb = Flags 0wx40
    val hupcl = Flags 0wx400
    val parenb = Flags 0wx100
    val parodd = Flags 0wx200
  end

  structure L =
  struct
    structure Flags = BitFlags (val mask : word64 = 0wxFFFFFFFF)
    open Flags
    val echo = Flags 0wx8
    val echoe = Flags 0wx10
    val echok = Flags 0wx20
    val echonl = Flags 0wx40
    val icanon = Flags 0wx2
    val iexten = Flags 0wx8000
    val isig = Flags 0wx1
    val noflsh = Flags 0wx80
    val tostop = Flags 0wx100
  end

  datatype speed = Speed of word64

  fun speedToWord (Speed w) = w
  val wordToSpeed = Speed
  fun compareSpeed (Speed a, Speed b) = Word64.compare (a, b)

  val b0 = Speed 0w0
  val b50 = Speed 0w1
  val b75 = Speed 0w2
  val b110 = Speed 0w3
  val b134 = Speed 0w4
  val b150 = Speed 0w5
  val b200 = Speed 0w6
  val b300 = Speed 0w7
  val b600 = Speed 0w8
  val b1200 = Speed 0w9
  val b1800 = Speed 0w10
  val b2400 = Speed 0w11
  val b4800 = Speed 0w12
  val b9600 = Speed 0w13
  val b19200 = Speed 0w14
  val b38400 = Speed 0w15

  datatype termios = Termios of
    {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags, cc : V.cc,
     ispeed : speed, ospeed : speed}

  val termios = Termios
  fun fieldsOf (Termios fields) = fields
  fun getiflag (Termios fields) = #iflag fields
  fun getoflag (Termios fields) = #oflag fields
  fun getcflag (Termios fields) = #cflag fields
  fun getlflag (Termios fields) = #lflag fields
  fun getcc (Termios fields) = #cc fields

  structure CF =
  struct
    fun withSpeeds (Termios {iflag, oflag, cflag, lflag, cc, ...}, ispeed, ospeed) =
      Termios {iflag = iflag, oflag = oflag, cflag = cflag, lflag = lflag, cc = cc,
               ispeed = ispeed, ospeed = ospeed}

    fun getispeed (Termios fields) = #ispeed fields
    fun getospeed (Termios fields) = #ospeed fields
    fun setispeed (settings, speed) = withSpeeds (settings, speed, getospeed settings)
    fun setospeed (settings, speed) = withSpeeds (settings, getispeed settings, speed)
  end

  structure TC =
  struct
    val get = _import "smelt_terminal_get" : int32 * int64 array * char array -> int32;
    val set = _import "smelt_terminal_set" : int32 * int32 * word64 vector * string -> int32;
    val tcsendbreak = _import "tcsendbreak" : int32 * int32 -> int32;
    val tcdrain = _import "tcdrain" : int32 -> int32;
    val tcflush = _import "tcflush" : int32 * int32 -> int32;
    val tcflow = _import "tcflow" : int32 * int32 -> int32;
    val tcgetpgrp = _import "tcgetpgrp" : int32 -> int32;
    val tcsetpgrp = _import "tcsetpgrp" : int32 * int32 -> int32;

    datatype set_action = When of int32
    val sanow = When 0
    val sadrain = When 1
    val saflush = When 2

    datatype flow_action = Flow of int32
    val ooff = Flow 0
    val oon = Flow 1
    val ioff = Flow 2
    val ion = Flow 3

    datatype queue_sel = Queue of int32
    val iflush = Queue 0
    val oflush = Queue 1
    val ioflush = Queue 2

    fun getattr (Descriptor fd) =
      let
        val controls = Array.array (V.nccs, #"\000")
        val fields = Call.record 0w6 (fn fields => get (fd, fields, controls))
        fun word i : word64 = Bits.signed (Call.field (fields, i))
      in
        Termios {iflag = I.fromWord (word 0w0), oflag = O.fromWord (word 0w1),
                 cflag = C.fromWord (word 0w2), lflag = L.fromWord (word 0w3),
                 ispeed = Speed (word 0w4), ospeed = Speed (word 0w5),
                 cc = V.Controls (Raw.freeze controls)}
      end

    fun setattr (Descriptor fd, When action, Termios (t as {cc = V.Controls controls, ...})) =
      let
        val fields =
          [I.toWord (#iflag t), O.toWord (#oflag t), C.toWord (#cflag t), L.toWord (#lflag t),
           speedToWord (#ispeed t), speedToWord (#ospeed t)]
      in
        Call.check (set (fd, action, Vector.fromList fields, controls))
      end

    fun sendbreak (Descriptor fd, duration) = Call.check (tcsendbreak (fd, Int32.fromInt duration))
    fun drain (Descriptor fd) = ignore (Call.restarting32 (fn () => tcdrain fd))
    fun flush (Descriptor fd, Queue queue) = Call.check (tcflush (fd, queue))
    fun flow (Descriptor fd, Flow action) = Call.check (tcflow (fd, action))
    fun getpgrp (Descriptor fd) = Pid (Call.result (tcgetpgrp fd))
    fun setpgrp (Descriptor fd, Pid group) = Call.check (tcsetpgrp (fd, group))
  end
end
