(* MTB's chance of a failure falls exponentially with its batches, with no factor for the number of arms.
   A short walk takes a union bound over its steps, and a long one an exponential moment of its bad steps. *)
Require Export Likely MTBUpperBound.

Definition rare (j : nat) : R := (5/6) ^ j.

Lemma rare_range j : 0 < rare j <= 1.
Proof. unfold rare. induction j; simpl; lra. Qed.

Lemma exp_rare j : exp (- (INR j / 5)) <= rare j.
Proof. apply exp_under; lra. Qed.

(* What a count c of the arms under a level tells us, to within r. *)
Definition splits w (mu : nat -> R) level r (c : nat) :=
  ((size w <= c)%nat \/ exists place, (place <= c /\ place < size w)%nat /\ level - r <= mu (arm_at w place)) /\
  (c = 0%nat \/ exists place, (c - 1 <= place < size w)%nat /\ mu (arm_at w place) <= level + r).

Lemma between_splits w mu level r r' k : r <= r' -> between_crossings w mu level r k -> splits w mu level r' (k - 1).
Proof.
  intros Hr (i & j & Order & [High _]%andb_prop & [_ Low%orb_prop]%andb_prop). split.
  - revert High. unfold truth. compare_nats; try easy. intros High%at_most_real. right. exists (i - 1)%nat.
    split; [lia | lra].
  - assert (exists j, (k - 1 <= j)%nat /\ truth w mu j <=. (level + r) = true) as (j' & J & Low')
      by (destruct Low as [Low | Low]; eexists; (split; [| exact Low]); lia).
    revert Low'. unfold truth. compare_nats; try easy. intros Low'%at_most_real. right. exists (j' - 1)%nat.
    split; [lia | lra].
Qed.

(* If all arms but the last are high, a walk with no bad step never reads the last. So it may as well be high too. *)
Section AllButLast.
  Variables (w : view) (mu : nat -> R) (level a : R).
  Hypotheses (Size : (2 <= size w)%nat) (Ha : 0 <= a)
    (High : forall place, (place < size w - 1)%nat -> level + 3 * a < mu (arm_at w place)).
  Definition without_last := {| size := size w; arm_at := fun place => arm_at w (Nat.min place (size w - 2)) |}.

  Lemma same_truth k : k <> size w -> truth without_last mu k = truth w mu k.
  Proof. intros. unfold truth. simpl. compare_nats; auto. do 3 f_equal. lia. Qed.

  Lemma reads_high k x : (0 < k)%nat -> k <> size w -> within w mu a k x -> level <=. x = true /\ x <=. level = false.
  Proof.
    intros ? ?. unfold within, truth. compare_nats; destruct x; try easy. specialize (High (k - 1)%nat ltac:(lia)).
    intros. compare_reals.
  Qed.

  Lemma stays_left visits : forall path r, hd (root w) path = (0%nat, r) -> (0 < r < size w \/ r = size w + 1)%nat ->
    trace w mu level path visits -> (forall v, In v visits -> bad w mu a v = false) ->
    trace without_last mu level path visits /\ forall v, In v visits -> bad without_last mu a v = false.
  Proof.
    induction visits as [| v visits IH]; [easy |]. intros path r Top Hr (Here & Honest & Trace) Good.
    pose proof (Good v (in_eq _ _)) as Good1. destruct (good_visit w mu a v Ha Honest Good1) as (L & M & R).
    pose proof (proj1 Honest) as Middle. pose proof (halves (right_pos v - left_pos v)).
    assert (left_pos v = 0%nat /\ right_pos v = r) as [Left Right] by (split; congruence).
    assert (Next : exists r', hd (root w) (move level path v) = (0%nat, r') /\
      (0 < r' < size w \/ r' = size w + 1)%nat).
    { unfold move, encloses. rewrite (proj1 (reads_high (right_pos v) _ ltac:(lia) ltac:(lia) R)). rewrite Left in *.
      destruct (left_mean v); try easy. cbn [at_most andb negb]. compare_nats; [| eauto].
      rewrite (proj2 (reads_high (middle_pos v) _ ltac:(lia) ltac:(lia) M)). exists (middle_pos v).
      split; [reflexivity | lia]. }
    destruct Next as (r' & Top' & Hr'), (IH _ r' Top' Hr' Trace) as [Trace' Good']; [auto using in_cons |].
    split; [repeat split; auto; unfold reads | intros u [<- | I]; auto; unfold bad, noise, miss];
      rewrite !same_truth by lia; auto; apply Honest.
  Qed.

  Lemma splits_first c : splits without_last mu level (3 * a) c -> c = 0%nat.
  Proof.
    intros [_ [Zero | (place & _ & Low)]]; auto. specialize (High (Nat.min place (size w - 2)) ltac:(lia)).
    simpl in Low. lra.
  Qed.
End AllButLast.

Lemma rare_early j : (j < 9)%nat -> 1 <= 12000 * rare j.
Proof. intros H. unfold rare. do 9 (destruct j as [| j]; [simpl; lra |]). lia. Qed.

Section Quiet.
  Context {nu : problem} (B : bounded nu) (w : view) (level a x : R) (batch : nat).
  Hypotheses (Batch : (0 < batch)%nat) (Ha : 0 < a) (Enough : x <= 2 * INR batch * (3/4 * a) ^ 2).

  Lemma sample_likely k : likely nu (sample w k batch) (fun y => miss w (mean nu) k y <= a ^ 4 / 3) (2 * exp (- x)).
  Proof.
    pose proof (exp_pos (- x)). pose proof (pow_lt a 4 Ha). unfold sample, miss, truth.
    compare_nats; try (apply (likely_always B); cbn [always]; lra).
    apply (likely_last B (pull_likely B _ _ (3/4 * a) x Batch ltac:(lra) Enough)); [lra |]. intros y Y. cbn [always].
    set (z := y - _). assert (0 <= z ^ 2 <= (3/4 * a) ^ 2) as Z%(pow_incr _ _ 2)
      by (split; [apply pow2_ge_0 | unfold z; nra]). lra.
  Qed.

  Lemma walk_likely steps : forall path, likely nu (walk w steps batch level path)
    (fun visits => forall v, In v visits -> bad w (mean nu) a v = false) (INR steps * (6 * exp (- x))).
  Proof.
    pose proof (exp_pos (- x)). induction steps; intros path; [apply (likely_always B); [easy | simpl; lra] |].
    rewrite S_INR. pose proof (pos_INR steps). cbn [walk].
    apply (likely_then B (P := fun v => bad w (mean nu) a v = false) (d := 6 * exp (- x))); [| nra |].
    - destruct (hd _ _). do 3 (apply (likely_then B (sample_likely _)); [lra | intros ? ?]).
      apply (likely_always B); [| lra]. unfold bad, noise. cbn -[pow Nat.div]. destruct (Rle_dec _ _); auto. lra.
    - intros v Good. apply (likely_last B (IHsteps _)); [lra |]. intros visits Rest u [<- | I]; auto.
  Qed.
End Quiet.

Section Tail.
  Context {nu : problem} (B : bounded nu) (w : view) (level e sigma : R) (T j : nat).
  Let steps := walk_length (size w).
  Let batch := (T / (3 * steps))%nat.
  Let base := base_tolerance batch sigma.
  Let walked visits := length visits = steps /\ trace w (mean nu) level [root w] visits.
  Hypotheses (Size : (0 < size w)%nat) (He : 0 < e) (Sigma : 1/2 <= sigma)
    (Enough : 128 * (4 * sigma ^ 2 * INR j) <= INR batch * e ^ 2).

  Lemma batch_enough : 128 * INR j <= INR batch * e ^ 2.
  Proof. pose proof (pos_INR j). assert (1/4 <= sigma ^ 2) by nra. nra. Qed.

  Lemma late_scale : (9 <= j)%nat -> (0 < batch)%nat /\ 0 < base <= e / 24.
  Proof.
    intros J%le_INR. simpl in J. pose proof batch_enough.
    assert (N : 0 < INR batch) by (pose proof (pos_INR batch); nra).
    pose proof (INR_lt 0 _ N) as Batch. pose proof ln_48.
    repeat split; [auto | apply base_tolerance_enough; auto; lra |].
    apply Rsqr_incr_0_var; [| lra]. rewrite !Rsqr_pow2. unfold base. rewrite base_tolerance_square by auto.
    pose proof (pow2_ge_0 sigma). apply div_le; nra.
  Qed.

  (* A short walk seldom has a bad step at the scale e/24. *)
  Lemma short_walk : (9 <= j)%nat -> INR steps <= 100 * INR j -> likely nu (explore w steps batch level)
    (fun visits => walked visits /\ forall v, In v visits -> bad w (mean nu) (e / 24) v = false) (12000 * rare j).
  Proof.
    intros [Batch _]%late_scale Short. pose proof batch_enough.
    apply (likely_on _ _ (walk_likely B w level (e / 24) (INR j / 4) batch Batch ltac:(lra) ltac:(lra) _ _)
      (walk_trace (nu := nu) w level batch Batch _ _)); [| now split].
    pose proof (exp_rare j) as Rare. replace (- (INR j / 5)) with (INR j / 20 + - (INR j / 4)) in Rare by lra.
    rewrite exp_plus in Rare. pose proof (exp_ineq1_le (INR j / 20)). pose proof (exp_pos (- (INR j / 4))). nra.
  Qed.

  (* A long one seldom has many at the base scale. *)
  Lemma long_walk : (9 <= j)%nat -> 100 * INR j <= INR steps -> likely nu (explore w steps batch level)
    (fun visits => walked visits /\ 4 * bad_steps w (mean nu) base visits < 3/4 * INR steps - 1) (12000 * rare j).
  Proof.
    intros [Batch _]%late_scale Long. destruct (base_tolerance_enough batch sigma Batch ltac:(lra)) as [Base Scale].
    eapply (likely_on (P := fun visits => 4 * bad_steps w (mean nu) base visits < 3/4 * INR steps - 1));
      [| apply (walk_trace (nu := nu)), Batch | apply Rle_refl | now split].
    apply (likely_markov B (g := fun visits =>
      exp (1/24 - INR steps / 32) * exp (bad_steps w (mean nu) base visits / 6))).
    - apply (expect_via B (exp (1/24 - INR steps / 32)) (walk_bad_exp B w level batch Batch base Base Scale _ _));
        [left; apply exp_pos |]. intros visits. rewrite <- (exp_plus _ (INR steps * _)).
      pose proof (exp_le (1/24 - INR steps / 32 + INR steps * (1/32 - 1/500)) (1 + - (INR j / 5)) ltac:(lra)) as L.
      rewrite (exp_plus 1) in L. pose proof exp_le_3. pose proof (exp_rare j). pose proof (exp_pos (- (INR j / 5))).
      nra.
    - intros visits. rewrite <- exp_plus. set (z := _ + _). pose proof (exp_pos z). pose proof (exp_ineq1_le z).
      unfold z in *. lra.
  Qed.

  Theorem count_below_likely :
    likely nu (count_below w T level sigma) (splits w (mean nu) level (e / 8)) (12000 * rare j).
  Proof.
    destruct (Nat.lt_ge_cases j 9) as [Early | Late]; [apply (likely_anyhow B), rare_early, Early |].
    destruct (late_scale Late) as [_ Base]. pose proof (walk_length_long (size w)) as Long.
    pose proof (walk_length_depth (size w)) as Depth. fold steps in Long, Depth.
    destruct (Rle_dec (INR steps) (100 * INR j)) as [Short |].
    - apply (likely_last B (short_walk Late Short)); [lra |]. intros visits [[Length Trace] Good].
      rewrite <- Length in Long, Depth.
      apply (always_then (no_bad_step _ _ _ _ base Size Trace ltac:(lra) Long Depth (e / 24) ltac:(lra) Good)).
      intros k. apply between_splits. lra.
    - apply (likely_last B (long_walk Late ltac:(lra))); [lra |]. intros visits [[Length Trace] Few].
      rewrite <- Length in Long, Depth, Few.
      apply (always_then (few_bad_steps _ _ _ _ base Size Trace ltac:(lra) Long Depth Few)).
      intros k. apply between_splits. lra.
  Qed.

  Theorem count_below_first : (2 <= size w <= 3)%nat ->
    (forall place, (place < size w - 1)%nat -> level + e / 8 < mean nu (arm_at w place)) ->
    likely nu (count_below w T level sigma) (fun c => c = 0%nat) (12000 * rare j).
  Proof.
    intros [Two Three] High. replace (e / 8) with (3 * (e / 24)) in High by lra.
    destruct (Nat.lt_ge_cases j 9) as [Early | Late]; [apply (likely_anyhow B), rare_early, Early |].
    destruct (late_scale Late) as [_ Base]. pose proof (walk_length_long (size w)) as Long.
    pose proof (walk_length_depth (size w)) as Depth. pose proof (walk_length_log _ 3 Three (le_n _)) as Short.
    fold steps in Long, Depth, Short. pose proof (ln_upper (INR 3)). pose proof (le_INR _ _ Late).
    apply (likely_last B (short_walk Late ltac:(simpl INR in *; lra))); [lra |]. intros visits [[Length Trace] Good].
    destruct (stays_left w _ level (e / 24) Two ltac:(lra) High visits [root w] _ eq_refl ltac:(lia) Trace Good)
      as [Trace' Good']. rewrite <- Length in Long, Depth.
    apply (always_then (no_bad_step (without_last w) _ _ _ base Size Trace' ltac:(lra) Long Depth
      (e / 24) ltac:(lra) Good')).
    intros k Between%(between_splits _ _ _ _ _ _ (Rle_refl _)). exact (splits_first _ _ _ _ Two High _ Between).
  Qed.
End Tail.
