(* The structures for the types of C. Each also calls its type `t`. *)

(** The operations on C's `signed char`, whose type is also called `t`. *)
structure C_SChar = struct open Int8 type t = Int8.int end
(** The operations on C's `unsigned char`, whose type is also called `t`. *)
structure C_UChar = struct open Word8 type t = Word8.word end
(** The operations on C's `short`, whose type is also called `t`. *)
structure C_SShort = struct open Int16 type t = Int16.int end
(** The operations on C's `unsigned short`, whose type is also called `t`. *)
structure C_UShort = struct open Word16 type t = Word16.word end
(** The operations on C's `int`, whose type is also called `t`. *)
structure C_SInt = struct open Int32 type t = Int32.int end
(** The operations on C's `unsigned int`, whose type is also called `t`. *)
structure C_UInt = struct open Word32 type t = Word32.word end
(** The operations on C's `long`, whose type is also called `t`. *)
structure C_SLong = struct open Int64 type t = Int64.int end
(** The operations on C's `unsigned long`, whose type is also called `t`. *)
structure C_ULong = struct open Word64 type t = Word64.word end
(** The operations on C's `long long`, whose type is also called `t`. *)
structure C_SLongLong = struct open Int64 type t = Int64.int end
(** The operations on C's `unsigned long long`, whose type is also called `t`. *)
structure C_ULongLong = struct open Word64 type t = Word64.word end
(** The operations on C's `float`, whose type is also called `t`. *)
structure C_Float = struct open Real32 type t = Real32.real end
(** The operations on C's `double`, whose type is also called `t`. *)
structure C_Double = struct open Real64 type t = Real64.real end
(** The operations on C's `size_t`, whose type is also called `t`. *)
structure C_Size = struct open Word64 type t = Word64.word end
(** The operations on C's `ptrdiff_t`, whose type is also called `t`. *)
structure C_Ptrdiff = struct open Int64 type t = Int64.int end
(** The operations on C's `intmax_t`, whose type is also called `t`. *)
structure C_Intmax = struct open Int64 type t = Int64.int end
(** The operations on C's `uintmax_t`, whose type is also called `t`. *)
structure C_UIntmax = struct open Word64 type t = Word64.word end
(** The operations on C's `intptr_t`, whose type is also called `t`. *)
structure C_Intptr = struct open Int64 type t = Int64.int end
(** The operations on C's `uintptr_t`, whose type is also called `t`. *)
structure C_UIntptr = struct open Word64 type t = Word64.word end

(** The operations on C's `char`, whose type is also called `t`. *)
structure C_Char = C_SChar
(** The operations on C's `short`, whose type is also called `t`. *)
structure C_Short = C_SShort
(** The operations on C's `int`, whose type is also called `t`. *)
structure C_Int = C_SInt
(** The operations on C's `long`, whose type is also called `t`. *)
structure C_Long = C_SLong
(** The operations on C's `long long`, whose type is also called `t`. *)
structure C_LongLong = C_SLongLong
