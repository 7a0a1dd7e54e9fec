(* Results that hold but for a small chance. The chances add when programs follow each other,
   and a sample mean is near the true one by Markov's inequality and Hoeffding's lemma. *)
Require Export Hoeffding.

(* The result has the property P, but for a chance of d. *)
Definition likely {A} nu (p : program A) (P : A -> Prop) (d : R) :=
  forall f, always p (fun a => f a <= 1 /\ (P a -> f a <= 0)) -> expect nu p f <= d.

Lemma likely_on {A nu} {p : program A} {P Q d} (P' : A -> Prop) d' :
  likely nu p P d -> always p Q -> d <= d' -> (forall a, Q a -> P a -> P' a) -> likely nu p P' d'.
Proof.
  intros L Y D H f F. apply Rle_trans with (2 := D), L, (always_weaken _ _ _ (always_both Y F)). intuition.
Qed.

Lemma likely_weaken {A nu} {p : program A} {P d} (P' : A -> Prop) d' :
  likely nu p P d -> d <= d' -> (forall a, P a -> P' a) -> likely nu p P' d'.
Proof. intros L D H. apply (likely_on _ _ L (always_all p _ (fun _ => I))); auto. Qed.

Section Likely.
  Context {nu : problem} (B : bounded nu).

  Lemma likely_always {A} (p : program A) P d : always p P -> 0 <= d -> likely nu p P d.
  Proof. intros Y D f F. apply (expect_max_on B (always_both Y F)). intuition lra. Qed.

  Lemma likely_anyhow {A} (p : program A) P d : 1 <= d -> likely nu p P d.
  Proof. intros D f F. apply (expect_max_on B F). intuition lra. Qed.

  Lemma likely_markov {A} {p : program A} {g d} (P : A -> Prop) :
    expect nu p g <= d -> (forall a, 0 <= g a /\ (g a < 1 -> P a)) -> likely nu p P d.
  Proof.
    intros G H f F. apply Rle_trans with (2 := G), (expect_le_on B _ _ _ _ F). intros a Fa. specialize (H a).
    destruct (Rlt_dec (g a) 1); intuition lra.
  Qed.

  Lemma likely_then {A C} {p : program A} {g : A -> program C} {P Q d total} :
    likely nu p P d -> d <= total -> (forall a, P a -> likely nu (g a) Q (total - d)) ->
    likely nu (and_then p g) Q total.
  Proof.
    intros L D G f F%always_split. rewrite expect_then.
    enough (H : expect nu p (fun a => expect nu (g a) f + (d - total)) <= d)
      by (rewrite expect_plus, expect_const in H; auto; lra).
    apply L, (always_weaken _ _ _ F). intros a Fa. pose proof (likely_anyhow _ Q 1 (Rle_refl 1) f Fa).
    split; [| intros Pa; specialize (G a Pa f Fa)]; lra.
  Qed.

  Lemma likely_last {A C} {p : program A} {g : A -> program C} {P Q d total} :
    likely nu p P d -> d <= total -> (forall a, P a -> always (g a) Q) -> likely nu (and_then p g) Q total.
  Proof. intros L D G. apply (likely_then L D). intros. apply likely_always; auto. lra. Qed.

  Lemma pull_likely k n e x : (0 < n)%nat -> 0 < e -> x <= 2 * INR n * e ^ 2 ->
    likely nu (pull k n) (fun y => mean nu k - e <= y <= mean nu k + e) (2 * exp (- x)).
  Proof.
    intros N%lt_0_INR He X. pose proof (sum_hoeffding nu k (4 * e) n B (- x)) as Up.
    pose proof (sum_hoeffding nu k (- 4 * e) n B (- x)) as Down.
    pose proof (Rplus_le_compat _ _ _ _ Up Down) as Both. rewrite <- expect_plus in Both.
    eapply (likely_last (P := fun s => - e * INR n <= s - INR n * mean nu k <= e * INR n));
      [apply (likely_markov _ Both) | lra |].
    - intros s. set (up := _ - _ / 8). set (down := _ - _ / 8). pose proof (exp_pos up). pose proof (exp_pos down).
      pose proof (exp_ineq1_le up). pose proof (exp_ineq1_le down). split; [lra |]. intros.
      assert (up < 0 /\ down < 0) as [U D] by lra. unfold up, down in U, D. clear - U D He X. split; nra.
    - intros s S. split; [apply le_div | apply div_le]; lra.
  Qed.
End Likely.
