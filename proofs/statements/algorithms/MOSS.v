(* MOSS, to be read beside algorithms/paper/moss.py. Definitions only.
   The Python makes the first pull of each arm in a random order, and here they come in the order of the arms. *)
Require Export Base.

(* A tie rule names an arm whose index is the highest. The Python draws its rule once a run. *)
Definition tie_rule := nat -> (nat -> R) -> nat.
Definition names_highest (leader : tie_rule) := forall arms index, (0 < arms)%nat ->
  (leader arms index < arms)%nat /\ forall k, (k < arms)%nat -> index k <= index (leader arms index).

Record tally := Tally { pulls_of : nat; total_of : R }.

Definition bonus (count : nat) (fair_share sigma : R) : R :=
  if Rlt_dec (INR count) fair_share then sigma * sqrt (4 * ln (fair_share / INR count) / INR count) else 0.

(* upper_bound in the Python. *)
Definition index_of (fair_share sigma : R) (t : tally) : R :=
  total_of t * (1 / INR (pulls_of t)) + bonus (pulls_of t) fair_share sigma.

Section Moss.
  Variables (leader : tie_rule) (arms budget : nat) (sigma : R).

  Definition wanted (moment : nat) (tallies : nat -> tally) : nat :=
    if (moment <? arms)%nat then moment
    else leader arms (fun k => index_of (INR budget / INR arms) sigma (tallies k)).

  Definition add_sample (t : tally) y := Tally (S (pulls_of t)) (total_of t + y).

  Fixpoint tallies_after (pulls : nat) : program (nat -> tally) :=
    match pulls with
    | O => Done (fun _ => Tally 0 0)
    | S moment =>
      tallies <~ tallies_after moment ;;
      let arm := wanted moment tallies in
      Pull arm (fun y => Done (fun k => if (k =? arm)%nat then add_sample (tallies k) y else tallies k))
    end.

  Definition arm_pulled_after pulls : program nat := tallies <~ tallies_after pulls ;; Done (wanted pulls tallies).

  Definition recommend : program nat :=
    moment <~ random_below budget ;; if (moment <? arms)%nat then Done moment else arm_pulled_after moment.
End Moss.
