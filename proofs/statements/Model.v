(* The thresholding bandit with a fixed budget, as in Section 2 of the paper. Definitions only. *)
From Coq Require Export Reals List Bool.
Export ListNotations.
Open Scope R_scope.

(* A finitely supported law is a list of (weight, outcome), and E is the mean of f under it. *)
Definition law (A : Type) := list (R * A).
Fixpoint E {A} (d : law A) (f : A -> R) : R :=
  match d with [] => 0 | (w, x) :: d => w * f x + E d f end.
Definition prob {A} (d : law A) := Forall (fun a => 0 <= fst a) d /\ E d (fun _ => 1) = 1.

(* A problem gives each arm a law on [0, 1]. The arms are 0 .. K-1. Those from K on play no
   part: a valid strategy can't pull them, and neither the loss nor a shape reads them. *)
Definition problem := nat -> law R.
Definition bounded (nu : problem) := forall k, prob (nu k) /\ Forall (fun a => 0 <= snd a <= 1) (nu k).
Definition mean (nu : problem) k := E (nu k) (fun y => y).

(* A program is a decision tree. It ends with a result, or pulls an arm and goes on from the sample,
   or tosses a coin of its own that shows heads (true) with chance p. It never sees the problem. *)
Inductive program (A : Type) :=
| Done (result : A)
| Pull (arm : nat) (next : R -> program A)
| Toss (p : R) (next : bool -> program A).
Arguments Done {A}.
Arguments Pull {A}.
Arguments Toss {A}.

(* It is valid if every path has at most T pulls, all of arms under K. *)
Fixpoint valid {A} (K T : nat) (s : program A) : Prop :=
  match s with
  | Done _ => True
  | Pull k next => (k < K)%nat /\ (0 < T)%nat /\ forall y, valid K (T - 1) (next y)
  | Toss _ next => forall heads, valid K T (next heads)
  end.

(* The mean of f(result), when s is played on nu. A chance outside [0, 1] counts as the nearer end. *)
Definition chance (p : R) := Rmax 0 (Rmin 1 p).
Fixpoint expect {A} (nu : problem) (s : program A) (f : A -> R) : R :=
  match s with
  | Done result => f result
  | Pull k next => E (nu k) (fun y => expect nu (next y) f)
  | Toss p next => chance p * expect nu (next true) f + (1 - chance p) * expect nu (next false) f
  end.

(* A strategy is a program whose result labels each arm: true is "above the threshold tau". *)
Definition labels := nat -> bool.
Notation strategy := (program labels).

(* The loss is the largest gap of a mislabelled arm, or 0. The regret is its mean. *)
Definition above (tau m : R) : bool := if Rle_dec tau m then true else false.
Fixpoint loss (tau : R) (mu : nat -> R) (K : nat) (q : labels) : R :=
  match K with
  | O => 0
  | S k => Rmax (loss tau mu k q) (if Bool.eqb (q k) (above tau (mu k)) then 0 else Rabs (mu k - tau))
  end.
Definition regret tau K (s : strategy) nu := expect nu s (loss tau (mean nu) K).

(* The four shapes. Concavity binds every inner arm: the paper's misprint leaves the last arm free. *)
Definition shape := nat -> (nat -> R) -> Prop.
Definition unstructured : shape := fun K mu => True.
Definition monotone : shape := fun K mu => forall k, (k + 1 < K)%nat -> mu k <= mu (k + 1)%nat.
Definition unimodal : shape := fun K mu => exists m, (m < K)%nat /\ forall k, (k + 1 < K)%nat ->
  if (k <? m)%nat then mu k <= mu (k + 1)%nat else mu (k + 1)%nat <= mu k.
Definition concave : shape := fun K mu => forall k, (k + 2 < K)%nat ->
  (mu k + mu (k + 2)%nat) / 2 <= mu (k + 1)%nat.

(* Every strategy has a regret of r or more on some problem of the shape C. *)
Definition lower_bound (C : shape) tau K T r :=
  forall s : strategy, valid K T s -> exists nu, bounded nu /\ C K (mean nu) /\ r <= regret tau K s nu.

(* The strategy s keeps to the budget, and has a regret of r or less on every problem of the shape C. *)
Definition guarantees (s : strategy) (C : shape) tau K T r :=
  valid K T s /\ forall nu, bounded nu -> C K (mean nu) -> regret tau K s nu <= r.

Definition upper_bound (C : shape) tau K T r := exists s, guarantees s C tau K T r.
