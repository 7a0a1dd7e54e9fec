(* MTB's regret is at most 264 sigma sqrt (log K / T), with no use of the paper's Lemma 22.
   By the fourth moment, a step is bad with chance at most 4/25, whatever came before. Walk.v allows 3 bad steps
   in 16, so it applies but for a chance that falls exponentially with the number of steps. When it does not, the
   scale is raised until no step is bad, and that costs only a fourth root of the number of steps. *)
Require Export Walk Moments Shapes Attaining.

Lemma ln_48 : 15/4 <= ln 48 <= 4.
Proof.
  split; [pose proof (ln_power_lower (21/20) 79 48) as H; rewrite INR_IZR_INZ in H; cbn -[pow] in H; lra |].
  apply Rle_trans with (ln ((17/16) ^ 64)); [apply ln_le; lra |].
  rewrite ln_pow, INR_IZR_INZ by lra. pose proof (ln_upper (17/16)). simpl. lra.
Qed.

Lemma walk_length_spec K : 6 * ln (INR K + 2) <= INR (walk_length K) <= 6 * ln (INR K + 2) + 1.
Proof. apply ceil_spec. pose proof (pos_INR K). pose proof (ln_from_2 (INR K + 2)). lra. Qed.

Lemma walk_length_long K : 2 <= INR (walk_length K).
Proof. pose proof (walk_length_spec K). pose proof (pos_INR K). pose proof (ln_from_2 (INR K + 2)). lra. Qed.

Lemma walk_length_positive K : (0 < walk_length K)%nat.
Proof. apply INR_lt. pose proof (walk_length_long K). simpl. lra. Qed.

Lemma walk_length_depth K d : (2 ^ d <= 2 * K)%nat -> INR d <= INR (walk_length K) / 4 + 1.
Proof.
  intros H. pose proof (walk_length_long K). destruct d; [simpl; lra |]. rewrite S_INR.
  assert (L : (2 ^ d <= K)%nat) by (simpl in H; lia). apply le_INR in L. rewrite pow_INR in L.
  change (INR 2) with 2 in L. pose proof (ln_le (2 ^ d) (INR K + 2) ltac:(apply pow_lt; lra) ltac:(lra)) as Log.
  rewrite ln_pow in Log by lra. pose proof ln_2_lower. pose proof (pos_INR d). pose proof (walk_length_spec K). nra.
Qed.

Lemma walk_length_log j K : (j <= K)%nat -> (3 <= K)%nat -> INR (walk_length j) <= 10 * ln (INR K).
Proof.
  intros J%le_INR K3%three_arms. pose proof (walk_length_spec j). pose proof (ln_from_3 _ K3). pose proof (pos_INR j).
  pose proof (ln_le ((INR j + 2) ^ 2) (INR K ^ 3) ltac:(nra)) as Log. rewrite !ln_pow in Log by lra.
  assert (3 * INR K ^ 2 <= INR K ^ 3) by nra. specialize (Log ltac:(nra)). simpl in Log. lra.
Qed.

Section Budget.
  Variables (K : nat) (w : view).
  Hypothesis Arms : forall place, (place < size w)%nat -> (arm_at w place < K)%nat.

  Lemma sample_valid position batch : valid K batch (sample w position batch).
  Proof.
    unfold sample. compare_nats; try exact I. apply (valid_then (n := batch)); [apply pull_valid, Arms | | easy]; lia.
  Qed.

  Lemma look_valid batch here : valid K (3 * batch) (look w batch here).
  Proof. destruct here. do 3 (apply (valid_then (sample_valid _ _)); [lia | intro]). exact I. Qed.

  Lemma walk_valid batch tau steps : forall path, valid K (3 * steps * batch) (walk w steps batch tau path).
  Proof.
    induction steps; intros path; [exact I |]. apply (valid_then (look_valid _ _)); [lia | intro].
    apply (valid_then (IHsteps _)); [lia | easy].
  Qed.

  Lemma draw_one_free opts : forall found pick, valid K 0 (draw_one opts found pick).
  Proof. induction opts as [| [k []]]; intros []; intros; cbn [draw_one valid Nat.eqb]; auto. Qed.

  Lemma choose_free visits e tau : valid K 0 (choose visits e tau).
  Proof.
    apply (valid_then (n := 0%nat)); [| lia | easy]. induction visits; [exact I |].
    apply (valid_then (draw_one_free _ _ _)); [lia | intro]. apply (valid_then IHvisits); [lia | easy].
  Qed.

  Theorem count_below_valid T tau sigma : valid K T (count_below w T tau sigma).
  Proof.
    pose proof (walk_length_positive (size w)).
    apply (valid_then (walk_valid _ _ _ _)); [apply Nat.mul_div_le; lia | intro].
    apply (valid_then (choose_free _ _ _)); [lia | easy].
  Qed.
End Budget.

Section Noise.
  Context {nu : problem} (B : bounded nu) (w : view) (tau : R) (batch : nat) (Batch : (0 < batch)%nat).
  Notation noise := (noise w (mean nu)).
  Notation bad_steps := (bad_steps w (mean nu)).

  Lemma sample_reads position : always (sample w position batch) (reads w (mean nu) position).
  Proof.
    unfold sample, reads, truth. compare_nats; try exact I.
    apply (always_then (always_all _ _ (fun _ => I))). easy.
  Qed.

  Lemma walk_trace steps : forall path,
    always (walk w steps batch tau path) (fun visits => length visits = steps /\ trace w (mean nu) tau path visits).
  Proof.
    induction steps; intros path; [easy |]. cbn [walk].
    apply (always_then (P := fun v => hd (root w) path = (left_pos v, right_pos v) /\ honest w (mean nu) v)).
    - destruct (hd _ _). do 3 (apply (always_then (sample_reads _)); intros ? ?). easy.
    - intros v Look. apply (always_then (IHsteps _)). simpl. intuition.
  Qed.

  Lemma sample_miss position : expect nu (sample w position batch) (miss w (mean nu) position) <= 3/16 / INR batch ^ 2.
  Proof.
    pose proof (lt_0_INR _ Batch). unfold sample, miss, truth. compare_nats; try (apply le_div; simpl; nra).
    rewrite expect_then. apply (pull_fourth B _ _ Batch).
  Qed.

  Lemma look_noise here : expect nu (look w batch here) noise <= 9/16 / INR batch ^ 2.
  Proof.
    destruct here. unfold look.
    do 3 (rewrite expect_then; apply (expect_via B 1 (sample_miss _)); [lra | intro]).
    unfold Walk.noise. cbn -[pow Nat.div]. lra.
  Qed.

  (* At a scale of base, a step's noise has a mean of 4/25 or less, whatever came before. *)
  Variable base : R.
  Hypotheses (Base : 0 < base) (Scale : 9/16 / INR batch ^ 2 <= 4/25 * base ^ 4).

  Lemma walk_noise steps : forall path,
    expect nu (walk w steps batch tau path) (add_up noise) <= INR steps * (4/25 * base ^ 4).
  Proof.
    induction steps; intros path; [simpl; lra |]. rewrite S_INR. cbn [walk].
    rewrite expect_then. apply (expect_via B 1 (look_noise _)); [lra | intro].
    rewrite expect_then. apply (expect_via B 1 (IHsteps _)); [lra | intro]. cbn [expect add_up]. lra.
  Qed.

  Lemma look_bad here : expect nu (look w batch here) (fun v => bit (bad w (mean nu) base v)) <= 4/25.
  Proof.
    pose proof (pow_lt base 4 Base) as P. apply Rmult_le_reg_l with (base ^ 4); auto.
    rewrite <- (Rplus_0_r (_ * _)), <- (expect_const B (look w batch here) 0), <- expect_linear.
    apply (expect_via B 1 (look_noise _)); [lra |]. intros v. pose proof (noise_nonneg w (mean nu) v).
    unfold bad. destruct (Rle_dec _ _); cbn [bit]; lra.
  Qed.

  Lemma look_bad_exp here :
    expect nu (look w batch here) (fun v => exp (bit (bad w (mean nu) base v) / 6)) <= exp (1/32 - 1/500).
  Proof.
    pose proof (exp_under (1/6) 16 (96/95) ltac:(lra) ltac:(simpl; lra)). pose proof (exp_ineq1_le (1/32 - 1/500)).
    apply (expect_via B (1825/10000) (look_bad _)); [lra |]. intros v.
    destruct (bad _ _ _ _); cbn [bit]; [| replace (0 / 6) with 0 by lra; rewrite exp_0]; lra.
  Qed.

  Lemma walk_bad_exp steps : forall path,
    expect nu (walk w steps batch tau path) (fun visits => exp (bad_steps base visits / 6))
    <= exp (INR steps * (1/32 - 1/500)).
  Proof.
    induction steps; intros path; [apply exp_le; unfold Walk.bad_steps; simpl; lra |].
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus. cbn [walk].
    rewrite expect_then. apply (expect_via B (exp (INR steps * (1/32 - 1/500))) (look_bad_exp _));
      [left; apply exp_pos |].
    intros v. rewrite expect_then.
    apply (expect_via B (exp (bit (bad w (mean nu) base v) / 6)) (IHsteps _)); [left; apply exp_pos |].
    intros visits. unfold Walk.bad_steps. cbn [expect add_up]. rewrite Rdiv_plus_distr, exp_plus. lra.
  Qed.

  (* f is any loss that is at most r + d between two crossings to within r. *)
  Variables (f : nat -> R) (d : R).
  Hypotheses (Size : (0 < size w)%nat)
    (Loss : forall r k, 0 <= r -> between_crossings w (mean nu) tau r k -> f k <= r + d).
  Let n := INR (walk_length (size w)).

  (* With few bad steps the scale is base. Otherwise it is the fourth root of the noise, or this tangent to it. *)
  Lemma choose_loss s visits :
    1 <= s -> length visits = walk_length (size w) -> trace w (mean nu) tau [root w] visits ->
    expect nu (choose visits (tolerance visits base tau) tau) f <= d + 3 * (base +
      base * s * exp (1/24 - n / 32) * exp (bad_steps base visits / 6) + / (4 * (base * s) ^ 3) * add_up noise visits).
  Proof.
    intros S Length Trace. pose proof (walk_length_long (size w)) as Long.
    pose proof (walk_length_depth (size w)) as Depth.
    unfold n. rewrite <- Length in *. rewrite (Rmult_assoc (base * s)), <- exp_plus.
    set (x := base * s). assert (X : base <= x) by (unfold x; nra). pose proof (pow_lt x 3 ltac:(lra)).
    set (y := / _ * _). assert (Y : add_up noise visits = 4 * x ^ 3 * y) by (unfold y; field; lra).
    assert (0 <= y) by (pose proof (add_up_nonneg noise visits (noise_nonneg _ _)); nra).
    set (z := _ + _ / 6). pose proof (exp_pos z). pose proof (exp_ineq1_le z). destruct (Rlt_dec z 0).
    - apply (expect_max_on B (few_bad_steps _ _ _ _ base Size Trace ltac:(lra) Long Depth ltac:(unfold z in *; lra))).
      intros k Hk. apply Loss in Hk; nra.
    - assert (Quiet : add_up noise visits <= (x + y) ^ 4)
        by (pose proof (pow2_ge_0 (x ^ 2)); pose proof (pow2_ge_0 (x * y)); pose proof (pow2_ge_0 (2 * x * y + y ^ 2));
          lra).
      pose proof (quiet_good _ _ _ _ Quiet) as Good.
      apply (expect_max_on B (no_bad_step _ _ _ _ base Size Trace ltac:(lra) Long Depth (x + y) ltac:(lra) Good)).
      intros k Hk. apply Loss in Hk; nra.
  Qed.

  Theorem search_expected : expect nu (explore w (walk_length (size w)) batch tau)
    (fun visits => expect nu (choose visits (tolerance visits base tau) tau) f) <= 12 * base + d.
  Proof.
    assert (N : 0 <= n) by apply pos_INR. set (s := 2 + n / 250).
    set (c1 := base * s * exp (1/24 - n / 32)). set (c2 := / (4 * (base * s) ^ 3)).
    assert (X : 0 < base * s) by (unfold s; nra). pose proof (pow_lt _ 3 X).
    assert (0 <= c1) by (apply Rmult_le_pos; [lra | left; apply exp_pos]).
    assert (0 <= c2) by (left; apply Rinv_0_lt_compat; lra).
    eapply Rle_trans; [apply (expect_le_on B _ _ _ (fun visits =>
      3 * c1 * exp (bad_steps base visits / 6) + (3 * c2 * add_up noise visits + (3 * base + d))) (walk_trace _ _)) |].
    { intros visits [Length Trace]. pose proof (choose_loss s visits ltac:(unfold s; lra) Length Trace) as L.
      fold c1 c2 in L. lra. }
    rewrite 2 expect_linear, expect_const by auto.
    pose proof (walk_bad_exp (walk_length (size w)) [root w]) as Bad.
    pose proof (walk_noise (walk_length (size w)) [root w]) as Noise. fold n in Bad, Noise.
    assert (c1 * exp (n * (1/32 - 1/500)) <= base * (21/10)).
    { unfold c1. rewrite !Rmult_assoc. apply Rmult_le_compat_l; [lra |].
      apply Rle_trans with (2 * exp (n / 500) * (exp (1/24 - n / 32) * exp (n * (1/32 - 1/500)))).
      - pose proof (exp_ineq1_le (n / 500)). rewrite <- exp_plus.
        apply Rmult_le_compat_r; [left; apply exp_pos | unfold s; lra].
      - rewrite Rmult_assoc, <- !exp_plus.
        eapply Rle_trans; [apply Rmult_le_compat_l, (exp_under _ 1 (21/20)) |]; simpl; lra. }
    assert (c2 * (n * (4/25 * base ^ 4)) <= base * (9/10)).
    { unfold c2. replace (_ * _) with (base * (n / 25 / s ^ 3)) by (field; unfold s; lra).
      apply Rmult_le_compat_l, div_le; unfold s; nra. }
    nra.
  Qed.
End Noise.

Lemma base_tolerance_square batch sigma : (0 < batch)%nat ->
  base_tolerance batch sigma ^ 2 = sigma ^ 2 * 2 * ln 48 / INR batch.
Proof.
  intros P%lt_0_INR. pose proof ln_48. unfold base_tolerance.
  rewrite Rpow_mult_distr, pow2_sqrt; [field | apply le_div]; lra.
Qed.

Lemma base_tolerance_enough batch sigma : (0 < batch)%nat -> 1/2 <= sigma ->
  0 < base_tolerance batch sigma /\ 9/16 / INR batch ^ 2 <= 4/25 * base_tolerance batch sigma ^ 4.
Proof.
  intros P S. pose proof (lt_0_INR _ P). pose proof ln_48. split.
  - apply Rmult_lt_0_compat, sqrt_lt_R0, Rdiv_lt_0_compat; lra.
  - rewrite (pow_mult _ 2 2), base_tolerance_square by auto. apply div_le; [nra |].
    replace (_ * INR batch ^ 2) with (4/25 * (sigma ^ 2 * 2 * ln 48) ^ 2) by (field; lra).
    assert (1/4 <= sigma ^ 2) by nra. assert (15/8 <= sigma ^ 2 * 2 * ln 48) by nra. nra.
Qed.

Lemma base_tolerance_small j K T sigma : (j <= K)%nat -> (3 <= K)%nat -> (least_budget j <= T)%nat -> 0 <= sigma ->
  base_tolerance (T / (3 * walk_length j)) sigma <= 22 * sigma * sqrt (ln (INR K) / INR T).
Proof.
  intros J HK HT S. pose proof (walk_length_positive j). unfold least_budget in HT.
  destruct (quotient_large T (3 * walk_length j)) as [P%lt_0_INR Large]; [lia |]. rewrite mult_INR in Large.
  unfold base_tolerance. set (batch := INR (T / _)) in *. pose proof (walk_length_log j K J HK).
  pose proof (lt_0_INR T ltac:(lia)). pose proof ln_48. rewrite (Rmult_comm 22), Rmult_assoc.
  apply Rmult_le_compat_l; auto. rewrite <- (sqrt_pow2 22), <- sqrt_mult_alt by lra. apply sqrt_le_1_alt, div_le; auto.
  replace (_ * batch) with (484 * ln (INR K) * batch / INR T) by (field; lra). apply le_div; auto. simpl in Large. nra.
Qed.

(* MTB on any view of at most K arms, whatever their shape. *)
Theorem count_below_expected nu w K T tau sigma f d :
  bounded nu -> (0 < size w <= K)%nat -> (3 <= K)%nat -> (least_budget (size w) <= T)%nat -> 1/2 <= sigma ->
  (forall r k, 0 <= r -> between_crossings w (mean nu) tau r k -> f (k - 1)%nat <= r + d) ->
  expect nu (count_below w T tau sigma) f <= 264 * sigma * sqrt (ln (INR K) / INR T) + d.
Proof.
  intros B [Size Most] HK HT S Loss. pose proof (walk_length_positive (size w)).
  pose proof (base_tolerance_small _ K T sigma Most HK HT ltac:(lra)).
  assert (Batch : (0 < T / (3 * walk_length (size w)))%nat) by (apply Nat.div_str_pos; unfold least_budget in HT; lia).
  destruct (base_tolerance_enough _ sigma Batch S) as [Base Scale]. unfold count_below. rewrite expect_then.
  apply (expect_via B 1 (search_expected B w tau _ Batch _ Base Scale _ d Size Loss)); [lra |].
  intros visits. rewrite expect_then. cbn [expect]. lra.
Qed.

(* If the means of a view never fall by more than d, a cut between two crossings is good. *)
Definition nearly_rising w (mu : nat -> R) d :=
  forall i j, (i <= j < size w)%nat -> mu (arm_at w i) <= mu (arm_at w j) + d.

Lemma cut_error w mu tau r d k place : nearly_rising w mu d -> between_crossings w mu tau r k -> (place < size w)%nat ->
  error tau (mu (arm_at w place)) (k - 1 <=? place)%nat <= r + d.
Proof.
  intros Rise (i & j & Order & [High _]%andb_prop & [_ Low%orb_prop]%andb_prop) Place. compare_nats; cbn [error].
  - revert High. unfold truth. compare_nats; try easy. intros High%at_most_real.
    specialize (Rise (i - 1)%nat place ltac:(lia)). lra.
  - assert (exists j, (k - 1 <= j)%nat /\ truth w mu j <=. (tau + r) = true) as (j' & J & Low')
      by (destruct Low as [Low | Low]; eexists; (split; [| exact Low]); lia).
    revert Low'. unfold truth. compare_nats; try easy. intros Low'%at_most_real.
    specialize (Rise place (j' - 1)%nat ltac:(lia)). lra.
Qed.

Theorem mtb_valid sigma K T tau : valid K T (mtb sigma K T tau).
Proof. apply (valid_then (n := T)); [apply count_below_valid | lia |]; easy. Qed.

(* Corollary 13, with 264 for 80. *)
Theorem mtb_regret sigma K T tau nu : 1/2 <= sigma -> (3 <= K)%nat -> (least_budget K <= T)%nat ->
  bounded nu -> monotone K (mean nu) ->
  regret tau K (mtb sigma K T tau) nu <= 264 * sigma * sqrt (ln (INR K) / INR T).
Proof.
  intros S HK HT B Mono. unfold regret, mtb. rewrite expect_then, <- Rplus_0_r.
  apply count_below_expected; auto; [simpl; lia |]. intros r k Hr Between. apply loss_le; [lra |]. intros arm Arm.
  unfold range. rewrite (proj2 (Nat.ltb_lt arm K) Arm), andb_true_r.
  apply (cut_error (rightwards 0 K)); auto. intros i j Hij. rewrite Rplus_0_r. apply (monotone_le K); auto.
Qed.

Lemma least_budget_log j K : (j <= K)%nat -> (3 <= K)%nat -> INR (least_budget j) <= 30 * ln (INR K).
Proof. intros J HK. pose proof (walk_length_log j K J HK). unfold least_budget. rewrite mult_INR. simpl. lra. Qed.

Theorem mtb_attains sigma : 1/2 <= sigma -> attains (mtb sigma) monotone (fun K => ln K) (264 * sigma).
Proof.
  intros S. apply (attains_of_bound 30 (264 * sigma)); [lra | intros; apply mtb_valid |].
  intros K T tau nu _ HK _ HT. apply mtb_regret; auto. apply INR_le. pose proof (least_budget_log K K (le_n _) HK). lra.
Qed.
