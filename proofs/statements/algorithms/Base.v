(* What the algorithms are written with: the notions of base.py, and of Python itself. Definitions only. *)
Require Export Model.

(* x <~ p ;; q runs p, names its result x, and goes on with q. *)
Fixpoint and_then {A B} (p : program A) (g : A -> program B) : program B :=
  match p with
  | Done a => g a
  | Pull k next => Pull k (fun y => and_then (next y) g)
  | Toss c next => Toss c (fun heads => and_then (next heads) g)
  end.
Notation "x <~ p ;; q" := (and_then p (fun x => q)) (at level 61, p at next level, right associativity).

(* The mean of n fresh samples. *)
Fixpoint add_samples (arm n : nat) (total : R) : program R :=
  match n with O => Done total | S n => Pull arm (fun y => add_samples arm n (total + y)) end.
Definition pull (arm n : nat) : program R := total <~ add_samples arm n 0 ;; Done (total / INR n).

(* int(rng.random() * n) *)
Fixpoint random_below (n : nat) : program nat :=
  match n with
  | O => Done O
  | S last => Toss (1 / INR n) (fun heads => if heads then Done last else random_below last)
  end.

(* Some arms, read in some order. *)
Record view := { size : nat; arm_at : nat -> nat }.
Definition rightwards first n := {| size := n; arm_at := fun place => (first + place)%nat |}.
Definition leftwards last n := {| size := n; arm_at := fun place => (last - place)%nat |}.

(* Python's range, as an answer; math.ceil; and int. The last two give 0 for a negative result.
   up x is the least integer above x. *)
Definition range (first stop : nat) : labels := fun k => (first <=? k)%nat && (k <? stop)%nat.
Definition ceil (x : R) : nat := Z.to_nat (1 - up (- x)).
Definition int (x : R) : nat := Z.to_nat (up x - 1).

(* A float is an exact real, -math.inf or math.inf. *)
Inductive float := MinusInf | Real (x : R) | Inf.
Coercion Real : R >-> float.

Definition at_most (x y : float) : bool :=
  match x, y with
  | MinusInf, _ | _, Inf => true
  | Real a, Real b => if Rle_dec a b then true else false
  | _, _ => false
  end.
Notation "x <=. y" := (at_most x y) (at level 39).
Notation "x <. y" := (negb (at_most y x)) (at level 39, only parsing).

Definition fminus (x : float) (t : R) : float := match x with Real a => Real (a - t) | _ => x end.
Notation "x -. t" := (fminus x t) (at level 38).
Definition fopp (x : float) : float := match x with MinusInf => Inf | Real a => Real (- a) | Inf => MinusInf end.
Definition fabs (x : float) : float := match x with Real a => Real (Rabs a) | _ => Inf end.
Definition fmin (x y : float) := if x <=. y then x else y.
Definition fmax (x y : float) := if x <=. y then y else x.

(* The arm is an integer here, as it may be -1. *)
Definition pull_or_below (arms : nat) (arm : Z) (n : nat) : program float :=
  if (0 <=? arm)%Z && (arm <? Z.of_nat arms)%Z then y <~ pull (Z.to_nat arm) n ;; Done (Real y) else Done MinusInf.
