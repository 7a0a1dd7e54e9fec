(* MOSS names an arm within (7 + 24 sigma) sqrt (K / T) of the best, on average. Each arm carries a mixture of
   exponential supermartingales, at doubling rates. It bounds the best arm's shortfall, and pays for the other
   arms' luck. *)
Require Export MOSS Hoeffding.

Section Budget.
  Variables (leader : tie_rule) (K T : nat) (sigma : R) (Leader : names_highest leader) (Arms : (0 < K)%nat).

  Lemma wanted_arm t tallies : (wanted leader K T sigma t tallies < K)%nat.
  Proof. unfold wanted. compare_nats. apply Leader, Arms. Qed.

  Lemma tallies_valid t : valid K t (tallies_after leader K T sigma t).
  Proof. induction t; [exact I |]. apply (valid_then IHt); [lia |]. repeat split; [apply wanted_arm | lia]. Qed.

  Lemma recommend_valid : valid K T (recommend leader K T sigma).
  Proof.
    apply (valid_then_on (random_below_range T) 0%nat); [apply random_below_free | lia |]. intros t Ht.
    compare_nats; [exact I |]. apply (valid_then (tallies_valid t)); [lia | easy].
  Qed.

  Lemma recommend_arm : always (recommend leader K T sigma) (fun k => k < K)%nat.
  Proof.
    apply (always_then (random_below_range T)). intros t _. compare_nats; auto.
    apply (always_then (always_all _ _ (fun _ => I))). intros. apply wanted_arm.
  Qed.

  Lemma all_pulled t :
    always (tallies_after leader K T sigma t) (fun tallies => forall k, (k < K)%nat ->
      pulls_of (tallies k) = 0%nat <-> (t <= k)%nat).
  Proof.
    induction t; [simpl; lia |]. apply (always_then IHt). intros tallies H y k Hk. specialize (H k Hk).
    unfold wanted. destruct (Nat.ltb_spec t K); compare_nats; simpl; lia.
  Qed.
End Budget.

(* s is the fair share, and e = 1/sqrt s is the accuracy. *)
Section Share.
  Variables (s e sigma : R) (Small : 0 < e <= 1) (Share : s * e ^ 2 = 1) (Sigma : 1/2 <= sigma).

  Lemma share_large : 1 <= s.
  Proof. assert (0 < e ^ 2 <= 1) by nra. nra. Qed.

  Lemma bonus_square n : (0 < n)%nat -> INR n < s -> 0 <= ln (s / INR n) /\
    INR n * bonus n s sigma ^ 2 = 4 * sigma ^ 2 * ln (s / INR n).
  Proof.
    intros N%lt_0_INR H. assert (0 <= ln (s / INR n)) by (rewrite <- ln_1; apply ln_le, le_div; lra). split; auto.
    unfold bonus. destruct (Rlt_dec _ _); [| easy]. rewrite Rpow_mult_distr, pow2_sqrt; [field | apply le_div]; lra.
  Qed.

  Lemma bonus_nonneg n : 0 <= bonus n s sigma.
  Proof. unfold bonus. destruct (Rlt_dec _ _); [apply Rmult_le_pos; [| apply sqrt_pos] |]; lra. Qed.

  Lemma bonus_covers n : (0 < n)%nat -> s / INR n <= exp (INR n * bonus n s sigma ^ 2).
  Proof.
    intros N. pose proof (lt_0_INR n N). destruct (Rlt_dec (INR n) s) as [Less |].
    - destruct (bonus_square n N Less) as [Log ->].
      rewrite <- (exp_ln (s / INR n)) at 1 by (apply Rdiv_lt_0_compat; lra).
      apply exp_le. assert (1 <= 4 * sigma ^ 2) by nra. nra.
    - apply Rle_trans with (2 := exp_ineq1_le _). assert (s / INR n <= 1) by (apply div_le; lra). nra.
  Qed.

  (* A bound on the bonuses from the count n + 1 on. *)
  Definition fourth_root n := sqrt (sqrt (INR n * e ^ 2)).
  Definition later_bonuses n := 12 * sigma * (s * e) * (1 - Rmin 1 (fourth_root n)).

  Lemma fourth_root_spec n : 0 <= fourth_root n /\ fourth_root n ^ 4 = INR n * e ^ 2.
  Proof.
    split; [apply sqrt_pos |]. unfold fourth_root. pose proof (pos_INR n).
    rewrite (pow_mult _ 2 2), !pow2_sqrt; auto using sqrt_pos. nra.
  Qed.

  Lemma fourth_root_grows n : fourth_root n <= fourth_root (S n).
  Proof. do 2 apply sqrt_le_1_alt. rewrite S_INR. nra. Qed.

  Lemma later_bonuses_range n : 0 <= later_bonuses n <= 12 * sigma * (s * e).
  Proof.
    destruct (fourth_root_spec n) as [P _]. pose proof share_large. assert (0 <= s * e) by nra.
    assert (0 <= sigma * (s * e)) by nra. unfold later_bonuses. apply Rmin_case_strong; nra.
  Qed.

  Lemma bonus_power n : (0 < n)%nat -> INR n < s ->
    0 < fourth_root n <= 1 /\ bonus n s sigma * fourth_root n ^ 3 <= 3 * sigma * e.
  Proof.
    intros N Less. destruct (bonus_square n N Less) as [_ Square], (fourth_root_spec n) as [P X]. apply lt_0_INR in N.
    set (x := fourth_root n) in *. assert (0 < e ^ 2) by nra. assert (0 < x ^ 4 <= 1) by nra.
    assert (0 < x ^ 2 <= 1) by nra. split; [nra |].
    replace (s / INR n) with ((/ x ^ 2) ^ 2) in Square by (field_simplify_eq; [rewrite X |]; nra).
    rewrite ln_pow in Square by (apply Rinv_0_lt_compat; lra).
    assert (Log : ln (/ x ^ 2) * x ^ 2 <= 1).
    { pose proof (ln_upper (/ x ^ 2) ltac:(apply Rinv_0_lt_compat; lra)). pose proof (Rinv_l (x ^ 2) ltac:(lra)). nra. }
    apply Rsqr_incr_0_var; [| nra]. rewrite !Rsqr_pow2.
    replace (_ ^ 2) with (bonus n s sigma ^ 2 * x ^ 4 * x ^ 2) by ring. rewrite X.
    replace (_ * x ^ 2) with (INR n * bonus n s sigma ^ 2 * (e ^ 2 * x ^ 2)) by ring. rewrite Square.
    pose proof (pow2_ge_0 (sigma * e)). change (INR 2) with 2. nra.
  Qed.

  Lemma bonus_paid n : bonus (S n) s sigma <= later_bonuses n - later_bonuses (S n).
  Proof.
    pose proof (fourth_root_grows n). pose proof share_large. assert (0 <= s * e) by nra.
    assert (C : 0 <= sigma * (s * e)) by nra. unfold later_bonuses. destruct (Rlt_dec (INR (S n)) s) as [Less |].
    - destruct (bonus_power (S n) ltac:(lia) Less) as [X1 Bonus], (fourth_root_spec n) as [P Y],
        (fourth_root_spec (S n)) as [_ X]. rewrite !Rmin_right by lra. rewrite S_INR in X.
      set (x := fourth_root (S n)) in *. set (y := fourth_root n) in *.
      assert (Step : e ^ 2 <= 4 * x ^ 3 * (x - y)).
      { enough (0 <= (x - y) ^ 2 * (3 * x ^ 2 + 2 * x * y + y ^ 2)) by lra. apply Rmult_le_pos; nra. }
      apply Rmult_le_reg_r with (x ^ 3); [apply pow_lt; lra |]. apply (Rmult_le_compat_l _ _ _ C) in Step.
      replace (sigma * (s * e) * e ^ 2) with (sigma * e * (s * e ^ 2)) in Step by ring. rewrite Share in Step. lra.
    - unfold bonus. destruct (Rlt_dec _ _); [easy |].
      assert (Rmin 1 (fourth_root n) <= Rmin 1 (fourth_root (S n))) by cases. nra.
  Qed.

  (* A mixture of exponential supermartingales, at the rates l, 2 l, 4 l, ..., for a sum z of n centred samples. *)
  Definition bet l n z := / (l * s) * exp (l * z - n * l ^ 2 / 8).
  Fixpoint mixture (J : nat) l n z := match J with O => 0 | S J => bet l n z + mixture J (2 * l) n z end.

  Lemma bet_positive l n z : 0 < l -> 0 < bet l n z.
  Proof. intros. pose proof share_large. apply Rmult_lt_0_compat; [apply Rinv_0_lt_compat; nra | apply exp_pos]. Qed.

  Lemma mixture_nonneg J n z : forall l, 0 < l -> 0 <= mixture J l n z.
  Proof. induction J; simpl; intros l L; [| pose proof (bet_positive l n z L); specialize (IHJ (2 * l))]; lra. Qed.

  Lemma mixture_start J : forall l, 0 < l -> mixture J l 0 0 <= 2 / (l * s).
  Proof.
    pose proof share_large. induction J; simpl; intros l L; [apply le_div; nra |]. specialize (IHJ (2 * l) ltac:(lra)).
    unfold bet. replace (_ - _) with 0 by lra. rewrite exp_0.
    replace (2 / (2 * l * s)) with (/ (l * s)) in IHJ by (field; lra). lra.
  Qed.

  Lemma mixture_has b n z J : forall l, 0 < l <= 4 * b -> 2 * b <= l * 2 ^ J ->
    exists l', 2 * b <= l' <= 4 * b /\ bet l' n z <= mixture (S J) l n z.
  Proof.
    induction J; intros l L Top; [exists l; simpl in *; lra |]. change (mixture (S (S J)) l n z) with
      (bet l n z + mixture (S J) (2 * l) n z). destruct (Rle_dec (2 * b) l).
    - exists l. pose proof (mixture_nonneg (S J) n z (2 * l)). lra.
    - destruct (IHJ (2 * l)) as (l' & H); [lra | simpl in Top; lra |]. exists l'. pose proof (bet_positive l n z). lra.
  Qed.

  Lemma bet_covers b l n z : 0 < n -> e <= b -> s / n <= exp (n * b ^ 2) -> 2 * b <= l <= 4 * b ->
    z / n - b <= exp (- n * e ^ 2 / 2) * bet l n z.
  Proof.
    intros N Be Cover L. pose proof share_large. unfold bet. set (x := z / n - b).
    replace z with (n * (x + b)) by (unfold x; field; lra).
    apply Rmult_le_reg_l with (l * s); [nra |].
    replace (_ * (exp _ * _)) with (exp (- n * e ^ 2 / 2) * exp (l * (n * (x + b)) - n * l ^ 2 / 8)) by (field; lra).
    apply Rle_trans with (exp (n * b ^ 2) * exp (l * n * x)).
    - replace (l * s * x) with (s / n * (l * n * x)) by (field; lra). pose proof (exp_ineq1_le (l * n * x)).
      pose proof (exp_pos (l * n * x)). assert (0 < s / n) by (apply Rdiv_lt_0_compat; lra). nra.
    - rewrite <- !exp_plus. apply exp_le. assert (b ^ 2 + e ^ 2 / 2 <= l * b - l ^ 2 / 8) by nra. nra.
  Qed.

  Variables (J : nat) (Enough : 1 + 12 * sigma * s <= 2 ^ J).

  (* The surprise at an arm of mean m, upwards for sign = 1 and downwards for sign = -1. *)
  Definition surprise sign m t := mixture (S J) (2 * e) (INR (pulls_of t)) (sign * (total_of t - INR (pulls_of t) * m)).
  Definition fade (n : nat) := exp (- INR n * e ^ 2 / 2).

  Lemma surprise_nonneg sign m t : 0 <= surprise sign m t.
  Proof. apply mixture_nonneg. lra. Qed.

  Lemma surprise_start sign m : surprise sign m (Tally 0 0) <= e.
  Proof.
    unfold surprise. cbn [pulls_of total_of INR]. replace (sign * _) with 0 by ring. pose proof share_large.
    eapply Rle_trans; [apply mixture_start | apply div_le]; nra.
  Qed.

  Lemma surprise_step nu k sign t : bounded nu -> sign ^ 2 = 1 ->
    E (nu k) (fun y => surprise sign (mean nu k) (add_sample t y)) <= surprise sign (mean nu k) t.
  Proof.
    intros B Sign. unfold surprise. cbn [add_sample pulls_of total_of]. rewrite S_INR. pose proof share_large.
    assert (L : 0 < 2 * e) by lra. revert L. generalize (2 * e). induction (S J) as [| j IH]; intros l L; cbn [mixture].
    - eapply Rle_trans; [apply (E_under_line 0 0); auto; intros |]; lra.
    - unfold bet. rewrite E_linear. apply Rplus_le_compat; [| apply IH; lra].
      apply Rmult_le_compat_l; [left; apply Rinv_0_lt_compat; nra |].
      apply Rle_trans with (2 := hoeffding nu k (l * sign) _ B), E_le; auto. intros. apply exp_le.
      rewrite Rpow_mult_distr, Sign. lra.
  Qed.

  Lemma deviation sign m t (n := pulls_of t) : (0 < n)%nat ->
    sign * (total_of t * (1 / INR n) - m) <= bonus n s sigma + e + fade n * surprise sign m t.
  Proof.
    intros N. pose proof (lt_0_INR n N). pose proof (bonus_nonneg n). set (b := bonus n s sigma + e).
    assert (b <= e * 2 ^ J).
    { unfold b. destruct n as [| j]; [lia |]. pose proof (bonus_paid j). pose proof (later_bonuses_range j).
      pose proof (later_bonuses_range (S j)). nra. }
    set (z := sign * (total_of t - INR n * m)).
    destruct (mixture_has b (INR n) z J (2 * e)) as (l & L & Bet); [unfold b; lra | lra |].
    assert (Cover : s / INR n <= exp (INR n * b ^ 2))
      by (apply Rle_trans with (1 := bonus_covers n N), exp_le, Rmult_le_compat_l; unfold b; nra).
    pose proof (bet_covers b l (INR n) z ltac:(lra) ltac:(unfold b; lra) Cover L).
    replace (sign * (_ - m)) with (z / INR n) by (unfold z; field; lra).
    unfold fade, surprise. fold n z. pose proof (exp_pos (- INR n * e ^ 2 / 2)). nra.
  Qed.

  Lemma fade_range n : 0 < fade n <= 1.
  Proof. split; [apply exp_pos |]. rewrite <- exp_0. apply exp_le. pose proof (pos_INR n). nra. Qed.

  Lemma fade_paid n : fade n <= 3 * s * (fade n - fade (S n)).
  Proof.
    replace (fade n) with (fade (S n) * exp (e ^ 2 / 2)) by (unfold fade; rewrite <- exp_plus, S_INR; f_equal; lra).
    pose proof (exp_ineq1_le (e ^ 2 / 2)). pose proof (fade_range (S n)). pose proof share_large.
    assert (exp (e ^ 2 / 2) <= 3 * s * (exp (e ^ 2 / 2) - 1)); nra.
  Qed.

  (* What an arm may yet cost: its first pull, its bonuses, and its luck. *)
  Definition credit m t (n := pulls_of t) :=
    3 * s * fade n * surprise 1 m t + (bit (n =? 0)%nat + 2 * later_bonuses (n - 1)).

  Lemma credit_nonneg m t : 0 <= credit m t.
  Proof.
    unfold credit. pose proof share_large. pose proof (later_bonuses_range (pulls_of t - 1)).
    pose proof (Rmult_le_pos _ _ (Rlt_le _ _ (proj1 (fade_range (pulls_of t)))) (surprise_nonneg 1 m t)).
    destruct (_ =? _)%nat; cbn [bit]; nra.
  Qed.

  Lemma credit_start m : credit m (Tally 0 0) <= (4 + 24 * sigma) * (s * e).
  Proof.
    unfold credit. cbn [pulls_of Nat.eqb Nat.sub bit]. pose proof share_large. pose proof (later_bonuses_range 0).
    pose proof (surprise_start 1 m). replace (fade 0) with 1 by (unfold fade; rewrite <- exp_0; f_equal; simpl; lra).
    assert (1 <= s * e) by (assert (e ^ 2 <= e) by nra; nra). nra.
  Qed.

  Lemma credit_step nu k t (m := mean nu k) : bounded nu ->
    E (nu k) (fun y => credit m (add_sample t y)) <=
    credit m t - if (pulls_of t =? 0)%nat then 1 else index_of s sigma t - m - e.
  Proof.
    intros B. unfold credit. cbn [add_sample pulls_of]. rewrite E_linear.
    eapply Rle_trans; [apply Rplus_le_compat; [apply Rmult_le_compat_l, (surprise_step nu k 1 t B); [| lra] |
      apply (E_under_line 0 (2 * later_bonuses (pulls_of t))); auto] |].
    - pose proof share_large. pose proof (fade_range (S (pulls_of t))). nra.
    - intros. simpl. rewrite Nat.sub_0_r. lra.
    - fold m. pose proof (surprise_nonneg 1 m t) as P. pose proof (deviation 1 m t) as Dev. unfold index_of.
      pose proof (Rmult_le_compat_r _ _ _ P (fade_paid (pulls_of t))). pose proof (fade_range (pulls_of t)).
      destruct (pulls_of t) as [| n]; cbn [Nat.eqb Nat.sub bit]; [nra |].
      specialize (Dev ltac:(lia)). rewrite Nat.sub_0_r. pose proof (bonus_paid n). lra.
  Qed.

  Variables (leader : tie_rule) (K T best : nat) (nu : problem).
  Hypotheses (Leader : names_highest leader) (Best : (best < K)%nat) (B : bounded nu) (Fair : INR T / INR K = s).
  Let after := tallies_after leader K T sigma.
  Let gap k := mean nu best - mean nu k.
  Let credits (tallies : nat -> tally) := sum K (fun k => credit (mean nu k) (tallies k)).

  Lemma best_surprise t : expect nu (after t) (fun tallies => surprise (-1) (mean nu best) (tallies best)) <= e.
  Proof.
    induction t; [apply surprise_start |]. cbn [after tallies_after]. rewrite expect_then.
    apply Rle_trans with (2 := IHt), (expect_le B). intros tallies. cbn [expect]. compare_nats.
    - rewrite <- e0. apply surprise_step; auto. lra.
    - eapply Rle_trans; [apply (E_under_line 0 (surprise (-1) (mean nu best) (tallies best))); auto; intros |]; lra.
  Qed.

  (* The leader's index is above the best arm's, which is nearly above its mean. *)
  Lemma leader_gap t tallies (a := wanted leader K T sigma t tallies) :
    (forall k, (k < K)%nat -> pulls_of (tallies k) = 0%nat <-> (t <= k)%nat) ->
    gap a <= surprise (-1) (mean nu best) (tallies best) + 2 * e +
             if (pulls_of (tallies a) =? 0)%nat then 1 else index_of s sigma (tallies a) - mean nu a - e.
  Proof.
    intros Pulled. pose proof (surprise_nonneg (-1) (mean nu best) (tallies best)). unfold gap.
    pose proof (bounded_means nu B a). pose proof (bounded_means nu B best). compare_nats; [lra |].
    pose proof (Pulled a (wanted_arm _ K _ _ Leader ltac:(lia) _ _)). specialize (Pulled best Best).
    unfold wanted in a. destruct (Nat.ltb_spec t K); [subst a; lia |].
    assert (Top : index_of s sigma (tallies best) <= index_of s sigma (tallies a))
      by (rewrite <- Fair; apply (Leader K (fun k => index_of _ sigma (tallies k))); lia).
    pose proof (deviation (-1) (mean nu best) (tallies best) ltac:(lia)). unfold index_of at 1 in Top.
    pose proof (fade_range (pulls_of (tallies best))). nra.
  Qed.

  Lemma one_pull t : expect nu (arm_pulled_after leader K T sigma t) gap + expect nu (after (S t)) credits
    <= expect nu (after t) credits + 3 * e.
  Proof.
    unfold arm_pulled_after. cbn [after tallies_after].
    rewrite !expect_then, <- (Rmult_1_l (expect _ _ _)), <- expect_linear.
    eapply Rle_trans; [eapply (expect_le_on B) with (g := fun tallies =>
      1 * surprise (-1) (mean nu best) (tallies best) + (1 * credits tallies + 2 * e)); [apply all_pulled; lia |] |].
    - intros tallies Pulled. pose proof (leader_gap t tallies Pulled). cbn [expect].
      pose proof (wanted_arm _ K T sigma Leader ltac:(lia) t tallies) as Arm. set (a := wanted _ _ _ _ _ _) in *.
      rewrite (E_same _ _ (fun y => 1 * credit (mean nu a) (add_sample (tallies a) y) +
        (0 * y + (credits tallies - credit (mean nu a) (tallies a))))).
      + rewrite E_linear, E_line by auto. pose proof (credit_step nu a (tallies a) B). lra.
      + intros y. pose proof (sum_one_changed K (fun k => credit (mean nu k) (tallies k))
          (fun k => credit (mean nu k) (add_sample (tallies k) y)) a Arm) as Change. unfold credits.
        etransitivity; [| etransitivity; [exact Change | lra]].
        apply Rle_antisym; apply sum_le; intros; compare_nats; lra.
    - rewrite 2 expect_linear, expect_const by auto. pose proof (best_surprise t). unfold after in *. lra.
  Qed.

  Lemma all_pulls t : sum t (fun j => expect nu (arm_pulled_after leader K T sigma j) gap) + expect nu (after t) credits
    <= INR K * ((4 + 24 * sigma) * (s * e)) + INR t * (3 * e).
  Proof.
    induction t; [| pose proof (one_pull t); rewrite S_INR; cbn [sum]; lra].
    pose proof (sum_le K _ _ (fun k _ => credit_start (mean nu k))) as Start. rewrite sum_const in Start.
    unfold credits. simpl. lra.
  Qed.

  Lemma recommend_gap : expect nu (recommend leader K T sigma) gap <= (7 + 24 * sigma) * e.
  Proof.
    pose proof (lt_0_INR K ltac:(lia)). pose proof share_large.
    assert (Budget : INR T = INR K * s) by (rewrite <- Fair; field; lra).
    apply Rmult_le_reg_l with (INR T); [nra |]. unfold recommend. rewrite expect_then, random_below_mean.
    apply Rle_trans with (sum T (fun j => expect nu (arm_pulled_after leader K T sigma j) gap)).
    - apply sum_le. intros t _. unfold arm_pulled_after, wanted. compare_nats; [| lra].
      rewrite expect_then. cbn [expect]. rewrite expect_const by auto. lra.
    - pose proof (all_pulls T). enough (0 <= expect nu (after T) credits) by (rewrite Budget in *; lra).
      rewrite <- (expect_const B (after T) 0). apply (expect_le B). intros tallies.
      apply (sum_grows _ 0 K); [intros; apply credit_nonneg | lia].
  Qed.
End Share.

Theorem moss_regret leader K T sigma nu best :
  names_highest leader -> (best < K <= T)%nat -> 1/2 <= sigma -> bounded nu ->
  expect nu (recommend leader K T sigma) (fun k => mean nu best - mean nu k) <= (7 + 24 * sigma) * sqrt (INR K / INR T).
Proof.
  intros Leader [Best HT%le_INR] Sigma B. pose proof (lt_0_INR K ltac:(lia)).
  assert (P : 0 < INR K / INR T) by (apply Rdiv_lt_0_compat; lra).
  destruct (Pow_x_infinity 2 ltac:(cases) (1 + 12 * sigma * (INR T / INR K))) as [J Large].
  specialize (Large J (le_n _)). rewrite Rabs_pos_eq in Large by (apply pow_le; lra).
  apply (recommend_gap (INR T / INR K)) with J; auto; [| rewrite pow2_sqrt; [field |]; lra | lra].
  split; [apply sqrt_lt_R0, P |]. rewrite <- sqrt_1. apply sqrt_le_1_alt, div_le; lra.
Qed.
