(* Hedge on the cuts of increasing means, to be read beside algorithms/proven/hedge.py. Definitions only. *)
Require Export Base.

(* A leaf for each cut. A fork holds the logarithms of its children's shares of its weight. The Python pads
   the leaves to a power of 2 with weights of 0. Here those leaves, and the forks that lead to them, are left out. *)
Inductive tree := Leaf | Fork (left_share right_share : R) (l r : tree).

Fixpoint leaves (t : tree) : nat := match t with Leaf => 1 | Fork _ _ l r => leaves l + leaves r end.

Fixpoint even_tree (depth cuts : nat) : tree :=
  match depth with
  | O => Leaf
  | S depth =>
    let half := (2 ^ depth)%nat in
    if (cuts <=? half)%nat then even_tree depth cuts
    else Fork (ln (INR half / INR cuts)) (ln (INR (cuts - half) / INR cuts))
              (even_tree depth half) (even_tree depth (cuts - half))
  end.

(* The median cut, the weight on its left, and its own. The arguments are those of the subtree t. *)
Fixpoint median_cut (t : tree) (first : nat) (before own : R) : nat * R * R :=
  match t with
  | Leaf => (first, before, own)
  | Fork left_share _ l r =>
    let on_left := own * exp left_share in
    if Rle_dec (1/2) (before + on_left) then median_cut l first before on_left
    else median_cut r (first + leaves l) (before + on_left) (own - on_left)
  end.

Definition log1p (x : R) := ln (1 + x).
Definition log_add_exp (x y : R) := Rmax x y + log1p (exp (- Rabs (x - y))).

(* Multiply by exp(log_odds) the weights of the cuts 0 .. place. The second result is the log of the total's growth. *)
Fixpoint favour_above (t : tree) (place : nat) (log_odds : R) : tree * R :=
  match t with
  | Leaf => (Leaf, log_odds)
  | Fork left_share right_share l r =>
    let rescaled x y l r := let growth := log_add_exp x y in (Fork (x - growth) (y - growth) l r, growth) in
    if (place <? leaves l)%nat
    then let (l, growth) := favour_above l place log_odds in rescaled (left_share + growth) right_share l r
    else let (r, growth) := favour_above r (place - leaves l) log_odds in
         rescaled (left_share + log_odds) (right_share + growth) l r
  end.

Section Rounds.
  Variables (arms : nat) (learning_rate threshold : R).

  (* A place off either end costs no sample. *)
  Definition learn_from (t : tree) (place : Z) : program tree :=
    if (0 <=? place)%Z && (place <? Z.of_nat arms)%Z then
      Pull (Z.to_nat place) (fun y =>
        Done (fst (favour_above t (Z.to_nat place) (2 * learning_rate * (y - threshold)))))
    else Done t.

  Fixpoint play_rounds (rounds : nat) (t : tree) (last_cut : nat) : program nat :=
    match rounds with
    | O => Done last_cut
    | S rounds =>
      let '(cut, before, own) := median_cut t 0 0 1 in
      t <~ Toss ((before + own - 1/2) / own) (fun heads =>
             learn_from t (if heads then Z.of_nat cut - 1 else Z.of_nat cut)%Z) ;;
      play_rounds rounds t cut
    end.
End Rounds.

Definition hedge (sigma : R) (arms budget : nat) (threshold : R) : strategy :=
  let learning_rate := sqrt (2 * ln (INR arms + 1) / INR budget) / sigma in
  moment <~ random_below budget ;;
  cut <~ play_rounds arms learning_rate threshold (1 + moment) (even_tree (Nat.log2_up (arms + 1)) (arms + 1)) 0 ;;
  Done (range cut arms).
