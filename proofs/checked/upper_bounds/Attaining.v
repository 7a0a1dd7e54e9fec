(* To attain a rate, an algorithm needs its bound only for large budgets, since no regret is more than 1.
   And an algorithm that attains a rate makes that rate an upper bound. *)
Require Export Programs.

Lemma regret_at_most_1 nu tau K p : bounded nu -> 0 <= tau <= 1 -> regret tau K p nu <= 1.
Proof. intros B Tau. unfold regret. apply (expect_max B). auto using loss_at_most_1. Qed.

(* It is enough to have the bound from a budget of a H on. Below that the rate is a constant. *)
Lemma attains_of_bound a c algorithm (C : shape) H : 1 <= a <= c ->
  (forall K T tau, (3 <= K)%nat -> valid K T (algorithm K T tau)) ->
  (forall K T tau nu, 0 <= tau <= 1 -> (3 <= K)%nat -> (1 <= T)%nat -> a * H (INR K) <= INR T ->
    bounded nu -> C K (mean nu) -> regret tau K (algorithm K T tau) nu <= c * sqrt (H (INR K) / INR T)) ->
  attains algorithm C H c.
Proof.
  intros Hc Valid Bound tau K T Tau HK HT. split; auto. intros nu B Shape.
  pose proof (regret_at_most_1 nu tau K (algorithm K T tau) B Tau). pose proof (lt_0_INR _ HT). unfold rate.
  apply Rmin_case_strong; intros Cap; [lra |]. destruct (Rle_dec (a * H (INR K)) (INR T)); auto.
  assert (Large : 1 <= H (INR K) / INR T * a)
    by (replace (_ * a) with (a * H (INR K) / INR T) by lra; apply le_div; lra).
  pose proof (sqrt_sqrt (H (INR K) / INR T) ltac:(nra)). pose proof (sqrt_pos (H (INR K) / INR T)).
  assert (H (INR K) / INR T <= sqrt (H (INR K) / INR T)) by nra. nra.
Qed.

Lemma attained_upper_bound algorithm C H c : attains algorithm C H c -> 0 < c -> rate_is_upper_bound C H.
Proof. intros Attains Hc. exists c. split; auto. intros tau K T Tau HK HT. eexists. apply Attains; auto. Qed.
