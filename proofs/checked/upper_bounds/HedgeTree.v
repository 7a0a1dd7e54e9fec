(* Hedge's tree holds a law on the cuts. It starts even, median_cut finds its median, and favour_above multiplies
   the weights of the first cuts and scales the total back to 1. Each proof is an induction on the tree. *)
Require Export Hedge Inequalities.

Fixpoint shares_add_up (t : tree) : Prop :=
  match t with Leaf => True | Fork x y l r => exp x + exp y = 1 /\ shares_add_up l /\ shares_add_up r end.

(* The logarithm of one cut's weight, and the weight of the first n cuts. *)
Fixpoint log_weight (t : tree) (cut : nat) : R :=
  match t with
  | Leaf => 0
  | Fork x y l r => if (cut <? leaves l)%nat then x + log_weight l cut else y + log_weight r (cut - leaves l)
  end.

Fixpoint mass (t : tree) (n : nat) : R :=
  match t with
  | Leaf => if (n =? 0)%nat then 0 else 1
  | Fork x y l r => exp x * mass l n + exp y * mass r (n - leaves l)
  end.

Lemma mass_none t n : n = 0%nat -> mass t n = 0.
Proof. intros ->. induction t; simpl; [| rewrite IHt1, IHt2]; lra. Qed.

Lemma mass_all t : shares_add_up t -> forall n, (leaves t <= n)%nat -> mass t n = 1.
Proof. induction t; simpl; intros S n N; [compare_nats; lra |]. rewrite IHt1, IHt2; try tauto; (lia || lra). Qed.

Lemma mass_range t : shares_add_up t -> forall n, 0 <= mass t n <= 1.
Proof.
  induction t as [| x y l IHl r IHr]; simpl; intros S n; [compare_nats; lra |]. destruct S as (One & L & R).
  specialize (IHl L n). specialize (IHr R (n - leaves l)%nat). pose proof (exp_pos x). pose proof (exp_pos y). nra.
Qed.

Lemma log_weight_negative t : shares_add_up t -> forall cut, log_weight t cut <= 0.
Proof.
  induction t as [| x y l IHl r IHr]; simpl; intros S cut; [lra |]. destruct S as (One & L & R).
  specialize (IHl L cut). specialize (IHr R (cut - leaves l)%nat). pose proof (exp_pos x). pose proof (exp_pos y).
  pose proof (exp_ineq1_le x). pose proof (exp_ineq1_le y). compare_nats; lra.
Qed.

Lemma even_tree_spec depth : forall cuts, (1 <= cuts <= 2 ^ depth)%nat -> let t := even_tree depth cuts in
  shares_add_up t /\ leaves t = cuts /\ forall cut, log_weight t cut = - ln (INR cuts).
Proof.
  induction depth as [| depth IH]; intros cuts Cuts; cbn [even_tree Nat.pow] in *.
  - replace cuts with 1%nat by lia. simpl. rewrite ln_1. intuition lra.
  - set (half := (2 ^ depth)%nat) in *. compare_nats; [apply IH; lia |].
    destruct (IH half ltac:(lia)) as (L & Left & Wl), (IH (cuts - half)%nat ltac:(lia)) as (R & Right & Wr).
    pose proof (lt_0_INR cuts ltac:(lia)). pose proof (lt_0_INR half ltac:(lia)).
    pose proof (lt_0_INR (cuts - half) ltac:(lia)). simpl. repeat split; auto; [| lia |].
    + rewrite !exp_ln, minus_INR by (try apply Rdiv_lt_0_compat; auto; lia). field. lra.
    + intros cut. unfold Rdiv. rewrite Wl, Wr, !ln_mult, ln_Rinv by auto with real. compare_nats; lra.
Qed.

Lemma median_cut_spec t : shares_add_up t -> forall first before own, 0 < own -> before <= 1/2 <= before + own ->
  exists cut b o, median_cut t first before own = ((first + cut)%nat, b, o) /\ (cut < leaves t)%nat /\ 0 < o /\
    b <= 1/2 <= b + o /\ b = before + own * mass t cut /\ b + o = before + own * mass t (S cut).
Proof.
  induction t as [| x y l IHl r IHr]; intros Shares first before own Own Half; cbn [median_cut mass leaves].
  - exists 0%nat, before, own. rewrite Nat.add_0_r. simpl. repeat split; auto; lra.
  - destruct Shares as (One & L & R). pose proof (exp_pos x). pose proof (exp_pos y). destruct (Rle_dec _ _).
    + destruct (IHl L first before (own * exp x)) as (cut & b & o & -> & Cut & O & Median & Before & After); [nra .. |].
      exists cut, b, o. rewrite !(mass_none r) by lia. repeat split; (lia || lra).
    + destruct (IHr R (first + leaves l)%nat (before + own * exp x) (own - own * exp x))
        as (cut & b & o & -> & Cut & O & Median & Before & After); [nra .. |].
      exists (leaves l + cut)%nat, b, o. rewrite Nat.add_assoc, !(mass_all l) by (auto; lia).
      replace (leaves l + cut - _)%nat with cut by lia. replace (S (leaves l + cut) - _)%nat with (S cut) by lia.
      replace (exp y) with (1 - exp x) by lra. repeat split; (lia || lra).
Qed.

Lemma exp_log_add_exp x y : exp (log_add_exp x y) = exp x + exp y.
Proof.
  unfold log_add_exp, log1p. pose proof (exp_pos (- Rabs (x - y))) as P. rewrite exp_plus, exp_ln by lra.
  rewrite Rmult_plus_distr_l, Rmult_1_r, <- exp_plus. clear P.
  apply Rmax_case_strong; intros; [| rewrite Rplus_comm]; do 2 f_equal; cases.
Qed.

Lemma rescaled_adds_up x y : exp (x - log_add_exp x y) + exp (y - log_add_exp x y) = 1.
Proof.
  unfold Rminus. rewrite !exp_plus, exp_Ropp, exp_log_add_exp. pose proof (exp_pos x). pose proof (exp_pos y).
  field. lra.
Qed.

Lemma favour_above_spec odds t : shares_add_up t -> forall place, (place < leaves t)%nat ->
  let (t', growth) := favour_above t place odds in
  shares_add_up t' /\ leaves t' = leaves t /\ exp growth = 1 - mass t (S place) + mass t (S place) * exp odds /\
  forall cut, (cut < leaves t)%nat ->
    log_weight t' cut = log_weight t cut + (if (cut <=? place)%nat then odds else 0) - growth.
Proof.
  induction t as [| x y l IHl r IHr]; intros Shares place Place; cbn [favour_above leaves] in *.
  - simpl. repeat split; [lra |]. intros. compare_nats. lra.
  - destruct Shares as (One & L & R). destruct (Nat.ltb_spec place (leaves l)) as [Left | Right].
    + specialize (IHl L place Left). destruct (favour_above l _ _) as [l' growth], IHl as (L' & Size & Growth & Each).
      cbn [shares_add_up leaves mass log_weight]. rewrite Size. repeat split; auto using rescaled_adds_up.
      * rewrite exp_log_add_exp, exp_plus, Growth, (mass_none r) by lia. lra.
      * intros cut Cut. generalize (Each cut). compare_nats; intros Same; rewrite ?Same by auto; lra.
    + specialize (IHr R (place - leaves l)%nat ltac:(lia)).
      destruct (favour_above r _ _) as [r' growth], IHr as (R' & Size & Growth & Each).
      cbn [shares_add_up leaves mass log_weight]. rewrite Size. repeat split; auto using rescaled_adds_up.
      * rewrite exp_log_add_exp, !exp_plus, Growth, (mass_all l), Nat.sub_succ_l by (auto; lia). lra.
      * intros cut Cut. generalize (Each (cut - leaves l)%nat). compare_nats; intros Same; rewrite ?Same by lia; lra.
Qed.
