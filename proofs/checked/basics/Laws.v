(* The mean under a law is linear and monotone, by induction on its list of outcomes. *)
Require Export Sums.

Lemma E_ext {A} (d : law A) f g : Forall (fun a => f (snd a) = g (snd a)) d -> E d f = E d g.
Proof. induction 1 as [| [w y] d]; simpl in *; congruence. Qed.

Lemma E_same {A} (d : law A) f g : (forall x, f x = g x) -> E d f = E d g.
Proof. intros H. apply E_ext, Forall_forall. auto. Qed.

Lemma E_linear {A} (d : law A) c f g : E d (fun x => c * f x + g x) = c * E d f + E d g.
Proof. induction d as [| [w x] d IH]; simpl; [| rewrite IH]; ring. Qed.

Lemma E_scale {A} (d : law A) c f : E d (fun x => c * f x) = c * E d f.
Proof. induction d as [| [w x] d IH]; simpl; [| rewrite IH]; ring. Qed.

Lemma E_plus {A} (d : law A) f g : E d (fun x => f x + g x) = E d f + E d g.
Proof. induction d as [| [w x] d IH]; simpl; [| rewrite IH]; ring. Qed.

Lemma E_line nu k a b : bounded nu -> E (nu k) (fun y => a * y + b) = a * mean nu k + b.
Proof.
  intros B. rewrite (E_same _ _ (fun y => a * y + b * 1)) by (intros; ring).
  rewrite E_linear, E_scale, (proj2 (proj1 (B k))). unfold mean. ring.
Qed.

Lemma E_le nu k f g : bounded nu -> (forall y, 0 <= y <= 1 -> f y <= g y) -> E (nu k) f <= E (nu k) g.
Proof.
  intros B H. destruct (B k) as [[W _] Y].
  induction W as [| [w y] d]; inversion_clear Y; simpl in *; [lra |]. specialize (H y). intuition nra.
Qed.

Lemma E_under_line a b nu k f : bounded nu -> (forall y, 0 <= y <= 1 -> f y <= a * y + b) ->
  E (nu k) f <= a * mean nu k + b.
Proof. intros B H. rewrite <- E_line by auto. apply E_le; auto. Qed.

Lemma bounded_means nu : bounded nu -> forall k, 0 <= mean nu k <= 1.
Proof.
  intros B k. destruct (B k) as [[W One] Y]. unfold mean. rewrite <- One. clear One.
  induction W as [| [w y] d]; inversion_clear Y; simpl in *; [lra | intuition nra].
Qed.

Lemma chance_range c : 0 <= chance c <= 1.
Proof. unfold chance. cases. Qed.

Lemma chance_same p : 0 <= p <= 1 -> chance p = p.
Proof. unfold chance. cases. Qed.
