(* Functors that pick, from one value for each width, the one for a type of C. *)

signature EACH_INT =
sig
  type 'a t
  val fInt8 : Int8.int t
  val fInt16 : Int16.int t
  val fInt32 : Int32.int t
  val fInt64 : Int64.int t
end

signature EACH_WORD =
sig
  type 'a t
  val fWord8 : Word8.word t
  val fWord16 : Word16.word t
  val fWord32 : Word32.word t
  val fWord64 : Word64.word t
end

signature EACH_REAL =
sig
  type 'a t
  val fReal32 : Real32.real t
  val fReal64 : Real64.real t
end

(** Picks as `f` the argument's value for the width of C's `signed char`. *)
functor C_SChar_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt8 end
(** Picks as `f` the argument's value for the width of C's `unsigned char`. *)
functor C_UChar_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord8 end
(** Picks as `f` the argument's value for the width of C's `short`. *)
functor C_SShort_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt16 end
(** Picks as `f` the argument's value for the width of C's `unsigned short`. *)
functor C_UShort_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord16 end
(** Picks as `f` the argument's value for the width of C's `int`. *)
functor C_SInt_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt32 end
(** Picks as `f` the argument's value for the width of C's `unsigned int`. *)
functor C_UInt_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord32 end
(** Picks as `f` the argument's value for the width of C's `long`. *)
functor C_SLong_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt64 end
(** Picks as `f` the argument's value for the width of C's `unsigned long`. *)
functor C_ULong_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord64 end
(** Picks as `f` the argument's value for the width of C's `long long`. *)
functor C_SLongLong_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt64 end
(** Picks as `f` the argument's value for the width of C's `unsigned long long`. *)
functor C_ULongLong_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord64 end
(** Picks as `f` the argument's value for the width of C's `float`. *)
functor C_Float_ChooseRealN (Each : EACH_REAL) = struct val f = Each.fReal32 end
(** Picks as `f` the argument's value for the width of C's `double`. *)
functor C_Double_ChooseRealN (Each : EACH_REAL) = struct val f = Each.fReal64 end
(** Picks as `f` the argument's value for the width of C's `size_t`. *)
functor C_Size_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord64 end
(** Picks as `f` the argument's value for the width of C's `ptrdiff_t`. *)
functor C_Ptrdiff_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt64 end
(** Picks as `f` the argument's value for the width of C's `intmax_t`. *)
functor C_Intmax_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt64 end
(** Picks as `f` the argument's value for the width of C's `uintmax_t`. *)
functor C_UIntmax_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord64 end
(** Picks as `f` the argument's value for the width of C's `intptr_t`. *)
functor C_Intptr_ChooseIntN (Each : EACH_INT) = struct val f = Each.fInt64 end
(** Picks as `f` the argument's value for the width of C's `uintptr_t`. *)
functor C_UIntptr_ChooseWordN (Each : EACH_WORD) = struct val f = Each.fWord64 end
