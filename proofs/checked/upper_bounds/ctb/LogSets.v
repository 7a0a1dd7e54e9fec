(* One search of a log-set moves an end of CTB's interval up a concave slope, and passes no arm that is high.
   MTB's tail places the level between two offsets, and concavity bounds the means up to twice an offset. *)
Require Export CTB MTBTail.

Lemma offset_at_most span place : (offset span place <= span)%nat.
Proof. unfold offset. compare_nats. Qed.

Lemma offset_grows span i j : (i <= j)%nat -> (offset span i <= offset span j)%nat.
Proof. intros H. pose proof (Nat.pow_le_mono_r 2 (i - 1) (j - 1)). unfold offset. compare_nats. Qed.

Lemma offset_doubles span place : (offset span place <= Nat.max 1 (2 * offset span (place - 1)))%nat.
Proof.
  unfold offset. destruct place as [| [| place]]; cbn [Nat.eqb Nat.sub Nat.pow]; rewrite ?Nat.sub_0_r; lia.
Qed.

Lemma offset_last o direction width (span := (width - width / 2)%nat) :
  offset span (size (log_set o direction width) - 1) = span.
Proof.
  cbn [log_set size]. fold span. destruct (Nat.eqb_spec span 0) as [-> |]; [reflexivity |].
  pose proof (proj2 (Nat.log2_up_le_pow2 span _ ltac:(lia)) (le_n _)). unfold offset. simpl. rewrite Nat.sub_0_r. lia.
Qed.

Lemma log_set_size o direction width : (0 < size (log_set o direction width))%nat.
Proof. cbn [log_set size]. compare_nats. Qed.

(* g is the mean at each distance from one end. Both ends are over lo, and the peak is over it by nearly e. *)
Section Slope.
  Variables (g : nat -> R) (width peak : nat) (lo e : R).
  Hypotheses (Concave : concave (S width) g) (Peak : (peak <= width)%nat) (He : 0 < e)
    (Near : lo <= g 0%nat) (Far : lo <= g width) (High : lo + 27/28 * e <= g peak).
  Let span := (width - width / 2)%nat.

  Definition good_end t := (t <= peak)%nat /\ lo + e / 8 <= g t /\ (t = 0%nat \/ g (t - 1)%nat <= lo + 3/4 * e).

  (* Only here can a log-set reach a low arm beyond the peak. *)
  Definition overshoots := peak = 0%nat /\ (width = 1 \/ width = 3)%nat.

  Lemma high_after t : (peak <= t <= width /\ 2 * (width - peak) <= 5 * (width - t))%nat -> lo + 3/8 * e < g t.
  Proof. intros H. pose proof (gain_left 2 5 _ g width t peak lo Concave ltac:(lia) Far). simpl in *. lra. Qed.

  Lemma low_early t : ~ overshoots -> (t <= span)%nat -> g t <= lo + 3/8 * e -> (t < peak /\ t < span)%nat.
  Proof.
    unfold overshoots, span. intros Usual Ht Low. pose proof (halves width).
    destruct (Nat.le_gt_cases peak t); [pose proof (high_after t ltac:(lia)); lra |].
    destruct (Nat.le_gt_cases (width - width / 2) t); [| lia].
    pose proof (gain_right 2 5 _ g 0 t peak lo Concave ltac:(lia) Near). simpl in *. lra.
  Qed.

  Lemma low_to_double t u :
    (t < peak)%nat -> g t <= lo + 3/8 * e -> (u <= 2 * t /\ u <= width)%nat -> g u <= lo + 3/4 * e.
  Proof.
    intros Ht Low Hu. destruct (Nat.le_ge_cases u t).
    - pose proof (concave_hill _ _ Concave u t peak ltac:(lia) ltac:(lia)). cases.
    - pose proof (gain_right 1 2 _ g 0 t u lo Concave ltac:(lia) Near). simpl in *. lra.
  Qed.

  Lemma splits_good c (w := log_set 0 Nat.add width) : ~ overshoots -> splits w g (lo + e / 4) (e / 8) c ->
    good_end (offset span (Nat.min c (size w - 1))).
  Proof.
    intros Usual [Above Below]. pose proof (log_set_size 0 Nat.add width) as Size.
    pose proof (offset_last 0 Nat.add width) as Last. cbv zeta in Last. fold w span in Size, Last.
    change (arm_at w) with (offset span) in *. pose proof (offset_at_most span c).
    assert ((c < size w /\ offset span c <= peak)%nat /\
      (offset span c = 0%nat \/ g (offset span c - 1)%nat <= lo + 3/4 * e))
      as [[Inside Before] Passed].
    { destruct Below as [-> | (j & J & Low)]; [cbn; repeat split; auto; lia |].
      destruct (low_early (offset span j) Usual (offset_at_most _ _) ltac:(lra)) as [Early Short].
      pose proof (offset_grows span (c - 1) j ltac:(lia)). pose proof (offset_doubles span c).
      pose proof (fun u => low_to_double (offset span j) u Early ltac:(lra)) as Double. repeat split.
      - destruct (Nat.eq_dec j (size w - 1)) as [-> |]; lia.
      - destruct (Nat.le_gt_cases (offset span c) peak); auto. specialize (Double peak ltac:(lia)). lra.
      - right. apply Double. lia. }
    rewrite Nat.min_l by lia. repeat split; auto. destruct Above as [| (i & [I%(offset_grows span) _] & Up)]; [lia |].
    pose proof (concave_hill _ _ Concave (offset span i) (offset span c) peak ltac:(lia) ltac:(lia)). cases.
  Qed.
End Slope.

Theorem refine_likely nu o direction width peak lo e sigma T j (g := fun t => mean nu (direction o t))
  (w := log_set o direction width) : bounded nu -> concave (S width) g -> (peak <= width)%nat -> 0 < e ->
  lo <= g 0%nat -> lo <= g width -> lo + 27/28 * e <= g peak ->
  1/2 <= sigma -> 128 * (4 * sigma ^ 2 * INR j) <= INR (T / (3 * walk_length (size w))) * e ^ 2 ->
  likely nu (refine w T (lo + e / 4) sigma) (fun arm => exists t, arm = direction o t /\ good_end g peak lo e t)
    (12000 * rare j).
Proof.
  intros B C Peak He Near Far High Sigma Enough. pose proof (log_set_size o direction width) as Size.
  assert (Cases : overshoots width peak \/ ~ overshoots width peak) by (unfold overshoots; lia).
  destruct Cases as [[-> Narrow] | Usual].
  - eapply (likely_last B); [apply (count_below_first B w _ e sigma T j Size He Sigma Enough) | lra |].
    + destruct Narrow as [-> | ->]; cbn; lia.
    + intros place Place. replace (_ + e / 8) with (lo + 3/8 * e) by lra. apply (high_after g width 0); auto.
      destruct Narrow as [-> | ->], place as [| [|]]; cbn in *; lia.
    + intros c ->. exists 0%nat. repeat split; auto. lra.
  - apply (likely_last B (count_below_likely B w _ e sigma T j Size He Sigma Enough)); [lra |]. intros c Splits.
    eexists. split; [reflexivity | apply splits_good; auto].
Qed.
