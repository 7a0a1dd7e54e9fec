(* The one inequality behind all four lower bounds. For an event A and m > 0, P(A) log m <= (m - 1) Q(A) + I, where
   I is the mean, under P, of the pulls' summed chi-square divergences. It is an induction on the tree. *)
Require Export Coins.

(* The mean of the sum of d(arm), over the pulls. *)
Fixpoint spent {A} mu (p : program A) (d : nat -> R) : R :=
  match p with
  | Done _ => 0
  | Pull k next => d k + E (coins mu k) (fun y => spent mu (next y) d)
  | Toss c next => chance c * spent mu (next true) d + (1 - chance c) * spent mu (next false) d
  end.

Lemma spent_le_budget {A} mu (p : program A) d b K : 0 <= b -> (forall k, d k <= b) ->
  forall T, valid K T p -> spent mu p d <= b * INR T.
Proof.
  intros Hb H. induction p as [| k next IH | c next IH]; simpl; intros T V.
  - pose proof (pos_INR T). nra.
  - destruct V as (_ & HT & V). pose proof (IH 1 _ (V 1)). pose proof (IH 0 _ (V 0)). rewrite minus_INR in * by lia.
    pose proof (chance_range (mu k)). specialize (H k). simpl in *. nra.
  - pose proof (IH true _ (V true)). pose proof (IH false _ (V false)). pose proof (chance_range c). nra.
Qed.

Lemma spent_sum {A} mu (p : program A) n (d : nat -> nat -> R) :
  sum n (fun j => spent mu p (d j)) = spent mu p (fun k => sum n (fun j => d j k)).
Proof.
  induction n; simpl; [| rewrite IHn; clear IHn]; induction p as [| ? ? IH | ? ? IH]; simpl; rewrite <- ?IH; ring.
Qed.

(* The chi-square divergence of two coins, which is at least Kullback and Leibler's. *)
Definition chi (a b : R) := (a - b) ^ 2 / (b * (1 - b)).

Lemma tilt_outcome a b l x y : 0 < a -> 0 < b -> 0 < l ->
  (forall l, 0 < l -> x + ln l <= l * y) -> a * (x + ln l + 1) - a ^ 2 / b <= l * b * y.
Proof.
  intros Ha Hb Hl H. assert (P : 0 < b / a) by (apply Rdiv_lt_0_compat; auto).
  specialize (H (l * (b / a)) ltac:(nra)). rewrite ln_mult in H by auto. pose proof (ln_lower _ P).
  replace (l * b * y) with (a * (l * (b / a) * y)) by (field; lra).
  replace (a ^ 2 / b) with (a * / (b / a)) by (field; lra). nra.
Qed.

(* Donsker and Varadhan's inequality, with the chain rule, in a form that passes through an induction. *)
Theorem change_of_measure {A} mu mu' d (g : A -> R) p :
  (forall k, 0 < mu k < 1) -> (forall k, 0 < mu' k < 1) -> (forall k, chi (mu k) (mu' k) <= d k) ->
  forall l, 0 < l -> expect (coins mu) p g + 1 - spent mu p d + ln l <= l * expect (coins mu') p (fun a => exp (g a)).
Proof.
  intros M M' D. induction p as [a | k next IH | c next IH]; simpl; intros l Hl.
  - pose proof (exp_ineq1_le (ln l + g a)) as H. rewrite exp_plus, exp_ln in H; lra.
  - specialize (M k). specialize (M' k). specialize (D k). rewrite !chance_same by lra.
    pose proof (IH 1) as Heads. apply (tilt_outcome (mu k) (mu' k) l) in Heads; try lra.
    pose proof (IH 0) as Tails. apply (tilt_outcome (1 - mu k) (1 - mu' k) l) in Tails; try lra.
    replace (chi (mu k) (mu' k)) with (mu k ^ 2 / mu' k + (1 - mu k) ^ 2 / (1 - mu' k) - 1) in D
      by (unfold chi; field; lra).
    lra.
  - pose proof (IH true l Hl). pose proof (IH false l Hl). pose proof (chance_range c). nra.
Qed.

(* An event that is likely under mu is not rare under mu', unless the pulls tell the two apart. *)
Corollary event_transfer {A} mu mu' d (event : A -> bool) p m :
  (forall k, 0 < mu k < 1) -> (forall k, 0 < mu' k < 1) -> (forall k, chi (mu k) (mu' k) <= d k) -> 0 < m ->
  ln m * Pr mu p event <= (m - 1) * Pr mu' p event + spent mu p d.
Proof.
  intros M M' D Hm. pose proof (change_of_measure mu mu' d (fun a => ln m * bit (event a)) p M M' D 1 Rlt_0_1) as H.
  rewrite (expect_same (nu := coins mu') p _ (fun a => (m - 1) * bit (event a) + 1)) in H.
  - rewrite expect_linear, expect_const, expect_scale, ln_1 in H by apply coins_bounded. unfold Pr. lra.
  - intros a. destruct (event a); simpl; rewrite ?Rmult_1_r, ?Rmult_0_r, ?exp_0, ?exp_ln; lra.
Qed.
