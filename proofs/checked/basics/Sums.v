(* Finite sums and maxima over the arms, by induction on their number. *)
Require Export Inequalities.

(* Sums over 0 .. n-1. *)
Fixpoint sum (n : nat) (f : nat -> R) : R := match n with O => 0 | S k => sum k f + f k end.

Lemma sum_le n f g : (forall k, (k < n)%nat -> f k <= g k) -> sum n f <= sum n g.
Proof. induction n; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_same n f g : (forall k, f k = g k) -> sum n f = sum n g.
Proof. intros H. induction n; simpl; congruence. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; simpl]; lra. Qed.

Lemma sum_linear n a b f g : sum n (fun k => a * f k + b * g k) = a * sum n f + b * sum n g.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Lemma sum_grows f m n : (forall k, 0 <= f k) -> (m <= n)%nat -> sum m f <= sum n f.
Proof. intros H. induction 1 as [| n]; simpl; [| specialize (H n)]; lra. Qed.

(* The indicator of an event. *)
Definition bit (b : bool) : R := if b then 1 else 0.

Lemma sum_disjoint n (A : nat -> bool) :
  (forall i j, (i < j < n)%nat -> A i = true -> A j = true -> False) -> sum n (fun k => bit (A k)) <= 1.
Proof.
  induction n; simpl; intros H; [lra |]. destruct (A n) eqn:An; simpl.
  - enough (L : sum n (fun k => bit (A k)) <= sum n (fun _ => 0)) by (rewrite sum_const in L; lra).
    apply sum_le. intros k Hk. destruct (A k) eqn:Ak; simpl; [destruct (H k n); auto | lra].
  - rewrite Rplus_0_r. apply IHn. intros i j Hij. apply H. lia.
Qed.

Lemma bit_range b : 0 <= bit b <= 1.
Proof. destruct b; simpl; lra. Qed.

Lemma sum_one_changed n (f g : nat -> R) a : (a < n)%nat ->
  sum n (fun k => if (k =? a)%nat then g k else f k) = sum n f - f a + g a.
Proof.
  induction 1; cbn [sum]; compare_nats; [| lra].
  enough (sum a (fun k => if (k =? a)%nat then g k else f k) = sum a f) by lra.
  apply Rle_antisym; apply sum_le; intros; compare_nats; lra.
Qed.

Lemma best_arm (mu : nat -> R) K : (0 < K)%nat ->
  exists b, (b < K)%nat /\ forall k, (k < K)%nat -> mu k <= mu b.
Proof.
  induction 1 as [| K _ (b & Hb & H)].
  - exists 0%nat. split; [lia |]. intros k Hk. replace k with 0%nat by lia. lra.
  - destruct (Rle_dec (mu b) (mu K)); [exists K | exists b]; (split; [lia |]); intros k Hk;
      (destruct (Nat.eq_dec k K) as [-> |]; [| specialize (H k ltac:(lia))]; lra).
Qed.
