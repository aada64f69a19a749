(* The audit game of Blocki, Christin, Datta, Procaccia and Sinha, "Audit Games" (IJCAI 2013),
   section 2. To know what a theorem says, this is the only file that you need to read.

   R is the real numbers.  /\ is "and", -> is "implies", and f a b is f applied to a and b.
   A field of a record is a function: [cost g] is the cost of the game g. *)

From Coq Require Export String Reals List.
Export ListNotations.
Open Scope R_scope.

(* What each player gets if this target is attacked, before any punishment. *)
Record target := Target {
  name : string;
  defender_audited : R;
  defender_unaudited : R;
  attacker_audited : R;
  attacker_unaudited : R }.

(* The paper's game has the cost [a], one resource and a punishment of at most 1. *)
Record audit_game := {
  targets : list target;
  cost : list R;         (* [c1; c2; ...] stands for c1 x + c2 x^2 + ... *)
  dummy_target : bool;   (* whether the attacker may abstain *)
  resources : R;
  max_punishment : R }.

(* The targets are numbered from 0 to [size g] - 1. The blank target is never used. *)
Definition size (g : audit_game) : nat := length (targets g).
Definition target_at (g : audit_game) (i : nat) : target :=
  nth i (targets g) (Target "" 0 0 0 0).

(* f 0 + f 1 + ... + f (n - 1) *)
Fixpoint sum (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S m => sum m f + f m end.

(* a0 + a1 x + a2 x^2 + ..., for the list [a0; a1; a2; ...] *)
Fixpoint polynomial (coefficients : list R) (x : R) : R :=
  match coefficients with [] => 0 | a :: rest => a + x * polynomial rest x end.

Definition irrational (x : R) : Prop := forall m n : Z, n <> 0%Z -> x <> IZR m / IZR n.

Definition cost_at (g : audit_game) (x : R) : R := x * polynomial (cost g) x.

(* The defender commits to a punishment x, and audits target i with probability [p i].
   She may leave resources idle. *)
Definition feasible (g : audit_game) (x : R) (p : nat -> R) : Prop :=
  0 <= x <= max_punishment g /\
  (forall i, (i < size g)%nat -> 0 <= p i <= 1) /\
  sum (size g) p <= resources g.

(* The attacker sees x and p, and responds. *)
Inductive response := Attack (i : nat) | Abstain.

Definition allowed (g : audit_game) (r : response) : Prop :=
  match r with Attack i => (i < size g)%nat | Abstain => dummy_target g = true end.

Definition attacker_utility (g : audit_game) (x : R) (p : nat -> R) (r : response) : R :=
  match r with
  | Attack i => let t := target_at g i in
      p i * (attacker_audited t - x) + (1 - p i) * attacker_unaudited t
  | Abstain => 0
  end.

Definition defender_utility (g : audit_game) (x : R) (p : nat -> R) (r : response) : R :=
  match r with
  | Attack i => let t := target_at g i in
      p i * defender_audited t + (1 - p i) * defender_unaudited t - cost_at g x
  | Abstain => - cost_at g x
  end.

Definition best_response (g : audit_game) (x : R) (p : nat -> R) (r : response) : Prop :=
  allowed g r /\
  forall r', allowed g r' -> attacker_utility g x p r' <= attacker_utility g x p r.

(* A strong Stackelberg equilibrium: no feasible strategy gives the defender more, whichever of
   his best responses the attacker takes. *)
Definition optimal (g : audit_game) (x : R) (p : nat -> R) (r : response) : Prop :=
  feasible g x p /\ best_response g x p r /\
  forall x' p' r', feasible g x' p' -> best_response g x' p' r' ->
    defender_utility g x' p' r' <= defender_utility g x p r.
