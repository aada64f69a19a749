(* The whole checker, and the theorem that it accepts only what is true. *)

From ExactAudit Require Export Checker.Assertions Checker.Strategy Checker.Origin Checker.Cover.

Record certificate := {
  claimed_strategy : strategy;
  modulus : Z;            (* modulo this, the equation of an irrational x has no root *)
  under_optimum : bigQ;   (* at most the defender's utility; less than it for a sole optimum *)
  origin_floor : floor;
  origin_level : bigQ;
  origin_value : bigQ;
  cover : list step }.

Definition measure (g : audit_game) (r : response) (x : R) (p : nat -> R) (q : quantity) : R :=
  match q with
  | Punishment => x
  | Defender => defender_utility g x p r
  | Attacker _ => attacker_utility g x p r
  | Probability i => p i
  end.

Definition function_of (e : exact_game) (s : strategy) (r : response) (u : fraction) q : fraction :=
  match q with
  | Punishment => over_one X
  | Defender => defender_function e s r u
  | Attacker _ => u
  | Probability i => coverage e s r u i
  end.

Definition check (w : written_game) (r : response) (assertions : list assertion)
  (proof : certificate) :=
  let e := game_exact w in
  let s := claimed_strategy proof in
  let u := floor_function e (level s) in
  let c := Claim (punishment s) (defender_function e s r u) (under_optimum proof)
    (claims_unique assertions) in
  require well_formed e else GameIsMalformed;
  require has_root (punishment s) else PunishmentIsNoRoot;
  require check_feasible e s r u else StrategyIsInfeasible;
  require check_response e s r u else ResponseIsNotBest;
  require forallb (check_assertion c (function_of e s r u) (names e) (modulus proof)) assertions
    else StatementIsNotShown;
  require check_under c else UtilityIsOverstated;
  require check_origin e c r (origin_floor proof) (origin_level proof) (origin_value proof)
    else OriginIsNotCovered;
  require check_cover e c r (cover proof) else CoverFails;
  Accepted.

Theorem check_sound w r first rest proof : check w r (first :: rest) proof = Accepted ->
  let g := game_meaning w in
  exists x p, optimal g x p r /\
    all_hold (measure g r x p) (fun i => name (target_at g i))
      (forall x' p' r', optimal g x' p' r' -> x' = x /\ r' = r) first rest.
Proof.
  unfold check. set (e := game_exact w). set (g := game_meaning w).
  set (s := claimed_strategy proof). set (u := floor_function e _). set (c := Claim _ _ _ _).
  destruct (well_formed e) eqn:faithful; [apply exact_represents in faithful | easy].
  destruct (has_root _) eqn:root; [apply has_root_sound in root as [x Hx] | easy].
  destruct (check_feasible _ _ _ _) eqn:feasible_passed; [|easy].
  destruct (check_response _ _ _ _) eqn:response_passed; [|easy].
  destruct (forallb _ _) eqn:assertions_passed; [|easy].
  destruct (check_under _) eqn:under_passed; [|easy].
  destruct (check_origin _ _ _ _ _ _) eqn:origin_passed; [|easy].
  destruct (check_cover _ _ _ _) eqn:cover_passed; [intros _ | easy].
  set (p := probability e s r u x).
  destruct (defender_function_spec e s r u g x) as [defined V]; try easy. fold p in V.
  assert (claimed : claims c x (defender_utility g x p r))
    by (rewrite V; now apply (check_under_sound c)).
  assert (is_feasible : feasible g x p) by now apply strategy_feasible.
  assert (is_best : best_response g x p r) by now apply response_best.
  assert (unbeaten : forall x' p' r', feasible g x' p' -> best_response g x' p' r' ->
    harmless c x (defender_utility g x p r) (r' = r) x' (defender_utility g x' p' r')).
  { intros x' p' r' other ?. destruct (proj1 (proj1 other)) as [positive| <-].
    - eapply check_cover_sound; eassumption.
    - eapply check_origin_sound; eassumption. }
  exists x, p. split.
  - split; [|split]; try easy. intros x' p' r' ? ?.
    destruct (unbeaten x' p' r') as [|[]]; easy || lra.
  - apply check_assertions_sound with (6 := assertions_passed).
    + exact Hx.
    + intros []; cbn [measure function_of]; [now autorewrite with real | easy | | easy].
      now apply response_reaches_level.
    + apply faithful.
    + intros i Hi. apply (zero_beyond_targets e s r u g); try easy.
      revert Hi. clear. destruct w. unfold size. cbn. now rewrite !map_length.
    + intros is_sole x' p' r' (? & ? & top). specialize (top x p r is_feasible is_best).
      destruct (unbeaten x' p' r') as [|[]]; auto. lra.
Qed.
