(* Bounds on exp, ln and rounding, and two tactics that split cases.
   Each bound on exp or ln comes from 1 + x <= exp x, at a well chosen x. *)
Require Export Rates Base.
From Coq Require Export Lra Lia.

(* Splits every maximum, minimum and absolute value into its cases, for lra. *)
Ltac cases :=
  unfold Rmax, Rmin, Rabs in *;
  repeat match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | |- context [Rcase_abs ?a] => destruct (Rcase_abs a)
  | _ : context [Rle_dec ?a ?b] |- _ => destruct (Rle_dec a b)
  | _ : context [Rcase_abs ?a] |- _ => destruct (Rcase_abs a)
  end; try lra.

(* Splits every comparison of naturals in the goal. *)
Ltac compare_nats :=
  repeat match goal with
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b)
  | |- context [(?a <=? ?b)%nat] => destruct (Nat.leb_spec a b)
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b)
  end; try lia.

Lemma div_le a b c : 0 < b -> a <= c * b -> a / b <= c.
Proof. intros. apply Rmult_le_reg_r with b; auto. replace (a / b * b) with a by (field; lra). auto. Qed.

Lemma le_div a b c : 0 < b -> c * b <= a -> c <= a / b.
Proof. intros. apply Rmult_le_reg_r with b; auto. replace (a / b * b) with a by (field; lra). auto. Qed.

Lemma mult_div a b c : a * (b / c) = a * b / c.
Proof. unfold Rdiv. ring. Qed.

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H | ->]; [left; apply exp_increasing, H | lra]. Qed.

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros P [H | ->]; [left; apply ln_increasing; auto | lra]. Qed.

Lemma ln_upper x : 0 < x -> ln x <= x - 1.
Proof. intros H. pose proof (exp_ineq1_le (ln x)) as L. rewrite exp_ln in L; lra. Qed.

Lemma ln_lower x : 0 < x -> 1 - / x <= ln x.
Proof. intros H. pose proof (ln_upper _ (Rinv_0_lt_compat x H)) as L. rewrite ln_Rinv in L; lra. Qed.

Lemma exp_near_0 x : x <= 1/2 -> exp x <= 1 + x + 2 * x ^ 2.
Proof.
  intros H. pose proof (exp_ineq1_le (- x)). pose proof (exp_pos x).
  assert (exp x * exp (- x) = 1) by (rewrite exp_Ropp; field; lra).
  apply Rmult_le_reg_r with (1 - x); [lra |]. apply Rle_trans with 1; nra.
Qed.

Lemma ln_power_lower x n y : 0 < x -> x ^ n <= y -> INR n * (1 - / x) <= ln y.
Proof.
  intros P H. apply ln_le in H; [| apply pow_lt, P]. rewrite ln_pow in H by auto.
  pose proof (ln_lower x P). pose proof (pos_INR n). nra.
Qed.

Lemma ln_power_upper x n y : 0 < x -> 0 < y <= x ^ n -> ln y <= INR n * (x - 1).
Proof.
  intros X [Y H%(ln_le _ _ Y)]. rewrite ln_pow in H by auto. pose proof (ln_upper x X). pose proof (pos_INR n). nra.
Qed.

Lemma exp_under x n y : 0 < y -> x <= INR n * (1 - / y) -> exp x <= y ^ n.
Proof.
  intros Y H. rewrite <- (exp_ln (y ^ n)) by (apply pow_lt, Y). apply exp_le.
  pose proof (ln_power_lower y n (y ^ n) Y). lra.
Qed.

Lemma ln_2_lower : 2/3 <= ln 2.
Proof. pose proof (ln_power_lower (21/20) 14 2). simpl in *. lra. Qed.

Lemma ln_from_2 y : 2 <= y -> 3/5 <= ln y.
Proof. intros H. pose proof (ln_power_lower (5/4) 3 y). simpl in *. lra. Qed.

Lemma ln_from_3 y : 3 <= y -> 26/25 <= ln y.
Proof. intros H. pose proof (ln_power_lower (23/21) 12 y). simpl in *. lra. Qed.

Lemma lnln_from_3 y : 3 <= y -> 1/26 <= ln (ln y).
Proof. intros H. apply ln_from_3 in H. pose proof (ln_power_lower (26/25) 1 (ln y)). simpl in *. lra. Qed.

Lemma three_arms K : (3 <= K)%nat -> 3 <= INR K.
Proof. intros H. apply le_INR in H. simpl in H. lra. Qed.

Lemma ceil_spec x : 0 <= x -> x <= INR (ceil x) <= x + 1.
Proof.
  intros H. destruct (archimed (- x)). unfold ceil.
  rewrite INR_IZR_INZ, Z2Nat.id; [| apply le_IZR]; rewrite minus_IZR; lra.
Qed.

Lemma int_lower x : x - 1 <= INR (int x).
Proof.
  destruct (archimed x). unfold int. rewrite INR_IZR_INZ.
  apply Rle_trans with (IZR (up x - 1)); [rewrite minus_IZR; lra | apply IZR_le; lia].
Qed.

Lemma int_upper x : 0 <= x -> INR (int x) <= x.
Proof.
  intros H. destruct (archimed x). pose proof (lt_IZR 0 (up x) ltac:(lra)). unfold int.
  rewrite INR_IZR_INZ, Z2Nat.id, minus_IZR by lia. lra.
Qed.

(* Rounding a quotient down costs at most a factor of 2. *)
Lemma quotient_large T n : (0 < n <= T)%nat -> (0 < T / n)%nat /\ INR T <= 2 * INR n * INR (T / n).
Proof.
  intros H. pose proof (Nat.div_str_pos T n H). split; auto. change 2 with (INR 2). rewrite <- !mult_INR. apply le_INR.
  pose proof (Nat.div_mod_eq T n). pose proof (Nat.mod_upper_bound T n). nia.
Qed.
