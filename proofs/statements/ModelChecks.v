(* Checks that the definitions mean what they should, and that the theorems are not empty.
   As in Theorems.v, each proof is a reference into the folder checked/. *)
Require Import Rates Policies MOSS.
Require Conclusions Histories SideConditions.

(* With any neighbouring rate in its place, one side of four_rates would be false. *)
Theorem no_other_rate :
  ~ rate_is_upper_bound unstructured (fun K => K) /\
  ~ rate_is_lower_bound unimodal (fun K => K * ln K) /\ ~ rate_is_upper_bound unimodal (fun K => ln K) /\
  ~ rate_is_lower_bound monotone (fun K => K) /\ ~ rate_is_upper_bound monotone (fun K => ln (ln K)) /\
  ~ rate_is_lower_bound concave (fun K => ln K) /\ ~ rate_is_upper_bound concave (fun _ => 1).
Proof. exact Conclusions.no_other_rate. Qed.

(* Policies have the bounds of trees. The lower bounds hold even for those that pull arms from K on. *)
Theorem policies_have_the_same_bounds : forall C tau K T r,
  In C [unstructured; monotone; unimodal; concave] -> (1 <= K)%nat ->
  (lower_bound C tau K T r ->
    forall s, proper s -> exists nu, bounded nu /\ C K (mean nu) /\ r <= policy_regret tau K T s nu) /\
  (upper_bound C tau K T r ->
    exists s, proper s /\ pulls_under K s /\ forall nu, bounded nu -> C K (mean nu) -> policy_regret tau K T s nu <= r).
Proof. exact Histories.same_bounds. Qed.

(* So the rate must be capped, and a lower bound must shrink with tau and with 1 - tau. *)
Theorem regret_without_samples : forall C tau K T, 0 <= tau <= 1 -> upper_bound C tau K T (Rmin tau (1 - tau)).
Proof. exact SideConditions.without_samples. Qed.

(* A regret by hand: pull one coin of chance 3/4, and trust it. That loses 1/4 one time in four. *)
Theorem regret_of_one_pull :
  regret (1/2) 1 (Pull 0 (fun y => Done (fun _ => above (1/2) y))) (fun _ => [(3/4, 1); (1/4, 0)]) = 1/16.
Proof. exact SideConditions.one_pull. Qed.

(* The condition of four_algorithms can be met. *)
Theorem some_tie_rule : exists leader, names_highest leader.
Proof. exact (ex_intro _ _ SideConditions.first_highest_names). Qed.
