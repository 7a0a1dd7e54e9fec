(* When one program follows another, their budgets add and their means nest. Each proof is an induction on the tree.
   So a later phase is bounded by an affine function of an earlier one's error, and no proof needs a filtration. *)
Require Export Loss.

(* Every possible result has the property P. *)
Fixpoint always {A} (p : program A) (P : A -> Prop) : Prop :=
  match p with
  | Done a => P a
  | Pull _ next => forall y, always (next y) P
  | Toss _ next => forall heads, always (next heads) P
  end.

Lemma always_all {A} (p : program A) (P : A -> Prop) : (forall a, P a) -> always p P.
Proof. induction p; simpl; auto. Qed.

Lemma always_weaken {A} (p : program A) (P Q : A -> Prop) : always p P -> (forall a, P a -> Q a) -> always p Q.
Proof. induction p; simpl; intuition. Qed.

Lemma always_then {A B} {p : program A} {g : A -> program B} {P Q} :
  always p P -> (forall a, P a -> always (g a) Q) -> always (and_then p g) Q.
Proof. induction p; simpl; intuition. Qed.

Lemma always_both {A} {p : program A} {P Q} : always p P -> always p Q -> always p (fun a => P a /\ Q a).
Proof. induction p; simpl; intuition. Qed.

Lemma always_split {A B} (p : program A) (g : A -> program B) P :
  always (and_then p g) P -> always p (fun a => always (g a) P).
Proof. induction p; simpl; intuition. Qed.

Lemma valid_more {A} K (p : program A) : forall n m, valid K n p -> (n <= m)%nat -> valid K m p.
Proof.
  induction p as [| k next IH |]; simpl; intros n m S L; [exact I | | intuition eauto].
  destruct S as (Hk & Hn & S). repeat split; try lia. intros y. apply (IH y _ _ (S y)). lia.
Qed.

Lemma valid_then_on {A B K} {p : program A} {g : A -> program B} {P} : always p P -> forall n m,
  valid K n p -> (n <= m)%nat -> (forall a, P a -> valid K (m - n) (g a)) -> valid K m (and_then p g).
Proof.
  induction p as [a | k next IH |]; simpl; intros Y n m S L G; [| | intuition eauto].
  - apply (valid_more _ _ _ _ (G a Y)). lia.
  - destruct S as (Hk & Hn & S). repeat split; try lia. intros y. apply (IH y (Y y) (n - 1)%nat); auto; [lia |].
    replace (m - 1 - (n - 1))%nat with (m - n)%nat by lia. exact G.
Qed.

Lemma valid_then {A B K n m} {p : program A} {g : A -> program B} :
  valid K n p -> (n <= m)%nat -> (forall a, valid K (m - n) (g a)) -> valid K m (and_then p g).
Proof. intros S L G. apply (valid_then_on (always_all p _ (fun _ => I)) n); auto. Qed.

Lemma expect_then {A B} nu (p : program A) (g : A -> program B) f :
  expect nu (and_then p g) f = expect nu p (fun a => expect nu (g a) f).
Proof. induction p; simpl; [| apply E_same |]; congruence. Qed.

Section Expectation.
  Context {A : Type} {nu : problem} (B : bounded nu).
  Implicit Types (p : program A) (f g F : A -> R).

  Lemma expect_linear p c f g : expect nu p (fun a => c * f a + g a) = c * expect nu p f + expect nu p g.
  Proof. induction p as [| | ? ? IH]; simpl; [| rewrite <- E_linear; apply E_same | rewrite !IH; ring]; auto. Qed.

  Lemma expect_same p f g : (forall a, f a = g a) -> expect nu p f = expect nu p g.
  Proof. intros H. induction p; simpl; [| apply E_same | congruence]; auto. Qed.

  Lemma expect_plus p f g : expect nu p (fun a => f a + g a) = expect nu p f + expect nu p g.
  Proof. rewrite <- (Rmult_1_l (expect nu p f)), <- expect_linear. apply expect_same. intros. ring. Qed.

  Lemma expect_const p c : expect nu p (fun _ => c) = c.
  Proof.
    induction p as [| k next IH | ? ? IH]; simpl; [auto | | rewrite !IH; ring].
    rewrite (E_same _ _ (fun y => 0 * y + c)), E_line; auto; intros; rewrite ?IH; ring.
  Qed.

  Lemma expect_le_on p P f g : always p P -> (forall a, P a -> f a <= g a) -> expect nu p f <= expect nu p g.
  Proof.
    intros Y H. induction p as [| | c next IH]; simpl in *; [auto | apply E_le; auto |].
    pose proof (chance_range c). pose proof (IH true (Y true)). pose proof (IH false (Y false)). nra.
  Qed.

  Lemma expect_le p f g : (forall a, f a <= g a) -> expect nu p f <= expect nu p g.
  Proof. intros H. apply expect_le_on with (fun _ => True); auto using always_all. Qed.

  Lemma expect_max_on {p P f c} : always p P -> (forall a, P a -> f a <= c) -> expect nu p f <= c.
  Proof. intros Y H. rewrite <- (expect_const p c). apply (expect_le_on _ _ _ _ Y H). Qed.

  Lemma expect_max p f c : (forall a, f a <= c) -> expect nu p f <= c.
  Proof. intros H. apply (expect_max_on (always_all p _ (fun _ => I))). auto. Qed.

  (* The workhorse. To bound the mean of F by x, bound F by c f + (x - c b), where f has a mean of at most b. *)
  Lemma expect_via c {p f b F x} : expect nu p f <= b -> 0 <= c ->
    (forall a, F a <= c * f a + (x - c * b)) -> expect nu p F <= x.
  Proof. intros Hb Hc H. apply (expect_le p) in H. rewrite expect_linear, expect_const in H. nra. Qed.

  Lemma expect_scale p c f : expect nu p (fun a => c * f a) = c * expect nu p f.
  Proof.
    rewrite <- (Rplus_0_r (c * expect nu p f)), <- (expect_const p 0), <- expect_linear.
    apply expect_same. intros. ring.
  Qed.

  Lemma expect_sum p n (f : nat -> A -> R) :
    expect nu p (fun a => sum n (fun k => f k a)) = sum n (fun k => expect nu p (f k)).
  Proof. induction n; simpl; [apply expect_const | rewrite expect_plus; congruence]. Qed.
End Expectation.

Lemma pull_valid K k n : (k < K)%nat -> valid K n (pull k n).
Proof.
  intros Hk. apply (valid_then (n := n)); [| lia | easy]. generalize 0. induction n; intros total; [exact I |].
  simpl. rewrite Nat.sub_0_r. auto with arith.
Qed.

Lemma pull_or_below_valid K arm n : valid K n (pull_or_below K arm n).
Proof.
  unfold pull_or_below. destruct (_ && _) eqn:Inside; [| exact I].
  apply (valid_then (n := n)); [apply pull_valid | | easy]; lia.
Qed.

Lemma expect_last_sample nu k n f : forall total,
  expect nu (add_samples k (S n) total) f = expect nu (add_samples k n total) (fun s => E (nu k) (fun y => f (s + y))).
Proof. induction n; intros total; [reflexivity |]. apply E_same. intros y. apply IHn. Qed.

Lemma random_below_mean nu f n : INR n * expect nu (random_below n) f = sum n f.
Proof.
  induction n; [simpl; lra |]. cbn [random_below expect sum]. rewrite <- IHn, S_INR. pose proof (pos_INR n).
  assert (0 <= 1 / (INR n + 1) <= 1) by (split; [apply le_div | apply div_le]; lra).
  replace (chance _) with (1 / (INR n + 1)) by (unfold chance; cases). field. lra.
Qed.

Lemma random_below_range n : always (random_below n) (fun k => k <= n - 1)%nat.
Proof. induction n; [simpl; lia |]. intros []; [simpl; lia | apply (always_weaken _ _ _ IHn); lia]. Qed.

Lemma random_below_free K n : valid K 0 (random_below n).
Proof. induction n; [| intros []]; easy. Qed.
