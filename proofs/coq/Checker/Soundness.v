(* The whole checker, and the theorem that it accepts only what is true. *)

From ExactAudit Require Export Checker.Assertions Checker.Origin Checker.Cover.

Record certificate := {
  claimed_strategy : strategy;
  under_optimum : bigQ;   (* at most the defender's utility, and equal to it if that is rational *)
  origin_floor : floor;
  origin_level : bigQ;
  cover : list step }.

Inductive verdict :=
| Accepted
| GameIsMalformed | PunishmentIsNoRoot | StrategyIsInfeasible | ResponseIsNotBest
| StatementIsNotShown | UtilityIsOverstated | OriginIsNotCovered | CoverFails.

Local Notation "'require' test 'else' failure ; rest" := (if test then rest else failure)
  (at level 200, test at level 100, failure at level 0, only parsing).

Definition check (w : written_game) (r : response) (assertions : list assertion)
  (proof : certificate) :=
  let e := game_exact w in
  let s := claimed_strategy proof in
  let u := floor_function e (level s) in
  let c := Claim (punishment s) (defender_function e s r u) (under_optimum proof) in
  require well_formed e else GameIsMalformed;
  require has_root (punishment s) else PunishmentIsNoRoot;
  require check_feasible e s r u else StrategyIsInfeasible;
  require check_response e s r u else ResponseIsNotBest;
  require forallb (check_assertion e s r u) assertions else StatementIsNotShown;
  require at_least_at (best_x c) (best_function c) (constant (under c)) else UtilityIsOverstated;
  require check_origin e c (origin_floor proof) (origin_level proof) else OriginIsNotCovered;
  require check_cover e c (cover proof) else CoverFails;
  Accepted.

Theorem check_sound w r first rest proof : check w r (first :: rest) proof = Accepted ->
  exists x p, optimal (game_meaning w) x p r /\ all_hold (game_meaning w) r x p first rest.
Proof.
  unfold check. set (e := game_exact w). set (g := game_meaning w).
  set (s := claimed_strategy proof). set (u := floor_function e _). set (c := Claim _ _ _).
  destruct (well_formed e) eqn:faithful; [apply exact_represents in faithful | easy].
  destruct (has_root _) eqn:root; [apply has_root_sound in root as [x Hx] | easy].
  destruct (check_feasible _ _ _ _) eqn:feasible_passed; [|easy].
  destruct (check_response _ _ _ _) eqn:response_passed; [|easy].
  destruct (forallb _ _) eqn:assertions_passed;
    [rewrite forallb_forall in assertions_passed | easy].
  destruct (at_least_at _ _ _) eqn:under_passed; [|easy].
  destruct (check_origin _ _ _ _) eqn:origin_passed; [|easy].
  destruct (check_cover _ _ _) eqn:cover_passed; [intros _ | easy].
  set (p := probability e s r u x).
  assert (claimed : claims c x (defender_utility g x p r)).
  { destruct (defender_function_spec e s r u g x) as [defined V]; try easy.
    constructor; try easy. unfold p. rewrite V, <- (eval_constant _ x).
    now apply (at_least_at_sound (punishment s)). }
  exists x, p. split; [split; [|split]|].
  - now apply strategy_feasible.
  - now apply response_best.
  - intros x' p' r' is_feasible is_best. destruct (proj1 (proj1 is_feasible)) as [positive| <-].
    + eapply check_cover_sound; eassumption.
    + eapply check_origin_sound; eassumption.
  - apply all_hold_each. intros f listed. apply check_assertion_sound; auto.
Qed.
