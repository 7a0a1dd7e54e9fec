(* CTB's regret is at most 2 10^11 sigma sqrt (log log K / T). Fix a phase g, of M. If the searches before it and
   all the tests are nearly right, Decision.v bounds the loss by 16 (7/8)^g. That fails with a chance of order
   (5/6)^(M - g). As 5/6 < 7/8, the losses sum to the order of (7/8)^M, which Schedule.v puts at the rate. *)
Require Export Schedule Decision.

Lemma refine_range o direction width T level sigma :
  always (refine (log_set o direction width) T level sigma)
    (fun arm => exists t, arm = direction o t /\ (t <= width)%nat).
Proof.
  apply (always_then (always_all _ _ (fun _ => I))). intros c _. eexists. split; [reflexivity |].
  eapply Nat.le_trans; [apply offset_at_most | lia].
Qed.

Lemma narrow_range K T tau eps sigma l r : (l <= r < K)%nat ->
  always (narrow T tau eps sigma l r) (fun ends => fst ends <= snd ends < K)%nat.
Proof. intros H. do 2 (apply (always_then (refine_range _ _ _ _ _ _)); intros ? (? & -> & ?)). simpl. lia. Qed.

Lemma refine_valid K o direction width T level sigma : (forall t, (t <= width)%nat -> (direction o t < K)%nat) ->
  valid K T (refine (log_set o direction width) T level sigma).
Proof.
  intros H. apply (valid_then (n := T)); [apply count_below_valid | lia | easy]. intros place _. apply H.
  eapply Nat.le_trans; [apply offset_at_most | lia].
Qed.

Lemma narrow_valid K T tau eps sigma l r : (l <= r < K)%nat -> valid K (2 * T) (narrow T tau eps sigma l r).
Proof. intros H. do 2 (apply (valid_then (n := T)); [apply refine_valid; lia | lia | intro]). exact I. Qed.

Lemma test_arms_valid K T tau eps l r f : valid K (5 * T) (test_arms K T tau eps l r f).
Proof.
  do 5 (apply (valid_then (n := T)); [now apply (valid_then (pull_or_below_valid _ _ _)) | lia | intro]). exact I.
Qed.

Lemma phases_range K batch tau sigma i : (0 < K)%nat ->
  always (after_phases K batch tau sigma i) (fun '(l, r, _) => l <= r < K)%nat.
Proof.
  intros HK. induction i; [simpl; lia |]. apply (always_then IHi). intros [[l r] f] H.
  apply (always_then (always_all _ _ (fun _ => I))). intros f' _.
  apply (always_then (narrow_range K _ _ _ _ _ _ H)). now intros [].
Qed.

Lemma phases_valid K batch tau sigma i :
  (0 < K)%nat -> valid K (7 * batches batch i) (after_phases K batch tau sigma i).
Proof.
  intros HK. induction i; [exact I |]. rewrite batches_step.
  apply (valid_then_on (phases_range K batch tau sigma i HK) _ _ IHi); [lia |]. intros [[l r] f] H.
  apply (valid_then (test_arms_valid _ _ _ _ _ _ _)); [lia | intro].
  apply (valid_then (narrow_valid K _ _ _ _ _ _ H)); [lia | easy].
Qed.

Theorem ctb_valid sigma K T tau : (0 < K)%nat -> valid K T (ctb sigma K T tau).
Proof.
  intros HK. apply (valid_then (phases_valid K _ _ _ _ HK)); [apply schedule_affordable | easy].
Qed.

Lemma grown_app old added (sure maybe : nat -> Prop) :
  (forall a, sure a -> In a added) -> (forall a, In a added -> maybe a) -> grown old (old ++ added) sure maybe.
Proof. split; intros a; rewrite in_app_iff; intuition. Qed.

Lemma in_single (a k : nat) (b : bool) : In a (if b then [k] else []) <-> a = k /\ b = true.
Proof. destruct b; simpl; intuition congruence. Qed.

Lemma sub_sub a b : (b <= a -> a - (a - b) = b)%nat.
Proof. lia. Qed.

Lemma add_sub a b : (a <= b -> a + (b - a) = b)%nat.
Proof. lia. Qed.

Lemma concave_window K mu l r : concave K mu -> (l <= r < K)%nat ->
  concave (S (r - l)) (fun t => mu (l + t)%nat) /\ concave (S (r - l)) (fun t => mu (r - t)%nat).
Proof.
  intros C H. split; intros t Ht; [rewrite !Nat.add_assoc; apply C; lia |]. specialize (C (r - (t + 2))%nat ltac:(lia)).
  replace (r - (t + 2) + 2)%nat with (r - t)%nat in C by lia.
  replace (r - (t + 2) + 1)%nat with (r - (t + 1))%nat in C by lia. lra.
Qed.

Lemma shrink_falls i j : (i <= j)%nat -> (shrink ^ j) ^ 2 * (1 + INR (j - i) / 4) <= (shrink ^ i) ^ 2.
Proof.
  induction 1 as [| j H IH]; [rewrite Nat.sub_diag; simpl; lra |]. rewrite Nat.sub_succ_l, S_INR by auto.
  change (shrink ^ S j) with (7/8 * shrink ^ j). pose proof (pos_INR (j - i)). pose proof (pow2_ge_0 (shrink ^ j)). nra.
Qed.

Lemma shrink_le i j : (i <= j)%nat -> shrink ^ j <= shrink ^ i.
Proof. induction 1 as [| j]; [lra |]. pose proof (shrink_range j). simpl. unfold shrink at 1. lra. Qed.

Section Phases.
  Variables (nu : problem) (tau sigma : R) (K best : nat).
  Notation mu := (mean nu).
  Hypotheses (B : bounded nu) (Concave : concave K mu) (Best : (best < K)%nat)
    (Top : forall k, (k < K)%nat -> mu k <= mu best) (Tau : 0 <= tau <= 1) (Sigma : 1/2 <= sigma).
  Notation brackets := (brackets mu tau K best).

  Definition reads_gap h (k : nat) (g : float) :=
    match g with Real y => (k < K)%nat /\ mu k - tau - h <= y <= mu k - tau + h | _ => False end.

  Lemma gap_likely T h j arm : (0 < T)%nat -> 0 < h -> INR j / 5 <= 2 * INR T * h ^ 2 ->
    likely nu (y <~ pull_or_below K arm T ;; Done (y -. tau))
      (fun g => (0 <= arm)%Z /\ reads_gap h (Z.to_nat arm) g \/ ~ (0 <= arm < Z.of_nat K)%Z /\ g = MinusInf)
        (2 * rare j).
  Proof.
    intros HT Hh Enough. pose proof (rare_range j). pose proof (exp_rare j). unfold pull_or_below.
    destruct (_ && _) eqn:Real; [| apply (likely_always B); [right; split; [lia | auto] | lra]].
    eapply (likely_last B (P := fun y => reads_gap h (Z.to_nat arm) (y -. tau)));
      [| apply Rle_refl | left; split; [lia | auto]].
    apply (likely_last B (pull_likely B _ _ h _ HT Hh Enough)); [lra |]. intros y Y. split; [lia | lra].
  Qed.

  Lemma test_arms_likely T h j eps l r f : (0 < T)%nat -> 0 < h -> INR j / 5 <= 2 * INR T * h ^ 2 -> (l <= r < K)%nat ->
    likely nu (test_arms K T tau eps l r f) (tested mu tau K h eps l r f) (10 * rare j).
  Proof.
    intros HT Hh Enough Order. pose proof (rare_range j). pose proof (halves (r - l)). unfold test_arms, tested.
    set (m := (l + _)%nat). pose proof (fun arm => gap_likely T h j arm HT Hh Enough) as Gap.
    do 3 (apply (likely_then B (Gap _)); [lra | intros ? [[_ ?] | [? _]]; [| lia]]). rewrite !Nat2Z.id in *.
    apply (likely_then B (Gap _)); [lra | intros g3 G3]. apply (likely_last B (Gap _)); [lra | intros g4 G4].
    replace (Z.to_nat (Z.of_nat l - 1)) with (l - 1)%nat in G3 by lia.
    replace (Z.to_nat (Z.of_nat r + 1)) with (r + 1)%nat in G4 by lia. cbn [always inside lefts rights]. clear Gap.
    split; [| split]; apply grown_app; intros k; rewrite ?filter_In, ?in_single.
    1, 2: intros [I Test]; assert (Reads : reads_gap h k (if (k =? l)%nat then a else if (k =? m)%nat then a0 else a1))
      by (simpl in I; compare_nats; [congruence | congruence | replace k with r by lia; auto]);
      split; auto; destruct (if (k =? l)%nat then a else _); try easy; destruct Reads; compare_reals.
    1, 2: clear G4; destruct a; try easy; destruct G3 as [[? G3] | [? ->]]; [destruct g3; try easy |].
    5, 6: clear G3; destruct a1; try easy; destruct G4 as [[? G4] | [? ->]]; [destruct g4; try easy |].
    all: cbn [reads_gap] in *; rewrite andb_true_iff, !at_most_real; intros [-> Test]; intuition (lra || lia).
  Qed.

  Lemma narrow_likely T j eps l r : 0 < eps <= 1 -> (0 < j)%nat ->
    5460 * batch_unit sigma K * INR j <= INR T * eps ^ 2 -> tau - eps / 28 <= mu best -> brackets eps l r ->
    likely nu (narrow T tau eps sigma l r) (fun ends => brackets (shrink * eps) (fst ends) (snd ends))
      (24000 * rare j).
  Proof.
    intros Eps J%le_INR Enough Alive (Order & Left & Right & Before & After). pose proof (rare_range j).
    destruct (concave_window K mu l r Concave ltac:(lia)) as [Up Down]. unfold narrow.
    pose proof (fun o direction => search_batch o direction (r - l) _ K T eps _ ltac:(lia) Sigma Eps J Enough) as Batch.
    replace (tau - 3/4 * eps) with (tau - eps + eps / 4) by lra.
    eapply (likely_then B); [apply (refine_likely nu l Nat.add (r - l) (best - l) _ _ _ T j); auto | lra | ].
    1-5: try lia; rewrite ?Nat.add_0_r, ?add_sub by lia; lra.
    intros ? (s & -> & S1 & S2 & S3).
    eapply (likely_last B); [apply (refine_likely nu r Nat.sub (r - l) (r - best) _ _ _ T j); auto | lra | ].
    1-5: try lia; rewrite ?Nat.sub_0_r, ?sub_sub by lia; lra.
    intros ? (t & -> & T1 & T2 & T3). cbn [always fst snd]. rewrite Nat.min_l, Nat.max_r by lia. unfold shrink.
    repeat split; try lia; try lra.
    - destruct s; [rewrite Nat.add_0_r; intuition lra |]. replace (l + S s - 1)%nat with (l + (S s - 1))%nat by lia.
      intuition (lia || lra).
    - destruct t; [rewrite Nat.sub_0_r; intuition lra |]. replace (r - S t + 1)%nat with (r - (S t - 1))%nat by lia.
      intuition (lia || lra).
  Qed.

  (* We aim at the accuracy of the phase g, of M. *)
  Variable M : nat.
  Let batch := phase_batch K M sigma.
  Let after := after_phases K batch tau sigma.

  Section Target.
    Variables (g : nat) (G : (g < M)%nat).
    Let e := shrink ^ g.

    Definition on_course i (state : nat * nat * found) := let '(l, r, f) := state in
      (l <= r < K)%nat /\ sound mu tau K e f /\
      (alive mu tau best e -> if (i <=? g)%nat then brackets (shrink ^ i) l r else witnessed mu tau K best e f).

    (* A later phase need only be right to within e, which it misses far more seldom. *)
    Definition rarity i := (M - i + if i <=? g then 0 else M - g)%nat.

    Lemma tests_enough i : (i < M)%nat ->
      (0 < batch i)%nat /\ INR (rarity i) / 5 <= 2 * INR (batch i) * (Rmax (shrink ^ i) e / 28) ^ 2.
    Proof.
      intros Hi. destruct (phase_batch_spec _ K M i Sigma ltac:(lia) Hi) as [Large _]. fold batch in Large.
      pose proof (le_INR 1 (M - i) ltac:(lia)) as J. change (INR 1) with 1 in J.
      pose proof (batch_unit_large _ K Sigma).
      assert (L : 5460 * INR (M - i) <= INR (batch i) * (shrink ^ i) ^ 2) by nra. clear Large.
      split; [destruct (batch i); [simpl INR in L; lra | lia] |]. unfold rarity. compare_nats.
      - rewrite Rmax_left, Nat.add_0_r by (apply shrink_le; auto). lra.
      - rewrite Rmax_right by (apply shrink_le; lia). replace (M - g)%nat with (M - i + (i - g))%nat by lia.
        rewrite !plus_INR. pose proof (Rmult_le_compat_l _ _ _ (pos_INR (batch i)) (shrink_falls g i ltac:(lia))) as F.
        fold e in F. pose proof (pos_INR (i - g)). nra.
    Qed.

    Lemma narrow_on_course i l r : (i < M)%nat -> (l <= r < K)%nat ->
      (alive mu tau best e -> (i < g)%nat -> brackets (shrink ^ i) l r) ->
      likely nu (narrow (batch i) tau (shrink ^ i) sigma l r) (fun ends => (fst ends <= snd ends < K)%nat /\
        (alive mu tau best e -> (i < g)%nat -> brackets (shrink ^ S i) (fst ends) (snd ends)))
          (24000 * rare (rarity i)).
    Proof.
      intros Hi Order Bracket. pose proof (narrow_range K (batch i) tau (shrink ^ i) sigma l r Order) as Range.
      pose proof (rare_range (rarity i)). unfold alive in *.
      destruct (Rle_dec (tau - e / 28) (mu best)) as [Alive |], (lt_dec i g) as [Early |];
        try (apply (likely_always B); [apply (always_weaken _ _ _ Range); tauto | lra]).
      pose proof (shrink_le i g ltac:(lia)) as Coarse. fold e in Coarse.
      eapply likely_on; [apply (narrow_likely _ (M - i)) | exact Range | | now split]; auto using shrink_range; try lia.
      - apply phase_batch_spec; auto; lia.
      - lra.
      - unfold rarity. compare_nats. rewrite Nat.add_0_r. lra.
    Qed.

    (* The sum of the risks of the first i phases. *)
    Definition risk i := 125000 * (rare (M - Nat.min i (S g)) + rare (M - g) * rare (M - i)).

    Lemma risk_step i : (i < M)%nat -> risk i + 25000 * rare (rarity i) <= risk (S i).
    Proof.
      intros Hi. pose proof (rare_range (M - g)). pose proof (rare_range (M - S i)). unfold risk, rarity.
      compare_nats; [rewrite !Nat.min_l, Nat.add_0_r by lia | rewrite !Nat.min_r by lia];
        replace (M - i)%nat with (S (M - S i)) by lia; unfold rare in *; rewrite ?pow_add; cbn [pow]; nra.
    Qed.

    Lemma phases_on_course i : (i <= M)%nat -> likely nu (after i) (on_course i) (risk i).
    Proof.
      pose proof (shrink_range g) as [He _]. fold e in He. induction i; intros Hi.
      - apply (likely_always B);
          [| unfold risk; pose proof (rare_range (M - g)); pose proof (rare_range (M - 0)); simpl Nat.min; nra].
        pose proof (bounded_means nu B 0%nat). pose proof (bounded_means nu B (K - 1)%nat).
        split; [lia | split; [easy |]]. intros _. simpl. repeat split; lia || lra.
      - pose proof (risk_step i Hi). pose proof (rare_range (rarity i)). destruct (tests_enough i Hi) as [Batch Enough].
        pose proof (shrink_range i). apply (likely_then B (IHi ltac:(lia))); [lra |].
        intros [[l r] f] (Order & Sound & Course).
        apply (likely_then B (test_arms_likely _ (Rmax (shrink ^ i) e / 28) _ _ l r f Batch ltac:(cases) Enough Order));
          [lra | intros f' Tested].
        eapply (likely_last B); [apply narrow_on_course; auto; intros A%Course; revert A; compare_nats; auto | lra |].
        intros [l' r'] [Order' Bracket]. split; [auto | split; [apply tested_sound with (3 := Tested); auto; lra |]].
        intros Alive. specialize (Course Alive). revert Course. compare_nats; intros Course; [auto | |].
        + replace i with g in * by lia. rewrite Rmax_left in Tested by apply Rle_refl. eapply tested_witness; eauto.
        + eapply tested_keeps; eauto.
    Qed.

    Theorem ctb_tail : likely nu (after M) (fun state => loss tau mu K (decide (snd state)) <= 16 * e)
      (275000 * rare (M - g)).
    Proof.
      apply (likely_weaken _ _ (phases_on_course M (le_n _))).
      - unfold risk. rewrite Nat.min_r, Nat.sub_diag by lia. replace (M - g)%nat with (S (M - S g)) by lia.
        unfold rare. simpl. lra.
      - intros [[l r] f] (_ & Sound & Course). revert Course. compare_nats. eapply decide_loss; eauto.
        apply shrink_range.
    Qed.
  End Target.

  Lemma excess_loss g : (g <= M)%nat ->
    expect nu (after M) (fun state => Rmax 0 (loss tau mu K (decide (snd state)) - 16 * shrink ^ g))
    <= 13200000 * shrink ^ g * rare (M - g).
  Proof.
    induction g; intros G.
    - apply (expect_max B). intros state. pose proof (loss_at_most_1 nu tau K (decide (snd state)) B Tau).
      pose proof (rare_range (M - 0)). simpl pow. cases.
    - specialize (IHg ltac:(lia)). pose proof (shrink_range g).
      set (cost := fun state : nat * nat * found => loss tau mu K (decide (snd state))).
      assert (Tail : expect nu (after M) (fun state => bit (negb (above (cost state) (16 * shrink ^ S g))))
        <= 275000 * rare (M - S g)).
      { assert (L : likely nu (after M) (fun state => cost state <= 16 * shrink ^ S g) (275000 * rare (M - S g))).
        { destruct (Nat.eq_dec (S g) M) as [-> |]; [| apply ctb_tail; lia]. apply (likely_anyhow B).
          rewrite Nat.sub_diag. unfold rare. lra. }
        apply L, always_all. intros state. unfold above. destruct (Rle_dec _ _); cbn [negb bit]; lra. }
      eapply Rle_trans; [apply (expect_le B) with (g := fun state =>
        2 * shrink ^ g * bit (negb (above (cost state) (16 * shrink ^ S g)))
        + Rmax 0 (cost state - 16 * shrink ^ g)) |].
      + intros state. fold (cost state). change (shrink ^ S g) with (7/8 * shrink ^ g). unfold above.
        destruct (Rle_dec _ _) in |- * at 1; cbn [negb bit]; cases.
      + rewrite expect_linear. replace (M - g)%nat with (S (M - S g)) in IHg by lia.
        change (rare (S ?n)) with (5/6 * rare n) in IHg. change (shrink ^ S g) with (7/8 * shrink ^ g) in *.
        unfold cost in *. nra.
  Qed.
End Phases.

Theorem ctb_regret sigma K T tau nu : 1/2 <= sigma -> 0 <= tau <= 1 -> (3 <= K)%nat -> (1 <= T)%nat ->
  bounded nu -> concave K (mean nu) ->
  regret tau K (ctb sigma K T tau) nu <= 2 * 10 ^ 11 * sigma * sqrt (ln (ln (INR K)) / INR T).
Proof.
  intros Sigma Tau HK HT B C. destruct (best_arm (mean nu) K ltac:(lia)) as (best & Best & Top).
  pose proof (schedule_fine _ K T Sigma ltac:(lia) HT) as Fine. unfold batch_unit in Fine.
  pose proof (log_log_order K HK). pose proof (log_log_from_1 K).
  unfold regret, ctb. rewrite expect_then. set (M := schedule _ _ _) in *. apply lt_0_INR in HT.
  assert (shrink ^ M <= 12600 * sigma * sqrt (ln (ln (INR K)) / INR T)).
  { pose proof (sqrt_pos (ln (ln (INR K)) / INR T)). apply Rsqr_incr_0_var; [| nra]. pose proof (pow2_ge_0 sigma).
    rewrite !Rsqr_pow2, Rpow_mult_distr, pow2_sqrt, mult_div; apply le_div; nra. }
  apply (expect_via B 1 (excess_loss nu tau _ K best B C Best Top Tau Sigma M M (le_n _))); [lra |]. intros state.
  rewrite Nat.sub_diag. change (rare 0) with 1. pose proof (shrink_range M). cbn [expect]. cases.
Qed.

Theorem ctb_attains sigma : 1/2 <= sigma -> attains (ctb sigma) concave (fun K => ln (ln K)) (2 * 10 ^ 11 * sigma).
Proof.
  intros Sigma. apply (attains_of_bound 1); [lra | intros; apply ctb_valid; lia | intros; apply ctb_regret; auto].
Qed.
