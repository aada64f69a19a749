(* That Model.v means what it says, on a game small enough to solve by hand. Only the definitions
   and arithmetic are used here, and nothing of the checker.

   One auditor has two targets. If the attack is not audited the attacker gains 1, and the defender
   loses 1 at the Lab and 2 at the Ward; if it is, both get 0. Each unit of punishment costs 1. *)

From Coq Require Import Lia Lra.
From ExactAudit Require Import Model.

Definition clinic : audit_game := {|
  targets := [Target "Lab" 0 (-1) 0 1; Target "Ward" 0 (-2) 0 1];
  cost := [1];
  dummy_target := false;
  resources := 1;
  max_punishment := 1 |}.

Definition Lab := Attack 0.
Definition Ward := Attack 1.
Definition split_as (lab ward : R) (i : nat) : R := match i with O => lab | _ => ward end.

Ltac definitions :=
  unfold Lab, Ward, feasible, attacker_utility, defender_utility, cost_at in *; simpl in *.

Lemma only_two r : allowed clinic r -> r = Lab \/ r = Ward.
Proof. destruct r as [[|[|i]]|]; cbn; auto; lia || discriminate. Qed.

Lemma halves_feasible x : 0 <= x <= 1 -> feasible clinic x (split_as (1/2) (1/2)).
Proof. intros. definitions. split; [easy|]. split; [intros [|i] _; simpl|]; lra. Qed.

(* With equal chances the attacker is indifferent, so both targets are best responses. *)
Lemma halves_tie x r : allowed clinic r -> best_response clinic x (split_as (1/2) (1/2)) r.
Proof.
  intros Hr. split; [easy|]. intros r' Hr'.
  destruct (only_two r Hr) as [-> | ->], (only_two r' Hr') as [-> | ->]; definitions; lra.
Qed.

(* Equal chances and no punishment are optimal, if the Lab is attacked. The defender gets -1/2. *)
Example an_optimal_strategy : optimal clinic 0 (split_as (1/2) (1/2)) Lab.
Proof.
  split; [apply halves_feasible; lra|]. split; [apply halves_tie; cbn; lia|].
  intros x p r (Hx & Hp & total) (Hr & best).
  pose proof (best Lab ltac:(cbn; lia)). pose proof (best Ward ltac:(cbn; lia)). clear best Hp.
  destruct (only_two r Hr) as [-> | ->]; definitions; nra.
Qed.

(* A punishment of 1 is feasible, and the Lab is still a best response, but it only adds cost. *)
Example a_strategy_that_is_not_optimal :
  let p := split_as (1/2) (1/2) in
  feasible clinic 1 p /\ best_response clinic 1 p Lab /\ ~ optimal clinic 1 p Lab.
Proof.
  split; [apply halves_feasible; lra|]. split; [apply halves_tie; cbn; lia|].
  intros (_ & _ & unbeaten). destruct an_optimal_strategy as (is_feasible & is_best & _).
  specialize (unbeaten _ _ _ is_feasible is_best). clear is_feasible is_best. definitions. lra.
Qed.

(* The attacker breaks his tie in the defender's favour: the Ward is not part of an optimum. *)
Example the_worse_side_of_a_tie : ~ optimal clinic 0 (split_as (1/2) (1/2)) Ward.
Proof.
  intros (_ & _ & unbeaten). destruct an_optimal_strategy as (is_feasible & is_best & _).
  specialize (unbeaten _ _ _ is_feasible is_best). clear is_feasible is_best. definitions. lra.
Qed.

(* One auditor cannot audit each of two targets three times in four. *)
Example an_infeasible_strategy : ~ feasible clinic 0 (split_as (3/4) (3/4)).
Proof. intros (_ & _ & total). definitions. lra. Qed.

(* The attacker does not go where he is sure to be caught. *)
Example a_response_that_is_not_best : ~ best_response clinic 0 (split_as 1 0) Lab.
Proof. intros (_ & best). specialize (best Ward ltac:(cbn; lia)). definitions. lra. Qed.

(* With no dummy target he must attack, and only a target that exists. *)
Example responses_that_are_not_allowed : ~ allowed clinic Abstain /\ ~ allowed clinic (Attack 2).
Proof. split; cbn; [discriminate | lia]. Qed.
