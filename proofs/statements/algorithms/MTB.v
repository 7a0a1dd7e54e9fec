(* MTB, to be read beside algorithms/paper/mtb.py. Definitions only. A loop is a recursion. *)
Require Export Base.
From Coq Require Import Mergesort.

Record visit := Visit {
  left_pos : nat; middle_pos : nat; right_pos : nat;
  left_mean : float; middle_mean : float; right_mean : float }.

Definition walk_length (arms : nat) : nat := ceil (6 * ln (INR arms + 2)).

Definition least_budget (arms : nat) : nat := 3 * walk_length arms.

Definition base_tolerance (batch : nat) (sigma : R) : R := sigma * sqrt (2 * ln 48 / INR batch).

Definition sample (w : view) (position batch : nat) : program float :=
  if (position =? 0)%nat then Done MinusInf
  else if (size w <? position)%nat then Done Inf
  else y <~ pull (arm_at w (position - 1)) batch ;; Done (Real y).

(* explore. The head of a path is Python's path[-1]. *)
Definition node := (nat * nat)%type.
Definition root (w : view) : node := (0, size w + 1)%nat.

Definition look (w : view) (batch : nat) (here : node) : program visit :=
  let (l, r) := here in
  let m := (l + (r - l) / 2)%nat in
  left_mean <~ sample w l batch ;;
  middle_mean <~ sample w m batch ;;
  right_mean <~ sample w r batch ;;
  Done (Visit l m r left_mean middle_mean right_mean).

Definition encloses (threshold : R) v := left_mean v <=. threshold && threshold <=. right_mean v.

Definition move (threshold : R) (path : list node) v : list node :=
  if negb (encloses threshold v) then tl path
  else if (left_pos v + 1 <? right_pos v)%nat then
    (if middle_mean v <=. threshold then (middle_pos v, right_pos v) else (left_pos v, middle_pos v)) :: path
  else path.

Fixpoint walk (w : view) (steps batch : nat) (threshold : R) (path : list node) : program (list visit) :=
  match steps with
  | O => Done []
  | S steps =>
    v <~ look w batch (hd (root w) path) ;;
    visits <~ walk w steps batch threshold (move threshold path v) ;;
    Done (v :: visits)
  end.

Definition explore w steps batch threshold := walk w steps batch threshold [root w].

(* tolerance *)
Definition at_leaf v := (right_pos v =? left_pos v + 1)%nat.

Fixpoint scan (visits : list visit) (base threshold : R) (nearest : float) : float :=
  match visits with
  | [] => fmax (2 * base) nearest
  | v :: visits =>
    if at_leaf v && encloses threshold v then Real (2 * base)
    else scan visits base threshold (fold_left (fun nearest mean => fmin nearest (fabs (mean -. threshold)))
                                               [left_mean v; middle_mean v; right_mean v] nearest)
  end.

Definition tolerance visits base threshold := scan visits base threshold Inf.

(* choose *)
Definition options v (epsilon : float) (threshold : R) : list (nat * bool) :=
  let left_gap := fopp (left_mean v -. threshold) in
  let right_gap := right_mean v -. threshold in
  let brackets := at_leaf v && epsilon <. left_gap && epsilon <=. right_gap in
  [(left_pos v, fabs left_gap <=. epsilon);
   (middle_pos v, fabs (middle_mean v -. threshold) <=. epsilon);
   (right_pos v, fabs right_gap <=. epsilon || brackets)].

Fixpoint draw_one (options : list (nat * bool)) (found pick : nat) : program (list nat) :=
  match options with
  | [] => Done (if (found =? 0)%nat then [] else [pick])
  | (position, true) :: rest =>
    if (found =? 0)%nat then draw_one rest 1 position
    else Toss (1 / INR (S found)) (fun heads => draw_one rest (S found) (if heads then position else pick))
  | (_, false) :: rest => draw_one rest found pick
  end.

Fixpoint candidates (visits : list visit) (epsilon : float) (threshold : R) : program (list nat) :=
  match visits with
  | [] => Done []
  | v :: visits =>
    pick <~ draw_one (options v epsilon threshold) 0 0 ;;
    picks <~ candidates visits epsilon threshold ;;
    Done (pick ++ picks)
  end.

Definition lower_median (picks : list nat) := nth ((length picks - 1) / 2) (NatSort.sort picks) 0%nat.

Definition choose visits epsilon threshold : program nat :=
  picks <~ candidates visits epsilon threshold ;; Done (lower_median picks).

Definition count_below (w : view) (budget : nat) (threshold sigma : R) : program nat :=
  let steps := walk_length (size w) in
  let batch := (budget / (3 * steps))%nat in
  visits <~ explore w steps batch threshold ;;
  let epsilon := tolerance visits (base_tolerance batch sigma) threshold in
  position <~ choose visits epsilon threshold ;;
  Done (position - 1)%nat.

Definition mtb (sigma : R) (arms budget : nat) (threshold : R) : strategy :=
  below <~ count_below (rightwards 0 arms) budget threshold sigma ;; Done (range below arms).
