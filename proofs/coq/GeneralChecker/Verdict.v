(* The whole checker for general games, the theorem that it accepts only what is true, and the
   tactic that runs it on a goal. *)

From ExactAudit Require Export Checker.Reading GeneralChecker.Tree.

Record certificate := {
  punishment : point;
  modulus : Z;            (* modulo this, the equation of an irrational x has no root *)
  under_optimum : bigQ;   (* at most the defender's utility; less than it for a sole optimum *)
  lottery : list round;
  limits : list (terms * bigQ);
  tree : node }.

Definition measure g (rs : list (list nat)) (x : R) (p : nat -> R) (q : quantity) : R :=
  match q with
  | Punishment => x
  | Defender => defender_utility g x p rs
  | Attacker k => attacker_utility g x p k (nth k rs [])
  | Probability i => p i
  end.

Definition function_of w (rs : list (list nat)) (rounds : list round) (q : quantity) : fraction :=
  let gains t := times (constant (snd t)) (gain_form w (fst t) (nth (fst t) rs [])) in
  match q with
  | Punishment => over_one X
  | Defender => claimed_value rounds (plus (sum_of (weights w) gains) (expenses w))
  | Attacker k => claimed_value rounds (sum_of (nth k rs []) (attacker_form w k))
  | Probability i => coverage rounds i
  end.

Definition check w (rs : list (list nat)) (assertions : list assertion) (proof : certificate) :=
  let a := punishment proof in
  let functions := function_of w rs (lottery proof) in
  let c := Claim a (functions Defender) (under_optimum proof) (claims_unique assertions) in
  require has_root a else PunishmentIsNoRoot;
  require check_feasible w a (lottery proof) else StrategyIsInfeasible;
  require check_responses w a (lottery proof) rs else ResponseIsNotBest;
  require forallb (check_assertion c functions (map its_name (the_targets w)) (modulus proof))
    assertions else StatementIsNotShown;
  require check_under c else UtilityIsOverstated;
  require check_tree w (map (limit_form w) (limits proof)) rs c (tree proof) else CoverFails;
  Accepted.

Lemma function_of_spec w rs a rounds x q : is_at a x -> check_feasible w a rounds = true ->
  measure (game_meaning w) rs x (probability rounds x) q = value (function_of w rs rounds q) x.
Proof.
  intros Hx passed. destruct q; cbn [measure function_of];
    rewrite <- ?(claimed_value_spec w a rounds x Hx passed).
  - now autorewrite with real.
  - rewrite defender_utility_is, evaluate_plus, evaluate_sum. f_equal. apply total_eq. intros.
    now rewrite evaluate_times, evaluate_gain, eval_constant.
  - rewrite evaluate_sum. apply total_eq. intros. symmetry. apply payoff_forms.
  - easy.
Qed.

Theorem check_sound w rs first rest proof : check w rs (first :: rest) proof = Accepted ->
  let g := game_meaning w in
  exists x p, optimal g x p rs /\
    all_hold (measure g rs x p) (fun i => name (target_at g i))
      (forall x' p' rs', optimal g x' p' rs' -> x' = x /\ rs' = rs) first rest.
Proof.
  unfold check. set (g := game_meaning w). set (a := punishment proof).
  set (rounds := lottery proof). set (c := Claim _ _ _ _).
  destruct (has_root _) eqn:root; [apply has_root_sound in root as [x Hx] | easy].
  destruct (check_feasible _ _ _) eqn:feasible_passed; [|easy].
  destruct (check_responses _ _ _ _) eqn:responses_passed; [|easy].
  destruct (forallb _ _) eqn:assertions_passed; [|easy].
  destruct (check_under _) eqn:under_passed; [|easy].
  destruct (check_tree _ _ _ _ _) eqn:tree_passed; [intros _ | easy].
  pose proof (fun q => function_of_spec w rs a rounds x q Hx feasible_passed) as measured.
  set (p := probability rounds x) in *. fold g in measured.
  assert (claimed : claims c x (measure g rs x p Defender)).
  { rewrite measured. exact (check_under_sound c x under_passed Hx
      (shares_positive w a rounds x Hx feasible_passed)). }
  assert (is_feasible : feasible g x p) by now apply (strategy_feasible w a).
  assert (are_best : best_responses g x p rs) by now apply (responses_best w a).
  assert (unbeaten : forall x' p' rs', feasible g x' p' -> best_responses g x' p' rs' ->
    harmless c x (defender_utility g x p rs) (rs' = rs) x' (defender_utility g x' p' rs')).
  { intros x' p' rs' other best. eapply check_tree_sound; try eassumption.
    - intros f (limit & <- & _)%in_map_iff. now apply limit_form_sound.
    - now rewrite (proj1 best), (proj1 are_best). }
  exists x, p. split.
  - split; [|split]; try easy. intros x' p' rs' ? ?.
    destruct (unbeaten x' p' rs') as [|[]]; easy || lra.
  - apply check_assertions_sound with (6 := assertions_passed).
    + exact Hx.
    + exact measured.
    + intros i. unfold g. rewrite target_is. unfold the_target. cbn [target_meaning name].
      now rewrite <- (map_nth its_name).
    + intros i. rewrite map_length. now apply (zero_beyond_targets w a).
    + intros is_sole x' p' rs' (? & ? & top). specialize (top x p rs is_feasible are_best).
      destruct (unbeaten x' p' rs') as [|[]]; auto. lra.
Qed.

Ltac as_written game :=
  let abstracted := eval pattern R, IZR, Q2R, Rdiv, target, Target, access, Open, Closed,
    attacker, Build_attacker, auditor, Build_auditor, general_game, Build_general_game in game in
  lazymatch abstracted with
  | ?shape _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ => eval cbv beta in
      (shape literal Whole Decimal Over written_target WrittenTarget
         written_access WrittenOpen WrittenClosed written_attacker WrittenAttacker
         written_auditor WrittenAuditor written_game WrittenGame)
  end.

Ltac read_quantity q :=
  lazymatch q with
  | (fun x p => x) => constr:(Punishment)
  | (fun x p => defender_utility _ x p _) => constr:(Defender)
  | (fun x p => attacker_utility _ x p ?k _) => constr:(Attacker k)
  | (fun x p => p ?i) => constr:(Probability i)
  end.

Strategy expand [target_meaning access_meaning attacker_meaning auditor_meaning game_meaning
  option_map measure].

Ltac by_certificate proof :=
  lazymatch goal with
  | |- exists x p, optimal ?g x p ?rs /\ @?statement x p =>
      let game := unfolded g in
      let written := as_written game in
      let assertions := read_assertions read_quantity statement in
      lazymatch constr:(assertions) with
      | ?first :: ?rest => refine (check_sound written rs first rest proof _); run_checker
      end
  end.
