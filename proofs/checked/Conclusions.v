(* The theorems of the folder statements/, put together from the lower bounds and the upper bounds.
   Each rate's upper bound is that of the paper's own algorithm. *)
Require Import FourLowerBounds SharpLowerBound WrongRates SideConditions.
Require Import UniformUpperBound MTBUpperBound UTBUpperBound CTBUpperBound HedgeUpperBound.

Theorem four_algorithms sigma leader : 1/2 <= sigma -> names_highest leader ->
  attains uniform unstructured (fun K => K * ln K) 2 /\
  attains (mtb sigma) monotone (fun K => ln K) (264 * sigma) /\
  attains (utb leader sigma) unimodal (fun K => K) (2500 * sigma) /\
  attains (ctb sigma) concave (fun K => ln (ln K)) (2 * 10 ^ 11 * sigma).
Proof. auto using uniform_attains, mtb_attains, utb_attains, ctb_attains. Qed.

Theorem four_rates :
  minimax_rate unstructured (fun K => K * ln K) /\ minimax_rate monotone (fun K => ln K) /\
  minimax_rate unimodal (fun K => K) /\ minimax_rate concave (fun K => ln (ln K)).
Proof.
  destruct (four_algorithms (1/2) _ (Rle_refl _) first_highest_names) as (? & ? & ? & ?).
  repeat split; try (eapply attained_upper_bound; [eassumption | lra]); exists (1/1000); (split; [lra |]);
    auto using unstructured_lower_bound, monotone_lower_bound, unimodal_lower_bound, concave_lower_bound.
Qed.

Theorem no_other_rate :
  ~ rate_is_upper_bound unstructured (fun K => K) /\
  ~ rate_is_lower_bound unimodal (fun K => K * ln K) /\ ~ rate_is_upper_bound unimodal (fun K => ln K) /\
  ~ rate_is_lower_bound monotone (fun K => K) /\ ~ rate_is_upper_bound monotone (fun K => ln (ln K)) /\
  ~ rate_is_lower_bound concave (fun K => ln K) /\ ~ rate_is_upper_bound concave (fun _ => 1).
Proof.
  destruct four_rates as ([] & [] & [] & []). repeat split; intros Wrong;
    eauto using rates_clash, arms_log_outgrows, arms_outgrow, log_outgrows, log_log_outgrows.
Qed.

Theorem monotone_limit e : 0 < e -> exists large, forall K T, large <= INR K -> large * ln (INR K) <= INR T ->
  lower_bound monotone (1/2) K T ((1 - e) * sqrt (ln (INR K) / (2 * INR T))) /\
  upper_bound monotone (1/2) K T ((1 + e) * sqrt (ln (INR K) / (2 * INR T))).
Proof.
  intros He. set (s := Rmin e 1 / 7). assert (S : 0 < s <= 1/7 /\ 7 * s <= e) by (unfold s; cases).
  exists (exp (2 / s ^ 3)). intros K T Many Long. pose proof (pow_lt s 3 ltac:(lra)).
  assert (Over : 2 <= 2 / s <= 2 / s ^ 3).
  { split; apply le_div; try lra. replace (2 / s * s ^ 3) with (2 * s ^ 2) by (field; lra). nra. }
  pose proof (exp_ineq1_le (2 / s ^ 3)). pose proof (ln_le _ _ (exp_pos _) Many) as Log. rewrite ln_exp in Log.
  assert (HK : (1 <= K)%nat) by (apply INR_le; simpl; lra). assert (0 < INR T) by nra.
  pose proof (sqrt_pos (ln (INR K) / (2 * INR T))). split.
  - eapply lower_bound_weaken; [apply (sharp_lower_bound s); auto |]; nra.
  - destruct (hedge_guarantee K T HK (INR_lt 0 T ltac:(auto))) as [Valid Regret]. eexists. split; [exact Valid |].
    intros nu B Mono. apply Rle_trans with (1 := Regret nu B Mono).
    rewrite <- (sqrt_pow2 (1 + e)), <- sqrt_mult_alt, mult_div by nra.
    apply sqrt_le_1_alt, Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra |].
    pose proof (ln_le (INR K + 1) (2 * INR K) ltac:(lra) ltac:(lra)) as Double. rewrite ln_mult in Double by lra.
    pose proof (ln_upper 2). assert (2 <= s * ln (INR K)) by (replace 2 with (s * (2 / s)) by (field; lra); nra). nra.
Qed.
