(* The mean of n samples in [0, 1] has a variance of at most 1/4n, and a fourth moment of at most 3/16n^2.
   Each moment is expanded one sample at a time. *)
Require Export Programs.

Section Moments.
  Context {nu : problem} (B : bounded nu) (k : nat).
  Let m := mean nu k.
  Let moment j := E (nu k) (fun y => (y - m) ^ j).

  Lemma first_moments : moment 0 = 1 /\ moment 1 = 0.
  Proof.
    split; [apply (B k) |]. unfold moment.
    rewrite (E_same _ _ (fun y => 1 * y + - m)), E_line; auto; intros; unfold m; ring.
  Qed.

  Lemma second_moment : moment 2 <= 1/4.
  Proof.
    eapply Rle_trans; [apply (E_under_line (1 - 2 * m) (m ^ 2)); auto; intros; nra |].
    fold m. pose proof (pow2_ge_0 (m - 1/2)). lra.
  Qed.

  Lemma fourth_moment : moment 4 <= 3/16.
  Proof.
    eapply Rle_trans; [apply (E_under_line ((1 - m) ^ 4 - m ^ 4) (m ^ 4)); auto; intros y Y |].
    - enough (0 <= y * (1 - y) * (6 * (m - (1 + y) / 3) ^ 2 + (1 - y + y ^ 2) / 3)) by lra.
      pose proof (pow2_ge_0 (m - (1 + y) / 3)). apply Rmult_le_pos; nra.
    - fold m. pose proof (pow2_ge_0 (m * (1 - m) - 1/6)). lra.
  Qed.

  Lemma one_more_sample s n (x := s - n * m) (error := fun y => s + y - (n + 1) * m) :
    E (nu k) error = x /\ E (nu k) (fun y => error y ^ 2) <= x ^ 2 + 1/4 /\
    E (nu k) (fun y => error y ^ 4) <= x ^ 4 + 3/2 * x ^ 2 + 4 * moment 3 * x + 3/16.
  Proof.
    assert (E (nu k) error = x * moment 0 + moment 1 /\
      E (nu k) (fun y => error y ^ 2) = x ^ 2 * moment 0 + 2 * x * moment 1 + moment 2 /\
      E (nu k) (fun y => error y ^ 4) =
        x ^ 4 * moment 0 + 4 * x ^ 3 * moment 1 + 6 * x ^ 2 * moment 2 + 4 * x * moment 3 + moment 4)
      as (-> & -> & ->).
    { unfold moment. generalize (nu k). intros d. induction d as [| [w y] d (I1 & I2 & I4)]; cbn [E];
        [| rewrite I1, I2, I4; unfold error, x]; repeat split; ring. }
    destruct first_moments as [-> ->]. pose proof second_moment. pose proof fourth_moment.
    pose proof (pow2_ge_0 x). repeat split; nra.
  Qed.

  Lemma sum_centred n c : expect nu (add_samples k n 0) (fun s => c * (s - INR n * m)) <= 0.
  Proof.
    induction n; [simpl; lra |]. rewrite S_INR, expect_last_sample.
    apply (expect_via B 1 IHn); [lra |]. intros s. cbn [expect].
    eapply Rle_trans; [apply (E_under_line c (c * (s - (INR n + 1) * m))); auto; intros | fold m]; lra.
  Qed.

  Lemma sum_variance n : expect nu (add_samples k n 0) (fun s => (s - INR n * m) ^ 2) <= INR n / 4.
  Proof.
    induction n; [simpl; lra |]. rewrite S_INR, expect_last_sample.
    apply (expect_via B 1 IHn); [lra |]. intros s. destruct (one_more_sample s (INR n)). lra.
  Qed.

  Lemma sum_fourth n : expect nu (add_samples k n 0) (fun s => (s - INR n * m) ^ 4) <= 3/16 * INR n ^ 2.
  Proof.
    induction n; [simpl; lra |]. rewrite S_INR, expect_last_sample.
    eapply Rle_trans; [apply (expect_le B) with (g := fun s =>
      1 * (s - INR n * m) ^ 4 + (3/2 * (s - INR n * m) ^ 2 + (1 * (4 * moment 3 * (s - INR n * m)) + 3/16))) |].
    - intros s. destruct (one_more_sample s (INR n)). lra.
    - rewrite 3 expect_linear, expect_const by auto.
      pose proof (sum_variance n). pose proof (sum_centred n (4 * moment 3)). lra.
  Qed.

  Lemma pull_fourth n : (0 < n)%nat -> expect nu (pull k n) (fun y => (y - m) ^ 4) <= 3/16 / INR n ^ 2.
  Proof.
    intros N. apply lt_0_INR in N. unfold pull. rewrite expect_then.
    apply (expect_via B ((/ INR n ^ 2) ^ 2) (sum_fourth n)); [apply pow2_ge_0 |]. intros s. cbn [expect].
    right. field. lra.
  Qed.

  Lemma pull_variance n : (0 < n)%nat -> expect nu (pull k n) (fun y => (y - m) ^ 2) <= 1/4 / INR n.
  Proof.
    intros N. apply lt_0_INR in N. unfold pull. rewrite expect_then.
    apply (expect_via B ((/ INR n) ^ 2) (sum_variance n)); [apply pow2_ge_0 |]. intros s. cbn [expect].
    right. field. lra.
  Qed.
End Moments.
