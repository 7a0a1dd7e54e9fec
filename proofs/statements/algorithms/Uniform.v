(* Uniform, to be read beside algorithms/paper/uniform.py. Definitions only. *)
Require Export Base.

Fixpoint label_arms (arms batch : nat) (threshold : R) : strategy :=
  match arms with
  | O => Done (fun _ => false)
  | S arm =>
    q <~ label_arms arm batch threshold ;;
    y <~ pull arm batch ;;
    Done (fun k => if (k =? arm)%nat then above threshold y else q k)
  end.

Definition uniform (arms budget : nat) (threshold : R) : strategy := label_arms arms (budget / arms) threshold.
