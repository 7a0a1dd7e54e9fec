(* CTB's batches are large enough for MTB's tail, and its last phase is as fine as the rate. The batches grow
   geometrically, so a budget that can't pay for one more phase is within a constant of the last batch. *)
Require Export LogSets.

Lemma log_log_from_1 K : 1 <= log_log K.
Proof. rewrite <- (ln_exp 1) at 1. apply ln_le; [apply exp_pos | apply Rmax_l]. Qed.

Lemma log_log_order K : (3 <= K)%nat -> log_log K <= 26 * ln (ln (INR K)).
Proof. intros H%three_arms%lnln_from_3. unfold log_log. apply Rmax_case; rewrite ?ln_exp; lra. Qed.

Lemma log_set_short o direction width K : (width < K)%nat ->
  INR (size (log_set o direction width)) <= 2 + 3/2 * ln (INR K).
Proof.
  intros H. assert (Log : forall d, (2 ^ d <= K)%nat -> INR d <= 3/2 * ln (INR K)).
  { intros d L%le_INR. rewrite pow_INR in L. apply ln_le in L; [| apply pow_lt; simpl; lra]. change (INR 2) with 2 in L.
    rewrite ln_pow in L by lra. pose proof ln_2_lower. pose proof (pos_INR d). nra. }
  cbn [log_set size]. pose proof (halves width). set (span := (width - _)%nat). compare_nats.
  - specialize (Log 0%nat ltac:(simpl; lia)). simpl in *. lra.
  - rewrite plus_INR. apply Rplus_le_compat_l, Log. pose proof (Nat.log2_up_lt_pow2 span) as Power.
    destruct (Nat.log2_up span) as [| d] eqn:D; [simpl; lia |]. specialize (Power d ltac:(lia)). simpl. lia.
Qed.

Lemma log_set_walk o direction width K : (width < K)%nat ->
  INR (walk_length (size (log_set o direction width))) <= 14 * log_log K.
Proof.
  intros H%(log_set_short o direction). set (n := size _) in *. pose proof (pos_INR n). pose proof (log_log_from_1 K).
  pose proof (ln_power_upper (13/12) 14 3 ltac:(lra) ltac:(lra)) as Three.
  pose proof (ln_power_upper (33/32) 32 (8/3) ltac:(lra) ltac:(lra)) as Euler%exp_le. rewrite exp_ln in Euler by lra.
  replace (INR 32 * _) with 1 in Euler by (simpl; lra). pose proof (walk_length_spec n).
  pose proof (ln_le (INR n + 2) (3 * Rmax (exp 1) (ln (INR K))) ltac:(lra) ltac:(cases)) as L.
  rewrite ln_mult in L by cases. fold (log_log K) in L. simpl in Three. lra.
Qed.

Lemma shrink_range i : 0 < shrink ^ i <= 1.
Proof. unfold shrink. induction i; simpl; lra. Qed.

(* A batch is a multiple of this. The first factor is 1 at sigma = 1/2. *)
Definition batch_unit sigma K := 4 * sigma ^ 2 * log_log K.

Lemma batch_unit_large sigma K : 1/2 <= sigma -> 1 <= log_log K <= batch_unit sigma K.
Proof. intros S. pose proof (log_log_from_1 K). assert (1/4 <= sigma ^ 2) by nra. unfold batch_unit. nra. Qed.

Lemma phase_batch_spec sigma K M i : 1/2 <= sigma -> (0 < K)%nat -> (i < M)%nat ->
  5460 * batch_unit sigma K * INR (M - i) <= INR (phase_batch K M sigma i) * (shrink ^ i) ^ 2
  <= 8192 * batch_unit sigma K * INR (M - i).
Proof.
  intros Sigma%(batch_unit_large _ K) HK Hi. pose proof (le_INR 1 (M - i) ltac:(lia)) as J. change (INR 1) with 1 in J.
  pose proof (shrink_range i). pose proof ln_2_lower. pose proof (ln_upper 2 ltac:(lra)). unfold phase_batch.
  set (v := (shrink ^ i) ^ 2). assert (0 < v <= 1) by (unfold v; nra). set (x := _ / v).
  set (y := batch_unit sigma K * INR (M - i)). assert (1 <= log_log K <= y) by (unfold y; nra).
  assert (X : x * v = 8192 * ln 2 * y) by (unfold x, y, batch_unit; field; lra). rewrite !Rmult_assoc. fold y.
  assert (5461 * y <= x * v <= 8192 * y) by nra. pose proof (int_lower x). pose proof (int_upper x ltac:(nra)). split.
  - pose proof (le_INR _ _ (Nat.le_max_r (least_budget (size (log_set 0 Nat.add (K - 1)))) (int x))). nra.
  - apply Nat.max_case; [| nra]. pose proof (log_set_walk 0 Nat.add (K - 1) K ltac:(lia)).
    unfold least_budget. rewrite mult_INR. simpl (INR 3). nra.
Qed.

(* So each search of a log-set has the batch that MTB's tail asks for. *)
Lemma search_batch o direction width sigma K T e j : (width < K)%nat -> 1/2 <= sigma -> 0 < e <= 1 -> 1 <= j ->
  5460 * batch_unit sigma K * j <= INR T * e ^ 2 ->
  128 * (4 * sigma ^ 2 * j) <= INR (T / (3 * walk_length (size (log_set o direction width)))) * e ^ 2.
Proof.
  intros Walk%(log_set_walk o direction) Sigma He J Large.
  assert (1/4 <= sigma ^ 2) by nra. assert (1 <= 4 * sigma ^ 2 * j) by nra. unfold batch_unit in Large.
  pose proof (walk_length_positive (size (log_set o direction width))).
  set (n := walk_length _) in *. pose proof (Nat.mul_succ_div_gt T (3 * n) ltac:(lia)) as Round%lt_INR.
  rewrite 2 mult_INR, (S_INR (T / _)) in Round. simpl (INR 3) in Round. pose proof (pos_INR (T / (3 * n))).
  set (b := INR (T / _)) in *. pose proof (log_log_from_1 K). assert (0 < e ^ 2 <= 1) by nra.
  assert (INR T <= 42 * log_log K * (b + 1)) by nra.
  enough (130 * (4 * sigma ^ 2 * j) <= (b + 1) * e ^ 2) by lra. apply Rmult_le_reg_l with (log_log K); nra.
Qed.

Definition batches (batch : nat -> nat) count := list_sum (map batch (seq 0 count)).

Lemma batches_step batch i : batches batch (S i) = (batches batch i + batch i)%nat.
Proof. unfold batches. rewrite seq_S, map_app, list_sum_app. simpl. lia. Qed.

(* The batches grow geometrically, so the last few make up most of the cost. *)
Lemma batches_small sigma K M i : 1/2 <= sigma -> (0 < K)%nat -> (i <= M)%nat ->
  INR (batches (phase_batch K M sigma) i) * (shrink ^ i) ^ 2 <= 8192 * batch_unit sigma K * (4 * INR (M - i) + 20).
Proof.
  intros Sigma HK. pose proof (batch_unit_large _ K Sigma).
  induction i; intros Hi; [pose proof (pos_INR (M - 0)); simpl; nra |].
  specialize (IHi ltac:(lia)). destruct (phase_batch_spec _ K M i Sigma HK Hi) as [_ Batch].
  rewrite batches_step, plus_INR.
  replace (M - i)%nat with (S (M - S i)) in * by lia. rewrite S_INR in *. pose proof (pos_INR (M - S i)).
  change (shrink ^ S i) with (7/8 * shrink ^ i). nra.
Qed.

Lemma count_down_spec test n : test 0%nat = true ->
  test (count_down test n) = true /\ (count_down test n = n \/ test (S (count_down test n)) = false).
Proof. intros Zero. induction n; simpl; auto. destruct (test (S n)) eqn:Top; intuition (auto; right; congruence). Qed.

Lemma schedule_affordable K T sigma (M := schedule K T sigma) : (7 * batches (phase_batch K M sigma) M <= T)%nat.
Proof.
  assert (H : affordable K T sigma M = true) by (apply count_down_spec; reflexivity). apply Nat.leb_le in H.
  pose proof (Nat.mul_div_le T 7). unfold batches, batches_a_phase in *. lia.
Qed.

Lemma first_guess_fine sigma T M : 0 < sigma -> (0 < T)%nat ->
  (int ((ln (INR T / 2 ^ 14) - 2 * ln sigma) / (-2 * ln shrink)) <= M + 6)%nat ->
  INR T * (shrink ^ M) ^ 2 <= 120000 * sigma ^ 2.
Proof.
  intros Sigma P%lt_0_INR H%le_INR. rewrite plus_INR in H. simpl (INR 6) in H. set (x := _ / (-2 * _)) in H.
  pose proof (int_lower x). pose proof (ln_upper shrink) as Neg. pose proof (shrink_range M).
  unfold shrink in Neg at 1 3.
  assert (X : x * (-2 * ln shrink) = ln (INR T / 2 ^ 14) - 2 * ln sigma) by (unfold x; field; lra).
  enough (INR T / 2 ^ 14 * (shrink ^ M * shrink ^ 7) ^ 2 <= sigma ^ 2) by (unfold shrink in *; nra).
  rewrite <- pow_add. pose proof (shrink_range (M + 7)). apply Rnot_lt_le. intros L%ln_increasing; [| nra].
  rewrite ln_mult, !ln_pow, plus_INR in L by (unfold shrink in *; nra). simpl INR in L. nra.
Qed.

Lemma schedule_fine sigma K T : 1/2 <= sigma -> (0 < K)%nat -> (0 < T)%nat ->
  INR T * (shrink ^ schedule K T sigma) ^ 2 <= 1500000 * batch_unit sigma K.
Proof.
  intros Sigma HK HT. pose proof (batch_unit_large _ K Sigma). unfold schedule. set (guess := Nat.max _ _).
  destruct (count_down_spec (affordable K T sigma) guess eq_refl) as [_ [-> | Dear%Nat.leb_gt]].
  - pose proof (first_guess_fine sigma T guess ltac:(lra) HT ltac:(lia)). pose proof (pow2_ge_0 sigma).
    unfold batch_unit. nra.
  - set (M := count_down _ _) in *. pose proof (batches_small _ K (S M) (S M) Sigma HK (le_n _)) as Small.
    pose proof (Nat.mul_succ_div_gt T 7). unfold batches_a_phase in Dear.
    pose proof (le_INR T (7 * batches (phase_batch K (S M) sigma) (S M)) ltac:(unfold batches; lia)) as Over.
    rewrite mult_INR in Over. rewrite Nat.sub_diag in Small. change (shrink ^ S M) with (7/8 * shrink ^ M) in Small.
    simpl (INR 7) in Over. simpl (INR 0) in Small. pose proof (pow2_ge_0 (shrink ^ M)). nra.
Qed.
