(* CTB, to be read beside algorithms/paper/ctb.py. Definitions only. *)
Require Export MTB.

Definition shrink : R := 7/8.
Definition batches_a_phase : nat := 7.

(* The direction is Nat.add or Nat.sub. *)
Definition offset (span place : nat) : nat := if (place =? 0)%nat then 0 else Nat.min (2 ^ (place - 1)) span.
Definition log_set (origin : nat) (direction : nat -> nat -> nat) (width : nat) : view :=
  let span := (width - width / 2)%nat in
  {| size := if (span =? 0)%nat then 1 else 2 + Nat.log2_up span;
     arm_at := fun place => direction origin (offset span place) |}.

Definition log_log (arms : nat) : R := ln (Rmax (exp 1) (ln (INR arms))).

Definition phase_batch (arms phases : nat) (sigma : R) (phase : nat) : nat :=
  let least := least_budget (size (log_set 0 Nat.add (arms - 1))) in
  let scale := 2 ^ 14 * sigma ^ 2 * log_log arms * 2 * ln 2 in
  Nat.max least (int (scale * INR (phases - phase) / (shrink ^ phase) ^ 2)).

Definition affordable arms budget sigma phases : bool :=
  (list_sum (map (phase_batch arms phases sigma) (seq 0 phases)) <=? budget / batches_a_phase)%nat.

Fixpoint count_down (test : nat -> bool) (phases : nat) : nat :=
  match phases with O => O | S fewer => if test phases then phases else count_down test fewer end.

(* The number of phases. *)
Definition schedule (arms budget : nat) (sigma : R) : nat :=
  let last_phase_bound := (ln (INR budget / 2 ^ 14) - 2 * ln sigma) / (-2 * ln shrink) in
  count_down (affordable arms budget sigma) (Nat.max 1 (int last_phase_bound - 6)).

Definition refine (w : view) (budget : nat) (level sigma : R) : program nat :=
  below <~ count_below w budget level sigma ;; Done (arm_at w (Nat.min below (size w - 1))).

Record found := Found { inside : list nat; lefts : list nat; rights : list nat }.

Definition min_or (default : nat) l := match l with [] => default | a :: l => fold_right Nat.min a l end.
Definition max_or (default : nat) l := match l with [] => default | a :: l => fold_right Nat.max a l end.

Definition decide (f : found) : labels :=
  if (length (inside f) =? 0)%nat then range 0 0
  else
    let (first, last) := (min_or 0 (inside f), max_or 0 (inside f)) in
    range (max_or first (filter (fun arm => arm <=? first)%nat (lefts f)))
          (min_or last (filter (fun arm => last <=? arm)%nat (rights f)) + 1).

(* The body of ctb's loop, in two halves. *)
Definition test_arms (arms batch : nat) (threshold epsilon : R) (l r : nat) (f : found) : program found :=
  let middle := (l + (r - l) / 2)%nat in
  let gap arm := y <~ pull_or_below arms arm batch ;; Done (y -. threshold) in
  g0 <~ gap (Z.of_nat l) ;; g1 <~ gap (Z.of_nat middle) ;; g2 <~ gap (Z.of_nat r) ;;
  g3 <~ gap (Z.of_nat l - 1)%Z ;; g4 <~ gap (Z.of_nat r + 1)%Z ;;
  let gap_of arm := if (arm =? l)%nat then g0 else if (arm =? middle)%nat then g1 else g2 in
  Done {| inside := inside f ++ filter (fun arm => (2 * epsilon) <=. gap_of arm) [l; middle; r];
          lefts := lefts f ++ if (-2 * epsilon) <=. g0 && g3 <=. (- epsilon / 4) then [l] else [];
          rights := rights f ++ if (-2 * epsilon) <=. g2 && g4 <=. (- epsilon / 4) then [r] else [] |}.

Definition narrow (batch : nat) (threshold epsilon sigma : R) (l r : nat) : program (nat * nat) :=
  let level := threshold - 3/4 * epsilon in
  new_left <~ refine (log_set l Nat.add (r - l)) batch level sigma ;;
  new_right <~ refine (log_set r Nat.sub (r - l)) batch level sigma ;;
  Done (Nat.min new_left new_right, Nat.max new_left new_right).

Fixpoint after_phases (arms : nat) (batch : nat -> nat) (threshold sigma : R) (count : nat) :
  program (nat * nat * found) :=
  match count with
  | O => Done (0, arms - 1, Found [] [] [])%nat
  | S phase =>
    state <~ after_phases arms batch threshold sigma phase ;;
    let '(l, r, f) := state in
    f <~ test_arms arms (batch phase) threshold (shrink ^ phase) l r f ;;
    ends <~ narrow (batch phase) threshold (shrink ^ phase) sigma l r ;;
    Done (ends, f)
  end.

Definition ctb (sigma : R) (arms budget : nat) (threshold : R) : strategy :=
  let phases := schedule arms budget sigma in
  state <~ after_phases arms (phase_batch arms phases sigma) threshold sigma phases ;; Done (decide (snd state)).
