(* On each shape, every strategy has a regret of tau (1 - tau) / 1000 times the rate. Each is a family of Families.v:
   all signs if there is no shape, K steps for monotone means, one raised arm for unimodal means, and for concave
   means about log K ramps, which cross the threshold at the powers of 4. *)
Require Export Families.

Section FourShapes.
  Variables (tau : R) (K T : nat).
  Hypotheses (Htau : 0 < tau < 1) (HK : (3 <= K)%nat) (HT : (1 <= T)%nat).
  Let c := 1/1000 * (tau * (1 - tau)).

  Theorem unstructured_lower_bound : lower_bound unstructured tau K T (c * rate (fun K => K * ln K) K T).
  Proof.
    pose proof (three_arms K HK) as K3. pose proof (ln_from_3 _ K3). apply lower_bound_of_family; auto; [nra |].
    intros x p Hx Valid Cost W. apply (all_signs tau x K T p); auto; [lia |]. intros q.
    apply W; [apply signs_profile | exact I].
  Qed.

  Theorem monotone_lower_bound : lower_bound monotone tau K T (c * rate (fun K => ln K) K T).
  Proof.
    pose proof (ln_from_3 _ (three_arms K HK)). apply lower_bound_of_family; auto; [lra | |].
    - intros f g G M k Hk. specialize (M k Hk). nra.
    - intros x p Hx Valid Cost W.
      apply (packing tau x K T p Htau Hx Valid K (fun j => signs (fun k => j <=? k)%nat)); auto using signs_profile;
        [lia | lra | |].
      + intros i j Hij. apply signs_clash with i; compare_nats.
      + intros j. apply W; [apply signs_profile |]. intros k _. unfold signs. compare_nats; lra.
  Qed.

  Theorem unimodal_lower_bound : lower_bound unimodal tau K T (c * rate (fun K => K) K T).
  Proof.
    pose proof (three_arms K HK). apply lower_bound_of_family; auto; [lra | |].
    - intros f g G (m & Hm & U). exists m. split; auto. intros k Hk. specialize (U k Hk). destruct (k <? m)%nat; nra.
    - intros x p Hx Valid Cost W. apply (spikes tau x K T p); auto; [lia | | intros j Hj];
        (apply W; [apply signs_profile |]); [exists 0%nat | exists j]; (split; [lia |]);
        intros k _; unfold signs, toggle, relabel; compare_nats; simpl; lra.
  Qed.

  (* Ramp j rises from -1 at arm 0, through 0 at arm 4^j, to 1. *)
  Definition ramp (j k : nat) := Rmin 1 (INR k / INR (4 ^ j) - 1).

  Lemma scale_pos j : 0 < INR (4 ^ j).
  Proof. rewrite pow_INR. apply pow_lt. simpl. lra. Qed.

  Lemma ramp_profile j : profile (ramp j).
  Proof. intros k. pose proof (pos_INR k). pose proof (le_div (INR k) _ 0 (scale_pos j)). unfold ramp. cases. Qed.

  Lemma ramp_concave j : concave K (ramp j).
  Proof. intros k _. unfold ramp. rewrite !plus_INR. simpl. cases. Qed.

  Lemma ramps_clash i j : (i < j)%nat -> (2 * 4 ^ i < K)%nat -> clash K (ramp i) (ramp j).
  Proof.
    intros Hij Fits. exists (2 * 4 ^ i)%nat. split; auto. left.
    apply (Nat.pow_le_mono_r 4), le_INR in Hij; [| lia]. rewrite Nat.pow_succ_r', mult_INR in Hij.
    unfold ramp. rewrite mult_INR. simpl (INR 2). simpl (INR 4) in Hij.
    pose proof (le_div ((1 + 1) * INR (4 ^ i)) _ 2 (scale_pos i)).
    pose proof (div_le ((1 + 1) * INR (4 ^ i)) _ (1/2) (scale_pos j)). cases.
  Qed.

  Lemma scales_count k : (3 <= k)%nat -> exists n, (2 * 4 ^ n < k <= 8 * 4 ^ n)%nat.
  Proof.
    induction 1 as [| k Hk [n IH]]; [exists 0%nat; simpl; lia |].
    destruct (Nat.eq_dec k (8 * 4 ^ n)); [exists (S n); rewrite Nat.pow_succ_r' | exists n]; lia.
  Qed.

  Lemma scales_many n : (K <= 8 * 4 ^ n)%nat -> ln (ln (INR K)) <= 2 * ln (INR (n + 2)).
  Proof.
    intros H. pose proof (three_arms K HK) as K3. pose proof (ln_from_3 _ K3).
    assert (N2 : 2 <= INR (n + 2)) by (apply (le_INR 2); lia).
    assert (L : (K <= 2 ^ (2 * (n + 2)))%nat) by (rewrite Nat.pow_mul_r, Nat.pow_add_r; simpl; lia).
    apply le_INR, ln_le in L; [| lra]. rewrite pow_INR, ln_pow, mult_INR in L by (simpl; lra). simpl (INR 2) in L.
    pose proof (ln_upper (1 + 1) ltac:(lra)).
    apply Rle_trans with (ln (INR (n + 2) * INR (n + 2))); [apply ln_le; nra | rewrite ln_mult; lra].
  Qed.

  Theorem concave_lower_bound : lower_bound concave tau K T (c * rate (fun K => ln (ln K)) K T).
  Proof.
    pose proof (lnln_from_3 _ (three_arms K HK)). apply lower_bound_of_family; auto; [lra | |].
    - intros f g G M k Hk. specialize (M k Hk). nra.
    - intros x p Hx Valid Cost W. destruct (scales_count K HK) as (n & Fits & Many). apply scales_many in Many.
      apply (packing tau x K T p Htau Hx Valid (n + 2) ramp); auto using ramp_profile, ramp_concave; [lia | lra |].
      intros i j Hij. apply ramps_clash; [lia |]. pose proof (Nat.pow_le_mono_r 4 i n). lia.
  Qed.
End FourShapes.
