(* A median lies between two members of any majority: each half of the sorted list must hold one. *)
Require Export MTB Programs.
From Coq Require Import Mergesort Sorted Permutation.

Fixpoint add_up {A} (f : A -> R) (l : list A) : R := match l with [] => 0 | x :: l => f x + add_up f l end.

Lemma add_up_app {A} (f : A -> R) l l' : add_up f (l ++ l') = add_up f l + add_up f l'.
Proof. induction l; simpl; lra. Qed.

Lemma add_up_le {A} (f g : A -> R) l : (forall x, In x l -> f x <= g x) -> add_up f l <= add_up g l.
Proof. induction l; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma add_up_const {A} c (l : list A) : add_up (fun _ => c) l = INR (length l) * c.
Proof. induction l; cbn [length]; rewrite ?S_INR; simpl; lra. Qed.

Lemma add_up_max {A} (f : A -> R) l c : (forall x, In x l -> f x <= c) -> add_up f l <= INR (length l) * c.
Proof. rewrite <- add_up_const. apply add_up_le. Qed.

Lemma add_up_nonneg {A} (f : A -> R) l : (forall x, 0 <= f x) -> 0 <= add_up f l.
Proof. intros H. induction l as [| x]; simpl; [| specialize (H x)]; lra. Qed.

Lemma add_up_term {A} (f : A -> R) l x : (forall x, 0 <= f x) -> In x l -> f x <= add_up f l.
Proof.
  intros H I. destruct (in_split _ _ I) as (l1 & l2 & ->). rewrite add_up_app. simpl.
  pose proof (add_up_nonneg f l1 H). pose proof (add_up_nonneg f l2 H). lra.
Qed.

Lemma add_up_permuted {A} (f : A -> R) l l' : Permutation l l' -> add_up f l = add_up f l'.
Proof. induction 1; simpl; lra. Qed.

Lemma some_counted {A} (P : A -> bool) l : 0 < add_up (fun x => bit (P x)) l -> exists x, In x l /\ P x = true.
Proof.
  rewrite <- existsb_exists. induction l as [| x l IH]; simpl; [lra |].
  destruct (P x); simpl; [auto | intros; apply IH; lra].
Qed.

Definition vote (b : bool) : R := if b then 1 else -1.

Lemma vote_range b : -1 <= vote b <= 1.
Proof. destruct b; simpl; lra. Qed.

(* If P leads in l and rest together, and rest is no longer than l, then P holds somewhere in l. *)
Lemma majority_meets {A} (P : A -> bool) l rest : (length rest <= length l)%nat ->
  0 < add_up (fun x => vote (P x)) l + add_up (fun x => vote (P x)) rest -> exists x, In x l /\ P x = true.
Proof.
  intros L%le_INR Lead. apply some_counted.
  pose proof (add_up_max (fun x => vote (P x)) rest 1 (fun x _ => proj2 (vote_range _))).
  enough (add_up (fun x => vote (P x)) l = 2 * add_up (fun x => bit (P x)) l - INR (length l)) by lra.
  clear. induction l as [| x]; cbn [length]; rewrite ?S_INR; simpl; [| destruct (P x); simpl]; lra.
Qed.

Lemma sort_sorted l : StronglySorted (fun i j => (i <=? j)%nat = true) (NatSort.sort l).
Proof. apply NatSort.StronglySorted_sort. intros i j k A%Nat.leb_le B%Nat.leb_le. apply Nat.leb_le. lia. Qed.

Lemma sorted_around l m l' : StronglySorted (fun i j => (i <=? j)%nat = true) (l ++ m :: l') ->
  (forall i, In i (m :: l) -> i <= m)%nat /\ (forall j, In j (m :: l') -> m <= j)%nat.
Proof.
  induction l as [| x l IH]; intros [S F]%StronglySorted_inv; rewrite Forall_forall in F.
  - split; [intros i [-> | []] | intros j [-> | J]; [| apply Nat.leb_le]]; auto.
  - destruct (IH S) as [Low High]. split; auto. specialize (F m (in_elt _ _ _)). apply Nat.leb_le in F.
    intros i [-> | [-> | J]]; auto using in_cons.
Qed.

Theorem median_between (P : nat -> bool) picks : 0 < add_up (fun k => vote (P k)) picks ->
  exists i j, (i <= lower_median picks <= j)%nat /\ P i = true /\ P j = true.
Proof.
  unfold lower_median. pose proof (NatSort.Permuted_sort picks) as Same. pose proof (sort_sorted picks) as Sorted.
  rewrite (add_up_permuted _ _ _ Same), (Permutation_length Same). set (s := NatSort.sort picks) in *. intros Lead.
  assert (0 < length s)%nat by (destruct s; simpl in *; [lra | lia]).
  pose proof (Nat.div_mod_eq (length s - 1) 2). pose proof (Nat.mod_upper_bound (length s - 1) 2).
  destruct (nth_split (n := (length s - 1) / 2) s 0%nat) as (l & l' & Split & Half); [lia |].
  set (m := nth _ s _) in *. pose proof (f_equal (@length _) Split) as Length. rewrite app_length in Length.
  rewrite Split in Sorted, Lead. rewrite add_up_app in Lead. apply sorted_around in Sorted as [Low High].
  destruct (majority_meets P (m :: l) l') as (i & Hi & Pi); [cbn [length] in *; lia | simpl in *; lra |].
  destruct (majority_meets P (m :: l') l) as (j & Hj & Pj); [cbn [length] in *; lia | simpl in *; lra |].
  exists i, j. auto.
Qed.
