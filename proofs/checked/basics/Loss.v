(* The loss is the largest signed error of a label, or 0. So it is bounded one arm at a time. *)
Require Export Laws.

(* How far a label is wrong. It is negative or 0 if the label is right. *)
Definition error (tau m : R) (label : bool) := if label then tau - m else m - tau.

Lemma loss_step tau mu K q : loss tau mu (S K) q = Rmax (loss tau mu K q) (Rmax 0 (error tau (mu K) (q K))).
Proof. simpl. f_equal. unfold above, error. destruct (q K), (Rle_dec tau (mu K)); simpl; cases. Qed.

Lemma loss_nonneg tau mu K q : 0 <= loss tau mu K q.
Proof. destruct K; [simpl; lra | rewrite loss_step; cases]. Qed.

Lemma error_le_loss tau mu K q k : (k < K)%nat -> error tau (mu k) (q k) <= loss tau mu K q.
Proof. induction 1; rewrite loss_step; cases. Qed.

Lemma loss_le tau mu K q r : 0 <= r -> (forall k, (k < K)%nat -> error tau (mu k) (q k) <= r) ->
  loss tau mu K q <= r.
Proof. intros P. induction K; intros H; [exact P |]. rewrite loss_step. repeat apply Rmax_lub; auto. Qed.

Lemma loss_at_most_1 nu tau K q : bounded nu -> 0 <= tau <= 1 -> loss tau (mean nu) K q <= 1.
Proof.
  intros B Tau. apply loss_le; [lra |]. intros k _. pose proof (bounded_means nu B k). destruct (q k); simpl; lra.
Qed.
