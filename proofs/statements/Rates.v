(* What it means for a shape to have a rate, and for an algorithm to attain it. Definitions only. *)
Require Export Model.

(* A rate is sqrt (H(K) / T), held to 1 or less, since no loss is more. INR makes a natural number a real. *)
Definition rate (H : R -> R) (K T : nat) := Rmin 1 (sqrt (H (INR K) / INR T)).

(* The constant c depends on none of K, T and tau. The factor tau (1 - tau) is there
   because at tau = 0 or 1 an answer that ignores the samples has no regret. *)
Definition rate_is_lower_bound (C : shape) (H : R -> R) :=
  exists c, 0 < c /\ forall tau K T, 0 < tau < 1 -> (3 <= K)%nat -> (1 <= T)%nat ->
    lower_bound C tau K T (c * (tau * (1 - tau)) * rate H K T).

Definition rate_is_upper_bound (C : shape) (H : R -> R) :=
  exists c, 0 < c /\ forall tau K T, 0 <= tau <= 1 -> (3 <= K)%nat -> (1 <= T)%nat ->
    upper_bound C tau K T (c * rate H K T).

Definition minimax_rate (C : shape) (H : R -> R) := rate_is_lower_bound C H /\ rate_is_upper_bound C H.

(* The algorithm is told K, T and tau, and its regret on the shape C is at most c times the rate. *)
Definition attains (algorithm : nat -> nat -> R -> strategy) (C : shape) (H : R -> R) (c : R) :=
  forall tau K T, 0 <= tau <= 1 -> (3 <= K)%nat -> (1 <= T)%nat ->
    guarantees (algorithm K T tau) C tau K T (c * rate H K T).
