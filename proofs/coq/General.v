(* The general audit game: auditors with schedules, a budget, and several attackers who each make
   several attacks. A theorem about such a game uses this file, and from Model.v only the two
   definitions [polynomial] and [irrational]. The notation is that of Model.v.

   Targets and attackers are numbered from 0. [nth i l d] is item i of the list l, or d if there
   is none, and [INR] reads a whole number as a real one. *)

From Coq Require Export String Reals List.
From ExactAudit Require Model.
Export ListNotations Model(polynomial, irrational).
Open Scope R_scope.

Record target := Target { name : string; fine_rate : R; revenue : R; audit_cost : R; effort : R }.

(* What each player gets if this attacker attacks this target, before any fine. *)
Inductive access :=
| Open (defender_audited defender_unaudited attacker_audited attacker_unaudited : R)
| Closed.

Record attacker := {
  attacker_name : string;
  weight : R;
  attacks : R;
  may_abstain : bool;
  options : list access }.   (* one for each target *)

(* There are [count] such auditors. In a round, each takes at most one of the schedules. *)
Record auditor := { auditor_name : string; count : R; schedules : list (list nat) }.

Record general_game := {
  targets : list target;
  attackers : list attacker;
  auditors : list auditor;
  budget : option R;
  cost : list R;             (* [c1; c2; ...] stands for c1 x + c2 x^2 + ... *)
  max_punishment : R }.

Definition indices {A} (l : list A) : list nat := seq 0 (length l).
Definition has (l : list nat) (i : nat) : bool := existsb (Nat.eqb i) l.
Fixpoint total {A} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | a :: rest => f a + total rest f end.

Definition target_at g i := nth i (targets g) (Target "" 0 0 0 0).
Definition attacker_at g k := nth k (attackers g) (Build_attacker "" 0 0 true []).

(* These targets can be audited in one round. Any part of a schedule may be skipped. *)
Fixpoint can_audit (team : list auditor) (audited : list nat) : Prop :=
  match team with
  | [] => incl audited []
  | a :: others => exists taken rest,
      incl taken (schedules a) /\ INR (length taken) <= count a /\
      can_audit others rest /\ incl audited (concat taken ++ rest)
  end.

(* A lottery lists rounds: each has a probability, and the targets that are audited in it. *)
Definition is_lottery g (l : list (R * list nat)) : Prop :=
  total l fst = 1 /\
  forall round, In round l -> 0 <= fst round /\ can_audit (auditors g) (snd round).
Definition chance (l : list (R * list nat)) (i : nat) : R :=
  total l (fun round => if has (snd round) i then fst round else 0).

(* The defender commits to a punishment x, and audits target i with probability [p i]. *)
Definition feasible g (x : R) (p : nat -> R) : Prop :=
  0 <= x <= max_punishment g /\
  (exists l, is_lottery g l /\ forall i, (i < length (targets g))%nat -> p i = chance l i) /\
  forall b, budget g = Some b ->
    total (indices (targets g)) (fun i => effort (target_at g i) * p i) <= b.

(* An attacker's response lists, in ascending order, targets that are open to him. *)
Definition open_targets (a : attacker) : list nat :=
  filter (fun i => if nth i (options a) Closed then true else false) (indices (options a)).
Definition allowed (a : attacker) (r : list nat) : Prop :=
  (exists chosen, r = filter chosen (open_targets a)) /\
  if may_abstain a then INR (length r) <= attacks a else INR (length r) = attacks a.

(* What an attack of attacker k on target i gives to him, and to the defender. *)
Definition attacker_payoff g x (p : nat -> R) k i : R :=
  match nth i (options (attacker_at g k)) Closed with
  | Open _ _ audited unaudited =>
      p i * (audited - fine_rate (target_at g i) * x) + (1 - p i) * unaudited
  | Closed => 0
  end.
Definition defender_payoff g x (p : nat -> R) k i : R :=
  match nth i (options (attacker_at g k)) Closed with
  | Open audited unaudited _ _ => let t := target_at g i in
      p i * (audited + revenue t * fine_rate t * x) + (1 - p i) * unaudited
  | Closed => 0
  end.

Definition attacker_utility g x p k (r : list nat) : R := total r (attacker_payoff g x p k).

(* rs holds a response for each attacker. *)
Definition defender_utility g x p (rs : list (list nat)) : R :=
  total (indices (attackers g))
    (fun k => weight (attacker_at g k) * total (nth k rs []) (defender_payoff g x p k))
  - total (indices (targets g)) (fun i => audit_cost (target_at g i) * p i)
  - x * polynomial (cost g) x.

Definition best_response g x p k (r : list nat) : Prop :=
  allowed (attacker_at g k) r /\
  forall r', allowed (attacker_at g k) r' ->
    attacker_utility g x p k r' <= attacker_utility g x p k r.
Definition best_responses g x p (rs : list (list nat)) : Prop :=
  length rs = length (attackers g) /\
  forall k, (k < length rs)%nat -> best_response g x p k (nth k rs []).

(* No feasible strategy gives the defender more, whichever best responses the attackers take. *)
Definition optimal g x p rs : Prop :=
  feasible g x p /\ best_responses g x p rs /\
  forall x' p' rs', feasible g x' p' -> best_responses g x' p' rs' ->
    defender_utility g x' p' rs' <= defender_utility g x p rs.
