(* UTB, to be read beside algorithms/paper/utb.py. Definitions only. *)
Require Export MTB MOSS.

Fixpoint estimate_once arms (roles seen : list Z) batch (means : Z -> float) : program (Z -> float) :=
  match roles with
  | [] => Done means
  | arm :: roles =>
    if existsb (Z.eqb arm) seen then estimate_once arms roles seen batch means
    else y <~ pull_or_below arms arm batch ;;
         estimate_once arms roles (arm :: seen) batch (fun a => if (a =? arm)%Z then y else means a)
  end.

(* A10: the paper has |end - threshold| for threshold - end. With that test UTB does not attain its rate. *)
Definition end_holds (outside end_ peak : float) (threshold : R) : bool :=
  outside <. threshold && threshold <. end_ || fopp (end_ -. threshold) <=. peak -. threshold.

Definition utb leader sigma (arms budget : nat) threshold : strategy :=
  peak <~ recommend leader arms (budget / 4) sigma ;;
  let (rising, falling) := (rightwards 0 (peak + 1), leftwards (arms - 1) (arms - peak)) in
  before <~ count_below rising (budget / 8) threshold sigma ;;
  after <~ count_below falling (budget / 8) threshold sigma ;;
  let '(p, l, r) := (Z.of_nat peak, Z.of_nat before, Z.of_nat arms - 1 - Z.of_nat after)%Z in
  means <~ estimate_once arms [p; l - 1; l; r + 1; r]%Z [] (budget / 10) (fun _ => Real 0) ;;
  let left_holds := end_holds (means (l - 1)%Z) (means l) (means p) threshold in
  let right_holds := end_holds (means (r + 1)%Z) (means r) (means p) threshold in
  Done (if (l <=? r)%Z && left_holds && right_holds then range before (arms - after) else range 0 0).
