(* Every lower bound is proven on Bernoulli arms, or coins. To prove one, it is enough that no strategy does
   well on all the coins of the shape: by the excluded middle, some problem is then bad for it. *)
Require Export Programs.
From Coq Require Import Classical FunctionalExtensionality.

Definition coins (mu : nat -> R) : problem := fun k => [(chance (mu k), 1); (1 - chance (mu k), 0)].

Lemma coins_bounded mu : bounded (coins mu).
Proof.
  intros k. pose proof (chance_range (mu k)). repeat split; repeat apply Forall_cons; try apply Forall_nil; simpl; lra.
Qed.

Lemma coins_mean mu : (forall k, 0 <= mu k <= 1) -> mean (coins mu) = mu.
Proof. intros M. extensionality k. unfold mean. simpl. rewrite chance_same by auto. ring. Qed.

Theorem lower_bound_on_coins (C : shape) tau K T r :
  (forall s : strategy, valid K T s ->
    ~ forall mu, (forall k, 0 <= mu k <= 1) -> C K mu -> expect (coins mu) s (loss tau mu K) < r) ->
  lower_bound C tau K T r.
Proof.
  intros H s V. apply NNPP. intros None. apply (H s V). intros mu M Shape. apply Rnot_le_lt. intros L. apply None.
  exists (coins mu). unfold regret. rewrite coins_mean; auto using coins_bounded.
Qed.

(* The chance that the result is in an event. *)
Definition Pr {A} mu (p : program A) (event : A -> bool) := expect (coins mu) p (fun a => bit (event a)).

Lemma Pr_disjoint {A} mu (p : program A) n (event : nat -> A -> bool) :
  (forall a i j, (i < j < n)%nat -> event i a = true -> event j a = true -> False) ->
  sum n (fun j => Pr mu p (event j)) <= 1.
Proof.
  intros H. unfold Pr. rewrite <- (expect_sum (coins_bounded mu)). apply (expect_max (coins_bounded mu)).
  intros a. apply sum_disjoint, H.
Qed.

(* By Markov's inequality, a small regret makes a loss under d likely. *)
Definition loses_under tau mu K d q := if Rlt_dec (loss tau mu K q) d then true else false.

Lemma regret_from_misses tau mu K d s :
  d * (1 - Pr mu s (loses_under tau mu K d)) <= expect (coins mu) s (loss tau mu K).
Proof.
  pose proof (coins_bounded mu) as B. unfold Pr.
  apply Rle_trans with (expect (coins mu) s (fun q => - d * bit (loses_under tau mu K d q) + d)).
  - rewrite expect_linear, expect_const by auto. lra.
  - apply (expect_le B). intros q. pose proof (loss_nonneg tau mu K q). unfold loses_under.
    destruct (Rlt_dec _ _); simpl; lra.
Qed.
