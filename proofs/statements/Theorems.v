(* What Coq has checked. Each proof is a reference into the folder checked/. Those files are required, but not
   imported, so every word of a statement has the meaning that this folder gives it. *)
Require Import Rates Uniform MTB UTB CTB Hedge.
Require Conclusions HedgeUpperBound.

(* The second half of the paper's Theorems 1 to 4: its algorithms attain the rates. UTB's last test is repaired.
   The paper's own constants are those of sigma = 1, and the package's default is sigma = 1/2. *)
Theorem four_algorithms : forall sigma leader, 1/2 <= sigma -> names_highest leader ->
  attains uniform unstructured (fun K => K * ln K) 2 /\
  attains (mtb sigma) monotone (fun K => ln K) (264 * sigma) /\
  attains (utb leader sigma) unimodal (fun K => K) (2500 * sigma) /\
  attains (ctb sigma) concave (fun K => ln (ln K)) (2 * 10 ^ 11 * sigma).
Proof. exact Conclusions.four_algorithms. Qed.

(* Their first half: the four rates, each from both sides. *)
Theorem four_rates :
  minimax_rate unstructured (fun K => K * ln K) /\
  minimax_rate monotone (fun K => ln K) /\
  minimax_rate unimodal (fun K => K) /\
  minimax_rate concave (fun K => ln (ln K)).
Proof. exact Conclusions.four_rates. Qed.

(* On increasing means, with the threshold 1/2, Hedge has a regret of at most sqrt (log (K + 1) / 2T). *)
Theorem hedge_upper_bound : forall K T, (1 <= K)%nat -> (1 <= T)%nat ->
  guarantees (hedge (1/2) K T (1/2)) monotone (1/2) K T (sqrt (ln (INR K + 1) / (2 * INR T))).
Proof. exact HedgeUpperBound.hedge_guarantee. Qed.

(* No smaller constant will do. As K and T / log K grow, the minimax regret over sqrt (log K / 2T) tends to 1. *)
Theorem monotone_limit : forall e, 0 < e -> exists large, forall K T, large <= INR K -> large * ln (INR K) <= INR T ->
  lower_bound monotone (1/2) K T ((1 - e) * sqrt (ln (INR K) / (2 * INR T))) /\
  upper_bound monotone (1/2) K T ((1 + e) * sqrt (ln (INR K) / (2 * INR T))).
Proof. exact Conclusions.monotone_limit. Qed.
