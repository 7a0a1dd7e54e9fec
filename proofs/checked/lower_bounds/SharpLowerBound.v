(* On increasing arms and with the threshold 1/2, no strategy beats (1 - e) sqrt (log K / 2T), once K and T / log K
   are large. Take the K steps from 1/2 - d to 1/2 + d, for d just under that bound. On fair coins, some step's answer
   has a chance of at most 1/K. Chernoff's bound on the likelihood ratio, with a small exponent s, shows that this
   answer is then rare on the step itself. *)
Require Export Coins Hoeffding.

Lemma ln_cubic u : -1 < u -> ln (1 + u) <= u - u ^ 2 / 2 + u ^ 3 / 3.
Proof.
  intros U. set (cubic := fun v : R => (-1 + 1 * v) * (11/6 + (0 + 1 * v) * (-7/6 + 1/3 * v))).
  assert (Slope : forall t, derivable_pt_lim (fun t => cubic (exp t) - (0 + 1 * t)) t ((exp t - 1) ^ 3)).
  { intros t. eapply slope_is; [apply (derivable_pt_lim_minus (fun t => cubic (exp t)) (fun t => 0 + 1 * t)) |].
    - apply (derivable_pt_lim_comp exp cubic); [apply derivable_pt_lim_exp |].
      apply (derivable_pt_lim_mult (fun v => -1 + 1 * v)); [apply slope_line |].
      apply (derivable_pt_lim_plus (fun _ => 11/6)); [apply derivable_pt_lim_const |].
      apply (derivable_pt_lim_mult (fun v => 0 + 1 * v) (fun v => -7/6 + 1/3 * v)); apply slope_line.
    - apply slope_line.
    - cbv beta. lra. }
  destruct (mean_value _ _ (ln (1 + u)) Slope) as (c & Sign & Value). rewrite exp_0, exp_ln in Value by lra.
  assert (Same : 0 <= (exp c - 1) * ln (1 + u)).
  { destruct (total_order_T c 0) as [[C | ->] | C]; [| rewrite exp_0; lra |];
      pose proof (exp_increasing _ _ C) as L; rewrite exp_0 in L; nra. }
  pose proof (Rmult_le_pos _ _ (pow2_ge_0 (exp c - 1)) Same). unfold cubic in Value. lra.
Qed.

(* The mean of the likelihood ratio to the power s, for a coin of mean (1 + u) / 2 against a fair one. *)
Definition ratio_moment s u := (1 + u) / 2 * exp (s * ln (1 + u)) + (1 - u) / 2 * exp (s * ln (1 - u)).

Lemma ratio_moment_small s u : 0 < s <= 1/4 -> u ^ 2 <= s -> ratio_moment s u <= exp (s * u ^ 2 / 2 * (1 + 9 * s)).
Proof.
  intros S Small. assert (U : -1/2 <= u <= 1/2) by nra.
  assert (Each : forall v, -1/2 <= v <= 1/2 ->
    exp (s * ln (1 + v)) <= 1 + s * (v - v ^ 2 / 2 + v ^ 3 / 3) + 4 * s ^ 2 * v ^ 2).
  { intros v V. pose proof (ln_cubic v ltac:(lra)) as Log. set (w := 1 - v / 2 + v ^ 2 / 3).
    replace (_ + v ^ 3 / 3) with (v * w) in * by (unfold w; lra). assert (W : 0 <= w <= 4/3) by (unfold w; nra).
    apply Rle_trans with (exp (s * (v * w))); [apply exp_le; nra |].
    assert (v * w <= 1) by nra. pose proof (exp_near_0 (s * (v * w)) ltac:(nra)).
    pose proof (Rmult_le_compat_l _ (w ^ 2) 2 (pow2_ge_0 (s * v)) ltac:(nra)). lra. }
  apply Rle_trans with (2 := exp_ineq1_le _). unfold ratio_moment.
  pose proof (Rmult_le_compat_l (1 + u) _ _ ltac:(lra) (Each u U)).
  pose proof (Rmult_le_compat_l (1 - u) _ _ ltac:(lra) (Each (- u) ltac:(lra))) as Down.
  change (1 + - u) with (1 - u) in Down. assert (Scale : 0 <= s * u ^ 2) by nra.
  pose proof (Rmult_le_compat_l _ _ _ Scale Small). pose proof (Rmult_le_pos s _ ltac:(lra) Scale). lra.
Qed.

Definition fair (k : nat) := 1/2.

(* Either the likelihood ratio is under exp a, or Markov's inequality on its power s applies. *)
Theorem ratio_transfer {A} mu s growth (event : A -> bool) K p : 0 <= s -> 0 <= growth ->
  (forall k, 0 < mu k < 1 /\ ratio_moment s (2 * mu k - 1) <= exp growth) ->
  forall T a, valid K T p -> Pr mu p event <= exp a * Pr fair p event + exp (INR T * growth - s * a).
Proof.
  intros S G Arms. unfold Pr. induction p as [q | k next IH | c next IH]; intros T a V; cbn [expect].
  - pose proof (exp_pos a). pose proof (exp_pos (INR T * growth - s * a)). pose proof (exp_ineq1_le a).
    pose proof (exp_ineq1_le (INR T * growth - s * a)). pose proof (pos_INR T).
    destruct (event q); cbn [bit]; [destruct (Rle_dec 0 a) |]; nra.
  - destruct V as (_ & HT & V), (Arms k) as [M Moment]. set (rest := exp (INR (T - 1) * growth - s * a)).
    assert (Branch : forall y m, 0 < m -> m / 2 * expect (coins mu) (next y) (fun q => bit (event q)) <=
      exp a / 2 * expect (coins fair) (next y) (fun q => bit (event q)) + rest * (m / 2 * exp (s * ln m))).
    { intros y m P. eapply Rle_trans; [apply Rmult_le_compat_l, (IH y _ (a + - ln m) (V y)); lra |].
      replace (_ - s * (a + - ln m)) with (INR (T - 1) * growth - s * a + s * ln m) by ring.
      rewrite 2 exp_plus, exp_Ropp, exp_ln by auto. fold rest. right. field. lra. }
    pose proof (Branch 1 (1 + (2 * mu k - 1)) ltac:(lra)). pose proof (Branch 0 (1 - (2 * mu k - 1)) ltac:(lra)).
    replace (exp (INR T * _ - _)) with (rest * exp growth)
      by (unfold rest; rewrite <- exp_plus, minus_INR by lia; f_equal; simpl; ring).
    apply (Rmult_le_compat_l rest) in Moment; [| left; apply exp_pos]. unfold ratio_moment in Moment.
    cbn [coins E]. change (fair k) with (1/2). rewrite !chance_same by lra. lra.
  - pose proof (IH true T a (V true)). pose proof (IH false T a (V false)). pose proof (chance_range c). nra.
Qed.

Definition step (d : R) (cut k : nat) := if (cut <=? k)%nat then 1/2 + d else 1/2 - d.

(* Some step is missed but for a small chance. *)
Lemma steps_lower_bound K T s d a : (1 <= K)%nat -> 0 < s <= 1/4 -> 0 < d -> (2 * d) ^ 2 <= s ->
  lower_bound monotone (1/2) K T (d * (1 - exp a / INR K - exp (INR T * (s * (2 * d) ^ 2 / 2 * (1 + 9 * s)) - s * a))).
Proof.
  intros HK S D Small. set (growth := s * _ / 2 * _). set (r := d * _). apply lower_bound_on_coins. intros p V Regret.
  pose proof (lt_0_INR _ HK). pose proof (exp_pos a). assert (d <= 1/4) by nra.
  set (good := fun cut => loses_under (1/2) (step d cut) K d).
  assert (Often : forall cut, 1 / INR K < Pr fair p (good cut)).
  { intros cut. assert (Arms : forall k, 0 < step d cut k < 1 /\ ratio_moment s (2 * step d cut k - 1) <= exp growth).
    { intros k. unfold step. compare_nats; (split; [lra |]);
        (eapply Rle_trans; [apply ratio_moment_small | apply exp_le; unfold growth]; lra). }
    assert (G : 0 <= growth) by (apply Rmult_le_pos; nra).
    pose proof (ratio_transfer _ s growth (good cut) K p ltac:(lra) G Arms T a V).
    pose proof (regret_from_misses (1/2) (step d cut) K d p) as Misses. fold (good cut) in Misses.
    assert (expect (coins (step d cut)) p (loss (1/2) (step d cut) K) < r)
      by (apply Regret; intros k; intros; unfold step; compare_nats; lra).
    apply Rmult_lt_reg_l with (exp a); auto. apply Rmult_lt_reg_l with d; auto. unfold r in *. nra. }
  assert (Disjoint : sum K (fun cut => Pr fair p (good cut)) <= 1).
  { apply Pr_disjoint. intros q i j Order. unfold good, loses_under. do 2 destruct (Rlt_dec _ _); try easy.
    generalize (error_le_loss (1/2) (step d i) K q i ltac:(lia)), (error_le_loss (1/2) (step d j) K q i ltac:(lia)).
    unfold step at 1 3. compare_nats. destruct (q i); simpl; lra. }
  destruct K as [| n]; [lia |]. pose proof (sum_le n _ _ (fun cut _ => Rlt_le _ _ (Often cut))) as Rest.
  rewrite sum_const in Rest. specialize (Often n). cbn [sum] in Disjoint.
  assert ((INR n + 1) * (1 / INR (Datatypes.S n)) = 1) by (rewrite <- S_INR; field; lra). lra.
Qed.

Lemma lower_bound_weaken C tau K T r r' : lower_bound C tau K T r -> r' <= r -> lower_bound C tau K T r'.
Proof. intros Bound L s V. destruct (Bound s V) as (nu & ? & ? & ?). exists nu. intuition lra. Qed.

Theorem sharp_lower_bound s K T : 0 < s <= 1/7 -> (1 <= K)%nat -> 2 / s ^ 3 <= ln (INR K) ->
  2 / s * ln (INR K) <= INR T -> lower_bound monotone (1/2) K T ((1 - 7 * s) * sqrt (ln (INR K) / (2 * INR T))).
Proof.
  intros S HK Many Long. set (L := ln (INR K)) in *. pose proof (pow_lt s 3 ltac:(lra)).
  assert (Large : 2 <= s ^ 3 * L) by (replace 2 with (s ^ 3 * (2 / s ^ 3)) at 1 by (field; lra); nra).
  assert (Budget : 2 * L <= s * INR T) by (replace (2 * L) with (s * (2 / s * L)) by (field; lra); nra).
  assert (0 < L) by nra. assert (0 < INR T) by nra. assert (P : 0 < L / (2 * INR T)) by (apply Rdiv_lt_0_compat; lra).
  pose proof (sqrt_lt_R0 _ P). pose proof (pow2_sqrt _ (Rlt_le _ _ P)) as Square. set (r := sqrt _) in *.
  assert (4 * r ^ 2 <= s) by (rewrite Square, mult_div; apply div_le; lra).
  assert (Rare : forall x, x <= - (s ^ 2 * L) -> exp x <= s / 2).
  { intros x X%exp_le. apply Rle_trans with (1 := X). pose proof (exp_ineq1_le (s ^ 2 * L)).
    rewrite exp_Ropp, <- (Rmult_1_l (/ _)). apply div_le; [apply exp_pos | nra]. }
  assert (0 < (1 - 6 * s) ^ 2 <= 1) by nra.
  eapply lower_bound_weaken; [apply (steps_lower_bound K T s ((1 - 6 * s) * r) ((1 - s) * L)); auto; nra |].
  replace (exp _ / INR K) with (exp (- (s * L))).
  2: { rewrite <- (exp_ln (INR K)) by (apply lt_0_INR, HK). unfold Rdiv. rewrite <- exp_Ropp, <- exp_plus.
       f_equal. unfold L. ring. }
  replace (INR T * _ - _) with (s * L * ((1 - 6 * s) ^ 2 * (1 + 9 * s) - (1 - s)))
    by (rewrite !Rpow_mult_distr, Square; field; lra).
  assert (0 < s * L) by nra. assert (Slack : (1 - 6 * s) ^ 2 * (1 + 9 * s) - (1 - s) <= - s) by nra.
  apply Rle_trans with ((1 - 6 * s) * r * (1 - s / 2 - s / 2)); [nra |]. apply Rmult_le_compat_l; [nra |].
  repeat apply Rplus_le_compat; try apply Ropp_le_contravar, Rare; nra.
Qed.
