(* Uniform's regret is at most 2 sqrt (K log K / T). An exponential moment bounds each label's error beyond
   e = sqrt (K log K / T), and the K such excesses sum to at most e. *)
Require Export Uniform Hoeffding Attaining.

Lemma label_arms_valid K n tau arms : (arms <= K)%nat -> valid K (arms * n) (label_arms arms n tau).
Proof.
  induction arms; intros H; [exact I |]. apply (valid_then (IHarms ltac:(lia))); [lia | intro].
  apply (valid_then (pull_valid K arms n H)); [lia | easy].
Qed.

(* A label is seldom wrong by more than e. The sign is that of an error which would make it wrong. *)
Lemma wrong_label nu k n tau e : bounded nu -> 0 < e -> 1 <= 4 * INR n * e ^ 2 ->
  expect nu (pull k n) (fun y => Rmax 0 (error tau (mean nu k) (above tau y) - e)) <= e * exp (- 2 * INR n * e ^ 2).
Proof.
  intros B He Enough. assert (N : 0 < INR n) by (pose proof (pos_INR n); nra). unfold pull. rewrite expect_then.
  assert (exists sign, sign ^ 2 = 1 /\ forall y, Rmax 0 (error tau (mean nu k) (above tau y) - e) <=
    Rmax 0 (sign * (y - mean nu k) - e)) as (sign & Sign & Wrong).
  { destruct (Rle_dec tau (mean nu k)); [exists (-1) | exists 1]; (split; [lra |]); intros y; unfold above;
      destruct (Rle_dec tau y); simpl; cases. }
  apply (expect_via B e (sum_hoeffding nu k (4 * e * sign) n B (- 2 * INR n * e ^ 2))); [lra |]. intros s. cbn [expect].
  apply Rle_trans with (1 := Wrong _). set (x := sign * _ - e). rewrite Rpow_mult_distr, Sign.
  replace (_ - _ / 8) with (4 * INR n * e * x) by (unfold x; field; lra).
  pose proof (exp_pos (4 * INR n * e * x)). pose proof (exp_ineq1_le (4 * INR n * e * x)). clearbody x. cases; nra.
Qed.

Lemma label_arms_loss nu n tau e K : bounded nu -> 0 < e -> 1 <= 4 * INR n * e ^ 2 ->
  expect nu (label_arms K n tau) (fun q => Rmax e (loss tau (mean nu) K q)) <= e
  + INR K * (e * exp (- 2 * INR n * e ^ 2)).
Proof.
  intros B He Enough. induction K; [simpl; cases |]. rewrite S_INR. cbn [label_arms]. rewrite expect_then.
  apply (expect_via B 1 IHK); [lra |]. intros q. rewrite expect_then.
  apply (expect_via B 1 (wrong_label nu K n tau e B He Enough)); [lra |]. intros y. cbn [expect].
  enough (loss tau (mean nu) (S K) (fun k => if (k =? K)%nat then above tau y else q k) <=
    Rmax e (loss tau (mean nu) K q) + Rmax 0 (error tau (mean nu K) (above tau y) - e)) by cases.
  apply loss_le; [cases |]. intros k Hk.
  compare_nats; [subst | pose proof (error_le_loss tau (mean nu) K q k ltac:(lia))]; cases.
Qed.

Theorem uniform_regret K T tau nu : (3 <= K <= T)%nat -> bounded nu ->
  regret tau K (uniform K T tau) nu <= 2 * sqrt (INR K * ln (INR K) / INR T).
Proof.
  intros [K3%three_arms HT] B. pose proof (ln_from_3 _ K3). assert (0 < K)%nat by (apply INR_lt; simpl; lra).
  destruct (quotient_large T K) as [_ Large]; [lia |]. pose proof (lt_0_INR T ltac:(lia)).
  assert (P : 0 < INR K * ln (INR K) / INR T) by (apply Rdiv_lt_0_compat; nra).
  pose proof (sqrt_lt_R0 _ P) as He. pose proof (pow2_sqrt _ (Rlt_le _ _ P)) as Square. set (e := sqrt _) in *.
  assert (Enough : ln (INR K) <= 2 * INR (T / K) * e ^ 2) by (rewrite Square, mult_div; apply le_div; nra).
  unfold regret. eapply Rle_trans; [apply (expect_le B); intros q; apply (Rmax_r e) |].
  eapply Rle_trans; [apply label_arms_loss; auto; lra |].
  pose proof (exp_le (- 2 * INR (T / K) * e ^ 2) (- ln (INR K)) ltac:(lra)) as Rare.
  rewrite exp_Ropp, exp_ln in Rare by lra. apply (Rmult_le_compat_l (INR K)) in Rare; [| lra].
  rewrite Rinv_r in Rare by lra. nra.
Qed.

Theorem uniform_attains : attains uniform unstructured (fun K => K * ln K) 2.
Proof.
  apply (attains_of_bound 1 2); [lra | |].
  - intros K T tau HK. apply (valid_more _ _ _ _ (label_arms_valid K _ _ K (le_n _))), Nat.mul_div_le.
    lia.
  - intros K T tau nu _ HK _ HT B _. apply uniform_regret; auto. split; auto. apply INR_le.
    apply three_arms in HK. pose proof (ln_from_3 _ HK). nra.
Qed.
