(* Plays the extracted algorithms on given samples, for compare.py.

   A run on standard input is: the algorithm, K, T, the threshold and sigma; a count and that many uniform draws;
   a count and that many arms, which settle MOSS's ties; and each arm's samples, as "x" and then a digit a sample,
   in quarters. The reply is a line: the labels, the number of unused draws, and the pulls as arm:count.
   For CTB it starts with the three lists that the labels are decided from. *)
open Algorithms

exception Used_up of string

let next what queue = try Queue.pop queue with Queue.Empty -> raise (Used_up what)

let read_queue read =
  let queue = Queue.create () in
  for _ = 1 to Scanf.scanf " %d" Fun.id do Queue.add (read ()) queue done;
  queue

(* The theorems allow any arm whose index is the highest. Of those, to within rounding, take Python's. *)
let tie_rule choices arms index =
  let highest = ref 0 and choice = next "choices" choices in
  for arm = 1 to arms - 1 do if index arm > index !highest then highest := arm done;
  if index choice >= index !highest -. 1e-12 then choice else !highest

let play program draws samples =
  let used = Array.map (fun _ -> 0) samples in
  let rec go pulls = function
    | Done result -> result, Stdlib.List.rev pulls
    | Toss (chance, continue) -> go pulls (continue (next "draws" draws < chance))
    | Pull (arm, continue) ->
      if used.(arm) = String.length samples.(arm) then raise (Used_up "samples");
      let sample = float_of_int (Char.code samples.(arm).[used.(arm)] - Char.code '0') /. 4. in
      used.(arm) <- used.(arm) + 1;
      let pulls = match pulls with
        | (last, count) :: earlier when last = arm -> (arm, count + 1) :: earlier
        | _ -> (arm, 1) :: pulls in
      go pulls (continue sample)
  in go [] program

(* Few of CTB's tests change its answer, so a wrong one is seen far sooner in these lists. *)
let print_ctb_lists arms budget threshold sigma draws samples =
  let phases = schedule arms budget sigma in
  let (_, found), _ = play (after_phases arms (phase_batch arms phases sigma) threshold sigma phases) draws samples in
  let print arms = Printf.printf "[%s] " (String.concat ", " (Stdlib.List.map string_of_int arms)) in
  Stdlib.List.iter print [found.inside; found.lefts; found.rights]

let run name arms budget threshold sigma =
  let draws = read_queue (fun () -> Scanf.scanf " %f" Fun.id) in
  let choices = read_queue (fun () -> Scanf.scanf " %d" Fun.id) in
  let samples = Array.init arms (fun _ -> Scanf.scanf " x%[0-4]" Fun.id) in
  let algorithm = match name with
    | "uniform" -> uniform
    | "mtb" -> mtb sigma
    | "utb" -> utb (tie_rule choices) sigma
    | "ctb" -> ctb sigma
    | "hedge" -> hedge sigma
    | _ -> failwith ("there is no algorithm " ^ name) in
  match
    if name = "ctb" then print_ctb_lists arms budget threshold sigma (Queue.copy draws) samples;
    play (algorithm arms budget threshold) draws samples
  with
  | exception Used_up what -> Printf.printf "it needs more %s than Python used\n" what
  | labels, pulls ->
    Printf.printf "%s %d" (String.init arms (fun arm -> if labels arm then '1' else '0')) (Queue.length draws);
    Stdlib.List.iter (fun (arm, count) -> Printf.printf " %d:%d" arm count) pulls;
    print_newline ()

let () = try while true do Scanf.scanf " %s %d %d %f %f" run done with End_of_file -> ()
