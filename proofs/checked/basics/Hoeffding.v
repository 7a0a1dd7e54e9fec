(* Hoeffding's lemma, with its sharp constant. For a coin it is the mean value theorem, used twice on the
   logarithm of the generating function. Any other law on [0, 1] lies under that coin's, since exp is convex. *)
Require Export Programs.

Lemma mean_value f f' x : (forall c, derivable_pt_lim f c (f' c)) -> exists c, 0 <= c * x /\ f x = f 0 + f' c * x.
Proof.
  intros D. destruct (total_order_T x 0) as [[H | ->] | H]; [| exists 0; lra |];
    destruct (MVT_cor2 f f' _ _ H (fun c _ => D c)) as (c & Same & Inside); exists c; nra.
Qed.

Lemma slope_is f x a b : derivable_pt_lim f x a -> a = b -> derivable_pt_lim f x b.
Proof. intros H <-. exact H. Qed.

Lemma slope_line a b x : derivable_pt_lim (fun l => a + b * l) x b.
Proof.
  eapply slope_is; [apply (derivable_pt_lim_plus (fun _ => a) (fun l => b * l)) |].
  - apply derivable_pt_lim_const.
  - apply (derivable_pt_lim_scal id), derivable_pt_lim_id.
  - ring.
Qed.

Section Coin.
  Variables (m : R) (M : 0 <= m <= 1).
  Let mgf l := 1 - m + m * exp l.
  Let tilted l := m * exp l / mgf l.

  Lemma mgf_positive l : 0 < mgf l.
  Proof. unfold mgf. pose proof (exp_pos l). nra. Qed.

  Lemma mgf_slope l : derivable_pt_lim mgf l (m * exp l).
  Proof.
    apply (derivable_pt_lim_comp exp (fun x => 1 - m + m * x)); [apply derivable_pt_lim_exp | apply slope_line].
  Qed.

  Lemma tilted_slope l : derivable_pt_lim tilted l (tilted l * (1 - tilted l)).
  Proof.
    pose proof (mgf_positive l). eapply slope_is; [apply (derivable_pt_lim_div (fun l => m * exp l) mgf) |].
    - apply (derivable_pt_lim_scal exp), derivable_pt_lim_exp.
    - apply mgf_slope.
    - lra.
    - unfold tilted, Rsqr. field. lra.
  Qed.

  Lemma excess_slope l : derivable_pt_lim (fun l => ln (mgf l) - (0 + 1 * l) * (m + / 8 * l)) l (tilted l - m - l / 4).
  Proof.
    eapply slope_is; [apply (derivable_pt_lim_minus (fun l => ln (mgf l)) (fun l => (0 + 1 * l) * (m + / 8 * l))) |].
    - apply (derivable_pt_lim_comp mgf ln); [apply mgf_slope | apply derivable_pt_lim_ln, mgf_positive].
    - apply (derivable_pt_lim_mult (fun l => 0 + 1 * l) (fun l => m + / 8 * l)); apply slope_line.
    - unfold tilted. lra.
  Qed.

  Lemma coin_hoeffding l : 1 - m + m * exp l <= exp (l * m + l ^ 2 / 8).
  Proof.
    fold (mgf l). rewrite <- (exp_ln _ (mgf_positive l)). apply exp_le.
    assert (One : mgf 0 = 1) by (unfold mgf; rewrite exp_0; ring).
    destruct (mean_value _ _ l excess_slope) as (c & Sign & Excess), (mean_value _ _ c tilted_slope) as (b & _ & Tilt).
    replace (tilted 0) with m in Tilt by (unfold tilted; rewrite One, exp_0; field). rewrite One, ln_1, Tilt in Excess.
    pose proof (Rmult_le_pos _ _ (pow2_ge_0 (tilted b - 1/2)) Sign). lra.
  Qed.
End Coin.

Lemma exp_chord l y : 0 <= y <= 1 -> exp (l * y) <= (exp l - 1) * y + 1.
Proof.
  intros Y. assert (Tangent : forall x, exp (l * y) * (1 + (x - l * y)) <= exp x).
  { intros x. replace (exp x) with (exp (l * y) * exp (x - l * y)) by (rewrite <- exp_plus; f_equal; ring).
    apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le]. }
  pose proof (Rmult_le_compat_l y _ _ ltac:(lra) (Tangent l)).
  pose proof (Rmult_le_compat_l (1 - y) _ _ ltac:(lra) (Tangent 0)). rewrite exp_0 in *. lra.
Qed.

Theorem hoeffding nu k l x : bounded nu -> E (nu k) (fun y => exp (x + l * (y - mean nu k) - l ^ 2 / 8)) <= exp x.
Proof.
  intros B. set (m := mean nu k). set (z := x - l * m - l ^ 2 / 8). pose proof (exp_pos z).
  eapply Rle_trans; [apply (E_under_line (exp z * (exp l - 1)) (exp z)); auto |].
  - intros y Y. replace (_ - _) with (z + l * y) by (unfold z; ring). rewrite exp_plus. pose proof (exp_chord l y Y).
    nra.
  - replace x with (z + (l * m + l ^ 2 / 8)) at 1 by (unfold z; ring). rewrite exp_plus. fold m.
    pose proof (coin_hoeffding m (bounded_means nu B k) l). nra.
Qed.

Lemma sum_hoeffding nu k l n : bounded nu -> forall x,
  expect nu (add_samples k n 0) (fun s => exp (x + l * (s - INR n * mean nu k) - INR n * l ^ 2 / 8)) <= exp x.
Proof.
  intros B x. induction n; [apply exp_le; simpl; lra |]. rewrite S_INR, expect_last_sample.
  apply Rle_trans with (2 := IHn), (expect_le B). intros s. apply Rle_trans with (2 := hoeffding nu k l _ B).
  cbn [expect]. apply E_le; auto. intros. apply exp_le. lra.
Qed.
