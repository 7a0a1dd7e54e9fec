(* Strategies in the textbook's form: each arm, and the answer, is drawn from a law that depends on the history.
   Definitions only. ModelChecks.v says that they have the same bounds as the trees of Model.v. *)
Require Export Model.

Definition point {A} (x : A) : law A := [(1, x)].

(* Draw x from d, and then draw from g x. *)
Definition mix {A B} (d : law A) (g : A -> law B) : law B :=
  flat_map (fun a => map (fun b => (fst a * fst b, snd b)) (g (snd a))) d.

Definition history := list (nat * R).  (* (arm, sample), latest first *)
Record policy := { next_arm : history -> law nat; answer : history -> law labels }.
Definition proper s := forall h, prob (next_arm s h) /\ prob (answer s h).
Definition pulls_under K s := forall h, Forall (fun a => (snd a < K)%nat) (next_arm s h).

(* The law of the history after exactly T rounds. *)
Fixpoint histories (s : policy) (nu : problem) (T : nat) : law history :=
  match T with
  | O => point []
  | S t => mix (histories s nu t) (fun h => mix (next_arm s h) (fun k => mix (nu k) (fun y => point ((k, y) :: h))))
  end.

Definition policy_regret tau K T s nu := E (histories s nu T) (fun h => E (answer s h) (loss tau (mean nu) K)).
