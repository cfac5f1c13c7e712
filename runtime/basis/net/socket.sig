(* Sockets of any family, and those of the Internet and of Unix. *)

(** Connecting sockets of any family, and sending and receiving through them. *)
signature SOCKET =
sig
  (** A socket. The type's arguments give its family, and whether it is for streams or datagrams. *)
  type ('af, 'sock_type) sock
  (** The address of a socket, in the family `'af`. *)
  type 'af sock_addr
  (** Marks a datagram socket in its type. *)
  type dgram
  (** Marks a stream socket in its type; `'mode` is `passive` or `active`. *)
  type 'mode stream
  (** Marks a stream socket that listens for connections. *)
  type passive
  (** Marks a stream socket that carries data. *)
  type active
  (** The families of addresses. *)
  structure AF :
  sig
    (** A family of addresses, such as that of the Internet. *)
    type addr_family = NetHostDB.addr_family
    (** The known families, with their names. *)
    val list : unit -> (string * addr_family) list
    (** A family's name, such as `"INET"`. *)
    val toString : addr_family -> string
    (** The family with a name, such as `"INET"`, or `NONE`. *)
    val fromString : string -> addr_family option
  end
  (** The types of socket. *)
  structure SOCK :
  sig
    (** How a socket carries data. *)
    eqtype sock_type
    (** A reliable, ordered stream of bytes. *)
    val stream : sock_type
    (** Separate messages, without a connection. *)
    val dgram : sock_type
    (** The known types, with their names. *)
    val list : unit -> (string * sock_type) list
    (** A type's name, such as `"STREAM"`. *)
    val toString : sock_type -> string
    (** The type with a name, such as `"STREAM"`, or `NONE`. *)
    val fromString : string -> sock_type option
  end
  (** The options and state of a socket. Each function raises `OS.SysErr` for a closed one. *)
  structure Ctl :
  sig
    (** Whether the system records debugging information (`SO_DEBUG`). *)
    val getDEBUG : ('af, 'sock_type) sock -> bool
    (** Sets whether the system records debugging information (`SO_DEBUG`). *)
    val setDEBUG : ('af, 'sock_type) sock * bool -> unit
    (** Whether `bind` may take an address that was lately in use (`SO_REUSEADDR`). *)
    val getREUSEADDR : ('af, 'sock_type) sock -> bool
    (** Sets whether `bind` may take an address that was lately in use (`SO_REUSEADDR`). *)
    val setREUSEADDR : ('af, 'sock_type) sock * bool -> unit
    (** Whether an idle connection is probed (`SO_KEEPALIVE`). *)
    val getKEEPALIVE : ('af, 'sock_type) sock -> bool
    (** Sets whether an idle connection is probed (`SO_KEEPALIVE`). *)
    val setKEEPALIVE : ('af, 'sock_type) sock * bool -> unit
    (** Whether messages bypass routing (`SO_DONTROUTE`). *)
    val getDONTROUTE : ('af, 'sock_type) sock -> bool
    (** Sets whether messages bypass routing (`SO_DONTROUTE`). *)
    val setDONTROUTE : ('af, 'sock_type) sock * bool -> unit
    (** Whether datagrams may be broadcast (`SO_BROADCAST`). *)
    val getBROADCAST : ('af, 'sock_type) sock -> bool
    (** Sets whether datagrams may be broadcast (`SO_BROADCAST`). *)
    val setBROADCAST : ('af, 'sock_type) sock * bool -> unit
    (** Whether urgent data arrives among the rest (`SO_OOBINLINE`). *)
    val getOOBINLINE : ('af, 'sock_type) sock -> bool
    (** Sets whether urgent data arrives among the rest (`SO_OOBINLINE`). *)
    val setOOBINLINE : ('af, 'sock_type) sock * bool -> unit
    (** The size of the buffer for sending, in bytes. *)
    val getSNDBUF : ('af, 'sock_type) sock -> int
    (** Asks for a buffer for sending of this many bytes. The system may choose another size. *)
    val setSNDBUF : ('af, 'sock_type) sock * int -> unit
    (** The size of the buffer for receiving, in bytes. *)
    val getRCVBUF : ('af, 'sock_type) sock -> int
    (** Asks for a buffer for receiving of this many bytes. The system may choose another size. *)
    val setRCVBUF : ('af, 'sock_type) sock * int -> unit
    (** How long `close` waits for unsent data; `NONE` if it does not wait. *)
    val getLINGER : ('af, 'sock_type) sock -> Time.time option
    (** Sets how many whole seconds `close` waits for unsent data. Raises `Time.Time` for a negative
        or too long time. *)
    val setLINGER : ('af, 'sock_type) sock * Time.time option -> unit
    (** The socket's type. *)
    val getTYPE : ('af, 'sock_type) sock -> SOCK.sock_type
    (** Whether an error is pending. Asking clears it. *)
    val getERROR : ('af, 'sock_type) sock -> bool
    (** The address of the other end. Raises `OS.SysErr` if the socket is not connected. *)
    val getPeerName : ('af, 'sock_type) sock -> 'af sock_addr
    (** The socket's own address. *)
    val getSockName : ('af, 'sock_type) sock -> 'af sock_addr
    (** How many bytes can be received without waiting. *)
    val getNREAD : ('af, 'sock_type) sock -> int
    (** Whether reading has reached the place of the urgent data. *)
    val getATMARK : ('af, active stream) sock -> bool
  end
  (** Whether two addresses are equal. *)
  val sameAddr : 'af sock_addr * 'af sock_addr -> bool
  (** The family of an address. *)
  val familyOfAddr : 'af sock_addr -> AF.addr_family
  (** Gives a socket its own address. Raises `OS.SysErr` on failure. *)
  val bind : ('af, 'sock_type) sock * 'af sock_addr -> unit
  (** `listen (s, backlog)` lets `s` take connections, of which about `backlog` may wait. Raises
      `OS.SysErr` on failure. *)
  val listen : ('af, passive stream) sock * int -> unit
  (** Waits for a connection, and returns a socket for it and the peer's address. Raises `OS.SysErr`
      on failure. *)
  val accept : ('af, passive stream) sock -> ('af, active stream) sock * 'af sock_addr
  (** As `accept`, but gives `NONE` if no connection is waiting. *)
  val acceptNB : ('af, passive stream) sock -> (('af, active stream) sock * 'af sock_addr) option
  (** Connects to an address, and waits until that is done. For datagrams it fixes the peer. Raises
      `OS.SysErr` on failure. *)
  val connect : ('af, 'sock_type) sock * 'af sock_addr -> unit
  (** As `connect`, but never waits, and says whether the connection is complete. *)
  val connectNB : ('af, 'sock_type) sock * 'af sock_addr -> bool
  (** Closes a socket. Raises `OS.SysErr` if it is closed already. *)
  val close : ('af, 'sock_type) sock -> unit
  (** What `shutdown` ends: receiving, sending, or both. *)
  datatype shutdown_mode = NO_RECVS | NO_SENDS | NO_RECVS_OR_SENDS
  (** Ends one or both directions of a connection, and leaves the socket open. Raises `OS.SysErr` on
      failure. *)
  val shutdown : ('af, 'mode stream) sock * shutdown_mode -> unit
  (** A socket of any family and type, for `select`. *)
  type sock_desc
  (** A socket's descriptor, for `select`. *)
  val sockDesc : ('af, 'sock_type) sock -> sock_desc
  (** Whether two descriptors stand for the same socket. *)
  val sameDesc : sock_desc * sock_desc -> bool
  (** Waits until some of `rds` can be read, of `wrs` be written, or of `exs` have urgent data, and
      returns those. A `timeout` of `NONE` waits for ever. Raises `OS.SysErr` on failure. *)
  val select :
    {rds : sock_desc list, wrs : sock_desc list, exs : sock_desc list, timeout : Time.time option}
    -> {rds : sock_desc list, wrs : sock_desc list, exs : sock_desc list}
  (** A socket's descriptor, for `OS.IO.poll`. *)
  val ioDesc : ('af, 'sock_type) sock -> OS.IO.iodesc
  (** Options for sending: to bypass routing, and to send as urgent data. *)
  type out_flags = {don't_route : bool, oob : bool}
  (** Options for receiving: to leave the data unread, and to take urgent data. *)
  type in_flags = {peek : bool, oob : bool}
  (** Sends some of a vector's slice, and returns how many bytes went. Raises `OS.SysErr` on
      failure. *)
  val sendVec : ('af, active stream) sock * Word8VectorSlice.slice -> int
  (** As `sendVec`, with options. *)
  val sendVec' : ('af, active stream) sock * Word8VectorSlice.slice * out_flags -> int
  (** Sends a vector's slice to an address, as one datagram. Raises `OS.SysErr` on failure. *)
  val sendVecTo : ('af, dgram) sock * 'af sock_addr * Word8VectorSlice.slice -> unit
  (** As `sendVecTo`, with options. *)
  val sendVecTo' : ('af, dgram) sock * 'af sock_addr * Word8VectorSlice.slice * out_flags -> unit
  (** `recvVec (s, n)` waits for at most `n` bytes; none once the peer has closed. Raises `Size` if
      `n < 0`, and `OS.SysErr` on failure. *)
  val recvVec : ('af, active stream) sock * int -> Word8Vector.vector
  (** As `recvVec`, with options. *)
  val recvVec' : ('af, active stream) sock * int * in_flags -> Word8Vector.vector
  (** `recvVecFrom (s, n)` waits for a datagram, and returns at most `n` of its bytes and its
      sender. Raises `Size` if `n < 0`, and `OS.SysErr` on failure. *)
  val recvVecFrom : ('af, dgram) sock * int -> Word8Vector.vector * 'af sock_addr
  (** As `recvVecFrom`, with options. *)
  val recvVecFrom' : ('af, dgram) sock * int * in_flags -> Word8Vector.vector * 'af sock_addr
  (** As `sendVec`, but gives `NONE` where that would wait. *)
  val sendVecNB : ('af, active stream) sock * Word8VectorSlice.slice -> int option
  (** As `sendVecNB`, with options. *)
  val sendVecNB' : ('af, active stream) sock * Word8VectorSlice.slice * out_flags -> int option
  (** As `sendVecTo`, but never waits, and says whether the datagram was sent. *)
  val sendVecToNB : ('af, dgram) sock * 'af sock_addr * Word8VectorSlice.slice -> bool
  (** As `sendVecToNB`, with options. *)
  val sendVecToNB' : ('af, dgram) sock * 'af sock_addr * Word8VectorSlice.slice * out_flags -> bool
  (** As `recvVec`, but gives `NONE` where that would wait. *)
  val recvVecNB : ('af, active stream) sock * int -> Word8Vector.vector option
  (** As `recvVecNB`, with options. *)
  val recvVecNB' : ('af, active stream) sock * int * in_flags -> Word8Vector.vector option
  (** As `recvVecFrom`, but gives `NONE` where that would wait. *)
  val recvVecFromNB : ('af, dgram) sock * int -> (Word8Vector.vector * 'af sock_addr) option
  (** As `recvVecFromNB`, with options. *)
  val recvVecFromNB' :
    ('af, dgram) sock * int * in_flags -> (Word8Vector.vector * 'af sock_addr) option
  (** Sends some of an array's slice, and returns how many bytes went. Raises `OS.SysErr` on
      failure. *)
  val sendArr : ('af, active stream) sock * Word8ArraySlice.slice -> int
  (** As `sendArr`, with options. *)
  val sendArr' : ('af, active stream) sock * Word8ArraySlice.slice * out_flags -> int
  (** Sends an array's slice to an address, as one datagram. Raises `OS.SysErr` on failure. *)
  val sendArrTo : ('af, dgram) sock * 'af sock_addr * Word8ArraySlice.slice -> unit
  (** As `sendArrTo`, with options. *)
  val sendArrTo' : ('af, dgram) sock * 'af sock_addr * Word8ArraySlice.slice * out_flags -> unit
  (** Receives into a slice, and returns how many bytes came; 0 once the peer has closed. Raises
      `OS.SysErr` on failure. *)
  val recvArr : ('af, active stream) sock * Word8ArraySlice.slice -> int
  (** As `recvArr`, with options. *)
  val recvArr' : ('af, active stream) sock * Word8ArraySlice.slice * in_flags -> int
  (** Receives a datagram into a slice, and returns how many bytes were stored and the sender.
      Raises `OS.SysErr` on failure. *)
  val recvArrFrom : ('af, dgram) sock * Word8ArraySlice.slice -> int * 'af sock_addr
  (** As `recvArrFrom`, with options. *)
  val recvArrFrom' : ('af, dgram) sock * Word8ArraySlice.slice * in_flags -> int * 'af sock_addr
  (** As `sendArr`, but gives `NONE` where that would wait. *)
  val sendArrNB : ('af, active stream) sock * Word8ArraySlice.slice -> int option
  (** As `sendArrNB`, with options. *)
  val sendArrNB' : ('af, active stream) sock * Word8ArraySlice.slice * out_flags -> int option
  (** As `sendArrTo`, but never waits, and says whether the datagram was sent. *)
  val sendArrToNB : ('af, dgram) sock * 'af sock_addr * Word8ArraySlice.slice -> bool
  (** As `sendArrToNB`, with options. *)
  val sendArrToNB' : ('af, dgram) sock * 'af sock_addr * Word8ArraySlice.slice * out_flags -> bool
  (** As `recvArr`, but gives `NONE` where that would wait. *)
  val recvArrNB : ('af, active stream) sock * Word8ArraySlice.slice -> int option
  (** As `recvArrNB`, with options. *)
  val recvArrNB' : ('af, active stream) sock * Word8ArraySlice.slice * in_flags -> int option
  (** As `recvArrFrom`, but gives `NONE` where that would wait. *)
  val recvArrFromNB : ('af, dgram) sock * Word8ArraySlice.slice -> (int * 'af sock_addr) option
  (** As `recvArrFromNB`, with options. *)
  val recvArrFromNB' :
    ('af, dgram) sock * Word8ArraySlice.slice * in_flags -> (int * 'af sock_addr) option
end
