(* No shape has a rate as a lower bound and a slower growing one as an upper bound: at a large K and T the lower
   bound would be above the upper. The rates K log K, K, log K, log log K and 1 each outgrow the next. *)
Require Export Programs.

Lemma lower_le_upper C tau K T r r' : lower_bound C tau K T r -> upper_bound C tau K T r' -> r <= r'.
Proof. intros F (s & V & H). destruct (F s V) as (nu & B & Cnu & L). specialize (H nu B Cnu). lra. Qed.

Definition outgrows (H G : R -> R) := forall c, exists K, (3 <= K)%nat /\ 0 < G (INR K) /\ c * G (INR K) < H (INR K).

Lemma nat_above x : exists n, x < INR n.
Proof.
  exists (ceil (Rmax 0 (x + 1))). pose proof (ceil_spec _ (Rmax_l 0 (x + 1))). pose proof (Rmax_r 0 (x + 1)). lra.
Qed.

Theorem rates_clash C H G : outgrows H G -> rate_is_lower_bound C H -> rate_is_upper_bound C G -> False.
Proof.
  intros Grows (a & A & Lower) (b & B & Upper). destruct (Grows ((4 * b / a) ^ 2)) as (K & HK & PG & Gap).
  assert (Ratio : 0 < 4 * b / a) by (apply Rdiv_lt_0_compat; lra).
  pose proof (Rmult_lt_0_compat _ _ (pow_lt _ 2 Ratio) PG).
  destruct (nat_above (H (INR K))) as [T HT]. assert (T1 : (1 <= T)%nat) by (apply (INR_lt 0); simpl; lra).
  pose proof (lower_le_upper _ _ _ _ _ _ (Lower (1/2) K T ltac:(lra) HK T1)
    (Upper (1/2) K T ltac:(lra) HK T1)) as L.
  unfold rate in L. rewrite Rmin_right in L by (rewrite <- sqrt_1; apply sqrt_le_1_alt, div_le; lra).
  assert (Less : 4 * b / a * sqrt (G (INR K) / INR T) < sqrt (H (INR K) / INR T)).
  { assert (0 < / INR T) by (apply Rinv_0_lt_compat; lra).
    rewrite <- (sqrt_pow2 (4 * b / a)), <- sqrt_mult_alt by nra. apply sqrt_lt_1_alt. split; [| nra].
    apply Rmult_le_pos; nra. }
  apply (Rmult_lt_compat_l a _ _ A) in Less. pose proof (Rmin_r 1 (sqrt (G (INR K) / INR T))).
  rewrite <- Rmult_assoc in Less. replace (a * (4 * b / a)) with (4 * b) in Less by (field; lra). nra.
Qed.

Lemma log_large x : exists K, (3 <= K)%nat /\ x < ln (INR K).
Proof.
  destruct (nat_above (exp x)) as [K HK]. exists (K + 3)%nat. split; [lia |]. rewrite <- (ln_exp x) at 1.
  apply ln_increasing; [apply exp_pos |]. rewrite plus_INR. simpl. lra.
Qed.

Lemma beats_log c x : 1 < x -> 4 * c ^ 2 < x -> c * ln x < x.
Proof.
  intros X C. pose proof (sqrt_lt_R0 x ltac:(lra)) as P. pose proof (sqrt_sqrt x ltac:(lra)) as S.
  pose proof (ln_upper _ P). assert (0 <= ln x) by (rewrite <- ln_1; apply ln_le; lra).
  assert (ln x = 2 * ln (sqrt x)) by (rewrite <- S at 1; rewrite ln_mult; lra). assert (2 * c < sqrt x) by nra. nra.
Qed.

Lemma log_outgrows : outgrows (fun K => ln K) (fun K => ln (ln K)).
Proof.
  intros c. destruct (log_large (4 * c ^ 2)) as (K & HK & Large). exists K. pose proof (three_arms K HK) as K3.
  pose proof (ln_from_3 _ K3). pose proof (lnln_from_3 _ K3). repeat split; [auto | | apply beats_log]; lra.
Qed.

Lemma arms_outgrow : outgrows (fun K => K) (fun K => ln K).
Proof.
  intros c. destruct (log_large (4 * c ^ 2)) as (K & HK & Large). exists K. pose proof (three_arms K HK) as K3.
  pose proof (ln_from_3 _ K3). pose proof (ln_upper (INR K)). repeat split; [auto | | apply beats_log]; lra.
Qed.

Lemma arms_log_outgrows : outgrows (fun K => K * ln K) (fun K => K).
Proof.
  intros c. destruct (log_large c) as (K & HK & Large). exists K. pose proof (three_arms K HK).
  repeat split; [auto | |]; nra.
Qed.

Lemma log_log_outgrows : outgrows (fun K => ln (ln K)) (fun _ => 1).
Proof.
  intros c. destruct (log_large (exp c)) as (K & HK & Large). exists K. repeat split; [auto | lra |].
  rewrite Rmult_1_r, <- (ln_exp c). apply ln_increasing; auto using exp_pos.
Qed.
