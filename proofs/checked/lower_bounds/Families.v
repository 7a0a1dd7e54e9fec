(* No strategy with a small budget wins on a whole family of problems near the threshold, for three kinds of family.
   Problems whose good answers are disjoint are compared with the flat one, as in Fano's argument. One raised arm is
   hard since each pull informs on one problem. All 2^K signs are compared with one sign flipped, on average. *)
Require Export ChangeOfMeasure.
From Coq Require Import FunctionalExtensionality.

(* A profile f stands for the means tau + gap f. *)
Definition profile (f : nat -> R) := forall k, -1 <= f k <= 1.
Definition signs (q : labels) k : R := if q k then 1 else -1.

Lemma signs_profile q : profile (signs q).
Proof. intros k. unfold signs. destruct (q k); lra. Qed.

(* Two profiles clash if no answer can be good for both. *)
Definition clash K (f g : nat -> R) :=
  exists k, (k < K)%nat /\ (1/2 <= f k /\ g k <= -1/2 \/ 1/2 <= g k /\ f k <= -1/2).

(* The mean of F over all the labellings of n arms. *)
Definition relabel (q : labels) j b : labels := fun k => if (k =? j)%nat then b else q k.
Definition toggle j (q : labels) := relabel q j (negb (q j)).
Fixpoint cube n (F : labels -> R) : R :=
  match n with
  | O => F (fun _ => false)
  | S j => (cube j (fun q => F (relabel q j true)) + cube j (fun q => F (relabel q j false))) / 2
  end.

Lemma cube_max n : forall F c, (forall q, F q <= c) -> cube n F <= c.
Proof.
  induction n; simpl; intros F c H; auto.
  pose proof (IHn _ c (fun q => H (relabel q n true))). pose proof (IHn _ c (fun q => H (relabel q n false))). lra.
Qed.

Lemma cube_linear n a b : forall F G, cube n (fun q => a * F q + b * G q) = a * cube n F + b * cube n G.
Proof. induction n; simpl; intros; [| rewrite !IHn]; lra. Qed.

Lemma cube_sum n m : forall F : nat -> labels -> R,
  cube n (fun q => sum m (fun j => F j q)) = sum m (fun j => cube n (F j)).
Proof.
  induction n; simpl; intros F; auto. rewrite !IHn. clear IHn. induction m; simpl; lra.
Qed.

Lemma cube_toggle n j : (j < n)%nat -> forall F, cube n (fun q => F (toggle j q)) = cube n F.
Proof.
  induction 1 as [| n Hj IH]; intros F; simpl.
  - rewrite Rplus_comm. do 2 f_equal; f_equal; extensionality q; f_equal; extensionality k;
      unfold toggle, relabel; compare_nats; reflexivity.
  - f_equal. f_equal; symmetry; rewrite <- IH; f_equal; extensionality q; f_equal; extensionality k;
      unfold toggle, relabel; compare_nats; reflexivity.
Qed.

(* The arithmetic at the end of Fano's argument. *)
Lemma fano_numbers n info : 2 <= n -> info <= n * ln n / 20 ->
  sqrt n - 1 + info < n * (ln (sqrt n) * (49/50)).
Proof.
  intros Hn H. pose proof (sqrt_sqrt n ltac:(lra)) as Square. pose proof (sqrt_lt_R0 n ltac:(lra)).
  pose proof (ln_from_2 n Hn). replace (ln (sqrt n)) with (ln n / 2) by (rewrite <- Square at 1; rewrite ln_mult; lra).
  pose proof (pow2_ge_0 (sqrt n - 2)). nra.
Qed.

Lemma root_from_1 n : 1 <= n -> 1 <= sqrt n.
Proof. intros. rewrite <- sqrt_1. apply sqrt_le_1_alt. auto. Qed.

Section Families.
  Variables (tau x : R) (K T : nat) (p : strategy).
  Hypotheses (Htau : 0 < tau < 1) (Hx : 0 < x <= 1/2) (Valid : valid K T p).

  Definition gap := tau * (1 - tau) * x.
  Definition lift (f : nat -> R) k := tau + gap * f k.
  Definition good f := loses_under tau (lift f) K (gap / 2).
  Definition wins f := 49/50 <= Pr (lift f) p (good f).

  Lemma gap_pos : 0 < gap.
  Proof. unfold gap. repeat apply Rmult_lt_0_compat; lra. Qed.

  Lemma lift_range f k : profile f -> tau / 2 <= lift f k <= (1 + tau) / 2.
  Proof.
    intros F. specialize (F k). pose proof gap_pos. assert (0 < tau * (1 - tau)) by nra.
    assert (gap <= tau * (1 - tau) / 2) by (unfold gap; nra). unfold lift. nra.
  Qed.

  Lemma lift_chi f g k : profile g -> chi (lift f k) (lift g k) <= x ^ 2 * (f k - g k) ^ 2.
  Proof.
    intros G. pose proof (lift_range g k G). set (v := tau * (1 - tau)).
    assert (0 < v <= 1/4) by (pose proof (pow2_ge_0 (tau - 1/2)); unfold v; nra).
    assert (v / 4 <= lift g k * (1 - lift g k)) by (unfold v; nra).
    apply div_le; [lra |].
    replace ((lift f k - lift g k) ^ 2) with (x ^ 2 * (f k - g k) ^ 2 * v ^ 2) by (unfold lift, gap, v; ring).
    apply Rmult_le_compat_l; [apply Rmult_le_pos; apply pow2_ge_0 | nra].
  Qed.

  Lemma wins_of_regret f : expect (coins (lift f)) p (loss tau (lift f) K) <= gap / 100 -> wins f.
  Proof.
    intros H. pose proof gap_pos. pose proof (regret_from_misses tau (lift f) K (gap / 2) p). unfold wins, good. nra.
  Qed.

  Lemma clash_disjoint f g q : clash K f g -> good f q = true -> good g q = true -> False.
  Proof.
    intros (k & Hk & H). unfold good, loses_under. do 2 destruct (Rlt_dec _ _); try discriminate. intros _ _.
    pose proof (error_le_loss tau (lift f) K q k Hk) as F. pose proof (error_le_loss tau (lift g) K q k Hk) as G.
    pose proof gap_pos. unfold lift at 1 in F. unfold lift at 1 in G. destruct (q k), H; simpl in *; nra.
  Qed.

  Definition information f g := spent (lift f) p (fun k => x ^ 2 * (f k - g k) ^ 2).

  Lemma win_transfer f g m : profile f -> profile g -> 1 <= m -> wins f ->
    ln m * (49/50) <= (m - 1) * Pr (lift g) p (good f) + information f g.
  Proof.
    intros F G Hm W. apply Rle_trans with (ln m * Pr (lift f) p (good f)).
    - apply Rmult_le_compat_l; auto. rewrite <- ln_1. apply ln_le; lra.
    - apply event_transfer; [| | intros; apply lift_chi, G | lra]; intros k;
        [pose proof (lift_range f k F) | pose proof (lift_range g k G)]; lra.
  Qed.

  (* Each pull informs on one toggle only. *)
  Lemma toggles_information q : sum K (fun j => information (signs q) (signs (toggle j q))) <= 4 * x ^ 2 * INR T.
  Proof.
    unfold information. rewrite spent_sum. apply spent_le_budget with K; [nra | | exact Valid]. intros k.
    apply Rle_trans with (sum K (fun j => 4 * x ^ 2 * bit (k =? j)%nat + 0 * 0)).
    - apply sum_le. intros j _. unfold signs, toggle, relabel. compare_nats; subst; destruct (q _); simpl; lra.
    - rewrite (sum_linear K _ _ _ (fun _ => 0)). enough (sum K (fun j => bit (k =? j)%nat) <= 1) by nra.
      apply sum_disjoint. intros i j. compare_nats.
  Qed.

  Lemma signs_clash q q' k : (k < K)%nat -> q k <> q' k -> clash K (signs q) (signs q').
  Proof. intros Hk H. exists k. split; auto. unfold signs. destruct (q k), (q' k); try congruence; lra. Qed.

  (* N problems that clash in pairs need log N / x^2 pulls. *)
  Lemma packing N (f : nat -> nat -> R) : (2 <= N)%nat -> x ^ 2 * INR T <= ln (INR N) / 20 ->
    (forall j, profile (f j)) -> (forall i j, (i < j < N)%nat -> clash K (f i) (f j)) -> ~ forall j, wins (f j).
  Proof.
    intros HN Cost F Clash W. apply le_INR in HN. simpl in HN. pose proof (root_from_1 (INR N) ltac:(lra)) as Root.
    assert (Each : forall j, (j < N)%nat -> ln (sqrt (INR N)) * (49/50) <=
      (sqrt (INR N) - 1) * Pr (lift (fun _ => 0)) p (good (f j)) + x ^ 2 * INR T * 1).
    { intros j _. eapply Rle_trans; [apply (win_transfer (f j) (fun _ => 0)); auto; intros k; lra |].
      apply Rplus_le_compat_l. rewrite Rmult_1_r. apply spent_le_budget with K; [nra | | exact Valid].
      intros k. specialize (F j k). assert ((f j k - 0) ^ 2 <= 1) by nra. nra. }
    apply sum_le in Each. rewrite (sum_linear N _ _ _ (fun _ => 1)), !sum_const in Each.
    pose proof (Pr_disjoint (lift (fun _ => 0)) p N (fun j => good (f j))
      (fun q i j H => clash_disjoint _ _ q (Clash i j H))).
    pose proof (fano_numbers (INR N) (INR N * (x ^ 2 * INR T)) ltac:(lra) ltac:(nra)). nra.
  Qed.

  (* To find one raised arm needs K / x^2 pulls. *)
  Lemma spikes : (0 < K)%nat -> x ^ 2 * INR T <= INR K / 100 ->
    wins (signs (fun _ => false)) -> ~ forall j, (j < K)%nat -> wins (signs (toggle j (fun _ => false))).
  Proof.
    set (flat := fun _ : nat => false). intros HK Cost W0 W. apply lt_0_INR in HK.
    enough (Each : forall j, (j < K)%nat -> 1/2 <= information (signs flat) (signs (toggle j flat))).
    { apply sum_le in Each. rewrite sum_const in Each. pose proof (toggles_information flat). lra. }
    intros j Hj. specialize (W j Hj). set (spike := signs (toggle j flat)) in *.
    pose proof (win_transfer _ spike 2 (signs_profile _) (signs_profile _) ltac:(lra) W0). pose proof (ln_from_2 2).
    enough (Pr (lift spike) p (good (signs flat)) + Pr (lift spike) p (good spike) <= 1) by (unfold wins in W; lra).
    unfold Pr. rewrite <- expect_plus. apply (expect_max (coins_bounded _)). intros q.
    destruct (good (signs flat) q) eqn:A, (good spike q) eqn:B; simpl; try lra.
    destruct (clash_disjoint (signs flat) spike q); auto.
    apply signs_clash with j; auto. unfold toggle, relabel. compare_nats. discriminate.
  Qed.

  (* To get every sign right needs K log K / x^2 pulls. *)
  Lemma all_signs : (2 <= K)%nat -> x ^ 2 * INR T <= INR K * ln (INR K) / 100 -> ~ forall q, wins (signs q).
  Proof.
    intros HK Cost W. apply le_INR in HK. simpl in HK. pose proof (root_from_1 (INR K) ltac:(lra)) as Root.
    set (m := sqrt (INR K)) in *.
    set (stale := fun j q => Pr (lift (signs (toggle j q))) p (good (signs q))).
    set (info := fun j q => information (signs q) (signs (toggle j q))).
    assert (Each : forall j, (j < K)%nat -> ln m * (49/50) <= (m - 1) * cube K (stale j) + 1 * cube K (info j)).
    { intros j _. enough (L : cube K (fun q => (1 - m) * stale j q + -1 * info j q) <= - (ln m * (49/50)))
        by (rewrite cube_linear in L; lra).
      apply cube_max. intros q. unfold stale, info.
      pose proof (win_transfer _ _ m (signs_profile q) (signs_profile (toggle j q)) Root (W q)). lra. }
    apply sum_le in Each. rewrite sum_linear, sum_const in Each.
    assert (Info : sum K (fun j => cube K (info j)) <= 4 * x ^ 2 * INR T)
      by (rewrite <- cube_sum; apply cube_max, toggles_information).
    assert (Stale : sum K (fun j => cube K (stale j)) <= 1).
    { apply Rle_trans with (sum K (fun j => cube K (fun q => Pr (lift (signs q)) p (good (signs (toggle j q)))))).
      - apply sum_le. intros j Hj. rewrite <- (cube_toggle K j Hj). right. f_equal. extensionality q. unfold stale.
        do 3 f_equal. extensionality k. unfold toggle, relabel. compare_nats; subst; auto using Bool.negb_involutive.
      - rewrite <- cube_sum. apply cube_max. intros q. apply Pr_disjoint. intros a i j H.
        apply clash_disjoint, signs_clash with j; [lia |]. unfold toggle, relabel. compare_nats.
        destruct (q j); discriminate. }
    pose proof (ln_from_2 (INR K) ltac:(lra)).
    pose proof (fano_numbers (INR K) (4 * x ^ 2 * INR T) ltac:(lra) ltac:(nra)) as Fano. fold m in Fano. nra.
  Qed.
End Families.

(* A lower bound follows if no strategy with H / 100 x^2 pulls wins on every profile of the shape. *)
Lemma lower_bound_of_family (C : shape) H tau K T : 0 < tau < 1 -> (1 <= T)%nat -> 0 < H (INR K) ->
  (forall f g, 0 < g -> C K f -> C K (fun k => tau + g * f k)) ->
  (forall x p, 0 < x <= 1/2 -> valid K T p -> x ^ 2 * INR T <= H (INR K) / 100 ->
    ~ forall f, profile f -> C K f -> wins tau x K p f) ->
  lower_bound C tau K T (1/1000 * (tau * (1 - tau)) * rate H K T).
Proof.
  intros Htau HT HH Affine Family. apply lt_0_INR in HT. apply lower_bound_on_coins. intros p Valid Regret.
  assert (P : 0 < H (INR K) / INR T) by (apply Rdiv_lt_0_compat; auto).
  pose proof (sqrt_lt_R0 _ P). pose proof (pow2_sqrt _ (Rlt_le _ _ P)).
  assert (Hx : 0 < rate H K T / 10 <= 1/2) by (unfold rate; cases).
  apply (Family _ p Hx Valid).
  - assert (rate H K T ^ 2 <= H (INR K) / INR T) by (unfold rate; cases; nra).
    replace (H (INR K)) with (H (INR K) / INR T * INR T) by (field; lra). nra.
  - intros f F Cf. apply wins_of_regret; auto. eapply Rle_trans; [left; apply Regret | unfold gap; lra].
    + intros k. pose proof (lift_range _ _ Htau Hx f k F). lra.
    + apply Affine; auto using gap_pos.
Qed.
