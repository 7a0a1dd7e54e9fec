(* What the upper bounds use of the shapes: unimodal and concave means have no dip, and concave means lie
   over their chords. Each follows from the definition, one arm at a time. *)
Require Export Inequalities.

(* An arm between two others is no lower than both. *)
Definition hill : shape := fun K mu => forall i j k, (i <= j <= k)%nat -> (k < K)%nat -> Rmin (mu i) (mu k) <= mu j.

Lemma climbs (f : nat -> R) i j : (i <= j)%nat -> (forall k, (i <= k < j)%nat -> f k <= f (k + 1)%nat) -> f i <= f j.
Proof.
  induction 1 as [| j Hij IH]; intros H; [lra |]. rewrite <- Nat.add_1_r.
  apply Rle_trans with (f j); [apply IH; intros |]; apply H; lia.
Qed.

Lemma monotone_le K mu i j : monotone K mu -> (i <= j < K)%nat -> mu i <= mu j.
Proof. intros M H. apply climbs; [| intros; apply M]; lia. Qed.

Lemma unimodal_hill K mu : unimodal K mu -> hill K mu.
Proof.
  intros (m & Hm & U) i j k ? ?. destruct (Nat.le_gt_cases j m).
  - enough (mu i <= mu j) by cases. apply climbs; [lia |]. intros n ?. generalize (U n ltac:(lia)). compare_nats. auto.
  - enough (- mu j <= - mu k) by cases. apply (climbs (fun n => - mu n)); [lia |].
    intros n ?. generalize (U n ltac:(lia)). compare_nats. lra.
Qed.

Lemma concave_slopes K mu i j : concave K mu -> (i <= j)%nat -> (S j < K)%nat -> mu (S j) - mu j <= mu (S i) - mu i.
Proof.
  intros C. induction 1 as [| j Hij IH]; intros Hj; [lra |]. specialize (IH ltac:(lia)). specialize (C j ltac:(lia)).
  rewrite !(Nat.add_comm j) in C. simpl in C. lra.
Qed.

Lemma concave_chord K mu i j k : concave K mu -> (i <= j <= k)%nat -> (k < K)%nat ->
  (INR k - INR j) * mu i + (INR j - INR i) * mu k <= (INR k - INR i) * mu j.
Proof.
  intros C [Hij Hjk] Hk. destruct (Nat.eq_dec j k) as [-> | Less]; [lra |]. set (s := mu (S j) - mu j).
  assert (Left : mu i - s * INR i <= mu j - s * INR j).
  { apply (climbs (fun n => mu n - s * INR n)); auto. intros n ?. rewrite Nat.add_1_r, S_INR.
    pose proof (concave_slopes K mu n j C ltac:(lia) ltac:(lia)). unfold s. lra. }
  assert (Right : s * INR j - mu j <= s * INR k - mu k).
  { apply (climbs (fun n => s * INR n - mu n)); auto. intros n ?. rewrite Nat.add_1_r, S_INR.
    pose proof (concave_slopes K mu j n C ltac:(lia) ltac:(lia)). unfold s. lra. }
  apply le_INR in Hij, Hjk. nra.
Qed.

Lemma concave_hill K mu : concave K mu -> hill K mu.
Proof.
  intros C i j k H Hk. destruct (Nat.eq_dec j k) as [-> | Less]; [cases |].
  pose proof (concave_chord K mu i j k C H Hk). pose proof (le_INR i j ltac:(lia)). pose proof (lt_INR j k ltac:(lia)).
  pose proof (Rmin_l (mu i) (mu k)). pose proof (Rmin_r (mu i) (mu k)). nra.
Qed.

Definition mirror (K k : nat) := (K - 1 - k)%nat.

Lemma mirror_twice K k : (k < K)%nat -> mirror K (mirror K k) = k.
Proof. unfold mirror. lia. Qed.

Lemma concave_reversible K mu : concave K mu -> concave K (fun k => mu (mirror K k)).
Proof.
  intros C k Hk. unfold mirror. specialize (C (K - 1 - (k + 2))%nat ltac:(lia)).
  replace (K - 1 - (k + 2) + 2)%nat with (K - 1 - k)%nat in C by lia.
  replace (K - 1 - (k + 2) + 1)%nat with (K - 1 - (k + 1))%nat in C by lia. lra.
Qed.

(* A share n/d of the way from i to k gains that share of the rise. *)
Lemma gain_right (n d : nat) K mu i j k lo : concave K mu ->
  (i <= j <= k /\ k < K /\ n * (k - i) <= d * (j - i) /\ n <= d)%nat -> lo <= mu i -> lo <= mu k ->
  INR n * (mu k - lo) <= INR d * (mu j - lo).
Proof.
  intros C (Order & HK & Far%le_INR & Part%le_INR) Li Lk. destruct (Nat.eq_dec j k) as [-> | Less]; [nra |].
  pose proof (concave_chord K mu i j k C Order HK). rewrite !mult_INR, !minus_INR in Far by lia.
  pose proof (le_INR i j ltac:(lia)). pose proof (lt_INR j k ltac:(lia)). pose proof (pos_INR d).
  assert ((INR j - INR i) * (mu k - lo) <= (INR k - INR i) * (mu j - lo)) by nra.
  apply Rmult_le_reg_l with (INR k - INR i); nra.
Qed.

Lemma gain_left (n d : nat) K mu i j k lo : concave K mu ->
  (k <= j <= i /\ i < K /\ n * (i - k) <= d * (i - j) /\ n <= d)%nat -> lo <= mu i -> lo <= mu k ->
  INR n * (mu k - lo) <= INR d * (mu j - lo).
Proof.
  intros C H. rewrite <- (mirror_twice K i), <- (mirror_twice K j), <- (mirror_twice K k) by lia.
  apply (gain_right n d K _ _ _ _ _ (concave_reversible K mu C)). unfold mirror.
  replace (K - 1 - k - _)%nat with (i - k)%nat by lia. replace (K - 1 - j - _)%nat with (i - j)%nat by lia. lia.
Qed.
