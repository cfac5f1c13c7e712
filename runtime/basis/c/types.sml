(* The structures for the types of C. Each also calls its type `t`. *)

structure C_SChar = struct open Int8 type t = Int8.int end
structure C_UChar = struct open Word8 type t = Word8.word end
structure C_SShort = struct open Int16 type t = Int16.int end
structure C_UShort = struct open Word16 type t = Word16.word end
structure C_SInt = struct open Int32 type t = Int32.int end
structure C_UInt = struct open Word32 type t = Word32.word end
structure C_SLong = struct open Int64 type t = Int64.int end
structure C_ULong = struct open Word64 type t = Word64.word end
structure C_SLongLong = struct open Int64 type t = Int64.int end
structure C_ULongLong = struct open Word64 type t = Word64.word end
structure C_Float = struct open Real32 type t = Real32.real end
structure C_Double = struct open Real64 type t = Real64.real end
structure C_Size = struct open Word64 type t = Word64.word end
structure C_Ptrdiff = struct open Int64 type t = Int64.int end
structure C_Intmax = struct open Int64 type t = Int64.int end
structure C_UIntmax = struct open Word64 type t = Word64.word end
structure C_Intptr = struct open Int64 type t = Int64.int end
structure C_UIntptr = struct open Word64 type t = Word64.word end

structure C_Char = C_SChar
structure C_Short = C_SShort
structure C_Int = C_SInt
structure C_Long = C_SLong
structure C_LongLong = C_SLongLong
