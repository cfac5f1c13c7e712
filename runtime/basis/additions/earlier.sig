(* The signatures that the additions replace, under SML/NJ's names for them. *)

(** `ARRAY` as it is in `basis.mlb`, without the later additions. *)
signature ARRAY_2004 = ARRAY
(** `ARRAY_SLICE` as it is in `basis.mlb`, without the later additions. *)
signature ARRAY_SLICE_2004 = ARRAY_SLICE
(** `LIST` as it is in `basis.mlb`, without the later additions. *)
signature LIST_2004 = LIST
(** `LIST_PAIR` as it is in `basis.mlb`, without the later additions. *)
signature LIST_PAIR_2004 = LIST_PAIR
(** `MATH` as it is in `basis.mlb`, without the later additions. *)
signature MATH_2004 = MATH
(** `MONO_ARRAY` as it is in `basis.mlb`, without the later additions. *)
signature MONO_ARRAY_2004 = MONO_ARRAY
(** `MONO_ARRAY_SLICE` as it is in `basis.mlb`, without the later additions. *)
signature MONO_ARRAY_SLICE_2004 = MONO_ARRAY_SLICE
(** `MONO_VECTOR` as it is in `basis.mlb`, without the later additions. *)
signature MONO_VECTOR_2004 = MONO_VECTOR
(** `MONO_VECTOR_SLICE` as it is in `basis.mlb`, without the later additions. *)
signature MONO_VECTOR_SLICE_2004 = MONO_VECTOR_SLICE
(** `OPTION` as it is in `basis.mlb`, without the later additions. *)
signature OPTION_2004 = OPTION
(** `REAL` as it is in `basis.mlb`, without the later additions. *)
signature REAL_2004 = REAL
(** `STRING` as it is in `basis.mlb`, without the later additions. *)
signature STRING_2004 = STRING
(** `TEXT` as it is in `basis.mlb`, without the later additions. *)
signature TEXT_2004 = TEXT
(** `VECTOR` as it is in `basis.mlb`, without the later additions. *)
signature VECTOR_2004 = VECTOR
(** `VECTOR_SLICE` as it is in `basis.mlb`, without the later additions. *)
signature VECTOR_SLICE_2004 = VECTOR_SLICE
(** `WORD` as it is in `basis.mlb`, without the later additions. *)
signature WORD_2004 = WORD
