(* CTB's decision rule loses at most 16 e, if no test was far wrong and the phase at the scale e was right.
   Every arm on its three lists is nearly what its test says, and concavity fills in the arms between them. *)
Require Export LogSets.

Lemma fold_best (pick : nat -> nat -> nat) (le : nat -> nat -> Prop) a l :
  (forall x y, pick x y = x \/ pick x y = y) -> (forall x y z, le x z \/ le y z -> le (pick x y) z) -> le a a ->
  (forall x, le x x) -> In (fold_right pick a l) (a :: l) /\ forall x, In x (a :: l) -> le (fold_right pick a l) x.
Proof.
  intros Either Best _ Refl. induction l as [| b l [Member Least]]; simpl in *; [intuition (subst; auto) |].
  split; [destruct (Either b (fold_right pick a l)) as [-> | ->]; tauto | intros x [| [-> |]]; apply Best; auto].
Qed.

Lemma min_or_spec d l x : In x l -> In (min_or d l) l /\ (min_or d l <= x)%nat.
Proof. destruct l as [| a l]; [easy |]. destruct (fold_best Nat.min le a l); auto; lia. Qed.

Lemma max_or_spec d l x : In x l -> In (max_or d l) l /\ (x <= max_or d l)%nat.
Proof. destruct l as [| a l]; [easy |]. destruct (fold_best Nat.max (fun x y => y <= x)%nat a l); auto; lia. Qed.

Section Decision.
  Variables (mu : nat -> R) (tau : R) (K best : nat).
  Hypotheses (Concave : concave K mu) (Best : (best < K)%nat) (Top : forall k, (k < K)%nat -> mu k <= mu best).
  Let Hill := concave_hill K mu Concave.

  (* The interval holds the peak. Its ends are nearly high enough, and the arms just outside are clearly low. *)
  Definition brackets eps (l r : nat) := (l <= best <= r /\ r < K)%nat /\ tau - eps <= mu l /\ tau - eps <= mu r /\
    (l = 0%nat \/ mu (l - 1)%nat <= tau - 2/7 * eps) /\ ((K <= r + 1)%nat \/ mu (r + 1)%nat <= tau - 2/7 * eps).

  Variables (e : R) (He : 0 < e).

  Definition alive := tau - e / 28 <= mu best.
  Definition sound f := (forall a, In a (inside f) -> (a < K)%nat /\ tau - e / 28 <= mu a) /\
    (forall l, In l (lefts f) -> l = 0%nat \/ mu (l - 1)%nat <= tau + e) /\
    (forall r, In r (rights f) -> (K <= r + 1)%nat \/ mu (r + 1)%nat <= tau + e).
  Definition witnessed f := exists l r, brackets e l r /\ In l (lefts f) /\ In r (rights f) /\
    (tau + 16 * e <= mu best -> exists a, In a (inside f) /\ tau + e < mu a).

  Lemma bracketed l r a : brackets e l r -> (a < K)%nat -> tau - e / 28 <= mu a -> (l <= a <= r)%nat.
  Proof.
    intros (Order & _ & _ & Left & Right) Ha High. pose proof (Top a Ha). split; apply Nat.nlt_ge; intros Out.
    - destruct Left; [lia |]. pose proof (Hill a (l - 1)%nat best ltac:(lia) Best). cases.
    - destruct Right; [lia |]. pose proof (Hill best (r + 1)%nat a ltac:(lia) Ha). cases.
  Qed.

  Lemma decide_ends f a l r : sound f -> brackets e l r -> In a (inside f) -> In l (lefts f) -> In r (rights f) ->
    exists l' r', decide f = range l' (r' + 1) /\ In l' (lefts f) /\ In r' (rights f) /\ (l <= l' /\ r' <= r)%nat /\
      forall b, In b (inside f) -> (l' <= b <= r')%nat.
  Proof.
    intros [Inside _] Bracket Ia Il Ir. unfold decide. compare_nats; [destruct (inside f); easy |].
    destruct (min_or_spec 0 _ _ Ia) as [[First High]%Inside _], (max_or_spec 0 _ _ Ia) as [[Last High']%Inside _].
    pose proof (bracketed l r _ Bracket First High). pose proof (bracketed l r _ Bracket Last High').
    set (first := min_or 0 _) in *. set (last := max_or 0 _) in *.
    destruct (max_or_spec first (filter (fun arm => arm <=? first)%nat (lefts f)) l)
      as [[Il' L%Nat.leb_le]%filter_In ?];
      [apply filter_In; split; [| apply Nat.leb_le]; tauto |].
    destruct (min_or_spec last (filter (fun arm => last <=? arm)%nat (rights f)) r) as [[Ir' R%Nat.leb_le]%filter_In ?];
      [apply filter_In; split; [| apply Nat.leb_le]; tauto |].
    do 2 eexists. do 4 (split; [eauto |]). intros b Ib.
    destruct (min_or_spec 0 _ _ Ib) as [_ F], (max_or_spec 0 _ _ Ib) as [_ F']. fold first in F. fold last in F'. lia.
  Qed.

  Theorem decide_loss f : sound f -> (alive -> witnessed f) -> loss tau mu K (decide f) <= 16 * e.
  Proof.
    unfold alive. intros Sound Witness. pose proof Sound as (Inside & Lefts & Rights). apply loss_le; [lra |].
    intros k Hk. pose proof (Top k Hk). destruct (inside f) as [| a rest] eqn:Found.
    - unfold decide. rewrite Found. simpl. apply Rnot_lt_le. intros High.
      destruct Witness as (l & r & _ & _ & _ & (a & Ia & _)); [lra | lra | rewrite Found in Ia; easy].
    - destruct (Inside a (in_eq _ _)) as [Ha%Top High], Witness as (l & r & Bracket & Il & Ir & Peak); [lra |].
      destruct (decide_ends f a l r) as (l' & r' & -> & Il'%Lefts & Ir'%Rights & Within & Around);
        rewrite ?Found; auto using in_eq. rewrite Found in *. destruct (range l' (r' + 1) k) eqn:Label; cbn [error].
      + destruct Bracket as (Order & ? & ? & _). revert Label. unfold range. compare_nats. intros _.
        pose proof (Hill l k r ltac:(lia) ltac:(lia)). cases.
      + apply Rnot_lt_le. intros Missed. destruct Peak as (b & Ib & Hb); [lra |].
        pose proof (Around b Ib). destruct (Inside b Ib) as [Real _]. revert Label. unfold range.
        compare_nats; intros _.
        * destruct Il'; [lia |]. pose proof (Hill k (l' - 1)%nat b ltac:(lia) Real). cases.
        * destruct Ir'; [lia |]. pose proof (Hill b (r' + 1)%nat k ltac:(lia) Hk). cases.
  Qed.

  (* A list gains every arm that is sure to pass its test, and only arms that may. *)
  Definition grown (old new : list nat) (sure maybe : nat -> Prop) :=
    (forall a, In a old \/ sure a -> In a new) /\ (forall a, In a new -> In a old \/ maybe a).

  (* What one phase's tests do, if no estimate is off by more than h. *)
  Definition tested h eps (l r : nat) f f' :=
    grown (inside f) (inside f') (fun a => In a [l; l + (r - l) / 2; r]%nat /\ tau + 2 * eps + h <= mu a)
      (fun a => (a < K)%nat /\ tau + 2 * eps - h <= mu a) /\
    grown (lefts f) (lefts f')
      (fun a => a = l /\ tau - 2 * eps + h <= mu l /\ (l = 0%nat \/ mu (l - 1)%nat <= tau - eps / 4 - h))
      (fun a => a = 0%nat \/ mu (a - 1)%nat <= tau - eps / 4 + h) /\
    grown (rights f) (rights f')
      (fun a => a = r /\ tau - 2 * eps + h <= mu r /\ ((K <= r + 1)%nat \/ mu (r + 1)%nat <= tau - eps / 4 - h))
      (fun a => (K <= a + 1)%nat \/ mu (a + 1)%nat <= tau - eps / 4 + h).

  Lemma tested_sound eps l r f f' : 0 < eps -> tested (Rmax eps e / 28) eps l r f f' -> sound f -> sound f'.
  Proof.
    intros P ([_ I] & [_ L] & [_ R]) (Inside & Lefts & Rights). assert (Rmax eps e <= eps + e) by cases.
    split; [intros a [| []]%I | split; [intros a [| []]%L | intros a [| []]%R]]; auto; [split | right | right]; auto;
      lra.
  Qed.

  Lemma tested_keeps h eps l r f f' : tested h eps l r f f' -> witnessed f -> witnessed f'.
  Proof.
    intros ([I _] & [L _] & [R _]) (l' & r' & Bracket & Il & Ir & Peak). exists l', r'. do 3 (split; auto).
    intros (a & ? & ?)%Peak. eauto.
  Qed.

  Lemma middle_high l r : brackets e l r -> tau + 16 * e <= mu best ->
    exists a, In a [l; l + (r - l) / 2; r]%nat /\ tau + 3 * e <= mu a.
  Proof.
    intros (Order & Left & Right & _) High. pose proof (halves (r - l)). set (m := (l + _)%nat).
    destruct (Nat.eq_dec best r) as [<- |]; [exists best; simpl; split; [auto | lra] |]. exists m.
    split; [simpl; auto |].
    destruct (Nat.le_gt_cases best m); [pose proof (gain_left 1 4 K mu r m best _ Concave ltac:(lia) Right) |
      pose proof (gain_right 1 4 K mu l m best _ Concave ltac:(lia) Left)]; simpl INR in *; lra.
  Qed.

  Lemma tested_witness l r f f' : tested (e / 28) e l r f f' -> brackets e l r -> witnessed f'.
  Proof.
    intros ([I _] & [L _] & [R _]) Bracket. exists l, r. pose proof Bracket as (_ & ? & ? & Left & Right).
    split; [auto | split; [apply L | split; [apply R |]]]; try (right; repeat split; [lra | intuition lra]).
    intros (a & ? & ?)%(middle_high l r Bracket). exists a. split; [apply I; right; split; auto |]; lra.
  Qed.
End Decision.
