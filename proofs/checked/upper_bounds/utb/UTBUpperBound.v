(* With its last test repaired, UTB's regret is at most 2500 sigma sqrt (K / T). On each side of MOSS's arm the
   means rise, to within that arm's shortfall. So MTB's bound makes the interval good, and an end that is not far
   under the threshold fails its test only if the peak is not far over it. *)
Require Export UTB MOSSUpperBound MTBUpperBound.

Lemma estimate_once_valid K n roles :
  forall seen means, valid K (length roles * n) (estimate_once K roles seen n means).
Proof.
  induction roles as [| arm roles IH]; intros; [exact I |]. cbn [estimate_once length]. destruct (existsb _ _).
  - apply (valid_more _ _ _ _ (IH _ _)). lia.
  - apply (valid_then (pull_or_below_valid _ _ _)); [lia | intro]. apply (valid_more _ _ _ _ (IH _ _)). lia.
Qed.

Lemma estimate_once_law nu K n a g roles : bounded nu -> forall seen means,
  expect nu (estimate_once K roles seen n means) (fun means => g (means a)) =
  if existsb (Z.eqb a) roles && negb (existsb (Z.eqb a) seen) then expect nu (pull_or_below K a n) g else g (means a).
Proof.
  intros B. induction roles as [| arm roles IH]; intros; [reflexivity |]. cbn [estimate_once existsb].
  destruct (existsb (Z.eqb arm) seen) eqn:Seen.
  - rewrite IH. destruct (Z.eqb_spec a arm) as [-> |]; [rewrite Seen, !andb_false_r |]; reflexivity.
  - rewrite expect_then. erewrite expect_same by (intros; apply IH). cbn [existsb].
    destruct (Z.eqb_spec a arm) as [-> |]; [rewrite Seen, andb_false_r; reflexivity | apply (expect_const B)].
Qed.

Theorem utb_valid leader sigma K T tau : names_highest leader -> (0 < K)%nat ->
  valid K T (utb leader sigma K T tau).
Proof.
  intros Leader HK. pose proof (Nat.mul_div_le T 4). pose proof (Nat.mul_div_le T 8). pose proof (Nat.mul_div_le T 10).
  apply (valid_then_on (recommend_arm _ _ _ _ Leader HK) _ _ (recommend_valid _ _ _ _ Leader HK));
    [lia |].
  intros peak Peak. do 2 (apply (valid_then (n := (T / 8)%nat)); [apply count_below_valid; simpl; lia | lia | intro]).
  apply (valid_then (estimate_once_valid _ _ _ _ _)); [cbn [length]; lia | easy].
Qed.

(* The loss on the arms of a view, if the first c of them are put below. *)
Definition view_loss tau mu w c := loss tau (fun place => mu (arm_at w place)) (size w) (fun place => c <=? place)%nat.

Lemma view_expected nu w K T tau sigma d :
  bounded nu -> (0 < size w <= K)%nat -> (3 <= K)%nat -> 30 * ln (INR K) <= INR T -> 1/2 <= sigma -> 0 <= d ->
  nearly_rising w (mean nu) d ->
  expect nu (count_below w T tau sigma) (view_loss tau (mean nu) w) <= 264 * sigma * sqrt (ln (INR K) / INR T) + d.
Proof.
  intros B Size HK HT S D Rise. apply count_below_expected; auto.
  - apply INR_le. pose proof (least_budget_log (size w) K ltac:(lia) HK). lra.
  - intros r k Hr Between. apply loss_le; [lra |]. intros. apply cut_error; auto.
Qed.

(* How far an estimate is from a mean. It is infinite only off the ends, where this is not used. *)
Definition off (m : R) (x : float) := match x with Real y => Rabs (y - m) | _ => 1 end.

Lemma off_nonneg m x : 0 <= off m x.
Proof. destruct x; simpl; cases. Qed.

(* An end that is not far under the threshold fails the test only if the peak is not far over it. *)
Lemma failed_test outside end_ peak tau m top r : 0 <= r -> top - tau <= 1 -> tau - m <= r ->
  end_holds outside end_ peak tau = false -> top - tau <= r + off m end_ + off top peak.
Proof. intros ? ? ? [_ Fail]%orb_false_elim. destruct end_, peak; simpl; compare_reals. Qed.

Section Answer.
  Variables (mu : nat -> R) (tau d : R) (K peak before after : nat).
  Hypotheses (Peak : (peak < K)%nat) (Top : forall k, (k < K)%nat -> mu k <= mu peak + d).
  Let slack := view_loss tau mu (rightwards 0 (peak + 1)) before
    + view_loss tau mu (leftwards (K - 1) (K - peak)) after.

  Lemma slack_nonneg : 0 <= slack.
  Proof. apply Rplus_le_le_0_compat; apply loss_nonneg. Qed.

  Lemma left_error k : (k <= peak)%nat -> error tau (mu k) (before <=? k)%nat <= slack.
  Proof.
    intros H. rewrite <- (Rplus_0_r (error _ _ _)). apply Rplus_le_compat; [| apply loss_nonneg].
    apply (error_le_loss tau mu _ (fun place => before <=? place)%nat). simpl. lia.
  Qed.

  Lemma right_error k : (peak <= k < K)%nat -> error tau (mu k) (after <=? K - 1 - k)%nat <= slack.
  Proof.
    intros H. rewrite <- (Rplus_0_l (error _ _ _)). apply Rplus_le_compat; [apply loss_nonneg |].
    replace k with (K - 1 - (K - 1 - k))%nat at 1 by lia.
    apply (error_le_loss tau (fun place => mu (K - 1 - place)%nat) _ (fun place => after <=? place)%nat). simpl. lia.
  Qed.

  Lemma inside_high k : (before <= k < K - after)%nat -> tau - mu k <= slack.
  Proof.
    intros H. destruct (Nat.le_ge_cases k peak); [generalize (left_error k) | generalize (right_error k)];
      compare_nats; intros L; apply L; lia.
  Qed.

  Lemma peak_outside : ~ (before <= peak < K - after)%nat -> mu peak - tau <= slack.
  Proof. generalize (left_error peak ltac:(lia)), (right_error peak ltac:(lia)). compare_nats; auto. Qed.

  (* The interval is good even with no test. *)
  Lemma interval_loss : loss tau mu K (range before (K - after)) <= slack + d.
  Proof.
    pose proof slack_nonneg. pose proof (Top peak Peak). apply loss_le; [lra |]. intros k Hk. pose proof (Top k Hk).
    assert (Cases : (before <= k < K - after)%nat \/ ~ (before <= k < K - after)%nat) by lia.
    destruct Cases as [Inside | Outside]; [pose proof (inside_high k Inside); unfold range; compare_nats; simpl; lra |].
    replace (range _ _ k) with false by (unfold range; compare_nats; reflexivity). cbn [error].
    assert (Cases : (~ before <= peak < K - after \/ k < before <= peak \/ peak < K - after <= k)%nat) by lia.
    destruct Cases as [Low%peak_outside | [Left | Right]];
      [| generalize (left_error k ltac:(lia)) | generalize (right_error k ltac:(lia))]; compare_nats; simpl; lra.
  Qed.

  Lemma empty_loss x : 0 <= x -> mu peak - tau <= x -> loss tau mu K (range 0 0) <= x + d.
  Proof. intros. pose proof (Top peak Peak). apply loss_le; [lra |]. intros k Hk%Top. simpl. lra. Qed.

  Definition role_error (arm : Z) (x : float) :=
    if (0 <=? arm)%Z && (arm <? Z.of_nat K)%Z then off (mu (Z.to_nat arm)) x else 0.

  Lemma role_error_nonneg arm x : 0 <= role_error arm x.
  Proof. unfold role_error. destruct (_ && _); [apply off_nonneg | lra]. Qed.

  Lemma failed_end outside arm end_ top : mu peak - tau <= 1 ->
    (Z.of_nat before <= arm <= Z.of_nat K - 1 - Z.of_nat after)%Z -> end_holds outside end_ top tau = false ->
    mu peak - tau <= slack + role_error arm end_ + role_error (Z.of_nat peak) top.
  Proof.
    intros One Inside. unfold role_error. rewrite Nat2Z.id. do 2 (destruct (_ && _) eqn:? in |- *; [| lia]).
    apply failed_test; [apply slack_nonneg | exact One | apply inside_high; lia].
  Qed.

  Lemma answer_loss (means : Z -> float) (p := Z.of_nat peak) (l := Z.of_nat before)
    (r := (Z.of_nat K - 1 - Z.of_nat after)%Z) : mu peak - tau <= 1 ->
    loss tau mu K (if (l <=? r)%Z && end_holds (means (l - 1)%Z) (means l) (means p) tau
      && end_holds (means (r + 1)%Z) (means r) (means p) tau then range before (K - after) else range 0 0)
    <= slack + (role_error l (means l) + role_error r (means r) + role_error p (means p)) + d.
  Proof.
    intros One. pose proof slack_nonneg. pose proof interval_loss. pose proof (role_error_nonneg l (means l)).
    pose proof (role_error_nonneg r (means r)). pose proof (role_error_nonneg p (means p)).
    destruct (Z.leb_spec l r); [| apply empty_loss; [| pose proof (peak_outside ltac:(lia))]; lra].
    destruct (end_holds _ (means l) _ _) eqn:Left; [destruct (end_holds _ (means r) _ _) eqn:Right |];
      cbn [andb]; [lra | apply (failed_end _ r) in Right | apply (failed_end _ l) in Left]; auto; try lia;
      apply empty_loss; fold p in Left, Right || fold p in Left; lra.
  Qed.
End Answer.

Lemma role_expected nu K roles n means arm e : bounded nu -> (0 < n)%nat -> 0 < e -> 1 <= 16 * INR n * e ^ 2 ->
  In arm roles -> expect nu (estimate_once K roles [] n means) (fun means => role_error (mean nu) K arm (means arm))
  <= 2 * e.
Proof.
  intros B N He Enough Role. rewrite estimate_once_law by auto.
  rewrite (proj2 (existsb_exists _ _)) by (exists arm; auto using Z.eqb_refl). cbn [existsb negb andb].
  unfold pull_or_below, role_error. destruct (_ && _); [| simpl; lra]. rewrite expect_then. pose proof (lt_0_INR n N).
  assert (Variance : expect nu (pull (Z.to_nat arm) n) (fun y => (y - mean nu (Z.to_nat arm)) ^ 2) <= 4 * e ^ 2)
    by (apply Rle_trans with (1 := pull_variance B _ _ N), div_le; lra).
  apply (expect_via B (/ (4 * e)) Variance); [left; apply Rinv_0_lt_compat; lra |]. intros y. cbn [expect off].
  generalize (y - mean nu (Z.to_nat arm)). intros z. apply Rmult_le_reg_l with (4 * e); [lra |].
  replace (4 * e * (_ + _)) with (z ^ 2 + 4 * e ^ 2) by (field; lra).
  pose proof (pow2_ge_0 (z - 2 * e)). pose proof (pow2_ge_0 (z + 2 * e)). cases.
Qed.

(* A share of the budget, rounded down, has the same rate. *)
Lemma share_rate (n T : nat) c h k : (0 < n <= T)%nat -> 0 <= c -> 2 * INR n <= c ^ 2 -> 0 <= k -> h <= k ->
  sqrt (h / INR (T / n)) <= c * sqrt (k / INR T).
Proof.
  intros H C Square ? ?. destruct (quotient_large T n H) as [P%lt_0_INR Large]. pose proof (lt_0_INR T ltac:(lia)).
  rewrite <- (sqrt_pow2 c), <- sqrt_mult_alt by nra. apply sqrt_le_1_alt, div_le; auto.
  replace (_ * INR (T / n)) with (k * (c ^ 2 * INR (T / n)) / INR T) by (field; lra). apply le_div; auto.
  assert (INR T <= c ^ 2 * INR (T / n)) by nra. nra.
Qed.

Theorem utb_regret leader sigma K T tau nu : names_highest leader -> 1/2 <= sigma -> 0 <= tau ->
  (3 <= K)%nat -> (240 * K <= T)%nat -> bounded nu -> unimodal K (mean nu) ->
  regret tau K (utb leader sigma K T tau) nu <= 2500 * sigma * sqrt (INR K / INR T).
Proof.
  intros Leader S Tau HK HT B Hill%unimodal_hill. destruct (best_arm (mean nu) K ltac:(lia)) as (best & Best & Top).
  pose proof (three_arms K HK). pose proof (lt_0_INR T ltac:(lia)). pose proof (ln_upper (INR K) ltac:(lra)).
  pose proof (share_rate 4 T 3 (INR K) (INR K) ltac:(lia)) as Quarter.
  pose proof (share_rate 8 T 4 (ln (INR K)) (INR K) ltac:(lia)) as Eighth.
  assert (P : 0 < INR K / INR T) by (apply Rdiv_lt_0_compat; lra). pose proof (sqrt_lt_R0 _ P) as He.
  pose proof (pow2_sqrt _ (Rlt_le _ _ P)) as Square. set (e := sqrt (INR K / INR T)) in *.
  assert (Search : forall w d, (0 < size w <= K)%nat -> 0 <= d -> nearly_rising w (mean nu) d ->
    expect nu (count_below w (T / 8) tau sigma) (view_loss tau (mean nu) w) <= 1056 * sigma * e + d).
  { intros w d Size D Rise. pose proof (le_INR (30 * K) (T / 8) ltac:(apply Nat.div_le_lower_bound; lia)) as Large.
    rewrite mult_INR in Large. simpl (INR 30) in Large. simpl (INR 8) in Eighth.
    eapply Rle_trans; [apply (view_expected nu w K _ _ _ d); auto; lra | nra]. }
  destruct (quotient_large T 10 ltac:(lia)) as [Batch Tenth].
  assert (Enough : 1 <= 16 * INR (T / 10) * e ^ 2).
  { rewrite Square, mult_div. apply le_div; auto. pose proof (pos_INR (T / 10)). simpl (INR 10) in Tenth. nra. }
  pose proof (moss_regret leader K (T / 4) sigma nu best Leader
    ltac:(split; [| apply Nat.div_le_lower_bound]; lia) S B) as Moss.
  unfold regret, utb. rewrite expect_then.
  eapply Rle_trans; [eapply (expect_le_on B) with (g := fun peak =>
    3 * (mean nu best - mean nu peak) + (2112 * sigma + 6) * e); [apply recommend_arm; auto; lia |] |].
  2: { rewrite expect_linear, expect_const by auto. simpl (INR 4) in Quarter.
       assert (sqrt (INR K / INR (T / 4)) <= 3 * e) by (apply Quarter; lra). nra. }
  cbv beta. intros peak Peak. set (d := mean nu best - mean nu peak). pose proof (Top peak Peak).
  assert (Rising : nearly_rising (rightwards 0 (peak + 1)) (mean nu) d).
  { intros i j Hij. simpl in *. pose proof (Hill i j peak ltac:(lia) Peak). pose proof (Top i ltac:(lia)). unfold d.
    cases. }
  assert (Falling : nearly_rising (leftwards (K - 1) (K - peak)) (mean nu) d).
  { intros i j Hij. simpl in *. pose proof (Hill peak (K - 1 - j)%nat (K - 1 - i)%nat ltac:(lia) ltac:(lia)).
    pose proof (Top (K - 1 - i)%nat ltac:(lia)). unfold d. cases. }
  apply Search in Rising, Falling; try (simpl; lia); try (unfold d; lra).
  rewrite expect_then. apply (expect_via B 1 Rising); [lra | intros before].
  rewrite expect_then. apply (expect_via B 1 Falling); [lra | intros after]. rewrite expect_then. cbn [expect].
  eapply Rle_trans; [apply (expect_le B); intros means; apply (answer_loss _ _ d K peak); auto |].
  - intros k Hk%Top. unfold d. lra.
  - pose proof (bounded_means nu B peak). lra.
  - rewrite !expect_plus, !expect_const by auto.
    repeat match goal with |- context [expect nu (estimate_once K ?roles [] _ ?m) (fun _ => role_error _ _ ?arm _)] =>
      pose proof (role_expected nu K roles _ m arm e B Batch He Enough ltac:(simpl; tauto));
      generalize dependent (expect nu (estimate_once K roles [] (T / 10) m)
        (fun ms => role_error (mean nu) K arm (ms arm)));
      intros end. lra.
Qed.

Theorem utb_attains leader sigma : names_highest leader -> 1/2 <= sigma ->
  attains (utb leader sigma) unimodal (fun K => K) (2500 * sigma).
Proof.
  intros Leader S. apply (attains_of_bound 240 (2500 * sigma)); [lra | intros; apply utb_valid; auto; lia |].
  intros K T tau nu Tau HK _ HT. apply utb_regret; auto; [lra |]. apply INR_le.
  rewrite mult_INR, (INR_IZR_INZ 240). exact HT.
Qed.
