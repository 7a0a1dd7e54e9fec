(* Writes the algorithms of statements/ as OCaml, for compare.py. This proves nothing, and no theorem depends on it.
   Real numbers become floats, and whole numbers become machine integers. *)
Require Import Uniform MTB UTB CTB Hedge.
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZInt.

Extract Constant R => "Stdlib.Float.t".
Extract Constant R0 => "0.".
Extract Constant R1 => "1.".
Extract Constant Rplus => "( +. )".
Extract Constant Rmult => "( *. )".
Extract Constant Ropp => "( ~-. )".
Extract Constant Rinv => "(fun x -> 1. /. x)".
Extract Inlined Constant Rdiv => "( /. )".
Extract Inlined Constant Rabs => "abs_float".
Extract Inlined Constant Rle_dec => "( <= )".
Extract Inlined Constant Rlt_dec => "( < )".
Extract Inlined Constant sqrt => "Stdlib.sqrt".
Extract Inlined Constant exp => "Stdlib.exp".
Extract Inlined Constant ln => "Stdlib.log".
Extract Inlined Constant log1p => "Stdlib.log1p".
Extract Inlined Constant INR => "float_of_int".
Extract Inlined Constant IZR => "float_of_int".
Extract Inlined Constant up => "(fun x -> int_of_float (floor x) + 1)".

(* These build the reals from the rationals. They are extracted with them, and never called. *)
Extract Constant Rabst => "(fun _ -> assert false)".
Extract Constant Rrepr => "(fun _ -> assert false)".

(* Coq's own versions of these count in steps of one. *)
Extract Inlined Constant Nat.add => "( + )".
Extract Inlined Constant Nat.div => "(fun n d -> if d = 0 then 0 else n / d)".
Extract Inlined Constant Nat.leb => "( <= )".
Extract Inlined Constant Z.to_nat => "(Stdlib.max 0)".

Set Warnings "-extraction".
Extraction "extraction/algorithms.ml" uniform mtb utb ctb hedge.
