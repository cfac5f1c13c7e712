(* The system's tables of hosts, protocols and services. *)

(** Looking up hosts, and the text of IPv4 addresses. *)
signature NET_HOST_DB =
sig
  (** An IPv4 address. *)
  eqtype in_addr
  (** A family of addresses, as in `Socket.AF`. *)
  eqtype addr_family
  (** What is known about a host. *)
  type entry
  (** The host's official name. *)
  val name : entry -> string
  (** The host's other names. *)
  val aliases : entry -> string list
  (** The family of the host's addresses. *)
  val addrType : entry -> addr_family
  (** The host's first address. *)
  val addr : entry -> in_addr
  (** All the host's addresses. *)
  val addrs : entry -> in_addr list
  (** Looks up a host by name, which may ask the network; `NONE` if it is not found. *)
  val getByName : string -> entry option
  (** Looks up a host by address, which may ask the network; `NONE` if it is not found. *)
  val getByAddr : in_addr -> entry option
  (** The name of this machine. *)
  val getHostName : unit -> string
  (** An address in the form `"127.0.0.1"`. *)
  val toString : in_addr -> string
  (** Skips white space and reads one to four numbers in C's notation, with dots between. The last
      fills the remaining bytes. *)
  val scan : (char, 'a) StringCvt.reader -> (in_addr, 'a) StringCvt.reader
  (** The address at the start of a string, such as `"127.0.0.1"`, or `NONE`. It looks up no
      names. *)
  val fromString : string -> in_addr option
end

(** The system's table of network protocols. *)
signature NET_PROT_DB =
sig
  (** What is known about a protocol. *)
  type entry
  (** The protocol's official name. *)
  val name : entry -> string
  (** The protocol's other names. *)
  val aliases : entry -> string list
  (** The protocol's number. *)
  val protocol : entry -> int
  (** The protocol with a name, such as `"tcp"`, or `NONE`. *)
  val getByName : string -> entry option
  (** The protocol with a number, or `NONE`. *)
  val getByNumber : int -> entry option
end

(** The system's table of network services and their ports. *)
signature NET_SERV_DB =
sig
  (** What is known about a service. *)
  type entry
  (** The service's official name. *)
  val name : entry -> string
  (** The service's other names. *)
  val aliases : entry -> string list
  (** The service's port. *)
  val port : entry -> int
  (** The name of the service's protocol, such as `"tcp"`. *)
  val protocol : entry -> string
  (** `getByName (name, protocol)` looks up a service. A protocol of `NONE` matches any. *)
  val getByName : string * string option -> entry option
  (** `getByPort (port, protocol)` looks up a service. A protocol of `NONE` matches any. *)
  val getByPort : int * string option -> entry option
end

structure Net =
struct
  (* In the order of this machine. *)
  datatype in_addr = Address of word32
  datatype addr_family = Family of int32

  val inet = Family 2
  val unix = Family 1

  (* Between the order of this machine and that of the network. *)
  fun swap32 (w : word32) : word32 = Bits.unsigned (reverseBytes (Bits.unsigned w) div 0wx100000000)
  fun swap16 (w : word16) = Bits.rotateLeft (w, 0w8)

  fun toPort (n : int) : word16 =
    if toIndex n < 0w65536 then swap16 (DefaultInt.lowBits n) else raise Error.ofCode Error.invalid

  fun ofPort (w : word16) = DefaultInt.fromUnsigned (swap16 w)

  (* The C structure of each kind of entry starts with its name and its aliases. *)
  datatype 'a entry = Entry of {name : string, aliases : string list, rest : 'a}

  fun readEntry _ (0w0 : C.address) = NONE
    | readEntry readRest address =
        SOME (Entry {name = C.stringAt (C.load address),
                     aliases = C.tableAt C.stringAt (C.load (address + 0w8)),
                     rest = readRest (address + 0w16)})

  fun name (Entry entry) = #name entry
  fun aliases (Entry entry) = #aliases entry
  fun rest (Entry entry) = #rest entry
end

(** Looking up hosts, and the text of IPv4 addresses. *)
structure NetHostDB : NET_HOST_DB =
struct
  open Net
  type entry = (addr_family * in_addr list) entry

  val byName = _import "gethostbyname" : string -> C.address;
  val byAddress = _import "gethostbyaddr" : word32 ref * word32 * int32 -> C.address;
  val hostName = _import "gethostname" : char array * index -> int32;

  fun readRest address =
    (Family (C.load address), C.tableAt (Address o swap32 o C.load) (C.load (address + 0w8)))

  fun addrType (entry : entry) = #1 (rest entry)
  fun addrs (entry : entry) = #2 (rest entry)
  fun addr entry = List.hd (addrs entry)

  fun getByName name = readEntry readRest (byName (Call.text name))
  fun getByAddr (Address w) = readEntry readRest (byAddress (ref (swap32 w), 0w4, 2))

  fun getHostName () =
    let val name = Raw.newArray 0w256
    in Call.check (hostName (name, 0w256)); C.untilNul (Raw.freeze name)
    end

  fun toString (Address w) =
    let fun part shift = Word32.fmt StringCvt.DEC (Word32.>> (w, shift) mod 0w256)
    in String.concatWith "." (List.map part [0w24, 0w16, 0w8, 0w0])
    end

  (* One to four numbers in C's notation. The last fills the bytes that the others leave. *)
  fun scan getc source =
    let
      fun number s =
        case Option.mapPartial (Digits.scanWord 0w16 getc) (Digits.afterWord "0x" getc s) of
          NONE => Digits.scanWord (if isSome (Digits.after #"0" getc s) then 0w8 else 0w10) getc s
        | hexadecimal => hexadecimal
      fun parts (leading : word64, room : word64, (n, s)) =
        case if room > 0w256 then Option.mapPartial number (Digits.after #"." getc s) else NONE of
          SOME next => if n < 0w256 then parts (leading * 0w256 + n, room div 0w256, next) else NONE
        | NONE => if n < room then SOME (Address (Bits.unsigned (leading * room + n)), s) else NONE
    in
      Option.mapPartial (fn first => parts (0w0, 0wx100000000, first))
        (number (StringCvt.skipWS getc source))
      handle Overflow => NONE
    end

  fun fromString text = StringCvt.scanString scan text
end

(** The system's table of network protocols. *)
structure NetProtDB : NET_PROT_DB =
struct
  open Net
  type entry = int entry

  val byName = _import "getprotobyname" : string -> C.address;
  val byNumber = _import "getprotobynumber" : int32 -> C.address;

  val protocol = rest
  fun getByName name = readEntry (C.toInt o C.load) (byName (Call.text name))

  fun getByNumber number =
    readEntry (C.toInt o C.load) (byNumber (C.fromInt number)) handle Overflow => NONE
end

(** The system's table of network services and their ports. *)
structure NetServDB : NET_SERV_DB =
struct
  open Net
  type entry = (int * string) entry

  (* An empty protocol stands for any. *)
  val byName = _import "smelt_service_by_name" : string * string -> C.address;
  val byPort = _import "smelt_service_by_port" : word16 * string -> C.address;

  fun readRest address = (ofPort (C.load address), C.stringAt (C.load (address + 0w8)))

  fun port (entry : entry) = #1 (rest entry)
  fun protocol (entry : entry) = #2 (rest entry)

  fun getByName (name, protocol) =
    readEntry readRest (byName (Call.text name, Call.text (getOpt (protocol, ""))))

  fun getByPort (port, protocol) =
    if toIndex port >= 0w65536 then NONE
    else readEntry readRest (byPort (toPort port, Call.text (getOpt (protocol, ""))))
end
