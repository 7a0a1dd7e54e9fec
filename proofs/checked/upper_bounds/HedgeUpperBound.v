(* On increasing arms and with the threshold 1/2, Hedge's regret is at most sqrt (log (K + 1) / 2T).
   The potential is minus the logarithm of the true cut's weight. It starts at log (K + 1), and is never negative.
   By Hoeffding's lemma a round lowers its mean by eta times the loss of that round's median cut, less eta^2 / 8. *)
Require Export HedgeTree Hoeffding Shapes.

Lemma play_rounds_valid K eta tau n : forall t cut, valid K n (play_rounds K eta tau n t cut).
Proof.
  induction n; intros t last; [exact I |]. cbn [play_rounds]. destruct (median_cut _ _ _ _) as [[cut before] own].
  apply (valid_then (n := 1%nat)); [| lia | intros; simpl; rewrite Nat.sub_0_r; apply IHn].
  intros heads. unfold learn_from. destruct (_ && _) eqn:Inside; simpl; auto. repeat split; lia.
Qed.

Lemma hedge_valid sigma K T tau : (1 <= T)%nat -> valid K T (hedge sigma K T tau).
Proof.
  intros HT. apply (valid_then_on (random_below_range T) 0%nat); [apply random_below_free | lia |]. intros moment M.
  apply (valid_then (play_rounds_valid _ _ _ _ _ _)); [lia | easy].
Qed.

Lemma true_cut K mu tau : monotone K mu ->
  exists best, (best <= K)%nat /\ forall k, (k < K)%nat -> if (best <=? k)%nat then tau <= mu k else mu k <= tau.
Proof.
  induction K as [| K IH]; intros Mono; [exists 0%nat; split; lia |]. destruct (Rle_dec (mu K) tau).
  - exists (S K). split; auto. intros k Hk. compare_nats. pose proof (monotone_le _ mu k K Mono ltac:(lia)). lra.
  - destruct IH as (best & Best & Sides); [intros k Hk; apply Mono; lia |]. exists best. split; auto. intros k Hk.
    destruct (Nat.eq_dec k K) as [-> |]; [compare_nats; lra | apply Sides; lia].
Qed.

Lemma sum_first n f : sum (S n) f = f 0%nat + sum n (fun k => f (S k)).
Proof. induction n; simpl in *; lra. Qed.

Section Rounds.
  Variables (nu : problem) (K best : nat) (eta : R).
  Notation mu := (mean nu).
  Hypotheses (B : bounded nu) (Mono : monotone K mu) (Eta : 0 <= eta) (Arms : (1 <= K)%nat) (Best : (best <= K)%nat)
    (Sides : forall k, (k < K)%nat -> if (best <=? k)%nat then 1/2 <= mu k else mu k <= 1/2).

  Definition sound t := shares_add_up t /\ leaves t = (K + 1)%nat.
  Definition potential t := - log_weight t best.
  Definition cut_loss cut := loss (1/2) mu K (range cut K).

  (* How much more the true cut gains from an arm than the cuts do on average, halved.
     A cut gains the sample less 1/2 if it labels the arm above, and loses as much if not. *)
  Definition edge t k := (bit (best <=? k)%nat - mass t (S k)) * (mu k - 1/2).
  Definition edge_at t (place : Z) := if (0 <=? place)%Z && (place <? Z.of_nat K)%Z then edge t (Z.to_nat place) else 0.

  Lemma learning_sound t place : sound t -> always (learn_from K eta (1/2) t place) sound.
  Proof.
    intros [Shares Size]. unfold learn_from. destruct (_ && _) eqn:Inside; [intros y | easy].
    pose proof (favour_above_spec (2 * eta * (y - 1/2)) t Shares (Z.to_nat place) ltac:(lia)) as Spec.
    destruct (favour_above _ _ _). split; simpl; intuition congruence.
  Qed.

  Lemma learning_potential t place : sound t ->
    expect nu (learn_from K eta (1/2) t place) potential <= potential t - 2 * eta * edge_at t place + eta ^ 2 / 8.
  Proof.
    intros [Shares Size]. unfold learn_from, edge_at. destruct (_ && _) eqn:Inside; cbn [expect]; [| nra].
    set (k := Z.to_nat place). set (slope := 2 * eta * (mass t (S k) - bit (best <=? k)%nat)).
    eapply Rle_trans; [apply (E_under_line slope (potential t - slope / 2 + eta ^ 2 / 8)); auto |].
    2: unfold edge, slope; lra.
    intros y Y. pose proof (favour_above_spec (2 * eta * (y - 1/2)) t Shares k ltac:(lia)) as Spec.
    destruct (favour_above _ _ _) as [t' growth], Spec as (_ & _ & Growth & Each).
    pose proof (coin_hoeffding _ (mass_range t Shares (S k)) (2 * eta * (y - 1/2))) as Small.
    rewrite <- Growth in Small. apply ln_le in Small; [rewrite !ln_exp in Small | apply exp_pos].
    assert (0 <= eta ^ 2 * (y * (1 - y))) by (apply Rmult_le_pos; nra).
    unfold potential, slope. cbn [fst]. rewrite Each by lia. destruct (best <=? k)%nat; cbn [bit]; lra.
  Qed.

  Lemma cut_loss_le cut r : 0 <= r -> ((0 < cut)%nat -> mu (cut - 1) - 1/2 <= r) ->
    ((cut < K)%nat -> 1/2 - mu cut <= r) -> (cut <= K)%nat -> cut_loss cut <= r.
  Proof.
    clear Best Sides. intros R Below Above Cut. apply loss_le; auto. intros k Hk. unfold range. compare_nats; simpl.
    - pose proof (monotone_le K mu cut k Mono ltac:(lia)). specialize (Above ltac:(lia)). lra.
    - pose proof (monotone_le K mu k (cut - 1) Mono ltac:(lia)). specialize (Below ltac:(lia)). lra.
  Qed.

  (* The toss puts half of the weight on each side of the arm, on average. So the true cut gains the median's loss. *)
  Lemma median_edge t cut p : sound t -> (cut <= K)%nat -> 0 <= p <= 1 ->
    p * mass t cut + (1 - p) * mass t (S cut) = 1/2 ->
    cut_loss cut <= 2 * (p * edge_at t (Z.of_nat cut - 1) + (1 - p) * edge_at t (Z.of_nat cut)).
  Proof.
    intros [Shares Size] Cut P Half. pose proof (mass_range t Shares cut). pose proof (mass_range t Shares (S cut)).
    assert (Left : edge_at t (Z.of_nat cut - 1) = (bit (best <? cut)%nat - mass t cut) * (mu (cut - 1) - 1/2)).
    { unfold edge_at, edge. destruct (_ && _) eqn:Inside; [| rewrite mass_none by lia; compare_nats; simpl; lra].
      replace (Z.to_nat _) with (cut - 1)%nat by lia. replace (S (cut - 1)) with cut by lia. compare_nats; auto. }
    set (next := Nat.min cut (K - 1)).
    assert (Right : edge_at t (Z.of_nat cut) = (bit (best <=? cut)%nat - mass t (S cut)) * (mu next - 1/2)).
    { unfold edge_at, edge, next. destruct (_ && _) eqn:Inside; [rewrite Nat2Z.id, Nat.min_l by lia; auto |].
      rewrite mass_all by (auto; lia). compare_nats. simpl. lra. }
    rewrite Left, Right. pose proof (monotone_le K mu (cut - 1) next Mono ltac:(lia)) as Rise.
    assert (0 <= p * mass t cut /\ 0 <= (1 - p) * mass t (S cut) /\ 0 <= (1 - p) * (1 - mass t (S cut))) by nra.
    generalize (Sides (cut - 1)%nat ltac:(lia)), (Sides next ltac:(lia)). clear Left Right.
    destruct (lt_eq_lt_dec best cut) as [[Early | ->] | Late].
    - compare_nats. intros X Y. apply cut_loss_le; auto; [| | intros; replace cut with next at 1 by lia]; simpl; nra.
    - assert (Low : cut = 0%nat /\ mass t cut = 0 \/ (0 < cut)%nat) by (destruct cut; auto using mass_none with arith).
      assert (High : cut = K /\ mass t (S cut) = 1 \/ (cut < K)%nat)
        by (destruct (Nat.eq_dec cut K); [left; split; auto; apply mass_all; auto | right]; lia).
      intros X Y. apply Rle_trans with 0.
      + apply cut_loss_le; auto; [lra | |]; intros ?; [revert X | revert Y; replace next with cut by lia];
          compare_nats; lra.
      + revert X Y. destruct Low as [[? ->] | ?], High as [[? ->] | ?]; compare_nats; simpl; nra.
    - compare_nats. replace next with cut in * by lia. intros X Y. apply cut_loss_le; auto; simpl; nra.
  Qed.

  Theorem rounds_loss n : forall t last, sound t ->
    eta * sum n (fun moment => expect nu (play_rounds K eta (1/2) (S moment) t last) cut_loss)
    <= potential t + INR n * (eta ^ 2 / 8).
  Proof.
    induction n; intros t last Sound;
      [pose proof (log_weight_negative t (proj1 Sound) best); unfold potential; simpl; lra |].
    destruct (median_cut_spec t (proj1 Sound) 0 0 1) as (cut & b & o & Median & Cut & Own & Half & Before & After);
      [lra .. |].
    set (p := (b + o - 1/2) / o). assert (P : 0 <= p <= 1) by (split; [apply le_div | apply div_le]; lra).
    set (round := Toss p (fun heads => learn_from K eta (1/2) t (if heads then Z.of_nat cut - 1 else Z.of_nat cut)%Z)).
    assert (Step : forall m, expect nu (play_rounds K eta (1/2) (S m) t last) cut_loss =
      expect nu round (fun t' => expect nu (play_rounds K eta (1/2) m t' cut) cut_loss))
      by (intros; cbn [play_rounds]; rewrite Median; apply expect_then).
    assert (Gain : expect nu round potential <= potential t - eta * cut_loss cut + eta ^ 2 / 8).
    { assert (Balance : p * mass t cut + (1 - p) * mass t (S cut) = 1/2).
      { replace (mass t cut) with b by lra. replace (mass t (S cut)) with (b + o) by lra. unfold p. field. lra. }
      pose proof (median_edge t cut p Sound ltac:(destruct Sound; lia) P Balance).
      pose proof (learning_potential t (Z.of_nat cut - 1) Sound).
      pose proof (learning_potential t (Z.of_nat cut) Sound).
      cbn [round expect]. rewrite chance_same by auto. nra. }
    rewrite (sum_same _ _ _ Step), sum_first, <- (expect_sum B), S_INR.
    change (fun t' => expect nu (play_rounds K eta (1/2) 0 t' cut) cut_loss) with (fun _ : tree => cut_loss cut).
    rewrite expect_const, Rmult_plus_distr_l, <- expect_scale by auto.
    assert (Next : always round sound) by (intros heads; apply learning_sound, Sound).
    pose proof (expect_le_on B _ _ _ _ Next (fun t' => IHn t' cut)) as Rest. cbv beta in Rest.
    rewrite expect_plus, expect_const in Rest by auto. lra.
  Qed.
End Rounds.

Theorem hedge_guarantee K T : (1 <= K)%nat -> (1 <= T)%nat ->
  guarantees (hedge (1/2) K T (1/2)) monotone (1/2) K T (sqrt (ln (INR K + 1) / (2 * INR T))).
Proof.
  intros HK HT. split; [apply hedge_valid, HT |]. intros nu B Mono.
  destruct (true_cut K _ (1/2) Mono) as (best & Best & Sides). pose proof (lt_0_INR _ HT).
  pose proof (le_INR _ _ HK). pose proof (ln_from_2 (INR K + 1) ltac:(simpl in *; lra)).
  assert (P : 0 < ln (INR K + 1) / (2 * INR T)) by (apply Rdiv_lt_0_compat; lra).
  pose proof (sqrt_lt_R0 _ P) as R. pose proof (pow2_sqrt _ (Rlt_le _ _ P)) as Square. set (r := sqrt _) in *.
  assert (Log : ln (INR K + 1) = 2 * INR T * r ^ 2) by (rewrite Square; field; lra).
  unfold regret, hedge. replace (2 * _ / INR T) with ((2 * r) ^ 2) by (rewrite Log; field; lra).
  rewrite sqrt_pow2 by lra. replace (2 * r / (1/2)) with (4 * r) by lra.
  destruct (even_tree_spec (Nat.log2_up (K + 1)) (K + 1)) as (Shares & Size & Even).
  { split; [lia | apply Nat.log2_up_le_pow2; lia]. }
  pose proof (rounds_loss nu K best (4 * r) B Mono ltac:(lra) HK Best Sides T _ 0%nat (conj Shares Size)) as Total.
  unfold potential in Total. rewrite Even, plus_INR, <- (random_below_mean nu) in Total. change (INR 1) with 1 in Total.
  rewrite expect_then. erewrite expect_same by (intros; apply expect_then).
  apply Rmult_le_reg_l with (4 * r * INR T); [nra |]. rewrite Rmult_assoc. apply Rle_trans with (1 := Total). lra.
Qed.
