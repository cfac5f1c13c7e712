(* POSIX: terminals. *)

(** The settings and control of terminals. *)
signature POSIX_TTY =
sig
  (** The identifier of a process or a process group. *)
  eqtype pid
  (** The descriptor of an open file. *)
  eqtype file_desc
  (** A terminal's special characters, and their indices. *)
  structure V :
  sig
    (** The index of the character that ends input, usually Ctrl-D. *)
    val eof : int
    (** The index of an extra character that ends a line. *)
    val eol : int
    (** The index of the character that deletes the previous one. *)
    val erase : int
    (** The index of the character that sends `SIGINT`, usually Ctrl-C. *)
    val intr : int
    (** The index of the character that deletes the line, usually Ctrl-U. *)
    val kill : int
    (** The index of the fewest characters that a read waits for, without `L.icanon`. *)
    val min : int
    (** The index of the character that sends `SIGQUIT`. *)
    val quit : int
    (** The index of the character that sends `SIGTSTP`, usually Ctrl-Z. *)
    val susp : int
    (** The index of a read's timeout in tenths of a second, without `L.icanon`. *)
    val time : int
    (** The index of the character that resumes output, usually Ctrl-Q. *)
    val start : int
    (** The index of the character that pauses output, usually Ctrl-S. *)
    val stop : int
    (** The number of entries in a table. *)
    val nccs : int
    (** An immutable table of special characters. *)
    type cc
    (** A table with these characters at these indices, and NUL elsewhere. Raises `Subscript` for a
        bad index. *)
    val cc : (int * char) list -> cc
    (** A copy of a table with these entries changed. Raises `Subscript` for a bad index. *)
    val update : cc * (int * char) list -> cc
    (** The character at an index. Raises `Subscript` for a bad index. *)
    val sub : cc * int -> char
  end
  (** Flags for how input is treated. *)
  structure I :
  sig
    include BIT_FLAGS
    (** A break empties the queues and sends `SIGINT`. *)
    val brkint : flags
    (** A carriage return is read as a newline. *)
    val icrnl : flags
    (** Breaks are ignored. *)
    val ignbrk : flags
    (** Carriage returns are dropped. *)
    val igncr : flags
    (** Characters with parity or framing errors are dropped. *)
    val ignpar : flags
    (** A newline is read as a carriage return. *)
    val inlcr : flags
    (** Parity is checked. *)
    val inpck : flags
    (** The eighth bit of each character is cleared. *)
    val istrip : flags
    (** The system sends the stop and start characters to keep its input from overflowing. *)
    val ixoff : flags
    (** Typing the stop and start characters pauses and resumes output. *)
    val ixon : flags
    (** A character with a parity error is read after the bytes 255 and 0. *)
    val parmrk : flags
  end
  (** Flags for how output is treated. *)
  structure O :
  sig
    include BIT_FLAGS
    (** Output is processed, as by adding a carriage return to a newline. *)
    val opost : flags
  end
  (** Flags for the line's hardware. *)
  structure C :
  sig
    include BIT_FLAGS
    (** The modem's status lines are ignored. *)
    val clocal : flags
    (** Characters can be received. *)
    val cread : flags
    (** Characters have 5 bits. *)
    val cs5 : flags
    (** Characters have 6 bits. *)
    val cs6 : flags
    (** Characters have 7 bits. *)
    val cs7 : flags
    (** Characters have 8 bits. *)
    val cs8 : flags
    (** The mask that covers `cs5` to `cs8`. *)
    val csize : flags
    (** There are two stop bits, not one. *)
    val cstopb : flags
    (** The line hangs up when its last descriptor is closed. *)
    val hupcl : flags
    (** Characters have a parity bit. *)
    val parenb : flags
    (** Parity is odd, not even. *)
    val parodd : flags
  end
  (** Flags for echoing, line editing and signals. *)
  structure L :
  sig
    include BIT_FLAGS
    (** Typed characters are shown. *)
    val echo : flags
    (** With `icanon`, the erase character rubs out the previous one on the screen. *)
    val echoe : flags
    (** With `icanon`, the kill character visibly ends or erases the line. *)
    val echok : flags
    (** With `icanon`, newlines are shown even without `echo`. *)
    val echonl : flags
    (** Input comes a line at a time, and can be edited until then. *)
    val icanon : flags
    (** The system's further special characters are in effect. *)
    val iexten : flags
    (** The interrupt, quit and suspend characters send their signals. *)
    val isig : flags
    (** The characters that send signals do not empty the queues. *)
    val noflsh : flags
    (** A background process that writes is sent `SIGTTOU`. *)
    val tostop : flags
  end
  (** The speed of a line. *)
  eqtype speed
  (** Orders two speeds. *)
  val compareSpeed : speed * speed -> order
  (** The system's code for a speed, which is not its number of baud. *)
  val speedToWord : speed -> SysWord.word
  (** The speed with one of the system's codes, which is not checked. *)
  val wordToSpeed : SysWord.word -> speed
  (** The speed that hangs up the line. *)
  val b0 : speed
  (** 50 baud. *)
  val b50 : speed
  (** 75 baud. *)
  val b75 : speed
  (** 110 baud. *)
  val b110 : speed
  (** 134.5 baud. *)
  val b134 : speed
  (** 150 baud. *)
  val b150 : speed
  (** 200 baud. *)
  val b200 : speed
  (** 300 baud. *)
  val b300 : speed
  (** 600 baud. *)
  val b600 : speed
  (** 1200 baud. *)
  val b1200 : speed
  (** 1800 baud. *)
  val b1800 : speed
  (** 2400 baud. *)
  val b2400 : speed
  (** 4800 baud. *)
  val b4800 : speed
  (** 9600 baud. *)
  val b9600 : speed
  (** 19200 baud. *)
  val b19200 : speed
  (** 38400 baud. *)
  val b38400 : speed
  (** All the settings of a terminal, as an immutable value. *)
  type termios
  (** Makes settings from their parts. *)
  val termios :
    {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags, cc : V.cc,
     ispeed : speed, ospeed : speed}
    -> termios
  (** The parts of the settings. *)
  val fieldsOf :
    termios ->
    {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags, cc : V.cc,
     ispeed : speed, ospeed : speed}
  (** The flags for input. *)
  val getiflag : termios -> I.flags
  (** The flags for output. *)
  val getoflag : termios -> O.flags
  (** The flags for the hardware. *)
  val getcflag : termios -> C.flags
  (** The flags for echoing, line editing and signals. *)
  val getlflag : termios -> L.flags
  (** The special characters. *)
  val getcc : termios -> V.cc
  (** The speeds within settings. *)
  structure CF :
  sig
    (** The speed of output. *)
    val getospeed : termios -> speed
    (** The speed of input. *)
    val getispeed : termios -> speed
    (** A copy of the settings with this speed of output. *)
    val setospeed : termios * speed -> termios
    (** A copy of the settings with this speed of input. *)
    val setispeed : termios * speed -> termios
  end
  (** The operations on a terminal itself. *)
  structure TC :
  sig
    (** When `setattr` takes effect. *)
    eqtype set_action
    (** Change the settings at once. *)
    val sanow : set_action
    (** Change the settings once the pending output is sent. *)
    val sadrain : set_action
    (** As `sadrain`, and also discard unread input. *)
    val saflush : set_action
    (** What `flow` does. *)
    eqtype flow_action
    (** Pause output. *)
    val ooff : flow_action
    (** Resume output. *)
    val oon : flow_action
    (** Send the stop character, which asks the terminal to pause. *)
    val ioff : flow_action
    (** Send the start character, which asks the terminal to resume. *)
    val ion : flow_action
    (** What `flush` discards. *)
    eqtype queue_sel
    (** Input that has not been read. *)
    val iflush : queue_sel
    (** Output that has not been sent. *)
    val oflush : queue_sel
    (** Both unread input and unsent output. *)
    val ioflush : queue_sel
    (** A terminal's settings. Raises `OS.SysErr` if the descriptor is no terminal. *)
    val getattr : file_desc -> termios
    (** Changes a terminal's settings. Raises `OS.SysErr` on failure. *)
    val setattr : file_desc * set_action * termios -> unit
    (** Sends a break; a duration of 0 means a quarter to half a second. Raises `OS.SysErr` on
        failure. *)
    val sendbreak : file_desc * int -> unit
    (** Waits until the pending output is sent. Raises `OS.SysErr` on failure. *)
    val drain : file_desc -> unit
    (** Discards pending input or output. Raises `OS.SysErr` on failure. *)
    val flush : file_desc * queue_sel -> unit
    (** Pauses or resumes input or output. Raises `OS.SysErr` on failure. *)
    val flow : file_desc * flow_action -> unit
    (** The process group in the terminal's foreground. Raises `OS.SysErr` on failure. *)
    val getpgrp : file_desc -> pid
    (** Puts a process group in the terminal's foreground. Raises `OS.SysErr` on failure. *)
    val setpgrp : file_desc * pid -> unit
  end
end
