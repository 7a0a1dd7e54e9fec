(* Policies, which draw each arm from a law given the history, have the same lower and upper bounds as trees.
   A draw from a finite law is a chain of tosses, so a policy is a tree. The converse is Kuhn's theorem: weigh the
   subtrees that fit the history, and draw from those. *)
Require Export Policies Programs.
From Coq Require Import FunctionalExtensionality.

(* The algebra of laws whose weights need not sum to 1. *)
Definition weight {A} (d : law A) := E d (fun _ => 1).
Definition on {A} (d : law A) (P : A -> Prop) := Forall (fun a => 0 <= fst a /\ P (snd a)) d.

Lemma E_eq_on {A} (d : law A) P f g : on d P -> (forall x, P x -> f x = g x) -> E d f = E d g.
Proof. intros D H. apply E_ext. eapply Forall_impl; [| exact D]. simpl. intuition. Qed.

Lemma E_const {A} (d : law A) c : E d (fun _ => c) = c * weight d.
Proof. unfold weight. rewrite <- E_scale. apply E_same. intros. ring. Qed.

Lemma E_swap {A B} (d : law A) (e : law B) f : E d (fun x => E e (f x)) = E e (fun y => E d (fun x => f x y)).
Proof. induction d as [| [w x] d IH]; simpl; [rewrite E_const; ring | rewrite E_plus, E_scale; congruence]. Qed.

Lemma E_point {A} (x : A) f : E (point x) f = f x.
Proof. simpl. ring. Qed.

Lemma E_mix {A B} (d : law A) (g : A -> law B) f : E (mix d g) f = E d (fun x => E (g x) f).
Proof.
  induction d as [| [w x] d IH]; simpl; auto. rewrite <- IH.
  induction (g x) as [| [v y] e IHe]; simpl; [| rewrite IHe]; ring.
Qed.

Lemma on_point {A} (x : A) (P : A -> Prop) : P x -> on (point x) P.
Proof. intros. constructor; simpl; auto with real. Qed.

Lemma on_mix {A B} (d : law A) (g : A -> law B) P Q : on d P -> (forall x, P x -> on (g x) Q) -> on (mix d g) Q.
Proof.
  intros D G. apply Forall_flat_map. eapply Forall_impl; [| exact D]. intros a [W Pa].
  apply Forall_map. eapply Forall_impl; [| exact (G _ Pa)]. simpl. intuition nra.
Qed.

Lemma weight_nonneg {A} (d : law A) P : on d P -> 0 <= weight d.
Proof. unfold weight. induction 1 as [| [w x] d]; simpl in *; lra. Qed.

Lemma weightless {A} (d : law A) P f : on d P -> weight d = 0 -> E d f = 0.
Proof.
  induction 1 as [| [w x] d [W _] D IH]; auto. apply weight_nonneg in D. unfold weight in *. simpl in *.
  intros Zero. rewrite IH by lra. replace w with 0; lra.
Qed.

Lemma prob_on {A} (d : law A) : prob d -> on d (fun _ => True).
Proof. intros [W _]. eapply Forall_impl; [| exact W]. auto. Qed.

(* The mean of f(answer), with t rounds left after the history h. *)
Fixpoint onward s (nu : problem) f t h : R :=
  match t with
  | O => E (answer s h) f
  | S t => E (next_arm s h) (fun k => E (nu k) (fun y => onward s nu f t ((k, y) :: h)))
  end.

Lemma onward_histories s nu f n : forall t, E (histories s nu n) (onward s nu f t) = onward s nu f (n + t) [].
Proof.
  induction n; intros t; [apply E_point |]. rewrite Nat.add_succ_comm, <- IHn. cbn [histories onward].
  do 3 (rewrite E_mix; apply E_same; intro). apply E_point.
Qed.

Lemma regret_onward tau K T s nu : policy_regret tau K T s nu = onward s nu (loss tau (mean nu) K) T [].
Proof. rewrite <- (Nat.add_0_r T) at 2. apply (onward_histories s nu _ T 0). Qed.

(* From a policy to a tree: a draw from a finite law is a chain of tosses. *)
Fixpoint draw {A} (d : law A) (g : A -> strategy) : strategy :=
  match d with
  | [] => Done (fun _ => true)
  | (w, x) :: e => Toss (w / weight d) (fun heads => if heads then g x else draw e g)
  end.

Lemma draw_valid {A} K T (d : law A) g P : on d P -> (forall x, valid K T (g x)) -> valid K T (draw d g).
Proof. intros D G. induction D as [| [w x] d]; simpl; [| intros []]; auto. Qed.

Lemma draw_expect {A} (d : law A) g nu f P : on d P ->
  weight d * expect nu (draw d g) f = E d (fun x => expect nu (g x) f).
Proof.
  induction 1 as [| [w x] d [W _] D IH]; [apply Rmult_0_l |]. simpl. rewrite <- IH. apply weight_nonneg in D.
  unfold weight in *. simpl in *. destruct W as [W | <-].
  - rewrite chance_same by (split; [apply le_div | apply div_le]; lra). field. lra.
  - unfold Rdiv. rewrite !Rmult_0_l, chance_same; lra.
Qed.

(* A policy may pull an arm from K on. The tree takes it to be the last arm. *)
Definition last_arm (K k : nat) := Nat.min k (K - 1).

Fixpoint to_tree K s t h : strategy :=
  match t with
  | O => draw (answer s h) Done
  | S t => draw (next_arm s h) (fun k => Pull (last_arm K k) (fun y => to_tree K s t ((k, y) :: h)))
  end.

Lemma to_tree_valid K s t : (0 < K)%nat -> proper s -> forall h, valid K t (to_tree K s t h).
Proof.
  intros HK P. induction t; intros h; (eapply draw_valid; [apply prob_on, P |]); simpl; auto.
  intros k. rewrite Nat.sub_0_r. unfold last_arm. repeat split; auto; lia.
Qed.

Lemma to_tree_expect K s nu f t : proper s ->
  forall h, expect nu (to_tree K s t h) f = onward s (fun k => nu (last_arm K k)) f t h.
Proof.
  intros P. assert (Pull : forall A (d : law A) g, prob d -> expect nu (draw d g) f = E d (fun x => expect nu (g x) f)).
  { intros A d g D. rewrite <- (draw_expect d g nu f _ (prob_on d D)). unfold weight. rewrite (proj2 D). ring. }
  induction t; intros h; simpl; rewrite Pull by apply P; auto. do 2 (apply E_same; intro). apply IHt.
Qed.

(* A shape is local if it reads only the first K means. *)
Definition local (C : shape) := forall K mu mu', (forall k, (k < K)%nat -> mu' k = mu k) -> C K mu -> C K mu'.

Lemma loss_local tau mu mu' K q : (forall k, (k < K)%nat -> mu' k = mu k) -> loss tau mu' K q = loss tau mu K q.
Proof. induction K; simpl; intros H; [| rewrite IHK, H]; auto. Qed.

Lemma monotone_local : local monotone.
Proof. intros K mu mu' Same M k Hk. rewrite !Same by lia. auto. Qed.

Lemma unimodal_local : local unimodal.
Proof. intros K mu mu' Same (m & Hm & U). exists m. split; auto. intros k Hk. rewrite !Same by lia. apply U, Hk. Qed.

Lemma concave_local : local concave.
Proof. intros K mu mu' Same C k Hk. rewrite !Same by lia. auto. Qed.

Theorem lower_bound_for_policies C tau K T r : local C -> (0 < K)%nat -> lower_bound C tau K T r ->
  forall s, proper s -> exists nu, bounded nu /\ C K (mean nu) /\ r <= policy_regret tau K T s nu.
Proof.
  intros L HK Bound s P. destruct (Bound _ (to_tree_valid K s T HK P [])) as (nu & B & Cnu & Regret).
  set (nu' := fun k => nu (last_arm K k)).
  assert (Same : forall k, (k < K)%nat -> mean nu' k = mean nu k)
    by (intros; unfold mean, nu', last_arm; do 2 f_equal; lia).
  exists nu'. split; [intros k; apply B | split; [exact (L _ _ _ Same Cnu) |]].
  unfold regret in Regret. rewrite to_tree_expect in Regret by auto. fold nu' in Regret.
  rewrite <- (Nat.add_0_r T), <- onward_histories in Regret.
  apply Rle_trans with (1 := Regret). right. do 2 (apply E_same; intro). symmetry. apply loss_local, Same.
Qed.

(* From a tree to a policy (Kuhn's theorem): weigh the subtrees that fit the history, and draw from those. *)
Definition either {A} p (d e : law A) := mix [(chance p, d); (1 - chance p, e)] (fun d => d).

Fixpoint next_pull (s : strategy) : law (nat * (R -> strategy)) :=
  match s with
  | Done _ => point (0%nat, fun _ => s)
  | Pull k next => point (k, next)
  | Toss p next => either p (next_pull (next true)) (next_pull (next false))
  end.
Fixpoint next_answer (s : strategy) : law labels :=
  match s with
  | Done q => point q
  | Pull _ _ => point (fun _ => true)
  | Toss p next => either p (next_answer (next true)) (next_answer (next false))
  end.
Fixpoint belief s (h : history) : law strategy :=
  match h with
  | [] => point s
  | (k, y) :: h => mix (mix (belief s h) next_pull) (fun a => [(bit (fst a =? k)%nat, snd a y)])
  end.
Definition normal {A} (default : A) (d : law A) :=
  if Rlt_dec 0 (weight d) then mix [(/ weight d, d)] (fun d => d) else point default.
Definition to_policy s := {|
  next_arm h := normal 0%nat (mix (mix (belief s h) next_pull) (fun a => point (fst a)));
  answer h := normal (fun _ => true) (mix (belief s h) next_answer) |}.

Lemma on_either {A} p (d e : law A) P : on d P -> on e P -> on (either p d e) P.
Proof.
  intros. apply on_mix with (fun d => on d P); auto.
  repeat apply Forall_cons; auto; split; auto; simpl; unfold chance; cases.
Qed.

Lemma E_either {A} p (d e : law A) f : E (either p d e) f = chance p * E d f + (1 - chance p) * E e f.
Proof. unfold either. rewrite E_mix. simpl. ring. Qed.

Lemma normal_prob {A} (x : A) d P : on d P -> prob (normal x d).
Proof.
  intros D. unfold normal. destruct (Rlt_dec _ _) as [W |]; [| split; [constructor |]; simpl; auto with real; lra].
  split; [| rewrite E_mix; simpl; fold (weight d); field; lra].
  eapply Forall_impl; [| apply (on_mix _ _ (fun d => on d P) P); auto]; [simpl; tauto |].
  constructor; simpl; auto with real.
Qed.

Lemma E_normal {A} (x : A) d P f : on d P -> weight d * E (normal x d) f = E d f.
Proof.
  intros D. pose proof (weight_nonneg d P D). unfold normal.
  destruct (Rlt_dec _ _); [rewrite E_mix; simpl; field; lra |].
  rewrite (weightless d P f D) by lra. replace (weight d) with 0; lra.
Qed.

Lemma next_on s : on (next_pull s) (fun _ => True) /\ on (next_answer s) (fun _ => True).
Proof. split; induction s; simpl; auto using on_point, on_either. Qed.

Lemma next_weight s : weight (next_pull s) = 1 /\ weight (next_answer s) = 1.
Proof.
  unfold weight.
  split; induction s as [| | p next IH]; cbn [next_pull next_answer]; rewrite ?E_either, ?E_point, ?IH; lra.
Qed.

Lemma on_filter {A} b (x : A) (P : A -> Prop) : P x -> on [(bit b, x)] P.
Proof. intros. constructor; auto. destruct b; simpl; auto with real. Qed.

Lemma belief_on s h : on (belief s h) (fun _ => True).
Proof.
  induction h as [| [k y] h IH]; [apply on_point; auto |].
  eapply on_mix; [apply (on_mix _ _ _ _ IH); intros; apply next_on | intros; apply on_filter; auto].
Qed.

Lemma to_policy_proper s : proper (to_policy s).
Proof.
  intros h. split; apply normal_prob with (fun _ => True).
  - eapply on_mix; [apply (on_mix _ _ _ _ (belief_on s h)); intros; apply next_on | auto using on_point].
  - apply (on_mix _ _ _ _ (belief_on s h)). intros. apply next_on.
Qed.

Lemma E_by_arm {A} (d : law A) (arm : A -> nat) K f : on d (fun a => arm a < K)%nat ->
  E d f = sum K (fun k => E d (fun a => bit (arm a =? k)%nat * f a)).
Proof.
  intros D. transitivity (E d (fun a => bit (arm a <? K)%nat * f a)); [apply (E_eq_on _ _ _ _ D); intros;
    compare_nats; simpl; ring |].
  clear D. induction K; [simpl; rewrite E_scale; ring |]. cbn [sum]. rewrite <- IHK, <- E_plus.
  apply E_same. intros. compare_nats; simpl; ring.
Qed.

Lemma next_pull_valid K t (s : strategy) : (0 < K)%nat -> valid K (S t) s ->
  on (next_pull s) (fun a => (fst a < K)%nat /\ forall y, valid K t (snd a y)).
Proof.
  intros HK. induction s; simpl; rewrite ?Nat.sub_0_r; intros V;
    [apply on_point .. | apply on_either]; simpl; intuition.
Qed.

Section Kuhn.
  Variables (K : nat) (nu : problem) (f : labels -> R).
  Hypotheses (HK : (0 < K)%nat) (B : bounded nu).
  Let after (a : nat * (R -> strategy)) := E (nu (fst a)) (fun y => expect nu (snd a y) f).

  Lemma next_answer_expect s : valid K 0 s -> E (next_answer s) f = expect nu s f.
  Proof.
    induction s as [| | p next IH]; cbn [next_answer valid expect]; [intros; apply E_point | lia |]. intros V.
    rewrite E_either, !IH; auto.
  Qed.

  Lemma next_pull_expect t s : valid K t s -> E (next_pull s) after = expect nu s f.
  Proof.
    induction s as [| | p next IH]; cbn [next_pull valid expect]; rewrite ?E_point; auto.
    - intros _. unfold after. simpl. rewrite E_const. unfold weight. rewrite (proj2 (proj1 (B 0%nat))). ring.
    - intros V. rewrite E_either, !IH; auto.
  Qed.

  (* If G is right for what follows each sample of each arm, then it is right for the pull. *)
  Lemma regroup (d : law (nat * (R -> strategy))) (G : nat -> R -> R) : on d (fun a => fst a < K)%nat ->
    (forall k y, E d (fun a => bit (fst a =? k)%nat * G k y) =
                 E d (fun a => bit (fst a =? k)%nat * expect nu (snd a y) f)) ->
    E d (fun a => E (nu (fst a)) (G (fst a))) = E d after.
  Proof.
    intros Arms H. rewrite (E_by_arm d fst K _ Arms), (E_by_arm d fst K after Arms). f_equal. extensionality k.
    assert (Swap : forall g, E d (fun a => bit (fst a =? k)%nat * E (nu (fst a)) (g a)) =
                             E (nu k) (fun y => E d (fun a => bit (fst a =? k)%nat * g a y))).
    { intros g. rewrite E_swap. apply E_same. intros a. rewrite E_scale. compare_nats; subst; simpl; ring. }
    unfold after. rewrite !Swap. apply E_same. intros y. rewrite <- H. apply E_same. intros a.
    compare_nats; subst; simpl; ring.
  Qed.

  Lemma to_policy_expect s t : forall h, on (belief s h) (valid K t) ->
    weight (belief s h) * onward (to_policy s) nu f t h = E (belief s h) (fun s => expect nu s f).
  Proof.
    induction t; intros h V; cbn [onward to_policy next_arm answer].
    - rewrite <- (E_eq_on _ _ _ _ V next_answer_expect), <- E_mix.
      rewrite <- (@E_normal labels (fun _ => true) (mix _ _) _ f (on_mix _ _ _ _ V (fun s _ => proj2 (next_on s)))).
      f_equal. unfold weight. rewrite E_mix. apply E_same. intros. symmetry. apply next_weight.
    - rewrite <- (E_eq_on _ _ _ _ V (next_pull_expect _)), <- E_mix.
      pose proof (on_mix _ _ _ _ V (fun s => next_pull_valid K t s HK)) as D.
      set (d := mix (belief s h) next_pull) in *.
      assert (W : weight (mix d (fun a => point (fst a))) = weight (belief s h)).
      { unfold weight, d. rewrite !E_mix. apply E_same. intros x.
        transitivity (weight (next_pull x)); [apply E_same; intros; simpl; ring | apply next_weight]. }
      rewrite <- W, (E_normal _ _ (fun _ => True)), E_mix by (apply (on_mix _ _ _ _ D); auto using on_point).
      rewrite <- (regroup d (fun k y => onward (to_policy s) nu f t ((k, y) :: h))).
      + apply E_same. intros. rewrite E_point. reflexivity.
      + eapply Forall_impl; [| exact D]. simpl. tauto.
      + intros k y. specialize (IHt ((k, y) :: h) (on_mix _ _ _ _ D (fun a Va => on_filter _ _ _ (proj2 Va y)))).
        unfold weight in IHt. cbn [belief] in IHt. fold d in IHt. rewrite !E_mix, Rmult_comm, <- E_scale in IHt.
        etransitivity; [| etransitivity; [exact IHt |]]; apply E_same; intros; simpl; ring.
  Qed.
End Kuhn.

Lemma valid_longer K (s : strategy) : forall t, valid K t s -> valid K (S t) s.
Proof.
  induction s as [| k next IH |]; simpl; auto. intros [| t] (? & ? & V); [lia |].
  simpl in *. rewrite Nat.sub_0_r in V. repeat split; auto.
Qed.

Lemma to_policy_pulls_under K T s : (0 < K)%nat -> valid K T s -> pulls_under K (to_policy s).
Proof.
  intros HK V h. pose proof (fun s V => next_pull_valid K T s HK (valid_longer K s T V)) as Next.
  assert (Belief : on (belief s h) (valid K T)).
  { induction h as [| [k y] h IH]; [apply on_point, V |].
    apply (on_mix _ _ _ _ (on_mix _ _ _ _ IH Next)). intros a [_ Va]. apply on_filter, Va. }
  assert (Arms : on (next_arm (to_policy s) h) (fun k => k < K)%nat).
  { cbn [to_policy next_arm]. unfold normal. destruct (Rlt_dec _ _); [| apply on_point, HK].
    apply on_mix with (fun d => on d (fun k => k < K)%nat); auto. constructor; auto. split; [simpl; auto with real |].
    apply (on_mix _ _ _ _ (on_mix _ _ _ _ Belief Next)). intros a [Arm _]. apply on_point, Arm. }
  eapply Forall_impl; [| exact Arms]. simpl. tauto.
Qed.

Theorem upper_bound_for_policies C tau K T r : (0 < K)%nat -> upper_bound C tau K T r ->
  exists s, proper s /\ pulls_under K s /\ forall nu, bounded nu -> C K (mean nu) -> policy_regret tau K T s nu <= r.
Proof.
  intros HK (s & V & H). exists (to_policy s). split; [apply to_policy_proper |].
  split; [exact (to_policy_pulls_under K T s HK V) |]. intros nu B Cnu. specialize (H nu B Cnu).
  pose proof (to_policy_expect K nu (loss tau (mean nu) K) HK B s T [] (on_point _ _ V)) as Same.
  unfold weight in Same. cbn [belief] in Same. rewrite !E_point in Same. rewrite regret_onward. unfold regret in H. lra.
Qed.

Theorem same_bounds C tau K T r : In C [unstructured; monotone; unimodal; concave] -> (1 <= K)%nat ->
  (lower_bound C tau K T r ->
    forall s, proper s -> exists nu, bounded nu /\ C K (mean nu) /\ r <= policy_regret tau K T s nu) /\
  (upper_bound C tau K T r ->
    exists s, proper s /\ pulls_under K s /\ forall nu, bounded nu -> C K (mean nu) -> policy_regret tau K T s nu <= r).
Proof.
  intros Shape HK. split; [apply lower_bound_for_policies | apply upper_bound_for_policies]; auto.
  destruct Shape as [<- | [<- | [<- | [<- | []]]]]; [easy | ..];
    auto using monotone_local, unimodal_local, concave_local.
Qed.
