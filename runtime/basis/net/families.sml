(* Making sockets and their addresses. *)

(** Making sockets of any family and type. *)
signature GENERIC_SOCK =
sig
  (** A new socket of this family and type, with the default protocol. Raises `OS.SysErr` on
      failure. *)
  val socket : Socket.AF.addr_family * Socket.SOCK.sock_type -> ('af, 'sock_type) Socket.sock
  (** Two new sockets that are connected to each other. Raises `OS.SysErr` on failure. *)
  val socketPair :
    Socket.AF.addr_family * Socket.SOCK.sock_type
    -> ('af, 'sock_type) Socket.sock * ('af, 'sock_type) Socket.sock
  (** As `socket`, with a protocol's number. *)
  val socket' : Socket.AF.addr_family * Socket.SOCK.sock_type * int -> ('af, 'sock_type) Socket.sock
  (** As `socketPair`, with a protocol's number. *)
  val socketPair' :
    Socket.AF.addr_family * Socket.SOCK.sock_type * int
    -> ('af, 'sock_type) Socket.sock * ('af, 'sock_type) Socket.sock
end

(** Sockets and addresses of the Internet, in IPv4. *)
signature INET_SOCK =
sig
  (** Marks the sockets and addresses of the Internet in their types. *)
  type inet
  (** An Internet socket. *)
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  (** An Internet stream socket, as for TCP. *)
  type 'mode stream_sock = 'mode Socket.stream sock
  (** An Internet datagram socket, as for UDP. *)
  type dgram_sock = Socket.dgram sock
  (** A host's address and a port. *)
  type sock_addr = inet Socket.sock_addr
  (** The family of IPv4 addresses. *)
  val inetAF : Socket.AF.addr_family
  (** The address of a port on a host. Raises `OS.SysErr` unless the port is from 0 to 65535. *)
  val toAddr : NetHostDB.in_addr * int -> sock_addr
  (** The host and the port of an address. *)
  val fromAddr : sock_addr -> NetHostDB.in_addr * int
  (** The address of a port on all of this machine's interfaces. With port 0, `bind` chooses a free
      one. *)
  val any : int -> sock_addr
  (** Making datagram sockets. *)
  structure UDP :
  sig
    (** A new UDP socket. Raises `OS.SysErr` on failure. *)
    val socket : unit -> dgram_sock
    (** A new datagram socket for the protocol with this number. Raises `OS.SysErr` on failure. *)
    val socket' : int -> dgram_sock
  end
  (** Making stream sockets, and their options. *)
  structure TCP :
  sig
    (** A new TCP socket. Raises `OS.SysErr` on failure. *)
    val socket : unit -> 'mode stream_sock
    (** A new stream socket for the protocol with this number. Raises `OS.SysErr` on failure. *)
    val socket' : int -> 'mode stream_sock
    (** Whether small writes are sent at once, and not gathered (`TCP_NODELAY`). *)
    val getNODELAY : 'mode stream_sock -> bool
    (** Sets whether small writes are sent at once, and not gathered (`TCP_NODELAY`). *)
    val setNODELAY : 'mode stream_sock * bool -> unit
  end
end

(** Sockets within one machine, whose addresses are paths. *)
signature UNIX_SOCK =
sig
  (** Marks the sockets and addresses of the Unix family in their types. *)
  type unix
  (** A Unix socket. *)
  type 'sock_type sock = (unix, 'sock_type) Socket.sock
  (** A Unix stream socket. *)
  type 'mode stream_sock = 'mode Socket.stream sock
  (** A Unix datagram socket. *)
  type dgram_sock = Socket.dgram sock
  (** The address of a Unix socket. *)
  type sock_addr = unix Socket.sock_addr
  (** The family of Unix addresses. *)
  val unixAF : Socket.AF.addr_family
  (** The address for a path. A name that starts with a NUL is one of Linux's abstract names. *)
  val toAddr : string -> sock_addr
  (** The path of an address. *)
  val fromAddr : sock_addr -> string
  (** Making stream sockets. *)
  structure Strm :
  sig
    (** A new stream socket. Raises `OS.SysErr` on failure. *)
    val socket : unit -> 'mode stream_sock
    (** Two new stream sockets that are connected to each other. Raises `OS.SysErr` on failure. *)
    val socketPair : unit -> 'mode stream_sock * 'mode stream_sock
  end
  (** Making datagram sockets. *)
  structure DGrm :
  sig
    (** A new datagram socket. Raises `OS.SysErr` on failure. *)
    val socket : unit -> dgram_sock
    (** Two new datagram sockets that are connected to each other. Raises `OS.SysErr` on failure. *)
    val socketPair : unit -> dgram_sock * dgram_sock
  end
end

(** Making sockets of any family and type. *)
structure GenericSock : GENERIC_SOCK =
struct
  val socket' = Sockets.create
  val socketPair' = Sockets.createPair
  fun socket (family, kind) = socket' (family, kind, 0)
  fun socketPair (family, kind) = socketPair' (family, kind, 0)
end

(** Sockets and addresses of the Internet, in IPv4. *)
structure INetSock : INET_SOCK =
struct
  datatype inet = Inet
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = inet Socket.sock_addr

  val inetAF = Net.inet

  (* A `struct sockaddr_in`: the family, the port, the address and eight zeros. *)
  fun toAddr (Net.Address host, port) =
    let val bytes = Array.array (16, 0w0)
    in
      PackWord16Little.update (bytes, 0, 0w2);
      PackWord16Little.update (bytes, 1, Word16.toLarge (Net.toPort port));
      PackWord32Big.update (bytes, 1, Word32.toLarge host);
      Sockets.SocketAddress (Raw.freeze bytes)
    end

  fun fromAddr (Sockets.SocketAddress bytes) =
    (Net.Address (Word32.fromLarge (PackWord32Big.subVec (bytes, 1))),
     Word64.toInt (PackWord16Big.subVec (bytes, 1)))

  fun any port = toAddr (Net.Address 0w0, port)

  structure UDP =
  struct
    fun socket' protocol = Sockets.create (inetAF, Socket.SOCK.dgram, protocol)
    fun socket () = socket' 0
  end

  structure TCP =
  struct
    fun socket' protocol = Sockets.create (inetAF, Socket.SOCK.stream, protocol)
    fun socket () = socket' 0

    (* TCP_NODELAY at the level IPPROTO_TCP. *)
    fun getNODELAY socket = Sockets.Ctl.getFlag (socket, 6, 1)
    fun setNODELAY (socket, on) = Sockets.Ctl.setFlag (socket, 6, 1, on)
  end
end

(** Sockets within one machine, whose addresses are paths. *)
structure UnixSock : UNIX_SOCK =
struct
  datatype unix = Unix
  type 'sock_type sock = (unix, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = unix Socket.sock_addr

  val unixAF = Net.unix

  (* A `struct sockaddr_un`: the family in two bytes, then the path and a NUL. A name that starts
     with a NUL is Linux's kind that is no file, and needs none at its end. *)
  fun isAbstract name = size name > 1 andalso String.isPrefix "\000" name

  fun toAddr path =
    Sockets.SocketAddress
      (Byte.stringToBytes (concat ["\001\000", path, if isAbstract path then "" else "\000"]))

  fun fromAddr (Sockets.SocketAddress bytes) =
    let val name = Substring.string (Substring.triml 2 (Substring.full (Byte.bytesToString bytes)))
    in
      if isAbstract name orelse not (String.isSuffix "\000" name) then name
      else String.substring (name, 0, size name - 1)
    end

  structure Strm =
  struct
    fun socket () = GenericSock.socket (unixAF, Socket.SOCK.stream)
    fun socketPair () = GenericSock.socketPair (unixAF, Socket.SOCK.stream)
  end

  structure DGrm =
  struct
    fun socket () = GenericSock.socket (unixAF, Socket.SOCK.dgram)
    fun socketPair () = GenericSock.socketPair (unixAF, Socket.SOCK.dgram)
  end
end
