(* The case x = 0. Here a target with delta = 0 cannot be deterred, and the level does not fix
   its p: only the resources that the other targets leave do. *)

From ExactAudit Require Export Checker.Rules.

Section Origin.
  Variables (e : exact_game) (c : claim) (chosen : response).
  (* A floor, and a rational that is at most its value at 0. *)
  Variables (f : floor) (level : bigQ).
  (* V, if the claimed punishment is 0. *)
  Variable optimum : bigQ.

  (* The resources that it takes to hold the first n targets to the level. *)
  Fixpoint needed (n : nat) : bigQ :=
    match n with
    | O => 0
    | S i =>
        let o := row e i in
        if less level (U_of o) then needed i + (U_of o - level) / delta_of o else needed i
    end%bigQ.

  Definition beaten_at_origin (bound left_over : bigQ) (o : stakes) : bool :=
    let enough p := at_most (B_of o + delta_D_of o * p) bound in
    less (U_of o) level or_else
    if less 0 (delta_of o) then enough ((U_of o - level) / delta_of o)%bigQ
    else at_most (U_of o) level && (enough 1%bigQ or_else enough left_over).

  Definition check_origin : bool :=
    let w := floor_function e f in
    let left_over := (resources_of e - needed (count e))%bigQ in
    let is_the_optimum o :=
      is_best c (At (Rational 0)) && only_chosen e chosen o && at_most_V c optimum
      && beaten_at_origin optimum left_over o in
    valid e f && regular_from e f 0
    && positive_at (Rational 0) (bottom w) && at_least_at (Rational 0) w (constant level)
    && forallb (fun o => beaten_at_origin (under c) left_over o or_else is_the_optimum o)
         (options e).

  Variables (g : audit_game) (best V : R).
  Hypothesis faithful : represents e g.
  Hypothesis claimed : claims c best V.

  Lemma left_over_bounds p t : feasible g 0 p -> best_response g 0 p (Attack t) ->
    attacker_utility g 0 p (Attack t) = real level -> U (target_at g t) <= real level ->
    p t <= real (resources_of e - needed (count e)).
  Proof.
    intros is_feasible is_best held unaudited. pose proof is_feasible as (_ & Hp & total).
    rewrite real_sub, (resources_are _ _ faithful), (count_is _ _ faithful).
    assert (partial : forall n, (n <= size g)%nat ->
      real (needed n) + sum n (fun i => if Nat.eqb i t then p t else 0) <= sum n p).
    { induction n as [|i IH]; intros Hi; cbn [needed sum]; [rewrite real_0; lra|].
      specialize (IH ltac:(lia)). specialize (Hp i Hi).
      pose proof (tight_le g 0 p _ i is_feasible is_best Hi (proj1 (delta_signs _ _ faithful i Hi)))
        as least.
      unfold tight in least. rewrite held, Rplus_0_l in least.
      destruct (less_spec level (U_of (row e i))) as [tempts|_], (Nat.eqb_spec i t) as [->|_];
        autorewrite with real; rewrite ?(U_is _ _ faithful), ?(delta_is _ _ faithful) in *; lra. }
    specialize (partial _ (le_n _)).
    rewrite sum_single, (proj2 (Nat.ltb_lt _ _) (proj1 is_best)) in partial. lra.
  Qed.

  Lemma beaten_at_origin_sound bound p r :
    beaten_at_origin bound (resources_of e - needed (count e)) (stakes_of e r) = true ->
    feasible g 0 p -> best_response g 0 p r -> real level <= attacker_utility g 0 p r ->
    defender_utility g 0 p r <= real bound.
  Proof.
    intros all is_feasible is_best floor.
    destruct (attacked_with e g faithful _ 0 p r is_feasible is_best (alike_refl _))
      as (attacker & -> & _ & ? & ? & ?).
    rewrite (cost_is _ _ faithful). unfold cost_at. rewrite Rmult_0_l.
    unfold beaten_at_origin in all.
    apply or_else_true in all as [unreached|all]; [passed; nra|].
    destruct (less_spec 0 (delta_of (stakes_of e r))) as [deters|no_effect]; rewrite real_0 in *.
    - passed. set (most := _ / _) in all. enough (chance p r <= most) by nra.
      apply Rmult_le_reg_r with (1 := deters). unfold most. field_simplify; lra.
    - apply andb_prop in all as [unaudited%at_most_sound [capped|short]%or_else_true];
      [passed; nra|].
      apply at_most_sound in short. rewrite real_add, real_mul in short.
      enough (chance p r <= real (resources_of e - needed (count e))) by nra.
      destruct r as [t|];
        [|cbn [stakes_of delta_of] in no_effect; rewrite real_1 in no_effect; lra].
      apply left_over_bounds; try easy; [nra | now rewrite <- (U_is _ _ faithful)].
  Qed.

  Theorem check_origin_sound p r : check_origin = true ->
    feasible g 0 p -> best_response g 0 p r ->
    harmless c best V (r = chosen) 0 (defender_utility g 0 p r).
  Proof.
    intros [[[[is_valid no_pole]%andb_prop defined]%andb_prop high]%andb_prop all]%andb_prop
      is_feasible is_best.
    assert (origin : is_at (Rational 0) 0).
    { rewrite <- real_0. apply is_at_rational. rewrite real_0. lra. }
    apply (positive_at_sound _ _ 0) in defined; [|easy].
    apply (at_least_at_sound _ _ _ 0) in high; try easy. rewrite eval_constant in high.
    apply (regular_from_sound e g faithful _ _ 0) in no_pole; [|rewrite real_0; lra].
    pose proof (proj2 (floor_function_sound e g faithful f 0 is_valid no_pole defined) p r
      is_feasible is_best) as floor.
    rewrite forallb_forall in all.
    specialize (all _ (allowed_in_options e g r faithful (proj1 is_best))).
    apply or_else_true in all as [below|[[[at_best only]%andb_prop bound]%andb_prop own]%andb_prop].
    - apply harmless_under; [easy|]. apply beaten_at_origin_sound; easy || lra.
    - right. split; [|split].
      + apply Rle_trans with (2 := at_most_V_sound _ _ _ claimed _ bound).
        apply beaten_at_origin_sound; easy || lra.
      + exact (is_best_sound _ _ _ (At (Rational 0)) _ claimed origin at_best).
      + exact (only_chosen_sound _ _ _ faithful _ r only (proj1 is_best) (alike_refl _)).
  Qed.
End Origin.
