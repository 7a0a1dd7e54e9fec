(* If few steps of Explore are bad, Choose's median lies between two arms at which the means cross the threshold.
   Score the path +1 for each node that truly straddles the threshold, and -1 for each other. A step that is not bad
   either gains 1 or gives Choose a crossing, and paths are short, so the crossings are a majority.
   There is no probability here, and the means have no shape. *)
Require Export Median.

(* Splits every comparison of reals, for lra. *)
Ltac compare_reals :=
  repeat (simpl in *; try easy; match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | _ : context [Rle_dec ?a ?b] |- _ => destruct (Rle_dec a b)
  end); try solve [cases].

Lemma at_most_real (a b : R) : a <=. b = true <-> a <= b.
Proof. compare_reals. Qed.

Lemma at_most_refl x : x <=. x = true.
Proof. destruct x; compare_reals. Qed.

Lemma fmin_at_most x y e : fmin x y <=. e = x <=. e || y <=. e.
Proof. unfold fmin. destruct x, y, e; compare_reals. Qed.

Lemma fmax_at_most x y e : fmax x y <=. e = x <=. e && y <=. e.
Proof. unfold fmax. destruct x, y, e; compare_reals. Qed.

Lemma fabs_fopp x : fabs (fopp x) = fabs x.
Proof. destruct x; simpl; rewrite ?Rabs_Ropp; reflexivity. Qed.

Lemma halves n : (2 * (n / 2) <= n <= 2 * (n / 2) + 1)%nat.
Proof. pose proof (Nat.div_mod_eq n 2). pose proof (Nat.mod_upper_bound n 2). lia. Qed.

Section Tolerance.
  Variable tau : R.

  (* A visit is telling if Choose takes a candidate from it, at the tolerance e. *)
  Definition near (e x : float) := fabs (x -. tau) <=. e.
  Definition telling e v :=
    at_leaf v && encloses tau v || near e (left_mean v) || near e (middle_mean v) || near e (right_mean v).

  Lemma scan_at_most visits base e : forall nearest,
    scan visits base tau nearest <=. e = (2 * base) <=. e && (nearest <=. e || existsb (telling e) visits).
  Proof.
    induction visits as [| v visits IH]; intros nearest; cbn [scan existsb].
    - rewrite fmax_at_most, orb_false_r. reflexivity.
    - unfold telling at 1, near. destruct (at_leaf v && encloses tau v); cbn [orb].
      + rewrite orb_true_r, andb_true_r. reflexivity.
      + rewrite IH. cbn [fold_left]. rewrite !fmin_at_most, !orb_assoc. reflexivity.
  Qed.

  (* The tolerance is the least one, from 2 base up, at which some visit is telling. *)
  Lemma tolerance_least visits base (e : R) : 2 * base <= e -> existsb (telling e) visits = true ->
    exists t : R, tolerance visits base tau = t /\ 2 * base <= t <= e /\ existsb (telling t) visits = true.
  Proof.
    intros Base%at_most_real Some. pose proof (scan_at_most visits base e Inf) as Upper.
    pose proof (scan_at_most visits base (tolerance visits base tau) Inf) as Lower. unfold tolerance in *.
    rewrite Base, Some in Upper. rewrite at_most_refl in Lower.
    destruct (scan _ _ _ _) as [| t |]; try easy. exists t. compare_reals.
  Qed.

  Lemma telling_fits (e : R) v : 0 <= e -> telling e v = true -> existsb snd (options v e tau) = true.
  Proof.
    unfold telling, options, encloses, near. cbn [existsb snd].
    destruct (fabs (middle_mean v -. tau) <=. e); [rewrite !orb_true_r; auto |].
    destruct (at_leaf v), (left_mean v), (right_mean v); intros; compare_reals.
  Qed.
End Tolerance.

Lemma draw_one_result (P : nat -> Prop) opts : (forall k, In (k, true) opts -> P k) -> forall found pick,
  found = 0%nat \/ P pick -> always (draw_one opts found pick) (fun picks =>
    if negb (found =? 0)%nat || existsb snd opts then exists k, picks = [k] /\ P k else picks = []).
Proof.
  induction opts as [| [k []] opts IH]; intros Fit found pick Pick; cbn [draw_one always existsb snd].
  - destruct found, Pick; simpl; eauto. easy.
  - rewrite orb_true_r. specialize (IH (fun k H => Fit k (or_intror H)) (S found)). specialize (Fit k (in_eq _ _)).
    destruct found; [| intros []]; apply IH; intuition easy.
  - apply IH; auto using in_cons.
Qed.

Section Walk.
  Variables (w : view) (mu : nat -> R) (tau : R).

  Definition truth (position : nat) : float :=
    if (position =? 0)%nat then MinusInf else if (size w <? position)%nat then Inf else mu (arm_at w (position - 1)).

  (* A reading of a position is infinite just when its truth is. Its miss is its error to the fourth power. *)
  Definition reads position (x : float) :=
    match truth position, x with MinusInf, MinusInf | Real _, Real _ | Inf, Inf => True | _, _ => False end.
  Definition miss position (x : float) := match truth position, x with Real m, Real y => (y - m) ^ 4 | _, _ => 0 end.
  Definition within a position (x : float) :=
    match truth position, x with
    | MinusInf, MinusInf | Inf, Inf => True
    | Real m, Real y => m - a <= y <= m + a
    | _, _ => False
    end.

  Definition honest v := middle_pos v = (left_pos v + (right_pos v - left_pos v) / 2)%nat /\
    reads (left_pos v) (left_mean v) /\ reads (middle_pos v) (middle_mean v) /\ reads (right_pos v) (right_mean v).
  Definition noise v :=
    miss (left_pos v) (left_mean v) + miss (middle_pos v) (middle_mean v) + miss (right_pos v) (right_mean v).
  Definition bad a v := if Rle_dec (noise v) (a ^ 4) then false else true.

  Lemma miss_nonneg position x : 0 <= miss position x.
  Proof. unfold miss. destruct (truth position) as [| m |], x as [| y |]; try lra. generalize (y - m). intros. nra. Qed.

  Lemma noise_nonneg v : 0 <= noise v.
  Proof. unfold noise. repeat apply Rplus_le_le_0_compat; apply miss_nonneg. Qed.

  Lemma quiet_good a visits : add_up noise visits <= a ^ 4 -> forall v, In v visits -> bad a v = false.
  Proof.
    intros Quiet v I. pose proof (add_up_term noise _ _ noise_nonneg I). unfold bad. destruct (Rle_dec _ _); auto. lra.
  Qed.

  Lemma small_miss a position x : 0 <= a -> reads position x -> miss position x <= a ^ 4 -> within a position x.
  Proof.
    unfold reads, miss, within. destruct (truth position) as [| m |], x as [| y |]; auto. intros Ha _ H.
    enough (- a <= y - m <= a) by lra. generalize dependent (y - m). intros z H. assert (z ^ 2 <= a ^ 2); nra.
  Qed.

  Lemma good_visit a v : 0 <= a -> honest v -> bad a v = false -> within a (left_pos v) (left_mean v) /\
    within a (middle_pos v) (middle_mean v) /\ within a (right_pos v) (right_mean v).
  Proof.
    unfold bad, noise. intros Ha (_ & L & M & R) Good. destruct (Rle_dec _ _); [| easy].
    pose proof (miss_nonneg (left_pos v) (left_mean v)). pose proof (miss_nonneg (middle_pos v) (middle_mean v)).
    pose proof (miss_nonneg (right_pos v) (right_mean v)). repeat split; apply small_miss; auto; lra.
  Qed.

  (* The visits that a walk from a path may make. *)
  Fixpoint trace (path : list node) visits : Prop :=
    match visits with
    | [] => True
    | v :: visits => hd (root w) path = (left_pos v, right_pos v) /\ honest v /\ trace (move tau path v) visits
    end.

  Lemma trace_honest visits : forall path, trace path visits -> forall v, In v visits -> honest v.
  Proof. induction visits; simpl; intros path T v []; subst; intuition eauto. Qed.

  (* Each node of a path has at most half the inner positions of the one above it. So paths are short. *)
  Fixpoint halving (path : list node) : Prop :=
    match path with
    | [] => True
    | (l, r) :: above =>
      (l < r /\ (r - l - 1) * 2 ^ length above <= size w /\ 2 ^ length above <= 2 * size w)%nat /\ halving above
    end.

  Lemma move_halving path v : halving path -> hd (root w) path = (left_pos v, right_pos v) -> honest v ->
    halving (move tau path v).
  Proof.
    intros H Here [Middle _]. unfold move. pose proof (halves (right_pos v - left_pos v)) as Half.
    destruct (encloses tau v); [| destruct path as [| []]; simpl in *; tauto]. cbn [negb].
    destruct (Nat.ltb_spec (left_pos v + 1) (right_pos v)); auto.
    set (half := ((right_pos v - left_pos v) / 2)%nat) in *. clearbody half.
    destruct path as [| [l r] above]; injection Here as L R; destruct (middle_mean v <=. tau); simpl in *;
      repeat split; try tauto; subst; nia.
  Qed.

  (* The potential: the nodes of the path that truly straddle the threshold, less those that don't. *)
  Definition straddles (n : node) := truth (fst n) <=. tau && tau <=. truth (snd n).
  Definition progress := add_up (fun n => vote (straddles n)).

  Lemma root_straddles : straddles (root w) = true.
  Proof. unfold straddles, truth. simpl. compare_nats; reflexivity. Qed.

  Lemma progress_short path depth : halving path -> (forall d, (2 ^ d <= 2 * size w)%nat -> INR d <= depth) ->
    0 <= depth -> progress path <= depth + 1.
  Proof.
    intros H D P. eapply Rle_trans; [apply (add_up_max _ _ 1); intros; apply vote_range |].
    destruct path as [| [l r] above]; [simpl; lra |]. cbn [length]. rewrite S_INR.
    specialize (D (length above) ltac:(apply H)). lra.
  Qed.

  Lemma any_step path v : progress path - 1 <= progress (move tau path v).
  Proof.
    unfold move, progress. destruct (encloses tau v); simpl.
    - destruct (_ <? _)%nat; simpl; [destruct (straddles _); simpl |]; lra.
    - destruct path; simpl; [| destruct (straddles _); simpl]; lra.
  Qed.

  Lemma right_sign a position x : within a position x -> near tau (2 * a) x = false ->
    truth position <=. tau = x <=. tau /\ tau <=. truth position = tau <=. x /\ tau <=. x = negb (x <=. tau).
  Proof. unfold within, near. destruct (truth position), x; intros; compare_reals. Qed.

  Lemma good_step a path v : 0 <= a -> halving path -> hd (root w) path = (left_pos v, right_pos v) -> honest v ->
    bad a v = false -> telling tau (2 * a) v = false -> progress (move tau path v) = progress path + 1.
  Proof.
    intros Ha H Here Honest Good Silent. destruct (good_visit a v Ha Honest Good) as (L & M & R).
    unfold telling in Silent. rewrite !orb_false_iff in Silent. destruct Silent as (((Leaf & NL) & NM) & NR).
    destruct (right_sign _ _ _ L NL) as (SL & _), (right_sign _ _ _ M NM) as (SM & SM' & Other),
      (right_sign _ _ _ R NR) as (_ & SR & _).
    assert (Right : straddles (hd (root w) path) = encloses tau v)
      by (rewrite Here; unfold straddles, encloses; cbn [fst snd]; congruence).
    unfold move, progress. destruct (encloses tau v) eqn:In; cbn [negb].
    - assert (left_pos v < right_pos v)%nat by (destruct path as [| []]; injection Here as <- <-; simpl in H; lia).
      rewrite andb_true_r in Leaf. apply Nat.eqb_neq in Leaf. compare_nats. apply andb_prop in In as [InL InR].
      cbn [add_up]. unfold straddles at 1.
      destruct (middle_mean v <=. tau); cbn [fst snd]; rewrite ?SL, ?SR, ?SM, ?SM', ?Other, ?InL, ?InR; simpl; lra.
    - destruct path; cbn [hd] in Right; [rewrite root_straddles in Right; easy |]. simpl. rewrite Right. simpl. lra.
  Qed.

  Definition bad_steps a := add_up (fun v => bit (bad a v)).
  Definition useful_steps a e := add_up (fun v => bit (negb (bad a v) && telling tau e v)).

  Theorem walk_count a depth visits : 0 <= a -> 0 <= depth -> (forall d, (2 ^ d <= 2 * size w)%nat -> INR d <= depth) ->
    forall path, halving path -> trace path visits ->
    progress path + INR (length visits) <= depth + 1 + 2 * useful_steps a (2 * a) visits + 2 * bad_steps a visits.
  Proof.
    intros Ha P D. unfold useful_steps, bad_steps. induction visits as [| v visits IH]; intros path H T.
    - pose proof (progress_short path depth H D P). simpl. lra.
    - destruct T as (Here & Honest & T). specialize (IH _ (move_halving path v H Here Honest) T).
      pose proof (any_step path v). pose proof (good_step a path v Ha H Here Honest) as Good.
      cbn [length add_up]. rewrite S_INR.
      destruct (bad a v), (telling tau (2 * a) v); cbn [bit negb andb]; rewrite ?Good in IH by auto; lra.
  Qed.

  (* A crossing, to within r: the mean there is not under tau - r, and it or the one before is not over tau + r. *)
  Definition crossing r k := (tau - r) <=. truth k && (truth k <=. (tau + r) || truth (k - 1) <=. (tau + r)).
  Definition between_crossings r k := exists i j, (i <= k <= j)%nat /\ crossing r i = true /\ crossing r j = true.

  Lemma near_crossing a (e : R) k x : e <= 2 * a -> within a k x -> near tau e x = true -> crossing (3 * a) k = true.
  Proof. unfold within, near, crossing. destruct (truth k), x; intros; compare_reals. Qed.

  Lemma fit_crossing a (e : R) v k : 0 <= e <= 2 * a -> honest v -> bad a v = false ->
    In (k, true) (options v e tau) -> crossing (3 * a) k = true.
  Proof.
    intros He Honest Good. destruct (good_visit a v ltac:(lra) Honest Good) as (L & M & R).
    intros [Fit | [Fit | [Fit | []]]]; apply pair_equal_spec in Fit as [<- Fit].
    - rewrite fabs_fopp in Fit. exact (near_crossing a e _ _ (proj2 He) L Fit).
    - exact (near_crossing a e _ _ (proj2 He) M Fit).
    - apply orb_prop in Fit as [Fit | [[Leaf%Nat.eqb_eq Low]%andb_prop High]%andb_prop].
      + exact (near_crossing a e _ _ (proj2 He) R Fit).
      + unfold crossing, within in *. replace (right_pos v - 1)%nat with (left_pos v) by lia. clear M.
        destruct (truth (left_pos v)), (left_mean v), (truth (right_pos v)), (right_mean v); compare_reals.
  Qed.

  (* Each useful step casts a vote for the crossings, and only a bad step can cast one against. *)
  Lemma candidates_votes a (e : R) visits : 0 <= e <= 2 * a -> (forall v, In v visits -> honest v) ->
    always (candidates visits e tau) (fun picks =>
      useful_steps a e visits - bad_steps a visits <= add_up (fun k => vote (crossing (3 * a) k)) picks).
  Proof.
    intros He. unfold useful_steps, bad_steps. induction visits as [| v visits IH]; intros Honest; [simpl; lra |].
    pose proof (fun k Fit Good => fit_crossing a e v k He (Honest v (in_eq _ _)) Good Fit) as Fits.
    apply (always_then (draw_one_result _ _ Fits 0%nat 0%nat (or_introl eq_refl))). intros pick Pick.
    apply (always_then (IH (fun v H => Honest v (or_intror H)))). intros picks Votes.
    cbn [always add_up]. rewrite add_up_app. cbn [Nat.eqb negb orb] in Pick.
    pose proof (telling_fits tau e v (proj1 He)) as Tells. destruct (existsb snd _).
    - destruct Pick as (k & -> & Cross). pose proof (vote_range (crossing (3 * a) k)). cbn [add_up].
      destruct (bad a v); [| rewrite Cross by auto; destruct (telling tau e v)]; cbn [bit negb andb vote]; lra.
    - subst pick. destruct (telling tau e v); [discriminate Tells; auto |].
      destruct (bad a v); cbn [bit negb andb add_up]; lra.
  Qed.

  Lemma choose_between a (e : R) visits : 0 <= e <= 2 * a -> trace [root w] visits ->
    bad_steps a visits < useful_steps a e visits -> always (choose visits e tau) (between_crossings (3 * a)).
  Proof.
    intros He T Lead. apply (always_then (candidates_votes a e visits He (trace_honest _ _ T))). intros picks Votes.
    apply median_between. lra.
  Qed.

  Lemma some_telling a e visits : 0 < useful_steps a e visits -> existsb (telling tau e) visits = true.
  Proof. intros (v & I & [_ T]%andb_prop)%some_counted. apply existsb_exists. eauto. Qed.

  Section Outcome.
    Variables (visits : list visit) (base : R).
    Let n := INR (length visits).
    Hypotheses (Size : (0 < size w)%nat) (Trace : trace [root w] visits) (Base : 0 <= base) (Long : 2 <= n)
      (Depth : forall d, (2 ^ d <= 2 * size w)%nat -> INR d <= n / 4 + 1).

    Lemma enough_useful a : 0 <= a -> 3/4 * n - 1 <= 2 * useful_steps a (2 * a) visits + 2 * bad_steps a visits.
    Proof.
      intros Ha. assert (H : halving [root w]) by (simpl; lia).
      pose proof (walk_count a (n / 4 + 1) visits Ha ltac:(lra) Depth _ H Trace) as Count.
      unfold progress in Count. cbn [add_up] in Count. rewrite root_straddles in Count. fold n in Count.
      cbn [vote] in Count. lra.
    Qed.

    (* At the base scale, fewer than about 3 steps in 16 may be bad. *)
    Theorem few_bad_steps : 4 * bad_steps base visits < 3/4 * n - 1 ->
      always (choose visits (tolerance visits base tau) tau) (between_crossings (3 * base)).
    Proof.
      intros Few. pose proof (enough_useful base Base).
      assert (0 <= bad_steps base visits) by (apply add_up_nonneg; intros; apply bit_range).
      destruct (tolerance_least tau visits base (2 * base)) as (t & -> & Ht & _);
        [lra | apply (some_telling base); lra |].
      replace t with (2 * base) by lra. apply choose_between; auto; lra.
    Qed.

    (* At a larger scale, none may be. *)
    Theorem no_bad_step a : base <= a -> (forall v, In v visits -> bad a v = false) ->
      always (choose visits (tolerance visits base tau) tau) (between_crossings (3 * a)).
    Proof.
      intros Ha Good. pose proof (enough_useful a ltac:(lra)).
      assert (bad_steps a visits <= n * 0) by (apply add_up_max; intros v I; rewrite Good; simpl; auto; lra).
      destruct (tolerance_least tau visits base (2 * a)) as (t & -> & Ht & (v & I & Tells)%existsb_exists);
        [lra | apply (some_telling a); lra |].
      apply choose_between; auto; [lra |].
      eapply Rlt_le_trans; [| apply (add_up_term _ _ v); auto; intros; apply bit_range].
      cbv beta. rewrite Good, Tells by auto. simpl. lra.
    Qed.
  End Outcome.
End Walk.
