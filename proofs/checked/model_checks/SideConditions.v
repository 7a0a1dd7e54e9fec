(* Why the statements cap the rate and scale the lower bound by tau (1 - tau): an answer that ignores the samples
   loses at most tau, or 1 - tau. Two more facts show that the definitions are not empty. *)
Require Export Coins MOSS.

Lemma constant_answer C tau K T b r : 0 <= r -> (forall m, 0 <= m <= 1 -> error tau m b <= r) ->
  upper_bound C tau K T r.
Proof.
  intros Hr H. exists (Done (fun _ => b)). split; [exact I |]. intros nu B _.
  apply loss_le; auto. intros k _. apply H, bounded_means, B.
Qed.

Lemma without_samples C tau K T : 0 <= tau <= 1 -> upper_bound C tau K T (Rmin tau (1 - tau)).
Proof.
  intros Tau. apply Rmin_case; [apply constant_answer with true | apply constant_answer with false]; simpl; intros; lra.
Qed.

Lemma one_pull :
  regret (1/2) 1 (Pull 0 (fun y => Done (fun _ => above (1/2) y))) (fun _ => [(3/4, 1); (1/4, 0)]) = 1/16.
Proof.
  unfold regret, mean. simpl. unfold above.
  destruct (Rle_dec (1/2) 1), (Rle_dec (1/2) 0), (Rle_dec (1/2) (_ + _)); simpl; cases.
Qed.

Fixpoint first_highest (arms : nat) (index : nat -> R) : nat :=
  match arms with
  | O => O
  | S last => let rival := first_highest last index in if Rle_dec (index last) (index rival) then rival else last
  end.

Lemma first_highest_names : names_highest first_highest.
Proof.
  intros arms index. induction 1 as [| last _ [Lt Top]]; cbn [first_highest]; destruct (Rle_dec _ _);
    (split; [lia |]); intros k Hk; try (replace k with 0%nat by lia; lra);
    (destruct (Nat.eq_dec k last) as [-> |]; [| specialize (Top k ltac:(lia))]; lra).
Qed.
